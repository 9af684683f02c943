//! Tabled resolution. Each query is worked on once, and hands each of its answers to all who ask for it, so a rule
//! may be recursive in any way. When no task is left, every table is complete, and what is in none has no derivation.

use super::agenda::Agenda;
use super::estimate::Estimates;
use super::query::{Query, Shape};
use super::solution::{self, Solution};
use super::table::*;
use super::walk::Walk;
use crate::engine::application::{Halt, Machine};
use crate::engine::unknowns::{Obstacle, Renaming, Unknowns};
use crate::engine::{Doubt, Limit};
use crate::language::{RuleId, RuleSet};
use crate::term::Term;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use std::mem::{replace, take};
use std::rc::Rc;

/// The work that a task is charged, beside what its operations are. It takes about as long as so many goals do in
/// the solver.
const TASK: u64 = 2;

/// A new answer is compared with this many of a table's first. The most general are the smallest, so they come early.
const GENERAL_ANSWERS: usize = 64;

pub(super) enum Task {
    Try(TableId, RuleId),
    Continue(Item),
    Feed(Rc<Consumer>, FoundId),
    Call(TableId),
    /// Comes up, depth first, when all that a table's rules have led to is done. It holds the consumer that made the
    /// table, and what `oldest_needed` was then.
    Release(TableId, Option<Rc<Consumer>>, TableId),
    /// Takes the next stop of a `→*`.
    Walk(TableId),
    /// Ends a `→*` at a stop, if the table of its steps has no answer.
    Rest(TableId, usize, TableId),
}

pub(super) struct Tables {
    pub rules: Rc<RuleSet>,
    /// The one rule that may conclude the root, if there is only one.
    pub only: Option<RuleId>,
    pub tables: Vec<Table>,
    pub index: FxHashMap<Rc<Query>, TableId>,
    pub found: Vec<Found>,
    /// Each table's answers but its first, by their hashes.
    by_hash: FxHashMap<u64, FoundId>,
    pub agenda: Agenda<Task>,
    estimates: Estimates,
    pub walks: FxHashMap<TableId, Walk>,
    /// The stops at which a `→*` may end, once it is sure that there is no step.
    pub resting: Vec<(TableId, usize, TableId)>,
    /// The tables of steps that were taken to be empty before they were complete.
    pub rested: Vec<TableId>,
    /// The goals that the solver has shown to fail: each one's record, and whether it loops.
    pub refuted: FxHashMap<TableId, (u32, bool)>,
    /// Tarjan's stack and low link, by which a depth-first search knows that tables are complete.
    incomplete: Vec<TableId>,
    oldest_needed: TableId,
    /// Whether a query has been needed while it was being worked on, or a `→*` has come round.
    pub circular: bool,
    pub doubt: Option<Doubt>,
    consumers: usize,
}

pub(super) const ROOT: TableId = TableId(0);
const NO_TABLE: TableId = TableId(u32::MAX);

impl Tables {
    /// Starts on a query. With `only`, no other rule may conclude it.
    pub fn new(rules: Rc<RuleSet>, root: Query, only: Option<RuleId>) -> Tables {
        let mut tables = Tables {
            rules,
            only,
            tables: Vec::new(),
            index: FxHashMap::default(),
            found: Vec::new(),
            by_hash: FxHashMap::default(),
            agenda: Agenda::DepthFirst(Vec::new()),
            estimates: Estimates::default(),
            walks: FxHashMap::default(),
            resting: Vec::new(),
            rested: Vec::new(),
            refuted: FxHashMap::default(),
            incomplete: Vec::new(),
            oldest_needed: NO_TABLE,
            circular: false,
            doubt: None,
            consumers: 0,
        };
        tables.open(root, None, only);
        tables
    }

    pub fn table(&self, id: TableId) -> &Table {
        &self.tables[id.0 as usize]
    }

    pub fn table_mut(&mut self, id: TableId) -> &mut Table {
        &mut self.tables[id.0 as usize]
    }

    pub fn found(&self, id: FoundId) -> &Found {
        &self.found[id.0 as usize]
    }

    /// What it holds, in units of about as much memory as a record of the solver's.
    pub fn size(&self) -> usize {
        3 * (self.tables.len() + self.consumers + self.agenda.len()) + 2 * self.found.len()
    }

    /// Takes it as known that a goal fails.
    pub fn refute(&mut self, query: Query, record: u32, loops: bool) {
        if !self.index.contains_key(&query) {
            let id = self.add_table(Rc::new(query), Stage::Complete, 0);
            self.index.insert(self.table(id).query.clone(), id);
            self.refuted.insert(id, (record, loops));
            self.circular |= loops;
        }
    }

    fn add_table(&mut self, query: Rc<Query>, stage: Stage, base: u64) -> TableId {
        self.tables.push(Table {
            query,
            stage,
            base,
            answers: Default::default(),
            consumers: Vec::new(),
            recursive: Default::default(),
            needs: Default::default(),
            unsure: false,
        });
        TableId(self.tables.len() as u32 - 1)
    }

    /// Makes the table of a new query, and starts on its rules.
    fn open(
        &mut self,
        query: Query,
        consumer: Option<Rc<Consumer>>,
        only: Option<RuleId>,
    ) -> TableId {
        let (rules, query) = (self.rules.clone(), Rc::new(query));
        if query.is_whole() {
            self.become_fair();
        }
        let base = consumer
            .as_ref()
            .map_or(0, |consumer| self.cost_of(consumer));
        let id = self.add_table(query.clone(), Stage::Released, base);
        if only.is_none() {
            self.index.insert(query.clone(), id);
        }
        if self.agenda.is_depth_first() {
            self.table_mut(id).stage = Stage::Working;
            self.incomplete.push(id);
            self.consumers += 1;
            let outer = replace(&mut self.oldest_needed, NO_TABLE);
            self.agenda.push(base, Task::Release(id, consumer, outer));
        } else if let Some(consumer) = consumer {
            self.subscribe(id, consumer);
        }
        if query.shape == Shape::Steps {
            self.start_walk(id);
        } else if rules.index(query.judgment).function {
            self.schedule(Task::Call(id));
        } else {
            let first = self.agenda.len();
            let candidates = query.candidates(&rules, &Unknowns::default());
            for rule in candidates.filter(|rule| only.is_none_or(|only| only == *rule)) {
                self.schedule(Task::Try(id, rule));
            }
            self.agenda.keep_order_from(first);
        }
        id
    }

    /// Has a consumer take the answers of a query.
    pub fn ask(
        &mut self,
        asker: TableId,
        by: Option<(RuleId, u8)>,
        query: Query,
        consumer: Consumer,
    ) {
        let table = match self.index.get(&query).copied() {
            Some(table) => {
                if self.table(table).stage != Stage::Complete {
                    self.oldest_needed = self.oldest_needed.min(table);
                    self.circular = true;
                }
                self.subscribe(table, Rc::new(consumer));
                table
            }
            None => self.open(query, Some(Rc::new(consumer)), None),
        };
        let needs = &mut self.table_mut(asker).needs;
        if needs.last().is_none_or(|last| last.table != table) {
            needs.push(Need { table, by });
        }
    }

    fn subscribe(&mut self, id: TableId, consumer: Rc<Consumer>) {
        let first = self.agenda.len();
        for index in 0..self.table(id).answers.len() {
            self.schedule(Task::Feed(consumer.clone(), self.table(id).answers[index]));
        }
        self.agenda.keep_order_from(first);
        if self.table(id).stage != Stage::Complete {
            self.consumers += 1;
            self.table_mut(id).consumers.push(consumer);
        }
    }

    fn phrase(&self, table: TableId) -> Option<Term> {
        let query = &self.table(table).query;
        query
            .operands
            .get(self.rules.subject(query.judgment))
            .cloned()
    }

    /// The fewest nodes that some premises of a rule need. Only a judgment with unknowns is searched for its smallest.
    fn estimate(&mut self, table: TableId, rule: RuleId, picked: impl Fn(usize) -> bool) -> u64 {
        if !self.table(table).query.is_whole() {
            return 0;
        }
        let phrase = self.phrase(table);
        self.estimates
            .of_premises(&self.rules, rule, phrase.as_ref(), picked)
    }

    fn cost_of_item(&self, item: &Item) -> u64 {
        self.table(item.table)
            .base
            .saturating_add(item.cost)
            .saturating_add(item.ahead)
    }

    /// What a derivation costs through a consumer, less the answer that it waits for.
    fn cost_of(&self, consumer: &Consumer) -> u64 {
        match consumer {
            Consumer::Rule(item, _) => self.cost_of_item(item),
            Consumer::Walk(table, stop) => self
                .table(*table)
                .base
                .saturating_add(self.walks[table].cost(*stop)),
        }
    }

    pub fn schedule(&mut self, task: Task) {
        let cost = match &task {
            _ if self.agenda.is_depth_first() => 0,
            Task::Try(table, rule) => self
                .table(*table)
                .base
                .saturating_add(1 + self.estimate(*table, *rule, |_| true)),
            Task::Continue(item) => self.cost_of_item(item),
            Task::Feed(consumer, found) => self
                .cost_of(consumer)
                .saturating_add(self.found(*found).cost),
            Task::Walk(table) => self
                .table(*table)
                .base
                .saturating_add(self.walks[table].next_cost()),
            Task::Call(table) | Task::Release(table, ..) | Task::Rest(table, ..) => {
                self.table(*table).base
            }
        };
        self.agenda.push(cost, task);
    }

    /// Gives up the order of the rules, so that no endless branch keeps the search from an answer.
    pub fn become_fair(&mut self) {
        if !self.agenda.is_depth_first() {
            return;
        }
        let mut tasks = replace(&mut self.agenda, Agenda::by_cost());
        while let Some(task) = tasks.pop() {
            let Task::Release(id, consumer, _) = task else {
                self.schedule(task);
                continue;
            };
            self.consumers -= 1;
            self.table_mut(id).stage = Stage::Released;
            for (consumer, found) in take(&mut self.table_mut(id).recursive) {
                self.schedule(Task::Feed(consumer, found));
            }
            consumer
                .into_iter()
                .for_each(|consumer| self.subscribe(id, consumer));
        }
    }

    /// Does one task. Gives `false` if there is none left.
    pub fn work(&mut self, machine: &mut Machine) -> Result<bool, Limit> {
        machine.charge(TASK);
        let Some(task) = self.agenda.pop() else {
            return Ok(self.rest_at_last(machine));
        };
        match task {
            Task::Try(table, rule) => {
                let query = self.table(table).query.clone();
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
                )?
            }
            Task::Continue(item) => self.apply(machine, item)?,
            Task::Feed(consumer, found) => match Rc::unwrap_or_clone(consumer) {
                Consumer::Rule(item, ours) => self.feed(machine, item, &ours, found)?,
                Consumer::Walk(table, stop) => self.take_step(table, stop, found),
            },
            Task::Call(table) => self.call(machine, table)?,
            Task::Release(table, consumer, outer) => self.release(table, consumer, outer),
            Task::Walk(table) => self.walk(table),
            Task::Rest(table, stop, steps) => self.rest(machine, table, stop, steps),
        }
        Ok(true)
    }

    fn release(&mut self, id: TableId, consumer: Option<Rc<Consumer>>, outer: TableId) {
        if let Some((recursive, found)) = self.table_mut(id).recursive.pop_front() {
            self.schedule(Task::Release(id, consumer, outer));
            return self.schedule(Task::Feed(recursive, found));
        }
        self.consumers -= 1;
        self.table_mut(id).stage = Stage::Released;
        if self.oldest_needed >= id {
            while let Some(member) = self.incomplete.pop_if(|member| *member >= id) {
                self.table_mut(member).stage = Stage::Complete;
                self.consumers -= take(&mut self.table_mut(member).consumers).len();
            }
            self.oldest_needed = NO_TABLE;
        }
        self.oldest_needed = self.oldest_needed.min(outer);
        consumer
            .into_iter()
            .for_each(|consumer| self.subscribe(id, consumer));
    }

    fn call(&mut self, machine: &mut Machine, table: TableId) -> Result<(), Limit> {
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

    pub fn hesitate(&mut self, table: TableId, doubt: Doubt) {
        self.table_mut(table).unsure = true;
        self.doubt.get_or_insert(doubt);
    }

    /// Applies an item's rule as far as its next premise.
    fn apply(&mut self, machine: &mut Machine, mut item: Item) -> Result<(), Limit> {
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
            Halt::Paused => self.schedule(Task::Continue(item)),
            Halt::Choice(values) => {
                let first = self.agenda.len();
                for (index, value) in values.into_iter().enumerate() {
                    let mut item = item.clone();
                    let unknowns = item.unknowns.as_deref_mut().unwrap_or(none);
                    match machine.choose(code, &mut item.application, unknowns, value) {
                        Ok(()) => {
                            item.route.choices.push(index as u32);
                            self.schedule(Task::Continue(item));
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
    fn feed(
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
        let mut olds = olds.take(if table.query.sorts.is_empty() {
            0
        } else {
            GENERAL_ANSWERS
        });
        olds.any(|old| old.covers(machine, new))
    }

    /// Adds an answer to its table unless it is there, and hands it on.
    pub fn add_answer(&mut self, new: Found) {
        let (id, table) = (FoundId(self.found.len() as u32), new.table);
        let is_same = |old: &FoundId| {
            self.found(*old).table == table && self.found(*old).solution == new.solution
        };
        if let Some(first) = self.table(table).answers.first() {
            let hash = FxBuildHasher.hash_one((table, &new.solution));
            let known = match self.by_hash.get(&hash) {
                Some(old) => is_same(old) || self.table(table).answers.iter().any(is_same),
                None => is_same(first),
            };
            if known {
                return;
            }
            self.by_hash.entry(hash).or_insert(id);
        }
        self.found.push(new);
        self.table_mut(table).answers.push(id);
        for index in 0..self.table(table).consumers.len() {
            let consumer = self.table(table).consumers[index].clone();
            match self.table(table).stage {
                Stage::Working => self.table_mut(table).recursive.push_back((consumer, id)),
                _ => self.schedule(Task::Feed(consumer, id)),
            }
        }
    }
}
