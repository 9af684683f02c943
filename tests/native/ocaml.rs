//! What a reader of `ocaml` sees beyond a result, and the parts of the format that it rests on.

use crate::support::*;
use stepladder::claim;
use stepladder::engine::Run;
use stepladder::export::json;
use stepladder::notation::{Arrangement, Names, Tree, first_view, headline, toplevel, type_error};
use stepladder::study::Trial;

const PROGRAM: &str = "type 'a box = Box of 'a
let rec map f = function [] -> [] | h :: t -> f h :: map f t
let cell = ref []
let b, a = 1, \"s\";;
map (fun x -> Box x) [b]";

fn ran(semantics: &str, program: &str) -> Run {
    run(&language("ocaml"), &request(semantics, program, ""))
}

fn listing(semantics: &str, program: &str) -> Vec<String> {
    let listed = toplevel(&ran(semantics, program)).into_iter();
    listed.flat_map(|phrase| phrase.lines).collect()
}

#[test]
fn phrases_are_listed_as_the_toplevel_lists_them() {
    let types = [
        "type 'a box = Box of 'a",
        "val map : ('a -> 'b) -> 'a list -> 'b list",
        "val cell : '_a list ref",
        "val b : int",
        "val a : string",
        "- : int box list",
    ];
    assert_eq!(listing("types", PROGRAM), types);
    for semantics in ["small", "big"] {
        let values = [
            types[0],
            "val map = <fun>",
            "val cell = loc1",
            "val b = 1",
            "val a = \"s\"",
            "- = [Box 1]",
        ];
        assert_eq!(listing(semantics, PROGRAM), values);
        assert_eq!(
            listing(semantics, "let x = 1 let y = x / 0 let z = 2"),
            ["val x = 1"]
        );
    }
    assert_eq!(listing("types", "let x = 1"), ["val x : int"]);
    assert_eq!(
        listing("types", "let x = 1 let y = x 1 let z = 2"),
        ["val x : int"]
    );
    assert!(listing("types", "let x = 1 in x").is_empty());
}

#[test]
fn each_listed_phrase_has_its_place_and_its_own_tree() {
    let run = ran("types", PROGRAM);
    let cell = &toplevel(&run)[2];
    let span = cell.span.unwrap();
    assert_eq!(&PROGRAM[span.start..span.end], "let cell = ref []");
    let mut tree = Tree::new(run.problem.clone(), run.proof().unwrap());
    let node = tree.reveal(&cell.way, 100);
    assert_eq!(
        run.problem
            .language()
            .rule(tree.node(node).rule.unwrap())
            .name,
        "bind"
    );
    let steps = toplevel(&ran("small", "let x = 1 + 1;; let y = x"));
    assert_eq!(
        Vec::from_iter(steps.iter().map(|phrase| phrase.step)),
        [Some(2), Some(3)]
    );
}

#[test]
fn a_type_error_has_its_phrase_both_types_and_a_reason() {
    for (program, phrase, message) in [
        (
            "let f x = x + 1\nlet y = f true",
            "true",
            "`true` has type bool, but int is expected. The int comes from (arithmetic) at x + 1.",
        ),
        (
            "let l = [true] in 1 :: l",
            "l",
            "`l` has type bool list, but int list is expected. At l,",
        ),
        (
            "(1, 2) + 3",
            "(1, 2)",
            "`(1, 2)` has type int * int, but int is expected.",
        ),
        (
            "let f (s : string) = s in f 1",
            "1",
            "string is written in let f",
        ),
        ("fun x -> x x", "x", "no type contains itself"),
        ("let f x = y", "y", "needs `y` to be in the context"),
        (
            "fun (x, x) -> x",
            "(x, x)",
            "`(x, x)` binds a variable twice.",
        ),
        ("[Some]", "Some", "The constructor `Some` needs an argument"),
        ("None 1", "None 1", "the wrong number of arguments"),
    ] {
        let error = type_error(&ran("types", program)).expect(program);
        assert_eq!(&program[error.span.start..error.span.end], phrase);
        assert_has(&error.message, message);
    }
    assert!(type_error(&ran("types", "1")).is_none() && type_error(&ran("small", "1 2")).is_none());
}

#[test]
fn what_the_subset_leaves_out_is_named_in_its_place() {
    for (program, phrase, message) in [
        (
            "let l = List.map f [1]",
            "List.map",
            "define the function yourself",
        ),
        ("module M = struct end", "module", "modules"),
        ("open List let f = fun x -> x", "open", "modules"),
        (
            "type t = int let f x : t = x",
            "type t = int",
            "abbreviation",
        ),
        ("let n = +1", "= +1", "prefix"),
        ("(* one\n-------\ntwo *) 1.5", "1.5", "floats"),
        ("(*\n  ------\n*)\nlet x = 1 + then", "then", "expected"),
        ("in fun x -> x", "in", "expected an expression"),
        ("let pi = 3.14", "3.14", "floats"),
        ("let f (x : float) = x", "float", "floats"),
        ("let p = { x = 1 }", "{", "records"),
        ("let c = 'a'", "'", "characters"),
        ("let c = '\"'", "'", "characters"),
        ("let f ~name = name", "~name", "labelled"),
        ("print_endline \"hi\"", "print_endline", "printing"),
        ("max 1 2", "max", "define it yourself"),
        ("type t = int list", "type t = int", "type abbreviation"),
        ("ref 1 == ref 1", "==", "physical equality"),
        ("let x = `A", "`A", "polymorphic variant"),
        ("let ( +++ ) a b = a", "let ( +", "operator"),
        ("let s = \"a\\nb\" ^ in s", "in", "expected an expression"),
        ("\"a\\q\"", "\\", "escapes"),
        ("1 + \"a", "\"", "never closed"),
        ("0x1F", "0x1F", "decimal"),
        ("let f = string_of_float", "string_of_float", "floats"),
        ("let y = exp", "exp", "floats"),
        ("let f (x : _ list) = x", "x : _", "leaves out"),
        (
            "exception E let f () = raise E exception E;; f ()",
            "E",
            "the exception `E` is declared again",
        ),
        (
            "exception Failure of string;; failwith \"a\"",
            "Failure",
            "declared again",
        ),
        (
            "type 'a list = Nil | Cons of 'a * 'a list;; Cons (1, [])",
            "list",
            "its own `list`",
        ),
        (
            "type t = A of int list type 'a list = Nil;; A Nil",
            "list",
            "its own `list`",
        ),
        ("type 'a ref = Ref of 'a;; !(Ref 1)", "ref", "built-in type"),
        ("type t = A and bool = B", "bool", "built-in type"),
        (
            "type a = C | D type b = D | E;; C < D",
            "D",
            "another place",
        ),
    ] {
        for semantics in ["small", "types"] {
            let asked = request(semantics, program, "");
            let read = claim::read(&language("ocaml"), &asked, claim::Choice::Preferred);
            let error = read.err().expect(program).diagnostic;
            assert_eq!(&program[error.span.start..error.span.end], phrase);
            assert_has(&error.message, message);
        }
    }
    let judgment = request("types", "{x:int} |- x + : int", "");
    let read = claim::read(&language("ocaml"), &judgment, claim::Choice::Preferred);
    assert_has(&read.err().unwrap().diagnostic.message, "expected");
    let own = "let max a b = if a > b then a else b (* List.map, 1.5 *) in (max 1 2, \"{x.y}\")";
    assert_eq!(json::summary(&ran("big", own))["value"], "(2, \"{x.y}\")");
}

#[test]
fn a_refusal_points_at_the_later_declaration() {
    let program = "exception E let f () = raise E exception E;; f ()";
    let asked = request("big", program, "");
    let refusal = claim::read(&language("ocaml"), &asked, claim::Choice::Preferred).err();
    assert_eq!(
        Some(refusal.unwrap().diagnostic.span.start),
        program.rfind('E')
    );
}

#[test]
fn a_clash_that_ocaml_might_not_have_says_so() {
    for (program, is_doubtful) in [
        ("let id x = x;; let l = id [] in (1 :: l, true :: l)", true),
        (
            "let id x = x let l = id [] let a = 1 :: l let b = true :: l",
            true,
        ),
        ("let id x = x let l = id [] let m = l :: l", true),
        ("let a = ref 1 and f x = x in (f 1, f true)", true),
        ("match [] with l -> (1 :: l, true :: l)", true),
        (
            "let id x = x let l = id [] let a = 1 :: l let b = 1 + true",
            false,
        ),
        ("let id x = x let l = id [1] let b = true :: l", false),
        ("fun x -> let y = fst (x, 1) in (1 + y, not y)", false),
        ("fun x -> match x with [] -> 1 | None -> 2", false),
    ] {
        let message = type_error(&ran("types", program)).expect(program).message;
        assert_eq!(
            message.contains("may accept the program"),
            is_doubtful,
            "{message}"
        );
    }
}

#[test]
fn a_failed_pattern_has_no_type_variable_for_its_bindings() {
    let run = ran("types", "fun (x, x) -> x");
    let pattern = run.proof().unwrap().premise(0);
    let grammar = run.problem.grammar();
    let judgment = pattern
        .goal(grammar)
        .instance(grammar, pattern.sought().as_ref());
    assert_has(&grammar.mention(&judgment, stepladder::syntax::ANY), "⊣ ?");
}

#[test]
fn an_open_goal_has_no_empty_store() {
    for (semantics, goal) in [("small", "1 + true ⟶ ?"), ("big", "∅ ⊢ 1 + true ⇓ ?")] {
        let problem = problem(&language("ocaml"), &request(semantics, "1 + true", ""));
        let open = problem.goal.instance(problem.grammar(), None);
        assert_eq!(
            problem.grammar().mention(&open, stepladder::syntax::ANY),
            goal
        );
    }
}

#[test]
fn a_result_has_its_store_only_if_that_holds_something() {
    assert_eq!(headline(&ran("small", "1 + 2")), "Done in 1 step: 3");
    assert_has(&headline(&ran("small", "ref 1")), "↦ 1");
}

#[test]
fn a_step_deep_in_a_recursion_takes_no_more_work() {
    let work = |depth: u32| {
        let program =
            format!("let rec f n = if n = 0 then [] else 1 + n :: f (n - 1) in f {depth}");
        ran("small", &program).work()
    };
    assert!(work(400) < 5 * work(100));
}

#[test]
fn a_run_can_be_kept_shallow_and_then_go_deeper() {
    let asked = request(
        "small",
        "let rec f n = if n = 0 then 0 else 1 + f (n - 1) in f 50",
        "",
    );
    let mut run = Run::new(problem(&language("ocaml"), &asked), 10_000)
        .no_deeper_than(30)
        .finished();
    assert!(run.can_go_on());
    let last = run.step(run.steps().unwrap()).unwrap();
    assert!((30..45).contains(&last.proof.spine().count()));
    run.extend(10_000);
    assert_eq!(json::summary(&run.finished())["value"], "50");
}

#[test]
fn a_match_starts_folded_and_can_be_opened() {
    let run = ran("small", "match (1, 2) with (a, b) -> a");
    let mut tree = Tree::new(run.problem.clone(), &run.step(1).unwrap().proof);
    first_view(
        &mut tree,
        (0, 0),
        &Names::of(&run),
        0..=3,
        Arrangement::Tree,
        (200.0, 200.0),
    );
    let shown = tree.visible(0);
    assert_eq!(shown.len(), 2);
    tree.set_open(shown[1], true);
    assert_eq!(tree.visible(0).len(), 4);
}

#[test]
fn without_the_value_restriction_the_typing_is_unsound() {
    let (ocaml, off) = (language("ocaml"), [("restriction".into(), "off".into())]);
    for title in ["Progress", "Preservation"] {
        let theorem = ocaml
            .theorems
            .iter()
            .find(|own| own.title == title)
            .unwrap();
        let trial = Trial::with_options(ocaml.clone(), theorem.clone(), &off, 1, 200).finished();
        let mut found = trial.counterexample().expect(title).request;
        assert_has(&found.program, "ref");
        found.semantics = "types".into();
        assert_eq!(json::summary(&run(&ocaml, &found))["outcome"], "done");
    }
}

#[test]
fn any_language_can_have_strings_and_patterns() {
    let own = load(
        r#"stepladder 1
language own
s ::= <string>
x ::= <name>
p ::= x | (p, p)
e ::= s | x | e + e | λp. e  @binds p in e | put e for x in e
left +
semantics small
transition e --> e'
run e -->* e'  @program e  @value e'
axiom (join)  s1 + s2 --> s   if s = s1 + s2
axiom (put)   put e1 for x in e2 --> e2[e1/x]
"#,
    );
    for (program, value) in [
        (r#""a // \"" + "b" // a comment"#, r#""a // \"b""#),
        ("put y for x in λ(z, x). x", "λ(z, x). x"),
        (
            "put y for x in (λ(y, z). x + y) + y",
            "(λ(y', z). y + y') + y",
        ),
    ] {
        assert_eq!(
            json::summary(&run(&own, &request("", program, "")))["value"],
            value
        );
    }
}
