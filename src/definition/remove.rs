//! `remove`: takes inherited declarations out of a definition.

use super::*;

pub(super) fn remove(base: &mut Definition, removal: &Removal) -> Result<(), Diagnostic> {
    fn discard<T>(items: &mut Vec<T>, unwanted: impl Fn(&T) -> bool) -> usize {
        items.extract_if(.., |item| unwanted(item)).count()
    }
    let kind = removal.kind.text.as_str();
    if removal.targets.is_empty() {
        return Err(removal.kind.error(format!("say which {kind} to remove")));
    }
    for target in &removal.targets {
        let named = |name: &Text| name.text == target.text.trim_matches(['(', ')']);
        let sections = base.semantics.iter_mut().filter(|section| {
            removal
                .section
                .as_ref()
                .is_none_or(|id| *id == section.id.text)
        });
        let removed: usize = match kind {
            "rule" => sections
                .map(|section| discard(&mut section.rules, |rule| named(&rule.name)))
                .sum(),
            "judgment" => sections
                .map(|section| {
                    discard(&mut section.judgments, |judgment| {
                        judgment.form.phrase.same_as(target)
                    })
                })
                .sum(),
            "semantics" => discard(&mut base.semantics, |section| named(&section.id)),
            "option" => discard(&mut base.options, |option| option.name == target.text),
            "sort" => discard(&mut base.sorts, |sort| sort.stems.iter().any(named)),
            "brackets" => discard(&mut base.brackets, |brackets| brackets.same_as(target)),
            "shorthand" => discard(&mut base.shorthands, |(short, _)| short.same_as(target)),
            "function" => discard(&mut base.functions, |function| {
                function.signature.phrase.same_as(target)
            }),
            "equation" => {
                let left = |equation: &RuleDeclaration| {
                    equation
                        .conclusion
                        .phrase
                        .text
                        .starts_with(&format!("{} =", target.text))
                };
                base.functions
                    .iter_mut()
                    .map(|function| discard(&mut function.equations, left))
                    .sum()
            }
            "production" => {
                let count = base
                    .sorts
                    .iter_mut()
                    .map(|sort| {
                        discard(&mut sort.alternatives, |alternative| {
                            alternative.phrase.same_as(target)
                        })
                    })
                    .sum();
                base.sorts.retain(|sort| !sort.alternatives.is_empty());
                count
            }
            _ => {
                return Err(removal.kind.error(
                    "`remove` takes a rule, judgment, semantics, option, sort, production, brackets, shorthand, function \
                     or equation",
                ));
            }
        };
        if removed == 0 {
            return Err(target.error(format!(
                "there is no inherited {kind} `{}` to remove",
                target.text
            )));
        }
    }
    Ok(())
}
