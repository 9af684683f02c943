//! Judgments and chains as people paste them.

use crate::support::*;
use serde_json::{Value, json};
use stepladder::claim::{self, Choice, Input, Report, Response, Verdict};
use stepladder::engine::{Problem, Run};
use stepladder::export::{Document, Format, json};
use stepladder::language::Request;
use stepladder::limits::{self, BUDGET};
use stepladder::notation::{Remedy, explain, headline};
use stepladder::syntax::{ANY, Mark, Token, plain};

pub fn responded(id: &str, request: &Request) -> Response {
    match claim::read(&language(id), request, Choice::Fixed) {
        Ok(input) => input.response(BUDGET),
        Err(error) => panic!("{}", error.diagnostic.render("text", &request.program)),
    }
}

fn answered(id: &str, text: &str) -> Value {
    json::response_summary(&responded(id, &request("", text, "")))
}

pub fn report(id: &str, text: &str) -> Box<Report> {
    match responded(id, &request("", text, "")) {
        Response::Checked(report) => report,
        Response::Ran(..) => panic!("{text} is no claim"),
    }
}

/// The message for a text, and the part of the text that it points at.
fn refusal(id: &str, semantics: &str, text: &str) -> (String, String) {
    let Err(error) = claim::read(&language(id), &request(semantics, text, ""), Choice::Fixed)
    else {
        panic!("{text} is accepted");
    };
    let span = error.diagnostic.span;
    (error.diagnostic.message, text[span.start..span.end].into())
}

#[track_caller]
pub fn assert_true(claims: &[(&str, &str)]) {
    for (id, text) in claims {
        let report = report(id, text);
        assert_eq!(report.claim(), Some(true), "{text}\n{}", report.sentence());
    }
}

#[track_caller]
pub fn assert_false(claims: &[(&str, &str, &str)]) {
    for (id, text, reason) in claims {
        let report = report(id, text);
        assert_eq!(report.claim(), Some(false), "{text}\n{}", report.sentence());
        assert_has(report.sentence(), reason);
    }
}

#[test]
fn arrows_count_their_steps() {
    assert_true(&[
        ("simpl", "1 + 2 + 3 -->² 6"),
        ("simpl", "1 + 2 + 3 -->^2 6"),
        ("simpl", "1 + 2 + 3 →⁺ 3 + 3 →* 6 →⁰ 6 ↛"),
        ("plotkin-l", "1 + 2 + 3 −→2 6"),
        ("l1", "<2 + true, {}> -/->"),
        ("l3", "{} ⊢ 1 : int"),
        ("l3", "⊢ let val r:int = 1 in r end : int"),
        (
            "plotkin-l-more",
            "⟨x, {x = 2}, x := x⟩ ⇒ ⟨2 x, {x = 2}, := x⟩",
        ),
        ("imp", "<1 > - 2, {}> --> <1 > -2, {}> -->* (true, {})"),
        (
            "l1",
            "hl := 2+!l, {l 7→ 3}i −→ hl := 2 + 3, {l 7→ 3}i\n−→∗ hskip, {l 7→ 5}i",
        ),
        ("plotkin-l", "x + 1, σ[1/x] −→ 1 + 1, σ[1/x]"),
        (
            "l1",
            "• (op1) ⟨1 + 2 + 3, s⟩ ⟶ ⟨3 + 3, s⟩   if 3 = 1 + 2\n⟶ ⟨6, s⟩  (via op +)",
        ),
        ("l1", "⟨2 + 3, ∅⟩ ↛ ⟨6, ∅⟩"),
        ("while", "⟨skip, []⟩ ⇒ [] ⇏"),
        (
            "automaton",
            r"\{p \xrightarrow{0} q\} \vdash \langle p, 00 \rangle \xrightarrow{0} \langle q, 0 \rangle",
        ),
        (
            "l1",
            "⟨while !l ≥ 1 do l := !l + -1, {l ↦ 3000}⟩ ⟶* ⟨skip, {l ↦ 0}⟩",
        ),
    ]);
    assert_false(&[
        ("simpl", "1 + 2 + 3 -->³ 6", "takes 2 steps, not 3"),
        ("simpl", "6 →⁺ 6", "at least one"),
        ("simpl", "1 + 2 -->* 4", "they come to 3"),
        ("l1", "⟨2 + 3, ∅⟩ ↛", "There is a step, to ⟨5, ∅⟩"),
        ("l1", "⟨while true do skip, ∅⟩ ⟶* ⟨skip, ∅⟩", "for ever"),
    ]);
}

#[test]
fn a_false_claim_says_what_went_wrong() {
    assert_false(&[
        (
            "l1",
            "⟨(2 + 3) + (6 + 7), ∅⟩ ⟶ ⟨(2 + 3) + 13, ∅⟩",
            "works on 6 + 7 too soon: the rules take 2 + 3 first",
        ),
        (
            "imp",
            "(1 + 2 < 3 + 4, {}) --> (1 + 2 < 7, {})",
            "works on 3 + 4 too soon",
        ),
        (
            "simpl",
            "1 + 2 + 3 + 4 --> 3 + 3 + 4 --> 10",
            "Link 2 of 2: This skips steps: it takes 2",
        ),
        ("simpl", "1 + 2 --> 4", "The rules give 3, by (op)"),
        ("simpl", "3 --> 3", "3 is final"),
        ("simpl", "1 + true --> 2", "There is no step"),
        ("simpl", "|- 1 + true : int", "It is ill-typed"),
        (
            "while",
            "⟨while true do skip, []⟩ → []",
            "needed for its own proof",
        ),
        (
            "while",
            "ℬ⟦x ≤ 3⟧([x ↦ 2]) = false",
            "The equations give true",
        ),
        (
            "plotkin-l",
            "(1 + 2) + (3 + 4) ⟶ (1 + 2) + 7",
            "It holds with the option order=right",
        ),
        ("l1", "⟨3 + 3, s⟩ ⟶ ⟨6, s⟩   by (op2)", "(op2) is not used"),
        (
            "l1",
            "⟨3 + 3, s⟩ ⟶ ⟨6, s⟩ (op +) if 6 = 3 + 4",
            "6 = 3 + 4 is false",
        ),
        (
            "l1",
            "⟨if true then e2 else e3, s⟩ ⟶ ⟨e3, s⟩",
            "The rules give ⟨e₂, s⟩",
        ),
    ]);
}

#[test]
fn the_first_link_that_fails_is_shown_with_its_difference() {
    let text = "⟨l := 1; k := 2, {k ↦ 0, l ↦ 0}⟩\n⟶ ⟨skip; k := 2, {k ↦ 0, l ↦ 7}⟩\n⟶ ⟨k := 2, {k ↦ 0, l ↦ 7}⟩";
    let report = report("l1", text);
    let [first, second] = report.links() else {
        panic!()
    };
    assert_eq!(
        (first.verdict, second.verdict, first.tree),
        (Verdict::False, Verdict::True, Some(report.focus()))
    );
    let marked = |tokens: &[Token]| {
        plain(&Vec::from_iter(
            tokens
                .iter()
                .filter(|token| token.mark == Mark::Changed)
                .cloned(),
        ))
    };
    assert_eq!(
        (
            marked(&first.written),
            marked(first.given.as_ref().unwrap())
        ),
        ("l ↦ 7".into(), "l ↦ 1".into())
    );
    assert_eq!(
        &text[second.span.start..second.span.end],
        "⟶ ⟨k := 2, {k ↦ 0, l ↦ 7}⟩"
    );
}

#[test]
fn what_is_not_settled_is_not_called_false() {
    for (id, text, outcome) in [
        ("l1", "⟨l := 1, s⟩ ⟶ ⟨skip, s + {l ↦ 1}⟩", "depends"),
        ("l1", "⟨e1 + 2, s⟩ ⟶* ⟨3, s⟩", "depends"),
        ("imp", "(k, m) ⇓ m(k)", "depends"),
        ("while", "⟨x := 1, s⟩ → s[x ↦ s(y)]", "depends"),
        (
            "fun",
            r"\frac{ρ ⊢ E_1 ⇒ n_1 \quad ρ ⊢ E_2 ⇒ n_2}{ρ ⊢ E_1 + E_2 ⇒ n_1 + n_2}",
            "depends",
        ),
        (
            "l1",
            "(op +)  ⟨n1 + n2, s⟩ ⟶ ⟨n, s⟩   if n = n1 + n2",
            "depends",
        ),
        ("fun", "[] ⊢ read ⇒ 5", "limit"),
    ] {
        let summary = answered(id, text);
        assert_eq!(
            (&summary["claim"], &summary["outcome"]),
            (&Value::Null, &json!(outcome)),
            "{text}"
        );
    }
    let endless = request(
        "",
        "(while x > 0 do x := x + 1 od, {x -> 1}) -->* {x -> 0}",
        "",
    );
    let response = claim::read(&language("imp"), &endless, Choice::Fixed)
        .unwrap()
        .response(500);
    assert_eq!(json::response_summary(&response)["outcome"], "limit");
}

#[test]
fn a_question_is_filled_in() {
    for (id, text, filled) in [
        (
            "l1",
            "⟨l := 2+!l, {l ↦ 3}⟩ ⟶ ?",
            "⟨l := 2 + !l, {l ↦ 3}⟩ ⟶ ⟨l := 2 + 3, {l ↦ 3}⟩",
        ),
        ("simpl", "1 + 2 + 3 -->* ???", "1 + 2 + 3 ⟶* 6"),
        ("simpl", "x:bool |- x", "x:bool ⊢ x : bool"),
        (
            "fun-ref",
            "[], [] ⊢ ref 1 ⇒ ?, ?",
            "[], [] ⊢ ref 1 ⇒ l1, [l1 ↦ 1]",
        ),
        ("while", "A[[x + 3]](s[x ↦ 2])", "𝒜⟦x + 3⟧(s[x ↦ 2]) = 5"),
        ("while", "S_s⟦x := 1⟧(s)", "⟨x := 1, s⟩ ⇒* s[x ↦ 1]"),
    ] {
        let Response::Ran(question, run) = responded(id, &request("", text, "")) else {
            panic!("{text}")
        };
        assert_eq!(
            language(id)
                .grammar
                .show(&question.filled(&run).unwrap(), ANY),
            filled
        );
    }
    let partly = report("while", "⟨x := 1; y := x + 1, []⟩ → [x ↦ 1, y ↦ ?]");
    assert_eq!(
        (partly.verdict(), partly.succeeded()),
        (Verdict::Asked, true)
    );
    assert_has(partly.sentence(), "[x ↦ 1, y ↦ 2]");
    assert_eq!(
        answered("imp", "(x := 1; y := 2, {}) --> ? --> ?")["state"],
        json!({"x": "1", "y": "2"})
    );
    assert_false(&[("simpl", "1 + 2 + 3 --> 4 + 3 --> ?", "Link 1 of 2")]);
}

#[test]
fn a_function_shows_its_calculation() {
    let (response, format) = (
        responded("while", &request("", "𝒜⟦x + 3⟧(s[x ↦ 2])", "")),
        Format::Text { columns: 120 },
    );
    let text = format
        .render(&Document::of_response(&response, None, None, format).unwrap())
        .unwrap();
    for line in [
        "𝒜⟦x⟧(s[x ↦ 2]) + 𝒜⟦3⟧(s[x ↦ 2]) = 5",
        "𝒜⟦3⟧(s[x ↦ 2]) = 3",
        "Done: 5.",
    ] {
        assert_has(&text, line);
    }
}

#[test]
fn the_form_chooses_the_semantics_unless_it_is_fixed() {
    let chosen = |semantics: &str, text: &str, choice: Choice| {
        let problem = claim::read(&language("while"), &request(semantics, text, ""), choice)
            .unwrap()
            .problem();
        problem.language().semantics[problem.semantics].id.clone()
    };
    assert_eq!(chosen("big", "⟨skip, s⟩ ⇒ s", Choice::Preferred), "small");
    assert_eq!(chosen("big", "⟨skip, s⟩ ⇒ s", Choice::Fixed), "big");
    assert_eq!(chosen("small", "⟨skip, s⟩", Choice::Preferred), "small");
    assert_eq!(
        chosen("", "⟨skip; skip, s⟩ → ⟨skip, s⟩ → s", Choice::Fixed),
        "small"
    );
    assert_has(
        &refusal("l1", "small", "⊢ 1 : int").0,
        "a judgment of the type system",
    );
    assert_has(
        &report("plotkin-l", "⟨1 2, M, +⟩ ⟶ ⟨3, M, ε⟩").remarks()[0],
        "`⟶` was read as",
    );
}

#[test]
fn phrases_and_states_may_be_named() {
    assert_true(&[
        (
            "while",
            "Let s be a state with s(x) = 3.\nw = while ¬(x=1) do (y:=y*x; x:=x-1)\n⟨y:=1; w, s⟩ → s[y ↦ 6][x ↦ 1]",
        ),
        (
            "while",
            "⟨w, s⟩ ⇒* s[x ↦ 0] where w = while b do c, b = x > 0, c = x := x - 1 and s(x) = 2",
        ),
        (
            "l1",
            "e = l := !l + 1\ns = {l ↦ 3}\n⟨e, s⟩ ⟶³ ⟨skip, s + {l ↦ 4}⟩",
        ),
        (
            "l1",
            r"Let $e \stackrel{def}{=} 2 + 3$. $\langle e, s \rangle \to \langle 5, s \rangle$",
        ),
        ("core-ocaml", "e = fun x ->\n  x + 1\ne 1 --> 1 + 1"),
        ("simpl", "1 + 1 --> 2\n2 + 2 --> 4\n|- 1 : int"),
        (
            "plotkin-defs",
            "ρ₀ = {x = 1}\n∅ ⊢_V let x = 1 in x ⟶ let ρ₀ in x",
        ),
        ("fun", "ρ ⊢ x + y ⇒ 3 where ρ = [x ↦ 1, y ↦ 2]ρ'"),
        ("fun-ref", "[], [] ⊢ ref 1 ⇒ l5, [l5 ↦ 1]"),
    ]);
    let program = request(
        "",
        "w = while ¬(x=1) do (y:=y*x; x:=x-1)\ny:=1; w",
        "s[x ↦ 3]",
    );
    assert_eq!(
        json::response_summary(&responded("while", &program))["state"],
        json!({"x": "1", "y": "6"})
    );
    assert_has(
        &refusal("while", "", "x = 5\ny := x").0,
        "assignment is written `:=`",
    );
    assert_has(
        &refusal("while", "", "s(x) = 1, s(x) = 2\n⟨skip, s⟩ → s").0,
        "another value",
    );
}

#[test]
fn an_error_is_in_its_place_and_blames_nothing_that_the_language_has() {
    for (id, text, message, place) in [
        ("l1", "⟨2 * 3, ∅⟩ ⟶ ⟨6, ∅⟩", "L1 has no `*`", "*"),
        ("l1", "⟨l + 1, s⟩ ⟶ ?", "a `!` is missing", "l"),
        ("l1", "⟨1 + 1, ∅⟩ ⟶ ⟨2, ∅", "never closed", "⟨"),
        (
            "l1",
            "⟨1 + ?, ∅⟩ ⟶ ⟨2, ∅⟩",
            "only for a result",
            "⟨1 + ?, ∅⟩ ⟶ ⟨2, ∅⟩",
        ),
        (
            "while",
            "⟨skip, [x ↦ 1, x ↦ 2]⟩ → ?",
            "`x` is given twice",
            "⟨skip, [x ↦ 1, x ↦ 2]⟩ → ?",
        ),
        (
            "simpl",
            "1 + 1 --> … --> 2",
            "leaves out part of a term",
            "…",
        ),
        (
            "while",
            "⟨x := , s⟩ → s",
            "expected an arithmetic expression",
            ",",
        ),
        ("while", "x := 1 ⟩", "not part of a program", "⟩"),
        ("while", "⟨skip, s⟩ ⇒ s ⇒ s", "final configuration", "⇒"),
        (
            "while",
            r"$\langle x := 1, s \rangle \evals s$",
            r"unknown macro `\evals`",
            r"\evals",
        ),
        (
            "while",
            r"$\mathbf{while}\ x \leq 1\ \mathbf{do}\ \mathbf{else}$",
            "found `else`",
            "else",
        ),
        ("while", r"\mathbf{skip", "never closed", "{"),
        (
            "simpl",
            r"\infer2{1 --> 1}",
            "more premises than",
            r"\infer",
        ),
        (
            "simpl",
            r"\hypo{1 --> 1} \hypo{2 --> 2} \infer1{3 --> 3}",
            "no inference takes this",
            "1 --> 1",
        ),
        (
            "simpl",
            "1 + 1 --> 2\n-----------",
            "no conclusion",
            "-----------",
        ),
    ] {
        let (said, marked) = refusal(id, "", text);
        assert_has(&said, message);
        assert_eq!(marked, place, "{text}: {said}");
    }
}

#[test]
fn latex_reads_as_what_it_typesets() {
    assert_true(&[
        (
            "while",
            "\\newcommand{\\conf}[2]{\\langle #1, #2 \\rangle} % a comment\n\\def\\kw#1{\\mathbf{#1}}\n\\[ \\conf{\\kw{skip}}{s} \\to s \\]",
        ),
        (
            "while",
            r"\newcommand{\upd}[3][s]{#1[#2 \mapsto #3]} \left\langle x \coloneqq 1, s \right\rangle \to \upd{x}{1}",
        ),
        ("while", r"\mathcal{A}[\![x_1 + 1]\!]([x_1 \mapsto 2]) = 3"),
        (
            "l1",
            r"\begin{align*} \langle 1+2+3, s\rangle &\to \langle 3+3, s\rangle && \text{(op1)} \\[2pt] &\to^{*} \langle 6, s\rangle \end{align*}",
        ),
        (
            "l1",
            r"\langle \mathbf{if}\mathit{true}\mathbf{then}e'_1\mathbf{else}e_2, s \rangle \longrightarrow \langle e_1', s \rangle",
        ),
        ("core-ocaml", r"\texttt{(fun my\_x -> my\_x) 1} \to 1"),
    ]);
    let program = Problem::new(
        &language("l1"),
        &request("", r"$l_1 := \;!l_1 + 1$", r"\{l_1 \mapsto 1\}"),
    )
    .unwrap();
    assert_eq!(
        json::summary(&Run::new(program.into(), BUDGET).finished())["state"],
        json!({"l1": "2"})
    );
    let lambda = load(&read("tests/stored/v1.sos"));
    let claim = claim::read(
        &lambda,
        &request("", r"(\x:int. x) 1 --> 1", ""),
        Choice::Fixed,
    );
    assert!(claim.unwrap().response(BUDGET).succeeded());
}

#[test]
fn macros_and_nesting_are_bounded() {
    let doubling: String = (b'a'..=b'y')
        .map(|name| format!(r"\def\q{0}{{\q{1}\q{1}}}", name as char, (name + 1) as char))
        .collect();
    for text in [
        r"\newcommand{\loop}{\loop x} \loop".to_string(),
        format!(r"{doubling}\def\qz{{1}}\qa"),
        format!("${}1{}$", "{".repeat(100_000), "}".repeat(100_000)),
        format!(r"\mathbf{{{}}}", "x".repeat(limits::SOURCE_BYTES)),
        format!(
            "T{} |- 1 : int",
            (0..300)
                .map(|index| format!(", x{index}:int"))
                .collect::<String>()
        ),
        "𝒟₁ =\n𝒟₁  𝒟₁\n-------\n1 --> 1".into(),
        (1..40)
            .map(|level| format!("e{level} = e{0} + e{0}\n", level - 1))
            .collect::<String>()
            + "e39 --> 1",
    ] {
        assert_has(&refusal("simpl", "", &text).0, "limit of");
    }
    assert_has(
        &refusal("simpl", "", r"\input{notes.tex} 1 --> 1").0,
        r"unknown macro `\input`",
    );
}

#[test]
fn a_text_that_was_a_program_is_still_one() {
    for (id, text) in [
        ("l1", "⟨1 + 1, {l ↦ 0}⟩"),
        ("core-ocaml", "(1, 2)"),
        ("plotkin-functions", "FV(x)"),
        ("fun", "let rec = 1 in rec"),
    ] {
        let input = claim::read(&language(id), &request("", text, ""), Choice::Fixed).unwrap();
        assert!(
            matches!(input, Input::Question(question) if !question.is_judgment()),
            "{text}"
        );
    }
    assert_eq!(
        (
            answered("inductive", "9 ∈ S")["claim"].as_bool(),
            answered("inductive", "7 ∈ S")["claim"].as_bool()
        ),
        (Some(true), Some(false))
    );
    assert_eq!(answered("l1", "1 + 1").get("claim"), Some(&Value::Null));
}

#[test]
fn the_brackets_that_a_course_writes_are_printed() {
    for (id, text) in [
        ("core-ocaml", "Left (Right 8)"),
        ("core-ocaml", "g (snd q) (fst q)"),
        ("core-ocaml", "g (fun x -> x)"),
        ("core-ocaml", "fst p 1 + let x = 2 in x"),
        ("fun-ref", "ref (ref 1); f !x"),
        ("l1", "(2 + 3) + (6 + 7)"),
        ("simpl", "2 + 3 + (6 + 7)"),
    ] {
        let problem = problem(&language(id), &request("", text, ""));
        assert_eq!(problem.grammar().show(&problem.program, problem.sort), text);
    }
    let call = run(
        &language("plotkin-modules"),
        &request("", "let function f(x : nat) : nat = x in f(3)", ""),
    );
    let shown = call.steps_from(1).map(|step| {
        call.problem
            .grammar()
            .show(&call.problem.show(&step.after), ANY)
    });
    assert_has(&shown.collect::<String>(), " : nat)(3)");
}

#[test]
fn messages_quote_a_name_and_call_a_failed_typing_ill_typed() {
    let unbound = run(&language("core-ocaml"), &request("big", "not true", ""));
    assert_has(
        &explain(&unbound).unwrap().sentence,
        "needs `not` to be in the environment",
    );
    let typing = run(&language("simpl"), &request("types", "1 + true", ""));
    assert_eq!(
        (
            headline(&typing).as_str(),
            &json::summary(&typing)["outcome"]
        ),
        ("Ill-typed: there is no derivation", &json!("stuck"))
    );
}

#[test]
fn an_endless_run_names_the_variable_that_was_not_set() {
    for semantics in ["big", "small"] {
        let explained = |state| {
            explain(
                &Run::new(
                    problem(&language("while"), &request(semantics, FACTORIAL, state)),
                    200,
                )
                .finished(),
            )
            .unwrap()
        };
        assert_has(
            &explained("").sentence,
            "`x` had no value, and was read as 0",
        );
        assert_eq!(
            (explained("").remedy, explained("x = 0").remedy),
            (Some(Remedy::Declare(vec!["x".into()])), None)
        );
    }
}
