//! Compiles one rule: works out an order in which its metavariables are determined, or says which one never is.
//!
//! The conclusion's inputs are matched first. Then each side condition runs as soon as it can, and each premise
//! when no condition is ready. Where unknowns are allowed, they are made only when nothing else can run. Patterns are
//! small, so recursion on them is safe.

mod patterns;

use super::code::*;
use crate::sorting::Order;
use crate::syntax::{
    ANY, Builtin, Comparison, Grammar, JudgmentKind, Polymorphism, Role, SET, SortKind,
};
use crate::term::{Arithmetic, SortId, Symbol, Term};

/// A metavariable that is needed before anything gives it a value, and the part of the rule that needs it.
pub(super) struct Undetermined(pub Symbol, pub Source);

/// The parts of a rule, as patterns.
pub(super) struct Outline<'a> {
    pub inputs: Vec<(Term, SortId)>,
    pub premises: &'a [Term],
    pub conditions: &'a [Term],
    pub outputs: Vec<(Term, SortId)>,
    pub direction: Direction,
}

/// How a rule's metavariables get their values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    /// From inputs to outputs.
    Forwards,
    /// The same, but one that nothing determines is an unknown.
    Guessing,
    /// By unification: the outputs of its conclusion and of its premises are inputs too.
    Relational,
}

impl<'a> Outline<'a> {
    pub fn of_rule(
        grammar: &Grammar,
        premises: &'a [Term],
        conditions: &'a [Term],
        conclusion: &Term,
        direction: Direction,
    ) -> Outline<'a> {
        let [inputs, outputs] = split(grammar, conclusion);
        Outline {
            inputs,
            premises,
            conditions,
            outputs,
            direction,
        }
    }
}

/// When a task can run. The least goes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Test,
    Premise,
    Choice,
    GuessedPremise,
    /// A type is generalised only when all that could constrain it has.
    Generalisation,
    Guess,
}

/// The inputs and the outputs of a judgment's pattern, each with its sort.
pub fn split(grammar: &Grammar, pattern: &Term) -> [Vec<(Term, SortId)>; 2] {
    let mut parts = [Vec::new(), Vec::new()];
    if let (Role::Form { judgment, form, .. }, Some(constructor)) =
        (grammar.role(pattern), pattern.constructor())
    {
        let is_output = &grammar.judgment(judgment).forms[usize::from(form)].is_output;
        for ((operand, sort), output) in pattern
            .operands()
            .iter()
            .zip(&grammar.constructor(constructor).operands)
            .zip(is_output)
        {
            parts[usize::from(*output)].push((operand.clone(), *sort));
        }
    }
    parts
}

enum Task {
    Premise(Term),
    Condition(Term),
    /// A computed part of a pattern, to be compared once its metavariables are known.
    Compare(Place, Term, SortId),
}

struct Compiler<'a> {
    grammar: &'a Grammar,
    direction: Direction,
    /// Whether `n + 1` is matched by subtracting, as it is where the term is known.
    subtracts: bool,
    code: Code,
    source: Source,
    tasks: Vec<(Source, Task)>,
    proofs: Vec<(usize, Register)>,
}

pub(super) fn compile(grammar: &Grammar, outline: &Outline) -> Result<Code, Undetermined> {
    let relational = outline.direction == Direction::Relational;
    let (matched, made) =
        outline
            .outputs
            .split_at(if relational { outline.outputs.len() } else { 0 });
    let code = Code {
        registers: outline.inputs.len() + matched.len(),
        ..Code::default()
    };
    let mut compiler = Compiler {
        grammar,
        direction: outline.direction,
        subtracts: true,
        code,
        source: Source::Goal,
        tasks: Vec::new(),
        proofs: Vec::new(),
    };
    compiler.match_all(0, &outline.inputs);
    compiler.subtracts = !relational;
    compiler.match_all(outline.inputs.len(), matched);
    compiler.subtracts = true;
    for (index, premise) in outline.premises.iter().enumerate() {
        let task = if matches!(grammar.role(premise), Role::Form { .. }) {
            Task::Premise
        } else {
            Task::Condition
        };
        compiler
            .tasks
            .push((Source::Premise(index), task(premise.clone())));
    }
    let conditions = outline.conditions.iter().enumerate();
    compiler.tasks.extend(
        conditions.map(|(index, condition)| {
            (Source::Condition(index), Task::Condition(condition.clone()))
        }),
    );
    while !compiler.tasks.is_empty() {
        let ranks = compiler
            .tasks
            .iter()
            .enumerate()
            .filter_map(|(at, (_, task))| Some((compiler.rank_or_guess(task)?, at)));
        let Some((rank, at)) = ranks.min() else {
            return Err(compiler.culprit());
        };
        let (source, task) = compiler.tasks.remove(at);
        compiler.source = source;
        compiler.perform(task, rank);
    }
    compiler.source = Source::Result;
    for (output, sort) in made {
        compiler.guess(output);
        if let Some(name) = compiler.unbound(output) {
            return Err(Undetermined(name, Source::Result));
        }
        let register = compiler.register_of_sort(output, *sort);
        compiler.code.outputs.push(register);
    }
    compiler.proofs.order_by_key(|(premise, _)| *premise);
    Ok(Code {
        proofs: compiler.proofs.iter().map(|(_, proof)| *proof).collect(),
        ..compiler.code
    })
}

fn whole(register: Register) -> Place {
    Place {
        register,
        path: Default::default(),
    }
}

impl Compiler<'_> {
    fn place_of(&self, name: Symbol) -> Option<&Place> {
        self.code
            .bindings
            .iter()
            .find(|binding| binding.name == name)
            .map(|binding| &binding.place)
    }

    fn unbound(&self, term: &Term) -> Option<Symbol> {
        term.subterms().find_map(|part| {
            if let Term::Meta(name, _) = part {
                self.place_of(*name).is_none().then_some(*name)
            } else {
                None
            }
        })
    }

    fn is_known(&self, term: &Term) -> bool {
        self.unbound(term).is_none()
    }

    fn builtin<'t>(&self, term: &'t Term) -> Option<(Builtin, &'t [Term])> {
        if let Role::Builtin(builtin) = self.grammar.role(term) {
            Some((builtin, term.operands()))
        } else {
            None
        }
    }

    /// Whether matching against the pattern can determine something.
    fn can_bind(&self, pattern: &Term) -> bool {
        self.grammar.role(pattern) == Role::Syntax || self.offset(pattern).is_some()
    }

    /// `n + 3` can be matched, by subtracting.
    fn offset<'t>(&self, pattern: &'t Term) -> Option<(&'t Term, &'t Term)> {
        match self.builtin(pattern)? {
            (Builtin::Arithmetic(Arithmetic::Add), [left, right @ Term::Integer(..)])
                if self.subtracts && !self.is_known(left) =>
            {
                Some((left, right))
            }
            _ => None,
        }
    }

    fn generalises(&self, term: &Term) -> bool {
        term.subterms().any(|part| match self.grammar.role(part) {
            Role::Call(function) => matches!(
                self.grammar.polymorphism(function),
                Some(Polymorphism::Generalises(_))
            ),
            _ => false,
        })
    }

    /// How soon a task should run, if it can run now or with unknowns.
    fn rank_or_guess(&self, task: &Task) -> Option<Rank> {
        let (Task::Premise(term) | Task::Condition(term) | Task::Compare(_, term, _)) = task;
        let awaits_scheme = || {
            let gives = |(_, other): &(Source, Task)| match other {
                Task::Condition(condition) if self.generalises(condition) => term
                    .subterms()
                    .any(|part| !self.is_known(part) && condition.operands().contains(part)),
                _ => false,
            };
            self.tasks.iter().any(gives)
        };
        match (self.rank(task), task) {
            (Some(_), _) if self.generalises(term) => Some(Rank::Generalisation),
            (Some(rank), _) => Some(rank),
            _ if self.direction == Direction::Forwards => None,
            (None, Task::Premise(_)) if !self.generalises(term) && !awaits_scheme() => {
                Some(Rank::GuessedPremise)
            }
            (None, _) => Some(Rank::Guess),
        }
    }

    /// Makes an unknown of each metavariable of a term that has no value yet, where that is allowed.
    fn guess(&mut self, term: &Term) {
        for part in term.subterms() {
            if let &Term::Meta(name, sort) = part
                && self.direction != Direction::Forwards
                && self.place_of(name).is_none()
            {
                let target = self.fresh_registers(1);
                self.emit(
                    Operation::guess(target, name, sort),
                    part,
                    sort,
                    Side::Whole,
                );
                let (place, ready) = (whole(target), self.code.operations.len());
                self.code.bindings.push(Binding {
                    name,
                    sort,
                    place,
                    ready,
                });
            }
        }
    }

    fn rank(&self, task: &Task) -> Option<Rank> {
        let condition = match task {
            Task::Compare(_, term, _) => return self.is_known(term).then_some(Rank::Test),
            Task::Premise(premise) => {
                return split(self.grammar, premise)[0]
                    .iter()
                    .all(|(input, _)| self.is_known(input))
                    .then_some(Rank::Premise);
            }
            Task::Condition(condition) => condition,
        };
        let reads = condition
            .subterms()
            .any(|operand| self.grammar.role(operand) == Role::Builtin(Builtin::Input));
        let soon = if reads { Rank::Choice } else { Rank::Test };
        match self.builtin(condition) {
            _ if self.is_known(condition) => Some(soon),
            Some((Builtin::Compare(Comparison::Equal), [a, b])) => {
                ((self.is_known(a) && self.can_bind(b)) || (self.is_known(b) && self.can_bind(a)))
                    .then_some(soon)
            }
            Some((Builtin::Member | Builtin::Subset, [a, set])) => {
                (self.is_known(set) && self.can_bind(a)).then_some(Rank::Choice)
            }
            Some((Builtin::NotMember, [Term::Meta(_, sort), set])) => (self.is_known(set)
                && self.grammar.sort(*sort).kind == SortKind::Location)
                .then_some(Rank::Choice),
            _ => None,
        }
    }

    fn culprit(&self) -> Undetermined {
        let needs = |(source, task): &(Source, Task)| {
            let name = match task {
                Task::Premise(premise) => split(self.grammar, premise)[0]
                    .iter()
                    .find_map(|(input, _)| self.unbound(input)),
                Task::Condition(term) => term
                    .operands()
                    .iter()
                    .rev()
                    .chain([term])
                    .find_map(|operand| self.unbound(operand)),
                Task::Compare(_, term, _) => self.unbound(term),
            };
            Some(Undetermined(name?, *source))
        };
        self.tasks
            .iter()
            .find_map(needs)
            .unwrap_or(Undetermined(Symbol::new("?"), Source::Goal))
    }

    fn perform(&mut self, task: Task, rank: Rank) {
        if let (Task::Condition(term) | Task::Compare(_, term, _), Rank::Guess) = (&task, rank) {
            self.guess(term);
        }
        match task {
            Task::Premise(premise) => self.premise(&premise),
            Task::Compare(place, term, sort) => {
                let expression = self.expression(&term);
                self.emit(
                    Operation::Equals(place, expression),
                    &term,
                    sort,
                    Side::Whole,
                );
            }
            Task::Condition(condition) => match self.builtin(&condition) {
                Some((builtin, [a, b])) if !self.is_known(&condition) => {
                    self.binding_condition(&condition, builtin, a, b)
                }
                _ => {
                    let expression = self.expression(&condition);
                    self.emit(Operation::Check(expression), &condition, ANY, Side::Whole);
                }
            },
        }
    }

    fn binding_condition(&mut self, condition: &Term, builtin: Builtin, a: &Term, b: &Term) {
        let (pattern, known) = if self.is_known(b) { (a, b) } else { (b, a) };
        let target = match builtin {
            Builtin::Compare(_) => self.register(known),
            _ => {
                let (set, target) = (self.expression(known), self.fresh_registers(1));
                let operation = match builtin {
                    Builtin::NotMember => Operation::Fresh(target, set),
                    _ => Operation::Choose {
                        target,
                        set,
                        subsets: builtin == Builtin::Subset,
                    },
                };
                self.emit(operation, condition, SET, Side::Whole);
                target
            }
        };
        self.match_all(target, &[(pattern.clone(), ANY)]);
    }

    fn premise(&mut self, premise: &Term) {
        let Role::Form {
            judgment,
            form,
            star,
        } = self.grammar.role(premise)
        else {
            return;
        };
        let [mut inputs, mut outputs] = split(self.grammar, premise);
        if self.direction == Direction::Relational && !star {
            inputs.append(&mut outputs);
        }
        inputs.iter().for_each(|(input, _)| self.guess(input));
        let inputs = inputs
            .iter()
            .map(|(input, sort)| self.register_of_sort(input, *sort))
            .collect();
        let proof = self.solve(
            Solve {
                judgment,
                star,
                form,
                inputs,
                proof: 0,
                outputs: outputs.len(),
                function: false,
                earlier: Vec::new(),
            },
            premise,
        );
        if let Source::Premise(index) = self.source {
            self.proofs.push((index, proof));
        }
        self.match_all(proof + 1, &outputs);
    }

    fn solve(&mut self, mut solve: Solve, pattern: &Term) -> Register {
        solve.proof = self.fresh_registers(1 + solve.outputs);
        solve.function = self.grammar.judgment(solve.judgment).kind == JudgmentKind::Function;
        let alike = |earlier: &Operation| match earlier {
            Operation::Solve(other) if other.judgment == solve.judgment && !solve.function => {
                Some(other.proof)
            }
            _ => None,
        };
        solve.earlier = self.code.operations.iter().filter_map(alike).collect();
        let proof = solve.proof;
        self.emit(Operation::Solve(solve), pattern, ANY, Side::Whole);
        proof
    }

    fn fresh_registers(&mut self, count: usize) -> Register {
        self.code.registers += count;
        self.code.registers - count
    }

    fn emit(&mut self, operation: Operation, pattern: &Term, sort: SortId, side: Side) {
        self.code.operations.push(operation);
        self.code.blames.push(Blame {
            source: self.source,
            pattern: pattern.clone(),
            sort,
            side,
        });
    }
}
