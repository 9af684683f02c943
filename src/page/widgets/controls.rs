//! Small controls that the whole page shares.

use super::icons::{self, icon};
use crate::page::browser;
use leptos::prelude::*;
use std::sync::Arc;

/// One type for every handler, so that each control is compiled once.
type Handler<T> = Arc<dyn Fn(T) + Send + Sync>;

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

/// A button that is really disabled would drop the focus, so this one only says that it is.
pub fn guarded_icon_button(
    label: &'static str,
    path: &'static str,
    disabled: Signal<bool>,
    act: Handler<()>,
) -> AnyView {
    view! {
        <button
            type="button"
            class="square"
            aria-label=label
            title=label
            aria-disabled=move || disabled.get().then_some("true")
            on:click=move |_| if !disabled.get_untracked() { act(()) }
        >
            {icon(path)}
        </button>
    }
    .into_any()
}

pub fn icon_toggle(
    label: &'static str,
    path: &'static str,
    pressed: Signal<bool>,
    act: impl Fn() + Send + Sync + 'static,
) -> AnyView {
    icon_button(label, path, act)
        .attr("aria-pressed", move || pressed.get().to_string())
        .into_any()
}

pub fn toggle(
    label: impl Into<String>,
    pressed: Signal<bool>,
    act: impl Fn() + Send + Sync + 'static,
) -> AnyView {
    fn built(label: String, pressed: Signal<bool>, act: Handler<()>) -> AnyView {
        view! {
            <button
                type="button"
                aria-pressed=move || pressed.get().to_string()
                on:click=move |_| act(())
            >
                {label}
            </button>
        }
        .into_any()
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
        let option = |(own, text): (String, String)| {
            view! {
                <option value=own.clone() prop:selected=move || value.get() == own>{text}</option>
            }
        };
        let options: Vec<_> = choices.into_iter().map(option).collect();
        view! {
            <label class="field">
                <span>{label.clone()}</span>
                <select
                    aria-label=label.clone()
                    on:change=move |event| act(event_target_value(&event))
                >
                    {options}
                </select>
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
            .is_some_and(|details| details.contains(Some(&target)))
            || within("button")
        {
            close();
        }
    });
    on_cleanup(move || outside.remove());
    let escape = move |event: leptos::ev::KeyboardEvent| {
        if event.key() == "Escape"
            && details
                .get_untracked()
                .is_some_and(|details| details.has_attribute("open"))
        {
            event.prevent_default();
            close();
        }
    };
    view! {
        <details
            class="menu"
            node_ref=details
            on:keydown=escape
        >
            <summary>{label}</summary>
            <div class="menu-items">{items}</div>
        </details>
    }
    .into_any()
}

pub fn number_field(label: &'static str, act: impl Fn(u32) + 'static) -> AnyView {
    let change = move |event| {
        if let Ok(number) = event_target_value(&event).parse() {
            act(number);
        }
    };
    view! {
        <label class="field">
            <span>{label}</span>
            <input type="number" min="0" on:change=change />
        </label>
    }
    .into_any()
}

/// The head of a drawer or a dialog.
pub fn titled(title: &'static str, close: impl Fn() + Send + Sync + 'static) -> AnyView {
    view! {
        <div class="drawer-head"><h2>{title}</h2> {icon_button("Close", icons::CLOSE, close)}</div>
    }
    .into_any()
}
