//! Writes a term by the production that fits it.

use super::{Context, Focus, Printer, Task};
use crate::syntax::grammar::{Grammar, Item, Production, Role, Template};
use crate::syntax::{Class, Token, spelling};
use crate::term::Term;
use smallvec::SmallVec;

type Path = SmallVec<[u8; 4]>;

/// The part of a term that an operand of its production shows. The way to it is added to `path`.
fn shown_by<'t>(
    template: &Template,
    operand: usize,
    term: &'t Term,
    path: &mut Path,
) -> Option<&'t Term> {
    match template {
        Template::Operand(own) if *own == operand => return Some(term),
        Template::Node(_, parts) => {
            for (index, (part, inner)) in parts.iter().zip(term.operands()).enumerate() {
                path.push(index as u8);
                if let Some(found) = shown_by(part, operand, inner, path) {
                    return Some(found);
                }
                path.pop();
            }
        }
        _ => {}
    }
    None
}

impl<'a> Printer<'a> {
    /// The production that writes a term.
    pub(super) fn writer(&self, term: &Term) -> Option<&'a Production> {
        let usual = &self.grammar.constructor(term.constructor()?).printed_by;
        let ids = self
            .telling_apart(term)
            .into_iter()
            .chain(usual.iter().copied());
        ids.map(|id| &self.grammar.productions[id])
            .find(|production| self.fits(&production.template, term))
    }

    /// What stands for a term when it is printed: the value of a metavariable, or else itself.
    pub(super) fn resolved(&self, term: &Term) -> Term {
        match (term, self.bind) {
            (Term::Meta(symbol, _), Some(bind)) => bind(*symbol).1.unwrap_or_else(|| term.clone()),
            _ => term.clone(),
        }
    }

    fn fits(&self, template: &Template, term: &Term) -> bool {
        match template {
            Template::Operand(_) => true,
            // A judgment that leaves out an empty store does so while its result is open too.
            Template::Constant(Term::Map(_)) if matches!(term, Term::Meta(name, _) if name.text() == "?") => {
                true
            }
            Template::Constant(constant) => *constant == self.resolved(term),
            Template::Node(constructor, parts) => {
                let mut pairs = parts.iter().zip(term.operands());
                term.constructor() == Some(*constructor)
                    && pairs.all(|(part, operand)| self.fits(part, operand))
            }
        }
    }

    pub(super) fn phrase(&self, term: &Term, mut context: Context, out: &mut Vec<Task>) {
        let Some(production) = self.writer(term) else {
            return;
        };
        let items = &production.items;
        let brackets = context
            .brackets(production)
            .then(|| self.grouping(context.sort));
        let mark = context.mark;
        let emit = |text: &str, class: Class| {
            Task::Emit(Token {
                text: text.into(),
                class,
                mark,
            })
        };
        if let Some([open, _]) = brackets {
            context = Context {
                left: 0,
                right: 0,
                after_operand: false,
                ..context
            };
            out.push(emit(open, Class::Symbol));
        }
        let role = self.grammar.role(term);
        let mut operands = (0..items.len()).filter_map(|operand| {
            let mut path = Path::new();
            Some((
                shown_by(&production.template, operand, term, &mut path)?,
                path,
            ))
        });
        for (at, item) in items.iter().enumerate() {
            if item.spaced && at > 0 {
                let arrow = |item: &Item| item.sort().is_none() && !",⟨⟩()".contains(&item.text);
                out.push(emit(
                    " ",
                    if matches!(role, Role::Form { .. }) && arrow(item) {
                        Class::Gap
                    } else {
                        Class::Space
                    },
                ));
            }
            match item.sort().and_then(|sort| Some((sort, operands.next()?))) {
                Some((sort, (operand, path))) => {
                    let mut inner = Context {
                        sort,
                        along: context.along + path.len(),
                        ..context.inside()
                    };
                    let leads = |focus: &Focus| {
                        focus
                            .path
                            .get(context.along..)
                            .is_some_and(|rest| rest.starts_with(&path))
                    };
                    inner.foci = self
                        .foci(&context)
                        .filter(|(_, focus)| leads(focus))
                        .map(|(index, _)| 1 << index)
                        .sum();
                    self.constrain(
                        &mut inner,
                        &context,
                        production,
                        at,
                        &self.resolved(operand),
                    );
                    out.push(Task::Print(operand.clone(), inner));
                }
                None => out.push(emit(&item.text, terminal_class(&item.text, role))),
            }
        }
        if let Some([_, close]) = brackets {
            out.push(emit(close, Class::Symbol));
        }
    }
}

fn terminal_class(text: &str, role: Role) -> Class {
    match role {
        _ if !spelling::is_word(text) => Class::Symbol,
        Role::Syntax if text.chars().count() > 1 => Class::Keyword,
        _ => Class::Function,
    }
}

impl Grammar {
    /// The tokens of a production as its declaration writes it.
    pub fn written_items(&self, items: &[Item]) -> Vec<Token> {
        let token = |item: &Item| {
            let class = if item.sort().is_some() {
                Class::Metavariable
            } else {
                terminal_class(&item.text, Role::Syntax)
            };
            Token::new(item.text.clone(), class)
        };
        let spaced = |(at, item): (usize, &Item)| {
            (item.spaced && at > 0)
                .then(|| Token::new(" ", Class::Space))
                .into_iter()
                .chain([token(item)])
        };
        let items = self.spelled_out(items);
        items.iter().enumerate().flat_map(spaced).collect()
    }
}
