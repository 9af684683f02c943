//! What the rules say about the sorts of names.

use super::Rule;
use crate::syntax::{ANY, Builtin, Grammar, Role, SortKind};
use crate::term::{SortId, Term};

/// The sorts of the body, the replacement and the name of a substitution in a rule. The notation takes a name of any
/// sort, so it is the rule's own metavariable that says which.
pub(super) fn substitution_sorts(grammar: &Grammar, substitution: &Term) -> [SortId; 3] {
    let declared = substitution
        .constructor()
        .map(|id| &grammar.constructor(id).operands[..]);
    let (Some(&[body, replacement, name]), [whole, given, variable]) =
        (declared, substitution.operands())
    else {
        return [ANY; 3];
    };
    // The notation that takes any sort leaves it to its operands.
    let own = |declared: SortId, term: &Term| {
        let mut sorts = grammar.sort_ids();
        let exact = || sorts.find(|sort| grammar.sort(*sort).supersets == grammar.sorts_of(term));
        let found = (declared == ANY).then(|| term.sort_of_metavariable().or_else(exact));
        found.flatten().unwrap_or(declared)
    };
    let (body, replacement) = (own(body, whole), own(replacement, given));
    let name_sort = |term: &Term| match term {
        Term::Meta(_, sort) if grammar.sort(*sort).kind == SortKind::Name => Some(*sort),
        _ => None,
    };
    let otherwise = if grammar.names_at(replacement).0 == 0 {
        name
    } else {
        replacement
    };
    let name = name_sort(variable).unwrap_or(otherwise);
    [body, name_sort(given).unwrap_or(replacement), name]
}

/// Pairs of sorts of name that are one. A sort such as the `f` of `let rec f x = …` may be no phrase of its own; it
/// is then one with the variables of any phrase that a rule puts in its place, or writes it as.
pub(super) fn synonyms(grammar: &Grammar, rules: &[Rule]) -> Vec<(SortId, SortId)> {
    let is_name = |sort: SortId| grammar.sort(sort).kind == SortKind::Name;
    let is_phrase = |sort: SortId| grammar.sort(sort).kind == SortKind::Syntax;
    let is_used = |name: SortId| {
        grammar
            .sort_ids()
            .any(|sort| is_phrase(sort) && grammar.names_at(sort).contains(name))
    };
    let patterns = rules.iter().flat_map(|rule| {
        rule.premises
            .iter()
            .chain(&rule.conditions)
            .chain([&rule.conclusion])
    });
    let mut uses: Vec<(SortId, SortId)> = Vec::new();
    for term in patterns.flat_map(Term::subterms) {
        match (grammar.role(term), term.constructor()) {
            (Role::Builtin(Builtin::Substitute), _) => {
                let [_, replacement, name] = substitution_sorts(grammar, term);
                uses.push((name, replacement));
            }
            (Role::Syntax | Role::Form { .. }, Some(id)) => {
                for (operand, place) in term
                    .operands()
                    .iter()
                    .zip(&grammar.constructor(id).operands)
                {
                    if let Term::Meta(_, sort) = operand {
                        uses.push((*sort, *place));
                    }
                }
            }
            _ => {}
        }
    }
    uses.retain(|&(name, place)| is_name(name) && is_phrase(place) && !is_used(name));
    let pairs = |(name, place): (SortId, SortId)| {
        grammar
            .names_at(place)
            .iter()
            .map(move |other| (name, other))
    };
    uses.into_iter().flat_map(pairs).collect()
}
