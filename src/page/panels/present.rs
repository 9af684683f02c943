//! Presenting: the tree has the window, and a clicker's keys step wherever the focus is.

use super::run::step_by;
use crate::page::state::App;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Element, KeyboardEvent};

/// Which way a key steps, if it does.
fn direction(app: App, event: &KeyboardEvent) -> Option<i64> {
    let modified = event.alt_key() || event.ctrl_key() || event.meta_key();
    let practising = app.work.with_untracked(|work| work.practice.is_some());
    if !app.presenting.get_untracked() || modified || practising {
        return None;
    }
    let target = event
        .target()
        .and_then(|target| target.dyn_into::<Element>().ok());
    let typing = target.is_some_and(|target| target.matches("textarea").unwrap_or(false));
    match event.key().as_str() {
        "PageDown" => Some(1),
        "PageUp" => Some(-1),
        " " if !typing => Some(if event.shift_key() { -1 } else { 1 }),
        _ => None,
    }
}

/// Takes those keys before anything else hears of them, and Escape while a tooltip shows. A button
/// acts as Space is let go, so that is taken too.
pub fn take_keys(app: App) {
    let listener = Closure::<dyn Fn(KeyboardEvent)>::new(move |event: KeyboardEvent| {
        if event.key() == "Escape" && app.tooltip.is_shown() {
            event.stop_propagation();
            app.tooltip.hide();
        } else if let Some(way) = direction(app, &event) {
            event.prevent_default();
            event.stop_propagation();
            if event.type_() == "keydown" {
                step_by(app, way);
            }
        }
    })
    .into_js_value();
    for kind in ["keydown", "keyup"] {
        let _ = window().add_event_listener_with_callback_and_bool(
            kind,
            listener.unchecked_ref(),
            true,
        );
    }
}
