//! What is allowed in a definition, but is probably a slip.

use super::{declarations::occurrence, *};
use crate::definition::{Definition, ExampleDeclaration, JudgmentDeclaration, RuleDeclaration};
use crate::syntax::{Makes, Mode, Reading, Role, split_configuration};
use crate::text::Span;
use rustc_hash::FxHashSet;

/// Each equation and rule of a definition, with the first rule that it has become.
pub(super) type Sources<'a> = [(&'a RuleDeclaration, RuleId)];

pub(super) fn find(
    definition: &Definition,
    language: &Language,
    sources: &Sources,
) -> Vec<Diagnostic> {
    let mut warnings = slips::find(definition, language, sources);
    warnings.extend(productions(definition, language));
    warnings.extend(unreachable(definition, language));
    warnings.extend(ruleless(definition, language));
    warnings.extend(dropped_outputs(language, sources));
    warnings.extend(examples(definition, language));
    warnings.truncate(30);
    warnings
}

fn productions(definition: &Definition, language: &Language) -> Vec<Diagnostic> {
    let grammar = &language.grammar;
    let entries = language
        .semantics
        .iter()
        .flat_map(|semantics| &semantics.entries)
        .flat_map(|entry| &entry.code.blames)
        .map(|entry| &entry.pattern);
    let rules = language.rules.iter().flat_map(|rule| {
        rule.premises
            .iter()
            .chain(&rule.conditions)
            .chain([&rule.conclusion])
    });
    let mentioned: FxHashSet<_> = rules
        .chain(entries)
        .flat_map(Term::subterms)
        .filter_map(Term::constructor)
        .collect();
    let mut warnings = Vec::new();
    for declaration in &definition.sorts {
        let Some(sort) = grammar.sort_of_metavariable(&declaration.stems[0].text) else {
            continue;
        };
        let program = language
            .semantics
            .iter()
            .flat_map(|semantics| &semantics.entries)
            .any(|entry| entry.program == sort);
        for (source, alternative) in declaration
            .alternatives
            .iter()
            .zip(&grammar.sort(sort).alternatives)
        {
            let (Makes::Constructor(id), text) = (alternative.makes, &source.phrase) else {
                continue;
            };
            let narrower =
                |other: SortId| grammar.includes(sort, other) && !grammar.includes(other, sort);
            let constructor = grammar.constructor(id);
            let value =
                !constructor.refinements.is_empty() || constructor.sorts.iter().any(narrower);
            if grammar.is_unranked(id) {
                warnings.push(text.warning(format!(
                    "`{0}` has no precedence, so two in a row have two readings; add a line like `left {0}`",
                    text.text
                )));
            } else if program
                && !value
                && !constructor.operands.is_empty()
                && !mentioned.contains(&id)
            {
                warnings.push(text.warning(format!(
                    "no rule mentions `{}`, so a program that reaches one is stuck",
                    text.text
                )));
            }
        }
    }
    warnings
}

/// Rules of a judgment that no `run` line leads to, as when an extension declares its steps anew with another shape.
fn unreachable(definition: &Definition, language: &Language) -> Vec<Diagnostic> {
    let used: FxHashSet<RuleId> = (0..language.semantics.len())
        .flat_map(|semantics| language.rules_of(semantics))
        .collect();
    let declared = definition
        .semantics
        .iter()
        .flat_map(|section| &section.judgments);
    let warning = |(judgment, declaration): (usize, &JudgmentDeclaration)| {
        let unused = language
            .rule_ids()
            .filter(|id| !used.contains(id) && language.is_written(*id))
            .map(|id| language.rule(id));
        let own = unused.filter(|rule| usize::from(rule.judgment.0) == judgment);
        let names: Vec<String> = own.map(|rule| format!("({})", rule.name)).collect();
        let message = format!(
            "no `run` line leads to this judgment, so no run can use {}{}",
            listed(&names, "or"),
            match declaration.form.phrase.inherited {
                Some(_) =>
                    "; to pass a new part through these rules, name it after the new judgment, like `@adds M`",
                None => "",
            }
        );
        (!names.is_empty()).then(|| declaration.form.phrase.warning(message))
    };
    (definition.functions.len()..)
        .zip(declared)
        .filter_map(warning)
        .collect()
}

fn ruleless(definition: &Definition, language: &Language) -> Vec<Diagnostic> {
    let functions = definition
        .functions
        .iter()
        .map(|function| (&function.signature.phrase, "this function has no equations"));
    let judgments = definition
        .semantics
        .iter()
        .flat_map(|section| &section.judgments)
        .map(|judgment| (&judgment.form.phrase, "no rule concludes this judgment"));
    let bare = |(index, _): &(usize, _)| {
        let id = JudgmentId(*index as u16);
        language.grammar.polymorphism(id).is_none()
            && language.rules.iter().all(|rule| rule.judgment != id)
    };
    functions
        .chain(judgments)
        .enumerate()
        .filter(bare)
        .map(|(_, (text, message))| text.warning(message))
        .collect()
}

/// A premise gives `s'`, and the conclusion goes on with `s`.
fn dropped_outputs(language: &Language, sources: &Sources) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (declaration, id) in sources
        .iter()
        .filter(|(_, id)| language.unexpanded(*id).is_none())
    {
        let rule = language.rule(*id);
        let all = || {
            rule.premises
                .iter()
                .chain(&rule.conditions)
                .chain([&rule.conclusion])
                .flat_map(Term::subterms)
        };
        let results = split(&language.grammar, &rule.conclusion)[1].clone();
        for (text, premise) in declaration.premises.iter().zip(&rule.premises) {
            let outputs = matches!(language.grammar.role(premise), Role::Form { .. })
                .then(|| split(&language.grammar, premise)[1].clone());
            for (output, _) in outputs.into_iter().flatten() {
                let Term::Meta(name, _) = output else {
                    continue;
                };
                let unprimed = |term: &Term| matches!(term, Term::Meta(old, _) if name.text().strip_suffix('\'') == Some(old.text()));
                if all().filter(|term| **term == output).count() == 1
                    && results
                        .iter()
                        .flat_map(|(result, _)| result.subterms())
                        .any(unprimed)
                {
                    let message = format!(
                        "`{}` is never used, and the conclusion keeps the old one; is a prime missing there?",
                        name.text()
                    );
                    warnings
                        .push(text.locate(Diagnostic::warning(occurrence(text, name), message)));
                }
            }
        }
    }
    warnings
}

fn examples(definition: &Definition, language: &Language) -> Vec<Diagnostic> {
    let fault = |(declaration, example): (&ExampleDeclaration, &Example)| {
        let Request {
            semantics,
            program,
            state,
            ..
        } = &example.request;
        let entries = &language.semantics[language.semantics_named(semantics).ok()?].entries;
        let sorts: Vec<SortId> = entries.iter().map(|entry| entry.program).collect();
        let program = split_configuration(program)
            .map_or(&program[..], |(span, _)| &program[span.start..span.end]);
        let parsed = language
            .grammar
            .parse(program, &Reading::new(Mode::Program, &sorts));
        let error = parsed
            .and_then(|parsed| {
                entries[parsed.start]
                    .state
                    .map(|sort| language.grammar.parse_state(state, sort))
                    .transpose()
            })
            .err()?;
        let title = Span::new(0, declaration.title.len());
        Some(declaration.program.phrase.locate(Diagnostic::warning(
            title,
            format!("this example does not parse: {error}"),
        )))
    };
    // One example that exhausts the parser is enough; more would only take time.
    definition
        .examples
        .iter()
        .zip(&language.examples)
        .filter_map(fault)
        .take(2)
        .collect()
}
