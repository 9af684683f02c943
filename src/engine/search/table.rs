//! What the search keeps of each query: its answers, how each was found, and who waits for more.

use super::query::Query;
use super::solution::Solution;
use crate::engine::application::Application;
use crate::engine::unknowns::Unknowns;
use crate::language::RuleId;
use crate::term::Term;
use smallvec::SmallVec;
use std::{collections::VecDeque, rc::Rc};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct TableId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct FoundId(pub u32);

/// The way that an application has come.
#[derive(Clone, Debug, Default)]
pub(super) struct Route {
    /// The answer that each premise took, by its index in the rule.
    pub premises: SmallVec<[(u8, FoundId); 2]>,
    /// Which value each choice took.
    pub choices: Box<[u32]>,
}

#[derive(Clone, Debug)]
pub(super) enum Reason {
    Rule(RuleId, Route),
    /// The steps to a stop of a `→*`, and one more if that ends it.
    Steps(usize, Option<FoundId>),
    /// The equation is not known if the call was remembered.
    Call(Option<RuleId>),
}

/// An answer, with the first proof that was found of it.
#[derive(Clone, Debug)]
pub(super) struct Found {
    pub table: TableId,
    pub solution: Solution,
    pub reason: Reason,
    /// The nodes of its tree.
    pub cost: u64,
}

/// A rule that is being applied to the query of a table.
#[derive(Clone)]
pub(super) struct Item {
    pub table: TableId,
    pub rule: RuleId,
    pub application: Application,
    /// The first are the table's own. A closed goal has none.
    pub unknowns: Option<Box<Unknowns>>,
    pub route: Route,
    /// The nodes that it has used, and the fewest that it still needs beside the premise that it waits for.
    pub cost: u64,
    pub ahead: u64,
}

/// One who takes the answers of a table.
#[derive(Clone)]
pub(super) enum Consumer {
    /// With the unknown of the item that each of the table's stands for.
    Rule(Item, Vec<Term>),
    /// A `→*`, at one of its stops.
    Walk(TableId, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// Its rules are being tried, and the consumer that made it gets no answer until they all have been.
    Working,
    /// It hands on its answers as they come.
    Released,
    Complete,
}

/// A table that another asked for, and the rule and the premise that asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Need {
    pub table: TableId,
    pub by: Option<(RuleId, u8)>,
}

#[derive(Default)]
pub(super) struct Waiting {
    pub consumers: Vec<Rc<Consumer>>,
    /// Answers for consumers within the table's own rules. Taken in turn, these give the shallow derivations first.
    pub recursive: VecDeque<(Rc<Consumer>, FoundId)>,
}

pub(super) struct Table {
    pub query: Rc<Query>,
    pub stage: Stage,
    /// What its tasks cost beside their own nodes: the least that the rest of a derivation does.
    pub base: u64,
    pub answers: SmallVec<[FoundId; 2]>,
    /// `None` once it is complete.
    pub waiting: Option<Box<Waiting>>,
    pub needs: SmallVec<[Need; 1]>,
    /// Whether a rule might have given more, if more were known of a metavariable.
    pub unsure: bool,
}

impl Table {
    pub fn waiting(&mut self) -> &mut Waiting {
        self.waiting.get_or_insert_default()
    }
}
