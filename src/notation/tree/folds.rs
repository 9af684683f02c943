//! Folds and places that are given by position, so that they mean something in another copy of the
//! tree, and in the tree of the next step.

use super::{NodeId, Tree};
use crate::limits;

impl Tree {
    /// What is in view above `root`, each node before its premises: `0` for one that is folded, `-`
    /// for one with no premises, and for an open one `1`, its premises and `.`.
    pub fn folds(&self, root: NodeId) -> String {
        let (mut folds, mut pending) = (String::new(), vec![Some(root)]);
        while let Some(next) = pending.pop() {
            folds.push(match next {
                None => '.',
                Some(id) if !self.nodes[id].has_premises() => '-',
                Some(id) if !self.nodes[id].open => '0',
                Some(id) => {
                    pending.push(None);
                    pending.extend(self.visible_children(id).iter().rev().copied().map(Some));
                    '1'
                }
            });
        }
        folds.trim_end_matches(['.', '-']).into()
    }

    /// Folds and opens the nodes that stand where those of `folds` did, and leaves the others.
    pub fn refold(&mut self, root: NodeId, folds: &str) {
        let (mut levels, mut shown) = (vec![vec![root]], 1);
        for sign in folds.chars() {
            if sign == '.' {
                levels.pop();
                continue;
            }
            let Some(level) = levels
                .last_mut()
                .filter(|_| shown <= 2 * limits::OPEN_NODES)
            else {
                return;
            };
            let node = level.pop().filter(|id| self.nodes[*id].has_premises());
            if let Some(id) = node.filter(|_| sign != '-') {
                self.set_open(id, sign == '1');
            }
            if sign == '1' {
                let premises = node.map_or(&[][..], |id| self.visible_children(id));
                shown += premises.len();
                levels.push(premises.iter().rev().copied().collect());
            }
        }
    }

    /// The way to a node from [`Tree::start_of`] it, as the place of each premise.
    pub fn places_to(&self, id: NodeId) -> Vec<usize> {
        let start = self.start_of(id);
        let place = |id: NodeId| {
            let siblings = self.nodes[self.nodes[id].parent?].children.as_ref()?;
            siblings.iter().position(|sibling| *sibling == id)
        };
        let way = self.ancestors(Some(id)).take_while(|id| *id != start);
        let mut places: Vec<usize> = way.filter_map(place).collect();
        places.reverse();
        places
    }

    /// The node that such a way leads to, or the last one on it that there is.
    pub fn along(&mut self, mut id: NodeId, places: &[usize]) -> NodeId {
        for place in places.iter().take(limits::OPEN_NODES) {
            self.set_open(id, true);
            match self.visible_children(id).get(*place) {
                Some(premise) => id = *premise,
                None => break,
            }
        }
        id
    }
}
