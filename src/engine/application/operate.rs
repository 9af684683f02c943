//! Each operation of a rule, read as a unification.

use super::{Application, Halt, Machine};
use crate::engine::Cause;
use crate::engine::evaluate::{Effect, Fault, Scope, choices};
use crate::engine::unknowns::{Clash, Obstacle, Unknowns};
use crate::language::{Code, Expression, Operation};
use crate::syntax::{Builtin, Comparison};
use crate::term::{ConstructorId, Term};

/// Where an application has halted, unless it has gone on to its next operation.
pub(super) type Operated<'c> = Result<Option<Halt<'c>>, Obstacle>;

/// The element and the set of a test like `x ∈ V`.
pub(super) fn membership(operation: &Operation) -> Option<(&Expression, &Expression)> {
    match operation {
        Operation::Check(Expression::Builtin(Builtin::Member, operands)) => {
            Some((&operands[0], &operands[1]))
        }
        _ => None,
    }
}

/// Whether an operation passes or fails there and then, with no premise, call or choice.
pub(in crate::engine) fn is_determinate(operation: &Operation) -> bool {
    !matches!(operation, Operation::Solve(_) | Operation::Choose { .. })
        && membership(operation).is_none()
}

impl From<Fault> for Obstacle {
    fn from(fault: Fault) -> Obstacle {
        match fault {
            Fault::Undefined => Obstacle::Refuted(Cause::Undefined),
            Fault::Limit(limit) => Obstacle::Limit(limit),
        }
    }
}

impl Machine {
    pub(super) fn operate<'c>(
        &mut self,
        code: &'c Code,
        operation: &'c Operation,
        application: &mut Application,
        unknowns: &mut Unknowns,
    ) -> Operated<'c> {
        if !application.open && self.operate_on_closed_terms(operation, application)? {
            return Ok(None);
        }
        let rules = self.rules.clone();
        match operation {
            Operation::HasConstructor(place, constructor) => {
                let term = self.calculator(application, unknowns).get(place).clone();
                self.give_constructor(term, *constructor, unknowns)?
            }
            Operation::HasSort(place, sort) => {
                let term = self.calculator(application, unknowns).get(place).clone();
                unknowns.require_sort(&rules, &term, *sort)?
            }
            Operation::Equals(place, expression) => {
                let calculator = self.calculator(application, unknowns);
                let (term, value) = (calculator.get(place).clone(), calculator.value(expression)?);
                unknowns.unify(&rules, &term, &value)?
            }
            Operation::Check(condition) => {
                return self.check(operation, condition, application, unknowns);
            }
            Operation::Let(target, expression) => {
                let value = match operation.as_guess() {
                    Some(sort) => unknowns.fresh(sort),
                    None => self.calculator(application, unknowns).value(expression)?,
                };
                self.assign(application, unknowns, *target, value)?
            }
            Operation::Choose { set, subsets, .. } => {
                let set = self.calculator(application, unknowns).keys(set)?;
                return Ok(Some(Halt::Choice(choices(&set, *subsets, &self.work)?)));
            }
            Operation::Fresh(target, map) => {
                let map = self.calculator(application, unknowns).keys(map)?;
                let unused =
                    |term: &&Term| matches!(term, Term::Location(_)) && !map.contains(term);
                let mut locations = vec![map.fresh_location()];
                locations.extend(self.offered.iter().filter(unused).cloned());
                if locations.len() > 1 {
                    return Ok(Some(Halt::Choice(locations)));
                }
                application.set(*target, map.fresh_location())
            }
            Operation::Input(target) => {
                let Some(number) = self.input.get(application.read as usize) else {
                    let numbers = self
                        .offered
                        .iter()
                        .filter(|term| !matches!(term, Term::Location(_)));
                    return match numbers.cloned().collect::<Vec<_>>() {
                        numbers if numbers.is_empty() => Err(Obstacle::Refuted(Cause::NoInput)),
                        numbers => Ok(Some(Halt::Choice(numbers))),
                    };
                };
                application.set(*target, number.clone());
                application.read += 1;
            }
            Operation::Solve(call) => {
                let source = code.blames[application.next].source;
                let Some(value) = self.call(call, source, application, unknowns)? else {
                    return Ok(Some(Halt::Paused));
                };
                self.assign(application, unknowns, call.output(0), value)?
            }
        }
        application.pass(0);
        Ok(None)
    }

    /// Does an operation as the solver would, and says whether it has passed. The reason for a failure is left to
    /// the general way.
    #[inline]
    fn operate_on_closed_terms(
        &mut self,
        operation: &Operation,
        application: &mut Application,
    ) -> Result<bool, Obstacle> {
        self.indices
            .extend(self.indices.len() as u32..application.registers.len() as u32);
        let scope = Scope {
            rules: &self.rules,
            values: &application.registers,
            registers: &self.indices,
            work: &self.work,
        };
        match scope.perform(operation) {
            Ok(Effect::Pass) => application.pass(0),
            Ok(Effect::Skip(count)) => application.pass(count),
            Ok(Effect::Set(register, value)) => {
                application.set(register, value);
                application.pass(0);
            }
            Err(Fault::Limit(limit)) => return Err(Obstacle::Limit(limit)),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn assign(
        &self,
        application: &mut Application,
        unknowns: &mut Unknowns,
        register: usize,
        value: Term,
    ) -> Result<(), Obstacle> {
        if application.resumed {
            return unknowns.unify(&self.rules, &application.registers[register], &value);
        }
        application.set(register, value);
        Ok(())
    }

    fn give_constructor(
        &self,
        term: Term,
        constructor: ConstructorId,
        unknowns: &mut Unknowns,
    ) -> Result<(), Obstacle> {
        if term.constructor() == Some(constructor) {
            return Ok(());
        }
        let grammar = self.rules.grammar();
        if !matches!(term, Term::Meta(_, sort) if self.rules.may_make(constructor, sort)) {
            return Err(Obstacle::Refuted(Cause::Mismatch(term)));
        }
        let number = unknowns.number(&term).ok_or(Obstacle::Blocked(term))?;
        let operands = unknowns.several(&grammar.constructor(constructor).operands);
        let shape = grammar.make(constructor, operands.into_iter().collect(), self.origin);
        unknowns.shape(&self.rules, number, shape)
    }

    fn check<'c>(
        &self,
        operation: &Operation,
        condition: &Expression,
        application: &mut Application,
        unknowns: &mut Unknowns,
    ) -> Operated<'c> {
        let calculator = self.calculator(application, unknowns);
        if let Some((condition, count)) = operation.as_skip() {
            let skips = match calculator.holds(condition) {
                Err(Obstacle::Refuted(_)) => false,
                holds => holds?,
            };
            application.pass(if skips { count } else { 0 });
            return Ok(None);
        }
        if let Some((element, set)) = membership(operation).filter(|_| !application.resumed)
            && let (Ok(element), Ok(set)) = (calculator.value(element), calculator.keys(set))
            && unknowns
                .unsolved([&element])
                .iter()
                .any(|meta| unknowns.number(meta).is_some())
        {
            return Ok(Some(Halt::Choice(choices(&set, false, &self.work)?)));
        }
        match condition {
            Expression::Builtin(Builtin::Compare(Comparison::Equal), operands) => {
                let (one, other) = (
                    calculator.value(&operands[0])?,
                    calculator.value(&operands[1])?,
                );
                let guessing = application.site.is_some_and(|site| site.relational);
                match unknowns.unify(&self.rules, &one, &other) {
                    Err(Obstacle::Clash(Clash::Differ(..))) if !guessing => {
                        return Err(Obstacle::Refuted(Cause::False));
                    }
                    unified => unified?,
                }
            }
            _ if calculator.holds(condition)? => {}
            _ => {
                return Err(Obstacle::Refuted(
                    calculator.missing_key(condition).unwrap_or(Cause::False),
                ));
            }
        }
        application.pass(0);
        Ok(None)
    }
}
