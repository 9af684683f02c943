//! Recognises the rules that only pass a step on, such as `e1 → e1'` over `e1; e2 → e1'; e2`.

use super::{Expression, Operation, Place, Register, Rule, RuleSet, Solve};
use crate::term::{ConstructorId, SortId};

/// A rule whose one premise steps an operand of its phrase, and whose conclusion puts the result back. The rest of
/// the configuration goes up and comes down untouched. Nothing else in the rule looks at either, so once it applies
/// it goes on applying, for as long as the index puts it first and the operand can step.
#[derive(Debug)]
pub(crate) struct Congruence {
    /// The operand that steps.
    pub hole: usize,
    /// Whether it has no tests of its own, and a premise of its own judgment in its own context.
    pub plain: bool,
    /// Whether it passes on only the steps that leave the rest of the configuration as it was.
    pub pure: bool,
    /// The sort that the operand must keep, if a step could give it another.
    pub sort: Option<SortId>,
}

impl RuleSet {
    /// `assured` is how many of the rule's first operations the index makes anew for each phrase.
    pub(super) fn congruence(&self, rule: &Rule, assured: usize) -> Option<Congruence> {
        let (before, premise, after) = rule.code.around_last_goal()?;
        let [
            tests @ ..,
            Operation::Let(built, Expression::Make(constructor, parts)),
        ] = after
        else {
            return None;
        };
        let steps = |id| {
            self.grammar().judgment(id).is_transition() && self.grammar().judgment(id).labels == 0
        };
        if !steps(rule.judgment)
            || !steps(premise.judgment)
            || premise.star
            || rule.form != 0
            || premise.form != 0
        {
            return None;
        }
        let (outer, inner) = (self.index(rule.judgment), self.index(premise.judgment));
        let (copy, result) = (
            premise.inputs[inner.subject],
            premise.output(inner.subject - inner.context),
        );
        let (sort, tests) = match tests {
            [Operation::HasSort(place, sort), rest @ ..] if place.is(result, &[]) => {
                (Some(*sort), rest)
            }
            _ => (None, tests),
        };
        let hole = parts.iter().position(|part| is_at(part, result, &[]))?;
        let phrase = Phrase {
            operations: before,
            register: outer.subject,
        };
        let put_back = phrase.is_rebuilt_by(*constructor, parts, hole)
            && rule.code.outputs[outer.subject - outer.context] == *built;

        let (ours, theirs) = (outer.state(), inner.state());
        let passes = |(at, (ours, theirs)): (usize, (usize, usize))| {
            let (given, received) = (
                rule.code.outputs[ours - outer.context],
                premise.output(theirs - inner.context),
            );
            let carried = match tests.get(at) {
                None => given == received,
                Some(Operation::Equals(new, old)) => {
                    given == ours && new.is(received, &[]) && is_at(old, ours, &[])
                }
                Some(_) => false,
            };
            premise.inputs[theirs] == ours && carried
        };
        let threaded = ours.clone().count() == theirs.clone().count()
            && [0, ours.clone().count()].contains(&tests.len())
            && ours.zip(theirs).enumerate().all(passes);

        let changes = |register: Register, path: &[u8]| match path.first() {
            Some(operand) if register == outer.subject => usize::from(*operand) == hole,
            _ => register == copy || (outer.context..outer.inputs).contains(&register),
        };
        let takes_out = |operation: &Operation| match operation {
            Operation::Let(target, source) => {
                *target == copy && is_at(source, outer.subject, &[hole as u8])
            }
            _ => false,
        };
        let steady = before.iter().any(takes_out)
            && before[assured..]
                .iter()
                .all(|operation| takes_out(operation) || is_steady(operation, &changes))
            && premise.inputs[..inner.context]
                .iter()
                .all(|input| !changes(*input, &[]));

        let plain = before.len() == assured + 1
            && premise.judgment == rule.judgment
            && premise.inputs[..inner.context]
                .iter()
                .copied()
                .eq(0..outer.context);
        (put_back && threaded && steady).then_some(Congruence {
            hole,
            plain,
            pure: !tests.is_empty(),
            sort,
        })
    }
}

/// The phrase that a rule is about, and the operations that match it.
struct Phrase<'a> {
    operations: &'a [Operation],
    register: Register,
}

impl Phrase<'_> {
    fn has(&self, path: &[u8], constructor: Option<ConstructorId>) -> bool {
        self.operations.iter().any(|operation| match operation {
            Operation::HasConstructor(place, id) => {
                place.is(self.register, path) && Some(*id) == constructor
            }
            _ => false,
        })
    }

    /// Whether these parts make the phrase again, but for its hole.
    fn is_rebuilt_by(&self, constructor: ConstructorId, parts: &[Expression], hole: usize) -> bool {
        let kept = |(at, part): (usize, &Expression)| match part {
            Expression::Constant(atom) => self.has(&[at as u8], atom.constructor()),
            _ => at == hole || is_at(part, self.register, &[at as u8]),
        };
        self.has(&[], Some(constructor)) && parts.iter().enumerate().all(kept)
    }
}

fn is_at(expression: &Expression, register: Register, path: &[u8]) -> bool {
    matches!(expression, Expression::Place(place) if place.is(register, path))
}

type Changes<'a> = &'a dyn Fn(Register, &[u8]) -> bool;

/// Whether an operation comes out the same at every step, and adds nothing to a step's tree.
fn is_steady(operation: &Operation, changes: Changes) -> bool {
    let fixed = |place: &Place| !changes(place.register, &place.path);
    match operation {
        Operation::HasConstructor(place, _) | Operation::HasSort(place, _) => fixed(place),
        Operation::Equals(place, expression) => fixed(place) && !varies(expression, changes),
        Operation::Check(expression) | Operation::Let(_, expression) => {
            !varies(expression, changes)
        }
        Operation::Solve(Solve {
            function, inputs, ..
        }) => *function && inputs.iter().all(|input| !changes(*input, &[])),
        Operation::Choose { .. } | Operation::Fresh(..) | Operation::Input(_) => false,
    }
}

fn varies(expression: &Expression, changes: Changes) -> bool {
    match expression {
        Expression::Place(place) => changes(place.register, &place.path),
        Expression::Constant(_) => false,
        Expression::Make(_, parts) | Expression::Builtin(_, parts) => {
            parts.iter().any(|part| varies(part, changes))
        }
    }
}
