//! The order in which a replay opens and settles the nodes of a tree.

use crate::engine::{Moment, Proof};
use crate::notation::{Kind, NodeId, Tree};

/// About how many nodes a replay opens. Those above them stay folded.
const REPLAYED: usize = 150;

/// A node's place in the replay. Its times are the numbers of frames.
pub struct Entry {
    pub id: NodeId,
    pub parent: Option<usize>,
    pub premises: Vec<usize>,
    pub opens: usize,
    pub settles: usize,
    /// The first entry of the inference with unknowns that it is a part of.
    pub inference: Option<usize>,
}

/// What one frame is about.
#[derive(Clone, Copy)]
pub struct Event {
    pub entry: usize,
    /// How far the entry's inference has got.
    pub moment: Option<Moment>,
}

#[derive(Default)]
pub struct Script {
    /// Each before its premises.
    pub entries: Vec<Entry>,
    pub events: Vec<Event>,
}

impl Script {
    /// The tree stays folded as it was.
    pub fn new(tree: &mut Tree, root: NodeId) -> Script {
        let fold = |id: NodeId| (id, tree.node(id).open);
        let folds: Vec<_> = tree.visible(root).into_iter().map(fold).collect();
        tree.open_to(root, usize::MAX, REPLAYED);
        let mut script = Script::default();
        script.record(tree, root, None);
        // In one more frame, the unknowns that are left get their letters.
        if script.entries[0].inference.is_some() {
            script.events.push(Event {
                entry: 0,
                moment: None,
            });
        }
        for entry in &script.entries {
            tree.set_open(entry.id, false);
        }
        for (id, open) in folds {
            tree.set_open(id, open);
        }
        script
    }

    /// Adds a frame, and gives its number.
    fn happen(&mut self, entry: usize, moment: Option<Moment>) -> usize {
        let inference = self.entries[entry].inference;
        let last = self
            .events
            .last()
            .filter(|last| self.entries[last.entry].inference == inference);
        // Premises are shown in their rule's order, and may have been solved in another.
        let moment = moment.max(last.and_then(|last| last.moment));
        self.events.push(Event { entry, moment });
        self.events.len()
    }

    /// The recursion is no deeper than `REPLAYED`.
    fn record(&mut self, tree: &Tree, id: NodeId, parent: Option<usize>) -> usize {
        let (index, node) = (self.entries.len(), tree.node(id));
        let (proof, condition) = (node.proof.as_ref(), matches!(node.kind, Kind::Condition(_)));
        let (posed, below) = (
            proof.and_then(Proof::posed),
            parent.and_then(|parent| self.entries[parent].inference),
        );
        let inference = if posed.is_some() {
            below.or(Some(index))
        } else {
            below.filter(|_| condition)
        };
        let opens = self.events.len() + 1;
        self.entries.push(Entry {
            id,
            parent,
            premises: Vec::new(),
            opens,
            settles: opens,
            inference,
        });
        self.happen(index, posed);
        for &premise in tree.visible_children(id) {
            let premise = self.record(tree, premise, Some(index));
            self.entries[index].premises.push(premise);
        }
        // A condition has no result to wait for, and a goal that was never tried gets none.
        let untried = node.kind == Kind::Open && node.rule.is_none() && !node.has_premises();
        if !condition && !untried {
            self.entries[index].settles = self.happen(index, proof.and_then(Proof::concluded));
        }
        index
    }
}
