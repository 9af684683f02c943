use serde_json::Value;
use std::{cell::RefCell, collections::HashMap, path::PathBuf, rc::Rc};
use stepladder::definition::catalog;
use stepladder::engine::{Graph, Problem, Run};
use stepladder::export::json;
use stepladder::language::{Language, Request};
use stepladder::limits::BUDGET;

pub const SUM_LOOP: &str = "l2 := 0; while !l1 >= 1 do (l2 := !l2 + !l1; l1 := !l1 + -1)";
pub const FACTORIAL: &str = "y := 1; while not (x = 1) do (y := y * x; x := x - 1)";

pub fn language(id: &str) -> Rc<Language> {
    thread_local!(static LOADED: RefCell<HashMap<String, Rc<Language>>> = RefCell::default());
    LOADED.with_borrow_mut(|all| {
        all.entry(id.into())
            .or_insert_with(|| load(catalog::source(id).unwrap()))
            .clone()
    })
}

pub fn languages() -> impl Iterator<Item = Rc<Language>> {
    catalog::ids().map(language)
}

pub fn load(source: &str) -> Rc<Language> {
    Rc::new(
        Language::load(source)
            .unwrap_or_else(|errors| panic!("{}", errors[0].render("definition", source))),
    )
}

/// A built-in definition with one piece of its text replaced.
pub fn edited(id: &str, old: &str, new: &str) -> String {
    let source = catalog::source(id).unwrap();
    assert!(source.contains(old), "{id} has no `{old}`");
    source.replacen(old, new, 1)
}

pub fn request(semantics: &str, program: &str, state: &str) -> Request {
    Request {
        semantics: semantics.into(),
        program: program.into(),
        state: state.into(),
        ..Request::default()
    }
}

pub fn problem(language: &Rc<Language>, request: &Request) -> Rc<Problem> {
    Rc::new(
        Problem::new(language, request).unwrap_or_else(|error| panic!("{request:?}: {error:?}")),
    )
}

pub fn run(language: &Rc<Language>, request: &Request) -> Run {
    Run::new(problem(language, request), BUDGET).finished()
}

pub fn summary(id: &str, semantics: &str, program: &str, state: &str) -> Value {
    json::summary(&run(&language(id), &request(semantics, program, state)))
}

pub fn graph(problem: Rc<Problem>, most: usize) -> Graph {
    let mut graph = Graph::new(problem, BUDGET);
    graph.grow(most, u64::MAX);
    graph
}

pub fn example(id: &str, title: &str) -> Request {
    language(id)
        .examples
        .iter()
        .find(|example| example.title.starts_with(title))
        .expect(title)
        .request
        .clone()
}

pub fn in_project(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: &str) -> String {
    std::fs::read_to_string(in_project(path)).expect(path)
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(
        text.contains(part),
        "no `{part}` in:\n{}",
        stepladder::text::shortened(text, 2_000)
    );
}
