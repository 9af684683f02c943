//! Does with each part of release 0.1.0 what a client would.

use std::rc::Rc;
use stepladder::engine::{Field, Graph, Outcome, Problem, Run};
use stepladder::export::{Document, Format, ProofPackage, json};
use stepladder::language::{Language, Request};
use stepladder::link::Work;
use stepladder::notation::Names;
use stepladder::study::Trial;
use stepladder::{sorting, text};

fn l1() -> Rc<Language> {
    Rc::new(Language::built_in("l1").unwrap())
}

fn request(program: &str) -> Request {
    Request { program: program.into(), ..Request::default() }
}

fn run(language: &Rc<Language>, request: &Request) -> Run {
    Run::new(Rc::new(Problem::new(language, request).unwrap()), 1_000).finished()
}

#[test]
fn runs_a_program_and_reads_a_step() {
    let l1 = l1();
    let run = run(&l1, &request("(2 + 3) + (6 + 7)"));
    assert_eq!((run.outcome(), run.steps()), (Some(Outcome::Done), Some(3)));
    let (value, sort) = run.ending().unwrap().value.clone().unwrap();
    assert_eq!(l1.grammar.show(&value, sort), "18");

    let proof = run.step(2).unwrap().proof;
    assert_eq!(l1.rule(proof.rule().unwrap()).name, "op2");
    assert_eq!(l1.rule(proof.premise(0).rule().unwrap()).name, "op +");
}

#[test]
fn types_a_program() {
    let typing = Request { semantics: "types".into(), ..request("if true then 1 else 2") };
    assert_eq!(json::summary(&run(&l1(), &typing))["value"], "int");
}

#[test]
fn explores_the_configurations() {
    let problem = Problem::new(&l1(), &request("(2 + 3) + (6 + 7)")).unwrap();
    let mut graph = Graph::new(Rc::new(problem), 1_000);
    graph.grow(100, u64::MAX);
    assert!(graph.is_complete());
    assert_eq!((graph.vertices.len(), graph.edges.len(), graph.finals().count()), (4, 3, 1));
}

#[test]
fn exports_a_derivation() {
    let run = run(&l1(), &request("2 + 3"));
    for (format, mark) in [
        (Format::Text { columns: 80 }, "⟨2 + 3, ∅⟩ ⟶ ⟨5, ∅⟩"),
        (Format::Latex { package: ProofPackage::Ebproof, snippet: false }, "\\begin{prooftree}"),
        (Format::Svg, "<svg"),
    ] {
        let document = Document::of_run(&run, &Names::of(&run), Some(1), None, format).unwrap();
        assert!(format.render(&document).unwrap().contains(mark), "{format:?}");
    }
}

#[test]
fn loads_a_definition_and_tries_its_theorem() {
    let source = "stepladder 1\nlanguage mine\nextends l1\ntheorem \"One step\" deterministic small\n";
    let mine = Rc::new(Language::load(source).unwrap());
    let trial = Trial::new(mine.clone(), mine.theorems[0].clone(), 1, 20).finished();
    assert_eq!(trial.tried, 20);
    assert!(trial.counterexample().is_none());
}

#[test]
fn finds_the_place_of_a_mistake() {
    let error = Problem::new(&l1(), &request("1 +\n  then")).unwrap_err();
    let place = error.diagnostic.place("1 +\n  then");
    assert_eq!((error.field, place.line, place.column), (Field::Program, 2, 3));
}

#[test]
fn writes_a_link_and_reads_it_back() {
    let work = Work { language: "l1".into(), request: request("1 + 2"), ..Work::default() };
    assert_eq!(Work::decode(&work.encode()).work, work);
}

#[test]
fn decodes_and_sorts() {
    assert_eq!(text::decode(b"\xff\xfea\0\xac\0"), "a¬");
    assert_eq!(text::decode(b"\xacx"), "¬x");
    let mut widths = vec![(2.5, 'a'), (1.0, 'b'), (2.5, 'c')];
    sorting::sort_by_key(&mut widths, |(width, _)| *width);
    assert_eq!(widths, [(1.0, 'b'), (2.5, 'a'), (2.5, 'c')]);
}
