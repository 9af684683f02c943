//! A derivation as a reader unfolds it. A node is made when it is first opened, so a tree may be of any size.

use super::diagnosis::{near_misses, stuck_step};
use crate::engine::{Answer, Attempt, Goal, Problem, Proof, Search, Status};
use crate::language::{RuleId, Source, split};
use crate::limits;
use crate::pace::{Every, finish};
use crate::syntax::{JudgmentKind, Role};
use crate::term::Term;
use rustc_hash::FxHashMap;
use std::{ops::Range, rc::Rc};

/// An index into a tree's nodes.
pub type NodeId = usize;

/// A `→*` with more steps than this opens into runs of steps.
const STEPS_ABREAST: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A rule is applied.
    Proved,
    /// Some of the steps of a `→*`.
    Steps(Range<usize>),
    /// A condition that its rule writes above the bar, by its index among the premises.
    Condition(usize),
    /// No rule applies. The rule that came closest is shown.
    Failed,
    /// A goal that is also further down.
    Recurs,
    /// A goal with no answer yet.
    Open,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Kind,
    pub goal: Goal,
    pub answer: Option<Answer>,
    pub proof: Option<Proof>,
    pub rule: Option<RuleId>,
    pub attempt: Option<Rc<Attempt>>,
    pub parent: Option<NodeId>,
    /// How many goals lie between it and its parent, when a long way up has been skipped.
    pub skipped: usize,
    /// The rule applications above it.
    pub above: u32,
    /// Whether it is where a failure lies.
    pub culprit: bool,
    pub open: bool,
    children: Option<Vec<NodeId>>,
}

impl Node {
    /// A node with nothing above it yet.
    pub fn new(kind: Kind, goal: Goal) -> Node {
        Node {
            kind,
            goal,
            answer: None,
            proof: None,
            rule: None,
            attempt: None,
            parent: None,
            skipped: 0,
            above: 0,
            culprit: false,
            open: false,
            children: None,
        }
    }

    /// The node as it was before its result was known.
    pub fn unanswered(&self) -> Node {
        let kind = if self.kind == Kind::Proved {
            Kind::Open
        } else {
            self.kind.clone()
        };
        Node {
            kind,
            answer: None,
            attempt: None,
            culprit: false,
            ..self.clone()
        }
    }

    /// How many premises it has, whether or not they are in view.
    pub fn premise_count(&self, problem: &Problem) -> usize {
        match (&self.children, &self.kind, self.rule) {
            (Some(children), ..) => children.len(),
            (_, Kind::Steps(steps), _) => steps.len(),
            (_, _, Some(rule)) if self.has_premises() => {
                problem.language().rule(rule).premises.len()
            }
            _ => 0,
        }
    }

    pub fn has_premises(&self) -> bool {
        match (&self.children, &self.kind) {
            (Some(children), _) => !children.is_empty(),
            (_, Kind::Steps(steps)) => !steps.is_empty(),
            (_, Kind::Condition(_) | Kind::Recurs) => false,
            _ => self.above > 0,
        }
    }
}

#[derive(Clone)]
pub struct Tree {
    pub problem: Rc<Problem>,
    nodes: Vec<Node>,
    sizes: FxHashMap<usize, Vec<u32>>,
}

impl Tree {
    /// The root, at index 0, of a tree that is built by hand.
    pub fn sketch(problem: Rc<Problem>) -> Tree {
        Tree {
            problem,
            nodes: Vec::new(),
            sizes: FxHashMap::default(),
        }
    }

    /// The tree of a proof, folded.
    pub fn new(problem: Rc<Problem>, proof: &Proof) -> Tree {
        problem.refresh();
        let mut tree = Tree::sketch(problem);
        tree.add_proof(None, proof);
        tree
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }

    pub fn get(&self, id: NodeId) -> Option<&Node> {
        self.nodes.get(id)
    }

    /// Adds a node to a tree that is built by hand, open and above its parent.
    pub fn attach(&mut self, node: Node) -> NodeId {
        let id = self.nodes.len();
        if let Some(parent) = node.parent {
            self.nodes[parent].children.get_or_insert_default().push(id);
        }
        self.nodes.push(Node {
            open: true,
            children: Some(Vec::new()),
            ..node
        });
        id
    }

    fn push(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The rule applications in a proof.
    pub fn size(&mut self, proof: &Proof) -> u32 {
        self.sizes_beside(proof)[proof.index()]
    }

    /// The size of each proof in the same derivation as this one.
    fn sizes_beside(&mut self, proof: &Proof) -> &[u32] {
        let language = self.problem.language();
        self.sizes
            .entry(proof.derivation_key())
            .or_insert_with(|| proof.sizes(language))
    }

    fn add_proof(&mut self, parent: Option<NodeId>, proof: &Proof) -> NodeId {
        let goal = proof.goal(self.problem.grammar());
        let above = self.size(proof) - u32::from(!goal.star).min(self.size(proof));
        let mut node = Node {
            answer: proof.answer(),
            proof: Some(proof.clone()),
            rule: proof.rule(),
            parent,
            above,
            ..Node::new(Kind::Open, goal)
        };
        let recurs = || {
            self.ancestors(parent)
                .any(|id| self.nodes[id].goal == node.goal)
        };
        match proof.status() {
            Status::Recurs | Status::Loops if proof.status() == Status::Recurs || recurs() => {
                (node.kind, node.culprit) = (Kind::Recurs, true)
            }
            _ if node.goal.star => node.kind = Kind::Steps(0..proof.premise_count()),
            Status::Proved => {
                (node.kind, node.attempt) =
                    (Kind::Proved, self.problem.instantiation(proof).map(Rc::new))
            }
            Status::Failed | Status::Loops => {
                let miss = near_misses(&self.problem, proof).into_iter().next();
                (node.kind, node.culprit) = (
                    Kind::Failed,
                    miss.as_ref().is_none_or(|miss| miss.deeper.is_none()),
                );
                let tried = miss
                    .iter()
                    .flat_map(|miss| &miss.attempt.premises)
                    .filter_map(|it| it.proof.as_ref());
                node.above = tried
                    .map(|proof| self.size(proof).max(1))
                    .fold(0, u32::saturating_add);
                (node.rule, node.attempt) =
                    miss.map(|miss| (miss.rule, Rc::new(miss.attempt))).unzip();
            }
            _ => {}
        }
        // A rule whose premises are all conditions, or a `→*` that is stuck at once, has nothing else to be counted.
        let conditions = node
            .rule
            .is_some_and(|rule| !self.problem.language().rule(rule).premises.is_empty());
        let eager = node.above == 0 && (conditions || node.goal.star);
        let id = self.push(node);
        if eager {
            self.make_children(id);
        }
        id
    }

    /// A node and those below it, down to the root.
    pub fn ancestors(&self, id: Option<NodeId>) -> impl Iterator<Item = NodeId> {
        std::iter::successors(id, |id| self.nodes[*id].parent)
    }

    /// The node to show the tree from, for a given one to be in it: the root, unless a long way up was skipped.
    pub fn start_of(&self, id: NodeId) -> NodeId {
        self.ancestors(Some(id))
            .find(|id| self.nodes[*id].skipped > 0)
            .unwrap_or(0)
    }

    /// The premises of a node that are in view.
    pub fn visible_children(&self, id: NodeId) -> &[NodeId] {
        self.nodes[id]
            .children
            .as_deref()
            .filter(|_| self.nodes[id].open)
            .unwrap_or_default()
    }

    /// The nodes in view from `root` up, each before its premises.
    pub fn visible(&self, root: NodeId) -> Vec<NodeId> {
        let (mut pending, mut order) = (vec![root], Vec::new());
        while let Some(id) = pending.pop() {
            order.push(id);
            pending.extend(self.visible_children(id).iter().rev());
        }
        order
    }

    pub fn set_open(&mut self, id: NodeId, open: bool) {
        if open {
            self.problem.refresh();
            self.make_children(id);
        }
        self.nodes[id].open = open;
    }

    /// Shows `depth` levels of premises above a node and no more, breadth first, up to about `most` nodes.
    /// Says whether all that was asked for is shown.
    pub fn open_to(&mut self, root: NodeId, depth: usize, most: usize) -> bool {
        finish(self.open_to_paced(root, depth, most))
    }

    pub(crate) async fn open_to_paced(&mut self, root: NodeId, depth: usize, most: usize) -> bool {
        self.problem.refresh();
        let mut pace = Every::new(16);
        let (mut queue, mut shown, mut whole) =
            (std::collections::VecDeque::from([(root, 0)]), 1, true);
        while let Some((id, level)) = queue.pop_front() {
            pace.tick().await;
            let wanted = level < depth && self.nodes[id].has_premises();
            self.nodes[id].open = wanted && shown < most;
            whole &= self.nodes[id].open == wanted;
            if self.nodes[id].open {
                self.make_children(id);
                shown += self.visible_children(id).len();
                queue.extend(
                    self.visible_children(id)
                        .iter()
                        .map(|child| (*child, level + 1)),
                );
            }
        }
        whole
    }

    /// Opens the way along proofs that lead up from the root, and gives the last one's node. A way that is too long
    /// to show starts at a node that stands apart, a little below its end.
    pub fn reveal(&mut self, way: &[Proof], longest: usize) -> NodeId {
        let (mut id, mut rest) = (0, way.get(1..).unwrap_or_default());
        if rest.len() > longest {
            let skipped = rest.len() - longest.min(3) - 1;
            id = self.add_proof(Some(0), &rest[skipped]);
            (self.nodes[id].skipped, rest) = (skipped, &rest[skipped + 1..]);
        }
        for proof in rest {
            let Some(child) = self.child_for(id, proof) else {
                break;
            };
            id = child;
        }
        id
    }

    /// Opens a node as far as the premise with the given proof, through any runs of steps between them.
    fn child_for(&mut self, id: NodeId, proof: &Proof) -> Option<NodeId> {
        self.set_open(id, true);
        let (goal, children) = (
            proof.goal(self.problem.grammar()),
            self.visible_children(id).to_vec(),
        );
        let is_it = |own: &Proof| {
            own.derivation_key() == proof.derivation_key() && own.index() == proof.index()
        };
        let node = |child: &NodeId| &self.nodes[*child];
        let exact = children
            .iter()
            .find(|it| node(it).proof.as_ref().is_some_and(is_it));
        let alike = || {
            children
                .iter()
                .find(|it| node(it).goal == goal && node(it).proof.is_some())
        };
        if let Some(child) = exact.or_else(alike) {
            return Some(*child);
        }
        let holds = |child: &&NodeId| match (&node(child).kind, &node(child).proof) {
            (Kind::Steps(steps), Some(star)) => steps.clone().any(|at| is_it(&star.premise(at))),
            _ => false,
        };
        let last_steps = || {
            children
                .iter()
                .rfind(|it| matches!(node(it).kind, Kind::Steps(_)))
        };
        let inner = *children.iter().find(holds).or_else(last_steps)?;
        self.child_for(inner, proof)
    }

    fn make_children(&mut self, id: NodeId) {
        let node = self.nodes[id].clone();
        let (None, Some(proof)) = (&node.children, &node.proof) else {
            return;
        };
        let children = match (&node.kind, node.rule.zip(node.attempt.as_ref())) {
            (Kind::Recurs | Kind::Condition(_), _) => Vec::new(),
            (Kind::Steps(steps), _) => self.steps(id, proof, steps.clone()),
            (_, Some((rule, attempt))) => self.premises(id, rule, attempt),
            _ => {
                let problem = self.problem.clone();
                let judged = |it: &Proof| {
                    problem
                        .grammar()
                        .judgment(it.goal(problem.grammar()).judgment)
                        .kind
                        != JudgmentKind::Function
                };
                proof
                    .premises()
                    .filter(judged)
                    .take(limits::SYMBOLS)
                    .map(|premise| self.add_proof(Some(id), &premise))
                    .collect()
            }
        };
        self.nodes[id].children = Some(children);
    }

    fn premises(&mut self, id: NodeId, rule: RuleId, attempt: &Rc<Attempt>) -> Vec<NodeId> {
        let problem = self.problem.clone();
        let mut children = Vec::new();
        for (index, pattern) in problem.language().rule(rule).premises.iter().enumerate() {
            let tried = attempt
                .premises
                .iter()
                .find(|it| it.source == Source::Premise(index));
            children.extend(
                match (
                    tried.and_then(|it| it.proof.as_ref()),
                    problem.grammar().role(pattern),
                ) {
                    (Some(proof), _) => Some(self.add_proof(Some(id), proof)),
                    (None, Role::Form { judgment, star, .. }) => {
                        self.unreached(pattern, attempt)
                            .filter(|_| !problem.rules.has_unknowns(judgment))
                            .map(|inputs| {
                                // As on the slides, a premise after the failed one is still worked out if its inputs are known.
                                let goal = Goal {
                                    judgment,
                                    star,
                                    inputs,
                                    read: self.nodes[id].goal.read,
                                };
                                self.add_proof(Some(id), &problem.solve(&goal, Search::First))
                            })
                    }
                    _ => {
                        let condition =
                            Node::new(Kind::Condition(index), self.nodes[id].goal.clone());
                        Some(self.push(Node {
                            rule: Some(rule),
                            attempt: Some(attempt.clone()),
                            parent: Some(id),
                            ..condition
                        }))
                    }
                },
            );
        }
        children
    }

    /// The inputs of a premise that a failed rule did not get to, if they are just metavariables that it had bound.
    fn unreached(&self, pattern: &Term, attempt: &Attempt) -> Option<Vec<Term>> {
        let value = |(input, _): &(Term, _)| {
            if let Term::Meta(name, _) = input {
                attempt.value_of(*name).cloned()
            } else {
                None
            }
        };
        let after_premise = attempt
            .result
            .as_ref()
            .is_err_and(|failure| matches!(failure.blame.source, Source::Premise(_)));
        split(self.problem.grammar(), pattern)[0]
            .iter()
            .map(value)
            .collect::<Option<_>>()
            .filter(|_| after_premise)
    }

    fn steps(&mut self, id: NodeId, star: &Proof, steps: Range<usize>) -> Vec<NodeId> {
        let mut children = Vec::new();
        if steps.len() <= STEPS_ABREAST {
            children.extend(
                steps
                    .clone()
                    .map(|at| self.add_proof(Some(id), &star.premise(at))),
            );
            // Where the steps end is at fault only if the rule below wanted them to end elsewhere.
            let is_rule = |kind: &&Kind| !matches!(kind, Kind::Steps(_));
            let wanting = self
                .ancestors(Some(id))
                .map(|id| &self.nodes[id].kind)
                .find(is_rule)
                == Some(&Kind::Failed);
            let stuck = (wanting && steps.end == star.premise_count())
                .then(|| stuck_step(&self.problem, star))
                .flatten();
            children.extend(stuck.map(|step| self.add_proof(Some(id), &step)));
            return children;
        }
        let length = 10usize.pow((steps.len() - 1).ilog10());
        let labels = self
            .problem
            .grammar()
            .judgment(self.nodes[id].goal.judgment)
            .labels;
        for start in steps.clone().step_by(length) {
            let part = start..steps.end.min(start + length);
            let goal = Goal {
                star: true,
                ..star.premise(start).goal(self.problem.grammar())
            };
            let answer = star.premise(part.end - 1).answer().map(|it| Answer {
                outputs: it.outputs[labels..].to_vec(),
                ..it
            });
            let above = part
                .clone()
                .map(|at| self.size(&star.premise(at)))
                .fold(0, u32::saturating_add);
            children.push(self.push(Node {
                answer,
                proof: Some(star.clone()),
                parent: Some(id),
                above,
                ..Node::new(Kind::Steps(part), goal)
            }));
        }
        children
    }

    /// The way up to the rule application of a given number, counting from 0 with each before its premises.
    pub fn way_to(&mut self, mut number: u32) -> Vec<Proof> {
        let Some(root) = self.nodes[0].proof.clone() else {
            return Vec::new();
        };
        let sizes = self.sizes_beside(&root);
        let onward = |proof: &Proof| {
            let above = proof
                .premises()
                .map(|it| sizes[it.index()])
                .fold(0, u32::saturating_add);
            number = number.checked_sub(sizes[proof.index()].saturating_sub(above))?;
            for premise in proof.premises() {
                match number.checked_sub(sizes[premise.index()]) {
                    Some(rest) => number = rest,
                    None => return Some(premise),
                }
            }
            None
        };
        std::iter::successors(Some(root), onward).collect()
    }

    /// The number of the first use of a rule from number `from` on.
    pub fn find_use(&mut self, rule: RuleId, from: u32) -> Option<u32> {
        let root = self.nodes[0].proof.clone()?;
        let (sizes, mut pending, mut number) = (self.sizes_beside(&root), vec![root], 0u32);
        while let Some(proof) = pending.pop() {
            let size = sizes[proof.index()];
            if number.saturating_add(size) <= from {
                number += size;
                continue;
            }
            if proof.rule() == Some(rule) && number >= from {
                return Some(number);
            }
            number += u32::from(!proof.is_star());
            pending.extend(proof.premises().rev());
        }
        None
    }
}
