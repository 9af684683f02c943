//! A premise that a judgment has no derivation, and a judgment that stands among the side conditions.

use super::*;
use crate::syntax::{Class, SortKind, TRUTH, Token};

impl Expander<'_> {
    pub(super) fn expand_side_judgments(&mut self, draft: &mut Draft) {
        let written = draft.clone();
        for (index, line) in draft.lines_mut().enumerate() {
            if line.sense == Sense::Negated {
                let others = written.lines().enumerate().filter(|(at, _)| *at != index);
                let others = others.filter(|(_, other)| other.sense != Sense::Negated);
                let elsewhere = metavariables(others.map(|(_, other)| &other.term));
                *line = line.with(self.negation(&written, line, &elsewhere));
            }
        }
        let is_judgment = |line: &mut Line| judgment_of(self.grammar, &line.term).is_some();
        let asides: Vec<Line> = draft.conditions.extract_if(.., is_judgment).collect();
        let asides = asides.into_iter().map(|line| Line {
            term: self.aside(&written, &line.term),
            ..line
        });
        draft.premises.splice(..0, asides);
    }

    /// The symbols of a judgment, with a place for each of `operands`; and those, in the order in which they come.
    fn shape(
        &self,
        judgment: &Term,
        is_operand: impl Fn(&Term, bool) -> bool,
    ) -> (Vec<Shown>, Vec<Term>) {
        let (grammar, mut operands) = (&*self.grammar, Vec::new());
        let inputs = inputs(grammar, judgment);
        let mut place = |part: &Term, is_input: bool| {
            is_operand(part, is_input).then(|| {
                operands.push(part.clone());
                Term::Meta(Symbol::new("□"), ANY)
            })
        };
        let parts = judgment
            .operands()
            .iter()
            .map(|operand| match inputs.contains(operand) {
                true => place(operand, true).unwrap_or(operand.clone()),
                false => rewritten(grammar, operand, &mut |part| place(part, false)),
            });
        let parts: Vec<Term> = parts.collect();
        let holed = judgment
            .constructor()
            .map_or(judgment.clone(), |id| grammar.pattern(id, parts));
        let shown = |token: Token| match (token.class, token.text.as_str()) {
            (Class::Metavariable, "□") => Shown::Operand,
            _ => Shown::Tokens(vec![token]),
        };
        (
            Printer::new(grammar)
                .print(&holed, ANY)
                .into_iter()
                .map(shown)
                .collect(),
            operands,
        )
    }

    /// A call that is true if a judgment has no derivation, for any values of the metavariables that only its outputs
    /// have. A function takes the first answer of a premise, so a relation with no outputs stands between the two.
    fn negation(&mut self, rule: &Draft, line: &Line, elsewhere: &[Term]) -> Term {
        let (judgment, owner) = (
            &line.term,
            judgment_of(self.grammar, &line.term).unwrap_or(JudgmentId(0)),
        );
        let [given, _] = split(self.grammar, judgment);
        let fixed = metavariables(given.iter().map(|(input, _)| input).chain(elsewhere));
        let (shape, arguments) =
            self.shape(judgment, |part, is_input| is_input || fixed.contains(part));
        let mut letters = Letters::of_rule(rule);
        let parameter = |argument: &Term| match given.iter().find(|(input, _)| input == argument) {
            Some((_, sort)) if argument.sort_of_metavariable().is_none() => {
                letters.fresh(self.grammar, *sort)
            }
            _ => argument.clone(),
        };
        let parameters: Vec<Term> = arguments.iter().map(parameter).collect();
        let premise = rewritten(self.grammar, judgment, &mut |part| {
            Some(parameters[arguments.iter().position(|argument| argument == part)?].clone())
        });
        let derivable = self.grammar.add_relation(
            Purpose::Aside,
            owner,
            [sorts(&parameters), Vec::new()],
            &shape,
        );
        let derived = self.grammar.stating(derivable, parameters.clone());
        let shape: Vec<Shown> = [Shown::text("¬(")]
            .into_iter()
            .chain(shape)
            .chain([Shown::text(")")])
            .collect();
        let function = self.grammar.add_relation(
            Purpose::Negation,
            owner,
            [sorts(&parameters), vec![TRUTH]],
            &shape,
        );
        let equation = |truth: bool| {
            let operands = parameters
                .iter()
                .cloned()
                .chain([self.grammar.truth(truth)]);
            Draft::equation(self.grammar.stating(function, operands), &line.text)
        };
        let refutation = Draft {
            premises: vec![line.with(derived.clone())],
            ..equation(false)
        };
        let mut derivation = rule.helper([], derived);
        derivation.premises.push(line.with(premise));
        self.pending
            .extend([derivation, refutation, equation(true)]);
        self.grammar.calling(function, arguments)
    }

    /// A premise that holds when a judgment does, and is not drawn.
    fn aside(&mut self, rule: &Draft, judgment: &Term) -> Term {
        let (owner, mut letters) = (rule.judgment(self.grammar), Letters::default());
        let (Some(id), [given, found]) = (judgment.constructor(), split(self.grammar, judgment))
        else {
            return judgment.clone();
        };
        let operands = self.grammar.constructor(id).operands.clone();
        let general = self.grammar.pattern(
            id,
            operands
                .iter()
                .map(|sort| letters.fresh(self.grammar, *sort)),
        );
        let parameters = [
            inputs(self.grammar, &general),
            outputs(self.grammar, &general),
        ];
        let (shape, _) = self.shape(&general, |part, _| part.sort_of_metavariable().is_some());
        let relation = self.grammar.add_relation(
            Purpose::Aside,
            owner,
            parameters.each_ref().map(|own| sorts(own)),
            &shape,
        );
        self.pending.push(rule.helper(
            [general],
            self.grammar.stating(relation, parameters.concat()),
        ));
        self.grammar.stating(
            relation,
            given.into_iter().chain(found).map(|(operand, _)| operand),
        )
    }
}

/// That a rule of one judgment asks another.
struct Dependency<'d> {
    from: JudgmentId,
    to: JudgmentId,
    /// Whether it asks about a part of its own phrase, and whether a smaller one.
    within: bool,
    smaller: bool,
    line: &'d Line,
}

/// The phrase that a judgment or a call is about.
fn phrase(grammar: &Grammar, judgment: JudgmentId, inputs: &[Term]) -> Option<Term> {
    let sorts = &grammar.judgment(judgment).inputs;
    let is_program = |sort: &SortId| {
        grammar
            .programs
            .iter()
            .any(|program| grammar.includes(program, *sort))
    };
    let is_syntax = |sort: &SortId| grammar.sort(*sort).kind == SortKind::Syntax;
    let at = sorts
        .iter()
        .position(|sort| is_syntax(sort) && is_program(sort));
    inputs
        .get(at.or_else(|| sorts.iter().position(is_syntax))?)
        .cloned()
}

fn dependencies<'d>(grammar: &Grammar, rule: &'d Draft) -> Vec<Dependency<'d>> {
    let from = rule.judgment(grammar);
    let own = phrase(grammar, from, &inputs(grammar, &rule.conclusion.term));
    let mut found = Vec::new();
    for line in rule.lines() {
        for part in line.term.subterms() {
            let (to, asked) = match grammar.role(part) {
                Role::Call(to) => (to, part.operands().to_vec()),
                Role::Form { judgment, star, .. } if !std::ptr::eq(line, &rule.conclusion) => (
                    judgment,
                    if star {
                        Vec::new()
                    } else {
                        inputs(grammar, part)
                    },
                ),
                _ => continue,
            };
            let asked = phrase(grammar, to, &asked);
            let within = own
                .iter()
                .flat_map(Term::subterms)
                .any(|part| Some(part) == asked.as_ref());
            found.push(Dependency {
                from,
                to,
                within,
                smaller: within && asked != own,
                line,
            });
        }
    }
    found
}

/// Refuses a negation that could come to ask about its own rule's conclusion. It cannot if it is about a smaller
/// phrase, and no rule on the way back asks about anything but a part of its own.
pub(in crate::language) fn check_circles(grammar: &Grammar, rules: &[Draft]) -> Loaded<()> {
    let negates = |judgment: JudgmentId| grammar.purpose(judgment) == Some(Purpose::Negation);
    if !(0..grammar.judgments.len() as u16)
        .map(JudgmentId)
        .any(negates)
    {
        return Ok(());
    }
    let all: Vec<Dependency> = rules
        .iter()
        .flat_map(|rule| dependencies(grammar, rule))
        .collect();
    let mut edges: [FxHashMap<JudgmentId, Vec<JudgmentId>>; 2] = Default::default();
    for edge in &all {
        edges[0].entry(edge.from).or_default().push(edge.to);
        edges[1].entry(edge.to).or_default().push(edge.from);
    }
    for negation in all.iter().filter(|edge| negates(edge.to)) {
        let [onward, back] = edges.each_ref().map(|edges| {
            let (mut reached, mut pending) = (FxHashSet::default(), vec![negation.to]);
            while let Some(next) = pending.pop() {
                pending.extend(
                    edges
                        .get(&next)
                        .filter(|_| reached.insert(next))
                        .into_iter()
                        .flatten(),
                );
            }
            reached
        });
        let mut circle = all
            .iter()
            .filter(|edge| onward.contains(&edge.from) && back.contains(&edge.to));
        if onward.contains(&negation.from) && !(negation.smaller && circle.all(|edge| edge.within))
        {
            return Err(negation.line.text.error(
                "this is circular: whether it has a derivation can depend on this very rule. Negate a judgment that \
                 does not lead back here, or a smaller phrase where every rule only takes its phrase apart",
            ));
        }
    }
    Ok(())
}
