//! Formats, runs and documents for the tests to export.

use std::rc::Rc;
use stepladder::engine::{Problem, Run};
use stepladder::export::{Document, Format, ProofPackage};
use stepladder::language::{Language, Request, RuleSet};
use stepladder::limits;
use stepladder::notation::Names;

pub const EBPROOF: Format = Format::Latex {
    package: ProofPackage::Ebproof,
    snippet: false,
};
pub const BUSSPROOFS: Format = Format::Latex {
    package: ProofPackage::Bussproofs,
    snippet: false,
};
pub const TYPST: Format = Format::Typst { snippet: false };
pub const TEXT: Format = Format::Text { columns: 120 };
pub const PAPER: [Format; 3] = [EBPROOF, BUSSPROOFS, TYPST];
pub const SNIPPETS: [Format; 3] = [
    Format::Latex {
        package: ProofPackage::Ebproof,
        snippet: true,
    },
    Format::Latex {
        package: ProofPackage::Bussproofs,
        snippet: true,
    },
    Format::Typst { snippet: true },
];

pub const FACTORIAL: &str = "y := 1; while not (x = 1) do (y := y * x; x := x - 1)";
pub const MAP: &str = "let rec map f l = match l with [] -> [] | h :: t -> f h :: map f t in map (fun x -> x + 1) [1; 2]";

pub fn built_in(id: &str) -> Rc<Language> {
    Rc::new(Language::built_in(id).unwrap())
}

pub fn finished(language: &Rc<Language>, request: &Request, budget: u64) -> Run {
    Run::new(Rc::new(Problem::new(language, request).unwrap()), budget).finished()
}

pub fn run(language: &Rc<Language>, semantics: &str, program: &str, state: &str) -> Run {
    let request = Request {
        semantics: semantics.into(),
        program: program.into(),
        state: state.into(),
        ..Request::default()
    };
    finished(language, &request, limits::BUDGET)
}

pub fn sum_loop(semantics: &str, rounds: u32) -> Run {
    let program = "my_sum := 0; while 1 <= x do (my_sum := my_sum + x; x := x - 1)";
    run(
        &built_in("while"),
        semantics,
        program,
        &format!("[x ↦ {rounds}]"),
    )
}

pub fn document(run: &Run, step: Option<u64>, format: Format) -> Document {
    Document::of_run(run, &Names::of(run), step, None, format).unwrap()
}

pub fn rule_sheet(language: &Rc<Language>) -> Document {
    let rules = RuleSet::new(language.clone(), language.settings(&[]).unwrap());
    Document::of_rules(&rules, &(0..language.semantics.len()).collect::<Vec<_>>())
}

pub fn joined(documents: impl IntoIterator<Item = Document>) -> Document {
    Document {
        title: "Several".into(),
        blocks: documents
            .into_iter()
            .flat_map(|document| document.blocks)
            .collect(),
    }
}

/// Every example of a language: the whole of a short run, and the first, middle and last trees of a longer one.
pub fn examples(id: &str, format: Format) -> Document {
    let language = built_in(id);
    assert!(!language.examples.is_empty(), "{id} has no examples");
    joined(language.examples.iter().flat_map(|example| {
        let run = finished(&language, &example.request, 2_000);
        let steps = match run.steps() {
            Some(steps @ 4..) => vec![
                Some(1),
                Some(steps / 2),
                Some(steps + u64::from(run.proof().is_some())),
            ],
            _ => vec![None],
        };
        steps
            .into_iter()
            .map(move |step| document(&run, step, format))
    }))
}
