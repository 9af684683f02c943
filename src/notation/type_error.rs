//! Where in its text a program is ill-typed: the phrase, the type that it has, the one that is expected, and why.

use super::{conflict_sentence, explain, inference::place};
use crate::engine::{Cause, Conflict, Outcome, Problem, Proof, Run, Search};
use crate::syntax::ANY;
use crate::term::Term;
use crate::text::{Diagnostic, Span};

/// The parts of a type that are looked through. One that shares its parts can have exponentially many.
const LARGEST_TYPE: usize = 1_000;

/// The fault of a run of a typing that has no derivation, with its place in the program.
pub fn type_error(run: &Run) -> Option<Diagnostic> {
    let problem = &*run.problem;
    if run.outcome()? != Outcome::Stuck || !problem.language().is_typing(problem.semantics) {
        return None;
    }
    let explanation = explain(run)?;
    let mut nodes = explanation.trail.iter().rev();
    let span = nodes.find_map(|node| written(problem, &phrase(problem, node)?));

    Some(Diagnostic::error(
        span.or_else(|| problem.span(&problem.program))?,
        explanation.sentence,
    ))
}

fn phrase(problem: &Problem, node: &Proof) -> Option<Term> {
    let goal = node.goal(problem.grammar());
    goal.inputs
        .get(problem.rules.subject(goal.judgment))
        .cloned()
}

/// Where a phrase is written. One that a rule has put together is where its parts are.
fn written(problem: &Problem, phrase: &Term) -> Option<Span> {
    let own = |term: &Term| {
        let mut parts = problem.program.subterms();
        problem
            .span(term)
            .filter(|_| parts.any(|part| part.origin() == term.origin() && part == term))
    };
    let phrase = problem.grammar().phrases(phrase)[0];
    let parts = phrase.operands().iter().filter_map(own);
    own(phrase).or_else(|| {
        parts.reduce(|one, other| Span::new(one.start.min(other.start), one.end.max(other.end)))
    })
}

/// Why a typing fails at the end of a trail, if there is more to say than which part of a rule is unmet.
pub(super) fn typing_sentence(problem: &Problem, trail: &[Proof]) -> Option<String> {
    let failed = trail.last()?;
    let (rule, attempt) = failed.inferred()?;
    if let Some(conflict) = failed.conflict() {
        let sentence = mismatch(problem, trail, &conflict);
        let Some(remark) = trail
            .iter()
            .rev()
            .find_map(|node| weakness(problem, node, &conflict))
        else {
            return sentence;
        };
        let sentence = sentence.or_else(|| conflict_sentence(problem, failed))?;
        return Some(format!("{sentence} {remark}"));
    }
    let name = &problem.language().rule(rule).name;
    let mut faults = problem.grammar().traits.faults.iter();
    let (.., fault) =
        faults.find(|(semantics, own, _)| *semantics == problem.semantics && own == name)?;
    let phrase = phrase(problem, failed)?;
    let phrase = problem
        .grammar()
        .mention(problem.grammar().phrases(&phrase)[0], ANY);
    let lacks_name = matches!(attempt.result.err()?.cause, Cause::Unbound(_));
    (!lacks_name).then(|| fault.replace("{}", &phrase))
}

/// The `@weak` remark of a node's rule, if a conflict is over an unknown that its first premise left open, and that is
/// not the context's: one that might have been generalised.
fn weakness(problem: &Problem, node: &Proof, conflict: &Conflict) -> Option<String> {
    let (grammar, name) = (
        problem.grammar(),
        &problem.language().rule(node.applied()?).name,
    );
    let mut remarks = grammar.traits.weak.iter();
    let (.., remark) =
        remarks.find(|(semantics, own, _)| *semantics == problem.semantics && own == name)?;
    let premise = node.premises().next()?;
    let then = premise.as_of(premise.concluded()?);
    let (early, late) = (then.answer()?.outputs, premise.answer()?.outputs);
    let is_involved = |part: &Term| match conflict {
        Conflict::Clash(clashing) => clashing
            .iter()
            .any(|(own, _)| own == part && own.origin() == part.origin()),
        Conflict::Circular(unknown, _) => unknown == part,
        _ => false,
    };
    // The two are alike, but for what has come of the unknowns since.
    let mut pairs: Vec<(&Term, &Term)> = early.iter().zip(&late).collect();
    while let Some((early, late)) = pairs.pop() {
        if !early.is_open() || early.size() as usize > LARGEST_TYPE {
            continue;
        }
        if let Some((early, late)) = early.as_map().zip(late.as_map()) {
            pairs.extend(
                early
                    .iter()
                    .filter_map(|(key, own)| Some((own, late.get(key)?))),
            );
        }
        pairs.extend(early.operands().iter().zip(late.operands()));
        if matches!(early, Term::Meta(..)) && late.subterms().take(LARGEST_TYPE).any(is_involved) {
            let context = then.goal(grammar).inputs;
            if !context
                .iter()
                .flat_map(Term::metavariables)
                .any(|own| own == early)
            {
                return Some(
                    remark.replace("{}", &grammar.mention(&phrase(problem, &premise)?, ANY)),
                );
            }
        }
    }
    None
}

/// The sentences for a phrase that has a type of its own, which is not the one that its place needs.
fn mismatch(problem: &Problem, trail: &[Proof], conflict: &Conflict) -> Option<String> {
    let (grammar, [.., below, failed], Conflict::Clash(parts)) =
        (problem.grammar(), trail, conflict)
    else {
        return None;
    };
    problem
        .language()
        .is_typing(problem.semantics)
        .then_some(())?;
    let expected = failed.sought()?.outputs.into_iter().next()?;
    problem.refresh();
    let alone = problem.solve(&failed.goal(grammar), Search::First);
    let found = alone.answer()?.outputs.into_iter().next()?;
    let show = |term: &Term| grammar.mention(term, ANY);
    let is_expected = |(part, _): &&(Term, Option<Proof>)| {
        let mut own = expected.subterms();
        own.any(|own| own == part && own.origin() == part.origin())
    };
    // A type that comes from elsewhere, as a variable's does, needs its source too.
    let has_source = |(part, author): &(Term, Option<Proof>)| match author {
        Some(author) => author.index() != failed.index(),
        None => written(problem, part).is_some(),
    };
    let why = match parts.iter().find(is_expected) {
        _ if parts.iter().all(has_source) => conflict_sentence(problem, failed)?,
        Some((part, None))
            if written(problem, part).is_some() && !parts.iter().any(|(own, _)| own.is_open()) =>
        {
            conflict_sentence(problem, failed)?
        }
        Some((part, Some(author))) => {
            format!("The {} comes from {}.", show(part), place(problem, author))
        }
        Some((part, None)) if written(problem, part).is_some() => {
            format!("The {} is written in the program.", show(part))
        }
        _ => format!("That is what {} needs.", place(problem, below)),
    };
    let [phrase, found, expected] = [&phrase(problem, failed)?, &found, &expected].map(show);
    Some(format!(
        "`{phrase}` has type {found}, but {expected} is expected. {why}"
    ))
}
