//! Judgments with unknowns: their results, their failures, their replay and their exercises.

use crate::manual::definition;
use crate::support::*;
use std::rc::Rc;
use stepladder::engine::{Doubt, Outcome, Run};
use stepladder::export::json;
use stepladder::language::Language;
use stepladder::notation::{Names, discoveries, explain};
use stepladder::study::{Level, Move, Practice, Task};
use stepladder::syntax::ANY;

fn ml() -> Rc<Language> {
    load(&definition("ml"))
}

fn typed(language: &Rc<Language>, program: &str) -> Run {
    run(language, &request("types", program, ""))
}

fn told(language: &Rc<Language>, program: &str) -> String {
    let run = typed(language, program);
    match json::summary(&run)["value"].as_str() {
        Some(value) => value.into(),
        None => explain(&run).unwrap().sentence,
    }
}

const SUBTYPES: &str = "stepladder 1
language subtypes
x ::= <name>
T \"type\" ::= nat | int | bool | top | T -> T
e ::= zero | true | x | neg e | e e | if e then e else e | λx:T. e  @binds x in e
Γ ::= <map> x:T  @update Γ, x:T
left e e
right ->
semantics types
judgment Γ |- e : T  @output T  @unknowns
judgment T <: T'  @unknowns
run Γ |- e : T  @program e  @state Γ  @value T
Γ |- e : T    T <: T'
--------------------- (sub)
Γ |- e : T'
T1 <: T2    T2 <: T3
-------------------- (trans)
T1 <: T3
axiom (refl)  T <: T
axiom (nat-int)  nat <: int
T1' <: T1    T2 <: T2'
----------------------- (arrow)
T1 -> T2 <: T1' -> T2'
axiom (zero)  Γ |- zero : nat
axiom (true)  Γ |- true : bool
axiom (var)  Γ |- x : Γ(x)
Γ |- e : int
---------------- (neg)
Γ |- neg e : int
Γ |- e1 : bool    Γ |- e2 : T    Γ |- e3 : T
-------------------------------------------- (if)
Γ |- if e1 then e2 else e3 : T
Γ, x:T1 |- e : T2
------------------------ (abs)
Γ |- λx:T1. e : T1 -> T2
Γ |- e1 : T1 -> T2    Γ |- e2 : T1
---------------------------------- (app)
Γ |- e1 e2 : T2
";

#[test]
fn principal_types_are_found_and_only_let_generalises() {
    for (program, expected) in [
        (
            "λf. λg. λx. f x (g x)",
            "(α -> β -> γ) -> (α -> β) -> α -> γ",
        ),
        ("let id = λx. x in id id", "α -> α"),
        ("λy. let k = λx. y in k 1 + k true", "int -> int"),
        ("λy. let z = y in if z then 1 else 2", "bool -> int"),
        (
            "let twice = λf. λx. f (f x) in let id = λx. x in twice twice id",
            "α -> α",
        ),
    ] {
        assert_eq!(told(&ml(), program), expected);
    }
    for program in [
        "(λid. if id true then id 1 else 2) (λx. x)",
        "λy. let z = y in if z then z + 1 else 2",
    ] {
        assert_eq!(
            typed(&ml(), program).outcome(),
            Some(Outcome::Stuck),
            "{program}"
        );
    }
}

#[test]
fn a_failure_names_both_types_and_their_sources() {
    assert_eq!(
        told(&ml(), "λx. if x then x + 1 else 2"),
        "`x` has type bool, but int is expected. At x, int clashes with bool: int comes from (add) at x + 1, and bool comes from (if) at if x then x + 1 else 2."
    );
    assert_eq!(
        told(&ml(), "λx. x x"),
        "(var) at x needs α = α -> β, and no type contains itself."
    );
    assert_has(
        &told(&load(SUBTYPES), "(λx:bool. x) zero"),
        "bool is written in λx:bool. x",
    );
}

#[test]
fn the_replay_says_which_rule_solved_each_unknown() {
    let run = typed(&ml(), "λx. x + 1");
    let (problem, root) = (&run.problem, run.proof().unwrap());
    let (sum, grammar) = (root.premise(0), problem.grammar());
    let variable = sum.premise(0);
    let stands = |moment| grammar.show(&root.as_of(moment).sought().unwrap().outputs[0], ANY);
    let moments = [
        root.posed(),
        sum.posed(),
        variable.posed(),
        variable.concluded(),
    ]
    .map(Option::unwrap);
    assert_eq!(
        moments.map(stands),
        ["?1", "?2 -> ?3", "?2 -> int", "int -> int"]
    );
    let news: Vec<String> = moments
        .windows(2)
        .flat_map(|pair| discoveries(problem, root, pair[0], pair[1]))
        .collect();
    assert_eq!(
        news,
        [
            "New unknowns: ?₂ and ?₃.",
            "(abs) at λx. x + 1 solves ?₁ = ?₂ -> ?₃.",
            "(add) at x + 1 solves ?₃ = int.",
            "(var) at x solves ?₂ = int."
        ]
    );
}

#[test]
fn declarative_subtyping_gives_a_smallest_derivation() {
    let language = load(SUBTYPES);
    for (program, expected, nodes) in [
        ("zero", "nat", 1),
        ("neg zero", "int", 4),
        ("if true then zero else neg zero", "int", 9),
        ("(λf:nat -> int. f zero) (λx:int. zero)", "int", 11),
    ] {
        assert_eq!(
            (told(&language, program), typed(&language, program).nodes()),
            (expected.into(), nodes),
            "{program}"
        );
    }
    for program in [
        "neg true",
        "zero zero",
        "(λf:int -> int. f zero) (λx:nat. x)",
    ] {
        assert_eq!(
            typed(&language, program).outcome(),
            Some(Outcome::Stuck),
            "{program}"
        );
    }
}

#[test]
fn a_search_that_cannot_end_says_what_it_has_ruled_out_and_can_be_paused() {
    let rules = "stepladder 1\nlanguage grow\nT ::= aa | bb | ff(T)\ne ::= ask\nsemantics types
judgment e : T  @output T  @unknowns\njudgment T ok  @unknowns\njudgment T bad  @unknowns\nrun e : T  @program e  @value T
axiom (a)  aa ok\nT ok\n--- (f)\nff(T) ok\naxiom (b)  bb bad\nT bad\n--- (g)\nff(T) bad\nT ok    T bad\n--- (ask)\nask : T\n";
    let mut run = Run::new(problem(&load(rules), &request("", "ask", "")), 1_000);
    assert!(!run.advance(500) && run.work() < 1_000);
    let run = run.finished();
    assert!(
        matches!(
            run.doubt(),
            Some(Doubt::Unfinished {
                nodes: Some(20..),
                ..
            })
        ),
        "{:?}",
        run.doubt()
    );
    assert_has(&explain(&run).unwrap().sentence, "There is none of up to");
}

#[test]
fn a_condition_waits_for_its_unknowns() {
    let language = load(&format!(
        "{}\ne ::= ... | plain e\nΓ |- e : T\n--- (plain)  if T ≠ int\nΓ |- plain e : T\n",
        definition("ml")
    ));
    assert_eq!(
        told(&language, "λx. if (plain x) then 1 else 2"),
        "bool -> int"
    );
    assert_has(
        &told(&language, "λx. (λy. x + 1) (λz. let w = plain z in 1)"),
        "nothing solves the unknowns",
    );
    assert_has(
        &told(&language, "λx. let y = plain x in x + 1"),
        "had to wait for its unknowns",
    );
}

#[test]
fn a_judgment_must_ask_for_unknowns() {
    let errors = Language::load(&SUBTYPES.replace("T'  @unknowns", "T'")).unwrap_err();
    assert_has(&errors[0].message, "nothing determines `T2`");
    assert_has(&errors[0].message, "`@unknowns`");
}

#[test]
fn an_inference_can_be_practised_with_letters_of_one_s_own() {
    let run = typed(&ml(), "λx. λy. x");
    let (names, rule) = (Names::of(&run), |name: &str| Move::Rule(name.into()));
    let mut practice = Practice::new(run.problem.clone(), Level::Results, &[]).unwrap();
    assert!(practice.apply(rule("app")).is_err());
    ["abs", "abs", "var"]
        .into_iter()
        .for_each(|name| practice.apply(rule(name)).unwrap());
    assert!(practice.answer("β", &names).is_err());
    practice.answer("α", &names).unwrap();
    practice.answer("γ -> α", &names).unwrap();
    assert!(practice.answer("a -> a -> a", &names).is_err());
    practice.answer("a -> b -> a", &names).unwrap();
    assert_eq!(practice.task(), Task::Finished);
}

#[test]
fn an_exercise_with_subsumption_takes_any_derivation_and_can_be_finished() {
    let closed = load(&read("tests/cases/definitions/transitive.sos"));
    let posed = [
        typed(&load(SUBTYPES), "neg zero").problem,
        problem(&closed, &request("", "nat below real", "")),
    ];
    let moves = [&["neg", "sub", "zero", "trans"][..], &["ask", "trans"]];
    for (problem, moves) in posed.into_iter().zip(moves) {
        let mut practice = Practice::new(problem, Level::Rules, &[]).unwrap();
        moves
            .iter()
            .for_each(|name| practice.apply(Move::Rule(name.to_string())).unwrap());
        while practice.task() != Task::Finished {
            practice.apply(Move::Finish).unwrap();
        }
        let (tree, _) = practice.tree(0);
        assert!(tree.node(0).answer.is_some() && tree.visible(0).len() < 8);
    }
}
