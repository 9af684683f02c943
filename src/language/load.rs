//! From the text of a definition to a language, with every fault that can be found on the way.

use super::declarations::{Loader, MOST_ERRORS};
use super::{draft::Draft, expand::Expander, *};
use crate::definition::{self, Definition, Resolver, RuleDeclaration, catalog};
use crate::limits;
use crate::pace::{finish, pause};
use crate::sorting::Order;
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
        let text = Cleaned::definition(catalog::source(id)?).text;
        Grammar::new(&finish(definition::read_flattened(&text, &built_in_source)).ok()?).ok()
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
    let definition = &definition::read_flattened(text, resolve).await?;
    pause().await;
    let mut grammar = Grammar::new(definition).map_err(|error| vec![error])?;
    grammar.usage.options = wording::option_words(definition).map_err(|error| vec![error])?;
    let (drafts, mut errors) = read_rules(definition, &grammar).await;
    let (mut expander, mut sources) = (Expander::new(&mut grammar), Vec::new());
    for (declaration, draft) in drafts {
        pause().await;
        match expander.add(draft) {
            Ok(first) => sources.push((declaration, first)),
            Err(_) if errors.len() >= MOST_ERRORS => break,
            Err(error) => errors.push(error),
        }
    }
    let drafts = expander.finish(definition);
    errors.extend(expand::check_circles(&grammar, &drafts).err());
    let mut loader = Loader {
        definition,
        grammar: &grammar,
        errors,
    };
    let rules = loader
        .each(&drafts, |loader, draft| draft.compile(loader.grammar))
        .await;
    let mut semantics = Vec::new();
    for section in &definition.semantics {
        let read = loader.each(&section.runs, Loader::entry).await;
        let is_whole = read.len() == section.runs.len();
        let entries: Vec<Entry> = read.into_iter().flatten().collect();
        if is_whole {
            loader
                .errors
                .extend(loader.check_entries(section, &entries).err());
        }
        semantics.push(Semantics {
            id: section.id.text.clone(),
            title: wording::title(section),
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
        // The rules that one is expanded into share its faults.
        loader.errors.order_by_key(|error| error.span.start);
        loader.errors.dedup();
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
    language.warnings = warnings::find(definition, &language, &sources);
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

/// The equations and the rules that can be read, each with its declaration; and the faults of the others.
async fn read_rules<'d>(
    definition: &'d Definition,
    grammar: &Grammar,
) -> (Vec<(&'d RuleDeclaration, Draft)>, Vec<Diagnostic>) {
    let (mut drafts, errors) = (Vec::new(), Vec::new());
    let mut loader = Loader {
        definition,
        grammar,
        errors,
    };
    let functions = (0..).map(JudgmentId).map(Some);
    let equations = definition
        .functions
        .iter()
        .map(|function| &function.equations);
    let rules = definition
        .semantics
        .iter()
        .map(|section| (&section.rules, None));
    for (declarations, function) in equations.zip(functions).chain(rules) {
        let declarations: Vec<&RuleDeclaration> = declarations.iter().collect();
        let read = |loader: &Loader, declaration: &&'d RuleDeclaration| {
            Ok(loader
                .draft(declaration, function)?
                .map(|draft| (*declaration, draft)))
        };
        let own: Vec<_> = loader
            .each(&declarations, read)
            .await
            .into_iter()
            .flatten()
            .collect();
        loader
            .errors
            .extend(function.is_none().then(|| duplicate(&own)).flatten());
        drafts.extend(own);
    }
    (drafts, loader.errors)
}

fn duplicate(rules: &[(&RuleDeclaration, Draft)]) -> Option<Diagnostic> {
    let clashes = |at: &usize| {
        let (own, mut earlier) = (&rules[*at].1, rules[..*at].iter());
        earlier.any(|(_, other)| other.name == own.name && !other.guard.excludes(&own.guard))
    };
    let name = &rules[(0..rules.len()).find(clashes)?].0.name;
    Some(name.error(format!(
        "this semantics already has a rule named ({})",
        name.text
    )))
}
