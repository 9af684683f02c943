//! Whole derivations as people paste them.

use crate::claims::{assert_false, assert_true, report, responded};
use crate::support::*;
use serde_json::{Value, json};
use stepladder::claim::Verdict;
use stepladder::export::json;

/// One derivation, with `#` for the result of its second premise, in each notation.
pub const DRAWINGS: [&str; 9] = [
    r"\begin{prooftree} \infer0[assign]{\langle x:=1, [] \rangle \to [x \mapsto 1]}
      \infer[left label=(assign)]0{\langle y:=2, [x \mapsto 1] \rangle &\to #} \infer2[(seq)]{\langle x:=1; y:=2, [] \rangle \to #} \end{prooftree}",
    r"\AxiomC{} \RightLabel{\scriptsize(assign)} \UnaryInfC{$<x:=1, []> \to [x \mapsto 1]$}
      \AxiomC{$<y:=2, [x \mapsto 1]> \to #$} \LeftLabel{Seq} \BinaryInfC{$<x:=1; y:=2, []> \to #$} \DisplayProof",
    r"\begin{mathpar} \inferrule*[right=Seq]{\inferrule*[right=Assign]{ }{<x:=1, []> \to [x \mapsto 1]} \\
      \inferrule[Assign]{ }{<y:=2, [x \mapsto 1]> \to #}}{<x:=1; y:=2, []> \to #} \end{mathpar}",
    r"\infer[\mathrm{seq}]{<x:=1; y:=2, []> \to #}{\infer{<x:=1, []> \to [x \mapsto 1]}{} & \infer{<y:=2, [x \mapsto 1]> \to #}{}}",
    r"$$\text{(seq)} \quad \dfrac{\text{(assign)}\dfrac{}{<x:=1, []> \to [x \mapsto 1]} \quad \overline{<y:=2, [x \mapsto 1]> \to #}}{<x:=1; y:=2, []> \to #}$$",
    r"\begin{array}{c} <x:=1, []> \to [x \mapsto 1] \qquad <y:=2, [x \mapsto 1]> \to # \\ \hline <x:=1; y:=2, []> \to # \end{array}",
    "
--------------------- (assign)   ---------------- assign
<x:=1, []> -> [x|->1]            <y:=2, [x|->1]> -> #
----------------------------------------------------- [seq]
         <x:=1; y:=2, []> -> #",
    "
      <x:=1, []> -> [x|->1]    <y:=2, [x|->1]> -> #
(seq) =============================================
      <x:=1; y:=2, []> -> #",
    "
                             D1
<x:=1, []> -> s1    <y:=2, s1> -> #
___________________________________
<x:=1; y:=2, []> -> #

where s1 = [x ↦ 1]",
];

#[test]
fn a_derivation_is_checked_in_every_notation() {
    for (index, drawing) in DRAWINGS.iter().enumerate() {
        let right = report("while", &drawing.replace('#', "[x ↦ 1, y ↦ 2]"));
        let assumed = usize::from(index + 1 == DRAWINGS.len());
        assert_eq!(
            (right.claim(), right.nodes() as usize + assumed),
            (Some(true), 3),
            "{drawing}\n{}",
            right.sentence()
        );
        let wrong = report("while", &drawing.replace('#', "[x ↦ 1, y ↦ 3]"));
        let marks = wrong.tree(0).unwrap().marks;
        let verdicts: Vec<Verdict> = marks.iter().map(|mark| mark.verdict).collect();
        if assumed == 0 {
            assert_eq!(
                verdicts,
                [Verdict::True, Verdict::True, Verdict::False],
                "{drawing}"
            );
            assert_eq!(
                marks[2].sentence,
                "The state is wrong at `y`: (assign) makes it s[x ↦ 𝒜⟦a⟧(s)], where the rule's x is `y`."
            );
        } else {
            assert_has(&wrong.remarks()[0], "is false");
        }
    }
}

#[test]
fn each_kind_of_wrong_node_has_its_sentence() {
    let sum = r"\frac{}{⟨2 + 3, ∅⟩ ⟶ ⟨5, ∅⟩}";
    assert_false(&[
        (
            "l1",
            &format!(r"\frac{{{sum}}}{{⟨(2 + 3) + 1, ∅⟩ ⟶ ⟨5 + 1, ∅⟩}} (op2)"),
            "(op2) needs a value on the left",
        ),
        (
            "l1",
            &format!(r"\frac{{{sum}}}{{⟨(1 + 4) + 1, ∅⟩ ⟶ ⟨5 + 1, ∅⟩}}"),
            "(op1) needs the premise ⟨1 + 4, ∅⟩",
        ),
        (
            "l1",
            &format!(r"\frac{{{sum}}}{{⟨2 + 3, ∅⟩ ⟶ ⟨5, ∅⟩}} (op +)"),
            "(op +) has no premises, and here there is 1",
        ),
        (
            "l1",
            r"\frac{}{⟨(2 + 3) + 1, ∅⟩ ⟶ ⟨5 + 1, ∅⟩}",
            "which is missing",
        ),
        (
            "l1",
            &format!("{sum} (plus)"),
            "L1 has no rule (plus); this is (op +)",
        ),
        ("l1", r"\hypo{⟨2 + 3, ∅⟩ ⟶ ⟨6, ∅⟩}", "The rules give ⟨5, ∅⟩"),
        ("l1", &format!("{sum} (deref)"), "(deref) needs"),
        (
            "l1",
            &format!("{sum} (skip)"),
            "concludes another kind of judgment",
        ),
        (
            "l1",
            &format!(r"{sum} \text{{ if }} 6 = 2 + 3"),
            "The side condition 6 = 2 + 3 is false",
        ),
        (
            "l1",
            &format!(r"{sum} \text{{ if }} 7 = 3 + 4"),
            "(op +) needs 5 = 2 + 3 here",
        ),
        (
            "l1",
            r"\frac{⟨2 + 3, ∅⟩ ⟶ ⟨6, ∅⟩}{⟨(2 + 3) + 1, ∅⟩ ⟶ ⟨6 + 1, ∅⟩}",
            "The expression is not `6`",
        ),
        (
            "imp",
            r"\frac{(1, m) ⇓ 1 \quad (2, m) ⇓ 2 \quad 1 + 2 = 4}{(1 + 2, m) ⇓ 3}",
            "1 + 2 = 4 is false",
        ),
        (
            "plotkin-l",
            r"\frac{⟨1 + 2, ∅⟩ ⟶ ⟨3, ∅⟩}{⟨1 + 2, ∅⟩ ⟶* ⟨4, ∅⟩}",
            "end at ⟨3, ∅⟩",
        ),
    ]);
    assert_true(&[
        ("l1", &format!(r"{sum} \text{{(op +) if }} 2 + 3 = 5")),
        ("l1", &format!(r"{sum} \text{{ if }} n = n_1 + n_2")),
        (
            "l1",
            r"\frac{}{⟨!l, \{l ↦ 3\}⟩ ⟶ ⟨3, \{l ↦ 3\}⟩} \text{ if } l \in \text{dom}(s) \text{ and } s(l) = 3",
        ),
        ("imp", r"\frac{(2, m) ⇓ 2 \quad (1, m) ⇓ 1}{(1 + 2, m) ⇓ 3}"),
        (
            "while",
            r"\frac{}{⟨while x > 1 do skip, s[x ↦ 1]⟩ → s[x ↦ 1]} \quad \text{if } \mathcal{B}[[x > 1]](s[x ↦ 1]) = false",
        ),
    ]);
}

#[test]
fn dots_and_hypotheses_are_listed_as_assumptions() {
    for (text, assumption) in [
        (
            r"\hypo{⟨e_1, s⟩ ⟶ ⟨e_1', s'⟩} \infer1[op1]{⟨e_1 + e_2, s⟩ ⟶ ⟨e_1' + e_2, s'⟩}",
            "⟨e₁, s⟩ ⟶ ⟨e₁′, s′⟩",
        ),
        (
            r"\frac{\frac{\vdots}{⟨1 + 2 + 3, ∅⟩ ⟶ ⟨3 + 3, ∅⟩}}{⟨l := 1 + 2 + 3, ∅⟩ ⟶ ⟨l := 3 + 3, ∅⟩}",
            "⟨(1 + 2) + 3, ∅⟩ ⟶ ⟨3 + 3, ∅⟩",
        ),
        (
            r"\AxiomC{\vdots} \noLine \UnaryInfC{$Γ ⊢ e : int$} \AxiomC{$Γ ⊢ 1 : int$} \BinaryInfC{$Γ ⊢ e + 1 : int$}",
            "Γ ⊢ e : int",
        ),
        (
            "     ⋮\n⊢ 1 + 2 : int   ⊢ 3 : int\n-------------------------\n⊢ 1 + 2 + 3 : int",
            "{} ⊢ 1 + 2 : int",
        ),
    ] {
        let report = report("l1", text);
        assert_eq!(
            (report.claim(), report.assumptions()),
            (Some(true), &[assumption.to_string()][..]),
            "{}",
            report.sentence()
        );
        assert_has(report.sentence(), assumption);
    }
}

#[test]
fn json_gives_a_verdict_for_each_node() {
    let text =
        "|- 1 : int    |- true : int\n--------------------------- (arith)\n|- 1 + true : int";
    let response = responded("simpl", &request("", text, ""));
    let whole: Value =
        serde_json::from_str(&json::response(&response, text, None).unwrap()).unwrap();
    assert_eq!(
        (&whole["claim"], &whole["semantics"], &whole["root"]),
        (&json!(false), &json!("types"), &json!(0))
    );
    let brief = |node: &Value| {
        json!([
            node["verdict"],
            node["rule"],
            node["line"],
            node["column"],
            node["premises"]
        ])
    };
    assert_eq!(
        whole["tree_nodes"]
            .as_array()
            .unwrap()
            .iter()
            .map(brief)
            .collect::<Value>(),
        json!([
            ["true", "arith", 3, 1, [1, 2]],
            ["true", "int", 1, 1, []],
            ["false", "bool", 1, 15, []]
        ])
    );
    assert_has(
        whole["tree_nodes"][2]["message"].as_str().unwrap(),
        "(bool) makes it bool",
    );
}

#[test]
fn a_pasted_tree_has_one_premise_for_each_element_and_none_for_a_context() {
    let record = |premises: &str, types: &str| {
        let bar = "-".repeat(60);
        format!("{premises}\n{bar} (T-Rcd)\n⊢ {{a = 0, b = true}} : {{{types}}}")
    };
    let both = "⊢ 0 : Nat          ⊢ true : Bool";
    let context = "pred 1 ⟶ 0\n--------------------------------------- (E-Context)\n";
    let in_record = format!("{context}{{a = 0, b = pred 1}} ↝ {{a = 0, b = 0}}");
    assert_true(&[
        ("stlc", &record(both, "a:Nat, b:Bool")),
        ("stlc", &in_record),
    ]);
    assert_false(&[
        (
            "stlc",
            &record(both, "a:Nat, b:Nat"),
            "makes it {l₁:T₁, …, lₙ:Tₙ}",
        ),
        (
            "stlc",
            &record("⊢ 0 : Nat", "a:Nat, b:Bool"),
            "does not lead from these premises",
        ),
        (
            "stlc",
            &record("⊢ 0 : Nat          ⊢ false : Bool", "a:Nat, b:Bool"),
            "has no premise",
        ),
    ]);
}
