//! Checks judgments that come with no derivation, one link of a chain at a time.

use super::conditions;
use super::difference::{contrasted, printed};
use super::finding::{Evidence, Finding, find};
use super::reach::Path;
use super::reader::Reader;
use super::reasons::other_option;
use super::report::{CheckedLink, Report, Shown, Verdict};
use super::stated::{Stated, has_hole};
use crate::engine::{Answer, Configuration, Proof};
use crate::language::RuleId;
use crate::limits;
use crate::pace::pause;
use crate::syntax::ANY;
use crate::syntax::pasted::{Arrow, is_omitted};
use crate::term::Term;
use crate::text::{Excerpt, Span, grouped};

/// The budget for each link once the claim cannot be true, so that many endless ones do not add up.
const AFTER_A_FAULT: u64 = 5_000;

pub(super) struct Link {
    /// Never empty.
    pub readings: Vec<Stated>,
    pub arrow: Arrow,
    pub span: Span,
    /// The rules of the name that is written beside it, if one is.
    pub named: Vec<RuleId>,
    pub conditions: Vec<Excerpt>,
}

/// A link with what it leaves out taken from where the last one ended.
fn carried(stated: &Stated, last: &Configuration) -> Option<Stated> {
    let mut stated = stated.clone();
    let fits = last.terms.len() == stated.inputs.len();
    for (at, input) in stated.inputs.iter_mut().enumerate() {
        if is_omitted(input) || has_hole(input) {
            *input = last
                .terms
                .get(at)
                .filter(|_| fits)
                .filter(|term| !is_omitted(term) && !has_hole(term))?
                .clone();
        }
    }
    Some(stated)
}

/// Where a link ends: at what it states, and where it states nothing, at what the rules give.
fn ended(finding: &Finding) -> Configuration {
    let Finding {
        stated,
        given,
        problem,
        ..
    } = finding;
    let judgment = problem.grammar().judgment(stated.judgment);
    let given = given
        .as_ref()
        .filter(|given| given.form == stated.form || stated.says_nothing());
    let mut answer = Answer {
        read: given.map_or(problem.goal.read, |given| given.read),
        ..stated.answer()
    };
    match given {
        Some(given) if stated.says_nothing() => answer = given.clone(),
        Some(given) => {
            let open = answer
                .outputs
                .iter_mut()
                .zip(&given.outputs)
                .filter(|(own, _)| is_omitted(own) || has_hole(own));
            open.for_each(|(own, given)| *own = given.clone());
        }
        None => {}
    }
    let labels = if stated.star { 0 } else { judgment.labels };
    Configuration {
        form: answer.form,
        terms: [
            &stated.inputs[..judgment.context()],
            &answer.outputs[labels..],
        ]
        .concat(),
        read: answer.read,
    }
}

async fn best_finding(
    reader: &Reader,
    link: &Link,
    last: Option<&Configuration>,
    budget: u64,
) -> Option<Finding> {
    let mut first = None;
    for reading in &link.readings {
        let Some(stated) = last.map_or(Some(reading.clone()), |last| carried(reading, last)) else {
            continue;
        };
        let problem = reader.posed(stated.goal(last.map_or(0, |last| last.read)));
        let finding = find(problem, &stated, link.arrow, budget).await;
        // To deny a step is to deny it of the likeliest reading.
        if finding.verdict <= Verdict::Asked || link.arrow == Arrow::Not {
            return Some(finding);
        }
        first = first.or(Some(finding));
    }
    first
}

/// If a true link names a rule that its derivation does not use, a sentence to say so.
fn misnamed(link: &Link, finding: &Finding) -> Option<String> {
    let (Evidence::Proof(proof), Some(named)) = (&finding.evidence, link.named.first()) else {
        return None;
    };
    let name = |rule: RuleId| &finding.problem.language().rule(rule).name;
    let used = finding.problem.working_rule(proof).or(proof.rule())?;
    let is_used = link.named.iter().any(|rule| proof.uses(*rule));
    (!is_used).then(|| {
        format!(
            "It holds by ({}), and ({}) is not used.",
            name(used),
            name(*named)
        )
    })
}

/// If a true link has a side condition that is not right for the rule that does its work, why not.
async fn misconditioned(
    reader: &Reader,
    link: &Link,
    finding: &Finding,
) -> Option<(Verdict, String)> {
    let (Evidence::Proof(proof), false) = (&finding.evidence, link.conditions.is_empty()) else {
        return None;
    };
    let (problem, working) = (
        &finding.problem,
        finding.problem.working_rule(proof).or(proof.rule())?,
    );
    let attempt = problem.instantiation(
        &proof
            .spine()
            .filter(|node| node.rule() == Some(working))
            .last()?,
    )?;
    for text in &link.conditions {
        if let Err(fault) =
            conditions::check(reader, text, problem.language().rule(working), &attempt).await
        {
            return Some(fault);
        }
    }
    None
}

pub(super) async fn check(reader: &Reader, links: &[Link], budget: u64, report: &mut Report) {
    let (grammar, mut last) = (reader.grammar(), None);
    for (index, link) in links.iter().enumerate() {
        pause().await;
        let budget = if report.verdict() > Verdict::Asked {
            budget.min(AFTER_A_FAULT)
        } else {
            budget
        };
        // After a link that has no result, one that leaves its start out cannot be checked.
        let Some(mut finding) = best_finding(reader, link, last.as_ref(), budget).await else {
            break;
        };
        let end = last.insert(ended(&finding));
        let (mut sentence, mut trail) = (None, Vec::new());
        if finding.verdict > Verdict::Asked {
            let (mut reason, way) = finding.reason(reader, link.arrow, budget).await;
            if finding.verdict == Verdict::False
                && report.verdict() != Verdict::False
                && let Some(option) = other_option(reader, &finding, link.arrow).await
            {
                reason += &format!(" It holds with the option {option}.");
            }
            if finding.verdict == Verdict::False {
                report.remark(reader.variable_remark(&finding.stated));
            }
            (sentence, trail) = (Some(reason), way);
        } else if let Some(reason) = misnamed(link, &finding) {
            (finding.verdict, sentence) = (Verdict::False, Some(reason));
        } else if let Some((verdict, reason)) = misconditioned(reader, link, &finding).await {
            (finding.verdict, sentence) = (verdict, Some(reason));
        } else if link.arrow != Arrow::Not {
            report.ending = Some((finding.problem.clone(), finding.problem.ending_at(end)));
        }
        let tree = exhibit(&finding, link.arrow, trail, report);
        let checked = described(&finding, link, sentence, tree);
        report.note(checked.verdict, tree, || {
            match (&checked.sentence, links.len()) {
                (Some(sentence), 1) => sentence.clone(),
                (Some(sentence), _) => format!("Link {} of {}: {sentence}", index + 1, links.len()),
                (None, _) => {
                    let filled: Option<Term> = finding
                        .given
                        .as_ref()
                        .map(|given| finding.stated.answered(given).instance(grammar));
                    format!(
                        "Filled in: {}.",
                        filled
                            .map(|filled| grammar.mention(&filled, ANY))
                            .unwrap_or_default()
                    )
                }
            }
        });
        report.links.push(checked);
    }
}

fn described(
    finding: &Finding,
    link: &Link,
    sentence: Option<String>,
    tree: Option<usize>,
) -> CheckedLink {
    let (grammar, stated) = (finding.problem.grammar(), &finding.stated);
    let given = finding
        .given
        .as_ref()
        .map(|given| stated.answered(given).instance(grammar));
    let (mut written, given) = match given {
        Some(given)
            if finding.verdict <= Verdict::Asked
                && link.arrow != Arrow::Not
                && !stated.is_complete() =>
        {
            (printed(grammar, &given, &[]), None)
        }
        Some(given) if finding.verdict == Verdict::False => {
            let [written, mut given] = contrasted(grammar, &stated.instance(grammar), &given);
            let differs = written != given || link.arrow == Arrow::Not;
            if matches!(link.arrow, Arrow::Exactly(_)) {
                link.arrow
                    .decorate(&mut given, &grammar.judgment(stated.judgment).arrow);
            }
            (written, differs.then_some(given))
        }
        _ => (printed(grammar, &stated.instance(grammar), &[]), None),
    };
    link.arrow
        .decorate(&mut written, &grammar.judgment(stated.judgment).arrow);
    CheckedLink {
        verdict: finding.verdict,
        written,
        given,
        sentence,
        span: link.span,
        tree,
    }
}

/// Adds a finding's trees and counts to a report, and gives the index of the first tree.
fn exhibit(
    finding: &Finding,
    arrow: Arrow,
    trail: Vec<Proof>,
    report: &mut Report,
) -> Option<usize> {
    let (problem, first) = (&finding.problem, report.shown.len());
    let holds = finding.verdict <= Verdict::Asked && arrow != Arrow::Not;
    let before = report.steps.unwrap_or(0);
    let (count, proofs): (u64, Box<dyn Iterator<Item = Proof>>) = match &finding.evidence {
        Evidence::Proof(_) if arrow == Arrow::Not && finding.verdict == Verdict::True => {
            (0, Box::new([].into_iter()))
        }
        Evidence::Proof(proof) => (1, Box::new([proof.clone()].into_iter())),
        Evidence::Steps(path) => (path.len(), path.proofs(problem)),
        Evidence::Nothing => (0, Box::new([].into_iter())),
    };
    let whole = if let Evidence::Steps(Path::Whole(run)) = &finding.evidence {
        Some(run)
    } else {
        None
    };
    for (rule, uses) in whole.iter().filter(|_| holds).flat_map(|run| run.uses()) {
        *report.uses.entry(rule).or_default() += uses;
    }
    // The tree of a fault is always kept.
    let room = limits::CLAIM_TREES
        .saturating_sub(first)
        .max(usize::from(!holds));
    let counted = if holds && whole.is_none() {
        usize::MAX
    } else {
        room
    };
    for (index, proof) in proofs.take(counted).enumerate() {
        if holds && whole.is_none() {
            report.count(&proof);
        }
        if index < room {
            let heading = match (holds, proof.answer()) {
                (true, _) => problem
                    .is_stepped()
                    .then(|| format!("Step {}", grouped(before + index as u64 + 1))),
                (false, Some(_)) if count > 1 => {
                    Some(format!("What the rules give, step {}", index + 1))
                }
                (false, Some(_)) => Some("What the rules give".into()),
                (false, None) => Some("How far the rules get".into()),
            };
            report.shown.push(Shown::Found {
                heading,
                problem: problem.clone(),
                proof,
                trail: trail.clone(),
            });
        }
    }
    report.omitted += count.saturating_sub(room as u64);
    if problem.is_stepped() {
        report.steps = Some(before + if holds { count } else { 0 });
    }
    (report.shown.len() > first).then_some(first)
}
