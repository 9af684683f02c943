//! The built-ins on terms that hold metavariables. Each gives a value only if that is right whatever they stand for.

use super::{Application, Machine};
use crate::engine::Cause;
use crate::engine::evaluate::{Scope, bounded};
use crate::engine::unknowns::{Obstacle, Unknowns};
use crate::language::{Expression, Place};
use crate::syntax::{ANY, Builtin, Comparison, Grammar, Intrinsic};
use crate::term::{Map, Term};
use std::rc::Rc;

type Calculated<T = Term> = Result<T, Obstacle>;

const UNDEFINED: Obstacle = Obstacle::Refuted(Cause::Undefined);

pub(in crate::engine) struct Calculator<'a> {
    machine: &'a Machine,
    grammar: &'a Grammar,
    registers: &'a [Term],
    unknowns: &'a Unknowns,
}

impl Machine {
    pub fn calculator<'a>(
        &'a self,
        application: &'a Application,
        unknowns: &'a Unknowns,
    ) -> Calculator<'a> {
        Calculator {
            machine: self,
            grammar: self.rules.grammar(),
            registers: &application.registers,
            unknowns,
        }
    }
}

impl Unknowns {
    /// What stands at a place, with its head solved. The way to it has been matched.
    pub fn at<'a>(&'a self, registers: &'a [Term], place: &Place) -> &'a Term {
        let start = self.head(&registers[place.register]);
        let inward = |term: &'a Term, index: &u8| self.head(&term.operands()[usize::from(*index)]);
        place.path.iter().fold(start, inward)
    }
}

impl<'a> Calculator<'a> {
    pub fn get(&self, place: &Place) -> &'a Term {
        self.unknowns.at(self.registers, place)
    }

    /// An expression's value, with its head solved.
    pub fn value(&self, expression: &Expression) -> Calculated {
        match expression {
            Expression::Place(place) => Ok(self.get(place).clone()),
            Expression::Constant(Term::Atom(constructor, _)) => {
                Ok(Term::Atom(*constructor, self.machine.origin))
            }
            Expression::Constant(term) => Ok(term.clone()),
            Expression::Make(constructor, parts) => {
                let operands = parts
                    .iter()
                    .map(|part| self.value(part))
                    .collect::<Calculated<_>>()?;
                Ok(bounded(self.grammar.make(
                    *constructor,
                    operands,
                    self.machine.origin,
                ))?)
            }
            Expression::Builtin(builtin, operands) => self.builtin(*builtin, operands, expression),
        }
    }

    fn resolved(&self, expression: &Expression) -> Calculated {
        Ok(self
            .unknowns
            .resolve(self.grammar, &self.value(expression)?))
    }

    /// The value of an expression that must be wholly known.
    fn closed(&self, expression: &Expression) -> Calculated {
        let value = self.resolved(expression)?;
        self.unknowns.blocker([&value]).map_or(Ok(value), Err)
    }

    /// The entries that a map is known to have, and what stops the rest from being known, if anything.
    fn entries(&self, expression: &Expression) -> Calculated<(Rc<Map>, Option<Obstacle>)> {
        let map = match expression {
            Expression::Builtin(Builtin::Domain, operands) => self.value(&operands[0])?,
            _ => self.value(expression)?,
        };
        match &map {
            Term::Map(known) => {
                let keys = known
                    .open_entries()
                    .map(|(key, _)| key)
                    .filter(|key| key.is_open());
                Ok((known.clone(), self.unknowns.blocker(keys)))
            }
            _ => match self.grammar.known_entries(&map) {
                (Some(base), known) => Ok((Rc::new(known), Some(Obstacle::Blocked(base.clone())))),
                (None, _) => Err(UNDEFINED),
            },
        }
    }

    /// A map or a set, all of whose keys must be known. Where only they matter, `dom(m)` is not built.
    pub fn keys(&self, expression: &Expression) -> Calculated<Rc<Map>> {
        let (known, obstacle) = self.entries(expression)?;
        obstacle.map_or(Ok(known), Err)
    }

    fn look_up(&self, map: &Expression, key: &Expression) -> Calculated<Result<Term, Term>> {
        let ((known, obstacle), key) = (self.entries(map)?, self.resolved(key)?);
        if let Some(value) = known.get(self.grammar.key_in(&known, &key)) {
            return Ok(Ok(self.unknowns.head(value).clone()));
        }
        let key_matters = !known.is_empty();
        let obstacle = obstacle.or_else(|| self.unknowns.blocker([&key]).filter(|_| key_matters));
        obstacle.map_or(Ok(Err(key)), Err)
    }

    fn builtin(&self, builtin: Builtin, operands: &[Expression], whole: &Expression) -> Calculated {
        let values = match (builtin, operands) {
            (
                Builtin::Member | Builtin::NotMember | Builtin::Not | Builtin::And | Builtin::Or,
                _,
            )
            | (Builtin::Compare(Comparison::Equal | Comparison::Unequal), _) => {
                return Ok(self.grammar.truth(self.holds(whole)?));
            }
            (Builtin::Lookup, [map, key]) => {
                return self
                    .look_up(map, key)?
                    .map_err(|key| Obstacle::Refuted(Cause::Unbound(key)));
            }
            (Builtin::Lookup, [map, key, default]) => {
                return self.look_up(map, key)?.or_else(|_| self.value(default));
            }
            (Builtin::Entry, [_, argument])
                if matches!(whole.as_intrinsic(), Some((Intrinsic::Given, _))) =>
            {
                let value = self.value(argument)?;
                let unsolved = self.unknowns.unsolved([&value]);
                let is_rigid = |meta: &Term| self.unknowns.number(meta).is_none();
                return Ok(self.grammar.truth(unsolved.into_iter().all(is_rigid)));
            }
            (Builtin::Entry, [_, argument])
                if matches!(whole.as_intrinsic(), Some((Intrinsic::Shaped, _))) =>
            {
                let value = self.value(argument)?;
                return Ok(self.grammar.truth(self.unknowns.number(&value).is_none()));
            }
            (Builtin::Update, [map, key, value]) => {
                // What is solved is filled in, so that a context holds few open entries.
                let entry = (self.closed(key)?, self.resolved(value)?);
                match self.value(map)? {
                    Term::Map(_) => vec![self.map(map)?, entry.0, entry.1],
                    map => return self.update(map, [entry]),
                }
            }
            (Builtin::Override, [map, more]) => match (self.value(map)?, self.keys(more)?) {
                (whole @ Term::Map(_), more) if more.is_empty() => return Ok(whole),
                (Term::Map(_), _) => {
                    vec![
                        self.map(map)?,
                        self.unknowns.resolve(self.grammar, &self.map(more)?),
                    ]
                }
                (map, more) => {
                    return self.update(
                        map,
                        more.iter().map(|(key, value)| (key.clone(), value.clone())),
                    );
                }
            },
            (
                Builtin::Domain
                | Builtin::DisjointUnion
                | Builtin::Restrict
                | Builtin::Remove
                | Builtin::Subset,
                _,
            ) => operands
                .iter()
                .map(|operand| self.map(operand))
                .collect::<Calculated<_>>()?,
            (Builtin::Substitute, [body, replacement, rest @ ..]) => {
                // A rigid replacement is taken to have none of the body's bound names free.
                let replacement = self.resolved(replacement)?;
                let mut values = vec![self.closed(body)?];
                let binds = |term: &Term| {
                    (0..term.operands().len()).any(|index| self.grammar.is_binder(term, index))
                };
                match self.unknowns.blocker([&replacement]) {
                    Some(Obstacle::Blocked(meta))
                        if self.unknowns.number(&meta).is_some()
                            && values[0].subterms().any(binds) =>
                    {
                        return Err(Obstacle::Blocked(meta));
                    }
                    _ => values.push(replacement),
                }
                values.extend(
                    rest.iter()
                        .map(|operand| self.closed(operand))
                        .collect::<Calculated<Vec<_>>>()?,
                );
                values
            }
            _ => operands
                .iter()
                .map(|operand| self.closed(operand))
                .collect::<Calculated<_>>()?,
        };
        let scope = Scope {
            rules: &self.machine.rules,
            values: &[],
            registers: &[],
            work: &self.machine.work,
        };
        let constants = values.into_iter().map(Expression::Constant).collect();
        Ok(scope.value(&Expression::Builtin(builtin, constants))?)
    }

    /// A map whose keys are known, though its values need not be.
    fn map(&self, expression: &Expression) -> Calculated {
        match expression {
            Expression::Builtin(Builtin::Domain, _) => self.value(expression),
            _ => Ok(Term::Map(self.keys(expression)?)),
        }
    }

    /// Updates a map that is a rigid metavariable, or is made from one.
    fn update(&self, map: Term, entries: impl IntoIterator<Item = (Term, Term)>) -> Calculated {
        let sort = match self.grammar.known_entries(&map).0 {
            Some(base) if self.unknowns.number(base).is_some() => {
                return Err(Obstacle::Blocked(base.clone()));
            }
            Some(Term::Meta(_, sort)) => *sort,
            _ => ANY,
        };
        let blocked = self.unknowns.blocker([&map]).unwrap_or(UNDEFINED);
        let update = |map: Term, (key, value)| {
            self.machine.charge(map.height().into());
            self.grammar.updated(&map, sort, key, value)
        };
        entries.into_iter().try_fold(map, update).ok_or(blocked)
    }

    pub fn holds(&self, condition: &Expression) -> Calculated<bool> {
        let Expression::Builtin(builtin, operands) = condition else {
            return self.truth(condition);
        };
        match (builtin, &operands[..]) {
            (Builtin::Member, [key, set]) => Ok(self.look_up(set, key)?.is_ok()),
            (Builtin::NotMember, [key, set]) => Ok(self.look_up(set, key)?.is_err()),
            (Builtin::Not, [inner]) => Ok(!self.holds(inner)?),
            (Builtin::Compare(Comparison::Equal), [one, other]) => self.are_alike(one, other),
            (Builtin::Compare(Comparison::Unequal), [one, other]) => {
                Ok(!self.are_alike(one, other)?)
            }
            (Builtin::And | Builtin::Or, [left, right]) => {
                let settling = *builtin == Builtin::Or;
                match self.holds(left) {
                    Ok(left) if left == settling => Ok(settling),
                    left => match (left, self.holds(right)) {
                        (_, Ok(right)) if right == settling => Ok(settling),
                        (Err(Obstacle::Refuted(_)), Err(blocked @ Obstacle::Blocked(_))) => {
                            Err(blocked)
                        }
                        (left, right) => left.and(right),
                    },
                }
            }
            _ => self.truth(condition),
        }
    }

    fn truth(&self, expression: &Expression) -> Calculated<bool> {
        let value = self.closed(expression)?;
        let mut truths = self.grammar.truths.iter();
        truths
            .position(|truth| *truth == value)
            .map(|index| index == 1)
            .ok_or(UNDEFINED)
    }

    /// Two terms are known to differ only if nothing could make them alike.
    fn are_alike(&self, one: &Expression, other: &Expression) -> Calculated<bool> {
        let (one, other) = (self.resolved(one)?, self.resolved(other)?);
        if self.grammar.alike(&one, &other) {
            return Ok(true);
        }
        let Some(blocked) = self.unknowns.blocker([&one, &other]) else {
            return Ok(false);
        };
        let (mut renaming, mut trial) = (
            crate::engine::unknowns::Renaming::default(),
            Unknowns::default(),
        );
        let [one, other] =
            [one, other].map(|term| renaming.export(self.grammar, self.unknowns, &term));
        trial.several(&renaming.sorts());
        match trial.unify(&self.machine.rules, &one, &other) {
            Err(Obstacle::Clash(_)) => Ok(false),
            _ => Err(blocked),
        }
    }

    /// The key that a false condition looks for in vain, if that is what is wrong with it.
    pub fn missing_key(&self, condition: &Expression) -> Option<Cause> {
        let (Expression::Builtin(_, operands) | Expression::Make(_, operands)) = condition else {
            return None;
        };
        let own = || match (condition, &operands[..]) {
            (
                Expression::Builtin(Builtin::Member, _),
                [key, map @ Expression::Builtin(Builtin::Domain, _)],
            ) => self.look_up(map, key).ok()?.err(),
            (
                Expression::Builtin(Builtin::Subset, _),
                [keys, map @ Expression::Builtin(Builtin::Domain, _)],
            ) => {
                let missing = self.keys(keys).ok()?.without(&*self.keys(map).ok()?);
                missing.sorted().first().map(|(key, _)| (*key).clone())
            }
            _ => None,
        };
        let inner = operands
            .iter()
            .find_map(|operand| self.missing_key(operand));
        inner.or_else(|| own().map(Cause::Unbound))
    }
}
