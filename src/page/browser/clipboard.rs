//! Copying text and pictures.

use super::window::feature;
use js_sys::Promise;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::{JsFuture, future_to_promise};
use web_sys::Blob;

pub async fn copy_text(text: &str) -> Result<(), JsValue> {
    JsFuture::from(feature::<web_sys::Clipboard>("clipboard")?.write_text(text))
        .await
        .map(drop)
}

/// Copies a PNG that is yet to be made. Safari allows the write only during the click, so it
/// begins at once, with a promise of the picture.
pub fn copy_png(
    picture: impl Future<Output = Result<Blob, JsValue>> + 'static,
) -> impl Future<Output = Result<(), JsValue>> {
    let picture = future_to_promise(async { picture.await.map(JsValue::from) });
    let written = write_png(&picture).map(JsFuture::from);
    async {
        // If there is no picture, its own error says why, and the clipboard's does not.
        JsFuture::from(picture).await?;
        written?.await.map(drop)
    }
}

fn write_png(picture: &Promise) -> Result<Promise, JsValue> {
    let parts = js_sys::Object::new();
    js_sys::Reflect::set(&parts, &"image/png".into(), picture)?;
    let item = web_sys::ClipboardItem::new_with_record_from_str_to_blob_promise(&parts)?;
    Ok(feature::<web_sys::Clipboard>("clipboard")?.write(&js_sys::Array::of1(&item)))
}
