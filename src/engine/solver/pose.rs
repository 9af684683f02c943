//! Poses a goal: puts it on the stack, unless it is settled at once or is one for the search.

use super::*;

/// Goals this deep start to look for themselves further down. Shallow ones are the common case, and stay cheap.
const RECURRENCE_DEPTH: usize = 16;

impl Solver {
    /// The frame of a goal whose inputs are the links from `inputs` on, for the top of the stack.
    #[inline(always)]
    pub(super) fn frame(
        &self,
        judgment: JudgmentId,
        function: bool,
        star: bool,
        inputs: u32,
    ) -> Frame {
        let registers = self.frames.last().map_or(0, |below| below.registers_end);
        Frame {
            judgment,
            star,
            function,
            doubtful: false,
            loops: false,
            candidate: 0,
            first: 0,
            end: 0,
            worthwhile: 0,
            operation: 0,
            inputs,
            read: self.read,
            registers,
            registers_end: registers,
            solved: self.solved.len() as u32,
            choices: self.choices.len() as u32,
            values: self.derivation.values.len() as u32,
            records: self.derivation.records.len() as u32,
        }
    }

    /// Starts on a goal whose inputs are the last links.
    #[inline(always)]
    pub(super) fn enter(
        &mut self,
        rules: &RuleSet,
        judgment: JudgmentId,
        star: bool,
        inputs: u32,
    ) -> Posed {
        let (index, Derivation { values, links, .. }) = (rules.index(judgment), &self.derivation);
        let arguments = &links[inputs as usize..];
        let subject = arguments.get(index.subject).map(|at| &values[*at as usize]);
        let Sifted { range, worthwhile } = index.sift(subject);
        let mut frame = self.frame(judgment, index.function, star, inputs);
        (frame.first, frame.end, frame.worthwhile) = (range.start, range.end, worthwhile);
        frame.registers_end += index.registers;
        frame.seek(range.start);
        *self.work.get_mut() += 1 + u64::from(range.end - range.start) / 8;
        if self.registers.len() < frame.registers_end as usize {
            self.registers.resize(frame.registers_end as usize, 0);
        }
        copy(&mut self.registers[frame.registers as usize..], arguments);
        let unusual = index.function || index.open || star || frame.candidate == frame.end;
        if (unusual || self.frames.len() >= RECURRENCE_DEPTH)
            && let Some(posed) = self.settle_early(frame, index)
        {
            return posed;
        }
        self.spent += u64::from(self.counts_goals && !index.function && !star);
        self.frames.push(frame);
        Posed::Pending
    }

    /// Deals with a goal that needs no rules tried: it has none, or is for the search, or is a remembered call.
    #[inline(never)]
    fn settle_early(&mut self, frame: Frame, index: &Index) -> Option<Posed> {
        let end = self.derivation.links.len() as u32;
        if index.open {
            // What its unknowns leave open would reach every goal below.
            self.hand_over(0, false);
            return Some(Posed::HandedOver);
        }
        if frame.candidate == frame.end && !frame.star {
            return Some(Posed::Settled(self.record(
                &frame,
                Status::Failed,
                NONE,
                0,
                end,
                0,
            )));
        }
        if self.frames.len() >= RECURRENCE_DEPTH && self.recurs(&frame, index.inputs) {
            if frame.function {
                return Some(Posed::Settled(self.record(
                    &frame,
                    Status::Recurs,
                    NONE,
                    0,
                    end,
                    0,
                )));
            }
            self.hand_over(self.first_to_recur(), false);
            return Some(Posed::HandedOver);
        }
        if frame.function
            && let Some(value) = self
                .call_key(&frame, index.inputs)
                .and_then(|key| self.calls.get(&key))
        {
            self.derivation
                .links
                .push(self.derivation.values.len() as u32);
            self.derivation.values.push(value.clone());
            return Some(Posed::Settled(self.record(
                &frame,
                Status::Proved,
                NONE,
                0,
                end,
                1,
            )));
        }
        if frame.star {
            self.walks
                .push(Walk::new(self.frames.len(), frame.inputs, self.read));
        }
        None
    }

    /// Brent's method, on the stack: a goal is compared with the one at the last depth that is a power of two.
    fn recurs(&self, frame: &Frame, count: usize) -> bool {
        let other = &self.frames[(1 << self.frames.len().ilog2()) - 1];
        (other.judgment, other.star, other.read) == (frame.judgment, frame.star, frame.read)
            && self
                .derivation
                .terms(other.inputs, count)
                .eq(self.derivation.terms(frame.inputs, count))
    }

    /// Closures share environments, so a function such as FV would take exponential time unless it is remembered.
    pub(super) fn call_key(&self, frame: &Frame, count: usize) -> Option<(JudgmentId, Term)> {
        let argument = self
            .derivation
            .terms(frame.inputs, count)
            .next()
            .filter(|argument| count == 1 && argument.height() >= 3)?;
        Some((frame.judgment, argument.clone()))
    }
}
