//! An exercise: the student builds a derivation from its root, and each move is judged by the rules at once.

use super::feedback::wrong_result;
use crate::engine::{Answer, Attempt, Configuration, Goal, Outcome, Problem, Search, Status};
use crate::language::{RuleId, split};
use crate::limits::EXERCISE_GOALS;
use crate::notation::{Kind, Miss, Names, Node, NodeId, Tree, miss_sentence};
use crate::syntax::{ANY, Mode, Reading, Role, Start};
use crate::term::{ConstructorId, SortId, Symbol, Term};
use crate::text::listed;
use std::{fmt, rc::Rc};

/// What the student has to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Rules,
    /// Rules, and the result of each.
    Results,
}

impl Level {
    pub fn name(self) -> &'static str {
        if self == Level::Rules {
            "rules"
        } else {
            "results"
        }
    }

    pub fn named(name: &str) -> Option<Level> {
        [Level::Rules, Level::Results]
            .into_iter()
            .find(|level| level.name() == name)
    }
}

/// A move. Those that were accepted are all that needs to be saved of an exercise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Move {
    Rule(String),
    /// Which of the results that the rule can give.
    Result(usize),
    NoRule,
    /// Completes the current goal.
    Finish,
}

impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Move::Rule(name) => write!(f, "rule:{name}"),
            Move::Result(index) => write!(f, "result:{index}"),
            Move::NoRule => f.write_str("none"),
            Move::Finish => f.write_str("finish"),
        }
    }
}

impl Move {
    pub fn parse(text: &str) -> Option<Move> {
        match text.split_once(':').unwrap_or((text, "")) {
            ("rule", name) => Some(Move::Rule(name.into())),
            ("result", index) => index.parse().ok().map(Move::Result),
            ("none", _) => Some(Move::NoRule),
            ("finish", _) => Some(Move::Finish),
            _ => None,
        }
    }
}

/// What the student is asked for next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    PickRule,
    GiveResult,
    Finished,
}

/// A goal of the student's tree.
struct Item {
    goal: Goal,
    parent: Option<usize>,
    /// The answers with which the tree below it can still be completed.
    wanted: Vec<Answer>,
    rule: Option<RuleId>,
    /// The ways through its rule that fit its finished premises.
    ways: Vec<Attempt>,
    premises: Vec<usize>,
    answer: Option<Answer>,
}

pub struct Practice {
    pub problem: Rc<Problem>,
    level: Level,
    items: Vec<Item>,
    /// The root of each step so far, or the one root.
    roots: Vec<usize>,
    current: Option<usize>,
    pub moves: Vec<Move>,
}

impl Practice {
    /// An exercise, after as many of the saved moves as still make sense.
    pub fn new(problem: Rc<Problem>, level: Level, moves: &[Move]) -> Result<Practice, String> {
        problem.refresh();
        let proof = problem.solve(&problem.goal, Search::All);
        if !matches!(proof.status(), Status::Proved | Status::Failed)
            || Tree::new(problem.clone(), &proof).size(&proof) as usize > EXERCISE_GOALS
        {
            return Err(format!(
                "This program is no exercise: its derivation is endless, or has more than {EXERCISE_GOALS} nodes."
            ));
        }
        let mut practice = Practice {
            problem,
            level,
            items: Vec::new(),
            roots: Vec::new(),
            current: None,
            moves: Vec::new(),
        };
        practice.open_root(practice.problem.goal.clone());
        let _ = moves
            .iter()
            .try_for_each(|saved| practice.apply(saved.clone()));
        Ok(practice)
    }

    fn answers(&self, goal: &Goal) -> Vec<Answer> {
        self.problem
            .replies(goal, Search::All)
            .into_iter()
            .filter_map(|reply| reply.0)
            .collect()
    }

    fn open(&mut self, goal: Goal, parent: Option<usize>, wanted: Vec<Answer>) {
        let id = self.items.len();
        self.items.push(Item {
            goal,
            parent,
            wanted,
            rule: None,
            ways: Vec::new(),
            premises: Vec::new(),
            answer: None,
        });
        match parent {
            Some(parent) => self.items[parent].premises.push(id),
            None => self.roots.push(id),
        }
        self.current = (id < EXERCISE_GOALS).then_some(id);
    }

    /// Opens the next step's goal, unless the run is over.
    fn open_root(&mut self, goal: Goal) {
        let wanted = self.answers(&goal);
        let configuration = Configuration {
            form: 0,
            terms: goal.inputs.clone(),
            read: goal.read,
        };
        let over = wanted.is_empty()
            && !self.roots.is_empty()
            && self.problem.ending_at(&configuration).outcome == Outcome::Done;
        if !over {
            self.open(goal, None, wanted);
        }
    }

    pub fn task(&self) -> Task {
        self.current.map_or(Task::Finished, |id| {
            if self.items[id].rule.is_none() {
                Task::PickRule
            } else {
                Task::GiveResult
            }
        })
    }

    /// The goal that the student is at, and the rule picked for it.
    pub fn current(&self) -> Option<(&Goal, Option<RuleId>)> {
        self.current
            .map(|id| (&self.items[id].goal, self.items[id].rule))
    }

    /// The rules of the current goal's judgment.
    pub fn rules(&self) -> Vec<RuleId> {
        let own = |id: &RuleId| {
            self.current().is_some_and(|(goal, _)| {
                self.problem.language().rule(*id).judgment == goal.judgment
            })
        };
        self.problem
            .rules
            .rules_of(self.problem.semantics)
            .into_iter()
            .filter(own)
            .collect()
    }

    /// The ways in which a rule proves a goal with an answer that is wanted; or else why there is none.
    fn ways(&self, item: &Item, rule: RuleId) -> Result<Vec<Attempt>, String> {
        let problem = &self.problem;
        let attempts = problem.attempts(rule, &item.goal, &|_, premise| {
            problem.replies(premise, Search::All)
        });
        let (ways, others): (Vec<_>, Vec<_>) = attempts
            .into_iter()
            .partition(|it| it.result.as_ref().is_ok_and(|it| item.wanted.contains(it)));
        if !ways.is_empty() {
            return Ok(ways);
        }
        if others.iter().any(|it| it.result.is_ok()) {
            return Err(format!(
                "({}) applies here, but its result is not one that the rule below can use.",
                problem.language().rule(rule).name
            ));
        }
        let closest = others
            .into_iter()
            .filter_map(|attempt| Miss::new(problem, rule, attempt))
            .max_by_key(|miss| miss.score);
        Err(closest.map_or("That rule does not apply.".into(), |miss| {
            miss_sentence(problem, &miss)
        }))
    }

    fn applicable(&self, id: usize) -> Option<RuleId> {
        let item = &self.items[id];
        self.problem
            .rules
            .candidates(item.goal.judgment, &item.goal.inputs)
            .iter()
            .copied()
            .find(|rule| self.ways(item, *rule).is_ok())
    }

    /// Makes a move, or says what is wrong with it.
    pub fn apply(&mut self, chosen: Move) -> Result<(), String> {
        self.problem.refresh();
        let id = self.current.ok_or("The exercise is over.")?;
        self.play(id, &chosen)?;
        self.moves.push(chosen);
        Ok(())
    }

    fn play(&mut self, id: usize, chosen: &Move) -> Result<(), String> {
        match (chosen, self.task()) {
            (Move::Rule(name), Task::PickRule) => {
                let rule = self
                    .rules()
                    .into_iter()
                    .find(|rule| self.problem.language().rule(*rule).name == *name)
                    .ok_or("There is no such rule.")?;
                self.items[id].ways = self.ways(&self.items[id], rule)?;
                self.items[id].rule = Some(rule);
            }
            (Move::NoRule, Task::PickRule) if self.items[id].wanted.is_empty() => {
                self.current = None
            }
            (Move::NoRule, Task::PickRule) => {
                return Err(
                    "Some rule does apply here. Look at the outermost form of the phrase.".into(),
                );
            }
            (Move::Result(index), Task::GiveResult) => {
                let way = self.items[id]
                    .ways
                    .get(*index)
                    .ok_or("There is no such result.")?
                    .clone();
                self.close(
                    id,
                    way.result.clone().map_err(|_| "There is no such result.")?,
                );
                self.items[id].ways = vec![way];
            }
            (Move::Finish, _) => {
                while let Some(current) = self.current.filter(|_| self.items[id].answer.is_none()) {
                    let name =
                        |rule: RuleId| Move::Rule(self.problem.language().rule(rule).name.clone());
                    let next = if self.task() == Task::GiveResult {
                        Move::Result(0)
                    } else {
                        self.applicable(current).map_or(Move::NoRule, name)
                    };
                    self.play(current, &next)?;
                }
            }
            _ => return Err("That is not what is asked for here.".into()),
        }
        self.go_on();
        Ok(())
    }

    /// Opens premises and closes goals until the student has something to give.
    fn go_on(&mut self) {
        while let Some(id) = self.current {
            let item = &self.items[id];
            let Some(way) = item.ways.first() else {
                if !item.goal.star {
                    return;
                }
                self.walk(id);
                continue;
            };
            if let Some(next) = way.premises.get(item.premises.len()) {
                let alike = item
                    .ways
                    .iter()
                    .filter_map(|it| it.premises.get(item.premises.len()))
                    .filter(|it| it.goal == next.goal);
                self.open(
                    next.goal.clone(),
                    Some(id),
                    alike.filter_map(|it| it.answer.clone()).collect(),
                );
                continue;
            }
            let Ok(answer) = way.result.clone() else {
                return;
            };
            if self.level == Level::Results
                && !self
                    .problem
                    .grammar()
                    .judgment(item.goal.judgment)
                    .forms
                    .iter()
                    .all(|it| it.outputs.is_empty())
            {
                return;
            }
            self.close(id, answer);
        }
    }

    /// Opens the next step of a `→*`, or closes it where there is none.
    fn walk(&mut self, id: usize) {
        let item = &self.items[id];
        let judgment = self.problem.grammar().judgment(item.goal.judgment);
        let (context, labels) = (judgment.context(), judgment.labels);
        let reached = |step: &Answer| Answer {
            outputs: step.outputs[labels..].to_vec(),
            ..step.clone()
        };
        let from = |at: &Answer, star: bool| Goal {
            star,
            inputs: [&item.goal.inputs[..context], &at.outputs].concat(),
            read: at.read,
            ..item.goal.clone()
        };
        let start = Answer {
            form: 0,
            outputs: item.goal.inputs[context..].to_vec(),
            read: item.goal.read,
        };
        let here = item
            .premises
            .last()
            .and_then(|last| self.items[*last].answer.as_ref())
            .map_or(start, reached);
        let ends_well = |step: &Answer| match reached(step) {
            at if at.form == 0 => self
                .answers(&from(&at, true))
                .iter()
                .any(|end| item.wanted.contains(end)),
            at => item.wanted.contains(&at),
        };
        let steps: Vec<Answer> = if here.form == 0 {
            self.answers(&from(&here, false))
                .into_iter()
                .filter(ends_well)
                .collect()
        } else {
            Vec::new()
        };
        if steps.is_empty() {
            self.close(id, here)
        } else {
            self.open(from(&here, false), Some(id), steps)
        }
    }

    fn close(&mut self, id: usize, answer: Answer) {
        self.items[id].answer = Some(answer.clone());
        self.current = self.items[id].parent;
        match self.current {
            Some(parent) => {
                let (goal, at) = (
                    self.items[id].goal.clone(),
                    self.items[parent].premises.len() - 1,
                );
                self.items[parent].ways.retain(|way| {
                    way.premises
                        .get(at)
                        .is_some_and(|it| it.goal == goal && it.answer.as_ref() == Some(&answer))
                });
            }
            None if self.problem.is_stepped() => {
                if let Some(goal) = self.problem.goal_at(&self.problem.after(&answer)) {
                    self.open_root(goal);
                }
            }
            None => {}
        }
    }

    /// Judges a typed result, in any spelling and with the names that are on the screen.
    pub fn answer(&mut self, text: &str, names: &Names) -> Result<(), String> {
        let (grammar, item) = (
            self.problem.grammar(),
            &self.items[self.current.ok_or("The exercise is over.")?],
        );
        let (rule, judgment) = (
            self.problem
                .language()
                .rule(item.rule.ok_or("Pick a rule first.")?),
            grammar.judgment(item.goal.judgment),
        );
        let forms: Vec<_> = judgment.forms.iter().map(|form| form.result).collect();
        let reading = Reading {
            mode: Mode::Value,
            start: Start::Constructors(&forms),
            named: Some(&|name| names.meaning(name)),
        };
        // A result that is a state alone may also be written in any way that a program's state may.
        let as_state = |(form, result): (usize, &ConstructorId)| match grammar
            .constructor(*result)
            .operands[..]
        {
            [sort] if grammar.collection(sort).is_some() && !text.trim().is_empty() => {
                Some((form, vec![grammar.parse_state(text, sort).ok()?]))
            }
            _ => None,
        };
        let (form, typed) = match grammar.parse(text, &reading) {
            Ok(typed) => (typed.start, typed.term.operands().to_vec()),
            Err(error) => forms
                .iter()
                .enumerate()
                .find_map(as_state)
                .ok_or(format!("That does not parse: {error}."))?,
        };
        let answers: Vec<&Answer> = item
            .ways
            .iter()
            .filter_map(|way| way.result.as_ref().ok())
            .collect();
        let right = answers
            .iter()
            .position(|it| usize::from(it.form) == form && it.outputs[judgment.labels..] == typed);
        match (right, answers.first()) {
            (Some(index), _) => self.apply(Move::Result(index)),
            (None, Some(first)) => Err(wrong_result(&self.problem, rule, form, &typed, first)),
            (None, None) => Err("Pick a rule first.".into()),
        }
    }

    pub fn hint(&self) -> String {
        let Some(id) = self.current else {
            return "The exercise is over.".into();
        };
        let (language, item) = (self.problem.language(), &self.items[id]);
        self.problem.refresh();
        match (item.rule, item.ways.first()) {
            (Some(rule), Some(way)) => {
                let (grammar, [_, outputs]) = (
                    &language.grammar,
                    split(&language.grammar, &language.rule(rule).conclusion),
                );
                let value = |(name, sort, value): &(Symbol, SortId, Term)| {
                    let metavariable = Term::Meta(*name, *sort);
                    let used = outputs
                        .iter()
                        .flat_map(|it| it.0.subterms())
                        .any(|part| *part == metavariable);
                    used.then(|| {
                        format!(
                            "{} is {}",
                            grammar.mention(&metavariable, ANY),
                            grammar.mention(value, *sort)
                        )
                    })
                };
                let values: Vec<String> = way.bindings.iter().filter_map(value).collect();
                let rule = language.rule(rule);
                let given = if values.is_empty() {
                    String::new()
                } else {
                    format!(", where {}", listed(&values, "and"))
                };
                format!(
                    "({}) concludes {}{given}.",
                    rule.name,
                    language.grammar.mention(&rule.conclusion, ANY)
                )
            }
            _ => self.applicable(id).map_or(
                "Check each rule's pattern, premises and side conditions: none goes through."
                    .into(),
                |rule| format!("Try ({}).", language.rule(rule).name),
            ),
        }
    }

    /// How many trees have been begun.
    pub fn tree_count(&self) -> usize {
        self.roots.len()
    }

    /// One of the trees, and the node in it that the student is at.
    pub fn tree(&self, index: usize) -> (Tree, Option<NodeId>) {
        let (mut tree, mut current) = (Tree::sketch(self.problem.clone()), None);
        // Each entry is a node to attach, and the item that it shows.
        let mut pending: Vec<(Node, Option<usize>)> = self
            .roots
            .get(index)
            .map(|root| (self.node(*root, None), Some(*root)))
            .into_iter()
            .collect();
        while let Some((node, item)) = pending.pop() {
            let id = tree.attach(node.clone());
            let Some(item) = item else { continue };
            current = current.or((self.current == Some(item)).then_some(id));
            let mut above: Vec<_> = self.items[item]
                .premises
                .iter()
                .map(|premise| (self.node(*premise, Some(id)), Some(*premise)))
                .collect();
            let written = node
                .rule
                .filter(|_| node.attempt.is_some())
                .map_or(&[][..], |rule| &self.problem.language().rule(rule).premises);
            for (at, _) in written
                .iter()
                .enumerate()
                .filter(|(_, it)| !matches!(self.problem.grammar().role(it), Role::Form { .. }))
            {
                let mut condition = node.clone();
                (condition.kind, condition.parent) = (Kind::Condition(at), Some(id));
                above.insert(at.min(above.len()), (condition, None));
            }
            pending.extend(above.into_iter().rev());
        }
        (tree, current)
    }

    fn node(&self, id: usize, parent: Option<NodeId>) -> Node {
        let item = &self.items[id];
        let kind = match (&item.answer, item.goal.star) {
            (_, true) => Kind::Steps(0..item.premises.len()),
            (Some(_), _) => Kind::Proved,
            _ if self.current.is_none() && item.wanted.is_empty() => Kind::Failed,
            _ => Kind::Open,
        };
        let mut node = Node::new(kind, item.goal.clone());
        (node.answer, node.rule, node.parent) = (item.answer.clone(), item.rule, parent);
        node.attempt = item
            .ways
            .first()
            .filter(|_| item.answer.is_some())
            .cloned()
            .map(Rc::new);
        node
    }
}
