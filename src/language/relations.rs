//! What the search needs to know of the rules in force: their relational code, and facts about their judgments.

use super::compile::{Direction, Outline, compile};
use super::index::{LEAVES, head};
use super::{Code, Language, Operation, RuleId, RuleSet, split};
use crate::syntax::{ANY, Grammar, JudgmentId, JudgmentKind, Role};
use crate::term::{ConstructorId, SortId, Term};

impl Language {
    /// For each judgment, whether it is marked or has a rule with a premise that is.
    fn leading_to(&self, mut marked: Vec<bool>, passes: impl Fn(JudgmentId) -> bool) -> Vec<bool> {
        loop {
            let is_marked = |judgment: JudgmentId| marked[usize::from(judgment.0)];
            let mut rules = self
                .rules
                .iter()
                .filter(|rule| !is_marked(rule.judgment) && passes(rule.judgment));
            match rules.find(|rule| rule.code.goals().any(is_marked)) {
                Some(rule) => marked[usize::from(rule.judgment.0)] = true,
                None => return marked,
            }
        }
    }

    /// For each judgment, whether a derivation of it can have a `→*` in it.
    pub(super) fn with_steps(&self) -> Vec<bool> {
        let mut marked = vec![false; self.grammar.judgments.len()];
        for rule in &self.rules {
            let is_star =
                |operation: &Operation| matches!(operation, Operation::Solve(solve) if solve.star);
            marked[usize::from(rule.judgment.0)] |= rule.code.operations.iter().any(is_star);
        }
        self.leading_to(marked, |_| true)
    }

    /// For each judgment, whether it is solved with unknowns: it says so, or is a relation that rests on one that does.
    pub(super) fn with_unknowns(&self) -> Vec<bool> {
        let judgments = (0..self.grammar.judgments.len() as u16).map(JudgmentId);
        let declared = judgments
            .map(|judgment| self.grammar.declares_unknowns(judgment))
            .collect();
        if !self.grammar.has_unknowns() {
            return declared;
        }
        let steps = self.with_steps();
        self.leading_to(declared, |judgment| {
            self.grammar.judgment(judgment).kind == JudgmentKind::Relation
                && !steps[usize::from(judgment.0)]
        })
    }

    /// The judgments that a semantics runs which gives types, or which a theorem takes to.
    pub(super) fn typings(&self) -> Vec<JudgmentId> {
        let stated = self
            .theorems
            .iter()
            .filter_map(|theorem| match theorem.property {
                super::Property::Progress { types, .. }
                | super::Property::Preservation { types, .. } => Some(types),
                _ => None,
            });
        let marked = (0..self.semantics.len()).filter(|semantics| self.is_typing(*semantics));
        let entries = marked
            .chain(stated)
            .flat_map(|semantics| &self.semantics[semantics].entries);
        entries.map(|entry| entry.judgment).collect()
    }
}

/// The code that works out a term, from the values of its metavariables.
pub(crate) fn calculation(grammar: &Grammar, term: &Term) -> (Code, Vec<Term>) {
    let mut metas: Vec<Term> = Vec::new();
    for meta in term
        .subterms()
        .filter(|part| matches!(part, Term::Meta(..)))
    {
        if !metas.contains(meta) {
            metas.push(meta.clone());
        }
    }
    let own_sort = |meta: &Term| {
        (
            meta.clone(),
            if let Term::Meta(_, sort) = meta {
                *sort
            } else {
                ANY
            },
        )
    };
    let outline = Outline {
        inputs: metas.iter().map(own_sort).collect(),
        premises: &[],
        conditions: &[],
        outputs: vec![(term.clone(), ANY)],
        direction: Direction::Forwards,
    };
    (compile(grammar, &outline).unwrap_or_default(), metas)
}

impl RuleSet {
    /// A rule's code for a whole judgment.
    pub(crate) fn relational(&self, id: RuleId) -> &Code {
        self.relational[id.0 as usize].get_or_init(|| {
            let (grammar, rule) = (self.grammar(), self.language.rule(id));
            let outline = Outline::of_rule(
                grammar,
                &rule.premises,
                &rule.conditions,
                &rule.conclusion,
                Direction::Relational,
            );
            // With unknowns, no metavariable is undetermined.
            compile(grammar, &outline).unwrap_or_default()
        })
    }

    /// Whether a judgment is solved with unknowns.
    pub fn has_unknowns(&self, judgment: JudgmentId) -> bool {
        self.index(judgment).open
    }

    /// The rules that could conclude a goal about a phrase, whatever its metavariables stand for.
    pub(crate) fn worth_trying<'r>(
        &'r self,
        judgment: JudgmentId,
        phrase: Option<&Term>,
    ) -> impl Iterator<Item = RuleId> + use<'r> {
        let (sifted, listed) = match phrase {
            Some(phrase) if phrase.is_open() => (None, self.candidates_for(judgment, Some(phrase))),
            _ => (Some(self.index(judgment).sift(phrase)), &[][..]),
        };
        sifted
            .into_iter()
            .flatten()
            .map(|candidate| self.candidates[candidate])
            .chain(listed.iter().copied())
    }

    pub(super) fn candidates_for(&self, judgment: JudgmentId, phrase: Option<&Term>) -> &[RuleId] {
        let index = self.index(judgment);
        let bucket = index.by_head.get(phrase.map_or(0, head));
        match bucket.filter(|_| !matches!(phrase, Some(Term::Meta(..)))) {
            Some(bucket) => {
                &self.candidates[bucket.rules.start as usize..bucket.rules.end as usize]
            }
            None => &index.rules,
        }
    }

    /// Whether a term with some constructor can be of a sort.
    pub(crate) fn may_make(&self, constructor: ConstructorId, sort: SortId) -> bool {
        self.heads
            .get(LEAVES + usize::from(constructor.0))
            .is_some_and(|sorts| sorts.contains(sort))
    }

    /// Whether a term can be of a sort, for some values of its metavariables.
    pub(crate) fn may_be(&self, term: &Term, sort: SortId) -> bool {
        match term {
            _ if self.grammar().sorts_of(term).contains(sort) => true,
            Term::Meta(_, own) => self
                .heads
                .iter()
                .any(|sorts| sorts.contains(*own) && sorts.contains(sort)),
            Term::Node(node) => term.is_open() && self.may_make(node.constructor, sort),
            _ => false,
        }
    }

    /// Whether a premise asks its rule's own judgment again, of the same terms, in a rule that fits any phrase.
    /// Subsumption, symmetry and transitivity have one.
    pub(crate) fn restates(&self, rule: RuleId, premise: usize) -> bool {
        let (grammar, rule) = (self.grammar(), self.language.rule(rule));
        let premise = rule.premises.get(premise).filter(|premise| {
            matches!(grammar.role(premise), Role::Form { judgment, star: false, .. } if judgment == rule.judgment)
        });
        premise.is_some_and(|premise| {
            let ([own, _], [asked, _]) =
                (split(grammar, &rule.conclusion), split(grammar, premise));
            let all_bare = |parts: &[(Term, SortId)]| {
                parts.iter().all(|(part, _)| matches!(part, Term::Meta(..)))
            };
            let is_own = |(part, _): &(Term, SortId)| own.iter().any(|(input, _)| input == part);
            all_bare(&own)
                && all_bare(&asked)
                && (asked.iter().all(is_own)
                    || (self.has_no_outputs(rule.judgment) && asked.iter().any(is_own)))
        })
    }

    fn has_no_outputs(&self, judgment: JudgmentId) -> bool {
        self.grammar().judgment(judgment).forms[0]
            .outputs
            .is_empty()
    }

    /// Whether a rule has such a premise.
    pub(crate) fn only_restates(&self, rule: RuleId) -> bool {
        (0..self.language.rule(rule).premises.len()).any(|premise| self.restates(rule, premise))
    }
}
