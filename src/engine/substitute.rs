//! Capture-avoiding substitution, from the binders that a grammar declares.

use crate::syntax::{Grammar, SortKind};
use crate::term::{Operands, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{Cell, OnceCell};

/// The names that occur in a term outside the scope of a binder of theirs.
fn free_names(grammar: &Grammar, term: &Term) -> FxHashSet<Symbol> {
    enum Task<'a> {
        Visit(&'a Term),
        Shift(Symbol, i32),
    }
    let (mut free, mut bound) = (FxHashSet::default(), FxHashMap::<Symbol, i32>::default());
    let mut tasks = vec![Task::Visit(term)];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Shift(name, change) => *bound.entry(name).or_default() += change,
            Task::Visit(Term::Name(name, _)) if bound.get(name).is_none_or(|depth| *depth == 0) => {
                free.insert(*name);
            }
            Task::Visit(Term::Node(node)) => {
                let binders = &grammar.constructor(node.constructor).binders;
                for (index, operand) in node
                    .operands
                    .iter()
                    .enumerate()
                    .filter(|(at, _)| binders.iter().all(|it| it.0 != *at))
                {
                    let names = || {
                        binders
                            .iter()
                            .filter(move |it| it.1 == index)
                            .filter_map(|it| name_of(&node.operands[it.0]))
                    };
                    tasks.extend(names().map(|name| Task::Shift(name, -1)));
                    tasks.push(Task::Visit(operand));
                    tasks.extend(names().map(|name| Task::Shift(name, 1)));
                }
            }
            Task::Visit(_) => {}
        }
    }
    free
}

fn name_of(term: &Term) -> Option<Symbol> {
    if let Term::Name(name, _) = term {
        Some(*name)
    } else {
        None
    }
}

/// What each name becomes. Renamed binders add to it, and shadowing takes from it.
type Replacements = rpds::RedBlackTreeMap<Term, Term>;

enum Task<'a> {
    Visit(&'a Term, Replacements),
    Keep(Term),
    /// Makes a node again from the results that its operands left.
    Rebuild(&'a Term),
}

struct Substitution<'a> {
    grammar: &'a Grammar,
    body: &'a Term,
    replacement: &'a Term,
    name: Term,
    free: OnceCell<FxHashSet<Symbol>>,
    /// Every name that a renamed binder must not take.
    taken: Option<FxHashSet<Symbol>>,
    work: &'a Cell<u64>,
}

/// `body` with `replacement` for each free `name`. Parts that do not change are shared.
pub(super) fn substitute(
    grammar: &Grammar,
    body: &Term,
    replacement: &Term,
    name: Symbol,
    work: &Cell<u64>,
) -> Term {
    work.set(work.get() + u64::from(body.size()) / 2);
    let name = Term::Name(name, Default::default());
    let mut tasks = vec![Task::Visit(
        body,
        Replacements::new().insert(name.clone(), replacement.clone()),
    )];
    let mut substitution = Substitution {
        grammar,
        body,
        replacement,
        name,
        free: OnceCell::new(),
        taken: None,
        work,
    };
    let mut results: Vec<Term> = Vec::new();
    while let Some(task) = tasks.pop() {
        match task {
            Task::Keep(term) => results.push(term),
            Task::Visit(term @ Term::Node(_), replacements) if !replacements.is_empty() => {
                substitution.descend(term, replacements, &mut tasks)
            }
            Task::Visit(term, replacements) => results.push(
                name_of(term)
                    .and_then(|_| replacements.get(term))
                    .unwrap_or(term)
                    .clone(),
            ),
            Task::Rebuild(term) => {
                let operands: Operands = results
                    .drain(results.len() - term.operands().len()..)
                    .collect();
                let kept = |(new, old): (&Term, &Term)| {
                    new.is_same(old) || (old.height() == 0 && new == old)
                };
                let unchanged = operands.iter().zip(term.operands()).all(kept);
                let rebuilt = term
                    .constructor()
                    .filter(|_| !unchanged)
                    .map(|it| grammar.make(it, operands, term.origin()));
                results.push(rebuilt.unwrap_or_else(|| term.clone()));
            }
        }
    }
    results.pop().unwrap_or_else(|| body.clone())
}

impl<'a> Substitution<'a> {
    fn descend(&mut self, term: &'a Term, outer: Replacements, tasks: &mut Vec<Task<'a>>) {
        let (Some(constructor), operands) = (
            term.constructor().map(|id| self.grammar.constructor(id)),
            term.operands(),
        ) else {
            return;
        };
        let binders = &constructor.binders;
        let renamed: Vec<Option<Term>> = (0..operands.len() * usize::from(!binders.is_empty()))
            .map(|at| self.renaming(term, at, &outer))
            .collect();
        tasks.push(Task::Rebuild(term));
        for (index, operand) in operands.iter().enumerate().rev() {
            let mut inner = outer.clone();
            for &(binder, _) in binders.iter().filter(|it| it.1 == index) {
                match &renamed[binder] {
                    Some(fresh) => inner.insert_mut(operands[binder].clone(), fresh.clone()),
                    None => drop(inner.remove_mut(&operands[binder])),
                }
            }
            tasks.push(if binders.iter().any(|it| it.0 == index) {
                Task::Keep(renamed[index].as_ref().unwrap_or(operand).clone())
            } else if self.grammar.sort(constructor.operands[index]).kind == SortKind::Name {
                // Only a name fits here, as on the left of an assignment.
                Task::Keep(
                    inner
                        .get(operand)
                        .filter(|it| name_of(it).is_some())
                        .unwrap_or(operand)
                        .clone(),
                )
            } else {
                Task::Visit(operand, inner)
            });
        }
    }

    /// A new name for an operand, if it is a binder that would capture a name of the replacement.
    fn renaming(&mut self, term: &Term, at: usize, replacements: &Replacements) -> Option<Term> {
        let (binders, operands) = (
            &self.grammar.constructor(term.constructor()?).binders,
            term.operands(),
        );
        let mut scopes = binders
            .iter()
            .filter(|it| it.0 == at)
            .map(|it| &operands[it.1])
            .peekable();
        let bound = name_of(&operands[at])
            .filter(|_| scopes.peek().is_some() && operands[at] != self.name)?;
        let free = self.free.get_or_init(|| {
            self.work
                .set(self.work.get() + u64::from(self.replacement.size()) / 2);
            free_names(self.grammar, self.replacement)
        });
        // Looking through a large scope for each of many binders would be quadratic; renaming is always safe.
        let reached =
            |scope: &Term| scope.size() > 1_000 || scope.subterms().any(|it| *it == self.name);
        if !(replacements.contains_key(&self.name) && free.contains(&bound) && scopes.any(reached))
        {
            return None;
        }
        let all = || {
            self.body
                .subterms()
                .chain(self.replacement.subterms())
                .filter_map(name_of)
                .collect()
        };
        let taken = self.taken.get_or_insert_with(all);
        let primed = [1, 2]
            .into_iter()
            .map(|count| format!("{}{}", bound.text(), "'".repeat(count)));
        let numbered =
            (taken.len()..).map(|number| format!("{}{number}", Symbol::parts(bound.text()).0));
        let fresh = primed
            .chain(numbered)
            .map(|text| Symbol::new(&text))
            .find(|name| !taken.contains(name))?;
        taken.insert(fresh);
        Some(Term::Name(fresh, operands[at].origin()))
    }
}
