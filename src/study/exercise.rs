//! A random exercise of about a chosen size.

use super::{Generator, property::*, trial::*};
use crate::engine::Outcome;
use crate::language::{Request, RuleSet};
use crate::pace::{finish, pause};
use crate::term::Term;
use std::rc::Rc;

const DRAWS: usize = 250;

/// A program that runs to a result with about `nodes` rule applications, as many of them different as can be found.
pub fn exercise(rules: &Rc<RuleSet>, semantics: usize, nodes: u64, seed: u64) -> Option<Request> {
    finish(exercise_paced(rules, semantics, nodes, seed))
}

/// The same, with a pause after each program that is tried.
pub async fn exercise_paced(
    rules: &Rc<RuleSet>,
    semantics: usize,
    nodes: u64,
    seed: u64,
) -> Option<Request> {
    let language = &rules.language;
    let (entries, mut generator) = (
        &language.semantics[semantics].entries,
        Generator::new(language.clone(), seed),
    );
    let state = entries[0]
        .state
        .map(|sort| generator.state(sort))
        .unwrap_or_default();
    let mut best: Option<(i64, Term, _)> = None;
    let mut effort = 0;
    for draw in 0..DRAWS {
        pause().await;
        let sort = entries[generator.below(entries.len())].program;
        let size = 1 + generator.below((3 + draw as u64 / 8).min(3 + 2 * nodes) as usize) as u32;
        let Some(program) = generator.term(sort, size) else {
            continue;
        };
        let Some(run) = Subject {
            rules,
            program: &program,
            state: &state,
        }
        .under(semantics)
        .map(bounded_run) else {
            continue;
        };
        effort += run.work();
        if run.outcome() == Some(Outcome::Done) {
            generator.keep(&program);
            let variety = run.uses().count() as i64;
            // Parts of a program that are never run are only clutter.
            let score =
                4 * variety - 6 * run.nodes().abs_diff(nodes) as i64 - i64::from(program.size());
            if run.nodes() > 0 && best.as_ref().is_none_or(|best| score > best.0) {
                best = Some((score, program, sort));
            }
        }
        if effort > 300_000 {
            break;
        }
    }
    let Some((_, program, sort)) = best else {
        return example(rules, semantics, seed);
    };
    Some(Request {
        semantics: language.semantics[semantics].id.clone(),
        options: rules.options(),
        program: language.grammar.show(&program, sort),
        state: trimmed_state(language, semantics, &program, &state),
        input: input_text(language, semantics),
    })
}

/// Where random programs come to nothing, as a machine's instructions do, one of the language's examples serves.
fn example(rules: &RuleSet, semantics: usize, seed: u64) -> Option<Request> {
    let language = &rules.language;
    let own = |request: &&Request| language.semantics_named(&request.semantics) == Ok(semantics);
    let requests: Vec<&Request> = language
        .examples
        .iter()
        .map(|example| &example.request)
        .filter(own)
        .collect();
    Some(requests[seed.checked_rem(requests.len() as u64)? as usize].clone())
}
