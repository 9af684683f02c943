//! A node's rule beside its instance. Here e₁ is always the rule's own e₁: where the tree has a name that could be
//! taken for one of the rule's metavariables, the term is written out.

use super::contexts::{Hole, holes};
use super::names::View;
use super::sheet::{calculation_by, rule_figure, written_figure};
use super::{Brevity, Drawn, Figure, Legend, Names, Node};
use crate::engine::{Attempt, Goal};
use crate::language::{Line, Sense};
use crate::syntax::{ANY, Class, Mark, Position, Printer, Role, Token, plain};
use crate::term::{SortId, Symbol, Term};
use std::cell::Cell;

/// For a tree that has no names: a rule's instance repeats its terms, so it needs some.
const AMPLE: Brevity = Brevity {
    map: 60,
    phrase: 90,
};
/// A value that cannot go by its name, and has more characters than this, is left as its metavariable.
const LONGEST: usize = 60;
/// The premises that are shown of a rule that has one for each element of a sequence.
const PREMISES: usize = 8;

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
        instance.spell_out_sequences(node, names, &attempt);
        Some(instance)
    }

    /// The elements of a sequence such as `e1, …, en` have no metavariables of their own to fill in. So the instance
    /// of a rule with one has the node's judgment, and those of its premises, in place of the rule's.
    fn spell_out_sequences(&mut self, node: &Node, names: &Names, attempt: &Attempt) -> Option<()> {
        let (problem, grammar) = (&names.problem, names.grammar());
        let written = problem.language().unexpanded(node.rule?)?;
        let is_judgment = |line: &Line| {
            line.sense != Sense::Negated && matches!(grammar.role(&line.term), Role::Form { .. })
        };
        let is_unbound =
            |meta: &Term| matches!(meta, Term::Meta(name, _) if attempt.value_of(*name).is_none());
        let mut judgments = written
            .premises
            .iter()
            .chain([&written.conclusion])
            .filter(|line| is_judgment(line));
        judgments.find(|line| line.term.metavariables().any(is_unbound))?;
        let answer = attempt.result.as_ref().ok()?;
        let abbreviate = |term: &Term, at| self.name(names, term, at, &Cell::new(false));
        let printer = Printer {
            limit: 400,
            abbreviate: Some(&abbreviate),
            ..Printer::new(grammar)
        };
        let proofs = node
            .proof
            .as_ref()
            .map(|proof| problem.drawn_premises(proof));
        let mut premises = Vec::new();
        for (at, proof) in proofs.iter().flatten().enumerate().take(PREMISES + 1) {
            premises.push(match at {
                PREMISES => vec![Token::new("…", Class::Symbol)],
                _ => printer.print(
                    &proof
                        .goal(grammar)
                        .instance(grammar, proof.answer().as_ref()),
                    ANY,
                ),
            });
        }
        let judgment = printer.print(&node.goal.instance(grammar, Some(answer)), ANY);
        let nodes = &mut self.figure.nodes;
        for (line, drawn) in written.premises.iter().zip(nodes.split_off(1)) {
            let is_replaced = proofs.is_some() && (line.sense == Sense::Dots || is_judgment(line));
            premises.extend((!is_replaced).then_some(drawn.judgment));
        }
        (nodes[0].judgment, nodes[0].children) = (judgment, (1..=premises.len()).collect());
        for (id, judgment) in (1..).zip(premises) {
            nodes.push(Drawn {
                id,
                depth: 1,
                judgment,
                ..Drawn::default()
            });
        }
        Some(())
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
