//! From a text that is no program to the question or the claim that it makes.

use super::chain::Link;
use super::labels::{Annotation, annotated, with_angles};
use super::prose::{Prose, leading_word};
use super::reader::{Reader, Refusal, sketch};
use super::{Assertion, Choice, Claim, Input, Question};
use crate::engine::{Field, InputError, Problem};
use crate::language::{Language, Request};
use crate::syntax::Grammar;
use crate::syntax::pasted::{Arrow, Pasted, is_hole};
use crate::term::{SortId, Term};
use crate::text::excerpt::{has_relation, split_unbracketed};
use crate::text::{Excerpt, Sketch, counted, shortened};
use std::rc::Rc;

/// The bytes past which a text with no sign of a judgment is not read a second time, as one.
const LONG: usize = 4_000;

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

/// Whether a text has any sign of being more than a program with a mistake in it.
fn looks_pasted(grammar: &Grammar, text: &str) -> bool {
    let text = text.trim();
    let inner = text.strip_prefix(['⟨', '<', '(']).unwrap_or_default();
    let named = leading_word(text).len();
    has_relation(text)
        || split_unbracketed(inner, |comma| comma == ',').len() > 1
        || text.contains(['⟨', '⟦'])
        || grammar.has_judgment_symbol(text)
        || (named > 0 && text[named..].starts_with(['[', '(']))
}

/// Whether a text has a sign that no program has.
fn is_surely_pasted(grammar: &Grammar, text: &str) -> bool {
    let in_ascii = ["|- ", " --> ", " ==> "];
    grammar.has_judgment_symbol(text)
        || grammar.is_latex(text)
        || in_ascii.iter().any(|sign| text.contains(sign))
}

/// Reads a request that was refused as a program, for the given reason.
pub(super) async fn read(
    language: &Rc<Language>,
    request: &Request,
    choice: Choice,
    as_program: InputError,
) -> Result<Input, InputError> {
    let (grammar, source) = (&language.grammar, &request.program);
    let is_mistyped =
        || source.len() > LONG && !source.contains('\\') && !looks_pasted(grammar, source);
    let reader = Reader::new(language, request, choice)
        .filter(|_| as_program.field == Field::State || !is_mistyped());
    let Some(mut reader) = reader else {
        return Err(as_program);
    };
    // Real code is full of arrows, colons and ruled comments, so they do not show that a judgment was meant.
    let is_code = (grammar.traits.exact || grammar.is_outside(&as_program.diagnostic))
        && !is_surely_pasted(grammar, source);
    let sketch = match sketch(grammar, source) {
        Ok(sketch) => sketch,
        Err(_) if is_code => return Err(as_program),
        Err(error) => return Err(Refusal::from(error).error),
    };
    let text = sketch.prose.cleaned();
    if as_program.field == Field::State {
        let question = reader.program(&text).await.ok().flatten();
        return question.map(Input::Question).ok_or(as_program);
    }
    let prose = Prose::new(grammar, &text);
    let read = match sketch.drawings.is_empty() {
        true => reader.read_prose(&text, &prose).await,
        false => reader.read_trees(&sketch, &prose).await,
    };
    let mut refusal = match read {
        Ok(Said::Question(question)) => return Ok(Input::Question(question)),
        Ok(Said::Assertions(assertions)) => {
            return Ok(Input::Claim(Box::new(Claim { reader, assertions })));
        }
        Err(refusal) => refusal,
    };
    if source
        .get(refusal.start()..)
        .is_some_and(|rest| rest.starts_with('…') || rest.starts_with("\\ldots"))
    {
        refusal.error.diagnostic.message =
            "this `…` leaves out part of a term, which is needed to check it".into();
    }
    // Of the two readings, the one that got further is the one that was meant.
    let stopped = as_program.diagnostic.span.start;
    let is_further = refusal.start() > stopped || stopped <= text.trimmed().span().start;
    let names = !prose.definitions.is_empty()
        && prose
            .statements
            .iter()
            .any(|text| looks_pasted(grammar, text));
    let is_meant = refusal.parsed
        || (!is_code
            && (!sketch.drawings.is_empty()
                || names
                || (looks_pasted(grammar, &text) && is_further)));
    Err(if is_meant && as_program.field == Field::Program {
        refusal.error
    } else {
        as_program
    })
}

enum Said {
    Question(Question),
    Assertions(Vec<Assertion>),
}

type Read = Result<Said, Refusal>;

impl Reader {
    async fn chain(&mut self, text: &Excerpt) -> Result<Vec<Link>, Refusal> {
        let refusal = match self.annotated_chain(text).await {
            Err(refusal) => refusal,
            links => return links,
        };
        match with_angles(text) {
            Some(mended) => self.annotated_chain(&mended).await.or(Err(refusal)),
            None => Err(refusal),
        }
    }

    async fn annotated_chain(&mut self, text: &Excerpt) -> Result<Vec<Link>, Refusal> {
        let (plain, annotations) = annotated(self.language(), text);
        let written = match self.pasted(&plain).await?.chain(&self.among).await {
            Ok(written) => written,
            Err(error) => {
                return match self.meaning(&plain).await {
                    Some(link) => Ok(vec![link?]),
                    None => Err(self
                        .misplaced(&plain)
                        .await
                        .map_or(plain.locate(error).into(), Refusal::of_judgment)),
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
                conditions: Vec::new(),
            });
        }
        for Annotation {
            at,
            rules,
            condition,
        } in annotations
        {
            let link = &mut links[written
                .partition_point(|link| link.span.start < at)
                .saturating_sub(1)];
            link.named.extend(rules);
            link.conditions.extend(condition);
        }
        Ok(links)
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
                Err(refusal) if statements.len() > 1 || self.names.is_empty() => {
                    return Err(refusal);
                }
                Err(refusal) => {
                    return match self.program(statement).await {
                        Ok(Some(question)) => Ok(Said::Question(question)),
                        Err(other) if !looks_pasted(self.grammar(), statement) => Err(other),
                        _ => Err(refusal),
                    };
                }
            }
        }
        Ok(match &chains[..] {
            [only] if let Some(question) = self.as_question(only) => Said::Question(question),
            _ => Said::Assertions(chains.into_iter().map(Assertion::Chain).collect()),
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
            Some(apart) if !prose.statements.is_empty() && apart.start() >= whole.start() => apart,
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
            return Ok(Said::Question(
                self.question(self.posed(root.goal(0)), Some(arrow)),
            ));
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
        Ok(Said::Assertions(assertions))
    }
}
