//! What a pasted text comes to. A claim has a verdict on each of its links and nodes.

use super::forest::{Forest, Judged};
use super::run::{Summary, whole_run};
use super::{End, versioned_text, versioned_value};
use crate::claim::{CheckedLink, Exhibit, Marked, Report, Response};
use crate::export::TooLarge;
use crate::limits;
use crate::pace::finish;
use crate::syntax::plain;
use crate::text::{Lines, Span};
use serde::Serialize;
use serde_json::{Value, value::RawValue};

/// A place in the pasted text, counted from 1.
#[derive(Serialize)]
pub(super) struct Place {
    line: usize,
    column: usize,
}

#[derive(Serialize)]
struct Link<'a> {
    judgment: String,
    verdict: &'static str,
    message: Option<&'a str>,
    given: Option<String>,
    #[serde(flatten)]
    place: Place,
    root: Option<usize>,
}

#[derive(Serialize)]
struct Whole<'a> {
    #[serde(flatten)]
    summary: Summary<'a>,
    language: &'a str,
    semantics: &'a str,
    explanation: &'a str,
    remarks: &'a [String],
    assumptions: &'a [String],
    complete: bool,
    links: Vec<Link<'a>>,
    roots: Vec<usize>,
    root: Option<usize>,
    tree_nodes: Vec<Box<RawValue>>,
}

fn summary(response: &Response) -> Summary<'_> {
    match response {
        Response::Ran(question, run) => Summary {
            claim: question.claim(run),
            ..Summary::new(run)
        },
        Response::Checked(report) => report_summary(report),
    }
}

fn report_summary(report: &Report) -> Summary<'_> {
    let end = report
        .ending()
        .map(|(problem, ending)| End::new(problem, ending));
    Summary {
        end: Some(End {
            outcome: report.outcome(),
            ..end.unwrap_or_default()
        }),
        steps: report.steps(),
        nodes: report.nodes(),
        rules: Summary::by_name(report.problem().language(), report.uses()),
        claim: report.claim(),
    }
}

/// How a run or the check of a claim went.
pub fn response_summary(response: &Response) -> Value {
    versioned_value(summary(response))
}

/// The summary with the trees, or with one of them, counting from 1. `source` is the text that was read.
pub fn response(response: &Response, source: &str, tree: Option<u64>) -> Result<String, TooLarge> {
    match response {
        Response::Ran(question, run) => finish(whole_run(run, Some(question), tree)),
        Response::Checked(report) => finish(report_paced(report, source, tree)),
    }
}

/// A checked claim, with a pause after each node.
pub async fn report_paced(
    report: &Report,
    source: &str,
    only: Option<u64>,
) -> Result<String, TooLarge> {
    let (mut forest, lines) = (Forest::default(), Lines::new(source));
    let place = |span: Span| {
        let (line, column) = lines.position(span.start);
        Place { line, column }
    };
    let (mut roots, mut complete) = (vec![None; report.tree_count()], report.omitted() == 0);
    let wanted = |index: &usize| only.is_none_or(|number| number == *index as u64 + 1);
    for index in (0..report.tree_count()).filter(wanted) {
        let room = limits::JSON_NODES.saturating_sub(forest.nodes.len());
        let Some(Exhibit {
            mut tree,
            root,
            marks,
            ..
        }) = report.tree(index).filter(|_| room > 0)
        else {
            complete = false;
            break;
        };
        if marks.is_empty() {
            complete &= tree.open_to_paced(root, usize::MAX, room).await;
        }
        let judged = |id| {
            let Marked {
                verdict,
                sentence,
                span,
                ..
            } = &marks[marks.binary_search_by_key(&id, |mark| mark.node).ok()?];
            Some(Judged {
                verdict: verdict.name(),
                message: Some(sentence.clone()).filter(|sentence| !sentence.is_empty()),
                place: place(*span),
            })
        };
        roots[index] = Some(forest.add_judged(&tree, root, judged).await?);
    }
    let mut links = Vec::new();
    for CheckedLink {
        verdict,
        written,
        given,
        sentence,
        span,
        tree,
        ..
    } in report.links()
    {
        let judgment = plain(written);
        forest.size.add(&judgment)?;
        links.push(Link {
            judgment,
            verdict: verdict.name(),
            message: sentence.as_deref(),
            given: given.as_deref().map(plain),
            place: place(*span),
            root: tree.and_then(|tree| roots[tree]),
        });
    }
    let (problem, language) = (report.problem(), report.problem().language());
    Ok(versioned_text(Whole {
        summary: report_summary(report),
        language: &language.id,
        semantics: &language.semantics[problem.semantics].id,
        explanation: report.sentence(),
        remarks: report.remarks(),
        assumptions: report.assumptions(),
        complete,
        links,
        root: roots.get(report.focus()).copied().flatten(),
        roots: roots.into_iter().flatten().collect(),
        tree_nodes: forest.nodes,
    }))
}
