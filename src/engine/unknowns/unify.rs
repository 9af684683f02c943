//! Unification, with an occurs check, that respects sorts and bound names.

use super::{Constraint, Obstacle, Test, Unknowns};
use crate::engine::substitute::substitute;
use crate::language::RuleSet;
use crate::syntax::{Grammar, Variable};
use crate::term::{Map, SortId, Term};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

/// Pairs of nodes are remembered only after this many, since most terms are small and share nothing.
const UNREMEMBERED: usize = 64;

/// Why two terms cannot be made the same.
#[derive(Clone, Debug)]
pub(in crate::engine) enum Clash {
    /// The parts at which they differ, in the order in which the terms were given.
    Differ(Term, Term),
    /// The unknown would have to be a term that holds it.
    Circular(Term, Term),
    /// The term is not of the sort.
    Outside(Term, SortId),
}

type Pairs = SmallVec<[(Term, Term); 8]>;

fn differ(one: Term, other: Term) -> Obstacle {
    Obstacle::Clash(Clash::Differ(one, other))
}

impl Unknowns {
    /// Solves unknowns so that two terms are alike. After an error some may have been solved all the same.
    pub fn unify(&mut self, rules: &RuleSet, one: &Term, other: &Term) -> Result<(), Obstacle> {
        let mut pairs: Pairs = smallvec![(one.clone(), other.clone())];
        let (mut count, mut seen, mut blocked) = (0, FxHashSet::default(), None);
        while let Some((one, other)) = pairs.pop() {
            self.charge();
            count += 1;
            let pair = (self.head(&one).clone(), self.head(&other).clone());
            if count > UNREMEMBERED && pair.0.height() > 0 && !seen.insert(pair.clone()) {
                continue;
            }
            match self.unify_heads(rules, pair, &mut pairs) {
                // A clash further on would settle it whatever the metavariable stands for.
                Err(obstacle @ Obstacle::Blocked(_)) => blocked = blocked.or(Some(obstacle)),
                settled => settled?,
            }
        }
        blocked.map_or(Ok(()), Err)
    }

    fn unify_heads(
        &mut self,
        rules: &RuleSet,
        (one, other): (Term, Term),
        pairs: &mut Pairs,
    ) -> Result<(), Obstacle> {
        let grammar = rules.grammar();
        match (self.number(&one), self.number(&other)) {
            (Some(first), Some(second)) if first == second => return Ok(()),
            (Some(first), Some(second)) => {
                // The narrower stays, and of two that are as wide, the older.
                let (older, younger) = (first.min(second), first.max(second));
                let [wide, narrow] = [younger, older].map(|number| self.slots[number].sort);
                let (solved, kept) = if grammar.includes(wide, narrow) {
                    (younger, older)
                } else {
                    (older, younger)
                };
                return self.bind(rules, solved, self.term(kept));
            }
            (Some(number), None) => return self.bind(rules, number, other),
            (None, Some(number)) => return self.bind(rules, number, one),
            (None, None) => {}
        }
        if one == other || (!one.is_open() && !other.is_open() && grammar.alike(&one, &other)) {
            return Ok(());
        }
        if grammar.is_update(&one) || grammar.is_update(&other) {
            return self.unify_updates(rules, one, other, pairs);
        }
        match (&one, &other) {
            (meta @ Term::Meta(_, sort), term) | (term, meta @ Term::Meta(_, sort)) => {
                if rules.may_be(term, *sort) {
                    return Err(Obstacle::Blocked(meta.clone()));
                }
            }
            (Term::Node(_), Term::Node(_)) if one.constructor() == other.constructor() => {
                return self.unify_operands(rules, one, other, pairs);
            }
            (Term::Map(ones), Term::Map(others)) => {
                let open_keys = [ones, others]
                    .into_iter()
                    .flat_map(|map| map.open_entries());
                if let Some(blocked) = self.blocker(open_keys.map(|(key, _)| key)) {
                    return Err(blocked);
                }
                let paired = |(key, value): (&Term, &Term)| {
                    Some((
                        value.clone(),
                        others.get(grammar.key_in(others, key))?.clone(),
                    ))
                };
                let values: Option<Pairs> = ones.iter().map(paired).collect();
                if let Some(values) = values.filter(|_| ones.len() == others.len()) {
                    pairs.extend(values);
                    return Ok(());
                }
            }
            _ => {}
        }
        Err(differ(one, other))
    }

    /// Where two binders have different names, the side that is wholly known takes the other's.
    fn unify_operands(
        &mut self,
        rules: &RuleSet,
        one: Term,
        other: Term,
        pairs: &mut Pairs,
    ) -> Result<(), Obstacle> {
        let grammar = rules.grammar();
        let name = |term: &Term, index: usize| match self.head(&term.operands()[index]) {
            Term::Name(name, _) => Some(*name),
            _ => None,
        };
        let renamed = |index: &usize| {
            grammar.is_binder(&one, *index)
                && name(&one, *index)
                    .zip(name(&other, *index))
                    .is_some_and(|(one, other)| one != other)
        };
        let Some(binder) = (0..one.operands().len()).find(renamed) else {
            let operands = one.operands().iter().zip(other.operands()).rev();
            pairs.extend(operands.map(|(one, other)| (one.clone(), other.clone())));
            return Ok(());
        };
        let (one, other) = (self.resolve(grammar, &one), self.resolve(grammar, &other));
        let pair = match (one.is_open(), other.is_open()) {
            (false, false) => {
                return if grammar.alike(&one, &other) {
                    Ok(())
                } else {
                    Err(differ(one, other))
                };
            }
            (true, true) => return self.wait(Test::Equal, vec![one, other]),
            (true, false) => rebound(grammar, &other, binder, &one.operands()[binder])
                .map(|other| (one.clone(), other)),
            (false, true) => rebound(grammar, &one, binder, &other.operands()[binder])
                .map(|one| (one, other.clone())),
        };
        pairs.push(pair.ok_or_else(|| differ(one, other))?);
        Ok(())
    }

    /// Compares maps of which one at least is a metavariable with updates.
    fn unify_updates(
        &mut self,
        rules: &RuleSet,
        one: Term,
        other: Term,
        pairs: &mut Pairs,
    ) -> Result<(), Obstacle> {
        let grammar = rules.grammar();
        let ((base, ones), (other_base, others)) =
            (grammar.known_entries(&one), grammar.known_entries(&other));
        let lacks = |whole: &Map, part: &Map| part.iter().any(|(key, _)| !whole.contains(key));
        if (base.is_none() && lacks(&ones, &others))
            || (other_base.is_none() && lacks(&others, &ones))
        {
            return Err(differ(one, other));
        }
        pairs.extend(
            ones.iter()
                .filter_map(|(key, value)| Some((value.clone(), others.get(key)?.clone()))),
        );
        match base.or(other_base) {
            Some(meta) if base != other_base || lacks(&ones, &others) || lacks(&others, &ones) => {
                Err(Obstacle::Blocked(meta.clone()))
            }
            _ => Ok(()),
        }
    }

    fn bind(&mut self, rules: &RuleSet, number: usize, term: Term) -> Result<(), Obstacle> {
        let own = |meta: &&Term| self.number(meta) == Some(number);
        if term.is_open() && term.height() > 0 && self.unsolved([&term]).iter().any(own) {
            return Err(Obstacle::Clash(Clash::Circular(self.term(number), term)));
        }
        self.require_sort(rules, &term, self.slots[number].sort)?;
        self.solve(number, term);
        Ok(())
    }

    /// Solves an unknown as a term that is made of new ones, and so cannot hold it.
    pub fn shape(&mut self, rules: &RuleSet, number: usize, term: Term) -> Result<(), Obstacle> {
        self.require_sort(rules, &term, self.slots[number].sort)?;
        self.solve(number, term);
        Ok(())
    }

    /// Narrows the unknowns of a term so that it is of a sort.
    pub fn require_sort(
        &mut self,
        rules: &RuleSet,
        term: &Term,
        sort: SortId,
    ) -> Result<(), Obstacle> {
        let grammar = rules.grammar();
        if grammar.sorts_of(term).contains(sort) {
            return Ok(());
        }
        let outside = || Obstacle::Clash(Clash::Outside(term.clone(), sort));
        let mut pending = vec![(self.resolve(grammar, term), sort)];
        while let Some((part, sort)) = pending.pop() {
            let part = self.head(&part).clone();
            match (&part, self.number(&part)) {
                _ if grammar.sorts_of(&part).contains(sort) => {}
                _ if !rules.may_be(&part, sort) => return Err(outside()),
                (_, Some(number)) if grammar.includes(self.slots[number].sort, sort) => {
                    let narrower = self.fresh(sort);
                    self.solve(number, narrower);
                }
                (Term::Node(node), _) => {
                    let possible = |(narrower, sorts): &&(Vec<SortId>, crate::term::Sorts)| {
                        let mut operands = node.operands.iter().zip(narrower);
                        sorts.contains(sort)
                            && operands.all(|(operand, sort)| rules.may_be(operand, *sort))
                    };
                    let refinements = grammar.constructor(node.constructor).refinements.iter();
                    match refinements.filter(possible).collect::<Vec<_>>()[..] {
                        [] => return Err(outside()),
                        [(narrower, _)] => {
                            pending.extend(node.operands.iter().cloned().zip(narrower.clone()))
                        }
                        _ => self.wait(Test::Sort(sort), vec![part.clone()])?,
                    }
                }
                _ => self.wait(Test::Sort(sort), vec![part.clone()])?,
            }
        }
        Ok(())
    }

    /// Puts a test off, if it has an unknown to wait for.
    fn wait(&mut self, test: Test, terms: Vec<Term>) -> Result<(), Obstacle> {
        match self.blocker(&terms) {
            Some(Obstacle::Blocked(meta)) if self.number(&meta).is_none() => {
                Err(Obstacle::Blocked(meta))
            }
            _ => {
                self.waiting.push(Constraint { test, terms });
                Ok(())
            }
        }
    }
}

/// A closed term with another name for one of its binders, unless that would capture a free one.
fn rebound(grammar: &Grammar, term: &Term, binder: usize, name: &Term) -> Option<Term> {
    let (id, &Term::Name(new, _)) = (term.constructor()?, name) else {
        return None;
    };
    let sorts = &grammar.constructor(id).operands;
    let mut operands = term.operands().to_vec();
    for (scope, sort) in sorts.iter().enumerate() {
        for (_, old) in grammar
            .bound_in(term, scope)
            .into_iter()
            .filter(|(own, _)| *own == binder)
        {
            let (body, new) = ((&operands[scope], *sort), Variable { name: new, ..old });
            if grammar
                .free_names(body.0, body.1)
                .iter()
                .any(|free| free.is(new))
            {
                return None;
            }
            operands[scope] = substitute(
                grammar,
                body,
                (name, sorts[binder]),
                old,
                &Default::default(),
            )
            .ok()?;
        }
    }
    operands[binder] = name.clone();
    Some(grammar.make(id, operands.into_iter().collect(), term.origin()))
}
