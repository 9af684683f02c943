//! Actions that the browser may refuse.

use leptos::{prelude::*, task::spawn_local};
use wasm_bindgen::JsValue;

/// Does something, and says how it went.
pub fn attempt(
    said: RwSignal<String>,
    done: &'static str,
    action: impl Future<Output = Result<(), JsValue>> + 'static,
) {
    spawn_local(async move {
        let refused = |error: JsValue| {
            format!(
                "That did not work: {}.",
                error.as_string().unwrap_or("the browser refused it".into())
            )
        };
        said.try_set(action.await.map_or_else(refused, |()| done.into()));
    });
}
