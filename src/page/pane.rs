//! One run on the screen: its controls and outcome, its tree, and what is said of the selected node.

use super::{
    app::*, canvas::canvas, controls::*, editor, inspector, practice, session::*, typeset::maths,
    widgets::*,
};
use leptos::prelude::*;
use stepladder::engine::Outcome;
use stepladder::limits;
use stepladder::notation::{Arrangement, Remedy};
use stepladder::syntax::Grammar;
use stepladder::text::{Span, grouped, listed};

pub fn pane(app: App, session: Session) -> AnyView {
    let practising =
        Memo::new(move |_| session.is_main && app.work.with(|work| work.practice.is_some()));
    let top = move || {
        if practising.get() {
            return practice::bar(app);
        }
        view! {
            <div class="run-bar">{controls(app, session)} {status(app, session)}</div>
            {explanation(app, session)}
            {choices(app, session)}
        }
        .into_any()
    };
    view! {
        <section class="pane" aria-label=if session.is_main { "Run" } else { "Compared run" }>
            {top}
            {tools(session)}
            <div class="stage">{canvas(app, session)}</div>
            <div class="foot">
                {move || if practising.get() { practice::panel(app) } else { inspector::inspector(app, session) }}
                {inspector::legend(app, session)}
            </div>
        </section>
    }
    .into_any()
}

fn status(app: App, session: Session) -> AnyView {
    let outcome = Memo::new(move |_| session.report.with(|report| report.outcome));
    let reading = Memo::new(move |_| app.loading.is_busy() || session.reading.is_busy());
    let stale = Memo::new(move |_| {
        reading.get() || session.error.with(Option::is_some) || app.is_broken() || app.held.get()
    });
    let text = move || match (reading.get(), stale.get()) {
        (true, _) => "Reading…".into(),
        (_, true) => "Not run".into(),
        _ => session.report.with(|report| report.headline.clone()),
    };
    let action = move || match outcome.get() {
        _ if stale.get() => None,
        None => {
            let progress = move || session.report.with(|report| report.progress.to_string());
            Some(view! { <progress aria-label="Budget used" value=progress></progress> {button("Stop", move || session.stop())} }.into_any())
        }
        Some(Outcome::Limit(limit)) if limit.is_budget() => {
            Some(button("Continue", move || session.resume()))
        }
        _ => None,
    };
    let class = move || {
        format!(
            "status {}",
            outcome
                .get()
                .filter(|_| !stale.get())
                .map_or("", Outcome::name)
        )
    };
    let other = move || {
        (!session.is_main)
            .then(|| session.error.get())
            .flatten()
            .map(|error| view! { <span class="status">{message(&error.to_string())}</span> })
    };
    view! { <p class=class role="status" aria-busy=move || (reading.get() || outcome.get().is_none()).to_string()>{text}</p> {action} {other} }.into_any()
}

/// The state with more names in it, each 0.
fn with_zeros(state: &str, names: &[String]) -> String {
    let (state, empty) = (state.trim(), Grammar::is_empty_state(state));
    let separator = [" ↦ ", " -> ", " → ", ":"]
        .into_iter()
        .find(|it| empty || state.contains(it.trim()))
        .unwrap_or(" = ");
    let entries = names
        .iter()
        .map(|name| format!("{name}{separator}0"))
        .collect::<Vec<_>>()
        .join(", ");
    match state.strip_suffix(['}', ']']) {
        _ if empty => format!("{{{entries}}}"),
        Some(open) => format!("{open}, {entries}{}", &state[open.len()..]),
        None => format!("{state}, {entries}"),
    }
}

fn explanation(app: App, session: Session) -> AnyView {
    let report = Memo::new(move |_| {
        session.report.with(|it| Report {
            headline: String::new(),
            progress: 0.0,
            ..it.clone()
        })
    });
    let away = Memo::new(move |_| {
        report.with(|it| {
            it.steps.is_some()
                && it.outcome == Some(Outcome::Stuck)
                && session.step.get() < it.trees
        })
    });
    let remedy = move |remedy: Remedy| match remedy {
        Remedy::Declare(names) => {
            let label = format!(
                "Add {} to the state",
                if names.len() > 4 {
                    "the missing names".into()
                } else {
                    listed(&names, "and")
                }
            );
            button(label, move || {
                app.change_request(History::Push, |request| {
                    request.state = with_zeros(&request.state, &names)
                })
            })
        }
        Remedy::MoreInput => button("Type another number", move || {
            let input = app.work.get_untracked().request.input;
            editor::go_to("Input", &input, Span::new(input.len(), input.len()));
        }),
    };
    let shown = move || {
        let Report {
            sentence,
            others,
            remedy: cure,
            notes,
            trees,
            outcome,
            ..
        } = report.get();
        let others = (!others.is_empty()).then(|| {
            view! { <details><summary>"Other near misses"</summary> <ul>{others.into_iter().map(|it| view! { <li>{it}</li> }).collect::<Vec<_>>()}</ul></details> }
        });
        let there = move || {
            away.get()
                .then(|| button("Show where", move || go_to_step(app, session, trees)))
        };
        let failure = (!sentence.is_empty()).then(|| view! { <div class="explanation" class:stuck=outcome == Some(Outcome::Stuck)><p>{sentence}</p> {there} {cure.map(remedy)} {others}</div> });
        (
            failure,
            notes
                .into_iter()
                .map(|note| view! { <p class="explanation">{note}</p> })
                .collect::<Vec<_>>(),
        )
    };
    let fresh = Memo::new(move |_| session.error.with(Option::is_none));
    (move || fresh.get().then(shown)).into_any()
}

fn choices(app: App, session: Session) -> AnyView {
    let choice = move |(index, it): (usize, Choice)| {
        let pick = move |_| {
            let step = session.step.get_untracked();
            app.change(History::Replace, |work| {
                work.picks.retain(|(earlier, _)| *earlier < step);
                work.picks.push((step, index));
                work.step = step;
            });
        };
        let name = if it.label.is_empty() {
            format!("({})", it.rule).into_any()
        } else {
            maths(it.label)
        };
        view! { <button type="button" aria-pressed=it.taken.to_string() on:click=pick><span class="rule">{name}</span> " " {maths(it.result)}</button> }
    };
    let shown = move |all: Vec<Choice>| {
        view! {
            <div class="choices" role="group" aria-label="Possible steps">
                <span>{format!("{} steps are possible:", all.len())}</span>
                {all.into_iter().enumerate().map(choice).collect::<Vec<_>>()}
                {quiet_button("See the graph", move || app.drawer.set(Some(Drawer::Graph)))}
            </div>
        }
    };
    (move || {
        Some(session.choices.get())
            .filter(|all| session.is_main && !all.is_empty())
            .map(shown)
    })
    .into_any()
}

fn number_field(label: &'static str, act: impl Fn(u32) + 'static) -> AnyView {
    let change = move |event| {
        if let Ok(number) = event_target_value(&event).parse() {
            act(number);
        }
    };
    view! { <label class="field"><span>{label}</span> <input type="number" min="0" on:change=change /></label> }
        .into_any()
}

fn tools(session: Session) -> AnyView {
    let stage = session.stage;
    let outline = Signal::derive(move || stage.arrangement.get() == Arrangement::Outline);
    let rearrange = move || {
        stage.arrangement.set(if outline.get_untracked() {
            Arrangement::Tree
        } else {
            Arrangement::Outline
        });
        stage.first_view();
    };
    let zoom = move |factor: f32| {
        move || {
            stage.touched.set_value(true);
            stage.camera.zoom_by(factor, None);
        }
    };
    let view_menu = vec![
        toggle("Outline", outline, rearrange),
        toggle(
            "Write names out",
            Signal::derive(move || !stage.named.get()),
            move || stage.set_named(!stage.named.get_untracked()),
        ),
        button("Focus on the selected node", move || {
            stage.focus(stage.selected.get_untracked())
        }),
        button("Back to the first view", move || stage.focus(0)),
        number_field("Expand to depth", move |depth| {
            stage.open_to(depth as usize)
        }),
        number_field("Go to node", move |number| {
            stage.go_to_node(number.saturating_sub(1))
        }),
    ];
    let trail = Memo::new(move |_| stage.shown.with(|shown| shown.trail.clone()));
    let crumbs = move || {
        let all = trail.get();
        let crumb = |(at, (id, name)): (usize, &(usize, String))| {
            let id = *id;
            view! { {quiet_button(if at == 0 { "Whole tree" } else { name }, move || stage.focus(id))} <span aria-hidden="true">"›"</span> }
        };
        let shown: Vec<_> = all
            .iter()
            .enumerate()
            .filter(|(at, _)| *at == 0 || at + 3 >= all.len())
            .map(crumb)
            .collect();
        (!shown.is_empty()).then(|| view! { <div class="crumbs" role="group" aria-label="Breadcrumb">{shown} <span>"this subtree"</span></div> })
    };
    let crowded = format!(
        "About {} nodes open at once; focus on a subtree to go deeper.",
        grouped(limits::OPEN_NODES as u64)
    );
    view! {
        <div class="tools">
            {crumbs}
            {move || stage.crowded.get().then(|| view! { <span class="crowded">{crowded.clone()}</span> })}
            <div class="tool-buttons">
                {button("Expand all", move || stage.open_to(usize::MAX))}
                {button("Collapse all", move || stage.open_to(0))}
                {icon_button("Zoom out", MINUS, zoom(1.0 / 1.2))}
                {icon_button("Zoom in", PLUS, zoom(1.2))}
                {button("Fit", move || stage.frame(false))}
                {menu("View", view_menu)}
            </div>
        </div>
    }
    .into_any()
}
