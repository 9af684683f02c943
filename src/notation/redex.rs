//! Finds what a step changes: the redex, what it became, and the entries of the store.

use crate::engine::{Problem, Proof};
use crate::language::{RuleId, split};
use crate::syntax::{Focus, Mark, Purpose, Role, SortKind};
use crate::term::Term;

/// Past these sizes nothing is marked: it could not be seen anyway.
const DEEPEST: usize = 2_000;
const LARGEST_STORE: usize = 300;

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
    if !judgment.is_transition() && problem.grammar().purpose(id) == Some(Purpose::Descent) {
        return Some((inputs.get(subject)?.0.clone(), None));
    }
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

/// The way to the next frame, if a rule is one of those that go down an evaluation context.
pub(super) fn frame_path(problem: &Problem, id: RuleId) -> Option<Vec<u8>> {
    let (language, grammar) = (problem.language(), problem.grammar());
    let rule = language.rule(id);
    let [premise] = &rule.premises[..] else {
        return None;
    };
    let Role::Form { judgment, .. } = grammar.role(premise) else {
        return None;
    };
    let descends =
        grammar.purpose(judgment) == Some(Purpose::Descent) || language.continues(id, id);
    let (own, _) = subjects(problem, &rule.conclusion).filter(|_| descends)?;
    own.path_to(&subjects(problem, premise)?.0, &|_| true)
        .filter(|path| !path.is_empty())
}

/// Where in a step's phrases its work is done.
#[derive(Default)]
struct Paths {
    before: Vec<u8>,
    after: Option<Vec<u8>>,
    /// How far along both an evaluation context starts, if a rule has one.
    context: Option<(usize, usize)>,
}

/// The path to the element of a rule's sequence that a step above it is about.
fn path_to_element(problem: &Problem, pattern: &Term, step: &Proof) -> Option<Vec<u8>> {
    let grammar = problem.grammar();
    let phrase = |proof: &Proof| {
        let mut goal = proof.goal(grammar);
        goal.inputs
            .swap_remove(problem.rules.subject(goal.judgment))
    };
    let is_walk =
        |proof: &Proof| grammar.purpose(proof.goal(grammar).judgment) == Some(Purpose::Walk);
    let inner = step
        .spine()
        .skip(1)
        .take(DEEPEST)
        .find(|proof| !is_walk(proof));
    let element = phrase(&inner.filter(|proof| {
        grammar
            .judgment(proof.goal(grammar).judgment)
            .is_transition()
    })?);
    let whole = phrase(step);
    pattern.metavariables().find_map(|meta| {
        let mut path = pattern.path_to(meta, &|_| true)?;
        let list = whole.at(&path)?;
        for cell in grammar.cells(list) {
            let found = cell
                .operands()
                .iter()
                .position(|operand| *operand == element);
            path.push(found.unwrap_or(cell.operands().len() - 1) as u8);
            if found.is_some() {
                return Some(path);
            }
        }
        None
    })
}

/// The rules say where: one that only passes a step on has its premise's phrase as a metavariable in its own.
fn paths(problem: &Problem, step: &Proof) -> Paths {
    let (language, grammar) = (problem.language(), problem.grammar());
    let mut paths = Paths {
        after: Some(Vec::new()),
        ..Paths::default()
    };
    let purpose = |pattern: &Term| match grammar.role(pattern) {
        Role::Form { judgment, .. } => grammar.purpose(judgment),
        _ => None,
    };
    for proof in step.spine().take(DEEPEST) {
        let Some((id, rule)) = proof.rule().map(|id| (id, language.rule(id))) else {
            break;
        };
        if purpose(&rule.conclusion) == Some(Purpose::Walk) {
            continue;
        }
        let mut premises = rule.premises.iter();
        let last = premises.rfind(|premise| matches!(grammar.role(premise), Role::Form { .. }));
        let Some((own, last)) = subjects(problem, &rule.conclusion).zip(last) else {
            break;
        };
        let (before, after) = match subjects(problem, last) {
            Some(inner) => {
                let after = own.1.zip(inner.1);
                (
                    own.0.path_to(&inner.0, &|_| true),
                    after.and_then(|(own, inner)| own.path_to(&inner, &|_| true)),
                )
            }
            None if purpose(last) == Some(Purpose::Walk) => {
                let path = path_to_element(problem, &own.0, &proof);
                let is_kept = own
                    .1
                    .is_some_and(|after| after.constructor() == own.0.constructor());
                (path.clone(), path.filter(|_| is_kept))
            }
            None => break,
        };
        let Some(before) = before else {
            break;
        };
        if purpose(last) == Some(Purpose::Descent) || language.continues(id, id) {
            let starts = (paths.before.len(), paths.after.as_ref().map_or(0, Vec::len));
            paths.context.get_or_insert(starts);
        }
        paths.before.extend(before);
        paths.after = paths
            .after
            .zip(after)
            .map(|(so_far, path)| [so_far, path].concat());
    }
    paths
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
        let Paths {
            before,
            after,
            context,
        } = paths(problem, step);
        let sides = [
            (Some(before), context.map(|starts| starts.0), Mark::Redex),
            (
                after.filter(|_| answer.form == 0),
                context.map(|starts| starts.1),
                Mark::Reduct,
            ),
        ];
        for (marks, (path, start, mark)) in marks.iter_mut().zip(sides) {
            let around = path
                .as_ref()
                .zip(start)
                .map(|(path, start)| (path[..start].to_vec(), Mark::CONTEXT));
            let own = path.map(|path| (path, mark)).into_iter().chain(around);
            marks.extend(own.map(|(path, mark)| focus(subject - judgment.context(), path, mark)));
        }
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
