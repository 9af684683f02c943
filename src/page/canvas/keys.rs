//! The keys of a tree view, and `f` to focus on a subtree.

use super::camera::ZOOM_STEP;
use super::stage::Stage;
use crate::page::browser;
use leptos::{ev, prelude::*, task::spawn_local};
use wasm_bindgen::JsCast;

pub fn on_key(stage: Stage, event: &ev::KeyboardEvent) {
    let (shown, id) = (stage.shown.get_untracked(), stage.selected.get_untracked());
    let modified = event.ctrl_key() || event.meta_key() || event.alt_key();
    let Some(&index) = shown.index.get(&id).filter(|_| !modified) else {
        return;
    };
    let go = |index: Option<usize>| {
        if let Some(item) = index.and_then(|index| shown.items.get(index)) {
            stage.select(item.drawn.id);
        }
    };
    let item = &shown.items[index];
    let folds = stage.replay.get_untracked().is_none();
    match (event.key().as_str(), item.expanded) {
        ("Enter" | " ", _) | ("ArrowRight", Some(false)) => stage.toggle(id),
        ("ArrowLeft", Some(true)) if folds => stage.toggle(id),
        ("ArrowDown", _) | ("ArrowRight", Some(true)) => go(Some(index + 1)),
        ("ArrowUp", _) => go(Some(index.saturating_sub(1))),
        ("ArrowLeft", _) => go(item
            .parent
            .and_then(|parent| shown.index.get(&parent).copied())),
        ("ArrowRight", None) => {}
        ("Home", _) => go(Some(0)),
        ("End", _) => go(shown.items.len().checked_sub(1)),
        ("f", _) => stage.focus(id),
        ("Escape" | "Backspace", _) if let Some((below, _)) = shown.trail.last() => {
            stage.focus(*below)
        }
        ("+" | "=", _) => stage.zoom_by(ZOOM_STEP, None),
        ("-", _) => stage.zoom_by(1.0 / ZOOM_STEP, None),
        ("0", _) => stage.fit(),
        _ => return,
    }
    event.prevent_default();
    event.stop_propagation();
    spawn_local(focus_selected(stage));
}

/// Gives the keyboard to the selected node.
pub async fn focus_selected(stage: Stage) {
    // The selected node may only just have come into the DOM.
    browser::breathe().await;
    let viewport = stage.camera.viewport.get_untracked();
    if let Some(node) =
        viewport.and_then(|viewport| viewport.query_selector("[tabindex='0']").ok()?)
    {
        let _ = node.unchecked_into::<web_sys::HtmlElement>().focus();
    }
}
