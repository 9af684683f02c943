//! Finds what a step changes: the redex, what it became, and the entries of the store.

use crate::engine::{Problem, Proof};
use crate::language::split;
use crate::syntax::{Focus, Mark, Role, SortKind};
use crate::term::Term;

/// Past these sizes nothing is marked: it could not be seen anyway.
const DEEPEST: usize = 2_000;
const LARGEST_STORE: usize = 300;

fn path_to(pattern: &Term, wanted: &Term) -> Option<Vec<u8>> {
    if pattern == wanted {
        return Some(Vec::new());
    }
    pattern
        .operands()
        .iter()
        .enumerate()
        .find_map(|(index, operand)| Some([vec![index as u8], path_to(operand, wanted)?].concat()))
}

/// The phrase before a transition's arrow, and the one after it if it ends in a configuration.
fn subjects(problem: &Problem, pattern: &Term) -> Option<(Term, Option<Term>)> {
    let Role::Form {
        judgment: id,
        form,
        star: false,
    } = problem.grammar().role(pattern)
    else {
        return None;
    };
    let (judgment, subject) = (problem.grammar().judgment(id), problem.rules.subject(id));
    let [inputs, outputs] = split(problem.grammar(), pattern);
    let after = outputs
        .get(judgment.labels + subject - judgment.context())
        .filter(|_| form == 0);
    judgment.is_transition().then(|| {
        (
            inputs[subject].0.clone(),
            after.map(|output| output.0.clone()),
        )
    })
}

/// The paths, in a step's two phrases, to where its work is done. The rules say it: a rule that only passes a step
/// on has its premise's phrase as a metavariable in its own.
fn paths(problem: &Problem, step: &Proof) -> (Vec<u8>, Option<Vec<u8>>) {
    let (mut before, mut after) = (Vec::new(), Some(Vec::new()));
    for rule in step
        .spine()
        .take(DEEPEST)
        .map_while(|proof| proof.rule())
        .map(|id| problem.language().rule(id))
    {
        let last = rule
            .premises
            .iter()
            .rfind(|premise| matches!(problem.grammar().role(premise), Role::Form { .. }));
        let Some((own, inner)) = subjects(problem, &rule.conclusion)
            .zip(last.and_then(|premise| subjects(problem, premise)))
        else {
            break;
        };
        let Some(path) = path_to(&own.0, &inner.0) else {
            break;
        };
        before.extend(path);
        let path = own
            .1
            .zip(inner.1)
            .and_then(|(own, inner)| path_to(&own, &inner));
        after = after.zip(path).map(|(after, path)| [after, path].concat());
    }
    (before, after)
}

/// The marks of a step in its two configurations. Each path starts with a part of the configuration.
pub fn configuration_focus(problem: &Problem, step: &Proof) -> [Vec<Focus>; 2] {
    let grammar = problem.grammar();
    let (goal, mut marks) = (step.goal(grammar), [Vec::new(), Vec::new()]);
    let judgment = grammar.judgment(goal.judgment);
    let Some(answer) = step
        .answer()
        .filter(|_| judgment.is_transition() && !goal.star)
    else {
        return marks;
    };
    let subject = problem.rules.subject(goal.judgment);
    let focus = |part: usize, path: Vec<u8>, mark: Mark| Focus {
        path: [vec![part as u8], path].concat(),
        mark,
        keys: Vec::new(),
    };
    // A configuration of numbers or sets has no phrase in it to point at.
    if grammar.sort(judgment.inputs[subject]).kind == SortKind::Syntax {
        let (before, after) = paths(problem, step);
        marks[0].push(focus(subject - judgment.context(), before, Mark::Redex));
        marks[1].extend(
            after
                .filter(|_| answer.form == 0)
                .map(|path| focus(subject - judgment.context(), path, Mark::Reduct)),
        );
    }
    let outputs = answer
        .outputs
        .iter()
        .zip(&judgment.forms[usize::from(answer.form)].outputs)
        .skip(judgment.labels);
    for (part, (new, sort)) in outputs.enumerate() {
        let old = goal
            .inputs
            .iter()
            .zip(&judgment.inputs)
            .rfind(|(_, own)| *own == sort)
            .and_then(|(old, _)| old.as_map());
        if let (Some(old), Some(new), SortKind::Collection(_)) =
            (old, new.as_map(), &grammar.sort(*sort).kind)
        {
            let changed = new
                .iter()
                .take(LARGEST_STORE)
                .filter(|(key, value)| old.get(key) != Some(value));
            let keys: Vec<Term> = changed.map(|(key, _)| key.clone()).collect();
            marks[1].extend((!keys.is_empty()).then(|| Focus {
                keys,
                ..focus(part, Vec::new(), Mark::Changed)
            }));
        }
    }
    marks
}

/// The marks of a step in its whole judgment.
pub(super) fn judgment_focus(problem: &Problem, step: &Proof) -> Vec<Focus> {
    let judgment = problem
        .grammar()
        .judgment(step.goal(problem.grammar()).judgment);
    let starts = [judgment.context(), judgment.inputs.len() + judgment.labels];
    let shift = |(mut marks, start): (Vec<Focus>, usize)| {
        marks
            .iter_mut()
            .for_each(|focus| focus.path[0] += start as u8);
        marks
    };
    configuration_focus(problem, step)
        .into_iter()
        .zip(starts)
        .flat_map(shift)
        .collect()
}
