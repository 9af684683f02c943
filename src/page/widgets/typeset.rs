//! Tokens and figures as real text. Nothing here writes markup from a string, so a user's text
//! stays text.

use leptos::prelude::*;
use stepladder::notation::{Arrangement, Bar, Face, Figure, Layout, Line, Placed, Stroke, Typeset};
use stepladder::syntax::{Class, Mark, Token};
use wasm_bindgen::JsValue;
use web_sys::Element;

/// The colours that the style sheet has for metavariables.
const COLOURS: u8 = 8;

fn child(parent: &Element, tag: &str, class: &str) -> Result<Element, JsValue> {
    let element = document().create_element(tag)?;
    if !class.is_empty() {
        element.set_class_name(class);
    }
    parent.append_child(&element)?;
    Ok(element)
}

/// A tree has thousands of tokens and none of them changes, so they go straight into the DOM.
fn write(parent: &Element, tokens: &[Token]) -> Result<(), JsValue> {
    for run in tokens.chunk_by(|left, right| left.mark == right.mark) {
        let holder = match run[0].mark {
            Mark::None => parent.clone(),
            Mark::Redex => child(parent, "span", "redex")?,
            Mark::Reduct => child(parent, "span", "reduct")?,
            Mark::Changed => child(parent, "span", "changed")?,
            Mark::CONTEXT => child(parent, "span", "context")?,
            Mark::Bound(index) => child(parent, "span", &format!("bound c{}", index % COLOURS))?,
        };
        let upright = |token: &Token| Face::of(token.class) == Face::Regular;
        for part in run.chunk_by(|left, right| upright(left) && upright(right)) {
            if upright(&part[0]) {
                holder.append_with_str_1(
                    &part
                        .iter()
                        .map(|token| token.typeset().0)
                        .collect::<String>(),
                )?;
                continue;
            }
            let ((base, subscript, primes), class) = (part[0].typeset(), part[0].class);
            let element = child(
                &holder,
                if class == Class::Keyword { "b" } else { "i" },
                if class == Class::Abbreviation {
                    "named"
                } else {
                    ""
                },
            )?;
            element.set_text_content(Some(&base));
            if !subscript.is_empty() {
                child(&element, "sub", "")?.set_text_content(Some(subscript));
            }
            if !primes.is_empty() {
                child(&element, "span", "prime")?.set_text_content(Some(&primes));
            }
        }
    }
    Ok(())
}

/// Tokens that run on as text.
pub fn maths(mut tokens: Vec<Token>) -> AnyView {
    let holder = NodeRef::<leptos::html::Span>::new();
    // A line never breaks inside `x ↦ 3`, or inside `->`.
    tokens
        .iter_mut()
        .filter(|token| token.class == Class::Symbol)
        .for_each(|token| {
            token.text = token
                .text
                .replace(' ', "\u{a0}")
                .replace("->", "-\u{2060}>")
        });
    holder.on_load(move |span| {
        // The element may be one that showed something else before.
        span.set_text_content(None);
        let _ = write(&span, &tokens);
    });
    view! { <span class="maths" node_ref=holder></span> }.into_any()
}

fn line(parent: &Element, line: &Line, class: &str, (x, y): (f32, f32)) -> Result<(), JsValue> {
    let element = child(parent, "div", class)?;
    element.set_attribute(
        "style",
        &format!("left:{:.2}em;top:{:.2}em", x + line.x, y + line.y),
    )?;
    write(&child(&element, "span", "")?, &line.tokens)
}

/// Draws a node's parts inside an element, with the node's corner at `corner`.
pub fn draw(
    parent: &Element,
    placed: &Placed,
    (bar, tie): (Bar, &[Stroke]),
    corner: (f32, f32),
) -> Result<(), JsValue> {
    placed
        .lines
        .iter()
        .try_for_each(|part| line(parent, part, "line", corner))?;
    if let Some((x, y, length)) = placed.bar {
        let style = format!(
            "left:{:.2}em;top:{:.2}em;width:{length:.2}em",
            corner.0 + x,
            corner.1 + y
        );
        child(
            parent,
            "div",
            if bar == Bar::Dashed {
                "bar dashed"
            } else {
                "bar"
            },
        )?
        .set_attribute("style", &style)?;
    }
    for Stroke {
        x,
        y,
        width,
        height,
    } in tie
    {
        let (x, y) = (corner.0 + x, corner.1 + y);
        let style = format!("left:{x:.2}em;top:{y:.2}em;width:{width:.2}em;height:{height:.2}em");
        let class = if *width > 0.0 { "tie across" } else { "tie" };
        child(parent, "div", class)?.set_attribute("style", &style)?;
    }
    placed
        .label
        .iter()
        .try_for_each(|part| line(parent, part, "line small label", corner))?;
    placed
        .elided
        .iter()
        .try_for_each(|part| line(parent, part, "line small elided", corner))
}

/// A figure that does not fold, broken to fit `room` ems.
pub fn figure(figure: Figure, room: f32) -> AnyView {
    let layout = Layout::new(&figure, Arrangement::Tree, room, &Typeset);
    let (holder, size) = (
        NodeRef::<leptos::html::Div>::new(),
        format!("width:{:.2}em;height:{:.2}em", layout.width, layout.height),
    );
    // Premises come first, as they are read.
    holder.on_load(move |holder| {
        holder.set_text_content(None);
        for index in (1..figure.nodes.len()).chain([0]) {
            let (placed, tie) = (&layout.nodes[index], layout.tie(&figure, index, &Typeset));
            let _ = draw(
                &holder,
                placed,
                (figure.nodes[index].bar, &tie),
                (placed.x, placed.y),
            );
        }
    });
    view! { <div class="figure maths" style=size node_ref=holder></div> }.into_any()
}

/// A name and what it stands for, as an equation.
pub fn equation((name, body): (Token, Vec<Token>)) -> AnyView {
    maths([vec![name, Token::new(" = ", Class::Symbol)], body].concat())
}
