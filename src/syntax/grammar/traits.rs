//! What annotations say of a grammar's names, phrases, judgments and rules, where their own records have no room for it.

use super::{Grammar, JudgmentId, Makes, NameSort};
use crate::term::{ConstructorId, SortId, Sorts, Symbol, Term};
use rustc_hash::FxHashMap;

/// What a production asks of its operands, beyond its level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Edges {
    #[default]
    Plain,
    /// `@closed`: its last operand is open on neither side, but for a phrase of its own level if that groups to the right.
    Closed,
    /// `@tight`: the operand before its last binds as tightly as the last must.
    Tight,
    /// `@suffix`: it ends with its last operand, whatever follows.
    Suffix,
}

/// How a phrase with patterns binds names. All are operands' indices.
#[derive(Clone, Debug, Default)]
pub(crate) struct PatternBinder {
    /// Pairs of an operand that defines names and an operand in their scope.
    pub scopes: Vec<(usize, usize)>,
    /// `@defines`: where the names are that the phrase itself defines. Without it they are in every operand.
    pub defines: Vec<usize>,
    /// Those in which no variable is used.
    pub patterns: Vec<usize>,
}

/// One alternative of an `outside` line.
#[derive(Clone, Debug)]
pub(crate) struct Outside {
    /// With `{}` for the text that is at fault.
    pub message: String,
    /// Each token, the sort if it is a metavariable, and whether it must touch the one before.
    pub tokens: Vec<(String, Option<SortId>, bool)>,
    /// `@free`: each token is a name, which a program may define for itself.
    pub free: bool,
    /// `@free x`: the sort of names whose places count.
    pub among: Option<SortId>,
}

/// A function that is `@outside`. Its value for a program is a phrase for which that program is refused.
#[derive(Clone, Debug)]
pub(crate) struct Refusal {
    pub function: JudgmentId,
    pub message: String,
    /// `@with`: symbols of which the program must have one.
    pub symbols: Vec<String>,
}

impl Refusal {
    pub fn concerns(&self, grammar: &Grammar, program: &Term) -> bool {
        let is_listed = |keyword: &str| self.symbols.iter().any(|own| own == keyword);
        let mut parts = program.subterms();
        self.symbols.is_empty() || parts.any(|part| grammar.keyword(part).is_some_and(is_listed))
    }
}

/// `@lists T "- : {}"`
#[derive(Clone, Debug)]
pub(crate) struct Lister {
    pub semantics: usize,
    /// `None` for a `run` line.
    pub rule: Option<String>,
    pub metavariable: Symbol,
    pub line: String,
}

/// What a theorem's annotations tell its tester.
#[derive(Clone, Debug)]
pub(crate) struct Advice {
    pub theorem: String,
    /// `@assumes`: the options that are at their defaults unless a reader sets them.
    pub assumed: Vec<usize>,
    /// `@like`: patterns of programs that put it to the test.
    pub patterns: Vec<Term>,
}

#[derive(Debug, Default)]
pub(crate) struct Traits {
    pub names: Vec<NameSort>,
    /// `spelling exact`
    pub exact: bool,
    pub outside: Vec<Outside>,
    pub refusals: Vec<Refusal>,
    pub chains: Sorts,
    /// The sorts whose phrases are never abbreviated.
    pub unnamed: Sorts,
    pub apart: Vec<ConstructorId>,
    /// The level of each chain's separator.
    pub chain_levels: Vec<(SortId, u8)>,
    pub edges: Vec<(ConstructorId, Edges)>,
    pub binders: FxHashMap<ConstructorId, PatternBinder>,
    /// The phrases that are `@terminator`, each with its symbol.
    pub terminators: Vec<(ConstructorId, String)>,
    pub opaque: FxHashMap<ConstructorId, String>,
    pub untested: Vec<Makes>,
    pub folded: Vec<JudgmentId>,
    /// The rules that are `@folded`, by their semantics and name.
    pub folded_rules: Vec<(usize, String)>,
    /// The stores that are `@variables`.
    pub variables: Sorts,
    /// The `run` lines that are `@error`, by their semantics and their place in it.
    pub errors: Vec<(usize, usize)>,
    pub listers: Vec<Lister>,
    /// `@otherwise`, by the rule's semantics and name.
    pub faults: Vec<(usize, String, String)>,
    /// `@weak`, likewise.
    pub weak: Vec<(usize, String, String)>,
    pub advice: Vec<Advice>,
}

impl Grammar {
    /// Whether a judgment's trees are shut until a reader opens them.
    pub fn is_folded(&self, judgment: JudgmentId) -> bool {
        self.traits.folded.contains(&judgment)
    }

    /// Whether a tree leaves a rule's side conditions out, unless one of them fails.
    pub(crate) fn folds_conditions(&self, semantics: usize, rule: &str) -> bool {
        let mut folded = self.traits.folded_rules.iter();
        folded.any(|own| own.0 == semantics && own.1 == rule)
    }

    /// What a list of results has in place of a term, such as `<fun>`.
    pub(crate) fn opaque(&self, term: &Term) -> Option<&str> {
        self.traits
            .opaque
            .get(&term.constructor()?)
            .map(String::as_str)
    }

    pub(crate) fn advice(&self, theorem: &str) -> Option<&Advice> {
        self.traits.advice.iter().find(|own| own.theorem == theorem)
    }

    /// The `@internal` constant that ends the lists of a sort, which a shorthand leaves out of a program.
    pub(crate) fn list_end(&self, sort: SortId) -> Option<Term> {
        let [end, cell] = &self.sort(sort).alternatives[..] else {
            return None;
        };
        let is_list = end.internal && !cell.internal && cell.items.last()?.sort() == Some(sort);
        match end.makes {
            Makes::Constructor(id) if is_list && self.constructor(id).operands.is_empty() => {
                Some(Term::atom(id))
            }
            _ => None,
        }
    }

    /// The constructor that the text of a phrase would be read with: its own, unless one that is `@apart` takes it.
    pub(crate) fn as_read(&self, id: ConstructorId, operands: &[Term]) -> ConstructorId {
        let symbols = |id| {
            Some(
                self.primary(id)?
                    .items
                    .iter()
                    .map(|item| item.sort().is_none().then_some(&item.text))
                    .collect::<Vec<_>>(),
            )
        };
        let takes = |apart: &&ConstructorId| {
            let (own, mut operands) = (self.constructor(**apart), operands.iter());
            own.sorts.0 & self.constructor(id).sorts.0 == self.constructor(id).sorts.0
                && symbols(**apart) == symbols(id)
                && own.operands.iter().all(|sort| {
                    operands
                        .next()
                        .is_some_and(|term| self.sorts_of(term).contains(*sort))
                })
        };
        self.traits.apart.iter().find(takes).copied().unwrap_or(id)
    }

    /// The top-level phrases of a program.
    pub(crate) fn phrases<'t>(&self, program: &'t Term) -> Vec<&'t Term> {
        let (mut phrases, mut rest) = (Vec::new(), program);
        let ends = |term: &Term| {
            let mut terminators = self.traits.terminators.iter();
            terminators.any(|(id, _)| term.constructor() == Some(*id))
        };
        while let ([first, more], true) = (rest.operands(), ends(rest)) {
            phrases.push(first);
            rest = more;
        }
        phrases.push(rest);
        phrases
    }
}
