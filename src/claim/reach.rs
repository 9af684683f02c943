//! Searches the steps from a configuration for one that is wanted.

use super::report::finished;
use super::stated::Stated;
use crate::engine::{Configuration, Doubt, Outcome, Problem, Proof, Run, Search};
use crate::limits;
use crate::pace::Every;
use crate::syntax::pasted::Arrow;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Steps to look through before trying the end of a run, which is much quicker to reach.
const NEAR: usize = 2_000;

/// The steps to a configuration.
pub(super) enum Path {
    /// Each configuration on the way, with the index of the step that is taken from it.
    Chosen(Vec<(Configuration, usize)>),
    Whole(Box<Run>),
}

pub(super) enum Reached {
    Yes(Path, Configuration),
    /// With a configuration at which the steps end, if there is one.
    No(Option<Configuration>),
    Unknown(Option<Doubt>),
}

impl Path {
    pub fn len(&self) -> u64 {
        match self {
            Path::Chosen(steps) => steps.len() as u64,
            Path::Whole(run) => run.steps().unwrap_or(0),
        }
    }

    pub fn proofs<'a>(&'a self, problem: &'a Problem) -> Box<dyn Iterator<Item = Proof> + 'a> {
        let step = |(configuration, index): &(Configuration, usize)| {
            problem.refresh();
            problem.successors(configuration)?.into_iter().nth(*index)
        };
        match self {
            Path::Chosen(steps) => Box::new(steps.iter().map_while(step)),
            Path::Whole(run) => Box::new(run.steps_from(1).map(|step| step.proof)),
        }
    }
}

/// Whether a configuration is the one that a `→*` states.
pub(super) fn is_end(problem: &Problem, stated: &Stated, configuration: &Configuration) -> bool {
    let context = problem.grammar().judgment(stated.judgment).context();
    stated.agrees(
        problem.grammar(),
        configuration.form,
        &configuration.terms[context..],
    )
}

fn allows(arrow: Arrow, steps: u64) -> bool {
    match arrow {
        Arrow::Any => true,
        Arrow::AtLeastOne => steps > 0,
        Arrow::Exactly(count) => steps == count,
        Arrow::One | Arrow::Not => steps == 1,
    }
}

/// Whether a problem's first configuration leads to the stated one, in as many steps as the arrow says.
pub(super) async fn reach(
    problem: &Rc<Problem>,
    stated: &Stated,
    arrow: Arrow,
    budget: u64,
) -> Reached {
    // With no end stated, `→*` asks where the steps come to rest.
    let to_rest = stated.says_nothing() && !matches!(arrow, Arrow::Exactly(_));
    let near = match to_rest {
        true => Reached::Unknown(None),
        false => breadth_first(problem, stated, arrow, budget, NEAR).await,
    };
    if !matches!(near, Reached::Unknown(None)) {
        return near;
    }
    let most = match arrow {
        Arrow::Exactly(count) => budget.min(count),
        _ => budget,
    };
    let run = finished(problem.clone(), most).await;
    let (end, steps) = (run.current().clone(), run.steps().unwrap_or(0));
    let rests = matches!(
        run.outcome(),
        Some(Outcome::Done | Outcome::Stuck | Outcome::Error)
    );
    match () {
        _ if to_rest && !rests => Reached::Unknown(run.doubt().cloned()),
        _ if allows(arrow, steps) && is_end(problem, stated, &end) => {
            Reached::Yes(Path::Whole(Box::new(run)), end)
        }
        _ => breadth_first(problem, stated, arrow, budget, limits::GRAPH_CONFIGURATIONS).await,
    }
}

/// A configuration that has been met.
struct Met {
    configuration: Configuration,
    steps: u64,
    /// The one before it, and which of that one's steps leads here.
    from: Option<(usize, usize)>,
}

/// Takes up to about `most` steps, from the nearest configurations first.
pub(super) async fn breadth_first(
    problem: &Problem,
    stated: &Stated,
    arrow: Arrow,
    budget: u64,
    most: usize,
) -> Reached {
    let start = Configuration {
        read: problem.goal.read,
        ..problem.initial()
    };
    // A configuration counts as new if it is met after a number of steps that the arrow tells from the others.
    let key = |configuration: &Configuration, steps: u64| match arrow {
        Arrow::Any => (configuration.clone(), 0),
        Arrow::AtLeastOne => (configuration.clone(), steps.min(1)),
        _ => (configuration.clone(), steps),
    };
    let mut seen = FxHashSet::from_iter([key(&start, 0)]);
    let mut met = vec![Met {
        configuration: start,
        steps: 0,
        from: None,
    }];
    let (mut unknown, mut last, mut pace) = (None, None, Every::new(32));
    let mut taken = 0;
    for at in 0.. {
        let Some(Met {
            configuration,
            steps,
            ..
        }) = met.get(at)
        else {
            break;
        };
        let (configuration, steps) = (configuration.clone(), *steps);
        if allows(arrow, steps) && is_end(problem, stated, &configuration) {
            let back = std::iter::successors(met[at].from, |(before, _)| met[*before].from);
            let mut path: Vec<_> = back
                .map(|(before, index)| (met[before].configuration.clone(), index))
                .collect();
            path.reverse();
            return Reached::Yes(Path::Chosen(path), configuration);
        }
        if arrow == Arrow::Exactly(steps) {
            last = last.or(Some(configuration));
            continue;
        }
        if taken >= most || steps >= budget {
            unknown = Some(None);
            continue;
        }
        pace.tick().await;
        problem.refresh();
        let Some(successors) = problem.successors(&configuration) else {
            let step = problem
                .goal_at(&configuration)
                .map(|goal| problem.solve(&goal, Search::All));
            unknown = unknown.or(Some(step.and_then(|step| step.doubt().cloned())));
            continue;
        };
        taken += successors.len();
        if successors.is_empty() {
            last = last.or(Some(configuration));
        }
        for (index, answer) in successors.iter().filter_map(Proof::answer).enumerate() {
            let configuration = problem.after(&answer);
            if seen.insert(key(&configuration, steps + 1)) {
                met.push(Met {
                    configuration,
                    steps: steps + 1,
                    from: Some((at, index)),
                });
            }
        }
    }
    unknown.map_or(Reached::No(last), Reached::Unknown)
}
