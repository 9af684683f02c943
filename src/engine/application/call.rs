//! Calls of a language's functions. The first equation that gives a value is used, so a call is never searched.

use super::{Application, Halt, Machine, Site};
use crate::engine::solver::{Progress, Solver};
use crate::engine::unknowns::{Obstacle, Unknowns};
use crate::engine::{Answer, Cause, Goal, Limit, Proof, Search, Tried};
use crate::language::{Operation, RuleId, Solve, Source};
use crate::syntax::{JudgmentId, Polymorphism};
use crate::term::Term;

/// A call's value, or why it has none; the equation that gives it; and the solver's record of it, if that is wanted.
pub(in crate::engine) struct Called {
    pub value: Result<Term, Obstacle>,
    pub equation: Option<RuleId>,
    proof: Option<Proof>,
}

/// A call on open terms that is being worked out.
struct Pending {
    arguments: Vec<Term>,
    /// The equations that are left to try, and the ways through one of them that are. The next is last.
    equations: Vec<RuleId>,
    ways: Vec<Application>,
}

impl Machine {
    /// The value of the call that an application stands at, or `None` if it has paused.
    pub(super) fn call(
        &mut self,
        call: &Solve,
        source: Source,
        application: &Application,
        unknowns: &mut Unknowns,
    ) -> Result<Option<Term>, Obstacle> {
        let rules = self.rules.clone();
        let grammar = rules.grammar();
        if grammar.polymorphism(call.judgment).is_some() {
            let arguments: Vec<Term> = application.operands(call).cloned().collect();
            return self
                .call_scheme(call.judgment, &arguments, unknowns)
                .map(Some);
        }
        let resolve = |argument| unknowns.resolve(grammar, argument);
        let inputs: Vec<Term> = application.operands(call).map(resolve).collect();
        let Some(Called { value, proof, .. }) = self.evaluate(call.judgment, &inputs) else {
            return Ok(None);
        };
        if let (Some(calls), Ok(_) | Err(Obstacle::Refuted(_))) = (&mut self.calls, &value) {
            let read = application.read;
            let answer = value.as_ref().ok().map(|value| Answer {
                form: 0,
                outputs: vec![value.clone()],
                read,
            });
            let goal = Goal {
                judgment: call.judgment,
                star: false,
                inputs,
                read,
            };
            calls.push(Tried {
                source,
                goal,
                answer,
                proof,
            });
        }
        value.map(Some)
    }

    fn call_scheme(
        &self,
        function: JudgmentId,
        arguments: &[Term],
        unknowns: &mut Unknowns,
    ) -> Result<Term, Obstacle> {
        let grammar = self.rules.grammar();
        let signature = grammar.judgment(function);
        let mut placed: Vec<_> = arguments
            .iter()
            .cloned()
            .zip(signature.inputs.iter().copied())
            .collect();
        match (grammar.polymorphism(function), placed.pop()) {
            (Some(Polymorphism::Generalises(quantifier)), Some((body, sort))) => {
                unknowns.generalise(grammar, quantifier, &placed, (&body, sort), &self.reserved)
            }
            (Some(Polymorphism::Instantiates(quantifier)), Some((scheme, _))) => {
                unknowns.instantiate(grammar, quantifier, &scheme, signature.forms[0].outputs[0])
            }
            (Some(Polymorphism::Introduces(names)), _) => {
                let (_, values) = grammar.entry_sorts(signature.forms[0].outputs[0]);
                Ok(unknowns.introduce(
                    grammar,
                    arguments,
                    names,
                    grammar.instances().unwrap_or(values),
                ))
            }
            _ => Err(Obstacle::Refuted(Cause::Call)),
        }
    }

    /// Works a call out, unless it pauses. Every metavariable in its arguments is rigid.
    pub fn evaluate(&mut self, function: JudgmentId, arguments: &[Term]) -> Option<Called> {
        match arguments.iter().any(Term::is_open) {
            true => Some(self.evaluate_open(function, arguments)),
            false => self.evaluate_closed(function, arguments),
        }
    }

    fn evaluate_closed(&mut self, function: JudgmentId, arguments: &[Term]) -> Option<Called> {
        let new = || {
            Box::new(Solver::new(
                self.rules.clone(),
                self.input.clone(),
                crate::limits::BUDGET,
            ))
        };
        let caller = self.caller.get_or_insert_with(new);
        let before = self.work.get();
        caller.work.set(before);
        caller.allow_work(self.most_work);
        if !std::mem::replace(&mut self.calling, true) {
            caller.start(function, false, arguments, 0, Search::First);
        }
        // Each try gets somewhere, however near the pause it starts.
        let progress = caller.resume(self.pause.max(before + 64).min(self.most_work));
        self.work.set(caller.work.get());
        if progress == Progress::Paused && self.work.get() < self.most_work {
            return None;
        }
        self.calling = false;
        let (value, equation) = match progress {
            Progress::Finished(id) => match caller.derivation.value(id) {
                Some((value, equation)) => (Ok(value.clone()), equation),
                None => (Err(Obstacle::Refuted(Cause::Call)), None),
            },
            Progress::Limit(limit) => (Err(Obstacle::Limit(limit)), None),
            Progress::Paused => (Err(Obstacle::Limit(Limit::Work)), None),
        };
        let proof = self.calls.is_some().then(|| caller.take(progress));
        Some(Called {
            value,
            equation,
            proof,
        })
    }

    fn evaluate_open(&mut self, function: JudgmentId, arguments: &[Term]) -> Called {
        let (pause, calls) = (
            std::mem::replace(&mut self.pause, u64::MAX),
            self.calls.take(),
        );
        let result = self.follow_equations(function, arguments);
        (self.pause, self.calls) = (pause, calls);
        let equation = result.as_ref().ok().map(|(_, equation)| *equation);
        Called {
            value: result.map(|(value, _)| value),
            equation,
            proof: None,
        }
    }

    /// Depth first, on a stack of its own. An equation that might apply stops it, since none after that may be used.
    fn follow_equations(
        &mut self,
        function: JudgmentId,
        arguments: &[Term],
    ) -> Result<(Term, RuleId), Obstacle> {
        let (rules, none) = (self.rules.clone(), &mut Unknowns::default());
        let pending = |function: JudgmentId, arguments: Vec<Term>| Pending {
            equations: rules
                .candidates(function, &arguments)
                .iter()
                .rev()
                .copied()
                .collect(),
            arguments,
            ways: Vec::new(),
        };
        let mut stack = vec![pending(function, arguments.to_vec())];
        let mut returned: Option<Option<(Term, RuleId)>> = None;
        while let Some(top) = stack.last_mut() {
            self.charge(4);
            if self.work.get() > self.most_work {
                return Err(Obstacle::Limit(Limit::Work));
            }
            let start = |rule: RuleId| {
                Application::new(
                    Some(Site {
                        rule,
                        relational: false,
                    }),
                    &rules.language.rule(rule).code,
                    &top.arguments,
                    0,
                )
            };
            let way = top.ways.pop().or_else(|| top.equations.pop().map(start));
            let Some((site, mut way)) = way.and_then(|way| Some((way.site?, way))) else {
                stack.pop();
                returned = Some(None);
                continue;
            };
            let code = site.code(&rules);
            let operated = match (code.operations.get(way.next), returned.take()) {
                (Some(Operation::Solve(call)), Some(Some((value, _)))) => {
                    way.take_answer(call, &[value], 0);
                    Ok(None)
                }
                (_, Some(_)) => continue,
                (Some(Operation::Solve(call)), None) if way.operands(call).any(Term::is_open) => {
                    let inner = pending(call.judgment, way.operands(call).cloned().collect());
                    top.ways.push(way);
                    stack.push(inner);
                    continue;
                }
                (Some(operation), None) => self.operate(code, operation, &mut way, none),
                (None, None) => {
                    returned = Some(way.outputs(code).next().map(|value| (value, site.rule)));
                    stack.pop();
                    continue;
                }
            };
            match operated {
                Ok(Some(Halt::Choice(values))) => {
                    for value in values.into_iter().rev() {
                        let mut way = way.clone();
                        self.choose(code, &mut way, none, value)?;
                        top.ways.push(way);
                    }
                }
                Ok(_) => top.ways.push(way),
                Err(obstacle @ (Obstacle::Blocked(_) | Obstacle::Limit(_))) => {
                    return Err(obstacle);
                }
                Err(_) => {}
            }
        }
        returned.flatten().ok_or(Obstacle::Refuted(Cause::Call))
    }
}
