//! A text box with colours and marks. It is a plain textarea over a copy of its text, so editing is
//! all the browser's.

use crate::page::browser;
use leptos::prelude::*;
use stepladder::sorting::Order;
use stepladder::text::Span;

/// A longer text has no colours, which would make typing slow.
pub const COLOURED: usize = 24_000;

/// A part of the text and its class.
pub type Tint = (Span, &'static str);

fn paint(
    mirror: &web_sys::Element,
    text: &str,
    tints: &[Tint],
) -> Result<(), wasm_bindgen::JsValue> {
    mirror.set_text_content(None);
    // The extra space gives a last empty line its height, and an error at the very end something to
    // mark.
    let text = format!("{text} ");
    let widened = |span: &Span| {
        Span::new(
            text.floor_char_boundary(span.start),
            text.ceil_char_boundary(span.end.max(span.start + 1)),
        )
    };
    let mut edges: Vec<(usize, &str, bool)> = tints
        .iter()
        .flat_map(|(span, class)| {
            [
                (widened(span).start, *class, true),
                (widened(span).end, *class, false),
            ]
        })
        .collect();
    edges.order_by_key(|edge| edge.0);
    let (mut start, mut classes): (usize, Vec<&str>) = (0, Vec::new());
    for (at, class, opens) in edges.into_iter().chain([(text.len(), "", false)]) {
        if classes.is_empty() {
            mirror.append_with_str_1(&text[start..at])?;
        } else if at > start {
            let span = document().create_element("span")?;
            span.set_class_name(&classes.join(" "));
            span.set_text_content(Some(&text[start..at]));
            mirror.append_child(&span)?;
        }
        match classes
            .iter()
            .position(|open| *open == class)
            .filter(|_| !opens)
        {
            Some(index) => drop(classes.remove(index)),
            None => classes.push(class),
        }
        start = at;
    }
    Ok(())
}

pub fn editor(
    label: &'static str,
    text: Memo<String>,
    tints: Signal<Vec<Tint>>,
    invalid: Signal<bool>,
    edit: Callback<String>,
) -> AnyView {
    let (mirror, area) = (
        NodeRef::<leptos::html::Pre>::new(),
        NodeRef::<leptos::html::Textarea>::new(),
    );
    let long = Memo::new(move |_| text.with(String::len) > COLOURED);
    Effect::new(move || {
        if let Some(mirror) = mirror.get() {
            let _ = if long.get() {
                paint(&mirror, "", &[])
            } else {
                text.with(|text| tints.with(|tints| paint(&mirror, text, tints)))
            };
        }
    });
    // Setting the text that it holds already would lose the caret and the undo history.
    let held = StoredValue::new(String::new());
    Effect::new(move || {
        if let Some(area) = area
            .get()
            .filter(|_| text.with(|text| held.with_value(|held| held != text)))
        {
            held.set_value(text.get_untracked());
            held.with_value(|text| area.set_value(text));
        }
    });
    area.on_load(|area| browser::take_as_typed(&area));
    let input = move |event| {
        held.set_value(event_target_value(&event));
        edit.run(held.get_value());
    };
    view! {
        <div class="editor" class:long=long>
            <div class="layers">
                <pre aria-hidden="true" node_ref=mirror></pre>
                <textarea
                    id=label
                    aria-label=label
                    aria-invalid=move || invalid.get().to_string()
                    rows="1"
                    node_ref=area
                    on:input=input
                ></textarea>
            </div>
        </div>
    }
    .into_any()
}

/// Puts the caret of an editor at a place in its text.
pub fn go_to(label: &str, text: &str, span: Span) {
    use wasm_bindgen::JsCast;
    let units = |at: usize| text[..text.floor_char_boundary(at)].encode_utf16().count() as u32;
    if let Some(area) = document()
        .get_element_by_id(label)
        .map(|element| element.unchecked_into::<web_sys::HtmlTextAreaElement>())
    {
        let _ = area.set_selection_range(units(span.start), units(span.end));
        let _ = area.focus();
    }
}
