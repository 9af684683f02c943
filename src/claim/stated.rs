//! A judgment as someone states it, and whether it agrees with what the rules give.

use super::values::{first_opaque, rewritten};
use crate::engine::{Answer, Configuration, Goal};
use crate::language::split;
use crate::syntax::pasted::{hole, is_hole, is_omitted};
use crate::syntax::{Grammar, JudgmentId, Role};
use crate::term::Term;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// New locations whose every pairing with the rules' is tried. More are paired in order.
const PERMUTED: usize = 5;

/// An output may hold holes, and a store or a context may be omitted.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Stated {
    pub judgment: JudgmentId,
    pub star: bool,
    pub inputs: Vec<Term>,
    pub form: u8,
    pub outputs: Vec<Term>,
}

pub(super) fn has_hole(term: &Term) -> bool {
    metavariables([term].into_iter()).any(is_hole)
}

/// The metavariables of some terms, those in maps too. A part that is shared is entered once.
pub(super) fn metavariables<'a>(
    terms: impl Iterator<Item = &'a Term>,
) -> impl Iterator<Item = &'a Term> {
    let (mut pending, mut seen) = (Vec::from_iter(terms), FxHashSet::default());
    std::iter::from_fn(move || {
        loop {
            match pending.pop()? {
                meta @ Term::Meta(..) => return Some(meta),
                term if term.is_open() && seen.insert(term.address()) => {
                    pending.extend(parts(term))
                }
                _ => {}
            }
        }
    })
}

/// The operands of a term, or the keys and values of a map.
pub(super) fn parts(term: &Term) -> impl Iterator<Item = &Term> {
    let entries = term.as_map().into_iter().flat_map(|map| map.iter());
    term.operands()
        .iter()
        .chain(entries.flat_map(|(key, value)| [key, value]))
}

impl Stated {
    pub fn of(grammar: &Grammar, instance: &Term) -> Option<Stated> {
        let Role::Form {
            judgment,
            form,
            star,
        } = grammar.role(instance)
        else {
            return None;
        };
        let [inputs, outputs] =
            split(grammar, instance).map(|parts| parts.into_iter().map(|(term, _)| term).collect());
        Some(Stated {
            judgment,
            star,
            inputs,
            form,
            outputs,
        })
    }

    /// That some steps lead from a goal's configuration to another.
    pub fn reaching(grammar: &Grammar, goal: &Goal, end: &Configuration) -> Stated {
        Stated {
            judgment: goal.judgment,
            star: true,
            inputs: goal.inputs.clone(),
            form: end.form,
            outputs: end.terms[grammar.judgment(goal.judgment).context()..].to_vec(),
        }
    }

    pub fn goal(&self, read: u32) -> Goal {
        Goal {
            judgment: self.judgment,
            star: self.star,
            inputs: self.inputs.clone(),
            read,
        }
    }

    pub fn answer(&self) -> Answer {
        Answer {
            form: self.form,
            outputs: self.outputs.clone(),
            read: 0,
        }
    }

    pub fn answered(&self, answer: &Answer) -> Stated {
        Stated {
            form: answer.form,
            outputs: answer.outputs.clone(),
            ..self.clone()
        }
    }

    /// The judgment as a term that can be printed.
    pub fn instance(&self, grammar: &Grammar) -> Term {
        let shown = |term: &Term| {
            if is_omitted(term) {
                hole()
            } else {
                term.clone()
            }
        };
        let outputs: Vec<Term> = self.outputs.iter().map(shown).collect();
        let answer = (!self.says_nothing()).then_some((self.form, &outputs[..]));
        grammar.instance(self.judgment, self.star, &self.inputs, answer)
    }

    /// A calculation in it that could not be done, if there is one.
    pub fn opaque(&self) -> Option<&Term> {
        first_opaque(self.inputs.iter().chain(&self.outputs))
    }

    /// Whether it has a `?` for some part of its result.
    pub fn asks(&self) -> bool {
        self.outputs.iter().any(has_hole)
    }

    /// Whether it has a result, and gives no part of it.
    pub fn says_nothing(&self) -> bool {
        !self.outputs.is_empty()
            && self
                .outputs
                .iter()
                .all(|output| is_hole(output) || is_omitted(output))
    }

    /// Whether it gives all of its result.
    pub fn is_complete(&self) -> bool {
        !self.asks() && !self.outputs.iter().any(is_omitted)
    }

    /// Whether a result is the one that it states, up to bound names and the choice of new locations.
    pub fn agrees(&self, grammar: &Grammar, form: u8, outputs: &[Term]) -> bool {
        let fit = |stated: &[Term]| {
            stated
                .iter()
                .zip(outputs)
                .all(|(own, given)| fits(grammar, own, given))
        };
        if self.says_nothing() {
            return true;
        }
        if form != self.form || outputs.len() != self.outputs.len() {
            return false;
        }
        fit(&self.outputs)
            || self
                .relocations(grammar, outputs)
                .any(|stated| fit(&stated))
    }

    /// Its outputs with their new locations renamed to those of another result, in each way.
    fn relocations(&self, grammar: &Grammar, other: &[Term]) -> impl Iterator<Item = Vec<Term>> {
        let new = |terms: &[Term]| -> Vec<u32> {
            match grammar.has_locations() {
                true => locations(terms)
                    .difference(&locations(&self.inputs))
                    .copied()
                    .collect(),
                false => Vec::new(),
            }
        };
        let (own, given) = (new(&self.outputs), new(other));
        let orders = match own.len() {
            count if count == 0 || count != given.len() => Vec::new(),
            ..=PERMUTED => permutations(own.len()),
            count => vec![(0..count).collect()],
        };
        orders.into_iter().map(move |order| {
            let renamed = |term: Term| match term {
                Term::Location(index) if let Ok(at) = own.binary_search(&index) => {
                    Term::Location(given[order[at]])
                }
                other => other,
            };
            self.outputs
                .iter()
                .map(|output| rewritten(grammar, output, renamed))
                .collect()
        })
    }
}

/// Every order of the numbers below `count`, the rising one first.
pub(super) fn permutations(count: usize) -> Vec<Vec<usize>> {
    (0..count).fold(vec![Vec::new()], |orders, next| {
        let with_next = |order: Vec<usize>| {
            (0..=order.len())
                .rev()
                .map(move |at| [&order[..at], &[next], &order[at..]].concat())
        };
        orders.into_iter().flat_map(with_next).collect()
    })
}

fn locations(terms: &[Term]) -> BTreeSet<u32> {
    let (mut pending, mut found): (Vec<&Term>, _) = (terms.iter().collect(), BTreeSet::new());
    let mut seen = FxHashSet::default();
    while let Some(term) = pending.pop() {
        match term {
            Term::Location(index) => drop(found.insert(*index)),
            // Closures share their environments.
            _ if term.height() > 0 && seen.insert(term.address()) => pending.extend(parts(term)),
            _ => {}
        }
    }
    found
}

/// Whether a term is a stated one with its holes filled.
pub(super) fn fits(grammar: &Grammar, stated: &Term, given: &Term) -> bool {
    if is_omitted(stated) {
        return true;
    }
    if !has_hole(stated) {
        return grammar.alike(stated, given);
    }
    let mut pairs = vec![(stated, given)];
    while let Some((stated, given)) = pairs.pop() {
        match (stated.as_map(), given.as_map()) {
            _ if is_hole(stated) => {}
            (Some(own), Some(other)) if own.len() == other.len() => {
                for (key, value) in own.iter() {
                    match other.get(key) {
                        Some(other) => pairs.push((value, other)),
                        None => return false,
                    }
                }
            }
            _ if stated.is_open() && stated.height() > 0 && stated.constructor().is_some() => {
                if stated.constructor() != given.constructor() {
                    return false;
                }
                pairs.extend(stated.operands().iter().zip(given.operands()));
            }
            _ if grammar.alike(stated, given) => {}
            _ => return false,
        }
    }
    true
}
