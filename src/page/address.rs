//! Keeps the work in the address and in a draft, and opens it from them.

use super::{app::*, browser};
use leptos::{prelude::*, task::spawn_local};
use stepladder::definition::catalog;
use stepladder::language::{Example, Language};
use stepladder::link::Work;
use stepladder::text::shortened;
use wasm_bindgen::JsValue;

const DRAFT: &str = "stepladder.draft";
/// Set while work is being opened. If it is still there next time, that work brought the page down.
const OPENING: &str = "stepladder.opening";
/// Browsers refuse more than about ten changes of address a second.
const INTERVAL: f64 = 110.0;

#[derive(Default)]
pub struct Saver {
    last: f64,
    pending: bool,
    warned: bool,
}

fn mark(fragment: &str) -> String {
    format!("{} {}", fragment.len(), shortened(fragment, 200))
}

fn give_example(language: &Language, Work { request, .. }: &mut Work) {
    let semantics = language.semantics_named(&request.semantics);
    let own = language
        .examples
        .iter()
        .find(|it| language.semantics_named(&it.request.semantics) == semantics);
    let Some(Example {
        request: example, ..
    }) = own.or(language.examples.first())
    else {
        return;
    };
    let texts = [&mut request.program, &mut request.state, &mut request.input];
    for (text, default) in texts
        .into_iter()
        .zip([&example.program, &example.state, &example.input])
    {
        if text.is_empty() {
            text.clone_from(default);
        }
    }
}

impl App {
    /// Opens the work that the address holds, or else the draft, or else an example.
    pub fn open_address(self) {
        let address = window()
            .location()
            .hash()
            .unwrap_or_default()
            .trim_start_matches('#')
            .to_string();
        let (kind, fragment) = if address.is_empty() {
            ("draft", browser::stored(DRAFT).unwrap_or_default())
        } else {
            ("link", address)
        };
        let decoded = Work::decode(&fragment);
        let mut work = decoded.work;
        let mut notice = decoded
            .complaint
            .map(|complaint| format!("This {kind} {complaint}."));
        if catalog::source(&work.language).is_none() {
            if !work.language.is_empty() && work.definition.is_none() {
                notice = notice.or(Some(format!(
                    "This {kind} is for “{}”, a language that is not known here.",
                    shortened(&work.language, 40)
                )));
            }
            work.language = first_language().into();
        }
        for text in [&mut work.request.program, &mut work.request.state]
            .into_iter()
            .chain(&mut work.definition)
        {
            *text = with_plain_line_ends(text);
        }
        let held = !work.embed
            && !fragment.is_empty()
            && browser::stored(OPENING) == Some(mark(&fragment));
        self.saver.update_value(|saver| saver.pending = false);
        self.held.set(held);
        if held {
            notice = Some(format!(
                "This {kind} did not finish opening last time, so it has not been run."
            ));
        } else if !work.embed {
            browser::store(OPENING, Some(&mark(&fragment)));
        }
        let has_program = decoded.has_program;
        let adapt = move |language: &Language, work: &mut Work| {
            self.fit_opened(kind, language, work);
            if !has_program {
                give_example(language, work);
            }
        };
        self.adaptation
            .set_value(if held { None } else { Some(Box::new(adapt)) });
        self.notice.set(notice);
        self.set_work(work);
        // A link that could not be read whole stays as it came.
        if self.notice.with_untracked(Option::is_none) {
            self.write_address(History::Replace);
        }
        spawn_local(async move {
            browser::breathe().await;
            while untrack(|| self.is_reading()) {
                browser::sleep(20).await;
            }
            browser::store(OPENING, None);
        });
    }

    /// Deals with what the language of some opened work turns out to lack.
    fn fit_opened(self, kind: &str, language: &Language, work: &mut Work) {
        if self.is_broken() && !work.embed {
            self.drawer.set(Some(Drawer::Definition));
        }
        // No menu could take back a semantics or an option that the language does not have.
        if work.definition.is_none() {
            let unknown = language.semantics_named(&work.request.semantics).err();
            let unknown = unknown.or(language.settings(&work.request.options).err());
            if let (Some(why), None) = (unknown, self.notice.get_untracked()) {
                self.notice
                    .set(Some(format!("Part of this {kind} was left out: {why}.")));
            }
            work.request = fitted(language, work.request.clone());
        }
    }

    fn write_address(self, history: History) -> String {
        let fragment = self.work.with_untracked(Work::encode);
        let address = format!("#{fragment}");
        if let (Ok(browser), false) = (
            window().history(),
            window().location().hash().is_ok_and(|old| old == address),
        ) {
            let _ = match history {
                History::Push => browser.push_state_with_url(&JsValue::NULL, "", Some(&address)),
                History::Replace => {
                    browser.replace_state_with_url(&JsValue::NULL, "", Some(&address))
                }
            };
        }
        fragment
    }

    fn write(self, history: History) {
        let fragment = self.write_address(history);
        let refused =
            !self.work.with_untracked(|work| work.embed) && !browser::store(DRAFT, Some(&fragment));
        if refused && !self.saver.with_value(|saver| saver.warned) {
            self.notice.set(Some("This browser's storage is full or switched off, so there is no draft. The address still holds your work.".into()));
        }
        self.saver.update_value(|saver| {
            *saver = Saver {
                last: browser::now(),
                pending: false,
                warned: saver.warned || refused,
            }
        });
    }

    /// Writes a change that is still waiting.
    pub fn save_now(self) {
        if self.saver.with_value(|saver| saver.pending) {
            self.write(History::Replace);
        }
    }

    pub(super) fn save(self, history: History) {
        if history == History::Push {
            return self.write(history);
        }
        let (due, pending) = self
            .saver
            .with_value(|saver| (saver.last + INTERVAL, saver.pending));
        self.saver.update_value(|saver| saver.pending = true);
        if !pending {
            spawn_local(async move {
                // The change itself is drawn first.
                browser::after_frame().await;
                browser::sleep((due - browser::now()).max(0.0) as i32).await;
                self.save_now();
            });
        }
    }

    /// The whole address of some work.
    pub fn link(work: &Work) -> String {
        let address = window().location().href().unwrap_or_default();
        format!(
            "{}#{}",
            address.split('#').next().unwrap_or_default(),
            work.encode()
        )
    }
}
