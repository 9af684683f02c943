//! The operations of a rule that need no other rule: matching, building, and the built-ins.

use super::{
    Limit,
    substitute::{all_names, substitute, variant},
};
use crate::language::{Expression, Operation, Place, Register, RuleSet, Solve};
use crate::limits;
use crate::sorting::Order;
use crate::syntax::{Builtin, Comparison, Intrinsic, NameShape, Variable, strings};
use crate::term::{Arithmetic, Map, Operands, Origin, SortId, Term};
use std::{borrow::Cow, cell::Cell};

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
    /// It passes, and so many operations after it are left out.
    Skip(usize),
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
            Operation::Equals(place, expression) => self.with(expression, |value| {
                Ok(self.rules.grammar().alike(value, self.get(place)))
            })?,
            Operation::Check(expression) => match operation.as_skip() {
                Some((condition, count)) => return self.skip(condition, count),
                None => self.holds(expression)?,
            },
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

    #[cold]
    fn skip<'o>(&self, condition: &Expression, count: usize) -> Result<Effect<'o>, Fault> {
        match self.holds(condition) {
            Ok(true) => Ok(Effect::Skip(count)),
            Ok(false) | Err(Fault::Undefined) => Ok(Effect::Pass),
            Err(limit) => Err(limit),
        }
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
                        Ok(inner
                            .iter()
                            .all(|(key, _)| outer.contains(self.key_in(outer, key))))
                    })
                })
            }
            Expression::Builtin(connective @ (Builtin::And | Builtin::Or), operands) => {
                // Either side can settle it, though the other is undefined.
                let settled = Ok(*connective == Builtin::Or);
                let left = self.holds(&operands[0]);
                if left == settled || matches!(left, Err(Fault::Limit(_))) {
                    return left;
                }
                let right = self.holds(&operands[1]);
                if right == settled {
                    right
                } else {
                    right.and(left)
                }
            }
            _ => self.with(expression, |value| self.truth(value)),
        }
    }

    fn truth(&self, value: &Term) -> Result<bool, Fault> {
        self.rules
            .grammar()
            .truths
            .iter()
            .position(|truth| truth.constructor() == value.constructor())
            .map(|at| at == 1)
            .ok_or(Fault::Undefined)
    }

    fn is_member(&self, operands: &[Expression]) -> Result<bool, Fault> {
        self.with(&operands[0], |key| {
            self.with_keys(&operands[1], |set| Ok(set.contains(self.key_in(set, key))))
        })
    }

    fn are_equal(&self, operands: &[Expression]) -> Result<bool, Fault> {
        self.with(&operands[0], |one| {
            self.with(&operands[1], |other| {
                Ok(self.rules.grammar().alike(one, other))
            })
        })
    }

    #[inline(always)]
    fn key_in<'k>(&self, map: &'k Map, key: &'k Term) -> &'k Term {
        self.rules.grammar().key_in(map, key)
    }

    /// Some entries, under the keys that a map has for them if those differ in bound names.
    fn keyed_like<'m>(&self, map: &Map, entries: &'m Map) -> Cow<'m, Map> {
        if entries
            .iter()
            .all(|(key, _)| std::ptr::eq(self.key_in(map, key), key))
        {
            return Cow::Borrowed(entries);
        }
        Cow::Owned(
            entries
                .iter()
                .map(|(key, value)| (self.key_in(map, key).clone(), value.clone()))
                .collect(),
        )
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
            | (Builtin::And | Builtin::Or, _)
            | (Builtin::Compare(Comparison::Equal | Comparison::Unequal), _) => {
                Ok(grammar.truth(self.holds(whole)?))
            }
            (Builtin::Apply, [left, operator, right]) => {
                let operator = self.with(operator, |symbol| {
                    symbol
                        .constructor()
                        .and_then(|id| grammar.constructor(id).operator)
                        .ok_or(Fault::Undefined)
                })?;
                self.with(left, |a| self.with(right, |b| self.operate(operator, a, b)))
            }
            (Builtin::Lookup, [map, key]) => self.with_map(map, |map| {
                self.with(key, |key| {
                    map.get(self.key_in(map, key))
                        .cloned()
                        .ok_or(Fault::Undefined)
                })
            }),
            (Builtin::Lookup, [map, key, default]) => self.with_map(map, |map| {
                self.with(key, |key| match map.get(self.key_in(map, key)) {
                    Some(value) => Ok(value.clone()),
                    None => self.value(default),
                })
            }),
            (Builtin::Entry, _) => match whole.as_intrinsic() {
                Some((Intrinsic::Fresh, arguments)) => self.fresh(arguments),
                _ => Ok(grammar.truth(true)),
            },
            (Builtin::Update, [map, key, value]) => self.with_map(map, |map| {
                let mut map = map.clone();
                // The path that an update copies grows with the logarithm of the map.
                self.charge(map.len().max(1).ilog2() as usize / 2);
                let key = self.with(key, |key| Ok(self.key_in(&map, key).clone()))?;
                map.insert(key, self.value(value)?);
                Ok(map.into())
            }),
            (Builtin::Domain, [map]) => self.with_map(map, |map| {
                self.charge(2 * map.len());
                Ok(Map::set(map.iter().map(|(key, _)| key.clone())).into())
            }),
            (Builtin::Override | Builtin::DisjointUnion, [a, b]) => self.with_map(a, |a| {
                self.with_map(b, |b| {
                    self.charge(2 * b.len());
                    let both = a.overridden(&self.keyed_like(a, b));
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
                    let keys = &self.keyed_like(map, keys);
                    Ok(if builtin == Builtin::Restrict {
                        map.restricted(keys)
                    } else {
                        map.without(keys)
                    }
                    .into())
                })
            }),
            (Builtin::Substitute, _) => self.substitute(operands),
            (_, [left, right]) => {
                self.with(left, |a| self.with(right, |b| self.operate(builtin, a, b)))
            }
            _ => Err(Fault::Undefined),
        }
    }

    #[inline(never)]
    fn fresh(&self, arguments: &[Expression]) -> Result<Term, Fault> {
        let values = arguments.iter().map(|argument| self.value(argument));
        let values: Vec<Term> = values.collect::<Result<_, _>>()?;
        let Some(&Term::Name(name, origin)) = values.first() else {
            return Err(Fault::Undefined);
        };
        self.charge(values.iter().map(|value| value.size() as usize / 2).sum());
        let taken = all_names(&values[1..]);
        let fresh = if taken.contains(&name) {
            variant(name, &taken)
        } else {
            Some(name)
        };
        Ok(Term::Name(fresh.ok_or(Fault::Undefined)?, origin))
    }

    #[inline(never)]
    fn substitute(&self, operands: &[Expression]) -> Result<Term, Fault> {
        let (grammar, Term::Name(name, _)) = (self.rules.grammar(), self.value(&operands[2])?)
        else {
            return Err(Fault::Undefined);
        };
        let sort = |operand: usize| match operands.get(3 + operand) {
            Some(Expression::Constant(Term::Integer(sort, _))) => SortId(*sort as u8),
            _ => crate::syntax::ANY,
        };
        let (body, replacement) = (self.value(&operands[0])?, self.value(&operands[1])?);
        let variable = Variable {
            name,
            sorts: grammar.names_at(sort(2)),
        };
        bounded(
            substitute(
                grammar,
                (&body, sort(0)),
                (&replacement, sort(1)),
                variable,
                self.work,
            )
            .map_err(Fault::Limit)?,
        )
    }

    #[inline]
    fn operate(&self, operator: Builtin, a: &Term, b: &Term) -> Result<Term, Fault> {
        let truth = match operator {
            Builtin::Arithmetic(operation) => return self.arithmetic(operation, a, b),
            Builtin::And => self.truth(a)? & self.truth(b)?,
            Builtin::Or => self.truth(a)? | self.truth(b)?,
            Builtin::Compare(comparison) => {
                let order = a
                    .compare_integers(b)
                    .map_or_else(|| self.compare_names(a, b), Ok)?;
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

    #[cold]
    fn compare_names(&self, a: &Term, b: &Term) -> Result<std::cmp::Ordering, Fault> {
        match (a, b) {
            (Term::Name(one, _), Term::Name(other, _)) if self.rules.grammar().has_shapes() => {
                self.charge((one.text().len() + other.text().len()) / 16);
                Ok(strings::order(*one, *other))
            }
            _ => Err(Fault::Undefined),
        }
    }

    /// The sum of two strings. No name is ever freed, so each byte is charged.
    #[cold]
    fn join(&self, operation: Arithmetic, a: &Term, b: &Term) -> Result<Term, Fault> {
        match (operation, a, b) {
            (Arithmetic::Add, &Term::Name(one, _), &Term::Name(other, _))
                if [one, other].map(NameShape::of) == [NameShape::String; 2] =>
            {
                let length = one.text().len() + other.text().len();
                if length > limits::TERM_SIZE as usize {
                    return Err(Fault::Limit(Limit::Term));
                }
                self.charge(length);
                Ok(Term::Name(strings::joined(one, other), Origin::default()))
            }
            _ => Err(Fault::Undefined),
        }
    }

    #[inline]
    fn arithmetic(&self, operation: Arithmetic, a: &Term, b: &Term) -> Result<Term, Fault> {
        let result = operation
            .apply(a, b)
            .filter(|result| self.rules.negatives || !result.is_negative());
        let Some(result) = result else {
            return self.join(operation, a, b);
        };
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
}

/// The elements of a set, or its subsets, smallest first.
pub(super) fn choices(set: &Map, subsets: bool, work: &Cell<u64>) -> Result<Vec<Term>, Fault> {
    let elements: Vec<Term> = set
        .sorted()
        .into_iter()
        .map(|(key, _)| key.clone())
        .collect();
    work.set(work.get() + elements.len() as u64);
    if !subsets {
        return Ok(elements);
    }
    if elements.len() > limits::SUBSET_ELEMENTS {
        return Err(Fault::Limit(Limit::Subsets));
    }
    let mut masks: Vec<usize> = (0..1 << elements.len()).collect();
    masks.order_by_key(|mask| mask.count_ones());
    work.set(work.get() + (masks.len() * elements.len()) as u64);
    let subset = |mask: &usize| {
        let members = (0..elements.len()).filter(|index| mask >> index & 1 == 1);
        Map::set(members.map(|index| elements[index].clone())).into()
    };
    Ok(masks.iter().map(subset).collect())
}

#[inline]
pub(super) fn bounded(term: Term) -> Result<Term, Fault> {
    if term.size() > limits::TERM_SIZE {
        Err(Fault::Limit(Limit::Term))
    } else {
        Ok(term)
    }
}
