//! One rule on one goal, with all that a reader might ask: what each metavariable stood for, and if the rule does not
//! apply, where it stopped and why. The solver keeps none of this, and so stays quick.

use super::application::{Application, Halt, Machine};
use super::search::Query;
use super::undrawn::Nesting;
use super::unknowns::{Clash, Obstacle, Unknowns};
use super::{Answer, Goal, Problem, Proof};
use crate::language::{Blame, Code, RuleId, Side, Solve, Source, calculation};
use crate::sorting::Order;
use crate::syntax::{ANY, Role};
use crate::term::{SortId, Symbol, Term};

/// Finds the proofs of a premise's answers. A failure may be given instead, to explain it by.
pub type Oracle<'a> = &'a dyn Fn(usize, &Goal) -> Vec<(Option<Answer>, Option<Proof>)>;

/// Ways through one rule to follow; a rule has several only if it chooses, or a premise has several answers.
const MOST_ATTEMPTS: usize = 5_000;

/// A premise or a call that a rule got as far as.
#[derive(Clone, Debug)]
pub struct Tried {
    pub source: Source,
    pub goal: Goal,
    pub answer: Option<Answer>,
    pub proof: Option<Proof>,
}

/// Why an operation failed.
#[derive(Clone, Debug)]
pub enum Cause {
    /// This term does not fit the pattern.
    Mismatch(Term),
    /// The last premise has no derivation.
    Unsolved,
    /// The last premise ends in another form than the rule's.
    OtherForm,
    /// The last call has no value.
    Call,
    /// A map has no such key; or, if it is a metavariable, the rule must know what that stands for.
    Unbound(Term),
    False,
    /// A built-in has no value, as in a division by zero.
    Undefined,
    NoInput,
}

#[derive(Clone, Debug)]
pub struct Failure {
    /// How many operations passed.
    pub progress: usize,
    pub blame: Blame,
    pub cause: Cause,
}

impl Failure {
    /// The metavariable that the rule must look inside, if it fails only for that.
    pub fn depends_on(&self) -> Option<&Term> {
        match &self.cause {
            Cause::Unbound(meta @ Term::Meta(..)) => Some(meta),
            _ => None,
        }
    }
}

/// One way through a rule.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub bindings: Vec<(Symbol, SortId, Term)>,
    pub premises: Vec<Tried>,
    pub calls: Vec<Tried>,
    pub result: Result<Answer, Failure>,
}

impl Attempt {
    pub fn value_of(&self, name: Symbol) -> Option<&Term> {
        self.bindings
            .iter()
            .find(|binding| binding.0 == name)
            .map(|binding| &binding.2)
    }
}

impl Attempt {
    /// What an application has come to, with its premises and its calls. `shown` fills in a term's unknowns.
    pub(super) fn new(
        code: &Code,
        application: &Application,
        unknowns: &Unknowns,
        (premises, calls): (Vec<Tried>, Vec<Tried>),
        result: Result<Answer, Obstacle>,
        shown: impl Fn(&Term) -> Term,
    ) -> Attempt {
        let known = code
            .bindings
            .iter()
            .filter(|binding| binding.ready <= application.reached);
        let value = |place| shown(unknowns.at(&application.registers, place));
        let bindings = known
            .map(|binding| (binding.name, binding.sort, value(&binding.place)))
            .collect();
        let failure = |obstacle: Obstacle| {
            let whole = Blame {
                source: Source::Goal,
                pattern: Term::integer(0),
                sort: ANY,
                side: Side::Whole,
            };
            let blame = code.blames.get(application.next).or(code.blames.last());
            let cause = match obstacle {
                Obstacle::Refuted(Cause::Mismatch(term))
                | Obstacle::Clash(
                    Clash::Differ(term, _) | Clash::Circular(_, term) | Clash::Outside(term, _),
                ) => Cause::Mismatch(shown(&term)),
                Obstacle::Refuted(cause) => cause,
                Obstacle::Broken(_) => Cause::False,
                Obstacle::Blocked(meta) => Cause::Unbound(meta),
                Obstacle::Limit(_) => Cause::Undefined,
            };
            Failure {
                progress: application.next,
                blame: blame.cloned().unwrap_or(whole),
                cause,
            }
        };
        Attempt {
            bindings,
            premises,
            calls,
            result: result.map_err(failure),
        }
    }
}

/// A way through a rule that is still being followed.
#[derive(Clone)]
pub(super) struct Way {
    pub application: Application,
    pub unknowns: Unknowns,
    pub premises: Vec<Tried>,
    calls: Vec<Tried>,
    pub obstacle: Option<Obstacle>,
}

impl Way {
    fn new(application: Application, unknowns: Unknowns) -> Way {
        Way {
            application,
            unknowns,
            premises: Vec::new(),
            calls: Vec::new(),
            obstacle: None,
        }
    }

    /// Goes past a premise with what was found for it, or stops there.
    fn take(mut self, premise: &Solve, tried: Tried) -> Way {
        match &tried.answer {
            None => self.obstacle = Some(Obstacle::Refuted(Cause::Unsolved)),
            Some(answer) if answer.form != premise.form => {
                self.obstacle = Some(Obstacle::Refuted(Cause::OtherForm))
            }
            Some(answer) => self
                .application
                .take_answer(premise, &answer.outputs, answer.read),
        }
        self.premises.push(tried);
        self
    }
}

/// Gives the ways that go on from a premise, which has this index in its rule.
type Premises<'a> = &'a dyn Fn(Way, usize, &Solve) -> Vec<Way>;

/// Has an oracle answer each premise.
fn consulting(oracle: Oracle) -> impl Fn(Way, usize, &Solve) -> Vec<Way> {
    |way: Way, index, premise| {
        let (inputs, read) = (
            way.application.operands(premise).cloned().collect(),
            way.application.read,
        );
        let goal = Goal {
            judgment: premise.judgment,
            star: premise.star,
            inputs,
            read,
        };
        let mut replies = oracle(index, &goal);
        if replies.is_empty() {
            replies.push((None, None));
        }
        let tried = |(answer, proof)| Tried {
            source: Source::Premise(index),
            goal: goal.clone(),
            answer,
            proof,
        };
        replies
            .into_iter()
            .map(|reply| way.clone().take(premise, tried(reply)))
            .collect()
    }
}

impl Problem {
    /// Every way that a rule applies to a goal, or fails to. For a judgment with unknowns there is one, the smallest,
    /// and the search finds its premises.
    pub fn attempts(&self, rule: RuleId, goal: &Goal, oracle: Oracle) -> Vec<Attempt> {
        if self.rules.has_unknowns(goal.judgment) {
            let inferred = self.solve_by(rule, goal, None).inferred();
            return inferred.map(|(_, attempt)| attempt).into_iter().collect();
        }
        let rule = self.language().rule(rule);
        self.follow(&rule.code, rule.form, &goal.inputs, goal.read, oracle)
    }

    /// How the rule of a proof was applied.
    pub fn instantiation(&self, proof: &Proof) -> Option<Attempt> {
        let (grammar, answer) = (self.grammar(), proof.answer()?);
        if let Some((_, attempt)) = proof.inferred() {
            return Some(attempt);
        }
        let rule = proof.rule()?;
        let own = |index: usize, goal: &Goal| {
            let premise = proof.premises().nth(self.judgments_before(rule, index));
            let premise = premise.filter(|premise| premise.goal(grammar) == *goal);
            premise
                .map(|premise| (premise.answer(), Some(premise)))
                .into_iter()
                .collect()
        };
        let attempts = self.attempts(rule, &proof.goal(grammar), &own);
        attempts
            .into_iter()
            .find(|attempt| attempt.result.as_ref().is_ok_and(|own| *own == answer))
    }

    /// How many of a rule's premises before one are judgments, and not conditions.
    fn judgments_before(&self, rule: RuleId, index: usize) -> usize {
        let earlier = self.language().rule(rule).premises[..index].iter();
        earlier
            .filter(|premise| matches!(self.grammar().role(premise), Role::Form { .. }))
            .count()
    }

    /// The ways in which a rule leads from the given premises, those that are judgments, to a goal. A result is what
    /// the rule gives, which may not be `answer`; those that are come first. Any unused location serves as fresh.
    ///
    /// The premises are as a tree draws them, and so are those of an attempt. There is none if it was cut off.
    pub fn fit(
        &self,
        id: RuleId,
        goal: &Goal,
        answer: Option<&Answer>,
        premises: &[(Goal, Answer)],
    ) -> Vec<Attempt> {
        let nesting = Nesting::default();
        let attempts = self.fit_within(id, goal, answer, premises, &nesting);
        if nesting.is_cut_off() {
            Vec::new()
        } else {
            attempts
        }
    }

    pub(super) fn fit_within(
        &self,
        id: RuleId,
        goal: &Goal,
        answer: Option<&Answer>,
        premises: &[(Goal, Answer)],
        nesting: &Nesting,
    ) -> Vec<Attempt> {
        let is_expanded = self.language().unexpanded(id).is_some();
        let (rules, grammar, rule) = (&self.rules, self.grammar(), self.language().rule(id));
        let (mut query, mut unknowns) = (Query::of_goal(goal), Unknowns::default());
        if rules.has_unknowns(goal.judgment) {
            query = query.whole(grammar, answer, &mut unknowns);
        }
        let (site, application) = query.application(rules, id);
        let drawn = |mut way: Way, index: usize, premise: &Solve| {
            let at = if is_expanded {
                way.premises.len()
            } else {
                self.judgments_before(id, index)
            };
            let Some((goal, answer)) = premises.get(at) else {
                way.obstacle = Some(Obstacle::Refuted(Cause::Unsolved));
                return vec![way];
            };
            let mut pairs = way
                .application
                .operands(premise)
                .zip(goal.inputs.iter().chain(&answer.outputs));
            let unified = match (goal.judgment, goal.star) == (premise.judgment, premise.star) {
                true => {
                    pairs.try_for_each(|(wanted, given)| way.unknowns.unify(rules, wanted, given))
                }
                false => Err(Obstacle::Refuted(Cause::OtherForm)),
            };
            drop(pairs);
            if unified.is_err() {
                way.obstacle = Some(Obstacle::Refuted(Cause::Mismatch(
                    goal.instance(grammar, Some(answer)),
                )));
                return vec![way];
            }
            let (source, read) = (Source::Premise(index), way.application.read);
            let answer = Some(Answer {
                read,
                ..answer.clone()
            });
            vec![way.take(
                premise,
                Tried {
                    source,
                    goal: goal.clone(),
                    answer,
                    proof: None,
                },
            )]
        };
        let given = |way: Way, index: usize, premise: &Solve| {
            let (mut ways, is_auxiliary) = (Vec::new(), grammar.is_auxiliary(premise.judgment));
            if is_auxiliary || self.language().continues(id, id) {
                ways = self.fit_undrawn(&way, (id, index, premise), premises, nesting);
            }
            ways.extend(
                (!is_auxiliary)
                    .then(|| drawn(way, index, premise))
                    .into_iter()
                    .flatten(),
            );
            ways
        };
        let mut machine = self.machine();
        let claimed = premises
            .iter()
            .flat_map(|(goal, answer)| goal.inputs.iter().chain(&answer.outputs));
        machine.offered =
            offered(claimed.chain(answer.into_iter().flat_map(|answer| &answer.outputs)));
        let whole = query
            .is_whole()
            .then(|| &query.operands[goal.inputs.len()..]);
        let mut attempts = self.follow_ways(
            machine,
            site.code(rules),
            (rule.form, whole),
            Way::new(application, unknowns),
            &given,
        );
        let agrees = |own: &Answer| {
            answer.is_none_or(|answer| {
                own.form == answer.form && grammar.all_alike(&own.outputs, &answer.outputs)
            })
        };
        attempts.order_by_key(|attempt| !attempt.result.as_ref().is_ok_and(agrees));
        attempts
    }

    /// The value of a term that has built-ins and calls in it. Its metavariables are rigid.
    pub fn evaluate(&self, term: &Term) -> Result<Term, Failure> {
        let (code, metas) = calculation(self.grammar(), term);
        let blame = Blame {
            source: Source::Result,
            pattern: term.clone(),
            sort: ANY,
            side: Side::Whole,
        };
        let undefined = Failure {
            progress: 0,
            blame,
            cause: Cause::Undefined,
        };
        self.refresh();
        let attempt = self.follow(&code, 0, &metas, 0, &|_, _| Vec::new()).pop();
        attempt
            .ok_or(undefined.clone())?
            .result?
            .outputs
            .pop()
            .ok_or(undefined)
    }

    pub(super) fn follow(
        &self,
        code: &Code,
        form: u8,
        inputs: &[Term],
        read: u32,
        oracle: Oracle,
    ) -> Vec<Attempt> {
        let first = Way::new(
            Application::new(None, code, inputs, read),
            Unknowns::default(),
        );
        self.follow_ways(
            self.machine(),
            code,
            (form, None),
            first,
            &consulting(oracle),
        )
    }

    /// `outputs` are those of a whole judgment, which its code does not work out.
    fn follow_ways(
        &self,
        mut machine: Machine,
        code: &Code,
        (form, outputs): (u8, Option<&[Term]>),
        first: Way,
        premises: Premises,
    ) -> Vec<Attempt> {
        let (mut pending, mut attempts) = (vec![first], Vec::new());
        while let Some(mut way) = pending
            .pop()
            .filter(|_| attempts.len() < MOST_ATTEMPTS && !self.is_exhausted())
        {
            machine.calls = Some(std::mem::take(&mut way.calls));
            let halt = match way.obstacle.take() {
                Some(obstacle) => Halt::Stopped(obstacle),
                None => machine.advance(code, &mut way.application, &mut way.unknowns),
            };
            way.calls = machine.calls.take().unwrap_or_default();
            self.side_work
                .set(self.side_work.get() + 4 + machine.work.take());
            let first = pending.len();
            let result = match halt {
                Halt::Premise(premise) => {
                    let index = way.application.premise(code).map_or(0, |(index, _)| index);
                    pending.extend(premises(way, index, premise));
                    pending[first..].reverse();
                    continue;
                }
                Halt::Choice(values) if !values.is_empty() => {
                    for value in values.into_iter().rev() {
                        let mut way = way.clone();
                        way.obstacle = machine
                            .choose(code, &mut way.application, &mut way.unknowns, value)
                            .err();
                        pending.push(way);
                    }
                    continue;
                }
                Halt::Choice(_) | Halt::Paused => Err(Obstacle::Refuted(Cause::False)),
                Halt::Stopped(obstacle) => Err(obstacle),
                Halt::Concluded => match way
                    .unknowns
                    .waiting
                    .first()
                    .and_then(|waiting| way.unknowns.blocker(&waiting.terms))
                {
                    Some(blocked) => Err(blocked),
                    None => Ok(outputs
                        .map_or_else(|| way.application.outputs(code).collect(), <[Term]>::to_vec)),
                },
            };
            let shown = |term: &Term| way.unknowns.resolve(self.grammar(), term);
            let answer = |outputs: Vec<Term>| Answer {
                form,
                outputs: outputs.iter().map(shown).collect(),
                read: way.application.read,
            };
            let tried = (way.premises, way.calls);
            attempts.push(Attempt::new(
                code,
                &way.application,
                &way.unknowns,
                tried,
                result.map(answer),
                shown,
            ));
        }
        attempts
    }
}

/// The locations and the numbers in some terms, each once.
fn offered<'a>(terms: impl Iterator<Item = &'a Term>) -> Vec<Term> {
    const MOST: usize = 64;
    let (mut pending, mut found): (Vec<&Term>, Vec<Term>) = (terms.collect(), Vec::new());
    for _ in 0..100 * MOST {
        match pending.pop() {
            Some(Term::Map(map)) => {
                pending.extend(map.iter().flat_map(|(key, value)| [key, value]))
            }
            Some(term @ (Term::Location(_) | Term::Integer(..) | Term::Big(_)))
                if found.len() < MOST && !found.contains(term) =>
            {
                found.push(term.clone())
            }
            Some(term) => pending.extend(term.operands()),
            None => break,
        }
    }
    found
}
