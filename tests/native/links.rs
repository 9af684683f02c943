//! Links and drafts, and the files of `tests/stored`: one of each format and version, never to be edited.

use crate::support::*;
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use stepladder::export::json;
use stepladder::language::Request;
use stepladder::link::{Recent, View, Work};
use stepladder::study::{Level, Move};

fn everything() -> Work {
    let options = vec![("scope".into(), "dynamic".into())];
    Work {
        language: "fun".into(),
        definition: None,
        request: Request {
            options,
            input: "1 2".into(),
            ..request("big", "let y = read in\n  x + y", "[x ↦ 1]")
        },
        step: 3,
        picks: vec![(1, 1), (4, 2)],
        compare: Some(("big".into(), vec![("scope".into(), "static".into())])),
        practice: Some(Level::Results),
        moves: vec![
            Move::Rule("op +".into()),
            Move::Result(0),
            Move::Finish,
            Move::NoRule,
        ],
        embed: true,
    }
}

#[test]
fn a_link_holds_all_the_work() {
    for definition in [
        None,
        Some(String::new()),
        Some("50% & #1 = a+b ⟶\r\n".into()),
        Some("%26 &z=⟶ ".repeat(900)),
    ] {
        let work = Work {
            definition,
            ..everything()
        };
        let decoded = Work::decode(&work.encode());
        assert_eq!((decoded.work, decoded.complaint), (work, None));
    }
}

#[test]
fn a_link_holds_the_view_and_a_draft_does_not() {
    let written =
        "node=7&focus=2.1&depth=all&folds=1-0.&frame=9&outline=0&names=0&graph=1&present=1";
    let (decoded, view) = Work::decode_with_view(&format!("v=1&program=1&{written}"));
    assert_eq!(decoded.complaint, None);
    assert_eq!(
        (view.sight.node, &view.sight.focus[..], view.sight.frame),
        (Some(6), &[1, 0][..], Some(9))
    );
    assert!(view.present && view.graph && view.unnamed && view.outline == Some(false));
    assert_eq!(
        decoded.work.encode_with(&view),
        format!("v=1&program=1&{written}")
    );
    assert_eq!(decoded.work.encode(), "v=1&program=1");

    let long = Work {
        definition: Some("rule ".repeat(900)),
        ..everything()
    };
    assert_eq!(Work::decode_with_view(&long.encode_with(&view)).1, view);
    for damaged in [
        "node=0",
        "focus=1..2",
        "depth=-1",
        "folds=<b>",
        "frame=99999999999",
    ] {
        let (decoded, view) = Work::decode_with_view(damaged);
        assert_has(&decoded.complaint.unwrap(), "is damaged");
        assert_eq!(view, View::default());
    }
}

#[test]
fn version_1_opens_whole() {
    let stored = |name: &str| {
        let decoded = Work::decode(read(&format!("tests/stored/{name}")).trim());
        assert_eq!(decoded.complaint, None);
        decoded.work
    };
    assert_eq!(stored("v1.link"), everything());
    assert_eq!(
        stored("v1.draft").request,
        request("small", SUM_LOOP, "l1=3, l2=0")
    );
    let source = read("tests/stored/v1.sos");
    let compressed = stored("v1-compressed.link");
    assert_eq!(compressed.definition.as_ref(), Some(&source));
    let language = load(&source);
    assert_eq!(
        (
            language.warnings.len(),
            language.theorems.len(),
            language.examples.len()
        ),
        (0, 3, 1)
    );
    for (semantics, value) in [("small", "21"), ("big", "21"), ("types", "int")] {
        let request = Request {
            semantics: semantics.into(),
            ..compressed.request.clone()
        };
        assert_eq!(json::summary(&run(&language, &request))["value"], value);
    }
}

#[test]
fn an_entry_of_recent_work_opens_whole() {
    let text = read("tests/stored/v1.recent");
    let entry = Recent::decode(text.trim());
    assert_eq!(entry.saved, Some(1_797_822_000_000));
    assert_eq!(entry.encode(), text.trim());
    let decoded = Work::decode(&entry.fragment);
    assert_eq!(
        (&decoded.complaint, decoded.work.language.as_str()),
        (&None, "while")
    );
    assert_eq!(decoded.work.request, request("", "y := x + 1", "[x ↦ 3]"));
    assert_eq!(
        Work::decode(text.trim()),
        decoded,
        "an entry is also a link"
    );
}

#[test]
fn a_released_draft_is_an_entry_with_no_date() {
    let draft = read("tests/stored/v1.draft");
    let entry = Recent::decode(draft.trim());
    assert_eq!((entry.saved, entry.fragment.as_str()), (None, draft.trim()));
    assert_eq!(Recent::decode(&entry.encode()), entry);
}

#[test]
fn a_damaged_or_newer_link_gives_what_it_can_and_says_so() {
    for (fragment, complaint) in [
        ("v=2&program=1&colour=red", "newer"),
        ("step=x&program=1", "damaged"),
        ("program=1&z=*", "damaged"),
    ] {
        let decoded = Work::decode(fragment);
        assert_eq!(decoded.work.request.program, "1");
        assert_has(&decoded.complaint.unwrap(), complaint);
    }
    let link = read("tests/stored/v1-compressed.link");
    let cut = Work::decode(&link[..link.len() / 2]);
    assert!(cut.complaint.is_some() && cut.work.request.program.contains("f (f 1)"));
}

#[test]
fn a_link_that_inflates_past_the_limit_is_refused() {
    let bomb = miniz_oxide::deflate::compress_to_vec(
        format!("program={}", "1".repeat(20_000_000)).as_bytes(),
        1,
    );
    let decoded = Work::decode(&format!("v=1&z={}", BASE64_URL_SAFE_NO_PAD.encode(bomb)));
    assert_has(&decoded.complaint.unwrap(), "limit");
    assert!(!decoded.has_program);
}
