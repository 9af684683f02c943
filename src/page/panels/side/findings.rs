//! The verdicts on the parts of a claim: the links of a chain, and the doubtful nodes of a tree.

use crate::page::state::{App, Finding};
use crate::page::widgets::{gradually, maths, message};
use leptos::prelude::*;
use stepladder::claim::Verdict;

/// The findings that are added to the page in one frame.
const BATCH: usize = 25;

fn row(app: App, finding: Finding) -> AnyView {
    let Finding {
        verdict,
        span,
        tree,
        node,
        ..
    } = finding;
    let session = app.main;
    let sign = match verdict {
        Verdict::True => "✓",
        Verdict::False => "✗",
        Verdict::Assumed => "⋮",
        _ => "?",
    };
    let current = move || {
        tree == Some(session.step.get())
            && node.is_none_or(|node| node == session.stage.selected.get())
    };
    let show = move |_| {
        if let Some(tree) = tree {
            app.go_to_step(session, tree);
        }
        if let Some(node) = node {
            session.stage.reveal(node);
        }
    };
    view! {
        <li class=format!("finding {}", verdict.name())>
            <button
                type="button"
                aria-current=move || current().then_some("step")
                on:click=show
                on:mouseenter=move |_| app.pointed.set(Some(span))
                on:mouseleave=move |_| app.pointed.set(None)
            >
                <span class="sign" role="img" aria-label=verdict.name()>{sign}</span>
                <span class="parts">
                    <span class="configuration written">{maths(finding.written)}</span>
                    " "
                    <span class="remark">{message(&finding.sentence)}</span>
                </span>
            </button>
        </li>
    }
    .into_any()
}

pub fn findings(app: App) -> AnyView {
    let findings = Memo::new(move |_| {
        app.main
            .report
            .with(|report| report.claim.as_ref().map(|claim| claim.findings.clone()))
    });
    let rows = move || {
        let findings = findings.get().unwrap_or_default();
        gradually(
            BATCH,
            Box::new(findings.into_iter().map(move |finding| row(app, finding))),
        )
    };
    view! { <h2>"Checked"</h2> <ol class="list" aria-label="Checked">{rows}</ol> }.into_any()
}
