//! Writes what the tables have found into a derivation.

use super::descent::Descent;
use super::failure::Visit;
use super::query::{Query, Shape};
use super::table::{FoundId, Reason, TableId};
use super::tables::Tables;
use crate::engine::application::Machine;
use crate::engine::derivation::{Derivation, Finding};
use crate::engine::{Limit, Status};
use crate::sorting::Order;
use rustc_hash::FxHashMap;

/// The answers of one premise that are kept to explain a failure by.
const TRIED_ANSWERS: usize = 200;

pub(super) struct Recorder<'a> {
    tables: &'a Tables,
    machine: &'a mut Machine,
    derivation: &'a mut Derivation,
    /// A proof is written once, however many others use it.
    records: FxHashMap<FoundId, u32>,
}

impl Query {
    fn finding<'a>(&'a self, status: Status, premises: &'a [u32]) -> Finding<'a> {
        Finding {
            judgment: self.judgment,
            star: self.shape == Shape::Steps,
            inputs: &self.operands,
            read: self.read,
            status,
            rule: None,
            result: (0, &[], self.read),
            premises,
        }
    }
}

impl<'a> Recorder<'a> {
    pub fn new(
        tables: &'a Tables,
        machine: &'a mut Machine,
        derivation: &'a mut Derivation,
    ) -> Recorder<'a> {
        Recorder {
            tables,
            machine,
            derivation,
            records: FxHashMap::default(),
        }
    }

    /// The answers that a proof rests on, as its rule writes them.
    fn premises(&self, id: FoundId) -> Vec<FoundId> {
        let found = self.tables.found(id);
        match &found.reason {
            _ if self.tables.table(found.table).query.is_whole() => Vec::new(),
            Reason::Rule(_, route) => {
                let mut premises = route.premises.clone();
                premises.order_by_key(|(index, _)| *index);
                premises.into_iter().map(|(_, premise)| premise).collect()
            }
            Reason::Steps(stop, last) => [
                self.tables.walks[&found.table].path(*stop),
                Vec::from_iter(*last),
            ]
            .concat(),
            Reason::Call(_) => Vec::new(),
        }
    }

    fn proof(&mut self, root: FoundId) -> Result<u32, Limit> {
        let mut pending = vec![root];
        while let Some(&id) = pending.last() {
            if self.records.contains_key(&id) {
                pending.pop();
                continue;
            }
            let (premises, asked) = (self.premises(id), pending.len());
            self.machine.charge(1 + premises.len() as u64 / 4);
            if self.machine.work.get() > self.machine.most_work.saturating_mul(2) {
                return Err(Limit::Work);
            }
            pending.extend(
                premises
                    .iter()
                    .rev()
                    .filter(|premise| !self.records.contains_key(premise)),
            );
            if pending.len() == asked {
                let premises: Vec<u32> = premises
                    .iter()
                    .map(|premise| self.records[premise])
                    .collect();
                let record = self.record(id, &premises)?;
                self.records.insert(id, record);
            }
        }
        Ok(self.records[&root])
    }

    fn record(&mut self, id: FoundId, premises: &[u32]) -> Result<u32, Limit> {
        let found = self.tables.found(id);
        let (query, solution) = (&self.tables.table(found.table).query, &found.solution);
        if query.is_whole() {
            let descent = Descent::following(self.machine, self.tables, found.table, Some(id))?;
            return Ok(descent.record(self.machine, self.derivation));
        }
        let rule = match found.reason {
            Reason::Rule(rule, _) => Some(rule),
            Reason::Call(equation) => equation,
            Reason::Steps(..) => None,
        };
        let result = (solution.form, &solution.terms[..], solution.read);
        Ok(self.derivation.add(Finding {
            rule,
            result,
            ..query.finding(Status::Proved, premises)
        }))
    }

    /// The first of some answers to one query, with the others as its alternatives.
    pub fn proofs(&mut self, answers: &[FoundId]) -> Result<Option<u32>, Limit> {
        let records = answers
            .iter()
            .map(|answer| self.proof(*answer))
            .collect::<Result<Vec<_>, _>>()?;
        records
            .windows(2)
            .for_each(|pair| self.derivation.records[pair[0] as usize].next = pair[1]);
        Ok(records.first().copied())
    }

    /// The failure of an empty table, with all that was tried for it.
    pub fn failure(&mut self, root: TableId) -> Result<u32, Limit> {
        let tables = self.tables;
        if tables.table(root).query.is_whole() {
            let descent = Descent::following(self.machine, tables, root, None)?;
            return Ok(descent.record(self.machine, self.derivation));
        }
        let mut visits = Vec::new();
        tables.visit_failures(root, |visit| visits.push(visit));
        let mut failures: FxHashMap<TableId, u32> = tables
            .refuted
            .iter()
            .map(|(id, (record, _))| (*id, *record))
            .collect();
        // For each table that has been entered, what has been tried for it, and whether each is endless.
        let mut levels: Vec<Vec<(bool, u32)>> = vec![Vec::new()];
        for visit in visits {
            let tried = match visit {
                Visit::Enter => {
                    levels.push(Vec::new());
                    None
                }
                Visit::Pass(table, endless) => {
                    match (failures.get(&table), &tables.table(table).answers) {
                        (Some(record), _) => Some((endless, *record)),
                        (None, answers) => {
                            let settled = answers
                                .iter()
                                .filter(|id| tables.found(**id).solution.waiting().is_empty());
                            let answers: Vec<FoundId> =
                                settled.take(TRIED_ANSWERS).copied().collect();
                            self.proofs(&answers)?.map(|record| (false, record))
                        }
                    }
                }
                Visit::Recur(table, _) if tables.table(table).query.is_whole() => None,
                Visit::Recur(table, endless) => Some((
                    endless,
                    self.derivation
                        .add(tables.table(table).query.finding(Status::Recurs, &[])),
                )),
                Visit::Leave(table, endless) => {
                    let tried = levels.pop().unwrap_or_default();
                    let record = self.failed(table, endless, tried)?;
                    failures.insert(table, record);
                    Some((endless, record))
                }
            };
            levels
                .last_mut()
                .into_iter()
                .for_each(|level| level.extend(tried));
        }
        Ok(failures[&root])
    }

    fn failed(
        &mut self,
        table: TableId,
        endless: bool,
        mut tried: Vec<(bool, u32)>,
    ) -> Result<u32, Limit> {
        let tables = self.tables;
        if tables.table(table).query.is_whole() {
            return self.failure(table);
        }
        // The one that never ends is last, which is where an explanation looks for it.
        tried.order_by_key(|(endless, _)| *endless);
        let mut premises: Vec<u32> = tried.into_iter().map(|(_, record)| record).collect();
        if let Some(walk) = tables.walks.get(&table)
            && let Some((stop, last)) = walk.round
        {
            let steps = walk.path(stop).into_iter().chain([last]);
            premises = steps
                .map(|step| self.proof(step))
                .collect::<Result<_, _>>()?;
        }
        let status = if endless {
            Status::Loops
        } else {
            Status::Failed
        };
        Ok(self
            .derivation
            .add(tables.table(table).query.finding(status, &premises)))
    }
}
