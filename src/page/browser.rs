//! What the page needs of the browser: time, files, the clipboard and storage. Each may be refused.

use leptos::prelude::{document, window};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, BlobPropertyBag, HtmlAnchorElement, HtmlCanvasElement, HtmlImageElement, MessageChannel,
    Url,
};

/// Browsers refuse a canvas much larger than this, on a side or in all.
const CANVAS_SIDE: f64 = 16_000.0;
const CANVAS_AREA: f64 = 60e6;

pub fn now() -> f64 {
    window()
        .performance()
        .map_or(0.0, |performance| performance.now())
}

/// Lets the browser have a turn. A timer would waste 4 ms each time, and all but stop in a hidden tab.
pub async fn breathe() {
    let mut send = |resolve: js_sys::Function, _| {
        if let Ok(channel) = MessageChannel::new() {
            channel.port1().set_onmessage(Some(&resolve));
            let _ = channel.port2().post_message(&JsValue::NULL);
        }
    };
    let _ = JsFuture::from(js_sys::Promise::new(&mut send)).await;
}

/// Waits until what has changed so far is on the screen. A hidden tab has no frames, and waits for a timer instead.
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

pub fn stored(key: &str) -> Option<String> {
    window().local_storage().ok()??.get_item(key).ok()?
}

/// Stores or removes a value, and says whether the browser allowed it.
pub fn store(key: &str, value: Option<&str>) -> bool {
    let storage = window().local_storage().ok().flatten();
    storage.is_some_and(|storage| {
        value
            .map_or_else(
                || storage.remove_item(key),
                |value| storage.set_item(key, value),
            )
            .is_ok()
    })
}

pub fn blob(text: &str, media_type: &str) -> Result<Blob, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    Blob::new_with_str_sequence_and_options(&js_sys::Array::of1(&text.into()), &options)
}

pub fn download(name: &str, content: &Blob) -> Result<(), JsValue> {
    let (link, address) = (
        document()
            .create_element("a")?
            .unchecked_into::<HtmlAnchorElement>(),
        Url::create_object_url_with_blob(content)?,
    );
    link.set_href(&address);
    link.set_download(name);
    link.click();
    leptos::task::spawn_local(async move {
        sleep(30_000).await;
        let _ = Url::revoke_object_url(&address);
    });
    Ok(())
}

/// A property that the browser leaves out on a page that is not secure.
fn feature<T: JsCast>(name: &str) -> Result<T, JsValue> {
    let value = js_sys::Reflect::get(&window().navigator(), &name.into())?;
    if value.is_undefined() {
        Err(value)
    } else {
        Ok(value.unchecked_into())
    }
}

pub async fn copy_text(text: &str) -> Result<(), JsValue> {
    JsFuture::from(feature::<web_sys::Clipboard>("clipboard")?.write_text(text))
        .await
        .map(drop)
}

pub async fn copy_image(image: &Blob) -> Result<(), JsValue> {
    let (clipboard, parts) = (
        feature::<web_sys::Clipboard>("clipboard")?,
        js_sys::Object::new(),
    );
    js_sys::Reflect::set(
        &parts,
        &image.type_().into(),
        &js_sys::Promise::resolve(image),
    )?;
    let item = web_sys::ClipboardItem::new_with_record_from_str_to_blob_promise(&parts)?;
    JsFuture::from(clipboard.write(&js_sys::Array::of1(&item)))
        .await
        .map(drop)
}

/// An SVG as a PNG, at three times its size if there is room.
pub async fn rasterise(svg: &str) -> Result<Blob, JsValue> {
    let (image, address) = (
        HtmlImageElement::new()?,
        Url::create_object_url_with_blob(&blob(svg, "image/svg+xml")?)?,
    );
    image.set_src(&address);
    let decoded = JsFuture::from(image.decode()).await;
    Url::revoke_object_url(&address)?;
    decoded?;
    let (width, height) = (
        f64::from(image.natural_width()),
        f64::from(image.natural_height()),
    );
    let scale = (CANVAS_SIDE / width.max(height))
        .min((CANVAS_AREA / (width * height)).sqrt())
        .min(3.0);
    if scale < 0.7 {
        return Err("it is too large for a PNG; fold some of it, or use SVG".into());
    }
    let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
    canvas.set_width((width * scale) as u32);
    canvas.set_height((height * scale) as u32);
    let context: web_sys::CanvasRenderingContext2d = canvas
        .get_context("2d")?
        .ok_or(JsValue::NULL)?
        .unchecked_into();
    context.draw_image_with_html_image_element_and_dw_and_dh(
        &image,
        0.0,
        0.0,
        width * scale,
        height * scale,
    )?;
    let mut encode = |resolve: js_sys::Function, _| drop(canvas.to_blob(&resolve));
    JsFuture::from(js_sys::Promise::new(&mut encode))
        .await?
        .dyn_into()
}

pub async fn read(file: &Blob) -> Option<Vec<u8>> {
    Some(js_sys::Uint8Array::new(&JsFuture::from(file.array_buffer()).await.ok()?).to_vec())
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
