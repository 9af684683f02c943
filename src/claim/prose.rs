//! Divides the lines of a pasted text into the definitions of names and the statements that use them.

use crate::syntax::Grammar;
use crate::syntax::SortKind;
use crate::syntax::pasted::name_of;
use crate::text::Excerpt;
use crate::text::excerpt::{has_relation, opened, unbracketed};

/// Words that may introduce a definition.
const LEADS: [&str; 5] = ["where", "let", "and", "with", "Let"];
/// Words that may start a sentence with definitions further on: "Let s be a state with s(x) = 3."
const SUPPOSITIONS: [&str; 3] = ["Let ", "Assume ", "Suppose "];
const EQUALS: [&str; 4] = ["=def ", "≜", "≝", "="];

/// `w = while …`, or with a key, `s(x) = 5`.
pub(super) struct Definition {
    pub name: Excerpt,
    pub key: Option<Excerpt>,
    pub body: Excerpt,
}

#[derive(Default)]
pub(super) struct Prose {
    pub definitions: Vec<Definition>,
    pub statements: Vec<Excerpt>,
}

struct Head<'a> {
    name: &'a str,
    key: Option<&'a str>,
    body: &'a str,
}

pub(super) fn leading_word(text: &str) -> &str {
    let in_word = |letter: char| letter.is_alphanumeric() || "_'".contains(letter);
    &text[..text.find(|letter| !in_word(letter)).unwrap_or(text.len())]
}

/// The parts of a text that starts as a definition does.
fn head<'a>(grammar: &Grammar, text: &'a str) -> Option<Head<'a>> {
    let mut text = text.trim_start();
    if LEADS.contains(&leading_word(text)) {
        text = text[leading_word(text).len()..].trim_start();
    }
    let name = Some(leading_word(text)).filter(|name| grammar.is_name(name))?;
    let mut rest = text[name.len()..].trim_start();
    let mut key = None;
    if let Some(inner) = rest
        .strip_prefix('(')
        .filter(|_| !grammar.map_sorts(name_of(name)).is_empty())
    {
        let word = leading_word(inner.trim_start());
        rest = inner.trim_start()[word.len()..]
            .trim_start()
            .strip_prefix(')')?
            .trim_start();
        key = Some(word);
    }
    let body = EQUALS.iter().find_map(|equals| rest.strip_prefix(equals))?;
    (!body.starts_with(['=', '>'])).then_some(Head { name, key, body })
}

fn has_turnstile(text: &str) -> bool {
    unbracketed(text).any(|(at, symbol)| {
        symbol == '⊢' || (text[at..].starts_with("|-") && !text[at..].starts_with("|->"))
    })
}

/// Whether a line defines a name. `x = 1 ⊢ …` and `let x = 1 in …` do not.
fn defines(grammar: &Grammar, line: &str) -> bool {
    let is_phrase =
        line.trim_start().starts_with("let ") && line.split_whitespace().any(|word| word == "in");
    head(grammar, line).is_some() && !has_turnstile(line) && !is_phrase
}

fn indentation(line: &str) -> usize {
    let blanks = line.chars().take_while(|blank| blank.is_whitespace());
    blanks.map(|blank| if blank == '\t' { 4 } else { 1 }).sum()
}

/// Lines that belong together.
struct Passage {
    text: Excerpt,
    indentation: usize,
    defines: bool,
    relates: bool,
    /// The brackets that are still open.
    open: isize,
    /// Whether it is in a list of definitions under a `where`, where indentation alone divides them.
    listed: bool,
}

impl Passage {
    fn goes_on(&self, grammar: &Grammar, line: &str) -> bool {
        let indented = indentation(line) > self.indentation;
        match () {
            _ if self.listed => indented,
            _ if leading_word(line.trim_start()) == "where" && defines(grammar, line) => false,
            _ if grammar.joins(self.text.trim_end(), line.trim_start()) => true,
            _ if self.defines && indented && !defines(grammar, line) && !has_relation(line) => true,
            _ if self.defines || defines(grammar, line) || (self.relates && has_relation(line)) => {
                self.open > 0
            }
            _ => true,
        }
    }
}

fn passages(grammar: &Grammar, text: &Excerpt) -> Vec<Passage> {
    let (mut passages, mut listed, mut goes_on) = (Vec::<Passage>::new(), false, false);
    for line in text.lines() {
        if line.trim().is_empty() {
            continue;
        }
        if line.trim().trim_end_matches(':') == "where" {
            (listed, goes_on) = (true, false);
            continue;
        }
        let part = text.part(line);
        match passages
            .last_mut()
            .filter(|last| goes_on && last.goes_on(grammar, line))
        {
            Some(last) => {
                last.text.join("\n", &part);
                last.relates |= has_relation(line);
                last.open += opened(line);
            }
            None => {
                listed &= head(grammar, line).is_some();
                passages.push(Passage {
                    indentation: indentation(line),
                    defines: listed || defines(grammar, line) || supposed(grammar, line).is_some(),
                    relates: has_relation(line),
                    open: opened(line),
                    text: part,
                    listed,
                });
            }
        }
        goes_on = true;
    }
    passages
}

/// What a sentence such as "Assume that s(x) = 3" has from its first definition on.
fn supposed<'a>(grammar: &Grammar, line: &'a str) -> Option<&'a str> {
    let line = line.trim_start();
    SUPPOSITIONS.iter().find(|word| line.starts_with(**word))?;
    let starts = line.match_indices(char::is_whitespace).take(20);
    starts
        .map(|(at, _)| &line[at..])
        .find(|rest| head(grammar, rest).is_some())
}

/// Where the next definition or statement starts in a passage, and where what is before it ends.
fn next_cut(grammar: &Grammar, text: &str, in_definition: bool) -> Option<(usize, usize)> {
    // `and` and `;` may be the language's own, so it takes a name that no variable would have.
    let is_surely_new = |head: &Head| {
        let sort = grammar
            .pasted_sort(name_of(head.name))
            .map(|sort| &grammar.sort(sort).kind);
        head.key.is_some() || matches!(sort, Some(SortKind::Syntax | SortKind::Collection(_)))
    };
    let is_bare_map = head(grammar, text).is_some_and(|own| head(grammar, own.body).is_some());
    unbracketed(text).find_map(|(at, symbol)| {
        let rest = &text[at + symbol.len_utf8()..];
        let word = if symbol.is_whitespace() {
            leading_word(rest)
        } else {
            ""
        };
        let cuts = match (symbol, word) {
            (_, "where") => head(grammar, rest).is_some(),
            _ if !in_definition => false,
            (',' | '.' | '\t', _) if rest.trim_start().starts_with('⟨') => true,
            (',', _) if !is_bare_map => head(grammar, rest).is_some(),
            (_, "and") if grammar.is_name("and") => head(grammar, rest).is_some(),
            (',' | ';' | '\t', _) | (_, "and") => {
                head(grammar, rest).is_some_and(|next| is_surely_new(&next))
            }
            _ => false,
        };
        (cuts && !text[..at].trim().is_empty()).then_some((at, text.len() - rest.len()))
    })
}

impl Prose {
    pub fn new(grammar: &Grammar, text: &Excerpt) -> Prose {
        let mut prose = Prose::default();
        for Passage {
            text,
            defines,
            listed,
            ..
        } in passages(grammar, text)
        {
            let (mut rest, mut defines) = (supposed(grammar, &text).unwrap_or(&text), defines);
            loop {
                let cut = if listed {
                    None
                } else {
                    next_cut(grammar, rest, defines)
                };
                let part = &rest[..cut.map_or(rest.len(), |(end, _)| end)];
                match head(grammar, part).filter(|_| defines) {
                    Some(Head { name, key, body }) => prose.definitions.push(Definition {
                        name: text.part(name),
                        key: key.map(|key| text.part(key)),
                        body: text.part(body),
                    }),
                    None => prose.statements.push(text.part(part)),
                }
                let Some((_, start)) = cut else { break };
                rest = &rest[start..];
                defines = head(grammar, rest).is_some();
            }
        }
        prose
    }
}
