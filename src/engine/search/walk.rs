//! The table of a `→*`: every configuration that can be reached, breadth first. Its answers are those with no step.

use super::query::{Query, Shape, Terms};
use super::solution::Solution;
use super::table::*;
use super::tables::{Tables, Task};
use crate::engine::Doubt;
use crate::engine::application::Machine;
use rustc_hash::FxHashSet;

/// A configuration that has been reached, as the query of its steps.
struct Stop {
    query: Query,
    /// The stop and the step that it was first reached by.
    from: Option<(usize, FoundId)>,
    cost: u64,
}

#[derive(Default)]
pub(super) struct Walk {
    stops: Vec<Stop>,
    seen: FxHashSet<Query>,
    /// The first stop whose steps have not been asked for, and whether a task will ask.
    next: usize,
    going: bool,
    /// The first step that led back to a stop, and the stop that it was taken from.
    pub round: Option<(usize, FoundId)>,
}

impl Walk {
    pub fn cost(&self, stop: usize) -> u64 {
        self.stops[stop].cost
    }

    pub fn next_cost(&self) -> u64 {
        self.stops.get(self.next).map_or(0, |stop| stop.cost)
    }

    /// The steps to a stop.
    pub fn path(&self, stop: usize) -> Vec<FoundId> {
        let back = std::iter::successors(self.stops[stop].from, |(earlier, _)| {
            self.stops[*earlier].from
        });
        let mut steps: Vec<FoundId> = back.map(|(_, step)| step).collect();
        steps.reverse();
        steps
    }
}

impl Tables {
    pub fn start_walk(&mut self, table: TableId) {
        let query = Query {
            shape: Shape::Inputs,
            ..Query::clone(&self.table(table).query)
        };
        self.reach(
            table,
            Stop {
                query,
                from: None,
                cost: 0,
            },
        );
    }

    fn reach(&mut self, table: TableId, stop: Stop) {
        let walk = self.walks.entry(table).or_default();
        if !walk.seen.insert(stop.query.clone()) {
            walk.round = walk.round.or(stop.from);
            self.circular = true;
            return;
        }
        walk.stops.push(stop);
        if !std::mem::replace(&mut walk.going, true) {
            self.schedule(Task::Walk(table));
        }
    }

    /// Asks for the steps of the next stop.
    pub fn walk(&mut self, table: TableId) {
        let walk = self.walks.entry(table).or_default();
        let stop = walk.next;
        let Some(Stop { query, .. }) = walk.stops.get(stop) else {
            walk.going = false;
            return;
        };
        let query = query.clone();
        walk.next += 1;
        // Depth first, these come up after the steps do.
        let steps = self
            .index
            .get(&query)
            .copied()
            .unwrap_or(TableId(self.tables.len() as u32));
        self.schedule(Task::Walk(table));
        self.schedule(Task::Rest(table, stop, steps));
        self.ask(table, None, query, Consumer::Walk(table, stop));
    }

    pub fn take_step(&mut self, table: TableId, stop: usize, step: FoundId) {
        let (here, Found { solution, cost, .. }) =
            (&self.walks[&table].stops[stop], self.found(step));
        let (index, cost) = (
            self.rules.index(here.query.judgment),
            here.cost.saturating_add(*cost),
        );
        let reached = solution.terms[index.labels..].iter().cloned();
        if solution.form != 0 {
            let solution = Solution {
                terms: reached.collect(),
                ..solution.clone()
            };
            return self.add_answer(Found {
                table,
                solution,
                reason: Reason::Steps(stop, Some(step)),
                cost,
            });
        }
        let operands: Terms = here.query.operands[..index.context]
            .iter()
            .cloned()
            .chain(reached)
            .collect();
        let query = Query {
            operands,
            read: solution.read,
            ..here.query.clone()
        };
        self.reach(
            table,
            Stop {
                query,
                from: Some((stop, step)),
                cost,
            },
        );
    }

    pub fn rest(&mut self, machine: &Machine, table: TableId, stop: usize, steps: TableId) {
        if !self.table(steps).answers.is_empty() {
            return;
        }
        match self.table(steps).stage {
            Stage::Complete => self.end_at(machine, table, stop, steps),
            _ => self.resting.push((table, stop, steps)),
        }
    }

    /// With nothing else to do, a stop that has no step yet never will. Gives `false` if none is waiting for that.
    pub fn rest_at_last(&mut self, machine: &Machine) -> bool {
        let Some((table, stop, steps)) = self.resting.pop() else {
            // Rules can make a configuration step just because it cannot.
            let contradicted = self
                .rested
                .iter()
                .any(|steps| !self.table(*steps).answers.is_empty());
            self.doubt = self.doubt.take().or(contradicted.then_some(Doubt::Paradox));
            return false;
        };
        if self.table(steps).answers.is_empty() {
            self.rested.push(steps);
            self.end_at(machine, table, stop, steps);
        }
        true
    }

    fn end_at(&mut self, machine: &Machine, table: TableId, stop: usize, steps: TableId) {
        if self.is_unsure(machine, steps) || self.is_endless(machine, steps) {
            return;
        }
        let Stop { query, cost, .. } = &self.walks[&table].stops[stop];
        let terms = query.operands[self.rules.index(query.judgment).context..]
            .iter()
            .cloned()
            .collect();
        let solution = Solution {
            form: 0,
            terms,
            read: query.read,
            residue: None,
        };
        self.add_answer(Found {
            table,
            solution,
            reason: Reason::Steps(stop, None),
            cost: *cost,
        });
    }
}
