//! Reads LaTeX source as the text and the trees that it would typeset. It is only ever parsed: nothing is run, no
//! file is opened, and the expansion of macros is bounded.

mod flow;
mod macros;
mod proofs;
pub(crate) mod symbols;
mod tokens;
mod typeset;

use super::{Diagnostic, Excerpt, Sketch};
use tokens::Kind;

/// Whether a text is LaTeX. Where a backslash may stand for λ, it takes a command that LaTeX has to show it.
pub(crate) fn is_latex(source: &str, has_lambda: bool) -> bool {
    if !source.contains(['\\', '$']) {
        return false;
    }
    let tokens = tokens::split(source);
    let mut dollars = tokens.iter().filter(|token| token.kind == Kind::Dollar);
    let shows = |token: &tokens::Token| match token.kind {
        Kind::Command("(" | "[" | "{") => true,
        Kind::Command(name) if has_lambda => name.len() > 1 && typeset::is_known(name),
        Kind::Command(name) => name.starts_with(|first: char| first.is_ascii_alphabetic()),
        _ => false,
    };
    dollars.nth(1).is_some() || tokens.iter().any(shows)
}

/// The trees of a LaTeX text, and the rest of it.
pub(crate) fn typeset(source: &str) -> Result<Sketch, Diagnostic> {
    let tokens = macros::expanded(tokens::split(source))?;
    let premises_first = ["mathpar", "\\inferrule"]
        .iter()
        .any(|word| source.contains(word));
    typeset::document(&tokens, premises_first)
}

/// What a program or a state in LaTeX says.
pub(crate) fn typeset_phrase(source: &str) -> Result<Excerpt, Diagnostic> {
    let sketch = typeset(source)?;
    match sketch.drawings.first() {
        None => Ok(sketch.prose),
        Some(drawing) => Err(Diagnostic::error(
            sketch.inferences[drawing.root].place,
            "a derivation cannot stand here",
        )),
    }
}
