//! What an extension may do to its parent, but probably did not mean to.

use super::{draft::judgment_of, warnings::Sources, *};
use crate::definition::{Definition, RuleDeclaration};
use crate::syntax::{Builtin, JUDGMENT, Makes, Mode, NUMBER, Reading, Role};

pub(super) fn find(
    definition: &Definition,
    language: &Language,
    sources: &Sources,
) -> Vec<Diagnostic> {
    let is_own = |declaration: &RuleDeclaration| declaration.conclusion.phrase.inherited.is_none();
    let (own, inherited): (Vec<_>, Vec<_>) = sources
        .iter()
        .copied()
        .partition(|(declaration, _)| is_own(declaration));
    if inherited.is_empty() {
        return Vec::new();
    }
    let mut warnings = swallowing(definition, &language.grammar);
    warnings.extend(relabelled(definition, &language.grammar));
    for (declaration, id) in own
        .into_iter()
        .filter(|(declaration, _)| !declaration.name.text.is_empty())
    {
        let (rule, name) = (language.rule(id), &declaration.name);
        if let Some(old) = displaced(language, declaration, id) {
            warnings.push(name.warning(format!(
                "this takes the place of the inherited ({}), which is about another phrase: `{old}`. Give it another \
                 name, or say `remove rule {0}` first",
                rule.name
            )));
        }
        let mut earlier = inherited
            .iter()
            .filter(|(_, other)| other.0 < id.0)
            .map(|(_, other)| language.rule(*other));
        if let Some(other) = earlier.find(|other| {
            language.unexpanded(id).is_none() && always_precedes(&language.grammar, other, rule)
        }) {
            warnings.push(name.warning(format!(
                "a run never takes this rule, since the inherited ({0}) comes first and applies wherever this does; \
                 to put this in its place, name it ({0})",
                other.name
            )));
        }
    }
    warnings
}

/// The conclusion of a rule that this one replaces by name, if the two are about different phrases.
fn displaced<'d>(
    language: &Language,
    declaration: &'d RuleDeclaration,
    id: RuleId,
) -> Option<&'d str> {
    let grammar = &language.grammar;
    let own = &language
        .unexpanded(id)
        .map_or(&language.rule(id).conclusion, |draft| {
            &draft.conclusion.term
        });
    let differs = |text: &str| {
        let old = grammar.parse_clean(text, &Reading::new(Mode::Rule, &[JUDGMENT]));
        old.is_ok_and(|old| {
            let ([before, _], [now, _]) = (split(grammar, &old.term), split(grammar, own));
            let head = |term: &Term| {
                term.constructor()
                    .filter(|_| grammar.role(term) == Role::Syntax)
            };
            let mut heads = before
                .iter()
                .zip(&now)
                .filter_map(|((before, _), (now, _))| head(before).zip(head(now)));
            judgment_of(grammar, &old.term) == judgment_of(grammar, own)
                && heads.any(|(before, now)| before != now)
        })
    };
    let mut replaced = declaration
        .conclusion
        .all("replaces")
        .map(|text| text.text.as_str());
    let first = replaced.next()?;
    (differs(first) && replaced.all(differs)).then_some(first)
}

/// Whether one rule applies, with nothing to prove or test, to every goal that another fits.
fn always_precedes(grammar: &Grammar, first: &Rule, second: &Rule) -> bool {
    fn covers(grammar: &Grammar, general: &Term, special: &Term) -> bool {
        match general {
            Term::Meta(_, sort) => grammar.sorts_of(special).contains(*sort),
            Term::Node(_) if general.constructor() == special.constructor() => {
                let mut pairs = general.operands().iter().zip(special.operands());
                pairs.all(|(general, special)| covers(grammar, general, special))
            }
            _ => general == special,
        }
    }
    let cannot_fail = |operation: &Operation| {
        fn is_total(expression: &Expression) -> bool {
            use crate::syntax::Builtin::{Arithmetic, Substitute, Update};
            use crate::term::Arithmetic::{Add, Multiply};
            match expression {
                Expression::Make(_, parts)
                | Expression::Builtin(Update | Substitute | Arithmetic(Add | Multiply), parts) => {
                    parts.iter().all(is_total)
                }
                Expression::Builtin(..) => false,
                _ => true,
            }
        }
        matches!(operation, Operation::Let(_, expression) if is_total(expression))
    };
    let mut operations = first.code.operations.iter().zip(&first.code.blames);
    let is_matching = |operation: &Operation, blame: &Blame| {
        let is_sum = |place: &Place| {
            let mut all = first.code.operations.iter();
            all.any(|own| matches!(own, Operation::Let(target, Expression::Builtin(Builtin::Arithmetic(_), _)) if *target == place.register))
        };
        match operation {
            Operation::HasSort(place, sort) if is_sum(place) => grammar.includes(*sort, NUMBER),
            Operation::HasConstructor(..) | Operation::HasSort(..) => blame.source == Source::Goal,
            _ => false,
        }
    };
    let is_in_force = |(option, values): &(usize, Vec<usize>)| {
        let mut own = second.guard.0.iter();
        own.any(|(own, allowed)| {
            own == option && allowed.iter().all(|value| values.contains(value))
        })
    };
    let covered = || {
        let ([general, _], [special, _]) = (
            split(grammar, &first.conclusion),
            split(grammar, &second.conclusion),
        );
        general
            .iter()
            .zip(&special)
            .all(|((general, _), (special, _))| covers(grammar, general, special))
    };
    first.judgment == second.judgment
        && !grammar.declares_unknowns(first.judgment)
        && first.guard.0.iter().all(is_in_force)
        && operations
            .all(|(operation, blame)| is_matching(operation, blame) || cannot_fail(operation))
        && covered()
}

/// New phrases that open with a keyword, bind nothing and have no level, and so take in a `;` that follows them.
fn swallowing(definition: &Definition, grammar: &Grammar) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for declaration in &definition.sorts {
        let sort = grammar.sort_of_metavariable(&declaration.stems[0].text);
        let alternatives = sort
            .iter()
            .flat_map(|sort| &grammar.sort(*sort).alternatives);
        for (source, alternative) in declaration.alternatives.iter().zip(alternatives) {
            let is_new =
                source.phrase.inherited.is_none() && declaration.stems[0].inherited.is_some();
            if let Makes::Constructor(id) = alternative.makes
                && is_new
                && grammar.constructor(id).binders.is_empty()
                && grammar.swallows_sequence(id)
            {
                warnings.push(source.phrase.warning(format!(
                    "`{0}` has no precedence, so it runs on over a `;` that follows it; to stop it there, put a line like \
                     `right {1}` before `right ;`",
                    source.phrase.text, alternative.items[0].text
                )));
            }
        }
    }
    warnings
}

/// A transition that is an inherited one but for its labels is a relation of its own, with none of that one's rules.
fn relabelled(definition: &Definition, grammar: &Grammar) -> Vec<Diagnostic> {
    let sections = definition.semantics.iter();
    let declared = sections.flat_map(|section| {
        section
            .judgments
            .iter()
            .map(|own| (&section.id.text, &own.form.phrase))
    });
    let all: Vec<_> = declared
        .zip(&grammar.judgments[definition.functions.len()..])
        .collect();
    let transitions = || all.iter().filter(|(_, judgment)| judgment.is_transition());
    let warning = |((section, text), new): &(
        (&String, &crate::definition::Text),
        &crate::syntax::Judgment,
    )| {
        let ((_, old), _) = transitions().find(|((own, text), old)| {
            own == section
                && text.inherited.is_some()
                && old.inputs == new.inputs
                && old.labels != new.labels
        })?;
        Some(text.warning(format!(
            "with its label this is a new relation, and no inherited rule of `{}` passes its steps on; to widen that one, \
             name the label, like `@adds a`, and give its sort an `@initial` label for the inherited axioms",
            old.text
        )))
    };
    transitions()
        .filter(|((_, text), _)| text.inherited.is_none())
        .filter_map(warning)
        .collect()
}
