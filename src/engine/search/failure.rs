//! Why a table is empty: because its rules do not apply, because they go on for ever, or because too little is known.

use super::query::Shape;
use super::table::{Need, TableId};
use super::tables::Tables;
use crate::engine::application::Machine;
use rustc_hash::{FxHashMap, FxHashSet};

/// What a walk over the empty tables meets.
pub(super) enum Visit {
    Enter,
    /// A table that has answers, or that has been left already; and whether it is endless.
    Pass(TableId, bool),
    /// A table that is further down, and whether evaluation goes round for ever that way.
    Recur(TableId, bool),
    Leave(TableId, bool),
}

struct Level {
    table: TableId,
    next: usize,
    endless: bool,
    /// How many of the tables up to this one are evaluations, and how many were asked for by a rule that only
    /// restates its goal.
    evaluations: usize,
    restatements: usize,
}

impl Tables {
    /// Whether a table might have had more answers, if more were known of a metavariable.
    pub fn is_unsure(&self, machine: &Machine, table: TableId) -> bool {
        let (mut pending, mut seen) = (
            Vec::from_iter(self.doubt.is_some().then_some(table)),
            FxHashSet::default(),
        );
        while let Some(table) = pending.pop().map(|id| self.table(id)) {
            machine.charge(1);
            if table.unsure {
                return true;
            }
            pending.extend(
                table
                    .needs
                    .iter()
                    .map(|need| need.table)
                    .filter(|id| seen.insert(*id)),
            );
        }
        false
    }

    /// Whether an empty table is so because an evaluation never ends.
    pub fn is_endless(&self, machine: &Machine, table: TableId) -> bool {
        self.circular && self.visit_failures(table, |_| machine.charge(1))
    }

    /// Walks the empty tables that an empty one needs, depth first, and says whether it is endless.
    ///
    /// A goal that needs itself has no derivation, but only an evaluation is said to loop for that. A typing or a
    /// single step is not; nor is a goal that comes back through a rule such as subsumption or symmetry, which asks
    /// the same thing again without looking at it.
    pub fn visit_failures(&self, root: TableId, mut visit: impl FnMut(Visit)) -> bool {
        let (mut stack, mut depths) = (Vec::<Level>::new(), FxHashMap::default());
        let mut left: FxHashMap<TableId, bool> = self
            .refuted
            .iter()
            .map(|(id, (_, loops))| (*id, *loops))
            .collect();
        let mut need = Some(Need {
            table: root,
            by: None,
        });
        loop {
            if let Some(Need { table, by }) = need {
                let restates =
                    by.is_some_and(|(rule, premise)| self.rules.restates(rule, premise.into()));
                let below = stack
                    .last()
                    .map_or((0, 0), |level| (level.evaluations, level.restatements));
                let restatements = below.1 + usize::from(restates);
                let settled = left
                    .get(&table)
                    .copied()
                    .or((!self.table(table).answers.is_empty()).then_some(false));
                let endless = match (
                    settled,
                    depths.get(&table).map(|depth: &usize| &stack[*depth]),
                ) {
                    (Some(endless), _) => {
                        visit(Visit::Pass(table, endless));
                        endless
                    }
                    (None, Some(earlier)) => {
                        let evaluates = below.0 > earlier.evaluations || self.is_evaluation(table);
                        let endless = evaluates && restatements == earlier.restatements;
                        visit(Visit::Recur(table, endless));
                        endless
                    }
                    (None, None) => {
                        visit(Visit::Enter);
                        depths.insert(table, stack.len());
                        let evaluations = below.0 + usize::from(self.is_evaluation(table));
                        stack.push(Level {
                            table,
                            next: 0,
                            endless: false,
                            evaluations,
                            restatements,
                        });
                        self.walks
                            .get(&table)
                            .is_some_and(|walk| walk.round.is_some())
                    }
                };
                match stack.last_mut() {
                    Some(level) => level.endless |= endless,
                    None => return endless,
                }
            }
            let Some(level) = stack.last_mut() else {
                return false;
            };
            need = self.table(level.table).needs.get(level.next).copied();
            level.next += 1;
            if need.is_none() {
                let table = level.table;
                let endless =
                    level.endless && !self.rules.index(self.table(table).query.judgment).typing;
                stack.pop();
                depths.remove(&table);
                left.insert(table, endless);
                visit(Visit::Leave(table, endless));
                match stack.last_mut() {
                    Some(below) => below.endless |= endless,
                    None => return endless,
                }
            }
        }
    }

    fn is_evaluation(&self, table: TableId) -> bool {
        let query = &self.table(table).query;
        let judgment = self.rules.grammar().judgment(query.judgment);
        match query.shape {
            Shape::Steps => true,
            Shape::Inputs => !judgment.is_transition() && !judgment.forms[0].outputs.is_empty(),
            Shape::Whole(_) => false,
        }
    }
}
