//! The box that a tree scrolls in. Only what is in view is in the DOM.

use super::keys::on_key;
use super::node::node;
use super::shown::Item;
use super::stage::Stage;
use crate::page::widgets::Tooltip;
use leptos::{ev, prelude::*};
use stepladder::notation::{Arrangement, NodeId};
use wasm_bindgen::prelude::*;

/// A tree of up to this many nodes is in the DOM whole.
const SMALL_TREE: usize = 60;
/// Of a larger one, what is within this many ems of the view is.
const NEAR: f32 = 12.0;

/// What the canvas needs of the page around it.
#[derive(Clone, Copy)]
pub struct Surroundings {
    pub label: &'static str,
    /// Whether the tree is of an earlier text than the one in the editor.
    pub stale: Signal<bool>,
    pub printing: Signal<bool>,
    pub tooltip: Tooltip,
    /// Hears which node the reader is pointing at.
    pub point: Callback<Option<NodeId>>,
}

/// The nodes to draw, each with its tree's serial number.
fn in_view(stage: Stage, printing: bool) -> Vec<(u64, NodeId)> {
    let ((left, top, right, bottom), selected) = (stage.camera.window.get(), stage.selected.get());
    let near = |Item {
                    bounds,
                    placed,
                    tie,
                    ..
                }: &Item| {
        // A tie can be many screens long, and its last stroke is the long one.
        let reach = tie.last().map_or(bounds.1, |stroke| placed.y + stroke.y);
        let sides = tie
            .iter()
            .fold((bounds.0, bounds.2), |(start, end), stroke| {
                (
                    start.min(placed.x + stroke.x),
                    end.max(placed.x + stroke.x + stroke.width),
                )
            });
        sides.1 > left - NEAR
            && sides.0 < right + NEAR
            && bounds.3 > top - NEAR
            && reach < bottom + NEAR
    };
    stage.shown.with(|shown| {
        let all = printing || shown.items.len() <= SMALL_TREE;
        let wanted = |item: &&Item| all || near(item) || item.drawn.id == selected;
        shown
            .items
            .iter()
            .filter(wanted)
            .map(|item| (shown.serial, item.drawn.id))
            .collect()
    })
}

fn follow_size(stage: Stage) {
    stage.camera.viewport.on_load(move |viewport| {
        let resized = Closure::<dyn Fn()>::new(move || stage.resized()).into_js_value();
        if let Ok(observer) = web_sys::ResizeObserver::new(resized.unchecked_ref()) {
            observer.observe(
                &viewport
                    .parent_element()
                    .unwrap_or_else(|| viewport.clone().into()),
            );
        }
    });
}

fn on_wheel(stage: Stage, event: &ev::WheelEvent) {
    let viewport = stage.camera.viewport.get_untracked();
    if let Some(viewport) = viewport.filter(|_| event.ctrl_key() || event.meta_key()) {
        event.prevent_default();
        let place = viewport.get_bounding_client_rect();
        let at = (
            (f64::from(event.client_x()) - place.left()) as f32,
            (f64::from(event.client_y()) - place.top()) as f32,
        );
        let factor = (-event.delta_y().clamp(-40.0, 40.0) as f32 / 200.0).exp();
        stage.zoom_by(factor, Some(at));
    }
}

pub fn viewport(stage: Stage, around: Surroundings) -> AnyView {
    let camera = stage.camera;
    let nodes = Memo::new(move |_| in_view(stage, around.printing.get()));
    follow_size(stage);
    let drag = StoredValue::new(None::<(i32, i32)>);
    let grab = move |event: ev::PointerEvent| {
        let on_background = event_target::<web_sys::Element>(&event)
            .class_list()
            .contains("canvas");
        let grabbed = on_background && event.pointer_type() == "mouse";
        drag.set_value(grabbed.then(|| (event.client_x(), event.client_y())));
    };
    let pan = move |event: ev::PointerEvent| {
        if let (Some((x, y)), Some(viewport), 1) = (
            drag.get_value(),
            camera.viewport.get_untracked(),
            event.buttons(),
        ) {
            viewport.scroll_by_with_x_and_y(
                (x - event.client_x()).into(),
                (y - event.client_y()).into(),
            );
            drag.set_value(Some((event.client_x(), event.client_y())));
        }
    };
    let leave = move |_| {
        around.tooltip.hide();
        around.point.run(None);
    };
    view! {
        <div
            class="viewport"
            class:outline=move || stage.arrangement.get() == Arrangement::Outline
            class:replaying=move || stage.replay.get().is_some()
            class:stale=around.stale
            role="tree"
            aria-label=around.label
            node_ref=camera.viewport
            on:scroll=move |_| camera.look()
            on:wheel=move |event| on_wheel(stage, &event)
            on:pointerdown=grab
            on:pointermove=pan
            on:mouseover=move |event| around.tooltip.follow(stage.names(), &event)
            on:mouseleave=leave
            on:keydown=move |event| on_key(stage, &event)
        >
            <div class="canvas maths" node_ref=camera.canvas>
                <For
                    each=move || nodes.get()
                    key=|key| *key
                    children=move |(_, id)| node(stage, id, around.point)
                />
            </div>
        </div>
    }
    .into_any()
}
