//! Sequences, evaluation contexts, negation, shorthands for judgments, defaults and symbols, each in a small definition.

use crate::support::*;
use std::rc::Rc;
use stepladder::export::json;
use stepladder::language::Language;
use stepladder::notation::{
    Brevity, Figure, Names, Sheet, Style, Tree, configuration_focus, explain,
};
use stepladder::study::{Level, Move, Practice, Task};
use stepladder::syntax::{ANY, Mark, Printer, plain, unicode};

pub fn source(body: &str) -> String {
    format!("stepladder 1\nlanguage mine\n{body}\n")
}

fn defined(body: &str) -> Rc<Language> {
    let language = load(&source(body));
    assert!(language.warnings.is_empty(), "{:?}", language.warnings);
    language
}

/// All that loading a definition says.
pub fn said(body: &str) -> String {
    let all =
        Language::load(&source(body)).map_or_else(|errors| errors, |language| language.warnings);
    all.iter()
        .map(|diagnostic| format!("{}\n", diagnostic.message))
        .collect()
}

/// A run's value, or else its outcome.
pub fn result(language: &Rc<Language>, semantics: &str, program: &str, state: &str) -> String {
    let summary = json::summary(&run(language, &request(semantics, program, state)));
    summary["value"]
        .as_str()
        .or(summary["outcome"].as_str())
        .unwrap()
        .into()
}

#[track_caller]
fn assert_gives(language: &Rc<Language>, rows: &[(&str, &str)]) {
    for (program, expected) in rows {
        assert_eq!(result(language, "", program, ""), *expected, "{program}");
    }
}

fn refusal(language: &Rc<Language>, program: &str) -> String {
    let problem = stepladder::engine::Problem::new(language, &request("", program, ""));
    problem.expect_err(program).diagnostic.message
}

/// The rules of a run's tree, or of its first step's, each indented by its depth.
fn outline(language: &Rc<Language>, semantics: &str, program: &str) -> Vec<String> {
    let run = run(language, &request(semantics, program, ""));
    let step = run.steps_from(1).next().map(|step| step.proof);
    let mut tree = Tree::new(run.problem.clone(), step.as_ref().or(run.proof()).unwrap());
    tree.open_to(0, usize::MAX, usize::MAX);
    let figure = Figure::new(&tree, 0, &Names::of(&run), Style::paper(Brevity::NONE));
    let line = |node: &stepladder::notation::Drawn| " ".repeat(node.depth) + &node.label;
    figure.nodes.iter().map(line).collect()
}

const TUPLES: &str = "n ::= <integer>
x ::= <name>
e ::= n | x | tick | e + e | (e1, …, en)  @least 2 | [e1; …; en] | e @ e | rev e | let x1 = e1, …, xn = en in e
v ::= n | (v1, …, vn)  @least 2 | [v1; …; vn]
ρ ::= <map> {x ↦ v}
left rev
left +
left @
semantics big
judgment ρ ⊢ e, n ⇓ v, n'  @output v, n'
run ρ ⊢ e, 0 ⇓ v, n  @program e  @state ρ  @value v
axiom (int)   ρ ⊢ n, n0 ⇓ n, n0
axiom (var)   ρ ⊢ x, n ⇓ ρ(x), n
axiom (tick)  ρ ⊢ tick, n ⇓ n, n + 1

ρ ⊢ e1, n ⇓ n1, n'    ρ ⊢ e2, n' ⇓ n2, n''
--- (add)  if n3 = n1 + n2
ρ ⊢ e1 + e2, n ⇓ n3, n''

ρ ⊢ e1, n0 ⇓ v1, n1    …    ρ ⊢ ek, nk-1 ⇓ vk, nk
--- (tuple)
ρ ⊢ (e1, …, ek), n0 ⇓ (v1, …, vk), nk

ρ ⊢ ei, ni-1 ⇓ vi, ni    for each i
--- (list)
ρ ⊢ [e1; …; ek], n0 ⇓ [v1; …; vk], nk

ρ ⊢ e, n ⇓ [v1; …; vk], n'    ρ ⊢ e', n' ⇓ [v1'; …; vm'], n''
--- (append)
ρ ⊢ e @ e', n ⇓ [v1; …; vk; v1'; …; vm'], n''

ρ ⊢ e, n ⇓ [v1; …; vk], n'
--- (rev)
ρ ⊢ rev e, n ⇓ reversed([v1; …; vk]), n'

ρ ⊢ ei, ni-1 ⇓ vi, ni for each i    ρ[x1 ↦ v1]…[xk ↦ vk] ⊢ e, nk ⇓ v, n
--- (let)
ρ ⊢ let x1 = e1, …, xk = ek in e, n0 ⇓ v, n

function reversed(v) = v'
  reversed([]) = []
  reversed([v1; …; vk; v]) = [v; v1'; …; vm']   if [v1'; …; vm'] = reversed([v1; …; vk])";

#[test]
fn a_sequence_is_matched_built_joined_and_threaded() {
    assert_gives(
        &defined(TUPLES),
        &[
            ("(tick, tick + tick, (1, tick))", "(0, 3, (1, 3))"),
            ("[]", "[]"),
            ("[tick]", "[0]"),
            ("[(1, 2)]", "[(1, 2)]"),
            ("[1; tick] @ [] @ [tick; 4]", "[1; 0; 1; 4]"),
            ("rev [1; 2; 3]", "[3; 2; 1]"),
            ("let a = tick, b = tick, a = 7 in (a, b, tick)", "(7, 1, 2)"),
            ("let in 5", "5"),
            ("(1 + 2)", "3"),
            ("[1] @ 2", "stuck"),
        ],
    );
}

#[test]
fn a_tree_has_one_premise_for_each_element_and_counts_no_others() {
    let language = defined(TUPLES);
    let expected = ["(tuple)", " (int)", " (list)", " (tick)"];
    assert_eq!(outline(&language, "", "(1, [], tick)"), expected);
    let run = run(&language, &request("", "(1, [], tick)", ""));
    assert_eq!(
        (run.nodes(), run.uses().map(|(_, count)| count).sum::<u64>()),
        (4, 4)
    );
}

#[test]
fn a_long_sequence_needs_no_stack() {
    let elements = vec!["tick"; 3_000].join("; ");
    let language = defined(TUPLES);
    assert!(result(&language, "", &format!("[{elements}]"), "").ends_with("2998; 2999]"));
    assert_eq!(
        outline(&language, "", &format!("[{elements}]")).len(),
        3_001
    );
}

#[test]
fn dots_that_cannot_be_read_are_refused() {
    let faults = [
        (
            "ρ ⊢ (e1, …, ek), n0",
            "ρ ⊢ (…, ek), n0",
            "differ only in their subscripts",
        ),
        (
            "[v1; …; vk; v1'; …; vm']",
            "[v1; …; vk; v1; …; vk]",
            "each part once",
        ),
        (
            "[v1; …; vk; v1'; …; vm']",
            "[v1''; …; vj'']",
            "how long a sequence",
        ),
        ("@least 2 | [e1", "@least 9 | [e1", "@least takes a number"),
    ];
    for (old, new, message) in faults {
        assert!(TUPLES.contains(old));
        assert_has(&said(&TUPLES.replacen(old, new, 1)), message);
    }
}

#[test]
fn a_record_has_distinct_labels_and_a_missing_one_is_named() {
    let l3 = language("l3");
    assert_eq!(
        refusal(&l3, "{p = 1, q = {p = 2}, p = 3}"),
        "`p` is given twice"
    );
    let stuck = run(&l3, &request("", "#z {p = 1}", ""));
    assert_eq!(
        explain(&stuck).unwrap().sentence,
        "(record2) needs p = 1 to fit lab₁ = v₁, …, labₖ = vₖ, with labᵢ = z."
    );
}

#[test]
fn the_sheet_shows_each_rule_once_and_as_it_is_written() {
    let problem = problem(&language("stlc"), &request("contexts", "0", ""));
    let sheet = Sheet::new(&problem.rules, &[1, 2]);
    let figures = sheet.rules.iter().flat_map(|(_, rules)| rules);
    let text = |(_, figure): &(_, Figure)| {
        figure
            .nodes
            .iter()
            .map(|node| unicode(&node.judgment))
            .collect::<Vec<_>>()
    };
    let named = |label: &str| {
        figures
            .clone()
            .filter(|(_, figure)| figure.nodes[0].label == label)
            .map(text)
            .collect::<Vec<_>>()
    };
    assert_eq!(named("(E-Context)"), [["E[r] ↝ E[t]", "r ⟶ t"]]);
    let record = [
        "Γ ⊢ {l₁ = t₁, …, lₙ = tₙ} : {l₁:T₁, …, lₙ:Tₙ}",
        "Γ ⊢ tᵢ : Tᵢ  for each i",
    ];
    assert_eq!(named("(T-Rcd)"), [record]);
    assert!(sheet.equations.is_empty());
}

const CONTROL: &str = "n ::= <integer>
x ::= <name>
e ::= n | x | e + e | e e | λx. e  @binds x in e | callcc e | abort e | cont E  @internal | f(e1, …, en)
v ::= n | λx. e | cont E  @internal
E ::= [] | E + e | v + E | E e | v E | callcc E | f(v1, …, vk, E, e1, …, em)
left e e | callcc | abort
left +
semantics small
transition e --> e'
run e -->* v  @program e  @value v
axiom (add)     E[n1 + n2] --> E[n]   if n = n1 + n2
axiom (beta)    E[(λx. e) v] --> E[e[v/x]]
axiom (last)    E[f(v1, …, vk, v)] --> E[v]
axiom (callcc)  E[callcc v] --> E[v (cont E)]
axiom (throw)   E[(cont E') v] --> E'[v]
axiom (abort)   E[abort e] --> e";

fn control() -> Rc<Language> {
    defined(&CONTROL.replace("f(", "last("))
}

#[test]
fn a_rule_keeps_drops_or_captures_its_context() {
    assert_gives(
        &control(),
        &[
            ("(1 + 2) + (λx. x + x) (3 + 4)", "17"),
            ("1 + callcc (λk. 10 + k 5)", "6"),
            ("1 + callcc (λk. 10)", "11"),
            ("last(1 + 1, 2 + abort 7, abort 8)", "7"),
            ("last(0, 1 + callcc (λk. k 2), 3 + 4) + 1", "8"),
            ("1 + callcc (λk. abort k)", "cont 1 + []"),
            ("1 + (2 3)", "stuck"),
        ],
    );
}

#[test]
fn a_context_is_one_node_and_is_marked_around_its_redex() {
    let language = control();
    for program in ["1 + last(2, (3 + 4) + 5)", "1 + last(2, abort 4 + 5)"] {
        assert_eq!(outline(&language, "", program).len(), 1);
        let run = run(&language, &request("", program, ""));
        let step = run.steps_from(1).next().unwrap().proof;
        let [focus, _] = configuration_focus(&run.problem, &step);
        let printer = Printer {
            focus: &focus,
            ..Printer::new(&language.grammar)
        };
        let tokens = printer.print(&run.problem.show(&run.problem.initial()), ANY);
        let marked = |mark: Mark| {
            plain(
                &tokens
                    .iter()
                    .filter(|token| token.mark == mark)
                    .cloned()
                    .collect::<Vec<_>>(),
            )
        };
        assert_eq!(marked(Mark::CONTEXT), "1 + last(2,  + 5)");
        assert!(["3 + 4", "abort 4"].contains(&marked(Mark::Redex).as_str()));
    }
}

#[test]
fn a_context_rule_may_have_its_own_judgment_as_its_premise() {
    let language = defined(
        "n ::= <integer>
a ::= n | a + a
c ::= done | c; c | print a
A ::= [] | A + a | n + A
C ::= print A | C; c
left +
right print
right ;
semantics small
transition a --> a'
transition c => c'
run a -->* n  @program a  @value n
run c =>* done  @program c
axiom (add)  n1 + n2 --> n   if n = n1 + n2
a --> a'
--- (context)
A[a] --> A[a']
a --> a'
--- (inside)
C[a] => C[a']
axiom (print)  print n => done
axiom (next)  print n; c => c",
    );
    assert_eq!(
        outline(&language, "", "1 + (2 + (3 + 4) + 5)"),
        ["(context)", " (add)"]
    );
    assert_gives(
        &language,
        &[
            ("1 + (2 + (3 + 4) + 5)", "15"),
            ("print 1 + 2; print 3 + (4 + 5)", "done"),
        ],
    );
}

#[test]
fn an_alternative_of_a_context_that_is_no_phrase_is_refused() {
    assert_has(
        &said(&CONTROL.replace("| callcc E", "| E - e")),
        "each alternative of a context is a phrase",
    );
}

#[test]
fn practice_asks_only_for_the_rules_that_a_tree_shows() {
    let exercises = [
        (
            "types",
            "{a = 0, b = true}.b",
            &["T-Proj", "T-Rcd", "T-Zero", "T-True"][..],
        ),
        (
            "contexts",
            "{a = 0, b = succ (pred 0)}",
            &["E-Context", "E-PredZero"],
        ),
    ];
    for (semantics, program, rules) in exercises {
        let problem = problem(&language("stlc"), &request(semantics, program, ""));
        let mut practice = Practice::new(problem, Level::Rules, &[]).unwrap();
        for rule in rules {
            practice.apply(Move::Rule(rule.to_string())).unwrap();
        }
        assert_eq!(practice.task(), Task::Finished);
        assert_eq!(practice.tree(0).0.visible(0).len(), rules.len());
    }
}

const NORMAL: &str = "n ::= <integer>
e ::= n | e + e | e or e | try e else e | zero e
left zero
left +
left or
semantics small
transition e --> e'
judgment e gives n  @output n
run e -->* n  @program e  @value n
axiom (add)  n1 + n2 --> n   if n = n1 + n2
e1 --> e1'
--- (left)
e1 + e2 --> e1' + e2
¬(e1 --> e)    e2 --> e2'
--- (right)
e1 + e2 --> e1 + e2'
axiom (never)  zero e --> 0   if not e gives 0
axiom (maybe)  zero e --> 1   if e gives 0
axiom (try)  try e1 else e2 --> e2   if ¬(e1 gives n)
axiom (number)  n gives n
e1 gives n
--- (one)
e1 or e2 gives n
e2 gives n
--- (other)
e1 or e2 gives n";

#[test]
fn a_negated_premise_holds_only_if_no_answer_fits() {
    let language = defined(NORMAL);
    assert_gives(
        &language,
        &[
            ("(1 + 2) + (3 + 4)", "10"),
            ("zero (1 or 2)", "0"),
            ("zero (1 or 2 or 0)", "1"),
            ("try 1 + 1 else 5", "5"),
            ("try 1 else 5", "stuck"),
        ],
    );
    let all = graph(
        problem(&language, &request("", "(1 + 2) + (3 + 4)", "")),
        100,
    );
    assert_eq!(all.vertices.len(), 4);
    assert_eq!(outline(&language, "", "zero 0"), ["(maybe)"]);
    let nodes = |program| run(&language, &request("", program, "")).nodes();
    assert_eq!([nodes("zero 0"), nodes("1 + (2 + 3)")], [1, 3]);
}

#[test]
fn a_circular_negation_is_refused() {
    assert_has(
        &said(&NORMAL.replace("¬(e1 --> e)", "¬(e1 + e2 --> e)")),
        "this is circular",
    );
    let growing = format!("{NORMAL}\n(e + 0) + 0 --> e'\n--- (grow)\nzero e --> e'");
    assert_has(&said(&growing), "this is circular");
}

const TYPED: &str = r#"n ::= <integer>
x ::= <name>
T ::= int | bool
o ::= <empty> | : T
e ::= n | true | x | let x o = e1 in e2 | closed e
Γ ::= <list> x:T
shorthand |- e : T for ∅ |- e : T
semantics types
judgment Γ |- e : T  @output T
run Γ |- e : T  @program e  @state Γ  @value Γ, T
axiom (int)  Γ |- n : int
axiom (true)  Γ |- true : bool
axiom (var)  Γ |- x : Γ(x)
Γ |- e1 : T1    Γ, x:T1 |- e2 : T
--- (let)
Γ |- let x = e1 in e2 : T
Γ |- e1 : T1    Γ, x:T1 |- e2 : T
--- (annotated)
Γ |- let x : T1 = e1 in e2 : T
|- e : T
--- (closed)
Γ |- closed e : T"#;

#[test]
fn an_alternative_may_be_empty_and_an_environment_ordered() {
    let language = defined(TYPED);
    assert_gives(
        &language,
        &[
            ("let x = 1 in let x : bool = true in x", "∅, bool"),
            ("let x : bool = 1 in x", "stuck"),
            ("let x = 1 in closed x", "stuck"),
        ],
    );
    assert_eq!(
        result(&language, "", "x", "x:int, y:int, x:bool"),
        "x:int, y:int, x:bool, bool"
    );
    let problem = problem(&language, &request("", "let x = 1 in x", ""));
    let goal = problem.goal.instance(&language.grammar, None);
    assert_eq!(language.grammar.show(&goal, ANY), "⊢ let x = 1 in x : ?");
}

#[test]
fn an_empty_map_may_print_as_nothing() {
    let problem = problem(&language("stlc"), &request("types", "0", ""));
    let goal = problem.goal.instance(problem.grammar(), None);
    assert_eq!(problem.grammar().show(&goal, ANY), "⊢ 0 : ?");
}

#[test]
fn a_run_has_defaults_and_several_parts() {
    let language = defined(
        "n ::= <integer>
x ::= <name>
e ::= x | !x
ρ ::= <map> {x |-> n}  @initial {one |-> 1}
s ::= <map> {x |-> n}  @default 0
semantics big
judgment ρ, s |- e ==> n  @output n
run ρ, s |- e ==> n  @program e  @state ρ; s  @value n
axiom (var)    ρ, s |- x ==> ρ(x)
axiom (deref)  ρ, s |- !x ==> s(x)
semantics twice
run ρ[x |-> n], ∅ |- e ==> n'  @program e where x = n  @state ρ  @value n'",
    );
    assert_gives(&language, &[("one", "1"), ("two", "stuck"), ("!two", "0")]);
    assert_eq!(result(&language, "", "!a", "{a ↦ 2}; {a ↦ 3}"), "3");
    assert_eq!(result(&language, "twice", "b where b = 4", ""), "4");
    assert_eq!(result(&language, "twice", "one where b = 4", "two=2"), "1");
}

#[test]
fn a_declared_symbol_is_never_a_comment_or_an_annotation() {
    let body = r#"n ::= <integer>  # a comment
l ::= <name>
e ::= n | _ | (* e e) | <e, e> | #1 e | @l | Λl. e  #another
comments "{-" "-}" @nested | "--"
semantics big
judgment e ==> n  @output n
run e ==> n  @program e  @value n
axiom (int)  n ==> n
axiom (any)  _ ==> 0
axiom (at)   @l ==> 7  @added
axiom (big)  Λl. n ==> n
e1 ==> n
--- (first)
#1 <e1, e2> ==> n
e1 ==> n1    e2 ==> n2
--- (times)  if n = n1 × n2
(* e1 e2) ==> n"#;
    let language = defined(body);
    assert_gives(
        &language,
        &[("(* #1 <3, _> {- a {- b -} c -} (* @x Λy. 2)) -- d", "42")],
    );
    assert_has(&refusal(&language, "1 {- a {- b -}"), "never closed");
    assert_has(&refusal(&language, "1 // a"), "/");
    let child = source("extends parent\nsemantics big\naxiom (second)  #1 n ==> n");
    let child = Language::load_with(&child, &|_| Some(source(body))).unwrap();
    assert_gives(&Rc::new(child), &[("#1 5", "5")]);
}

#[test]
fn substitution_goes_into_any_sort() {
    let language = defined(
        "n ::= <integer>
x ::= <name>
a ::= n | x | a + a
c ::= print a | c; c | with x = a do c
left +
right print
right ;
semantics big
judgment c ==> c'  @output c'
run c ==> c'  @program c  @value c'
axiom (with)  with x = a do c ==> c[a/x]
axiom (print)  print a1 + a2; c ==> c",
    );
    assert_gives(
        &language,
        &[(
            "with x = 1 + y do print x; print z + x",
            "print 1 + y; print z + (1 + y)",
        )],
    );
}

#[test]
fn a_named_term_is_read_and_stands_for_its_term_in_a_tree() {
    let run = run(&language("lambda"), &request("", "PLUS 2 1", ""));
    assert_eq!(json::summary(&run)["value"], "λf. λx. f (f (f x))");
    let shown = |configuration| {
        plain(&Names::of(&run).print(
            &run.problem.show(configuration),
            ANY,
            Brevity::USUAL,
            &[],
            99,
        ))
    };
    assert_eq!(
        [shown(&run.problem.initial()), shown(run.current())],
        ["PLUS 2 1", "3"]
    );
}

#[test]
fn two_readings_are_told_apart() {
    let body = "n ::= <integer>\nx ::= <name>\na ::= n | x\nb ::= n | true
semantics big\njudgment a ok\njudgment b ok\nrun a ok  @program a\naxiom (zero)  0 ok";
    assert_has(
        &said(body),
        "as a judgment of the form `b ok` and as a judgment of the form `a ok`",
    );
}

#[test]
fn numerals_stand_for_successors_and_an_inner_injection_is_bracketed() {
    let stlc = language("stlc");
    assert_gives(
        &stlc,
        &[
            ("succ (succ 40)", "42"),
            ("12", "12"),
            ("{pred 1, λn:Nat. succ n}", "{0, λn:Nat. succ n}"),
        ],
    );
    assert_eq!(refusal(&stlc, "1001"), "numerals here go up to 1,000");
    let nested = "inl (inr 1:int + int):(int + int) + int";
    assert_gives(&language("l3"), &[(nested, nested)]);
}

#[test]
fn a_rule_can_be_typed_as_the_sheet_prints_it() {
    let printed = TUPLES.replace("ei, ni-1 ⇓ vi, ni", "eᵢ, nᵢ₋₁ ⇓ vᵢ, nᵢ");
    assert_gives(&defined(&printed), &[("[tick; tick]", "[0; 1]")]);
}

#[test]
fn two_quotes_are_a_symbol_as_in_the_first_release() {
    let source = "stepladder 1\nlanguage strings\ne ::= \"\" | nil\nsemantics big
judgment e ==> e1  @output e1\nrun e ==> e1  @program e  @value e1\naxiom (blank) \"\" ==> nil\n";
    let run = crate::support::run(&load(source), &request("", "\"\"", ""));
    assert_eq!(stepladder::export::json::summary(&run)["value"], "nil");
}
