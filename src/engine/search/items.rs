//! Applies rules to the queries of tables, from one premise to the next.

use super::query::{Query, Shape};
use super::solution::{self, Solution};
use super::table::*;
use super::tables::{TASK, Tables, Task};
use crate::engine::application::{Halt, Machine, Site, is_determinate};
use crate::engine::unknowns::{Obstacle, Renaming, Unknowns};
use crate::engine::{Doubt, Limit};
use crate::language::RuleId;
use crate::term::Term;
use std::rc::Rc;

/// A new answer is compared with this many of a table's first. The most general are the smallest, so they come early.
const GENERAL_ANSWERS: usize = 64;

impl Tables {
    pub fn try_rule(
        &mut self,
        machine: &mut Machine,
        table: TableId,
        rule: RuleId,
    ) -> Result<(), Limit> {
        let query = &self.table(table).query;
        let (_, application) = query.application(&self.rules, rule);
        let mut unknowns = query.is_whole().then(Box::<Unknowns>::default);
        unknowns
            .iter_mut()
            .for_each(|unknowns| drop(unknowns.several(&query.sorts)));
        let (route, ahead) = (Route::default(), self.estimate(table, rule, |_| true));
        self.apply(
            machine,
            Item {
                table,
                rule,
                application,
                unknowns,
                route,
                cost: 1,
                ahead,
            },
        )
    }

    /// Makes the table of a new query whole at once, if only axioms that make no choice can conclude it. Half of all
    /// goals are such, and none of them then keeps a consumer waiting.
    fn settle_leaf(&mut self, machine: &mut Machine, query: &Query) -> Result<(), Limit> {
        let rules = self.rules.clone();
        let candidates = || query.candidates(&rules, &Unknowns::default());
        let is_plain = |rule: RuleId| {
            let site = Site {
                rule,
                relational: query.is_whole(),
            };
            site.code(&rules).operations.iter().all(is_determinate)
        };
        if query.shape == Shape::Steps
            || !candidates().all(is_plain)
            || self.index.contains_key(query)
        {
            return Ok(());
        }
        let query = Rc::new(query.clone());
        let id = self.add_table(query.clone(), Stage::Complete, 0);
        self.index.insert(query, id);
        candidates().try_for_each(|rule| self.try_rule(machine, id, rule))
    }

    pub fn call(&mut self, machine: &mut Machine, table: TableId) -> Result<(), Limit> {
        let query = self.table(table).query.clone();
        let Some(called) = machine.evaluate(query.judgment, &query.operands) else {
            self.schedule(Task::Call(table));
            return Ok(());
        };
        let terms = match called.value {
            Ok(value) => [value].into_iter().collect(),
            Err(obstacle) => return self.give_up(table, obstacle),
        };
        let solution = Solution {
            form: 0,
            terms,
            read: query.read,
            residue: None,
        };
        self.add_answer(Found {
            table,
            solution,
            reason: Reason::Call(called.equation),
            cost: 0,
        });
        Ok(())
    }

    fn give_up(&mut self, table: TableId, obstacle: Obstacle) -> Result<(), Limit> {
        match obstacle {
            Obstacle::Limit(limit) => return Err(limit),
            Obstacle::Blocked(meta) => self.hesitate(table, Doubt::about(meta)),
            Obstacle::Clash(_) | Obstacle::Refuted(_) | Obstacle::Broken(_) => {}
        }
        Ok(())
    }

    /// Applies an item's rule as far as its next premise.
    pub fn apply(&mut self, machine: &mut Machine, mut item: Item) -> Result<(), Limit> {
        let (rules, none) = (self.rules.clone(), &mut Unknowns::default());
        let grammar = rules.grammar();
        let code = item
            .application
            .site
            .map_or(&rules.language.rule(item.rule).code, |site| {
                site.code(&rules)
            });
        let unknowns = item.unknowns.as_deref_mut().unwrap_or(none);
        match machine.advance(code, &mut item.application, unknowns) {
            Halt::Stopped(obstacle) => self.give_up(item.table, obstacle)?,
            Halt::Paused => self.schedule(Task::Continue(Box::new(item))),
            Halt::Choice(values) => {
                let first = self.agenda.len();
                for (index, value) in values.into_iter().enumerate() {
                    let mut item = item.clone();
                    let unknowns = item.unknowns.as_deref_mut().unwrap_or(none);
                    match machine.choose(code, &mut item.application, unknowns, value) {
                        Ok(()) => {
                            item.route.choices =
                                [&item.route.choices[..], &[index as u32]].concat().into();
                            self.schedule(Task::Continue(Box::new(item)));
                        }
                        Err(obstacle) => self.give_up(item.table, obstacle)?,
                    }
                }
                self.agenda.keep_order_from(first);
            }
            Halt::Premise(premise) => {
                let mut query = Query::of_premise(&item.application, premise);
                let outputs = &mut Unknowns::default();
                let unknowns = if !query.is_whole() && rules.index(query.judgment).open {
                    query = query.whole(grammar, None, outputs);
                    outputs
                } else {
                    unknowns
                };
                let (query, ours) = match query.is_whole() {
                    true => query.exported(grammar, unknowns),
                    false => (query, Renaming::default()),
                };
                machine.charge_for(unknowns);
                let index = item.application.premise(code).map_or(0, |(index, _)| index);
                item.ahead -= self.estimate(item.table, item.rule, |own| own == index);
                let (asker, by) = (item.table, Some((item.rule, index as u8)));
                if query.is_whole() {
                    self.become_fair();
                }
                self.settle_leaf(machine, &query)?;
                self.ask(asker, by, query, Consumer::Rule(item, ours.originals));
            }
            Halt::Concluded => {
                let (form, read) = (rules.language.rule(item.rule).form, item.application.read);
                let (terms, residue) = match &item.unknowns {
                    Some(unknowns) => solution::exported(
                        &rules,
                        unknowns,
                        self.table(item.table).query.sorts.len(),
                    ),
                    None => (item.application.outputs(code).collect(), None),
                };
                item.unknowns
                    .iter()
                    .for_each(|unknowns| machine.charge_for(unknowns));
                let solution = Solution {
                    form,
                    terms,
                    read,
                    residue,
                };
                if !self.is_subsumed(machine, item.table, &solution) {
                    let reason = Reason::Rule(item.rule, item.route);
                    self.add_answer(Found {
                        table: item.table,
                        solution,
                        reason,
                        cost: item.cost,
                    });
                }
            }
        }
        Ok(())
    }

    /// Takes an item past its premise by one answer. `ours` are its unknowns that the answer gives values to.
    pub fn feed(
        &mut self,
        machine: &mut Machine,
        mut item: Item,
        ours: &[Term],
        id: FoundId,
    ) -> Result<(), Limit> {
        let (rules, found) = (self.rules.clone(), self.found(id));
        let solution = &found.solution;
        let Some((index, premise)) = item
            .application
            .site
            .and_then(|site| item.application.premise(site.code(&rules)))
        else {
            return Ok(());
        };
        if solution.form != premise.form {
            return Ok(());
        }
        item.cost = item.cost.saturating_add(found.cost);
        item.route.premises.push((index as u8, id));
        match item.unknowns.as_deref_mut() {
            Some(unknowns) => {
                machine.charge(TASK + (unknowns.slots.len() + solution.sorts().len()) as u64 / 2);
                if let Err(obstacle) = solution.import(&rules, unknowns, ours) {
                    return self.give_up(item.table, obstacle);
                }
                item.application.take_answer(premise, &[], solution.read);
            }
            None if solution.residue.is_some() => {
                let Some(outputs) = solution.frozen(machine) else {
                    let doubt = Doubt::unsettled(&rules, &solution.waiting()[0]);
                    self.hesitate(item.table, doubt);
                    return Ok(());
                };
                item.application
                    .take_answer(premise, &outputs, solution.read);
            }
            None => item
                .application
                .take_answer(premise, &solution.terms, solution.read),
        }
        self.apply(machine, item)
    }

    /// Whether a solution is an instance of one that its table has, and so says nothing new.
    fn is_subsumed(&self, machine: &Machine, table: TableId, new: &Solution) -> bool {
        let table = self.table(table);
        let olds = table.answers.iter().map(|old| &self.found(*old).solution);
        let olds = olds.take(if table.query.sorts.is_empty() {
            0
        } else {
            GENERAL_ANSWERS
        });
        new.is_instance(machine, olds)
    }
}
