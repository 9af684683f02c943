//! Tabled resolution. Each query is worked on once, and hands each of its answers to all who ask for it, so a rule
//! may be recursive in any way. When no task is left, every table is complete, and what is in none has no derivation.

use super::agenda::Agenda;
use super::estimate::Estimates;
use super::query::{Query, Shape};
use super::table::*;
use super::walk::Walk;
use crate::engine::application::Machine;
use crate::engine::unknowns::Unknowns;
use crate::engine::{Doubt, Limit};
use crate::language::{RuleId, RuleSet};
use crate::term::Term;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use std::mem::{replace, take};
use std::rc::Rc;

/// The work that a task is charged, beside what its operations are. It takes about as long as so many goals do in
/// the solver.
pub(super) const TASK: u64 = 2;

/// The answers of a table that are looked through one by one.
const UNHASHED: usize = 2;

pub(super) enum Task {
    Try(TableId, RuleId),
    Continue(Box<Item>),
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
    /// Each table's answers but its first few, by their hashes.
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
        if root.is_whole() {
            tables.become_fair();
        }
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
        3 * (self.tables.len() + self.consumers + self.agenda.len()) + 3 * self.found.len()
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

    pub fn add_table(&mut self, query: Rc<Query>, stage: Stage, base: u64) -> TableId {
        self.tables.push(Table {
            query,
            stage,
            base,
            answers: Default::default(),
            waiting: None,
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
            self.table_mut(id).waiting().consumers.push(consumer);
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
    pub fn estimate(
        &mut self,
        table: TableId,
        rule: RuleId,
        picked: impl Fn(usize) -> bool,
    ) -> u64 {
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
            for (consumer, found) in take(&mut self.table_mut(id).waiting().recursive) {
                self.schedule(Task::Feed(consumer, found));
            }
            consumer
                .into_iter()
                .for_each(|consumer| self.subscribe(id, consumer));
        }
    }

    /// Does one task. Gives `false` if there is none left.
    pub fn work(&mut self, machine: &mut Machine) -> Result<bool, Limit> {
        let Some(task) = self.agenda.pop() else {
            machine.charge(TASK);
            return Ok(self.rest_at_last(machine));
        };
        let waiting = self.agenda.len();
        match task {
            Task::Try(table, rule) => self.try_rule(machine, table, rule)?,
            Task::Continue(item) => self.apply(machine, *item)?,
            Task::Feed(consumer, found) => match Rc::unwrap_or_clone(consumer) {
                Consumer::Rule(item, ours) => self.feed(machine, item, &ours, found)?,
                Consumer::Walk(table, stop) => self.take_step(table, stop, found),
            },
            Task::Call(table) => self.call(machine, table)?,
            Task::Release(table, consumer, outer) => self.release(table, consumer, outer),
            Task::Walk(table) => self.walk(table),
            Task::Rest(table, stop, steps) => self.rest(machine, table, stop, steps),
        }
        // One task can make any number of others, as when a premise has many answers.
        machine.charge(TASK + self.agenda.len().saturating_sub(waiting) as u64 / 2);
        Ok(true)
    }

    fn release(&mut self, id: TableId, consumer: Option<Rc<Consumer>>, outer: TableId) {
        let waiting = self.table_mut(id).waiting.as_mut();
        if let Some((recursive, found)) = waiting.and_then(|waiting| waiting.recursive.pop_front())
        {
            self.schedule(Task::Release(id, consumer, outer));
            return self.schedule(Task::Feed(recursive, found));
        }
        self.consumers -= 1;
        self.table_mut(id).stage = Stage::Released;
        if self.oldest_needed >= id {
            while let Some(member) = self.incomplete.pop_if(|member| *member >= id) {
                self.table_mut(member).stage = Stage::Complete;
                let waiting = self.table_mut(member).waiting.take();
                self.consumers -= waiting.map_or(0, |waiting| waiting.consumers.len());
            }
            self.oldest_needed = NO_TABLE;
        }
        self.oldest_needed = self.oldest_needed.min(outer);
        consumer
            .into_iter()
            .for_each(|consumer| self.subscribe(id, consumer));
    }

    pub fn hesitate(&mut self, table: TableId, doubt: Doubt) {
        self.table_mut(table).unsure = true;
        self.doubt.get_or_insert(doubt);
    }

    /// Adds an answer to its table unless it is there, and hands it on.
    pub fn add_answer(&mut self, new: Found) {
        let (id, table) = (FoundId(self.found.len() as u32), new.table);
        let is_same = |old: &FoundId| {
            self.found(*old).table == table && self.found(*old).solution == new.solution
        };
        let answers = &self.table(table).answers;
        if answers.iter().take(UNHASHED).any(is_same) {
            return;
        }
        if answers.len() >= UNHASHED {
            let hash = FxBuildHasher.hash_one((table, &new.solution));
            if self
                .by_hash
                .get(&hash)
                .is_some_and(|old| is_same(old) || answers.iter().any(is_same))
            {
                return;
            }
            self.by_hash.entry(hash).or_insert(id);
        }
        self.found.push(new);
        self.table_mut(table).answers.push(id);
        let Some(mut waiting) = self.table_mut(table).waiting.take() else {
            return;
        };
        for consumer in &waiting.consumers {
            match self.table(table).stage {
                Stage::Working => waiting.recursive.push_back((consumer.clone(), id)),
                _ => self.schedule(Task::Feed(consumer.clone(), id)),
            }
        }
        self.table_mut(table).waiting = Some(waiting);
    }
}
