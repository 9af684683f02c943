//! Typeset text with trees standing in it, and how it divides into premises and their labels.

use crate::text::excerpt::{has_relation, leading_group, split_unbracketed};
use crate::text::sketch::{Inference, Over, Sketch, drawing_name};
use crate::text::{Excerpt, Span};

/// A wide space, such as `\quad`, is a tab in the text.
#[derive(Default)]
pub(super) struct Flow {
    pub text: Excerpt,
    /// Each tree, after the offset at which it stands.
    pub trees: Vec<(usize, usize)>,
    /// Whether a word has ended here, even if a letter comes next.
    pub word_ended: bool,
}

enum Piece {
    Text(Excerpt),
    Tree(usize),
    /// A wide space or a line's end.
    Gap(char, Span),
}

impl Flow {
    pub fn push(&mut self, text: &str, place: Span) {
        let in_word = |character: char| character.is_alphanumeric() || character == '\'';
        if text.is_empty() {
            return;
        }
        if std::mem::take(&mut self.word_ended)
            && self.text.ends_with(in_word)
            && text.starts_with(char::is_alphanumeric)
        {
            self.text.push(" ", place);
        }
        self.text.push(text, place);
    }

    pub fn space(&mut self, place: Span) {
        if !self.text.is_empty() && !self.text.ends_with(char::is_whitespace) {
            self.text.push(" ", place);
        }
    }

    pub fn add_tree(&mut self, root: usize) {
        self.trees.push((self.text.len(), root));
    }

    /// Takes off the characters at the end that pass a test, as far back as the last tree.
    pub fn take_last(&mut self, test: impl Fn(char) -> bool) -> Excerpt {
        let floor = self.trees.last().map_or(0, |(offset, _)| *offset);
        let kept = self.text[floor..].trim_end_matches(test).len();
        self.text.split_off(floor + kept)
    }

    /// Takes off all that came after it had this much text and this many trees.
    pub fn split_off(&mut self, (length, trees): (usize, usize)) -> Flow {
        let length = self.text.floor_char_boundary(length);
        let trees = self.trees.split_off(trees.min(self.trees.len()));
        let moved = |(offset, root): (usize, usize)| (offset.saturating_sub(length), root);
        Flow {
            text: self.text.split_off(length),
            trees: trees.into_iter().map(moved).collect(),
            word_ended: false,
        }
    }

    fn pieces(self) -> Vec<Piece> {
        let (mut pieces, mut start) = (Vec::new(), 0);
        let trees = self
            .trees
            .iter()
            .map(|(offset, root)| (*offset, Some(*root)));
        for (end, root) in trees.chain([(self.text.len(), None)]) {
            for part in split_unbracketed(&self.text[start..end], |gap| "\t\n".contains(gap)) {
                pieces.extend((!part.is_empty()).then(|| Piece::Text(self.text.part(part))));
                start += part.len();
                if let Some(gap) = self.text[start..end].chars().next() {
                    pieces.push(Piece::Gap(
                        gap,
                        self.text.place(Span::new(start, start + 1)),
                    ));
                    start += 1;
                }
            }
            pieces.extend(root.map(Piece::Tree));
        }
        pieces
    }

    /// Its pieces, once each text that labels a tree has been given to that tree.
    fn labelled(self, sketch: &mut Sketch) -> Vec<Piece> {
        let mut pieces = self.pieces();
        let mut names_on_left = false;
        for at in 0..pieces.len() {
            let Piece::Text(text) = &pieces[at] else {
                continue;
            };
            let reach = reach(text.trim());
            let near = |found: &(usize, usize)| found.0 < reach;
            let before = nearest_tree(pieces[..at].iter().rev()).filter(near);
            let after = nearest_tree(pieces[at + 1..].iter())
                .filter(near)
                .filter(|_| !is_condition(text.trim()));
            let root = match (before, after) {
                (Some(before), Some(after)) if before.0 == after.0 => {
                    if names_on_left { after } else { before }.1
                }
                (Some(before), Some(after)) => before.min(after).1,
                (Some((_, root)), None) => root,
                (None, Some((_, root))) => {
                    names_on_left = true;
                    root
                }
                (None, None) => continue,
            };
            sketch.inferences[root].labels.push(text.trimmed());
            pieces[at] = Piece::Text(Excerpt::default());
        }
        pieces
    }

    /// What stands over a bar: trees, and judgments with no bar of their own.
    pub fn into_premises(self, sketch: &mut Sketch) -> Vec<usize> {
        let (mut premises, mut text) = (Vec::new(), Excerpt::default());
        let end = Piece::Gap('\t', Span::default());
        for piece in self.labelled(sketch).into_iter().chain([end]) {
            match piece {
                Piece::Text(part) => text.append(&part),
                // Only its language can tell two premises on two lines from one that is broken.
                Piece::Gap('\n', place) => text.push("\n", place),
                Piece::Gap(..) | Piece::Tree(_) => {
                    let leaf = std::mem::take(&mut text);
                    if !leaf.trim().is_empty() {
                        let leaf = Inference::new(&leaf, Over::Nothing, Vec::new(), leaf.span());
                        premises.push(sketch.add(leaf));
                    }
                    if let Piece::Tree(root) = piece {
                        premises.push(root);
                    }
                }
            }
        }
        premises
    }

    /// Makes its trees the drawings of a sketch, and its other text the prose.
    pub fn into_document(self, sketch: &mut Sketch) {
        for piece in self.labelled(sketch) {
            match piece {
                Piece::Text(text) => sketch.prose.append(&text),
                Piece::Gap(gap, place) => sketch.prose.push_char(gap, place),
                Piece::Tree(root) => sketch.add_drawing(root),
            }
        }
    }
}

/// Whether a wide space lies before the first tree on the same line (1) or none does (0), and that tree.
fn nearest_tree<'a>(pieces: impl Iterator<Item = &'a Piece>) -> Option<(usize, usize)> {
    let mut distance = 0;
    for piece in pieces.take(12) {
        match piece {
            Piece::Tree(root) => return Some((distance, *root)),
            Piece::Gap('\t', _) => distance = 1,
            Piece::Text(text) if text.trim().is_empty() => {}
            Piece::Gap(..) | Piece::Text(_) => return None,
        }
    }
    None
}

fn is_condition(text: &str) -> bool {
    text.starts_with("if ") || text.contains("dom(") || text.contains(['∉', '≠'])
}

/// From how far a text can label a tree: 2 across a wide space, 1 only when it is next to it, and 0 not at all.
fn reach(text: &str) -> usize {
    let named = leading_group(text).is_some_and(|length| {
        let rest = text[length..].trim_start();
        rest.is_empty() || rest.starts_with("if ")
    });
    let is_word = text.starts_with(char::is_alphabetic) && !text.contains([':', '=', '∈', '(']);
    match () {
        _ if has_relation(text) || drawing_name(text).is_some() => 0,
        _ if named || is_condition(text) => 2,
        _ => usize::from(is_word && !text.starts_with("where")),
    }
}
