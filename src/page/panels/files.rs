//! Opening and saving files.

use crate::page::browser;
use crate::page::state::{App, open_file};
use crate::page::widgets::button;
use leptos::prelude::*;

/// A button that opens the browser's file picker.
pub fn file_picker(app: App, label: &'static str) -> AnyView {
    let input = NodeRef::<leptos::html::Input>::new();
    let chosen = move |_| {
        if let Some(input) = input.get_untracked() {
            if let Some(file) = input.files().and_then(|files| files.get(0)) {
                open_file(app, file);
            }
            input.set_value("");
        }
    };
    let pick = move || {
        if let Some(input) = input.get_untracked() {
            input.click();
        }
    };
    view! { {button(label, pick)} <input type="file" hidden node_ref=input on:change=chosen /> }
        .into_any()
}

pub fn save_file(app: App, name: &str, text: &str) {
    if browser::blob(text, "text/plain")
        .and_then(|blob| browser::download(name, &blob))
        .is_err()
    {
        app.notice
            .set(Some("The browser would not save the file.".into()));
    }
}

/// The id of the language in use, fit to begin a file's name.
pub fn file_stem(app: App) -> String {
    app.language
        .with_untracked(|language| language.id.replace(['/', '.'], "-"))
}
