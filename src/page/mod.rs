//! The page. Each folder uses only those before it:
//!
//! 1. `browser`: the browser's services.
//! 2. `widgets`: buttons, editors and typeset mathematics.
//! 3. `canvas`: a tree on the screen.
//! 4. `state`: the reader's work, its runs, and where it is kept.
//! 5. `panels`: what stands around the tree.

mod browser;
mod canvas;
mod panels;
mod state;
mod widgets;

use leptos::{ev, prelude::*, task::spawn_local};
use state::{App, open_address, open_file};
use stepladder::notation::{font_faces, symbol_face};

pub fn start() {
    console_error_panic_hook::set_once();
    leptos::mount::mount_to_body(|| {
        let ready = RwSignal::new(None);
        spawn_local(async move { ready.set(Some(prepare().await)) });
        let page = |app| {
            listen(app);
            panels::frame(app)
        };
        move || ready.get().map(|app| untrack(|| page(app)))
    });
    browser::work_offline();
}

/// Everything runs for the first time here, and is compiled as it does, so each part has a task of
/// its own.
async fn prepare() -> App {
    browser::add_style(&(font_faces() + &symbol_face()));
    browser::breathe().await;
    let app = App::new().await;
    browser::breathe().await;
    open_address(app);
    browser::breathe().await;
    app
}

fn listen(app: App) {
    window_event_listener(ev::popstate, move |_| open_address(app));
    app.follow_view();
    browser::never_drop_focus();
    panels::take_keys(app);
    window_event_listener(ev::keydown, move |event| panels::on_key(app, &event));
    window_event_listener(ev::dragover, |event| event.prevent_default());
    window_event_listener(ev::drop, move |event| {
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            event.prevent_default();
            open_file(app, file);
        }
    });
    window_event_listener(ev::pagehide, move |_| {
        app.apply_typed_rules();
        app.keeper.leave();
    });
    // A phone may end a hidden tab with no further word.
    window_event_listener(ev::blur, move |_| app.keeper.flush());
    window_event_listener(ev::beforeprint, move |_| app.printing.set(true));
    window_event_listener(ev::afterprint, move |_| app.printing.set(false));
}
