//! Text for a terminal: no wider than its window, and in colour.

use super::text::{self, Ink, Plain, Screen};
use super::{
    Document, Format, Page, TooLarge, page::break_long_words, source::paragraph, split,
    within_limit,
};
use crate::notation::{Arrangement, Drawn, Figure, Layout};
use crate::pace::finish;
use crate::syntax::{Class, Mark, Token};

/// The columns that trees are fitted to when nothing is known of where they go, and the fewest that they can be.
const USUAL: usize = 120;
const FEWEST: usize = 40;
/// A tree with more nodes than this is never short enough to stack.
const STACKED_NODES: usize = 200;

/// Where text is to be shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Terminal {
    /// With `None`, sentences and long numbers stay whole, as a file should have them.
    pub columns: Option<usize>,
    pub colour: bool,
    /// Whether a wide tree is stacked, if that keeps it in one piece. It is easier to look at, but is not read back.
    pub stacks: bool,
}

/// The ANSI attributes of a token. They are the terminal's own colours, which suit its background.
fn attributes(token: &Token, ink: Ink) -> &'static str {
    match (ink, token.mark, token.class) {
        (Ink::Heading, ..) => "1",
        (Ink::Culprit, ..) => "31",
        (Ink::Rule, ..) => "36",
        (_, Mark::Redex, Class::Keyword) => "1;4;33",
        (_, Mark::Redex, _) => "4;33",
        (_, Mark::Reduct | Mark::Changed, Class::Keyword) => "1;32",
        (_, Mark::Reduct | Mark::Changed, _) => "32",
        (.., Class::Keyword) => "1",
        _ => "",
    }
}

/// Makes premises of the side conditions that would leave their judgment too little room.
fn raise_long_conditions(figure: &mut Figure, page: Page) {
    for index in 0..figure.nodes.len() {
        let (width, _, label) = page.measure(&figure.nodes[index]);
        if width + label > page.width || label > page.width / 2.0 {
            for judgment in std::mem::take(&mut figure.nodes[index].conditions) {
                let (
                    at,
                    Drawn {
                        depth, standing, ..
                    },
                ) = (figure.nodes.len(), &figure.nodes[index]);
                figure.nodes.push(Drawn {
                    judgment,
                    depth: depth + 1,
                    standing: *standing,
                    ..Drawn::default()
                });
                figure.nodes[index].children.push(at);
            }
        }
    }
}

impl Screen for Terminal {
    fn paint(&self, tokens: &[Token], ink: Ink) -> String {
        let run = |run: &[Token]| match attributes(&run[0], ink) {
            codes if self.colour && !codes.is_empty() => {
                format!("\u{1b}[{codes}m{}\u{1b}[0m", Plain.paint(run, ink))
            }
            _ => Plain.paint(run, ink),
        };
        tokens
            .chunk_by(|left, right| attributes(left, ink) == attributes(right, ink))
            .map(run)
            .collect()
    }

    fn lay_out(&self, figure: &Figure, page: Page, is_rule: bool) -> Layout {
        let arranged = |arrangement| Layout::new(figure, arrangement, page.width, page.metrics);
        let mut layout = Plain.lay_out(figure, page, is_rule || self.stacks);
        for arrangement in [Arrangement::Tree, Arrangement::Outline] {
            if self.columns.is_some() && layout.width > page.width {
                layout = arranged(arrangement);
            }
        }
        layout
    }

    fn prose<'a>(&self, text: &'a str) -> Vec<&'a str> {
        self.columns
            .map_or(vec![text], |_| paragraph(text, self.width()))
    }
}

impl Terminal {
    fn width(self) -> usize {
        self.columns.unwrap_or(USUAL).max(FEWEST)
    }

    /// The format to make its documents for.
    pub fn format(self) -> Format {
        Format::Text {
            columns: self.width(),
        }
    }

    pub fn render(self, Document { mut blocks, .. }: Document) -> Result<String, TooLarge> {
        let page = self.format().page();
        if self.columns.is_some() {
            blocks.iter_mut().for_each(break_long_words);
        }
        let is_whole = |figure: &mut Figure| {
            let whole = self.stacks && figure.nodes.len() < STACKED_NODES && {
                let layout = Layout::new(figure, Arrangement::Tree, page.width, page.metrics);
                layout.width <= page.width && layout.height <= page.height
            };
            if self.columns.is_some() && !whole {
                raise_long_conditions(figure, page);
            }
            whole
        };
        let blocks = finish(split::fitted(blocks, page, &is_whole));
        within_limit(finish(text::render(blocks, page, &self)))
    }
}
