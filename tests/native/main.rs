//! The library and the command line, as their users meet them. One binary, so that it is linked once.
#![cfg(not(target_arch = "wasm32"))]

mod api;
mod cases;
mod claims;
mod closure;
mod command_line;
mod definitions;
mod derivations;
mod encodings;
mod extending;
mod format;
mod fuzz;
mod inference;
mod input;
mod languages;
mod layouts;
mod limits;
mod links;
mod manual;
mod names;
mod naming;
mod ocaml;
mod pacing;
mod page_imports;
mod practice;
mod real_ocaml;
mod refocusing;
mod round_trip;
mod runs;
mod stacking;
mod support;
mod theorems;
mod trees;
mod usage;
mod verdicts;
mod wording;
