//! The fewest nodes that a derivation about a phrase can have, going by the phrase's shape alone.
//!
//! A search by cost adds this for the premises that it has not reached, as A* does. Without it, a rule such as
//! transitivity would be followed to the size of the whole derivation, and not just to that of its detours.

use crate::language::{RuleId, RuleSet, split};
use crate::syntax::{JudgmentId, Role};
use crate::term::Term;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// For each premise of a rule that is a judgment, as written: its index, its judgment, and where in the conclusion's
/// phrase its own phrase is, if it is there.
type Premises = Rc<[(usize, JudgmentId, Option<Vec<u8>>)]>;

#[derive(Default)]
pub(super) struct Estimates {
    premises: FxHashMap<RuleId, Premises>,
    /// Each holds its phrase, so that no other takes its address.
    known: FxHashMap<(JudgmentId, Option<usize>), (u64, Term)>,
}

fn part<'a>(phrase: &'a Term, path: &Option<Vec<u8>>) -> Option<&'a Term> {
    let part = phrase.at(path.as_ref()?);
    part.filter(|part| matches!(part, Term::Node(_)))
}

impl Estimates {
    fn premises(&mut self, rules: &RuleSet, id: RuleId) -> Premises {
        let (grammar, rule) = (rules.grammar(), rules.language.rule(id));
        let phrase = |pattern: &Term, judgment: JudgmentId| {
            let [inputs, _] = split(grammar, pattern);
            inputs
                .into_iter()
                .nth(rules.subject(judgment))
                .map(|(phrase, _)| phrase)
        };
        let premise = |(index, pattern): (usize, &Term)| {
            let Role::Form { judgment, .. } = grammar.role(pattern) else {
                return None;
            };
            let phrases = phrase(&rule.conclusion, rule.judgment).zip(phrase(pattern, judgment));
            let is_syntax = |part: &Term| grammar.role(part) == Role::Syntax;
            let path = phrases.and_then(|(whole, own)| whole.path_to(&own, &is_syntax));
            Some((
                index,
                judgment,
                path.filter(|path| !path.is_empty() || judgment == rule.judgment),
            ))
        };
        let find = || {
            rule.premises
                .iter()
                .enumerate()
                .filter_map(premise)
                .collect()
        };
        self.premises.entry(id).or_insert_with(find).clone()
    }

    /// For the premises of a rule that are picked, when its conclusion is about this phrase.
    pub fn of_premises(
        &mut self,
        rules: &RuleSet,
        rule: RuleId,
        phrase: Option<&Term>,
        picked: impl Fn(usize) -> bool,
    ) -> u64 {
        let premises = self.premises(rules, rule);
        let phrase = phrase.filter(|phrase| !phrase.is_open());
        let picked = premises.iter().filter(|(index, ..)| picked(*index));
        picked
            .map(|(_, judgment, path)| {
                self.of_goal(
                    rules,
                    *judgment,
                    phrase.and_then(|phrase| part(phrase, path)),
                )
            })
            .sum()
    }

    pub fn of_goal(&mut self, rules: &RuleSet, judgment: JudgmentId, phrase: Option<&Term>) -> u64 {
        let Some(phrase) =
            phrase.filter(|phrase| matches!(phrase, Term::Node(_)) && !phrase.is_open())
        else {
            return 1;
        };
        let mut pending = vec![(judgment, phrase)];
        while let Some(&(judgment, phrase)) = pending.last() {
            if self.known.contains_key(&(judgment, phrase.address())) {
                pending.pop();
                continue;
            }
            let (asked, mut least) = (pending.len(), None::<u64>);
            for rule in rules.worth_trying(judgment, Some(phrase)) {
                let premises = self.premises(rules, rule);
                // A rule with a premise about the same phrase is never the cheapest.
                if premises
                    .iter()
                    .any(|(.., path)| path.as_ref().is_some_and(Vec::is_empty))
                {
                    continue;
                }
                let mut nodes = 1u64;
                for (_, judgment, path) in premises.iter() {
                    let inner = part(phrase, path);
                    match inner.map(|inner| (inner, self.known.get(&(*judgment, inner.address()))))
                    {
                        Some((_, Some((known, _)))) => nodes += known,
                        Some((inner, None)) => pending.push((*judgment, inner)),
                        None => nodes += 1,
                    }
                }
                least = Some(least.unwrap_or(u32::MAX.into()).min(nodes));
            }
            if pending.len() == asked {
                self.known.insert(
                    (judgment, phrase.address()),
                    (least.unwrap_or(1), phrase.clone()),
                );
            }
        }
        self.known[&(judgment, phrase.address())].0
    }
}
