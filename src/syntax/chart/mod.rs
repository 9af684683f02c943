//! An Earley chart that applies precedence as it goes and builds terms bottom-up.
//!
//! A phrase shows a level on each side: the loosest production along that edge which is open there. A production
//! accepts an edge operand only if the level shown towards it is tight enough. So `1 + let x = 2 in x` is read, since
//! `let` shows nothing to its left, while a `let` can never stand bare before a `+`.

mod terms;

use super::{grammar::*, lexer::Lexeme, pasted::is_hole, tables::*};
use crate::definition::Associativity;
use crate::term::{SortId, Sorts, Term, mix};
use crate::text::Span;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::BinaryHeap;

/// Three scales in one number: fixed preferences, then the lengths of brackets, then those of closers.
pub(super) type Cost = i128;
const FIXED: Cost = 1 << 96;
const BRACKET: Cost = 1 << 48;

/// What `@prefer` takes off a reading.
pub(super) const PREFERENCE: Cost = 2 * FIXED;
/// What it costs to read a pasted word as a metavariable: more than any way to read it as a name.
const METAVARIABLE: Cost = 5 * FIXED;

/// The items that a chart starts with room for. Loading a language makes a chart for each line of its rules.
const ROOM: usize = 64;

/// A list of operands, last first: an index into `Chart::links`.
type Link = Option<u32>;

/// A production that has been read up to its dot.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    pub production: usize,
    pub dot: usize,
    pub origin: usize,
    left: u8,
    right: u8,
    /// A hash of the operands' sorts. Readings that differ in it can fit in different places.
    shape: u64,
    cost: Cost,
    operands: Link,
    /// The operands of another reading that is just as good.
    rival: Link,
}

/// A complete phrase that ends at the current position.
#[derive(Clone)]
pub(super) struct Phrase {
    pub term: Term,
    pub rival: Option<Term>,
    pub production: Option<usize>,
    pub cost: Cost,
    origin: usize,
    left: u8,
    right: u8,
}

/// The classes of the next token. `None` keeps every item, as the end of the text and an error message need.
pub(super) type Lookahead = Option<SmallVec<[usize; 4]>>;

pub(super) struct Chart<'a> {
    grammar: &'a Grammar,
    tables: &'a Tables,
    root: FixedBitSet,
    in_condition: bool,
    dialect: Dialect,
    /// The unfinished items of every position so far, and where each position's items start.
    waiting: Vec<Progress>,
    sets: Vec<usize>,
    token_spans: Vec<Span>,
    links: Vec<(Term, Link)>,
    lookahead: Lookahead,
    /// The productions that start with an operand and can go on with the next token, each with that operand's sort.
    starters: Vec<(usize, SortId)>,
    fresh: Vec<Progress>,
    index: FxHashMap<(usize, usize, usize, u8, u8, u64), usize>,
    /// Finished items, shortest first, so that all readings of one are in before it is used.
    finished: BinaryHeap<(usize, bool, usize)>,
    /// The phrases that span all that has been read.
    pub whole: Vec<Phrase>,
    /// The place of each `Origin`, from 1.
    pub spans: Vec<Span>,
    pub work: usize,
}

impl<'a> Chart<'a> {
    pub fn new(
        grammar: &'a Grammar,
        dialect: Dialect,
        root: FixedBitSet,
        in_condition: bool,
    ) -> Chart<'a> {
        Chart {
            grammar,
            tables: grammar.tables(dialect),
            root,
            in_condition,
            dialect,
            waiting: Vec::with_capacity(ROOM),
            sets: vec![0, 0],
            token_spans: Vec::new(),
            links: Vec::with_capacity(ROOM),
            lookahead: None,
            starters: Vec::with_capacity(ROOM),
            fresh: Vec::with_capacity(ROOM),
            index: FxHashMap::with_capacity_and_hasher(ROOM / 4, Default::default()),
            finished: BinaryHeap::new(),
            whole: Vec::new(),
            spans: Vec::new(),
            work: 0,
        }
    }

    fn position(&self) -> usize {
        self.sets.len() - 2
    }

    /// The items that wait for the next token.
    pub fn current(&self) -> &[Progress] {
        &self.waiting[self.sets[self.position()]..]
    }

    /// The sorts that were waited for at a position.
    pub fn awaited(&self, at: usize) -> impl Iterator<Item = SortId> {
        self.waiting[self.sets[at]..self.sets[at + 1]]
            .iter()
            .filter_map(|item| self.grammar.productions[item.production].items[item.dot].sort())
    }

    pub fn start_of(&self, item: &Progress) -> Span {
        self.token_spans[item.origin]
    }

    fn next_part(&self, item: &Progress) -> Part {
        self.grammar.productions[item.production].items[item.dot].part
    }

    /// Whether an item that is under way takes the token as one of its terminals.
    pub fn continues_with(&self, lexeme: &Lexeme) -> bool {
        let takes = |item: &Progress| {
            lexeme
                .terminals
                .iter()
                .any(|(terminal, _)| self.next_part(item) == Part::Terminal(*terminal))
        };
        self.current().iter().any(takes)
    }

    /// Reads one token, and says whether any reading of the text so far survives.
    pub fn scan(&mut self, lexeme: &Lexeme, lookahead: Lookahead) -> bool {
        let here = self.position();
        // After an operand, `-` subtracts: `f - x` is never f applied to `- x`.
        let infix = lexeme.text == "-" && self.continues_with(lexeme);
        self.look_ahead(lookahead);
        self.token_spans.push(lexeme.span);
        self.whole.clear();
        for &(terminal, alias) in &lexeme.terminals {
            let shadowed = matches!(lexeme.leaves.first(), Some(Term::Meta(..)));
            let cost = FIXED * Cost::from(alias || shadowed);
            for at in self.sets[here]..self.sets[here + 1] {
                let item = self.waiting[at];
                if self.next_part(&item) == Part::Terminal(terminal)
                    && self.is_viable(item.production, item.dot + 1)
                {
                    self.add(Progress {
                        dot: item.dot + 1,
                        cost: item.cost + cost,
                        ..item
                    });
                }
            }
            for &production in &self.tables.by_terminal[terminal] {
                let prefix = self.grammar.productions[production].items.len() > 1;
                if !(infix && prefix)
                    && self.is_viable(production, 1)
                    && self.is_predicted(production, here)
                {
                    self.add(Progress {
                        dot: 1,
                        cost,
                        ..Chart::begin(production, here)
                    });
                }
            }
        }
        for (rank, leaf) in lexeme.leaves.iter().enumerate() {
            let term = match leaf {
                Term::Integer(value, _) => Term::Integer(*value, self.origin(here)),
                Term::Name(symbol, _) => Term::Name(*symbol, self.origin(here)),
                other => other.clone(),
            };
            let cost = match leaf {
                Term::Meta(..) if self.dialect.is_pasted() => METAVARIABLE + rank as Cost,
                Term::Meta(..) => 2 * FIXED * Cost::from(rank > 0),
                _ => 2 * FIXED * Cost::from(rank > 0 || !lexeme.terminals.is_empty()),
            };
            self.offer(Phrase {
                term,
                rival: None,
                production: None,
                cost,
                origin: here,
                left: CLOSED,
                right: CLOSED,
            });
        }
        while let Some((_, _, index)) = self.finished.pop() {
            let phrase = self.finish(self.fresh[index]);
            self.offer(phrase);
        }
        let productions = &self.grammar.productions;
        self.waiting.extend(
            self.fresh
                .drain(..)
                .filter(|item| item.dot < productions[item.production].items.len()),
        );
        self.sets.push(self.waiting.len());
        self.index.clear();
        !self.current().is_empty() || !self.whole.is_empty()
    }

    fn look_ahead(&mut self, lookahead: Lookahead) {
        let Tables {
            by_operand, onward, ..
        } = self.tables;
        self.starters.clear();
        match lookahead.as_deref() {
            None => self.starters.extend_from_slice(by_operand),
            Some(classes) => {
                let mut places = FixedBitSet::new();
                classes.iter().for_each(|class| places |= &onward[*class]);
                // A production of one operand needs nothing to follow it.
                if classes.is_empty() {
                    places.extend(0..by_operand.len());
                }
                self.starters.extend(places.ones().map(|at| by_operand[at]));
            }
        }
        self.lookahead = lookahead;
    }

    fn begin(production: usize, origin: usize) -> Progress {
        Progress {
            production,
            dot: 0,
            origin,
            left: CLOSED,
            right: CLOSED,
            shape: 0,
            cost: 0,
            operands: None,
            rival: None,
        }
    }

    fn is_predicted(&self, production: usize, at: usize) -> bool {
        let predicts = |item: &Progress| {
            self.tables.predictions[self.tables.expects[item.production][item.dot]]
                .contains(production)
        };
        if at == 0 {
            self.root.contains(production)
        } else {
            self.waiting[self.sets[at]..self.sets[at + 1]]
                .iter()
                .any(predicts)
        }
    }

    /// Whether the next token can come after the first `dot` symbols of a production.
    fn is_viable(&self, production: usize, dot: usize) -> bool {
        let Some(classes) = &self.lookahead else {
            return true;
        };
        let among = |set: &FixedBitSet| classes.iter().any(|class| set.contains(*class));
        match self.grammar.productions[production]
            .items
            .get(dot)
            .map(|item| item.part)
        {
            Some(Part::Terminal(terminal)) => classes.contains(&terminal),
            Some(Part::Operand(sort) | Part::Metavariable(sort)) => {
                among(&self.tables.first[usize::from(sort.0)])
            }
            None => self.tables.follow.get(production).is_none_or(among),
        }
    }

    fn is_unit(&self, production: usize) -> bool {
        matches!(&self.grammar.productions[production].items[..], [only] if only.sort().is_some())
    }

    /// Gives a phrase to every item that waits for it, and to every production that can start with it.
    fn offer(&mut self, phrase: Phrase) {
        let sorts = match is_hole(&phrase.term) {
            true => self.grammar.written_sorts(),
            false => self.grammar.sorts_of(&phrase.term),
        };
        let (start, end) = (self.sets[phrase.origin], self.sets[phrase.origin + 1]);
        self.work += 1 + (end - start) / 4;
        for at in start..end {
            let item = self.waiting[at];
            if self.accepts(item.production, item.dot, &phrase, sorts) {
                self.advance(item, &phrase, sorts);
            }
        }
        let from_unit = phrase
            .production
            .is_some_and(|production| self.is_unit(production));
        for at in 0..self.starters.len() {
            let (production, first) = self.starters[at];
            if sorts.contains(first)
                && self.accepts(production, 0, &phrase, sorts)
                && !(from_unit
                    && self.is_unit(production)
                    && self.grammar.productions[production].may_be.0 != 0)
                && self.is_predicted(production, phrase.origin)
            {
                self.advance(Chart::begin(production, phrase.origin), &phrase, sorts);
            }
        }
        if phrase.origin == 0 {
            self.whole.push(phrase);
        }
    }

    #[inline]
    fn accepts(&self, id: usize, dot: usize, phrase: &Phrase, sorts: Sorts) -> bool {
        let production = &self.grammar.productions[id];
        let fits = match production.items[dot].part {
            Part::Terminal(_) => false,
            Part::Operand(sort) => sorts.contains(sort),
            Part::Metavariable(sort) => {
                sorts.contains(sort) && matches!(phrase.term, Term::Meta(..))
            }
        };
        fits && self.is_viable(id, dot + 1)
            && !(self.dialect.is_pasted()
                && (self.lacks_brackets(phrase, production, dot)
                    || self.groups_string(phrase, production)))
            && (dot > 0 || phrase.right >= production.needs(Associativity::Left))
            && match production.edges {
                Edges::Closed if dot + 1 == production.items.len() => {
                    phrase.right >= production.needs(Associativity::Right)
                }
                Edges::Tight if dot + 3 == production.items.len() => {
                    phrase.left >= production.needs(Associativity::Right)
                }
                _ => true,
            }
            && (dot + 1 < production.items.len()
                || phrase.left >= production.needs(Associativity::Right))
    }

    /// Whether a phrase is a map with its brackets left off, in a place where it needs them.
    fn lacks_brackets(&self, phrase: &Phrase, outer: &Production, dot: usize) -> bool {
        let grammar = self.grammar;
        let is_bare = grammar.role(&phrase.term) == Role::Builtin(Builtin::Literal)
            && phrase.production.is_some_and(|id| self.is_unit(id));
        if !is_bare {
            return false;
        }
        let kind = outer.items[dot].sort().map(|sort| &grammar.sort(sort).kind);
        let role = outer.constructor().map(|id| grammar.constructor(id).role);
        match (kind, role) {
            (Some(SortKind::Collection(_)), Some(Role::Form { .. })) => false,
            (_, Some(Role::Builtin(_))) => true,
            (Some(SortKind::Collection(collection)), _) => !collection.open.is_empty(),
            // In round brackets.
            (_, None) => false,
            _ => true,
        }
    }

    /// Whether brackets would go round a string of items, as `(1 + 2)` would if its `+` were an item of a stack.
    fn groups_string(&self, phrase: &Phrase, outer: &Production) -> bool {
        let own = || self.grammar.primary(phrase.term.constructor()?);
        let is_string = |own: &Production| {
            own.is_juxtaposition()
                && own
                    .first_sort()
                    .is_some_and(|item| !own.may_be.contains(item))
                && own
                    .last_sort()
                    .is_some_and(|rest| own.may_be.contains(rest))
        };
        outer.constructor().is_none() && own().is_some_and(is_string)
    }

    fn advance(&mut self, item: Progress, phrase: &Phrase, sorts: Sorts) {
        let production = &self.grammar.productions[item.production];
        let mut next = Progress {
            dot: item.dot + 1,
            cost: item.cost + phrase.cost,
            ..item
        };
        // Where two productions differ only in their letters, as `f(ae)` and `p(ae)` do, a rule means the like one.
        if let Term::Meta(name, _) = &phrase.term {
            next.cost += Cost::from(
                name.text().chars().next() != production.items[item.dot].text.chars().next(),
            );
        }
        if item.dot == 0 {
            next.left = phrase.left.min(production.own_level());
        }
        if next.dot == production.items.len() && production.edges != Edges::Suffix {
            next.right = phrase.right.min(production.own_level());
        }
        if production
            .constructor()
            .is_none_or(|id| !self.grammar.constructor(id).refinements.is_empty())
        {
            next.shape = mix(item.shape, sorts.0);
        }
        // The readings of a pasted judgment are all wanted, so those whose parts are made differently stay apart.
        let role = production
            .constructor()
            .map(|id| self.grammar.constructor(id).role);
        if self.dialect.is_pasted() && matches!(role, Some(Role::Form { .. })) {
            next.shape = mix(item.shape, phrase.production.map_or(0, |id| id as u64 + 1));
        }
        next.operands = self.link(&phrase.term, item.operands);
        next.rival = match (&phrase.rival, item.rival) {
            (_, Some(_)) => self.link(&phrase.term, item.rival),
            (Some(rival), None) => self.link(rival, item.operands),
            (None, None) => None,
        };
        self.add(next);
    }

    fn link(&mut self, term: &Term, rest: Link) -> Link {
        self.links.push((term.clone(), rest));
        Some(self.links.len() as u32 - 1)
    }

    fn operands(&self, link: Link) -> SmallVec<[Term; 4]> {
        let cells = std::iter::successors(link, |at| self.links[*at as usize].1);
        let mut operands: SmallVec<[Term; 4]> =
            cells.map(|at| self.links[at as usize].0.clone()).collect();
        operands.reverse();
        operands
    }

    fn add(&mut self, item: Progress) {
        self.work += 1;
        let key = (
            item.production,
            item.dot,
            item.origin,
            item.left,
            item.right,
            item.shape,
        );
        let at = *self.index.entry(key).or_insert(self.fresh.len());
        match self.fresh.get(at).copied() {
            None => {
                self.fresh.push(item);
                if item.dot == self.grammar.productions[item.production].items.len() {
                    self.finished
                        .push((item.origin, !self.is_unit(item.production), at));
                }
            }
            Some(old) if item.cost < old.cost => self.fresh[at] = item,
            Some(old) if item.cost == old.cost && old.rival.is_none() => {
                let same = self.operands(old.operands) == self.operands(item.operands);
                self.fresh[at].rival = if same { item.rival } else { item.operands };
            }
            Some(_) => {}
        }
    }
}
