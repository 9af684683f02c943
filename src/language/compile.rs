//! Compiles one rule: works out an order in which its metavariables are determined, or says which one never is.
//!
//! The conclusion's inputs are matched first. Then each side condition runs as soon as it can, and each premise
//! when no condition is ready. Patterns are small, so recursion on them is safe.

use super::code::*;
use crate::syntax::{ANY, Builtin, Comparison, Grammar, JudgmentKind, Role, SET, SortKind};
use crate::term::{Arithmetic, ConstructorId, Map, SortId, Symbol, Term};

/// A metavariable that is needed before anything gives it a value, and the part of the rule that needs it.
pub(super) struct Undetermined(pub Symbol, pub Source);

/// The parts of a rule, as patterns.
pub(super) struct Outline<'a> {
    pub inputs: Vec<(Term, SortId)>,
    pub premises: &'a [Term],
    pub conditions: &'a [Term],
    pub outputs: Vec<Term>,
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
    code: Code,
    source: Source,
    tasks: Vec<(Source, Task)>,
    proofs: Vec<(usize, Register)>,
}

pub(super) fn compile(grammar: &Grammar, outline: &Outline) -> Result<Code, Undetermined> {
    let code = Code {
        registers: outline.inputs.len(),
        ..Code::default()
    };
    let mut compiler = Compiler {
        grammar,
        code,
        source: Source::Goal,
        tasks: Vec::new(),
        proofs: Vec::new(),
    };
    compiler.match_all(0, &outline.inputs);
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
            .filter_map(|(at, (_, task))| Some((compiler.rank(task)?, at)));
        let Some((_, at)) = ranks.min() else {
            return Err(compiler.culprit());
        };
        let (source, task) = compiler.tasks.remove(at);
        compiler.source = source;
        compiler.perform(task);
    }
    compiler.source = Source::Result;
    for output in &outline.outputs {
        if let Some(name) = compiler.unbound(output) {
            return Err(Undetermined(name, Source::Result));
        }
        let register = compiler.register(output);
        compiler.code.outputs.push(register);
    }
    compiler.proofs.sort_by_key(|(premise, _)| *premise);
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
                if !self.is_known(left) =>
            {
                Some((left, right))
            }
            _ => None,
        }
    }

    /// How soon a task should run, if it can run now.
    fn rank(&self, task: &Task) -> Option<u8> {
        let condition = match task {
            Task::Compare(_, term, _) => return self.is_known(term).then_some(0),
            Task::Premise(premise) => {
                return split(self.grammar, premise)[0]
                    .iter()
                    .all(|(input, _)| self.is_known(input))
                    .then_some(1);
            }
            Task::Condition(condition) => condition,
        };
        let reads = condition
            .subterms()
            .any(|operand| self.grammar.role(operand) == Role::Builtin(Builtin::Input));
        let soon = if reads { 2 } else { 0 };
        match self.builtin(condition) {
            _ if self.is_known(condition) => Some(soon),
            Some((Builtin::Compare(Comparison::Equal), [a, b])) => {
                ((self.is_known(a) && self.can_bind(b)) || (self.is_known(b) && self.can_bind(a)))
                    .then_some(soon)
            }
            Some((Builtin::Member | Builtin::Subset, [a, set])) => {
                (self.is_known(set) && self.can_bind(a)).then_some(2)
            }
            Some((Builtin::NotMember, [Term::Meta(_, sort), set])) => (self.is_known(set)
                && self.grammar.sort(*sort).kind == SortKind::Location)
                .then_some(2),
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

    fn perform(&mut self, task: Task) {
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
        let [inputs, outputs] = split(self.grammar, premise);
        let inputs = inputs
            .iter()
            .map(|(input, _)| self.register(input))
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

    /// Matches consecutive registers. Shapes are tested before sorts, so that the rule which gets furthest is the
    /// one that a reader would call closest.
    fn match_all(&mut self, first: Register, patterns: &[(Term, SortId)]) {
        let mut leaves = Vec::new();
        for (index, (pattern, sort)) in patterns.iter().enumerate() {
            self.match_shape(
                whole(first + index),
                pattern,
                *sort,
                Side::Whole,
                &mut leaves,
            );
        }
        for (place, pattern, expected, side) in leaves {
            let Term::Meta(name, sort) = pattern else {
                continue;
            };
            if let Some(earlier) = self.place_of(name) {
                self.emit(
                    Operation::Equals(place, Expression::Place(earlier.clone())),
                    &pattern,
                    sort,
                    side,
                );
                continue;
            }
            if !self.grammar.includes(sort, expected) {
                self.emit(
                    Operation::HasSort(place.clone(), sort),
                    &pattern,
                    expected,
                    side,
                );
            }
            self.code.bindings.push(Binding {
                name,
                sort,
                place,
                ready: self.code.operations.len(),
            });
        }
    }

    fn match_shape(
        &mut self,
        place: Place,
        pattern: &Term,
        sort: SortId,
        side: Side,
        leaves: &mut Vec<(Place, Term, SortId, Side)>,
    ) {
        match (pattern, pattern.constructor()) {
            (Term::Meta(..), _) => leaves.push((place, pattern.clone(), sort, side)),
            (_, Some(constructor)) if self.grammar.role(pattern) == Role::Syntax => {
                self.emit(
                    Operation::HasConstructor(place.clone(), constructor),
                    pattern,
                    sort,
                    side,
                );
                let sorts = &self.grammar.constructor(constructor).operands;
                for (index, (operand, sort)) in pattern.operands().iter().zip(sorts).enumerate() {
                    let mut inner = place.clone();
                    inner.path.push(index as u8);
                    self.match_shape(inner, operand, *sort, self.side(pattern, index), leaves);
                }
            }
            (_, Some(_)) => match self.offset(pattern) {
                Some((variable, amount)) => {
                    let target = self.fresh_registers(1);
                    let operands = vec![
                        Expression::Place(place),
                        Expression::Constant(amount.clone()),
                    ];
                    let difference =
                        Expression::Builtin(Builtin::Arithmetic(Arithmetic::Subtract), operands);
                    self.emit(Operation::Let(target, difference), pattern, sort, side);
                    self.match_shape(whole(target), variable, ANY, side, leaves);
                }
                None => self
                    .tasks
                    .push((self.source, Task::Compare(place, pattern.clone(), sort))),
            },
            _ => self.emit(
                Operation::Equals(place, Expression::Constant(unplaced(pattern))),
                pattern,
                sort,
                side,
            ),
        }
    }

    fn side(&self, pattern: &Term, index: usize) -> Side {
        match pattern
            .constructor()
            .is_some_and(|constructor| self.grammar.is_infix(constructor))
        {
            true if index == 0 => Side::Left,
            true if index + 1 == pattern.operands().len() => Side::Right,
            _ => Side::Within,
        }
    }

    /// A register that holds the value of a term whose metavariables are all known.
    fn register(&mut self, term: &Term) -> Register {
        match self.expression(term) {
            Expression::Place(place) if place.path.is_empty() => place.register,
            expression => {
                let target = self.fresh_registers(1);
                self.emit(Operation::Let(target, expression), term, ANY, Side::Whole);
                target
            }
        }
    }

    fn expression(&mut self, term: &Term) -> Expression {
        let parts = |compiler: &mut Self, terms: &[Term]| {
            terms
                .iter()
                .map(|operand| compiler.expression(operand))
                .collect::<Vec<_>>()
        };
        match (term, self.grammar.role(term)) {
            (Term::Meta(name, _), _) => {
                Expression::Place(self.place_of(*name).cloned().unwrap_or(whole(0)))
            }
            (_, Role::Call(judgment)) => {
                let inputs = term
                    .operands()
                    .iter()
                    .map(|operand| self.register(operand))
                    .collect();
                let call = Solve {
                    judgment,
                    star: false,
                    form: 0,
                    inputs,
                    proof: 0,
                    outputs: 1,
                    function: true,
                    earlier: Vec::new(),
                };
                Expression::Place(whole(self.solve(call, term) + 1))
            }
            (_, Role::Builtin(Builtin::Input)) => {
                let target = self.fresh_registers(1);
                self.emit(Operation::Input(target), term, ANY, Side::Whole);
                Expression::Place(whole(target))
            }
            (_, Role::Builtin(Builtin::Literal)) => self.grammar.entries(term).fold(
                Expression::Constant(Map::default().into()),
                |map, entry| {
                    let filler = (entry.len() == 1).then(|| Expression::Constant(Term::integer(0)));
                    Expression::Builtin(
                        Builtin::Update,
                        [map]
                            .into_iter()
                            .chain(parts(self, entry))
                            .chain(filler)
                            .collect(),
                    )
                },
            ),
            (_, Role::Builtin(builtin)) => {
                Expression::Builtin(builtin, parts(self, term.operands()))
            }
            (Term::Node(node), _) => {
                let operands = parts(self, &node.operands);
                self.matched_whole(node.constructor, &operands)
                    .unwrap_or(Expression::Make(node.constructor, operands))
            }
            _ => Expression::Constant(unplaced(term)),
        }
    }

    /// A phrase that the rule matched and now writes again, such as a `while`, is shared and keeps its origin.
    fn matched_whole(
        &self,
        constructor: ConstructorId,
        operands: &[Expression],
    ) -> Option<Expression> {
        self.code.operations.iter().find_map(|operation| {
            let Operation::HasConstructor(whole, matched) = operation else { return None };
            let its_own = |(index, operand): (usize, &Expression)| {
                matches!(operand, Expression::Place(place)
                    if place.register == whole.register && place.path.split_last() == Some((&(index as u8), &whole.path[..])))
            };
            (*matched == constructor && operands.iter().enumerate().all(its_own)).then(|| Expression::Place(whole.clone()))
        })
    }
}

/// A constant of a rule was not written in the program, so it must not point into it.
fn unplaced(term: &Term) -> Term {
    match term {
        Term::Integer(value, _) => Term::integer(*value),
        Term::Name(symbol, _) => Term::name(symbol.text()),
        Term::Atom(constructor, _) => Term::atom(*constructor),
        _ => term.clone(),
    }
}
