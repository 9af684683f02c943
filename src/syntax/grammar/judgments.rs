//! The forms of judgments and functions, and their instances as terms.

use super::{ANY, Grammar, Template};
use crate::term::{ConstructorId, Origin, SortId, Symbol, Term};

/// An index into a grammar's judgments, among which its functions are counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct JudgmentId(pub u16);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JudgmentKind {
    Relation,
    /// The first `context` inputs stay fixed; the others are the configuration.
    Transition {
        context: usize,
    },
    Function,
}

/// One way for a judgment to end. A transition's first form is another configuration, and its others are final.
#[derive(Clone, Debug)]
pub struct Form {
    pub constructor: ConstructorId,
    pub star: Option<ConstructorId>,
    /// The outputs alone, less any labels.
    pub result: ConstructorId,
    /// For each operand, whether it is an output.
    pub is_output: Vec<bool>,
    pub outputs: Vec<SortId>,
    pub error: bool,
}

#[derive(Clone, Debug)]
pub struct Judgment {
    pub kind: JudgmentKind,
    pub inputs: Vec<SortId>,
    /// How many of the outputs label the arrow. They come first.
    pub labels: usize,
    pub forms: Vec<Form>,
    /// A transition with `?` for its result; a function's call.
    pub pending: Option<ConstructorId>,
    /// The arrow of a transition.
    pub arrow: String,
}

impl Judgment {
    /// How many leading inputs are not part of a configuration.
    pub fn context(&self) -> usize {
        if let JudgmentKind::Transition { context } = self.kind {
            context
        } else {
            0
        }
    }

    pub fn is_transition(&self) -> bool {
        matches!(self.kind, JudgmentKind::Transition { .. })
    }
}

/// What a function does to type schemes, with the constructor of their quantifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Polymorphism {
    Generalises(ConstructorId),
    Instantiates(ConstructorId),
    /// It gives each name of this sort in its operand a new unknown for a type.
    Introduces(SortId),
}

impl Grammar {
    /// Whether a judgment is declared with `@unknowns`.
    pub fn declares_unknowns(&self, judgment: JudgmentId) -> bool {
        self.unknowns.contains(&judgment)
    }

    /// Whether any is.
    pub(crate) fn has_unknowns(&self) -> bool {
        !self.unknowns.is_empty()
    }

    pub(crate) fn polymorphism(&self, function: JudgmentId) -> Option<Polymorphism> {
        let found = self.schemes.iter().find(|(own, _)| *own == function);
        found.map(|(_, polymorphism)| *polymorphism)
    }

    /// Whether a term is a scheme with a quantifier.
    pub(crate) fn is_quantified(&self, term: &Term) -> bool {
        let mut schemes = self.schemes.iter();
        schemes.any(|(_, own)| Some(*own) == term.constructor().map(Polymorphism::Instantiates))
    }

    /// The sort of the instances of schemes.
    pub(crate) fn instances(&self) -> Option<SortId> {
        let mut schemes = self.schemes.iter();
        let (function, _) =
            schemes.find(|(_, own)| matches!(own, Polymorphism::Instantiates(_)))?;
        Some(self.judgment(*function).forms[0].outputs[0])
    }

    /// A judgment as a term that can be printed. With no answer, it has `?` for its outputs.
    pub fn instance(
        &self,
        id: JudgmentId,
        star: bool,
        inputs: &[Term],
        answer: Option<(u8, &[Term])>,
    ) -> Term {
        let judgment = self.judgment(id);
        let hole = || Term::Meta(Symbol::new("?"), ANY);
        let (form, outputs) = answer.unwrap_or((0, &[]));
        let form = &judgment.forms[usize::from(form)];
        let constructor = match (answer, judgment.pending) {
            (None, Some(pending))
                if judgment.is_transition() && !self.hides_store(form, inputs) =>
            {
                ConstructorId(pending.0 + u16::from(star))
            }
            _ => form.star.filter(|_| star).unwrap_or(form.constructor),
        };
        let (mut inputs, mut outputs) = (inputs.iter(), outputs.iter());
        let mut next = |output: &bool| {
            if *output {
                outputs.next()
            } else {
                inputs.next()
            }
            .cloned()
            .unwrap_or_else(hole)
        };
        let operands = form
            .is_output
            .iter()
            .take(self.constructor(constructor).operands.len())
            .map(&mut next);
        self.make(constructor, operands.collect(), Origin::default())
    }

    /// Whether a shorthand prints a form with these inputs without an empty store, and with one output.
    pub(crate) fn hides_store(&self, form: &Form, inputs: &[Term]) -> bool {
        let hides = |id: &usize| {
            let Template::Node(_, parts) = &self.productions[*id].template else {
                return false;
            };
            let (mut inputs, mut shown, mut hidden) = (inputs.iter(), 0, 0);
            for (part, is_output) in parts.iter().zip(&form.is_output) {
                match (part, (!is_output).then(|| inputs.next())) {
                    (Template::Operand(_), input) => shown += usize::from(input.is_none()),
                    (Template::Constant(Term::Map(_)), None) => hidden += 1,
                    (Template::Constant(own), Some(input)) if input == Some(own) => {}
                    _ => return false,
                }
            }
            shown == 1 && hidden > 0
        };
        self.constructor(form.constructor)
            .printed_by
            .iter()
            .any(hides)
    }

    /// A configuration, or the outputs of any judgment, as a term that can be printed.
    pub fn result(&self, judgment: JudgmentId, form: u8, outputs: &[Term]) -> Term {
        let constructor = self.judgment(judgment).forms[usize::from(form)].result;
        self.make(
            constructor,
            outputs.iter().cloned().collect(),
            Origin::default(),
        )
    }
}
