//! The JSON of a run.

use crate::samples::*;
use serde_json::Value;
use stepladder::definition::catalog;
use stepladder::engine::Outcome;
use stepladder::export::json;

#[test]
fn the_indices_of_the_json_make_trees() {
    let index = |value: &Value| value.as_u64().map(|index| index as usize);
    for id in catalog::ids() {
        let language = built_in(id);
        for example in &language.examples {
            let (run, about) = (
                finished(&language, &example.request, 2_000),
                format!("{id}: {}", example.title),
            );
            let whole: Value = serde_json::from_str(&json::run(&run, None).unwrap()).unwrap();
            let [nodes, transitions, configurations] =
                ["tree_nodes", "transitions", "configurations"]
                    .map(|field| whole[field].as_array().unwrap());
            assert_eq!(whole["format"], json::VERSION);
            // Each node is a root or the premise of one earlier node.
            let mut uses = vec![0; nodes.len()];
            transitions
                .iter()
                .chain([&whole])
                .filter_map(|holder| index(&holder["root"]))
                .for_each(|root| uses[root] += 1);
            for (at, node) in nodes.iter().enumerate() {
                for premise in node["premises"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|premise| index(premise).unwrap())
                {
                    assert!(premise > at, "{about}");
                    uses[premise] += 1;
                }
            }
            assert!(uses.iter().all(|count| *count == 1), "{about}");
            for (at, transition) in transitions.iter().enumerate() {
                let found = ["step", "from", "to"].map(|field| index(&transition[field]));
                assert_eq!(found, [at + 1, at, at + 1].map(Some), "{about}");
            }
            assert_eq!(
                configurations.len(),
                run.steps().map_or(0, |_| transitions.len() + 1),
                "{about}"
            );
            if run.outcome() == Some(Outcome::Done) {
                assert_eq!(whole["complete"], true, "{about}");
                assert_eq!(
                    index(&whole["steps"]).unwrap_or(0),
                    transitions.len(),
                    "{about}"
                );
                let applied = nodes.iter().filter(|node| node["kind"] == "rule").count();
                assert_eq!(index(&whole["nodes"]), Some(applied), "{about}");
            }
        }
    }
}
