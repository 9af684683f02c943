//! A tree, a run or the rule sheet as a file.

use super::attempt::attempt;
use crate::page::browser::{self, Job, in_slices};
use crate::page::canvas::Scene;
use crate::page::panels::files::file_stem;
use crate::page::state::App;
use crate::page::widgets::{button, choices, select};
use leptos::prelude::*;
use std::{rc::Rc, sync::Arc};
use stepladder::export::{Document, Format, ProofPackage, Slides, TooLarge, json};
use stepladder::language::RuleSet;
use stepladder::notation::{Figure, Names, NodeId, Style, Tree};
use stepladder::text::shortened;

const SUBJECTS: &[(&str, &str)] = &[
    ("tree", "This tree, as it is folded"),
    ("step", "This step, in full"),
    ("run", "The whole run"),
    ("rules", "The rule sheet"),
];
const FORMATS: &[(&str, &str)] = &[
    ("ebproof", "LaTeX (ebproof)"),
    ("bussproofs", "LaTeX (bussproofs)"),
    ("beamer", "Slides (Beamer)"),
    ("typst", "Typst"),
    ("svg", "SVG"),
    ("png", "PNG"),
    ("text", "Unicode text"),
    ("json", "JSON"),
];
const PREVIEW: usize = 20_000;
const NOTHING: &str = "There is no tree to export.";

fn copy(scene: &Scene) -> (Tree, NodeId, Rc<Names>) {
    (scene.tree.clone(), scene.root, scene.names.clone())
}

/// A deck that builds a tree, or steps the run.
async fn slides(app: App, subject: &str, snippet: bool) -> Result<String, String> {
    let (session, slides) = (
        app.main,
        Slides {
            snippet,
            ..Slides::default()
        },
    );
    let step = (subject != "run").then(|| session.step.get_untracked());
    Ok(match subject {
        "rules" => {
            return Err("Slides are made of a tree or a run, and not of the rule sheet.".into());
        }
        // A claim's slides carry its verdict.
        _ if let Some(report) = session.claim() => slides.of_report_paced(&report, step).await,
        "tree" if !session.stage.is_empty() => {
            let (tree, root, names) = session.stage.with_scene(copy).ok_or(NOTHING)?;
            slides.of_tree_paced(tree, root, &names).await
        }
        _ => {
            let (run, names) = session.shared().ok_or(NOTHING)?;
            slides
                .of_run_paced(&run, &names, step.filter(|_| subject == "step"))
                .await
        }
    })
}

/// An export's text; `format` is `None` for JSON.
async fn written(app: App, subject: &str, format: Option<Format>) -> Result<String, String> {
    let session = app.main;
    let refused = |error: TooLarge| format!("This cannot be exported: {error}.");
    let brevity = session.stage.brevity();
    let step = (subject == "step").then(|| session.step.get_untracked());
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
        "tree" if !session.stage.is_empty() => {
            let (tree, root, names) = session.stage.with_scene(copy).ok_or(NOTHING)?;
            let Some(format) = format else {
                return json::tree_paced(&tree, root).await.map_err(refused);
            };
            let figure = Figure::new_paced(&tree, root, &names, Style::paper(brevity)).await;
            (
                Document::of_figure_paced(figure, &names, brevity).await,
                format,
            )
        }
        _ if let Some(report) = session.claim() => {
            let source = app.work.get_untracked().request.program;
            let Some(format) = format else {
                return json::report_paced(&report, &source, step)
                    .await
                    .map_err(refused);
            };
            let document = Document::of_report_paced(&report, step, Some(brevity), format).await;
            (document.map_err(refused)?, format)
        }
        _ => {
            let ((run, names), question) =
                session.shared().zip(session.question()).ok_or(NOTHING)?;
            let Some(format) = format else {
                return json::run_paced(&run, step).await.map_err(refused);
            };
            let document = match question.is_judgment() {
                true => {
                    Document::of_question_paced(&question, &run, step, Some(brevity), format).await
                }
                false => Document::of_run_paced(&run, &names, step, Some(brevity), format).await,
            };
            (document.map_err(refused)?, format)
        }
    };
    format.render_paced(document).await.map_err(refused)
}

pub fn export(app: App) -> AnyView {
    let (subject, kind) = (
        RwSignal::new("tree".to_string()),
        RwSignal::new("ebproof".to_string()),
    );
    let (snippet, said) = (RwSignal::new(false), RwSignal::new(String::new()));
    let format = Memo::new(move |_| match kind.get().as_str() {
        "ebproof" | "beamer" => Some(Format::Latex {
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
        let deck = (kind.get() == "beamer").then(|| snippet.get());
        said.set(String::new());
        writing.start(async move {
            let export = async move {
                match deck {
                    Some(snippet) => slides(app, &subject, snippet).await,
                    None => written(app, &subject, format).await,
                }
            };
            text.set(in_slices(export).await.map(Arc::new))
        });
    });
    let give = move |copy: bool| {
        let (Ok(text), png) = (text.get_untracked(), kind.get_untracked() == "png") else {
            return;
        };
        if png && copy {
            let picture = async move { browser::rasterise(&text).await };
            return attempt(said, "Copied.", browser::copy_png(picture));
        }
        let extension = if png {
            "png"
        } else {
            format.get_untracked().map_or("json", Format::extension)
        };
        let name = format!("{}-{}.{extension}", file_stem(app), subject.get_untracked());
        attempt(
            said,
            if copy { "Copied." } else { "Downloaded." },
            async move {
                match (png, copy) {
                    (true, _) => browser::download(&name, &browser::rasterise(&text).await?),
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
            view! {
                <div class="preview picture" tabindex="0">
                    <img src=source alt="The picture to export" />
                </div>
            }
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
                <input
                    type="checkbox"
                    on:change=move |event| snippet.set(event_target_checked(&event))
                />
                <span>"Snippet only"</span>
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
