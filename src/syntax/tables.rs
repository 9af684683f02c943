//! What the parser looks up for one dialect: its words, and which productions can start, continue or end where.

use super::{grammar::*, print::Twin, spelling};
use crate::definition::Associativity;
use crate::term::{SortId, Sorts};
use crate::text::Cleaned;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cell::OnceCell;

/// The productions that a text may use: those of a `Mode`, or those of what a reader pastes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    Program,
    Value,
    Rule,
    /// Values, the forms of judgments, and the ways to write a store.
    Judgment,
    /// Also all the notation that a rule's side conditions may use.
    Calculation,
}

impl From<Mode> for Dialect {
    fn from(mode: Mode) -> Dialect {
        match mode {
            Mode::Program => Dialect::Program,
            Mode::Value => Dialect::Value,
            Mode::Rule => Dialect::Rule,
        }
    }
}

impl Dialect {
    pub fn is_pasted(self) -> bool {
        matches!(self, Dialect::Judgment | Dialect::Calculation)
    }

    fn admits(self, grammar: &Grammar, production: &Production) -> bool {
        let modes = production.modes;
        let role = production
            .constructor()
            .map(|id| grammar.constructor(id).role);
        let on_maps = || production.first_sort() != Some(SET);
        match (self, role) {
            (Dialect::Program, _) => modes.contains(Mode::Program),
            (Dialect::Value, _) => modes.contains(Mode::Value),
            (Dialect::Rule, _) => modes.contains(Mode::Rule),
            (_, Some(Role::Fragment)) => modes.contains(Mode::Value),
            _ if modes == Modes::PASTED || modes.contains(Mode::Value) => true,
            _ if !modes.contains(Mode::Rule) => false,
            (Dialect::Calculation, _) | (_, Some(Role::Syntax | Role::Form { .. })) => true,
            (_, Some(Role::Builtin(Builtin::Override | Builtin::DisjointUnion))) => on_maps(),
            _ => false,
        }
    }
}

/// A terminal that a text can be, and whether by another spelling than its own.
pub(super) type Candidates = SmallVec<[(usize, bool); 2]>;

/// The classes of token that are no terminal. In a set of classes they come after the terminals.
#[derive(Clone, Copy)]
pub(super) enum Leaf {
    Number,
    Name,
    Location,
    /// A metavariable or a named term, which can be of any sort.
    Other,
}

#[derive(Debug, Default)]
pub(super) struct Tables {
    pub productions: Vec<usize>,
    pub lexicon: FxHashMap<String, Candidates>,
    pub by_terminal: Vec<Vec<usize>>,
    /// The productions that start with an operand, each with that operand's sort.
    pub by_operand: Vec<(usize, SortId)>,
    /// By class of token, the places in `by_operand` of those in which it can come after that operand.
    pub onward: Vec<FixedBitSet>,
    /// By sort, the productions and the classes of token that it can start with.
    pub starts: Vec<FixedBitSet>,
    pub first: Vec<FixedBitSet>,
    /// By production, the classes that can follow it. This keeps a long `a; b; c; …` linear.
    pub follow: Vec<FixedBitSet>,
    /// By production and position, the index in `predictions` of what can start there.
    pub expects: Vec<Vec<usize>>,
    pub predictions: Vec<FixedBitSet>,
    /// Terminals that only ever close a phrase, or go on with one that a keyword opened, as `else` does.
    pub closers: FixedBitSet,
    /// Whether a `;` only ever stands between two phrases, so that a last one can be ignored.
    pub separates: bool,
    pub twins: Vec<Twin>,
    /// By constructor, once it is needed: the productions that have the same symbols as its own.
    pub alike: Vec<OnceCell<Vec<usize>>>,
}

impl Grammar {
    pub(super) fn tables(&self, dialect: impl Into<Dialect>) -> &Tables {
        let dialect = dialect.into();
        self.tables[dialect as usize].get_or_init(|| Tables::new(self, dialect))
    }

    pub(super) fn class(&self, leaf: Leaf) -> usize {
        self.terminals.len() + leaf as usize
    }

    /// The productions that can make `sorts`, and then those that can make the operands that `onward` names.
    pub(super) fn reach(
        &self,
        among: &[usize],
        mut sorts: Sorts,
        onward: impl Fn(&Production) -> Option<Sorts>,
    ) -> (FixedBitSet, Sorts) {
        let mut reached = FixedBitSet::with_capacity(self.productions.len());
        let mut new = sorts.0;
        while new != 0 {
            let before = sorts.0;
            for &id in among {
                let production = &self.productions[id];
                if production.may_be.0 & new != 0
                    && let Some(more) = onward(production)
                {
                    reached.insert(id);
                    sorts |= more;
                }
            }
            new = sorts.0 & !before;
        }
        (reached, sorts)
    }

    /// The productions that can start a phrase of `sorts` whose left edge shows at least `level`.
    pub(super) fn predict(&self, among: &[usize], sorts: Sorts, level: u8) -> (FixedBitSet, Sorts) {
        self.reach(among, sorts, |production| match production.first_sort() {
            Some(first) => (production.own_level() >= level).then(|| Sorts::only(first)),
            None => Some(Sorts::default()),
        })
    }
}

impl Tables {
    fn new(grammar: &Grammar, dialect: Dialect) -> Tables {
        let all = 0..grammar.productions.len();
        let mut productions: Vec<usize> = all
            .filter(|id| dialect.admits(grammar, &grammar.productions[*id]))
            .collect();
        if dialect == Dialect::Program {
            // The words of types and the like stay free for use as names.
            let operands = |production: &Production| {
                Some(
                    production
                        .items
                        .iter()
                        .filter_map(Item::sort)
                        .map(Sorts::only)
                        .collect(),
                )
            };
            productions = grammar
                .reach(&productions, grammar.programs, operands)
                .0
                .ones()
                .collect();
        }
        let mut tables = Tables {
            productions,
            twins: grammar.twins(),
            alike: vec![OnceCell::new(); grammar.constructors.len()],
            ..Tables::default()
        };
        tables.index(grammar, dialect);
        (tables.starts, tables.first) = grammar
            .sort_ids()
            .map(|sort| tables.beginnings(grammar, sort))
            .unzip();
        tables.predict(grammar);
        if dialect.is_pasted() {
            tables.add_plain_spellings(grammar);
        }
        if dialect == Dialect::Program || dialect.is_pasted() {
            tables.follow = tables.follows(grammar);
        }
        tables.onward = tables.onward(grammar);
        tables
    }

    fn index(&mut self, grammar: &Grammar, dialect: Dialect) {
        let count = grammar.terminals.len();
        self.by_terminal = vec![Vec::new(); count];
        self.closers = FixedBitSet::with_capacity(count);
        self.separates = true;
        let mut others = FixedBitSet::with_capacity(count);
        for &id in &self.productions {
            let items = &grammar.productions[id].items;
            match items[0].part {
                Part::Terminal(terminal) => self.by_terminal[terminal].push(id),
                Part::Operand(sort) | Part::Metavariable(sort) => self.by_operand.push((id, sort)),
            }
            for (at, item) in items.iter().enumerate() {
                if let Part::Terminal(terminal) = item.part {
                    if at == 0 {
                        &mut others
                    } else {
                        &mut self.closers
                    }
                    .insert(terminal);
                    let inner_keyword = items[0].sort().is_none() && spelling::is_word(&item.text);
                    let closes = at + 1 == items.len() || item.text == ")" || inner_keyword;
                    others.set(terminal, others[terminal] || !closes);
                    self.separates &= item.text != ";"
                        || items.get(at + 1).is_some_and(|next| next.sort().is_some());
                }
            }
        }
        for id in others.union(&self.closers) {
            let Terminal { text, compares } = &grammar.terminals[id];
            self.lexicon
                .entry(text.clone())
                .or_default()
                .push((id, false));
            // Under `spelling exact`, a word is only ever itself, and so is any ASCII in a program.
            let is_taken = |alias: &&str| {
                !grammar.traits.exact
                    || !(spelling::is_word(alias)
                        || (dialect == Dialect::Program && alias.is_ascii()))
            };
            for alias in spelling::aliases(text)
                .chain(compares.then_some("=="))
                .filter(is_taken)
            {
                self.lexicon
                    .entry(alias.to_string())
                    .or_default()
                    .push((id, true));
            }
        }
        self.closers.difference_with(&others);
    }

    /// A pasted text has been cleaned, so that its 𝒜 is an A; and it may spell a rare bracket in ASCII.
    fn add_plain_spellings(&mut self, grammar: &Grammar) {
        for (id, terminal) in grammar.terminals.iter().enumerate() {
            let plain = match terminal.text.as_str() {
                "⦇" => "(|".into(),
                "⦈" => "|)".into(),
                text if text.is_ascii() => continue,
                text => Cleaned::program(text).text,
            };
            if plain != terminal.text && self.lexicon.contains_key(&terminal.text) {
                self.lexicon.entry(plain).or_default().push((id, false));
            }
        }
    }

    fn beginnings(&self, grammar: &Grammar, sort: SortId) -> (FixedBitSet, FixedBitSet) {
        let (productions, sorts) = grammar.predict(&self.productions, Sorts::only(sort), 0);
        let mut classes = FixedBitSet::with_capacity(grammar.class(Leaf::Other) + 1);
        for id in productions.ones() {
            if let Part::Terminal(terminal) = grammar.productions[id].items[0].part {
                classes.insert(terminal);
            }
        }
        let Leaves {
            natural,
            name,
            location,
            ..
        } = grammar.leaves;
        for (leaf, holders) in [
            (Leaf::Number, natural),
            (Leaf::Name, name),
            (Leaf::Location, location),
        ] {
            classes.set(grammar.class(leaf), holders.0 & sorts.0 != 0);
        }
        classes.insert(grammar.class(Leaf::Other));
        (productions, classes)
    }

    fn predict(&mut self, grammar: &Grammar) {
        let mut known = FxHashMap::default();
        self.predictions.push(FixedBitSet::new());
        self.expects = vec![Vec::new(); grammar.productions.len()];
        for &id in &self.productions {
            let production = &grammar.productions[id];
            for (at, item) in production.items.iter().enumerate() {
                let level = if at + 1 == production.items.len() {
                    production.needs(Associativity::Right)
                } else {
                    0
                };
                let index = match item.part {
                    Part::Operand(sort) if at > 0 => {
                        *known.entry((sort, level)).or_insert_with(|| {
                            self.predictions.push(
                                grammar
                                    .predict(&self.productions, Sorts::only(sort), level)
                                    .0,
                            );
                            self.predictions.len() - 1
                        })
                    }
                    _ => 0,
                };
                self.expects[id].push(index);
            }
        }
    }

    fn onward(&self, grammar: &Grammar) -> Vec<FixedBitSet> {
        let none = FixedBitSet::with_capacity(self.by_operand.len());
        let mut onward = vec![none; grammar.class(Leaf::Other) + 1];
        for (at, (id, _)) in self.by_operand.iter().enumerate() {
            let classes = match grammar.productions[*id].items.get(1).map(|item| item.part) {
                Some(Part::Terminal(terminal)) => {
                    onward[terminal].insert(at);
                    continue;
                }
                Some(Part::Operand(sort) | Part::Metavariable(sort)) => {
                    self.first.get(usize::from(sort.0))
                }
                None => self.follow.get(*id),
            };
            match classes {
                Some(classes) => classes.ones().for_each(|class| onward[class].insert(at)),
                None => onward.iter_mut().for_each(|set| set.insert(at)),
            }
        }
        onward
    }

    fn follows(&self, grammar: &Grammar) -> Vec<FixedBitSet> {
        let last = |production: &Production| {
            Some(production.last_sort().map(Sorts::only).unwrap_or_default())
        };
        let ends: Vec<_> = grammar
            .sort_ids()
            .map(|sort| grammar.reach(&self.productions, Sorts::only(sort), last).0)
            .collect();
        let mut follow = vec![
            FixedBitSet::with_capacity(grammar.class(Leaf::Other) + 1);
            grammar.productions.len()
        ];
        for production in self.productions.iter().map(|id| &grammar.productions[*id]) {
            for (at, pair) in production.items.windows(2).enumerate() {
                let Some(sort) = pair[0].sort() else { continue };
                let needed = if at == 0 {
                    production.needs(Associativity::Left)
                } else {
                    0
                };
                for id in ends[usize::from(sort.0)].ones() {
                    let ending = &grammar.productions[id];
                    match pair[1].part {
                        _ if ending.last_sort().is_some()
                            && ending.edges != Edges::Suffix
                            && ending.own_level() < needed => {}
                        Part::Terminal(terminal) => follow[id].insert(terminal),
                        Part::Operand(next) | Part::Metavariable(next) => {
                            follow[id] |= &self.first[usize::from(next.0)]
                        }
                    }
                }
            }
        }
        follow
    }
}
