//! Declarations that stand for other declarations: ordered environments, and the parts of a program, state or value.

use super::*;
use crate::term::Symbol;

pub(super) fn expand(definition: &mut Definition) -> Result<(), Diagnostic> {
    for index in 0..definition.sorts.len() {
        let first = &definition.sorts[index].alternatives[0];
        if first.phrase.text.starts_with("<list>") {
            expand_list(definition, index)?;
        }
    }
    expand_parts(definition);
    Ok(())
}

fn plain(phrase: Text) -> Annotated {
    Annotated {
        phrase,
        annotations: Vec::new(),
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let parts = text.split(|c: char| !c.is_alphanumeric() && c != '\'');
    parts.filter(|word| word.starts_with(char::is_alphabetic))
}

/// `Γ ::= <list> x:T | X` is `Γ ::= ∅ | Γ, x:T | Γ, X`, with a lookup that starts from the right.
fn expand_list(definition: &mut Definition, index: usize) -> Result<(), Diagnostic> {
    let sort = &mut definition.sorts[index];
    let (stem, mut entries) = (sort.stems[0].clone(), sort.alternatives.clone());
    let list = &stem.text;
    let first = &mut entries[0];
    first.allow(&["empty", "initial"])?;
    first.phrase = first.phrase.slice("<list>".len(), first.phrase.text.len());
    let empty = first.get("empty").map_or("∅", |text| &text.text).to_owned();
    let (initial, mut constant) = (first.get("initial"), plain(stem.derived(&empty)));
    constant.mark("initial", initial.cloned().unwrap_or(stem.derived(&empty)));
    constant.mark("prefer", Text::default());
    sort.alternatives = vec![constant];
    for entry in entries.iter().map(|entry| &entry.phrase) {
        let entry_text = &entry.text;
        let longer = entry.derived(&format!("{list}, {entry_text}"));
        sort.alternatives.push(plain(longer));
        let meaning = entry.derived(&format!("{empty}, {entry_text}"));
        definition.shorthands.push((entry.clone(), plain(meaning)));
    }
    let longer = sort.alternatives[1..].iter();
    definition.ladder.push(Rung {
        associativity: Associativity::Left,
        phrases: (longer.map(|longer| longer.phrase.clone()))
            .chain(entries.iter().map(|entry| entry.phrase.clone()))
            .collect(),
    });
    for entry in entries.iter().map(|entry| &entry.phrase) {
        let (key, value) = match words(&entry.text).collect::<Vec<_>>()[..] {
            [_] => continue,
            [key, value] => (key, value),
            _ => return Err(entry.error("write one entry after the kind, like `<list> x:T`")),
        };
        let equation = |text: String| RuleDeclaration {
            conclusion: plain(entry.derived(&text)),
            ..RuleDeclaration::default()
        };
        let other = format!("{}0", Symbol::parts(key).0);
        let found = equation(format!("({list}, {})({key}) = {value}", entry.text));
        let passed = entries.iter().map(|passed| {
            let passed = &passed.phrase.text;
            equation(format!("({list}, {passed})({other}) = {list}({other})"))
        });
        let mut signature = plain(entry.derived(&format!("{list}({key}) = {value}")));
        signature.mark("postfix", Text::default());
        definition.functions.push(FunctionDeclaration {
            signature,
            equations: [found].into_iter().chain(passed).collect(),
        });
    }
    Ok(())
}

/// `@state ρ, σ` declares a sort whose one alternative is `ρ, σ`. Its letter has a space, so no rule can mean it.
fn expand_parts(definition: &mut Definition) {
    let runs = (definition.semantics.iter_mut()).flat_map(|section| &mut section.runs);
    for (key, value) in runs.flat_map(|run| &mut run.conclusion.annotations) {
        let role = key.text.as_str();
        if !["program", "state", "value"].contains(&role) || words(&value.text).count() < 2 {
            continue;
        }
        let sorts = &mut definition.sorts;
        let is_it = |sort: &&SortDeclaration| {
            sort.is_of_parts() && sort.alternatives[0].phrase.same_as(value)
        };
        let count = sorts.iter().filter(|sort| sort.is_of_parts()).count();
        let stem = sorts.iter().find(is_it).map(|sort| sort.stems[0].clone());
        *value = stem.unwrap_or_else(|| {
            let stem = value.derived(&format!("{role} {}", count + 1));
            sorts.push(SortDeclaration {
                stems: vec![stem.clone()],
                noun: Some(role.into()),
                alternatives: vec![plain(value.clone())],
            });
            stem
        });
    }
}

impl SortDeclaration {
    /// Whether it holds the several parts of a program, a state or a value.
    pub(crate) fn is_of_parts(&self) -> bool {
        self.stems[0].text.contains(' ')
    }
}
