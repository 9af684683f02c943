//! Questions about the reader's work that need nothing of the page.

use std::cmp::Reverse;
use stepladder::definition::catalog;
use stepladder::language::{Language, Request};
use stepladder::link::Work;

/// An edit that takes out no more bytes than this is only ever typing.
const TYPING: usize = 3;

pub fn first_language() -> &'static str {
    catalog::ids().next().unwrap_or_default()
}

/// The text of the language that some work uses.
pub fn source_of(work: &Work) -> String {
    work.definition
        .clone()
        .unwrap_or_else(|| catalog::source(&work.language).unwrap_or_default().into())
}

/// A text box turns every line end into one character, and places in the text must agree with it.
pub fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// A request, less the semantics and the options that a language does not have.
pub fn fitted(language: &Language, mut request: Request) -> Request {
    if language.semantics_named(&request.semantics).is_err() {
        request.semantics.clear();
    }
    request
        .options
        .retain(|option| language.settings(std::slice::from_ref(option)).is_ok());
    request
}

/// The example that has a request's program and state; of several, the one that is run most like
/// it.
pub fn example_of(language: &Language, request: &Request) -> Option<usize> {
    let semantics = language.semantics_named(&request.semantics).unwrap_or(0);
    let same = |(_, example): &(usize, &Request)| {
        example.program == request.program && example.state == request.state
    };
    let likeness = |(index, example): &(usize, &Request)| {
        (
            language.semantics_named(&example.semantics) == Ok(semantics),
            language.settings(&example.options) == language.settings(&request.options),
            Reverse(*index),
        )
    };
    let requests = language.examples.iter().map(|example| &example.request);
    requests
        .enumerate()
        .filter(same)
        .max_by_key(likeness)
        .map(|(index, _)| index)
}

/// What the reader types, apart from rules.
pub fn texts(request: &Request) -> [&str; 3] {
    [&request.program, &request.state, &request.input]
}

/// Whether a request's texts are neither blank nor an example's.
fn has_own_texts(language: &Language, request: &Request) -> bool {
    let own = texts(request);
    own.iter().any(|text| !text.trim().is_empty())
        && language
            .examples
            .iter()
            .all(|example| texts(&example.request) != own)
}

/// Whether some work has anything that the menus could not bring back.
pub fn is_original(language: &Language, work: &Work) -> bool {
    work.definition.is_some() || !work.moves.is_empty() || has_own_texts(language, &work.request)
}

/// Whether two pieces of work differ in what was written, and not just in how it is run or shown.
pub fn differs(old: &Work, new: &Work) -> bool {
    texts(&old.request) != texts(&new.request)
        || old.definition != new.definition
        || old.moves != new.moves
}

/// Whether one edit took out most of a text, as pasting over it does.
fn is_overwritten(old: &str, new: &str) -> bool {
    let same = |(old, new): &(u8, u8)| old == new;
    let start = old.bytes().zip(new.bytes()).take_while(same).count();
    let ends = old
        .bytes()
        .skip(start)
        .rev()
        .zip(new.bytes().skip(start).rev());
    let removed = old.len() - start - ends.take_while(same).count();
    removed > TYPING && removed > old.len() / 2
}

/// Whether a change throws away something original. One that is `typed` does so only if it
/// overwrites a program or the rules.
pub fn discards(language: &Language, old: &Work, new: &Work, typed: bool) -> bool {
    let replaced = |old: &str, new: &str| {
        if typed {
            is_overwritten(old, new)
        } else {
            old != new
        }
    };
    let program = if typed {
        replaced(&old.request.program, &new.request.program)
    } else {
        texts(&old.request) != texts(&new.request)
    };
    let rules = old
        .definition
        .as_deref()
        .is_some_and(|rules| replaced(rules, new.definition.as_deref().unwrap_or_default()));
    // Undo takes back one move.
    let moves = old.moves.len() > new.moves.len() + usize::from(typed);
    rules || moves || (program && has_own_texts(language, &old.request))
}
