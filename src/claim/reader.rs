//! From a text that is no program to the question or the claim that it makes.

use super::chain::Link;
use super::labels::annotated;
use super::names::Names;
use super::prose::{Prose, leading_word};
use super::stated::{Stated, has_hole};
use super::values::worked_out;
use super::{Assertion, Choice, Claim, Input, Question};
use crate::engine::{Field, Goal, InputError, Problem};
use crate::language::{Language, Request, RuleSet};
use crate::syntax::pasted::{self, Arrow, Pasted, is_hole, is_omitted};
use crate::syntax::{Grammar, JudgmentId, JudgmentKind, Role, SortKind, refuse_oversized};
use crate::term::{Map, SortId, Term};
use crate::text::excerpt::{has_relation, leading_group, split_unbracketed};
use crate::text::{Diagnostic, Excerpt, Sketch, bars, counted, latex, shortened};
use std::rc::Rc;

/// All that the parts of one text share.
pub(super) struct Reader {
    pub rules: Rc<RuleSet>,
    /// Any problem of these rules, to work things out with.
    pub engine: Problem,
    pub names: Names,
    pub remarks: Vec<String>,
    request: Request,
    /// The semantics in the order in which they are tried, each with the judgments that it uses.
    semantics: Vec<(usize, Vec<JudgmentId>)>,
    /// The judgments that the text may have.
    pub among: Vec<JudgmentId>,
}

impl From<Diagnostic> for Refusal {
    fn from(diagnostic: Diagnostic) -> Refusal {
        Refusal(Field::Program, diagnostic)
    }
}

pub(super) struct Refusal(Field, Diagnostic);

/// Whether a program is the very judgment that running it decides.
pub(super) async fn is_own_judgment(problem: &Problem, source: &str) -> bool {
    let grammar = problem.grammar();
    let judgment = grammar.judgment(problem.goal.judgment);
    if judgment.forms.iter().any(|form| !form.outputs.is_empty())
        || judgment.inputs.contains(&problem.sort)
    {
        return false;
    }
    let Ok(text) = sketch(grammar, source).map(|sketch| sketch.prose.cleaned()) else {
        return false;
    };
    match Pasted::new(grammar, &text, &|_| Vec::new()).await {
        Ok(pasted) => pasted.judgment(&[problem.goal.judgment]).await.is_ok(),
        Err(_) => false,
    }
}

fn sketch(grammar: &Grammar, source: &str) -> Result<Sketch, Diagnostic> {
    refuse_oversized(source)?;
    if grammar.is_latex(source) {
        latex::typeset(source)
    } else {
        bars::drawn(source)
    }
}

/// Whether a text has any sign of being more than a program with a mistake in it.
fn looks_pasted(text: &str) -> bool {
    let text = text.trim();
    let inner = text.strip_prefix(['⟨', '<', '(']).unwrap_or_default();
    let named = leading_word(text).len();
    has_relation(text)
        || split_unbracketed(inner, |comma| comma == ',').len() > 1
        || text.contains(['⟨', '⟦', '∈'])
        || (named > 0 && text[named..].starts_with(['[', '(']))
}

/// Reads a request that was refused as a program, for the given reason.
pub(super) async fn read(
    language: &Rc<Language>,
    request: &Request,
    choice: Choice,
    as_program: InputError,
) -> Result<Input, InputError> {
    let Some(mut reader) = Reader::new(language, request, choice) else {
        return Err(as_program);
    };
    let refused = |Refusal(field, diagnostic)| InputError { field, diagnostic };
    let grammar = &language.grammar;
    let sketch = sketch(grammar, &request.program).map_err(|error| refused(error.into()))?;
    let text = sketch.prose.cleaned();
    let prose = Prose::new(grammar, &text);
    let read = match sketch.drawings.is_empty() {
        true => reader.read_prose(&text, &prose).await,
        false => reader.read_trees(&sketch, &prose).await,
    };
    let error = match read {
        Ok(Ok(question)) => return Ok(Input::Question(question)),
        Ok(Err(assertions)) => return Ok(Input::Claim(Box::new(Claim { reader, assertions }))),
        Err(refusal) => refused(refusal),
    };
    let is_further = error.diagnostic.span.start > as_program.diagnostic.span.start;
    let is_better = match (as_program.field, error.field) {
        (Field::Program, Field::Program) => {
            let names = !prose.definitions.is_empty()
                && prose.statements.iter().any(|text| looks_pasted(text));
            !sketch.drawings.is_empty()
                || names
                || (looks_pasted(&text) && (is_further || reader.is_of_form(&error)))
        }
        (own, _) => own == Field::Program,
    };
    Err(if is_better { error } else { as_program })
}

/// A question, or else some assertions.
type Read = Result<Result<Question, Vec<Assertion>>, Refusal>;

const OTHER_SEMANTICS: &str = "this is a judgment of the semantics";

impl Reader {
    fn new(language: &Rc<Language>, request: &Request, choice: Choice) -> Option<Reader> {
        let preferred = language.semantics_named(&request.semantics).ok()?;
        let rules = Rc::new(RuleSet::new(
            language.clone(),
            language.settings(&request.options).ok()?,
        ));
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

    /// Whether a refusal is of a text that was read as a judgment, so that calling it a bad program would be false.
    fn is_of_form(&self, error: &InputError) -> bool {
        !error.diagnostic.message.contains("expected ")
            && !error.diagnostic.message.contains(" has no ")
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
    fn worked_out(&self, readings: &[Term]) -> Result<Vec<Term>, String> {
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
            Err(error) => Refusal(Field::State, error),
        };
        let Ok(text) = sketch(grammar, source).map(|sketch| sketch.prose.cleaned()) else {
            return Err(error);
        };
        let states = self.phrases(&text, &[sort]).await.unwrap_or_default();
        states.into_iter().find(Term::is_open).ok_or(error)
    }

    /// The run of a program from a state, or else from the request's.
    async fn run_of(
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
        let refused =
            |message: String| Refusal::from(Diagnostic::error(text.place(link.span), message));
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
            let form = &self.grammar().judgment(first.judgment).forms[usize::from(first.form)];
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
        let id = |index: usize| &self.language().semantics[index].id;
        let (own, fixed) = (id(self.semantics_of(judgment).0), id(self.semantics[0].0));
        Some(
            text.trimmed()
                .error(format!("{OTHER_SEMANTICS} `{own}`, and not of `{fixed}`")),
        )
    }

    async fn chain(&mut self, text: &Excerpt) -> Result<Vec<Link>, Refusal> {
        let (plain, annotations) = annotated(self.language(), text);
        let written = match self.pasted(&plain).await?.chain(&self.among).await {
            Ok(written) => written,
            Err(error) => {
                return match self.meaning(&plain).await {
                    Some(link) => Ok(vec![link?]),
                    None => Err(self
                        .misplaced(&plain)
                        .await
                        .unwrap_or(plain.locate(error))
                        .into()),
                };
            }
        };
        let mut links: Vec<Link> = Vec::new();
        for link in &written {
            links.push(Link {
                readings: self.stated(&plain, link, !links.is_empty()).await?,
                arrow: link.arrow,
                span: plain.place(link.span),
                named: Vec::new(),
            });
        }
        for annotation in annotations {
            let before = written.partition_point(|link| link.span.start < annotation.at);
            let at = if annotation.leads {
                0
            } else {
                before.saturating_sub(1)
            };
            links[at].named = annotation.rules;
        }
        Ok(links)
    }

    /// `𝒮⟦S⟧(s)`, for a letter that is no function of the language: what a program comes to from a state. An index
    /// picks the semantics that starts with it.
    async fn meaning(&self, text: &Excerpt) -> Option<Result<Link, Refusal>> {
        let (grammar, whole) = (self.grammar(), text.trim());
        let name = leading_word(whole);
        let (letter, index) = name
            .split_once('_')
            .unwrap_or_else(|| name.split_at(name.ceil_char_boundary(1)));
        let rest = whole[name.len()..].trim_start();
        let length = leading_group(rest).filter(|_| rest.starts_with(['⟦', '[']))?;
        if letter.chars().count() != 1
            || !letter.starts_with(char::is_uppercase)
            || grammar.is_function(name)
        {
            return None;
        }
        let inner = |group: &'_ str| {
            (
                group.ceil_char_boundary(1),
                group.floor_char_boundary(group.len() - 1),
            )
        };
        let (mut program, rest) = rest.split_at(length);
        while leading_group(program) == Some(program.len()) && program.starts_with(['⟦', '[']) {
            program = &program[inner(program).0..inner(program).1];
        }
        let sides = split_unbracketed(rest, |equals| equals == '=');
        let result = rest
            .get(sides[0].len() + 1..)
            .filter(|result| !result.trim().trim_matches('?').is_empty());
        let starts = |(own, _): &&(usize, _)| self.language().semantics[*own].id.starts_with(index);
        let usable = self
            .semantics
            .iter()
            .filter(|(_, used)| self.among.contains(&used[0]));
        let semantics = usable.clone().find(starts).unwrap_or(&self.semantics[0]).0;
        let [program, state] = [program, sides[0]].map(|part| text.part(part));
        Some(
            self.meaning_of(
                semantics,
                &program,
                &state,
                result.map(|result| text.part(result)),
            )
            .await,
        )
    }

    async fn meaning_of(
        &self,
        semantics: usize,
        text: &Excerpt,
        state: &Excerpt,
        result: Option<Excerpt>,
    ) -> Result<Link, Refusal> {
        let (grammar, entries) = (
            self.grammar(),
            &self.language().semantics[semantics].entries,
        );
        let sorts: Vec<SortId> = entries.iter().map(|entry| entry.program).collect();
        let program = self.phrases(text, &sorts).await?.remove(0);
        let sorts: Vec<SortId> = entries.iter().filter_map(|entry| entry.state).collect();
        let state = match state.trim() {
            "" => None,
            _ => Some(self.phrases(state, &sorts).await?.remove(0)),
        };
        let unposed = || text.error("the conditions of no `run` line hold for this program");
        let Problem { goal, .. } = self
            .run_of(semantics, &program, state)
            .await?
            .ok_or_else(unposed)?;
        let judgment = grammar.judgment(goal.judgment);
        let asked = Stated {
            judgment: goal.judgment,
            star: judgment.is_transition(),
            inputs: goal.inputs,
            form: 0,
            outputs: vec![pasted::hole(); judgment.forms[0].outputs.len() - judgment.labels],
        };
        let mut readings = vec![asked.clone()];
        if let Some(text) = &result {
            let results = self.pasted(text).await?.results(goal.judgment).await;
            let results = self.worked_out(&results.map_err(|error| text.locate(error))?);
            let stated = |result: Term| {
                let form = judgment
                    .forms
                    .iter()
                    .position(|form| Some(form.result) == result.constructor())?;
                Some(Stated {
                    form: form as u8,
                    outputs: result.operands().to_vec(),
                    ..asked.clone()
                })
            };
            readings = results
                .map_err(|why| text.error(why))?
                .into_iter()
                .filter_map(stated)
                .collect();
        }
        Ok(Link {
            arrow: if asked.star { Arrow::Any } else { Arrow::One },
            readings,
            span: result.as_ref().unwrap_or(text).span(),
            named: Vec::new(),
        })
    }

    fn question(&self, problem: Rc<Problem>, asked: Option<Arrow>) -> Question {
        Question {
            problem,
            asked,
            asserts: false,
            remarks: self.remarks.clone(),
        }
    }

    /// A program that uses the text's names, or whose state is over a metavariable.
    async fn program(&self, text: &Excerpt) -> Result<Option<Question>, Refusal> {
        let (grammar, semantics) = (self.grammar(), self.semantics[0].0);
        // `x = 5` on a line before a program is more likely a mistyped assignment.
        let is_likely = |(name, meanings): (&_, &Vec<Term>)| {
            let (term, sorts) = (&meanings[0], grammar.sorts_of(&meanings[0]));
            let variables = grammar.sorts_of(&Term::name("x"));
            let own = grammar
                .pasted_sort(*name)
                .is_some_and(|sort| sorts.contains(sort));
            let plain = grammar.written_sorts().iter().all(|sort| {
                !(sorts.contains(sort) && variables.contains(sort) && grammar.is_program(sort))
            });
            term.as_map().is_some() || (term.height() > 0 && (own || plain))
        };
        let sorts: Vec<SortId> = self.language().semantics[semantics]
            .entries
            .iter()
            .map(|entry| entry.program)
            .collect();
        let program = match self.names.is_empty() {
            true => grammar.parse_program(text, &sorts).await,
            false if self.names.iter().all(is_likely) => {
                self.phrases(text, &sorts).await?.into_iter().next()
            }
            false => None,
        };
        let Some(program) = program else {
            return Ok(None);
        };
        let problem = self.run_of(semantics, &program, None).await?;
        Ok(problem.map(|problem| self.question(Rc::new(problem), None)))
    }

    async fn read_statements(&mut self, statements: &[Excerpt]) -> Read {
        let mut chains = Vec::new();
        for statement in statements {
            match self.chain(statement).await {
                Ok(links) => chains.push(links),
                Err(refusal)
                    if statements.len() > 1
                        || (looks_pasted(statement) && self.names.is_empty()) =>
                {
                    return Err(refusal);
                }
                Err(refusal) => {
                    return match self.program(statement).await {
                        Ok(Some(question)) => Ok(Ok(question)),
                        Err(other) if !looks_pasted(statement) => Err(other),
                        _ => Err(refusal),
                    };
                }
            }
        }
        Ok(match &chains[..] {
            [only] if let Some(question) = self.as_question(only) => Ok(question),
            _ => Err(chains.into_iter().map(Assertion::Chain).collect()),
        })
    }

    fn as_question(&self, links: &[Link]) -> Option<Question> {
        let [
            Link {
                readings,
                arrow: arrow @ (Arrow::One | Arrow::Any),
                ..
            },
        ] = links
        else {
            return None;
        };
        let first = readings
            .first()
            .filter(|first| first.says_nothing() && first.outputs.iter().any(is_hole))?;
        Some(self.question(self.posed(first.goal(0)), Some(*arrow)))
    }

    /// A text with no trees. Its lines are taken apart if they can be, and else read as one.
    async fn read_prose(&mut self, text: &Excerpt, prose: &Prose) -> Read {
        let mut apart = None;
        if let Some(last) = prose
            .definitions
            .last()
            .filter(|_| prose.statements.is_empty())
        {
            apart = Some(
                last.name
                    .error("this names a term, and nothing follows that uses it")
                    .into(),
            );
        } else if !prose.definitions.is_empty() || prose.statements.len() > 1 {
            let read = match self.define(&prose.definitions).await {
                Ok(()) => self.read_statements(&prose.statements).await,
                Err(error) => Err(error.into()),
            };
            match read {
                Err(refusal) => apart = Some(refusal),
                read => return read,
            }
            (self.names, self.remarks) = Default::default();
        }
        let whole = self.read_statements(std::slice::from_ref(text)).await;
        whole.map_err(|whole| match apart {
            Some(apart)
                if !prose.statements.is_empty() && apart.1.span.start >= whole.1.span.start =>
            {
                apart
            }
            _ => whole,
        })
    }

    async fn read_trees(&mut self, sketch: &Sketch, prose: &Prose) -> Read {
        self.define(&prose.definitions).await?;
        let drafts = self.drafts(sketch).await?;
        if let [only] = &drafts[..]
            && let Some(root) = only.nodes[0]
                .readings
                .first()
                .filter(|root| root.says_nothing())
        {
            self.remarks.push(
                "The conclusion asks for its result, so the rest of the tree was not checked."
                    .into(),
            );
            let arrow = if root.star { Arrow::Any } else { Arrow::One };
            return Ok(Ok(self.question(self.posed(root.goal(0)), Some(arrow))));
        }
        let mut assertions: Vec<Assertion> =
            drafts.into_iter().map(Assertion::Derivation).collect();
        let mut unread = Vec::new();
        for statement in prose.statements.iter().filter(|text| has_relation(text)) {
            match self.chain(statement).await {
                Ok(links) => assertions.push(Assertion::Chain(links)),
                Err(_)
                    if statement
                        .split_whitespace()
                        .any(|word| word.starts_with("Done")) => {}
                Err(_) => unread.push(shortened(
                    statement.trim().lines().next().unwrap_or_default(),
                    40,
                )),
            }
        }
        if let Some(first) = unread.first() {
            let passages = counted(unread.len() as u64, "passage");
            self.remarks.push(format!(
                "Not checked, as no judgment could be read there: {passages}, from `{first}`."
            ));
        }
        Ok(Err(assertions))
    }

    /// Whether a term has a variable that is spelled as a metavariable for whole phrases, as `e1` is.
    pub fn seems_schematic(&self, term: &Term) -> bool {
        let grammar = self.grammar();
        term.subterms().any(|part| {
            matches!(part, Term::Name(name, _) if grammar.role(term) != Role::Fragment
                && grammar.pasted_sort(*name).is_some_and(|sort| grammar.sort(sort).kind == SortKind::Syntax))
        })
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
