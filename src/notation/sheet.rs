//! A language as its handout shows it: the grammar, the functions and the rules.

use super::{Bar, Brevity, Drawn, Figure, Names, names::View};
use crate::engine::{Attempt, Goal, Search};
use crate::language::{Language, Line, RuleId, RuleSet, Sense};
use crate::syntax::{
    ANY, Alternative, Class, Grammar, Item, JudgmentKind, Makes, Mark, Position, Printer, Sort,
    SortKind, Token,
};
use crate::term::{Sorts, Symbol, Term};

/// What a rule sheet shows.
pub struct Sheet {
    /// Each sort's noun and its production.
    pub grammar: Vec<(String, Vec<Token>)>,
    pub equations: Vec<(RuleId, Vec<Token>)>,
    /// Each semantics' title and rules.
    pub rules: Vec<(String, Vec<(RuleId, Figure)>)>,
}

fn symbol(text: &str) -> [Token; 3] {
    [
        Token::new(" ", Class::Gap),
        Token::new(text, Class::Symbol),
        Token::new(" ", Class::Space),
    ]
}

/// The mark of what the course's notes lack.
fn dagger(added: bool) -> Vec<Token> {
    added
        .then(|| Token::new("†", Class::Symbol))
        .into_iter()
        .collect()
}

fn production(grammar: &Grammar, sort: &Sort) -> Vec<Token> {
    let letter = |stem: &String| vec![Token::new(stem, Class::Metavariable)];
    let stems: Vec<Vec<Token>> = sort.stems.iter().map(letter).collect();
    let word = |text: &str| vec![Token::new(text, Class::Function)];
    let of = |sort| {
        grammar
            .sort(sort)
            .stems
            .first()
            .map(letter)
            .unwrap_or_default()
    };
    let (relation, body) = match &sort.kind {
        SortKind::Integer => ("∈", word("ℤ")),
        SortKind::Natural => ("∈", word("ℕ")),
        SortKind::Name => ("∈", word("Names")),
        SortKind::Location => ("∈", word("Locations")),
        SortKind::Collection(collection) => match collection.value {
            Some(value) => {
                let kinds = grammar
                    .extensions
                    .kinds
                    .iter()
                    .filter(|kind| kind.beside == value);
                let entries = [(collection.key, value)]
                    .into_iter()
                    .chain(kinds.map(|kind| (kind.key, kind.value)));
                let entry = |(key, value)| [of(key), symbol("↦").into(), of(value)].concat();
                (
                    ":",
                    entries
                        .map(entry)
                        .collect::<Vec<_>>()
                        .join(&symbol("|")[..]),
                )
            }
            None => (":", [word("a set of "), of(collection.key)].concat()),
        },
        _ => (
            "::=",
            sort.alternatives
                .iter()
                .map(|alternative| {
                    [
                        grammar.written_items(&alternative.items),
                        dagger(alternative.added),
                    ]
                    .concat()
                })
                .collect::<Vec<_>>()
                .join(&symbol("|")[..]),
        ),
    };
    [
        stems.join(
            &[
                Token::new(",", Class::Symbol),
                Token::new(" ", Class::Space),
            ][..],
        ),
        symbol(relation).into(),
        body,
    ]
    .concat()
}

/// The sorts that some judgment, production, rule or `run` line has.
fn mentioned_sorts(language: &Language) -> Sorts {
    let grammar = &language.grammar;
    let judgments = grammar
        .judgments
        .iter()
        .filter(|judgment| judgment.kind != JudgmentKind::Function);
    let judged = judgments.flat_map(|judgment| {
        judgment
            .inputs
            .iter()
            .chain(judgment.forms.iter().flat_map(|form| &form.outputs))
    });
    let alternatives = grammar.sorts.iter().flat_map(|sort| &sort.alternatives);
    let operands = alternatives
        .flat_map(|alternative| &alternative.items)
        .filter_map(Item::sort);
    let collections = grammar
        .sort_ids()
        .filter_map(|sort| grammar.collection(sort));
    let entries = collections
        .flat_map(|(_, collection)| collection.value.into_iter().chain([collection.key]));
    let parts = language.rules.iter().flat_map(|rule| {
        rule.premises
            .iter()
            .chain(&rule.conditions)
            .chain([&rule.conclusion])
    });
    let ranged = parts.flat_map(Term::subterms).filter_map(|part| {
        if let Term::Meta(_, sort) = part {
            Some(*sort)
        } else {
            None
        }
    });
    let entry_points = language
        .semantics
        .iter()
        .flat_map(|semantics| &semantics.entries);
    let run = entry_points
        .flat_map(|entry| [Some(entry.program), entry.state, entry.value])
        .flatten();
    judged
        .copied()
        .chain(operands)
        .chain(entries)
        .chain(ranged)
        .chain(run)
        .map(Sorts::only)
        .collect()
}

impl Sheet {
    /// Whether an alternative or an equation is marked † as an addition.
    pub fn has_daggers(&self) -> bool {
        let equations = self.equations.iter().map(|(_, tokens)| tokens);
        let mut lines = self
            .grammar
            .iter()
            .map(|(_, tokens)| tokens)
            .chain(equations);
        lines.any(|tokens| tokens.iter().any(|token| token.text == "†"))
    }

    pub fn new(rules: &RuleSet, semantics: &[usize]) -> Sheet {
        let (language, grammar) = (&rules.language, rules.grammar());
        let mut sheet = Sheet {
            grammar: Vec::new(),
            equations: Vec::new(),
            rules: Vec::new(),
        };
        let mentioned = mentioned_sorts(language);
        // A sort that only gathers others for a function's signature is no part of the language.
        let gathers = |sort: &Sort| {
            let borrowed = |alternative: &Alternative| {
                alternative.internal || matches!(alternative.makes, Makes::Sort(_))
            };
            sort.kind == SortKind::Syntax && sort.alternatives.iter().all(borrowed)
        };
        let shown = grammar
            .sort_ids()
            .filter(|id| mentioned.contains(*id) || !gathers(grammar.sort(*id)));
        let declared = shown
            .map(|id| grammar.sort(id))
            .filter(|sort| !sort.stems.is_empty());
        sheet
            .grammar
            .extend(declared.map(|sort| (sort.noun.clone(), production(grammar, sort))));
        for &index in semantics {
            let (equations, own): (Vec<RuleId>, Vec<RuleId>) = rules
                .rules_of(index)
                .into_iter()
                .filter(|id| language.is_written(*id))
                .partition(|id| language.rule(*id).name.is_empty());
            for id in equations {
                let drawn = rule_figure(rules, id, None).nodes.swap_remove(0);
                let given = if drawn.conditions.is_empty() {
                    Vec::new()
                } else {
                    vec![Token::new("   ", Class::Gap)]
                };
                let known = sheet.equations.iter().any(|(known, _)| *known == id);
                sheet.equations.extend((!known).then(|| {
                    (
                        id,
                        [
                            drawn.judgment.clone(),
                            given,
                            drawn.joined_conditions(),
                            dagger(language.rule(id).added),
                        ]
                        .concat(),
                    )
                }));
            }
            sheet.rules.push((
                language.semantics_label(index),
                own.into_iter()
                    .map(|id| (id, rule_figure(rules, id, None)))
                    .collect(),
            ));
        }
        sheet
    }
}

type Abbreviate<'a> = &'a dyn Fn(&Term, Position) -> Option<String>;

/// A part of a rule with each metavariable of an attempt in its colour; given `abbreviate`, as its value.
fn bound(
    grammar: &Grammar,
    pattern: &Term,
    attempt: Option<&Attempt>,
    abbreviate: Option<Abbreviate>,
) -> Vec<Token> {
    let bindings = attempt.map_or(&[][..], |attempt| &attempt.bindings);
    let bind = |name: Symbol| match bindings.iter().position(|own| own.0 == name) {
        Some(at) => (
            Mark::Bound(at as u8),
            abbreviate.map(|_| bindings[at].2.clone()),
        ),
        None => (Mark::None, None),
    };
    Printer {
        limit: 400,
        bind: Some(&bind),
        abbreviate,
        ..Printer::new(grammar)
    }
    .print(pattern, ANY)
}

/// A rule as it is written; or, given an attempt, with each metavariable in its colour, or its value if names are given.
pub fn rule_figure(
    rules: &RuleSet,
    id: RuleId,
    instance: Option<(&Attempt, Option<(&Names, Brevity)>)>,
) -> Figure {
    let (attempt, names) = instance.unzip();
    let view = names
        .flatten()
        .map(|(names, brevity)| (names, View::new(brevity)));
    let abbreviate = |term: &Term, at: Position| {
        let (names, view) = view.as_ref()?;
        view.abbreviation(names, term, at)
    };
    let abbreviate = view.as_ref().map(|_| &abbreviate as Abbreviate);
    written_figure(rules, id, &|pattern| {
        bound(rules.grammar(), pattern, attempt, abbreviate)
    })
}

/// A rule with each of its lines printed by the caller.
pub(super) fn written_figure(
    rules: &RuleSet,
    id: RuleId,
    print: &dyn Fn(&Term) -> Vec<Token>,
) -> Figure {
    let rule = rules.language.rule(id);
    let line = |line: &Line| {
        let word = |text: &str, class: Class| vec![Token::new(text, class)];
        match line.sense {
            Sense::Plain => print(&line.term),
            Sense::Dots => word("…", Class::Symbol),
            Sense::Negated => [
                word("¬(", Class::Symbol),
                print(&line.term),
                word(")", Class::Symbol),
            ]
            .concat(),
            Sense::Each(letter) => {
                let quantifier = [
                    word("  ", Class::Gap),
                    word("for each ", Class::Function),
                    word(&letter.to_string(), Class::Metavariable),
                ];
                [print(&line.term), quantifier.concat()].concat()
            }
        }
    };
    let (judgment, premises, conditions): (_, Vec<_>, _) = match rules.language.unexpanded(id) {
        Some(written) => (
            line(&written.conclusion),
            written.premises.iter().map(line).collect(),
            written.conditions.iter().map(line).collect(),
        ),
        None => (
            print(&rule.conclusion),
            rule.premises.iter().map(print).collect(),
            rule.conditions.iter().map(print).collect(),
        ),
    };
    let conclusion = Drawn {
        children: (1..=premises.len()).collect(),
        judgment,
        bar: Bar::Solid,
        rule: Some(id),
        label: format!("({})", rule.name),
        conditions,
        ..Drawn::default()
    };
    let premises = premises
        .into_iter()
        .enumerate()
        .map(|(at, judgment)| Drawn {
            id: at + 1,
            depth: 1,
            judgment,
            ..Drawn::default()
        });
    Figure {
        nodes: [conclusion].into_iter().chain(premises).collect(),
    }
}

/// One line of a function's calculation, such as 𝒜⟦x + 1⟧(s) = 𝒜⟦x⟧(s) + 𝒜⟦1⟧(s) = 4, and the calls that it makes.
pub fn calculation(names: &Names, call: &Goal, brevity: Brevity) -> (Vec<Token>, Vec<Goal>) {
    let view = View::new(brevity);
    calculation_by(names, call, &|term, at| view.abbreviation(names, term, at))
}

pub(super) fn calculation_by(
    names: &Names,
    call: &Goal,
    abbreviate: Abbreviate,
) -> (Vec<Token>, Vec<Goal>) {
    let (problem, grammar) = (&names.problem, names.grammar());
    problem.refresh();
    let proof = problem.solve(call, Search::First);
    let printer = Printer {
        limit: 60,
        abbreviate: Some(abbreviate),
        ..Printer::new(grammar)
    };
    let whole = printer.print(&call.instance(grammar, proof.answer().as_ref()), ANY);
    let Some((attempt, rule)) = problem.instantiation(&proof).zip(proof.rule()) else {
        return (whole, Vec::new());
    };
    let print = |pattern: &Term| bound(grammar, pattern, Some(&attempt), Some(abbreviate));
    let mut line = written_figure(&problem.rules, rule, &print)
        .nodes
        .swap_remove(0)
        .judgment;
    line.iter_mut().for_each(|token| token.mark = Mark::None);
    if line != whole
        && let Some(answer) = proof.answer()
    {
        line.extend(symbol("="));
        line.extend(printer.print(&grammar.result(call.judgment, 0, &answer.outputs), ANY));
    }
    (
        line,
        attempt.calls.into_iter().map(|call| call.goal).collect(),
    )
}
