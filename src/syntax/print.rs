//! From terms to tokens, with no more brackets than the grammar needs.

use super::{grammar::*, spelling};
use crate::definition::Associativity;
use crate::limits;
use crate::term::{Map, SortId, Symbol, Term};
use crate::text::shortened;
use smallvec::SmallVec;

/// How a token is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Keyword,
    Name,
    Number,
    Symbol,
    /// The name of a function or judgment, such as `dom`.
    Function,
    Metavariable,
    /// A name that stands for a long term.
    Abbreviation,
    Space,
    /// A space between the parts of a judgment: the best place to break a line.
    Gap,
}

/// Why a token stands out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Mark {
    #[default]
    None,
    Redex,
    /// What the redex became.
    Reduct,
    /// An entry of a store that has just changed.
    Changed,
    /// A metavariable, or its value; the number picks the colour.
    Bound(u8),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Token {
    pub text: String,
    pub class: Class,
    pub mark: Mark,
}

impl Token {
    pub fn new(text: impl Into<String>, class: Class) -> Token {
        Token {
            text: text.into(),
            class,
            mark: Mark::None,
        }
    }

    pub fn is_space(&self) -> bool {
        matches!(self.class, Class::Space | Class::Gap)
    }

    /// The text as it is typeset: its base, its subscript and its primes.
    pub fn typeset(&self) -> (String, &str, String) {
        match self.class {
            Class::Name | Class::Metavariable | Class::Abbreviation => {
                let (stem, digits, primes) = Symbol::parts(&self.text);
                (
                    stem.to_string(),
                    digits,
                    if primes == 2 {
                        "″".into()
                    } else {
                        "′".repeat(primes)
                    },
                )
            }
            Class::Number => (self.text.replace('-', "−"), "", String::new()),
            _ => (
                if self.text == "-" {
                    "−".into()
                } else {
                    self.text.clone()
                },
                "",
                String::new(),
            ),
        }
    }
}

/// The tokens as they are typed: `l1`, `-3`.
pub fn plain(tokens: &[Token]) -> String {
    tokens.iter().map(|token| token.text.as_str()).collect()
}

/// The tokens as they are printed: `l₁`, `−3`.
pub fn unicode(tokens: &[Token]) -> String {
    let lowered = |digit: char| {
        digit
            .to_digit(10)
            .and_then(|value| char::from_u32('₀' as u32 + value))
    };
    let mut text = String::new();
    for (base, subscript, primes) in tokens.iter().map(Token::typeset) {
        text.extend(
            base.chars()
                .chain(subscript.chars().filter_map(lowered))
                .chain(primes.chars()),
        );
    }
    text
}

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
}

enum Task {
    Emit(Token),
    Print(Term, Context),
}

/// The operands of a production as it writes a term, each with its path in the term.
type Matched = SmallVec<[Option<(Term, SmallVec<[u8; 4]>)>; 4]>;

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
                        self.expand(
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
        emit(&notation.open, context.mark, out);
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
        emit(&notation.close, context.mark, out);
    }

    /// The production that writes a term, and the operands that it shows.
    fn written(&self, term: &Term) -> Option<(&'a Production, Matched)> {
        self.grammar
            .constructor(term.constructor()?)
            .printed_by
            .iter()
            .find_map(|id| {
                let production = &self.grammar.productions[*id];
                let mut matched: Matched = production
                    .items
                    .iter()
                    .filter_map(Item::sort)
                    .map(|_| None)
                    .collect();
                self.fits(
                    &production.template,
                    term,
                    &mut SmallVec::new(),
                    &mut matched,
                )
                .then_some((production, matched))
            })
    }

    /// What stands for a term when it is printed: the value of a metavariable, or else itself.
    fn resolved(&self, term: &Term) -> Term {
        match (term, self.bind) {
            (Term::Meta(symbol, _), Some(bind)) => bind(*symbol).1.unwrap_or_else(|| term.clone()),
            _ => term.clone(),
        }
    }

    fn fits(
        &self,
        template: &Template,
        term: &Term,
        path: &mut SmallVec<[u8; 4]>,
        matched: &mut Matched,
    ) -> bool {
        match template {
            Template::Operand(index) => {
                matched[*index] = Some((term.clone(), path.clone()));
                true
            }
            Template::Constant(constant) => *constant == self.resolved(term),
            Template::Node(constructor, parts) => {
                term.constructor() == Some(*constructor)
                    && parts.iter().zip(term.operands()).enumerate().all(
                        |(index, (part, operand))| {
                            path.push(index as u8);
                            let fits = self.fits(part, operand, path, matched);
                            path.pop();
                            fits
                        },
                    )
            }
        }
    }

    fn phrase(&self, term: &Term, mut context: Context, out: &mut Vec<Task>) {
        let Some((production, matched)) = self.written(term) else {
            return;
        };
        let items = &production.items;
        let (left_open, right_open) = (
            production.first_sort().is_some(),
            production.last_sort().is_some(),
        );
        let brackets = items.len() > 1
            && (context.bracketed
                || (left_open && production.own_level() < context.left)
                || (right_open && production.own_level() < context.right)
                || (context.after_operand && items[0].text == "-"));
        let mark = context.mark;
        let emit = |text: &str, class: Class| {
            Task::Emit(Token {
                text: text.into(),
                class,
                mark,
            })
        };
        if brackets {
            context = Context {
                left: 0,
                right: 0,
                after_operand: false,
                ..context
            };
            out.push(emit("(", Class::Symbol));
        }
        let role = self.grammar.role(term);
        let mut operands = matched.into_iter().flatten();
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
                        &self.resolved(&operand),
                    );
                    out.push(Task::Print(operand, inner));
                }
                None => out.push(emit(&item.text, terminal_class(&item.text, role))),
            }
        }
        if brackets {
            out.push(emit(")", Class::Symbol));
        }
    }

    /// Works out what an operand may show on each side, from its place in its production.
    fn constrain(
        &self,
        inner: &mut Context,
        outer: &Context,
        production: &Production,
        at: usize,
        operand: &Term,
    ) {
        let (first, last) = (at == 0, at + 1 == production.items.len());
        if first {
            (inner.left, inner.right, inner.after_operand) = (
                outer.left,
                production.needs(Associativity::Left),
                outer.after_operand,
            );
        } else {
            let before = production.items[at - 1].sort();
            inner.after_operand =
                before.is_some_and(|sort| self.grammar.sort(sort).kind != SortKind::Name);
        }
        if last {
            inner.right = outer.right;
            inner.left = inner.left.max(production.needs(Associativity::Right));
        }
        let syntax = production
            .constructor()
            .is_some_and(|id| self.grammar.constructor(id).role == Role::Syntax);
        if !syntax || production.items.len() == 1 {
            return;
        }
        // As the notes do, a sequence is bracketed in the first branch of an `if` as it must be in the second.
        if !first
            && !last
            && production.last_sort() == Some(inner.sort)
            && production.items[0].text == "if"
        {
            inner.left = production.needs(Associativity::Right);
        }
        let Some((child, _)) = self
            .written(operand)
            .filter(|_| self.all_brackets || first || last)
        else {
            return;
        };
        let regroups =
            |edge: Option<SortId>| edge.is_some_and(|sort| production.may_be.contains(sort));
        let unranked = production.level.is_none() || child.level.is_none();
        let compound = |edge: Option<SortId>| {
            edge.is_some_and(|sort| self.grammar.sort(sort).kind == SortKind::Syntax)
        };
        // `¬x = 1` would parse back, but no reader takes it to mean ¬(x = 1).
        let hugged = at == 1
            && last
            && !production.items[1].spaced
            && child.items.len() == 3
            && compound(child.first_sort())
            && compound(child.last_sort());
        inner.bracketed = hugged
            || (unranked
                && ((first && regroups(child.last_sort()))
                    || (last && regroups(child.first_sort()))))
            || (self.all_brackets
                && child.level.is_some()
                && (compound(child.first_sort()) || compound(child.last_sort()))
                && !child.is_list());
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

fn terminal_class(text: &str, role: Role) -> Class {
    match role {
        _ if !spelling::is_word(text) => Class::Symbol,
        Role::Syntax if text.chars().count() > 1 => Class::Keyword,
        _ => Class::Function,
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
        items.iter().enumerate().flat_map(spaced).collect()
    }
}
