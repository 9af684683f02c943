//! Why a judgment is false, in a sentence: what the rules give, and what its author may have done.

use super::difference::{GLANCE, out_of_order};
use super::finding::{Evidence, Finding, find};
use super::reach::{Reached, breadth_first};
use super::reader::Reader;
use super::report::{Verdict, finished};
use super::stated::Stated;
use crate::engine::{Answer, Outcome, Proof};
use crate::language::RuleSet;
use crate::notation::{Remedy, conflict_sentence, doubt_sentence, explain};
use crate::syntax::pasted::Arrow;
use crate::syntax::{ANY, JudgmentKind};
use crate::text::{counted, grouped};
use std::rc::Rc;

/// The budget for trying a false judgment under other options.
const OTHER_OPTIONS: u64 = 5_000;

impl Finding {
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
            10 * GLANCE,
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
pub(super) async fn other_option(
    reader: &Reader,
    finding: &Finding,
    arrow: Arrow,
) -> Option<String> {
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
