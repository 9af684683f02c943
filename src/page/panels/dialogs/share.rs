//! The work as a link, an exercise or an embedded tree.

use super::attempt::attempt;
use crate::page::browser::{self, Address};
use crate::page::state::App;
use crate::page::widgets::button;
use leptos::{ev::FocusEvent, prelude::*};
use stepladder::link::{View, Work};

fn field(
    label: &'static str,
    about: &'static str,
    text: String,
    said: RwSignal<String>,
) -> impl IntoView {
    let select_all = |event: FocusEvent| event_target::<web_sys::HtmlInputElement>(&event).select();
    let copied = text.clone();
    let copy = move || {
        let text = copied.clone();
        attempt(
            said,
            "Copied.",
            async move { browser::copy_text(&text).await },
        );
    };
    view! {
        <div class="caption"><label for=label>{label}</label> <span>{about}</span></div>
        <div class="row">
            <input type="text" id=label readonly value=text on:focus=select_all />
            {button("Copy", copy)}
        </div>
    }
}

pub fn share(app: App) -> AnyView {
    let (work, said) = (app.work.get_untracked(), RwSignal::new(String::new()));
    let link = |work: &Work, view: &View| Address::with_fragment(&work.encode_with(view));
    let view = untrack(|| app.view());
    let source = link(
        &Work {
            embed: true,
            ..work.clone()
        },
        &view,
    )
    .replace('&', "&amp;");
    // Another window would fold the tree otherwise, so the link has even the folds made to fit.
    let mut exact = view.clone();
    if work.practice.is_none() {
        exact.sight.folds = app.main.stage.folds();
    }
    let mut presented = view;
    presented.present = true;
    let frame =
        format!(r#"<iframe src="{source}" title="Derivation" width="100%" height="480"></iframe>"#);
    let exercise = work.practice.map(|_| {
        let fresh = Work {
            moves: Vec::new(),
            ..work.clone()
        };
        field(
            "Exercise",
            "without your moves",
            link(&fresh, &View::default()),
            said,
        )
    });
    view! {
        <p class="remark">
            "The link holds everything, your own rules too. Nothing is sent anywhere."
        </p>
        {field("Link", "just as it is now", link(&work, &exact), said)}
        {exercise}
        {field("Presentation", "large, with the result hidden", link(&work, &presented), said)}
        {field("Embed", "only the tree and its controls, for course notes", frame, said)}
        <p class="said" aria-live="polite">{move || said.get()}</p>
    }
    .into_any()
}
