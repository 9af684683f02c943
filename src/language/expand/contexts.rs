//! Rules with `E[e]`. One that puts its context back becomes a congruence rule for each frame, so that a run can
//! refocus. One that drops or captures it gets a relation that finds it.

use super::*;
use crate::syntax::{Builtin, Comparison, Context, Frame};

/// A part `E[e]` of a pattern.
struct Plugged {
    whole: Term,
    context: Term,
    filling: Term,
    /// The sorts of the context, and of its hole.
    sort: SortId,
    hole: SortId,
}

fn plugged(grammar: &Grammar, term: &Term) -> Option<Plugged> {
    let (Role::Call(function), [context @ Term::Meta(..), filling]) =
        (grammar.role(term), term.operands())
    else {
        return None;
    };
    let sort = grammar.judgment(function).inputs[0];
    let (hole, _) = *grammar
        .context(sort)?
        .plugs
        .iter()
        .find(|(_, plug)| *plug == function)?;
    Some(Plugged {
        whole: term.clone(),
        context: context.clone(),
        filling: filling.clone(),
        sort,
        hole,
    })
}

/// The judgment for each sort of context that a rule can go down.
type Descents = Vec<(Context, JudgmentId)>;

fn descent(descents: &Descents, frame: &Frame) -> Option<JudgmentId> {
    let mut all = descents.iter();
    let found = all.find(|(context, _)| Some(context.sort) == frame.inner.sort_of_metavariable());
    found.map(|(_, judgment)| *judgment)
}

fn frame_letters(descents: &Descents) -> Letters {
    let frames = descents.iter().flat_map(|(context, _)| &context.frames);
    Letters::of(frames.flat_map(|frame| [&frame.context, &frame.phrase]))
}

impl Expander<'_> {
    /// The rules that a rule becomes, and whether they go down their context by the rule's own judgment.
    pub(super) fn expand_contexts(&mut self, mut draft: Draft) -> (Vec<Draft>, bool) {
        if self.grammar.extensions.contexts.is_empty() {
            return (vec![draft], false);
        }
        if let Some(congruences) = self.congruences(&draft) {
            return congruences;
        }
        while self.find_context(&mut draft).is_some() {}
        (vec![draft], false)
    }

    fn contexts_within(&self, sort: SortId) -> Vec<Context> {
        self.grammar
            .contexts_within(sort)
            .into_iter()
            .cloned()
            .collect()
    }

    fn congruences(&mut self, draft: &Draft) -> Option<(Vec<Draft>, bool)> {
        let (grammar, conclusion) = (&*self.grammar, &draft.conclusion.term);
        let Role::Form {
            judgment, form: 0, ..
        } = grammar.role(conclusion)
        else {
            return None;
        };
        let is_output = &grammar.judgment(judgment).forms[0].is_output;
        let find = |output: bool| {
            let mut operands = conclusion.operands().iter().enumerate();
            operands.find_map(|(at, operand)| {
                Some((
                    at,
                    plugged(grammar, operand).filter(|_| is_output[at] == output)?,
                ))
            })
        };
        let ((from, before), (to, after)) = (find(false)?, find(true)?);
        let all = || draft.lines().flat_map(|line| line.term.subterms());
        let is_put_back = (&before.context, before.hole) == (&after.context, after.hole)
            && before.context.sort_of_metavariable() == Some(before.sort)
            && all().filter(|part| **part == before.context).count() == 2
            && all()
                .filter(|part| plugged(grammar, part).is_some())
                .count()
                == 2;
        if !is_put_back || grammar.judgment(judgment).kind == JudgmentKind::Function {
            return None;
        }
        let mut inside = conclusion.operands().to_vec();
        (inside[from], inside[to]) = (before.filling, after.filling);
        let places = grammar
            .constructor(conclusion.constructor()?)
            .operands
            .clone();
        let stepwise = matches!(&draft.premises[..], [only] if only.term == grammar.stating(judgment, inside.clone()))
            && draft.conditions.is_empty()
            && sorts(&metavariables(&inside)) == places
            && sorts(&inside) == places
            && grammar.context(before.sort)?.target == before.hole;
        let mut descents = Descents::new();
        for context in self.contexts_within(before.sort) {
            let mut places = places.clone();
            (places[from], places[to]) = (context.target, context.target);
            let own = match stepwise && context.sort == before.sort {
                true => judgment,
                false => self.grammar.add_copy(Purpose::Descent, judgment, places),
            };
            descents.push((context, own));
        }
        let (grammar, mut letters) = (&*self.grammar, frame_letters(&descents));
        let passed: Vec<Term> = places
            .iter()
            .map(|sort| letters.fresh(grammar, *sort))
            .collect();
        let stating = |judgment: JudgmentId, before: &Term, after: Term| {
            let mut operands = passed.clone();
            (operands[from], operands[to]) = (before.clone(), after);
            grammar.stating(judgment, operands)
        };
        let rules = |context: &Context, own: JudgmentId| {
            let at_hole = Draft {
                conclusion: draft.conclusion.with(grammar.stating(own, inside.clone())),
                ..draft.clone()
            };
            let is_here = context.empty.is_some()
                && context.target == before.hole
                && !(stepwise && own == judgment);
            let congruence = |frame: &Frame| {
                let &Term::Meta(name, sort) = &frame.hole else {
                    return None;
                };
                let stepped = Term::Meta(Symbol::new(&format!("{}'", name.text())), sort);
                let conclusion = stating(
                    own,
                    &frame.phrase,
                    replaced(grammar, &frame.phrase, &frame.hole, &stepped),
                );
                let rule = draft.helper(
                    [stating(descent(&descents, frame)?, &frame.hole, stepped)],
                    conclusion,
                );
                Some(Draft {
                    note: draft.note.clone().filter(|_| stepwise),
                    ..rule
                })
            };
            let frames = context.frames.iter().filter_map(congruence);
            is_here
                .then_some(at_hole)
                .into_iter()
                .chain(frames)
                .collect::<Vec<Draft>>()
        };
        let own = Some(rules(&descents[0].0, judgment)).filter(|own| !own.is_empty())?;
        let helpers = descents.iter().filter(|(_, own)| *own != judgment);
        self.pending
            .extend(helpers.flat_map(|(context, own)| rules(context, *own)));
        Some((own, stepwise))
    }

    /// Has a premise find the first context that a rule matches and that nothing else gives.
    fn find_context(&mut self, draft: &mut Draft) -> Option<()> {
        let grammar = &*self.grammar;
        let equated = |line: &Line| match grammar.role(&line.term) {
            Role::Builtin(Builtin::Compare(Comparison::Equal)) => line.term.operands().to_vec(),
            _ => outputs(grammar, &line.term),
        };
        let above = draft.premises.iter().chain(&draft.conditions);
        let matched: Vec<Vec<Term>> = [inputs(grammar, &draft.conclusion.term)]
            .into_iter()
            .chain(above.map(equated))
            .collect();
        let parts = || {
            matched.iter().enumerate().flat_map(|(at, terms)| {
                terms
                    .iter()
                    .flat_map(Term::subterms)
                    .map(move |part| (at, part))
            })
        };
        let is_sought = |found: &Plugged| {
            let fillings = parts()
                .filter_map(|(_, part)| plugged(grammar, part))
                .filter(|own| own.context == found.context);
            fillings.count() == parts().filter(|(_, part)| **part == found.context).count()
        };
        let (at, found) =
            parts().find_map(|(at, part)| Some((at, plugged(grammar, part).filter(is_sought)?)))?;
        let whole = Letters::of_rule(draft).fresh(grammar, grammar.context(found.sort)?.target);
        for line in draft.lines_mut() {
            line.term = replaced(grammar, &line.term, &found.whole, &whole);
        }
        let relation = self.decomposition(draft, &found);
        let premise = self
            .grammar
            .stating(relation, [whole, found.context, found.filling]);
        draft
            .premises
            .insert(at.min(draft.premises.len()), draft.conclusion.with(premise));
        Some(())
    }

    /// The relation of a phrase to each context in it whose hole has a phrase of the shape that a rule seeks.
    fn decomposition(&mut self, draft: &Draft, sought: &Plugged) -> JudgmentId {
        let (owner, mut descents) = (draft.judgment(self.grammar), Descents::new());
        for context in self.contexts_within(sought.sort) {
            let shape = [
                Shown::Operand,
                Shown::text(" is "),
                self.shown(&sought.whole),
            ];
            let sorts = [vec![context.target], vec![context.sort, sought.hole]];
            descents.push((
                context,
                self.grammar
                    .add_relation(Purpose::Descent, owner, sorts, &shape),
            ));
        }
        let grammar = &*self.grammar;
        let found = frame_letters(&descents).fresh(grammar, sought.hole);
        let is_plain = sought
            .filling
            .subterms()
            .all(|part| grammar.role(part) == Role::Syntax);
        let filling = if is_plain { &sought.filling } else { &found };
        for (context, own) in &descents {
            let empty = context
                .empty
                .clone()
                .filter(|_| context.target == sought.hole);
            let here =
                empty.map(|empty| grammar.stating(*own, [filling.clone(), empty, filling.clone()]));
            self.pending.extend(here.map(|here| draft.helper([], here)));
            for frame in &context.frames {
                let inside = |inner| {
                    grammar.stating(inner, [&frame.hole, &frame.inner, &found].map(Term::clone))
                };
                let conclusion = grammar.stating(
                    *own,
                    [&frame.phrase, &frame.context, &found].map(Term::clone),
                );
                self.pending
                    .push(draft.helper(descent(&descents, frame).map(inside), conclusion));
            }
        }
        descents[0].1
    }

    /// The equations of `E[e]`.
    pub(super) fn plug_equations(&self) -> Vec<Term> {
        let (grammar, mut equations) = (&*self.grammar, Vec::new());
        for context in &grammar.extensions.contexts {
            for &(hole, function) in &context.plugs {
                let filling = Letters::default().fresh(grammar, hole);
                let empty = context.empty.clone().filter(|_| context.target == hole);
                equations.extend(empty.map(|empty| {
                    grammar.stating(function, [empty, filling.clone(), filling.clone()])
                }));
                equations.extend(context.frames.iter().filter_map(|frame| {
                    let inner = grammar.context(frame.inner.sort_of_metavariable()?)?;
                    let (_, plug) = inner.plugs.iter().find(|(own, _)| *own == hole)?;
                    let filled = grammar.calling(*plug, [frame.inner.clone(), filling.clone()]);
                    let phrase = replaced(grammar, &frame.phrase, &frame.hole, &filled);
                    Some(
                        grammar.stating(function, [frame.context.clone(), filling.clone(), phrase]),
                    )
                }));
            }
        }
        equations
    }
}
