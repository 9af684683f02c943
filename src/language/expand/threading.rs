//! Passes along the components that a shorthand for a judgment leaves out, from each premise to the next.

use super::*;
use crate::syntax::is_omitted;
use crate::term::Map;

/// A component: its sort, and how many of that sort are left out before it.
type Component = (SortId, usize);

/// A judgment with a term for each operand that is left out, given its component and whether it is an output.
fn filled(grammar: &Grammar, term: &Term, mut fill: impl FnMut(Component, bool) -> Term) -> Term {
    let (Role::Form { judgment, form, .. }, Some(id)) = (grammar.role(term), term.constructor())
    else {
        return term.clone();
    };
    let is_output = &grammar.judgment(judgment).forms[usize::from(form)].is_output;
    let (mut operands, mut seen) = (term.operands().to_vec(), Vec::new());
    for wanted in [false, true] {
        let places = operands
            .iter_mut()
            .zip(&grammar.constructor(id).operands)
            .zip(is_output);
        for ((operand, &sort), _) in
            places.filter(|((own, _), output)| **output == wanted && is_omitted(own))
        {
            let count = seen.iter().filter(|own| **own == (sort, wanted)).count();
            seen.push((sort, wanted));
            *operand = fill((sort, count), wanted);
        }
    }
    grammar.pattern(id, operands)
}

pub(super) fn thread(grammar: &Grammar, draft: &mut Draft) -> Loaded<()> {
    let is_short = |line: &Line| line.term.operands().iter().any(is_omitted);
    if !draft.lines().any(is_short) {
        return Ok(());
    }
    let mut letters = Letters::of_rule(draft);
    let mut current: FxHashMap<Component, Term> = FxHashMap::default();
    let [written, results] = split(grammar, &draft.conclusion.term);
    for (input, sort) in written.into_iter().filter(|(input, _)| !is_omitted(input)) {
        current.insert((sort, 0), input);
    }
    let conclusion = filled(grammar, &draft.conclusion.term, |component, is_output| {
        if is_output {
            return crate::syntax::omitted();
        }
        let first = letters.fresh(grammar, component.0);
        current.insert(component, first.clone());
        first
    });
    for line in draft.premises.iter_mut().chain(&mut draft.conditions) {
        let mut changes = Vec::new();
        line.term = filled(grammar, &line.term, |component, is_output| {
            if let Some(known) = current.get(&component).filter(|_| !is_output) {
                return known.clone();
            }
            let next = letters.fresh(grammar, component.0);
            changes.extend(is_output.then(|| (component, next.clone())));
            next
        });
        let is_lost = |((sort, _), _): &(Component, Term)| {
            let mut own = results.iter().filter(|(_, own)| own == sort);
            own.clone().next().is_some() && !own.any(|(result, _)| is_omitted(result))
        };
        match line.sense {
            Sense::Negated => {}
            Sense::Plain if !changes.iter().any(is_lost) => current.extend(changes),
            _ if changes.is_empty() => {}
            _ => return Err(line.text.error(
                "write this judgment in full, to say what becomes of the part that it leaves out",
            )),
        }
    }
    draft.conclusion.term = filled(grammar, &conclusion, |component, _| {
        let known = current
            .get(&component)
            .or(grammar.initial_state(component.0));
        known
            .cloned()
            .unwrap_or_else(|| letters.fresh(grammar, component.0))
    });
    Ok(())
}

/// In a `run` line, what is left out starts as its sort's initial state, or else empty, and may end as anything.
pub(in crate::language) fn fill_run(grammar: &Grammar, pattern: &Term) -> Term {
    let mut letters = Letters::of([pattern]);
    filled(grammar, pattern, |(sort, _), is_output| {
        let empty = || grammar.collection(sort).map(|_| Map::default().into());
        let start = grammar.initial_state(sort).cloned().or_else(empty);
        start
            .filter(|_| !is_output)
            .unwrap_or_else(|| letters.fresh(grammar, sort))
    })
}
