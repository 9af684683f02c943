//! Which sorts of name can stand where. A name carries no sort, so its place in a term says what it is a name of.

use super::{Grammar, Makes, SortKind};
use crate::term::{SortId, Sorts, Symbol, Term};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Facts about each sort, by its index.
#[derive(Debug, Default)]
pub(crate) struct Scoping {
    /// The sorts of name that a bare name of this sort can be.
    here: Vec<Sorts>,
    /// Those that can stand anywhere in a term of this sort.
    inside: Vec<Sorts>,
    /// Whether any phrase binds a name.
    pub has_binders: bool,
}

/// For each sort, what it has itself and what all those that it leads to have.
fn closure(own: Vec<Sorts>, leads_to: impl Fn(SortId) -> Vec<SortId>) -> Vec<Sorts> {
    let edges: Vec<Vec<SortId>> = (0..own.len() as u8).map(SortId).map(leads_to).collect();
    let mut sets = own;
    loop {
        let before = sets.clone();
        for (set, targets) in sets.iter_mut().zip(&edges) {
            *set |= targets
                .iter()
                .map(|sort| before[usize::from(sort.0)])
                .collect();
        }
        if sets == before {
            return sets;
        }
    }
}

impl Grammar {
    /// Works out the scoping. Each pair is of sorts of name that are to count as one.
    pub(crate) fn find_scoping(&mut self, synonyms: &[(SortId, SortId)]) {
        let is_name = |sort: &SortId| self.sort(*sort).kind == SortKind::Name;
        let all: Sorts = self.sort_ids().filter(is_name).map(Sorts::only).collect();
        let own = self.sort_ids().map(|sort| match self.sort(sort).kind {
            // A sort that lists its names has them from among the variables.
            SortKind::Name => {
                let lists = self.name_sort(sort).is_some_and(|own| own.only.is_some());
                self.variables()
                    .filter(|_| lists)
                    .into_iter()
                    .chain([sort])
                    .map(Sorts::only)
                    .collect()
            }
            SortKind::Hidden if sort == super::ANY => all,
            _ => Sorts::default(),
        });
        let included = |sort: SortId| -> Vec<SortId> {
            let alternatives = self.sort(sort).alternatives.iter();
            let inclusions = alternatives.filter_map(|alternative| match alternative.makes {
                Makes::Sort(inner) => Some(inner),
                Makes::Constructor(_) => None,
            });
            let both_ways = synonyms
                .iter()
                .flat_map(|&(one, other)| [(one, other), (other, one)]);
            let same = both_ways.filter(|pair| pair.0 == sort).map(|pair| pair.1);
            inclusions.chain(same).collect()
        };
        let here = closure(own.collect(), included);
        let parts = |sort: SortId| -> Vec<SortId> {
            let mut parts = included(sort);
            if let SortKind::Collection(collection) = &self.sort(sort).kind {
                parts.extend([collection.key].into_iter().chain(collection.value));
            }
            for alternative in &self.sort(sort).alternatives {
                if let Makes::Constructor(id) = alternative.makes {
                    parts.extend(&self.constructor(id).operands);
                }
            }
            parts
        };
        let mut constructors = self.constructors.iter();
        self.scoping = Scoping {
            inside: closure(here.clone(), parts),
            here,
            has_binders: constructors.any(|constructor| !constructor.binders.is_empty()),
        };
    }

    /// The sorts of name that a bare name can be, where a term of `sort` is expected.
    pub(crate) fn names_at(&self, sort: SortId) -> Sorts {
        self.scoping.here[usize::from(sort.0)]
    }

    /// The sorts of name that can occur in a term of `sort`.
    pub(crate) fn names_inside(&self, sort: SortId) -> Sorts {
        self.scoping.inside[usize::from(sort.0)]
    }

    /// The sorts of a map's keys and values, where it stands for a term of `sort`.
    pub(crate) fn entry_sorts(&self, sort: SortId) -> (SortId, SortId) {
        let collection = self.collection(sort).map(|(_, collection)| collection);
        collection.map_or((super::ANY, super::ANY), |collection| {
            (collection.key, collection.value.unwrap_or(super::NUMBER))
        })
    }

    /// Whether an operand of a term is the place where a name is bound.
    pub(crate) fn is_binder(&self, term: &Term, operand: usize) -> bool {
        term.constructor().is_some_and(|id| {
            let mut binders = self.constructor(id).binders.iter();
            binders.any(|(binder, _)| *binder == operand)
        })
    }

    /// The names that a term binds in one of its operands, each with the operand that it is written in.
    pub(crate) fn bound_in(&self, term: &Term, operand: usize) -> SmallVec<[(usize, Variable); 2]> {
        let Some(constructor) = term.constructor().map(|id| self.constructor(id)) else {
            return SmallVec::new();
        };
        let over = constructor
            .binders
            .iter()
            .filter(|(_, scope)| *scope == operand);
        over.filter_map(|&(binder, _)| match term.operands()[binder] {
            Term::Name(name, _) => {
                let sorts = self.names_at(constructor.operands[binder]);
                Some((binder, Variable { name, sorts }))
            }
            _ => None,
        })
        .collect()
    }

    /// Visits the names of a term, in order, each with the number of binders between it and its own if it has one.
    /// A closure's environment is visited once, however often it is shared.
    pub(crate) fn visit_names(
        &self,
        term: &Term,
        sort: SortId,
        mut visit: impl FnMut(Variable, Option<usize>),
    ) {
        enum Task<'a> {
            Visit(&'a Term, SortId),
            Enter(Variable),
            Leave(Variable),
        }
        let (mut scope, mut seen) = (Scope::default(), rustc_hash::FxHashSet::default());
        let mut tasks = vec![Task::Visit(term, sort)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(variable) => scope.enter(variable),
                Task::Leave(variable) => scope.leave(variable),
                Task::Visit(&Term::Name(name, _), sort) => {
                    let sorts = self.names_at(sort);
                    let variable = Variable { name, sorts };
                    visit(variable, scope.index(variable));
                }
                Task::Visit(term @ Term::Map(map), sort) => {
                    if self.names_inside(sort).0 != 0 && seen.insert(term.address()) {
                        let (keys, values) = self.entry_sorts(sort);
                        for (key, value) in map.iter() {
                            tasks.extend([Task::Visit(value, values), Task::Visit(key, keys)]);
                        }
                    }
                }
                Task::Visit(term @ Term::Node(node), _) => {
                    let sorts = &self.constructor(node.constructor).operands;
                    for (index, operand) in node.operands.iter().enumerate().rev() {
                        if !self.is_binder(term, index) && !self.is_pattern(term, index) {
                            let mut bound = self.bound_by_patterns(term, index);
                            bound.extend(
                                self.bound_in(term, index)
                                    .into_iter()
                                    .map(|(_, variable)| variable),
                            );
                            tasks.extend(bound.iter().copied().map(Task::Leave));
                            tasks.push(Task::Visit(operand, sorts[index]));
                            tasks.extend(bound.into_iter().rev().map(Task::Enter));
                        }
                    }
                }
                Task::Visit(..) => {}
            }
        }
    }

    /// The names that occur in a term outside the scope of any binder of theirs, in order. One may come twice.
    pub(crate) fn free_names(&self, term: &Term, sort: SortId) -> Vec<Variable> {
        let mut free = Vec::new();
        self.visit_names(term, sort, |variable, index| {
            free.extend(index.is_none().then_some(variable))
        });
        free
    }
}

/// A name, with the sorts that it can be a name of where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variable {
    pub name: Symbol,
    pub sorts: Sorts,
}

impl Variable {
    pub fn is(self, other: Variable) -> bool {
        self.name == other.name && self.sorts.0 & other.sorts.0 != 0
    }
}

/// The binders around a place in a term.
#[derive(Clone, Default)]
pub(super) struct Scope {
    depths: FxHashMap<Symbol, SmallVec<[(Sorts, usize); 1]>>,
    pub depth: usize,
}

impl Scope {
    pub fn enter(&mut self, Variable { name, sorts }: Variable) {
        self.depth += 1;
        self.depths
            .entry(name)
            .or_default()
            .push((sorts, self.depth));
    }

    pub fn leave(&mut self, variable: Variable) {
        self.depth -= 1;
        self.depths.entry(variable.name).or_default().pop();
    }

    /// De Bruijn's index of a variable, unless it is free.
    pub fn index(&self, variable: Variable) -> Option<usize> {
        let mut binders = self.depths.get(&variable.name)?.iter();
        let (_, depth) = binders.rfind(|(sorts, _)| sorts.0 & variable.sorts.0 != 0)?;
        Some(self.depth - depth)
    }
}
