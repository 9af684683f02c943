//! A program written against release 0.1.0. It is never edited: if it stops compiling or passing,
//! the library has broken its users. Newer lints and styles therefore do not apply to it.

#![allow(warnings, clippy::all)]

#[rustfmt::skip]
mod surface;
#[rustfmt::skip]
mod uses;
