//! Reads the annotations on how a language is used, and adds those of `conventions.sos`.

use super::{sorts::Declared, *};
use crate::definition::{self, Annotated, SemanticsDeclaration, SortDeclaration};
use crate::syntax::{spelling, usage::Keyword};
use crate::text::unquoted;

const CONVENTIONS: &str = include_str!("../conventions.sos");
const OF_KEYWORDS: [&str; 6] = [
    "branches",
    "grouped",
    "body",
    "loop",
    "contents",
    "miswritten",
];

impl Builder<'_> {
    pub(super) fn read_usage(&mut self, alternatives: &[Declared]) -> Built {
        let conventions =
            definition::read(CONVENTIONS, None).map_err(|mut errors| errors.remove(0))?;
        let listed = |stem| lettered(&conventions, stem).flat_map(|sort| &sort.alternatives);
        for symbol in listed("symbol") {
            self.mark_keyword(&symbol.phrase.text, symbol)?;
        }
        for Declared { items, source, .. } in alternatives {
            let words = source
                .all("unreserved")
                .flat_map(|list| list.text.split_whitespace());
            self.grammar
                .usage
                .unreserved
                .extend(words.map(String::from));
            if let Some(name) = OF_KEYWORDS.iter().find(|name| source.has(name)) {
                let first = items.iter().find(|item| item.sort().is_none());
                let lacking = || {
                    source
                        .phrase
                        .error(format!("@{name} is for an alternative that has a symbol"))
                };
                self.mark_keyword(&first.ok_or_else(lacking)?.text, source)?;
            }
        }
        let usage = &mut self.grammar.usage;
        usage.foreign = listed("foreign")
            .map(|word| word.phrase.text.clone())
            .collect();
        usage.typing = marked_semantics(self.definition, &conventions, "typing");
        usage.evaluation = marked_semantics(self.definition, &conventions, "evaluation");
        self.read_names(&conventions)
    }

    fn mark_keyword(&mut self, symbol: &str, source: &Annotated) -> Built {
        let keyword: &mut Keyword = self
            .grammar
            .usage
            .keywords
            .entry(symbol.into())
            .or_default();
        keyword.branches |= source.has("branches");
        keyword.grouped |= source.has("grouped");
        keyword.body |= source.has("body");
        keyword.repeats |= source.has("loop");
        keyword.contents |= source.has("contents");
        for value in source.all("miswritten") {
            let shape = || value.error("this should look like `@miswritten = \"assignment\"`");
            let (wrong, noun) = value
                .text
                .split_once(char::is_whitespace)
                .ok_or_else(shape)?;
            // The definition's own word comes before the conventional one.
            keyword.miswritten.insert(0, (wrong.into(), unquoted(noun)));
        }
        Ok(())
    }

    fn read_names(&mut self, conventions: &Definition) -> Built {
        for (declaration, &id) in self.definition.sorts.iter().zip(&self.declared) {
            let sort = self.grammar.sort(id);
            if sort.kind != SortKind::Name {
                continue;
            }
            let sources = [declaration]
                .into_iter()
                .chain(lettered(conventions, &sort.stems[0]))
                .chain(lettered(conventions, "_"));
            let mut names: Vec<String> = Vec::new();
            for list in sources.flat_map(|source| source.alternatives[0].all("names")) {
                let is_name = |word: &str| {
                    spelling::is_word(word)
                        && word
                            .chars()
                            .all(|c| c.is_alphanumeric() || "_'".contains(c))
                };
                if list.text.is_empty() || !list.text.split_whitespace().all(is_name) {
                    return Err(list.error("this should look like `@names a b c`"));
                }
                for name in list.text.split_whitespace() {
                    if !names.iter().any(|known| known == name) {
                        names.push(name.into());
                    }
                }
            }
            self.grammar.usage.names.push((id, names));
        }
        Ok(())
    }
}

/// The declarations that have a letter.
fn lettered<'a>(
    definition: &'a Definition,
    letter: &'a str,
) -> impl Iterator<Item = &'a SortDeclaration> {
    let has_letter =
        move |sort: &&SortDeclaration| sort.stems.iter().any(|stem| stem.text == letter);
    definition.sorts.iter().filter(has_letter)
}

/// The semantics that have an annotation on a `run` line; if none has, those whose ids have it by convention.
fn marked_semantics(
    definition: &Definition,
    conventions: &Definition,
    annotation: &str,
) -> Vec<usize> {
    let marked = |section: &SemanticsDeclaration| {
        section
            .runs
            .iter()
            .any(|run| run.conclusion.has(annotation))
    };
    let conventional = |section: &SemanticsDeclaration| {
        conventions
            .semantics
            .iter()
            .any(|usual| usual.id.text == section.id.text && marked(usual))
    };
    let sections = &definition.semantics;
    let stated = sections.iter().any(marked);
    (0..sections.len())
        .filter(|at| {
            if stated {
                marked(&sections[*at])
            } else {
                conventional(&sections[*at])
            }
        })
        .collect()
}
