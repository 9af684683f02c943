//! Typst that needs no package, and that a person can edit.

mod maths;

use super::Block;
use super::fit::{Fitter, Inference};
use super::page::{Page, Row, prose};
use super::source::{filled, indented, paragraph, share_a_line};
use crate::notation::Bar;
use crate::pace::pause;
use crate::syntax::Token;
use maths::{maths, string};

/// What a snippet leaves to the document that it goes into. Both fonts come with Typst.
const SETUP: &str = r#"#set page(paper: "a4", flipped: true, margin: 15mm)
#set text(10pt, font: ("New Computer Modern", "New Computer Modern Math"))
"#;
/// Definitions that are aligned together.
const MOST_LINES: usize = 200;

/// A call, on one line if it is short and else with a line for each argument.
fn call(function: &str, arguments: &[String]) -> String {
    match arguments.join(", ") {
        line if share_a_line(function, &line) => format!("{function}({line})"),
        _ => format!("{function}(\n{})", indented(&(arguments.join(",\n") + ","))),
    }
}

fn formula(tokens: &[Token]) -> String {
    format!("${}$", maths(tokens).trim())
}

fn tree(inference: &Inference) -> String {
    let lines: Vec<String> = inference.lines.iter().map(|line| formula(line)).collect();
    let mut judgment = match &lines[..] {
        [only] => only.clone(),
        _ => call("lines", &lines),
    };
    if let Some(colour) = inference.colour {
        judgment = call("text", &[colour.into(), judgment]);
    }
    if inference.is_bare() {
        return judgment;
    }
    let (name, side) = (&inference.name, &inference.side);
    let mut arguments =
        Vec::from_iter((!name.is_empty()).then(|| format!("name: {}", string(name))));
    arguments.extend((!side.is_empty()).then(|| format!("side: {}", formula(side))));
    arguments.extend((inference.bar == Bar::Dashed).then(|| "bar: dashed".into()));
    arguments.extend((inference.bar == Bar::None).then(|| "bar: none".into()));
    for row in &inference.rows {
        let mut premises: Vec<String> = row.iter().map(tree).collect();
        match &premises[..] {
            _ if inference.rows.len() == 1 => arguments.append(&mut premises),
            [only] => arguments.push(format!("({only},)")),
            _ => arguments.push(call("", &premises)),
        }
    }
    arguments.push(judgment);
    call("infer", &arguments)
}

fn words(function: &str, text: &str) -> String {
    let text = prose(text, str::to_string, "\u{200b}");
    let lines = paragraph(&text, 66).join(" \n");
    call(
        function,
        &[lines
            .split('\n')
            .map(string)
            .collect::<Vec<_>>()
            .join(" +\n")],
    )
}

fn definitions(rows: &[Row]) -> String {
    let row = |row: &Row| {
        let indent = if row.continues { "quad " } else { "" };
        let row = format!("{} &{indent}{}", maths(&row.head), maths(&row.body));
        row.trim_start().to_string()
    };
    let rows = rows.iter().map(row).collect::<Vec<_>>().join(" \\\n");
    format!("definitions($\n{}$)", indented(&rows))
}

pub(super) async fn render(blocks: Vec<Block>, page: Page, snippet: bool) -> String {
    // In a snippet all is inside one block, where the definitions end.
    let margin = |text: &str| if snippet { indented(text) } else { text.into() };
    let mut text = String::from(if snippet { "#[\n" } else { SETUP });
    text += &margin(include_str!("derivation.typ"));
    let mut add = |call: String| text += &filled(&margin(&format!("\n#{call}")));
    let mut named = 0;
    for block in blocks {
        match &block {
            Block::Heading(text) => add(words("topic", text)),
            Block::Note(text) => add(words("block", text)),
            Block::Tree(figure) | Block::Part(_, figure) => {
                let mut trees = Fitter::split(figure, page, &mut named).await;
                if let Block::Part(name, _) = &block {
                    trees[0].0 = name.clone();
                }
                for (lead, inference) in trees {
                    let mut arguments = Vec::from_iter(
                        (!lead.is_empty()).then(|| format!("name: {}", formula(&lead))),
                    );
                    arguments.push(tree(&inference));
                    add(call("derivation", &arguments));
                    pause().await;
                }
            }
            Block::Rules(rules) => {
                let rule = |figure| tree(&Fitter::rule(figure, page));
                add(call("rules", &rules.iter().map(rule).collect::<Vec<_>>()));
            }
            Block::Lines(lines) => {
                for lines in lines.chunks(MOST_LINES) {
                    add(definitions(&page.aligned(lines)));
                    pause().await;
                }
            }
        }
        pause().await;
    }
    text + if snippet { "]\n" } else { "" }
}
