//! Applies one rule to one goal slowly, keeping all that a reader might ask: what each metavariable stood for, and
//! if the rule does not apply, where it stopped and why. The solver keeps none of this, and so stays quick.

use super::{Answer, Goal, Problem, Proof, Search, evaluate::*};
use crate::language::{Blame, Code, Expression, Operation, RuleId, Solve, Source};
use crate::syntax::Builtin;
use crate::term::{SortId, Symbol, Term};
use std::cell::Cell;

/// Finds the proofs of a premise's answers. A failure may be given instead, to explain it by.
pub type Oracle<'a> = &'a dyn Fn(usize, &Goal) -> Vec<(Option<Answer>, Option<Proof>)>;

/// Ways through one rule to follow; a rule has several only if it chooses, or a premise has several answers.
const MOST_ATTEMPTS: usize = 5_000;

/// A premise or a call that a rule got as far as.
#[derive(Clone, Debug)]
pub struct Tried {
    pub source: Source,
    pub goal: Goal,
    pub answer: Option<Answer>,
    pub proof: Option<Proof>,
}

/// Why an operation failed.
#[derive(Clone, Debug)]
pub enum Cause {
    /// This term does not fit the pattern.
    Mismatch(Term),
    /// The last premise has no derivation.
    Unsolved,
    /// The last premise ends in another form than the rule's.
    OtherForm,
    /// The last call has no value.
    Call,
    /// A map has no such key.
    Unbound(Term),
    False,
    /// A built-in has no value, as in a division by zero.
    Undefined,
    NoInput,
}

#[derive(Clone, Debug)]
pub struct Failure {
    /// How many operations passed.
    pub progress: usize,
    pub blame: Blame,
    pub cause: Cause,
}

/// One way through a rule.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub bindings: Vec<(Symbol, SortId, Term)>,
    pub premises: Vec<Tried>,
    pub calls: Vec<Tried>,
    pub result: Result<Answer, Failure>,
}

impl Attempt {
    pub fn value_of(&self, name: Symbol) -> Option<&Term> {
        self.bindings
            .iter()
            .find(|binding| binding.0 == name)
            .map(|binding| &binding.2)
    }
}

#[derive(Clone)]
struct Trial {
    values: Vec<Term>,
    registers: Vec<u32>,
    next: usize,
    read: u32,
    premises: Vec<Tried>,
    calls: Vec<Tried>,
    /// Set when the trial is known to fail at its next operation.
    cause: Option<Cause>,
}

impl Trial {
    fn set(&mut self, register: usize, value: Term) {
        self.registers[register] = self.values.len() as u32;
        self.values.push(value);
    }

    fn passed(mut self, register: usize, value: Term) -> Trial {
        self.set(register, value);
        Trial {
            next: self.next + 1,
            ..self
        }
    }

    fn failed(self, cause: Cause) -> Vec<Trial> {
        vec![Trial {
            cause: Some(cause),
            ..self
        }]
    }
}

impl Problem {
    /// Every way that a rule applies to a goal, or fails to.
    pub fn attempts(&self, rule: RuleId, goal: &Goal, oracle: Oracle) -> Vec<Attempt> {
        let rule = self.language().rule(rule);
        self.follow(&rule.code, rule.form, &goal.inputs, goal.read, oracle)
    }

    /// How the rule of a proof was applied.
    pub fn instantiation(&self, proof: &Proof) -> Option<Attempt> {
        let (grammar, answer) = (self.grammar(), proof.answer()?);
        let known = |_: usize, goal: &Goal| {
            proof
                .premises()
                .filter(|it| it.goal(grammar) == *goal)
                .map(|it| (it.answer(), Some(it)))
                .collect()
        };
        let attempts = self.attempts(proof.rule()?, &proof.goal(grammar), &known);
        attempts
            .into_iter()
            .find(|attempt| attempt.result.as_ref().is_ok_and(|own| *own == answer))
    }

    pub(super) fn follow(
        &self,
        code: &Code,
        form: u8,
        inputs: &[Term],
        read: u32,
        oracle: Oracle,
    ) -> Vec<Attempt> {
        let mut registers: Vec<u32> = (0..inputs.len() as u32).collect();
        registers.resize(code.registers, 0);
        let first = Trial {
            values: inputs.to_vec(),
            registers,
            next: 0,
            read,
            premises: Vec::new(),
            calls: Vec::new(),
            cause: None,
        };
        let (mut pending, mut attempts) = (vec![first], Vec::new());
        while let Some(trial) = pending
            .pop()
            .filter(|_| attempts.len() < MOST_ATTEMPTS && !self.is_exhausted())
        {
            match code
                .operations
                .get(trial.next)
                .filter(|_| trial.cause.is_none())
            {
                Some(operation) => {
                    let source = code.blames[trial.next].source;
                    pending.extend(
                        self.operate(trial, operation, source, oracle)
                            .into_iter()
                            .rev(),
                    );
                }
                None => attempts.push(self.conclusion(code, form, trial)),
            }
        }
        attempts
    }

    fn scope<'a>(&'a self, trial: &'a Trial, work: &'a Cell<u64>) -> Scope<'a> {
        Scope {
            rules: &self.rules,
            values: &trial.values,
            registers: &trial.registers,
            work,
        }
    }

    fn conclusion(&self, code: &Code, form: u8, trial: Trial) -> Attempt {
        let scope = self.scope(&trial, &self.side_work);
        let known = code
            .bindings
            .iter()
            .filter(|binding| binding.ready <= trial.next);
        let bindings = known
            .map(|binding| {
                (
                    binding.name,
                    binding.sort,
                    scope.get(&binding.place).clone(),
                )
            })
            .collect();
        let output = |register: &usize| trial.values[trial.registers[*register] as usize].clone();
        let result = match trial.cause {
            Some(cause) => Err(Failure {
                progress: trial.next,
                blame: code.blames[trial.next].clone(),
                cause,
            }),
            None => Ok(Answer {
                form,
                outputs: code.outputs.iter().map(output).collect(),
                read: trial.read,
            }),
        };
        Attempt {
            bindings,
            premises: trial.premises,
            calls: trial.calls,
            result,
        }
    }

    /// The trials that one operation leads to.
    fn operate(
        &self,
        mut trial: Trial,
        operation: &Operation,
        source: Source,
        oracle: Oracle,
    ) -> Vec<Trial> {
        self.side_work.set(self.side_work.get() + 1);
        let scope = self.scope(&trial, &self.side_work);
        let (target, values, expression) = match operation {
            Operation::Solve(solve) => return self.consult(trial, solve, source, oracle),
            Operation::Input(target) => {
                let Some(number) = self.input.get(trial.read as usize) else {
                    return trial.failed(Cause::NoInput);
                };
                trial.read += 1;
                return vec![trial.passed(*target, number.clone())];
            }
            Operation::Let(target, expression) => (
                target,
                scope.value(expression).map(|it| vec![it]),
                expression,
            ),
            Operation::Fresh(target, map) => (
                target,
                scope.with_keys(map, |map| Ok(vec![map.fresh_location()])),
                map,
            ),
            Operation::Choose {
                target,
                set,
                subsets,
            } => (target, scope.choices(set, *subsets), set),
            test => {
                let cause = match (scope.perform(test), test) {
                    (Ok(Effect::Pass), _) => {
                        return vec![Trial {
                            next: trial.next + 1,
                            ..trial
                        }];
                    }
                    (
                        Ok(_),
                        Operation::HasConstructor(place, _)
                        | Operation::HasSort(place, _)
                        | Operation::Equals(place, _),
                    ) => Cause::Mismatch(scope.get(place).clone()),
                    (passed, Operation::Check(expression) | Operation::Equals(_, expression)) => {
                        unbound(&scope, expression).unwrap_or(if passed.is_ok() {
                            Cause::False
                        } else {
                            Cause::Undefined
                        })
                    }
                    _ => Cause::False,
                };
                return trial.failed(cause);
            }
        };
        match values {
            Ok(values) if values.is_empty() => trial.failed(Cause::False),
            Ok(values) => values
                .into_iter()
                .map(|value| trial.clone().passed(*target, value))
                .collect(),
            Err(_) => {
                let cause = unbound(&scope, expression).unwrap_or(Cause::Undefined);
                trial.failed(cause)
            }
        }
    }

    fn consult(&self, trial: Trial, solve: &Solve, source: Source, oracle: Oracle) -> Vec<Trial> {
        let inputs = solve
            .inputs
            .iter()
            .map(|register| trial.values[trial.registers[*register] as usize].clone())
            .collect();
        let goal = Goal {
            judgment: solve.judgment,
            star: solve.star,
            inputs,
            read: trial.read,
        };
        let mut replies = match source {
            Source::Premise(index) if !solve.function => oracle(index, &goal),
            _ => self.replies(&goal, Search::First),
        };
        if replies.is_empty() {
            replies.push((None, None));
        }
        let continued = |(answer, proof): (Option<Answer>, Option<Proof>)| {
            let mut trial = trial.clone();
            match &answer {
                None => {
                    trial.cause = Some(if solve.function {
                        Cause::Call
                    } else {
                        Cause::Unsolved
                    })
                }
                Some(answer) if answer.form != solve.form => trial.cause = Some(Cause::OtherForm),
                Some(answer) => {
                    for (at, output) in answer.outputs.iter().enumerate() {
                        trial.set(solve.output(at), output.clone());
                    }
                    (trial.read, trial.next) = (answer.read, trial.next + 1);
                }
            }
            let tried = Tried {
                source,
                goal: goal.clone(),
                answer,
                proof,
            };
            if solve.function {
                &mut trial.calls
            } else {
                &mut trial.premises
            }
            .push(tried);
            trial
        };
        replies.into_iter().map(continued).collect()
    }
}

/// The key that an expression looks for in vain, if that is what goes wrong with it.
fn unbound(scope: &Scope, expression: &Expression) -> Option<Cause> {
    let (Expression::Builtin(_, operands) | Expression::Make(_, operands)) = expression else {
        return None;
    };
    operands
        .iter()
        .find_map(|operand| unbound(scope, operand))
        .or_else(|| {
            let (map, key) = match (expression, &operands[..]) {
                (Expression::Builtin(Builtin::Lookup, _), [map, key]) => (map, key),
                (
                    Expression::Builtin(Builtin::Member, _),
                    [key, map @ Expression::Builtin(Builtin::Domain, _)],
                ) => (map, key),
                (
                    Expression::Builtin(Builtin::Subset, _),
                    [keys, map @ Expression::Builtin(Builtin::Domain, _)],
                ) => {
                    let missing = scope
                        .with_keys(keys, |keys| {
                            scope.with_keys(map, |map| Ok(keys.without(map)))
                        })
                        .ok()?;
                    return missing
                        .sorted()
                        .first()
                        .map(|(key, _)| Cause::Unbound((*key).clone()));
                }
                _ => return None,
            };
            let key = scope.value(key).ok()?;
            scope
                .with_keys(map, |map| Ok(!map.contains(&key)))
                .ok()?
                .then_some(Cause::Unbound(key))
        })
}
