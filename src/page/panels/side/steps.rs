//! The list of a run's configurations.

use crate::page::browser::{self, Job, in_slices};
use crate::page::state::App;
use crate::page::widgets::{definitions, maths, quiet_button};
use leptos::prelude::*;
use stepladder::engine::{Configuration, Outcome, Run};
use stepladder::notation::{Brevity, Legend, Names, configuration_focus};
use stepladder::pace::pause;
use stepladder::syntax::{ANY, Class, Focus, Mark, Token};
use stepladder::text::grouped;

/// Steps in the list at one time.
const PAGE: u64 = 50;
/// Tokens to keep before a mark.
const LEAD: usize = 14;
const BRIEF: Brevity = Brevity {
    map: 30,
    phrase: 24,
};

#[derive(Clone)]
struct Row {
    number: u64,
    arrow: String,
    /// With what its own step changed marked, and with the next step's redex marked.
    tokens: [Vec<Token>; 2],
    label: Vec<Token>,
    rule: String,
}

/// Leaves out the start of a long configuration, so that what is marked in it stays in sight.
fn around_mark(mut tokens: Vec<Token>) -> Vec<Token> {
    let marked = tokens
        .iter()
        .position(|token| ![Mark::None, Mark::CONTEXT].contains(&token.mark))
        .filter(|at| *at > 2 * LEAD);
    if let Some(cut) = marked.and_then(|at| (at - LEAD..at).find(|at| tokens[*at].is_space())) {
        tokens.splice(..cut, [Token::new("…", Class::Symbol)]);
    }
    tokens
}

fn in_first_part(focus: &[Focus]) -> Vec<Focus> {
    let inside = |focus: &Focus| {
        Some(Focus {
            path: focus.path.strip_prefix(&[0])?.to_vec(),
            ..focus.clone()
        })
    };
    focus.iter().filter_map(inside).collect()
}

async fn rows(run: &Run, names: &Names, first: u64) -> Vec<Row> {
    let problem = &run.problem;
    let print = |configuration: &Configuration, focus: &[Focus]| {
        let whole = problem.show(configuration);
        around_mark(match whole.operands() {
            [phrase, store] if problem.hides(store) => {
                names.print(phrase, ANY, BRIEF, &in_first_part(focus), 120)
            }
            _ => names.print(&whole, ANY, BRIEF, focus, 120),
        })
    };
    let start = |number: u64, configuration: &Configuration| Row {
        number,
        arrow: String::new(),
        tokens: [(); 2].map(|()| print(configuration, &[])),
        label: Vec::new(),
        rule: String::new(),
    };
    let mut rows: Vec<Row> = Vec::new();
    for step in run.steps_from(first).take(PAGE as usize) {
        let [before, after] = configuration_focus(problem, &step.proof);
        let mut earlier = rows
            .pop()
            .unwrap_or_else(|| start(step.number - 1, &step.before));
        earlier.tokens[1] = print(&step.before, &before);
        rows.push(earlier);
        let (tokens, top) = (
            print(&step.after, &after),
            problem.working_rule(&step.proof),
        );
        rows.push(Row {
            number: step.number,
            arrow: problem
                .grammar()
                .judgment(problem.goal.judgment)
                .arrow
                .clone(),
            tokens: [tokens.clone(), tokens],
            label: step
                .proof
                .answer()
                .map(|answer| problem.label(&answer.outputs))
                .unwrap_or_default(),
            rule: top
                .map(|rule| problem.language().rule(rule).name.clone())
                .unwrap_or_default(),
        });
        pause().await;
    }
    if rows.is_empty() {
        vec![start(0, &problem.initial())]
    } else {
        rows
    }
}

fn row(app: App, row: Row) -> AnyView {
    let (session, number, element) = (app.main, row.number, NodeRef::<leptos::html::Button>::new());
    let current = Memo::new(move |_| session.step.get() == number);
    let next = Memo::new(move |_| session.step.get() == number + 1);
    Effect::new(move || {
        if let Some(element) = element.get().filter(|_| current.get()) {
            keep_in_view(&element);
        }
    });
    let rule = if row.label.is_empty() {
        row.rule.into_any()
    } else {
        maths(row.label)
    };
    let configuration = move || maths(row.tokens[usize::from(next.get())].clone());
    view! {
        <li value=number.to_string()>
            <button
                type="button"
                node_ref=element
                tabindex=move || if current.get() || number == 0 { "0" } else { "-1" }
                aria-current=move || current.get().then_some("step")
                on:click=move |_| app.go_to_step(session, number.max(1))
            >
                <span class="number">{grouped(number)}</span>
                <span class="arrow maths">{row.arrow}</span>
                <span class="configuration">{configuration}</span>
                <span class="rule">{rule}</span>
            </button>
        </li>
    }
    .into_any()
}

/// Scrolls the list alone: on a phone, the page must stay where it is.
fn keep_in_view(row: &web_sys::Element) {
    request_animation_frame({
        let row = row.clone();
        move || {
            let Some(list) = row.closest(".list").ok().flatten() else {
                return;
            };
            let (inner, outer) = (
                row.get_bounding_client_rect(),
                list.get_bounding_client_rect(),
            );
            let margin = ((outer.height() - inner.height()) / 2.0).clamp(0.0, 60.0);
            let (above, below) = (
                inner.top() - outer.top() - margin,
                inner.bottom() - outer.bottom() + margin,
            );
            list.scroll_by_with_x_and_y(0.0, if above < 0.0 { above } else { below.max(0.0) });
        }
    });
}

/// The numbers of the first and the last row that are in sight, or would be but for the names under
/// them.
fn in_sight(list: &web_sys::Element) -> Option<(u64, u64)> {
    let top = list.get_bounding_client_rect().top();
    let bottom = list.parent_element()?.get_bounding_client_rect().bottom();
    let seen = |row: web_sys::Element| {
        let place = row.get_bounding_client_rect();
        let number = row.get_attribute("value")?.parse().ok();
        number.filter(|_| place.bottom() > top && place.top() < bottom)
    };
    let rows = std::iter::successors(list.first_element_child(), |row| row.next_element_sibling());
    let mut seen = rows.filter_map(seen);
    let first = seen.next()?;
    Some((first, seen.last().unwrap_or(first)))
}

/// Defines the names of some rows that the tree does not have.
fn names_of(app: App, rows: &[Row], (first, last): (u64, u64)) -> Legend {
    let next = app.main.step.get();
    let rows = rows
        .iter()
        .filter(|row| (first..=last).contains(&row.number));
    let rows: Vec<&[Token]> = rows
        .map(|row| &row.tokens[usize::from(row.number + 1 == next)][..])
        .collect();
    app.main.other_names(&rows, BRIEF)
}

pub fn configurations(app: App) -> AnyView {
    let session = app.main;
    let counts = Memo::new(move |_| {
        session.settled.track();
        session
            .report
            .with_untracked(|report| (report.steps.unwrap_or(0), report.trees, report.outcome))
    });
    let first =
        Memo::new(move |_| (session.step.get().min(counts.get().0).max(1) - 1) / PAGE * PAGE + 1);
    let (listed, listing) = (RwSignal::new(None::<(_, _, Vec<Row>)>), Job::new());
    // The tree is what the reader is waiting for, so the list follows it by a frame.
    Effect::new(move || {
        session.settled.track();
        let (first, counts) = (first.get(), counts.get());
        listing.start(async move {
            browser::after_frame().await;
            if let Some((run, names)) = session.shared() {
                listed.set(Some((
                    first,
                    counts,
                    in_slices(rows(&run, &names, first)).await,
                )));
            }
        });
    });
    let list = move |(first, (steps, trees, outcome), rows): (
        u64,
        (u64, u64, Option<Outcome>),
        Vec<Row>,
    )| {
        let jump = move |label: String, step: u64| {
            view! {
                <li class="jump">{quiet_button(label, move || app.go_to_step(session, step))}</li>
            }
        };
        let last = match outcome {
            _ if first + PAGE <= steps => Some(jump("Later steps".into(), first + PAGE)),
            Some(outcome) if trees > steps => {
                Some(jump(format!("No further step: {}", outcome.name()), trees))
            }
            _ => None,
        };
        (
            (first > 1).then(|| jump("Earlier steps".into(), first - 1)),
            rows.into_iter()
                .map(|listed| row(app, listed))
                .collect::<Vec<_>>(),
            last,
        )
    };
    let (element, seen, looking) = (
        NodeRef::<leptos::html::Ol>::new(),
        RwSignal::new((0, 0)),
        Job::new(),
    );
    let look = move || {
        looking.start(async move {
            browser::after_frame().await;
            let now = element.get_untracked().and_then(|list| in_sight(&list));
            seen.maybe_update(|seen| now.is_some_and(|now| std::mem::replace(seen, now) != now));
        })
    };
    Effect::new(move || {
        listed.track();
        session.stage.shown.track();
        look();
    });
    let legend =
        Memo::new(
            move |old: Option<&Legend>| match (&*listed.read(), listing.is_busy()) {
                (Some((.., rows)), false) => names_of(app, rows, seen.get()),
                // Until the rows of a new run come, those that are shown have the old run's names.
                _ => old.cloned().unwrap_or_default(),
            },
        );
    // The names take their room from the list, and must not cover the step in hand.
    let has_names = Memo::new(move |_| !legend.with(Vec::is_empty));
    Effect::new(move || {
        let (first, last) = seen.get_untracked();
        if has_names.get()
            && (first..=last).contains(&session.step.get_untracked())
            && let Some(list) = element.get_untracked()
            && let Ok(Some(row)) = list.query_selector("[aria-current]")
        {
            keep_in_view(&row);
        }
    });
    let names = move || {
        let legend = Some(legend.get()).filter(|legend| !legend.is_empty())?;
        Some(view! {
            <section class="step-names" tabindex="0" aria-label="Names in the steps">{definitions(legend)}</section>
        })
    };
    let hover = move |event| app.tooltip.follow(session.names(), &event);
    view! {
        <h2>"Steps"</h2>
        <ol
            class="list steps"
            aria-label="Steps"
            node_ref=element
            on:scroll=move |_| look()
            on:mouseover=hover
            on:mouseleave=move |_| app.tooltip.hide()
        >
            {move || listed.get().map(list)}
        </ol>
        {names}
    }
    .into_any()
}
