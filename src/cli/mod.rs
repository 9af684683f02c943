//! The command line.

mod arguments;
mod completions;
mod input;
mod terminal;

use arguments::*;
use clap::Parser;
use input::{BadInput, language, refusal};
use std::{io::Write, process::ExitCode};
use stepladder::claim::{Input, Response};
use stepladder::definition::catalog;
use stepladder::engine::{Graph, Run};
use stepladder::export::{Document, Format, ProofPackage, Slides, TooLarge, json};
use stepladder::language::{Guard, Language, Request, RuleSet};
use stepladder::limits;
use stepladder::notation::Brevity;
use stepladder::study::{Equivalence, Trial, TrialVerdict};
use stepladder::text::{counted, printable};

/// What to print, and whether all went well.
type Answer = Result<(String, bool), BadInput>;

pub fn main() -> ExitCode {
    let answer = match Arguments::parse().command {
        Command::Languages { format } => Ok((languages(format), true)),
        Command::Run { job, step, output } => run(&job, step, &output),
        Command::Explore { job, step, output } => explore(&job, step, &output),
        Command::Rules { choice, output } => rules(&choice, &output),
        Command::Check { file } => check(&file),
        Command::Test {
            language,
            options,
            random,
        } => test(&language, &options, &random),
        Command::Equivalent {
            choice,
            programs,
            random,
        } => equivalent(&choice, &programs, &random),
        Command::Completions { shell } => Ok((completions::script(shell), true)),
    };
    let written =
        answer.and_then(
            |(text, well)| match writeln!(std::io::stdout(), "{}", text.trim_end()) {
                // A reader such as `head` may stop early, and that is no fault.
                Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
                    Err(BadInput::new(format!("cannot write the output: {error}")))
                }
                _ => Ok(well),
            },
        );
    match written {
        Ok(well) => ExitCode::from(u8::from(!well)),
        Err(BadInput(message)) => {
            eprintln!("{message}");
            ExitCode::from(2)
        }
    }
}

impl Output {
    fn package(&self) -> ProofPackage {
        match self.package {
            Package::Ebproof => ProofPackage::Ebproof,
            Package::Bussproofs => ProofPackage::Bussproofs,
        }
    }

    /// The format, if it is one that draws a document.
    fn drawing(&self) -> Option<Format> {
        match self.format {
            Kind::Text => Some(self.terminal().format()),
            Kind::Latex => Some(Format::Latex {
                package: self.package(),
                snippet: self.snippet,
            }),
            Kind::Typst => Some(Format::Typst {
                snippet: self.snippet,
            }),
            Kind::Svg => Some(Format::Svg),
            Kind::Summary | Kind::Json | Kind::Beamer => None,
        }
    }

    fn render(&self, format: Format, document: Document) -> Result<String, TooLarge> {
        match format {
            Format::Text { .. } => self.terminal().render(document),
            _ => format.render(&document),
        }
    }

    /// `source` is the text that was read.
    fn of_response(
        &self,
        response: &Response,
        source: &str,
        step: Option<u64>,
    ) -> Result<String, BadInput> {
        let brevity = match self.names {
            Naming::Auto => None,
            Naming::On => Some(Brevity::USUAL),
            Naming::Off => Some(Brevity::NONE),
        };
        let written = match self.drawing() {
            Some(format) => Document::of_response(response, step, brevity, format)
                .and_then(|document| self.render(format, document)),
            None if self.format == Kind::Beamer => {
                let slides = Slides {
                    package: self.package(),
                    snippet: self.snippet,
                    brevity,
                };
                Ok(slides.of_response(response, step))
            }
            None if self.format == Kind::Json => json::response(response, source, step),
            None => Ok(json::response_summary(response).to_string()),
        };
        written.map_err(BadInput::new)
    }
}

fn languages(format: Listing) -> String {
    if let Listing::Json = format {
        return json::languages(
            &catalog::ids()
                .filter_map(Language::built_in)
                .collect::<Vec<_>>(),
        )
        .to_string();
    }
    let listings = catalog::listings();
    let course = |course: &[catalog::Listing]| {
        course
            .iter()
            .fold(course[0].course.clone(), |text, listing| {
                format!("{text}\n  {:<20}{}", listing.id, listing.about)
            })
    };
    listings
        .chunk_by(|above, below| above.course == below.course)
        .map(course)
        .collect::<Vec<_>>()
        .join("\n\n")
}

fn run(job: &Job, step: Option<u64>, output: &Output) -> Answer {
    let (input, source) = job.input()?;
    let response = input.response(job.max_steps);
    if let Some(step) = step.filter(|step| !(1..=response.tree_count()).contains(step)) {
        let has = match &response {
            Response::Ran(_, run) => match run.steps() {
                Some(steps) => format!("run has {}", counted(steps, "step")),
                None => "run has one derivation and no steps".into(),
            },
            Response::Checked(_) => format!("claim has {}", counted(response.tree_count(), "tree")),
        };
        return Err(BadInput::new(format!(
            "there is no step {step}: this {has}"
        )));
    }
    Ok((
        output.of_response(&response, &source, step)?,
        response.succeeded(),
    ))
}

fn explore(job: &Job, step: Option<u64>, output: &Output) -> Answer {
    let Input::Question(question) = job.input()?.0 else {
        return Err(BadInput::new(
            "`explore` starts from a program or a configuration; `run` checks a claim",
        ));
    };
    let problem = question.problem.clone();
    if !problem.is_stepped() {
        return Err(BadInput::new(
            "`explore` follows steps, and this semantics has none; choose another with -s",
        ));
    }
    let mut graph = Graph::new(problem.clone(), job.max_steps);
    graph.grow(limits::GRAPH_CONFIGURATIONS, u64::MAX);
    let text = match (step, output.drawing()) {
        (Some(step), _) => {
            let edge = usize::try_from(step)
                .ok()
                .and_then(|step| step.checked_sub(1))
                .filter(|edge| *edge < graph.edges.len());
            let missing = || {
                BadInput::new(format!(
                    "there is no transition {step}: the graph has {}",
                    graph.edges.len()
                ))
            };
            let picks = graph.picks_through(edge.ok_or_else(missing)?);
            let run = Run::new(problem, job.max_steps)
                .picking((1..).zip(picks.iter().copied()))
                .finished();
            output.of_response(
                &Response::Ran(question, Box::new(run)),
                "",
                Some(picks.len() as u64),
            )?
        }
        (None, Some(format)) => output
            .render(format, Document::of_graph(&graph))
            .map_err(BadInput::new)?,
        (None, None) if output.format == Kind::Json => {
            json::graph(&graph).map_err(BadInput::new)?
        }
        (None, None) if output.format == Kind::Beamer => {
            return Err(BadInput::new(
                "slides are of one run or one step: use `run`, or choose a transition with --step",
            ));
        }
        (None, None) => json::graph_summary(&graph).to_string(),
    };
    Ok((text, graph.is_complete()))
}

fn rules(choice: &Choice, output: &Output) -> Answer {
    let language = language(&choice.language)?;
    let format = output
        .drawing()
        .ok_or_else(|| BadInput::new("rules are given as text, latex, typst or svg"))?;
    let semantics = match &choice.semantics {
        Some(id) => vec![language.semantics_named(id).map_err(BadInput::new)?],
        None => (0..language.semantics.len()).collect(),
    };
    let settings = language.settings(&choice.options).map_err(BadInput::new)?;
    let document = Document::of_rules(&RuleSet::new(language, settings), &semantics);
    Ok((
        output.render(format, document).map_err(BadInput::new)?,
        true,
    ))
}

fn check(file: &str) -> Answer {
    let language = language(file)?;
    let rules = counted(
        language
            .rules
            .iter()
            .filter(|rule| !rule.name.is_empty())
            .count() as u64,
        "rule",
    );
    Ok((
        format!(
            "{}: {rules}, no errors, {}",
            language.title,
            counted(language.warnings.len() as u64, "warning")
        ),
        true,
    ))
}

fn test(name: &str, options: &[(String, String)], random: &Random) -> Answer {
    let language = language(name)?;
    let settings = language.settings(options).map_err(BadInput::new)?;
    let given = |option: &usize| {
        options
            .iter()
            .any(|(name, _)| *name == language.options[*option].name)
    };
    let fixed = Guard(
        (0..settings.len())
            .filter(given)
            .map(|option| (option, vec![settings[option]]))
            .collect(),
    );
    let (mut lines, mut well) = (Vec::new(), true);
    for mut theorem in language.theorems.iter().cloned() {
        if theorem.guard.excludes(&fixed) {
            lines.push(format!("{}: not stated for these options", theorem.title));
            continue;
        }
        theorem.guard.0.extend(fixed.0.iter().cloned());
        let trial = Trial::new(language.clone(), theorem, random.seed, random.cases).finished();
        lines.push(format!("{}: {}", trial.theorem.title, trial.report()));
        well &= trial.verdict() == TrialVerdict::Passed;
        if let Some(found) = trial.counterexample() {
            let Request { program, state, .. } = &found.request;
            lines.extend([
                format!("  program  {program}"),
                format!(
                    "  state    {}",
                    if state.is_empty() { "empty" } else { state }
                ),
            ]);
            lines.push(format!("  {}", found.reason));
            lines.extend(
                [&found.request.semantics]
                    .into_iter()
                    .chain(&found.other)
                    .map(|semantics| format!("  {}", command(name, semantics, &found.request))),
            );
        }
    }
    if language.theorems.is_empty() {
        lines.push(format!("{} states no theorems.", language.title));
    }
    Ok((
        lines
            .iter()
            .map(|line| printable(line))
            .collect::<Vec<_>>()
            .join("\n"),
        well,
    ))
}

/// The command that shows a request's derivations.
fn command(language: &str, semantics: &str, request: &Request) -> String {
    let quoted = |text: &str| format!("'{}'", text.replace('\'', r"'\''"));
    let options = request
        .options
        .iter()
        .map(|(name, value)| format!(" -o {name}={value}"));
    let texts = [
        ("--state", &request.state),
        ("--input", &request.input),
        ("-e", &request.program),
    ];
    let texts = texts
        .into_iter()
        .filter(|(_, text)| !text.is_empty())
        .map(|(flag, text)| format!(" {flag} {}", quoted(text)));
    format!(
        "stepladder run -l {} -s {semantics}{}",
        quoted(language),
        options.chain(texts).collect::<String>()
    )
}

fn equivalent(choice: &Choice, programs: &[String], random: &Random) -> Answer {
    let request = |index: usize| Request {
        program: programs[index].clone(),
        ..choice.request()
    };
    let test = Equivalence::new(
        &language(&choice.language)?,
        &request(0),
        &programs[1],
        random.seed,
        random.cases,
    );
    let mut test = test.map_err(|(index, error)| {
        refusal(
            &error,
            &request(index),
            ["first program", "second program"][index],
        )
    })?;
    while !test.advance() {}
    Ok((test.report(), test.is_tested() && test.difference.is_none()))
}
