//! The keyboard's focus.

use leptos::{ev, prelude::*};
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlElement, MutationObserver, MutationObserverInit};

const FOCUSABLE: &str =
    "[tabindex='0']:not(.splitter), button:enabled:not([tabindex='-1']), summary";

/// Moves the focus, and leaves the page scrolled as it is.
pub fn focus(element: &Element) {
    let place = (
        window().scroll_x().unwrap_or(0.0),
        window().scroll_y().unwrap_or(0.0),
    );
    let _ = element.unchecked_ref::<HtmlElement>().focus();
    window().scroll_to_with_x_and_y(place.0, place.1);
}

/// A browser drops the focus when the control that has it goes, and a keyboard must then start
/// again from the top. This hands it to the nearest control that is left.
pub fn never_drop_focus() {
    let way = StoredValue::new_local(Vec::<Element>::new());
    window_event_listener(ev::focusin, move |event| {
        let target = event.target().and_then(|target| target.dyn_into().ok());
        way.set_value(
            std::iter::successors(target, |element: &Element| element.parent_element()).collect(),
        );
    });
    window_event_listener(ev::pointerdown, move |_| way.set_value(Vec::new()));
    let rescue = Closure::<dyn Fn()>::new(move || {
        let gone = way.with_value(|way| way.first().is_some_and(|last| !last.is_connected()));
        if !gone || document().active_element() != document().body().map(Element::from) {
            return;
        }
        let left = way
            .get_value()
            .into_iter()
            .filter(|element| element.is_connected());
        if let Some(near) = left
            .filter_map(|around| around.query_selector(FOCUSABLE).ok()?)
            .next()
        {
            focus(&near);
        }
    });
    let changes = MutationObserverInit::new();
    changes.set_child_list(true);
    changes.set_subtree(true);
    if let Ok(observer) = MutationObserver::new(rescue.into_js_value().unchecked_ref()) {
        let _ = observer.observe_with_options(&document(), &changes);
    }
}
