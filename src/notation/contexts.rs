//! What a rule's evaluation contexts stand for at a node. The engine goes down a context a frame at a time, so the
//! context is put together again from those frames.

use super::Node;
use super::redex::frame_path;
use crate::engine::{Attempt, Problem};
use crate::language::RuleId;
use crate::syntax::{Focus, Grammar, Mark, Role};
use crate::term::{SortId, Symbol, Term};

/// The frames of a context that are followed.
const DEEPEST: usize = 2_000;

/// A context's metavariable, and the way to the hole in its value.
pub(super) struct Hole {
    context: Symbol,
    path: Vec<u8>,
}

/// The context of a pattern `E[e]`, its sort, and the `e`.
fn plugged<'t>(grammar: &Grammar, term: &'t Term) -> Option<(Symbol, SortId, &'t Term)> {
    let (Role::Call(function), [Term::Meta(name, _), filling]) =
        (grammar.role(term), term.operands())
    else {
        return None;
    };
    let context = grammar.context(grammar.judgment(function).inputs[0])?;
    let is_plug = context.plugs.iter().any(|(_, plug)| *plug == function);
    is_plug.then_some((*name, context.sort, filling))
}

/// A term with another at the end of a path in it.
fn replaced(grammar: &Grammar, whole: &Term, path: &[u8], new: Term) -> Option<Term> {
    let mut layers = vec![whole];
    for at in path {
        layers.push(layers.last()?.operands().get(usize::from(*at))?);
    }
    layers
        .iter()
        .zip(path)
        .try_rfold(new, |inner, (layer, at)| {
            let mut operands = layer.operands().to_vec();
            operands[usize::from(*at)] = inner;
            Some(grammar.make(
                layer.constructor()?,
                operands.into_iter().collect(),
                layer.origin(),
            ))
        })
}

/// The way to the hole of a context that is a term.
fn path_to_hole(grammar: &Grammar, mut context: &Term) -> Vec<u8> {
    let mut path = Vec::new();
    while let Some(id) = context.constructor()
        && let mut sorts = grammar.constructor(id).operands.iter()
        && let Some(at) = sorts.position(|sort| grammar.context(*sort).is_some())
    {
        path.push(at as u8);
        context = &context.operands()[at];
    }
    path
}

/// Goes up the frames from a node, to the way to the hole and what the written rule's metavariables are there.
fn at_hole(problem: &Problem, mut rule: RuleId, outer: &Attempt) -> Option<(Vec<u8>, Attempt)> {
    let (language, grammar) = (problem.language(), problem.grammar());
    let (mut path, mut attempt) = (Vec::new(), outer.clone());
    while let Some(frame) = frame_path(problem, rule) {
        path.extend(frame);
        let premise = attempt.premises.last().filter(|_| path.len() < DEEPEST)?;
        let proof = premise.proof.as_ref();
        let above = proof.and_then(|proof| proof.rule());
        // In `E[e] ⟶ E[e']` the frames end at the premise, whose operands are the rule's metavariables.
        if language.continues(rule, rule) && !above.is_some_and(|own| language.continues(rule, own))
        {
            let written = &language.unexpanded(rule)?.premises.first()?.term;
            let instance = premise
                .goal
                .instance(grammar, Some(premise.answer.as_ref()?));
            let binding = |(pattern, value): (&Term, &Term)| match pattern {
                Term::Meta(name, sort) => Some((*name, *sort, value.clone())),
                _ => None,
            };
            let pairs = written.operands().iter().zip(instance.operands());
            attempt.bindings = pairs.filter_map(binding).collect();
            break;
        }
        (rule, attempt) = (above?, problem.instantiation(proof?)?);
    }
    Some((path, attempt))
}

/// The attempt at a node in the terms of its rule as that is written, and the holes of the rule's contexts.
pub(super) fn holes(problem: &Problem, node: &Node) -> Option<(Attempt, Vec<Hole>)> {
    let (language, grammar, rule) = (problem.language(), problem.grammar(), node.rule?);
    let (mut attempt, mut holes) = (Attempt::clone(node.attempt.as_ref()?), Vec::<Hole>::new());
    let whole = &language.rule(rule).conclusion;
    let conclusion = language
        .unexpanded(rule)
        .map_or(whole, |own| &own.conclusion.term);
    for (context, sort, _) in conclusion
        .subterms()
        .filter_map(|part| plugged(grammar, part))
    {
        if holes.iter().any(|hole| hole.context == context) {
            continue;
        }
        if let Some(value) = attempt.value_of(context) {
            let path = path_to_hole(grammar, value);
            holes.push(Hole { context, path });
            continue;
        }
        let found = at_hole(problem, rule, &attempt).and_then(|(path, inner)| {
            let mut contexts = grammar.contexts_within(sort).into_iter();
            let empty = contexts.find_map(|own| own.empty.clone())?;
            let subject = node
                .goal
                .inputs
                .get(problem.rules.subject(node.goal.judgment))?;
            Some((replaced(grammar, subject, &path, empty)?, path, inner))
        });
        match found {
            Some((value, path, inner)) => {
                attempt = inner;
                attempt.bindings.insert(0, (context, sort, value));
                holes.push(Hole { context, path });
            }
            // These are a frame's metavariables, which are not the rule's even where they are spelled alike.
            None if frame_path(problem, rule).is_some() => attempt.bindings.clear(),
            None => {}
        }
    }
    Some((attempt, holes))
}

impl Hole {
    /// Puts the context around `e` for each `E[e]` of a pattern, and marks it in the context's colour.
    pub fn fill(
        &self,
        grammar: &Grammar,
        attempt: &Attempt,
        pattern: &mut Term,
        focus: &mut Vec<Focus>,
    ) {
        let Some(at) = attempt
            .bindings
            .iter()
            .position(|own| own.0 == self.context)
        else {
            return;
        };
        // A metavariable of the reader's in the context would be taken for the rule's.
        let value = Some(&attempt.bindings[at].2).filter(|value| !value.is_open());
        let filled = |pattern: &Term| {
            let (call, filling) = pattern.subterms().find_map(|part| {
                let (_, _, filling) = plugged(grammar, part).filter(|own| own.0 == self.context)?;
                Some((part, filling))
            })?;
            let phrase = replaced(grammar, value?, &self.path, filling.clone())?;
            let path = pattern.path_to(call, &|_| true)?;
            Some((replaced(grammar, pattern, &path, phrase)?, path))
        };
        while let Some((new, path)) = filled(pattern) {
            let hole = [&path[..], &self.path].concat();
            for (path, mark) in [(hole, Mark::None), (path, Mark::Bound(at as u8))] {
                let keys = Vec::new();
                focus.push(Focus { path, mark, keys });
            }
            *pattern = new;
        }
    }
}
