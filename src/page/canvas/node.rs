//! One judgment of the tree, with its bar.

use super::shown::Item;
use super::stage::Stage;
use crate::page::widgets::draw;
use leptos::{ev, html::Div, prelude::*};
use stepladder::notation::{Arrangement, NodeId, Placed, Standing};

fn click(stage: Stage, id: NodeId, event: &ev::MouseEvent) {
    let target = event_target::<web_sys::Element>(event);
    let on_label = target.closest(".label").ok().flatten().is_some();
    let selection = window().get_selection().ok().flatten();
    let selecting =
        selection.is_some_and(|selection| !selection.is_collapsed() && event.detail() == 1);
    stage.selected.set(id);
    if !selecting && (!on_label || stage.arrangement.get_untracked() == Arrangement::Outline) {
        stage.toggle(id);
    }
}

fn style(Item { placed, .. }: &Item) -> String {
    let Placed {
        x,
        y,
        width,
        height,
        ..
    } = placed;
    format!("--x:{x:.2}em;--y:{y:.2}em;width:{width:.2}em;height:{height:.2}em")
}

/// `point` hears when the reader points at the node, and when they stop.
pub fn node(stage: Stage, id: NodeId, point: Callback<Option<NodeId>>) -> AnyView {
    let element = NodeRef::<Div>::new();
    let item = Memo::new(move |_| {
        stage
            .shown
            .with(|shown| shown.item(id).cloned().unwrap_or_default())
    });
    let selected = Memo::new(move |_| stage.selected.get() == id);
    // Folding moves many nodes and changes few, and only a change needs drawing again.
    let picture = Memo::new(move |_| {
        item.with(|item| {
            (
                Placed {
                    x: 0.0,
                    y: 0.0,
                    ..item.placed.clone()
                },
                item.drawn.bar,
                item.tie.clone(),
            )
        })
    });
    Effect::new(move || {
        if let Some(element) = element.get() {
            element.set_text_content(None);
            picture
                .with(|(placed, bar, tie)| drop(draw(&element, placed, (*bar, tie), (0.0, 0.0))));
        }
    });
    let culprit = move || item.with(|item| item.drawn.standing == Standing::Culprit);
    let lit =
        move || item.with(|item| item.drawn.rule.is_some() && item.drawn.rule == stage.lit.get());
    view! {
        <div
            role="treeitem"
            class="node"
            class:culprit=culprit
            class:lit=lit
            class:assumed=move || item.with(|item| item.assumed)
            class:solver=move || item.with(|item| item.solver)
            style=move || item.with(style)
            tabindex=move || if selected.get() { "0" } else { "-1" }
            aria-selected=move || selected.get().to_string()
            aria-expanded=move || item.with(|item| item.expanded.map(|open| open.to_string()))
            aria-posinset=move || item.with(|item| item.position.0.to_string())
            aria-setsize=move || item.with(|item| item.position.1.to_string())
            on:click=move |event| click(stage, id, &event)
            on:mouseenter=move |_| point.run(Some(id))
            on:mouseleave=move |_| point.run(None)
            on:focus=move |_| {
                stage.selected.set(id);
                point.run(Some(id));
            }
        >
            <div aria-hidden="true" node_ref=element></div>
            <span class="spoken">{move || item.with(|item| item.spoken.clone())}</span>
        </div>
    }
    .attr("aria-level", move || {
        item.with(|item| (item.drawn.depth + 1).to_string())
    })
    .into_any()
}
