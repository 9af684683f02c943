//! A program's top-level phrases with their types or values. Each opens its own tree.

use crate::page::browser::{self, Job};
use crate::page::state::App;
use crate::page::widgets::gradually;
use leptos::prelude::*;
use stepladder::notation::{Listed, toplevel};
use stepladder::text::Span;

/// The phrases that are added to the page in one frame.
const BATCH: usize = 40;

/// It holds no proof, which would make a run that goes on copy its derivation.
#[derive(Clone, PartialEq)]
struct Phrase {
    text: String,
    span: Option<Span>,
    step: Option<u64>,
}

fn listed(app: App) -> Vec<Listed> {
    app.main
        .with_run(|run, _| toplevel(run))
        .unwrap_or_default()
}

/// A browser would end a line after the hyphen of `->`.
fn unbroken_arrows(text: &str) -> Vec<AnyView> {
    let piece = |piece: &str| {
        let before = piece.strip_suffix("->");
        let arrow = before.map(|_| view! { <span>"->"</span> });
        (before.unwrap_or(piece).to_string(), arrow).into_any()
    };
    text.split_inclusive("->").map(piece).collect()
}

fn row(app: App, index: usize, Phrase { text, span, step }: Phrase) -> AnyView {
    let show = move |_| match step {
        Some(step) => app.go_to_step(app.main, step),
        None => {
            if let Some(phrase) = listed(app).get(index) {
                app.main.stage.focus_along(&phrase.way);
            }
        }
    };
    view! {
        <li>
            <button
                type="button"
                title="Show its tree"
                on:click=show
                on:mouseenter=move |_| app.pointed.set(span)
                on:mouseleave=move |_| app.pointed.set(None)
            >
                <code>{unbroken_arrows(&text)}</code>
            </button>
        </li>
    }
    .into_any()
}

pub fn phrases(app: App) -> impl IntoView {
    let (found, listing) = (RwSignal::new(Vec::new()), Job::new());
    let phrase = |listed: Listed| Phrase {
        text: listed.lines.join("\n"),
        span: listed.span,
        step: listed.step,
    };
    Effect::new(move || {
        app.main.settled.track();
        listing.start(async move {
            // The tree is what the reader is waiting for, unless it has been put off.
            if !app.main.drawing.is_busy() {
                browser::after_frame().await;
            }
            let all = listed(app).into_iter().map(phrase).enumerate();
            found.set(all.filter(|(_, phrase)| !phrase.text.is_empty()).collect());
        });
    });
    let phrases = Memo::new(move |_| found.get());
    move || {
        let phrases = Some(phrases.get()).filter(|phrases| !phrases.is_empty())?;
        let mut rows = phrases
            .into_iter()
            .map(move |(index, phrase)| row(app, index, phrase));
        // The list would blink at each keystroke if all of it waited for a frame.
        let first: Vec<AnyView> = rows.by_ref().take(BATCH).collect();
        Some(view! {
            <h2>"Top level"</h2>
            <ol class="list toplevel" aria-label="Top level">
                {first}
                {gradually(BATCH, Box::new(rows))}
            </ol>
        })
    }
}
