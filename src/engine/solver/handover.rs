//! Hands a goal to the search, and takes back what it finds.

use super::*;
use crate::engine::application::Machine;
use crate::engine::search::{Allowance, Verdict};

impl Solver {
    fn goal_of(&self, frame: &Frame) -> Goal {
        let inputs = self
            .derivation
            .terms(frame.inputs, self.rules.index(frame.judgment).inputs);
        Goal {
            judgment: frame.judgment,
            star: frame.star,
            inputs: inputs.cloned().collect(),
            read: frame.read,
        }
    }

    /// The lowest goal on the stack that stands on it again, or else the one that the next would repeat.
    pub(super) fn first_to_recur(&self) -> usize {
        let mut depths = FxHashMap::default();
        let mut goals = self
            .frames
            .iter()
            .map(|frame| self.goal_of(frame))
            .enumerate();
        let repeated = goals.find_map(|(depth, goal)| depths.insert(goal, depth));
        repeated.unwrap_or((1 << self.frames.len().ilog2()) - 1)
    }

    /// Drops the goals above one, and gives that one to the search. `retried` says that all its rules have been tried.
    #[cold]
    pub(super) fn hand_over(&mut self, depth: usize, retried: bool) {
        if let Some(above) = self.frames.get(depth + 1) {
            self.solved.truncate(above.solved as usize);
        }
        self.frames.truncate(depth + 1);
        self.walks
            .truncate(self.walks.partition_point(|walk| walk.depth < depth));
        let (frame, derivation) = (self.frames[depth], &self.derivation);
        let failure = |&id: &u32| match derivation.records[id as usize].status {
            Status::Proved => None,
            status => Some((
                derivation.goal(self.rules.grammar(), id),
                id,
                status != Status::Failed,
            )),
        };
        let failures = self.solved[frame.solved as usize..]
            .iter()
            .filter_map(failure);
        let wish = self.wish.take_if(|_| depth == 0).unwrap_or_default();
        let machine = Machine::new(self.rules.clone(), self.input.clone(), self.most_work());
        machine.work.set(self.work.get());
        let inquiry = Inquiry::new(machine, &self.goal_of(&frame), wish).after(failures, retried);
        (self.inquiry, self.returned, self.searched) =
            (Some((Box::new(inquiry), None)), None, true);
    }

    /// Gives the search the root, whose inputs are the first links.
    pub(super) fn hand_over_root(
        &mut self,
        judgment: JudgmentId,
        star: bool,
        unwanted: Option<u32>,
    ) {
        self.frames.push(self.frame(judgment, false, star, 0));
        self.hand_over(0, false);
        self.inquiry
            .iter_mut()
            .for_each(|(_, known)| *known = unwanted);
    }

    /// The record of the root, now that it is settled; unless its answer is not the one wanted, and there may be more.
    pub(super) fn finish(&mut self) -> Option<u32> {
        let root = self.returned.unwrap_or(0);
        let record = self.derivation.records[root as usize];
        let root = match std::mem::take(&mut self.grafted) {
            true => self.derivation.untangle(self.rules.grammar(), root),
            false => root,
        };
        self.returned = Some(root);
        let unwanted =
            |wish: &Wish| !wish.is_met_by(self.rules.grammar(), &self.derivation.outputs(root));
        if record.status != Status::Proved
            || record.complete
            || !self.wish.as_ref().is_some_and(unwanted)
        {
            return Some(root);
        }
        self.hand_over_root(record.judgment, record.star, Some(root));
        None
    }

    /// Lets the search go on. Gives `None` once it has settled the goal on top.
    #[inline(never)]
    pub(super) fn consult(&mut self, pause: u64, most_records: usize) -> Option<Progress> {
        let (work, first) = (self.most_work(), self.derivation.records.len());
        let nodes = if self.counts_goals { self.budget } else { work };
        let size = most_records.saturating_sub(self.derivation.size() / 2);
        let (inquiry, unwanted) = self.inquiry.as_mut()?;
        let verdict = inquiry.resume(
            Allowance {
                pause,
                work,
                size,
                nodes,
            },
            &mut self.derivation,
        );
        self.work.set(inquiry.machine.work.get());
        let (frame, is_root) = (*self.frames.last()?, self.frames.len() == 1);
        match (verdict, *unwanted) {
            (Verdict::Paused, _) => return Some(Progress::Paused),
            (Verdict::Undecided(limit, doubt), _) => {
                self.derivation.doubt = doubt;
                return Some(Progress::Limit(limit));
            }
            (Verdict::Derived(record, nodes), _) => {
                if self.counts_goals {
                    self.spent = if is_root {
                        nodes
                    } else {
                        self.spent + nodes.saturating_sub(1)
                    };
                }
                self.grafted = !is_root;
                self.note_rules(first);
                self.leave(record);
            }
            (Verdict::Refuted(_), Some(record)) | (Verdict::Refuted(Some(record)), None) => {
                self.leave(record)
            }
            (Verdict::Refuted(None), None) => self.fail(&frame),
        }
        self.inquiry = None;
        None
    }

    fn note_rules(&mut self, first: usize) {
        for rule in self.derivation.records[first..]
            .iter()
            .filter_map(Record::rule)
        {
            if self.rules.language.rule(rule).note.is_some() && !self.noted.contains(&rule) {
                self.noted.push(rule);
            }
        }
    }

    /// How much of the budget has been used, with the goals of a search that is going on.
    pub fn used(&self) -> u64 {
        let searching = self.inquiry.as_ref().filter(|_| self.counts_goals);
        self.spent
            .max(searching.map_or(0, |(inquiry, _)| inquiry.goals()))
    }
}
