//! Random programs and states, drawn from a grammar. The same seed gives the same ones on every machine.

use crate::language::Language;
use crate::sorting::Order;
use crate::syntax::{Alternative, Grammar, Item, Makes, Mode, Reading, SortKind};
use crate::term::{Map, Origin, SortId, Term};
use fastrand::Rng;
use std::rc::Rc;

/// A sort whose smallest term is larger than this is never generated, which also bounds the recursion.
const LARGEST: u32 = 100;
const KEPT: usize = 300;

pub struct Generator {
    language: Rc<Language>,
    rng: Rng,
    pub names: Vec<Term>,
    /// By sort, the size of its smallest term, and how many inclusions it is from a production of that size.
    least: Vec<(u32, u32)>,
    /// Programs that turned out to mean something. Most random ones do not, but most that are built from these do.
    kept: Vec<Term>,
}

fn least(grammar: &Grammar, known: &[(u32, u32)], alternative: &Alternative) -> (u32, u32) {
    let of = |sort: SortId| known[usize::from(sort.0)];
    let is_cell = |id| {
        let rest = grammar.constructor(id).operands.last().copied();
        rest.filter(|rest| {
            grammar.constructor(id).sorts.contains(*rest) && grammar.list_end(*rest).is_some()
        })
    };
    let ended = match alternative.makes {
        Makes::Constructor(id) => is_cell(id),
        Makes::Sort(_) => None,
    };
    match alternative.makes {
        Makes::Constructor(id) if alternative.internal || grammar.constructor(id).internal => {
            (u32::MAX, 0)
        }
        _ if alternative.internal || grammar.traits.untested.contains(&alternative.makes) => {
            (u32::MAX, 0)
        }
        Makes::Sort(sort) => (of(sort).0, of(sort).1 + 1),
        Makes::Constructor(_) => (
            alternative
                .items
                .iter()
                .filter_map(Item::sort)
                .filter(|sort| Some(*sort) != ended)
                .fold(1, |sum, sort| of(sort).0.saturating_add(sum)),
            0,
        ),
    }
}

/// A few names of a sort, in a language where not every name is of every sort.
fn shaped_names(grammar: &Grammar, sort: SortId) -> Vec<Term> {
    if let Some(only) = grammar.name_sort(sort).and_then(|own| own.only.as_ref()) {
        return only.iter().map(|name| Term::name(name.text())).collect();
    }
    let usual = ["A", "B", "'a", "'b", r#""""#, r#""a""#, r#""b""#];
    let texts = grammar
        .sample_names(sort)
        .iter()
        .map(String::as_str)
        .chain(usual);
    let names = texts
        .map(Term::name)
        .filter(|name| grammar.sorts_of(name).contains(sort));
    names.take(3).collect()
}

impl Generator {
    pub fn new(language: Rc<Language>, seed: u64) -> Generator {
        let grammar = &language.grammar;
        let leaf = |kind: &SortKind| {
            matches!(
                kind,
                SortKind::Integer | SortKind::Natural | SortKind::Name | SortKind::Collection(_)
            )
        };
        let mut sizes: Vec<(u32, u32)> = grammar
            .sorts
            .iter()
            .map(|sort| (if leaf(&sort.kind) { 1 } else { u32::MAX }, 0))
            .collect();
        for (index, sort) in (0..sizes.len()).flat_map(|_| grammar.sorts.iter().enumerate()) {
            sizes[index] = sort
                .alternatives
                .iter()
                .map(|alternative| least(grammar, &sizes, alternative))
                .fold(sizes[index], Ord::min);
        }
        let name = grammar.variables();
        let free = |text: &&str| {
            name.is_some_and(|sort| {
                grammar
                    .parse(text, &Reading::new(Mode::Value, &[sort]))
                    .is_ok()
            })
        };
        let texts = name.map_or(&[][..], |sort| grammar.sample_names(sort));
        let names = texts
            .iter()
            .map(String::as_str)
            .filter(free)
            .take(3)
            .map(Term::name)
            .collect();
        Generator {
            language,
            rng: Rng::with_seed(seed),
            names,
            least: sizes,
            kept: Vec::new(),
        }
    }

    /// A number below `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound.max(1) as u32) as usize
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).cloned()
    }

    /// Offers a program as a part for later ones.
    pub fn keep(&mut self, program: &Term) {
        let at = self.below(KEPT);
        match self.kept.len() {
            _ if self.kept.contains(program) => {}
            KEPT => self.kept[at] = program.clone(),
            _ => self.kept.push(program.clone()),
        }
    }

    fn least(&self, sort: SortId) -> u32 {
        self.least[usize::from(sort.0)].0
    }

    /// A term of about `size` nodes that a user could type.
    pub fn term(&mut self, sort: SortId, size: u32) -> Option<Term> {
        // A record with one label twice is no term, and a smaller one is less likely to have that.
        for size in (0..=size.min(LARGEST)).rev() {
            let term = self.grow(sort, size, 0)?;
            if self.language.grammar.repeated(&term).is_none() {
                return Some(term).filter(|_| self.least(sort) <= LARGEST);
            }
        }
        None
    }

    fn grow(&mut self, id: SortId, size: u32, depth: u32) -> Option<Term> {
        let language = self.language.clone();
        let (grammar, sort) = (&language.grammar, language.grammar.sort(id));
        match &sort.kind {
            _ if depth > LARGEST || self.least(id) > LARGEST => None,
            SortKind::Integer => Some(Term::integer(self.rng.i64(-2..6))),
            SortKind::Natural => Some(Term::integer(self.rng.i64(0..6))),
            SortKind::Name if grammar.has_shapes() => self.pick(&shaped_names(grammar, id)),
            SortKind::Name => self.pick(&self.names.clone()),
            SortKind::Collection(collection) => {
                let count = if depth > 3 { 0 } else { self.below(5) };
                let mut entry = || {
                    let value = collection
                        .value
                        .map_or(Some(Term::integer(0)), |sort| self.grow(sort, 4, depth + 1));
                    self.grow(collection.key, 4, depth + 1).zip(value)
                };
                Some((0..count).filter_map(|_| entry()).collect::<Map>().into())
            }
            _ => {
                let fitting = |program: &&Term| {
                    grammar.sorts_of(program).contains(id)
                        && program.size() <= size + 1
                        && 2 * program.size() >= size
                };
                let kept: Vec<Term> = self.kept.iter().filter(fitting).cloned().collect();
                if depth > 0 && !kept.is_empty() && self.below(4) > 0 {
                    return self.pick(&kept);
                }
                let needs = |alternative: &Alternative| least(grammar, &self.least, alternative);
                let roomy = |alternative: &&Alternative| {
                    needs(alternative).0 <= size
                        && (needs(alternative).0 > 1 || size < 3 || self.has_phrases(alternative))
                };
                let mut choices: Vec<&Alternative> =
                    sort.alternatives.iter().filter(roomy).collect();
                if choices.is_empty() {
                    choices.extend(
                        sort.alternatives
                            .iter()
                            .filter(|alternative| needs(alternative).0 <= size.max(self.least(id))),
                    );
                }
                let alternative = self.pick(&choices)?;
                match alternative.makes {
                    Makes::Sort(inner) => self.grow(inner, size, depth + 1),
                    Makes::Constructor(constructor) => {
                        let operands = self.operands(alternative, size, depth)?;
                        Some(grammar.make(
                            grammar.as_read(constructor, &operands),
                            operands.into_iter().collect(),
                            Origin::default(),
                        ))
                    }
                }
            }
        }
    }

    /// Whether an alternative includes a sort that has terms of more than one node.
    fn has_phrases(&self, alternative: &Alternative) -> bool {
        matches!(alternative.makes, Makes::Sort(sort) if self.is_compound(sort))
    }

    fn is_compound(&self, sort: SortId) -> bool {
        self.language
            .grammar
            .sort(sort)
            .alternatives
            .iter()
            .any(|alternative| alternative.items.len() > 1)
    }

    fn operands(&mut self, alternative: &Alternative, size: u32, depth: u32) -> Option<Vec<Term>> {
        let sorts: Vec<SortId> = alternative.items.iter().filter_map(Item::sort).collect();
        let mut sizes: Vec<u32> = sorts.iter().map(|sort| self.least(*sort)).collect();
        let grammar = &self.language.clone().grammar;
        let is_cell = |rest: &&SortId| matches!(alternative.makes, Makes::Constructor(id) if grammar.constructor(id).sorts.contains(**rest));
        if let Some(end) = sorts
            .last()
            .filter(is_cell)
            .and_then(|rest| grammar.list_end(*rest))
            && size <= sizes.iter().sum()
        {
            let elements = sorts[..sorts.len() - 1]
                .iter()
                .map(|sort| self.grow(*sort, size.saturating_sub(1), depth + 1));
            return elements.chain([Some(end)]).collect();
        }
        let growing: Vec<usize> = (0..sorts.len())
            .filter(|at| self.is_compound(sorts[*at]))
            .collect();
        for _ in 1 + sizes.iter().sum::<u32>()..size {
            if let Some(at) = self.pick(&growing) {
                sizes[at] += 1;
            }
        }
        sorts
            .into_iter()
            .zip(sizes)
            .map(|(sort, size)| self.grow(sort, size, depth + 1))
            .collect()
    }

    /// A state that gives every name a small value, as text: each semantics reads it in its own way.
    pub fn state(&mut self, sort: SortId) -> String {
        let language = self.language.clone();
        let grammar = &language.grammar;
        let Some(values) = grammar
            .collection(sort)
            .and_then(|(_, collection)| collection.value)
        else {
            return self
                .term(sort, 3)
                .map(|term| grammar.show(&term, sort))
                .unwrap_or_default();
        };
        let numeric = grammar.sort_ids().find(|sort| {
            matches!(
                grammar.sort(*sort).kind,
                SortKind::Integer | SortKind::Natural
            ) && grammar.includes(values, *sort)
        });
        let entries = self
            .names
            .clone()
            .into_iter()
            .filter_map(|name| Some((name, self.term(numeric.unwrap_or(values), 1)?)));
        grammar.show(&entries.collect::<Map>().into(), sort)
    }

    /// Smaller or simpler terms to try in place of one that makes a theorem fail.
    pub(super) fn simpler(&mut self, term: &Term, sort: SortId) -> Vec<Term> {
        let language = self.language.clone();
        let grammar = &language.grammar;
        let mut terms: Vec<Term> = term
            .subterms()
            .skip(1)
            .filter(|part| grammar.sorts_of(part).contains(sort))
            .cloned()
            .collect();
        for size in [1, 1, 1, 1, 1, 1, 2, 3]
            .map(|size| size.max(self.least(sort)))
            .into_iter()
            .filter(|size| *size < term.size())
        {
            terms.extend(
                self.term(sort, size)
                    .filter(|other| other.size() < term.size()),
            );
        }
        if let Term::Integer(value, _) = term {
            terms.extend(
                [0, 1]
                    .into_iter()
                    .filter(|simple| *simple < value.abs() || *value < 0)
                    .map(Term::integer),
            );
        }
        for (index, operand) in term.operands().iter().enumerate() {
            let Some(constructor) = term.constructor() else {
                continue;
            };
            for simpler in self.simpler(operand, grammar.constructor(constructor).operands[index]) {
                let mut operands = term.operands().to_vec();
                operands[index] = simpler;
                terms.push(grammar.make(
                    constructor,
                    operands.into_iter().collect(),
                    Origin::default(),
                ));
            }
        }
        terms.order_by_key(|term| (term.size(), term.digest()));
        terms.dedup();
        terms
    }
}
