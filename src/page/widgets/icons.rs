//! Icons, each a path on a grid of 24 by 24.

use leptos::prelude::*;

pub const FIRST: &str = "M6 5v14M18 6l-8 6 8 6z";
pub const PREVIOUS: &str = "M15 5l-7 7 7 7";
pub const NEXT: &str = "M9 5l7 7-7 7";
pub const LAST: &str = "M18 5v14M6 6l8 6-8 6z";
pub const PLAY: &str = "M8 5l11 7-11 7z";
pub const PAUSE: &str = "M9 5v14M15 5v14";
pub const CLOSE: &str = "M6 6l12 12M18 6L6 18";
pub const PLUS: &str = "M12 6v12M6 12h12";
pub const MINUS: &str = "M6 12h12";
pub const LEFT_PANE: &str = "M4 5h16v14H4zM10 5v14";
pub const BOTTOM_PANE: &str = "M4 5h16v14H4zM4 14h16";
pub const LADDER: &str = "M9 3L5 21M15 3l4 18M8 8h8M7 13h10M6 18h12";

pub fn icon(path: &'static str) -> AnyView {
    view! { <svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=path /></svg> }
        .into_any()
}
