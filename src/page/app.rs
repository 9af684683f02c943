//! The page's state. The reader's work is one value, which is also the link and the draft; all else follows from it.

use super::{address::Saver, browser, job::*, practice::Exercise, session::*};
use leptos::{prelude::*, task::spawn_local};
use std::rc::Rc;
use stepladder::definition::catalog;
use stepladder::language::{Language, Request};
use stepladder::limits;
use stepladder::link::Work;
use stepladder::syntax::Token;
use stepladder::text::{Diagnostic, Span, decode, grouped};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Drawer {
    Rules,
    Graph,
    Definition,
    Theorems,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialog {
    Share,
    Export,
}

/// Whether a change is one that Back should undo by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum History {
    Push,
    Replace,
}

/// Which program to have after a change of language.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Program {
    /// The one in the editor.
    Kept,
    /// The one in the editor if the reader wrote it, and else the new language's example.
    KeptIfOwn,
    Example,
}

/// A change to the work that has to wait for its language.
type Adaptation = Box<dyn FnOnce(&Language, &mut Work)>;

#[derive(Clone, Copy)]
pub struct App {
    pub work: RwSignal<Work>,
    /// The last language that loaded.
    pub language: RwSignal<Rc<Language>, LocalStorage>,
    /// The text that was last loaded, whether or not it had errors.
    loaded: StoredValue<String>,
    pub loading: Job,
    pub(super) adaptation: StoredValue<Option<Adaptation>, LocalStorage>,
    /// The errors and warnings of the text that was last loaded.
    pub diagnostics: RwSignal<Vec<Diagnostic>>,
    /// The reader's own definition, kept while they look at another language.
    pub own_definition: RwSignal<Option<String>>,
    pub main: Session,
    pub other: Session,
    pub exercise: Exercise,
    pub drawer: RwSignal<Option<Drawer>>,
    pub dialog: RwSignal<Option<Dialog>>,
    pub notice: RwSignal<Option<String>>,
    /// Set while work that once failed to open is shown, but not run.
    pub held: RwSignal<bool>,
    /// The phrase of the program that the reader is pointing at in a tree.
    pub pointed: RwSignal<Option<Span>>,
    pub tooltip: RwSignal<Option<(Vec<Token>, f64, f64)>>,
    pub printing: RwSignal<bool>,
    pub(super) saver: StoredValue<Saver>,
}

pub fn first_language() -> &'static str {
    catalog::ids().next().unwrap_or_default()
}

/// The text of the language that some work uses.
pub fn source_of(work: &Work) -> String {
    work.definition
        .clone()
        .unwrap_or_else(|| catalog::source(&work.language).unwrap_or_default().into())
}

impl App {
    pub async fn new() -> App {
        let source = catalog::source(first_language()).unwrap_or_default();
        let language = in_slices(Language::load_paced(source))
            .await
            .expect("the built-in languages are tested to load");
        App {
            work: RwSignal::new(Work::default()),
            language: RwSignal::new_local(Rc::new(language)),
            loaded: StoredValue::new(source.into()),
            loading: Job::new(),
            adaptation: StoredValue::new_local(None),
            diagnostics: RwSignal::new(Vec::new()),
            own_definition: RwSignal::new(None),
            main: Session::new(true),
            other: Session::new(false),
            exercise: Exercise::new(),
            drawer: RwSignal::new(None),
            dialog: RwSignal::new(None),
            notice: RwSignal::new(None),
            held: RwSignal::new(false),
            pointed: RwSignal::new(None),
            tooltip: RwSignal::new(None),
            printing: RwSignal::new(false),
            saver: StoredValue::new(Saver::default()),
        }
    }

    /// Whether the definition has errors, so that what is shown is from before them.
    pub fn is_broken(self) -> bool {
        self.diagnostics
            .with(|all| all.iter().any(Diagnostic::is_error))
    }

    /// The index of the semantics in use.
    pub fn semantics(self) -> usize {
        self.work.with(|work| {
            self.language.with(|language| {
                language
                    .semantics_named(&work.request.semantics)
                    .unwrap_or(0)
            })
        })
    }

    /// Makes a change of the reader's.
    pub fn change(self, history: History, edit: impl FnOnce(&mut Work)) {
        let mut work = self.work.get_untracked();
        edit(&mut work);
        self.apply(history, work);
    }

    fn apply(self, history: History, work: Work) {
        if history == History::Push {
            self.save_now();
        }
        self.held.set(false);
        self.set_work(work);
        self.save(history);
    }

    /// Changes what is run, which starts again from the first step.
    pub fn change_request(self, history: History, edit: impl FnOnce(&mut Request)) {
        self.change(history, |work| {
            edit(&mut work.request);
            (work.step, work.picks, work.moves) = (1, Vec::new(), Vec::new());
        });
    }

    pub fn release(self) {
        self.notice.set(None);
        self.change(History::Replace, |_| {});
    }

    /// Makes everything follow some work: at once, unless its language or its program is long to read.
    pub(super) fn set_work(self, work: Work) {
        if work.definition.is_some() {
            self.own_definition.set(work.definition.clone());
        }
        let source = source_of(&work);
        self.pointed.set(None);
        self.work.set(work);
        if self.held.get_untracked() {
            return self.loading.cancel();
        }
        self.loading.start(async move {
            let start = browser::now();
            if self.loaded.with_value(|loaded| *loaded != source) {
                self.load_language(source).await;
            }
            self.adapt();
            rest_after(start).await;
            if !self.is_broken() {
                self.pose();
            }
        });
    }

    async fn load_language(self, source: String) {
        match in_slices(Language::load_paced(&source)).await {
            Ok(language) => {
                self.diagnostics.set(language.warnings.clone());
                self.language.set(Rc::new(language));
            }
            Err(errors) => self.diagnostics.set(errors),
        }
        self.loaded.set_value(source);
    }

    fn adapt(self) {
        let Some(adapt) = self.adaptation.try_update_value(Option::take).flatten() else {
            return;
        };
        let mut work = self.work.get_untracked();
        adapt(&self.language.get_untracked(), &mut work);
        let changed = self.work.with_untracked(|old| *old != work);
        self.work.set(work);
        // If loading had to wait, the work has been saved as it was before.
        if changed && self.loading.is_busy() {
            self.save(History::Replace);
        }
    }

    /// Gives each session what it is to run.
    fn pose(self) {
        let (
            Work {
                request,
                definition,
                picks,
                step,
                practice,
                compare,
                ..
            },
            language,
        ) = (self.work.get_untracked(), self.language.get_untracked());
        // A definition that is being edited may have lost the semantics or the options in use.
        let request = if definition.is_some() {
            fitted(&language, request)
        } else {
            request
        };
        let main = Posed {
            language: language.clone(),
            request: request.clone(),
            picks,
            runs: practice.is_none(),
        };
        self.main
            .pose(main, step, move || self.exercise.follow(self));
        if let Some((semantics, options)) = compare {
            let request = fitted(
                &language,
                Request {
                    semantics,
                    options,
                    ..request
                },
            );
            let other = Posed {
                language,
                request,
                picks: Vec::new(),
                runs: true,
            };
            self.other
                .pose(other, self.other.step.get_untracked(), || {});
        }
    }

    /// Whether the language or the program is still being read, so that what is shown is from before them.
    pub fn is_reading(self) -> bool {
        self.loading.is_busy() || self.main.reading.is_busy()
    }

    /// Goes to another language.
    pub fn choose_language(self, id: &str, definition: Option<String>, program: Program) {
        let Work {
            request, practice, ..
        } = self.work.get_untracked();
        let own = !request.program.trim().is_empty() && untrack(|| self.example()).is_none();
        let kept = program == Program::Kept || (program == Program::KeptIfOwn && own);
        let replaced = (!kept).then(|| request.program.clone());
        let adapt = move |language: &Language, work: &mut Work| {
            work.request = match language.examples.first() {
                Some(example)
                    if replaced.as_ref() == Some(&work.request.program) && !self.is_broken() =>
                {
                    example.request.clone()
                }
                _ => fitted(language, work.request.clone()),
            };
        };
        self.adaptation.set_value(Some(Box::new(adapt)));
        self.apply(
            History::Push,
            Work {
                language: id.into(),
                definition,
                request,
                practice,
                ..Work::default()
            },
        );
    }

    /// The example whose program is in the editor, if there is one.
    pub fn example(self) -> Option<usize> {
        let semantics = self.semantics();
        self.work.with(|Work { request, .. }| {
            self.language.with(|language| {
                let same = |(_, it): &(usize, &Request)| {
                    it.program == request.program && it.state == request.state
                };
                let score = |(index, it): &(usize, &Request)| {
                    let options =
                        language.settings(&it.options) == language.settings(&request.options);
                    (
                        language.semantics_named(&it.semantics) == Ok(semantics),
                        options,
                        std::cmp::Reverse(*index),
                    )
                };
                language
                    .examples
                    .iter()
                    .map(|it| &it.request)
                    .enumerate()
                    .filter(same)
                    .max_by_key(score)
                    .map(|(index, _)| index)
            })
        })
    }

    pub fn open_file(self, file: web_sys::File) {
        let most = 2 * limits::SOURCE_BYTES;
        if file.size() > most as f64 {
            return self.notice.set(Some(format!(
                "{} is larger than the limit of {} bytes.",
                file.name(),
                grouped(most as u64 / 2)
            )));
        }
        spawn_local(async move {
            let Some(bytes) = browser::read(&file).await else {
                return self
                    .notice
                    .set(Some(format!("{} could not be read.", file.name())));
            };
            let text = with_plain_line_ends(&decode(&bytes));
            if file.name().to_lowercase().ends_with(".sos") || text.starts_with("stepladder ") {
                self.choose_language(
                    &self.work.get_untracked().language,
                    Some(text),
                    Program::KeptIfOwn,
                );
                self.drawer.set(Some(Drawer::Definition));
            } else {
                self.change_request(History::Push, |request| request.program = text);
            }
        });
    }

    pub fn toggle(self, drawer: Drawer) {
        self.drawer
            .update(|open| *open = (*open != Some(drawer)).then_some(drawer));
    }
}

/// A text box turns every line end into one character, and places in the text must agree with it.
pub fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// A request, less the semantics and the options that a language does not have.
pub(super) fn fitted(language: &Language, mut request: Request) -> Request {
    if language.semantics_named(&request.semantics).is_err() {
        request.semantics.clear();
    }
    request
        .options
        .retain(|option| language.settings(std::slice::from_ref(option)).is_ok());
    request
}
