//! The annotations that guide printing and hints, and the conventions that stand in for them.

use crate::support::*;
use std::rc::Rc;
use stepladder::engine::Problem;
use stepladder::language::Language;
use stepladder::notation::misleading_indentation;
use stepladder::syntax::SortKind;

const ANNOTATED: &str = r#"stepladder 1
language annotated
n ::= <integer>
r ::= <name>  @names r0 r1 r2
e ::= n | ^r @contents | r <- e @miswritten = "a move" | e; e
  | wenn e dann e sonst e @branches @body | solange e tue e @body
right <-
right wenn | solange
right ;

semantics natural
judgment e ==> n  @output n
run e ==> n  @program e  @value n  @evaluation
axiom (number)  n ==> n

semantics static
judgment ok(e)
run ok(e)  @program e  @typing
axiom (number)  ok(n)
"#;

/// The same, with nothing said of its words.
fn silent() -> String {
    let annotations = [
        "@names r0 r1 r2",
        "@contents",
        "@miswritten = \"a move\"",
        "@branches",
        "@body",
        "@evaluation",
        "@typing",
    ];
    annotations
        .iter()
        .fold(ANNOTATED.into(), |source, annotation| {
            source.replace(annotation, "")
        })
}

/// A text with the usual words in place of this language's own.
fn usual(text: &str) -> String {
    let words = [
        ("wenn", "if"),
        ("solange", "while"),
        ("^", "!"),
        ("<-", ":="),
        ("r ::=", "l, r ::="),
        ("semantics natural", "semantics big"),
        ("static", "types"),
    ];
    words
        .iter()
        .fold(text.into(), |text, (own, usual)| text.replace(own, usual))
}

/// What a language makes of some programs, whose words go through `reword`.
fn behaviour(language: &Rc<Language>, reword: fn(&str) -> String) -> Vec<String> {
    let read = |program: &str| Problem::new(language, &request("", &reword(program), ""));
    let grammar = &language.grammar;
    let branching = read("wenn 1 dann 2; 3 sonst 4").unwrap();
    let looping = "solange 1 tue 2;\n  3";
    let warning = misleading_indentation(&read(looping).unwrap(), &reword(looping));
    let names = grammar
        .sort_ids()
        .find(|sort| grammar.sort(*sort).kind == SortKind::Name);
    vec![
        grammar.show(&branching.program, branching.sort),
        warning.map_or("no warning".into(), |warning| warning.message),
        read("a; 1").unwrap_err().diagnostic.message,
        read("a = 1").unwrap_err().diagnostic.message,
        grammar.sample_names(names.unwrap())[..3].join(" "),
        format!(
            "{:?} {} {}",
            language.typing(),
            language.evaluates(0),
            language.evaluates(1)
        ),
    ]
}

#[test]
fn annotations_guide_printing_and_hints() {
    assert_eq!(
        behaviour(&load(ANNOTATED), str::to_string),
        [
            "wenn 1 dann (2; 3) sonst 4",
            "this line is indented under the `solange`, but runs after it; put brackets around the whole body",
            "a `^` is missing: the contents of `a` are written `^a`",
            "a move is written `<-`, not `=`",
            "r0 r1 r2",
            "Some(1) true false",
        ]
    );
}

#[test]
fn nothing_is_assumed_of_unusual_words() {
    let found = behaviour(&load(&silent()), str::to_string);
    assert_eq!(
        found[..3],
        [
            "wenn 1 dann 2; 3 sonst 4",
            "no warning",
            "a `^` is missing: write `^a`"
        ]
    );
    assert!(!found[3].contains("is written"), "{}", found[3]);
    assert_eq!(found[4..], ["x y z", "None false false"]);
}

#[test]
fn the_usual_words_need_no_annotations() {
    assert_eq!(
        behaviour(&load(&usual(&silent())), usual),
        [
            "if 1 dann (2; 3) sonst 4",
            "this line is indented under the `while`, but runs after it; put brackets around the whole body",
            "a `!` is missing: the contents of `a` are written `!a`",
            "assignment is written `:=`, not `=`",
            "l1 l2 l3",
            "Some(1) true false",
        ]
    );
}

#[test]
fn an_annotation_outranks_the_name_of_a_semantics() {
    let language = load(&ANNOTATED.replace("semantics natural", "semantics types"));
    assert_eq!((language.typing(), language.is_typing(0)), (Some(1), false));
}

#[test]
fn a_malformed_annotation_is_refused() {
    for (old, new, message) in [
        ("@names r0 r1 r2", "@names", "`@names a b c`"),
        ("@names r0 r1 r2", "@names r0, 1", "`@names a b c`"),
        ("= \"a move\"", "=", "`@miswritten = \"assignment\"`"),
        ("n | ^r", "n @body | ^r", "an alternative that has a symbol"),
    ] {
        let errors = Language::load(&ANNOTATED.replace(old, new)).unwrap_err();
        assert_has(&errors[0].message, message);
    }
}
