//! Finds the definitions that an `extends` line leads to.

use super::{marks, read::read_with, *};
use crate::pace::pause;
use crate::{limits, text::Cleaned};

/// A definition's ancestors, each once and after its own; and the marks that they declare.
#[derive(Default)]
pub(super) struct Ancestors {
    pub definitions: Vec<Definition>,
    pub marks: Vec<String>,
}

/// What follows `extends`. It is looked for by itself, since how the rest is read depends on the parents.
pub(super) fn extends_line(source: &str) -> Option<Text> {
    let mut start = 0;
    source.split_inclusive('\n').find_map(|line| {
        start += line.len();
        let rest = line.trim_start().strip_prefix("extends")?;
        let whole = Text {
            text: rest.into(),
            start: start - rest.len(),
            inherited: None,
        };
        (rest.starts_with([' ', '\t']) && !rest.contains("::="))
            .then(|| whole.slice(0, rest.find('#').unwrap_or(rest.len())))
    })
}

/// The names on an `extends` line of the definition `child`. A file's path starts from the folder of its child.
fn parents(line: &str, child: &str) -> Vec<String> {
    let located = |name: &str| {
        if !name.ends_with(".sos") || name.starts_with('/') {
            return name.to_string();
        }
        let mut path: Vec<&str> = child.split('/').collect();
        path.pop();
        for part in name.split('/').filter(|part| *part != ".") {
            match path.last() {
                Some(&folder) if part == ".." && folder != ".." => drop(path.pop()),
                _ => path.push(part),
            }
        }
        path.join("/")
    };
    let names = line.split(',').map(|name| name.trim().trim_matches('"'));
    names.map(located).collect()
}

pub(super) async fn ancestors(
    line: &Text,
    resolve: Resolver<'_>,
) -> Result<Ancestors, Vec<Diagnostic>> {
    let span = Span::new(line.start, line.start + line.text.len());
    let (mut found, mut done) = (Ancestors::default(), Vec::<String>::new());
    // Each name comes up twice: to be opened, and then, with its text, once its parents are done.
    let unopened = |names: Vec<String>| names.into_iter().rev().map(|name| (name, None::<String>));
    let mut pending: Vec<_> = unopened(parents(&line.text, "")).collect();
    let mut opened = 0;
    while let Some((name, source)) = pending.pop() {
        match source {
            _ if done.contains(&name) => {}
            Some(source) => {
                found.marks.extend(marks::declared(&source));
                let inherited = Some((name.as_str().into(), span));
                let definition = read_with(&source, inherited, &found.marks)?;
                found.definitions.push(definition);
                done.push(name);
                pause().await;
            }
            None if opened == limits::ANCESTORS => {
                return Err(vec![line.error(
                    "these definitions extend each other in a circle, or in too long a chain",
                )]);
            }
            None => {
                let missing =
                    || vec![line.error(format!("there is no language `{name}` to extend"))];
                let source = resolve(&name).or_else(|| catalog::fragment(&name).map(String::from));
                let source = Cleaned::definition(&source.ok_or_else(missing)?).text;
                let own = extends_line(&source).map(|line| parents(&line.text, &name));
                pending.push((name, Some(source)));
                pending.extend(unopened(own.unwrap_or_default()));
                opened += 1;
            }
        }
    }
    Ok(found)
}
