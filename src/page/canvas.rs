//! The tree itself: only what is in view is in the DOM, and it works by pointer and by keyboard.

use super::{app::App, session::Session, shown::Item, stage::*, typeset};
use leptos::{ev, html::Div, prelude::*};
use stepladder::notation::{Arrangement, Line, Metrics, NodeId, Standing, Typeset, wrap};
use stepladder::syntax::unicode;
use wasm_bindgen::prelude::*;

/// A tree of up to this many nodes is in the DOM whole, and of a larger one what is within `NEAR` ems of the view.
const SMALL_TREE: usize = 60;
const NEAR: f32 = 12.0;

pub fn canvas(app: App, session: Session) -> AnyView {
    let (stage, camera) = (session.stage, session.stage.camera);
    let in_view = Memo::new(move |_| {
        let (window, selected, time, printing) = (
            camera.window.get(),
            stage.selected.get(),
            stage.replay.get(),
            app.printing.get(),
        );
        stage.shown.with(|shown| {
            let near = |it: &Item| {
                it.bounds.2 > window.0 - NEAR
                    && it.bounds.0 < window.2 + NEAR
                    && it.bounds.3 > window.1 - NEAR
                    && it.bounds.1 < window.3 + NEAR
            };
            let wanted = |it: &&Item| {
                (printing || shown.items.len() <= SMALL_TREE || near(it) || it.drawn.id == selected)
                    && time.is_none_or(|time| it.times.0 <= time)
            };
            shown
                .items
                .iter()
                .filter(wanted)
                .map(|it| (shown.serial, it.drawn.id))
                .collect::<Vec<_>>()
        })
    });
    camera.viewport.on_load(move |viewport| {
        let resized = Closure::<dyn Fn()>::new(move || {
            if stage.touched.get_value() {
                camera.look()
            } else {
                stage.first_view()
            }
        });
        if let Ok(observer) = web_sys::ResizeObserver::new(resized.into_js_value().unchecked_ref())
        {
            observer.observe(
                &viewport
                    .parent_element()
                    .unwrap_or_else(|| viewport.clone().into()),
            );
        }
    });
    let drag = StoredValue::new(None::<(i32, i32)>);
    let on_background = |event: &ev::PointerEvent| {
        event
            .target()
            .and_then(|it| it.dyn_into::<web_sys::Element>().ok())
            .is_some_and(|it| it.class_list().contains("canvas"))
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
    let zoom = move |event: ev::WheelEvent| {
        if let (true, Some(viewport)) = (
            event.ctrl_key() || event.meta_key(),
            camera.viewport.get_untracked(),
        ) {
            event.prevent_default();
            let place = viewport.get_bounding_client_rect();
            let at = (
                (f64::from(event.client_x()) - place.left()) as f32,
                (f64::from(event.client_y()) - place.top()) as f32,
            );
            stage.touched.set_value(true);
            camera.zoom_by(
                (-event.delta_y().clamp(-40.0, 40.0) as f32 / 200.0).exp(),
                Some(at),
            );
        }
    };
    let leave = move |_| {
        app.tooltip.set(None);
        app.pointed.set(None);
    };
    view! {
        <div
            class="viewport"
            class:outline=move || stage.arrangement.get() == Arrangement::Outline
            class:stale=move || session.error.with(Option::is_some) || app.is_broken()
            role="tree"
            aria-label=if session.is_main { "Derivation" } else { "Compared tree" }
            node_ref=camera.viewport
            on:scroll=move |_| camera.look()
            on:wheel=zoom
            on:pointerdown=move |event| drag.set_value((on_background(&event) && event.pointer_type() == "mouse").then(|| (event.client_x(), event.client_y())))
            on:pointermove=pan
            on:mouseover=move |event| typeset::point_at_name(app, session, &event)
            on:mouseleave=leave
            on:keydown=move |event| on_key(stage, &event)
        >
            <div class="canvas maths" node_ref=camera.canvas>
                <For each=move || in_view.get() key=|key| *key children=move |(_, id)| node(app, session, id) />
            </div>
        </div>
    }
    .into_any()
}

/// Marks a node's phrase in the editor, if it came from there.
fn point(app: App, session: Session, id: Option<NodeId>) {
    let span = |scene: &Scene| {
        let (problem, goal) = (&scene.tree.problem, &scene.tree.get(id?)?.goal);
        problem.span(goal.inputs.get(problem.rules.subject(goal.judgment))?)
    };
    let fresh = session.error.with_untracked(Option::is_none);
    app.pointed.set(
        session
            .stage
            .scene
            .with_value(|scene| scene.as_ref().and_then(span))
            .filter(|_| fresh),
    );
}

fn node(app: App, session: Session, id: NodeId) -> AnyView {
    let (stage, element) = (session.stage, NodeRef::<Div>::new());
    let item = Memo::new(move |_| {
        stage
            .shown
            .with(|shown| shown.item(id).cloned().unwrap_or_default())
    });
    let waiting = Memo::new(move |_| {
        stage
            .replay
            .get()
            .is_some_and(|time| time < item.with(|it| it.times.1))
    });
    let selected = Memo::new(move |_| stage.selected.get() == id);
    // Folding moves many nodes and changes few, and only a change needs drawing again.
    let picture = Memo::new(move |_| {
        let (mut placed, bar) = item.with(|it| (it.placed.clone(), it.drawn.bar));
        (placed.x, placed.y) = (0.0, 0.0);
        if waiting.get() {
            let centred = placed.bar.is_some();
            let line = |(row, tokens): (usize, Vec<_>)| {
                let width = Typeset.line_width(&tokens);
                Line {
                    x: if centred {
                        (placed.width - width) / 2.0
                    } else {
                        0.0
                    },
                    y: row as f32 * Typeset.line_height(),
                    width,
                    tokens,
                }
            };
            placed.lines = wrap(&stage.pending(id), placed.width + 1.0, &Typeset)
                .into_iter()
                .enumerate()
                .map(line)
                .collect();
            placed.label.truncate(1);
            placed
                .label
                .iter_mut()
                .for_each(|line| line.tokens.truncate(1));
        }
        (placed, bar)
    });
    Effect::new(move || {
        if let Some(element) = element.get() {
            element.set_text_content(None);
            picture.with(|(placed, bar)| drop(typeset::draw(&element, placed, *bar, (0.0, 0.0))));
        }
    });
    let click = move |event: ev::MouseEvent| {
        let on_label = event_target::<web_sys::Element>(&event)
            .closest(".label")
            .ok()
            .flatten()
            .is_some();
        let selecting = window()
            .get_selection()
            .ok()
            .flatten()
            .is_some_and(|it| !it.is_collapsed() && event.detail() == 1);
        stage.selected.set(id);
        if !selecting && (!on_label || stage.arrangement.get_untracked() == Arrangement::Outline) {
            stage.toggle(id);
        }
    };
    let class = move || {
        let (standing, rule) = item.with(|it| (it.drawn.standing, it.drawn.rule));
        let flags = [
            (standing == Standing::Culprit && !waiting.get(), " culprit"),
            (rule.is_some() && rule == stage.lit.get(), " lit"),
        ];
        flags
            .iter()
            .filter(|flag| flag.0)
            .fold("node".to_string(), |class, flag| class + flag.1)
    };
    let spoken = move || match waiting.get() {
        true => format!("{}, open", unicode(&stage.pending(id))),
        false => item.with(|it| it.drawn.spoken(it.premises)),
    };
    view! {
        <div
            role="treeitem"
            class=class
            style=move || item.with(|Item { placed, .. }| format!("--x:{:.2}em;--y:{:.2}em;width:{:.2}em;height:{:.2}em", placed.x, placed.y, placed.width, placed.height))
            tabindex=move || if selected.get() { "0" } else { "-1" }
            aria-selected=move || selected.get().to_string()
            aria-expanded=move || item.with(|it| it.expanded.map(|open| open.to_string()))
            aria-posinset=move || item.with(|it| it.position.0.to_string())
            aria-setsize=move || item.with(|it| it.position.1.to_string())
            on:click=click
            on:mouseenter=move |_| point(app, session, Some(id))
            on:mouseleave=move |_| point(app, session, None)
            on:focus=move |_| {
                stage.selected.set(id);
                point(app, session, Some(id));
            }
        >
            <div aria-hidden="true" node_ref=element></div>
            <span class="spoken">{spoken}</span>
        </div>
    }
    .attr("aria-level", move || item.with(|it| (it.drawn.depth + 1).to_string()))
    .into_any()
}

/// The keys of a tree view, and `f` to focus on a subtree.
fn on_key(stage: Stage, event: &ev::KeyboardEvent) {
    let (shown, id) = (stage.shown.get_untracked(), stage.selected.get_untracked());
    let (Some(&index), false) = (
        shown.index.get(&id),
        event.ctrl_key() || event.meta_key() || event.alt_key(),
    ) else {
        return;
    };
    let reached = |it: &&Item| {
        stage
            .replay
            .get_untracked()
            .is_none_or(|time| it.times.0 <= time)
    };
    let go = |index: Option<usize>| {
        if let Some(item) = index
            .and_then(|index| shown.items.get(index))
            .filter(reached)
        {
            stage.select(item.drawn.id);
        }
    };
    let item = &shown.items[index];
    match (event.key().as_str(), item.expanded) {
        ("Enter" | " ", _) | ("ArrowRight", Some(false)) | ("ArrowLeft", Some(true)) => {
            stage.toggle(id)
        }
        ("ArrowDown", _) | ("ArrowRight", Some(true)) => go(Some(index + 1)),
        ("ArrowUp", _) => go(Some(index.saturating_sub(1))),
        ("ArrowLeft", _) => go(item
            .parent
            .and_then(|parent| shown.index.get(&parent).copied())),
        ("ArrowRight", None) => {}
        ("Home", _) => go(Some(0)),
        ("End", _) => go(shown.items.len().checked_sub(1)),
        ("f", _) => stage.focus(id),
        ("Escape" | "Backspace", _) => {
            if let Some((below, _)) = shown.trail.last() {
                stage.focus(*below);
            }
        }
        ("+" | "=", _) => stage.camera.zoom_by(1.2, None),
        ("-", _) => stage.camera.zoom_by(1.0 / 1.2, None),
        ("0", _) => stage.frame(false),
        _ => return,
    }
    event.prevent_default();
    event.stop_propagation();
    // The selected node may only just have come into the DOM.
    leptos::task::spawn_local(async move {
        super::browser::breathe().await;
        let selected = stage
            .camera
            .viewport
            .get_untracked()
            .and_then(|it| it.query_selector("[tabindex='0']").ok()?);
        selected.map(|it| it.unchecked_into::<web_sys::HtmlElement>().focus());
    });
}
