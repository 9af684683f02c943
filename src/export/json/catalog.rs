//! Languages, with their semantics, options and examples.

use super::{object, versioned_value};
use crate::language::{Example, Language};
use serde_json::{Value, json};

/// What there is to choose from.
pub fn languages<'a>(languages: impl IntoIterator<Item = &'a Language>) -> Value {
    let languages: Value = languages.into_iter().map(listing).collect();
    versioned_value(json!({ "languages": languages }))
}

fn listing(language: &Language) -> Value {
    let semantics = language.semantics.iter().map(|semantics| &semantics.id);
    let options = language
        .options
        .iter()
        .map(|option| (option.name.clone(), option.values.clone()));
    let semantics_labels = (language.semantics.iter().enumerate())
        .map(|(index, own)| (own.id.clone(), language.semantics_label(index)));
    let option_labels = language.options.iter().map(|option| {
        let values = option
            .values
            .iter()
            .map(|value| (value.clone(), language.value_label(&option.name, value)));
        (
            option.name.clone(),
            json!({ "label": language.option_label(&option.name), "values": object(values) }),
        )
    });
    let theorems = language.theorems.iter().map(|theorem| &theorem.title);
    let examples = language.examples.iter().map(|own| example(language, own));
    json!({
        "id": language.id,
        "title": language.title,
        "course": language.course,
        "about": language.about,
        "semantics": Vec::from_iter(semantics),
        "options": object(options),
        "semantics_labels": object(semantics_labels),
        "option_labels": object(option_labels),
        "theorems": Vec::from_iter(theorems),
        "examples": Vec::from_iter(examples),
    })
}

fn example(language: &Language, example: &Example) -> Value {
    let request = &example.request;
    let semantics = language.semantics_named(&request.semantics).ok();
    json!({
        "title": example.title,
        "about": example.about,
        "semantics": semantics.map(|index| &language.semantics[index].id),
        "options": object(request.options.iter().cloned()),
        "program": request.program,
        "state": request.state,
        "input": request.input,
    })
}
