//! What a definition's author is told.

use crate::support::*;
use stepladder::export::json;
use stepladder::language::Language;

fn messages(source: &str) -> String {
    let all = Language::load(source).map_or_else(|errors| errors, |language| language.warnings);
    assert!(!all.is_empty(), "nothing was said of:\n{source}");
    all.iter()
        .map(|diagnostic| diagnostic.render("l1.sos", source))
        .collect::<Vec<_>>()
        .join("\n")
}

#[test]
fn each_fault_is_named_in_its_place() {
    let faults = [
        ("⟨skip; e2, s⟩ ⟶ ⟨e2, s⟩", "⟨skip; e2, s⟩ ⟶ ⟨e3, s⟩"),
        ("⟨skip; e2, s⟩ ⟶ ⟨e2, s⟩", "⟨skip; e2 s⟩ ⟶ ⟨e2, s⟩"),
        ("⟨skip; e2, s⟩ ⟶ ⟨e2, s⟩", "⟨skip; q, s⟩ ⟶ ⟨q, s⟩"),
        ("⟨e1; e2, s⟩ ⟶ ⟨e1'; e2, s'⟩", "⟨e1; e2, s⟩ ⟶ ⟨e1'; e2, s⟩"),
        ("⟨n, s⟩   if n = n1 + n2", "⟨n, s⟩ if n = n1 + n2"),
        ("(seq1)", "(if1)"),
        ("(seq1)", "seq1"),
        ("left     +\n", ""),
        ("::= b | n | skip", "::= b | n | skip\nw ::= pair w w"),
        ("{ℓ ↦ n}  @store", "{ℓ ↦ m}  @store"),
        ("<integer>", "<real>"),
        ("@store", "@stor"),
        ("| skip | e; e", "| skip | abort e | e; e"),
        ("deterministic small", "deterministic big"),
        ("> 2 + true", "> 2 + + true"),
        ("stepladder 1", "stepladder 2"),
        ("stepladder 1\n", ""),
        ("language l1 \"L1\"", "language l1 \"L1\"\nextends l9"),
    ];
    insta::assert_snapshot!(
        faults
            .map(|(old, new)| messages(&edited("l1", old, new)))
            .join("\n\n")
    );
}

#[test]
fn definitions_that_extend_each_other_are_refused() {
    let source = "stepladder 1\nlanguage a \"A\"\nextends a\n";
    assert_has(
        &Language::load_with(source, &|_| Some(source.into())).unwrap_err()[0].message,
        "extend",
    );
}

#[test]
fn substitution_avoids_capture() {
    let lambda = load(
        "stepladder 1\nlanguage lambda \"λ\"\nx ::= <name>\ne ::= x | e e | λx. e  @binds x in e\nleft e e\n\
         semantics small\ntransition e --> e'\nrun e -->* e'  @program e  @value e'\n\
         axiom (beta)  (λx. e1) e2 --> e1[e2/x]\n\ne1 --> e1'\n--- (left)\ne1 e2 --> e1' e2\n",
    );
    let value =
        |program: &str| json::summary(&run(&lambda, &request("", program, "")))["value"].clone();
    assert_eq!(value("(λx. λy. x) y z"), "y");
    assert_eq!(value("(λx. λx. x) y z"), "z");
}
