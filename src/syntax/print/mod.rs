//! From terms to tokens, with no more brackets than the grammar needs.

mod brackets;
mod phrase;
mod twins;

pub(super) use twins::Twin;

use super::{grammar::*, token::*};
use crate::limits;
use crate::term::{Map, SortId, Symbol, Term};
use crate::text::shortened;

/// A subterm to mark, by the operands that lead to it. In a map, only the entries of `keys` are marked.
#[derive(Clone, Debug)]
pub struct Focus {
    pub path: Vec<u8>,
    pub mark: Mark,
    pub keys: Vec<Term>,
}

/// Where a term stands in what is being printed.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub sort: SortId,
    pub depth: usize,
    /// Whether it is marked, or a marked subterm lies inside it.
    pub holds_focus: bool,
}

/// Gives the name, if any, to print in place of a term.
type Abbreviate<'a> = &'a dyn Fn(&Term, Position) -> Option<String>;
/// Gives a metavariable's colour, and the term, if any, to print in its place.
type Bind<'a> = &'a dyn Fn(Symbol) -> (Mark, Option<Term>);

/// How to print.
#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub grammar: &'a Grammar,
    /// Subterms to print of each operand; the rest become `…`.
    pub limit: usize,
    /// Brackets around every phrase that is open on either side.
    pub all_brackets: bool,
    pub focus: &'a [Focus],
    pub abbreviate: Option<Abbreviate<'a>>,
    pub bind: Option<Bind<'a>>,
}

#[derive(Clone, Copy)]
struct Context {
    sort: SortId,
    depth: usize,
    /// The least levels that the phrase may show on its left and right.
    left: u8,
    right: u8,
    /// Whether an operand stands just before it, which would read a leading `-` as subtraction.
    after_operand: bool,
    bracketed: bool,
    mark: Mark,
    /// Which of the printer's foci lie at or inside it, and how far along their paths it is.
    foci: u32,
    along: usize,
    /// Whether it is in the value of a metavariable. A metavariable there is the reader's own, and has no value.
    in_value: bool,
}

enum Task {
    Emit(Token),
    Print(Term, Context),
}

impl<'a> Printer<'a> {
    pub fn new(grammar: &'a Grammar) -> Printer<'a> {
        Printer {
            grammar,
            limit: limits::PRINTED_TOKENS,
            all_brackets: false,
            focus: &[],
            abbreviate: None,
            bind: None,
        }
    }

    pub fn print(&self, term: &Term, sort: SortId) -> Vec<Token> {
        let foci = (1 << self.focus.len().min(31)) - 1;
        let root = Context {
            sort,
            depth: 0,
            left: 0,
            right: 0,
            after_operand: false,
            bracketed: false,
            mark: Mark::None,
            foci,
            along: 0,
            in_value: false,
        };
        let judgment = matches!(self.grammar.role(term), Role::Form { .. } | Role::Fragment);
        let (mut tasks, mut tokens, mut printed) =
            (vec![Task::Print(term.clone(), root)], Vec::new(), 0);
        let mut parts = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Emit(token) => tokens.push(token),
                Task::Print(term, context) => {
                    printed = if judgment && context.depth == 1 {
                        0
                    } else {
                        printed + 1
                    };
                    if printed > self.limit && term.height() > 0 {
                        tokens.push(Token::new("…", Class::Symbol));
                    } else {
                        let bind = self.bind.filter(|_| !context.in_value);
                        Printer { bind, ..*self }.expand(
                            &term,
                            context,
                            self.limit.saturating_sub(printed),
                            &mut parts,
                        );
                        tasks.extend(parts.drain(..).rev());
                    }
                }
            }
        }
        tokens
    }

    fn foci(&self, context: &Context) -> impl Iterator<Item = (usize, &'a Focus)> {
        let foci = context.foci;
        self.focus
            .iter()
            .enumerate()
            .take(31)
            .filter(move |(index, _)| foci >> index & 1 == 1)
    }

    fn expand(&self, term: &Term, mut context: Context, room: usize, out: &mut Vec<Task>) {
        let here = self
            .foci(&context)
            .map(|(_, focus)| focus)
            .find(|focus| focus.path.len() == context.along);
        let holds_focus = self
            .foci(&context)
            .any(|(_, focus)| focus.path.len() >= context.along);
        let position = Position {
            sort: context.sort,
            depth: context.depth,
            holds_focus,
        };
        let abbreviation = self
            .abbreviate
            .filter(|_| term.height() > 0)
            .and_then(|name| name(term, position));
        if let Some(focus) = here.filter(|focus| focus.keys.is_empty() || abbreviation.is_some()) {
            context.mark = focus.mark;
        }
        let mut emit = |text: String, class: Class| {
            out.push(Task::Emit(Token {
                text,
                class,
                mark: context.mark,
            }))
        };
        match term {
            _ if abbreviation.is_some() => {
                emit(abbreviation.unwrap_or_default(), Class::Abbreviation)
            }
            Term::Integer(..) | Term::Big(_) => {
                let brackets = term.is_negative() && context.after_operand;
                if brackets {
                    emit("(".into(), Class::Symbol);
                }
                emit(numeral(term, self.limit), Class::Number);
                if brackets {
                    emit(")".into(), Class::Symbol);
                }
            }
            Term::Name(symbol, _) if NameShape::of(*symbol) == NameShape::String => {
                emit(symbol.text().into(), Class::Symbol)
            }
            Term::Node(_) if let Some(count) = self.grammar.numeral_of(term) => {
                emit(count.to_string(), Class::Number)
            }
            Term::Name(symbol, _) => emit(symbol.text().into(), Class::Name),
            Term::Location(index) => emit(
                format!("{}{index}", self.grammar.location_stem()),
                Class::Name,
            ),
            Term::Meta(symbol, _) if symbol.text() == "?" => emit("?".into(), Class::Symbol),
            Term::Meta(symbol, sort) => {
                match self.bind.map_or((context.mark, None), |bind| bind(*symbol)) {
                    (mark, Some(value)) => out.push(Task::Print(
                        value,
                        Context {
                            sort: *sort,
                            mark,
                            foci: 0,
                            in_value: true,
                            ..context
                        },
                    )),
                    (mark, None) => out.push(Task::Emit(Token {
                        text: symbol.text().into(),
                        class: Class::Metavariable,
                        mark,
                    })),
                }
            }
            Term::Map(map) => self.collection(map, context, here, room, out),
            Term::Atom(..) | Term::Node(_) => self.phrase(term, context, out),
        }
    }

    fn collection(
        &self,
        map: &Map,
        context: Context,
        focus: Option<&Focus>,
        room: usize,
        out: &mut Vec<Task>,
    ) {
        let Some((_, notation)) = self
            .grammar
            .collection(context.sort)
            .or(self.grammar.collection(SET))
        else {
            return;
        };
        let emit = |text: &str, mark: Mark, out: &mut Vec<Task>| {
            let class = if text == " " {
                Class::Space
            } else {
                Class::Symbol
            };
            if !text.is_empty() {
                out.push(Task::Emit(Token {
                    text: text.into(),
                    class,
                    mark,
                }));
            }
        };
        if map.is_empty() {
            return emit(&notation.empty, context.mark, out);
        }
        let [open, close] = match notation.open.is_empty() && context.bracketed {
            true => ["(", ")"],
            false => [notation.open.as_str(), &notation.close],
        };
        emit(open, context.mark, out);
        for (index, (key, value)) in map.sorted().into_iter().enumerate() {
            if index > 0 {
                emit(",", context.mark, out);
                emit(" ", context.mark, out);
            }
            if index > room / 2 {
                emit("…", context.mark, out);
                break;
            }
            let mark = focus
                .filter(|focus| focus.keys.contains(key))
                .map_or(context.mark, |focus| focus.mark);
            let inside = |sort| Context {
                sort,
                mark,
                foci: 0,
                ..context.inside()
            };
            out.push(Task::Print(key.clone(), inside(notation.key)));
            if let Some(sort) = notation.value {
                emit(&notation.separator, mark, out);
                out.push(Task::Print(value.clone(), inside(sort)));
            }
        }
        emit(close, context.mark, out);
    }
}

impl Context {
    fn inside(&self) -> Context {
        Context {
            depth: self.depth + 1,
            left: 0,
            right: 0,
            after_operand: false,
            bracketed: false,
            ..*self
        }
    }
}

/// A very long number keeps only its ends when there is little room.
fn numeral(number: &Term, room: usize) -> String {
    let digits = match number {
        Term::Integer(value, _) => value.to_string(),
        Term::Big(value) if value.bits() > 4_000 && room < limits::PRINTED_TOKENS => {
            let last = value.magnitude() % 100_000_000u32;
            return format!("{}…{last:08}", if number.is_negative() { "-" } else { "" });
        }
        Term::Big(value) => value.to_string(),
        _ => String::new(),
    };
    if digits.len() > room.max(60) {
        format!("{}…{}", &digits[..20], &digits[digits.len() - 20..])
    } else {
        digits
    }
}

impl Grammar {
    /// A term as it is typed.
    pub fn show(&self, term: &Term, sort: SortId) -> String {
        plain(&Printer::new(self).print(term, sort))
    }

    /// A term as it is printed, cut short to fit in a sentence.
    pub fn mention(&self, term: &Term, sort: SortId) -> String {
        shortened(
            &unicode(
                &Printer {
                    limit: 30,
                    ..Printer::new(self)
                }
                .print(term, sort),
            ),
            90,
        )
    }
}
