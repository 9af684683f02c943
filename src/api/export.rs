//! How to write out a run or a rule sheet.

use crate::export::{self, Document, ProofPackage, Slides, Terminal, TooLarge};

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
    /// A Beamer deck, with trees in `ebproof`. It gives a slide to each step of a run, and builds the tree of one
    /// step, or of a big-step or typing run, goal by goal.
    Beamer,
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
    columns: Option<usize>,
}

impl Export {
    /// A whole document, with every step.
    pub fn new(format: Format) -> Export {
        Export {
            format,
            step: None,
            snippet: false,
            columns: None,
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

    /// Fits text to this many columns, or to 40 if that is more. By default trees are fitted to 120, and
    /// sentences are not broken.
    pub fn columns(mut self, columns: u16) -> Export {
        self.columns = Some(columns.into());
        self
    }

    fn terminal(&self) -> Terminal {
        Terminal {
            columns: self.columns,
            ..Terminal::default()
        }
    }

    pub(super) fn render(
        &self,
        format: export::Format,
        document: Document,
    ) -> Result<String, TooLarge> {
        match self.format {
            Format::Text => self.terminal().render(document),
            _ => format.render(&document),
        }
    }

    pub(super) fn slides(&self) -> Option<Slides> {
        (self.format == Format::Beamer).then(|| Slides {
            snippet: self.snippet,
            ..Slides::default()
        })
    }

    /// The format, if it is one that draws trees.
    pub(super) fn drawing(&self) -> Option<export::Format> {
        let snippet = self.snippet;
        let latex = |package| export::Format::Latex { package, snippet };
        Some(match self.format {
            Format::Text => self.terminal().format(),
            Format::Latex => latex(ProofPackage::Ebproof),
            Format::LatexBussproofs => latex(ProofPackage::Bussproofs),
            Format::Typst => export::Format::Typst { snippet },
            Format::Svg => export::Format::Svg,
            Format::Json | Format::Beamer => return None,
        })
    }
}

impl From<Format> for Export {
    fn from(format: Format) -> Export {
        Export::new(format)
    }
}
