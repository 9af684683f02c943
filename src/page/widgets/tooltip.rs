//! The definition of the name under the pointer.

use super::typeset::equation;
use leptos::prelude::*;
use std::rc::Rc;
use stepladder::notation::{Brevity, Names};
use stepladder::syntax::{Class, Token};
use wasm_bindgen::JsCast;

const BREVITY: Brevity = Brevity {
    map: 60,
    phrase: 150,
};

#[derive(Clone, PartialEq)]
struct Tip {
    definition: (Token, Vec<Token>),
    left: f64,
    top: f64,
}

#[derive(Clone, Copy)]
pub struct Tooltip(RwSignal<Option<Tip>>);

impl Tooltip {
    pub fn new() -> Tooltip {
        Tooltip(RwSignal::new(None))
    }

    pub fn is_shown(self) -> bool {
        self.0.with_untracked(Option::is_some)
    }

    pub fn hide(self) {
        self.0.set(None);
    }

    /// Defines the name that the pointer has come to, or hides if there is none.
    pub fn follow(self, names: Option<Rc<Names>>, event: &web_sys::MouseEvent) {
        let tip = names.and_then(|names| {
            let target: web_sys::Element = event.target()?.dyn_into().ok()?;
            let named = target.closest(".named").ok()??;
            let (name, place) = (named.text_content()?, named.get_bounding_client_rect());
            let body = names.definition(&name, &[], BREVITY)?;
            Some(Tip {
                definition: (Token::new(name, Class::Abbreviation), body),
                left: place.left(),
                top: place.bottom() + 6.0,
            })
        });
        if self.0.with_untracked(|old| *old != tip) {
            self.0.set(tip);
        }
    }

    pub fn view(self) -> impl IntoView {
        let shown = |tip: Tip| {
            let style = format!("--x:{}px;top:{}px", tip.left, tip.top);
            view! {
                <div class="tooltip" role="tooltip" style=style>{equation(tip.definition)}</div>
            }
        };
        move || self.0.get().map(shown)
    }
}
