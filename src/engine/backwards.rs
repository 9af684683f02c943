//! Runs rules backwards: makes up a program that has a derivation, by deriving a goal whose program is an unknown.
//!
//! It is the search's rule step with random choices. A choice is undone only within its own rule, and the work is
//! small, so a try may well fail; another is cheap.

use super::application::{Application, Halt, Machine};
use super::search::{Query, Shape};
use super::unknowns::{Obstacle, Unknowns};
use crate::language::{Code, Entry, Operation, RuleId, RuleSet};
use crate::sorting::Order;
use crate::syntax::{Role, SortKind};
use crate::term::{SortId, Term};
use std::rc::Rc;

/// The rules that one try may start on, beside so many for each node that is wanted.
const TRIES: (u32, u32) = (40, 12);
const WORK: u64 = 20_000;
/// Bounds the recursion, over premises and over the choices within a rule.
const DEEPEST: u32 = 48;
/// How far past its size a derivation may grow to reach its axioms.
const OVERDRAFT: i32 = 4;

/// The source of the random choices.
pub(crate) trait Chance {
    fn below(&mut self, bound: usize) -> usize;
    /// Any term of a sort, of about a size.
    fn term(&mut self, sort: SortId, size: u32) -> Option<Term>;
    /// How much this program is to favour a rule.
    fn weight(&self, rule: RuleId) -> usize;
}

struct Backwards<'a> {
    rules: Rc<RuleSet>,
    machine: Machine,
    unknowns: Unknowns,
    chance: &'a mut dyn Chance,
    tries: u32,
}

/// A program for which a `run` line has a derivation of about `size` nodes from a state. It is an instance of
/// `pattern`. Rules that calculate can make that untrue, so it must be checked forwards.
pub(crate) fn derivable(
    rules: &Rc<RuleSet>,
    entry: &Entry,
    (pattern, state): (&Term, &Term),
    size: u32,
    chance: &mut dyn Chance,
) -> Option<Term> {
    let mut backwards = Backwards {
        rules: rules.clone(),
        machine: Machine::new(rules.clone(), Rc::new([]), WORK),
        unknowns: Unknowns::default(),
        chance,
        tries: TRIES.0 + TRIES.1 * size,
    };
    let program = backwards
        .unknowns
        .instances(rules.grammar(), std::slice::from_ref(pattern))
        .pop()?;
    backwards
        .unknowns
        .require_sort(rules, &program, entry.program)
        .ok()?;
    let line = Application::new(None, &entry.code, &[program.clone(), state.clone()], 0);
    let (line, Halt::Premise(goal)) = backwards.advance(&entry.code, line, 0)? else {
        return None;
    };
    let query =
        Query::of_premise(&line, goal).whole(rules.grammar(), None, &mut backwards.unknowns);
    backwards.derive(&query, size as i32, 0)?;
    backwards.complete(&program)
}

impl Backwards<'_> {
    fn derive(&mut self, query: &Query, size: i32, depth: u32) -> Option<()> {
        let mut weighted: Vec<(RuleId, usize)> = query
            .candidates(&self.rules, &self.unknowns)
            .map(|rule| {
                (
                    rule,
                    self.fitness(rule, query, size) * self.chance.weight(rule),
                )
            })
            .filter(|(_, weight)| *weight > 0 && depth < DEEPEST)
            .collect();
        while !weighted.is_empty() && self.machine.work.get() < WORK {
            let mut drawn = self
                .chance
                .below(weighted.iter().map(|(_, weight)| weight).sum());
            let is_drawn = |(_, weight): &(RuleId, usize)| {
                drawn
                    .checked_sub(*weight)
                    .map(|rest| drawn = rest)
                    .is_none()
            };
            let (rule, _) = weighted.swap_remove(weighted.iter().position(is_drawn)?);
            let mark = self.unknowns.mark();
            if self.apply(rule, query, size, depth).is_some() {
                return Some(());
            }
            self.unknowns.undo(mark);
            if self.tries == 0 {
                break;
            }
        }
        None
    }

    /// How well a rule suits a goal that has room for so many nodes.
    fn fitness(&self, id: RuleId, query: &Query, size: i32) -> usize {
        let (grammar, rule) = (self.rules.grammar(), self.rules.language.rule(id));
        let phrase = query.operands.get(self.rules.subject(query.judgment));
        let is_given =
            phrase.is_some_and(|phrase| self.unknowns.number(self.unknowns.head(phrase)).is_none());
        let looks_up = |part: &Term| matches!(grammar.role(part), Role::Builtin(_));
        let parts = || {
            rule.premises
                .iter()
                .chain(&rule.conditions)
                .chain([&rule.conclusion])
                .flat_map(Term::subterms)
        };
        let premises = rule.code.proofs.len() as i32;
        let is_new = |pattern: &Term| !matches!(pattern, Term::Meta(..));
        // A rule that makes a type, as that for λ does, can be the only way to a goal. One that takes a type apart is not.
        let introduces = || {
            crate::language::split(grammar, &rule.conclusion)[1]
                .iter()
                .all(|(output, _)| is_new(output))
        };
        match premises {
            // Variables are what substitution and contexts are tested by.
            0 => (if size <= 1 { 40 } else { 2 }) * if parts().any(looks_up) { 3 } else { 1 },
            _ if self.rules.only_restates(id) => 6 * usize::from(size > 1),
            _ if is_given || size > premises => 12,
            _ if size > 1 => 3,
            _ => usize::from(size > -OVERDRAFT && introduces()),
        }
    }

    fn apply(&mut self, rule: RuleId, query: &Query, size: i32, depth: u32) -> Option<()> {
        let rules = self.rules.clone();
        let (site, mut application) = query.application(&rules, rule);
        let code = site.code(&rules);
        let (mut left, mut room) = (code.proofs.len() as i32, size - 1);
        loop {
            let (reached, halt) = self.advance(code, application, 0)?;
            let Halt::Premise(premise) = halt else {
                return Some(());
            };
            self.tries = self.tries.checked_sub(1)?;
            left -= 1;
            let share = match room - left {
                spare if spare <= 1 => room.min(1),
                spare if left == 0 => spare,
                spare => 1 + self.chance.below(spare as usize) as i32,
            };
            room -= share.max(0);
            let query = Query::of_premise(&reached, premise);
            (query.shape != Shape::Steps).then_some(())?;
            self.derive(&query, share, depth + 1)?;
            application = reached;
            application.take_answer(premise, &[], 0);
        }
    }

    /// Takes a rule to its next premise or its end, by whatever choices get it there.
    fn advance<'c>(
        &mut self,
        code: &'c Code,
        mut application: Application,
        depth: u32,
    ) -> Option<(Application, Halt<'c>)> {
        let (unknown, mut values) = loop {
            match self
                .machine
                .advance_until_blocked(code, &mut application, &mut self.unknowns)
            {
                halt @ (Halt::Premise(_) | Halt::Concluded) => return Some((application, halt)),
                Halt::Choice(values) => break (None, values),
                Halt::Stopped(Obstacle::Blocked(meta @ Term::Meta(_, sort)))
                    if self.unknowns.number(&meta).is_some() =>
                {
                    if self.is_simple(sort)
                        || !self
                            .machine
                            .postpone(code, &mut application, &mut self.unknowns)
                    {
                        let looks_up = !matches!(
                            code.operations.get(application.next),
                            Some(Operation::Let(..))
                        );
                        break (Some(meta), self.values(sort, &application, looks_up));
                    }
                }
                Halt::Stopped(_) | Halt::Paused => return None,
            }
        };
        while !values.is_empty() && depth < DEEPEST && self.machine.work.get() < WORK {
            self.machine.charge(4);
            let value = values.swap_remove(self.chance.below(values.len()));
            let (mark, mut chosen) = (self.unknowns.mark(), application.clone());
            let taken = match &unknown {
                Some(unknown) => self.unknowns.unify(&self.rules, unknown, &value),
                None => self
                    .machine
                    .choose(code, &mut chosen, &mut self.unknowns, value),
            };
            if let Some(reached) = taken
                .ok()
                .and_then(|()| self.advance(code, chosen, depth + 1))
            {
                return Some(reached);
            }
            self.unknowns.undo(mark);
        }
        None
    }

    /// Whether the terms of a sort have no parts, so that no premise is likely to make one.
    fn is_simple(&self, sort: SortId) -> bool {
        let sort = self.rules.grammar().sort(sort);
        match sort.kind {
            SortKind::Name | SortKind::Integer | SortKind::Natural => true,
            SortKind::Syntax => sort
                .alternatives
                .iter()
                .all(|alternative| alternative.items.iter().all(|item| item.sort().is_none())),
            _ => false,
        }
    }

    /// Values to try for an unknown: the keys of the maps at hand, and some others.
    fn values(&mut self, sort: SortId, application: &Application, keys_only: bool) -> Vec<Term> {
        let maps = application
            .registers
            .iter()
            .filter_map(|register| self.unknowns.head(register).as_map());
        let keys = maps.flat_map(|map| map.iter().take(16)).map(|(key, _)| key);
        let mut values: Vec<Term> = keys
            .filter(|key| self.rules.grammar().sorts_of(key).contains(sort))
            .cloned()
            .collect();
        let others = if keys_only && !values.is_empty() {
            1
        } else {
            4
        };
        values.extend((0..others).filter_map(|_| self.chance.term(sort, 2)));
        values.order();
        values.dedup();
        values
    }

    /// The program, with any terms for the unknowns that its derivation leaves open.
    fn complete(&mut self, program: &Term) -> Option<Term> {
        let rules = self.rules.clone();
        while let Some(unknown @ &Term::Meta(_, sort)) =
            self.unknowns.unsolved([program]).first().copied()
        {
            let unknown = unknown.clone();
            (0..4).find(|_| {
                let (mark, size) = (self.unknowns.mark(), 1 + self.chance.below(3) as u32);
                let fits = self.chance.term(sort, size).is_some_and(|value| {
                    self.unknowns
                        .unify(&rules, &unknown, &value)
                        .and_then(|()| self.machine.wake(&mut self.unknowns))
                        .is_ok()
                });
                if !fits {
                    self.unknowns.undo(mark);
                }
                fits
            })?;
            (self.machine.work.get() < WORK).then_some(())?;
            self.machine.charge(4);
        }
        Some(self.unknowns.resolve(rules.grammar(), program))
    }
}
