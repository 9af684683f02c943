//! The order in which the search does its tasks.
//!
//! Depth first, answers come in the order of the rules, which links rely on. By cost, every derivation is reached in
//! the end, and the smallest first.

use std::collections::{BTreeMap, VecDeque};

pub(super) enum Agenda<T> {
    DepthFirst(Vec<T>),
    ByCost {
        queues: BTreeMap<u64, VecDeque<T>>,
        count: usize,
    },
}

impl<T> Agenda<T> {
    pub fn by_cost() -> Agenda<T> {
        Agenda::ByCost {
            queues: BTreeMap::new(),
            count: 0,
        }
    }

    pub fn is_depth_first(&self) -> bool {
        matches!(self, Agenda::DepthFirst(_))
    }

    pub fn len(&self) -> usize {
        match self {
            Agenda::DepthFirst(stack) => stack.len(),
            Agenda::ByCost { count, .. } => *count,
        }
    }

    pub fn push(&mut self, cost: u64, task: T) {
        match self {
            Agenda::DepthFirst(stack) => stack.push(task),
            Agenda::ByCost { queues, count } => {
                *count += 1;
                queues.entry(cost).or_default().push_back(task);
            }
        }
    }

    /// Makes the tasks that were pushed since it was this long come up in the order in which they were pushed.
    pub fn keep_order_from(&mut self, length: usize) {
        if let Agenda::DepthFirst(stack) = self {
            stack[length..].reverse();
        }
    }

    pub fn pop(&mut self) -> Option<T> {
        match self {
            Agenda::DepthFirst(stack) => stack.pop(),
            Agenda::ByCost { queues, count } => loop {
                let mut cheapest = queues.first_entry()?;
                match cheapest.get_mut().pop_front() {
                    Some(task) => {
                        *count -= 1;
                        break Some(task);
                    }
                    None => drop(cheapest.remove()),
                }
            },
        }
    }

    /// A cost that no task is under, if it goes by cost.
    pub fn least_cost(&self) -> Option<u64> {
        match self {
            Agenda::DepthFirst(_) => None,
            Agenda::ByCost { queues, .. } => queues.keys().next().copied(),
        }
    }
}
