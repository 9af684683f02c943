//! The edge of a pane, which is dragged to resize it or to close it.

use leptos::{ev, prelude::*};
use web_sys::Element;

/// Pixels: the least size of an open pane, and how far a key moves its edge.
const LEAST: f64 = 110.0;
const NUDGE: f64 = 24.0;

/// Which side of the tree a pane is on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    Bottom,
}

#[derive(Clone, Copy)]
pub struct Pane {
    side: Side,
    /// In pixels, once the reader has chosen.
    size: RwSignal<Option<f64>>,
    pub closed: RwSignal<bool>,
}

impl Pane {
    pub fn new(side: Side) -> Pane {
        Pane {
            side,
            size: RwSignal::new(None),
            closed: RwSignal::new(false),
        }
    }

    /// Its size, as a CSS variable of the given name.
    pub fn variable(self, name: &str) -> String {
        self.size
            .get()
            .map(|size| format!("--{name}:{size}px;"))
            .unwrap_or_default()
    }

    pub fn toggle(self) {
        self.closed.update(|closed| *closed = !*closed);
    }

    /// The size that it would have if its edge were at a point, and that of what it is a part of.
    fn reach(self, edge: &Element, (x, y): (f64, f64)) -> Option<(f64, f64)> {
        let whole = edge.parent_element()?.get_bounding_client_rect();
        Some(match self.side {
            Side::Left => (x - whole.left(), whole.width()),
            Side::Right => (whole.right() - x, whole.width()),
            Side::Bottom => (whole.bottom() - y, whole.height()),
        })
    }

    /// The same, for a point some way from where its edge is.
    fn reach_by(self, edge: &Element, way: f64) -> Option<(f64, f64)> {
        let place = edge.get_bounding_client_rect();
        self.reach(edge, (place.left() + way, place.top() + way))
    }

    fn resize(self, size: f64) {
        // A drawer has its own button to close it.
        let closed = size < LEAST * 0.6 && self.side != Side::Right;
        self.closed.set(closed);
        if !closed {
            self.size.set(Some(size.max(LEAST).round()));
        }
    }

    /// Its edge, which goes between it and the tree. `label` names the pane.
    pub fn splitter(self, label: &'static str) -> AnyView {
        let (held, percent) = (StoredValue::new(false), RwSignal::new(30.0));
        let follow = move |reach: Option<(f64, f64)>| {
            if let Some((size, whole)) = reach {
                self.resize(size.min(whole * 0.75));
                percent.set((100.0 * size / whole).clamp(0.0, 75.0).round());
            }
        };
        let grab = move |event: ev::PointerEvent| {
            event.prevent_default();
            held.set_value(
                event_target::<Element>(&event)
                    .set_pointer_capture(event.pointer_id())
                    .is_ok(),
            );
        };
        let drag = move |event: ev::PointerEvent| {
            held.update_value(|held| *held &= event.buttons() == 1);
            if held.get_value() {
                let point = (event.client_x().into(), event.client_y().into());
                follow(self.reach(&event_target(&event), point));
            }
        };
        let press = move |event: ev::KeyboardEvent| {
            let way = match event.key().as_str() {
                "ArrowLeft" | "ArrowUp" => -NUDGE,
                "ArrowRight" | "ArrowDown" => NUDGE,
                _ => return,
            };
            event.prevent_default();
            event.stop_propagation();
            let reach = self.reach_by(&event_target(&event), way);
            follow(reach.map(|(size, whole)| (size.max(LEAST), whole)));
        };
        let measure = move |event: ev::FocusEvent| {
            if let Some((size, whole)) = self.reach_by(&event_target(&event), 0.0) {
                percent.set((100.0 * size / whole).round());
            }
        };
        view! {
            <div
                class="splitter"
                role="separator"
                tabindex="0"
                aria-label=format!("Size of {label}")
                aria-orientation=if self.side == Side::Bottom { "horizontal" } else { "vertical" }
                aria-valuenow=move || percent.get().to_string()
                on:pointerdown=grab
                on:pointermove=drag
                on:keydown=press
                on:focus=measure
                on:dblclick=move |_| self.size.set(None)
            ></div>
        }
        .into_any()
    }
}
