//! The names that a tree gives to long terms, its working rule, and a rule's instance.

use crate::support::*;
use std::collections::BTreeSet;
use stepladder::engine::{Proof, Run};
use stepladder::export::json;
use stepladder::notation::*;
use stepladder::syntax::{ANY, Class, Printer, Token, plain, unicode};
use stepladder::term::{Symbol, Term};

fn ran(id: &str, semantics: &str, program: &str, state: &str) -> Run {
    run(&language(id), &request(semantics, program, state))
}

fn opened(run: &Run, proof: &Proof) -> Tree {
    let mut tree = Tree::new(run.problem.clone(), proof);
    tree.open_to(0, usize::MAX, 60);
    tree
}

/// The tree of a step, or of the whole run.
fn tree(run: &Run, step: u64) -> Tree {
    let proof = run.step(step).map(|step| step.proof);
    opened(run, proof.as_ref().or(run.proof()).unwrap())
}

fn rows(figure: &Figure) -> Vec<String> {
    figure.rows().map(unicode).collect()
}

fn drawn(run: &Run, step: u64) -> Vec<String> {
    let style = Style::paper(Brevity::USUAL);
    rows(&Figure::new(&tree(run, step), 0, &Names::of(run), style))
}

fn names_in<'a>(rows: impl IntoIterator<Item = &'a [Token]>) -> BTreeSet<String> {
    let tokens = rows.into_iter().flatten();
    let names = tokens.filter(|token| token.class == Class::Abbreviation);
    names.map(|token| token.text.clone()).collect()
}

/// A few trees of every example.
fn for_each_tree(mut check: impl FnMut(&str, &Run, &Names, &mut Tree)) {
    for language in languages() {
        for example in &language.examples {
            let run = Run::new(problem(&language, &example.request), 400).finished();
            let (names, place) = (
                Names::of(&run),
                format!("{}: {}", language.id, example.title),
            );
            let steps = run.steps_from(1).step_by(3).take(4).map(|step| step.proof);
            for proof in steps.chain(run.proof().cloned()) {
                check(&place, &run, &names, &mut opened(&run, &proof));
            }
        }
    }
}

/// A judgment is printed again with exactly the figure's names, wherever they could stand, and must come out the same.
fn assert_named_everywhere(place: &str, names: &Names, tree: &Tree, figure: &Figure) {
    let (grammar, used) = (names.grammar(), names_in(figure.rows()));
    let meanings: Vec<(&String, Term)> = (used.iter())
        .filter_map(|name| Some((name, names.meaning(name)?)))
        .collect();
    let abbreviate = |term: &Term, _| Some(meanings.iter().find(|own| own.1 == *term)?.0.clone());
    let printer = Printer {
        limit: 1_000,
        abbreviate: Some(&abbreviate),
        ..Printer::new(grammar)
    };
    for drawn in &figure.nodes {
        let node = tree.node(drawn.id);
        let own = names_in([&drawn.judgment[..]]);
        let is_declared = own.iter().any(|name| names.meaning(name).is_none());
        if node.answer.is_some() && !is_declared {
            let whole = node.goal.instance(grammar, node.answer.as_ref());
            let again = plain(&printer.print(&whole, ANY));
            assert_eq!(plain(&drawn.judgment), again, "{place}");
        }
    }
}

#[test]
fn in_every_example_a_term_is_named_everywhere_or_nowhere_and_each_name_is_defined() {
    let mut named = 0;
    for_each_tree(|place, run, names, tree| {
        for brevity in &Brevity::LEVELS[2..] {
            let figure = Figure::new(tree, 0, names, Style::paper(*brevity));
            assert_named_everywhere(place, names, tree, &figure);
            let legend = names.legend([&figure], *brevity, usize::MAX);
            let used = names_in(figure.rows().chain(legend.iter().map(|own| &own.1[..])));
            let defined: BTreeSet<String> = legend.iter().map(|own| own.0.text.clone()).collect();
            assert_eq!(used, defined, "{place}");
            for part in run.problem.program.subterms() {
                let is_taken = |name: &Symbol| names.meaning(name.text()).is_some();
                assert!(
                    !matches!(part, Term::Name(name, _) if is_taken(name)),
                    "{place}"
                );
            }
            named += used.len();
        }
    });
    assert!(named > 1_000, "{named}");
}

#[test]
fn in_every_example_an_instance_keeps_its_names_apart_from_its_rule_s() {
    for_each_tree(|place, run, names, tree| {
        let working = tree.working_node(usize::MAX);
        let root = tree.node(0).proof.clone().unwrap();
        if let Some(rule) = run.problem.working_rule(&root) {
            let own = tree.node(working).rule.unwrap();
            assert_eq!(run.problem.language().written_rule(own), rule, "{place}");
        }
        for id in [0, working] {
            let Some(instance) = Instance::new(tree.node(id), names, Brevity::USUAL) else {
                continue;
            };
            let lines = instance.bindings.iter().map(Vec::as_slice);
            let used = names_in(instance.figure.rows().chain(lines));
            for token in instance.rule.rows().flatten() {
                let is_own = token.class == Class::Metavariable && used.contains(&token.text);
                assert!(!is_own, "{place}: {}", token.text);
            }
            for line in &instance.bindings {
                assert_ne!(line[0].text, plain(&line[2..]), "{place}");
            }
        }
    });
}

#[test]
fn a_loop_is_w_and_a_store_that_fits_is_written_out_unless_it_recurs() {
    let factorial = drawn(&ran("while", "big", FACTORIAL, "x = 3"), 0);
    assert_eq!(factorial[0], "⟨y := 1; W, [x ↦ 3]⟩ → [x ↦ 1, y ↦ 6]");
    let deep = "l2 := 1 + (1 + (1 + (1 + !l1)))";
    let deep = ran("l1", "small", deep, "l1 = 3, l2 = 0");
    assert!(drawn(&deep, 1)[0].ends_with(", s₁⟩"));
    assert_has(
        drawn(&deep, 6).last().unwrap(),
        "⟶ ⟨skip, {l₁ ↦ 3, l₂ ↦ 7}⟩",
    );
    let two = "while x < 10 do x := x + 1; while x < 20 do x := x + 2";
    assert!(drawn(&ran("while", "big", two, "x = 9"), 0)[0].starts_with("⟨W₁; W₂,"));
}

#[test]
fn a_wide_store_is_named_after_fewer_recurrences() {
    let root = |state| drawn(&ran("l1", "small", "1 + (1 + (1 + 1))", state), 1).remove(0);
    assert_has(&root("l1 = 3, l2 = 0"), "{l₁ ↦ 3, l₂ ↦ 0}⟩");
    assert!(root("l1 = 3000, l2 = 1000").ends_with(", s₁⟩"));
}

#[test]
fn a_phrase_goes_by_its_sort_s_letter_unless_the_program_has_that() {
    let root = |variable: &str| {
        let branch = format!("{variable} := 1000 + 2000 + 3000 + 4000 + 5000 + 6000 + 7000; skip");
        let program = format!("if true then skip else ({branch})");

        drawn(&ran("while", "big", &program, ""), 0).swap_remove(1)
    };
    assert_has(&root("x"), "else S₁");
    assert_has(&root("S2"), "else c₁");
}

#[test]
fn rows_have_a_legend_and_a_language_s_own_names_are_in_it() {
    let run = ran("lambda", "", "SUCC 1", "");
    let (names, start) = (Names::of(&run), run.problem.show(&run.problem.initial()));
    let row = names.print(&start, ANY, Brevity::USUAL, &[], 99);
    let legend = names.legend_of_rows(&[&row], Brevity::USUAL, 9);
    let lines = legend
        .iter()
        .map(|(name, body)| format!("{} = {}", name.text, plain(body)));
    assert_eq!(
        Vec::from_iter(lines),
        ["1 = λf. λx. f x", "SUCC = λn. λf. λx. f (n f x)"]
    );
}

fn instance(run: &Run, step: u64) -> (Vec<String>, Vec<String>) {
    let instance = Instance::new(tree(run, step).node(0), &Names::of(run), Brevity::USUAL).unwrap();
    let bindings = instance.bindings.iter().map(|line| unicode(line));
    (rows(&instance.figure), bindings.collect())
}

#[test]
fn an_instance_does_not_say_that_x_is_x() {
    assert_eq!(
        instance(&ran("while", "big", "x := 1", ""), 0).1,
        ["a is 1", "s is []"]
    );
    assert_eq!(
        instance(&ran("while", "big", "y := 1", ""), 0).1[0],
        "x is y"
    );
}

#[test]
fn an_instance_has_its_context_filled() {
    let run = ran(
        "stlc",
        "contexts",
        "if iszero (pred 1) then true else false",
        "",
    );
    let (rows, bindings) = instance(&run, 1);
    assert_eq!(
        rows,
        [
            "if iszero (pred 1) then true else false ↝ if iszero 0 then true else false",
            "pred 1 ⟶ 0"
        ]
    );
    assert_eq!(
        bindings,
        [
            "E is if iszero [] then true else false",
            "r is pred 1",
            "t is 0"
        ]
    );
    assert_eq!(instance(&run, 3).1[0], "E is []");
}

#[test]
fn a_context_is_filled_whether_it_is_put_back_or_dropped() {
    let language = load(
        "stepladder 1
language holes
n ::= <integer>
e ::= n | e + e | abort
E ::= [] | E + e | n + E
left +
semantics small
transition e --> e'
run e -->* n  @program e  @value n
axiom (add)  n1 + n2 --> n   if n = n1 + n2
axiom (abort)  E[abort] --> 0
e --> e'
---- (context)
E[e] --> E[e']",
    );
    let of = |program: &str| instance(&run(&language, &request("", program, "")), 1);
    let (rows, bindings) = of("1 + (2 + 3) + 4");
    assert_eq!(rows, ["1 + (2 + 3) + 4 ⟶ 1 + 5 + 4", "2 + 3 ⟶ 5"]);
    assert_eq!(bindings, ["E is 1 + [] + 4", "e is 2 + 3", "e′ is 5"]);
    assert_eq!(of("1 + (2 + abort)").0, ["1 + (2 + abort) ⟶ 0"]);
}

#[test]
fn an_instance_has_its_sequences_spelled_out() {
    let (rows, _) = instance(&ran("l3", "types", "{a = 1, b = true}", ""), 0);
    assert_eq!(
        rows,
        [
            "{} ⊢ {a = 1, b = true} : {a:int, b:bool}",
            "{} ⊢ 1 : int",
            "{} ⊢ true : bool"
        ]
    );
}

#[test]
fn plotkin_s_bookkeeping_is_folded_and_his_variables_are_reported_by_name() {
    let program = "var x : nat = 1; procedure p(var y : nat, loc z : nat) z := z + y + x; p(2, x)";
    let run = ran("plotkin-procedures", "", program, "");
    assert!(drawn(&run, 2).contains(&"…".into()));
    assert!(!drawn(&run, 2).concat().contains("FI("));
    let mut second = tree(&run, 2);
    let working = second.working_node(usize::MAX);
    let instance = Instance::new(second.node(working), &Names::of(&run), Brevity::USUAL).unwrap();
    assert_has(&rows(&instance.figure).concat(), "FI(");
    // The abstract that a condition spells out is the one that the environment has by name.
    assert_has(&drawn(&run, 3).concat(), "(p) = abs₁");

    assert_eq!(headline(&run), "Done in 6 steps: {x = 4, y = 2}");
    let variables = Variables::of(&run).unwrap();
    let changes = run
        .steps_from(1)
        .map(|step| unicode(&variables.changes(&step)));
    assert_eq!(
        Vec::from_iter(changes),
        ["{x = 1}", "", "", "", "{y = 2}", "{x = 4}"]
    );
    assert_eq!(json::summary(&run)["state"]["l1"], "4");

    let twice = ran(
        "plotkin-decls",
        "",
        "var x : nat = 1; var x : nat = 2; nil",
        "",
    );
    assert_has(&headline(&twice), "{x (l₁) = 1, x (l₂) = 2}");
    // Here a variable holds a location, and is not one.
    assert!(Variables::of(&ran("fun-ref", "", "let r = ref 1 in !r", "")).is_none());
}

#[test]
fn a_pasted_condition_may_name_what_its_rule_takes_apart() {
    let claim = |condition: &str| {
        let text = format!(
            "{} (Procedure Call) if {condition}
ρ1 ⊢ ⟨p(5), {{l1 = 1}}⟩ ⟶ ⟨var x : nat = 5; nil, {{l1 = 1}}⟩

where
  abs1 = λvar x : nat. nil
  ρ1 = {{p = abs1, y = l1}}",
            "-".repeat(60)
        );
        let language = stepladder::Language::built_in("plotkin-procedures").unwrap();
        language.run(&text).unwrap().claim()
    };
    assert_eq!(claim("ρ1(p) = abs1"), Some(true));
    assert_eq!(claim("ρ1(y) = abs1"), Some(false));
    assert_ne!(claim("{p = abs1, y = l1}(y) = l1"), Some(false));
}
