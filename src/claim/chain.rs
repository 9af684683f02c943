//! Checks judgments that come with no derivation, one link of a chain at a time.

use super::difference::{GLANCE, contrasted, out_of_order, printed};
use super::reach::{Path, Reached, breadth_first, reach};
use super::reader::Reader;
use super::report::{CheckedLink, Report, Shown, Verdict, finished};
use super::stated::{Stated, has_hole};
use crate::engine::{Answer, Configuration, Decision, Doubt, Outcome, Problem, Proof, Search};
use crate::language::{RuleId, RuleSet};
use crate::limits;
use crate::notation::{Remedy, conflict_sentence, doubt_sentence, explain};
use crate::pace::pause;
use crate::syntax::pasted::{Arrow, is_omitted};
use crate::syntax::{ANY, JudgmentKind};
use crate::term::Term;
use crate::text::{Span, counted, grouped};
use std::rc::Rc;

/// The budget for trying a false judgment under other options.
const OTHER_OPTIONS: u64 = 5_000;

pub(super) struct Link {
    /// Never empty.
    pub readings: Vec<Stated>,
    pub arrow: Arrow,
    pub span: Span,
    /// The rules of the name that is written beside it, if one is.
    pub named: Vec<RuleId>,
}

/// What the rules have to show for a judgment.
pub(super) enum Evidence {
    /// The derivation of it or of what the rules give instead; or the failure of its goal.
    Proof(Proof),
    Steps(Path),
    Nothing,
}

pub(super) struct Finding {
    pub verdict: Verdict,
    pub problem: Rc<Problem>,
    pub stated: Stated,
    /// The result that the rules give: the stated one with its holes filled, or another.
    pub given: Option<Answer>,
    pub evidence: Evidence,
    pub doubt: Option<Doubt>,
}

impl Finding {
    fn doubted(self, doubt: Option<Doubt>) -> Finding {
        let verdict = if matches!(doubt, Some(Doubt::Depends(_))) {
            Verdict::Depends
        } else {
            Verdict::Unknown
        };
        Finding {
            verdict,
            doubt,
            ..self
        }
    }

    fn shown_by(self, verdict: Verdict, proof: Proof) -> Finding {
        Finding {
            verdict,
            given: proof.answer(),
            evidence: Evidence::Proof(proof),
            ..self
        }
    }

    fn mention(&self, answer: &Answer) -> String {
        let grammar = self.problem.grammar();
        let labels = if self.stated.star {
            0
        } else {
            grammar.judgment(self.stated.judgment).labels
        };
        match labels {
            0 => grammar.mention(
                &grammar.result(self.stated.judgment, answer.form, &answer.outputs),
                ANY,
            ),
            _ => grammar.mention(&self.stated.answered(answer).instance(grammar), ANY),
        }
    }
}

/// Whether the rules derive a judgment. `problem` poses its goal.
pub(super) async fn find(
    problem: Rc<Problem>,
    stated: &Stated,
    arrow: Arrow,
    budget: u64,
) -> Finding {
    let (grammar, goal) = (problem.grammar(), &problem.goal);
    let finding = Finding {
        verdict: Verdict::False,
        problem: problem.clone(),
        stated: stated.clone(),
        given: None,
        evidence: Evidence::Nothing,
        doubt: None,
    };
    let holds = if stated.asks() && arrow != Arrow::Not {
        Verdict::Asked
    } else {
        Verdict::True
    };
    if stated.star {
        let answer = |end: Configuration| Answer {
            read: end.read,
            ..Stated::reaching(grammar, goal, &end).answer()
        };
        return match reach(&problem, stated, arrow, budget).await {
            Reached::Yes(path, end) => Finding {
                verdict: holds,
                given: Some(answer(end)),
                evidence: Evidence::Steps(path),
                ..finding
            },
            Reached::No(end) => Finding {
                given: end.map(answer),
                ..finding
            },
            Reached::Unknown(doubt) => finding.doubted(doubt),
        };
    }
    let agrees = |proof: &Proof| {
        proof
            .answer()
            .is_some_and(|answer| stated.agrees(grammar, answer.form, &answer.outputs))
    };
    let wanted = stated.is_complete().then(|| stated.answer());
    problem.refresh();
    let (proof, settled) = match problem.decide_paced(goal, wanted.as_ref(), budget).await {
        Decision::Derived(proof) if wanted.is_some() => {
            return finding.shown_by(holds, proof).denied(arrow);
        }
        Decision::Derived(proof) | Decision::Refuted(proof) => (proof, true),
        Decision::Undecided(proof) => (proof, false),
    };
    if agrees(&proof) {
        return finding.shown_by(holds, proof).denied(arrow);
    }
    // A result with holes or new locations in it may be one that was not searched for.
    let loose = wanted.is_none() || grammar.has_locations();
    let all =
        (settled && loose && proof.answer().is_some()).then(|| problem.solve(goal, Search::All));
    let finding = match all.iter().flat_map(Proof::alternatives).find(agrees) {
        Some(other) => finding.shown_by(holds, other),
        None if settled => finding.shown_by(Verdict::False, proof),
        None => finding
            .shown_by(Verdict::Unknown, proof.clone())
            .doubted(proof.doubt().cloned()),
    };
    finding.denied(arrow)
}

impl Finding {
    /// The finding for the opposite claim, if the arrow is struck out.
    fn denied(self, arrow: Arrow) -> Finding {
        let verdict = match (arrow, self.verdict) {
            (Arrow::Not, Verdict::True) => Verdict::False,
            (Arrow::Not, Verdict::False) => Verdict::True,
            (_, verdict) => verdict,
        };
        Finding { verdict, ..self }
    }

    /// Why it is false or not known, and the goals on the way to the one that is to blame.
    pub async fn reason(
        &mut self,
        reader: &Reader,
        arrow: Arrow,
        budget: u64,
    ) -> (String, Vec<Proof>) {
        let problem = self.problem.clone();
        let sentence = match (&self.doubt, self.given.clone()) {
            (Some(doubt), _) if !doubt.is_budget() => doubt_sentence(&problem, doubt),
            _ if self.verdict != Verdict::False => {
                "The search was cut off before it was settled.".into()
            }
            (_, Some(given)) if arrow == Arrow::Not => {
                format!("There is a step, to {}.", self.mention(&given))
            }
            (_, given) if self.stated.star => self.unreached(arrow, given).await,
            (_, Some(given)) => self.other_result(reader, &given).await,
            (_, None) => return self.no_result(budget).await,
        };
        (sentence, Vec::new())
    }

    async fn unreached(&mut self, arrow: Arrow, end: Option<Answer>) -> String {
        let any = breadth_first(
            &self.problem,
            &self.stated,
            Arrow::Any,
            u64::MAX,
            limits::DRAWN_CONFIGURATIONS * 10,
        )
        .await;
        match (any, arrow, end) {
            (Reached::Yes(path, _), Arrow::Exactly(count), _) => {
                let taken = counted(path.len(), "step");
                self.evidence = Evidence::Steps(path);
                format!("That takes {taken}, not {}.", grouped(count))
            }
            (Reached::Yes(..), ..) => "That takes no steps, and `+` means at least one.".into(),
            (.., Some(end)) => {
                let ended = self.stated.answered(&end);
                if let Reached::Yes(path, _) =
                    breadth_first(&self.problem, &ended, Arrow::Any, u64::MAX, GLANCE).await
                {
                    self.evidence = Evidence::Steps(path);
                }
                format!(
                    "The steps do not lead there: they come to {}.",
                    self.mention(&end)
                )
            }
            (.., None) => "The steps go round for ever, and never lead there.".into(),
        }
    }

    async fn other_result(&self, reader: &Reader, given: &Answer) -> String {
        let (problem, shown) = (&self.problem, self.mention(given));
        let (grammar, Evidence::Proof(proof)) = (problem.grammar(), &self.evidence) else {
            return format!("The rules give {shown}.");
        };
        let judgment = grammar.judgment(self.stated.judgment);
        if !judgment.is_transition() {
            let source = if judgment.kind == JudgmentKind::Function {
                "equations"
            } else {
                "rules"
            };
            return format!("The {source} give {shown}.");
        }
        let starred = Stated {
            star: true,
            outputs: self.stated.outputs[judgment.labels..].to_vec(),
            ..self.stated.clone()
        };
        let reached = breadth_first(problem, &starred, Arrow::Any, u64::MAX, GLANCE).await;
        if let Reached::Yes(path, _) = reached {
            return match path.len() {
                0 => format!("Nothing has changed, but a step gives {shown}."),
                1 => format!("That step has another label: {shown}."),
                steps => format!(
                    "This skips steps: it takes {}, of which the first gives {shown}.",
                    grouped(steps)
                ),
            };
        }
        if let Some([part, taken]) = out_of_order(reader, problem, &self.stated, proof).await {
            let [part, taken] = [part, taken].map(|term| grammar.mention(&term, ANY));
            return format!(
                "This works on {part} too soon: the rules take {taken} first, and give {shown}."
            );
        }
        let rule = problem
            .working_rule(proof)
            .map(|rule| &problem.language().rule(rule).name);
        let others = problem
            .successors(&problem.initial())
            .map_or(0, |steps| steps.len().saturating_sub(1));
        let others = match others {
            0 => String::new(),
            count => format!(
                ", and {}, none of them this",
                counted(count as u64, "other result")
            ),
        };
        format!(
            "The rules give {shown}{}{others}.",
            rule.map(|name| format!(", by ({name})"))
                .unwrap_or_default()
        )
    }

    async fn no_result(&mut self, budget: u64) -> (String, Vec<Proof>) {
        let (problem, grammar) = (self.problem.clone(), self.problem.grammar());
        if let Evidence::Proof(proof) = &self.evidence
            && let Some(sentence) = conflict_sentence(&problem, proof)
        {
            return (sentence, Vec::new());
        }
        let run = finished(problem.clone(), budget).await;
        let Some(explanation) = explain(&run) else {
            let sentence = match run.proof().and_then(Proof::answer) {
                Some(given) => format!("The rules give {}.", self.mention(&given)),
                None if run.steps().is_none() => "There is no derivation.".into(),
                None => format!(
                    "{} is final, and takes no step.",
                    grammar.mention(&problem.show(&problem.initial()), ANY)
                ),
            };
            return (sentence, Vec::new());
        };
        if explanation.remedy == Some(Remedy::MoreInput) {
            self.verdict = Verdict::Unknown;
        }
        let lead = match run.outcome() {
            _ if self.verdict == Verdict::Unknown => "It needs input",
            _ if problem.language().is_typing(problem.semantics) => "It is ill-typed",
            Some(Outcome::Stuck) if problem.is_stepped() => "There is no step",
            _ => "There is no derivation",
        };
        self.evidence = run
            .proof()
            .cloned()
            .map_or(Evidence::Nothing, Evidence::Proof);
        (
            format!("{lead}. {}", explanation.sentence),
            explanation.trail,
        )
    }
}

/// The setting of one option under which a false judgment is true, if there is one.
async fn other_option(reader: &Reader, finding: &Finding, arrow: Arrow) -> Option<String> {
    let (language, settings) = (&reader.rules.language, &reader.rules.settings);
    for (index, option) in language.options.iter().enumerate() {
        for (value, name) in option
            .values
            .iter()
            .enumerate()
            .filter(|(value, _)| *value != settings[index])
        {
            let mut settings = settings.clone();
            settings[index] = value;
            let problem = reader.posed_under(
                &Rc::new(RuleSet::new(language.clone(), settings)),
                finding.problem.goal.clone(),
            );
            if find(problem, &finding.stated, arrow, OTHER_OPTIONS)
                .await
                .verdict
                == Verdict::True
            {
                return Some(format!("{}={name}", option.name));
            }
        }
    }
    None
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

pub(super) async fn check(reader: &Reader, links: &[Link], budget: u64, report: &mut Report) {
    let (grammar, mut last) = (reader.grammar(), None);
    for (index, link) in links.iter().enumerate() {
        pause().await;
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
            (sentence, trail) = (Some(reason), way);
        } else if let Some(reason) = misnamed(link, &finding) {
            (finding.verdict, sentence) = (Verdict::False, Some(reason));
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
            let [written, given] = contrasted(grammar, &stated.instance(grammar), &given);
            let differs = written != given || link.arrow == Arrow::Not;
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
