//! Exercises: what is accepted, and what a wrong move is told.

use crate::support::*;
use stepladder::engine::Run;
use stepladder::notation::Names;
use stepladder::study::{Level, Move, Practice, Task, exercise};

fn start(id: &str, semantics: &str, program: &str, state: &str, level: Level) -> (Practice, Names) {
    let posed = request(semantics, program, state);
    (
        Practice::new(problem(&language(id), &posed), level, &[]).unwrap(),
        Names::of(&run(&language(id), &posed)),
    )
}

fn rule(name: &str) -> Move {
    Move::Rule(name.into())
}

#[test]
fn wrong_moves_are_answered_in_the_rules_terms_and_change_nothing() {
    let (mut practice, names) = start(
        "while",
        "big",
        "if x <= 1 then skip else x := x + 1",
        "x = 5",
        Level::Results,
    );
    let mut told = [rule("assign"), rule("if-true"), Move::NoRule]
        .map(|chosen| practice.apply(chosen).unwrap_err())
        .to_vec();
    practice.apply(rule("if-false")).unwrap();
    practice.apply(rule("assign")).unwrap();
    told.extend(
        ["[x ↦ 7]", "[x ↦ 6, y ↦ 1]", "[x ↦"]
            .map(|text| practice.answer(text, &names).unwrap_err()),
    );
    for spelling in ["x = 6", "{x |-> 6}"] {
        practice.answer(spelling, &names).unwrap();
    }
    assert_eq!((practice.task(), practice.moves.len()), (Task::Finished, 4));
    insta::assert_snapshot!(told.join("\n"));
}

#[test]
fn no_rule_applies_is_the_answer_to_a_stuck_program() {
    let (mut practice, _) = start("l1", "small", "2 + true", "", Level::Rules);
    assert_has(&practice.apply(rule("op +")).unwrap_err(), "true");
    practice.apply(Move::NoRule).unwrap();
    assert_eq!(practice.task(), Task::Finished);
}

#[test]
fn any_valid_derivation_is_accepted() {
    let l1 = load(&edited(
        "l1",
        "⟨v op e2, s⟩ ⟶ ⟨v op e2', s'⟩",
        "⟨e1 op e2, s⟩ ⟶ ⟨e1 op e2', s'⟩",
    ));
    for [first, second] in [["op1", "op2"], ["op2", "op1"]] {
        let moves = [first, "op +", second, "op +", "op +"].map(rule);
        let practice = Practice::new(
            problem(&l1, &request("", "(1 + 2) + (3 + 4)", "")),
            Level::Rules,
            &moves,
        )
        .unwrap();
        assert_eq!(
            (practice.task(), practice.tree_count()),
            (Task::Finished, 3)
        );
    }
}

#[test]
fn every_language_sets_exercises_that_can_be_finished_and_restored() {
    for language in languages() {
        let rules = problem(&language, &language.examples[0].request)
            .rules
            .clone();
        for semantics in 0..language.semantics.len() {
            let place = format!("{} {}", language.id, language.semantics[semantics].id);
            let problem = problem(&language, &exercise(&rules, semantics, 8, 3).expect(&place));
            assert!(
                Run::new(problem.clone(), 1_000).finished().nodes() > 0,
                "{place}"
            );
            let mut practice = Practice::new(problem.clone(), Level::Results, &[]).unwrap();
            while practice.task() != Task::Finished {
                assert!(!practice.hint().is_empty());
                practice.apply(Move::Finish).expect(&place);
            }
            assert_eq!(
                Practice::new(problem, Level::Results, &practice.moves)
                    .unwrap()
                    .task(),
                Task::Finished
            );
        }
    }
}

#[test]
fn a_rule_s_x_is_kept_apart_from_the_program_s() {
    let (mut practice, names) = start("while", "big", "y := x + s", "x = 5", Level::Results);
    practice.apply(rule("assign")).unwrap();
    assert_eq!(
        practice.answer("[x ↦ 5, y ↦ 6]", &names).unwrap_err(),
        "The state is wrong at `y`: (assign) makes it s[x ↦ 𝒜⟦a⟧(s)], where the rule's x is `y`. \
         The rule's s stands for any state, and is not the program's `s`."
    );
    assert_has(
        &practice.hint(),
        "where the rule's x is `y`, a is `x + s` and s is `[x ↦ 5]`.",
    );
    let (mut practice, _) = start("while", "big", "x := 1", "", Level::Results);
    practice.apply(rule("assign")).unwrap();
    assert_has(&practice.hint(), "where the rule's a is `1` and s is `[]`.");
}

#[test]
fn the_summary_counts_first_tries_and_names_the_mistakes_even_after_an_undo() {
    let (mut practice, names) = start("while", "big", "x := 1; skip; skip", "", Level::Results);
    practice.apply(rule("seq")).unwrap();
    for _ in 0..2 {
        practice.apply(rule("skip")).unwrap_err();
    }
    practice.apply(rule("assign")).unwrap();
    let again =
        |moves: &[Move]| Practice::new(names.problem.clone(), Level::Results, moves).unwrap();
    let mut undone = again(&practice.moves[..1]);
    undone.remember(&practice);
    undone.apply(rule("assign")).unwrap();
    // A slip of the fingers is no mistake about a rule.
    undone.answer("[x ↦", &names).unwrap_err();
    undone.answer("x = 2", &names).unwrap_err();
    undone.answer("x = 1", &names).unwrap();
    undone.apply(Move::Finish).unwrap();
    undone.answer("x = 1", &names).unwrap();
    assert_eq!(undone.task(), Task::Finished);
    assert_eq!(
        undone.summary().sentences(),
        [
            "5 goals: 1 right at the first try, 1 after a mistake and 3 with help.",
            "You picked (skip) where (assign) applies, 2 times.",
            "You gave a wrong result for (assign)."
        ]
    );
    // A link holds the moves and not the mistakes, so it claims no first tries.
    assert_eq!(
        again(&undone.moves).summary().sentences(),
        ["5 goals: 5 done earlier."]
    );
    let mut resumed = again(&undone.moves[..2]);
    resumed.answer("x = 1", &names).unwrap();
    assert_eq!(resumed.summary().sentences(), ["2 goals: 2 done earlier."]);
}
