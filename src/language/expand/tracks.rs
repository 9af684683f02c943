//! Each sequence of a rule, and each premise "for each i", is a *track*: a row of *stretches* of subscripts, each
//! with its pattern.

use super::*;
use crate::term::{ConstructorId, Indexed, Subscript};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Stretch {
    /// Any number of elements, from one subscript to another.
    Run(Subscript, Subscript),
    One(Subscript),
    /// One element that has no subscript, and so is known by what it follows.
    After(Box<Stretch>),
}

impl Stretch {
    pub fn bounds(&self) -> Option<(Subscript, Subscript)> {
        match *self {
            Stretch::Run(from, to) => Some((from, to)),
            Stretch::One(at) => Some((at, at)),
            Stretch::After(_) => None,
        }
    }
}

#[derive(Clone)]
pub(super) enum Content {
    /// A list: the metavariable that now stands for it, how it was written, its cell, and what it ends in.
    List {
        name: Term,
        written: Term,
        cell: ConstructorId,
        end: Term,
    },
    /// A premise, with the number of those that stand before it; or a condition.
    Line(Line, Option<usize>),
}

#[derive(Clone)]
pub(super) struct Track {
    pub content: Content,
    /// In a run, the patterns have the subscript `each`.
    pub stretches: Vec<(Stretch, Vec<Term>)>,
}

pub(super) fn indexed(term: &Term) -> Option<Indexed<'static>> {
    match term {
        Term::Meta(name, _) => Indexed::of(name.text()),
        _ => None,
    }
}

pub(super) fn subscripts(terms: &[Term]) -> Vec<Subscript> {
    let all = terms.iter().flat_map(Term::metavariables);
    all.filter_map(indexed).map(|name| name.subscript).collect()
}

/// The subscript that most of some patterns' metavariables have. A letter counts for more than a number.
pub(super) fn subscript(terms: &[Term]) -> Option<Subscript> {
    let all = subscripts(terms);
    let weight = |own: &Subscript| {
        (
            own.letter.is_some(),
            all.iter().filter(|other| *other == own).count(),
        )
    };
    all.iter().copied().rev().max_by_key(weight)
}

pub(super) fn reindexed(
    grammar: &Grammar,
    terms: &[Term],
    from: Subscript,
    to: Subscript,
) -> Vec<Term> {
    let mut moved = |part: &Term| {
        let own = indexed(part)?;
        let moves =
            own.subscript == from || (from.letter.is_some() && own.subscript.letter == from.letter);
        let name = own.at(to.plus(own.subscript.offset - from.offset));
        Some(Term::Meta(
            name,
            part.sort_of_metavariable().filter(|_| moves)?,
        ))
    };
    terms
        .iter()
        .map(|term| rewritten(grammar, term, &mut moved))
        .collect()
}

pub(super) fn patterns<'t>(track: &'t Track, stretch: &Stretch) -> Option<&'t [Term]> {
    let found = track.stretches.iter().find(|(own, _)| own == stretch);
    found.map(|(_, patterns)| &patterns[..])
}

pub(super) fn list_name(track: &Track) -> Option<&Term> {
    match &track.content {
        Content::List { name, .. } => Some(name),
        Content::Line(..) => None,
    }
}

/// The tracks that share stretches, one set after another.
pub(super) fn groups(mut tracks: Vec<Track>) -> Vec<Vec<Track>> {
    let mut groups: Vec<Vec<Track>> = Vec::new();
    while !tracks.is_empty() {
        let mut group = vec![tracks.remove(0)];
        let meets = |group: &[Track], track: &Track| {
            let mut stretches = track.stretches.iter();
            stretches.any(|(stretch, _)| group.iter().any(|own| patterns(own, stretch).is_some()))
        };
        while let Some(at) = tracks.iter().position(|track| meets(&group, track)) {
            group.push(tracks.remove(at));
        }
        groups.push(group);
    }
    groups
}

/// The stretches of some tracks in an order that all of them keep, if there is one.
pub(super) fn order(tracks: &[Track]) -> Option<Vec<Stretch>> {
    let mut rows: Vec<&[(Stretch, Vec<Term>)]> =
        tracks.iter().map(|track| &track.stretches[..]).collect();
    let mut order = Vec::new();
    while rows.iter().any(|row| !row.is_empty()) {
        let is_next = |first: &&Stretch| {
            rows.iter()
                .flat_map(|row| row.iter().skip(1))
                .all(|(later, _)| later != *first)
        };
        let next = rows
            .iter()
            .filter_map(|row| Some(&row.first()?.0))
            .find(is_next)?
            .clone();
        for row in &mut rows {
            *row = &row[usize::from(row.first().is_some_and(|(first, _)| *first == next))..];
        }
        order.push(next);
    }
    Some(order)
}
