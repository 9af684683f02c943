//! Derivations as they were drawn or typeset: the shape of each tree and the text at each node, none of it read yet.

use super::{Excerpt, Span};

/// What stands over a judgment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Over {
    #[default]
    Nothing,
    /// Nothing, and its author has said that it is assumed.
    Hypothesis,
    Bar,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Inference {
    pub text: Excerpt,
    pub over: Over,
    /// What stands beside the bar: a rule's name, side conditions or both.
    pub labels: Vec<Excerpt>,
    /// Indices in the sketch, each less than this one's own.
    pub premises: Vec<usize>,
    /// Where it was written, which its text cannot say when it is empty.
    pub place: Span,
}

/// A whole tree, with the name that it is given, as in `𝒟₁ =`.
#[derive(Clone, Debug)]
pub(crate) struct Drawing {
    pub name: Option<Excerpt>,
    pub root: usize,
}

/// A text taken apart into its trees and all the rest.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sketch {
    pub inferences: Vec<Inference>,
    pub drawings: Vec<Drawing>,
    pub prose: Excerpt,
}

impl Inference {
    pub fn new(text: &Excerpt, over: Over, premises: Vec<usize>, place: Span) -> Inference {
        let text = text.trimmed();
        Inference {
            place: if text.is_empty() { place } else { text.span() },
            text,
            over,
            labels: Vec::new(),
            premises,
        }
    }
}

impl Sketch {
    pub fn add(&mut self, inference: Inference) -> usize {
        self.inferences.push(inference);
        self.inferences.len() - 1
    }

    /// Adds a tree that comes after the prose so far, whose last line may name it.
    pub fn add_drawing(&mut self, root: usize) {
        let before = self.prose.trim_end();
        let start = before.rfind('\n').map_or(0, |at| at + 1);
        let name = drawing_name(&before[start..]).map(|name| self.prose.part(name));
        if name.is_some() {
            self.prose.split_off(start);
        }
        self.prose.push("\n\n", self.inferences[root].place);
        self.drawings.push(Drawing { name, root });
    }
}

/// The name in a line such as `𝒟₁ =`.
pub(super) fn drawing_name(line: &str) -> Option<&str> {
    let name = line.trim().strip_suffix(['=', ':'])?.trim_end();
    let in_name = |character: char| character.is_alphanumeric() || "_'′″".contains(character);
    (name.starts_with(char::is_alphabetic) && name.chars().all(in_name)).then_some(name)
}
