//! A claim that has been checked, with what the page says and shows of it.

use super::report::{Claimed, Finding, Report};
use crate::page::canvas::Stage;
use std::rc::Rc;
use stepladder::claim::{self, CheckedLink, Verdict};
use stepladder::engine::Outcome;
use stepladder::notation::{Brevity, Figure, Names, Style};
use stepladder::sorting::Order;
use stepladder::text::counted;

/// The most links, and the most nodes, that are listed.
const LISTED: usize = 200;
/// Subterms to print of each operand of a listed node.
const STYLE: Style = Style {
    brevity: Brevity::NONE,
    limit: 40,
};

pub struct Checked {
    pub report: Rc<claim::Report>,
    names: Rc<Names>,
}

impl Checked {
    pub fn new(report: claim::Report) -> Checked {
        Checked {
            names: Rc::new(Names::new(report.problem().clone())),
            report: Rc::new(report),
        }
    }

    pub fn report(&self) -> Report {
        let report = &self.report;
        let (verdict, trees) = (report.verdict(), report.tree_count() as u64);
        // The first sentence of any other verdict is the verdict, and the rest are its reasons.
        let parts = report
            .sentence()
            .split_once(". ")
            .filter(|_| verdict > Verdict::Asked);
        let (headline, sentence) = parts.unwrap_or((report.sentence(), ""));
        let omitted = (report.omitted() > 0).then(|| {
            format!(
                "The trees of the last {} are not shown.",
                counted(report.omitted(), "step")
            )
        });
        Report {
            headline: headline.trim_end_matches('.').into(),
            outcome: Some(Outcome::Done),
            steps: (trees > 1).then_some(trees),
            trees,
            sentence: sentence.into(),
            notes: report.remarks().iter().cloned().chain(omitted).collect(),
            claim: Some(Claimed {
                verdict,
                focus: report.focus() as u64 + 1,
                findings: self.findings(),
            }),
            ..Report::default()
        }
    }

    /// In the order of the text. Of too many, those that are worst are kept.
    fn findings(&self) -> Vec<Finding> {
        let of_link = |link: &CheckedLink| Finding {
            verdict: link.verdict,
            written: link.written.clone(),
            given: link.given.clone(),
            sentence: link.sentence.clone().unwrap_or_default(),
            span: link.span,
            tree: link.tree.map(|index| index as u64 + 1),
            node: None,
        };
        let mut links: Vec<&CheckedLink> = self.report.links().iter().collect();
        links.order_by_key(|link| std::cmp::Reverse(link.verdict));
        let mut findings: Vec<Finding> = links.into_iter().take(LISTED).map(of_link).collect();
        let mut nodes: Vec<_> = self
            .report
            .pasted()
            .flat_map(|(index, exhibit)| {
                exhibit
                    .marks
                    .iter()
                    .map(move |mark| (index, &exhibit.tree, mark))
            })
            .collect();
        nodes.retain(|(.., mark)| mark.verdict != Verdict::True);
        nodes.order_by_key(|(.., mark)| std::cmp::Reverse(mark.verdict));
        findings.extend(
            nodes
                .into_iter()
                .take(LISTED)
                .map(|(index, tree, mark)| Finding {
                    verdict: mark.verdict,
                    written: Figure::draw(tree.node(mark.node), &self.names, STYLE).judgment,
                    given: None,
                    sentence: mark.sentence.clone(),
                    span: mark.span,
                    tree: Some(index as u64 + 1),
                    node: Some(mark.node),
                }),
        );
        findings.order_by_key(|finding| finding.span.start);
        findings
    }

    /// Puts a tree on a stage, from 1, and gives its heading.
    pub fn show(&self, number: u64, stage: Stage) -> Option<String> {
        let Some(exhibit) = self.report.tree(number as usize - 1) else {
            let first = self.report.links().first();
            stage.show_line(first.map(|link| link.written.clone()).unwrap_or_default());
            return None;
        };
        let heading = exhibit.heading.clone();
        stage.show_exhibit(exhibit, &self.names);
        heading
    }
}
