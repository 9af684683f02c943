//! Reading files, and making and saving them.

use super::clock::sleep;
use leptos::prelude::document;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, HtmlAnchorElement, HtmlCanvasElement, HtmlImageElement, Url};

/// Browsers refuse a canvas much larger than this, on a side or in all.
const CANVAS_SIDE: f64 = 16_000.0;
const CANVAS_AREA: f64 = 60e6;
/// Safari on iOS refuses one past this, so a picture is not enlarged beyond it.
const PHONE_CANVAS_AREA: f64 = 16e6;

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
        .min(
            (PHONE_CANVAS_AREA / (width * height))
                .sqrt()
                .clamp(1.0, 3.0),
        );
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
