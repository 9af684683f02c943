//! The reader's work is one value, which is also the link and the draft; all else follows from it.

use super::exercise::Exercise;
use super::keeper::Keeper;
use super::running::Posed;
use super::session::Session;
use super::work::{differs, discards, example_of, first_language, fitted, is_original, source_of};
use crate::page::browser::{self, History, Job, in_slices, rest_after};
use crate::page::widgets::Tooltip;
use leptos::prelude::*;
use std::rc::Rc;
use stepladder::definition::catalog;
use stepladder::engine::Problem;
use stepladder::language::{Language, Request, Semantics};
use stepladder::link::Work;
use stepladder::text::{Diagnostic, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Drawer {
    Rules,
    Graph,
    Definition,
    Theorems,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialog {
    Languages,
    Recent,
    Share,
    Export,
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
    /// Rules that have been typed, and wait for a pause before they are loaded.
    pub typed_rules: RwSignal<Option<String>>,
    /// The semantics that the form of a pasted judgment has just chosen, as a sentence names it.
    pub switched: RwSignal<Option<String>>,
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
    pub tooltip: Tooltip,
    pub printing: RwSignal<bool>,
    pub presenting: RwSignal<bool>,
    pub keeper: Keeper,
}

impl App {
    pub async fn new() -> App {
        let source = catalog::source(first_language()).unwrap_or_default();
        let language = in_slices(Language::load_paced(source))
            .await
            .expect("the built-in languages are tested to load");
        let presenting = RwSignal::new(false);
        let main = Session::new(true, presenting.into());
        let (work, notice) = (RwSignal::new(Work::default()), RwSignal::new(None));
        App {
            work,
            language: RwSignal::new_local(Rc::new(language)),
            loaded: StoredValue::new(source.into()),
            loading: Job::new(),
            adaptation: StoredValue::new_local(None),
            diagnostics: RwSignal::new(Vec::new()),
            own_definition: RwSignal::new(None),
            typed_rules: RwSignal::new(None),
            switched: RwSignal::new(None),
            main,
            other: Session::new(false, presenting.into()),
            exercise: Exercise::new(main),
            drawer: RwSignal::new(None),
            dialog: RwSignal::new(None),
            notice,
            held: RwSignal::new(false),
            pointed: RwSignal::new(None),
            tooltip: Tooltip::new(),
            printing: RwSignal::new(false),
            presenting,
            keeper: Keeper::new(work, notice),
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
        self.apply_typed_rules();
        let mut work = self.work.get_untracked();
        edit(&mut work);
        self.apply(history, work);
    }

    /// Any other change does this first, or the rules would land on the work that comes after it.
    pub fn apply_typed_rules(self) {
        if self.typed_rules.with_untracked(Option::is_none) {
            return;
        }
        let rules = self.typed_rules.try_update(Option::take).flatten();
        let history = match self.work.with_untracked(|work| work.definition.is_none()) {
            true => History::Push,
            false => History::Replace,
        };
        self.change(history, |work| {
            (work.definition, work.picks, work.moves) = (rules, Vec::new(), Vec::new())
        });
    }

    fn apply(self, history: History, work: Work) {
        if history == History::Push {
            self.keeper.flush();
        }
        self.prepare_to_keep(history, &work);
        self.carry_sight(&self.work.get_untracked(), &work);
        self.held.set(false);
        self.set_work(work);
        self.keeper.save(history);
    }

    /// Lists what a change would throw away, and notes whether the work is then the reader's own.
    fn prepare_to_keep(self, history: History, new: &Work) {
        let (old, language) = (self.work.get_untracked(), self.language.get_untracked());
        let typed = history == History::Replace;
        let own = self.keeper.own.get_value();
        let discarding = discards(&language, &old, new, typed);
        // A program stays listed under a language that reads it, and not under each that is tried.
        let moving =
            own && old.language != new.language && self.main.error.with_untracked(Option::is_none);
        if discarding || moving {
            self.set_aside();
        }
        if differs(&old, new) {
            self.keeper
                .own
                .set_value((own && typed && !discarding) || is_original(&language, new));
        }
    }

    /// Lists the work, which is about to be replaced.
    pub(super) fn set_aside(self) {
        let language = self.language.get_untracked();
        self.keeper.set_aside(
            self.work
                .with_untracked(|work| is_original(&language, work)),
        );
    }

    /// Goes to a step. The main run's step is part of the work.
    pub fn go_to_step(self, session: Session, step: u64) {
        if session.is_main {
            self.change(History::Replace, |work| work.step = step);
        }
        // The work cannot move a run whose program has since been broken.
        if session.step.get_untracked() != step {
            session.stage.sight.update(|sight| *sight = sight.stepped());
            session.go(step);
        }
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

    /// Makes everything follow some work: at once, unless its language or its program is long to
    /// read.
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
            self.keeper.save(History::Replace);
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
        if self
            .main
            .posed
            .with_value(|old| old.as_ref() != Some(&main))
        {
            self.switched.set(None);
        }
        self.main.pose(main, step, move || {
            self.follow_form();
            self.exercise.follow(&self.work.get_untracked());
        });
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

    /// Switches to the semantics that a judgment's form has chosen. It has been read under that one
    /// already.
    fn follow_form(self) {
        let read = self.main.error.with_untracked(Option::is_none);
        let chosen = |problem: &Rc<Problem>| {
            read && Rc::ptr_eq(problem.language(), &self.language.get_untracked())
                && problem.semantics != untrack(|| self.semantics())
        };
        let Some(problem) = self.main.problem.get_untracked().filter(chosen) else {
            return;
        };
        let Semantics { id, .. } = &problem.language().semantics[problem.semantics];
        self.work
            .update(|work| work.request.semantics.clone_from(id));
        self.main.posed.update_value(|posed| {
            posed
                .iter_mut()
                .for_each(|posed| posed.request.semantics.clone_from(id))
        });
        self.switched
            .set(Some(problem.language().semantics_phrase(problem.semantics)));
        self.keeper.save(History::Replace);
    }

    /// Whether the language or the program is still being read, so that what is shown is from
    /// before them.
    pub fn is_reading(self) -> bool {
        self.loading.is_busy() || self.main.reading.is_busy()
    }

    /// Goes to another language.
    pub fn choose_language(self, id: &str, definition: Option<String>, program: Program) {
        self.apply_typed_rules();
        let Work {
            request, practice, ..
        } = self.work.get_untracked();
        let own = !request.program.trim().is_empty() && untrack(|| self.example()).is_none();
        let kept = program == Program::Kept || (program == Program::KeptIfOwn && own);
        if !kept {
            self.keeper.flush();
            self.set_aside();
            self.keeper.own.set_value(definition.is_some());
        }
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
        self.work.with(|work| {
            self.language
                .with(|language| example_of(language, &work.request))
        })
    }

    pub fn toggle(self, drawer: Drawer) {
        self.drawer
            .update(|open| *open = (*open != Some(drawer)).then_some(drawer));
    }
}
