//! Results for scripts. `docs/command-line.md` describes each field.

mod catalog;
mod forest;
mod graph;
mod report;
mod run;

pub use catalog::languages;
pub use forest::{tree, tree_paced};
pub use graph::{graph, graph_summary};
pub use report::{report_paced, response, response_summary};
pub use run::{run, run_paced, summary};

use crate::engine::{Ending, Problem};
use serde::Serialize;
use serde_json::{Map, Value};

/// The version of these formats. Fields may be added within a version, and none is changed or removed.
pub const VERSION: u32 = 1;

/// An object whose keys keep their order.
type Object = Map<String, Value>;

fn object<V: Into<Value>>(entries: impl IntoIterator<Item = (String, V)>) -> Object {
    entries
        .into_iter()
        .map(|(key, value)| (key, value.into()))
        .collect()
}

/// A whole output: the format's version, then its fields.
#[derive(Serialize)]
struct Versioned<T> {
    format: u32,
    #[serde(flatten)]
    fields: T,
}

const SERIALIZABLE: &str = "every key is a string";

fn versioned_value(fields: impl Serialize) -> Value {
    serde_json::to_value(Versioned {
        format: VERSION,
        fields,
    })
    .expect(SERIALIZABLE)
}

fn versioned_text(fields: impl Serialize) -> String {
    serde_json::to_string(&Versioned {
        format: VERSION,
        fields,
    })
    .expect(SERIALIZABLE)
}

/// How a run, or one path of a graph, ended.
#[derive(Default, Serialize)]
struct End {
    outcome: &'static str,
    value: Option<String>,
    state: Option<Object>,
}

impl End {
    fn new(problem: &Problem, ending: &Ending) -> End {
        let (value, store) = (ending.value.as_ref(), ending.store.as_ref());
        End {
            outcome: ending.outcome.name(),
            value: value.map(|(term, sort)| problem.grammar().show(term, *sort)),
            state: store.map(|store| object(problem.entries_of(store))),
        }
    }
}
