//! What Stepladder prints, it reads back as a true claim: each judgment, each chain of steps, and each export.
//! `STEPLADDER_FUZZ=N` tries N times the random programs, and `STEPLADDER_LANGUAGES=l1,imp` only those languages.

use crate::support::*;
use std::rc::Rc;
use stepladder::claim::{self, Choice, Input, Report};
use stepladder::definition::catalog;
use stepladder::engine::{Outcome, Problem, Run};
use stepladder::export::{Document, Format, ProofPackage};
use stepladder::language::{Language, Request};
use stepladder::limits::BUDGET;
use stepladder::notation::{Brevity, Kind, Names, Tree};
use stepladder::study::Generator;
use stepladder::syntax::{ANY, Printer, plain, unicode};

/// Steps of one run whose trees are tried, and judgments of one tree.
const STEPS: u64 = 5;
const JUDGMENTS: usize = 5;

/// An export cuts a term short at 1,000 subterms, and a premise may have a somewhat larger one than its conclusion.
const UNCUT: u32 = 500;

const FORMATS: [Format; 5] = [
    Format::Text { columns: 120 },
    Format::Text { columns: 50 },
    Format::Latex {
        package: ProofPackage::Ebproof,
        snippet: false,
    },
    Format::Latex {
        package: ProofPackage::Ebproof,
        snippet: true,
    },
    Format::Latex {
        package: ProofPackage::Bussproofs,
        snippet: true,
    },
];

/// The examples of a language, and random programs of each of its semantics under random options.
fn requests(language: &Rc<Language>, random: usize) -> Vec<Request> {
    let mut generator = Generator::new(language.clone(), 14);
    let mut requests: Vec<Request> = language
        .examples
        .iter()
        .map(|example| example.request.clone())
        .collect();
    for semantics in &language.semantics {
        for round in 0..random {
            let entry = &semantics.entries[round % semantics.entries.len()];
            let Some(program) = generator.term(entry.program, 3 + round as u32 % 14) else {
                continue;
            };
            let mut options = Vec::new();
            for option in &language.options {
                options.push((
                    option.name.clone(),
                    option.values[generator.below(option.values.len())].clone(),
                ));
            }
            let state = entry
                .state
                .map(|sort| generator.state(sort))
                .unwrap_or_default();
            let program = language.grammar.show(&program, entry.program);
            requests.push(Request {
                options,
                ..request(&semantics.id, &program, &state)
            });
        }
    }
    requests
}

struct Trial<'a> {
    language: &'a Rc<Language>,
    request: Request,
    tried: &'a mut usize,
    failures: &'a mut Vec<String>,
}

impl Trial<'_> {
    /// Pastes a text with no semantics or state given, and notes it unless it is a true claim that passes `test`.
    fn paste(&mut self, text: String, test: impl Fn(&Report) -> bool) {
        *self.tried += 1;
        let request = Request {
            program: text,
            state: String::new(),
            semantics: String::new(),
            ..self.request.clone()
        };
        let fault = match claim::read(self.language, &request, Choice::Fixed) {
            Err(error) => error.diagnostic.render("pasted", &request.program),
            Ok(Input::Question(question)) => {
                // A judgment such as `9 ∈ S`, or `W(x)` where W may be a function, has always been read as a program.
                let run = Run::new(question.problem.clone(), BUDGET).finished();
                match question.claim(&run) {
                    Some(true) => return,
                    _ => "it is read as a question".into(),
                }
            }
            Ok(Input::Claim(claim)) => match claim.check(BUDGET) {
                report if report.claim() == Some(true) && test(&report) => return,
                report => format!("{} {:?}", report.sentence(), report.remarks()),
            },
        };
        self.failures.push(format!(
            "{}: {fault}\n{}\n",
            self.language.id, request.program
        ));
    }

    fn exports(&mut self, run: &Run, step: Option<u64>, nodes: u64, turn: usize) {
        for (index, format) in FORMATS.into_iter().enumerate() {
            let brevity = [Brevity::USUAL, Brevity::NONE, Brevity::LEVELS[3]][(turn + index) % 3];
            let document =
                Document::of_run(run, &Names::of(run), step, Some(brevity), format).unwrap();
            let whole = |report: &Report| {
                report.nodes() == nodes
                    && report.assumptions().is_empty()
                    && report.remarks().is_empty()
            };
            self.paste(format.render(&document).unwrap(), whole);
        }
    }

    fn judgments(&mut self, tree: &Tree) {
        let (grammar, nodes) = (&self.language.grammar, tree.visible(0));
        // Alone, a judgment cannot say how much of the input has been read.
        let judgments = nodes
            .iter()
            .map(|id| tree.node(*id))
            .filter(|node| !matches!(node.kind, Kind::Condition(_)) && node.goal.read == 0);
        for (index, node) in judgments
            .step_by(nodes.len().div_ceil(JUDGMENTS))
            .enumerate()
        {
            let tokens = Printer::new(grammar)
                .print(&node.goal.instance(grammar, node.answer.as_ref()), ANY);
            self.paste([unicode, plain][index % 2](&tokens), |_| true);
        }
    }

    fn chain(&mut self, run: &Run) {
        let (grammar, problem) = (&self.language.grammar, &run.problem);
        let judgment = grammar.judgment(problem.goal.judgment);
        let Some(first) = run.step(1).filter(|_| judgment.labels == 0) else {
            return;
        };
        let mut text = grammar.show(
            &problem
                .goal
                .instance(grammar, first.proof.answer().as_ref()),
            ANY,
        );
        let mut steps = 1;
        for step in run.steps_from(2).take(2 * STEPS as usize) {
            text += &format!(
                "\n{} {}",
                judgment.arrow,
                grammar.show(&problem.show(&step.after), ANY)
            );
            steps += 1;
        }
        self.paste(text, |report| report.steps() == Some(steps));
    }

    fn run(&mut self, turn: usize) {
        let Ok(problem) = Problem::new(self.language, &self.request).map(Rc::new) else {
            return;
        };
        let run = Run::new(problem.clone(), 300).finished();
        let is_done = run.outcome() == Some(Outcome::Done);
        let steps = run.steps().unwrap_or(0);
        let chosen = (1..=steps).step_by(steps.div_ceil(STEPS).max(1) as usize);
        let stepped = chosen.map(|number| (Some(number), run.step(number).unwrap().proof));
        let whole = run
            .proof()
            .filter(|_| is_done && run.steps().is_none())
            .map(|proof| (None, proof.clone()));
        for (index, (step, proof)) in stepped.chain(whole).enumerate() {
            let (goal, answer) = (proof.goal(problem.grammar()), proof.answer().unwrap());
            if goal
                .inputs
                .iter()
                .chain(&answer.outputs)
                .any(|term| term.size() > UNCUT)
            {
                continue;
            }
            let mut tree = Tree::new(problem.clone(), &proof);
            let nodes = tree.size(&proof).into();
            if tree.open_to(0, usize::MAX, 150) {
                self.exports(&run, step, nodes, turn + index);
                self.judgments(&tree);
            }
        }
        if is_done && (1..=STEPS).contains(&steps) {
            self.exports(&run, None, run.nodes(), turn);
        }
        self.chain(&run);
    }
}

fn assert_round_trips(languages: impl Iterator<Item = Rc<Language>>, least: usize) {
    let random = std::env::var("STEPLADDER_FUZZ").map_or(1, |factor| factor.parse().unwrap()) * 6;
    let mut failures = Vec::new();
    for language in languages {
        let mut tried = 0;
        for (turn, request) in requests(&language, random).into_iter().enumerate() {
            Trial {
                language: &language,
                request,
                tried: &mut tried,
                failures: &mut failures,
            }
            .run(turn);
        }
        assert!(tried >= least, "{} gave only {tried} texts", language.id);
    }
    failures.sort_by_key(String::len);
    // The shortest few of each language.
    let mut shown: Vec<&String> = Vec::new();
    for failure in &failures {
        let same = |other: &&&String| other.split(':').next() == failure.split(':').next();
        shown.extend((shown.iter().filter(same).count() < 3).then_some(failure));
    }
    assert!(
        failures.is_empty(),
        "{} failures:\n{}",
        failures.len(),
        shown.into_iter().cloned().collect::<String>()
    );
}

#[test]
fn in_every_built_in_language() {
    let only = std::env::var("STEPLADDER_LANGUAGES").ok();
    let is_wanted = |id: &&str| {
        only.as_ref()
            .is_none_or(|ids| ids.split(',').any(|wanted| wanted == *id))
    };
    assert_round_trips(catalog::ids().filter(is_wanted).map(language), 20);
}

#[test]
fn in_a_lecturers_languages() {
    let files = ["big-lambda", "prefix", "inference"]
        .map(|name| read(&format!("tests/cases/definitions/{name}.sos")));
    assert_round_trips(
        files
            .iter()
            .map(|source| load(source))
            .chain([load(&read("tests/stored/v1.sos"))]),
        5,
    );
}
