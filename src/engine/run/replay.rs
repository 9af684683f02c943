//! Goes over the steps of a run again, from its checkpoints.

use super::*;

/// The work that looking for a step with a choice may take.
const CHOICE_SEARCH: u64 = 100_000;

impl Run {
    /// The first step that could have gone another way, if one is found with a little work.
    pub fn first_choice(&self) -> Option<u64> {
        *self.first_choice.get_or_init(|| {
            let (grammar, mut solver) = (self.problem.grammar(), self.problem.solver(u64::MAX));
            solver.allow_work(CHOICE_SEARCH);
            for step in self.steps_from(1) {
                solver.start(
                    self.problem.goal.judgment,
                    false,
                    &step.before.terms,
                    step.before.read,
                    Search::All,
                );
                let progress @ Progress::Finished(_) = solver.resume(u64::MAX) else {
                    return None;
                };
                let mut others = solver
                    .take(progress)
                    .alternatives()
                    .filter_map(|other| other.answer());
                if others.any(|other| !self.problem.after(&other).is_like(grammar, &step.after)) {
                    return Some(step.number);
                }
            }
            None
        })
    }

    /// The steps from `first` on, each worked out again from the checkpoint before it.
    pub fn steps_from(&self, first: u64) -> impl Iterator<Item = Step> {
        let at = self
            .checkpoints
            .partition_point(|(taken, _)| *taken < first)
            .max(1)
            - 1;
        let (mut taken, mut before) = self.checkpoints[at].clone();
        let mut solver = self.problem.solver(u64::MAX);
        let all = std::iter::from_fn(move || {
            let before_pick = self
                .picks
                .range(taken + 1..)
                .next()
                .map_or(u64::MAX, |(step, _)| step - 1);
            let skipped = first
                .saturating_sub(1)
                .min(before_pick)
                .min(self.steps)
                .saturating_sub(taken);
            if skipped > 0 && before.form == 0 && !before.is_open() {
                let (rules, judgment) = (&self.problem.rules, self.problem.goal.judgment);
                let mut tally = Tally::new(rules);
                let mut series =
                    Series::new(rules, &mut solver, &mut tally, judgment, before.clone());
                series.advance(None, |steps, _, _| steps == skipped);
                taken += series.steps;
                before = series.finish();
            }
            taken += 1;
            let goal = self
                .problem
                .goal_at(&before)
                .filter(|_| taken <= self.steps)?;
            let proof = self.kept.get(&taken).cloned().unwrap_or_else(|| {
                solver.start_wishing(
                    goal.judgment,
                    false,
                    &goal.inputs,
                    goal.read,
                    self.wish(taken),
                );
                let progress = solver.resume(u64::MAX);
                let first = solver.take(progress);
                Proof {
                    id: self.picked(&first.derivation, taken, first.id),
                    ..first
                }
            });
            let after = self.problem.after(&proof.answer()?);
            Some(Step {
                number: taken,
                before: std::mem::replace(&mut before, after.clone()),
                after,
                proof,
            })
        });
        all.skip_while(move |step| step.number < first)
    }

    /// Step `number`, from 1.
    pub fn step(&self, number: u64) -> Option<Step> {
        self.steps_from(number)
            .next()
            .filter(|step| step.number == number)
    }
}
