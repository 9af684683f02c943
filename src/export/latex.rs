//! LaTeX that pdfLaTeX compiles: trees with ebproof or bussproofs, and rule sheets with mathpartir.

use super::page::{Page, is_star, prose};
use super::{Block, tex_symbols};
use crate::notation::{Bar, Drawn, Figure, Standing};
use crate::pace::{concatenated, pause};
use crate::syntax::{Class, Mark, Token};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ProofPackage {
    #[default]
    Ebproof,
    Bussproofs,
}

/// Shrinks a tree that is still too large for the page, after it has been split.
const FIT: &str = r"\newsavebox{\treebox}
\newenvironment{fitted}{\begin{lrbox}{\treebox}}{\end{lrbox}%
  \ifdim\wd\treebox>\linewidth\sbox{\treebox}{\resizebox{\linewidth}{!}{\usebox{\treebox}}}\fi
  \ifdim\dimexpr\ht\treebox+\dp\treebox\relax>.92\textheight\sbox{\treebox}{\resizebox*{!}{.92\textheight}{\usebox{\treebox}}}\fi
  \par\noindent\makebox[\linewidth]{\usebox{\treebox}}\par\vspace{1.5em}}
";

/// The width in ems of the text of an article or a slide, which a snippet is likely to go into.
const COLUMN: f32 = 28.0;

fn token(token: &Token) -> String {
    let (base, subscript, primes) = token.typeset();
    let font = match token.class {
        Class::Space | Class::Gap => return "\\ ".into(),
        Class::Keyword => "mathbf",
        Class::Name | Class::Metavariable | Class::Abbreviation => "mathit",
        _ => "mathrm",
    };
    let subscript = if subscript.is_empty() {
        String::new()
    } else {
        format!("_{{{subscript}}}")
    };
    tex_symbols::maths(&base, font) + &subscript + &primes.replace('″', "''").replace('′', "'")
}

fn maths(tokens: &[Token]) -> String {
    let run = |run: &[Token]| {
        let text: String = (0..run.len())
            .map(|at| {
                if is_star(run, at) {
                    "^{*}".into()
                } else {
                    token(&run[at])
                }
            })
            .collect();
        if run[0].mark == Mark::Redex {
            format!("\\underline{{{text}}}")
        } else {
            text
        }
    };
    tokens
        .chunk_by(|left, right| left.mark == right.mark)
        .map(run)
        .collect()
}

fn stacked(lines: &[Vec<Token>], alignment: &str) -> String {
    match lines {
        [only] => maths(only),
        _ => format!(
            "\\begin{{array}}{alignment}{}\\end{{array}}",
            lines
                .iter()
                .map(|line| maths(line))
                .collect::<Vec<_>>()
                .join(" \\\\\n    ")
        ),
    }
}

fn conclusion(drawn: &Drawn, page: Page) -> String {
    let text = stacked(&page.lines(drawn), "[t]{@{}c@{}}");
    if drawn.standing == Standing::Culprit {
        format!("{{\\color{{red}}{text}}}")
    } else {
        text
    }
}

/// A rule's name and side conditions; `position` is where the baseline of several rows lies, as `tabular` takes it.
fn label(drawn: &Drawn, page: Page, position: char) -> String {
    let row = |line: &Vec<Token>| {
        let (name, rest) = line.split_at(usize::from(line[0].text == drawn.label));
        let rest = if rest.is_empty() {
            String::new()
        } else {
            format!("${}$", maths(rest))
        };
        format!(
            "{{{}{rest}}}",
            name.iter()
                .map(|token| tex_symbols::text(&token.text))
                .collect::<String>()
        )
    };
    match &page.label(drawn).iter().map(row).collect::<Vec<_>>()[..] {
        rows @ ([] | [_]) => format!("\\footnotesize{}", rows.concat()),
        rows => {
            let table = format!(
                "\\begin{{tabular}}[{position}]{{@{{}}l@{{}}}}{}\\end{{tabular}}",
                rows.join("\\\\\n    ")
            );
            if position == 't' {
                format!("\\footnotesize\\smash[b]{{{table}}}")
            } else {
                format!("\\footnotesize{table}")
            }
        }
    }
}

/// The label and the conclusion of an inference in a tree. Side conditions hang under the rule's name, where neither
/// package leaves room for them, so a strut makes the conclusion as deep as they are.
fn inference(drawn: &Drawn, page: Page) -> (String, String) {
    let strut = match page.label(drawn).len() {
        0 | 1 => String::new(),
        rows => format!("\\rule[-{:.1}em]{{0pt}}{{0pt}}", rows as f32 - 1.2),
    };
    (label(drawn, page, 't'), conclusion(drawn, page) + &strut)
}

fn ebproof(figure: &Figure, index: usize, page: Page, out: &mut String) {
    let drawn = &figure.nodes[index];
    drawn
        .children
        .iter()
        .for_each(|child| ebproof(figure, *child, page, out));
    if !drawn.elided.is_empty() {
        *out += &format!("  \\hypo{{{}}}\n", maths(&drawn.elided));
    }
    let count = drawn.children.len() + usize::from(!drawn.elided.is_empty());
    let (label, conclusion) = inference(drawn, page);
    let style = if drawn.bar == Bar::Dashed {
        "[rule style=dashed]"
    } else {
        ""
    };
    *out += &match drawn.bar {
        Bar::None if count == 0 => format!("  \\hypo{{{conclusion}}}\n"),
        _ => format!("  \\infer{style}{{{count}}}[{{{label}}}]{{{conclusion}}}\n"),
    };
}

fn bussproofs(figure: &Figure, index: usize, page: Page, out: &mut String) {
    const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];
    let drawn = &figure.nodes[index];
    if drawn.bar == Bar::None && drawn.children.is_empty() {
        return *out += &format!("  \\AxiomC{{${}$}}\n", conclusion(drawn, page));
    }
    let mut count = 0;
    for child in &drawn.children {
        // The package takes five premises, so more are gathered under a line that is not drawn. The first and the last
        // stay out of it, since the bar reaches only from one to the other.
        if count == INFERENCES.len() {
            *out += "  \\noLine\\QuaternaryInfC{}\n";
            count = 2;
        }
        bussproofs(figure, *child, page, out);
        count += 1;
    }
    if count == 0 {
        *out += &format!("  \\AxiomC{{${}{{}}$}}\n", maths(&drawn.elided));
    }
    let (style, arity) = (
        if drawn.bar == Bar::Dashed {
            "\\dashedLine"
        } else {
            ""
        },
        INFERENCES[count.max(1) - 1],
    );
    let (label, conclusion) = inference(drawn, page);
    *out += &format!("  \\RightLabel{{{label}}}{style}\n  \\{arity}InfC{{${conclusion}$}}\n");
}

fn tree(figure: &Figure, page: Page, package: ProofPackage) -> String {
    // A tree that has been split is shallow, so it is safe to recurse on.
    let mut out = String::new();
    match package {
        ProofPackage::Ebproof => {
            ebproof(figure, 0, page, &mut out);
            format!("\\begin{{prooftree}}\n{out}\\end{{prooftree}}")
        }
        ProofPackage::Bussproofs => {
            bussproofs(figure, 0, page, &mut out);
            out + "  \\DisplayProof"
        }
    }
}

fn rule(figure: &Figure, page: Page) -> String {
    let premises: Vec<String> = figure.nodes[1..]
        .iter()
        .map(|premise| format!("{{{}}}", conclusion(premise, page)))
        .collect();
    let premises = if premises.is_empty() {
        " ".into()
    } else {
        premises.join(" \\\\ ")
    };
    let (root, name) = (&figure.nodes[0], label(&figure.nodes[0], page, 'c'));
    let rule = format!(
        "\\inferrule{{{premises}}}{{{{{}}}}}\\;\\mbox{{{name}}}",
        conclusion(root, page)
    );
    // mathpartir fills a whole line with premises before it starts another, which leaves no room for the label.
    if figure.nodes.len() > 2 && page.tree_width(figure, 0) > page.width {
        return format!(
            "{{\\advance\\hsize by -{:.0}em {rule}}}",
            page.measure(root).2 + 2.0
        );
    }
    rule
}

pub(super) async fn render(
    blocks: Vec<Block>,
    page: Page,
    package: ProofPackage,
    snippet: bool,
) -> String {
    let line = |tokens: &Vec<Token>| {
        let parts: Vec<String> = page
            .paragraph(tokens)
            .iter()
            .map(|line| maths(line))
            .collect();
        format!(
            "\\noindent\\quad${}$\\par\n",
            parts.join("$\\par\n\\noindent\\qquad\\quad$")
        )
    };
    let words = |text: &str| prose(text, tex_symbols::text, "\\allowbreak\n");
    let shown = |name: &[Token], figure: &Figure| {
        let lead = if name.is_empty() {
            String::new()
        } else {
            format!("${}$\\enspace\n", maths(name))
        };
        let tree = lead + &tree(figure, page, package);
        if !snippet {
            format!("\\begin{{fitted}}\n{tree}\n\\end{{fitted}}\n")
        } else if page.tree_width(figure, 0) + page.metrics.line_width(name) <= COLUMN {
            format!("\\begin{{center}}\n{tree}\n\\end{{center}}\n")
        } else {
            let shrink = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}";
            format!("\\begin{{center}}{shrink}{{%\n{tree}}}\n\\end{{center}}\n")
        }
    };
    let proofs = match package {
        _ if blocks.iter().any(|block| matches!(block, Block::Rules(_))) => "mathpartir",
        ProofPackage::Ebproof => "ebproof",
        ProofPackage::Bussproofs => "bussproofs",
    };
    let mut body = String::new();
    for block in blocks {
        body += &match &block {
            Block::Heading(text) => {
                format!(
                    "\\par\\medskip\\noindent\\textbf{{{}}}\\par\\nopagebreak\\smallskip\n",
                    words(text)
                )
            }
            Block::Note(text) => format!("\\noindent {}\\par\\smallskip\n", words(text)),
            Block::Tree(figure) => shown(&[], figure),
            Block::Part(name, figure) => shown(name, figure),
            Block::Rules(rules) => {
                format!(
                    "\\begin{{mathparpagebreakable}}\n{}\n\\end{{mathparpagebreakable}}\n",
                    rules
                        .iter()
                        .map(|figure| rule(figure, page))
                        .collect::<Vec<_>>()
                        .join("\n\\and\n")
                )
            }
            Block::Lines(lines) => concatenated(lines.iter().map(line)).await + "\\medskip\n",
        };
        pause().await;
    }
    let packages = format!("\\usepackage{{amsmath,amssymb,color,graphicx,{proofs}}}");
    if snippet {
        return format!("% Needs {packages}\n{body}");
    }
    format!(
        "\\documentclass[10pt]{{article}}\n\\usepackage[a4paper,landscape,margin=15mm]{{geometry}}\n\
         {packages}\n{FIT}\\pagestyle{{empty}}\n\\raggedright\n\\begin{{document}}\n{body}\\end{{document}}\n"
    )
}
