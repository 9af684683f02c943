//! What the parts of one pasted text share, and the reading of one phrase or judgment of it.

use super::Choice;
use super::names::Names;
use super::stated::{Stated, has_hole};
use super::values::worked_out;
use crate::engine::{Field, Goal, InputError, Problem};
use crate::language::{Language, Request, RuleSet};
use crate::syntax::pasted::{self, Pasted, is_omitted};
use crate::syntax::{Grammar, JudgmentId, JudgmentKind, SortKind, refuse_oversized};
use crate::term::{Map, SortId, Symbol, Term};
use crate::text::{Diagnostic, Excerpt, Sketch, bars, latex};
use std::rc::Rc;

pub(super) struct Reader {
    pub rules: Rc<RuleSet>,
    /// Any problem of these rules, to work things out with.
    pub engine: Problem,
    pub names: Names,
    pub remarks: Vec<String>,
    request: Request,
    /// The semantics in the order in which they are tried, each with the judgments that it uses.
    pub semantics: Vec<(usize, Vec<JudgmentId>)>,
    /// The judgments that the text may have.
    pub among: Vec<JudgmentId>,
}

/// Why a text is no question and no claim.
pub(super) struct Refusal {
    pub error: InputError,
    /// Whether it did parse as a judgment, so that calling it a bad program would be false.
    pub parsed: bool,
}

impl From<Diagnostic> for Refusal {
    fn from(diagnostic: Diagnostic) -> Refusal {
        let field = Field::Program;
        Refusal {
            error: InputError { field, diagnostic },
            parsed: false,
        }
    }
}

impl Refusal {
    pub fn of_judgment(diagnostic: Diagnostic) -> Refusal {
        Refusal {
            parsed: true,
            ..diagnostic.into()
        }
    }

    fn of_state(diagnostic: Diagnostic) -> Refusal {
        let field = Field::State;
        Refusal {
            error: InputError { field, diagnostic },
            parsed: true,
        }
    }

    pub fn start(&self) -> usize {
        self.error.diagnostic.span.start
    }
}

/// A text as its trees and the rest, whether it is LaTeX or is drawn.
pub(super) fn sketch(grammar: &Grammar, source: &str) -> Result<Sketch, Diagnostic> {
    refuse_oversized(source)?;
    if grammar.is_latex(source) {
        latex::typeset(source)
    } else {
        bars::drawn(source)
    }
}

impl Reader {
    pub fn new(language: &Rc<Language>, request: &Request, choice: Choice) -> Option<Reader> {
        let preferred = language.semantics_named(&request.semantics).ok()?;
        let rules = RuleSet::shared(language, language.settings(&request.options).ok()?);
        let input: Rc<[Term]> = Grammar::parse_input(&request.input).ok()?.into();
        let others = (0..language.semantics.len()).filter(|index| *index != preferred);
        let used = |index: usize| {
            let entries = language.semantics[index]
                .entries
                .iter()
                .map(|entry| entry.judgment);
            let rules = language
                .rules_of(index)
                .into_iter()
                .map(|id| language.rule(id).judgment);
            (index, distinct(entries.chain(rules)))
        };
        let semantics: Vec<_> = [preferred].into_iter().chain(others).map(used).collect();
        let all = (0..language.grammar.judgments.len()).map(|index| JudgmentId(index as u16));
        let is_function =
            |id: &JudgmentId| language.grammar.judgment(*id).kind == JudgmentKind::Function;
        let among = match choice == Choice::Fixed && !request.semantics.is_empty() {
            true => distinct(
                semantics[0]
                    .1
                    .iter()
                    .copied()
                    .chain(all.filter(is_function)),
            ),
            false => distinct(
                semantics
                    .iter()
                    .flat_map(|(_, own)| own.iter().copied())
                    .chain(all),
            ),
        };
        let anything = Goal {
            judgment: semantics[0].1[0],
            star: false,
            inputs: Vec::new(),
            read: 0,
        };
        Some(Reader {
            engine: Problem::of_goal(rules.clone(), preferred, anything, input),
            rules,
            names: Names::default(),
            remarks: Vec::new(),
            request: request.clone(),
            semantics,
            among,
        })
    }

    pub fn language(&self) -> &Language {
        &self.rules.language
    }

    pub fn grammar(&self) -> &Grammar {
        self.rules.grammar()
    }

    /// The semantics that a judgment belongs to, and all the judgments that it uses.
    pub fn semantics_of(&self, judgment: JudgmentId) -> &(usize, Vec<JudgmentId>) {
        let runs = |(index, _): &&(usize, _)| {
            self.language().semantics[*index]
                .entries
                .iter()
                .any(|entry| entry.judgment == judgment)
        };
        let uses = || {
            self.semantics
                .iter()
                .find(|(_, used)| used.contains(&judgment))
        };
        self.semantics
            .iter()
            .find(runs)
            .or_else(uses)
            .unwrap_or(&self.semantics[0])
    }

    pub fn posed(&self, goal: Goal) -> Rc<Problem> {
        self.posed_under(&self.rules, goal)
    }

    pub fn posed_under(&self, rules: &Rc<RuleSet>, goal: Goal) -> Rc<Problem> {
        let (semantics, input) = (
            self.semantics_of(goal.judgment).0,
            self.engine.input().clone(),
        );
        Rc::new(Problem::of_goal(rules.clone(), semantics, goal, input))
    }

    pub async fn pasted<'a>(&'a self, text: &'a Excerpt) -> Result<Pasted<'a>, Diagnostic> {
        let meanings = |name| self.names.get(&name).cloned().unwrap_or_default();
        let pasted = Pasted::new(self.grammar(), text, &meanings).await;
        pasted.map_err(|error| text.locate(error))
    }

    /// The distinct values of some readings of a text; or if none has one, why the first has none.
    pub fn worked_out(&self, readings: &[Term]) -> Result<Vec<Term>, String> {
        let mut results = readings
            .iter()
            .map(|reading| worked_out(&self.engine, reading))
            .peekable();
        let why = results
            .peek()
            .and_then(|first| Some(first.as_ref().err()?.message(self.grammar())));
        let values = distinct(results.flatten());
        if values.is_empty() {
            Err(why.unwrap_or_default())
        } else {
            Ok(values)
        }
    }

    /// The readings of a text as a phrase of any of some sorts.
    pub async fn phrases(&self, text: &Excerpt, sorts: &[SortId]) -> Result<Vec<Term>, Diagnostic> {
        let readings = self.pasted(text).await?.phrases(sorts).await;
        let readings = readings.map_err(|error| text.locate(error))?;
        let values = self
            .worked_out(&readings)
            .map_err(|why| text.trimmed().error(why))?;
        match values.iter().any(has_hole) {
            true => Err(text.trimmed().error("a `?` can stand only for a result")),
            false => Ok(values),
        }
    }

    /// The request's state as a map of some sort, which may be over a metavariable.
    async fn state(&self, sort: SortId) -> Result<Term, Refusal> {
        let (grammar, source) = (self.grammar(), &self.request.state);
        let mut named = self
            .names
            .iter()
            .filter(|(name, _)| grammar.map_sorts(**name).contains(&sort));
        if let (true, Some((_, only)), None) =
            (source.trim().is_empty(), named.next(), named.next())
        {
            return Ok(only[0].clone());
        }
        let error = match grammar.parse_state_paced(source, sort).await {
            Ok(state) => return Ok(state),
            Err(error) => Refusal::of_state(error),
        };
        let Ok(text) = sketch(grammar, source).map(|sketch| sketch.prose.cleaned()) else {
            return Err(error);
        };
        let states = self.phrases(&text, &[sort]).await.unwrap_or_default();
        states.into_iter().find(Term::is_open).ok_or(error)
    }

    /// The run of a program from a state, or else from the request's.
    pub async fn run_of(
        &self,
        semantics: usize,
        program: &Term,
        state: Option<Term>,
    ) -> Result<Option<Problem>, Refusal> {
        let (entries, sorts) = (
            &self.language().semantics[semantics].entries,
            self.grammar().sorts_of(program),
        );
        let Some(entry) = entries.iter().find(|entry| sorts.contains(entry.program)) else {
            return Ok(None);
        };
        let state = match (state, entry.state) {
            (Some(state), _) => state,
            (None, Some(sort)) => self.state(sort).await?,
            (None, None) if Grammar::is_empty_state(&self.request.state) => Map::default().into(),
            (None, None) => return Ok(None),
        };
        let input = self.engine.input().clone();
        Ok(Problem::of_terms(
            self.rules.clone(),
            semantics,
            program.clone(),
            state,
            input,
        ))
    }

    /// A judgment with the stores and contexts that it leaves out taken from the request's state, or else empty.
    async fn completed(&self, mut stated: Stated) -> Result<Option<Stated>, Refusal> {
        if !stated.inputs.iter().any(is_omitted) {
            return Ok(Some(stated));
        }
        let (grammar, semantics) = (self.grammar(), self.semantics_of(stated.judgment).0);
        let subject = &stated.inputs[self.rules.subject(stated.judgment)];
        let run = self.run_of(semantics, subject, None).await?;
        let run = run.filter(|run| run.goal.judgment == stated.judgment);
        for (at, sort) in grammar.judgment(stated.judgment).inputs.iter().enumerate() {
            stated.inputs[at] = match (&run, &grammar.sort(*sort).kind) {
                _ if !is_omitted(&stated.inputs[at]) => continue,
                (Some(run), _) => run.goal.inputs[at].clone(),
                (None, SortKind::Collection(_)) => Map::default().into(),
                (None, _) => return Ok(None),
            };
        }
        Ok(Some(stated))
    }

    /// The readings of a link, worked out. Unless it follows another, what it leaves out is filled in.
    pub async fn stated(
        &mut self,
        text: &Excerpt,
        link: &pasted::Link,
        follows: bool,
    ) -> Result<Vec<Stated>, Refusal> {
        let refused = |message: String| {
            Refusal::of_judgment(Diagnostic::error(text.place(link.span), message))
        };
        let mut readings = Vec::new();
        for instance in self.worked_out(&link.readings).map_err(refused)? {
            let Some(stated) = Stated::of(self.grammar(), &instance) else {
                continue;
            };
            if follows {
                readings.push(stated);
            } else if stated.inputs.iter().any(has_hole) {
                return Err(refused("a `?` can stand only for a result".into()));
            } else {
                readings.extend(self.completed(stated).await?);
            }
        }
        let Some(first) = readings.first() else {
            return Err(refused("this judgment lacks its context".into()));
        };
        if let Some(arrow) = &link.other_arrow {
            let form = &self.grammar().judgment(first.judgment).forms[0];
            let remark = format!(
                "`{arrow}` was read as the arrow of {}.",
                self.grammar().form_text(form)
            );
            self.remarks
                .extend((!self.remarks.contains(&remark)).then_some(remark));
        }
        Ok(readings)
    }

    /// If a text that was refused is a judgment of a semantics other than the one that was fixed, a message to say so.
    pub async fn misplaced(&self, text: &Excerpt) -> Option<Diagnostic> {
        let all = distinct(
            self.semantics
                .iter()
                .flat_map(|(_, own)| own.iter().copied()),
        );
        let others: Vec<JudgmentId> = all
            .into_iter()
            .filter(|id| !self.among.contains(id))
            .collect();
        if others.is_empty() {
            return None;
        }
        let links = self.pasted(text).await.ok()?.chain(&others).await.ok()?;
        let judgment = Stated::of(self.grammar(), &links[0].readings[0])?.judgment;
        let said = |index: usize| self.language().semantics_phrase(index);
        let (own, fixed) = (
            said(self.semantics_of(judgment).0),
            said(self.semantics[0].0),
        );
        Some(
            text.trimmed()
                .error(format!("this is a judgment of {own}, and not of {fixed}")),
        )
    }

    /// A variable of a judgment that looks meant as a metavariable, as `e1` and `V` do, though a program may have it.
    pub fn schematic_variable(&self, stated: &Stated) -> Option<Symbol> {
        let grammar = self.grammar();
        let schematic = |part: &Term| {
            let Term::Name(name, _) = part else {
                return None;
            };
            let plain = name
                .text()
                .chars()
                .all(|letter| letter.is_ascii_lowercase());
            match grammar.sort(grammar.pasted_sort(*name)?).kind {
                SortKind::Name | SortKind::Collection(_) => None,
                SortKind::Syntax if name.text() == "e" => Some(*name),
                _ => (!plain).then_some(*name),
            }
        };
        stated
            .inputs
            .iter()
            .flat_map(Term::subterms)
            .find_map(schematic)
    }

    pub fn variable_remark(&self, stated: &Stated) -> Option<String> {
        let name = self.schematic_variable(stated)?.text();
        Some(format!(
            "`{name}` was read as a variable of the program, and not as any term, since a program may have that name."
        ))
    }
}

fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut distinct = Vec::new();
    for item in items {
        if !distinct.contains(&item) {
            distinct.push(item);
        }
    }
    distinct
}
