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
        // Only the grammar can tell which rules were the judgment's: those whose conclusions it no longer reads.
        if kind == "judgment" {
            let sections = base.semantics.iter_mut();
            for rule in
                sections.flat_map(|section| section.rules.iter_mut().chain(&mut section.runs))
            {
                rule.conclusion.mark("dispensable", Text::default());
            }
        }
        if removed == 0 {
            return Err(target.error(format!(
                "there is no inherited {kind} `{}` to remove",
                target.text
            )));
        }
    }
    Ok(())
}

/// An option that is removed, and not declared anew, keeps its default: the rules for its other values go.
pub(super) fn settle_removed_options(base: &mut Definition, own: &Definition) {
    let removals = own
        .removals
        .iter()
        .filter(|removal| removal.kind.text == "option");
    let removed = removals.flat_map(|removal| &removal.targets);
    for name in removed.map(|target| &target.text) {
        let named = |option: &&LanguageOption| option.name == *name;
        let (Some(option), None) = (
            base.options.iter().find(named),
            own.options.iter().find(named),
        ) else {
            continue;
        };
        let prefix = format!("{name}=");
        let survives = |rule: &mut RuleDeclaration| {
            let guards = rule.conclusion.annotations.iter_mut();
            guards
                .filter(|(key, _)| key.text == "when")
                .all(|(_, guard)| {
                    let words = guard.text.split_whitespace();
                    let (own, rest): (Vec<&str>, Vec<&str>) =
                        words.partition(|word| word.starts_with(&prefix));
                    let allows = |word: &&str| {
                        word[prefix.len()..]
                            .split('|')
                            .any(|value| value == option.values[0])
                    };
                    let allowed = own.iter().all(allows);
                    guard.text = rest.join(" ");
                    allowed
                })
        };
        let rules = base.semantics.iter_mut().map(|section| &mut section.rules);
        let equations = base
            .functions
            .iter_mut()
            .map(|function| &mut function.equations);
        rules
            .chain(equations)
            .for_each(|rules| rules.retain_mut(survives));
    }
}
