//! The page. `app`, `session` and `stage` hold its state; the other modules are its parts.

mod address;
mod app;
mod browser;
mod camera;
mod canvas;
mod compare;
mod controls;
mod definition;
mod editor;
mod export;
mod graph;
mod graph_drawing;
mod header;
mod hints;
mod inputs;
mod inspector;
mod job;
mod pane;
mod practice;
mod session;
mod sheet;
mod shown;
mod stage;
mod steps;
mod theorems;
mod typeset;
mod widgets;

use app::{App, Drawer};
use leptos::{ev, prelude::*, task::spawn_local};
use stepladder::notation::{font_faces, symbol_face};
use widgets::button;

pub fn start() {
    console_error_panic_hook::set_once();
    leptos::mount::mount_to_body(|| {
        let ready = RwSignal::new(None);
        spawn_local(async move { ready.set(Some(prepare().await)) });
        move || ready.get().map(|app| untrack(|| page(app)))
    });
    browser::work_offline();
}

/// Everything runs for the first time here, and is compiled as it does, so each part has a task of its own.
async fn prepare() -> App {
    browser::add_style(&(font_faces() + &symbol_face()));
    browser::breathe().await;
    let app = App::new().await;
    browser::breathe().await;
    app.open_address();
    browser::breathe().await;
    app
}

fn page(app: App) -> impl IntoView {
    listen(app);
    follow_drawer(app);
    let comparing = Memo::new(move |_| {
        app.work
            .with(|work| work.compare.is_some() && work.practice.is_none())
    });
    let embedded = Memo::new(move |_| app.work.with(|work| work.embed));
    view! {
        <div class="page" class:embedded=embedded class:comparing=comparing class:with-drawer=move || app.drawer.get().is_some()>
            {move || (!embedded.get()).then(|| header::header(app))}
            <main>
                {move || (!embedded.get()).then(|| view! { <div class="side">{inputs::inputs(app)} {steps::side_list(app)}</div> })}
                <div class="centre">
                    {move || embedded.get().then(|| header::embedded_heading(app))}
                    {notice(app)}
                    {move || comparing.get().then(|| compare::bar(app))}
                    <div class="panes">{pane::pane(app, app.main)} {move || comparing.get().then(|| pane::pane(app, app.other))}</div>
                </div>
                {move || app.drawer.get().map(|open| drawer(app, open))}
                {export::dialogs(app)}
                {typeset::tooltip(app)}
            </main>
        </div>
    }
}

fn listen(app: App) {
    window_event_listener(ev::popstate, move |_| app.open_address());
    window_event_listener(ev::keydown, move |event| controls::on_key(app, &event));
    window_event_listener(ev::dragover, |event| event.prevent_default());
    window_event_listener(ev::drop, move |event| {
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            event.prevent_default();
            app.open_file(file);
        }
    });
    window_event_listener(ev::pagehide, move |_| app.save_now());
    window_event_listener(ev::beforeprint, move |_| app.printing.set(true));
    window_event_listener(ev::afterprint, move |_| app.printing.set(false));
}

/// A drawer takes the focus as it opens, and gives it back as it closes.
fn follow_drawer(app: App) {
    Effect::new(move |opener: Option<Option<web_sys::Element>>| {
        let (opener, active) = (opener.flatten(), document().active_element());
        if app.drawer.get().is_none() {
            if let Some(opener) = opener {
                browser::focus(&opener);
            }
            return None;
        }
        request_animation_frame(|| {
            if let Ok(Some(drawer)) = document().query_selector(".drawer:not(:focus-within)") {
                browser::focus(&drawer);
            }
        });
        // An item of a menu is hidden by then, so the menu stands for it.
        let menu = |it: &web_sys::Element| it.closest(".menu").ok()??.first_element_child();
        let outside = active.filter(|it| it.closest(".drawer").ok().flatten().is_none());
        outside.map(|it| menu(&it).unwrap_or(it)).or(opener)
    });
}

fn notice(app: App) -> impl IntoView {
    let shown = move |text: String| {
        view! {
            <div class="notice" role="alert">
                <span>{widgets::message(&text)}</span>
                {move || app.held.get().then(|| button("Run it", move || app.release()))}
                {button("Dismiss", move || app.notice.set(None))}
            </div>
        }
    };
    move || app.notice.get().map(shown)
}

fn drawer(app: App, open: Drawer) -> AnyView {
    let (title, content) = match open {
        Drawer::Rules => ("Rules", sheet::sheet(app)),
        Drawer::Graph => ("Reachable configurations", graph::graph(app)),
        Drawer::Definition => ("Edit the rules", definition::definition(app)),
        Drawer::Theorems => ("Theorems", theorems::theorems(app)),
    };
    let escape = move |event: ev::KeyboardEvent| {
        // In the editor, Escape may only be meant for an input method.
        if event.key() == "Escape" && !event.is_composing() {
            app.drawer.set(None);
        }
    };
    view! {
        <section class="drawer" aria-label=title tabindex="-1" on:keydown=escape>
            <div class="drawer-head"><h2>{title}</h2> {widgets::icon_button("Close", widgets::CLOSE, move || app.drawer.set(None))}</div>
            {content}
        </section>
    }
    .into_any()
}
