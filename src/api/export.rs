//! How to write out a run or a rule sheet.

use crate::export::{self, ProofPackage};

/// A format to write in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Unicode text, for a monospaced font.
    Text,
    /// LaTeX, with trees in `ebproof`.
    Latex,
    /// LaTeX, with trees in `bussproofs`.
    LatexBussproofs,
    /// Typst, which needs no package.
    Typst,
    /// SVG, with its font inside.
    Svg,
    /// What `stepladder run --format json` gives.
    Json,
}

/// A format with its settings. A bare [`Format`] converts to one with the defaults.
///
/// ```
/// use stepladder::{Export, Format, Language};
///
/// let run = Language::built_in("l1")?.run("(2 + 3) + 4")?;
/// let slide = run.export(Export::new(Format::Latex).step(2).snippet())?;
/// assert!(slide.contains("Step 2") && !slide.contains(r"\documentclass"));
/// # Ok::<(), stepladder::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Export {
    format: Format,
    pub(super) step: Option<u64>,
    snippet: bool,
    columns: usize,
}

impl Export {
    /// A whole document, with every step.
    pub fn new(format: Format) -> Export {
        Export {
            format,
            step: None,
            snippet: false,
            columns: 120,
        }
    }

    /// Gives only this transition, counting from 1. In a stuck run, one past the last is the step that fails.
    pub fn step(mut self, number: u64) -> Export {
        self.step = Some(number);
        self
    }

    /// Leaves out the LaTeX preamble, or Typst's page set-up.
    pub fn snippet(mut self) -> Export {
        self.snippet = true;
        self
    }

    /// Fits text to this many columns, or to 40 if that is more. The default is 120.
    pub fn columns(mut self, columns: u16) -> Export {
        self.columns = columns.max(40).into();
        self
    }

    /// The format, if it is one that draws trees.
    pub(super) fn drawing(&self) -> Option<export::Format> {
        let Export {
            snippet, columns, ..
        } = *self;
        let latex = |package| export::Format::Latex { package, snippet };
        Some(match self.format {
            Format::Text => export::Format::Text { columns },
            Format::Latex => latex(ProofPackage::Ebproof),
            Format::LatexBussproofs => latex(ProofPackage::Bussproofs),
            Format::Typst => export::Format::Typst { snippet },
            Format::Svg => export::Format::Svg,
            Format::Json => return None,
        })
    }
}

impl From<Format> for Export {
    fn from(format: Format) -> Export {
        Export::new(format)
    }
}
