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

/// How much larger than usual the page's type is, by the reader's setting or the screen's size.
pub fn type_scale() -> f32 {
    let size = || {
        let style = window()
            .get_computed_style(&document().document_element()?)
            .ok()??;
        let size = js_sys::Number::parse_float(&style.get_property_value("font-size").ok()?);
        Some(size as f32).filter(|size| *size > 0.0)
    };
    size().map_or(1.0, |size| size / 16.0)
}

/// Stops the browser from correcting, capitalising or completing what is typed in a box.
pub fn take_as_typed(field: &web_sys::Element) {
    let _ = field.set_attribute("spellcheck", "false");
    for help in ["autocorrect", "autocapitalize", "autocomplete"] {
        let _ = field.set_attribute(help, "off");
    }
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
