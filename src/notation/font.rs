//! The bundled font. An SVG has to carry it, so the page takes it from here too, and downloads it only once.

use base64::{Engine, prelude::BASE64_STANDARD};

const FACES: [(&str, &[u8]); 3] = [
    ("", include_bytes!("../../style/fonts/regular.woff2")),
    (
        "font-style:italic;",
        include_bytes!("../../style/fonts/italic.woff2"),
    ),
    (
        "font-weight:bold;",
        include_bytes!("../../style/fonts/bold.woff2"),
    ),
];

fn rule(family: &str, (style, font): (&str, &[u8])) -> String {
    format!(
        "@font-face{{font-family:{family};{style}src:url(data:font/woff2;base64,{})}}",
        BASE64_STANDARD.encode(font)
    )
}

/// The CSS that defines the family `Stepladder`.
pub fn font_faces() -> String {
    FACES.map(|face| rule("Stepladder", face)).concat()
}

/// The CSS that defines `Stepladder Symbols`, which has the symbols that the italic and bold faces lack.
pub fn symbol_face() -> String {
    rule("'Stepladder Symbols'", FACES[0])
}
