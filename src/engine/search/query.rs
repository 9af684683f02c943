//! What is asked of the search: a goal, or a whole judgment with unknowns in it.

use crate::engine::application::{Application, Site};
use crate::engine::unknowns::{Renaming, Unknowns};
use crate::engine::{Answer, Goal};
use crate::language::{RuleId, RuleSet, Solve};
use crate::syntax::{Grammar, JudgmentId};
use crate::term::{Map, SortId, Term};
use smallvec::SmallVec;
use std::hash::{Hash, Hasher};

pub(in crate::engine) type Terms = SmallVec<[Term; 2]>;

/// What the operands of a query are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::engine) enum Shape {
    /// The inputs. An answer gives the outputs.
    Inputs,
    /// The inputs of a `→*`.
    Steps,
    /// The inputs and then the outputs of a form. An answer gives the values of their unknowns.
    Whole(u8),
}

#[derive(Clone, Debug)]
pub(in crate::engine) struct Query {
    pub judgment: JudgmentId,
    pub shape: Shape,
    pub operands: Terms,
    pub read: u32,
    /// In a table, the sorts of its unknowns.
    pub sorts: Box<[SortId]>,
}

/// Equal stores can differ in the locations that they once held, and so in the one that is taken next.
impl PartialEq for Query {
    fn eq(&self, other: &Query) -> bool {
        let fresh = |term: &Term| term.as_map().map(Map::fresh_location);
        (self.judgment, self.shape, self.read) == (other.judgment, other.shape, other.read)
            && (&self.operands, &self.sorts) == (&other.operands, &other.sorts)
            && self
                .operands
                .iter()
                .map(fresh)
                .eq(other.operands.iter().map(fresh))
    }
}

impl Eq for Query {}

impl Hash for Query {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.judgment, self.shape, self.read, &self.operands).hash(state);
    }
}

impl Query {
    pub fn of_goal(goal: &Goal) -> Query {
        Query {
            judgment: goal.judgment,
            shape: if goal.star {
                Shape::Steps
            } else {
                Shape::Inputs
            },
            operands: goal.inputs.iter().cloned().collect(),
            read: goal.read,
            sorts: Box::default(),
        }
    }

    /// The premise that an application stands at.
    pub fn of_premise(application: &Application, premise: &Solve) -> Query {
        let shape = match premise.star {
            true => Shape::Steps,
            false if application.site.is_some_and(|site| site.relational) => {
                Shape::Whole(premise.form)
            }
            false => Shape::Inputs,
        };
        Query {
            judgment: premise.judgment,
            shape,
            operands: application.operands(premise).cloned().collect(),
            read: application.read,
            sorts: Box::default(),
        }
    }

    /// The whole judgment, with the outputs that are wanted or else with unknowns for them.
    pub fn whole(
        mut self,
        grammar: &Grammar,
        wanted: Option<&Answer>,
        unknowns: &mut Unknowns,
    ) -> Query {
        self.shape = Shape::Whole(wanted.map_or(0, |answer| answer.form));
        self.operands.extend(match wanted {
            Some(answer) => answer.outputs.clone(),
            None => unknowns.several(&grammar.judgment(self.judgment).forms[0].outputs),
        });
        self
    }

    /// The query as a table holds it, and the unknown that each of the table's stands for.
    pub fn exported(mut self, grammar: &Grammar, unknowns: &Unknowns) -> (Query, Renaming) {
        let mut renaming = Renaming::default();
        for operand in self.operands.iter_mut().filter(|operand| operand.is_open()) {
            *operand = renaming.export(grammar, unknowns, operand);
        }
        self.sorts = renaming.sorts().into();
        (self, renaming)
    }

    pub fn is_whole(&self) -> bool {
        matches!(self.shape, Shape::Whole(_))
    }

    /// The rules that could conclude it, in order.
    pub fn candidates<'r>(
        &self,
        rules: &'r RuleSet,
        unknowns: &Unknowns,
    ) -> impl Iterator<Item = RuleId> + use<'r> {
        let subject = self.operands.get(rules.subject(self.judgment));
        let inputs = rules.grammar().judgment(self.judgment).inputs.len();
        let subject = subject
            .filter(|_| inputs > 0)
            .map(|subject| unknowns.head(subject));
        let shape = self.shape;
        let has_form = move |rule: &RuleId| match shape {
            Shape::Whole(form) => rules.language.rule(*rule).form == form,
            _ => true,
        };
        rules.worth_trying(self.judgment, subject).filter(has_form)
    }

    /// The start of an application of a rule to it.
    pub fn application(&self, rules: &RuleSet, rule: RuleId) -> (Site, Application) {
        let site = Site {
            rule,
            relational: self.is_whole(),
        };
        (
            site,
            Application::new(Some(site), site.code(rules), &self.operands, self.read),
        )
    }
}
