//! Whether one node of a pasted derivation follows from its premises by a rule, and if not, why not.

use super::conditions;
use super::draft::DraftNode;
use super::labels::rules_named;
use super::reader::Reader;
use super::report::Verdict;
use super::stated::{Stated, permutations};
use crate::engine::{Answer, Attempt, Cause, Goal};
use crate::language::{Rule, RuleId, Source};
use crate::notation::{Miss, miss_sentence};
use crate::sorting::Order;
use crate::study::wrong_result;
use crate::syntax::{ANY, Mark, Printer, Role, unicode};
use crate::term::Term;
use crate::text::{counted, shortened};

/// Premises whose every order is tried.
const REORDERED: usize = 4;
/// Ways to read the premises of one node that are tried.
const COMBINATIONS: usize = 16;

/// How a node stands to a rule.
pub(super) struct Step {
    pub verdict: Verdict,
    pub sentence: String,
    pub rule: Option<RuleId>,
    pub attempt: Option<Attempt>,
    /// The reading of each premise that the rule takes, in the order in which they are written.
    pub premises: Vec<Stated>,
    /// How near it came to being right; the greater the nearer.
    pub nearness: (u8, usize, usize),
}

impl Step {
    pub fn plain(verdict: Verdict, sentence: String, premises: &[Vec<Stated>]) -> Step {
        Step {
            verdict,
            sentence,
            rule: None,
            attempt: None,
            premises: premises
                .iter()
                .map(|readings| readings[0].clone())
                .collect(),
            nearness: (0, 0, 0),
        }
    }
}

/// The premises of a rule that are judgments.
fn judgments<'a>(reader: &Reader, rule: &'a Rule) -> Vec<&'a Term> {
    let is_judgment = |premise: &&Term| matches!(reader.grammar().role(premise), Role::Form { .. });
    rule.premises.iter().filter(is_judgment).collect()
}

/// How many premises a rule has in a tree. With a sequence or a context, that depends on how it is applied.
fn premise_count(reader: &Reader, id: RuleId, attempt: Option<&Attempt>, given: usize) -> usize {
    match (reader.language().unexpanded(id), attempt) {
        (None, _) => judgments(reader, reader.language().rule(id)).len(),
        (_, Some(attempt)) if attempt.result.is_ok() => attempt.premises.len(),
        _ => given,
    }
}

/// The ways to read some premises as the judgments that a rule has.
fn combinations(
    reader: &Reader,
    patterns: &[&Term],
    premises: &[&Vec<Stated>],
) -> Vec<Vec<Stated>> {
    let mut ways = vec![Vec::new()];
    for (at, readings) in premises.iter().enumerate() {
        let is_wanted = |reading: &&Stated| {
            matches!(patterns.get(at).map(|pattern| reader.grammar().role(pattern)),
                Some(Role::Form { judgment, .. }) if judgment == reading.judgment)
        };
        let mut wanted: Vec<&Stated> = readings.iter().filter(is_wanted).collect();
        if wanted.is_empty() {
            wanted.push(&readings[0]);
        }
        let extended = |way: Vec<Stated>| {
            wanted
                .iter()
                .map(move |reading| [&way[..], &[Stated::clone(reading)]].concat())
                .collect::<Vec<_>>()
        };
        ways = ways
            .into_iter()
            .flat_map(extended)
            .take(COMBINATIONS)
            .collect();
    }
    ways
}

/// One rule, tried on one reading of a node and of its premises.
fn applied(reader: &Reader, id: RuleId, stated: &Stated, premises: Vec<Stated>) -> Step {
    let (problem, grammar) = (&reader.engine, reader.grammar());
    let given: Vec<(Goal, Answer)> = premises
        .iter()
        .map(|premise| (premise.goal(0), premise.answer()))
        .collect();
    let wanted = stated.is_complete().then(|| stated.answer());
    problem.refresh();
    let attempts = problem.fit(id, &stated.goal(0), wanted.as_ref(), &given);
    let agrees = |attempt: &Attempt| {
        attempt
            .result
            .as_ref()
            .is_ok_and(|answer| stated.agrees(grammar, answer.form, &answer.outputs))
    };
    let rank = |attempt: &Attempt| match &attempt.result {
        Ok(_) => {
            let takes_all = attempt.premises.len() == premises.len();
            (if agrees(attempt) { 5 } else { 4 }, takes_all.into(), 0)
        }
        Err(failure) => {
            let kind = if failure.blame.source == Source::Goal {
                1
            } else {
                2
            };
            (
                kind + u8::from(failure.depends_on().is_some()),
                attempt.premises.len(),
                failure.progress,
            )
        }
    };
    let attempt = attempts.into_iter().rev().max_by_key(rank);
    let mut nearness = attempt.as_ref().map_or((0, 0, 0), rank);
    let wanted = premise_count(reader, id, attempt.as_ref(), premises.len());
    let mut verdict = if nearness.0 == 5 {
        Verdict::True
    } else {
        Verdict::False
    };
    if wanted != premises.len() {
        (verdict, nearness.0) = (Verdict::False, nearness.0.min(2));
    }
    Step {
        verdict,
        sentence: String::new(),
        rule: Some(id),
        attempt,
        premises,
        nearness,
    }
}

/// Says what is wrong with a step, in the words of practice where it has them.
fn explained(reader: &Reader, stated: &Stated, mut step: Step) -> Step {
    let (Some(id), Some(attempt)) = (step.rule, step.attempt.clone()) else {
        return Step {
            verdict: Verdict::Unknown,
            sentence: "The check of this node was cut off.".into(),
            ..step
        };
    };
    let (problem, grammar, rule) = (&reader.engine, reader.grammar(), reader.language().rule(id));
    let given = step.premises.len();
    let wanted = premise_count(reader, id, Some(&attempt), given);
    let miscounted = || {
        let has = if wanted == 0 {
            "no premises".into()
        } else {
            counted(wanted as u64, "premise")
        };
        let here = match given {
            0 => "there are none".into(),
            1 => "there is 1".into(),
            count => format!("there are {count}"),
        };
        format!("({}) has {has}, and here {here}.", rule.name)
    };
    let is_undrawn = |index: usize| matches!(grammar.role(&rule.premises[index]), Role::Form { judgment, .. } if grammar.is_auxiliary(judgment));
    let needed = |index: usize| {
        let bind = |name| (Mark::None, attempt.value_of(name).cloned());
        let printer = Printer {
            limit: 30,
            bind: Some(&bind),
            ..Printer::new(grammar)
        };
        shortened(&unicode(&printer.print(&rule.premises[index], ANY)), 140)
    };
    step.sentence = match &attempt.result {
        Ok(_) if wanted != given => miscounted(),
        Ok(answer) => {
            let labels = grammar.judgment(stated.judgment).labels;
            match answer.outputs[..labels] == stated.outputs[..labels] {
                true => wrong_result(
                    problem,
                    id,
                    stated.form.into(),
                    &stated.outputs[labels..],
                    &attempt,
                ),
                false => format!(
                    "The label is wrong: ({}) gives {}.",
                    rule.name,
                    grammar.mention(&stated.answered(answer).instance(grammar), ANY)
                ),
            }
        }
        Err(failure) => match (failure.blame.source, &failure.cause) {
            (Source::Premise(index), cause)
                if is_undrawn(index) && failure.depends_on().is_none() =>
            {
                match cause {
                    Cause::Mismatch(found) if matches!(grammar.role(found), Role::Form { .. }) => {
                        format!(
                            "({}) has no premise {} here.",
                            rule.name,
                            grammar.mention(found, ANY)
                        )
                    }
                    _ => format!("({}) does not lead from these premises to this.", rule.name),
                }
            }
            (Source::Premise(index), Cause::Unsolved) => format!(
                "({}) needs the premise {}, which is missing.",
                rule.name,
                needed(index)
            ),
            (Source::Premise(index), Cause::Mismatch(found))
                if matches!(grammar.role(found), Role::Form { .. }) =>
            {
                format!(
                    "({}) needs the premise {}, not {}.",
                    rule.name,
                    needed(index),
                    grammar.mention(found, ANY)
                )
            }
            _ => {
                if failure.depends_on().is_some() {
                    step.verdict = Verdict::Depends;
                } else if matches!(failure.cause, Cause::NoInput) {
                    step.verdict = Verdict::Unknown;
                }
                let miss = Miss::new(problem, id, attempt.clone());
                miss.map_or_else(miscounted, |miss| miss_sentence(problem, &miss))
            }
        },
    };
    step
}

/// The nearest that any of some rules comes to concluding a judgment from its premises, in any order.
fn nearest(
    reader: &Reader,
    rules: &[RuleId],
    stated: &Stated,
    premises: &[Vec<Stated>],
) -> Option<Step> {
    let mut best: Option<Step> = None;
    let orders = if premises.len() <= REORDERED {
        permutations(premises.len())
    } else {
        vec![(0..premises.len()).collect()]
    };
    for (tried, order) in orders.iter().enumerate() {
        let ordered: Vec<&Vec<Stated>> = order.iter().map(|at| &premises[*at]).collect();
        for &id in rules {
            let patterns = judgments(reader, reader.language().rule(id));
            for way in combinations(reader, &patterns, &ordered) {
                let mut step = applied(reader, id, stated, way);
                let mut written: Vec<_> = order.iter().zip(step.premises).collect();
                written.order_by_key(|(at, _)| **at);
                step.premises = written.into_iter().map(|(_, premise)| premise).collect();
                if step.verdict == Verdict::True {
                    return Some(step);
                }
                // Another order is of interest only if all the premises then fit.
                if (tried == 0 || step.nearness.0 == 4)
                    && best
                        .as_ref()
                        .is_none_or(|best| step.nearness > best.nearness)
                {
                    best = Some(step);
                }
            }
        }
    }
    best
}

/// Checks one reading of a node that has a bar, or that may be an axiom.
pub(super) async fn check(
    reader: &Reader,
    node: &DraftNode,
    stated: &Stated,
    premises: &[Vec<Stated>],
) -> Step {
    let (language, grammar) = (reader.language(), reader.grammar());
    let wrong = |sentence: String| Step::plain(Verdict::False, sentence, premises);
    let in_force = |id: &RuleId| {
        language.rule(*id).judgment == stated.judgment
            && language.rule(*id).guard.allows(&reader.rules.settings)
    };
    let candidates: Vec<RuleId> = match stated.inputs.iter().any(Term::is_open) {
        true => language.rule_ids().filter(in_force).collect(),
        false => reader
            .rules
            .candidates(stated.judgment, &stated.inputs)
            .to_vec(),
    };
    let named = node
        .label
        .rule
        .as_ref()
        .map(|name| (name, rules_named(language, name)));
    let step = match &named {
        Some((name, rules)) => match nearest(
            reader,
            &rules.iter().copied().filter(in_force).collect::<Vec<_>>(),
            stated,
            premises,
        ) {
            Some(step) => step,
            None => {
                let right = nearest(reader, &candidates, stated, premises)
                    .filter(|step| step.verdict == Verdict::True);
                let right = right
                    .and_then(|step| step.rule)
                    .map(|id| format!("; this is ({})", language.rule(id).name));
                let (name, right) = (shortened(name, 40), right.unwrap_or_default());
                return wrong(
                    match rules
                        .iter()
                        .any(|id| language.rule(*id).judgment == stated.judgment)
                    {
                        _ if rules.is_empty() => {
                            format!("{} has no rule ({name}){right}.", language.title)
                        }
                        true => format!("({name}) is not in force with these options{right}."),
                        false => format!("({name}) concludes another kind of judgment{right}."),
                    },
                );
            }
        },
        None => match nearest(reader, &candidates, stated, premises) {
            Some(step) => step,
            None => {
                return wrong(format!(
                    "No rule concludes {}.",
                    grammar.mention(&stated.instance(grammar), ANY)
                ));
            }
        },
    };
    let (Verdict::True, Some(id), Some(attempt)) = (step.verdict, step.rule, &step.attempt) else {
        return explained(reader, stated, step);
    };
    for text in &node.label.conditions {
        if let Err((verdict, sentence)) =
            conditions::check(reader, text, language.rule(id), attempt).await
        {
            return Step {
                verdict,
                sentence,
                ..step
            };
        }
    }
    step
}
