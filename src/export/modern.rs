//! The widths of Computer Modern, in which both LaTeX and Typst set mathematics.

use super::latex::has_glyph;
use crate::notation::{Face, Metrics};
use crate::syntax::Token;

/// Upright characters by their width in ems, rounded up.
const WIDTHS: [(f32, &str); 9] = [
    (0.28, "il.,:;![]|'′"),
    (0.34, "fj "),
    (0.4, "rstI()⟨⟩⟦⟧⦇⦈"),
    (0.45, "cez"),
    (0.53, "agkoqvxyJ0123456789{}/\\?*⋆∗\"_"),
    (0.56, "bdhnpuS″"),
    (0.7, "EFLPZΓ⊢⊣⇓↓¬∀αβδεθλμπρστ"),
    (1.03, "mMW→⇒↦←↝⇝"),
    (1.65, "⟶⟹⟼⟵…"),
];
const OTHER: f32 = 0.78;
/// A character that is given by its code, as [U+D569].
const CODE: f32 = 4.3;

pub(super) struct Modern;

fn upright(text: &str) -> f32 {
    let width = |c: char| match WIDTHS.iter().find(|(_, alike)| alike.contains(c)) {
        Some((width, _)) => *width,
        None if c.is_ascii() || has_glyph(c) => OTHER,
        None => CODE,
    };
    text.chars().map(width).sum()
}

impl Metrics for Modern {
    fn width(&self, token: &Token) -> f32 {
        let (base, subscript, primes) = token.typeset();
        let letters = base.chars().count() as f32;
        let own = match Face::of(token.class) {
            _ if token.is_space() => return if letters > 1.0 { 1.0 } else { 0.33 },
            // A string is set in a typewriter's letters.
            _ if base.starts_with('"') => upright(&base).max(0.53 * letters),
            Face::Regular => upright(&base),
            // TeX leaves room after an f for its overhang.
            Face::Bold if base.ends_with('f') => upright(&base) * 1.16 + 0.11,
            Face::Bold => upright(&base) * 1.16,
            Face::Italic if base == "f" => 0.6,
            Face::Italic => upright(&base) + 0.07,
        };
        own + 0.9 * upright(subscript) + upright(&primes)
    }

    fn small(&self) -> f32 {
        0.87
    }

    fn line_height(&self) -> f32 {
        1.5
    }

    fn bar_height(&self) -> f32 {
        0.25
    }

    fn gaps(&self) -> (f32, f32) {
        (2.0, 0.8)
    }
}
