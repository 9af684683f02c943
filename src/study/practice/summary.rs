//! How an exercise went.

use super::Practice;
use crate::engine::Goal;
use crate::text::{counted, listed};

/// How a goal was got through. A later one outweighs an earlier.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Showing {
    Right,
    /// A move at it was saved, and mistakes are not.
    Restored,
    Helped,
    Mistaken,
}

/// What the student has done at one goal. It outlasts an undoing of the moves.
#[derive(Clone)]
pub(super) struct Record {
    item: usize,
    goal: Goal,
    showing: Showing,
}

impl Record {
    fn is_of(&self, item: usize, goal: &Goal) -> bool {
        self.item == item && self.goal == *goal
    }
}

/// A wrong move.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mistake {
    /// The rule that was picked, and one that applies. Either is `None` for no rule.
    Rule(Option<String>, Option<String>),
    /// The rule whose result was wrong.
    Result(String),
}

/// The goals of an exercise that the student was asked about, by how each went.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    pub goals: usize,
    /// Right at the first try, with no hint.
    pub right: usize,
    /// With no wrong move, but after a hint or finished for the student.
    pub helped: usize,
    /// Begun before the exercise was last opened.
    pub restored: usize,
    /// Each with how often it was made.
    pub mistakes: Vec<(Mistake, usize)>,
}

impl Summary {
    /// The count of goals, and then the mistakes if there are any.
    pub fn sentences(&self) -> Vec<String> {
        let mistaken = self.goals - self.right - self.helped - self.restored;
        let counts = [
            (self.right, "right at the first try"),
            (mistaken, "after a mistake"),
            (self.helped, "with help"),
            (self.restored, "done earlier"),
        ];
        let counts = counts.iter().filter(|(count, _)| *count > 0);
        let counts: Vec<String> = counts
            .map(|(count, how)| format!("{count} {how}"))
            .collect();
        let goals = counted(self.goals as u64, "goal");
        let mut sentences = vec![format!("{goals}: {}.", listed(&counts, "and"))];
        for (mistake, count) in &self.mistakes {
            let rule = |name: &Option<String>| {
                name.as_ref()
                    .map_or("no rule".into(), |name| format!("({name})"))
            };
            let told = match mistake {
                Mistake::Rule(picked, right) => {
                    format!("You picked {} where {} applies", rule(picked), rule(right))
                }
                Mistake::Result(name) => format!("You gave a wrong result for ({name})"),
            };
            sentences.push(match count {
                1 => format!("{told}."),
                _ => format!("{told}, {count} times."),
            });
        }
        sentences
    }
}

impl Practice {
    /// Notes how the student has done at a goal, unless they have done worse there.
    pub(super) fn record(&self, item: usize, showing: Showing) {
        let (goal, mut records) = (&self.items[item].goal, self.records.borrow_mut());
        match records.iter_mut().find(|own| own.is_of(item, goal)) {
            Some(record) if record.showing < showing => record.showing = showing,
            Some(_) => {}
            None => records.push(Record {
                item,
                goal: goal.clone(),
                showing,
            }),
        }
    }

    pub(super) fn record_mistake(&mut self, item: usize, mistake: Mistake) {
        self.record(item, Showing::Mistaken);
        match self.mistakes.iter_mut().find(|(own, _)| *own == mistake) {
            Some((_, count)) => *count += 1,
            None => self.mistakes.push((mistake, 1)),
        }
    }

    /// Saved moves do not say how many tries each took.
    pub(super) fn forget(&mut self) {
        self.records
            .get_mut()
            .iter_mut()
            .for_each(|record| record.showing = Showing::Restored);
        self.mistakes.clear();
    }

    /// Takes over what is known of the same exercise from before some moves were undone.
    pub fn remember(&mut self, earlier: &Practice) {
        let (records, known) = (self.records.get_mut(), earlier.records.borrow());
        records.retain(|own| !known.iter().any(|other| other.is_of(own.item, &own.goal)));
        records.extend(known.iter().cloned());
        self.mistakes.clone_from(&earlier.mistakes);
    }

    /// How the goals so far have gone.
    pub fn summary(&self) -> Summary {
        let mut summary = Summary {
            mistakes: self.mistakes.clone(),
            ..Summary::default()
        };
        let records = self.records.borrow();
        for (at, item) in self.items.iter().enumerate() {
            let record = records.iter().find(|own| own.is_of(at, &item.goal));
            let Some(record) = record else { continue };
            summary.goals += 1;
            match record.showing {
                Showing::Restored => summary.restored += 1,
                Showing::Right => summary.right += 1,
                Showing::Helped => summary.helped += 1,
                Showing::Mistaken => {}
            }
        }
        summary
    }
}
