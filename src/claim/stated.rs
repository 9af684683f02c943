//! A judgment as someone states it, and whether it agrees with what the rules give.

use super::values::rewritten;
use crate::engine::{Answer, Configuration, Goal};
use crate::language::split;
use crate::syntax::pasted::{is_hole, is_omitted};
use crate::syntax::{Grammar, JudgmentId, Role};
use crate::term::Term;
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
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        if is_hole(term) {
            return true;
        }
        pending.extend(parts(term).filter(|part| part.is_open()));
    }
    false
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
                crate::syntax::pasted::hole()
            } else {
                term.clone()
            }
        };
        let outputs: Vec<Term> = self.outputs.iter().map(shown).collect();
        let answer = (!self.says_nothing()).then_some((self.form, &outputs[..]));
        grammar.instance(self.judgment, self.star, &self.inputs, answer)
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
    let mut seen = rustc_hash::FxHashSet::default();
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
