//! Proves an ordinary goal by bounded recursion, and keeps only its outputs and the names of its rules.
//!
//! Most steps are a few rules deep and make no choice, so they need none of the solver's records.

use crate::engine::{evaluate::*, solver::Solver};
use crate::language::{Index, Operation, Register, Rule, RuleId, RuleSet, Sifted, Solve};
use crate::term::Term;

/// The most goals in an ordinary proof. It bounds the stack, and the work that is lost in giving up.
const MOST_GOALS: u32 = 96;

/// The goal needs the solver.
pub(super) struct Unusual;

pub(super) struct Prover<'a> {
    pub rules: &'a RuleSet,
    pub values: Vec<Term>,
    /// Each goal has a part of these, from its `base` on. They hold indices of `values`.
    registers: Vec<u32>,
    /// The rules of the proof's tree.
    pub used: Vec<RuleId>,
    pub goals: u32,
}

impl<'a> Prover<'a> {
    pub fn new(rules: &'a RuleSet, values: Vec<Term>) -> Prover<'a> {
        Prover {
            rules,
            values,
            registers: Vec::new(),
            used: Vec::new(),
            goals: 0,
        }
    }

    /// Makes the first values the inputs of the goal whose base is 0.
    pub fn restart(&mut self, index: &Index) {
        self.reserve(index, 0);
        self.registers
            .iter_mut()
            .zip(0..index.inputs as u32)
            .for_each(|(register, at)| *register = at);
    }

    /// Puts the values of some registers in place of the inputs from `first` on, and drops all else.
    #[inline(always)]
    pub fn replace_inputs(&mut self, first: usize, outputs: &[Register]) {
        let (values, registers) = (&mut self.values, &self.registers);
        let changes = outputs
            .iter()
            .map(|output| registers[*output] as usize)
            .enumerate();
        let changes = changes.filter(|(at, source)| first + at != *source);
        // One part may take another's old value, so all are read before any is written.
        changes
            .clone()
            .for_each(|(_, source)| values.push(values[source].clone()));
        changes
            .rev()
            .for_each(|(at, _)| drop(values.swap_remove(first + at)));
        values.truncate(first + outputs.len());
    }

    #[inline(always)]
    pub fn get(&self, register: usize) -> &Term {
        &self.values[self.registers[register] as usize]
    }

    #[inline(always)]
    fn set(&mut self, register: usize, value: Term) {
        self.registers[register] = self.values.len() as u32;
        self.values.push(value);
    }

    /// Makes room for a goal's registers.
    #[inline(always)]
    fn reserve(&mut self, index: &Index, base: usize) {
        if self.registers.len() < base + index.registers as usize {
            self.registers.resize(base + index.registers as usize, 0);
        }
    }

    /// The first of some candidates that proves the goal whose inputs are in the registers from `base` on.
    /// `doubtful` says that an earlier one failed on a premise that may have another answer.
    #[inline(always)]
    pub fn prove(
        &mut self,
        solver: &Solver,
        (index, base): (&Index, usize),
        candidates: Sifted,
        mut doubtful: bool,
    ) -> Result<Option<&'a Rule>, Unusual> {
        self.goals += 1;
        if self.goals > MOST_GOALS {
            return Err(Unusual);
        }
        let (rules, used) = (self.rules, self.used.len());
        for candidate in candidates {
            let candidate = &rules.shortcuts[candidate];
            let rule = rules.language.rule(candidate.rule);
            if self.follow(
                solver,
                (index, base),
                &rule.code.operations[candidate.assured..],
                &mut doubtful,
            )? {
                if rule.note.is_some() && !solver.noted.contains(&candidate.rule) {
                    return Err(Unusual);
                }
                match index.drawn {
                    true => self.used.push(candidate.rule),
                    false => self.used.truncate(used),
                }
                return Ok(Some(rule));
            }
            self.used.truncate(used);
        }
        if doubtful { Err(Unusual) } else { Ok(None) }
    }

    /// Whether all of some operations pass.
    #[inline(always)]
    pub fn follow(
        &mut self,
        solver: &Solver,
        (index, base): (&Index, usize),
        operations: &[Operation],
        doubtful: &mut bool,
    ) -> Result<bool, Unusual> {
        for operation in operations {
            let (values, registers) = (&self.values[..], &self.registers[base..]);
            match (Scope {
                rules: self.rules,
                values,
                registers,
                work: &solver.work,
            })
            .perform(operation)
            {
                Ok(Effect::Pass) => {}
                Ok(Effect::Set(register, value)) => self.set(base + register, value),
                Ok(Effect::Solve(solve))
                    if !solve.star && !self.rules.index(solve.judgment).open =>
                {
                    let form =
                        self.premise(solver, solve, base, base + index.registers as usize)?;
                    *doubtful |= form.is_some() && !solve.function;
                    if form != Some(solve.form) {
                        return Ok(false);
                    }
                }
                Ok(Effect::Fail) | Err(Fault::Undefined) => return Ok(false),
                Ok(Effect::Solve(_) | Effect::Generate | Effect::Skip(_))
                | Err(Fault::Limit(_)) => {
                    return Err(Unusual);
                }
            }
        }
        Ok(true)
    }

    /// Makes a premise the goal whose registers start at `above`.
    #[inline(always)]
    fn pose(&mut self, solve: &Solve, base: usize, above: usize) -> &'a Index {
        let index = self.rules.index(solve.judgment);
        self.reserve(index, above);
        let (below, registers) = self.registers.split_at_mut(above);
        registers
            .iter_mut()
            .zip(&solve.inputs)
            .for_each(|(register, input)| *register = below[base + input]);
        index
    }

    /// Proves a premise, and gives the form of its answer.
    #[inline(never)]
    fn premise(
        &mut self,
        solver: &Solver,
        solve: &Solve,
        base: usize,
        above: usize,
    ) -> Result<Option<u8>, Unusual> {
        let index = self.pose(solve, base, above);
        let candidates = index.sift((index.inputs > 0).then(|| self.get(above + index.subject)));
        let Some(rule) = self.prove(solver, (index, above), candidates, false)? else {
            return Ok(None);
        };
        if rule.form == solve.form {
            for (at, output) in rule.code.outputs.iter().enumerate() {
                self.registers[base + solve.output(at)] = self.registers[above + output];
            }
        }
        Ok(Some(rule.form))
    }
}
