//! Productions: the ways to write a constructor, and who may use each.

use super::Grammar;
use crate::definition::Associativity;
use crate::term::{ConstructorId, SortId, Sorts, Term};

/// The level of a phrase that no operator can split.
pub(in crate::syntax) const CLOSED: u8 = u8::MAX;

/// Who wrote the text being read, which decides the productions that it may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// A program: the language's own syntax.
    Program,
    /// A state or an answer: also what only arises in a run, such as closures and stores.
    Value,
    /// A rule: also metavariables, judgments and functions.
    Rule,
}

/// A set of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modes(pub(in crate::syntax) u8);

impl Modes {
    pub const NONE: Modes = Modes(0);
    pub const PROGRAM: Modes = Modes(0b001);
    pub const VALUE: Modes = Modes(0b010);
    pub const RULE: Modes = Modes(0b100);
    pub const TYPED: Modes = Modes(0b011);
    pub const INTERNAL: Modes = Modes(0b110);
    pub const ALL: Modes = Modes(0b111);
    /// Only in a pasted judgment.
    pub(in crate::syntax) const PASTED: Modes = Modes(0b1000);

    pub fn contains(self, mode: Mode) -> bool {
        self.0 >> mode as u8 & 1 == 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Terminal(usize),
    Operand(SortId),
    /// An operand that only a metavariable can fill.
    Metavariable(SortId),
}

/// A symbol of a production, as it was written.
#[derive(Clone, Debug)]
pub struct Item {
    pub part: Part,
    pub text: String,
    pub spaced: bool,
}

impl Item {
    pub fn sort(&self) -> Option<SortId> {
        match self.part {
            Part::Terminal(_) => None,
            Part::Operand(sort) | Part::Metavariable(sort) => Some(sort),
        }
    }
}

/// The term that a production stands for.
#[derive(Clone, Debug)]
pub(in crate::syntax) enum Template {
    Operand(usize),
    Constant(Term),
    Node(ConstructorId, Vec<Template>),
}

/// What decides between two readings of one text; the lower wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Preference {
    Fixed(i32),
    /// Built-in notation, which gives way to the language's own except in a side condition.
    Notation(i32),
    /// Ends in a word such as `end`, which it claims as early as it can.
    Bracket,
    /// Ends in an optional word, which it claims as early as the brackets allow.
    Closer,
}

impl Preference {
    /// That of an alternative with `@prefer`.
    pub const PREFERRED: Preference = Preference::Fixed(-2);
}

#[derive(Clone, Debug)]
pub(in crate::syntax) struct Production {
    pub items: Vec<Item>,
    pub template: Template,
    /// Higher is tighter.
    pub level: Option<(u8, Associativity)>,
    pub modes: Modes,
    pub preference: Preference,
    /// The sorts that its term can have.
    pub may_be: Sorts,
    pub edges: super::Edges,
}

impl Production {
    pub fn first_sort(&self) -> Option<SortId> {
        self.items[0].sort()
    }

    pub fn last_sort(&self) -> Option<SortId> {
        self.items[self.items.len() - 1].sort()
    }

    pub fn is_list(&self) -> bool {
        matches!(&self.items[..], [first, comma, _] if first.sort().is_some() && comma.text == ",")
    }

    pub fn is_juxtaposition(&self) -> bool {
        matches!(&self.items[..], [first, second] if first.sort().and(second.sort()).is_some())
    }

    pub fn own_level(&self) -> u8 {
        self.level.map_or(CLOSED, |(level, _)| level)
    }

    /// The least level that the operand on the given side may show towards this production.
    pub fn needs(&self, side: Associativity) -> u8 {
        self.level.map_or(0, |(level, associativity)| {
            level + u8::from(associativity != side)
        })
    }

    pub fn constructor(&self) -> Option<ConstructorId> {
        if let Template::Node(constructor, _) = self.template {
            Some(constructor)
        } else {
            None
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::syntax) struct Terminal {
    pub text: String,
    /// Set for an `=` that compares, which may also be typed `==`.
    pub compares: bool,
}

impl Grammar {
    /// Whether a constructor is written with an operand at each end.
    pub fn is_infix(&self, constructor: ConstructorId) -> bool {
        self.primary(constructor).is_some_and(|production| {
            production.first_sort().is_some() && production.last_sort().is_some()
        })
    }

    /// Whether a constructor can be its own first and last operand, with no precedence to say how that groups.
    pub fn is_unranked(&self, constructor: ConstructorId) -> bool {
        let nests = |production: &Production, edge: Option<SortId>| {
            edge.is_some_and(|sort| production.may_be.contains(sort))
        };
        let mut productions = self
            .constructor(constructor)
            .printed_by
            .iter()
            .map(|id| &self.productions[*id]);
        productions.any(|production| {
            production.level.is_none()
                && nests(production, production.first_sort())
                && nests(production, production.last_sort())
        })
    }

    /// Whether a phrase has the level of one with none of its own, and a last operand that may be a sequence with `;`.
    pub(crate) fn swallows_sequence(&self, constructor: ConstructorId) -> bool {
        let open = self
            .primary(constructor)
            .filter(|own| own.own_level() % 2 == 1);
        let Some(last) = open.and_then(|own| own.level.and(own.last_sort())) else {
            return false;
        };
        let is_sequence =
            |own: &Production| matches!(&own.items[..], [_, sign, _] if sign.text == ";");
        self.productions
            .iter()
            .any(|own| is_sequence(own) && own.may_be.contains(last))
    }

    /// The first symbol of a term's production.
    pub fn keyword(&self, term: &Term) -> Option<&str> {
        self.primary(term.constructor()?)?
            .items
            .iter()
            .find(|item| item.sort().is_none())
            .map(|item| item.text.as_str())
    }

    /// Whether a term is a list with commas, such as the arguments of a call.
    pub fn is_list(&self, term: &Term) -> bool {
        let production = term.constructor().and_then(|id| self.primary(id));
        production.is_some_and(Production::is_list) || self.cell(term).is_some()
    }

    pub(in crate::syntax) fn primary(&self, constructor: ConstructorId) -> Option<&Production> {
        self.constructor(constructor)
            .printed_by
            .last()
            .map(|id| &self.productions[*id])
    }
}
