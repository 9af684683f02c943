//! TeX's tokens, and the arguments that commands take from them.

use crate::limits;
use crate::text::{Diagnostic, Span};

/// Tokens in an option that is only passed over.
const SHORT_OPTION: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind<'a> {
    /// Without its backslash.
    Command(&'a str),
    Character(char),
    Space,
    /// White space that holds the end of a line, and whether the next line is indented.
    Newline {
        indented: bool,
    },
    Open,
    Close,
    Dollar,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

impl Token<'_> {
    pub fn is_space(&self) -> bool {
        matches!(self.kind, Kind::Space | Kind::Newline { .. })
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span, message)
    }

    /// How a message names it.
    pub fn name(&self) -> String {
        match self.kind {
            Kind::Command(name) => format!("`\\{}`", crate::text::shortened(name, 30)),
            Kind::Character(character) => format!("`{character}`"),
            _ => "this".into(),
        }
    }
}

pub(super) fn split(source: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(first) = source[at..].chars().next() {
        let rest = &source[at..];
        let run = |from: usize, within: fn(char) -> bool| {
            let end = rest[from..].find(|character| !within(character));
            end.map_or(rest.len(), |end| from + end)
        };
        let (kind, length) = match first {
            '%' => {
                at += run(0, |character| character != '\n');
                continue;
            }
            '\\' => {
                let symbol = 1 + rest[1..].chars().next().map_or(0, char::len_utf8);
                let length = run(1, |letter| letter.is_ascii_alphabetic()).max(symbol);
                (Kind::Command(&rest[1..length]), length)
            }
            _ if first.is_whitespace() => {
                let space = &rest[..run(0, char::is_whitespace)];
                let kind = match space.rfind('\n') {
                    Some(end) => Kind::Newline {
                        indented: end + 1 < space.len(),
                    },
                    None => Kind::Space,
                };
                (kind, space.len())
            }
            '{' => (Kind::Open, 1),
            '}' => (Kind::Close, 1),
            '$' => (Kind::Dollar, 1),
            _ => (Kind::Character(first), first.len_utf8()),
        };
        let span = Span::new(at, at + length);
        tokens.push(Token { kind, span });
        at += length;
    }
    tokens
}

/// Refuses braces that do not match, or that nest too deeply to recurse on.
pub(super) fn check_braces(tokens: &[Token]) -> Result<(), Diagnostic> {
    let mut open = Vec::new();
    for token in tokens {
        match token.kind {
            Kind::Open if open.len() == limits::LATEX_NESTING => return Err(too_deep(token)),
            Kind::Open => open.push(token),
            Kind::Close if open.pop().is_none() => {
                return Err(token.error("this `}` closes nothing"));
            }
            _ => {}
        }
    }
    open.pop()
        .map_or(Ok(()), |token| Err(token.error("this `{` is never closed")))
}

pub(super) fn too_deep(token: &Token) -> Diagnostic {
    token.error(format!(
        "this is nested more deeply than the limit of {} levels for LaTeX",
        limits::LATEX_NESTING
    ))
}

/// The tokens that are still to be read.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'t, 'a>(pub &'t [Token<'a>]);

impl<'t, 'a> Cursor<'t, 'a> {
    pub fn next(&mut self) -> Option<Token<'a>> {
        self.0.split_off_first().copied()
    }

    fn after_spaces(&self) -> Cursor<'t, 'a> {
        let spaces = self.0.iter().take_while(|token| token.is_space()).count();
        Cursor(&self.0[spaces..])
    }

    /// Takes the next token that is no space, if it is of this kind.
    pub fn eat(&mut self, kind: Kind) -> bool {
        let mut ahead = self.after_spaces();
        let found = ahead.next().is_some_and(|token| token.kind == kind);
        if found {
            *self = ahead;
        }
        found
    }

    /// Takes what comes before the next token of this kind outside braces, and that token.
    pub fn until(&mut self, end: Kind) -> Option<&'t [Token<'a>]> {
        let mut depth = 0usize;
        let length = self.0.iter().position(|token| {
            let found = depth == 0 && token.kind == end;
            match token.kind {
                Kind::Open => depth += 1,
                Kind::Close => depth = depth.saturating_sub(1),
                _ => {}
            }
            found
        })?;
        let inner = &self.0[..length];
        self.0 = &self.0[length + 1..];
        Some(inner)
    }

    /// An argument of `command`: a group without its braces, or one token.
    pub fn argument(&mut self, command: &Token) -> Result<&'t [Token<'a>], Diagnostic> {
        *self = self.after_spaces();
        let whole = self.0;
        let argument = match self.next().map(|token| token.kind) {
            Some(Kind::Open) => self.until(Kind::Close),
            Some(Kind::Close) | None => None,
            Some(_) => Some(&whole[..1]),
        };
        argument.ok_or_else(|| command.error(format!("{} lacks an argument", command.name())))
    }

    /// Takes a few tokens in square brackets, if they come next and pass a test. Else a `[` is only a bracket.
    pub fn eat_option(&mut self, test: impl Fn(&str) -> bool) -> bool {
        let mut ahead = Cursor(&self.0[..self.0.len().min(SHORT_OPTION)]);
        let window = ahead.0.len();
        let found = ahead.eat(Kind::Character('['))
            && ahead
                .until(Kind::Character(']'))
                .is_some_and(|option| test(&spelled(option)));
        if found {
            self.0 = &self.0[window - ahead.0.len()..];
        }
        found
    }

    /// An argument in square brackets, if one comes next.
    pub fn option(&mut self, command: &Token) -> Result<Option<&'t [Token<'a>]>, Diagnostic> {
        if !self.eat(Kind::Character('[')) {
            return Ok(None);
        }
        let unclosed =
            || command.error(format!("the `[` after {} is never closed", command.name()));
        self.until(Kind::Character(']'))
            .map(Some)
            .ok_or_else(unclosed)
    }
}

/// The characters among some tokens, as in the name of an environment.
pub(super) fn spelled(tokens: &[Token]) -> String {
    let character = |token: &Token| match token.kind {
        Kind::Character(character) => Some(character),
        _ => None,
    };
    tokens.iter().filter_map(character).collect()
}
