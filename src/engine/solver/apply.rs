//! Applies rules to the goal on top of the stack: their operations, their premises and their choices.

use super::*;
use crate::engine::evaluate::*;
use crate::language::{Operation, Rule, Solve};

impl Solver {
    /// Runs rules, from goal to goal, until the work reaches `until` or the goal on top is not one for rules.
    pub(super) fn advance(&mut self, rules: &RuleSet, until: u64) -> Result<(), Limit> {
        'goals: while self.work.get() < until && self.spent <= self.budget {
            let top = self.frames.len().wrapping_sub(1);
            let Some(frame) = self.frames.get(top).filter(|frame| !frame.star) else {
                break;
            };
            let (base, mut next, candidate) = (
                frame.registers as usize,
                frame.operation as usize,
                frame.candidate,
            );
            if candidate == frame.end {
                if frame.doubtful {
                    self.hand_over(top, true);
                    break;
                }
                self.fail(&{ *frame });
                continue;
            }
            let id = rules.candidates[candidate as usize];
            let rule = rules.language.rule(id);
            let applies = loop {
                let Some(operation) = rule.code.operations.get(next) else {
                    break true;
                };
                let scope = Scope {
                    rules,
                    values: &self.derivation.values,
                    registers: &self.registers[base..],
                    work: &self.work,
                };
                let passed = match scope.perform(operation) {
                    Ok(Effect::Pass) => Ok(true),
                    Ok(Effect::Fail) => Ok(false),
                    Ok(Effect::Skip(count)) => {
                        next += count;
                        Ok(true)
                    }
                    Ok(Effect::Set(register, value)) => Ok(self.set(base + register, value)),
                    Ok(Effect::Solve(solve)) => {
                        self.frames[top].operation = next as u32;
                        match self.solve(rules, top, solve) {
                            Posed::Settled(proof) => Ok(self.accept(top, solve, proof)),
                            Posed::Pending => continue 'goals,
                            Posed::HandedOver => break 'goals,
                        }
                    }
                    Ok(Effect::Generate) => self.generate(rules, base, next, operation),
                    Err(fault) => Err(fault),
                };
                match passed {
                    Ok(true) => next += 1,
                    Ok(false) | Err(Fault::Undefined) => break false,
                    Err(Fault::Limit(limit)) => {
                        self.frames[top].operation = next as u32;
                        return Err(limit);
                    }
                }
            };
            if applies {
                let proof = self.conclude(rules, top, rule, id);
                self.leave(proof);
                continue;
            }
            if self.choices.len() > self.frames[top].choices as usize
                && self.backtrack(top, &rule.code.operations)
            {
                // Choices alone can use up any amount of time.
                *self.work.get_mut() += 1;
                continue;
            }
            let frame = &mut self.frames[top];
            self.read = frame.read;
            frame.seek(candidate + 1);
        }
        Ok(())
    }

    #[inline(always)]
    fn solve(&mut self, rules: &RuleSet, top: usize, solve: &Solve) -> Posed {
        let posed = match self.returned.take() {
            Some(proof) => Posed::Settled(proof),
            None => {
                let frame = &self.frames[top];
                if self.solved.len() > frame.solved as usize
                    && let Some(proof) = self.find_solved(frame, solve)
                {
                    return Posed::Settled(proof);
                }
                let inputs = self.derivation.links.len() as u32;
                let registers = &self.registers[frame.registers as usize..];
                for input in &solve.inputs {
                    self.derivation.links.push(registers[*input]);
                }
                self.enter(rules, solve.judgment, solve.star, inputs)
            }
        };
        if let Posed::Settled(proof) = posed {
            self.solved.push(proof);
        }
        posed
    }

    #[inline(always)]
    fn set(&mut self, register: usize, value: Term) -> bool {
        self.registers[register] = self.derivation.values.len() as u32;
        self.derivation.values.push(value);
        true
    }

    #[inline(never)]
    fn generate(
        &mut self,
        rules: &RuleSet,
        base: usize,
        index: usize,
        operation: &Operation,
    ) -> Result<bool, Fault> {
        let scope = Scope {
            rules,
            values: &self.derivation.values,
            registers: &self.registers[base..],
            work: &self.work,
        };
        match operation {
            Operation::Fresh(target, map) => scope
                .with_keys(map, |map| Ok(map.fresh_location()))
                .map(|location| self.set(base + target, location)),
            Operation::Input(target) => {
                let number = self
                    .input
                    .get(self.read as usize)
                    .ok_or(Fault::Undefined)?
                    .clone();
                self.read += 1;
                Ok(self.set(base + target, number))
            }
            Operation::Choose { set, subsets, .. } => {
                let next = self.derivation.values.len() as u32;
                let choices = scope.with_keys(set, |set| choices(set, *subsets, &self.work))?;
                self.derivation.values.extend(choices);
                self.choices.push(Choice {
                    operation: index as u32,
                    next,
                    end: self.derivation.values.len() as u32,
                    read: self.read,
                });
                // Backtracking takes the first choice as it takes the others.
                Ok(false)
            }
            _ => Ok(true),
        }
    }

    /// The record of this very goal, if an earlier rule of the frame has solved it.
    fn find_solved(&self, frame: &Frame, solve: &Solve) -> Option<u32> {
        let (
            Derivation {
                values, records, ..
            },
            registers,
        ) = (
            &self.derivation,
            &self.registers[frame.registers as usize..],
        );
        let solved = &self.solved[frame.solved as usize..];
        self.work.set(self.work.get() + solved.len() as u64 / 16);
        let same = |id: &&u32| {
            let record = &records[**id as usize];
            let equal = |(old, new): (&u32, &usize)| {
                *old == registers[*new] || values[*old as usize] == values[registers[*new] as usize]
            };
            (record.judgment, record.star, record.read_before)
                == (solve.judgment, solve.star, self.read)
                && self
                    .derivation
                    .links(record.inputs, solve.inputs.len())
                    .iter()
                    .zip(&solve.inputs)
                    .all(equal)
                && solve
                    .earlier
                    .iter()
                    .all(|proof| records[registers[*proof] as usize].inputs != record.inputs)
        };
        solved.iter().find(same).copied()
    }

    /// Takes the answer of a premise, and says whether it has the form that the rule wants.
    #[inline(always)]
    fn accept(&mut self, top: usize, solve: &Solve, id: u32) -> bool {
        let (frame, record) = (&mut self.frames[top], &self.derivation.records[id as usize]);
        if record.status != Status::Proved {
            frame.loops |= record.status != Status::Failed;
            return false;
        }
        frame.doubtful |= !record.complete;
        if record.form != solve.form {
            return false;
        }
        let registers =
            &mut self.registers[frame.registers as usize + solve.proof..][..=solve.outputs];
        registers[0] = id;
        copy(
            &mut registers[1..],
            self.derivation.links(record.outputs, solve.outputs),
        );
        self.read = record.read_after;
        true
    }

    /// Goes back to the frame's last choice that has an alternative left.
    #[inline(never)]
    fn backtrack(&mut self, top: usize, operations: &[Operation]) -> bool {
        while let Some(choice) = (self.choices.len() > self.frames[top].choices as usize)
            .then(|| self.choices.pop())
            .flatten()
        {
            if let Operation::Choose { target, .. } = &operations[choice.operation as usize]
                && choice.next < choice.end
            {
                (self.frames[top].operation, self.read) = (choice.operation + 1, choice.read);
                self.registers[self.frames[top].registers as usize + target] = choice.next;
                self.choices.push(Choice {
                    next: choice.next + 1,
                    ..choice
                });
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn conclude(&mut self, rules: &RuleSet, top: usize, rule: &Rule, id: RuleId) -> u32 {
        let frame = &{ self.frames[top] };
        if rule.note.is_some() && !self.noted.contains(&id) {
            self.noted.push(id);
        }
        if frame.function {
            return self.conclude_call(rules, frame, id);
        }
        if rule.code.proofs.is_empty() {
            self.forget_calls(rules, frame);
        }
        let (registers, links) = (
            &self.registers[frame.registers as usize..],
            &mut self.derivation.links,
        );
        let outputs = links.len() as u32;
        for part in [&rule.code.outputs, &rule.code.proofs] {
            links.extend(part.iter().map(|register| registers[*register]));
        }
        let count = rule.code.outputs.len();
        let record = self.record(frame, Status::Proved, id.0, rule.form, outputs, count);
        let mut rest = *frame;
        rest.seek(frame.candidate + 1);
        self.derivation.records[record as usize].complete = rest.candidate == rest.end
            && !frame.doubtful
            && self.choices.len() == frame.choices as usize;
        record
    }

    /// The records of an axiom's calls are the last ones, and nothing will refer to them.
    #[inline(always)]
    fn forget_calls(&mut self, rules: &RuleSet, frame: &Frame) {
        let Derivation { links, records, .. } = &mut self.derivation;
        let is_call = |record: &Record| {
            record.status == Status::Proved && rules.index(record.judgment).function
        };
        if records[frame.records as usize..].iter().all(is_call) {
            records.truncate(frame.records as usize);
            links.truncate(frame.inputs as usize + rules.index(frame.judgment).inputs);
        }
    }

    /// Only a function's value is kept. Its calculation is done again if someone asks to see it.
    fn conclude_call(&mut self, rules: &RuleSet, frame: &Frame, id: RuleId) -> u32 {
        let count = rules.grammar().judgment(frame.judgment).inputs.len();
        let register = frame.registers as usize + rules.language.rule(id).code.outputs[0];
        let value = self.derivation.values[self.registers[register] as usize].clone();
        if let Some(key) = self.call_key(frame, count) {
            if self.calls.len() >= REMEMBERED_CALLS {
                self.calls.clear();
            }
            self.calls.insert(key, value.clone());
        }
        let Derivation {
            values,
            links,
            records,
            ..
        } = &mut self.derivation;
        values.truncate(frame.values as usize);
        records.truncate(frame.records as usize);
        links.truncate(frame.inputs as usize + count);
        links.push(frame.values);
        values.push(value);
        self.record(
            frame,
            Status::Proved,
            id.0,
            0,
            frame.inputs + count as u32,
            1,
        )
    }
}
