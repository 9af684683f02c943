//! The judgments that go along a rule's tracks: one for each stretch, which ends by asking that of the next.

use super::tracks::*;
use super::*;
use crate::syntax::{Builtin, Comparison};
use crate::term::Subscript;

/// What a walk does on one stretch.
struct Stage {
    stretch: Stretch,
    premises: Vec<Line>,
    conditions: Vec<Line>,
    /// The metavariables that stand for one term all along it.
    shared: Vec<Term>,
    /// What is handed from each element to the next, as a store is.
    chains: Vec<Chain>,
}

/// `s0` and `sn`, and between them `si-1` and `si`.
struct Chain {
    start: Term,
    end: Term,
    before: Term,
    after: Term,
}

/// An operand of a stage's judgment: what is left of the list of a track, or a metavariable.
#[derive(Clone)]
struct Parameter {
    track: Option<usize>,
    name: Term,
}

/// Whether a premise or a condition can be tried, and so give all its metavariables.
fn is_ready(grammar: &Grammar, line: &Line, known: &[Term]) -> bool {
    let is_known = |term: &Term| term.metavariables().all(|meta| known.contains(meta));
    match (grammar.role(&line.term), line.term.operands()) {
        (Role::Form { .. }, _) => inputs(grammar, &line.term).iter().all(is_known),
        (Role::Builtin(Builtin::Compare(Comparison::Equal)), sides) => sides.iter().any(is_known),
        (Role::Builtin(Builtin::Member | Builtin::Subset), [_, set]) => is_known(set),
        _ => is_known(&line.term),
    }
}

/// Adds to `known` all that some lines give, and says of each whether it can be tried.
fn follow(grammar: &Grammar, lines: &[&Line], known: &mut Vec<Term>) -> Vec<bool> {
    let mut tried = vec![false; lines.len()];
    while let Some(at) =
        (0..lines.len()).find(|at| !tried[*at] && is_ready(grammar, lines[*at], known))
    {
        known.extend(metavariables([&lines[at].term]));
        tried[at] = true;
    }
    tried
}

impl Stage {
    fn new(stretch: Stretch, tracks: &[Track], each: Subscript) -> Stage {
        let (mut premises, mut conditions, mut terms) = (Vec::new(), Vec::new(), Vec::new());
        for (track, own) in tracks
            .iter()
            .filter_map(|track| Some((track, patterns(track, &stretch)?)))
        {
            terms.extend(own);
            match &track.content {
                Content::Line(line, Some(_)) => premises.push(line.with(own[0].clone())),
                Content::Line(line, None) => conditions.push(line.with(own[0].clone())),
                Content::List { end, .. } => terms.extend(
                    track
                        .stretches
                        .last()
                        .filter(|(last, _)| *last == stretch)
                        .map(|_| end),
                ),
            }
        }
        let (mut shared, mut chains) = (metavariables(terms), Vec::new());
        if let Stretch::Run(from, to) = stretch {
            let is_local = |meta: &mut Term| {
                indexed(meta).is_some_and(|name| name.subscript.letter == each.letter)
            };
            let local: Vec<Term> = shared.extract_if(.., is_local).collect();
            for (before, name) in local.iter().filter_map(|meta| Some((meta, indexed(meta)?))) {
                let sort = before.sort_of_metavariable().unwrap_or(ANY);
                let at = |base: Subscript, step: i32| {
                    Term::Meta(name.at(base.plus(name.subscript.offset + step)), sort)
                };
                if local.contains(&at(each, 1)) {
                    shared.extend([at(from, 0), at(to, 1)]);
                    chains.push(Chain {
                        start: at(from, 0),
                        end: at(to, 1),
                        before: before.clone(),
                        after: at(each, 1),
                    });
                }
            }
        }
        Stage {
            stretch,
            premises,
            conditions,
            shared,
            chains,
        }
    }

    fn is_run(&self) -> bool {
        matches!(self.stretch, Stretch::Run(..))
    }

    /// The metavariables that have a value after it, whether or not it has any elements.
    fn gives(&self) -> Vec<Term> {
        match self.is_run() {
            true => self.chains.iter().map(|chain| chain.end.clone()).collect(),
            false => self.shared.clone(),
        }
    }
}

impl Expander<'_> {
    pub(super) fn add_walks(
        &mut self,
        draft: &mut Draft,
        tracks: Vec<Track>,
        each: Subscript,
        mut letters: Letters,
    ) -> Loaded<()> {
        let mut groups = groups(tracks);
        while !groups.is_empty() {
            let mut known = metavariables(&inputs(self.grammar, &draft.conclusion.term));
            let lines: Vec<&Line> = draft.premises.iter().chain(&draft.conditions).collect();
            follow(self.grammar, &lines, &mut known);
            let is_given = |group: &Vec<Track>| {
                group
                    .iter()
                    .filter_map(list_name)
                    .any(|name| known.contains(name))
            };
            let group = groups.remove(groups.iter().position(is_given).unwrap_or(0));
            let later = groups
                .iter()
                .flatten()
                .flat_map(|track| track.stretches.iter().flat_map(|(_, own)| own));
            let walk = Walk::new(self.grammar, draft, group, each, known)?;
            let needed = metavariables(draft.lines().map(|line| &line.term).chain(later));
            let premise = self.add_walk(draft, &walk, &needed, &mut letters);
            let place = walk.place.min(draft.premises.len());
            draft.premises.insert(place, draft.conclusion.with(premise));
        }
        Ok(())
    }

    /// What a message says that a rule needs: its lists to fit their patterns, with the element that it picks.
    fn walk_shape(
        &self,
        walk: &Walk,
        [inputs, outputs]: &[Vec<Parameter>; 2],
        shows_outputs: bool,
    ) -> Vec<Shown> {
        let mut shape = Vec::new();
        for (at, parameter) in inputs.iter().chain(outputs).enumerate() {
            let is_input = at < inputs.len();
            match parameter.track.map(|track| &walk.tracks[track].content) {
                Some(Content::List { written, .. }) if is_input || shows_outputs => {
                    shape.extend((at > 0).then(|| Shown::text(", and ")));
                    shape.extend([Shown::Operand, Shown::text(" to fit "), self.shown(written)]);
                }
                None if is_input
                    && indexed(&parameter.name)
                        .is_some_and(|name| name.subscript.letter.is_some()) =>
                {
                    shape.extend([
                        Shown::text(", with "),
                        self.shown(&parameter.name),
                        Shown::text(" = "),
                        Shown::Operand,
                    ]);
                }
                _ => shape.push(Shown::Hidden),
            }
        }
        if shape.iter().all(|shown| matches!(shown, Shown::Hidden)) {
            shape.push(Shown::text("its sequences to fit"));
        }
        shape
    }

    /// Adds the judgments of a walk's stages, from the last, and gives the premise that asks the first.
    fn add_walk(
        &mut self,
        draft: &Draft,
        walk: &Walk,
        needed: &[Term],
        letters: &mut Letters,
    ) -> Term {
        let rest = |track: &Track| match &track.content {
            Content::List { cell, .. } => Some(letters.fresh(
                self.grammar,
                *self.grammar.constructor(*cell).operands.last()?,
            )),
            Content::Line(..) => None,
        };
        let rests: Vec<Option<Term>> = walk.tracks.iter().map(rest).collect();
        let (owner, mut next) = (
            draft.judgment(self.grammar),
            None::<(JudgmentId, Vec<Parameter>)>,
        );
        for (index, stage) in walk.stages.iter().enumerate().rev() {
            let parameters = walk.parameters(index, &rests, needed);
            let names = parameters.each_ref().map(|own| {
                own.iter()
                    .filter_map(|own| own.name.sort_of_metavariable())
                    .collect()
            });
            let shape = self.walk_shape(walk, &parameters, self.grammar.declares_unknowns(owner));
            let parameters = parameters.concat();
            let own = self
                .grammar
                .add_relation(Purpose::Walk, owner, names, &shape);
            let grammar = &*self.grammar;
            let stating =
                |judgment, parameters: &[Parameter], term: &dyn Fn(&Parameter) -> Option<Term>| {
                    grammar.stating(
                        judgment,
                        parameters
                            .iter()
                            .map(|own| term(own).unwrap_or(own.name.clone())),
                    )
                };
            // A list as it is with its rest after this stage, and as it is with one more element before that.
            let ended = |parameter: &Parameter| {
                let track = &walk.tracks[parameter.track?];
                let is_last = track
                    .stretches
                    .last()
                    .is_some_and(|(last, _)| *last == stage.stretch);
                if let (Content::List { end, .. }, true) = (&track.content, is_last) {
                    Some(end.clone())
                } else {
                    None
                }
            };
            let extended = |parameter: &Parameter, rest: Option<Term>| {
                let track = &walk.tracks[parameter.track?];
                let (Content::List { cell, .. }, element) =
                    (&track.content, patterns(track, &stage.stretch)?)
                else {
                    return None;
                };
                Some(
                    grammar.pattern(
                        *cell,
                        element
                            .iter()
                            .cloned()
                            .chain([rest.unwrap_or(parameter.name.clone())]),
                    ),
                )
            };
            let chained = |parameter: &Parameter, term: fn(&Chain) -> &Term| {
                let found = stage
                    .chains
                    .iter()
                    .find(|chain| chain.start == parameter.name);
                found.map(|chain| term(chain).clone())
            };
            let element = |onward: Option<Term>, conclusion: Term| {
                let mut rule = draft.helper(onward, conclusion);
                // A step's own premise comes last where it can, since that is where its redex is sought.
                let is_last = walk.stages[index + usize::from(!stage.is_run())..]
                    .iter()
                    .all(|later| later.premises.is_empty());
                let at = if is_last { rule.premises.len() } else { 0 };
                rule.premises.splice(at..at, stage.premises.clone());
                Draft {
                    conditions: stage.conditions.clone(),
                    ..rule
                }
            };
            let onward = next
                .as_ref()
                .map(|(judgment, parameters)| stating(*judgment, parameters, &|_| None));
            if stage.is_run() {
                let mut exit = draft.helper(onward, stating(own, &parameters, &ended));
                for line in exit.lines_mut() {
                    for Chain { start, end, .. } in &stage.chains {
                        line.term = replaced(grammar, &line.term, end, start);
                    }
                }
                let again = stating(own, &parameters, &|own| chained(own, |chain| &chain.after));
                let longer = stating(own, &parameters, &|own| {
                    extended(own, None).or(chained(own, |chain| &chain.before))
                });
                self.pending.extend([exit, element(Some(again), longer)]);
            } else {
                self.pending.push(element(
                    onward,
                    stating(own, &parameters, &|own| extended(own, ended(own))),
                ));
            }
            next = Some((own, parameters));
        }
        let (first, parameters) = next.unwrap_or((owner, Vec::new()));
        let whole = |own: &Parameter| {
            own.track
                .and_then(|at| list_name(&walk.tracks[at]))
                .unwrap_or(&own.name)
                .clone()
        };
        self.grammar.stating(first, parameters.iter().map(whole))
    }
}

struct Walk {
    tracks: Vec<Track>,
    stages: Vec<Stage>,
    /// The metavariables that the rule has without it.
    known: Vec<Term>,
    /// How many of the rule's premises stand before it.
    place: usize,
}

impl Walk {
    /// Takes from a rule the lines that are about a single element of its tracks.
    fn new(
        grammar: &Grammar,
        draft: &mut Draft,
        tracks: Vec<Track>,
        each: Subscript,
        known: Vec<Term>,
    ) -> Loaded<Walk> {
        let head = draft.conclusion.text.clone();
        let disorder = || {
            head.error("the sequences of a rule have their parts in one order, and each part once")
        };
        let stretches = order(&tracks).ok_or_else(disorder)?.into_iter();
        let mut stages: Vec<Stage> = stretches
            .map(|stretch| Stage::new(stretch, &tracks, each))
            .collect();
        let places = tracks.iter().filter_map(|track| {
            if let Content::Line(_, place) = track.content {
                place
            } else {
                None
            }
        });
        let (mut place, mut so_far) = (places.min().unwrap_or(usize::MAX), known.clone());
        let given = || {
            tracks
                .iter()
                .filter(|track| list_name(track).is_some_and(|name| known.contains(name)))
        };
        for stage in &mut stages {
            let elements = metavariables(
                given()
                    .filter_map(|track| patterns(track, &stage.stretch))
                    .flatten(),
            );
            if stage.is_run() {
                if given().all(|track| patterns(track, &stage.stretch).is_none())
                    && !grammar.declares_unknowns(draft.judgment(grammar))
                {
                    return Err(
                        head.error("nothing determines how long a sequence of this rule is")
                    );
                }
                so_far.extend(stage.gives());
                continue;
            }
            let is_apart = |line: &Line| {
                !line
                    .term
                    .metavariables()
                    .any(|meta| tracks.iter().any(|track| list_name(track) == Some(meta)))
            };
            let lines: Vec<&Line> = draft.premises.iter().chain(&draft.conditions).collect();
            let before = follow(grammar, &lines, &mut so_far.clone());
            let waiting: Vec<usize> = (0..lines.len())
                .filter(|at| !before[*at] && is_apart(lines[*at]))
                .collect();
            so_far.extend(elements);
            let ready = follow(
                grammar,
                &waiting.iter().map(|at| lines[*at]).collect::<Vec<_>>(),
                &mut so_far,
            );
            let (count, first) = (draft.premises.len(), stage.premises.len());
            for (at, _) in waiting
                .into_iter()
                .zip(ready)
                .rev()
                .filter(|(_, ready)| *ready)
            {
                match at.checked_sub(count) {
                    Some(condition) => stage.conditions.push(draft.conditions.remove(condition)),
                    None => stage.premises.insert(first, draft.premises.remove(at)),
                }
                place = if at < count { place.min(at) } else { place };
            }
            let lines = stage
                .premises
                .iter()
                .chain(&stage.conditions)
                .map(|line| &line.term);
            stage.shared = metavariables(stage.shared.iter().chain(lines));
        }
        Ok(Walk {
            tracks,
            stages,
            known,
            place,
        })
    }

    /// The inputs and the outputs of a stage's judgment. `needed` is what the rest of the rule has.
    fn parameters(
        &self,
        index: usize,
        rests: &[Option<Term>],
        needed: &[Term],
    ) -> [Vec<Parameter>; 2] {
        let (earlier, onward) = self.stages.split_at(index);
        let mut parameters = [Vec::new(), Vec::new()];
        for (at, (track, rest)) in self.tracks.iter().zip(rests).enumerate() {
            let goes_on = onward
                .iter()
                .any(|stage| patterns(track, &stage.stretch).is_some());
            if let (Some(name), Some(rest), true) = (list_name(track), rest, goes_on) {
                parameters[usize::from(!self.known.contains(name))].push(Parameter {
                    track: Some(at),
                    name: rest.clone(),
                });
            }
        }
        for name in metavariables(onward.iter().flat_map(|stage| &stage.shared)) {
            let is_input = self.known.contains(&name)
                || earlier.iter().any(|stage| stage.gives().contains(&name));
            let mut others = earlier
                .iter()
                .chain(Some(&onward[0]).filter(|own| own.is_run()));
            if is_input
                || needed.contains(&name)
                || others.any(|stage| stage.shared.contains(&name))
            {
                parameters[usize::from(!is_input)].push(Parameter { track: None, name });
            }
        }
        parameters
    }
}
