//! What a reader is told a semantics, an option and its values are called. Their ids are for links and flags.

use super::Language;
use crate::definition::{Definition, LanguageOption, SemanticsDeclaration};
use crate::syntax::OptionWords;
use crate::text::{Diagnostic, listed, unquoted};

/// The title of a semantics: its own, or the usual one for its id.
pub(super) fn title(section: &SemanticsDeclaration) -> String {
    let usual = match section.id.text.as_str() {
        "small" => "Small-step",
        "big" => "Big-step",
        "types" => "Types",
        id => id,
    };
    section.title.clone().unwrap_or(usual.into())
}

/// The words for each option, from its `@label` and `@value`. What has none goes by its id.
pub(super) fn option_words(definition: &Definition) -> Result<Vec<OptionWords>, Diagnostic> {
    let read = |option: &LanguageOption| {
        let mut words = OptionWords {
            label: option.name.clone(),
            values: option.values.clone(),
        };
        let Some(source) = definition.annotations_of(option) else {
            return Ok(words);
        };
        source.allow(&["label", "value"])?;
        if let Some(label) = source.get("label") {
            words.label = unquoted(&label.text);
            if words.label.is_empty() {
                return Err(label.error("this should look like `@label \"Evaluation order\"`"));
            }
        }
        for value in source.all("value") {
            let parts = value.text.split_once(char::is_whitespace);
            let (id, said) = (parts.map(|(id, said)| (id, unquoted(said))))
                .filter(|(_, said)| !said.is_empty())
                .ok_or_else(|| {
                    value.error("this should look like `@value left \"left to right\"`")
                })?;
            let at = option.values.iter().position(|own| own == id);
            let at = at.ok_or_else(|| {
                let (name, known) = (&option.name, listed(&option.values, "and"));
                value.error(format!(
                    "the option `{name}` has no value `{id}`: it has {known}"
                ))
            })?;
            words.values[at] = said;
        }
        Ok(words)
    };
    definition.options.iter().map(read).collect()
}

impl Language {
    /// "small-step" or "big-step", if a semantics is either.
    pub fn semantics_kind(&self, semantics: usize) -> Option<&'static str> {
        if self.is_stepped(semantics) {
            return Some("small-step");
        }
        // A judgment of membership is tried like an evaluation, but it has no result.
        let mut entries = self.semantics[semantics].entries.iter();
        let gives = entries.any(|entry| {
            !self.grammar.judgment(entry.judgment).forms[0]
                .outputs
                .is_empty()
        });
        (self.evaluates(semantics) && gives).then_some("big-step")
    }

    /// The title of a semantics, with its kind if the title hides that: "Substitution model (small-step)".
    pub fn semantics_label(&self, semantics: usize) -> String {
        let title = &self.semantics[semantics].title;
        match self.semantics_kind(semantics) {
            Some(kind) if !title.to_lowercase().contains(kind) => format!("{title} ({kind})"),
            _ => title.clone(),
        }
    }

    /// The fewest words that tell a semantics from the language's others: its kind, or else its title.
    pub fn semantics_short_label(&self, semantics: usize) -> String {
        let kind = self.semantics_kind(semantics);
        let alike = (0..self.semantics.len()).filter(|other| self.semantics_kind(*other) == kind);
        match kind {
            Some(kind) if alike.count() == 1 => kind[..1].to_uppercase() + &kind[1..],
            _ => self.semantics[semantics].title.clone(),
        }
    }

    /// A semantics as a sentence mentions it: "the small-step semantics".
    pub fn semantics_phrase(&self, semantics: usize) -> String {
        let own = &self.semantics[semantics];
        match self.semantics_kind(semantics) {
            Some(kind) if kind.strip_suffix("-step") == Some(&own.id) => {
                format!("the {kind} semantics")
            }
            _ if self.grammar.usage.typing == [semantics] => "the type system".into(),
            _ => format!("the semantics “{}”", own.title),
        }
    }

    /// What an option is called, as "Evaluation order" for `order`.
    pub fn option_label<'a>(&'a self, option: &'a str) -> &'a str {
        let at = self.options.iter().position(|own| own.name == option);
        at.map_or(option, |at| &self.grammar.usage.options[at].label)
    }

    /// What an option's value is called, as "left to right" for `left`.
    pub fn value_label<'a>(&'a self, option: &str, value: &'a str) -> &'a str {
        let found = super::declarations::option_value(&self.options, option, value);
        found.map_or(value, |(option, value)| {
            &self.grammar.usage.options[option].values[value]
        })
    }
}
