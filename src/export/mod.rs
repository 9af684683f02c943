//! Trees, runs and rule sheets as text, LaTeX, Typst, slides, SVG and JSON.

mod document;
mod fit;
pub mod json;
mod latex;
mod modern;
mod page;
mod report;
mod slides;
mod source;
mod spacing;
mod split;
mod svg;
mod terminal;
mod text;
mod typst;

pub use document::{Block, Document};
pub use latex::ProofPackage;
pub use slides::Slides;
pub use terminal::Terminal;

use crate::limits;
use crate::notation::{Cells, Typeset};
use crate::pace::finish;
use crate::text::grouped;
use page::Page;

/// A format that draws trees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    /// Unicode text, of about this many columns.
    Text {
        columns: usize,
    },
    /// `snippet` leaves out the preamble.
    Latex {
        package: ProofPackage,
        snippet: bool,
    },
    Typst {
        snippet: bool,
    },
    Svg,
}

/// An export that is past a limit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TooLarge {
    #[error("this has more than the limit of {} judgments for one export; export one step or one subtree", grouped(limits::EXPORT_NODES as u64))]
    Judgments,
    #[error("this is larger than the limit of {} bytes for one export; export one step or one subtree", grouped(limits::EXPORT_BYTES as u64))]
    Bytes,
    #[error("this has more than the limit of {} nodes for JSON; export one step or the summary", grouped(limits::JSON_NODES as u64))]
    Nodes,
}

impl Format {
    fn page(self) -> Page {
        match self {
            Format::Text { columns } => Page {
                metrics: &Cells,
                width: columns as f32,
                height: 80.0,
                nests: false,
            },
            // In ems, the text of each one's default page.
            Format::Latex { package, snippet } => {
                let nests = package == ProofPackage::Ebproof;
                // bussproofs pads each side of a tree.
                Page::paper(snippet.then_some(if nests { 34.0 } else { 33.3 }), nests)
            }
            Format::Typst { snippet } => Page::paper(snippet.then_some(40.0), true),
            Format::Svg => Page {
                metrics: &Typeset,
                width: 110.0,
                height: 70.0,
                nests: false,
            },
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Format::Text { .. } => "txt",
            Format::Latex { .. } => "tex",
            Format::Typst { .. } => "typ",
            Format::Svg => "svg",
        }
    }

    pub fn render(self, document: &Document) -> Result<String, TooLarge> {
        finish(self.render_paced(document.clone()))
    }

    /// The same, with pauses. It uses the document up as it goes, since freeing a large one is itself long work.
    pub async fn render_paced(
        self,
        Document { title, mut blocks }: Document,
    ) -> Result<String, TooLarge> {
        // A terminal breaks a long number by itself, and leaves it whole for copying.
        if !matches!(self, Format::Text { .. }) {
            blocks.iter_mut().for_each(page::break_long_words);
        }
        if let Format::Text { .. } | Format::Svg = self {
            blocks = split::fitted(blocks, self.page(), &|_| false).await;
        }
        let rendered = match self {
            Format::Text { .. } => text::render(blocks, self.page(), &text::Plain).await,
            Format::Latex { package, snippet } => {
                latex::render(blocks, self.page(), package, snippet).await
            }
            Format::Typst { snippet } => typst::render(blocks, self.page(), snippet).await,
            Format::Svg => svg::render(&title, blocks, self.page()).await,
        };
        within_limit(rendered)
    }
}

fn within_limit(export: String) -> Result<String, TooLarge> {
    if export.len() > limits::EXPORT_BYTES {
        Err(TooLarge::Bytes)
    } else {
        Ok(export)
    }
}
