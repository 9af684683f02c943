//! A `.sos` file as it is written: declarations whose phrases are still text.

mod ancestors;
pub mod catalog;
mod derived;
mod extend;
mod marks;
mod read;
mod remove;

pub(crate) use extend::read_flattened;
pub use extend::{Resolver, flatten};
pub use read::{keywords_and_comments, read};

use crate::text::{Diagnostic, Span, listed};
use std::rc::Rc;

/// The newest version of the format that this build reads.
pub const VERSION: u32 = 1;

/// A piece of a definition's text.
#[derive(Clone, Debug, Default)]
pub struct Text {
    pub text: String,
    pub start: usize,
    /// The language that it comes from, and the `extends` that brought it in.
    pub inherited: Option<(Rc<str>, Span)>,
}

impl Text {
    /// An error about all of the text.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.locate(Diagnostic::error(Span::new(0, self.text.len()), message))
    }

    pub fn warning(&self, message: impl Into<String>) -> Diagnostic {
        self.locate(Diagnostic::warning(Span::new(0, self.text.len()), message))
    }

    /// Moves a diagnostic about this text to its place in the file.
    pub fn locate(&self, inner: Diagnostic) -> Diagnostic {
        match &self.inherited {
            Some((parent, span)) => {
                let message = format!(
                    "in `{}`, inherited from {parent}: {}",
                    self.text, inner.message
                );
                Diagnostic {
                    span: *span,
                    message,
                    ..inner
                }
            }
            None => Diagnostic {
                span: Span::new(self.start + inner.span.start, self.start + inner.span.end),
                ..inner
            },
        }
    }

    /// A part of the text, trimmed.
    pub fn slice(&self, start: usize, end: usize) -> Text {
        let part = &self.text[start..end];
        let start = self.start + start + part.len() - part.trim_start().len();
        Text {
            text: part.trim().to_string(),
            start,
            inherited: self.inherited.clone(),
        }
    }

    /// A text that this one stands for. It is nowhere in the file, so its faults point at this one.
    pub(crate) fn derived(&self, text: &str) -> Text {
        let place = Span::new(self.start, self.start + self.text.len());
        let own = (format!("`{}`", self.text).into(), place);
        Text {
            text: text.into(),
            start: 0,
            inherited: Some(self.inherited.clone().unwrap_or(own)),
        }
    }

    /// Whether two texts differ only in their spacing.
    pub fn same_as(&self, other: &Text) -> bool {
        let is_letter = |letter: &char| !letter.is_whitespace();
        self.text
            .chars()
            .filter(is_letter)
            .eq(other.text.chars().filter(is_letter))
    }
}

/// A phrase and the `@name value` annotations after it.
#[derive(Clone, Debug, Default)]
pub struct Annotated {
    pub phrase: Text,
    pub annotations: Vec<(Text, Text)>,
}

impl Annotated {
    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Text> {
        self.annotations
            .iter()
            .filter(move |(key, _)| key.text == name)
            .map(|(_, value)| value)
    }

    pub fn get<'a>(&'a self, name: &'a str) -> Option<&'a Text> {
        self.all(name).next()
    }

    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    /// Adds an annotation. The declarations cannot gain fields, so this is also how one stage tells a later one.
    pub(crate) fn mark(&mut self, name: &str, value: Text) {
        let key = Text {
            text: name.into(),
            ..Text::default()
        };
        self.annotations.push((key, value));
    }

    /// Refuses an annotation that is written in the file and means nothing here.
    pub fn allow(&self, names: &[&str]) -> Result<(), Diagnostic> {
        match self
            .annotations
            .iter()
            .find(|(key, _)| key.start > 0 && !names.contains(&key.text.as_str()))
        {
            None => Ok(()),
            Some((key, _)) if names.is_empty() => {
                Err(key.error(format!("@{} means nothing here", key.text)))
            }
            Some((key, _)) => {
                let known: Vec<String> = names.iter().map(|name| format!("@{name}")).collect();
                Err(key.error(format!(
                    "@{} means nothing here; use {}",
                    key.text,
                    listed(&known, "or")
                )))
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct SortDeclaration {
    pub stems: Vec<Text>,
    pub noun: Option<String>,
    pub alternatives: Vec<Annotated>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

/// One line of the precedence ladder.
#[derive(Clone, Debug)]
pub struct Rung {
    pub associativity: Associativity,
    pub phrases: Vec<Text>,
}

/// An inference rule, an equation of a function, or a `run` line.
#[derive(Clone, Debug, Default)]
pub struct RuleDeclaration {
    pub name: Text,
    pub premises: Vec<Text>,
    pub conditions: Option<Text>,
    pub conclusion: Annotated,
}

#[derive(Clone, Debug)]
pub struct FunctionDeclaration {
    pub signature: Annotated,
    pub equations: Vec<RuleDeclaration>,
}

#[derive(Clone, Debug)]
pub struct JudgmentDeclaration {
    pub form: Annotated,
    pub transition: bool,
}

#[derive(Clone, Debug, Default)]
pub struct SemanticsDeclaration {
    pub id: Text,
    pub title: Option<String>,
    pub judgments: Vec<JudgmentDeclaration>,
    pub runs: Vec<RuleDeclaration>,
    pub rules: Vec<RuleDeclaration>,
}

/// A switch between rules. The first value is the default.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LanguageOption {
    pub name: String,
    pub values: Vec<String>,
    pub about: String,
}

#[derive(Clone, Debug)]
pub struct ExampleDeclaration {
    pub title: String,
    pub about: String,
    pub program: Annotated,
}

#[derive(Clone, Debug)]
pub struct TheoremDeclaration {
    pub title: Annotated,
    pub words: Vec<Text>,
}

/// Something inherited that a definition does without.
#[derive(Clone, Debug)]
pub struct Removal {
    pub kind: Text,
    pub targets: Vec<Text>,
    /// The semantics whose section holds the line.
    pub section: Option<String>,
}

/// A whole definition.
#[derive(Clone, Debug, Default)]
pub struct Definition {
    pub id: Text,
    pub title: String,
    pub course: String,
    pub about: String,
    pub extends: Option<Text>,
    pub options: Vec<LanguageOption>,
    pub sorts: Vec<SortDeclaration>,
    /// Tightest first.
    pub ladder: Vec<Rung>,
    pub brackets: Vec<Text>,
    pub shorthands: Vec<(Text, Annotated)>,
    pub functions: Vec<FunctionDeclaration>,
    pub semantics: Vec<SemanticsDeclaration>,
    pub theorems: Vec<TheoremDeclaration>,
    pub examples: Vec<ExampleDeclaration>,
    pub removals: Vec<Removal>,
}

impl Definition {
    /// What follows the line of one of its options.
    pub(crate) fn annotations_of(&self, option: &LanguageOption) -> Option<&Annotated> {
        let mut all = self.shorthands.iter().map(|(_, annotated)| annotated);
        all.rfind(|own| own.has("option") && own.phrase.text == option.name)
    }
}
