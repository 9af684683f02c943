//! Takes an ordinary step without building its tree, which a run does not keep anyway.
//!
//! Most steps are a few rules deep and make no choice. They need none of the solver's records, so this follows the
//! same operations by bounded recursion, and hands any step that is out of the ordinary back to the solver.

use super::{evaluate::*, solver::Solver};
use crate::language::{Operation, Rule, RuleId, RuleSet, Solve};
use crate::syntax::JudgmentId;
use crate::term::Term;
use std::cell::Cell;

/// The most goals in an ordinary step. It bounds the stack, and the work that is lost in handing a step back.
const MOST_GOALS: u32 = 96;
/// The most steps to leave to the solver after a series that had to be handed back.
const LONGEST_REST: u32 = 1_024;

/// The step needs the solver.
struct Unusual;

#[derive(Default)]
pub(super) struct Direct {
    values: Vec<Term>,
    registers: Vec<u32>,
    /// The rules of the step's tree.
    pub used: Vec<RuleId>,
    goals: u32,
    /// The steps still to leave to the solver, and how many were left the last time.
    resting: u32,
    rest: u32,
}

/// What stays the same throughout a step.
struct Setting<'a> {
    rules: &'a RuleSet,
    work: &'a Cell<u64>,
    noted: &'a [RuleId],
}

impl Direct {
    /// Replaces a configuration's terms with those of its first successor, and gives that one's form.
    pub fn step(&mut self, solver: &Solver, judgment: JudgmentId, terms: &mut Vec<Term>) -> Option<u8> {
        if self.resting > 0 {
            self.resting -= 1;
            return None;
        }
        self.values.clear();
        self.values.append(terms);
        let inputs = self.values.len();
        self.reserve(inputs);
        self.registers.iter_mut().zip(0..inputs as u32).for_each(|(register, index)| *register = index);
        self.used.clear();
        self.goals = 0;
        let setting = Setting { rules: &solver.rules, work: &solver.work, noted: &solver.noted };
        let Ok(Some(rule)) = self.prove(&setting, judgment, 0) else {
            self.rest = (2 * self.rest + 1).min(LONGEST_REST);
            self.resting = self.rest / 2;
            terms.extend_from_slice(&self.values[..inputs]);
            return None;
        };
        self.rest = 0;
        solver.work.set(solver.work.get() + u64::from(self.goals));
        let judgment = solver.rules.grammar().judgment(judgment);
        terms.extend_from_slice(&self.values[..judgment.context()]);
        for output in &rule.code.outputs[judgment.labels..] {
            terms.push(self.values[self.registers[*output] as usize].clone());
        }
        Some(rule.form)
    }

    #[inline(always)]
    fn reserve(&mut self, registers: usize) {
        if self.registers.len() < registers {
            self.registers.resize(registers, 0);
        }
    }

    /// The first rule that proves the goal whose inputs are in the registers from `base` on, if any does.
    fn prove<'a>(
        &mut self,
        setting: &Setting<'a>,
        judgment: JudgmentId,
        base: usize,
    ) -> Result<Option<&'a Rule>, Unusual> {
        let (rules, work) = (setting.rules, setting.work);
        let index = rules.index(judgment);
        let subject = (index.inputs > 0).then(|| &self.values[self.registers[base + index.subject] as usize]);
        let (range, worthwhile) = index.sift(subject);
        self.goals += 1;
        if self.goals > MOST_GOALS || range.len() > 32 {
            return Err(Unusual);
        }
        let (above, used) = (base + index.registers as usize, self.used.len());
        let mut worthwhile = u64::from(worthwhile) & ((1 << range.len()) - 1);
        self.reserve(above);
        let mut doubtful = false;
        'rules: while worthwhile != 0 {
            let candidate = (range.start + worthwhile.trailing_zeros()) as usize;
            worthwhile &= worthwhile - 1;
            let id = rules.candidates[candidate];
            let rule = rules.language.rule(id);
            for operation in &rule.code.operations[rules.assured[candidate]..] {
                let scope = Scope { rules, values: &self.values, registers: &self.registers[base..], work };
                let passed = match operation {
                    Operation::Let(target, expression) => scope.value(expression).map(|value| {
                        self.registers[base + target] = self.values.len() as u32;
                        self.values.push(value);
                        true
                    }),
                    Operation::Solve(solve) if !solve.star => {
                        let form = self.premise(setting, solve, base, above)?;
                        doubtful |= form.is_some() && !solve.function;
                        Ok(form == Some(solve.form))
                    }
                    Operation::Solve(_) | Operation::Choose { .. } | Operation::Fresh(..) | Operation::Input(_) => {
                        return Err(Unusual);
                    }
                    test => scope.test(test),
                };
                match passed {
                    Ok(true) => {}
                    Ok(false) | Err(Fault::Undefined) => {
                        self.used.truncate(used);
                        continue 'rules;
                    }
                    Err(Fault::Limit(_)) => return Err(Unusual),
                }
            }
            if rule.note.is_some() && !setting.noted.contains(&id) {
                return Err(Unusual);
            }
            if !index.function {
                self.used.push(id);
            }
            return Ok(Some(rule));
        }
        // Another answer of some premise might have let a rule apply.
        if doubtful { Err(Unusual) } else { Ok(None) }
    }

    /// Proves a premise in the registers from `above` on, and gives the form of its answer.
    #[inline(always)]
    fn premise(&mut self, setting: &Setting, solve: &Solve, base: usize, above: usize) -> Result<Option<u8>, Unusual> {
        self.reserve(above + solve.inputs.len());
        let registers = &mut self.registers[..];
        for (at, input) in solve.inputs.iter().enumerate() {
            registers[above + at] = registers[base + input];
        }
        let Some(rule) = self.prove(setting, solve.judgment, above)? else { return Ok(None) };
        if rule.form == solve.form {
            let registers = &mut self.registers[..];
            for (at, output) in rule.code.outputs.iter().enumerate() {
                registers[base + solve.proof + 1 + at] = registers[above + output];
            }
        }
        Ok(Some(rule.form))
    }
}
