//! The page's imports run one way: down its folders, and with no cycle among its files.

use crate::support::in_project;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Each may use those before it.
const FOLDERS: [&str; 5] = ["browser", "widgets", "canvas", "state", "panels"];

/// A module's path below `crate::page`.
type Module = Vec<String>;
type Imports = BTreeMap<Module, BTreeSet<Module>>;

fn read_sources(folder: &Path, module: &[String], sources: &mut BTreeMap<Module, String>) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let inner = if name == "mod" {
            module.to_vec()
        } else {
            [module, &[name]].concat()
        };
        if path.is_dir() {
            read_sources(&path, &inner, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            sources.insert(inner, std::fs::read_to_string(path).unwrap());
        }
    }
}

/// The paths that start a text, with any `{a, b::{c, d}}` multiplied out.
fn paths(text: &mut &str) -> Vec<Module> {
    *text = text.trim_start();
    if let Some(rest) = text.strip_prefix('{') {
        *text = rest;
        let mut all = paths(text);
        while let Some(at) = text.find([',', '}']) {
            let closed = text[at..].starts_with('}');
            *text = text[at + 1..].trim_start();
            if closed {
                break;
            } else if !text.starts_with('}') {
                all.extend(paths(text));
            }
        }
        return all;
    }
    let end = text.find(|letter: char| !letter.is_alphanumeric() && letter != '_');
    let (word, rest) = text.split_at(end.unwrap_or(text.len()));
    *text = rest.strip_prefix("::").unwrap_or(rest);
    let tails = if rest.starts_with("::") {
        paths(text)
    } else {
        vec![Vec::new()]
    };
    tails
        .into_iter()
        .map(|tail| [vec![word.to_string()], tail].concat())
        .collect()
}

/// The modules that each one names. A module counts as using those that it declares.
fn imports(sources: &BTreeMap<Module, String>) -> Imports {
    let used_by = |(module, source): (&Module, &String)| {
        let mut used = BTreeSet::new();
        let parent = &module[..module.len().saturating_sub(1)];
        for (prefix, start) in [("super::", parent), ("crate::page::", &[])] {
            let starts = source
                .match_indices(prefix)
                .filter(|(at, _)| !source[..*at].ends_with("::"));
            for path in starts.flat_map(|(at, _)| paths(&mut &source[at + prefix.len()..])) {
                let mut target = start.to_vec();
                for word in path {
                    if word == "super" {
                        target.pop();
                    } else {
                        target.push(word);
                    }
                }
                while !sources.contains_key(&target) {
                    target.pop();
                }
                used.insert(target);
            }
        }
        let declared = sources.keys().filter(|other| {
            other
                .split_last()
                .is_some_and(|(_, parent)| parent == module)
        });
        used.extend(declared.cloned());
        (module.clone(), used)
    };
    sources.iter().map(used_by).collect()
}

/// The modules that are in a cycle, or that lead to one.
fn tangled(mut imports: Imports) -> Vec<String> {
    loop {
        let is_free =
            |used: &BTreeSet<Module>| used.iter().all(|other| !imports.contains_key(other));
        match imports
            .iter()
            .find(|(_, used)| is_free(used))
            .map(|(module, _)| module.clone())
        {
            Some(free) => imports.remove(&free),
            None => return imports.keys().map(|module| module.join("::")).collect(),
        };
    }
}

fn page_imports() -> Imports {
    let mut sources = BTreeMap::new();
    read_sources(&in_project("src/page"), &[], &mut sources);
    imports(&sources)
}

#[test]
fn a_folder_uses_only_those_before_it() {
    let rank = |module: &Module| {
        let folder = module.first().map_or("", String::as_str);
        FOLDERS
            .iter()
            .position(|known| *known == folder)
            .unwrap_or_else(|| panic!("{module:?} is in no folder"))
    };
    for (module, used) in page_imports()
        .iter()
        .filter(|(module, _)| !module.is_empty())
    {
        for other in used {
            assert!(rank(other) <= rank(module), "{module:?} uses {other:?}");
        }
    }
}

#[test]
fn no_file_is_in_a_cycle() {
    let imports = page_imports();
    assert!(imports.len() > FOLDERS.len());
    assert_eq!(tangled(imports), [""; 0]);
}

#[test]
fn a_cycle_is_noticed() {
    let sources = [
        ("", ""),
        ("a", "use super::{b::{One, Two}, d};"),
        ("b", "fn f() { crate::page::c::g() }"),
        ("c", "use super::a::*;"),
        ("d", ""),
    ];
    let source = |(name, text): (&str, &str)| {
        (
            name.split_terminator("::").map(String::from).collect(),
            text.to_string(),
        )
    };
    assert_eq!(
        tangled(imports(&sources.map(source).into())),
        ["", "a", "b", "c"]
    );
}
