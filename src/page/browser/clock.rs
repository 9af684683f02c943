//! Telling the time, and waiting.

use leptos::prelude::window;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::MessageChannel;

/// Milliseconds since the page was opened.
pub fn now() -> f64 {
    window()
        .performance()
        .map_or(0.0, |performance| performance.now())
}

/// Lets the browser have a turn. A timer would waste 4 ms each time, and all but stop in a hidden
/// tab.
pub async fn breathe() {
    let mut send = |resolve: js_sys::Function, _| {
        if let Ok(channel) = MessageChannel::new() {
            channel.port1().set_onmessage(Some(&resolve));
            let _ = channel.port2().post_message(&JsValue::NULL);
        }
    };
    let _ = JsFuture::from(js_sys::Promise::new(&mut send)).await;
}

/// Waits until what has changed so far is on the screen. A hidden tab has no frames, and waits for
/// a timer instead.
pub async fn after_frame() {
    let mut request = |resolve: js_sys::Function, _| {
        let _ = window().request_animation_frame(&resolve);
        let _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(&resolve, 100);
    };
    let _ = JsFuture::from(js_sys::Promise::new(&mut request)).await;
    breathe().await;
}

pub async fn sleep(milliseconds: i32) {
    let mut start = |resolve: js_sys::Function, _| {
        drop(window().set_timeout_with_callback_and_timeout_and_arguments_0(&resolve, milliseconds))
    };
    let _ = JsFuture::from(js_sys::Promise::new(&mut start)).await;
}
