//! Reads a chain `A ⟶ B ⟶ C` a judgment at a time. An arrow may also occur inside a phrase, so the parser decides
//! where each link ends; the next link starts again at that link's result.

use super::{Arrow, Pasted, finished, hole, is_hole, is_omitted};
use crate::syntax::chart::{Chart, Cost, PREFERENCE, Progress};
use crate::syntax::lexer::Lexeme;
use crate::syntax::parser::{Aim, Halt, Start};
use crate::syntax::spelling::canonical;
use crate::syntax::{grammar::*, tables::Dialect};
use crate::term::{ConstructorId, Term};
use crate::text::{Diagnostic, Span};

/// One judgment as it was written.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    /// Instances of the language's forms, which may have holes and omitted parts.
    pub readings: Vec<Term>,
    pub arrow: Arrow,
    /// From its arrow on, unless it is the first of its chain.
    pub span: Span,
    /// The arrow that was written, if the form has another.
    pub other_arrow: Option<String>,
}

/// A judgment that starts at a given token.
struct Found {
    readings: Vec<Term>,
    end: usize,
    /// The index of a transition's arrow, and of the start of its result.
    arrow: Option<(usize, usize)>,
}

pub(super) fn nesting(lexeme: &Lexeme) -> i32 {
    match lexeme.text {
        "{" | "[" | "⟦" => 1,
        "}" | "]" | "⟧" => -1,
        _ => 0,
    }
}

impl Pasted<'_> {
    /// The readings of the whole text as one judgment among those given.
    pub async fn judgment(&self, among: &[JudgmentId]) -> Result<Link, Diagnostic> {
        let loose = self.with_other_arrows();
        let (found, loosely) = self
            .link(0, self.lexemes.len(), among, loose.as_deref())
            .await?;
        Ok(self.described(&found, 0, loosely))
    }

    /// The links of the whole text, of which there is at least one.
    pub async fn chain(&self, among: &[JudgmentId]) -> Result<Vec<Link>, Diagnostic> {
        let loose = self.with_other_arrows();
        let (mut found, loosely) = self.link(0, 1, among, loose.as_deref()).await?;
        let mut links = vec![self.described(&found, 0, loosely)];
        while let Some((arrow, from)) = found.arrow.filter(|_| found.end < self.lexemes.len()) {
            let (start, roles) = (
                found.end,
                found.readings.iter().map(|term| self.grammar.role(term)),
            );
            let forms: Vec<(JudgmentId, u8)> = roles.filter_map(form_of).collect();
            if forms.iter().all(|(_, form)| *form > 0) && self.lexemes[from].text != "?" {
                if start + 1 == self.lexemes.len() && self.arrow_at(start) == Arrow::Not {
                    break;
                }
                let message = "no step can follow here: what comes before this arrow is a final configuration";
                return Err(Diagnostic::error(self.lexemes[start].span, message));
            }
            // The same arrow means the same judgment, even where it has to be read loosely.
            let same: Vec<JudgmentId> = forms.iter().map(|(judgment, _)| *judgment).collect();
            let repeated =
                canonical(self.lexemes[arrow].text) == canonical(self.lexemes[start].text);
            let again = match repeated {
                true => self
                    .link(from, start + 1, &same, loose.as_deref())
                    .await
                    .ok(),
                false => None,
            };
            let loosely;
            (found, loosely) = match again {
                Some(again) => again,
                None => self.link(from, start + 1, among, loose.as_deref()).await?,
            };
            links.push(self.described(&found, start, loosely));
        }
        Ok(links)
    }

    fn arrow_at(&self, index: usize) -> Arrow {
        let found = self.arrows.binary_search_by_key(&index, |(at, _)| *at);
        found.map_or(Arrow::One, |found| self.arrows[found].1)
    }

    fn described(&self, found: &Found, start: usize, loosely: bool) -> Link {
        let arrow = found.arrow.map(|(arrow, _)| arrow);
        let denied = || (start..found.end).find(|at| self.arrow_at(*at) == Arrow::Not);
        let mut depth = 0;
        let outermost = |lexeme: &&Lexeme| {
            depth += nesting(lexeme);
            depth == 0 && self.is_arrow(lexeme)
        };
        let written = arrow
            .map(|at| &self.lexemes[at])
            .or(self.lexemes[start..found.end].iter().find(outermost));
        Link {
            readings: found.readings.clone(),
            arrow: arrow
                .or_else(denied)
                .map_or(Arrow::One, |at| self.arrow_at(at)),
            span: self.span(start, found.end),
            other_arrow: written
                .filter(|_| loosely)
                .map(|arrow| arrow.text.to_string()),
        }
    }

    /// The longest judgment that starts at `from` and ends at `least` or later, and whether its arrow was read loosely.
    async fn link(
        &self,
        from: usize,
        least: usize,
        among: &[JudgmentId],
        loose: Option<&[Lexeme<'_>]>,
    ) -> Result<(Found, bool), Diagnostic> {
        let forms = among
            .iter()
            .flat_map(|id| &self.grammar.judgment(*id).forms);
        let forms: Vec<ConstructorId> = forms
            .flat_map(|form| [Some(form.constructor), form.star])
            .flatten()
            .collect();
        let aim = |dialect| Aim {
            dialect,
            start: Start::Constructors(&forms),
        };
        let mut furthest = (&self.lexemes[..], 0);
        for dialect in [Dialect::Judgment, Dialect::Calculation] {
            for (pass, lexemes) in [&self.lexemes[..]].into_iter().chain(loose).enumerate() {
                match self.attempt(lexemes, from, least, &aim(dialect)).await {
                    Ok(found) => return Ok((found, pass > 0)),
                    Err(Halt::Refused(error)) => return Err(error),
                    Err(Halt::After(count))
                        if count > furthest.1 && dialect == Dialect::Judgment =>
                    {
                        furthest = (lexemes, count);
                    }
                    Err(Halt::After(_)) => {}
                }
            }
        }
        let (lexemes, count) = furthest;
        Err(self
            .grammar
            .mistake(&lexemes[from..], count, &aim(Dialect::Judgment))
            .await)
    }

    /// Feeds the chart from one arrow to the next, and notes each whole judgment that an arrow follows.
    async fn attempt(
        &self,
        lexemes: &[Lexeme<'_>],
        from: usize,
        least: usize,
        aim: &Aim<'_>,
    ) -> Result<Found, Halt> {
        let (grammar, has_labels) = (self.grammar, self.has_labels());
        let mut chart = grammar.chart(aim);
        let asked = lexemes
            .iter()
            .rev()
            .take_while(|lexeme| lexeme.text == "?")
            .count();
        let (mut fed, mut depth, mut arrow) = (from, 0, None);
        let (mut found, mut unfinished) = (None, None);
        for at in from + 1..=lexemes.len() {
            depth += nesting(&lexemes[at - 1]);
            let starts_link =
                |next: &Lexeme| self.is_arrow(next) || (has_labels && next.text == "-");
            let before_arrow = depth <= 0 && lexemes.get(at).is_some_and(starts_link);
            let starred = |arrow: usize| !matches!(self.arrow_at(arrow), Arrow::One | Arrow::Not);
            let last_arrow = match at.checked_sub(2).filter(|arrow| starred(*arrow)) {
                None => {
                    Some(at - 1).filter(|arrow| self.is_arrow(&lexemes[*arrow]) && !starred(*arrow))
                }
                starred => starred,
            };
            let last_arrow = last_arrow.filter(|_| depth <= 0);
            if !before_arrow && last_arrow.is_none() && at + asked < lexemes.len() {
                continue;
            }
            match grammar.feed(&mut chart, &lexemes[fed..at], aim, true).await {
                Err(Halt::After(count)) => {
                    return unfinished.or(found).ok_or(Halt::After(fed - from + count));
                }
                fed => fed?,
            }
            fed = at;
            if last_arrow.is_some()
                && chart
                    .current()
                    .iter()
                    .any(|item| self.awaits_result(item, aim))
            {
                arrow = last_arrow.map(|arrow| (arrow, at));
            }
            let judgment = |readings: Vec<((Cost, usize), Term)>, end: usize| {
                let readings = self.plausible(readings, arrow.map(|(at, _)| &lexemes[at]));
                let readings = readings.map_err(Halt::Refused)?;
                Ok((!readings.is_empty() && end >= least).then_some(Found {
                    readings,
                    end,
                    arrow,
                }))
            };
            if at + asked == lexemes.len() {
                unfinished = judgment(self.unfinished(&chart, aim), lexemes.len())?;
            }
            if at == lexemes.len() || (before_arrow && arrow.is_some()) {
                match judgment(finished(grammar, &chart, aim), at)? {
                    Some(whole) if at == lexemes.len() && (asked == 0 || unfinished.is_none()) => {
                        return Ok(whole);
                    }
                    Some(whole) => found = Some(whole),
                    None => {}
                }
            }
        }
        unfinished
            .or(found)
            .ok_or(Halt::After(lexemes.len() - from))
    }

    /// The best readings by each form, preferred or not, less those that no reader could mean.
    fn plausible(
        &self,
        mut readings: Vec<((Cost, usize), Term)>,
        arrow: Option<&Lexeme>,
    ) -> Result<Vec<Term>, Diagnostic> {
        let grammar = self.grammar;
        let best: Vec<(Cost, usize)> = readings.iter().map(|(rank, _)| *rank).collect();
        readings.retain(|((cost, form), term)| {
            let judgment = form_of(grammar.role(term)).map(|(id, _)| grammar.judgment(id));
            let misused = judgment.zip(arrow).is_some_and(|(judgment, arrow)| {
                judgment.is_transition()
                    && Pasted::is_evaluation(arrow)
                    && canonical(&judgment.arrow) != canonical(arrow.text)
            });
            let beaten = best
                .iter()
                .any(|(other, own)| own == form && other + PREFERENCE < *cost);
            !misused && !beaten && !grammar.calculates_syntax(term) && !asks_for_key(grammar, term)
        });
        self.ranked(readings)
    }

    /// The form that an item is, and its index among those aimed at, if it started with the text.
    fn form_under_way(&self, item: &Progress, aim: &Aim) -> Option<(&Judgment, usize)> {
        let constructor = self.grammar.productions[item.production].constructor()?;
        let (judgment, _) = form_of(self.grammar.constructor(constructor).role)?;
        let Start::Constructors(forms) = aim.start else {
            return None;
        };
        let index = forms.iter().position(|form| *form == constructor)?;
        (item.origin == 0).then(|| (self.grammar.judgment(judgment), index))
    }

    /// Whether an item is a transition that has been read as far as its arrow, or the star after it.
    fn awaits_result(&self, item: &Progress, aim: &Aim) -> bool {
        let read = &self.grammar.productions[item.production].items[..item.dot];
        let last = read.iter().rfind(|symbol| symbol.text != "*");
        self.form_under_way(item, aim)
            .zip(last)
            .is_some_and(|((judgment, _), last)| {
                judgment.is_transition() && last.sort().is_none() && last.text == judgment.arrow
            })
    }

    /// The judgments that lack only their results, with a hole for each.
    fn unfinished(&self, chart: &Chart, aim: &Aim) -> Vec<((Cost, usize), Term)> {
        let reading = |item: &Progress| {
            let (judgment, index) = self.form_under_way(item, aim)?;
            let (read, rest) = self.grammar.productions[item.production]
                .items
                .split_at(item.dot);
            let open = |symbol: &Item| {
                symbol.sort().is_none() && ["⟨", "(", "[", "⟦", ",", "-"].contains(&&*symbol.text)
            };
            let closes = |symbol: &Item| ["⟩", ")", "]", "⟧", ","].contains(&&*symbol.text);
            if read
                .iter()
                .all(|symbol| symbol.sort().is_some() || symbol.text == ",")
                || read.last().is_some_and(open)
                || closes(&rest[0])
            {
                return None;
            }
            let (cost, term) = chart.completed(item, &hole());
            let (_, form) = form_of(self.grammar.role(&term))?;
            let is_output = &judgment.forms[usize::from(form)].is_output;
            let mut operands = term.operands().iter().zip(is_output);
            let asks = term.operands().iter().any(is_hole)
                && operands.all(|(operand, output)| match output {
                    true => is_hole(operand) || is_omitted(operand) || judgment.labels > 0,
                    false => !is_hole(operand),
                });
            // A configuration alone is no reason to think of `→*`.
            let unstarred = rest.iter().all(|symbol| symbol.text != "*");
            (asks && form == 0 && unstarred).then_some(((cost, index), term))
        };
        chart.current().iter().filter_map(reading).collect()
    }
}

/// Whether a judgment has a `?` for a key, as it would if `? → ?` were taken for a map.
fn asks_for_key(grammar: &Grammar, judgment: &Term) -> bool {
    let is_entry = |part: &Term| {
        matches!(
            grammar.role(part),
            Role::Builtin(Builtin::Entry | Builtin::Entries)
        )
    };
    judgment
        .subterms()
        .any(|part| is_entry(part) && is_hole(&part.operands()[0]))
}

fn form_of(role: Role) -> Option<(JudgmentId, u8)> {
    match role {
        Role::Form { judgment, form, .. } => Some((judgment, form)),
        _ => None,
    }
}
