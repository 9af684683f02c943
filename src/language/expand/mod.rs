//! Expands what the engine does not know into rules that it does: components that a rule leaves out, negations,
//! evaluation contexts and sequences. The last three get auxiliary judgments, which a tree leaves out again.

mod contexts;
mod negation;
mod sequences;
mod threading;
mod tracks;
mod walk;

pub(super) use negation::check_circles;
pub(super) use threading::fill_run;

use super::declarations::Loaded;
use super::draft::{Draft, Line, Sense, judgment_of};
use super::{Language, RuleId, split};
use crate::definition::Definition;
use crate::limits;
use crate::syntax::{
    ANY, Grammar, Intrinsic, JudgmentId, JudgmentKind, Printer, Purpose, Role, Shown,
};
use crate::term::{SortId, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// How the rules that run stand to those that are written.
#[derive(Debug, Default)]
pub(crate) struct Expansions {
    /// For each rule that was made from another, the first that was.
    first: FxHashMap<RuleId, RuleId>,
    /// By that first rule.
    written: FxHashMap<RuleId, Draft>,
    /// The first rules of those like `e ⟶ e' / E[e] ⟶ E[e']`, which go down a context one frame at a time.
    stepwise: FxHashSet<RuleId>,
}

impl Language {
    /// The rule that stands for all those which one rule of the definition is expanded into.
    pub fn written_rule(&self, id: RuleId) -> RuleId {
        *self.grammar.expansions.first.get(&id).unwrap_or(&id)
    }

    /// Whether a rule is one to list: it is written in the definition, or stands for one that is.
    pub fn is_written(&self, id: RuleId) -> bool {
        self.written_rule(id) == id && !self.grammar.is_auxiliary(self.rule(id).judgment)
    }

    /// How a rule is written, if that is not how it runs.
    pub(crate) fn unexpanded(&self, id: RuleId) -> Option<&Draft> {
        self.grammar.expansions.written.get(&self.written_rule(id))
    }

    /// Whether a rule and that of its premise are drawn as one, with the whole context in it.
    pub(crate) fn continues(&self, rule: RuleId, above: RuleId) -> bool {
        let first = self.written_rule(rule);
        self.grammar.expansions.stepwise.contains(&first) && self.written_rule(above) == first
    }
}

pub(super) struct Expander<'a> {
    grammar: &'a mut Grammar,
    /// The rules of declared judgments, in order; and those of auxiliary ones, each with the first of its own rule's.
    rules: Vec<Draft>,
    helpers: Vec<(Draft, Option<RuleId>)>,
    /// Those that the rule at hand has needed so far.
    pending: Vec<Draft>,
}

impl<'a> Expander<'a> {
    pub fn new(grammar: &'a mut Grammar) -> Expander<'a> {
        let (rules, helpers, pending) = (Vec::new(), Vec::new(), Vec::new());
        Expander {
            grammar,
            rules,
            helpers,
            pending,
        }
    }

    /// Expands the next rule, and gives the first that it becomes.
    pub fn add(&mut self, mut written: Draft) -> Loaded<RuleId> {
        let first = RuleId(self.rules.len() as u32);
        threading::thread(self.grammar, &mut written)?;
        let (mut draft, judgments) = (written.clone(), self.grammar.judgments.len());
        self.expand_side_judgments(&mut draft);
        let (own, stepwise) = self.expand_contexts(draft);
        let (count, all) = (own.len(), [own, std::mem::take(&mut self.pending)].concat());
        for (index, mut draft) in all.into_iter().enumerate() {
            self.expand_sequences(&mut draft)?;
            self.guard_equation(&mut draft);
            if index < count {
                let id = RuleId(self.rules.len() as u32);
                self.grammar
                    .expansions
                    .first
                    .extend((id != first).then_some((id, first)));
                self.rules.push(draft);
            } else {
                self.pending.push(draft);
            }
        }
        self.helpers
            .extend(self.pending.drain(..).map(|draft| (draft, Some(first))));
        if self.helpers.len() + self.grammar.expansions.first.len() > limits::AUXILIARY_RULES {
            return Err(written.conclusion.text.error(format!(
                "with this, contexts and sequences expand into more than the limit of {} rules",
                limits::AUXILIARY_RULES
            )));
        }
        if stepwise || self.grammar.judgments.len() > judgments {
            self.grammar.expansions.written.insert(first, written);
        }
        self.grammar
            .expansions
            .stepwise
            .extend(stepwise.then_some(first));
        Ok(first)
    }

    /// All the rules, with the equations of the built-in functions.
    pub fn finish(mut self, definition: &Definition) -> Vec<Draft> {
        let mut equations = self.plug_equations();
        let functions = definition.functions.iter().enumerate();
        for (index, _) in functions.filter(|(_, function)| function.signature.has("fresh")) {
            let (id, mut names) = (JudgmentId(index as u16), Letters::default());
            let inputs = &self.grammar.judgment(id).inputs;
            let arguments: Vec<Term> = inputs
                .iter()
                .map(|sort| names.fresh(self.grammar, *sort))
                .collect();
            let name = self.grammar.intrinsic(Intrinsic::Fresh, arguments.clone());
            equations.push(
                self.grammar
                    .stating(id, arguments.into_iter().chain([name])),
            );
        }
        let equations = equations
            .into_iter()
            .map(|term| (Draft::equation(term, &definition.id), None));
        for (draft, first) in self.helpers.into_iter().chain(equations) {
            let id = RuleId(self.rules.len() as u32);
            self.grammar
                .expansions
                .first
                .extend(first.map(|first| (id, first)));
            self.rules.push(draft);
        }
        self.rules
    }

    /// A call on terms with metavariables is worked out by equations alone, so one that rests on a relation waits.
    fn guard_equation(&mut self, draft: &mut Draft) {
        let is_function =
            self.grammar.judgment(draft.judgment(self.grammar)).kind == JudgmentKind::Function;
        if is_function
            && draft
                .premises
                .iter()
                .any(|line| judgment_of(self.grammar, &line.term).is_some())
        {
            for input in metavariables(&inputs(self.grammar, &draft.conclusion.term)) {
                let closed = self.grammar.intrinsic(Intrinsic::Closed, vec![input]);
                draft.conditions.push(draft.conclusion.with(closed));
            }
        }
    }

    fn shown(&self, pattern: &Term) -> Shown {
        Shown::Tokens(Printer::new(self.grammar).print(pattern, ANY))
    }
}

/// Gives metavariables that a rule does not have yet.
#[derive(Default)]
struct Letters(FxHashSet<Symbol>);

impl Letters {
    fn of<'t>(terms: impl IntoIterator<Item = &'t Term>) -> Letters {
        let name = |part: &Term| {
            if let Term::Meta(name, _) = part {
                Some(*name)
            } else {
                None
            }
        };
        Letters(
            terms
                .into_iter()
                .flat_map(Term::subterms)
                .filter_map(name)
                .collect(),
        )
    }

    fn of_rule(draft: &Draft) -> Letters {
        Letters::of(draft.lines().map(|line| &line.term))
    }

    fn fresh(&mut self, grammar: &Grammar, sort: SortId) -> Term {
        let mut name = grammar
            .sort(sort)
            .stems
            .first()
            .cloned()
            .unwrap_or("list".into());
        while !self.0.insert(Symbol::new(&name)) {
            name.push('\'');
        }
        Term::Meta(Symbol::new(&name), sort)
    }
}

/// The metavariables of some terms, each once.
fn metavariables<'t>(terms: impl IntoIterator<Item = &'t Term>) -> Vec<Term> {
    let mut found: Vec<Term> = Vec::new();
    for meta in terms.into_iter().flat_map(Term::metavariables) {
        if !found.contains(meta) {
            found.push(meta.clone());
        }
    }
    found
}

fn sorts(metavariables: &[Term]) -> Vec<SortId> {
    metavariables
        .iter()
        .filter_map(Term::sort_of_metavariable)
        .collect()
}

fn inputs(grammar: &Grammar, judgment: &Term) -> Vec<Term> {
    let [inputs, _] = split(grammar, judgment);
    inputs.into_iter().map(|(input, _)| input).collect()
}

fn outputs(grammar: &Grammar, judgment: &Term) -> Vec<Term> {
    let [_, outputs] = split(grammar, judgment);
    outputs.into_iter().map(|(output, _)| output).collect()
}

/// A pattern with other terms for those of its parts for which `change` gives one. Patterns are small.
fn rewritten(
    grammar: &Grammar,
    term: &Term,
    change: &mut impl FnMut(&Term) -> Option<Term>,
) -> Term {
    change(term).unwrap_or_else(|| match term {
        Term::Node(node) => {
            let operands = node
                .operands
                .iter()
                .map(|operand| rewritten(grammar, operand, change));
            grammar.pattern(node.constructor, operands)
        }
        _ => term.clone(),
    })
}

fn replaced(grammar: &Grammar, term: &Term, old: &Term, new: &Term) -> Term {
    rewritten(grammar, term, &mut |part| {
        (part == old).then(|| new.clone())
    })
}
