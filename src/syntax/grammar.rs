//! What a grammar is: sorts, constructors, the productions that write them, and the forms of judgments.

use super::tables::Tables;
use crate::definition::Associativity;
use crate::term::{Arithmetic, ConstructorId, Node, Operands, Origin, SortId, Sorts, Symbol, Term};
use rustc_hash::FxHashMap;
use std::{cell::OnceCell, rc::Rc};

/// Every term.
pub const ANY: SortId = SortId(0);
/// What a side condition is.
pub const TRUTH: SortId = SortId(1);
/// Every integer.
pub const NUMBER: SortId = SortId(2);
/// Every set.
pub const SET: SortId = SortId(3);
/// A judgment of any form.
pub const JUDGMENT: SortId = SortId(4);
/// An equation of any function.
pub const EQUATION: SortId = SortId(5);

/// The level of a phrase that no operator can split.
pub(super) const CLOSED: u8 = u8::MAX;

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
pub struct Modes(pub(super) u8);

impl Modes {
    pub const NONE: Modes = Modes(0);
    pub const PROGRAM: Modes = Modes(0b001);
    pub const VALUE: Modes = Modes(0b010);
    pub const RULE: Modes = Modes(0b100);
    pub const TYPED: Modes = Modes(0b011);
    pub const INTERNAL: Modes = Modes(0b110);
    pub const ALL: Modes = Modes(0b111);

    pub fn contains(self, mode: Mode) -> bool {
        self.0 >> mode as u8 & 1 == 1
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SortKind {
    Syntax,
    Integer,
    Natural,
    Name,
    Location,
    Collection(Collection),
    /// One of the sorts that every language has.
    Hidden,
}

/// How a map or a set is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Collection {
    pub key: SortId,
    /// `None` for a set.
    pub value: Option<SortId>,
    pub open: String,
    /// Between a key and its value, with its spacing.
    pub separator: String,
    pub close: String,
    pub empty: String,
    /// Whether a run reports this as its state.
    pub store: bool,
    /// The constructor that writes an update.
    pub update: Option<ConstructorId>,
    /// In a state that the user types, a value of the sort stands for the term.
    pub readings: Vec<(SortId, Term)>,
}

/// One of the ways to make a sort, as its declaration writes it.
#[derive(Clone, Debug)]
pub struct Alternative {
    pub items: Vec<Item>,
    pub makes: Makes,
    pub internal: bool,
    pub added: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Makes {
    Sort(SortId),
    Constructor(ConstructorId),
}

#[derive(Clone, Debug)]
pub struct Sort {
    pub stems: Vec<String>,
    pub noun: String,
    pub kind: SortKind,
    /// The sorts that hold all of this one, itself included.
    pub supersets: Sorts,
    pub alternatives: Vec<Alternative>,
}

/// A relation between two integers, or for equality between any two terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// An operation that rules may use without defining it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Arithmetic(Arithmetic),
    Compare(Comparison),
    And,
    Or,
    Not,
    /// `n1 op n2`, where `op` is a metavariable.
    Apply,
    Member,
    NotMember,
    Subset,
    /// Operands: map, key.
    Lookup,
    /// Operands: map, key, value.
    Update,
    Override,
    DisjointUnion,
    Restrict,
    Remove,
    Domain,
    /// A map or set in brackets; its operand is an `Entry`, or `Entries`.
    Literal,
    Entry,
    Entries,
    /// Operands: body, replacement, name.
    Substitute,
    Input,
}

/// An index into a grammar's judgments, among which its functions are counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct JudgmentId(pub u16);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Syntax,
    Builtin(Builtin),
    Call(JudgmentId),
    /// A whole judgment; `star` for the `→*` of a transition.
    Form {
        judgment: JudgmentId,
        form: u8,
        star: bool,
    },
    /// A part of a judgment, which is only ever printed or typed as an answer.
    Fragment,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub role: Role,
    pub operands: Vec<SortId>,
    /// The sorts of every term that it makes.
    pub sorts: Sorts,
    /// Further sorts, for terms whose operands are of narrower sorts: a pair of values is a value.
    pub refinements: Vec<(Vec<SortId>, Sorts)>,
    /// Pairs of an operand that is a bound name and an operand in its scope.
    pub binders: Vec<(usize, usize)>,
    /// What an atom such as `+` computes.
    pub operator: Option<Builtin>,
    /// Whether it arises only in a run.
    pub internal: bool,
    /// The productions that print it, most specific first.
    pub(super) printed_by: Vec<usize>,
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
pub(super) enum Template {
    Operand(usize),
    Constant(Term),
    Node(ConstructorId, Vec<Template>),
}

/// What decides between two readings of one text; the lower wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Preference {
    Fixed(i32),
    /// Built-in notation, which gives way to the language's own except in a side condition.
    Notation(i32),
    /// Ends in a word such as `end`, which it claims as early as it can.
    Bracket,
    /// Ends in an optional word, which it claims as early as the brackets allow.
    Closer,
}

#[derive(Clone, Debug)]
pub(super) struct Production {
    pub items: Vec<Item>,
    pub template: Template,
    /// Higher is tighter.
    pub level: Option<(u8, Associativity)>,
    pub modes: Modes,
    pub preference: Preference,
    /// The sorts that its term can have.
    pub may_be: Sorts,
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
pub(super) struct Terminal {
    pub text: String,
    /// Set for an `=` that compares, which may also be typed `==`.
    pub compares: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JudgmentKind {
    Relation,
    /// The first `context` inputs stay fixed; the others are the configuration.
    Transition {
        context: usize,
    },
    Function,
}

/// One way for a judgment to end. A transition's first form is another configuration, and its others are final.
#[derive(Clone, Debug)]
pub struct Form {
    pub constructor: ConstructorId,
    pub star: Option<ConstructorId>,
    /// The outputs alone, less any labels.
    pub result: ConstructorId,
    /// For each operand, whether it is an output.
    pub is_output: Vec<bool>,
    pub outputs: Vec<SortId>,
    pub error: bool,
}

#[derive(Clone, Debug)]
pub struct Judgment {
    pub kind: JudgmentKind,
    pub inputs: Vec<SortId>,
    /// How many of the outputs label the arrow. They come first.
    pub labels: usize,
    pub forms: Vec<Form>,
    /// A transition with `?` for its result; a function's call.
    pub pending: Option<ConstructorId>,
    /// The arrow of a transition.
    pub arrow: String,
}

impl Judgment {
    /// How many leading inputs are not part of a configuration.
    pub fn context(&self) -> usize {
        if let JudgmentKind::Transition { context } = self.kind {
            context
        } else {
            0
        }
    }

    pub fn is_transition(&self) -> bool {
        matches!(self.kind, JudgmentKind::Transition { .. })
    }
}

/// The sorts of the terms that have no constructor.
#[derive(Clone, Debug, Default)]
pub(super) struct Leaves {
    pub negative: Sorts,
    pub natural: Sorts,
    pub name: Sorts,
    pub location: Sorts,
    pub collection: Sorts,
}

/// The syntax of a language, of its rules and of its judgments.
#[derive(Debug, Default)]
pub struct Grammar {
    pub title: String,
    pub sorts: Vec<Sort>,
    pub constructors: Vec<Constructor>,
    pub judgments: Vec<Judgment>,
    /// The atoms for false and true.
    pub truths: Vec<Term>,
    /// The sorts that some semantics runs.
    pub(super) programs: Sorts,
    pub(super) productions: Vec<Production>,
    pub(super) terminals: Vec<Terminal>,
    pub(super) leaves: Leaves,
    /// The sort that each metavariable's stem ranges over.
    pub(super) stems: FxHashMap<String, SortId>,
    pub(super) tables: [OnceCell<Tables>; 3],
}

impl Grammar {
    pub fn sort(&self, sort: SortId) -> &Sort {
        &self.sorts[usize::from(sort.0)]
    }

    #[inline]
    pub fn constructor(&self, constructor: ConstructorId) -> &Constructor {
        &self.constructors[usize::from(constructor.0)]
    }

    #[inline]
    pub fn judgment(&self, judgment: JudgmentId) -> &Judgment {
        &self.judgments[usize::from(judgment.0)]
    }

    pub fn sort_ids(&self) -> impl DoubleEndedIterator<Item = SortId> + use<> {
        (0..self.sorts.len() as u8).map(SortId)
    }

    pub fn includes(&self, outer: SortId, inner: SortId) -> bool {
        self.sort(inner).supersets.contains(outer)
    }

    pub fn role(&self, term: &Term) -> Role {
        term.constructor().map_or(Role::Syntax, |constructor| {
            self.constructor(constructor).role
        })
    }

    /// Whether a constructor is written with an operand at each end.
    pub fn is_infix(&self, constructor: ConstructorId) -> bool {
        self.primary(constructor)
            .is_some_and(|it| it.first_sort().is_some() && it.last_sort().is_some())
    }

    /// Whether a constructor can be its own first and last operand, with no precedence to say how that groups.
    pub fn is_unranked(&self, constructor: ConstructorId) -> bool {
        let nests = |it: &Production, edge: Option<SortId>| {
            edge.is_some_and(|sort| it.may_be.contains(sort))
        };
        let mut productions = self
            .constructor(constructor)
            .printed_by
            .iter()
            .map(|id| &self.productions[*id]);
        productions
            .any(|it| it.level.is_none() && nests(it, it.first_sort()) && nests(it, it.last_sort()))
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
        term.constructor()
            .and_then(|id| self.primary(id))
            .is_some_and(Production::is_list)
    }

    fn primary(&self, constructor: ConstructorId) -> Option<&Production> {
        self.constructor(constructor)
            .printed_by
            .last()
            .map(|id| &self.productions[*id])
    }

    /// The sort that a metavariable such as `e1'` ranges over.
    pub fn sort_of_metavariable(&self, text: &str) -> Option<SortId> {
        self.stems
            .get(text)
            .or_else(|| self.stems.get(Symbol::parts(text).0))
            .copied()
    }

    /// The map or set sort by which a collection is written where `sort` is expected.
    pub fn collection(&self, sort: SortId) -> Option<(SortId, &Collection)> {
        let collection = |id: SortId| match &self.sort(id).kind {
            SortKind::Collection(collection) if self.includes(sort, id) => Some((id, collection)),
            _ => None,
        };
        collection(sort).or_else(|| self.sort_ids().filter(|id| *id != SET).find_map(collection))
    }

    /// Whether the language has numbers, and none of them negative.
    pub fn has_only_naturals(&self) -> bool {
        let has = |kind: SortKind| self.sorts.iter().any(|sort| sort.kind == kind);
        has(SortKind::Natural) && !has(SortKind::Integer)
    }

    #[inline]
    pub fn sorts_of(&self, term: &Term) -> Sorts {
        match term {
            Term::Node(node) => node.sorts,
            Term::Integer(..) | Term::Big(_) if term.is_negative() => self.leaves.negative,
            Term::Integer(..) | Term::Big(_) => self.leaves.natural,
            Term::Atom(constructor, _) => self.constructor(*constructor).sorts,
            Term::Name(..) => self.leaves.name,
            Term::Location(_) => self.leaves.location,
            Term::Map(_) => self.leaves.collection,
            Term::Meta(_, sort) => self.sort(*sort).supersets,
        }
    }

    /// Makes a term, and works out its sorts.
    #[inline(always)]
    pub fn make(&self, id: ConstructorId, operands: Operands, origin: Origin) -> Term {
        if operands.is_empty() {
            Term::Atom(id, origin)
        } else {
            Term::Node(Rc::new(self.node(id, operands, origin)))
        }
    }

    #[inline(always)]
    pub(crate) fn node(&self, id: ConstructorId, operands: Operands, origin: Origin) -> Node {
        let constructor = self.constructor(id);
        let mut sorts = constructor.sorts;
        for (narrower, more) in &constructor.refinements {
            if narrower
                .iter()
                .zip(operands.iter())
                .all(|(sort, operand)| self.sorts_of(operand).contains(*sort))
            {
                sorts |= *more;
            }
        }
        Node::new(id, operands, sorts, origin)
    }

    #[inline]
    pub fn truth(&self, value: bool) -> Term {
        self.truths[usize::from(value)].clone()
    }

    /// A judgment as a term that can be printed. With no answer, it has `?` for its outputs.
    pub fn instance(
        &self,
        id: JudgmentId,
        star: bool,
        inputs: &[Term],
        answer: Option<(u8, &[Term])>,
    ) -> Term {
        let judgment = self.judgment(id);
        let hole = || Term::Meta(Symbol::new("?"), ANY);
        let (form, outputs) = answer.unwrap_or((0, &[]));
        let form = &judgment.forms[usize::from(form)];
        let constructor = match (answer, judgment.pending) {
            (None, Some(pending)) if judgment.is_transition() => {
                ConstructorId(pending.0 + u16::from(star))
            }
            _ => form.star.filter(|_| star).unwrap_or(form.constructor),
        };
        let (mut inputs, mut outputs) = (inputs.iter(), outputs.iter());
        let mut next = |output: &bool| {
            if *output {
                outputs.next()
            } else {
                inputs.next()
            }
            .cloned()
            .unwrap_or_else(hole)
        };
        let operands = form
            .is_output
            .iter()
            .take(self.constructor(constructor).operands.len())
            .map(&mut next);
        self.make(constructor, operands.collect(), Origin::default())
    }

    /// A configuration, or the outputs of any judgment, as a term that can be printed.
    pub fn result(&self, judgment: JudgmentId, form: u8, outputs: &[Term]) -> Term {
        let constructor = self.judgment(judgment).forms[usize::from(form)].result;
        self.make(
            constructor,
            outputs.iter().cloned().collect(),
            Origin::default(),
        )
    }
}
