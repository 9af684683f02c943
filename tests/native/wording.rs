//! The words that a reader is shown for courses, semantics and options.

use crate::support::{assert_has, edited, language, languages, load};
use stepladder::definition::catalog;
use stepladder::language::Language;

#[test]
fn a_semantics_says_which_kind_it_is() {
    let words = |id: &str, semantics: &str| {
        let language = language(id);
        let at = language.semantics_named(semantics).unwrap();
        let (short, label) = (
            language.semantics_short_label(at),
            language.semantics_label(at),
        );
        format!("{short} | {label} | {}", language.semantics_phrase(at))
    };
    for (id, semantics, expected) in [
        (
            "while",
            "big",
            "Big-step | Big-step | the big-step semantics",
        ),
        (
            "while",
            "small",
            "Small-step | Small-step | the small-step semantics",
        ),
        (
            "simpl",
            "small",
            "Small-step | Substitution (small-step) | the small-step semantics",
        ),
        ("simpl", "types", "Types | Types | the type system"),
        (
            "plotkin-l",
            "machine",
            "SMC machine | SMC machine (small-step) | the semantics “SMC machine”",
        ),
        (
            "inductive",
            "big",
            "Membership | Membership | the semantics “Membership”",
        ),
    ] {
        assert_eq!(words(id, semantics), expected);
    }
    let untitled = load(&edited(
        "while",
        "semantics big \"Big-step\"",
        "semantics big",
    ));
    assert_eq!(untitled.semantics[0].title, "Big-step");
}

#[test]
fn every_language_has_a_course_and_words_for_its_options() {
    let mut courses: Vec<String> = catalog::listings()
        .into_iter()
        .map(|own| own.course)
        .collect();
    courses.dedup();
    for (at, course) in courses.iter().enumerate() {
        assert!(
            course.contains(": ") && !courses[..at].contains(course),
            "{course}"
        );
    }
    for language in languages() {
        for option in &language.options {
            let label = language.option_label(&option.name);
            assert!(
                label.starts_with(char::is_uppercase),
                "{}: {label}",
                language.id
            );
        }
    }
}

#[test]
fn an_option_s_words_are_inherited_until_it_is_declared_again() {
    let child = |lines: &str| format!("stepladder 1\nlanguage mine\nextends plotkin-l\n{lines}\n");
    let words = |lines: &str| {
        let language = load(&child(lines));
        let value = |id| language.value_label("order", id);
        [language.option_label("order"), value("left"), value("any")].join(" | ")
    };
    assert_eq!(words(""), "Evaluation order | left to right | any order");
    assert_eq!(
        language("plotkin-l").option_label("or"),
        "Evaluating \"or\""
    );
    let again = "option order = left | right | any";
    assert_eq!(words(again), "order | left | any");
    assert_eq!(
        words(&format!("{again}  @value any either")),
        "order | left | either"
    );
    for (annotation, message) in [
        (
            "@value up \"upwards\"",
            "has no value `up`: it has left, right and any",
        ),
        ("@value left", "should look like `@value left"),
        ("@label", "should look like `@label"),
        ("@title x", "use @label or @value"),
    ] {
        let errors = Language::load(&child(&format!("{again}  {annotation}"))).unwrap_err();
        assert_has(&errors[0].message, message);
    }
}
