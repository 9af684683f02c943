//! The languages that Stepladder comes with.

use crate::text::Cleaned;

macro_rules! languages {
    ($($id:literal)*) => { &[$(($id, include_str!(concat!("../../languages/", $id, ".sos")))),*] };
}

const LANGUAGES: &[(&str, &str)] = languages![
    "l1" "l2" "l3" "l1-threads"
    "while" "fun" "fun-ref" "fun-set" "while-fun" "inductive" "imp" "imp-let" "imp-fun" "imp-sums" "simpl" "core-ocaml" "ocaml"
    "lambda" "stlc" "system-f"
    "plotkin-l" "plotkin-l-steps" "plotkin-l-more" "plotkin-typed-l" "plotkin-let" "plotkin-let-more"
    "plotkin-defs" "plotkin-typed-defs" "plotkin-defs-more" "plotkin-decls" "plotkin-functions"
    "plotkin-procedures" "plotkin-decls-more" "plotkin-parameters" "plotkin-modules"
    "automaton" "counter-machine" "grammar" "petri-net"
];

/// Parts of those, which any definition can extend but which are no languages by themselves.
const FRAGMENTS: &[(&str, &str)] = languages![
    "fragments/l3-subtyping" "fragments/truncation" "fragments/ocaml-core"
    "fragments/ocaml-functions" "fragments/ocaml-operators" "fragments/ocaml-comparison"
    "fragments/ocaml-tuples" "fragments/ocaml-lists" "fragments/ocaml-variants"
    "fragments/ocaml-declarations" "fragments/ocaml-patterns" "fragments/ocaml-match"
    "fragments/ocaml-let" "fragments/ocaml-rec" "fragments/ocaml-refs"
    "fragments/ocaml-toplevel" "fragments/ocaml-exceptions" "fragments/ocaml-notation"
    "fragments/ocaml-aliases" "fragments/ocaml-shadowing"
];

pub(super) fn fragment(name: &str) -> Option<&'static str> {
    let found = FRAGMENTS
        .iter()
        .find(|(path, _)| path.strip_prefix("fragments/") == Some(name));
    found.map(|(_, source)| *source)
}

/// The ids, course by course.
pub fn ids() -> impl Iterator<Item = &'static str> {
    LANGUAGES.iter().map(|(id, _)| *id)
}

/// The text of a language's definition.
pub fn source(id: &str) -> Option<&'static str> {
    LANGUAGES
        .iter()
        .find(|(own, _)| *own == id)
        .map(|(_, source)| *source)
}

/// What a menu says of a language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listing {
    pub id: &'static str,
    pub title: String,
    pub course: String,
    pub about: String,
}

/// Lists the languages, reading only the paragraph that heads each.
pub fn listings() -> Vec<Listing> {
    let listing = |(id, source): &(&'static str, &str)| {
        let text = Cleaned::definition(&source[..source.floor_char_boundary(1_000)]).text;
        let head = super::read(text.split("\n\n").next()?, None).ok()?;
        Some(Listing {
            id,
            title: head.title,
            course: head.course,
            about: head.about,
        })
    };
    LANGUAGES.iter().filter_map(listing).collect()
}
