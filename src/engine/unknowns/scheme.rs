//! Type schemes: generalising a type over what its context leaves open, and taking an instance.

use super::{Obstacle, Unknowns, rewrite};
use crate::engine::Limit;
use crate::engine::substitute::{all_names, substitute};
use crate::limits;
use crate::syntax::{ANY, Collection, Grammar, NameShape, SortKind, Variable};
use crate::term::{ConstructorId, Map, Operands, Origin, SortId, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};

impl Unknowns {
    /// A type under a quantifier for each of its unknowns and variables that the `fixed` terms lack, or a map with each of
    /// its types so. No new variable takes a `reserved` name.
    pub fn generalise(
        &mut self,
        grammar: &Grammar,
        quantifier: ConstructorId,
        fixed: &[(Term, SortId)],
        (body, sort): (&Term, SortId),
        reserved: &FxHashSet<Symbol>,
    ) -> Result<Term, Obstacle> {
        let first = self.quantified.len();
        let SortKind::Collection(Collection {
            value: Some(types), ..
        }) = grammar.sort(sort).kind
        else {
            return self.generalise_type(
                grammar,
                quantifier,
                fixed,
                (body, sort),
                (reserved, first),
            );
        };
        let map = self.head(body).clone();
        let entries = map
            .as_map()
            .ok_or_else(|| Obstacle::Blocked(map.clone()))?
            .sorted();
        let entry = |(name, own): (&Term, &Term)| {
            Ok((
                name.clone(),
                self.generalise_type(grammar, quantifier, fixed, (own, types), (reserved, first))?,
            ))
        };
        Ok(entries
            .into_iter()
            .map(entry)
            .collect::<Result<Map, Obstacle>>()?
            .into())
    }

    /// A map from each name of a sort that some terms have to a new unknown.
    pub fn introduce(
        &mut self,
        grammar: &Grammar,
        terms: &[Term],
        names: SortId,
        types: SortId,
    ) -> Term {
        let mut map = Map::default();
        for term in terms {
            let term = self.resolve(grammar, term);
            self.effort
                .set(self.effort.get() + u64::from(term.size()) / 8);
            for name in term
                .subterms()
                .filter(|part| matches!(part, Term::Name(..)))
            {
                if grammar.sorts_of(name).contains(names) && !map.contains(name) {
                    map.insert(name.clone(), self.fresh(types));
                }
            }
        }
        map.into()
    }

    /// The unknowns that have been generalised from `first` on keep their names.
    fn generalise_type(
        &mut self,
        grammar: &Grammar,
        quantifier: ConstructorId,
        fixed: &[(Term, SortId)],
        (body, sort): (&Term, SortId),
        (reserved, first): (&FxHashSet<Symbol>, usize),
    ) -> Result<Term, Obstacle> {
        if let Some(unknown) = fixed
            .iter()
            .map(|(term, _)| self.head(term))
            .find(|term| self.number(term).is_some())
        {
            return Err(Obstacle::Blocked(unknown.clone()));
        }
        let body = self.resolve(grammar, body);
        if body.size() > limits::TERM_SIZE {
            return Err(Obstacle::Limit(Limit::Term));
        }
        self.effort.set(self.effort.get() + u64::from(body.size()));
        let variables = grammar.constructor(quantifier).operands[0];
        let names = self.name_unknowns(grammar, variables, fixed, &body, (reserved, first));
        let named = |meta: &Term| match self.number(meta).and_then(|number| names.get(&number)) {
            Some(name) => Term::Name(*name, Origin::default()),
            None => meta.clone(),
        };
        let body = rewrite(grammar, &body, &self.effort, |_| None, named);

        let is_variable = |free: &Variable| {
            let name = Term::Name(free.name, Origin::default());
            free.sorts.contains(variables) && grammar.sorts_of(&name).contains(variables)
        };
        let (mut bound, mut seen) = (grammar.free_names(&body, sort), FxHashSet::default());
        bound.retain(|free| is_variable(free) && seen.insert(free.name));
        // Only a variable that was written in the program makes it look through the whole context.
        if bound.len() > names.len() {
            for (term, sort) in fixed {
                let free = grammar.free_names(&self.resolve(grammar, term), *sort);
                self.effort.set(self.effort.get() + free.len() as u64);
                for variable in free.into_iter().filter(is_variable) {
                    seen.remove(&variable.name);
                }
            }
        }
        let bound = bound
            .iter()
            .rev()
            .filter(|variable| seen.contains(&variable.name));
        Ok(bound.fold(body, |scheme, variable| {
            let name = Term::Name(variable.name, Origin::default());
            grammar.make(quantifier, Operands::Two([name, scheme]), Origin::default())
        }))
    }

    /// Names each unknown of a type that neither the fixed terms nor a waiting constraint has a hold on.
    fn name_unknowns(
        &mut self,
        grammar: &Grammar,
        variables: SortId,
        fixed: &[(Term, SortId)],
        body: &Term,
        (reserved, first): (&FxHashSet<Symbol>, usize),
    ) -> FxHashMap<usize, Symbol> {
        let numbers = |metas: Vec<&Term>| -> Vec<usize> {
            metas
                .into_iter()
                .filter_map(|meta| self.number(meta))
                .collect()
        };
        let mut own = numbers(self.unsolved([body]));
        own.retain(|number| grammar.includes(self.slots[*number].sort, variables));
        if own.is_empty() {
            return FxHashMap::default();
        }
        let waiting = self.waiting.iter().flat_map(|constraint| &constraint.terms);
        let held = numbers(self.unsolved(fixed.iter().map(|(term, _)| term).chain(waiting)));
        let held: FxHashSet<usize> = held.into_iter().collect();
        let is_quoted = grammar
            .name_sort(variables)
            .is_some_and(|own| own.shape == NameShape::Quoted);
        let stem = if is_quoted {
            "'a"
        } else {
            &grammar.sort(variables).stems[0]
        };
        let written = all_names([body]);
        let mut earlier = self.quantified[first..].to_vec();
        earlier.retain(|(number, _)| own.contains(number));
        own.retain(|number| earlier.iter().all(|(named, _)| named != number));
        let last = self
            .quantified
            .last()
            .and_then(|(_, name)| Symbol::parts(name.text()).1.parse().ok());
        let names = (last.unwrap_or(0usize) + 1..)
            .map(|count| Symbol::new(&format!("{stem}{count}")))
            .filter(|name| !reserved.contains(name) && !written.contains(name));
        let named: Vec<_> = own
            .into_iter()
            .filter(|number| !held.contains(number))
            .zip(names)
            .collect();
        self.quantified.extend(&named);
        named.into_iter().chain(earlier).collect()
    }

    /// A scheme without its quantifiers, with a new unknown of `sort` for each of their variables.
    pub fn instantiate(
        &mut self,
        grammar: &Grammar,
        quantifier: ConstructorId,
        scheme: &Term,
        sort: SortId,
    ) -> Result<Term, Obstacle> {
        let (variables, mut body) = (
            grammar.constructor(quantifier).operands[0],
            self.head(scheme).clone(),
        );
        if body.constructor() == Some(quantifier) {
            body = self.resolve(grammar, &body);
        }
        while body.constructor() == Some(quantifier) {
            let &[Term::Name(name, _), ref inner] = body.operands() else {
                return Err(Obstacle::Blocked(body.operands()[0].clone()));
            };
            let variable = Variable {
                name,
                sorts: grammar.names_at(variables),
            };
            let unknown = self.fresh(sort);
            body = substitute(
                grammar,
                (inner, ANY),
                (&unknown, sort),
                variable,
                &self.effort,
            )
            .map_err(Obstacle::Limit)?;
        }
        match body {
            // It may yet turn out to have a quantifier.
            Term::Meta(_, own) if grammar.constructor(quantifier).sorts.contains(own) => {
                Err(Obstacle::Blocked(body))
            }
            _ => Ok(body),
        }
    }
}
