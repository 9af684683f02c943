//! Checks a pasted derivation node by node, and makes the tree that shows it.

use super::draft::{Draft, DraftNode, Support};
use super::finding::find;
use super::reader::Reader;
use super::report::{Exhibit, Marked, Report, Shown, Verdict};
use super::stated::Stated;
use super::step::{self, Step};
use crate::engine::Configuration;
use crate::notation::{Kind, Node, Tree};
use crate::pace::pause;
use crate::syntax::pasted::{Arrow, is_omitted};
use crate::syntax::{ANY, Role};
use crate::text::counted;
use std::rc::Rc;

/// The budget for asking whether an assumption holds.
const ASSUMED: u64 = 20_000;

/// A node in the reading that was settled on.
struct Checked {
    stated: Stated,
    step: Step,
}

/// A reading with the results that it leaves out or asks for filled in by the rules, where they can.
async fn filled(reader: &Reader, node: &DraftNode, stated: &Stated, budget: u64) -> Stated {
    if stated.is_complete() {
        return stated.clone();
    }
    let finding = find(reader.posed(stated.goal(0)), stated, node.arrow, budget).await;
    let Some(given) = finding
        .given
        .filter(|given| given.form == stated.form || stated.says_nothing())
    else {
        return stated.clone();
    };
    if finding.verdict <= Verdict::Asked {
        return stated.answered(&given);
    }
    let mut stated = stated.clone();
    let omitted = stated
        .outputs
        .iter_mut()
        .zip(given.outputs)
        .filter(|(own, _)| is_omitted(own));
    omitted.for_each(|(own, given)| *own = given);
    stated
}

/// Whether the premises of a `→*` are steps that lead one after another from its start to its end.
fn steps(
    reader: &Reader,
    node: &DraftNode,
    stated: &Stated,
    premises: &[Vec<Stated>],
    counts: &[Option<u64>],
) -> Step {
    let grammar = reader.grammar();
    let (judgment, mut at) = (
        grammar.judgment(stated.judgment),
        Configuration {
            form: 0,
            terms: stated.inputs.clone(),
            read: 0,
        },
    );
    let show = |at: &Configuration| {
        grammar.mention(
            &grammar.result(stated.judgment, at.form, &at.terms[judgment.context()..]),
            ANY,
        )
    };
    let wrong = |sentence: String| Step::plain(Verdict::False, sentence, premises);
    let mut taken = Vec::new();
    for (index, readings) in premises.iter().enumerate() {
        let follows = |next: &&Stated| {
            next.judgment == stated.judgment
                && at.form == 0
                && grammar.all_alike(&next.inputs, &at.terms)
        };
        let Some(next) = readings.iter().find(follows) else {
            return wrong(format!(
                "Premise {} must be a step from {}.",
                index + 1,
                show(&at)
            ));
        };
        let labels = if next.star { 0 } else { judgment.labels };
        (at.form, at.terms) = (
            next.form,
            [&at.terms[..judgment.context()], &next.outputs[labels..]].concat(),
        );
        taken.push(next.clone());
    }
    if !stated.agrees(grammar, at.form, &at.terms[judgment.context()..]) {
        return wrong(format!("The steps over this bar end at {}.", show(&at)));
    }
    match (
        counts.iter().copied().sum::<Option<u64>>(),
        step_count(node),
    ) {
        (Some(count), Some(said)) if count != said => {
            wrong(format!("That is {}, not {said}.", counted(count, "step")))
        }
        (Some(0), _) if node.arrow == Arrow::AtLeastOne => {
            wrong("That is no steps, and `+` means at least one.".into())
        }
        _ => Step {
            premises: taken,
            ..Step::plain(Verdict::True, String::new(), premises)
        },
    }
}

/// How many steps a node says that it takes.
fn step_count(node: &DraftNode) -> Option<u64> {
    match node.arrow {
        Arrow::One => Some(1),
        Arrow::Exactly(count) => Some(count),
        _ => node.label.steps,
    }
}

/// A node with no derivation over it. What is said to be assumed stays so, and a bare leaf must not be refuted. But
/// to assume the very conclusion shows nothing, so a root is checked as a judgment alone is.
async fn assumed(
    reader: &Reader,
    node: &DraftNode,
    stated: &Stated,
    premises: &[Vec<Stated>],
    is_alone: bool,
) -> Step {
    let mut finding = find(reader.posed(stated.goal(0)), stated, node.arrow, ASSUMED).await;
    let is_refuted =
        finding.verdict == Verdict::False && reader.schematic_variable(stated).is_none();
    let (verdict, sentence) = if finding.verdict <= Verdict::Asked {
        (Verdict::Assumed, DERIVED.into())
    } else if is_alone || is_refuted {
        let (reason, _) = finding.reason(reader, node.arrow, ASSUMED).await;
        match node.support {
            Support::Assumption if !is_alone => (Verdict::Assumed, format!("{REFUTED} {reason}")),
            _ => (finding.verdict, reason),
        }
    } else {
        (Verdict::Assumed, "Assumed.".into())
    };
    Step::plain(verdict, sentence, premises)
}

const DERIVED: &str = "Assumed; the rules do derive it.";
const REFUTED: &str = "Assumed, but the rules do not derive it.";

async fn check_node(
    reader: &Reader,
    draft: &Draft,
    node: &DraftNode,
    stated: &Stated,
    premises: &[Vec<Stated>],
) -> Step {
    let is_bare = matches!(node.support, Support::Assumption | Support::Bare);
    let is_alone = is_bare && std::ptr::eq(node, &draft.nodes[0]);
    if is_alone || node.support == Support::Assumption || node.arrow == Arrow::Not {
        return assumed(reader, node, stated, premises, is_alone).await;
    }
    let step = match stated.star {
        true => {
            let counts: Vec<Option<u64>> = node
                .premises
                .iter()
                .map(|at| step_count(&draft.nodes[*at]))
                .collect();
            steps(reader, node, stated, premises, &counts)
        }
        false => step::check(reader, node, stated, premises).await,
    };
    let unproved = node.support == Support::Bare || (stated.star && premises.is_empty());
    if !unproved || step.verdict == Verdict::True {
        return step;
    }
    let assumed = assumed(reader, node, stated, premises, false).await;
    // An axiom with a wrong result is best explained as that axiom.
    let is_axiom = step
        .attempt
        .as_ref()
        .is_some_and(|attempt| attempt.result.is_ok());
    if is_axiom && assumed.verdict == Verdict::False {
        step
    } else {
        assumed
    }
}

/// Checks every node, from the root up. The rule at a node settles how its premises are read.
async fn checked(reader: &Reader, draft: &Draft, root: &Stated, budget: u64) -> Vec<Checked> {
    let mut settled: Vec<Option<Stated>> = vec![None; draft.nodes.len()];
    settled[0] = Some(filled(reader, &draft.nodes[0], root, budget).await);
    let mut all = Vec::new();
    for (index, node) in draft.nodes.iter().enumerate() {
        pause().await;
        let stated = settled[index]
            .take()
            .unwrap_or_else(|| node.readings[0].clone());
        let mut premises: Vec<Vec<Stated>> = Vec::new();
        for premise in node.premises.iter().map(|at| &draft.nodes[*at]) {
            let mut readings = Vec::new();
            for reading in &premise.readings {
                readings.push(filled(reader, premise, reading, budget.min(ASSUMED)).await);
            }
            premises.push(readings);
        }
        let mut step = check_node(reader, draft, node, &stated, &premises).await;
        for (at, reading) in node.premises.iter().zip(std::mem::take(&mut step.premises)) {
            settled[*at] = Some(reading);
        }
        let opaque = [&stated]
            .into_iter()
            .chain(premises.iter().flatten())
            .find_map(Stated::opaque);
        if let Some(calculation) = opaque.filter(|_| step.verdict == Verdict::False) {
            let calculation = reader.grammar().mention(calculation, ANY);
            (step.verdict, step.sentence) = (
                Verdict::Depends,
                format!("It depends on the value of {calculation}."),
            );
        }
        if step.verdict == Verdict::True && node.readings[0].asks() {
            (step.verdict, step.sentence) = (Verdict::Asked, "Its `?` has been filled in.".into());
        }
        all.push(Checked { stated, step });
    }
    all
}

pub(super) async fn check(reader: &Reader, draft: &Draft, budget: u64, report: &mut Report) {
    let faults = |nodes: &[Checked]| {
        nodes
            .iter()
            .filter(|node| node.step.verdict > Verdict::Asked)
            .count()
    };
    let mut nodes = checked(reader, draft, &draft.nodes[0].readings[0], budget).await;
    for root in &draft.nodes[0].readings[1..] {
        if faults(&nodes) > 0 {
            let other = checked(reader, draft, root, budget).await;
            nodes = std::cmp::min_by_key(nodes, other, |nodes| faults(nodes));
        }
    }
    let (grammar, tree) = (reader.grammar(), Some(report.shown.len()));
    let (problem, root) = (reader.posed(nodes[0].stated.goal(0)), &nodes[0].stated);
    if root.is_complete() {
        let judgment = grammar.judgment(root.judgment);
        let outputs = &root.outputs[if root.star { 0 } else { judgment.labels }..];
        let end = Configuration {
            form: root.form,
            terms: [&root.inputs[..judgment.context()], outputs].concat(),
            read: 0,
        };
        report.ending = Some((problem.clone(), problem.ending_at(&end)));
    }
    report.derivations += 1;
    for Checked { stated, step } in &nodes {
        let judgment = || grammar.mention(&stated.instance(grammar), ANY);
        report.note(step.verdict, tree, || {
            format!("At {}: {}", judgment(), step.sentence)
        });
        if step.verdict == Verdict::False {
            report.remark(reader.variable_remark(stated));
        }
        report.wrong_nodes += u64::from(step.verdict == Verdict::False);
        match (step.verdict, step.rule) {
            (Verdict::True, Some(rule)) => *report.uses.entry(rule).or_default() += 1,
            (Verdict::Assumed, _) => report.assumptions.push(judgment()),
            _ => {}
        }
        if step.sentence.starts_with(REFUTED) {
            report.remark(Some(format!(
                "The assumption {} is false, so the conclusion may be too.",
                judgment()
            )));
        }
    }
    report
        .shown
        .push(Shown::Pasted(exhibit(Tree::sketch(problem), draft, nodes)));
}

fn exhibit(mut tree: Tree, draft: &Draft, nodes: Vec<Checked>) -> Exhibit {
    let problem = tree.problem.clone();
    let mut nodes: Vec<Option<Checked>> = nodes.into_iter().map(Some).collect();
    // Each task is a node of the draft, or a condition that its rule writes over the bar.
    let (mut pending, mut marks) = (vec![Ok((0, None))], Vec::new());
    while let Some(task) = pending.pop() {
        let task: Result<(usize, _), Box<Node>> = task;
        let (index, parent) = match task {
            Ok(judgment) => judgment,
            Err(condition) => {
                tree.attach(*condition);
                continue;
            }
        };
        let (written, Some(Checked { stated, step })) = (&draft.nodes[index], nodes[index].take())
        else {
            continue;
        };
        let holds = step.verdict <= Verdict::Asked;
        let kind = match step.verdict {
            Verdict::False => Kind::Failed,
            Verdict::Assumed => Kind::Open,
            _ if stated.star => Kind::Steps(
                0..written
                    .label
                    .steps
                    .map_or(written.premises.len(), |steps| steps as usize),
            ),
            _ if holds => Kind::Proved,
            _ => Kind::Open,
        };
        let mut node = Node::new(kind, stated.goal(0));
        node.answer = (!stated.says_nothing()).then(|| stated.answer());
        (node.rule, node.parent, node.culprit) =
            (step.rule, parent, step.verdict == Verdict::False);
        node.attempt = step.attempt.filter(|_| holds).map(Rc::new);
        let id = tree.attach(node.clone());
        let mut above: Vec<_> = written
            .premises
            .iter()
            .map(|premise| Ok((*premise, Some(id))))
            .collect();
        let patterns = node
            .rule
            .filter(|_| node.attempt.is_some())
            .map_or(&[][..], |rule| &problem.language().rule(rule).premises);
        for (at, pattern) in patterns.iter().enumerate() {
            if !matches!(problem.grammar().role(pattern), Role::Form { .. }) {
                let mut condition = node.clone();
                (condition.kind, condition.parent) = (Kind::Condition(at), Some(id));
                above.insert(at.min(above.len()), Err(Box::new(condition)));
            }
        }
        pending.extend(above.into_iter().rev());
        marks.push(Marked {
            node: id,
            verdict: step.verdict,
            sentence: step.sentence,
            span: written.span,
        });
    }
    let worst = marks
        .iter()
        .rev()
        .max_by_key(|mark| mark.verdict.max(Verdict::Asked));
    Exhibit {
        heading: draft.name.clone(),
        focus: worst.map_or(0, |mark| mark.node),
        tree,
        root: 0,
        marks,
    }
}
