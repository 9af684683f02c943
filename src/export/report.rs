//! The document for what a pasted text comes to: a run with its question filled in, or a checked claim.

use super::document::{Opened, TERMINAL_NODES};
use super::{Block, Document, Format, TooLarge};
use crate::claim::{CheckedLink, Exhibit, Marked, Question, Report, Response, Verdict};
use crate::engine::Run;
use crate::limits;
use crate::notation::{Brevity, Names, calculation};
use crate::pace::finish;
use crate::syntax::{ANY, Class, JudgmentKind, Mark, Printer, Token};
use crate::text::counted;

/// Lines to give of a function's calculation.
const CALCULATION_LINES: usize = 200;

fn after(words: &str, tokens: &[Token]) -> Vec<Token> {
    // Every format underlines a redex, and the difference is to stand out as that does.
    let underlined = |token: &Token| Token {
        mark: if token.mark == Mark::Changed {
            Mark::Redex
        } else {
            token.mark
        },
        ..token.clone()
    };
    [Token::new(words, Class::Function)]
        .into_iter()
        .chain(tokens.iter().map(underlined))
        .collect()
}

impl Document {
    /// All that a text comes to, or only one of its trees, counting from 1.
    pub fn of_response(
        response: &Response,
        tree: Option<u64>,
        brevity: Option<Brevity>,
        format: Format,
    ) -> Result<Document, TooLarge> {
        match response {
            Response::Ran(question, run) => finish(Document::of_question_paced(
                question, run, tree, brevity, format,
            )),
            Response::Checked(report) => {
                finish(Document::of_report_paced(report, tree, brevity, format))
            }
        }
    }

    /// The run of a question, or one of its steps, with its `?` filled in.
    pub async fn of_question_paced(
        question: &Question,
        run: &Run,
        step: Option<u64>,
        brevity: Option<Brevity>,
        format: Format,
    ) -> Result<Document, TooLarge> {
        let (names, problem) = (Names::of(run), &run.problem);
        let mut document = Document::of_run_paced(run, &names, step, brevity, format).await?;
        let filled = question.filled(run).filter(|_| step.is_none());
        if problem.grammar().judgment(problem.goal.judgment).kind == JudgmentKind::Function
            && filled.is_some()
        {
            let (mut pending, mut lines) = (vec![(problem.goal.clone(), 0)], Vec::new());
            while let Some((call, depth)) =
                pending.pop().filter(|_| lines.len() < CALCULATION_LINES)
            {
                let (line, calls) = calculation(&names, &call, Brevity::NONE);
                lines.push(after(&"  ".repeat(depth.min(20)), &line));
                pending.extend(calls.into_iter().rev().map(|call| (call, depth + 1)));
            }
            document
                .blocks
                .retain(|block| matches!(block, Block::Note(note) if note != "where"));
            document.blocks.insert(0, Block::Lines(lines));
        } else if let Some(filled) = filled.filter(|_| problem.is_stepped()) {
            let printer = Printer {
                limit: 1_000,
                ..Printer::new(problem.grammar())
            };
            document.note("Filled in:");
            document
                .blocks
                .push(Block::Lines(vec![printer.print(&filled, ANY)]));
        }
        question
            .remarks()
            .iter()
            .for_each(|remark| document.note(remark));
        Ok(document)
    }

    /// A checked claim: its trees, what is wrong in them, and its verdict.
    pub async fn of_report_paced(
        report: &Report,
        only: Option<u64>,
        brevity: Option<Brevity>,
        format: Format,
    ) -> Result<Document, TooLarge> {
        let names = Names::new(report.problem().clone());
        let mut room = if matches!(format, Format::Text { .. }) {
            TERMINAL_NODES
        } else {
            limits::EXPORT_NODES
        };
        let (mut trees, mut notes, mut omitted) = (Vec::new(), Vec::new(), report.omitted());
        let wanted = |index: &usize| only.is_none_or(|number| number == *index as u64 + 1);
        for index in (0..report.tree_count()).filter(wanted) {
            let shown = room > 0 || index == report.focus();
            let Some(Exhibit {
                heading,
                mut tree,
                root,
                marks,
                ..
            }) = shown.then(|| report.tree(index)).flatten()
            else {
                omitted += 1;
                continue;
            };
            if marks.is_empty() {
                tree.open_to_paced(root, usize::MAX, room.max(100)).await;
            }
            room = room.saturating_sub(tree.visible(root).len());
            let remark = |Marked {
                              node,
                              verdict,
                              sentence,
                              ..
                          }: &Marked| {
                let (grammar, node) = (names.grammar(), tree.node(*node));
                let judgment =
                    grammar.mention(&node.goal.instance(grammar, node.answer.as_ref()), ANY);
                let sign = if *verdict == Verdict::False {
                    "✗"
                } else {
                    "?"
                };
                format!("{sign} {judgment}: {sentence}")
            };
            notes.extend(
                marks
                    .iter()
                    .filter(|mark| mark.verdict != Verdict::True)
                    .map(remark),
            );
            trees.push(Opened {
                heading,
                tree,
                root,
            });
        }
        let brevity = brevity.unwrap_or_else(|| Opened::brevity(&trees, &names, format.page()));
        let title = report.problem().language().title.clone();
        let mut document = Document {
            title,
            blocks: Vec::new(),
        };
        document.add_trees(trees, &names, brevity).await?;
        document.add_legend(&names, brevity).await;
        if omitted > 0 && only.is_none() {
            document.note(format!("Not shown: {} more.", counted(omitted, "tree")));
        }
        if notes.len() > 1 || report.verdict() == Verdict::True {
            notes.into_iter().for_each(|note| document.note(note));
        }
        let first = report
            .links()
            .iter()
            .find(|link| link.verdict == report.verdict());
        if let Some(CheckedLink {
            written,
            given: Some(given),
            ..
        }) = first
        {
            let lines = vec![after("Written:   ", written), after("The rules: ", given)];
            document.blocks.push(Block::Lines(lines));
        }
        document.note(report.sentence());
        report
            .remarks()
            .iter()
            .for_each(|remark| document.note(remark));
        Ok(document)
    }
}
