//! Reads the dots of a rule as tracks, and cuts those until any two stretches are the same or apart, so that one walk
//! can go along all of them in step.

use super::tracks::*;
use super::*;
use crate::syntax::{Builtin, Cell, Comparison};
use crate::term::{ConstructorId, INDEX_LETTERS, Indexed, Subscript};

const SHAPE: &str =
    "dots stand between two phrases that differ only in their subscripts, like `e1, …, en`";

struct Reader<'a> {
    grammar: &'a Grammar,
    each: Subscript,
    letters: Letters,
    tracks: Vec<Track>,
}

impl Reader<'_> {
    /// The run from one pattern to another, if they differ only in their subscripts.
    fn run(&self, first: &[Term], last: &[Term]) -> Option<(Stretch, Vec<Term>)> {
        let to = subscript(last).filter(|to| to.letter.is_some())?;
        let fits =
            |from: &Subscript| *from != to && reindexed(self.grammar, last, to, *from) == first;
        let from = subscripts(first).into_iter().find(fits)?;
        Some((
            Stretch::Run(from, to),
            reindexed(self.grammar, last, to, self.each),
        ))
    }

    /// The stretches of a list's elements, among which `None` is the dots.
    fn stretches(&self, elements: &[Option<&[Term]>]) -> Option<Vec<(Stretch, Vec<Term>)>> {
        let general = |element: &[Term]| {
            Some(reindexed(
                self.grammar,
                element,
                subscript(element)?,
                self.each,
            ))
        };
        let (mut stretches, mut rest) = (Vec::<(Stretch, Vec<Term>)>::new(), elements);
        while !rest.is_empty() {
            let previous = stretches.last().map(|(stretch, _)| stretch.clone());
            // What stands between two rows of dots is one element, and the run before it stops short of it.
            let short_of = |from: Subscript, sample: &[Term], last: &[Term]| {
                let at = subscript(last).filter(|at| at.letter.is_some())?;
                Some([
                    (Stretch::Run(from, at.plus(-1)), general(sample)?),
                    (Stretch::One(at), last.to_vec()),
                ])
            };
            rest = match *rest {
                [Some(first), None, Some(last), ref after @ ..] => {
                    match self
                        .run(first, last)
                        .filter(|_| after.first() != Some(&None))
                    {
                        Some(run) => stretches.push(run),
                        None => stretches.extend(short_of(subscript(first)?, first, last)?),
                    }
                    after
                }
                [None, Some(last), ref after @ ..] => {
                    let from = previous?.bounds()?.1.plus(1);
                    match after.first() {
                        Some(None) => stretches.extend(short_of(from, last, last)?),
                        _ => stretches.push((
                            Stretch::Run(from, subscript(last).filter(|to| to.letter.is_some())?),
                            general(last)?,
                        )),
                    }
                    after
                }
                [Some(only), ref after @ ..] => {
                    let follows = || Some(Stretch::After(previous?.into()));
                    stretches.push((
                        subscript(only).map(Stretch::One).or_else(follows)?,
                        only.to_vec(),
                    ));
                    after
                }
                _ => return None,
            };
        }
        Some(stretches)
    }

    /// A pattern with a metavariable for each sequence in it, or `None` if it has dots that cannot be read.
    fn lift(&mut self, term: &Term, place: SortId, line: &Line) -> Option<Term> {
        let (grammar, Some(id)) = (self.grammar, term.constructor()) else {
            return Some(term.clone());
        };
        if let Some(cell) = grammar.cell(term) {
            let element = |own| {
                (Term::constructor(own) != Some(cell.dots))
                    .then(|| &own.operands()[..own.operands().len() - 1])
            };
            let elements: Vec<Option<&[Term]>> = grammar.cells(term).map(element).collect();
            // An element with no subscript at the front is matched as any operand is.
            if elements.contains(&None)
                && elements[0].is_none_or(|first| subscript(first).is_some())
            {
                return self.lift_list(term, cell, place, &elements);
            }
        }
        let folds = &grammar.extensions.folds;
        let first = term.operands().first().and_then(Term::constructor);
        if first.is_some_and(|first| folds.contains(&(first, id))) {
            return self.lift_fold(term, id, line);
        }
        let operands = term
            .operands()
            .iter()
            .zip(&grammar.constructor(id).operands);
        let operands: Option<Vec<Term>> = operands
            .map(|(operand, sort)| self.lift(operand, *sort, line))
            .collect();
        Some(grammar.pattern(id, operands?)).filter(|_| folds.iter().all(|(fold, _)| *fold != id))
    }

    fn lift_list(
        &mut self,
        list: &Term,
        cell: Cell,
        place: SortId,
        elements: &[Option<&[Term]>],
    ) -> Option<Term> {
        let grammar = self.grammar;
        let known = self.tracks.iter().find_map(|track| match &track.content {
            Content::List { name, written, .. } if written == list => Some(name.clone()),
            _ => None,
        });
        if known.is_some() {
            return known;
        }
        let mut inner = elements
            .iter()
            .flatten()
            .flat_map(|element| element.iter().flat_map(Term::subterms));
        if inner.any(|part| grammar.role(part) == Role::Fragment) {
            return None;
        }
        let tail = *grammar.constructor(cell.constructor).operands.last()?;
        let sorts = grammar.extensions.lists.iter().map(|list| list.sort);
        let fitting =
            sorts.filter(|sort| grammar.includes(tail, *sort) && grammar.includes(place, *sort));
        let widest = fitting.min_by_key(|sort| grammar.sort(*sort).supersets.iter().count());
        let name = self.letters.fresh(grammar, widest.unwrap_or(tail));
        let end = grammar.cells(list).last()?.operands().last()?.clone();
        let content = Content::List {
            name: name.clone(),
            written: list.clone(),
            cell: cell.constructor,
            end,
        };
        self.tracks.push(Track {
            content,
            stretches: self.stretches(elements)?,
        });
        Some(name)
    }

    /// `Γ, x1:T1, …, xn:Tn` is the last of a row of maps, each of which updates the one before it.
    fn lift_fold(&mut self, term: &Term, operation: ConstructorId, line: &Line) -> Option<Term> {
        let (grammar, (start, last)) = (self.grammar, term.operands().split_first()?);
        let (base, first) = start.operands().split_first()?;
        let sort = grammar.constructor(operation).operands[0];
        let base = self.lift(base, sort, line)?;
        let (run, step) = self.run(first, last)?;
        let (from, to) = run.bounds()?;
        let stem = "·".repeat(self.tracks.len() + 1);
        let so_far = |subscript| {
            Term::Meta(
                Indexed {
                    stem: &stem,
                    subscript,
                    primes: 0,
                }
                .at(subscript),
                sort,
            )
        };
        let equals = grammar
            .constructors
            .iter()
            .position(|own| own.role == Role::Builtin(Builtin::Compare(Comparison::Equal)))?;
        let equation = |left: Term, right: Term| {
            vec![grammar.pattern(ConstructorId(equals as u16), [left, right])]
        };
        let updated = grammar.pattern(
            operation,
            [so_far(self.each.plus(-1))].into_iter().chain(step),
        );
        let stretches = vec![
            (
                Stretch::One(from.plus(-1)),
                equation(so_far(from.plus(-1)), base),
            ),
            (run, equation(so_far(self.each), updated)),
        ];
        self.tracks.push(Track {
            content: Content::Line(line.clone(), None),
            stretches,
        });
        Some(so_far(to))
    }

    /// Takes out the lines that are repeated. One "for each i" has no stretches yet, and is given beside its track.
    fn repeated(
        &mut self,
        lines: &mut Vec<Line>,
        are_premises: bool,
    ) -> Loaded<Vec<(usize, Vec<Term>)>> {
        let (mut unbounded, mut at) = (Vec::new(), 0);
        while let Some(line) = lines.get(at).cloned() {
            let (own, mut stretches) = (std::slice::from_ref(&line.term), Vec::new());
            match (
                line.sense,
                lines.get(at + 1).filter(|next| next.sense == Sense::Dots),
            ) {
                (Sense::Plain, Some(dots)) => {
                    let last = lines
                        .get(at + 2)
                        .map(|last| std::slice::from_ref(&last.term));
                    stretches.push(
                        last.and_then(|last| self.run(own, last))
                            .ok_or_else(|| dots.text.error(SHAPE))?,
                    );
                    lines.drain(at..at + 3);
                }
                (Sense::Each(letter), _) => {
                    unbounded.push((
                        self.tracks.len(),
                        reindexed(self.grammar, own, Subscript::of(letter), self.each),
                    ));
                    lines.remove(at);
                }
                (Sense::Dots, _) => return Err(line.text.error(SHAPE)),
                _ => {
                    at += 1;
                    continue;
                }
            }
            self.tracks.push(Track {
                content: Content::Line(line, are_premises.then_some(at)),
                stretches,
            });
        }
        Ok(unbounded)
    }

    /// The families of the metavariables that go along a stretch.
    fn families(&self, stretch: &Stretch, patterns: &[Term]) -> Vec<(&'static str, usize)> {
        let goes_along = |name: &Indexed| match stretch {
            Stretch::Run(..) => name.subscript == self.each,
            Stretch::One(at) => name.subscript == *at && (at.letter.is_some() || at.offset > 0),
            Stretch::After(_) => false,
        };
        let names = patterns
            .iter()
            .flat_map(Term::metavariables)
            .filter_map(indexed);
        names.filter(goes_along).map(Indexed::family).collect()
    }

    fn all_stretches(&self) -> impl Iterator<Item = &(Stretch, Vec<Term>)> {
        self.tracks.iter().flat_map(|track| &track.stretches)
    }

    /// A subscript that bounds nothing, such as the i of `vi` beside `v1, …, vk`, picks one element of its run.
    fn picks(&self, names: &[Term]) -> Vec<Vec<Stretch>> {
        let pick = |name: Indexed| {
            let (at, bounds) = (
                name.subscript,
                self.all_stretches().filter_map(|(own, _)| own.bounds()),
            );
            if at.letter.is_none()
                || bounds
                    .flat_map(<[Subscript; 2]>::from)
                    .any(|bound| bound.letter == at.letter)
            {
                return None;
            }
            self.all_stretches()
                .find_map(|(stretch, patterns)| match *stretch {
                    Stretch::Run(from, to)
                        if self.families(stretch, patterns).contains(&name.family()) =>
                    {
                        Some(vec![
                            Stretch::Run(from, at.plus(-1)),
                            Stretch::One(at),
                            Stretch::Run(at.plus(1), to),
                        ])
                    }
                    _ => None,
                })
        };
        names.iter().filter_map(indexed).filter_map(pick).collect()
    }

    /// Cuts a run that some row has in several pieces, if there is one.
    fn cut(&mut self, picks: &[Vec<Stretch>]) -> Option<()> {
        let row = |track: &Track| {
            track
                .stretches
                .iter()
                .map(|(stretch, _)| stretch.clone())
                .collect()
        };
        let rows: Vec<Vec<Stretch>> = self
            .tracks
            .iter()
            .map(row)
            .chain(picks.iter().cloned())
            .collect();
        let adjoin = |pair: &[Stretch]| {
            pair[0]
                .bounds()
                .zip(pair[1].bounds())
                .is_some_and(|(one, next)| one.1.plus(1) == next.0)
        };
        let parts = rows
            .iter()
            .flat_map(|row| (2..=row.len()).flat_map(|length| row.windows(length)));
        for pieces in parts.filter(|pieces| pieces.windows(2).all(adjoin)) {
            let whole = Stretch::Run(pieces[0].bounds()?.0, pieces[pieces.len() - 1].bounds()?.1);
            for track in self.tracks.iter_mut().filter(|_| !pieces.contains(&whole)) {
                if let Some(at) = track.stretches.iter().position(|(own, _)| *own == whole) {
                    let patterns = track.stretches[at].1.clone();
                    let piece = |piece: &Stretch| match piece {
                        Stretch::One(own) => (
                            piece.clone(),
                            reindexed(self.grammar, &patterns, self.each, *own),
                        ),
                        _ => (piece.clone(), patterns.clone()),
                    };
                    track.stretches.splice(at..=at, pieces.iter().map(piece));
                    return Some(());
                }
            }
        }
        None
    }

    /// The stretches of a line "for each i": those of the first track that has one of its families.
    fn range(&self, patterns: &[Term]) -> Option<Vec<(Stretch, Vec<Term>)>> {
        let own = self.families(&Stretch::Run(self.each, self.each), patterns);
        let shared = |(stretch, other): &(Stretch, Vec<Term>)| {
            let is_shared = self
                .families(stretch, other)
                .iter()
                .any(|family| own.contains(family));
            let at = if let Stretch::One(at) = stretch {
                *at
            } else {
                self.each
            };
            is_shared.then(|| {
                (
                    stretch.clone(),
                    reindexed(self.grammar, patterns, self.each, at),
                )
            })
        };
        let mut ranges = self.tracks.iter().map(|track| {
            track
                .stretches
                .iter()
                .filter_map(shared)
                .collect::<Vec<_>>()
        });
        ranges.find(|range| !range.is_empty())
    }
}

impl Expander<'_> {
    pub(super) fn expand_sequences(&mut self, draft: &mut Draft) -> Loaded<()> {
        let grammar = &*self.grammar;
        let has_dots = |line: &Line| {
            line.sense != Sense::Plain
                || line
                    .term
                    .subterms()
                    .any(|part| grammar.role(part) == Role::Fragment)
        };
        if grammar.extensions.lists.is_empty() || !draft.lines().any(has_dots) {
            return Ok(());
        }
        let head = draft.conclusion.text.clone();
        let used = |line: &Line| {
            let letters = subscripts(std::slice::from_ref(&line.term))
                .into_iter()
                .filter_map(|own| own.letter);
            letters
                .filter(|letter| line.sense != Sense::Each(*letter))
                .collect::<Vec<_>>()
        };
        let used: Vec<char> = draft.lines().flat_map(used).collect();
        let each = INDEX_LETTERS
            .into_iter()
            .find(|letter| !used.contains(letter));
        let each = Subscript::of(
            each.ok_or_else(|| head.error("a rule has at most four letters as subscripts"))?,
        );
        let mut reader = Reader {
            grammar,
            each,
            letters: Letters::of_rule(draft),
            tracks: Vec::new(),
        };
        // The conclusion's lists come first, since a "for each" takes its range from the first that suits.
        for line in [&mut draft.conclusion]
            .into_iter()
            .chain(&mut draft.premises)
            .chain(&mut draft.conditions)
        {
            line.term = reader
                .lift(&line.term, ANY, line)
                .ok_or_else(|| line.text.error(SHAPE))?;
        }
        let unbounded = [
            reader.repeated(&mut draft.premises, true)?,
            reader.repeated(&mut draft.conditions, false)?,
        ]
        .concat();
        let picks = reader.picks(&metavariables(draft.lines().map(|line| &line.term)));
        for _ in 0..limits::SYMBOLS {
            if reader.cut(&picks).is_none() {
                break;
            }
        }
        for (track, patterns) in unbounded {
            let lacking = || {
                head.error(
                    "`for each` needs a sequence with the same letters, like `e1, …, en` for `ei`",
                )
            };
            reader.tracks[track].stretches = reader.range(&patterns).ok_or_else(lacking)?;
        }
        let Reader {
            tracks, letters, ..
        } = reader;
        self.add_walks(draft, tracks, each, letters)
    }
}
