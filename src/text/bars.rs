//! Finds the trees in a text that draws them with bars, by what stands over and under each bar.

use super::excerpt::{has_relation, leading_group};
use super::sketch::{Inference, Over, Sketch, drawing_name};
use super::{Diagnostic, Excerpt, Span};
use crate::sorting::Order;
use std::ops::Range;
use unicode_width::UnicodeWidthChar;

/// A bar may be drawn with one of these, however short it is.
const RULING: &str = "─━┄┈╌═⎯‾";
/// These have other uses, so it takes three in a row.
const DASHES: &str = "-_=—–―−";
/// What ties a stacked premise to its bar, in a terminal.
const TIE: char = '┊';
const TAB: usize = 8;
/// The rows between a judgment and the bar under it, at most: those of the tallest judgment beside it.
const REACH: usize = 500;

/// A bar, or words with single spaces between them.
#[derive(Clone)]
struct Run {
    columns: Range<usize>,
    bytes: Range<usize>,
    is_bar: bool,
    /// The node that it has been found to belong to.
    owner: Option<usize>,
}

struct Cell {
    character: char,
    column: usize,
    byte: usize,
}

/// A judgment, with its bar if it has one.
struct Node {
    inference: Inference,
    /// The row of its bar, or else its first row; and its last row.
    top: usize,
    bottom: usize,
    columns: Range<usize>,
    above: Vec<usize>,
}

/// Lines with no blank one among them.
struct Paragraph<'a> {
    source: &'a str,
    rows: Vec<Vec<Run>>,
    /// Whether each row has a bar.
    barred: Vec<bool>,
    nodes: Vec<Node>,
}

fn cells(source: &str, line: Range<usize>) -> Vec<Cell> {
    let mut column = 0;
    let cell = |(at, character): (usize, char)| {
        let start = column;
        column += match character {
            '\t' => TAB - column % TAB,
            _ => character.width().unwrap_or(0),
        };
        Cell {
            character,
            column: start,
            byte: line.start + at,
        }
    };
    let text = source[line.clone()].char_indices();
    text.chain([(line.len(), ' ')]).map(cell).collect()
}

/// How many of the first cells are a bar.
fn bar_length(cells: &[Cell], before: Option<&Cell>) -> usize {
    let first = cells[0].character;
    if before.is_some_and(|cell| cell.character == first) {
        return 0;
    }
    let length = || {
        cells
            .iter()
            .take_while(|cell| cell.character == first)
            .count()
    };
    if RULING.contains(first) {
        return length();
    }
    if !DASHES.contains(first) {
        return 0;
    }
    let (length, apart) = (length(), |cell: &Cell| {
        cell.character.is_whitespace() || ")]".contains(cell.character)
    });
    let arrow = ">→".contains(cells[length].character);
    if length >= 3 && !arrow && before.is_none_or(apart) {
        length
    } else {
        0
    }
}

fn runs(source: &str, line: Range<usize>) -> Vec<Run> {
    let (cells, mut runs, mut at) = (cells(source, line), Vec::<Run>::new(), 0);
    while at + 1 < cells.len() {
        let bar = bar_length(&cells[at..], at.checked_sub(1).map(|at| &cells[at]));
        let (cell, next) = (&cells[at], &cells[at + bar.max(1)]);
        at += bar.max(1);
        match runs.last_mut() {
            _ if cell.character.is_whitespace() => {}
            Some(run) if bar == 0 && !run.is_bar && cell.column <= run.columns.end + 1 => {
                (run.columns.end, run.bytes.end) = (next.column, next.byte);
            }
            _ => runs.push(Run {
                columns: cell.column..next.column,
                bytes: cell.byte..next.byte,
                is_bar: bar > 0,
                owner: None,
            }),
        }
    }
    runs
}

fn overlap(one: &Range<usize>, other: &Range<usize>) -> usize {
    one.end
        .min(other.end)
        .saturating_sub(one.start.max(other.start))
}

/// The indices of the runs of a row that share a column with `columns`.
fn within(row: &[Run], columns: &Range<usize>) -> Range<usize> {
    let start = row.partition_point(|run| run.columns.end <= columns.start);
    start
        ..row
            .partition_point(|run| run.columns.start < columns.end)
            .max(start)
}

/// Whether a line heads a tree, and so is no premise of the bar that happens to be under it.
fn is_heading(line: &str) -> bool {
    let numbered = line.trim().strip_prefix("Step ").is_some_and(|number| {
        number
            .chars()
            .all(|digit| digit.is_ascii_digit() || ",:.".contains(digit))
    });
    numbered || line.trim() == "No further step" || drawing_name(line).is_some()
}

/// Takes a text apart into the trees that it draws, and its other lines.
pub(crate) fn drawn(source: &str) -> Result<Sketch, Diagnostic> {
    if let Some(at) = source.find(TIE).filter(|_| source.contains(['─', '┄'])) {
        let message = "stacked premises cannot be read; `stepladder run` sets them side by side when its output goes to a file";
        return Err(Diagnostic::error(
            Span::new(at, at + TIE.len_utf8()),
            message,
        ));
    }
    let mut sketch = Sketch::default();
    let mut lines: Vec<Range<usize>> = Vec::new();
    let mut start = 0;
    for line in source.split_inclusive('\n').chain([""]) {
        let range = start..start + line.trim_end().len();
        let apart = line.trim().is_empty() || line.starts_with("```") || is_heading(line);
        if apart {
            Paragraph::read(source, &std::mem::take(&mut lines), &mut sketch)?;
            sketch
                .prose
                .append(&Excerpt::of(source, start..start + line.len()));
        } else {
            lines.push(range);
        }
        start += line.len();
    }
    Ok(sketch)
}

impl Paragraph<'_> {
    fn read(source: &str, lines: &[Range<usize>], sketch: &mut Sketch) -> Result<(), Diagnostic> {
        let rows: Vec<Vec<Run>> = lines
            .iter()
            .map(|line| runs(source, line.clone()))
            .collect();
        let barred: Vec<bool> = rows
            .iter()
            .map(|row| row.iter().any(|run| run.is_bar))
            .collect();
        if !barred.contains(&true) {
            // An export gives a condition that did not fit over its bar as a subderivation of its own.
            let heading = sketch
                .prose
                .trim_end()
                .rsplit('\n')
                .next()
                .and_then(drawing_name);
            if let (Some(first), Some(last), true) = (
                lines.first(),
                lines.last(),
                heading.is_some_and(|name| name.starts_with('𝒟')),
            ) {
                let text = Excerpt::of(source, first.start..last.end);
                let leaf = sketch.add(Inference::new(
                    &text,
                    Over::Nothing,
                    Vec::new(),
                    text.span(),
                ));
                sketch.add_drawing(leaf);
                return Ok(());
            }
            for line in lines {
                sketch.prose.append(&Excerpt::of(source, line.clone()));
                sketch.prose.push("\n", Span::new(line.end, line.end));
            }
            return Ok(());
        }
        let mut paragraph = Paragraph {
            source,
            rows,
            barred,
            nodes: Vec::new(),
        };
        for row in 0..lines.len() {
            paragraph.read_bars(row)?;
        }
        for row in 0..lines.len() {
            paragraph.read_leaves(row);
        }
        paragraph.assemble(sketch);
        Ok(())
    }

    fn text(&self, run: &Run) -> &str {
        &self.source[run.bytes.clone()]
    }

    /// Gives a run to the node that is being made.
    fn take(&mut self, row: usize, index: usize) -> Excerpt {
        let run = &mut self.rows[row][index];
        run.owner = Some(self.nodes.len());
        Excerpt::of(self.source, run.bytes.clone())
    }

    fn is_free(&self, row: usize, index: usize) -> bool {
        let run = self.rows[row].get(index);
        run.is_some_and(|run| !run.is_bar && run.owner.is_none())
    }

    fn read_bars(&mut self, row: usize) -> Result<(), Diagnostic> {
        let Some(first) = self.rows[row].iter().position(|run| run.is_bar) else {
            return Ok(());
        };
        // Where the first bar has its name on the left, so have the others.
        let on_left = first > 0 && self.is_left_label(row, first - 1);
        for index in first..self.rows[row].len() {
            if !self.rows[row][index].is_bar {
                continue;
            }
            let mut labels = Vec::new();
            if on_left && self.is_left_label(row, index - 1) {
                labels.push(self.take(row, index - 1));
            }
            labels.extend(self.right_label(row, index, on_left));
            let bar = self.rows[row][index].clone();
            self.take(row, index);
            let place = Span::new(bar.bytes.start, bar.bytes.end);
            let (text, bottom, columns) = self
                .conclusion(row, &bar.columns)
                .ok_or_else(|| Diagnostic::error(place, "this bar has no conclusion under it"))?;
            let inference = Inference::new(&text, Over::Bar, Vec::new(), place);
            self.nodes.push(Node {
                inference: Inference {
                    labels,
                    ..inference
                },
                top: row,
                bottom,
                columns,
                above: Vec::new(),
            });
        }
        Ok(())
    }

    fn is_left_label(&self, row: usize, index: usize) -> bool {
        let (run, next) = (&self.rows[row][index], self.rows[row].get(index + 1));
        let text = self.text(run);
        self.is_free(row, index)
            && next.is_some_and(|bar| bar.is_bar && bar.columns.start <= run.columns.end + 3)
            && !text.starts_with("if ")
            && (!has_relation(text) || leading_group(text) == Some(text.len()))
    }

    /// What follows a bar, with the side conditions that hang under it.
    fn right_label(&mut self, row: usize, bar: usize, on_left: bool) -> Option<Excerpt> {
        let mut label = Excerpt::default();
        for index in bar + 1.. {
            if !self.is_free(row, index) || (on_left && self.is_left_label(row, index)) {
                break;
            }
            let (before, run) = (&self.rows[row][index - 1], &self.rows[row][index]);
            let far = run.columns.start > before.columns.end + 4;
            if (far || has_relation(self.text(run))) && !self.text(run).contains("if ") {
                break;
            }
            let text = self.take(row, index);
            label.join(" ", &text);
        }
        let column = self.rows[row]
            .get(bar + 1)
            .filter(|_| !label.is_empty())?
            .columns
            .start;
        for below in row + 1..self.rows.len() {
            let start = if below == row + 1 { "if " } else { "" };
            let Some(index) = self.cut(below, column, start) else {
                break;
            };
            let text = self.take(below, index);
            label.join(" ", &text);
        }
        Some(label)
    }

    /// The run of a row with no bar that has a word at `column` beginning with `start`, cut to begin there.
    fn cut(&mut self, row: usize, column: usize, start: &str) -> Option<usize> {
        let index = within(&self.rows[row], &(column..column + 1)).next()?;
        if !self.is_free(row, index) || self.barred[row] {
            return None;
        }
        let run = self.rows[row][index].clone();
        let cells = cells(self.source, run.bytes.clone());
        let byte = cells
            .iter()
            .rfind(|cell| run.columns.start + cell.column == column)?
            .byte;
        if !self.source[byte..run.bytes.end].starts_with(start) {
            return None;
        }
        if byte == run.bytes.start {
            return Some(index);
        }
        self.source[..byte].ends_with(' ').then(|| {
            let before = &mut self.rows[row][index];
            (before.columns.end, before.bytes.end) = (column - 1, byte - 1);
            let (columns, bytes) = (column..run.columns.end, byte..run.bytes.end);
            self.rows[row].insert(
                index + 1,
                Run {
                    columns,
                    bytes,
                    ..run
                },
            );
            index + 1
        })
    }

    /// The text under a bar, its last row and its columns.
    fn conclusion(
        &mut self,
        row: usize,
        bar: &Range<usize>,
    ) -> Option<(Excerpt, usize, Range<usize>)> {
        let (mut text, mut bottom, mut columns) = (Excerpt::default(), row, None);
        for below in row + 1..self.rows.len() {
            let under = within(&self.rows[below], bar);
            if self.rows[below][under.clone()].iter().any(|run| run.is_bar) {
                break;
            }
            // A conclusion that is wider than its bar may reach under the next one.
            let nearest = |index: &usize| {
                let run = &self.rows[below][*index].columns;
                let bars = self.rows[row][within(&self.rows[row], run)].iter();
                bars.filter(|other| other.is_bar)
                    .all(|other| overlap(&other.columns, run) <= overlap(bar, run))
            };
            let free = |index: &usize| self.is_free(below, *index);
            let own: Vec<usize> = under.filter(free).filter(nearest).collect();
            let (Some(first), Some(last)) = (own.first(), own.last()) else {
                break;
            };
            let runs = &self.rows[below];
            if below > row + 1 && self.text(&runs[*first]).starts_with("where") {
                break;
            }
            columns = columns.or(Some(runs[*first].columns.start..runs[*last].columns.end));
            for (position, index) in own.into_iter().enumerate() {
                let part = self.take(below, index);
                text.join(if position == 0 { "\n" } else { " " }, &part);
            }
            bottom = below;
        }
        Some((text, bottom, columns?))
    }

    /// Makes a node of each run that is left, or adds it to the one that it is the next line of.
    fn read_leaves(&mut self, row: usize) {
        for index in 0..self.rows[row].len() {
            if !self.is_free(row, index) {
                continue;
            }
            let columns = self.rows[row][index].columns.clone();
            let text = self.take(row, index);
            let over = row.checked_sub(1).map(|over| &self.rows[over]);
            let earlier = over.and_then(|over| match &over[within(over, &columns)] {
                [only] => only.owner,
                _ => None,
            });
            let continued = |id: &usize| {
                self.nodes[*id].inference.over == Over::Nothing && self.nodes[*id].bottom < row
            };
            if let Some(id) = earlier.filter(continued) {
                self.rows[row][index].owner = Some(id);
                self.nodes[id].inference.text.join("\n", &text);
                self.nodes[id].bottom = row;
                continue;
            }
            self.nodes.push(Node {
                inference: Inference::new(&text, Over::Nothing, Vec::new(), text.span()),
                top: row,
                bottom: row,
                columns,
                above: Vec::new(),
            });
        }
    }

    /// The node whose bar is the first that lies under this one's text.
    fn below(&self, node: &Node) -> Option<usize> {
        self.rows[node.bottom + 1..]
            .iter()
            .take(REACH)
            .find_map(|row| {
                let bars = row[within(row, &node.columns)]
                    .iter()
                    .filter(|run| run.is_bar);
                bars.max_by_key(|bar| overlap(&bar.columns, &node.columns))?
                    .owner
            })
    }

    fn assemble(mut self, sketch: &mut Sketch) {
        let mut order: Vec<usize> = (0..self.nodes.len()).collect();
        order.order_by_key(|id| (self.nodes[*id].top, self.nodes[*id].columns.start));
        let mut added = vec![0; self.nodes.len()];
        for id in order {
            let below = self.below(&self.nodes[id]);
            let mut above = std::mem::take(&mut self.nodes[id].above);
            above.order_by_key(|premise| self.nodes[*premise].columns.start);
            let mut inference = std::mem::take(&mut self.nodes[id].inference);
            if below.is_none() && inference.over == Over::Nothing {
                sketch.prose.join("\n", &inference.text);
                continue;
            }
            inference.premises = above.into_iter().map(|premise| added[premise]).collect();
            added[id] = sketch.add(inference);
            match below {
                Some(below) => self.nodes[below].above.push(id),
                None => sketch.add_drawing(added[id]),
            }
        }
        sketch.prose.push("\n", sketch.prose.span());
    }
}
