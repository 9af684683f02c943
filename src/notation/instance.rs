//! A node's rule beside its instance. Here e₁ is always the rule's own e₁: where the tree has a name that could be
//! taken for one of the rule's metavariables, the term is written out.

use super::contexts::{Hole, holes};
use super::names::View;
use super::sheet::{calculation_by, rule_figure, written_figure};
use super::{Brevity, Figure, Legend, Names, Node};
use crate::engine::{Attempt, Goal};
use crate::syntax::{ANY, Class, Mark, Position, Printer, Token, plain};
use crate::term::{SortId, Symbol, Term};
use std::cell::Cell;

/// For a tree that has no names: a rule's instance repeats its terms, so it needs some.
const AMPLE: Brevity = Brevity {
    map: 60,
    phrase: 90,
};
/// A value that cannot go by its name, and has more characters than this, is left as its metavariable.
const LONGEST: usize = 60;

pub struct Instance {
    /// The rule as it is written, with each metavariable in its colour.
    pub rule: Figure,
    /// The same with their values.
    pub figure: Figure,
    /// A line such as "n is 3" for each metavariable that does not stand for its own namesake.
    pub bindings: Vec<Vec<Token>>,
    /// The calls of functions that the rule makes.
    pub calls: Vec<Goal>,
    view: View,
    /// The letters of the rule's numbered metavariables.
    reserved: Vec<&'static str>,
    metavariables: Vec<&'static str>,
}

impl Instance {
    /// The instance at a node whose tree is drawn with some brevity, if a rule has been tried there.
    pub fn new(node: &Node, names: &Names, brevity: Brevity) -> Option<Instance> {
        let (problem, id) = (&names.problem, node.rule?);
        let (attempt, holes) = holes(problem, node)?;
        let rule = rule_figure(&problem.rules, id, Some((&attempt, None)));
        let written = rule.rows().flatten();
        let metavariables: Vec<&'static str> = written
            .filter(|token| token.class == Class::Metavariable)
            .map(|token| Symbol::new(&token.text).text())
            .collect();
        let numbered = metavariables.iter().map(|name| Symbol::parts(name));
        let mut instance = Instance {
            rule,
            figure: Figure::default(),
            bindings: Vec::new(),
            calls: attempt.calls.iter().map(|call| call.goal.clone()).collect(),
            // A copy, since what is written out here is no reason to write it out in the tree.
            view: match brevity {
                Brevity::NONE => View::new(AMPLE),
                _ => View::clone(&node.view(names, brevity)),
            },
            reserved: (numbered.filter(|own| !own.1.is_empty()).map(|own| own.0)).collect(),
            metavariables,
        };
        let mut left = Vec::new();
        for (at, (name, sort, value)) in attempt.bindings.iter().enumerate() {
            let (tokens, is_unfolded) = instance.value(names, value, *sort);
            if is_unfolded && plain(&tokens).chars().count() > LONGEST {
                left.push(*name);
            }
            if plain(&tokens) != name.text() && instance.metavariables.contains(&name.text()) {
                let own = Token::new(name.text(), Class::Metavariable);
                let mut line = [vec![own, Token::new(" is ", Class::Symbol)], tokens].concat();
                line.iter_mut()
                    .for_each(|token| token.mark = Mark::Bound(at as u8));
                instance.bindings.push(line);
            }
        }
        let print = |pattern: &Term| instance.filled(names, pattern, (&attempt, &holes), &left);
        instance.figure = written_figure(&problem.rules, id, &print);
        Some(instance)
    }

    /// The name to print for a term. `unfolded` is set if it has one that will not do here.
    fn name(
        &self,
        names: &Names,
        term: &Term,
        at: Position,
        unfolded: &Cell<bool>,
    ) -> Option<String> {
        if !self.view.abbreviates(names, term, at) {
            return None;
        }
        let name = names
            .known(term)
            .unwrap_or_else(|| names.letter(term, at.sort) + "0");
        if self.reserved.contains(&Symbol::parts(&name).0) || self.metavariables.contains(&&*name) {
            unfolded.set(true);
            return None;
        }
        Some(names.name(term, at.sort))
    }

    /// A metavariable's value, and whether any of it is written out that the tree has named.
    fn value(&self, names: &Names, value: &Term, sort: SortId) -> (Vec<Token>, bool) {
        let unfolded = Cell::new(false);
        let abbreviate = |term: &Term, at: Position| {
            let depth = at.depth + 1;
            self.name(names, term, Position { depth, ..at }, &unfolded)
        };
        let printer = Printer {
            limit: 100,
            abbreviate: Some(&abbreviate),
            ..Printer::new(names.grammar())
        };
        (printer.print(value, sort), unfolded.get())
    }

    /// A part of the rule with its contexts filled, and a value for each metavariable but those that are `left`.
    fn filled(
        &self,
        names: &Names,
        pattern: &Term,
        (attempt, holes): (&Attempt, &[Hole]),
        left: &[Symbol],
    ) -> Vec<Token> {
        let bind = |name: Symbol| match attempt.bindings.iter().position(|own| own.0 == name) {
            Some(at) if left.contains(&name) => (Mark::Bound(at as u8), None),
            Some(at) => (Mark::Bound(at as u8), Some(attempt.bindings[at].2.clone())),
            None => (Mark::None, None),
        };
        let (mut pattern, mut focus) = (pattern.clone(), Vec::new());
        for hole in holes {
            hole.fill(names.grammar(), attempt, &mut pattern, &mut focus);
        }
        let abbreviate = |term: &Term, at| self.name(names, term, at, &Cell::new(false));
        Printer {
            limit: 400,
            focus: &focus,
            bind: Some(&bind),
            abbreviate: Some(&abbreviate),
            ..Printer::new(names.grammar())
        }
        .print(&pattern, ANY)
    }

    /// One line of a call's calculation, with the names of the instance, and the calls that it makes.
    pub fn calculation(&self, names: &Names, call: &Goal) -> (Vec<Token>, Vec<Goal>) {
        calculation_by(names, call, &|term, at| {
            self.name(names, term, at, &Cell::new(false))
        })
    }

    /// The definitions of the names in some of its lines.
    pub fn legend(&self, names: &Names, rows: &[&[Token]], most: usize) -> Legend {
        names.legend_of_rows(rows, self.view.brevity, most)
    }
}
