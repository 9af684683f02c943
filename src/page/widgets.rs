//! Small controls that the whole page shares.

use super::{browser, job::Job};
use leptos::prelude::*;
use std::sync::Arc;
use stepladder::text::Diagnostic;

pub const FIRST: &str = "M6 5v14M18 6l-8 6 8 6z";
pub const PREVIOUS: &str = "M15 5l-7 7 7 7";
pub const NEXT: &str = "M9 5l7 7-7 7";
pub const LAST: &str = "M18 5v14M6 6l8 6-8 6z";
pub const PLAY: &str = "M8 5l11 7-11 7z";
pub const PAUSE: &str = "M9 5v14M15 5v14";
pub const CLOSE: &str = "M6 6l12 12M18 6L6 18";
pub const PLUS: &str = "M12 6v12M6 12h12";
pub const MINUS: &str = "M6 12h12";
pub const LADDER: &str = "M9 3L5 21M15 3l4 18M8 8h8M7 13h10M6 18h12";

/// One type for every handler, so that each control is compiled once.
type Handler<T> = Arc<dyn Fn(T) + Send + Sync>;

pub fn icon(path: &'static str) -> AnyView {
    view! { <svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=path /></svg> }
        .into_any()
}

fn plain_button(label: String, class: &'static str, act: Handler<()>) -> AnyView {
    view! { <button type="button" class=class on:click=move |_| act(())>{label}</button> }
        .into_any()
}

pub fn button(label: impl Into<String>, act: impl Fn() + Send + Sync + 'static) -> AnyView {
    plain_button(label.into(), "", Arc::new(move |()| act()))
}

/// A button that is set like a link, for use in a sentence.
pub fn quiet_button(label: impl Into<String>, act: impl Fn() + Send + Sync + 'static) -> AnyView {
    plain_button(label.into(), "quiet", Arc::new(move |()| act()))
}

pub fn icon_button(
    label: &'static str,
    path: &'static str,
    act: impl Fn() + Send + Sync + 'static,
) -> AnyView {
    guarded_icon_button(
        label,
        path,
        Signal::stored(false),
        Arc::new(move |()| act()),
    )
}

pub fn guarded_icon_button(
    label: &'static str,
    path: &'static str,
    disabled: Signal<bool>,
    act: Handler<()>,
) -> AnyView {
    view! { <button type="button" class="square" aria-label=label title=label disabled=disabled on:click=move |_| act(())>{icon(path)}</button> }.into_any()
}

pub fn toggle(
    label: impl Into<String>,
    pressed: Signal<bool>,
    act: impl Fn() + Send + Sync + 'static,
) -> AnyView {
    fn built(label: String, pressed: Signal<bool>, act: Handler<()>) -> AnyView {
        view! { <button type="button" aria-pressed=move || pressed.get().to_string() on:click=move |_| act(())>{label}</button> }.into_any()
    }
    built(label.into(), pressed, Arc::new(move |()| act()))
}

/// A menu with its name beside it. Each choice is a value and what to call it.
pub fn select(
    label: impl Into<String>,
    choices: Vec<(String, String)>,
    value: Signal<String>,
    act: impl Fn(String) + Send + Sync + 'static,
) -> AnyView {
    fn built(
        label: String,
        choices: Vec<(String, String)>,
        value: Signal<String>,
        act: Handler<String>,
    ) -> AnyView {
        let option = |(own, text): (String, String)| view! { <option value=own.clone() prop:selected=move || value.get() == own>{text}</option> };
        let options: Vec<_> = choices.into_iter().map(option).collect();
        view! {
            <label class="field">
                <span>{label.clone()}</span>
                <select aria-label=label.clone() on:change=move |event| act(event_target_value(&event))>{options}</select>
            </label>
        }
        .into_any()
    }
    built(label.into(), choices, value, Arc::new(act))
}

/// Choices from a table of values and titles.
pub fn choices(table: &[(&str, &str)]) -> Vec<(String, String)> {
    table
        .iter()
        .map(|(value, title)| (value.to_string(), title.to_string()))
        .collect()
}

/// A menu that opens under its button, and closes when anything in it is chosen.
pub fn menu(label: &'static str, items: Vec<AnyView>) -> AnyView {
    let details = NodeRef::<leptos::html::Details>::new();
    let close = move || {
        let Some(details) = details.get_untracked() else {
            return;
        };
        if let (Ok(true), Some(summary)) = (
            details.matches(":focus-within"),
            details.first_element_child(),
        ) {
            browser::focus(&summary);
        }
        let _ = details.remove_attribute("open");
    };
    let outside = window_event_listener(leptos::ev::click, move |event| {
        let target = event_target::<web_sys::Element>(&event);
        let within = |selector: &str| target.closest(selector).ok().flatten().is_some();
        if !details
            .get_untracked()
            .is_some_and(|it| it.contains(Some(&target)))
            || within("button")
        {
            close();
        }
    });
    on_cleanup(move || outside.remove());
    view! {
        <details class="menu" node_ref=details on:keydown=move |event| if event.key() == "Escape" { close() }>
            <summary>{label}</summary>
            <div class="menu-items">{items}</div>
        </details>
    }
    .into_any()
}

/// A long list, of which each frame adds a batch: laying all of it out at once would hold the page up.
pub fn gradually(batch: usize, views: Box<dyn Iterator<Item = AnyView>>) -> AnyView {
    let (views, waiting) = (StoredValue::new_local(Some(views)), Job::new());
    waiting.start(browser::after_frame());
    let shown = move || {
        let mut views = if waiting.is_busy() {
            None
        } else {
            views.try_update_value(Option::take)?
        }?;
        let first: Vec<AnyView> = untrack(|| views.by_ref().take(batch).collect());
        let rest = (first.len() == batch).then(|| untrack(|| gradually(batch, views)));
        Some((first, rest))
    };
    shown.into_any()
}

/// A message in which `code` is set as code.
pub fn message(text: &str) -> AnyView {
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 1 {
            view! { <code>{part.to_string()}</code> }.into_any()
        } else {
            part.to_string().into_any()
        }
    };
    text.split('`')
        .enumerate()
        .map(part)
        .collect::<Vec<_>>()
        .into_any()
}

/// A diagnostic with its place and an excerpt. `name` says which text it is in.
pub fn diagnostic(diagnostic: &Diagnostic, name: &str, source: &str) -> AnyView {
    let place = diagnostic.place(source);
    let marked = if place.marked.is_empty() {
        " ".into()
    } else {
        place.marked
    };
    view! {
        <p><strong>{format!("{name} {}, column {}: ", place.line, place.column)}</strong> {message(&diagnostic.message)}</p>
        <pre>{place.before}<mark>{marked}</mark>{place.after}</pre>
    }
    .into_any()
}
