//! Compiles the exports with the real pdfLaTeX and Typst, and reads back what they set.
//!
//! Needs `pdflatex`, `pdftotext`, and a Python with the `typst` module: `STEPLADDER_PYTHON`, or else `python3`.
#![cfg(not(target_arch = "wasm32"))]

mod documents;
mod json;
mod samples;
mod slides;
mod snippets;
mod source;
mod terminal;
mod tools;
mod users_text;
