//! Expands the macros that a text defines for itself.

use super::tokens::{Cursor, Kind, Token, check_braces, spelled, too_deep};
use crate::limits;
use crate::text::{Diagnostic, Span, grouped};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) const DEFINERS: [&str; 8] = [
    "newcommand",
    "renewcommand",
    "providecommand",
    "DeclareRobustCommand",
    "DeclareMathOperator",
    "def",
    "newenvironment",
    "renewenvironment",
];

#[derive(Default)]
struct Macro<'a> {
    parameters: usize,
    /// The value of the first parameter, if it is optional.
    default: Option<Vec<Token<'a>>>,
    body: Vec<Token<'a>>,
}

#[derive(Default)]
struct Expander<'a> {
    macros: FxHashMap<&'a str, Rc<Macro<'a>>>,
    /// The tokens that expansions have made so far.
    made: usize,
    output: Vec<Token<'a>>,
}

/// The tokens with every definition taken out, and every use of one replaced.
pub(super) fn expanded(tokens: Vec<Token<'_>>) -> Result<Vec<Token<'_>>, Diagnostic> {
    check_braces(&tokens)?;
    let mut expander = Expander::default();
    expander.expand(Cursor(&tokens), 0)?;
    check_braces(&expander.output)?;
    Ok(expander.output)
}

impl<'a> Expander<'a> {
    fn expand(&mut self, mut input: Cursor<'_, 'a>, depth: usize) -> Result<(), Diagnostic> {
        while let Some(token) = input.next() {
            let Kind::Command(name) = token.kind else {
                self.output.push(token);
                continue;
            };
            if let Some(definition) = self.macros.get(name).cloned() {
                if depth == limits::LATEX_NESTING {
                    return Err(too_deep(&token));
                }
                let replacement = self.replacement(&definition, &token, &mut input)?;
                self.expand(Cursor(&replacement), depth + 1)?;
            } else if DEFINERS.contains(&name) {
                self.define(name, &token, &mut input)?;
            } else {
                self.output.push(token);
            }
        }
        Ok(())
    }

    fn define(
        &mut self,
        definer: &str,
        command: &Token,
        input: &mut Cursor<'_, 'a>,
    ) -> Result<(), Diagnostic> {
        input.eat(Kind::Character('*'));
        let named = input.argument(command)?;
        let mut definition = Macro::default();
        if definer == "def" {
            while input.eat(Kind::Character('#')) {
                input.next();
                definition.parameters += 1;
            }
        } else if let Some(count) = input.option(command)? {
            definition.parameters = spelled(count).parse().unwrap_or(usize::MAX);
            definition.default = input.option(command)?.map(<[Token]>::to_vec);
        }
        if definition.parameters > 9 {
            return Err(command.error("a macro takes from 0 to 9 arguments"));
        }
        definition.body = input.argument(command)?.to_vec();
        if definer.ends_with("environment") {
            // An environment only frames what it holds, so its definition is not needed.
            return input.argument(command).map(drop);
        }
        let mut named = named.iter().filter(|token| !token.is_space());
        let (Some(Kind::Command(name)), None) =
            (named.next().map(|token| token.kind), named.next())
        else {
            return Err(command.error(format!("{} must name one macro", command.name())));
        };
        self.macros.insert(name, Rc::new(definition));
        Ok(())
    }

    /// A macro's body with its arguments in place. The body's own tokens count as written where it is used.
    fn replacement(
        &mut self,
        definition: &Macro<'a>,
        call: &Token,
        input: &mut Cursor<'_, 'a>,
    ) -> Result<Vec<Token<'a>>, Diagnostic> {
        let mut arguments: Vec<&[Token<'a>]> = Vec::new();
        if let Some(default) = &definition.default {
            arguments.push(input.option(call)?.unwrap_or(default));
        }
        while arguments.len() < definition.parameters {
            arguments.push(input.argument(call)?);
        }
        let (mut body, mut replacement) = (definition.body.iter(), Vec::new());
        while let Some(token) = body.next() {
            let digit = match (token.kind, body.as_slice().first().map(|next| next.kind)) {
                (Kind::Character('#'), Some(Kind::Character(digit))) => digit.to_digit(10),
                _ => None,
            };
            match digit.and_then(|digit| arguments.get((digit as usize).checked_sub(1)?)) {
                Some(argument) => {
                    body.next();
                    replacement.extend_from_slice(argument);
                }
                None => replacement.push(Token {
                    span: call.span,
                    ..*token
                }),
            }
            if self.made + replacement.len() > limits::LATEX_EXPANSION {
                return Err(too_much(call.span));
            }
        }
        self.made += 1 + definition.body.len().max(replacement.len());
        Ok(replacement)
    }
}

fn too_much(call: Span) -> Diagnostic {
    let limit = grouped(limits::LATEX_EXPANSION as u64);
    Diagnostic::error(
        call,
        format!("these macros expand to more than the limit of {limit} tokens"),
    )
}
