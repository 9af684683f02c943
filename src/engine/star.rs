//! A `→*` premise: steps from a configuration until none is possible. Its answers are the configurations where that ends.

use super::{derivation::*, solver::*};
use crate::language::RuleSet;
use crate::term::mix;
use rustc_hash::FxHashMap;

/// A configuration that has been reached, and the step and the place that it was first reached by.
struct Stop {
    inputs: u32,
    read: u32,
    from: u32,
    step: u32,
}

/// A breadth-first search of configurations. Where only first answers are sought, it is a single line.
pub(super) struct Walk {
    stops: Vec<Stop>,
    current: usize,
    seen: FxHashMap<u64, u32>,
}

impl Walk {
    pub fn new(inputs: u32, read: u32) -> Walk {
        Walk {
            stops: vec![Stop {
                inputs,
                read,
                from: NONE,
                step: NONE,
            }],
            current: 0,
            seen: FxHashMap::default(),
        }
    }

    /// The steps to the current configuration.
    pub fn path(&self) -> Vec<u32> {
        let stops = std::iter::successors(self.stops.get(self.current), |stop| {
            self.stops.get(stop.from as usize)
        });
        let mut steps: Vec<u32> = stops
            .map(|stop| stop.step)
            .filter(|step| *step != NONE)
            .collect();
        steps.reverse();
        steps
    }
}

impl Solver {
    /// Takes up the steps of the current configuration, if they have just been found, and goes on to the next.
    pub(super) fn walk(&mut self, rules: &RuleSet, returned: u32) -> u32 {
        let (Some(mut walk), Some(&frame)) = (self.walks.pop(), self.frames.last()) else {
            return NONE;
        };
        let count = rules.index(frame.judgment).inputs;
        if returned != NONE {
            self.take_steps(rules, &mut walk, &frame, returned);
            walk.current += 1;
        }
        let Some(&Stop { inputs, read, .. }) = walk.stops.get(walk.current) else {
            return self.leave();
        };
        self.walks.push(walk);
        self.read = read;
        let copy = self.derivation.links.len() as u32;
        self.derivation
            .links
            .extend_from_within(inputs as usize..inputs as usize + count);
        self.enter(rules, frame.judgment, false, copy, frame.all)
    }

    fn take_steps(&mut self, rules: &RuleSet, walk: &mut Walk, frame: &Frame, first: u32) {
        let judgment = rules.grammar().judgment(frame.judgment);
        let (context, count) = (judgment.context(), judgment.inputs.len());
        let here = walk.stops[walk.current].inputs as usize;
        let mut id = first;
        while let Some(&record) = self.derivation.records.get(id as usize) {
            let outputs = record.outputs as usize + judgment.labels
                ..record.outputs as usize + usize::from(record.output_count);
            self.spent += u64::from(record.status == Status::Proved && !frame.all);
            self.read = record.read_after;
            match (record.status, record.form) {
                (Status::Failed, _) => {
                    self.arrive(walk, frame, 0, here + context..here + count, NONE)
                }
                (Status::Proved, 0) => {
                    let inputs = self.derivation.links.len() as u32;
                    self.derivation
                        .links
                        .extend_from_within(here..here + context);
                    self.derivation.links.extend_from_within(outputs);
                    self.visit(
                        walk,
                        Stop {
                            inputs,
                            read: self.read,
                            from: walk.current as u32,
                            step: id,
                        },
                        count,
                    );
                }
                (Status::Proved, form) => self.arrive(walk, frame, form, outputs, id),
                _ => self.go_round(walk, id),
            }
            id = record.next;
        }
    }

    fn visit(&mut self, walk: &mut Walk, stop: Stop, count: usize) {
        let terms = |stop: &Stop| self.derivation.terms(stop.inputs, count);
        let hash = terms(&stop).fold(stop.read.into(), |hash, term| mix(hash, term.digest()));
        let earlier = walk
            .stops
            .get(*walk.seen.entry(hash).or_insert(walk.stops.len() as u32) as usize);
        if earlier.is_some_and(|old| old.read == stop.read && terms(old).eq(terms(&stop))) {
            self.go_round(walk, stop.step);
        } else {
            walk.stops.push(stop);
        }
    }

    /// Notes a way that never ends. The first is kept, to show if there turns out to be no other.
    fn go_round(&mut self, walk: &Walk, last: u32) {
        if self
            .frames
            .last_mut()
            .is_some_and(|frame| !std::mem::replace(&mut frame.loops, true))
        {
            self.solved.extend(walk.path().into_iter().chain([last]));
        }
    }

    fn arrive(
        &mut self,
        walk: &Walk,
        frame: &Frame,
        form: u8,
        result: std::ops::Range<usize>,
        last: u32,
    ) {
        let (outputs, count) = (self.derivation.links.len() as u32, result.len());
        self.derivation.links.extend_from_within(result);
        self.derivation.links.extend(
            walk.path()
                .into_iter()
                .chain(Some(last).filter(|id| *id != NONE)),
        );
        self.work
            .set(self.work.get() + (self.derivation.links.len() as u64 - u64::from(outputs)) / 4);
        let id = self.record(frame, Status::Proved, NONE, form, outputs, count);
        self.add_answer(id);
    }
}
