//! From the text of a definition to a language, with every fault that can be found on the way.

use super::{declarations::Loader, *};
use crate::definition::{self, Definition, Resolver, RuleDeclaration, catalog};
use crate::limits;
use crate::pace::{finish, pause};
use crate::text::Cleaned;

impl Language {
    /// Loads a definition, which may extend a built-in language. Places are in `source`.
    pub fn load(source: &str) -> Result<Language, Vec<Diagnostic>> {
        Language::load_with(source, &built_in_source)
    }

    /// The same, with a pause after each rule.
    pub async fn load_paced(source: &str) -> Result<Language, Vec<Diagnostic>> {
        load(source, &built_in_source).await
    }

    /// Loads a definition, asking `resolve` for the text of any that it extends.
    pub fn load_with(source: &str, resolve: Resolver) -> Result<Language, Vec<Diagnostic>> {
        finish(load(source, resolve))
    }

    /// The grammar alone of a built-in language, which is much quicker to make.
    pub fn built_in_grammar(id: &str) -> Option<Grammar> {
        let own = definition::read(&Cleaned::definition(catalog::source(id)?).text, None).ok()?;
        Grammar::new(&definition::flatten(own, &built_in_source).ok()?).ok()
    }

    /// One of the languages that Stepladder comes with.
    pub fn built_in(id: &str) -> Option<Language> {
        Language::load(catalog::source(id)?).ok()
    }
}

fn built_in_source(id: &str) -> Option<String> {
    catalog::source(id).map(String::from)
}

async fn load(source: &str, resolve: Resolver<'_>) -> Result<Language, Vec<Diagnostic>> {
    let cleaned =
        Cleaned::definition(&source[..source.floor_char_boundary(8 * limits::DEFINITION_BYTES)]);
    let mut loaded = build(&cleaned.text, resolve).await;
    for diagnostic in loaded
        .as_mut()
        .map_or_else(|errors| errors, |language| &mut language.warnings)
    {
        diagnostic.span = cleaned.original(diagnostic.span);
    }
    loaded
}

async fn build(text: &str, resolve: Resolver<'_>) -> Result<Language, Vec<Diagnostic>> {
    let own = definition::read(text, None)?;
    pause().await;
    let definition = &definition::flatten_paced(own, resolve).await?;
    pause().await;
    let grammar = Grammar::new(definition).map_err(|error| vec![error])?;
    let mut loader = Loader {
        definition,
        grammar: &grammar,
        errors: Vec::new(),
    };
    let mut rules = Vec::new();
    for (index, function) in definition.functions.iter().enumerate() {
        let judgment = Some(JudgmentId(index as u16));
        rules.extend(
            loader
                .each(&function.equations, |loader, equation| {
                    loader.rule(equation, judgment)
                })
                .await,
        );
    }
    let mut semantics = Vec::new();
    for section in &definition.semantics {
        let own = loader
            .each(&section.rules, |loader, rule| loader.rule(rule, None))
            .await;
        if own.len() == section.rules.len() {
            loader.errors.extend(duplicate(&own, &section.rules));
        }
        rules.extend(own);
        let entries = loader.each(&section.runs, Loader::entry).await;
        if entries.len() == section.runs.len() {
            loader
                .errors
                .extend(loader.check_entries(section, &entries).err());
        }
        semantics.push(Semantics {
            id: section.id.text.clone(),
            title: section.title.clone().unwrap_or(section.id.text.clone()),
            entries,
        });
    }
    if semantics.is_empty() {
        loader.errors.push(definition.id.error(
            "there is nothing to run yet: add a section like `semantics small`, with its rules",
        ));
    }
    let examples = loader.each(&definition.examples, Loader::example).await;
    let theorems = loader.each(&definition.theorems, Loader::theorem).await;
    if !loader.errors.is_empty() {
        return Err(loader.errors);
    }
    let Definition {
        id,
        title,
        course,
        about,
        options,
        ..
    } = definition.clone();
    let mut language = Language {
        id: id.text,
        title,
        course,
        about,
        grammar,
        options,
        semantics,
        rules,
        examples,
        theorems,
        warnings: Vec::new(),
    };
    let synonyms = names::synonyms(&language.grammar, &language.rules);
    language.grammar.find_scoping(&synonyms);
    check_unknowns(definition, &language).map_err(|error| vec![error])?;
    language.warnings = warnings::find(text, definition, &language);
    Ok(language)
}

/// Whether steps have ended cannot be asked of a configuration with unknowns in it.
fn check_unknowns(definition: &Definition, language: &Language) -> Result<(), Diagnostic> {
    if !language.grammar.has_unknowns() {
        return Ok(());
    }
    let declared = definition
        .semantics
        .iter()
        .flat_map(|section| &section.judgments);
    let mut judgments = declared.zip(
        language
            .with_steps()
            .into_iter()
            .skip(definition.functions.len()),
    );
    match judgments.find(|(judgment, steps)| *steps && judgment.form.has("unknowns")) {
        Some((judgment, _)) => Err(judgment
            .form
            .phrase
            .error("a judgment with `@unknowns` cannot rest on a `→*` premise")),
        None => Ok(()),
    }
}

fn duplicate(rules: &[Rule], declarations: &[RuleDeclaration]) -> Option<Diagnostic> {
    let clashes = |at: &usize| {
        rules[..*at].iter().any(|earlier| {
            earlier.name == rules[*at].name && !earlier.guard.excludes(&rules[*at].guard)
        })
    };
    let name = &declarations[(0..rules.len()).find(clashes)?].name;
    Some(name.error(format!(
        "this semantics already has a rule named ({})",
        name.text
    )))
}
