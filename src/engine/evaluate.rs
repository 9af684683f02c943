//! The operations of a rule that need no other rule: matching, building, and the built-ins.

use super::{Limit, substitute::substitute};
use crate::language::{Expression, Operation, Place, Register, RuleSet, Solve};
use crate::limits;
use crate::sorting::sort_by_key;
use crate::syntax::{Builtin, Comparison};
use crate::term::{Arithmetic, Map, Operands, Origin, Term};
use std::cell::Cell;

/// Why an expression has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    Undefined,
    Limit(Limit),
}

/// What an operation comes to, as far as that needs no other rule and no choice.
pub(super) enum Effect<'a> {
    Pass,
    Fail,
    Set(Register, Term),
    Solve(&'a Solve),
    /// It chooses a value, or takes a location or some input.
    Generate,
}

/// What a rule's operations can see.
pub(super) struct Scope<'a> {
    pub rules: &'a RuleSet,
    pub values: &'a [Term],
    /// Each register holds an index of `values`, so that passing a store on costs nothing.
    pub registers: &'a [u32],
    /// Charged for operations that take more than constant time.
    pub work: &'a Cell<u64>,
}

impl<'a> Scope<'a> {
    #[inline(always)]
    pub fn get(&self, place: &Place) -> &'a Term {
        let start = &self.values[self.registers[place.register] as usize];
        match place.path[..] {
            [] => start,
            [index] => &start.operands()[usize::from(index)],
            _ => place
                .path
                .iter()
                .fold(start, |term, index| &term.operands()[usize::from(*index)]),
        }
    }

    fn charge(&self, work: usize) {
        self.work.set(self.work.get() + work as u64);
    }

    #[inline(always)]
    pub fn perform<'o>(&self, operation: &'o Operation) -> Result<Effect<'o>, Fault> {
        let passed = match operation {
            Operation::HasConstructor(place, constructor) => {
                self.get(place).constructor() == Some(*constructor)
            }
            Operation::HasSort(place, sort) => self
                .rules
                .grammar()
                .sorts_of(self.get(place))
                .contains(*sort),
            Operation::Equals(place, expression) => {
                self.with(expression, |value| Ok(value == self.get(place)))?
            }
            Operation::Check(expression) => self.holds(expression)?,
            Operation::Let(register, expression) => {
                return Ok(Effect::Set(*register, self.value(expression)?));
            }
            Operation::Solve(solve) => return Ok(Effect::Solve(solve)),
            Operation::Choose { .. } | Operation::Fresh(..) | Operation::Input(_) => {
                return Ok(Effect::Generate);
            }
        };
        Ok(if passed { Effect::Pass } else { Effect::Fail })
    }

    /// Uses an expression's value, without copying one that is already somewhere.
    #[inline(always)]
    fn with<T>(
        &self,
        expression: &Expression,
        using: impl FnOnce(&Term) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let computed;
        using(match expression {
            Expression::Place(place) => self.get(place),
            Expression::Constant(term) => term,
            _ => {
                computed = self.compute(expression)?;
                &computed
            }
        })
    }

    /// Uses a map, or a set. Where only the keys matter, `dom(m)` is not built.
    #[inline(always)]
    pub fn with_keys<T>(
        &self,
        expression: &Expression,
        using: impl FnOnce(&Map) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let inner = if let Expression::Builtin(Builtin::Domain, operands) = expression {
            &operands[0]
        } else {
            expression
        };
        self.with(inner, |term| using(term.as_map().ok_or(Fault::Undefined)?))
    }

    #[inline(always)]
    fn with_map<T>(
        &self,
        expression: &Expression,
        using: impl FnOnce(&Map) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.with(expression, |term| {
            using(term.as_map().ok_or(Fault::Undefined)?)
        })
    }

    #[inline(always)]
    pub fn value(&self, expression: &Expression) -> Result<Term, Fault> {
        match expression {
            Expression::Place(place) => Ok(self.get(place).clone()),
            Expression::Constant(term) => Ok(term.clone()),
            _ => self.compute(expression),
        }
    }

    fn compute(&self, expression: &Expression) -> Result<Term, Fault> {
        match expression {
            Expression::Make(constructor, parts) => {
                let (grammar, id, origin) = (self.rules.grammar(), *constructor, Origin::default());
                // The usual shape has a call of its own, in which the loops over operands unroll.
                if let [a, b] = &parts[..] {
                    return bounded(grammar.make(
                        id,
                        Operands::Two([self.value(a)?, self.value(b)?]),
                        origin,
                    ));
                }
                let operands = match &parts[..] {
                    [a] => Operands::One([self.value(a)?]),
                    [a, b, c] => Operands::Three([self.value(a)?, self.value(b)?, self.value(c)?]),
                    _ => parts
                        .iter()
                        .map(|part| self.value(part))
                        .collect::<Result<_, _>>()?,
                };
                bounded(grammar.make(id, operands, origin))
            }
            Expression::Builtin(builtin, operands) => self.builtin(*builtin, operands, expression),
            _ => self.value(expression),
        }
    }

    fn holds(&self, expression: &Expression) -> Result<bool, Fault> {
        match expression {
            Expression::Builtin(Builtin::Member, operands) => self.is_member(operands),
            Expression::Builtin(Builtin::NotMember, operands) => Ok(!self.is_member(operands)?),
            Expression::Builtin(Builtin::Not, operands) => Ok(!self.holds(&operands[0])?),
            Expression::Builtin(Builtin::Compare(Comparison::Equal), operands) => {
                self.are_equal(operands)
            }
            Expression::Builtin(Builtin::Compare(Comparison::Unequal), operands) => {
                Ok(!self.are_equal(operands)?)
            }
            Expression::Builtin(Builtin::Subset, operands) => {
                self.with_keys(&operands[0], |inner| {
                    self.charge(inner.len());
                    self.with_keys(&operands[1], |outer| {
                        Ok(inner.iter().all(|(key, _)| outer.contains(key)))
                    })
                })
            }
            _ => self.with(expression, |value| self.truth(value)),
        }
    }

    fn truth(&self, value: &Term) -> Result<bool, Fault> {
        self.rules
            .grammar()
            .truths
            .iter()
            .position(|it| it.constructor() == value.constructor())
            .map(|at| at == 1)
            .ok_or(Fault::Undefined)
    }

    fn is_member(&self, operands: &[Expression]) -> Result<bool, Fault> {
        self.with(&operands[0], |key| {
            self.with_keys(&operands[1], |set| Ok(set.contains(key)))
        })
    }

    fn are_equal(&self, operands: &[Expression]) -> Result<bool, Fault> {
        self.with(&operands[0], |a| self.with(&operands[1], |b| Ok(a == b)))
    }

    fn builtin(
        &self,
        builtin: Builtin,
        operands: &[Expression],
        whole: &Expression,
    ) -> Result<Term, Fault> {
        let grammar = self.rules.grammar();
        match (builtin, operands) {
            (Builtin::Member | Builtin::NotMember | Builtin::Subset | Builtin::Not, _)
            | (Builtin::Compare(Comparison::Equal | Comparison::Unequal), _) => {
                Ok(grammar.truth(self.holds(whole)?))
            }
            (Builtin::Apply, [left, operator, right]) => {
                let operator = self.with(operator, |it| {
                    it.constructor()
                        .and_then(|id| grammar.constructor(id).operator)
                        .ok_or(Fault::Undefined)
                })?;
                self.with(left, |a| self.with(right, |b| self.operate(operator, a, b)))
            }
            (Builtin::Lookup, [map, key]) => self.with_map(map, |map| {
                self.with(key, |key| map.get(key).cloned().ok_or(Fault::Undefined))
            }),
            (Builtin::Update, [map, key, value]) => self.with_map(map, |map| {
                let mut map = map.clone();
                // The path that an update copies grows with the logarithm of the map.
                self.charge(map.len().max(1).ilog2() as usize / 2);
                map.insert(self.value(key)?, self.value(value)?);
                Ok(map.into())
            }),
            (Builtin::Domain, [map]) => self.with_map(map, |map| {
                self.charge(2 * map.len());
                Ok(Map::set(map.iter().map(|(key, _)| key.clone())).into())
            }),
            (Builtin::Override | Builtin::DisjointUnion, [a, b]) => self.with_map(a, |a| {
                self.with_map(b, |b| {
                    self.charge(2 * b.len());
                    let both = a.overridden(b);
                    if builtin == Builtin::Override || both.len() == a.len() + b.len() {
                        Ok(both.into())
                    } else {
                        Err(Fault::Undefined)
                    }
                })
            }),
            (Builtin::Restrict | Builtin::Remove, [map, keys]) => self.with_map(map, |map| {
                self.with_keys(keys, |keys| {
                    self.charge(2 * keys.len());
                    Ok(if builtin == Builtin::Restrict {
                        map.restricted(keys)
                    } else {
                        map.without(keys)
                    }
                    .into())
                })
            }),
            (Builtin::Substitute, [body, replacement, name]) => {
                let Term::Name(name, _) = self.value(name)? else {
                    return Err(Fault::Undefined);
                };
                bounded(substitute(
                    grammar,
                    &self.value(body)?,
                    &self.value(replacement)?,
                    name,
                    self.work,
                ))
            }
            (_, [left, right]) => {
                self.with(left, |a| self.with(right, |b| self.operate(builtin, a, b)))
            }
            _ => Err(Fault::Undefined),
        }
    }

    #[inline]
    fn operate(&self, operator: Builtin, a: &Term, b: &Term) -> Result<Term, Fault> {
        let truth = match operator {
            Builtin::Arithmetic(operation) => return self.arithmetic(operation, a, b),
            Builtin::And => self.truth(a)? & self.truth(b)?,
            Builtin::Or => self.truth(a)? | self.truth(b)?,
            Builtin::Compare(comparison) => {
                let order = a.compare_integers(b).ok_or(Fault::Undefined)?;
                match comparison {
                    Comparison::Equal => order.is_eq(),
                    Comparison::Unequal => order.is_ne(),
                    Comparison::Less => order.is_lt(),
                    Comparison::AtMost => order.is_le(),
                    Comparison::Greater => order.is_gt(),
                    Comparison::AtLeast => order.is_ge(),
                }
            }
            _ => return Err(Fault::Undefined),
        };
        Ok(self.rules.grammar().truth(truth))
    }

    #[inline]
    fn arithmetic(&self, operation: Arithmetic, a: &Term, b: &Term) -> Result<Term, Fault> {
        let result = operation
            .apply(a, b)
            .filter(|it| self.rules.negatives || !it.is_negative())
            .ok_or(Fault::Undefined)?;
        if let (Term::Integer(..), Term::Integer(..)) = (a, b) {
            return Ok(result);
        }
        let words = |term: &Term| {
            if let Term::Big(value) = term {
                value.bits() as usize / 64
            } else {
                0
            }
        };
        let products = if matches!(operation, Arithmetic::Add | Arithmetic::Subtract) {
            0
        } else {
            words(a) * words(b) / 64
        };
        self.charge(words(a).max(words(b)) / 2 + products);
        if matches!(&result, Term::Big(value) if value.bits() > limits::INTEGER_BITS) {
            Err(Fault::Limit(Limit::Integer))
        } else {
            Ok(result)
        }
    }

    /// The elements of a set, or its subsets, smallest first.
    pub fn choices(&self, set: &Expression, subsets: bool) -> Result<Vec<Term>, Fault> {
        let elements: Vec<Term> = self.with_keys(set, |set| {
            Ok(set
                .sorted()
                .into_iter()
                .map(|(key, _)| key.clone())
                .collect())
        })?;
        self.charge(elements.len());
        if !subsets {
            return Ok(elements);
        }
        if elements.len() > limits::SUBSET_ELEMENTS {
            return Err(Fault::Limit(Limit::Subsets));
        }
        let mut masks: Vec<usize> = (0..1 << elements.len()).collect();
        sort_by_key(&mut masks, |mask| mask.count_ones());
        self.charge(masks.len() * elements.len());
        let subset = |mask: &usize| {
            Map::set(
                elements
                    .iter()
                    .enumerate()
                    .filter(|(at, _)| mask >> at & 1 == 1)
                    .map(|(_, it)| it.clone()),
            )
        };
        Ok(masks.iter().map(|mask| subset(mask).into()).collect())
    }
}

#[inline]
fn bounded(term: Term) -> Result<Term, Fault> {
    if term.size() > limits::TERM_SIZE {
        Err(Fault::Limit(Limit::Term))
    } else {
        Ok(term)
    }
}
