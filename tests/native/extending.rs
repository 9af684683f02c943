//! What `extends` does with several parents, new components and removals, and what it warns of.

use crate::format::{result, said, source};
use crate::support::*;
use std::rc::Rc;
use stepladder::language::Language;

#[test]
fn several_fragments_are_each_taken_once_and_found_from_their_own_folders() {
    let resolve = |name: &str| match name {
        "l1" => stepladder::definition::catalog::source(name).map(String::from),
        "parts/twice.sos" => Some(source(
            "extends ../base.sos\ne ::= ... | twice(e)\nsemantics small\naxiom (twice)  ⟨twice(e), s⟩ ⟶ ⟨e + e, s⟩",
        )),
        "parts/two.sos" => Some(source(
            "extends ./../base.sos\ne ::= ... | two\nsemantics small\naxiom (two)  ⟨two, s⟩ ⟶ ⟨one + one, s⟩",
        )),
        "base.sos" => Some(source(
            "extends l1\ne ::= ... | one\nsemantics small\naxiom (one)  ⟨one, s⟩ ⟶ ⟨1, s⟩",
        )),
        _ => None,
    };
    let language = Language::load_with(
        &source("extends parts/twice.sos, \"parts/two.sos\""),
        &resolve,
    );
    assert_eq!(
        result(&Rc::new(language.unwrap()), "", "twice(two)", ""),
        "4"
    );
}

#[test]
fn a_new_component_goes_through_the_inherited_rules() {
    let counted = "extends l1
e ::= ... | tick
semantics small
transition ⟨e, s, n⟩ ⟶ ⟨e', s', n'⟩  @adds n
run ⟨e, s, 0⟩ ⟶* ⟨v, s', n⟩  @program e  @state s  @value v, n
axiom (tick)  ⟨tick, s, n⟩ ⟶ ⟨n, s, n + 1⟩";
    assert_eq!(said(counted), "");
    assert_eq!(
        result(
            &load(&source(counted)),
            "",
            "tick + (l := tick; tick + !l)",
            "l=0"
        ),
        "3, 3"
    );
    assert_has(&said(&counted.replace("@adds n", "")), "like `@adds M`");
    assert_has(
        &said(&counted.replace("@adds n", "@adds s")),
        "no inherited judgment",
    );
}

#[test]
fn a_new_label_goes_through_the_inherited_rules() {
    let labelled = "extends l1
a ::= tau  @initial tau | out n
e ::= ... | print(n)
semantics small
transition ⟨e, s⟩ -a→ ⟨e', s'⟩
run ⟨e, s⟩ →* ⟨v, s'⟩  @program e  @state s  @value v
axiom (print)  ⟨print(n), s⟩ -out n→ ⟨skip, s⟩";

    assert_has(&said(labelled), "with its label this is a new relation");
    let widened = load(&source(
        &labelled.replace("⟨e', s'⟩\n", "⟨e', s'⟩  @adds a\n"),
    ));
    assert_eq!(result(&widened, "", "print(1); 2 + 3", ""), "5");
}

#[test]
fn a_removed_judgment_takes_its_rules() {
    let body = "extends l1\nsemantics types\nremove judgment Γ ⊢ e : T
judgment e ok\nrun e ok  @program e\naxiom (any)  e ok";
    let language = load(&source(body));
    assert_eq!(language.rules_of(1).len(), 1);
}

#[test]
fn a_removed_option_keeps_its_default() {
    let language = load(&source("extends l2\nremove option call"));
    let names: Vec<&str> = language
        .rules
        .iter()
        .map(|rule| rule.name.as_str())
        .collect();
    assert!(language.options.is_empty() && names.contains(&"app2") && !names.contains(&"CBN-fn"));
}

#[test]
fn likely_slips_are_warned_of() {
    let slips = [
        (
            "e ::= ... | one\nsemantics small\naxiom (if1)  ⟨one, s⟩ ⟶ ⟨1, s⟩",
            "takes the place of the inherited (if1)",
        ),
        (
            "semantics small\naxiom (zero)  ⟨0 + n, s⟩ ⟶ ⟨n, s⟩",
            "since the inherited (op +) comes first",
        ),
        (
            "e ::= ... | drop e\nsemantics small\naxiom (drop)  ⟨drop e, s⟩ ⟶ ⟨skip, s⟩",
            "runs on over a `;`",
        ),
    ];
    for (body, warning) in slips {
        assert_has(&said(&format!("extends l1\n{body}")), warning);
    }
    let meant = [
        "semantics small\naxiom (if1)  ⟨if true then e2 else e3, s⟩ ⟶ ⟨e2; skip, s⟩",
        "semantics small\naxiom (unset)  ⟨!ℓ, s⟩ ⟶ ⟨0, s⟩",
        "e ::= ... | drop e\nright drop\nright ;\nsemantics small\naxiom (drop)  ⟨drop e, s⟩ ⟶ ⟨skip, s⟩",
    ];
    for body in meant {
        assert_eq!(said(&format!("extends l1\n{body}")), "");
    }
}
