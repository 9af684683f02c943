//! A `→*` premise: takes the first step from each configuration until none is possible.

use super::*;
use crate::term::mix;

pub(super) struct Walk {
    /// Which frame it belongs to.
    pub depth: usize,
    /// The records of the steps so far.
    pub steps: Vec<u32>,
    /// Where among the links the configuration is that they have led to, and the input that they have read.
    here: (u32, u32),
    /// The same for each earlier one, by its hash.
    seen: FxHashMap<u64, (u32, u32)>,
}

impl Walk {
    pub fn new(depth: usize, inputs: u32, read: u32) -> Walk {
        Walk {
            depth,
            steps: Vec::new(),
            here: (inputs, read),
            seen: FxHashMap::default(),
        }
    }
}

impl Solver {
    /// Takes up the step that has just been found, if one has, and asks for the next.
    pub(super) fn walk(&mut self, rules: &RuleSet) {
        let (Some(mut walk), Some(&frame)) = (self.walks.pop(), self.frames.last()) else {
            return;
        };
        let (index, top) = (rules.index(frame.judgment), self.frames.len() - 1);
        let here = walk.here.0 as usize;
        self.read = walk.here.1;
        if let Some(id) = self.returned.take() {
            let step = self.derivation.records[id as usize];
            let outputs = step.outputs as usize;
            let outputs = outputs + index.labels..outputs + usize::from(step.output_count);
            match step.status {
                Status::Failed => {
                    return self.arrive(
                        &walk,
                        &frame,
                        0,
                        here + index.context..here + index.inputs,
                    );
                }
                Status::Proved => (self.spent, self.read) = (self.spent + 1, step.read_after),
                _ => {
                    self.solved.push(id);
                    return self.hand_over(top, false);
                }
            }
            walk.steps.push(id);
            if step.form != 0 {
                return self.arrive(&walk, &frame, step.form, outputs);
            }
            walk.here = (self.derivation.links.len() as u32, self.read);
            self.derivation
                .links
                .extend_from_within(here..here + index.context);
            self.derivation.links.extend_from_within(outputs);
            if self.has_come_round(&mut walk, index.inputs) {
                // Another choice of steps may end.
                return self.hand_over(top, false);
            }
        }
        let (here, inputs) = (walk.here.0 as usize, self.derivation.links.len() as u32);
        self.walks.push(walk);
        self.derivation
            .links
            .extend_from_within(here..here + index.inputs);
        if let Posed::Settled(step) = self.enter(rules, frame.judgment, false, inputs) {
            self.returned = Some(step);
        }
    }

    fn has_come_round(&self, walk: &mut Walk, count: usize) -> bool {
        let (inputs, read) = walk.here;
        let terms = |inputs: u32| self.derivation.terms(inputs, count);
        let hash = terms(inputs).fold(read.into(), |hash, term| mix(hash, term.digest()));
        let earlier = walk.seen.insert(hash, walk.here);
        earlier.is_some_and(|earlier| earlier.1 == read && terms(earlier.0).eq(terms(inputs)))
    }

    fn arrive(&mut self, walk: &Walk, frame: &Frame, form: u8, result: std::ops::Range<usize>) {
        let (outputs, count) = (self.derivation.links.len() as u32, result.len());
        self.derivation.links.extend_from_within(result);
        self.derivation.links.extend_from_slice(&walk.steps);
        *self.work.get_mut() += walk.steps.len() as u64 / 4;
        let record = self.record(frame, Status::Proved, NONE, form, outputs, count);
        let records = &mut self.derivation.records;
        records[record as usize].complete = walk
            .steps
            .iter()
            .all(|step| records[*step as usize].complete);
        self.leave(record);
    }
}
