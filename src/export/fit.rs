//! Fits a tree or a rule to a page that LaTeX or Typst will set, as a book does: a long side condition goes over the
//! bar, a long judgment is broken, premises are stacked, and a large one is named and given apart.

use super::page::Page;
use crate::notation::{Bar, Drawn, Figure, Standing};
use crate::pace::pause;
use crate::syntax::{Class, Mark, Token, plain};

/// The width in ems of a subderivation's name, and of that with its equals sign.
const NAME: f32 = 2.2;
const LEAD: f32 = 3.4;
/// The width of the brackets around a stack of trees.
const BRACKETS: f32 = 1.4;
/// The space between rows of premises.
const ROW_GAP: f32 = 0.9;

/// A judgment with all that stands over it. It is never much taller than a page, so it is safe to recurse on.
#[derive(Clone, Default)]
pub(super) struct Inference {
    pub lines: Vec<Vec<Token>>,
    pub bar: Bar,
    pub name: String,
    /// The side conditions that stand beside the name.
    pub side: Vec<Token>,
    pub colour: Option<&'static str>,
    /// Its premises, from the top row down.
    pub rows: Vec<Vec<Inference>>,
    /// The width of its judgment, and how far the rest reaches to the left and the right of that.
    own: f32,
    left: f32,
    right: f32,
    /// The width of what stands beside the bar.
    label: f32,
    pub height: f32,
    /// The subderivation that it stands for.
    part: Option<usize>,
}

impl Inference {
    fn bare(lines: Vec<Vec<Token>>, page: Page) -> Inference {
        Inference {
            own: page.widest(&lines),
            height: height(&lines, page),
            lines,
            ..Inference::default()
        }
    }

    pub fn is_bare(&self) -> bool {
        self.bar == Bar::None && self.rows.is_empty()
    }

    pub fn width(&self) -> f32 {
        self.left + self.own + self.right
    }

    fn has_subtrees(&self) -> bool {
        self.rows.iter().flatten().any(|premise| !premise.is_bare())
    }

    pub fn stacks_trees(&self) -> bool {
        self.rows.len() > 1 && self.rows.iter().flatten().any(Inference::has_subtrees)
    }

    /// Works out its size from its rows. Over one row, the bar spans only the premises' own judgments.
    fn measure(&mut self, page: Page) {
        let (mut span, mut before, mut after) = (0.0f32, 0.0, 0.0);
        self.height = height(&self.lines, page);
        for row in &self.rows {
            let gaps = page.metrics.gaps().0 * (row.len() - 1) as f32;
            span = span.max(row.iter().map(Inference::width).sum::<f32>() + gaps);
            self.height += row.iter().map(|premise| premise.height).fold(0.0, f32::max);
        }
        if self.stacks_trees() {
            span += BRACKETS;
        }
        if let [row] = &self.rows[..] {
            (before, after) = (row[0].left, row[row.len() - 1].right);
        }
        let half = (span - before - after - self.own) / 2.0;
        self.left = (half + before).max(0.0);
        self.right = (half + after).max(half.max(0.0) + self.label);
        self.height +=
            page.metrics.bar_height() + ROW_GAP * self.rows.len().saturating_sub(1) as f32;
    }

    /// Names each part that it refers to, by its place in `order`.
    fn name_parts(&mut self, order: &mut Vec<usize>, named: usize) {
        if let Some(part) = self.part.filter(|_| self.is_bare()) {
            order.push(part);
            self.lines = vec![vec![part_name(named + order.len())]];
        }
        for premise in self.rows.iter_mut().flatten() {
            premise.name_parts(order, named);
        }
    }
}

/// The height of a judgment's lines. The last has no space under it, and dots and underlines take more.
fn height(lines: &[Vec<Token>], page: Page) -> f32 {
    let dotted = lines
        .iter()
        .flatten()
        .any(|token| token.text.starts_with('⋮'));
    let underlined = |line: &&Vec<Token>| line.iter().any(|token| token.mark == Mark::Redex);
    let extra =
        0.15 * lines.iter().filter(underlined).count() as f32 + if dotted { 0.3 } else { -0.25 };
    lines.len().max(1) as f32 * page.metrics.line_height() + extra
}

/// The dots of side conditions that are folded. Over the bar they would stand for a derivation.
fn folded_conditions(drawn: &Drawn) -> Option<&[Token]> {
    match &drawn.conditions[..] {
        [only] if plain(only) == "…" => Some(only),
        _ => None,
    }
}

fn part_name(number: usize) -> Token {
    Token::new(format!("𝒟{number}"), Class::Metavariable)
}

/// Puts premises in as few rows of a width as they go into.
pub(super) fn in_rows(premises: Vec<Inference>, room: f32, gap: f32) -> Vec<Vec<Inference>> {
    let (mut rows, mut x) = (Vec::<Vec<Inference>>::new(), f32::INFINITY);
    for premise in premises {
        x += gap + premise.width();
        match rows.last_mut().filter(|_| x <= room) {
            Some(row) => row.push(premise),
            None => {
                x = premise.width();
                rows.push(vec![premise]);
            }
        }
    }
    rows
}

pub(super) struct Fitter {
    page: Page,
    /// The widest side conditions that stand beside a bar.
    beside: f32,
    /// The subderivations that have been cut off; `None` if all must stay in one tree.
    parts: Option<Vec<Inference>>,
}

impl Fitter {
    /// A figure in one piece, which may be too large. The node `marked` is set in blue.
    pub fn whole(figure: &Figure, page: Page, marked: Option<usize>) -> Inference {
        let mut fitter = Fitter {
            page,
            beside: page.width / 3.0,
            parts: None,
        };
        crate::pace::finish(fitter.tree(figure, marked))
    }

    /// A rule of a sheet, whose side conditions stay beside it if they can.
    pub fn rule(figure: &Figure, page: Page) -> Inference {
        let mut fitter = Fitter {
            page: page.strict(),
            beside: page.width,
            parts: None,
        };
        crate::pace::finish(fitter.tree(figure, None))
    }

    /// A tree and then its subderivations, each after its `𝒟₁ =`. `named` counts those of a document.
    pub async fn split(
        figure: &Figure,
        page: Page,
        named: &mut usize,
    ) -> Vec<(Vec<Token>, Inference)> {
        let mut fitter = Fitter {
            page,
            beside: page.width / 3.0,
            parts: Some(Vec::new()),
        };
        let mut trees = vec![(Vec::new(), fitter.tree(figure, None).await)];
        let (mut parts, mut order) = (fitter.parts.unwrap_or_default(), Vec::new());
        for at in 0.. {
            trees[at].1.name_parts(&mut order, *named);
            let Some(part) = order.get(at) else { break };
            let lead = super::document::definition(part_name(*named + at + 1), Vec::new());
            trees.push((lead, std::mem::take(&mut parts[*part])));
            pause().await;
        }
        *named += order.len();
        trees
    }

    async fn tree(&mut self, figure: &Figure, marked: Option<usize>) -> Inference {
        let nodes = &figure.nodes;
        // A premise leaves room for the name of the rule below it, and if it may be cut off, for a name of its own.
        let mut margins = vec![(0.0, 0.0); nodes.len()];
        for (index, drawn) in nodes.iter().enumerate() {
            let crowded = drawn.children.len() + drawn.conditions.len() > 1 || drawn.depth > 8;
            let lead = if crowded && self.parts.is_some() {
                LEAD
            } else {
                margins[index].0
            };
            let margin = self.least_label_width(drawn);
            drawn
                .children
                .iter()
                .for_each(|child| margins[*child] = (lead, margin));
        }
        let mut done = vec![Inference::default(); nodes.len()];
        for (index, drawn) in nodes.iter().enumerate().rev() {
            let (lead, margin) = margins[index];
            let premises = drawn
                .children
                .iter()
                .map(|child| std::mem::take(&mut done[*child]));
            let mut inference = self.inference(drawn, premises.collect(), lead, margin);
            if marked == Some(index) {
                inference.colour.get_or_insert("blue");
            }
            done[index] = inference;
            pause().await;
        }
        done.swap_remove(0)
    }

    fn label_width(&self, name: &str, side: &[Token]) -> f32 {
        let metrics = self.page.metrics;
        let text = metrics.width(&Token::new(name, Class::Function)) + metrics.line_width(side);
        let word = if side.is_empty() { 0.0 } else { 1.6 };
        (text + word) * metrics.small() + metrics.gaps().1
    }

    /// The width of what must stay beside a bar.
    fn least_label_width(&self, drawn: &Drawn) -> f32 {
        self.label_width(&drawn.label, folded_conditions(drawn).unwrap_or_default())
    }

    fn inference(
        &mut self,
        drawn: &Drawn,
        mut premises: Vec<Inference>,
        lead: f32,
        margin: f32,
    ) -> Inference {
        let (page, width) = (self.page, self.page.width - lead);
        let named = self.least_label_width(drawn);
        // However long a rule's name is, its judgment keeps some room.
        let bare = |tokens: &[Token], margin: f32| {
            Inference::bare(
                page.maths_lines(tokens, (width - margin).max(width / 2.0)),
                page,
            )
        };
        let colour = (drawn.standing == Standing::Culprit).then_some("red");
        if !drawn.elided.is_empty() {
            premises.push(bare(&drawn.elided, 0.0));
        }
        let side = super::spacing::spaced(drawn.joined_conditions().get(1..).unwrap_or_default());
        let mut inference = Inference {
            bar: drawn.bar,
            name: drawn.label.clone(),
            label: self.label_width(&drawn.label, &side),
            side,
            colour,
            rows: Vec::from_iter((!premises.is_empty()).then_some(premises)),
            ..bare(&drawn.judgment, named.max(margin))
        };
        if inference.is_bare() {
            return inference;
        }
        inference.measure(page);
        let long = inference.label - named > self.beside;
        let is_folded = folded_conditions(drawn).is_some();
        if !inference.side.is_empty() && !is_folded && (long || inference.width() > width) {
            let mut row = inference.rows.pop().unwrap_or_default();
            for condition in &drawn.conditions {
                row.push(Inference {
                    colour,
                    ..bare(condition, named)
                });
            }
            (inference.rows, inference.side, inference.label) = (vec![row], Vec::new(), named);
        }
        self.arrange(&mut inference, width);
        inference
    }

    /// Stacks or cuts the premises of an inference until it fits, or nothing more can be done.
    fn arrange(&mut self, inference: &mut Inference, width: f32) {
        let (page, room) = (self.page, width - inference.label);
        let whole = self.parts.is_none();
        // Among named parts, a stacked tree would look like one of them, so only axioms are stacked.
        let stackable = |premise: &Inference| {
            let is_condition = |above: &Inference| above.is_bare() && above.part.is_none();
            let axiom = premise.rows.len() < 2
                && premise.rows.iter().flatten().all(is_condition)
                && premise.width() <= room;
            premise.is_bare() || (page.nests && (axiom || whole))
        };
        loop {
            inference.measure(page);
            let mut wide = inference.width() > width;
            if wide && let Some(row) = inference.rows.pop_if(|row| row.iter().all(stackable)) {
                inference.rows = in_rows(row, room, page.metrics.gaps().0);
                inference.measure(page);
                wide = false;
            }
            let tall = inference.height > page.height;
            // Whole trees go before those that are already no more than a conclusion under a name.
            let size = |premise: &Inference| match () {
                _ if premise.is_bare() => 0.0,
                _ if tall => premise.height,
                _ if !wide || stackable(premise) => 0.0,
                _ => {
                    premise.width()
                        + if premise.part.is_none() && !premise.rows.is_empty() {
                            1_000.0
                        } else {
                            0.0
                        }
                }
            };
            let largest = inference
                .rows
                .iter_mut()
                .flatten()
                .max_by(|one, other| size(one).total_cmp(&size(other)));
            if largest
                .filter(|premise| size(premise) > 0.0)
                .and_then(|premise| self.cut(premise))
                .is_none()
            {
                return;
            }
            inference.rows = vec![inference.rows.drain(..).flatten().collect()];
        }
    }

    /// Puts a name for a premise: over its conclusion at first, and if that is cut in turn, alone.
    fn cut(&mut self, premise: &mut Inference) -> Option<()> {
        let parts = self.parts.as_mut()?;
        let tree = std::mem::take(premise);
        *premise = Inference {
            own: NAME,
            height: self.page.metrics.line_height(),
            part: tree.part.or(Some(parts.len())),
            ..Inference::default()
        };

        if tree.part.is_none() && !tree.rows.is_empty() {
            *premise = Inference {
                bar: Bar::Dashed,
                part: premise.part,
                rows: vec![vec![premise.clone()]],
                ..Inference::bare(tree.lines.clone(), self.page)
            };
            premise.measure(self.page);
        }
        parts.extend(tree.part.is_none().then_some(tree));
        Some(())
    }
}

/// A definition that is one line of a slide's "where", or several.
pub(super) fn entry(tokens: &[Token], room: f32, page: Page) -> Inference {
    Inference::bare(page.maths_lines(tokens, room), page)
}
