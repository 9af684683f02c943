//! Trees in ebproof and bussproofs, and rules in mathpartir. Premises are indented under what they lead to.

use super::{ProofPackage, characters::text, maths::maths};
use crate::export::fit::Inference;
use crate::export::source::{indented, share_a_line};
use crate::notation::Bar;

/// What parts the rows of stacked premises. `text::latex` tells them by it from the lines of one judgment.
const NEXT_ROW: &str = " \\\\[\\medskipamount]\n";

pub(super) fn environment(name: &str, options: &str, body: &str) -> String {
    format!(
        "\\begin{{{name}}}{options}\n{}\\end{{{name}}}",
        indented(body)
    )
}

/// A command with its last argument, which has a line of its own if it is long.
fn applied(command: &str, argument: &str) -> String {
    if share_a_line(command, argument) {
        format!("{command}{{{argument}}}")
    } else {
        format!(
            "{command}\n{}",
            indented(&format!("{{{argument}}}")).trim_end()
        )
    }
}

fn judgment(inference: &Inference) -> String {
    let lines: Vec<String> = inference.lines.iter().map(|line| maths(line)).collect();
    let text = match &lines[..] {
        [_, _, ..] => environment("gathered", "[b]", &lines.join(" \\\\\n")),
        _ => lines.concat(),
    };
    match inference.colour {
        Some(colour) => format!("\\textcolor{{{colour}}}{{{text}}}"),
        None => text,
    }
}

fn label(inference: &Inference) -> Option<String> {
    let name = text(&inference.name);
    match &inference.side[..] {
        [] if name.is_empty() => None,
        [] => Some(format!("\\footnotesize {name}")),
        side => Some(format!("\\footnotesize {name}\tif ${}$", maths(side))),
    }
}

/// The source of an inference's premises, and how many they count as. Several rows are one hypothesis.
fn premises(inference: &Inference, package: ProofPackage) -> (String, usize) {
    let set = |premise: &Inference| match premise.is_bare() {
        true => judgment(premise),
        false => tree(premise, package),
    };
    let (source, count) = match &inference.rows[..] {
        [] => (String::new(), 0),
        [row] if row.len() <= 5 || package == ProofPackage::Ebproof => (
            row.iter().map(|premise| steps(premise, package)).collect(),
            row.len(),
        ),
        // bussproofs takes five premises, so more are gathered under a line that is not drawn. The first and the last
        // stay out of it, since the bar reaches only from one to the other.
        [row] => {
            let (mut source, mut count) = (String::new(), 0);
            for premise in row {
                if count == 5 {
                    source += "\\noLine\\QuaternaryInfC{}\n";
                    count = 2;
                }
                source += &steps(premise, package);
                count += 1;
            }
            (source, count)
        }
        rows => {
            let row =
                |row: &Vec<Inference>| row.iter().map(set).collect::<Vec<_>>().join("\n\\qquad\n");
            let rows = rows.iter().map(row).collect::<Vec<_>>().join(NEXT_ROW);
            // Brackets show which bar a stack of trees belongs to.
            let stack = match inference.stacks_trees() {
                true => format!("\\left[{}\\right]", environment("gathered", "", &rows)),
                false => environment("gathered", "[b]", &rows),
            };
            (hypothesis(&stack, package), 1)
        }
    };
    (indented(&source), count)
}

fn hypothesis(maths: &str, package: ProofPackage) -> String {
    match package {
        ProofPackage::Ebproof => format!("\\hypo{{{maths}}}\n"),
        ProofPackage::Bussproofs => format!("\\AxiomC{{${maths}$}}\n"),
    }
}

fn steps(inference: &Inference, package: ProofPackage) -> String {
    let conclusion = judgment(inference);
    if inference.is_bare() {
        return hypothesis(&conclusion, package);
    }
    let ((mut source, count), label) = (premises(inference, package), label(inference));
    if package == ProofPackage::Ebproof {
        let style = match inference.bar {
            Bar::Solid => "",
            Bar::Dashed => "[dashed]",
            Bar::None => "[no rule]",
        };
        let label = match label {
            Some(label) if label.contains(']') => format!("[{{{label}}}]"),
            Some(label) => format!("[{label}]"),
            None => String::new(),
        };
        let arity = if count < 10 {
            count.to_string()
        } else {
            format!("{{{count}}}")
        };
        return source + &applied(&format!("\\infer{style}{arity}{label}"), &conclusion) + "\n";
    }
    if count == 0 {
        source += "  \\AxiomC{}\n";
    }
    source.extend(label.map(|label| format!("\\RightLabel{{{label}}}\n")));
    source += match inference.bar {
        Bar::Solid => "",
        Bar::Dashed => "\\dashedLine\n",
        Bar::None => "\\noLine\n",
    };
    let arity = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"][count.max(1) - 1];
    format!("{source}\\{arity}InfC{{${conclusion}$}}\n")
}

/// A tree, for maths mode.
pub(super) fn tree(inference: &Inference, package: ProofPackage) -> String {
    match package {
        ProofPackage::Ebproof => environment("prooftree", "", &steps(inference, package)),
        ProofPackage::Bussproofs => steps(inference, package) + "\\DisplayProof",
    }
}

pub(super) fn rule(rule: &Inference) -> String {
    // To mathpartir `\\` is a space between premises, and `\\\\` ends a row of them.
    let (space, end) = (" \\\\\n ", " \\\\\\\\\n ");
    let row = |row: &Vec<Inference>| {
        let is_broken = row.iter().any(|premise| premise.lines.len() > 1);
        let lines = row
            .iter()
            .flat_map(|premise| &premise.lines)
            .map(|line| maths(line));
        lines
            .collect::<Vec<_>>()
            .join(if is_broken { end } else { space })
    };
    let premises = match rule.rows.is_empty() {
        true => " ".into(),
        false => rule.rows.iter().map(row).collect::<Vec<_>>().join(end),
    };
    // It would strip bare braces, and draw the bar over the first line alone.
    let conclusion = match rule.lines.len() {
        1 => judgment(rule),
        _ => format!("\\mathord{{{}}}", judgment(rule)),
    };
    let label = label(rule).unwrap_or_default();
    let arguments = format!("{{{premises}}}\n{{{conclusion}}}\n\\;\\text{{{label}}}");
    format!("\\inferrule\n{}", indented(&arguments))
}
