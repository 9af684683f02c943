//! The derivation of a judgment with unknowns. Its terms are kept as they were made, beside what their unknowns
//! turned out to be and when. So it can be read as it ended, or as it stood at any moment on the way.

use super::application::{Application, Machine};
use super::derivation::{Derivation, Finding};
use super::search::{Query, Shape};
use super::unknowns::{Clash, Moment, Obstacle, Unknowns, rewrite};
use super::{Answer, Attempt, Cause, Goal, Proof, Status, Tried};
use crate::language::{RuleId, RuleSet, Source};
use crate::sorting::Order;
use crate::syntax::{Grammar, NameShape, SortKind, quoted_letter};
use crate::term::{Origin, SortId, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::{cell::RefCell, rc::Rc};

/// The origins from here on are goals of an inference, and not places in a text.
const FIRST_ORIGIN: u32 = 1 << 31;

/// What marks the terms that the rule of a move makes.
pub(super) fn origin_of(index: usize) -> Origin {
    Origin(FIRST_ORIGIN | index as u32)
}

const LETTERS: &str = "αβγδεζηθ";

/// The names for unknowns that are left open: α, β or `'a`, `'b` and so on,
/// but for those that mean something else.
pub(super) fn letters<'a>(
    grammar: &'a Grammar,
    reserved: &'a FxHashSet<Symbol>,
) -> impl Iterator<Item = Symbol> + 'a {
    let name = move |(round, letter): (usize, char)| {
        if grammar.has_shape(NameShape::Quoted) {
            let index =
                round * LETTERS.chars().count() + LETTERS.chars().position(|own| own == letter)?;
            return Some(Symbol::new(&quoted_letter(index)))
                .filter(|name| !reserved.contains(name));
        }
        let text = if round == 0 {
            letter.to_string()
        } else {
            format!("{letter}{}", "'".repeat(round.min(2)))
        };
        let text = if round > 2 {
            format!("{letter}{}'", round - 2)
        } else {
            text
        };
        let is_name = |sort: SortId| grammar.sort(sort).kind == SortKind::Name;
        let free = round > 2 || grammar.sort_of_metavariable(&text).is_none_or(is_name);
        Some(Symbol::new(&text)).filter(|name| free && !reserved.contains(name))
    };
    (0..)
        .flat_map(|round| LETTERS.chars().map(move |letter| (round, letter)))
        .filter_map(name)
}

/// One goal of an inference, and what was done about it.
#[derive(Debug)]
pub(super) struct Move {
    pub query: Query,
    pub application: Option<Application>,
    /// In the order in which they were posed: each one's index in the rule, and its move.
    pub premises: Vec<(usize, usize)>,
    pub calls: Vec<Tried>,
    pub posed: Moment,
    pub concluded: Option<Moment>,
}

impl Move {
    pub fn new(query: Query, posed: Moment) -> Move {
        Move {
            query,
            application: None,
            premises: Vec::new(),
            calls: Vec::new(),
            posed,
            concluded: None,
        }
    }
}

#[derive(Debug)]
pub(super) struct Inference {
    rules: Rc<RuleSet>,
    /// The record of the root. That of each later move is one less.
    pub root: u32,
    moves: Vec<Move>,
    unknowns: Unknowns,
    /// What each unknown that was never solved is shown as, and how many had been generalised before it if it was.
    names: FxHashMap<usize, (Term, Option<usize>)>,
    /// The move that failed, and why.
    failure: Option<(usize, Obstacle)>,
    /// What each open map that has been read ended as, by its address. Most goals have the context of the one below.
    maps: RefCell<FxHashMap<Option<usize>, [Term; 2]>>,
}

/// Something that an inference has learned.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Discovery {
    Made(Term),
    /// An unknown, its value, and the node whose rule solved it.
    Solved(Term, Term, Proof),
    /// An unknown, and the variable of a scheme that it has become.
    Generalised(Term, Term),
}

/// Why an inference fails at a node.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Conflict {
    /// Two terms would have to be the same. Each comes with the node whose rule made it, unless it was given.
    Clash([(Term, Option<Proof>); 2]),
    /// An unknown would have to be a term that holds it.
    Circular(Term, Term),
    /// A term would have to be of a sort that it is not.
    Outside(Term, SortId),
    /// A part of an earlier rule was put off, and has turned out not to hold.
    Deferred(Option<(RuleId, Term)>),
}

impl Inference {
    /// Adds the records of some moves to a derivation, and gives that of the first.
    pub fn record(
        machine: &Machine,
        moves: Vec<Move>,
        unknowns: Unknowns,
        failure: Option<(usize, Obstacle)>,
        derivation: &mut Derivation,
    ) -> u32 {
        let (rules, root) = (
            machine.rules.clone(),
            (derivation.records.len() + moves.len() - 1) as u32,
        );
        for made in moves.iter().rev() {
            let Query {
                judgment,
                operands,
                read,
                shape,
                ..
            } = &made.query;
            let (inputs, outputs) = operands.split_at(rules.index(*judgment).inputs);
            let mut premises = made.premises.clone();
            if made.concluded.is_some() {
                premises.order();
            }
            let premises: Vec<u32> = premises
                .iter()
                .map(|(_, index)| root - *index as u32)
                .collect();
            let form = if let Shape::Whole(form) = shape {
                *form
            } else {
                0
            };
            let proved = made
                .application
                .as_ref()
                .filter(|_| made.concluded.is_some());
            derivation.add(Finding {
                judgment: *judgment,
                star: false,
                inputs,
                read: *read,
                status: if proved.is_some() {
                    Status::Proved
                } else {
                    Status::Failed
                },
                rule: proved.and_then(|application| Some(application.site?.rule)),
                result: (
                    form,
                    outputs,
                    proved.map_or(*read, |application| application.read),
                ),
                premises: &premises,
            });
        }
        let names = names(machine, &moves[0].query, &unknowns, failure.is_some());
        derivation.inferences.push(Rc::new(Inference {
            rules,
            root,
            moves,
            unknowns,
            names,
            failure,
            maps: RefCell::default(),
        }));
        root
    }

    pub fn holds(&self, record: u32) -> bool {
        record <= self.root && ((self.root - record) as usize) < self.moves.len()
    }

    /// A term as it stood at a moment, or else at the end.
    pub fn read(&self, term: &Term, moment: Option<Moment>) -> Term {
        if moment.is_some() || !term.is_open() || term.as_map().is_none() {
            return self.rewritten(term, moment);
        }
        // The map is kept too, so that no other takes its address.
        let mut maps = self.maps.borrow_mut();
        let read = || [term.clone(), self.rewritten(term, None)];
        maps.entry(term.address()).or_insert_with(read)[1].clone()
    }

    fn rewritten(&self, term: &Term, moment: Option<Moment>) -> Term {
        let solution = |meta: &Term| {
            let slot = &self.unknowns.slots[self.unknowns.number(meta)?];
            slot.value
                .as_ref()
                .filter(|_| moment.is_none_or(|moment| slot.order < moment.solved))
        };
        let named = |meta: &Term| match (
            self.unknowns
                .number(meta)
                .and_then(|number| self.names.get(&number)),
            moment,
        ) {
            (Some((name, _)), None) => name.clone(),
            (Some((name, Some(order))), Some(moment)) if *order < moment.generalised => {
                name.clone()
            }
            _ => meta.clone(),
        };
        rewrite(
            self.rules.grammar(),
            term,
            &Default::default(),
            solution,
            named,
        )
    }
}

/// Letters go first to the unknowns of the result, in the order in which it has them.
fn names(
    machine: &Machine,
    root: &Query,
    unknowns: &Unknowns,
    has_failed: bool,
) -> FxHashMap<usize, (Term, Option<usize>)> {
    let variable = |(order, (number, name)): (usize, &(usize, Symbol))| {
        (*number, (Term::Name(*name, Origin::default()), Some(order)))
    };
    let mut names: FxHashMap<_, _> = unknowns
        .quantified
        .iter()
        .enumerate()
        .map(variable)
        .collect();
    let outputs = unknowns.unsolved(&root.operands[machine.rules.index(root.judgment).inputs..]);
    let unsolved =
        (0..unknowns.slots.len()).filter(|number| unknowns.slots[*number].value.is_none());
    let mut letters = letters(machine.rules.grammar(), &machine.reserved);
    for number in outputs
        .into_iter()
        .filter_map(|meta| unknowns.number(meta))
        .chain(unsolved)
    {
        let sort = unknowns.slots[number].sort;
        // A letter would pass for a type.
        if has_failed
            && matches!(
                machine.rules.grammar().sort(sort).kind,
                SortKind::Collection(_)
            )
        {
            names.insert(number, (Term::Meta(Symbol::new("?"), sort), None));
        } else if !names.contains_key(&number) {
            names.extend(
                letters
                    .next()
                    .map(|name| (number, (Term::Meta(name, sort), None))),
            );
        }
    }
    names
}

impl Proof {
    fn made(&self) -> Option<(&Inference, &Move)> {
        let inference = self.inference()?;
        Some((
            inference,
            &inference.moves[(inference.root - self.id) as usize],
        ))
    }

    fn of_move(&self, inference: &Inference, index: usize) -> Proof {
        self.at(inference.root - index as u32)
    }

    /// When its goal was posed, if it is a node of an inference with unknowns.
    pub fn posed(&self) -> Option<Moment> {
        Some(self.made()?.1.posed)
    }

    /// When it was finished, or when its inference failed.
    pub fn concluded(&self) -> Option<Moment> {
        let (inference, made) = self.made()?;
        Some(made.concluded.unwrap_or(inference.unknowns.now()))
    }

    /// The same node, with only those unknowns solved that were at a moment. The others are written ?1, ?2.
    pub fn as_of(&self, moment: Moment) -> Proof {
        Proof {
            moment: Some(moment),
            ..self.clone()
        }
    }

    /// The outputs that were sought for a node of an inference, whether or not it is proved.
    pub fn sought(&self) -> Option<Answer> {
        self.inference().map(|_| self.outputs())
    }

    /// What its inference learned between two moments.
    pub fn discoveries(&self, from: Moment, to: Moment) -> Vec<Discovery> {
        let Some(inference @ Inference { unknowns, .. }) = self.inference() else {
            return Vec::new();
        };
        let made = (from.made..to.made.min(unknowns.slots.len()))
            .map(|number| Discovery::Made(unknowns.term(number)));
        let solved = unknowns
            .trail
            .get(from.solved..to.solved)
            .into_iter()
            .flatten()
            .map(|&number| {
                let (unknown, solver) = (
                    unknowns.term(number),
                    self.of_move(inference, unknowns.slots[number].solver),
                );
                Discovery::Solved(
                    unknown.clone(),
                    inference.read(&unknown, Some(to)),
                    solver.as_of(to),
                )
            });
        let generalised = unknowns
            .quantified
            .get(from.generalised..to.generalised)
            .into_iter()
            .flatten();
        let generalised = generalised.map(|&(number, name)| {
            Discovery::Generalised(unknowns.term(number), Term::Name(name, Origin::default()))
        });
        made.chain(solved).chain(generalised).collect()
    }

    /// The rule that was applied at a node of an inference, whether or not it went through.
    pub(crate) fn applied(&self) -> Option<RuleId> {
        Some(self.made()?.1.application.as_ref()?.site?.rule)
    }

    /// The rule that was applied at a node of an inference, and how far it got.
    pub(crate) fn inferred(&self) -> Option<(RuleId, Attempt)> {
        let (inference, made) = self.made()?;
        let application = made.application.as_ref()?;
        let (site, grammar) = (application.site?, inference.rules.grammar());
        let premise = |&(index, premise): &(usize, usize)| {
            let proof = self.of_move(inference, premise);
            Tried {
                source: Source::Premise(index),
                goal: proof.goal(grammar),
                answer: proof.answer(),
                proof: Some(proof),
            }
        };
        let read = |terms: &[Term]| {
            terms
                .iter()
                .map(|term| inference.read(term, self.moment))
                .collect()
        };
        let call = |call: &Tried| Tried {
            goal: Goal {
                inputs: read(&call.goal.inputs),
                ..call.goal
            },
            answer: call.answer.as_ref().map(|answer| Answer {
                outputs: read(&answer.outputs),
                ..*answer
            }),
            ..call.clone()
        };
        let result = self.answer().ok_or_else(|| match &inference.failure {
            Some((culprit, obstacle)) if self.of_move(inference, *culprit).id == self.id => {
                obstacle.clone()
            }
            _ => Obstacle::Refuted(Cause::Unsolved),
        });
        let tried = (
            made.premises.iter().map(premise).collect(),
            made.calls.iter().map(call).collect(),
        );
        let (code, shown) = (site.code(&inference.rules), |term: &Term| {
            inference.read(term, self.moment)
        });
        Some((
            site.rule,
            Attempt::new(code, application, &inference.unknowns, tried, result, shown),
        ))
    }

    /// Why an inference fails, if it is at this node and is a matter of unknowns.
    pub fn conflict(&self) -> Option<Conflict> {
        let (inference, made) = self.made()?;
        let (_, obstacle) = inference
            .failure
            .as_ref()
            .filter(|(culprit, _)| self.of_move(inference, *culprit).id == self.id)?;
        let read = |term: &Term| inference.read(term, self.moment);
        let traced = |term: &Term| {
            let author = term
                .origin()
                .0
                .checked_sub(FIRST_ORIGIN)
                .map(|index| index as usize);
            let author = author.filter(|index| *index < inference.moves.len());
            (
                read(term),
                author.map(|index| self.of_move(inference, index)),
            )
        };
        Some(match obstacle {
            Obstacle::Clash(Clash::Differ(one, other)) => {
                Conflict::Clash([traced(one), traced(other)])
            }
            Obstacle::Clash(Clash::Circular(unknown, term)) => {
                Conflict::Circular(read(unknown), read(term))
            }
            Obstacle::Clash(Clash::Outside(term, sort)) => Conflict::Outside(read(term), *sort),
            Obstacle::Broken(constraint) => Conflict::Deferred(constraint.part(&inference.rules)),
            Obstacle::Refuted(Cause::Mismatch(found)) => {
                let application = made.application.as_ref()?;
                let pattern = &application
                    .site?
                    .code(&inference.rules)
                    .blames
                    .get(application.next)?
                    .pattern;
                Conflict::Clash([traced(found), (pattern.clone(), Some(self.clone()))])
            }
            _ => return None,
        })
    }
}
