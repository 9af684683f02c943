//! The buttons over a tree, and the way back from a subtree.

use super::camera::ZOOM_STEP;
use super::stage::Stage;
use crate::page::widgets::{button, icon_button, icons, menu, number_field, quiet_button, toggle};
use leptos::prelude::*;
use stepladder::limits;
use stepladder::notation::{Arrangement, NodeId};
use stepladder::text::grouped;

/// Besides the root, the breadcrumb shows this many of the nearest nodes below the one in focus.
const CRUMBS: usize = 3;

fn breadcrumb(stage: Stage) -> impl IntoView {
    let trail = Memo::new(move |_| stage.shown.with(|shown| shown.trail.clone()));
    move || {
        let trail = trail.get();
        let crumb = |(at, (id, name)): (usize, &(NodeId, String))| {
            let (id, name) = (*id, if at == 0 { "Whole tree" } else { name });
            view! {
                {quiet_button(name, move || stage.focus(id))}
                <span aria-hidden="true">"›"</span>
            }
        };
        let crumbs: Vec<_> = trail
            .iter()
            .enumerate()
            .filter(|(at, _)| *at == 0 || at + CRUMBS >= trail.len())
            .map(crumb)
            .collect();
        (!crumbs.is_empty()).then(|| {
            view! {
                <div class="crumbs" role="group" aria-label="Breadcrumb">
                    {crumbs} <span>"this subtree"</span>
                </div>
            }
        })
    }
}

fn view_menu(stage: Stage) -> AnyView {
    let outline = Signal::derive(move || stage.arrangement.get() == Arrangement::Outline);
    let rearrange = move || stage.arrange(!outline.get_untracked());
    let items = vec![
        toggle("Outline", outline, rearrange),
        toggle(
            "Write names out",
            Signal::derive(move || !stage.named.get()),
            move || stage.set_named(!stage.named.get_untracked()),
        ),
        button("Focus on the selected node", move || {
            stage.focus(stage.selected.get_untracked())
        }),
        button("Back to the first view", move || stage.start_over()),
        number_field("Expand to depth", move |depth| {
            stage.open_to(depth as usize)
        }),
        number_field("Go to node", move |number| {
            stage.go_to_node(number.saturating_sub(1))
        }),
    ];
    menu("View", items)
}

/// `heading` says what the tree is, where that is not plain. `more` goes after the tree's own buttons.
pub fn tools(stage: Stage, heading: Signal<Option<String>>, more: AnyView) -> AnyView {
    let crowded = || {
        let most = grouped(limits::OPEN_NODES as u64);
        let text = format!("About {most} nodes open at once; focus on a subtree to go deeper.");
        view! { <span class="crowded">{text}</span> }
    };
    let zoom = move |factor: f32| move || stage.zoom_by(factor, None);
    view! {
        <div class="tools">
            {move || heading.get().map(|heading| view! { <h2>{heading}</h2> })}
            {breadcrumb(stage)}
            {move || stage.crowded.get().then(crowded)}
            <div class="tool-buttons">
                {button("Expand all", move || stage.open_to(usize::MAX))}
                {button("Collapse all", move || stage.open_to(0))}
                {icon_button("Zoom out", icons::MINUS, zoom(1.0 / ZOOM_STEP))}
                {icon_button("Zoom in", icons::PLUS, zoom(ZOOM_STEP))}
                {button("Fit", move || stage.fit())}
                {view_menu(stage)}
                {more}
            </div>
        </div>
    }
    .into_any()
}
