//! Names for long stores, environments, closures and phrases, as an author gives them by hand.

use super::Figure;
use crate::engine::{Problem, Proof, Run};
use crate::pace::{finish, pause};
use crate::syntax::{Class, Focus, Grammar, Position, Printer, Role, Token};
use crate::term::{Map, SortId, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::{cell::RefCell, rc::Rc};

/// How many characters a map, and a phrase, may take before it is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Brevity {
    pub map: usize,
    pub phrase: usize,
}

impl Brevity {
    pub const NONE: Brevity = Brevity {
        map: usize::MAX,
        phrase: usize::MAX,
    };
    pub const USUAL: Brevity = Brevity {
        map: 13,
        phrase: 26,
    };
    /// From writing everything out to naming nearly everything.
    pub const LEVELS: [Brevity; 4] = [
        Brevity::NONE,
        Brevity {
            map: 24,
            phrase: 44,
        },
        Brevity::USUAL,
        Brevity { map: 8, phrase: 12 },
    ];
}

/// Names with their definitions.
pub type Legend = Vec<(Token, Vec<Token>)>;

/// Proofs to walk in advance, so that stores are numbered in the order in which they arise.
const FORESEEN: usize = 1_000;

#[derive(Default)]
struct Table {
    named: Vec<(String, Term, SortId)>,
    by_term: FxHashMap<Term, usize>,
    by_name: FxHashMap<String, usize>,
    counts: FxHashMap<String, usize>,
    widths: FxHashMap<Term, usize>,
    /// The program's own names, which an abbreviation must not be mistaken for.
    taken: FxHashSet<Symbol>,
}

/// The names of one run. A term keeps its name however the reader folds or steps.
pub struct Names {
    pub problem: Rc<Problem>,
    table: RefCell<Table>,
}

impl Names {
    pub fn new(problem: Rc<Problem>) -> Names {
        let name = |term: &Term| {
            if let Term::Name(symbol, _) = term {
                Some(*symbol)
            } else {
                None
            }
        };
        let state = problem
            .state
            .as_map()
            .into_iter()
            .flat_map(Map::iter)
            .map(|(key, _)| key);
        let taken = problem
            .program
            .subterms()
            .chain(state)
            .filter_map(name)
            .collect();
        Names {
            problem,
            table: RefCell::new(Table {
                taken,
                ..Table::default()
            }),
        }
    }

    /// The names of a run, with its first stores and environments numbered.
    pub fn of(run: &Run) -> Names {
        let names = Names::new(run.problem.clone());
        let grammar = names.grammar();
        let mut room = FORESEEN;
        for root in run
            .steps_from(1)
            .map(|step| step.proof)
            .chain(run.proof().cloned())
        {
            let mut pending: Vec<(Proof, bool)> = vec![(root, false)];
            while let Some((proof, leaving)) = pending.pop() {
                let goal = proof.goal(grammar);
                let judgment = grammar.judgment(goal.judgment);
                let (terms, sorts) = match proof.answer().filter(|_| leaving) {
                    Some(answer) => (
                        answer.outputs,
                        &judgment.forms[usize::from(answer.form)].outputs,
                    ),
                    None => (goal.inputs, &judgment.inputs),
                };
                let maps = terms
                    .iter()
                    .zip(sorts)
                    .filter(|(term, _)| term.as_map().is_some_and(|map| !map.is_empty()));
                for (term, sort) in maps {
                    if !goal.star && names.width(term, *sort) > Brevity::LEVELS[3].map {
                        names.name(term, *sort);
                    }
                }
                if !leaving && room > 0 {
                    room -= 1;
                    pending.push((proof.clone(), true));
                    pending.extend(
                        (0..proof.premise_count().min(room))
                            .rev()
                            .map(|index| (proof.premise(index), false)),
                    );
                }
            }
            if room == 0 {
                break;
            }
        }
        names
    }

    pub fn grammar(&self) -> &Grammar {
        self.problem.grammar()
    }

    /// The term that a name stands for.
    pub fn meaning(&self, name: &str) -> Option<Term> {
        let table = self.table.borrow();
        Some(table.named[*table.by_name.get(name)?].1.clone())
    }

    /// About how many characters a term takes, with any maps inside it named.
    fn width(&self, term: &Term, sort: SortId) -> usize {
        let has_names = !self.grammar().extensions.terms.is_empty();
        if term.size() > if has_names { 600 } else { 60 }
            || term.as_map().is_some_and(|map| map.len() > 12)
        {
            return 200;
        }
        let known = self.table.borrow().widths.get(term).copied();
        known.unwrap_or_else(|| {
            let inner = |part: &Term, at: Position| {
                let name = part.as_map().map(|_| "ρ1").or(self.grammar().name_of(part));
                name.filter(|_| at.depth > 0).map(String::from)
            };
            let tokens = Printer {
                limit: 60,
                abbreviate: Some(&inner),
                ..Printer::new(self.grammar())
            }
            .print(term, sort);
            let width = tokens.iter().map(|token| token.text.chars().count()).sum();
            self.table.borrow_mut().widths.insert(term.clone(), width);
            width
        })
    }

    /// A map goes by its sort's letter. A phrase takes a capital that is no metavariable, so that a rule and its
    /// instance are not confused: its keyword's if it can, as W for a `while`, and C for a closure.
    fn letter(&self, term: &Term, sort: SortId) -> String {
        let grammar = self.grammar();
        if let (Term::Map(_), Some(stem)) = (term, grammar.sort(sort).stems.first()) {
            return Symbol::parts(stem).0.into();
        }
        // A recursive function goes by its own name.
        if let Some(Term::Name(name, _)) = term
            .operands()
            .first()
            .filter(|_| grammar.opaque(term).is_some())
        {
            return Symbol::parts(name.text()).0.into();
        }
        let closure = term
            .constructor()
            .is_some_and(|id| grammar.constructor(id).internal)
            .then_some('C');
        let keyword = grammar
            .keyword(term)
            .and_then(|word| word.chars().next())
            .filter(char::is_ascii_lowercase);
        let letters = closure
            .or(keyword)
            .into_iter()
            .chain("APQKGH".chars())
            .map(|letter| letter.to_ascii_uppercase().to_string());
        letters
            .into_iter()
            .find(|letter| grammar.sort_of_metavariable(letter).is_none())
            .unwrap_or("X".into())
    }

    fn name(&self, term: &Term, expected: SortId) -> String {
        let table = &mut *self.table.borrow_mut();
        if let Some(index) = table.by_term.get(term) {
            return table.named[*index].0.clone();
        }
        let sort = self
            .grammar()
            .collection(expected)
            .filter(|_| term.as_map().is_some())
            .map_or(expected, |(sort, _)| sort);
        let stem = self.letter(term, sort);
        let count = table.counts.entry(stem.clone()).or_default();
        let name = loop {
            *count += 1;
            let name = format!("{stem}{count}");
            if !table.taken.contains(&Symbol::new(&name)) {
                break name;
            }
        };
        table.by_term.insert(term.clone(), table.named.len());
        table.by_name.insert(name.clone(), table.named.len());
        table.named.push((name.clone(), term.clone(), sort));
        name
    }

    /// The name to print for a term, if it is too long. Phrases down to depth `shown` keep their outermost form.
    pub fn abbreviation(
        &self,
        term: &Term,
        at: Position,
        brevity: Brevity,
        shown: usize,
    ) -> Option<String> {
        let grammar = self.grammar();
        let allowed = match (term, term.constructor().map(|id| grammar.constructor(id))) {
            _ if at.depth == 0 || brevity == Brevity::NONE => return None,
            _ if let Some(name) = grammar.name_of(term).filter(|_| !at.holds_focus) => {
                return Some(name.into());
            }
            (Term::Map(map), _) if !map.is_empty() => brevity.map,
            (Term::Node(node), _) if node.sorts.0 & grammar.traits.unnamed.0 != 0 => return None,
            (Term::Node(node), _)
                if grammar.traits.chains.contains(at.sort)
                    && !node.sorts.contains(crate::syntax::ANY) =>
            {
                return None;
            }
            (_, Some(constructor)) if constructor.role != Role::Syntax || at.holds_focus => {
                return None;
            }
            (_, Some(constructor)) if constructor.internal && !grammar.is_list(term) => {
                brevity.map.max(brevity.phrase / 2)
            }
            (_, Some(_)) if at.depth > shown && !grammar.is_list(term) => brevity.phrase,
            _ => return None,
        };
        let pattern = || {
            term.size() < 100
                && term
                    .subterms()
                    .any(|subterm| matches!(subterm, Term::Meta(..)))
        };
        (self.width(term, at.sort) > allowed && !pattern()).then(|| self.name(term, at.sort))
    }

    /// A judgment or a configuration, with names for what is long.
    pub fn print(
        &self,
        term: &Term,
        sort: SortId,
        brevity: Brevity,
        focus: &[Focus],
        limit: usize,
    ) -> Vec<Token> {
        let abbreviate = |term: &Term, at: Position| self.abbreviation(term, at, brevity, 1);
        Printer {
            limit,
            focus,
            abbreviate: Some(&abbreviate),
            ..Printer::new(self.grammar())
        }
        .print(term, sort)
    }

    /// The value of a metavariable, which is itself named if it is long.
    pub fn print_value(&self, term: &Term, sort: SortId, brevity: Brevity) -> Vec<Token> {
        let abbreviate = |term: &Term, at: Position| {
            self.abbreviation(
                term,
                Position {
                    depth: at.depth + 1,
                    ..at
                },
                brevity,
                0,
            )
        };
        Printer {
            limit: 100,
            abbreviate: Some(&abbreviate),
            ..Printer::new(self.grammar())
        }
        .print(term, sort)
    }

    /// What a name stands for. A map is given by its change from one of `bases`, if that is shorter.
    pub fn definition(&self, name: &str, bases: &[String], brevity: Brevity) -> Option<Vec<Token>> {
        let entry = |name: &str| {
            let table = self.table.borrow();
            Some(table.named[*table.by_name.get(name)?].clone())
        };
        let (_, term, sort) = entry(name)?;
        let change = |base: &String| {
            let (_, old, old_sort) = entry(base).filter(|base| base.2 == sort)?;
            let (old, new) = (old.as_map()?, term.as_map().filter(|map| map.len() <= 500)?);
            let changed: Vec<_> = new
                .sorted()
                .into_iter()
                .filter(|(key, value)| old.get(key) != Some(value))
                .collect();
            let shorter = changed.len() < new.len()
                && changed.len() <= 3
                && old.iter().all(|(key, _)| new.contains(key));
            shorter.then(|| (changed, Term::Meta(Symbol::new(base), old_sort)))
        };
        let written = bases
            .iter()
            .rev()
            .take(8)
            .filter_map(change)
            .min_by_key(|(changed, _)| changed.len())
            .and_then(|(changed, base)| {
                changed.into_iter().try_fold(base, |map, (key, value)| {
                    self.grammar().written_update(sort, map, key, value)
                })
            });
        // A phrase inside is written out unless it has a name already or is very long, or the legend would never end.
        let abbreviate = |inner: &Term, at: Position| {
            let known = self.table.borrow().by_term.contains_key(inner);
            self.abbreviation(
                inner,
                at,
                if known {
                    brevity
                } else {
                    Brevity {
                        phrase: 150,
                        ..brevity
                    }
                },
                0,
            )
        };
        let printer = Printer {
            limit: super::Style::paper(brevity).limit,
            abbreviate: Some(&abbreviate),
            ..Printer::new(self.grammar())
        };
        let mut tokens = printer.print(&written.unwrap_or(term), sort);
        tokens
            .iter_mut()
            .filter(|token| token.class == Class::Metavariable)
            .for_each(|token| token.class = Class::Abbreviation);
        Some(tokens)
    }

    /// The definitions of the names in some figures, and of the names in those, up to `most` of them.
    pub fn legend<'a>(
        &self,
        figures: impl IntoIterator<Item = &'a Figure>,
        brevity: Brevity,
        most: usize,
    ) -> Legend {
        finish(self.legend_paced(&figures.into_iter().collect::<Vec<_>>(), brevity, most))
    }

    pub(crate) async fn legend_paced(
        &self,
        figures: &[&Figure],
        brevity: Brevity,
        most: usize,
    ) -> Legend {
        let mut seen = FxHashSet::default();
        let mut names: Vec<String> = Vec::new();
        let mut collect = |tokens: &[Token], names: &mut Vec<String>| {
            names.extend(
                tokens
                    .iter()
                    .filter(|token| {
                        token.class == Class::Abbreviation && seen.insert(token.text.clone())
                    })
                    .map(|token| token.text.clone()),
            );
        };
        for drawn in figures.iter().flat_map(|figure| &figure.nodes) {
            drawn
                .conditions
                .iter()
                .chain([&drawn.judgment])
                .for_each(|tokens| collect(tokens, &mut names));
        }
        let mut next = 0;
        while let Some(name) = names.get(next).filter(|_| next < most) {
            collect(
                &self.definition(name, &[], brevity).unwrap_or_default(),
                &mut names,
            );
            next += 1;
            pause().await;
        }
        names.truncate(most);
        names.sort_by_cached_key(|name| {
            let (stem, digits, _) = Symbol::parts(name);
            (
                self.meaning(name)
                    .is_some_and(|term| term.as_map().is_some()),
                stem.to_string(),
                digits.parse::<usize>().unwrap_or(0),
            )
        });
        let mut legend = Legend::new();
        for (at, name) in names.iter().enumerate() {
            let definition = self.definition(name, &names[..at], brevity);
            legend.extend(definition.map(|tokens| (Token::new(name, Class::Abbreviation), tokens)));
            pause().await;
        }
        legend
    }
}
