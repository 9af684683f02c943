//! What is in view of a tree, as tokens: the one input of the page and of every export.

use super::{Brevity, Kind, Names, Node, NodeId, Tree, redex::judgment_focus};
use crate::engine::{Answer, Attempt, Proof};
use crate::language::{Rule, RuleId, Source};
use crate::pace::{finish, pause};
use crate::syntax::{ANY, Class, Grammar, Mark, Position, Printer, Role, Token, unicode};
use crate::term::Term;
use crate::text::{counted, grouped};

/// How a tree's judgments are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    pub brevity: Brevity,
    /// Subterms to print of each operand.
    pub limit: usize,
}

impl Style {
    pub fn screen(brevity: Brevity) -> Style {
        Style {
            brevity,
            limit: 250,
        }
    }

    pub fn paper(brevity: Brevity) -> Style {
        Style {
            brevity,
            limit: 1_000,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Bar {
    #[default]
    None,
    Solid,
    /// Over steps, and over a rule that does not go through.
    Dashed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Standing {
    #[default]
    Holds,
    /// It has no answer, through no fault of its own.
    Unsettled,
    /// It is where the failure lies.
    Culprit,
}

/// One judgment of a figure, with its bar.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Drawn {
    pub id: NodeId,
    /// Indices in the figure.
    pub children: Vec<usize>,
    pub depth: usize,
    pub judgment: Vec<Token>,
    pub bar: Bar,
    pub rule: Option<RuleId>,
    /// The rule's name in brackets, or what stands for one.
    pub label: String,
    pub conditions: Vec<Vec<Token>>,
    /// What stands above the bar in place of premises that are not shown.
    pub elided: Vec<Token>,
    pub standing: Standing,
}

/// The nodes of a tree that are in view, each before its premises.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    pub nodes: Vec<Drawn>,
}

impl Drawn {
    /// What a screen reader says of it.
    pub fn spoken(&self, premises: usize) -> String {
        let judgment = unicode(&self.judgment);
        let rule = self
            .label
            .trim_end_matches(" ✗")
            .trim_start_matches('(')
            .trim_end_matches(')');
        let conditions: Vec<String> = self
            .conditions
            .iter()
            .map(|tokens| unicode(tokens))
            .collect();
        let given = if conditions.is_empty() {
            String::new()
        } else {
            format!(", where {}", conditions.join(" and "))
        };
        match (self.standing, self.bar) {
            (Standing::Holds, Bar::None) => format!("{judgment}, a condition"),
            (Standing::Holds, _) => format!(
                "{judgment}, by {rule}, {}{given}",
                counted(premises as u64, "premise")
            ),
            (Standing::Unsettled, _) => format!(
                "{judgment}, not derived, {}",
                counted(premises as u64, "premise")
            ),
            (Standing::Culprit, _) => format!("{judgment}, fails here: {rule}{given}"),
        }
    }
}

impl Figure {
    /// What is in view from `root` up.
    pub fn new(tree: &Tree, root: NodeId, names: &Names, style: Style) -> Figure {
        finish(Figure::new_paced(tree, root, names, style))
    }

    /// The same, with a pause after each node.
    pub async fn new_paced(tree: &Tree, root: NodeId, names: &Names, style: Style) -> Figure {
        Figure::with_paced(tree, root, |id| draw(tree.node(id), names, style)).await
    }

    /// The same, with each node drawn by the caller, who may remember them.
    pub fn with(tree: &Tree, root: NodeId, draw: impl FnMut(NodeId) -> Drawn) -> Figure {
        finish(Figure::with_paced(tree, root, draw))
    }

    pub(crate) async fn with_paced(
        tree: &Tree,
        root: NodeId,
        mut draw: impl FnMut(NodeId) -> Drawn,
    ) -> Figure {
        let mut nodes: Vec<Drawn> = Vec::new();
        let mut pending: Vec<(NodeId, Option<usize>)> = vec![(root, None)];
        while let Some((id, parent)) = pending.pop() {
            let (node, index) = (tree.node(id), nodes.len());
            let folded = node.has_premises() && !node.open;
            let elided = if folded { elision(node) } else { Vec::new() };
            let depth = parent.map_or(0, |parent| nodes[parent].depth + 1);
            if let Some(parent) = parent {
                nodes[parent].children.push(index);
            }
            nodes.push(Drawn {
                id,
                depth,
                elided,
                ..draw(id)
            });
            pending.extend(
                tree.visible_children(id)
                    .iter()
                    .rev()
                    .map(|child| (*child, Some(index))),
            );
            pause().await;
        }
        Figure { nodes }
    }

    /// A figure of one line, with no bar.
    pub fn line(judgment: Vec<Token>) -> Figure {
        Figure {
            nodes: vec![Drawn {
                judgment,
                ..Drawn::default()
            }],
        }
    }

    /// Its judgments and conditions.
    pub fn rows(&self) -> impl Iterator<Item = &[Token]> {
        let rows = self
            .nodes
            .iter()
            .flat_map(|drawn| drawn.conditions.iter().chain([&drawn.judgment]));
        rows.map(Vec::as_slice)
    }

    /// One node of a tree, without its place in a figure.
    pub fn draw(node: &Node, names: &Names, style: Style) -> Drawn {
        draw(node, names, style)
    }
}

/// The term that a pattern of a rule stands for, if it has no calculation in it.
pub(crate) fn matched(grammar: &Grammar, pattern: &Term, attempt: &Attempt) -> Option<Term> {
    match pattern {
        Term::Meta(name, _) => attempt.value_of(*name).cloned(),
        _ if grammar.role(pattern) != Role::Syntax => None,
        Term::Node(node) if pattern.is_open() => {
            let operands = node
                .operands
                .iter()
                .map(|part| matched(grammar, part, attempt));
            Some(grammar.make(
                node.constructor,
                operands.collect::<Option<_>>()?,
                pattern.origin(),
            ))
        }
        _ => Some(pattern.clone()),
    }
}

/// A part of a node's rule, with the values that its metavariables have there.
fn condition(node: &Node, pattern: &Term, names: &Names, style: Style) -> Vec<Token> {
    let bind = |name| {
        (
            Mark::None,
            node.attempt
                .as_ref()
                .and_then(|attempt| attempt.value_of(name))
                .cloned(),
        )
    };
    let view = node.view(names, style.brevity);
    // A pattern that takes a term apart is that term, and has its name.
    let abbreviate = |term: &Term, at: Position| {
        let attempt = node
            .attempt
            .as_ref()
            .filter(|_| pattern.subterms().any(|part| part == term));
        let whole = attempt.and_then(|attempt| matched(names.grammar(), term, attempt));
        view.abbreviation(names, whole.as_ref().unwrap_or(term), at)
    };
    Printer {
        limit: style.limit / 4,
        bind: Some(&bind),
        abbreviate: Some(&abbreviate),
        ..Printer::new(names.grammar())
    }
    .print(pattern, ANY)
}

/// A node's judgment, with `?` for an answer that is not given. Its inputs take the same names either way.
fn judgment(node: &Node, answer: Option<&Answer>, names: &Names, style: Style) -> Vec<Token> {
    let (problem, grammar) = (&names.problem, names.grammar());
    let mut focus = node
        .proof
        .as_ref()
        .filter(|_| node.kind == Kind::Proved)
        .map(|proof| judgment_focus(problem, proof))
        .unwrap_or_default();
    focus.retain(|focus| answer.is_some() || focus.mark == Mark::Redex);
    let instance = node.goal.instance(grammar, answer);
    node.view(names, style.brevity)
        .print(names, &instance, ANY, &focus, style.limit)
}

fn rule_name(node: &Node, names: &Names) -> Option<String> {
    let name = &names.problem.language().rule(node.rule?).name;
    (!name.is_empty()).then(|| format!("({name})"))
}

/// A node as it stood before its premises were settled.
pub(super) fn draw_open(node: &Node, names: &Names, style: Style) -> Drawn {
    // The result of an inference is an unknown, or has some in it.
    let sought = node.proof.as_ref().and_then(Proof::sought);
    Drawn {
        judgment: judgment(node, sought.as_ref(), names, style),
        bar: Bar::Dashed,
        rule: node.rule,
        label: rule_name(node, names).unwrap_or_default(),
        standing: Standing::Unsettled,
        ..Drawn::default()
    }
}

/// What stands above a node's bar when its premises are folded.
pub(super) fn elision(node: &Node) -> Vec<Token> {
    let count = grouped(node.above.max(1).into());
    vec![Token::new(format!("⋮ {count}"), Class::Symbol)]
}

fn draw(node: &Node, names: &Names, style: Style) -> Drawn {
    let rule = node.rule.map(|rule| names.problem.language().rule(rule));
    let failure = node
        .attempt
        .as_ref()
        .and_then(|attempt| attempt.result.as_ref().err());
    if let (Kind::Condition(index), Some(rule)) = (&node.kind, rule) {
        let standing = match failure {
            Some(failure) if failure.blame.source == Source::Premise(*index) => Standing::Culprit,
            Some(_) => Standing::Unsettled,
            None => Standing::Holds,
        };
        return Drawn {
            judgment: condition(node, &rule.premises[*index], names, style),
            standing,
            ..Drawn::default()
        };
    }
    // An inference that fails shows the type that it was after.
    let failed = node.proof.as_ref().filter(|_| node.kind == Kind::Failed);
    let answer = node.answer.clone().or_else(|| failed?.sought());
    let judgment = judgment(node, answer.as_ref(), names, style);
    let (bar, label) = match (&node.kind, rule_name(node, names)) {
        (Kind::Proved, name) => (Bar::Solid, name.unwrap_or_default()),
        (Kind::Steps(steps), _) => (Bar::Dashed, counted(steps.len() as u64, "step")),
        (Kind::Recurs, _) => (Bar::Dashed, "the same goal again".into()),
        (Kind::Failed, None) => (Bar::Dashed, "no rule ✗".into()),
        (Kind::Failed, Some(name)) if node.culprit => (Bar::Dashed, format!("{name} ✗")),
        (_, Some(name)) => (Bar::Dashed, name),
        (_, None) => (Bar::None, String::new()),
    };
    // Of a rule that fails, only the condition that is to blame is shown.
    let relevant = |(index, _): &(usize, &Term)| {
        node.attempt.is_some()
            && failure.is_none_or(|failure| failure.blame.source == Source::Condition(*index))
    };
    let patterns = rule.iter().flat_map(|rule| &rule.conditions).enumerate();
    let mut patterns = patterns.filter(relevant).peekable();
    let is_folded = |rule: &Rule| {
        names
            .grammar()
            .folds_conditions(names.problem.semantics, &rule.name)
    };
    let conditions = match patterns.peek() {
        Some(_) if failure.is_none() && rule.is_some_and(is_folded) => {
            vec![vec![Token::new("…", Class::Symbol)]]
        }
        _ => patterns
            .map(|(_, pattern)| condition(node, pattern, names, style))
            .collect(),
    };
    let standing = if node.culprit {
        Standing::Culprit
    } else if node.answer.is_none() {
        Standing::Unsettled
    } else {
        Standing::Holds
    };
    Drawn {
        judgment,
        bar,
        rule: node.rule,
        label,
        conditions,
        standing,
        ..Drawn::default()
    }
}
