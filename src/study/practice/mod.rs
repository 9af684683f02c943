//! An exercise: the student builds a derivation from its root, and each move is judged by the rules at once.

mod answers;
mod summary;
mod trees;
mod ways;

pub use summary::{Mistake, Summary};

use crate::engine::{Answer, Attempt, Configuration, Goal, Outcome, Problem, Search, Status};
use crate::language::RuleId;
use crate::limits::EXERCISE_GOALS;
use crate::notation::Tree;
use crate::syntax::Purpose;
use std::{cell::RefCell, fmt, rc::Rc};
use summary::{Record, Showing};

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
    records: RefCell<Vec<Record>>,
    mistakes: Vec<(Mistake, usize)>,
}

/// A judgment with unknowns may have no end of answers, and each that an exercise needs is asked for by itself.
fn breadth(problem: &Problem, goal: &Goal) -> Search {
    if problem.rules.has_unknowns(goal.judgment) {
        Search::First
    } else {
        Search::All
    }
}

impl Practice {
    /// An exercise, after as many of the saved moves as still make sense.
    pub fn new(problem: Rc<Problem>, level: Level, moves: &[Move]) -> Result<Practice, String> {
        problem.refresh();
        let proof = problem.solve(&problem.goal, breadth(&problem, &problem.goal));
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
            records: RefCell::default(),
            mistakes: Vec::new(),
        };
        practice.open_root(practice.problem.goal.clone());
        let _ = moves
            .iter()
            .try_for_each(|saved| practice.apply(saved.clone()));
        practice.forget();
        Ok(practice)
    }

    fn answers(&self, goal: &Goal) -> Vec<Answer> {
        self.problem
            .replies(goal, breadth(&self.problem, goal))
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
        let mut rules = self.expanded_rules();
        rules.retain(|id| self.problem.language().is_written(*id));
        rules
    }

    /// The same, with one for each frame of a rule's context.
    fn expanded_rules(&self) -> Vec<RuleId> {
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

    /// Makes a move, or says what is wrong with it.
    pub fn apply(&mut self, chosen: Move) -> Result<(), String> {
        self.problem.refresh();
        let id = self.current.ok_or("The exercise is over.")?;
        let is_pick = self.task() == Task::PickRule;
        if let Err(why) = self.play(id, &chosen) {
            let name = |rule: RuleId| self.problem.language().rule(rule).name.clone();
            let picked = match chosen {
                Move::Rule(picked)
                    if is_pick && self.rules().into_iter().any(|rule| name(rule) == picked) =>
                {
                    Some(picked)
                }
                Move::NoRule if is_pick => None,
                _ => return Err(why),
            };
            self.record_mistake(id, Mistake::Rule(picked, self.applicable(id).map(name)));
            return Err(why);
        }
        self.record(id, Showing::Right);
        self.moves.push(chosen);
        Ok(())
    }

    fn play(&mut self, id: usize, chosen: &Move) -> Result<(), String> {
        match (chosen, self.task()) {
            (Move::Rule(name), Task::PickRule) => {
                let (language, mut rules) = (self.problem.language(), self.expanded_rules());
                rules.retain(|rule| language.rule(*rule).name == *name);
                let first = *rules.first().ok_or("There is no such rule.")?;
                rules.retain(|rule| language.written_rule(*rule) == first);
                let fits =
                    |rule: &&RuleId| rules.len() > 1 && self.ways(&self.items[id], **rule).is_ok();
                let rule = *rules.iter().find(fits).unwrap_or(&first);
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
                    self.record(current, Showing::Helped);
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
            let purpose = self.problem.grammar().purpose(item.goal.judgment);
            let Some(way) = item.ways.first() else {
                if purpose.is_some() && self.pass_auxiliary(id).is_some() {
                    continue;
                }
                if !self.items[id].goal.star {
                    return;
                }
                self.walk(id);
                continue;
            };
            if let Some(next) = way.premises.get(item.premises.len()) {
                let alike = item
                    .ways
                    .iter()
                    .filter_map(|way| way.premises.get(item.premises.len()))
                    .filter(|premise| premise.goal == next.goal);
                self.open(
                    next.goal.clone(),
                    Some(id),
                    alike.filter_map(|premise| premise.answer.clone()).collect(),
                );
                continue;
            }
            let Ok(answer) = way.result.clone() else {
                return;
            };
            if self.level == Level::Results
                && purpose.is_none()
                && !self
                    .problem
                    .grammar()
                    .judgment(item.goal.judgment)
                    .forms
                    .iter()
                    .all(|form| form.outputs.is_empty())
            {
                return;
            }
            self.close(id, answer);
        }
    }

    /// Takes the move at a goal that no tree shows.
    fn pass_auxiliary(&mut self, id: usize) -> Option<()> {
        let item = &self.items[id];
        if self.problem.grammar().purpose(item.goal.judgment) == Some(Purpose::Aside) {
            self.close(id, item.wanted.first()?.clone());
        } else {
            let rule = self.applicable(id)?;
            (self.items[id].ways, self.items[id].rule) = (self.ways(item, rule).ok()?, Some(rule));
        }
        Some(())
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
                    way.premises.get(at).is_some_and(|premise| {
                        premise.goal == goal && premise.answer.as_ref() == Some(&answer)
                    })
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
}
