//! Builds one derivation of a judgment with unknowns, from the root up and from left to right, as a person would.
//!
//! All its goals share one set of unknowns, so the finished tree has them solved, and the order in which that
//! happened can be replayed. Where only one rule ever fits, this is the whole search. Otherwise it follows the tables.

use super::query::Query;
use super::table::{FoundId, Reason, TableId};
use super::tables::Tables;
use crate::engine::application::{Application, Halt, Machine, Site};
use crate::engine::derivation::Derivation;
use crate::engine::inference::{Inference, Move, origin_of};
use crate::engine::unknowns::{Obstacle, Unknowns};
use crate::engine::{Cause, Limit};
use crate::language::RuleId;
use crate::term::Term;
use rustc_hash::FxHashSet;

/// Where a descent has come to.
pub(super) enum Stand {
    /// The current goal needs a rule.
    Goal,
    /// Its rule needs one of these values.
    Choice(Vec<Term>),
    Derived,
    Stopped(Obstacle),
}

pub(super) struct Descent {
    pub unknowns: Unknowns,
    /// Each before its premises.
    moves: Vec<Move>,
    /// The goals that are open, from the root up.
    open: Vec<usize>,
    pub stand: Stand,
}

impl Descent {
    /// Starts on a query as a table would hold it.
    pub fn new(query: Query) -> Descent {
        let mut unknowns = Unknowns::default();
        unknowns.several(&query.sorts);
        let moves = vec![Move::new(query, unknowns.now())];
        Descent {
            unknowns,
            moves,
            open: vec![0],
            stand: Stand::Goal,
        }
    }

    pub fn nodes(&self) -> usize {
        self.moves.len()
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    fn current(&self) -> usize {
        self.open.last().copied().unwrap_or(0)
    }

    fn query(&self) -> &Query {
        &self.moves[self.current()].query
    }

    pub fn candidates(&self, machine: &Machine) -> Vec<RuleId> {
        self.query()
            .candidates(&machine.rules, &self.unknowns)
            .collect()
    }

    /// `None` if a rule gets as far as a premise of the current goal, or might; and else how far it does get.
    pub fn misfit(&mut self, machine: &mut Machine, rule: RuleId) -> Option<usize> {
        let (rules, mark) = (machine.rules.clone(), self.unknowns.mark());
        let (site, mut application) = self.query().application(&rules, rule);
        let calls = machine.calls.take();
        let halt = machine.advance(site.code(&rules), &mut application, &mut self.unknowns);
        machine.calls = calls;
        self.unknowns.undo(mark);
        let fails = matches!(
            halt,
            Halt::Stopped(Obstacle::Clash(_) | Obstacle::Refuted(_) | Obstacle::Broken(_))
        );
        fails.then_some(application.next)
    }

    /// Applies a rule to the current goal, and goes on until there is something to decide.
    pub fn apply(&mut self, machine: &mut Machine, rule: Option<RuleId>) {
        let current = self.current();
        match rule {
            Some(rule) => {
                self.moves[current].application =
                    Some(self.query().application(&machine.rules, rule).1);
                self.go_on(machine);
            }
            None => self.stand = Stand::Stopped(Obstacle::Refuted(Cause::Unsolved)),
        }
    }

    fn choose(&mut self, machine: &mut Machine, value: Term) {
        let (rules, current) = (machine.rules.clone(), self.current());
        if let Some(
            application @ &mut Application {
                site: Some(site), ..
            },
        ) = self.moves[current].application.as_mut()
        {
            match machine.choose(site.code(&rules), application, &mut self.unknowns, value) {
                Ok(()) => self.go_on(machine),
                Err(obstacle) => self.stand = Stand::Stopped(obstacle),
            }
        }
    }

    fn go_on(&mut self, machine: &mut Machine) {
        let rules = machine.rules.clone();
        let mut read = None;
        self.stand = loop {
            let (count, Some(&current)) = (self.moves.len(), self.open.last()) else {
                break Stand::Derived;
            };
            let made = &mut self.moves[current];
            let Some((site, application)) = made
                .application
                .as_mut()
                .and_then(|own| Some((own.site?, own)))
            else {
                break Stand::Goal;
            };
            let code = Site::code(site, &rules);
            if let Some((read, (_, premise))) = read.zip(application.premise(code)) {
                application.take_answer(premise, &[], read);
            }
            machine.charge(2);
            (machine.origin, self.unknowns.author) = (origin_of(current), current);
            machine.calls = Some(std::mem::take(&mut made.calls));
            let halt = machine.advance(code, application, &mut self.unknowns);
            (made.calls, machine.origin) =
                (machine.calls.take().unwrap_or_default(), Default::default());
            match halt {
                Halt::Concluded => {
                    (made.concluded, read) = (Some(self.unknowns.now()), Some(application.read));
                    self.open.pop();
                }
                Halt::Premise(premise) => {
                    let query = Query::of_premise(application, premise);
                    made.premises
                        .extend(application.premise(code).map(|(index, _)| (index, count)));
                    self.moves.push(Move::new(query, self.unknowns.now()));
                    self.open.push(count);
                    break Stand::Goal;
                }
                Halt::Choice(values) => break Stand::Choice(values),
                Halt::Stopped(obstacle) => break Stand::Stopped(obstacle),
                Halt::Paused => read = None,
            }
        };
    }

    /// Follows the proof that the tables have of an answer. With none, it follows the rules that come closest to one,
    /// up to where they fail.
    pub fn following(
        machine: &mut Machine,
        tables: &Tables,
        root: TableId,
        answer: Option<FoundId>,
    ) -> Result<Descent, Limit> {
        let mut descent = Descent::new(Query::clone(&tables.table(root).query));
        // By move: its proof, and how many of its choices have been made.
        let mut plans: Vec<(Option<FoundId>, usize)> = Vec::new();
        let mut visited = FxHashSet::default();
        let route = |plan: Option<FoundId>| match &tables.found(plan?).reason {
            Reason::Rule(rule, route) => Some((*rule, route)),
            _ => None,
        };
        loop {
            if machine.work.get() > machine.most_work.saturating_mul(2) {
                return Err(Limit::Work);
            }
            match &descent.stand {
                Stand::Goal => {
                    let parent = descent
                        .open
                        .len()
                        .checked_sub(2)
                        .map(|below| descent.open[below]);
                    let mut plan = parent.map_or(answer, |parent| {
                        let (index, _) = descent.moves[parent].premises.last()?;
                        let premises = &route(plans[parent].0)?.1.premises;
                        Some(
                            premises
                                .iter()
                                .find(|(own, _)| usize::from(*own) == *index)?
                                .1,
                        )
                    });
                    let mut table = Some(root);
                    if plan.is_none() && parent.is_some() {
                        let (query, _) = descent
                            .query()
                            .clone()
                            .exported(machine.rules.grammar(), &descent.unknowns);
                        table = tables.index.get(&query).copied();
                        plan = table.and_then(|table| tables.table(table).answers.first().copied());
                    }
                    plans.push((plan, 0));
                    let rule = match route(plan) {
                        Some((rule, _)) => Some(rule),
                        None if parent.is_none() && tables.only.is_some() => tables.only,
                        None if table.is_some_and(|table| visited.insert(table)) => {
                            descent.closest(machine)
                        }
                        None => None,
                    };
                    descent.apply(machine, rule);
                }
                Stand::Choice(values) => {
                    let (plan, made) = &mut plans[descent.current()];
                    let index =
                        route(*plan).and_then(|(_, route)| route.choices.get(*made).copied());
                    *made += 1;
                    match values.get(index.unwrap_or(0) as usize).cloned() {
                        Some(value) => descent.choose(machine, value),
                        None => descent.stand = Stand::Stopped(Obstacle::Refuted(Cause::False)),
                    }
                }
                Stand::Stopped(Obstacle::Limit(limit)) => return Err(*limit),
                Stand::Derived if answer.is_some() => return Ok(descent),
                Stand::Stopped(_) if answer.is_none() => return Ok(descent),
                // Rules that generalise what is later constrained can make the two disagree. Nothing is known then.
                Stand::Derived | Stand::Stopped(_) => return Err(Limit::Work),
            }
        }
    }

    /// The rule that gets furthest with the current goal. One that only restates it explains nothing.
    pub fn closest(&mut self, machine: &mut Machine) -> Option<RuleId> {
        let rules = machine.rules.clone();
        let mut candidates = self.candidates(machine);
        candidates.retain(|rule| !rules.only_restates(*rule));
        candidates
            .into_iter()
            .rev()
            .max_by_key(|rule| self.misfit(machine, *rule).unwrap_or(usize::MAX))
    }

    /// Writes it into a derivation, and gives the record of its root.
    pub fn record(self, machine: &Machine, derivation: &mut Derivation) -> u32 {
        let culprit = self.current();
        let failure = match self.stand {
            Stand::Stopped(obstacle) => Some((culprit, obstacle)),
            _ => None,
        };
        Inference::record(machine, self.moves, self.unknowns, failure, derivation)
    }
}
