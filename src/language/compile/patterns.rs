//! The code that matches a pattern against a term, and the code that works out the term which a pattern stands for.

use super::*;
use crate::term::{ConstructorId, Map};

impl Compiler<'_> {
    /// Matches consecutive registers. Shapes are tested before sorts, so that the rule which gets furthest is the
    /// one that a reader would call closest.
    pub fn match_all(&mut self, first: Register, patterns: &[(Term, SortId)]) {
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
    pub fn register(&mut self, term: &Term) -> Register {
        match self.expression(term) {
            Expression::Place(place) if place.path.is_empty() => place.register,
            expression => {
                let target = self.fresh_registers(1);
                self.emit(Operation::Let(target, expression), term, ANY, Side::Whole);
                target
            }
        }
    }

    /// The same, for a term that stands where one of a sort is expected. Where that has no negative numbers and the
    /// language has, a calculation that gives one is undefined.
    pub fn register_of_sort(&mut self, term: &Term, sort: SortId) -> Register {
        let register = self.register(term);
        if self.may_fall_outside(term, sort) {
            self.emit(
                Operation::HasSort(whole(register), sort),
                &Term::Meta(Symbol::new("result"), sort),
                sort,
                Side::Whole,
            );
        }
        register
    }

    fn may_fall_outside(&self, term: &Term, sort: SortId) -> bool {
        let has = |number: i64| self.grammar.sorts_of(&Term::integer(number)).contains(sort);
        matches!(
            self.builtin(term),
            Some((Builtin::Arithmetic(_) | Builtin::Apply, _))
        ) && has(0)
            && !has(-1)
            && !self.grammar.has_only_naturals()
    }

    /// The operands of a phrase or a built-in.
    fn operands(&mut self, term: &Term) -> Vec<Expression> {
        let sorts = term
            .constructor()
            .map_or(&[][..], |id| &self.grammar.constructor(id).operands);
        let operand =
            |(operand, sort): (&Term, &SortId)| match self.may_fall_outside(operand, *sort) {
                true => Expression::Place(whole(self.register_of_sort(operand, *sort))),
                false => self.expression(operand),
            };
        term.operands().iter().zip(sorts).map(operand).collect()
    }

    /// `left ∨ right` or `left ∧ right`. The calls on the right are not made when the left settles it.
    fn connective(
        &mut self,
        builtin: Builtin,
        [left, right]: [&Term; 2],
        whole: &Term,
    ) -> Expression {
        let left = self.expression(left);
        let calls = |part: &Term| matches!(self.grammar.role(part), Role::Call(_));
        if !right.subterms().any(calls) {
            return Expression::Builtin(builtin, vec![left, self.expression(right)]);
        }
        let settled = match builtin {
            Builtin::Or => left.clone(),
            _ => Expression::Builtin(Builtin::Not, vec![left.clone()]),
        };
        let at = self.code.operations.len();
        self.emit(Operation::skip(settled.clone(), 0), whole, ANY, Side::Whole);
        let right = self.expression(right);
        self.code.operations[at] = Operation::skip(settled, self.code.operations.len() - at - 1);
        Expression::Builtin(builtin, vec![left, right])
    }

    /// The body, the replacement and the name of a substitution, and then the number of each one's sort.
    fn substitution(&mut self, term: &Term) -> Expression {
        let mut operands = self.operands(term);
        let sorts = super::super::names::substitution_sorts(self.grammar, term);
        operands.extend(sorts.map(|sort| Expression::Constant(Term::integer(sort.0.into()))));
        Expression::Builtin(Builtin::Substitute, operands)
    }

    pub fn expression(&mut self, term: &Term) -> Expression {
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
                let operands = term
                    .operands()
                    .iter()
                    .zip(&self.grammar.judgment(judgment).inputs);
                let inputs = operands
                    .map(|(operand, sort)| self.register_of_sort(operand, *sort))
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
            (Term::Node(node), Role::Builtin(Builtin::Lookup)) => {
                let map = self.grammar.constructor(node.constructor).operands[0];
                let mut operands = self.operands(term);
                operands.extend(
                    self.grammar
                        .default_of(map)
                        .cloned()
                        .map(Expression::Constant),
                );
                Expression::Builtin(Builtin::Lookup, operands)
            }
            (_, Role::Builtin(Builtin::Substitute)) => self.substitution(term),
            (Term::Node(node), Role::Builtin(builtin @ (Builtin::And | Builtin::Or))) => {
                self.connective(builtin, [&node.operands[0], &node.operands[1]], term)
            }
            (_, Role::Builtin(builtin)) => Expression::Builtin(builtin, self.operands(term)),
            (Term::Node(node), _) => {
                let operands = self.operands(term);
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
