//! A store told by the program's variables, in a language where each variable is a location.

use crate::engine::{Problem, Proof, Run, Step};
use crate::syntax::{Printer, Token};
use crate::term::{Map, SortId, Term};
use std::rc::Rc;

/// The judgments that are looked through for the declarations of variables.
const SEARCHED: usize = 5_000;
/// The steps of a run with more nodes than this are not taken again, since any one of them may be most of it.
const RETAKEN: u64 = 200_000;

/// The variable that each location of a run was made for. A location is never used twice.
pub struct Variables {
    problem: Rc<Problem>,
    /// From locations to names.
    names: Map,
}

impl Variables {
    /// `None` unless the run has ended, with a store that is declared `@variables`.
    pub fn of(run: &Run) -> Option<Variables> {
        let (problem, grammar) = (&run.problem, run.problem.grammar());
        let (store, sort) = run.ending()?.store.as_ref()?;
        let store = (store.as_map()).filter(|_| grammar.traits.variables.contains(*sort))?;
        let mut variables = Variables {
            problem: problem.clone(),
            names: Map::default(),
        };
        variables.note(&problem.goal.inputs);
        let steps = run.steps_from(1).map(|step| step.proof);
        let retaken = if run.nodes() > RETAKEN { 0 } else { SEARCHED };
        let mut roots = steps.take(retaken).chain(run.proof().cloned());
        // Each is visited again after its premises: what it gives may be an alias of a variable that they declare.
        let mut pending: Vec<(Proof, bool)> = Vec::new();
        for _ in 0..2 * SEARCHED {
            let is_known = |(location, _)| variables.names.contains(location);
            if variables.names.len() >= store.len() && store.iter().all(is_known) {
                break;
            }
            match pending.pop().or_else(|| Some((roots.next()?, false))) {
                Some((proof, false)) => {
                    variables.note(&proof.goal(grammar).inputs);
                    let premises = (0..proof.premise_count().min(SEARCHED)).rev();
                    pending.push((proof.clone(), true));
                    pending.extend(premises.map(|at| (proof.premise(at), false)));
                }
                Some((proof, true)) => {
                    variables.note(&proof.answer().map_or(Vec::new(), |own| own.outputs))
                }
                None => break,
            }
        }
        Some(variables)
    }

    fn note(&mut self, terms: &[Term]) {
        for (name, location) in terms.iter().filter_map(Term::as_map).flat_map(Map::iter) {
            if matches!((name, location), (Term::Name(..), Term::Location(_)))
                && !self.names.contains(location)
            {
                self.names.insert(location.clone(), name.clone());
            }
        }
    }

    /// The variable that a location was made for, if that is known.
    pub fn name(&self, location: &Term) -> Option<&Term> {
        self.names.get(location)
    }

    /// A store with names for its locations. One keeps its location too, as in `x (l₂)`, if another variable has its
    /// name or if `located`.
    pub fn renamed(&self, store: &Term, located: bool) -> Term {
        let (grammar, any) = (self.problem.grammar(), crate::syntax::ANY);
        let Some(map) = store.as_map() else {
            return store.clone();
        };
        let key = |location: &Term| match self.name(location) {
            Some(name) if located || self.names.iter().filter(|own| own.1 == name).count() > 1 => {
                let [name, location] = [name, location].map(|term| grammar.mention(term, any));
                Term::name(&format!("{name} ({location})"))
            }
            name => name.unwrap_or(location).clone(),
        };
        let entries = map
            .iter()
            .map(|(location, value)| (key(location), value.clone()));
        entries.collect::<Map>().into()
    }

    /// The entries of the store that a step makes or changes, by name. It is empty if there are none.
    pub fn changes(&self, step: &Step) -> Vec<Token> {
        let (problem, grammar) = (&self.problem, self.problem.grammar());
        let changed = || -> Option<(Map, SortId)> {
            let (old, _) = problem.ending_at(&step.before).store?;
            let (new, sort) = problem.ending_at(&step.after).store?;
            let (old, new) = (old.as_map()?, new.as_map()?);
            let entries = new
                .iter()
                .filter(|(key, value)| old.get(key) != Some(value));
            Some((
                entries
                    .map(|(key, value)| (key.clone(), value.clone()))
                    .collect(),
                sort,
            ))
        };
        let printer = Printer {
            limit: 20,
            ..Printer::new(grammar)
        };
        let print =
            |(map, sort): (Map, SortId)| printer.print(&self.renamed(&map.into(), false), sort);
        changed()
            .filter(|own| !own.0.is_empty())
            .map(print)
            .unwrap_or_default()
    }
}
