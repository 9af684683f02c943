//! How much room text takes: in the bundled font, or in a terminal's cells.

use crate::syntax::{Class, Token, unicode};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The size of rule names and side conditions, and of subscripts, relative to a judgment's.
pub const SMALL: f32 = 0.87;
pub const SUBSCRIPT: f32 = 0.72;

/// The measures that a layout is made from.
pub trait Metrics {
    fn width(&self, token: &Token) -> f32;
    /// The size of small text, relative to a judgment's.
    fn small(&self) -> f32;
    fn line_height(&self) -> f32;
    /// The height that a bar takes, with the room around it.
    fn bar_height(&self) -> f32;
    /// Between premises, and between a bar and its name.
    fn gaps(&self) -> (f32, f32);

    fn line_width(&self, tokens: &[Token]) -> f32 {
        tokens.iter().map(|token| self.width(token)).sum()
    }
}

/// The three faces of the bundled font, in the order of their table of widths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Regular,
    Italic,
    Bold,
}

impl Face {
    pub fn of(class: Class) -> Face {
        match class {
            Class::Keyword => Face::Bold,
            Class::Name | Class::Metavariable | Class::Abbreviation => Face::Italic,
            _ => Face::Regular,
        }
    }

    /// The width of a text in ems. A character that the font lacks is guessed at, generously.
    pub fn width(self, text: &str) -> f32 {
        static WIDTHS: LazyLock<Vec<FxHashMap<u32, f32>>> = LazyLock::new(|| {
            let entry = |entry: &str| {
                let (code, width) = entry.split_once(':')?;
                Some((
                    u32::from_str_radix(code, 16).ok()?,
                    f32::from(width.parse::<u16>().ok()?) / 1000.0,
                ))
            };
            include_str!("../../style/fonts/widths.txt")
                .lines()
                .map(|line| line.split(' ').filter_map(entry).collect())
                .collect()
        });
        let known = |c: char| {
            WIDTHS[self as usize]
                .get(&c.into())
                .or_else(|| WIDTHS[0].get(&c.into()))
                .copied()
        };
        text.chars()
            .map(|c| known(c).unwrap_or_else(|| (0.68 * c.width().unwrap_or(1) as f32).min(1.05)))
            .sum()
    }
}

/// The bundled font, in ems.
pub struct Typeset;

impl Metrics for Typeset {
    fn width(&self, token: &Token) -> f32 {
        let face = Face::of(token.class);
        // Most tokens are set just as they are typed.
        if !token.text.contains(|c: char| {
            c == '-' || (face == Face::Italic && (c == '\'' || c.is_ascii_digit()))
        }) {
            return face.width(&token.text);
        }
        let (base, subscript, primes) = token.typeset();
        face.width(&base)
            + SUBSCRIPT * Face::Regular.width(subscript)
            + Face::Regular.width(&primes)
    }

    fn small(&self) -> f32 {
        SMALL
    }

    fn line_height(&self) -> f32 {
        1.35
    }

    fn bar_height(&self) -> f32 {
        0.5
    }

    fn gaps(&self) -> (f32, f32) {
        (1.7, 0.4)
    }
}

/// A terminal, in cells.
pub struct Cells;

impl Metrics for Cells {
    fn width(&self, token: &Token) -> f32 {
        unicode(std::slice::from_ref(token)).width() as f32
    }

    fn small(&self) -> f32 {
        1.0
    }

    fn line_height(&self) -> f32 {
        1.0
    }

    fn bar_height(&self) -> f32 {
        1.0
    }

    fn gaps(&self) -> (f32, f32) {
        (3.0, 1.0)
    }
}
