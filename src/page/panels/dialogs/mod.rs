//! The dialogs, which bring work into the page and take it out.

mod attempt;
mod export;
mod languages;
mod recent;
mod share;

use crate::page::state::{App, Dialog};
use crate::page::widgets::titled;
use leptos::{html, prelude::*};

pub fn dialog(app: App, kind: Dialog) -> AnyView {
    let element = NodeRef::<html::Dialog>::new();
    element.on_load(|element| request_animation_frame(move || drop(element.show_modal())));
    let close = move || {
        if let Some(element) = element.get_untracked() {
            element.close();
        }
    };
    let (title, content) = match kind {
        Dialog::Languages => ("Languages", languages::languages(app, close)),
        Dialog::Recent => ("Recent work", recent::recent(app)),
        Dialog::Share => ("Share", share::share(app)),
        Dialog::Export => ("Export", export::export(app)),
    };
    view! {
        <dialog aria-label=title node_ref=element on:close=move |_| app.dialog.set(None)>
            {titled(title, close)}
            {content}
        </dialog>
    }
    .into_any()
}
