//! A rule between its text and its code: patterns, each with the text that its faults point at.

use super::declarations::{Loaded, Loader, separate, undetermined};
use super::{compile::*, *};
use crate::definition::{RuleDeclaration, Text};
use crate::limits;
use crate::syntax::{EQUATION, JUDGMENT, JudgmentKind, Role};
use crate::term::INDEX_LETTERS;
use crate::text::{printable, unquoted};

/// How a premise or a condition is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sense {
    Plain,
    /// The judgment has no derivation.
    Negated,
    /// It holds for each value of this subscript.
    Each(char),
    /// It is the `…` between two premises, and its term means nothing.
    Dots,
}

/// A premise, a condition or a conclusion.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub term: Term,
    pub sense: Sense,
    pub text: Text,
}

impl Line {
    /// A line that is made for this one.
    pub fn with(&self, term: Term) -> Line {
        Line {
            term,
            sense: Sense::Plain,
            text: self.text.clone(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub name: String,
    pub premises: Vec<Line>,
    pub conditions: Vec<Line>,
    pub conclusion: Line,
    pub guard: Guard,
    pub added: bool,
    pub note: Option<String>,
}

impl Draft {
    /// An equation that no definition writes.
    pub(super) fn equation(term: Term, text: &Text) -> Draft {
        let (sense, text) = (Sense::Plain, text.clone());
        Draft {
            name: String::new(),
            premises: Vec::new(),
            conditions: Vec::new(),
            conclusion: Line { term, sense, text },
            guard: Guard::default(),
            added: false,
            note: None,
        }
    }

    /// A rule that is made for this one.
    pub(super) fn helper(
        &self,
        premises: impl IntoIterator<Item = Term>,
        conclusion: Term,
    ) -> Draft {
        let line = |term: Term| self.conclusion.with(term);
        Draft {
            name: self.name.clone(),
            premises: premises.into_iter().map(line).collect(),
            guard: self.guard.clone(),
            added: self.added,
            ..Draft::equation(conclusion, &self.conclusion.text)
        }
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = &Line> {
        let above = self.premises.iter().chain(&self.conditions);
        above.chain([&self.conclusion])
    }

    pub(super) fn lines_mut(&mut self) -> impl Iterator<Item = &mut Line> {
        let above = self.premises.iter_mut().chain(&mut self.conditions);
        above.chain([&mut self.conclusion])
    }

    pub(super) fn judgment(&self, grammar: &Grammar) -> JudgmentId {
        judgment_of(grammar, &self.conclusion.term).unwrap_or(JudgmentId(0))
    }

    pub(super) fn compile(&self, grammar: &Grammar) -> Loaded<Rule> {
        let terms = |lines: &[Line]| {
            lines
                .iter()
                .map(|line| line.term.clone())
                .collect::<Vec<_>>()
        };
        let texts = |lines: &[Line]| {
            lines
                .iter()
                .map(|line| line.text.clone())
                .collect::<Vec<_>>()
        };
        let (premises, conditions) = (terms(&self.premises), terms(&self.conditions));
        let (conclusion, head) = (self.conclusion.term.clone(), &self.conclusion.text);
        let judgment = self.judgment(grammar);
        let (kind, guesses) = (
            grammar.judgment(judgment).kind,
            grammar.declares_unknowns(judgment),
        );
        let direction = if guesses {
            Direction::Guessing
        } else {
            Direction::Forwards
        };
        let outline = Outline::of_rule(grammar, &premises, &conditions, &conclusion, direction);
        let code = compile(grammar, &outline).map_err(|fault| {
            let mut error = undetermined(
                fault,
                head,
                &texts(&self.premises),
                &texts(&self.conditions),
            );
            if kind == JudgmentKind::Relation && !grammar.is_auxiliary(judgment) {
                error.message += "; to have it guessed, add `@unknowns` to the judgment";
            }
            error
        })?;
        if !guesses
            && code
                .goals()
                .any(|goal| grammar.polymorphism(goal).is_some())
        {
            return Err(head.error(
                "only a rule of a judgment with `@unknowns` can generalise or instantiate",
            ));
        }
        let reads = |operation: &Operation| matches!(operation, Operation::Input(_));
        if self.name.is_empty() && code.operations.iter().any(reads) {
            return Err(head.error("a function cannot take input; use a rule"));
        }
        let form = match grammar.role(&conclusion) {
            Role::Form { form, .. } => form,
            _ => 0,
        };
        Ok(Rule {
            name: self.name.clone(),
            judgment,
            form,
            premises,
            conditions,
            conclusion,
            guard: self.guard.clone(),
            added: self.added,
            note: self.note.clone(),
            code,
        })
    }
}

pub(super) fn judgment_of(grammar: &Grammar, pattern: &Term) -> Option<JudgmentId> {
    match grammar.role(pattern) {
        Role::Form { judgment, .. } => Some(judgment),
        _ => None,
    }
}

/// A text without the `for each i` that ends it, and that letter.
fn quantified(text: &Text) -> Option<(Text, char)> {
    let letter = text
        .text
        .chars()
        .next_back()
        .filter(|last| INDEX_LETTERS.contains(last))?;
    let before = &text.text[..text.text.len() - 1];
    let rest = before
        .strip_suffix("for each ")
        .or(before.strip_suffix("for all "))?;
    Some((text.slice(0, rest.len()), letter))
}

impl Loader<'_> {
    /// A judgment, perhaps in brackets.
    fn bracketed_judgment(&self, text: &Text) -> Loaded<Term> {
        self.pattern(text, JUDGMENT).or_else(|error| {
            match text.text.starts_with('(') && text.text.ends_with(')') {
                true => self.pattern(&text.slice(1, text.text.len() - 1), JUDGMENT),
                false => Err(error),
            }
        })
    }

    /// A judgment, a condition or a negated judgment. If it is none, the reading that got furthest is to blame.
    fn line(&self, text: &Text, is_premise: bool) -> Loaded<Line> {
        let judgment = || Ok((self.bracketed_judgment(text)?, Sense::Plain));
        let condition = || Ok((self.condition(text)?, Sense::Plain));
        let negation = || {
            let rest = (text.text.strip_prefix(['¬', '~'])).or(text.text.strip_prefix("not "));
            let start = rest
                .map(|rest| text.text.len() - rest.len())
                .ok_or_else(|| text.error(""))?;
            Ok((
                self.bracketed_judgment(&text.slice(start, text.text.len()))?,
                Sense::Negated,
            ))
        };
        let mut readings: [&dyn Fn() -> Loaded<(Term, Sense)>; 3] =
            [&judgment, &condition, &negation];
        readings.swap(0, usize::from(!is_premise));
        let mut furthest: Option<Diagnostic> = None;
        for reading in readings {
            match reading() {
                Ok((term, sense)) => {
                    return Ok(Line {
                        term,
                        sense,
                        text: text.clone(),
                    });
                }
                Err(error)
                    if furthest
                        .as_ref()
                        .is_none_or(|known| error.span.start > known.span.start) =>
                {
                    furthest = Some(error)
                }
                Err(_) => {}
            }
        }
        Err(furthest.unwrap_or_else(|| text.error("this is no premise")))
    }

    fn lines(&self, texts: &[Text], are_premises: bool) -> Loaded<Vec<Line>> {
        if let Some(extra) = texts.get(limits::SYMBOLS) {
            let most = limits::SYMBOLS;
            return Err(extra.error(format!(
                "a rule has at most {most} premises, and as many conditions"
            )));
        }
        let has_sequences = !self.grammar.extensions.lists.is_empty();
        let mut lines: Vec<Line> = Vec::new();
        for text in texts {
            match quantified(text).filter(|_| has_sequences) {
                Some((bare, letter)) => {
                    if !bare.text.is_empty() {
                        lines.push(self.line(&bare, are_premises)?);
                    }
                    let last = lines.last_mut().filter(|line| line.sense == Sense::Plain);
                    let misplaced = || text.error("`for each` follows a judgment or a condition");
                    last.ok_or_else(misplaced)?.sense = Sense::Each(letter);
                }
                None if has_sequences && text.text == "..." => {
                    let (term, text) = (Term::integer(0), text.clone());
                    lines.push(Line {
                        term,
                        sense: Sense::Dots,
                        text,
                    });
                }
                None => lines.push(self.line(text, are_premises)?),
            }
        }
        Ok(lines)
    }

    /// Reads a rule, or an equation of a function. It is `None` if it went with a judgment that was removed.
    pub fn draft(
        &self,
        declaration: &RuleDeclaration,
        function: Option<JudgmentId>,
    ) -> Loaded<Option<Draft>> {
        let head = &declaration.conclusion;
        head.allow(&[
            "when",
            "added",
            "note",
            "lists",
            "otherwise",
            "folded",
            "weak",
        ])?;
        let conclusion = self.pattern(&head.phrase, function.map_or(JUDGMENT, |_| EQUATION));
        if conclusion.is_err() && head.has("dispensable") {
            return Ok(None);
        }
        let (premises, conclusion) = (self.lines(&declaration.premises, true)?, conclusion?);
        let Role::Form {
            judgment,
            star: false,
            ..
        } = self.grammar.role(&conclusion)
        else {
            return Err(head
                .phrase
                .error("a rule concludes one step; `→*` can only be a premise"));
        };
        if function.is_some_and(|own| own != judgment) {
            return Err(head
                .phrase
                .error("this is an equation of another function than the one it stands under"));
        }
        let conditions: Vec<Text> = declaration.conditions.iter().flat_map(separate).collect();
        Ok(Some(Draft {
            name: printable(&declaration.name.text),
            premises,
            conditions: self.lines(&conditions, false)?,
            guard: self.guard(head)?,
            added: head.has("added"),
            note: head.get("note").map(|note| unquoted(&note.text)),
            ..Draft::equation(conclusion, &head.phrase)
        }))
    }
}
