//! Capture-avoiding substitution, from the binders that a grammar declares.

use super::{Limit, rebuild::rebuilt};
use crate::limits;
use crate::syntax::{ANY, Grammar, NameShape, SortKind, Variable};
use crate::term::{Map, SortId, Sorts, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

/// A scope larger than this is taken to hold the name. Looking through it for each of many binders would be
/// quadratic, and renaming is always safe.
const SEARCHED_SCOPE: u32 = 1_000;

/// A term, with the sort of the place that it stands in.
pub(super) type Placed<'a> = (&'a Term, SortId);

/// What the variables become at some place in the body.
#[derive(Clone, Default)]
struct Replacements {
    /// Whether a binder hides the variable that is being replaced.
    hidden: bool,
    /// The binders that have been renamed, by their old names and their sorts.
    renamed: Option<Rc<rpds::RedBlackTreeMap<(&'static str, u64), Term>>>,
}

enum Task<'a> {
    Visit(Placed<'a>, Replacements),
    Keep(Term),
    /// Makes a node or a map again from the results that its parts left, and perhaps remembers it.
    Rebuild(&'a Term, bool),
}

struct Substitution<'a> {
    grammar: &'a Grammar,
    body: Placed<'a>,
    replacement: Placed<'a>,
    variable: Variable,
    reach: Reach,
    free: OnceCell<FxHashMap<Symbol, Sorts>>,
    /// Every name that a renamed binder must not take.
    taken: Option<FxHashSet<Symbol>>,
    /// What each map has become, since closures share their environments.
    maps: FxHashMap<Option<usize>, Term>,
    work: &'a Cell<u64>,
}

/// `body` with `replacement` for each free occurrence of `variable`. Parts that do not change are shared.
pub(super) fn substitute(
    grammar: &Grammar,
    body: Placed,
    replacement: Placed,
    variable: Variable,
    work: &Cell<u64>,
) -> Result<Term, Limit> {
    let mut apart = None;
    // A pattern that would capture a name of the replacement gives it up: the name changes everywhere, and then changes
    // back where it is free.
    for captured in captured_by_patterns(grammar, body.0, replacement, variable) {
        let term: &Term = apart.as_ref().unwrap_or(body.0);
        let name = variant(captured.name, &all_names([term, replacement.0])).ok_or(Limit::Term)?;
        let [old, new] = [captured.name, name].map(|name| Term::Name(name, Default::default()));
        let renamed = replace(
            grammar,
            (term, body.1),
            (&new, ANY),
            captured,
            Reach::Everywhere,
            work,
        )?;
        let fresh = Variable { name, ..captured };
        apart = Some(replace(
            grammar,
            (&renamed, body.1),
            (&old, ANY),
            fresh,
            Reach::Free,
            work,
        )?);
    }
    let body = (apart.as_ref().unwrap_or(body.0), body.1);
    replace(grammar, body, replacement, variable, Reach::Free, work)
}

fn captured_by_patterns(
    grammar: &Grammar,
    body: &Term,
    (replacement, sort): Placed,
    variable: Variable,
) -> Vec<Variable> {
    let Some(variables) = grammar
        .variables()
        .filter(|_| !grammar.traits.binders.is_empty())
    else {
        return Vec::new();
    };
    let (mut free, sorts) = (
        grammar.free_names(replacement, sort),
        grammar.names_at(variables),
    );
    let bound =
        std::cell::LazyCell::new(|| std::cell::RefCell::new(grammar.names_bound_anywhere(body)));
    free.retain(|own| {
        own.sorts.contains(variables)
            && NameShape::of(own.name) == NameShape::Plain
            && !own.is(variable)
            && bound.borrow_mut().remove(&own.name)
    });
    free.into_iter()
        .map(|own| Variable { sorts, ..own })
        .collect()
}

/// Which occurrences of a variable are replaced.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Free,
    Everywhere,
}

fn replace(
    grammar: &Grammar,
    body: Placed,
    replacement: Placed,
    variable: Variable,
    reach: Reach,
    work: &Cell<u64>,
) -> Result<Term, Limit> {
    work.set(work.get() + u64::from(body.0.size()) / 2);
    let mut substitution = Substitution {
        grammar,
        body,
        replacement,
        variable,
        reach,
        free: OnceCell::new(),
        taken: None,
        maps: FxHashMap::default(),
        work,
    };
    let mut tasks = vec![Task::Visit(body, Replacements::default())];
    let (mut results, mut visited) = (Vec::new(), 0);
    while let Some(task) = tasks.pop() {
        match task {
            Task::Keep(term) => results.push(term),
            Task::Visit(placed, replacements) => {
                visited += 1;
                if visited > 4 * limits::TERM_SIZE {
                    return Err(Limit::Term);
                }
                results.extend(substitution.visit(placed, replacements, &mut tasks));
            }
            Task::Rebuild(term, remember) => {
                let map = term.as_map();
                let first = results.len() - map.map_or(term.operands().len(), |map| 2 * map.len());
                let mut entries = map.into_iter().flat_map(Map::iter);
                let rebuilt = rebuilt(grammar, term, &mut entries, &results[first..]);
                results.truncate(first);
                if remember {
                    substitution.maps.insert(term.address(), rebuilt.clone());
                }
                results.push(rebuilt);
            }
        }
    }
    // The size of a term leaves out what its maps hold.
    work.set(work.get() + u64::from(visited.saturating_sub(body.0.size())) / 2);
    Ok(results.pop().unwrap_or_else(|| body.0.clone()))
}

impl<'a> Substitution<'a> {
    /// What a term becomes, unless that is left to the tasks.
    fn visit(
        &mut self,
        (term, sort): Placed<'a>,
        outer: Replacements,
        tasks: &mut Vec<Task<'a>>,
    ) -> Option<Term> {
        let reached =
            !outer.hidden && self.grammar.names_inside(sort).0 & self.variable.sorts.0 != 0;
        if !reached && outer.renamed.is_none() {
            return Some(term.clone());
        }
        match term {
            Term::Name(name, _) => Some(self.replaced(*name, sort, &outer).unwrap_or(term).clone()),
            Term::Node(node) => {
                self.descend(
                    term,
                    &self.grammar.constructor(node.constructor).operands,
                    outer,
                    tasks,
                );
                None
            }
            Term::Map(map) => {
                let plain = outer.renamed.is_none();
                let known = self.maps.get(&term.address()).filter(|_| plain).cloned();
                if known.is_none() {
                    let (keys, values) = self.grammar.entry_sorts(sort);
                    tasks.push(Task::Rebuild(term, plain));
                    let first = tasks.len();
                    let parts = map
                        .iter()
                        .flat_map(|(key, value)| [(key, keys), (value, values)]);
                    tasks.extend(parts.map(|part| Task::Visit(part, outer.clone())));
                    tasks[first..].reverse();
                }
                known
            }
            _ => Some(term.clone()),
        }
    }

    fn replaced<'r>(
        &'r self,
        name: Symbol,
        sort: SortId,
        replacements: &'r Replacements,
    ) -> Option<&'r Term> {
        let sorts = self.grammar.names_at(sort);
        let renamed = replacements.renamed.as_ref().and_then(|renamed| {
            let mut namesakes = renamed.range((name.text(), 0)..=(name.text(), u64::MAX));
            namesakes.find(|((_, own), _)| own & sorts.0 != 0)
        });
        // Only a name fits in the place of one, as on the left of an assignment.
        let fits = self.grammar.sort(sort).kind != SortKind::Name
            || matches!(self.replacement.0, Term::Name(..));
        let is_it = !replacements.hidden && fits && self.variable.is(Variable { name, sorts });
        renamed
            .map(|(_, fresh)| fresh)
            .or(is_it.then_some(self.replacement.0))
    }

    fn descend(
        &mut self,
        term: &'a Term,
        sorts: &[SortId],
        outer: Replacements,
        tasks: &mut Vec<Task<'a>>,
    ) {
        let (grammar, operands) = (self.grammar, term.operands());
        let is_binder = |index: &usize| grammar.is_binder(term, *index);
        let renamings: Vec<(usize, Term)> = (0..operands.len())
            .filter(is_binder)
            .filter_map(|index| Some((index, self.renaming(term, index, sorts, &outer)?)))
            .collect();
        let fresh = |binder: usize| {
            let renaming = renamings.iter().find(|(index, _)| *index == binder);
            renaming.map(|(_, fresh)| fresh)
        };
        tasks.push(Task::Rebuild(term, false));
        for (index, operand) in operands.iter().enumerate().rev() {
            if is_binder(&index) {
                tasks.push(Task::Keep(fresh(index).unwrap_or(operand).clone()));
                continue;
            }
            let mut inner = outer.clone();
            if self.reach == Reach::Free && !grammar.traits.binders.is_empty() {
                if grammar.is_pattern(term, index) {
                    tasks.push(Task::Keep(operand.clone()));
                    continue;
                }
                let bound = grammar.bound_by_patterns(term, index);
                inner.hidden |= bound.iter().any(|variable| variable.is(self.variable));
            }
            for (binder, variable) in grammar.bound_in(term, index) {
                inner.hidden |= variable.is(self.variable);
                let key = (variable.name.text(), variable.sorts.0);
                match (fresh(binder), &mut inner.renamed) {
                    (Some(fresh), renamed) => {
                        Rc::make_mut(renamed.get_or_insert_default()).insert_mut(key, fresh.clone())
                    }
                    (None, Some(renamed)) => drop(Rc::make_mut(renamed).remove_mut(&key)),
                    (None, None) => {}
                }
            }
            tasks.push(Task::Visit((operand, sorts[index]), inner));
        }
    }

    /// A new name for a binder, if it would capture a name of the replacement.
    fn renaming(
        &mut self,
        term: &Term,
        binder: usize,
        sorts: &[SortId],
        outer: &Replacements,
    ) -> Option<Term> {
        let (grammar, operands) = (self.grammar, term.operands());
        let Term::Name(name, origin) = operands[binder] else {
            return None;
        };
        let bound = Variable {
            name,
            sorts: grammar.names_at(sorts[binder]),
        };
        if outer.hidden || bound.is(self.variable) || self.free().get(&name)?.0 & bound.sorts.0 == 0
        {
            return None;
        }
        let may_be_it = |part: &Term| match part {
            Term::Name(name, _) => *name == self.variable.name,
            _ => part.as_map().is_some(),
        };
        let reached =
            |scope: &Term| scope.size() > SEARCHED_SCOPE || scope.subterms().any(may_be_it);
        let mut binders = grammar.constructor(term.constructor()?).binders.iter();
        if !binders.any(|&(own, scope)| own == binder && reached(&operands[scope])) {
            return None;
        }
        let taken = self
            .taken
            .get_or_insert_with(|| all_names([self.body.0, self.replacement.0]));
        let fresh = variant(name, taken)?;
        taken.insert(fresh);
        Some(Term::Name(fresh, origin))
    }

    /// The free names of the replacement, each with its sorts.
    fn free(&self) -> &FxHashMap<Symbol, Sorts> {
        self.free.get_or_init(|| {
            let (replacement, sort) = self.replacement;
            self.work
                .set(self.work.get() + u64::from(replacement.size()) / 2);
            let mut free = FxHashMap::<Symbol, Sorts>::default();
            for variable in self.grammar.free_names(replacement, sort) {
                *free.entry(variable.name).or_default() |= variable.sorts;
            }
            free
        })
    }
}

/// Every name in some terms, bound or free, and every metavariable's.
pub(crate) fn all_names<'a>(terms: impl IntoIterator<Item = &'a Term>) -> FxHashSet<Symbol> {
    let (mut names, mut seen) = (FxHashSet::default(), FxHashSet::default());
    let mut pending: Vec<&Term> = terms.into_iter().collect();
    while let Some(term) = pending.pop() {
        match term {
            Term::Name(name, _) | Term::Meta(name, _) => drop(names.insert(*name)),
            Term::Map(map) if seen.insert(term.address()) => {
                pending.extend(map.iter().flat_map(|(key, value)| [key, value]))
            }
            _ => pending.extend(term.operands()),
        }
    }
    names
}

/// A name like the given one that is not taken.
pub(super) fn variant(name: Symbol, taken: &FxHashSet<Symbol>) -> Option<Symbol> {
    let primed = [1, 2].map(|count| format!("{}{}", name.text(), "'".repeat(count)));
    let stem = Symbol::parts(name.text()).0;
    let numbered = (taken.len()..).map(|number| format!("{stem}{number}"));
    let candidates = primed.into_iter().chain(numbered);
    candidates
        .map(|text| Symbol::new(&text))
        .find(|name| !taken.contains(name))
}
