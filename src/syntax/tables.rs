//! What the parser looks up for one mode: its words, and which productions can start, continue or end where.

use super::{grammar::*, spelling};
use crate::definition::Associativity;
use crate::term::{SortId, Sorts};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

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
    /// By sort, the productions and the classes of token that it can start with.
    pub starts: Vec<FixedBitSet>,
    pub first: Vec<FixedBitSet>,
    /// By production, the classes that can follow it. This keeps a long `a; b; c; …` linear.
    pub follow: Vec<FixedBitSet>,
    /// By production and position, the index in `predictions` of what can start there.
    pub expects: Vec<Vec<usize>>,
    pub predictions: Vec<FixedBitSet>,
    /// Terminals that only ever close a phrase.
    pub closers: FixedBitSet,
    /// Whether a `;` only ever stands between two phrases, so that a last one can be ignored.
    pub separates: bool,
}

impl Grammar {
    pub(super) fn tables(&self, mode: Mode) -> &Tables {
        self.tables[mode as usize].get_or_init(|| Tables::new(self, mode))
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
        loop {
            let before = sorts;
            for &id in among {
                let production = &self.productions[id];
                if production.may_be.0 & sorts.0 != 0
                    && !reached.contains(id)
                    && let Some(more) = onward(production)
                {
                    reached.insert(id);
                    sorts |= more;
                }
            }
            if sorts == before {
                return (reached, sorts);
            }
        }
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
    fn new(grammar: &Grammar, mode: Mode) -> Tables {
        let all = 0..grammar.productions.len();
        let mut productions: Vec<usize> = all
            .filter(|id| grammar.productions[*id].modes.contains(mode))
            .collect();
        if mode == Mode::Program {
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
            ..Tables::default()
        };
        tables.index(grammar);
        (tables.starts, tables.first) = grammar
            .sort_ids()
            .map(|sort| tables.beginnings(grammar, sort))
            .unzip();
        tables.predict(grammar);
        if mode == Mode::Program {
            tables.follow = tables.follows(grammar);
        }
        tables
    }

    fn index(&mut self, grammar: &Grammar) {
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
                    others.set(
                        terminal,
                        others[terminal] || at + 1 < items.len() && item.text != ")",
                    );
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
            for alias in spelling::aliases(text).chain(compares.then_some("==")) {
                self.lexicon
                    .entry(alias.to_string())
                    .or_default()
                    .push((id, true));
            }
        }
        self.closers.difference_with(&others);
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
                        _ if ending.last_sort().is_some() && ending.own_level() < needed => {}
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
