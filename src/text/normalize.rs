//! Unicode's normal forms. A browser has their tables already, which saves the page 72 kB of download.

#[cfg(not(target_arch = "wasm32"))]
use unicode_normalization::UnicodeNormalization;

/// NFKC: ligatures and styled letters become plain, and an accent joins its letter.
pub(crate) fn composed(text: &str) -> String {
    #[cfg(target_arch = "wasm32")]
    return js_sys::JsString::from(text).normalize("NFKC").into();
    #[cfg(not(target_arch = "wasm32"))]
    text.nfkc().collect()
}

/// NFD: a letter, and then its accents.
pub(crate) fn decomposed(text: &str) -> String {
    #[cfg(target_arch = "wasm32")]
    return js_sys::JsString::from(text).normalize("NFD").into();
    #[cfg(not(target_arch = "wasm32"))]
    text.nfd().collect()
}
