//! Questions about a goal, aside from any run.

use super::application::Machine;
use super::search::Wish;
use super::solver::{Progress, Solver};
use super::{Answer, Configuration, Goal, Outcome, Problem, Proof, Search, Status};
use crate::language::RuleId;
use crate::limits;
use crate::pace::{finish, pause};
use crate::term::Term;
use std::rc::Rc;

/// The work that looking into a finished run may do before it gives up, between calls of `refresh`.
const SIDE_WORK: u64 = 1_000_000;
/// The work that finding a reader's choices of step may take.
const CHOICE_WORK: u64 = 300_000;
/// The work between the pauses of a decision.
const BURST: u64 = 5_000;

/// Whether a judgment can be derived.
#[derive(Clone, Debug)]
pub enum Decision {
    Derived(Proof),
    /// It cannot. This is the failure of its goal, or the derivation of another answer.
    Refuted(Proof),
    /// The search was cut off, or has some other doubt, which the proof tells.
    Undecided(Proof),
}

impl Problem {
    pub(super) fn solver(&self, budget: u64) -> Solver {
        Solver::new(self.rules.clone(), self.input.clone(), budget)
    }

    pub(super) fn machine(&self) -> Machine {
        Machine::new(self.rules.clone(), self.input.clone(), self.spare_work())
    }

    /// Allows another spell of looking into the run. A stranger's rules can make any such look endless.
    pub fn refresh(&self) {
        self.side_work.set(0);
    }

    /// Whether this spell has used up its work, so that what it has failed to find may still exist.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.side_work.get() > SIDE_WORK
    }

    fn spare_work(&self) -> u64 {
        SIDE_WORK.saturating_sub(self.side_work.get()) / 2
    }

    /// Solves a goal aside from any run. The proof is open if that takes too long.
    pub fn solve(&self, goal: &Goal, search: Search) -> Proof {
        self.solve_within_work(goal, search, self.spare_work())
    }

    pub(crate) fn solve_within_work(&self, goal: &Goal, search: Search, work: u64) -> Proof {
        self.solve_within(
            goal,
            Wish {
                all: search == Search::All,
                ..Wish::default()
            },
            work,
        )
    }

    /// The same, by a derivation that ends with a given rule, and perhaps of a given answer.
    pub(crate) fn solve_by(&self, rule: RuleId, goal: &Goal, answer: Option<&Answer>) -> Proof {
        self.solve_within(
            goal,
            Wish {
                rule: Some(rule),
                answer: answer.cloned(),
                ..Wish::default()
            },
            self.spare_work(),
        )
    }

    fn solve_within(&self, goal: &Goal, wish: Wish, work: u64) -> Proof {
        let mut solver = self.solver(limits::BUDGET);
        solver.allow_work(work);
        solver.start_wishing(
            goal.judgment,
            goal.star,
            &goal.inputs,
            goal.read,
            Some(wish),
        );
        let progress = solver.resume(u64::MAX);
        self.side_work.set(self.side_work.get() + solver.work.get());
        solver.take(progress)
    }

    /// A goal's answers with their proofs, or else its failure.
    pub fn replies(&self, goal: &Goal, search: Search) -> Vec<(Option<Answer>, Option<Proof>)> {
        let proofs = self.solve(goal, search).alternatives();
        proofs.map(|proof| (proof.answer(), Some(proof))).collect()
    }

    /// Every step from a configuration, or `None` if they cannot all be found.
    pub fn successors(&self, configuration: &Configuration) -> Option<Vec<Proof>> {
        let Some(goal) = self.goal_at(configuration) else {
            return Some(Vec::new());
        };
        let proof = self.solve_within(
            &goal,
            Wish {
                all: true,
                ..Wish::default()
            },
            CHOICE_WORK,
        );
        let steps = proof
            .alternatives()
            .filter(|step| step.status() == Status::Proved);
        (proof.status() != Status::Open).then(|| steps.collect())
    }

    /// Whether a goal has an answer, up to bound names; or with `None`, any. `budget` bounds the nodes.
    pub fn decide(&self, goal: &Goal, answer: Option<&Answer>, budget: u64) -> Decision {
        finish(self.decide_paced(goal, answer, budget))
    }

    /// The same, with pauses.
    pub async fn decide_paced(
        &self,
        goal: &Goal,
        answer: Option<&Answer>,
        budget: u64,
    ) -> Decision {
        self.settle(
            self.solver(budget),
            goal,
            Wish {
                answer: answer.cloned(),
                ..Wish::default()
            },
        )
        .await
    }

    /// Whether the problem's own goal has a result with a given value. With unknowns, the whole answer is asked for.
    pub(crate) fn decide_value(
        self: &Rc<Problem>,
        answer: &Answer,
        value: Option<Term>,
        budget: u64,
        work: u64,
    ) -> Decision {
        let (problem, mut solver) = (self.clone(), self.solver(budget));
        solver.allow_work(work);
        let has_value = move |answer: &Answer| {
            let ending = problem.ending_of(answer);
            let mut values = ending.value.iter().zip(&value);
            ending.outcome == Outcome::Done
                && values.all(|((own, _), wanted)| problem.grammar().alike(own, wanted))
        };
        let answer = Some(answer.clone()).filter(|_| self.rules.has_unknowns(self.goal.judgment));
        finish(self.settle(
            solver,
            &self.goal,
            Wish {
                answer,
                test: Some(Rc::new(has_value)),
                ..Wish::default()
            },
        ))
    }

    /// Whether the problem's own goal is known to have no such answer, whatever its metavariables stand for.
    pub(crate) fn is_refuted_for_all(&self, answer: Option<&Answer>, work: u64) -> bool {
        let wish = Wish {
            answer: answer.cloned(),
            guessing: true,
            ..Wish::default()
        };
        self.solve_within(&self.goal, wish, work).status() == Status::Failed
    }

    async fn settle(&self, mut solver: Solver, goal: &Goal, wish: Wish) -> Decision {
        solver.counts_goals = true;
        solver.start_wishing(
            goal.judgment,
            goal.star,
            &goal.inputs,
            goal.read,
            Some(wish.clone()),
        );
        let mut progress = solver.resume(BURST);
        while progress == Progress::Paused {
            pause().await;
            progress = solver.resume(solver.work.get() + BURST);
        }
        let proof = solver.take(progress);
        match proof.answer() {
            _ if proof.status() == Status::Open => Decision::Undecided(proof),
            Some(found) if wish.is_met_by(self.grammar(), &found) => Decision::Derived(proof),
            _ => Decision::Refuted(proof),
        }
    }
}
