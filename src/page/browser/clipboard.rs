//! Copying text and pictures.

use super::window::feature;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::Blob;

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
