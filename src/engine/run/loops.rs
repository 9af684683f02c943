//! Notices that a run has come round to a configuration that it has been at, by Brent's method.

use super::*;
use crate::engine::configuration::Configurations;

/// A loop found within this much work is run again, to stop just where it first comes round.
const SHORT_LOOP: u64 = 200_000;

impl Run {
    pub(super) fn watch_for_loop(&mut self) {
        // Coming round proves nothing while the reader has a different turn still to take.
        let steered = || {
            self.picks
                .last_key_value()
                .is_some_and(|(last, _)| *last > self.landmark.0)
        };
        if self.loop_end == Some(self.steps)
            || (self.loop_end.is_none()
                && self
                    .current
                    .is_like(self.problem.grammar(), &self.landmark.1)
                && !steered())
        {
            if self.loop_end.is_none()
                && self.solver.work.get() < SHORT_LOOP
                && self.picks.is_empty()
            {
                return self.restart_to_first_recurrence();
            }
            self.recurrence = self.recurrence.or(Some(self.landmark.0));
            self.ending = Some(Ending {
                outcome: Outcome::Loops,
                value: None,
                ..self.problem.ending_at(&self.current)
            });
        } else if self.steps.is_power_of_two() {
            self.landmark = (self.steps, self.current.clone());
        }
    }

    fn restart_to_first_recurrence(&mut self) {
        let all = self.steps_from(1).map(|step| step.after);
        let mut seen = Configurations::default();
        let numbered = [self.problem.initial()].into_iter().chain(all).enumerate();
        let first_again = |(step, configuration): (usize, Configuration)| {
            let earlier = seen.number(self.problem.grammar(), &configuration);
            (earlier < step).then_some((earlier as u64, step as u64))
        };
        let (start, end) = { numbered }
            .find_map(first_again)
            .unwrap_or((self.landmark.0, self.steps));
        let fresh = Run::new(self.problem.clone(), self.solver.budget);
        *self = Run {
            recurrence: Some(start),
            loop_end: Some(end),
            depth: self.depth,
            ..fresh
        };
    }
}
