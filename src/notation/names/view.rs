//! Which terms go by their names in one view, such as a tree. The choice for a term is made when it is first met and
//! then kept, so a term is named everywhere in the view or nowhere, however the view is unfolded.

use super::measure::{Form, NAME};
use super::{Brevity, Names};
use crate::syntax::{Focus, Mark, Position, Printer, Role, Token};
use crate::term::{SortId, Term};
use rustc_hash::FxHashMap;
use std::{cell::RefCell, ops::RangeInclusive};

/// A map that stands in a view this often is named, though it fits. For a wide one, half as often is enough.
const RECURRING: usize = 12;
const WIDE: usize = 20;
/// No map this short is worth a name.
const TINY: usize = 8;
/// Characters past which phrases are not told apart by their widths, and the layers of one that are looked through.
const FAR: usize = 300;
/// The characters of a phrase that are worth keeping in front of its body, when that is named in its place.
const RIND: RangeInclusive<usize> = 7..=18;

#[derive(Clone, Copy, PartialEq)]
enum Choice {
    Named,
    /// It must be written out, and its parts have yet to be chosen for.
    Pinned,
    Written,
}

/// What is known of a view before any of it is drawn.
#[derive(Default)]
pub(crate) struct Survey {
    /// The maps of its judgments, each as often as it stands there, in the order in which they arise.
    pub maps: Vec<(Term, SortId)>,
    /// Judgments of steps, each with its marks.
    pub marked: Vec<(Term, Vec<Focus>)>,
    /// Phrases whose form the reader must see.
    pub shown: Vec<(Term, SortId)>,
}

#[derive(Clone)]
pub(crate) struct View {
    pub brevity: Brevity,
    choices: RefCell<FxHashMap<Term, Choice>>,
}

/// A part of a phrase that could be named, and its width if it is not.
struct Candidate {
    term: Term,
    sort: SortId,
    width: usize,
}

impl View {
    pub fn new(brevity: Brevity) -> View {
        View {
            brevity,
            choices: RefCell::default(),
        }
    }

    pub fn surveyed(names: &Names, brevity: Brevity, survey: &Survey) -> View {
        let view = View::new(brevity);
        for (judgment, focus) in &survey.marked {
            view.pin_marks(names, judgment, focus);
        }
        for (phrase, sort) in &survey.shown {
            if names.form(phrase, *sort) == Form::Phrase {
                view.choose(phrase, Choice::Pinned);
            }
        }
        let mut counts: FxHashMap<Term, usize> = FxHashMap::default();
        for (map, _) in &survey.maps {
            *counts.entry(map.clone()).or_default() += 1;
        }
        for (map, sort) in &survey.maps {
            let Some(count) = counts.remove(map) else {
                continue;
            };
            let is_over = |most: usize| names.width(map, *sort, most, &|_, _| false) > most;
            if (count >= RECURRING && is_over(TINY)) || (count >= RECURRING / 2 && is_over(WIDE)) {
                view.choose(map, Choice::Named);
            }
            // Naming them now numbers them in their order, and not in that of the drawing.
            if view.is_named(names, map, *sort) {
                names.name(map, *sort);
            }
        }
        view
    }

    fn choice(&self, term: &Term) -> Option<Choice> {
        self.choices.borrow().get(term).copied()
    }

    /// Makes a choice, unless one has been made.
    fn choose(&self, term: &Term, choice: Choice) {
        let mut choices = self.choices.borrow_mut();
        choices.entry(term.clone()).or_insert(choice);
    }

    /// Keeps in sight what is marked, and the way to it. A loop, a closure or a long store is marked by its name.
    fn pin_marks(&self, names: &Names, whole: &Term, focus: &[Focus]) {
        for focus in focus.iter().filter(|own| own.mark != Mark::CONTEXT) {
            let mut path = focus.path.iter().map(|at| usize::from(*at));
            let (mut term, mut sort) = (whole, crate::syntax::ANY);
            while let Some((at, id)) = path.next().zip(term.constructor())
                && let Some(part) = term.operands().get(at)
            {
                self.choose(term, Choice::Pinned);
                (term, sort) = (part, names.grammar().constructor(id).operands[at]);
            }
            if names.form(term, sort) == Form::Declared || !names.is_long(term, sort, self.brevity)
            {
                self.choose(term, Choice::Pinned);
            }
        }
    }

    pub fn is_named(&self, names: &Names, term: &Term, sort: SortId) -> bool {
        if let Some(choice) = self.choice(term) {
            return choice == Choice::Named;
        }
        let is_long = names.is_long(term, sort, self.brevity);
        if is_long {
            self.choose(term, Choice::Named);
        }
        is_long
    }

    /// Whether a term that is about to be printed goes by its name. If not, its parts are chosen for.
    pub fn abbreviates(&self, names: &Names, term: &Term, at: Position) -> bool {
        if self.brevity == Brevity::NONE {
            return false;
        }
        if at.depth > 0 && self.is_named(names, term, at.sort) {
            return true;
        }
        let is_phrase = term.constructor().is_some() && names.grammar().role(term) == Role::Syntax;
        if is_phrase && self.choice(term) != Some(Choice::Written) {
            self.fit(names, term, at.sort);
        }
        false
    }

    pub fn abbreviation(&self, names: &Names, term: &Term, at: Position) -> Option<String> {
        (self.abbreviates(names, term, at)).then(|| names.name(term, at.sort))
    }

    pub fn print(
        &self,
        names: &Names,
        term: &Term,
        sort: SortId,
        focus: &[Focus],
        limit: usize,
    ) -> Vec<Token> {
        if self.brevity != Brevity::NONE {
            self.pin_marks(names, term, focus);
        }
        let abbreviate = |term: &Term, at: Position| self.abbreviation(names, term, at);
        Printer {
            limit,
            focus,
            abbreviate: Some(&abbreviate),
            ..Printer::new(names.grammar())
        }
        .print(term, sort)
    }

    /// A part that nothing has been chosen for, if it is a phrase. One with a loop right in it would hide the loop.
    fn candidate(&self, names: &Names, term: &Term, sort: SortId) -> Option<Candidate> {
        let is_named = |part: &Term, sort| self.is_named(names, part, sort);
        let is_loop = |(part, sort): &(Term, SortId)| {
            names.form(part, *sort) == Form::Loop && is_named(part, *sort)
        };
        let is_free = self.choice(term).is_none()
            && names.form(term, sort) == Form::Phrase
            && !names.shape(term, sort).parts.iter().any(is_loop);
        is_free.then(|| Candidate {
            term: term.clone(),
            sort,
            width: names.width(term, sort, FAR, &is_named),
        })
    }

    /// The outermost parts of a term that could be named, the layers that they lie under, and the term's width.
    fn parts(
        &self,
        names: &Names,
        term: &Term,
        sort: SortId,
    ) -> (Vec<Candidate>, Vec<Term>, usize) {
        let (mut candidates, mut layers, mut width) = (Vec::new(), Vec::new(), 0);
        let mut pending = vec![(term.clone(), sort)];
        while let Some((layer, sort)) = pending.pop().filter(|_| layers.len() < FAR) {
            let shape = names.shape(&layer, sort);
            width += shape.own;
            for (part, sort) in &shape.parts {
                if self.is_named(names, part, *sort) {
                    width += NAME;
                } else if let Some(candidate) = self.candidate(names, part, *sort) {
                    width += candidate.width;
                    candidates.push(candidate);
                } else {
                    pending.push((part.clone(), *sort));
                }
            }
            layers.push(layer);
        }
        (candidates, layers, width)
    }

    /// Writes a phrase out, with as few of its parts named as make it fit: those that have names already, and then
    /// the widest.
    fn fit(&self, names: &Names, term: &Term, sort: SortId) {
        let room = self.brevity.phrase.saturating_mul(7) / 4;
        let least = TINY.max(self.brevity.phrase / 3 * 2);
        let (mut candidates, layers, mut width) = self.parts(names, term, sort);
        for layer in layers.into_iter().filter(|layer| layer.as_map().is_none()) {
            let mut choices = self.choices.borrow_mut();
            let choice = choices.entry(layer).or_insert(Choice::Written);
            if *choice == Choice::Pinned {
                *choice = Choice::Written;
            }
        }
        let take_best = |candidates: &mut Vec<Candidate>| {
            candidates.retain(|own| own.width > least);
            let merit = |own: &Candidate| (names.known(&own.term).is_some(), own.width);
            let best = (0..candidates.len()).max_by_key(|at| merit(&candidates[*at]));
            best.map(|at| candidates.swap_remove(at))
        };
        while width > room
            && let Some(mut best) = take_best(&mut candidates)
        {
            // `fun x → e₁` says more than a name for all of it would, if there is room for that. Only a body
            // is named so: a name in the middle of a phrase would stand for an odd piece of it.
            let (whole, rest) = (best.width, width - best.width);
            while names.known(&best.term).is_none()
                && self.choice(&best.term).is_none()
                && let (mut inner, _, all) = self.parts(names, &best.term, best.sort)
                && let Some(inner) = take_best(&mut inner)
                && best.term.operands().last() == Some(&inner.term)
                && let rind = (whole - best.width) + (all - inner.width)
                && RIND.contains(&rind)
                && rest + rind + NAME <= room
                && inner.width < best.width
            {
                best = inner;
            }
            self.choose(&best.term, Choice::Named);
            width = rest + (whole - best.width) + NAME;
        }
    }
}
