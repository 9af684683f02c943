//! What the nodes of one tree share, so that each is drawn with the same terms named.

use super::{Kind, Node};
use crate::engine::{Answer, Goal, Problem, Proof};
use crate::notation::names::{Survey, View};
use crate::notation::{Brevity, Names, redex::judgment_focus};
use crate::syntax::{Grammar, JudgmentKind};
use crate::term::{SortId, Term};
use std::{cell::RefCell, fmt, rc::Rc};

/// The judgments of a tree that are looked at before it is drawn. In a larger one, the rest are met as they are drawn.
const SURVEYED: usize = 300;

#[derive(Default)]
pub(crate) struct Scope {
    /// The tree's proof, until it has been surveyed.
    root: RefCell<Option<Proof>>,
    survey: RefCell<Survey>,
    views: RefCell<Vec<Rc<View>>>,
}

impl fmt::Debug for Scope {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("Scope")
    }
}

fn add_maps(survey: &mut Survey, terms: &[Term], sorts: &[SortId]) {
    // A `→*` gives no labels, so terms and sorts are paired from their ends.
    let skipped = sorts.len().saturating_sub(terms.len());
    for (term, sort) in terms.iter().zip(&sorts[skipped..]) {
        if term.as_map().is_some_and(|map| !map.is_empty()) {
            survey.maps.push((term.clone(), *sort));
        }
    }
}

fn add_results(survey: &mut Survey, grammar: &Grammar, goal: &Goal, answer: Option<&Answer>) {
    if let Some(answer) = answer {
        let form = &grammar.judgment(goal.judgment).forms[usize::from(answer.form)];
        add_maps(survey, &answer.outputs, &form.outputs);
    }
}

/// Goes through a proof in the order in which it was found.
fn add_proof(survey: &mut Survey, problem: &Problem, root: Proof) {
    enum Visit {
        /// With whether the step below has marked its redex already.
        Enter(Proof, bool),
        Leave(Goal, Option<Answer>),
    }
    let grammar = problem.grammar();
    let (mut pending, mut room) = (vec![Visit::Enter(root, false)], SURVEYED);
    while let Some(visit) = pending.pop() {
        let (proof, is_marked) = match visit {
            Visit::Enter(proof, is_marked) if room > 0 => (proof, is_marked),
            Visit::Enter(..) => continue,
            Visit::Leave(goal, answer) => {
                add_results(survey, grammar, &goal, answer.as_ref());
                continue;
            }
        };
        room -= 1;
        let (goal, answer) = (proof.goal(grammar), proof.answer());
        let judgment = grammar.judgment(goal.judgment);
        if judgment.kind == JudgmentKind::Function {
            continue;
        }
        let is_step = judgment.is_transition() && !goal.star;
        if is_step && !is_marked {
            let instance = goal.instance(grammar, answer.as_ref());
            survey
                .marked
                .push((instance, judgment_focus(problem, &proof)));
        }
        if !grammar.is_auxiliary(goal.judgment) {
            add_maps(survey, &goal.inputs, &judgment.inputs);
            // A side condition that mentions a map's sort is taken to be about the one that the goal has.
            let rule = proof.rule().map(|rule| problem.language().rule(rule));
            for meta in rule
                .iter()
                .flat_map(|rule| &rule.conditions)
                .flat_map(Term::metavariables)
            {
                let is_its = |sort: &SortId| meta.sort_of_metavariable() == Some(*sort);
                if let Some(at) = judgment.inputs.iter().position(is_its) {
                    add_maps(survey, &goal.inputs[at..=at], &judgment.inputs[at..=at]);
                }
            }
            pending.push(Visit::Leave(goal, answer));
        }
        let premises = (0..proof.premise_count().min(room)).rev();
        pending.extend(premises.map(|at| Visit::Enter(proof.premise(at), is_step)));
    }
}

impl Scope {
    pub(super) fn of(root: &Proof) -> Scope {
        Scope {
            root: RefCell::new(Some(root.clone())),
            ..Scope::default()
        }
    }

    /// Takes note of a node that is added by hand, which no proof tells of.
    pub(super) fn add_sketched(&self, problem: &Problem, node: &Node) {
        let (grammar, survey) = (problem.grammar(), &mut *self.survey.borrow_mut());
        if !matches!(node.kind, Kind::Condition(_)) && survey.maps.len() < 3 * SURVEYED {
            let sorts = &grammar.judgment(node.goal.judgment).inputs;
            add_maps(survey, &node.goal.inputs, sorts);
            add_results(survey, grammar, &node.goal, node.answer.as_ref());
        }
    }

    /// Has the phrase of a goal written out, because the reader has to think about its form.
    pub(super) fn show_subject(&self, problem: &Problem, goal: &Goal) {
        let at = problem.rules.subject(goal.judgment);
        let sorts = &problem.grammar().judgment(goal.judgment).inputs;
        let subject = goal.inputs.get(at).cloned().zip(sorts.get(at).copied());
        self.survey.borrow_mut().shown.extend(subject);
    }

    pub fn view(&self, names: &Names, brevity: Brevity) -> Rc<View> {
        let mut views = self.views.borrow_mut();
        if let Some(known) = views.iter().find(|view| view.brevity == brevity) {
            return known.clone();
        }
        let view = Rc::new(if brevity == Brevity::NONE {
            View::new(brevity)
        } else {
            let survey = &mut *self.survey.borrow_mut();
            if let Some(root) = self.root.take() {
                add_proof(survey, &names.problem, root);
            }
            View::surveyed(names, brevity, survey)
        });
        views.push(view.clone());
        view
    }
}
