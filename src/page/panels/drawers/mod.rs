//! The drawers, which open at the right of the tree.

mod definition;
mod graph;
mod graph_curve;
mod graph_drawing;
mod sheet;
mod theorems;

use crate::page::browser;
use crate::page::state::{App, Drawer};
use crate::page::widgets::titled;
use leptos::{ev, prelude::*};

/// A drawer takes the focus as it opens, and gives it back as it closes.
pub fn follow_focus(app: App) {
    Effect::new(move |opener: Option<Option<web_sys::Element>>| {
        let (opener, active) = (opener.flatten(), document().active_element());
        if app.drawer.get().is_none() {
            if let Some(opener) = opener {
                browser::focus(&opener);
            }
            return None;
        }
        request_animation_frame(|| {
            if let Ok(Some(drawer)) = document().query_selector(".drawer:not(:focus-within)") {
                browser::focus(&drawer);
            }
        });
        // An item of a menu is hidden by then, so the menu stands for it.
        let menu =
            |element: &web_sys::Element| element.closest(".menu").ok()??.first_element_child();
        let outside = active.filter(|element| element.closest(".drawer").ok().flatten().is_none());
        outside
            .map(|element| menu(&element).unwrap_or(element))
            .or(opener)
    });
}

pub fn drawer(app: App, open: Drawer) -> AnyView {
    let (title, content) = match open {
        Drawer::Rules => ("Rules", sheet::sheet(app)),
        Drawer::Graph => ("Reachable configurations", graph::graph(app)),
        Drawer::Definition => ("Edit the rules", definition::definition(app)),
        Drawer::Theorems => ("Theorems", theorems::theorems(app)),
    };
    let escape = move |event: ev::KeyboardEvent| {
        // In the editor, Escape may only be meant for an input method.
        if event.key() == "Escape" && !event.is_composing() {
            event.prevent_default();
            app.drawer.set(None);
        }
    };
    view! {
        <section class="drawer" aria-label=title tabindex="-1" on:keydown=escape>
            {titled(title, move || app.drawer.set(None))}
            {content}
        </section>
    }
    .into_any()
}
