//! The one rule step: applies a rule to a goal by unification, as far as its next premise or the part that fails.
//! The search, explanations, practice, checking and the generation of programs are all built on it.
//!
//! It runs the same code as the solver, and reads each operation as a unification: testing the constructor of an
//! unknown gives it that constructor, and a calculation on one waits until it is solved.

mod calculate;
mod call;
mod operate;

pub(super) use operate::is_determinate;

use super::solver::Solver;
use super::unknowns::{Constraint, Obstacle, Test, Unknowns};
use super::{Cause, Tried};
use crate::language::{Code, Operation, RuleId, RuleSet, Solve, Source};
use crate::syntax::ANY;
use crate::term::{Origin, Symbol, Term};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use std::{cell::Cell, rc::Rc};

/// One of the two compilations of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Site {
    pub rule: RuleId,
    /// Whether it takes a judgment whole, outputs too, and asks for its premises whole.
    pub relational: bool,
}

impl Site {
    pub fn code(self, rules: &RuleSet) -> &Code {
        match self.relational {
            true => rules.relational(self.rule),
            false => &rules.language.rule(self.rule).code,
        }
    }
}

/// A rule, or a `run` line, partway through being applied.
#[derive(Clone, Debug)]
pub(super) struct Application {
    pub site: Option<Site>,
    pub registers: Vec<Term>,
    /// The operation that it stands at, and the first that it has not been past.
    pub next: usize,
    pub reached: usize,
    pub read: u32,
    /// The premises that were put off, since nothing at all was known of them.
    deferred: SmallVec<[u16; 2]>,
    /// Whether a register may hold a metavariable.
    open: bool,
    /// Whether the operation is one that has waited, so that an unknown already stands for its result.
    resumed: bool,
}

/// Where an application has come to.
pub(super) enum Halt<'c> {
    Concluded,
    Premise(&'c Solve),
    /// It goes on with any of these, which `Machine::choose` takes.
    Choice(Vec<Term>),
    Stopped(Obstacle),
    /// A call is taking long. It goes on from the same place.
    Paused,
}

/// What is shared by all the applications of one search.
pub(super) struct Machine {
    pub rules: Rc<RuleSet>,
    input: Rc<[Term]>,
    pub work: Cell<u64>,
    /// The work at which a call pauses, and that at which it is given up.
    pub pause: u64,
    pub most_work: u64,
    /// Works out calls on closed terms.
    caller: Option<Box<Solver>>,
    /// Whether the caller is in the middle of a call.
    calling: bool,
    /// The calls that have been made, if anyone wants to know.
    pub calls: Option<Vec<Tried>>,
    /// What the terms that it makes are marked with.
    pub origin: Origin,
    /// Names that a new type variable must not take.
    pub reserved: FxHashSet<Symbol>,
    /// The locations and numbers that a reader's derivation uses, which serve as fresh ones and as input.
    pub offered: Vec<Term>,
    /// 0, 1, 2 and so on: the registers of an application, as the solver's operations want them.
    indices: Vec<u32>,
}

impl Application {
    pub fn new(site: Option<Site>, code: &Code, operands: &[Term], read: u32) -> Application {
        let mut registers = Vec::with_capacity(code.registers);
        registers.extend_from_slice(operands);
        registers.resize(code.registers.max(operands.len()), Term::integer(0));
        Application {
            site,
            registers,
            next: 0,
            reached: 0,
            read,
            deferred: SmallVec::new(),
            open: site.is_some_and(|site| site.relational) || operands.iter().any(Term::is_open),
            resumed: false,
        }
    }

    fn set(&mut self, register: usize, value: Term) {
        self.open |= value.is_open();
        self.registers[register] = value;
    }

    fn pass(&mut self, skipped: usize) {
        self.reached = self.reached.max(self.next + 1 + skipped);
        self.next = self.reached;
    }

    /// What a premise or a call is about.
    pub fn operands(&self, solve: &Solve) -> impl Iterator<Item = &Term> {
        solve
            .inputs
            .iter()
            .map(|register| &self.registers[*register])
    }

    /// Goes past the premise that it stands at, whose outputs are these.
    pub fn take_answer(&mut self, solve: &Solve, outputs: &[Term], read: u32) {
        for (index, output) in outputs.iter().take(solve.outputs).enumerate() {
            self.set(solve.output(index), output.clone());
        }
        self.read = read;
        self.pass(0);
    }

    pub fn outputs(&self, code: &Code) -> impl Iterator<Item = Term> {
        code.outputs
            .iter()
            .map(|register| self.registers[*register].clone())
    }

    /// The premise that it stands at, and its index among those that the rule writes.
    pub fn premise<'c>(&self, code: &'c Code) -> Option<(usize, &'c Solve)> {
        match (
            code.operations.get(self.next)?,
            code.blames[self.next].source,
        ) {
            (Operation::Solve(solve), Source::Premise(index)) if !solve.function => {
                Some((index, solve))
            }
            _ => None,
        }
    }
}

impl Machine {
    pub fn new(rules: Rc<RuleSet>, input: Rc<[Term]>, most_work: u64) -> Machine {
        Machine {
            rules,
            input,
            work: Cell::new(0),
            pause: u64::MAX,
            most_work,
            caller: None,
            calling: false,
            calls: None,
            origin: Origin::default(),
            reserved: FxHashSet::default(),
            offered: Vec::new(),
            indices: Vec::new(),
        }
    }

    pub fn charge(&self, work: u64) {
        self.work.set(self.work.get() + work);
    }

    /// Charges for what unification has done since last time.
    pub fn charge_for(&self, unknowns: &Unknowns) {
        self.charge(unknowns.effort.take() / 2);
    }

    /// Applies a rule as far as it can go alone. An operation that needs an unknown is left to wait for it.
    pub fn advance<'c>(
        &mut self,
        code: &'c Code,
        application: &mut Application,
        unknowns: &mut Unknowns,
    ) -> Halt<'c> {
        loop {
            match self.advance_until_blocked(code, application, unknowns) {
                Halt::Stopped(Obstacle::Blocked(meta))
                    if unknowns.number(&meta).is_some()
                        && self.postpone(code, application, unknowns) => {}
                halt => return halt,
            }
        }
    }

    /// The same, but it stops at an operation that needs an unknown.
    pub fn advance_until_blocked<'c>(
        &mut self,
        code: &'c Code,
        application: &mut Application,
        unknowns: &mut Unknowns,
    ) -> Halt<'c> {
        let halt = loop {
            if application.next >= code.operations.len() {
                if application.deferred.is_empty() {
                    break Halt::Concluded;
                }
                application.next = application.deferred.remove(0).into();
            }
            match &code.operations[application.next] {
                Operation::Solve(solve) if !solve.function => {
                    // Transitivity, asked what lies below a type, would else start by listing all of subtyping.
                    let is_unknown =
                        |operand: &Term| unknowns.number(unknowns.head(operand)).is_some();
                    let first_time = application.next == application.reached;
                    if solve.outputs > 0
                        || !first_time
                        || !application.operands(solve).all(is_unknown)
                    {
                        break Halt::Premise(solve);
                    }
                    application.deferred.push(application.next as u16);
                    application.pass(0);
                }
                operation => match self.operate(code, operation, application, unknowns) {
                    Ok(None) => {}
                    Ok(Some(halt)) => break halt,
                    Err(obstacle) => break Halt::Stopped(obstacle),
                },
            }
        };
        let woken = match halt {
            Halt::Concluded | Halt::Premise(_) => self.wake(unknowns),
            _ => Ok(()),
        };
        self.charge_for(unknowns);
        woken.map_or_else(Halt::Stopped, |()| halt)
    }

    /// Takes one of the values of a choice.
    pub fn choose(
        &mut self,
        code: &Code,
        application: &mut Application,
        unknowns: &mut Unknowns,
        value: Term,
    ) -> Result<(), Obstacle> {
        match &code.operations[application.next] {
            Operation::Choose { target, .. }
            | Operation::Fresh(target, _)
            | Operation::Input(target) => application.set(*target, value),
            membership => {
                let (element, _) =
                    operate::membership(membership).ok_or(Obstacle::Refuted(Cause::False))?;
                let element = self.calculator(application, unknowns).value(element)?;
                unknowns.unify(&self.rules, &element, &value)?;
            }
        }
        application.pass(0);
        Ok(())
    }

    /// Goes past the operation that it stands at, which is kept until its unknowns are solved. Not all can wait.
    pub fn postpone(
        &self,
        code: &Code,
        application: &mut Application,
        unknowns: &mut Unknowns,
    ) -> bool {
        let (Some(site), Some(operation)) =
            (application.site, code.operations.get(application.next))
        else {
            return false;
        };
        match operation {
            Operation::Let(target, _) => application.set(*target, unknowns.fresh(ANY)),
            Operation::Solve(call) if call.function => {
                let sort = self.rules.grammar().judgment(call.judgment).forms[0].outputs[0];
                application.set(call.output(0), unknowns.fresh(sort));
            }
            Operation::Check(_) | Operation::Equals(..) if operation.as_skip().is_none() => {}
            _ => return false,
        }
        let kept = |(register, term): (usize, &Term)| match operation.touches(register) {
            true => term.clone(),
            false => Term::integer(0),
        };
        unknowns.waiting.push(Constraint {
            test: Test::Operation(site, application.next),
            terms: application.registers.iter().enumerate().map(kept).collect(),
        });
        application.pass(0);
        true
    }

    /// Tests the waiting constraints again, for as long as that solves anything.
    pub fn wake(&mut self, unknowns: &mut Unknowns) -> Result<(), Obstacle> {
        while !unknowns.waiting.is_empty() && unknowns.tested != unknowns.trail.len() {
            unknowns.tested = unknowns.trail.len();
            for constraint in std::mem::take(&mut unknowns.waiting) {
                self.charge(1);
                match self.test(&constraint, unknowns) {
                    Err(Obstacle::Blocked(meta)) if unknowns.number(&meta).is_some() => {
                        unknowns.waiting.push(constraint)
                    }
                    Err(Obstacle::Refuted(_)) => return Err(Obstacle::Broken(constraint)),
                    tested => tested?,
                }
            }
        }
        Ok(())
    }

    fn test(
        &mut self,
        Constraint { test, terms }: &Constraint,
        unknowns: &mut Unknowns,
    ) -> Result<(), Obstacle> {
        let rules = self.rules.clone();
        match *test {
            Test::Sort(sort) => unknowns.require_sort(&rules, &terms[0], sort),
            Test::Equal => unknowns.unify(&rules, &terms[0], &terms[1]),
            Test::Operation(site, index) => {
                let code = site.code(&rules);
                let mut application = Application::new(Some(site), code, terms, 0);
                (application.next, application.resumed, application.open) = (index, true, true);
                let (pause, calls) = (
                    std::mem::replace(&mut self.pause, u64::MAX),
                    self.calls.take(),
                );
                let tested =
                    self.operate(code, &code.operations[index], &mut application, unknowns);
                (self.pause, self.calls) = (pause, calls);
                tested.map(drop)
            }
        }
    }
}
