//! The window and its document.

use leptos::prelude::{document, window};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;

pub fn is_phone() -> bool {
    window()
        .match_media("(max-width: 760px)")
        .ok()
        .flatten()
        .is_some_and(|query| query.matches())
}

/// Moves the focus, and leaves the page scrolled as it is.
pub fn focus(element: &web_sys::Element) {
    let place = (
        window().scroll_x().unwrap_or(0.0),
        window().scroll_y().unwrap_or(0.0),
    );
    let _ = element.unchecked_ref::<web_sys::HtmlElement>().focus();
    window().scroll_to_with_x_and_y(place.0, place.1);
}

/// A property that the browser leaves out on a page that is not secure.
pub(super) fn feature<T: JsCast>(name: &str) -> Result<T, JsValue> {
    let value = js_sys::Reflect::get(&window().navigator(), &name.into())?;
    if value.is_undefined() {
        Err(value)
    } else {
        Ok(value.unchecked_into())
    }
}

pub fn work_offline() {
    if let Ok(workers) = feature::<web_sys::ServiceWorkerContainer>("serviceWorker") {
        leptos::task::spawn_local(async move {
            drop(JsFuture::from(workers.register("offline.js")).await)
        });
    }
}

pub fn add_style(css: &str) {
    if let (Ok(style), Some(body)) = (document().create_element("style"), document().body()) {
        style.set_text_content(Some(css));
        let _ = body.append_child(&style);
    }
}

/// Whether the page was opened by reloading it.
pub fn was_reloaded() -> bool {
    let kind = window().performance().and_then(|performance| {
        let navigation = performance.get_entries_by_type("navigation").get(0);
        js_sys::Reflect::get(&navigation, &"type".into()).ok()
    });
    kind.is_some_and(|kind| kind == "reload")
}
