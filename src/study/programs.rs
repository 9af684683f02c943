//! Draws the programs that a theorem is tried on.
//!
//! Random phrases are seldom well typed, and seldom reach the rules that need a particular shape. So where there is a
//! typing, programs come from its rules run backwards; and some start as the left side of a rule.

use super::Generator;
use crate::engine::{Chance, derivable};
use crate::language::{RuleId, RuleSet, split};
use crate::syntax::{Grammar, Makes, Role, SortKind};
use crate::term::{Map, Origin, SortId, Symbol, Term};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Each program favours some rules and all but leaves out others, which finds what an even mixture does not.
const WEIGHTS: [usize; 6] = [1, 8, 8, 8, 16, 48];
/// The tries at deriving one program.
const DERIVATIONS: usize = 4;

struct Swarm<'a> {
    generator: &'a mut Generator,
    weights: Vec<usize>,
}

impl Chance for Swarm<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.generator.below(bound)
    }

    fn term(&mut self, sort: SortId, size: u32) -> Option<Term> {
        self.generator.term(sort, size)
    }

    fn weight(&self, rule: RuleId) -> usize {
        self.weights[rule.0 as usize]
    }
}

/// Whether a term or a pattern has nothing in it that only a run or a rule can make.
fn can_be_typed(grammar: &Grammar, term: &Term) -> bool {
    let ends_list = |part: &Term| {
        grammar
            .sorts_of(part)
            .iter()
            .any(|sort| grammar.list_end(sort).as_ref() == Some(part))
    };
    // The end of a list can be left unwritten, but only after an element.
    let is_written = |part: &Term| {
        let operands = part.operands().iter().enumerate();
        let mut ends =
            operands.filter(|(_, operand)| matches!(operand, Term::Atom(..)) && ends_list(operand));
        ends.all(|(at, end)| {
            at + 1 == part.operands().len() && grammar.sorts_of(end) == grammar.sorts_of(part)
        })
    };
    !ends_list(term)
        && term.subterms().all(is_written)
        && grammar.repeated(term).is_none()
        && term
            .subterms()
            .all(|part| match (part, part.constructor()) {
                (Term::Location(_), _) => false,
                (Term::Meta(_, sort), _) => grammar.sort(*sort).kind != SortKind::Location,
                (_, Some(id)) => {
                    grammar.role(part) == Role::Syntax
                        && (!grammar.constructor(id).internal || ends_list(part))
                        && !grammar.traits.untested.contains(&Makes::Constructor(id))
                }
                _ => true,
            })
}

/// The phrase that a rule is about, if a program can be an instance of it.
pub(super) fn phrase_of(rules: &RuleSet, rule: RuleId) -> Option<Term> {
    let (grammar, rule) = (rules.grammar(), rules.language.rule(rule));
    let [inputs, _] = split(grammar, &rule.conclusion);
    let (phrase, _) = inputs.into_iter().nth(rules.subject(rule.judgment))?;
    can_be_typed(grammar, &phrase).then_some(phrase)
}

impl Generator {
    /// A program of about a size that the language's typing is likely to accept.
    pub fn well_typed(&mut self, rules: &Rc<RuleSet>, size: u32) -> Option<Term> {
        let typing = rules.language.typing()?;
        let sort = rules.language.semantics[typing].entries.first()?.program;
        self.typed(
            rules,
            typing,
            "",
            &Term::Meta(Symbol::new("program"), sort),
            size,
        )
    }

    /// A program that a semantics is likely to derive a type for from a state, and that is an instance of a pattern.
    pub(super) fn typed(
        &mut self,
        rules: &Rc<RuleSet>,
        typing: usize,
        state: &str,
        pattern: &Term,
        size: u32,
    ) -> Option<Term> {
        let (grammar, language) = (rules.grammar(), &rules.language);
        let mut entries = language.semantics[typing].entries.iter();
        let entry = entries.find(|entry| grammar.sorts_of(pattern).contains(entry.program))?;
        let context = entry
            .state
            .and_then(|sort| grammar.parse_state(state, sort).ok());
        let context = context.unwrap_or(Map::default().into());
        let weight = |rule: RuleId| {
            let judgment = language.rule(rule).judgment;
            let about = grammar
                .judgment(judgment)
                .inputs
                .get(rules.subject(judgment));
            let is_about_programs = judgment == entry.judgment
                || about.is_some_and(|sort| {
                    grammar.programs.contains(*sort) || grammar.list_end(*sort).is_some()
                });
            let is_runs_own = is_about_programs
                && !language.rule(rule).name.is_empty()
                && phrase_of(rules, rule).is_none();
            if is_runs_own {
                0
            } else {
                WEIGHTS[self.below(WEIGHTS.len())]
            }
        };
        let weights = language.rule_ids().map(weight).collect();
        let mut swarm = Swarm {
            generator: self,
            weights,
        };
        let mut programs = (0..DERIVATIONS)
            .filter_map(|_| derivable(rules, entry, (pattern, &context), size, &mut swarm));
        programs.find(|program| can_be_typed(grammar, program))
    }

    /// A rule's phrase with any term allowed in some of its places. That is where a typing lets in what no rule expects.
    pub(super) fn loosened(
        &mut self,
        grammar: &Grammar,
        pattern: &Term,
        holes: &mut usize,
    ) -> Term {
        let Term::Node(node) = pattern else {
            return pattern.clone();
        };
        let mut operand = |(operand, sort): (&Term, &SortId)| {
            *holes += 1;
            match self.below(if matches!(operand, Term::Meta(..)) {
                2
            } else {
                6
            }) {
                0 => Term::Meta(Symbol::new(&format!("hole {holes}")), *sort),
                _ => self.loosened(grammar, operand, holes),
            }
        };
        let operands = node
            .operands
            .iter()
            .zip(&grammar.constructor(node.constructor).operands);
        grammar.make(
            node.constructor,
            operands.map(&mut operand).collect(),
            Origin::default(),
        )
    }

    /// Any instance of a pattern, of about a size.
    pub(super) fn instance(
        &mut self,
        grammar: &Grammar,
        pattern: &Term,
        size: u32,
    ) -> Option<Term> {
        let holes = pattern.metavariables().count().max(1) as u32;
        self.filled(
            grammar,
            pattern,
            size.div_ceil(holes),
            &mut FxHashMap::default(),
        )
    }

    fn filled(
        &mut self,
        grammar: &Grammar,
        pattern: &Term,
        size: u32,
        chosen: &mut FxHashMap<Term, Term>,
    ) -> Option<Term> {
        match (pattern, chosen.get(pattern)) {
            (_, Some(term)) => Some(term.clone()),
            (Term::Meta(_, sort), None) => {
                let term = self.term(*sort, size)?;
                chosen.insert(pattern.clone(), term.clone());
                Some(term)
            }
            (Term::Node(node), None) if pattern.is_open() => {
                let operands = node
                    .operands
                    .iter()
                    .map(|operand| self.filled(grammar, operand, size, chosen));
                Some(grammar.make(
                    node.constructor,
                    operands.collect::<Option<_>>()?,
                    Origin::default(),
                ))
            }
            _ => Some(pattern.clone()),
        }
    }
}
