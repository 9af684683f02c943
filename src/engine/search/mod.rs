//! The search: finds a goal's answers under any rules, and says that there is none only when that is established.
//!
//! The solver hands it a goal whose first answers led nowhere, one that needs itself, one of which every answer is
//! wanted, and any with a metavariable in it.

mod agenda;
mod descent;
mod estimate;
mod failure;
mod items;
mod query;
mod record;
mod solution;
mod table;
mod tables;
mod walk;

pub(super) use query::{Query, Shape};

use super::application::Machine;
use super::derivation::Derivation;
use super::substitute::all_names;
use super::unknowns::{Obstacle, Unknowns};
use super::{Answer, Doubt, Goal, Limit};
use crate::language::RuleId;
use crate::syntax::{NameShape, Role};
use crate::term::Term;
use descent::{Descent, Stand};
use record::Recorder;
use std::rc::Rc;
use table::FoundId;
use tables::{ROOT, Tables};

/// The work for which a search for one answer keeps to the order of the rules; and the same once it has met a goal
/// that needs itself, since such a goal may have no end of answers.
const PATIENCE: u64 = 1_000_000;
const PATIENCE_IN_A_CYCLE: u64 = 20_000;

type AnswerTest = Rc<dyn Fn(&Answer) -> bool>;

/// What is wanted of a goal.
#[derive(Clone, Default)]
pub(super) struct Wish {
    /// Every answer, and not just the first.
    pub all: bool,
    /// This answer and no other.
    pub answer: Option<Answer>,
    /// An answer of which this says yes. For a judgment with unknowns, also patterns for its outputs.
    pub test: Option<AnswerTest>,
    pub patterns: Vec<Term>,
    /// A derivation that ends with this rule.
    pub rule: Option<RuleId>,
    /// A derivation for some values of the goal's metavariables, which are then unknowns and not rigid.
    pub guessing: bool,
}

impl Wish {
    pub fn is_met_by(&self, grammar: &crate::syntax::Grammar, answer: &Answer) -> bool {
        let is_it = |wanted: &Answer| {
            wanted.form == answer.form && grammar.all_alike(&wanted.outputs, &answer.outputs)
        };
        self.answer.as_ref().is_none_or(is_it) && self.test.as_ref().is_none_or(|test| test(answer))
    }
}

/// How much a search may use.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    /// The work at which it pauses, and that at which it is cut off.
    pub pause: u64,
    pub work: u64,
    pub size: usize,
    /// The nodes of a tree.
    pub nodes: u64,
}

/// What has come of a search.
pub(super) enum Verdict {
    /// The record of the first answer that was wanted, and the nodes of its tree.
    Derived(u32, u64),
    /// There is no such answer. It holds the record of the failure or of another answer, unless the solver's own
    /// would say as much.
    Refuted(Option<u32>),
    Paused,
    Undecided(Limit, Option<Doubt>),
}

enum Method {
    /// Only one rule has fitted each goal so far.
    Descent(Box<Descent>),
    Tables(Box<Tables>),
}

pub(super) struct Inquiry {
    pub machine: Machine,
    root: Query,
    wish: Wish,
    method: Method,
    started: u64,
    /// How many of the root's answers have been looked at, and those of them that are wanted.
    examined: usize,
    wanted: Vec<FoundId>,
    /// Whether the solver has followed the first answers already, and has a record of that.
    retried: bool,
}

impl Inquiry {
    pub fn new(mut machine: Machine, goal: &Goal, wish: Wish) -> Inquiry {
        let (rules, mut root) = (machine.rules.clone(), Query::of_goal(goal));
        if rules.grammar().has_unknowns() {
            machine.reserved = all_names(
                goal.inputs
                    .iter()
                    .chain(wish.answer.iter().flat_map(|answer| &answer.outputs)),
            );
        }
        if rules.grammar().has_unknowns() && rules.grammar().has_shape(NameShape::Quoted) {
            // The `'a` of an annotation is the program's own name for an unknown, and a result may have another `'a`.
            let subject = rules.subject(goal.judgment);
            let context = goal
                .inputs
                .iter()
                .enumerate()
                .filter(|(at, _)| *at != subject)
                .map(|(_, input)| input);
            machine.reserved =
                all_names(context.chain(wish.answer.iter().flat_map(|answer| &answer.outputs)));
        }
        if rules.index(goal.judgment).open || wish.guessing {
            root = whole(&machine, root, &wish);
        }
        let method = match root.is_whole() {
            true => Method::Descent(Box::new(Descent::new(root.clone()))),
            false => Method::Tables(Box::new(Tables::new(rules, root.clone(), wish.rule))),
        };
        let started = machine.work.get();
        Inquiry {
            machine,
            root,
            wish,
            method,
            started,
            examined: 0,
            wanted: Vec::new(),
            retried: false,
        }
    }

    /// Takes over from the solver, with the records of the goals that it has shown to fail, and whether each loops.
    /// `retried` says that the solver has been through all the rules.
    pub fn after(
        mut self,
        failures: impl Iterator<Item = (Goal, u32, bool)>,
        retried: bool,
    ) -> Inquiry {
        if let Method::Tables(tables) = &mut self.method {
            failures.for_each(|(goal, record, loops)| {
                tables.refute(Query::of_goal(&goal), record, loops)
            });
        }
        Inquiry { retried, ..self }
    }

    /// Searches until there is something to say, and writes what it finds into a derivation.
    pub fn resume(&mut self, allowance: Allowance, derivation: &mut Derivation) -> Verdict {
        (self.machine.pause, self.machine.most_work) = (u64::MAX, allowance.work);
        let found = self
            .descend(allowance, derivation)
            .and_then(|finding| match finding {
                Some(finding) => Ok(finding),
                None => self.tabulate(allowance, derivation),
            });
        found.unwrap_or_else(|limit| Verdict::Undecided(limit, self.effort()))
    }

    /// The goals that it has posed.
    pub fn goals(&self) -> u64 {
        match &self.method {
            Method::Descent(descent) => descent.nodes() as u64,
            Method::Tables(tables) => tables.tables.len() as u64,
        }
    }

    /// How far it has got.
    pub fn effort(&self) -> Option<Doubt> {
        let Method::Tables(tables) = &self.method else {
            return None;
        };
        let ruled_out = tables
            .agenda
            .least_cost()
            .filter(|_| self.root.is_whole() && tables.table(ROOT).answers.is_empty());
        Some(Doubt::Unfinished {
            goals: self.goals(),
            judgments: tables.found.len() as u64,
            nodes: ruled_out
                .map(|cost| cost.saturating_sub(1))
                .filter(|_| tables.doubt.is_none()),
        })
    }

    /// Goes on while each goal has one rule that fits. Gives `None` once it needs the tables.
    fn descend(
        &mut self,
        allowance: Allowance,
        derivation: &mut Derivation,
    ) -> Result<Option<Verdict>, Limit> {
        let (Method::Descent(descent), machine) = (&mut self.method, &mut self.machine) else {
            return Ok(None);
        };
        // Rules that take their phrase apart never get this deep. Others may be going round.
        let deepest = 64
            + 4 * self
                .root
                .operands
                .iter()
                .map(|operand| operand.size() as usize)
                .sum::<usize>();
        let settled = loop {
            match &descent.stand {
                _ if descent.nodes() as u64 > allowance.nodes => return Err(Limit::Budget),
                Stand::Stopped(Obstacle::Limit(limit)) => return Err(*limit),
                Stand::Stopped(Obstacle::Blocked(_)) | Stand::Choice(_) => break false,
                Stand::Stopped(_) => break true,
                Stand::Derived => break descent.unknowns.waiting.is_empty(),
                Stand::Goal if descent.depth() > deepest => break false,
                Stand::Goal if machine.work.get() > allowance.work => return Err(Limit::Work),
                Stand::Goal if machine.work.get() >= allowance.pause => {
                    return Ok(Some(Verdict::Paused));
                }
                Stand::Goal => {}
            }
            let mut fitting = match self.wish.rule.filter(|_| descent.nodes() == 1) {
                Some(rule) => vec![rule],
                None => descent.candidates(machine),
            };
            if fitting.len() > 1 {
                fitting.retain(|rule| descent.misfit(machine, *rule).is_none());
            }
            let rule = match fitting[..] {
                [] => descent.closest(machine),
                [only] if !machine.rules.only_restates(only) => Some(only),
                _ => break false,
            };
            descent.apply(machine, rule);
        };
        let tables = Tables::new(machine.rules.clone(), self.root.clone(), self.wish.rule);
        let Method::Descent(descent) =
            std::mem::replace(&mut self.method, Method::Tables(Box::new(tables)))
        else {
            return Ok(None);
        };
        let (nodes, derived) = (
            descent.nodes() as u64,
            matches!(descent.stand, Stand::Derived),
        );
        Ok(settled.then(|| match descent.record(machine, derivation) {
            record if derived => Verdict::Derived(record, nodes),
            record => Verdict::Refuted(Some(record)),
        }))
    }

    fn tabulate(
        &mut self,
        allowance: Allowance,
        derivation: &mut Derivation,
    ) -> Result<Verdict, Limit> {
        let (Method::Tables(tables), machine) = (&mut self.method, &mut self.machine) else {
            return Ok(Verdict::Paused);
        };
        machine.pause = allowance.pause;
        while self.wish.all || self.wanted.is_empty() {
            if let Some(&id) = tables.table(ROOT).answers.get(self.examined) {
                self.examined += 1;
                let solution = &tables.found(id).solution;
                let answer = || Answer {
                    form: solution.form,
                    outputs: solution.terms.to_vec(),
                    read: solution.read,
                };
                if let Some(constraint) = solution.waiting().first() {
                    let doubt = Doubt::unsettled(&machine.rules, constraint);
                    tables.hesitate(ROOT, doubt);
                } else if self.root.is_whole()
                    || self.wish.is_met_by(machine.rules.grammar(), &answer())
                {
                    self.wanted.push(id);
                }
                continue;
            }
            let work = machine.work.get();
            if work > allowance.work || tables.size() > allowance.size {
                return Err(Limit::Work);
            }
            if work >= allowance.pause {
                return Ok(Verdict::Paused);
            }
            let patience = if tables.circular {
                PATIENCE_IN_A_CYCLE
            } else {
                PATIENCE
            };
            if !self.wish.all && work - self.started > patience {
                tables.become_fair();
            }
            if !tables.work(machine)? {
                break;
            }
        }
        machine.pause = u64::MAX;
        if let Some(doubt) = tables
            .doubt
            .clone()
            .filter(|_| self.wish.all || self.wanted.is_empty())
        {
            return Ok(Verdict::Undecided(Limit::Work, Some(doubt)));
        }
        let nodes = self
            .wanted
            .iter()
            .map(|id| tables.found(*id).cost)
            .max()
            .unwrap_or(0);
        if nodes > allowance.nodes {
            return Err(Limit::Budget);
        }
        let mut recorder = Recorder::new(tables, machine, derivation);
        if let Some(record) = recorder.proofs(&self.wanted)? {
            return Ok(Verdict::Derived(record, nodes));
        }
        let first = tables.table(ROOT).answers.first();
        let chose = || tables.circular || tables.tables.iter().any(|table| table.answers.len() > 1);
        Ok(Verdict::Refuted(match first {
            None if self.retried && !chose() => None,
            Some(first) if tables.found(*first).cost <= allowance.nodes => {
                recorder.proofs(&[*first])?
            }
            Some(_) => return Err(Limit::Budget),
            None => Some(recorder.failure(ROOT)?),
        }))
    }
}

/// The query of a whole judgment, whose outputs are as a wish would have them.
fn whole(machine: &Machine, mut goal: Query, wish: &Wish) -> Query {
    let (grammar, mut unknowns) = (machine.rules.grammar(), Unknowns::default());
    if wish.guessing {
        goal.operands = unknowns.instances(grammar, &goal.operands).into();
    }
    let is_plain = |pattern: &Term| {
        pattern
            .subterms()
            .all(|part| grammar.role(part) == Role::Syntax)
    };
    let patterned =
        (!wish.patterns.is_empty() && wish.patterns.iter().all(is_plain)).then(|| Answer {
            form: 0,
            outputs: unknowns.instances(grammar, &wish.patterns),
            read: 0,
        });
    let query = goal.whole(
        grammar,
        wish.answer.as_ref().or(patterned.as_ref()),
        &mut unknowns,
    );
    query.exported(grammar, &unknowns).0
}
