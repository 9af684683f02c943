//! Substitution goes by the sorts of names, and terms that differ only in bound names are one term.

use crate::support::*;
use stepladder::engine::Outcome;
use stepladder::export::json;
use stepladder::study::Generator;
use stepladder::term::Term;

const RULES: &str = "stepladder 1
language names
x ::= <name>
f ::= <name>
k ::= <name>
S ::= <set> {e}
r ::= <map> {k |-> e}
e ::= x | yes | no | e e | set S | record r | e.k | λx. e  @binds x in e
  | fix f. e  @binds f in e
  | label k in e  @binds k in e
  | put e1 for x in e2  @binds x in e2
  | same(e, e) | member(e, S)
left e.k
left e e
semantics big
judgment e ==> e'  @output e'
run e ==> e'  @program e  @value e'
axiom (put)   put e1 for x in e2 ==> e2[e1/x]
axiom (fix)   fix f. e ==> e[fix f. e/f]
axiom (same)  same(e, e) ==> yes
axiom (other) same(e1, e2) ==> no
axiom (in)    member(e, S) ==> yes   if e ∈ S
axiom (out)   member(e, S) ==> no
semantics small
transition e --> e'
run e -->* yes  @program e
axiom (rename)  λx. x --> λ\"b\". \"b\"
";

#[track_caller]
fn assert_gives(cases: &[(&str, &str)]) {
    let language = load(RULES);
    for (program, result) in cases {
        assert_eq!(
            json::summary(&run(&language, &request("big", program, "")))["value"],
            *result,
            "{program}"
        );
    }
}

#[test]
fn substitution_enters_collections_and_leaves_other_sorts_of_name() {
    assert_gives(&[
        ("put b for a in record {a |-> a.a}", "record {a ↦ b.a}"),
        ("put b for a in set {a, b}", "set {b}"),
        ("put b for a in label a in a", "label a in b"),
        ("put b for a in λb. set {a}", "λb'. set {b}"),
        ("put set {b} for a in λb. a b", "λb'. set {b} b'"),
        ("put c.b for a in λb. a", "λb. c.b"),
        ("put b for a in label b in a.b", "label b in b.b"),
    ]);
}

#[test]
fn a_sort_of_name_that_rules_substitute_phrases_for_is_one_of_variables() {
    assert_gives(&[
        ("fix a. λb. a", "λb. fix a. λb. a"),
        ("put b for a in fix a. a", "fix a. a"),
    ]);
}

#[test]
fn rules_compare_up_to_bound_names() {
    assert_gives(&[
        ("same(λa. λb. a, λb. λa. b)", "yes"),
        ("same(λa. λb. a, λb. λa. a)", "no"),
        ("same(λa. b, λb. b)", "no"),
        ("same(λa. set {a, c}, λb. set {c, b})", "yes"),
        ("same(λa. c.a, λb. c.b)", "no"),
        ("same(label a in c.a, label b in c.b)", "yes"),
        ("member(λa. a, {λb. b, c})", "yes"),
        ("member(λa. c, {λb. b, c})", "no"),
    ]);
}

#[test]
fn a_loop_is_found_when_only_bound_names_have_changed() {
    let run = run(&load(RULES), &request("small", "λa. a", ""));
    assert_eq!(
        (run.outcome(), run.steps()),
        (Some(Outcome::Loops), Some(1))
    );
}

#[test]
fn terms_that_are_alike_have_one_hash_and_few_others_do() {
    let language = load(RULES);
    let (grammar, sort) = (&language.grammar, language.semantics[0].entries[0].program);
    let mut generator = Generator::new(language.clone(), 3);
    let terms: Vec<Term> = (0..400)
        .filter_map(|index| generator.term(sort, 2 + index % 4))
        .collect();
    let mut renamed = 0;
    for (one, other) in terms
        .iter()
        .flat_map(|one| terms.iter().map(move |other| (one, other)))
    {
        let (alike, has_map) = (
            grammar.alike(one, other),
            one.subterms().any(|part| part.as_map().is_some()),
        );
        let same_hash = grammar.alike_digest(one) == grammar.alike_digest(other);
        assert!(
            alike == same_hash || (has_map && same_hash),
            "{} and {}",
            grammar.show(one, sort),
            grammar.show(other, sort)
        );
        renamed += usize::from(alike && one != other);
    }
    assert!(renamed > 20, "{renamed}");
}
