//! LaTeX that pdfLaTeX compiles: trees with ebproof or bussproofs, and rule sheets with mathpartir.

use super::{Block, Page, tex_symbols};
use crate::notation::{Bar, Drawn, Figure, Standing, wrap};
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
  \par\nopagebreak\medskip\noindent\makebox[\linewidth]{\usebox{\treebox}}\par\bigskip}
";

fn token(token: &Token) -> String {
    let (base, subscript, primes) = token.typeset();
    let font = match token.class {
        Class::Space | Class::Gap => return "\\ ".into(),
        Class::Keyword => "mathbf",
        Class::Name | Class::Metavariable | Class::Abbreviation => "mathit",
        _ => "mathrm",
    };
    let subscript = if subscript.is_empty() { String::new() } else { format!("_{{{subscript}}}") };
    tex_symbols::maths(&base, font) + &subscript + &primes.replace('″', "''").replace('′', "'")
}

fn maths(tokens: &[Token]) -> String {
    let run = |run: &[Token]| {
        let text: String = run.iter().map(token).collect();
        if run[0].mark == Mark::Redex { format!("\\underline{{{text}}}") } else { text }
    };
    tokens.chunk_by(|a, b| a.mark == b.mark).map(run).collect()
}

fn stacked(lines: &[Vec<Token>], alignment: &str) -> String {
    match lines {
        [only] => maths(only),
        _ => format!(
            "\\begin{{array}}{alignment}{}\\end{{array}}",
            lines.iter().map(|it| maths(it)).collect::<Vec<_>>().join(" \\\\\n    ")
        ),
    }
}

fn conclusion(drawn: &Drawn, page: Page) -> String {
    let text = stacked(&page.lines(drawn), "[t]{@{}c@{}}");
    if drawn.standing == Standing::Culprit { format!("{{\\color{{red}}{text}}}") } else { text }
}

fn label(drawn: &Drawn, page: Page) -> String {
    let row = |line: &Vec<Token>| {
        let (name, rest) = line.split_at(usize::from(line[0].text == drawn.label));
        let rest = if rest.is_empty() { String::new() } else { format!("${}$", maths(rest)) };
        format!("{{{}{rest}}}", name.iter().map(|it| tex_symbols::text(&it.text)).collect::<String>())
    };
    match &drawn.label_lines(page.metrics).iter().map(row).collect::<Vec<_>>()[..] {
        rows @ ([] | [_]) => format!("\\footnotesize{}", rows.concat()),
        rows => format!("\\footnotesize\\begin{{tabular}}{{@{{}}l@{{}}}}{}\\end{{tabular}}", rows.join("\\\\")),
    }
}

fn ebproof(figure: &Figure, index: usize, page: Page, out: &mut String) {
    let drawn = &figure.nodes[index];
    drawn.children.iter().for_each(|child| ebproof(figure, *child, page, out));
    if !drawn.elided.is_empty() {
        *out += &format!("  \\hypo{{{}}}\n", maths(&drawn.elided));
    }
    let (count, conclusion) = (drawn.children.len() + usize::from(!drawn.elided.is_empty()), conclusion(drawn, page));
    let style = if drawn.bar == Bar::Dashed { "[rule style=dashed]" } else { "" };
    *out += &match drawn.bar {
        Bar::None if count == 0 => format!("  \\hypo{{{conclusion}}}\n"),
        _ => format!("  \\infer{style}{{{count}}}[{{{}}}]{{{conclusion}}}\n", label(drawn, page)),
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
        // The package takes five premises, so more are gathered under a line that is not drawn.
        if count == INFERENCES.len() {
            *out += "  \\noLine\\QuinaryInfC{}\n";
            count = 1;
        }
        bussproofs(figure, *child, page, out);
        count += 1;
    }
    if count == 0 {
        *out += &format!("  \\AxiomC{{${}{{}}$}}\n", maths(&drawn.elided));
    }
    let (style, inference) = (if drawn.bar == Bar::Dashed { "\\dashedLine" } else { "" }, INFERENCES[count.max(1) - 1]);
    *out += &format!(
        "  \\RightLabel{{{}}}{style}\n  \\{inference}InfC{{${}$}}\n",
        label(drawn, page),
        conclusion(drawn, page)
    );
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
    let premises: Vec<String> = figure.nodes[1..].iter().map(|it| format!("{{{}}}", conclusion(it, page))).collect();
    let premises = if premises.is_empty() { " ".into() } else { premises.join(" \\\\ ") };
    format!(
        "\\inferrule{{{premises}}}{{{{{}}}}}\\;\\mbox{{{}}}",
        conclusion(&figure.nodes[0], page),
        label(&figure.nodes[0], page)
    )
}

pub(super) fn render(blocks: &[Block], page: Page, package: ProofPackage, snippet: bool) -> String {
    let line = |tokens: &Vec<Token>| {
        let parts = wrap(tokens, page.width - 6.0, page.metrics);
        format!(
            "\\noindent\\quad${}$\\par\n",
            parts.iter().map(|it| maths(it)).collect::<Vec<_>>().join("$\\par\\noindent\\qquad\\quad$")
        )
    };
    let block = |block: &Block| match block {
        Block::Heading(text) => format!("\\subsubsection*{{{}}}\n", tex_symbols::text(text)),
        Block::Note(text) => format!("\\noindent {}\\par\\smallskip\n", tex_symbols::text(text)),
        Block::Caption(tokens) => format!("\\noindent${}$\\par\\nopagebreak\n", maths(tokens)),
        Block::Tree(figure) if snippet => {
            format!("\\begin{{center}}\n{}\n\\end{{center}}\n", tree(figure, page, package))
        }
        Block::Tree(figure) => format!("\\begin{{fitted}}\n{}\n\\end{{fitted}}\n", tree(figure, page, package)),
        Block::Rules(rules) => {
            format!(
                "\\begin{{mathpar}}\n{}\n\\end{{mathpar}}\n",
                rules.iter().map(|it| rule(it, page)).collect::<Vec<_>>().join("\n\\and\n")
            )
        }
        Block::Lines(lines) => lines.iter().map(line).collect::<String>() + "\\medskip\n",
    };
    let body: String = blocks.iter().map(block).collect();
    let proofs = match package {
        _ if blocks.iter().any(|it| matches!(it, Block::Rules(_))) => "mathpartir",
        ProofPackage::Ebproof => "ebproof",
        ProofPackage::Bussproofs => "bussproofs",
    };
    let packages = format!("\\usepackage{{amsmath,amssymb,color,{proofs}}}");
    if snippet {
        return format!("% Needs {packages}\n{body}");
    }
    format!(
        "\\documentclass[10pt]{{article}}\n\\usepackage[a4paper,landscape,margin=15mm]{{geometry}}\n\\usepackage{{graphicx}}\n\
         {packages}\n{FIT}\\pagestyle{{empty}}\n\\begin{{document}}\n{body}\\end{{document}}\n"
    )
}
