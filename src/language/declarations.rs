//! Reads each rule, `run` line, example and theorem of a definition with the language's grammar.

use super::{compile::*, *};
use crate::definition::{
    self, Annotated, Definition, RuleDeclaration, SemanticsDeclaration, Text, TheoremDeclaration,
};
use crate::limits;
use crate::pace::pause;
use crate::syntax::{ANY, Alternative, Item, JUDGMENT, Makes, Mode, Reading, Role, TRUTH};
use crate::term::{Map, Symbol};
use crate::text::{Span, listed, printable};

pub(super) type Loaded<T> = Result<T, Diagnostic>;

/// More errors than this only bury the first.
pub(super) const MOST_ERRORS: usize = 12;

pub(super) fn option_value(
    options: &[LanguageOption],
    name: &str,
    value: &str,
) -> Result<(usize, usize), String> {
    let option = options
        .iter()
        .position(|option| option.name == name)
        .ok_or_else(|| {
            let known: Vec<&str> = options.iter().map(|option| option.name.as_str()).collect();
            format!(
                "there is no option `{name}`: this language has {}",
                if known.is_empty() {
                    "none".into()
                } else {
                    listed(&known, "and")
                }
            )
        })?;
    let values = &options[option].values;
    let index = values.iter().position(|known| known == value);
    Ok((
        option,
        index.ok_or_else(|| {
            format!(
                "the option `{name}` is {}, not `{value}`",
                listed(values, "or")
            )
        })?,
    ))
}

/// Splits side conditions at the commas that are outside all brackets.
pub(super) fn separate(conditions: &Text) -> Vec<Text> {
    let (mut depth, mut start, mut parts) = (0, 0, Vec::new());
    for (at, c) in conditions.text.char_indices() {
        depth += i32::from("([{⟨⟦⦇".contains(c)) - i32::from(")]}⟩⟧⦈".contains(c));
        if c == ',' && depth == 0 {
            parts.push(conditions.slice(start, at));
            start = at + 1;
        }
    }
    parts.push(conditions.slice(start, conditions.text.len()));
    parts
}

pub(super) struct Loader<'a> {
    pub definition: &'a Definition,
    pub grammar: &'a Grammar,
    pub errors: Vec<Diagnostic>,
}

impl Loader<'_> {
    pub async fn each<D, T>(
        &mut self,
        declarations: &[D],
        load: impl Fn(&Self, &D) -> Loaded<T>,
    ) -> Vec<T> {
        let mut loaded = Vec::new();
        for declaration in declarations {
            if self.errors.len() < MOST_ERRORS {
                pause().await;
                match load(self, declaration) {
                    Ok(item) => loaded.push(item),
                    Err(error) => self.errors.push(error),
                }
            }
        }
        loaded
    }

    pub fn pattern(&self, text: &Text, sort: SortId) -> Loaded<Term> {
        let parsed = self
            .grammar
            .parse_clean(&text.text, &Reading::new(Mode::Rule, &[sort]));
        let explained = |mut error: Diagnostic| {
            let found = text.text.get(error.span.start..error.span.end);
            let sort = found.and_then(|found| self.grammar.sort_of_metavariable(found));
            error.message += &sort
                .and_then(|sort| why_outside(self.grammar, sort, &error.message))
                .unwrap_or_default();
            text.locate(error)
        };
        Ok(parsed.map_err(explained)?.term)
    }

    pub fn condition(&self, text: &Text) -> Loaded<Term> {
        self.pattern(text, TRUTH).map_err(|mut error| {
            let compares = |side: &str| side.contains(['=', '≠', '<', '≤', '>', '≥', '∈', '∉', '⊆']);
            let unbracketed = |side: &str| compares(side) && !side.trim().starts_with(['(', '¬']);
            if text.text.contains(['∧', '∨']) && text.text.split(['∧', '∨']).any(unbracketed) {
                error.message += "; each side of `∧` or `∨` needs brackets of its own, as in `(a = b) ∨ (c = d)`";
            }
            error
        })
    }

    fn conditions(&self, declaration: &RuleDeclaration) -> Loaded<(Vec<Text>, Vec<Term>)> {
        let texts: Vec<Text> = declaration.conditions.iter().flat_map(separate).collect();
        if let Some(extra) = texts.get(limits::SYMBOLS) {
            return Err(extra.error(format!("a run has at most {} conditions", limits::SYMBOLS)));
        }
        let terms = texts
            .iter()
            .map(|text| self.condition(text))
            .collect::<Loaded<_>>()?;
        Ok((texts, terms))
    }

    pub fn guard(&self, annotated: &Annotated) -> Loaded<Guard> {
        let mut guard = Guard::default();
        for (text, word) in annotated
            .all("when")
            .flat_map(|text| text.text.split_whitespace().map(move |word| (text, word)))
        {
            let (name, values) = word
                .split_once('=')
                .ok_or_else(|| text.error("this should look like `@when order=left|any`"))?;
            let found = values
                .split('|')
                .map(|value| option_value(&self.definition.options, name, value));
            let found = found
                .collect::<Result<Vec<_>, _>>()
                .map_err(|message| text.error(message))?;
            guard
                .0
                .push((found[0].0, found.iter().map(|(_, value)| *value).collect()));
        }
        Ok(guard)
    }

    /// One of `@program`, `@state` and `@value`: a metavariable, or the pattern of its several parts.
    fn part(&self, role: &str, text: &Text) -> Loaded<(Term, SortId)> {
        let mut sorts = self.definition.sorts.iter();
        let parts = sorts.find(|sort| sort.is_of_parts() && sort.stems[0].text == text.text);
        if let Some((parts, sort)) = parts.zip(self.grammar.sort_of_metavariable(&text.text)) {
            return Ok((self.pattern(&parts.alternatives[0].phrase, sort)?, sort));
        }
        match self.pattern(text, ANY)? {
            Term::Meta(name, sort) => Ok((Term::Meta(name, sort), sort)),
            _ => Err(text.error(format!("@{role} takes a metavariable, or several"))),
        }
    }

    /// Reads a `run` line. It is `None` if it went with a judgment that was removed.
    pub fn entry(&self, declaration: &RuleDeclaration) -> Loaded<Option<Entry>> {
        let head = &declaration.conclusion;
        head.allow(&[
            "program",
            "state",
            "value",
            "typing",
            "evaluation",
            "error",
            "lists",
        ])?;
        let role = |name: &str| {
            if let Some(second) = head.all(name).nth(1) {
                return Err(second.error(format!(
                    "a run has one @{name}; write its parts in one, like `@{name} …, {}`",
                    second.text
                )));
            }
            head.get(name).map(|text| self.part(name, text)).transpose()
        };
        let (program, state, value) = (role("program")?, role("state")?, role("value")?);
        let pattern = match self.pattern(&head.phrase, JUDGMENT) {
            Err(_) if head.has("dispensable") => return Ok(None),
            pattern => expand::fill_run(self.grammar, &pattern?),
        };
        let (Role::Form { judgment, star, .. }, Some(program)) =
            (self.grammar.role(&pattern), program)
        else {
            return Err(head
                .phrase
                .error("`run` takes a judgment, and says which metavariable is the `@program`"));
        };
        if self.grammar.judgment(judgment).is_transition() && !star {
            return Err(head
                .phrase
                .error("a run takes any number of steps: put a `*` after the arrow"));
        }
        let (texts, conditions) = self.conditions(declaration)?;
        let has_dots = |term: &Term| {
            term.subterms()
                .any(|part| self.grammar.role(part) == Role::Fragment)
        };
        if conditions.iter().chain([&pattern]).any(has_dots) {
            return Err(head
                .phrase
                .error("a `run` line has no dots; give the sequence a sort of its own"));
        }
        let inputs = vec![
            program.clone(),
            state.clone().unwrap_or((Map::default().into(), ANY)),
        ];
        let outputs = value.iter().cloned().collect();
        let outline = Outline {
            inputs,
            premises: std::slice::from_ref(&pattern),
            conditions: &conditions,
            outputs,
            direction: Direction::Forwards,
        };
        let code = compile(self.grammar, &outline).map_err(|fault| {
            undetermined(
                fault,
                &head.phrase,
                std::slice::from_ref(&head.phrase),
                &texts,
            )
        })?;
        Ok(Some(Entry {
            program: program.1,
            state: state.map(|(_, sort)| sort),
            value: value.map(|(_, sort)| sort),
            judgment,
            pattern,
            code,
        }))
    }

    pub fn check_entries(&self, section: &SemanticsDeclaration, entries: &[Entry]) -> Loaded<()> {
        let stepped = |entry: &Entry| self.grammar.judgment(entry.judgment).is_transition();
        match entries.iter().position(|entry| stepped(entry) != stepped(&entries[0])) {
            _ if entries.is_empty() => Err(section.id.error(
                "this semantics needs a `run` line, like `run ⟨e, s⟩ ⟶* ⟨v, s'⟩  @program e  @state s  @value v`",
            )),
            Some(at) => {
                Err(section.runs[at].conclusion.phrase.error("the runs of one semantics are all in steps, or none is"))
            }
            None => Ok(()),
        }
    }

    fn semantics(&self, id: &Text) -> Loaded<usize> {
        let index = self
            .definition
            .semantics
            .iter()
            .position(|section| section.id.text == id.text);
        index.ok_or_else(|| id.error(format!("there is no semantics `{}`", id.text)))
    }

    pub fn example(&self, declaration: &definition::ExampleDeclaration) -> Loaded<Example> {
        let program = &declaration.program;
        program.allow(&["semantics", "option", "state", "input"])?;
        program
            .get("semantics")
            .map(|id| self.semantics(id))
            .transpose()?;
        let option = |text: &Text| {
            let (name, value) = text.text.split_once('=').unwrap_or((&text.text, ""));
            option_value(&self.definition.options, name, value)
                .map(|_| (name.into(), value.into()))
                .map_err(|message| text.error(message))
        };
        let options = program.all("option").map(option).collect::<Loaded<_>>()?;
        let [semantics, state, input] = ["semantics", "state", "input"].map(|name| {
            program
                .get(name)
                .map(|text| text.text.clone())
                .unwrap_or_default()
        });
        let request = Request {
            semantics,
            options,
            program: program.phrase.text.clone(),
            state,
            input,
        };
        Ok(Example {
            title: declaration.title.clone(),
            about: declaration.about.clone(),
            request,
        })
    }

    pub fn theorem(&self, declaration: &TheoremDeclaration) -> Loaded<Theorem> {
        declaration.title.allow(&["when", "assumes", "like"])?;
        let kind = &declaration.words[0];
        let about = declaration.words[1..]
            .iter()
            .map(|id| self.semantics(id))
            .collect::<Loaded<Vec<_>>>()?;
        let property = match (kind.text.as_str(), &about[..]) {
            ("deterministic", &[only]) => Property::Deterministic(only),
            ("confluent", &[only]) => Property::Confluent(only),
            ("unstuck", &[only]) => Property::Unstuck(only),
            ("agree", &[first, second]) => Property::Agree(first, second),
            ("progress", &[steps, types]) => Property::Progress { steps, types },
            ("preservation", &[steps, types]) => Property::Preservation { steps, types },
            _ => {
                return Err(kind.error(
                    "a theorem is `deterministic`, `confluent` or `unstuck` and one semantics, or `agree`, `progress` or \
                     `preservation` and two",
                ));
            }
        };
        let stepped = self.definition.semantics[about[0]]
            .judgments
            .iter()
            .any(|judgment| judgment.transition);
        if !stepped
            && matches!(
                property,
                Property::Confluent(_) | Property::Progress { .. } | Property::Preservation { .. }
            )
        {
            return Err(declaration.words[1].error(format!(
                "`{}` is about a semantics that runs in steps",
                kind.text
            )));
        }
        let title = printable(&declaration.title.phrase.text);
        Ok(Theorem {
            title,
            property,
            guard: self.guard(&declaration.title)?,
        })
    }
}

/// Which alternative keeps a sort out of another that a message expects, and that it otherwise looks to lie within.
fn why_outside(grammar: &Grammar, inner: SortId, message: &str) -> Option<String> {
    let has_shape = |alternative: &Alternative, outer: SortId| {
        let alike = |other: &Alternative| {
            let same = |(one, other): (&Item, &Item)| {
                one.sort().is_some() == other.sort().is_some()
                    && (one.sort().is_some() || one.text == other.text)
            };
            alternative.items.len() == other.items.len()
                && alternative.items.iter().zip(&other.items).all(same)
        };
        let mut within = grammar
            .sort_ids()
            .filter(|sort| grammar.includes(outer, *sort));
        match alternative.makes {
            Makes::Sort(sort) => grammar.includes(outer, sort),
            Makes::Constructor(_) => {
                within.any(|sort| grammar.sort(sort).alternatives.iter().any(alike))
            }
        }
    };
    let alternatives = &grammar.sort(inner).alternatives;
    let is_close = |outer: &SortId| {
        let sort = grammar.sort(*outer);
        !sort.stems.is_empty()
            && !grammar.includes(*outer, inner)
            && message.contains(&sort.noun)
            && alternatives
                .iter()
                .any(|alternative| has_shape(alternative, *outer))
    };
    let outer = grammar.sort_ids().find(is_close)?;
    let outsider = alternatives
        .iter()
        .find(|alternative| !has_shape(alternative, outer))?;
    let written: String = outsider
        .items
        .iter()
        .flat_map(|item| [if item.spaced { " " } else { "" }, &item.text])
        .collect();
    let [inner, outer] = [inner, outer].map(|sort| &grammar.sort(sort).stems[0]);
    Some(format!(
        "; `{inner}` does not lie within `{outer}`, since no alternative of `{outer}` has the shape of `{}`. \
         Where a word stands for an operand, give it a sort of its own",
        written.trim()
    ))
}

pub(super) fn undetermined(
    Undetermined(name, source): Undetermined,
    conclusion: &Text,
    premises: &[Text],
    conditions: &[Text],
) -> Diagnostic {
    let text = match source {
        Source::Premise(index) => &premises[index],
        Source::Condition(index) => &conditions[index],
        Source::Goal | Source::Result => conclusion,
    };
    let message = format!(
        "nothing determines `{}`: it is not in the conclusion's inputs, no premise gives it, and no condition like `{0} = …` does",
        name.text()
    );
    text.locate(Diagnostic::error(occurrence(text, name), message))
}

/// The place of a metavariable in a phrase, or else the whole phrase.
pub(super) fn occurrence(text: &Text, name: Symbol) -> Span {
    let joins = |c: char| c.is_alphanumeric() || c == '\'';
    let alone = |(at, word): &(usize, &str)| {
        !text.text[..*at].ends_with(joins) && !text.text[at + word.len()..].starts_with(joins)
    };
    text.text
        .match_indices(name.text())
        .find(alone)
        .map_or(Span::new(0, text.text.len()), |(at, word)| {
            Span::new(at, at + word.len())
        })
}
