//! The dialogs that take work out of the page: as a link, or as a file.

use super::{app::*, browser, job::*, stage::Scene, widgets::*};
use leptos::{prelude::*, task::spawn_local};
use std::sync::Arc;
use stepladder::export::{Document, Format, ProofPackage, TooLarge, json};
use stepladder::language::RuleSet;
use stepladder::link::Work;
use stepladder::notation::{Brevity, Figure, Style};
use stepladder::text::shortened;
use wasm_bindgen::JsValue;

const SUBJECTS: &[(&str, &str)] = &[
    ("tree", "This tree, as it is folded"),
    ("step", "This step, in full"),
    ("run", "The whole run"),
    ("rules", "The rule sheet"),
];
const FORMATS: &[(&str, &str)] = &[
    ("ebproof", "LaTeX (ebproof)"),
    ("bussproofs", "LaTeX (bussproofs)"),
    ("typst", "Typst"),
    ("svg", "SVG"),
    ("png", "PNG"),
    ("text", "Unicode text"),
    ("json", "JSON"),
];
const PREVIEW: usize = 20_000;

pub fn dialogs(app: App) -> AnyView {
    let shown = move |kind: Dialog| {
        let dialog = NodeRef::<leptos::html::Dialog>::new();
        dialog.on_load(|dialog| request_animation_frame(move || drop(dialog.show_modal())));
        let (title, content) = if kind == Dialog::Share {
            ("Share", share(app))
        } else {
            ("Export", export(app))
        };
        let close = move || {
            if let Some(dialog) = dialog.get_untracked() {
                dialog.close();
            }
        };
        view! {
            <dialog aria-label=title node_ref=dialog on:close=move |_| app.dialog.set(None)>
                <div class="drawer-head"><h2>{title}</h2> {icon_button("Close", CLOSE, close)}</div>
                {content}
            </dialog>
        }
    };
    (move || app.dialog.get().map(shown)).into_any()
}

/// Does something that the browser may refuse, and says how it went.
fn attempt(
    said: RwSignal<String>,
    done: &'static str,
    action: impl Future<Output = Result<(), JsValue>> + 'static,
) {
    spawn_local(async move {
        let refused = |error: JsValue| {
            format!(
                "That did not work: {}.",
                error.as_string().unwrap_or("the browser refused it".into())
            )
        };
        said.try_set(action.await.map_or_else(refused, |()| done.into()));
    });
}

fn share(app: App) -> AnyView {
    let (work, said) = (app.work.get_untracked(), RwSignal::new(String::new()));
    let field = move |label: &'static str, about: &'static str, text: String| {
        let select_all = |event: leptos::ev::FocusEvent| {
            event_target::<web_sys::HtmlInputElement>(&event).select()
        };
        let copied = text.clone();
        let copy = move || {
            let text = copied.clone();
            attempt(
                said,
                "Copied.",
                async move { browser::copy_text(&text).await },
            );
        };
        view! {
            <div class="caption"><label for=label>{label}</label> <span>{about}</span></div>
            <div class="row"><input type="text" id=label readonly value=text on:focus=select_all /> {button("Copy", copy)}</div>
        }
    };
    let frame = format!(
        "<iframe src=\"{}\" title=\"Derivation\" width=\"100%\" height=\"480\"></iframe>",
        App::link(&Work {
            embed: true,
            ..work.clone()
        })
        .replace('&', "&amp;")
    );
    view! {
        <p class="remark">"The link holds everything, your own rules too. Nothing is sent anywhere."</p>
        {field("Link", "just as it is now", App::link(&work))}
        {work.practice.map(|_| field("Exercise", "without your moves", App::link(&Work { moves: Vec::new(), ..work.clone() })))}
        {field("Embed", "only the tree and its controls, for course notes", frame)}
        <p class="said" aria-live="polite">{move || said.get()}</p>
    }
    .into_any()
}

/// An export's text; `format` is `None` for JSON.
async fn written(app: App, subject: &str, format: Option<Format>) -> Result<String, String> {
    let (session, nothing) = (app.main, || "There is no tree to export.".to_string());
    let refused = |error: TooLarge| format!("This cannot be exported: {error}.");
    let brevity = session.stage.scene.with_value(|scene| {
        scene
            .as_ref()
            .map_or(Brevity::NONE, |scene| scene.brevity())
    });
    let (document, format) = match subject {
        "rules" => {
            let format = format.ok_or(
                "The rule sheet has no JSON form; save its definition from “Edit the rules”.",
            )?;
            let language = app.language.get_untracked();
            let settings = language.settings(&app.work.get_untracked().request.options)?;
            (
                Document::of_rules(&RuleSet::new(language, settings), &[app.semantics()]),
                format,
            )
        }
        "tree" => {
            let copy = |scene: &Scene| (scene.tree.clone(), scene.root, scene.names.clone());
            let (tree, root, names) = session
                .stage
                .scene
                .with_value(|it| it.as_ref().map(copy))
                .ok_or_else(nothing)?;
            let Some(format) = format else {
                return json::tree_paced(&tree, root).await.map_err(refused);
            };
            let figure = Figure::new_paced(&tree, root, &names, Style::paper(brevity)).await;
            (
                Document::of_figure_paced(figure, &names, brevity).await,
                format,
            )
        }
        _ => {
            let (run, names) = session.shared().ok_or_else(nothing)?;
            let step = (subject == "step").then(|| session.step.get_untracked());
            let Some(format) = format else {
                return json::run_paced(&run, step).await.map_err(refused);
            };
            (
                Document::of_run_paced(&run, &names, step, Some(brevity), format)
                    .await
                    .map_err(refused)?,
                format,
            )
        }
    };
    format.render_paced(document).await.map_err(refused)
}

fn export(app: App) -> AnyView {
    let (subject, kind) = (
        RwSignal::new("tree".to_string()),
        RwSignal::new("ebproof".to_string()),
    );
    let (snippet, said) = (RwSignal::new(false), RwSignal::new(String::new()));
    let format = Memo::new(move |_| match kind.get().as_str() {
        "ebproof" => Some(Format::Latex {
            package: ProofPackage::Ebproof,
            snippet: snippet.get(),
        }),
        "bussproofs" => Some(Format::Latex {
            package: ProofPackage::Bussproofs,
            snippet: snippet.get(),
        }),
        "typst" => Some(Format::Typst {
            snippet: snippet.get(),
        }),
        "svg" | "png" => Some(Format::Svg),
        "text" => Some(Format::Text { columns: 120 }),
        _ => None,
    });
    let (text, writing) = (RwSignal::new(Ok(Arc::new(String::new()))), Job::new());
    Effect::new(move || {
        let (subject, format) = (subject.get(), format.get());
        said.set(String::new());
        writing.start(async move {
            text.set(
                in_slices(written(app, &subject, format))
                    .await
                    .map(Arc::new),
            )
        });
    });
    let give = move |copy: bool| {
        let (Ok(text), png) = (text.get_untracked(), kind.get_untracked() == "png") else {
            return;
        };
        let extension = if png {
            "png"
        } else {
            format.get_untracked().map_or("json", Format::extension)
        };
        let name = format!(
            "{}-{}.{extension}",
            app.language
                .with_untracked(|it| it.id.replace(['/', '.'], "-")),
            subject.get_untracked()
        );
        attempt(
            said,
            if copy { "Copied." } else { "Downloaded." },
            async move {
                match (png, copy) {
                    (true, true) => browser::copy_image(&browser::rasterise(&text).await?).await,
                    (true, false) => browser::download(&name, &browser::rasterise(&text).await?),
                    (false, true) => browser::copy_text(&text).await,
                    (false, false) => {
                        browser::download(&name, &browser::blob(&text, "application/octet-stream")?)
                    }
                }
            },
        );
    };
    let preview = move || match (text.get(), format.get_untracked()) {
        _ if writing.is_busy() => {
            view! { <p class="preview" aria-busy="true">"Writing…"</p> }.into_any()
        }
        (Err(why), _) => view! { <p class="problem" role="alert">{why}</p> }.into_any(),
        (Ok(svg), Some(Format::Svg)) if svg.len() < 100 * PREVIEW => {
            let source = format!("data:image/svg+xml,{}", js_sys::encode_uri_component(&svg));
            view! { <div class="preview picture" tabindex="0"><img src=source alt="The picture to export" /></div> }
                .into_any()
        }
        (Ok(text), _) => {
            view! { <pre class="preview" tabindex="0">{shortened(&text, PREVIEW)}</pre> }.into_any()
        }
    };
    let has_preamble = move || {
        matches!(
            format.get(),
            Some(Format::Latex { .. } | Format::Typst { .. })
        )
    };
    view! {
        <div class="row">
            {select("What", choices(SUBJECTS), subject.into(), move |chosen| subject.set(chosen))}
            {select("Format", choices(FORMATS), kind.into(), move |chosen| kind.set(chosen))}
            <label class="field" class:hidden=move || !has_preamble()>
                <input type="checkbox" on:change=move |event| snippet.set(event_target_checked(&event)) /> <span>"Snippet only"</span>
            </label>
        </div>
        {preview}
        <fieldset class="row" disabled=move || writing.is_busy()>
            {button("Copy", move || give(true))}
            {button("Download", move || give(false))}
            <p class="said" aria-live="polite">{move || said.get()}</p>
        </fieldset>
    }
    .into_any()
}
