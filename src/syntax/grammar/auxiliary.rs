//! The judgments that are made for a rule with a sequence, a context or a negation. No text can name one, and a tree
//! shows what lies above them in their place.

use super::*;
use crate::syntax::{Class, Token};
use crate::term::Origin;

/// What an auxiliary judgment is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// It goes along some sequences, and has the premises about their elements.
    Walk,
    /// It goes down an evaluation context.
    Descent,
    /// It has a judgment that is written as a side condition, and so is not drawn.
    Aside,
    /// A function, which is true if a judgment has no derivation.
    Negation,
    /// A function that is built in, such as `E[e]`.
    BuiltIn,
}

/// A built-in that `Builtin` has no variant for. It is an `Entry` whose first operand is its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Intrinsic {
    /// The first argument, or a name like it if one of the others has that.
    Fresh,
    /// True, once its argument is wholly known.
    Closed,
    /// Whether its argument has no unknowns at this moment.
    Given,
    /// Whether its argument is more than an unknown at this moment.
    Shaped,
}

impl Intrinsic {
    pub fn number(self) -> Term {
        Term::integer(self as i64)
    }
}

/// A symbol of an auxiliary judgment's form.
pub(crate) enum Shown {
    Operand,
    /// An operand that is not shown.
    Hidden,
    Tokens(Vec<Token>),
}

impl Shown {
    pub fn text(text: &str) -> Shown {
        let word = |word: &str| match word {
            " " => Token::new(word, Class::Space),
            _ => Token::new(word, Class::Symbol),
        };
        let words = text.split_inclusive(' ').flat_map(|part| {
            let bare = part.trim_end();
            [bare, &part[bare.len()..]]
        });
        Shown::Tokens(words.filter(|word| !word.is_empty()).map(word).collect())
    }
}

impl Grammar {
    pub(crate) fn purpose(&self, judgment: JudgmentId) -> Option<Purpose> {
        *self.purposes.get(usize::from(judgment.0))?
    }

    /// Whether a judgment or a function is made by Stepladder, and not declared.
    pub fn is_auxiliary(&self, judgment: JudgmentId) -> bool {
        self.purpose(judgment).is_some()
    }

    pub(in crate::syntax) fn set_purpose(&mut self, judgment: JudgmentId, purpose: Purpose) {
        self.purposes.resize(self.judgments.len(), None);
        self.purposes[usize::from(judgment.0)] = Some(purpose);
    }

    /// A constructor that is printed and never read. Operands that `shape` has no place for are left out.
    fn unread(
        &mut self,
        role: Role,
        operands: &[SortId],
        sort: SortId,
        shape: &[Shown],
    ) -> ConstructorId {
        let (mut items, mut spaced, mut sorts) = (Vec::new(), false, operands.iter());
        let mut places = Vec::new();
        let mut push = |part: Part, text: &str| match text {
            " " => spaced = true,
            _ => items.push(Item {
                part,
                text: text.into(),
                spaced: std::mem::take(&mut spaced),
            }),
        };
        for (at, shown) in shape.iter().enumerate() {
            // A hidden operand takes the place of the next that is shown, which then takes it back.
            let is_operand = |shown: &&Shown| matches!(shown, Shown::Operand);
            if !matches!(shown, Shown::Tokens(_)) && shape[at..].iter().any(|own| is_operand(&own))
            {
                places.push(Template::Operand(
                    shape[..at].iter().filter(is_operand).count(),
                ));
            }
            match shown {
                Shown::Hidden => drop(sorts.next()),
                Shown::Operand => sorts
                    .next()
                    .into_iter()
                    .for_each(|sort| push(Part::Operand(*sort), "_")),
                Shown::Tokens(tokens) => (tokens.iter()).for_each(|token| {
                    push(
                        Part::Terminal(0),
                        &crate::syntax::unicode(std::slice::from_ref(token)),
                    )
                }),
            }
        }
        let id = ConstructorId(self.constructors.len() as u16);
        places.truncate(operands.len());
        self.constructors.push(Constructor {
            role,
            operands: operands.to_vec(),
            sorts: self.sort(sort).supersets,
            refinements: Vec::new(),
            binders: Vec::new(),
            operator: None,
            internal: false,
            printed_by: vec![self.productions.len()],
        });
        self.productions.push(Production {
            items,
            template: Template::Node(id, places),
            level: None,
            modes: Modes::NONE,
            preference: Preference::Fixed(0),
            may_be: Sorts::default(),
            edges: Edges::Plain,
        });
        id
    }

    fn add_auxiliary(
        &mut self,
        purpose: Purpose,
        judgment: Judgment,
        like: JudgmentId,
    ) -> JudgmentId {
        let id = JudgmentId(self.judgments.len() as u16);
        if judgment.kind == JudgmentKind::Relation && self.declares_unknowns(like) {
            self.unknowns.push(id);
        }
        self.judgments.push(judgment);
        self.set_purpose(id, purpose);
        id
    }

    fn next_form(&self) -> Role {
        Role::Form {
            judgment: JudgmentId(self.judgments.len() as u16),
            form: 0,
            star: false,
        }
    }

    /// A relation for a rule of `owner`; or, for a negation, a function.
    pub(crate) fn add_relation(
        &mut self,
        purpose: Purpose,
        owner: JudgmentId,
        [inputs, outputs]: [Vec<SortId>; 2],
        shape: &[Shown],
    ) -> JudgmentId {
        let operands = [&inputs[..], &outputs].concat();
        let form = Form {
            constructor: self.unread(self.next_form(), &operands, JUDGMENT, shape),
            star: None,
            result: self.unread(Role::Fragment, &outputs, ANY, &[Shown::text("holds")]),
            is_output: (0..operands.len()).map(|at| at >= inputs.len()).collect(),
            outputs,
            error: false,
        };
        let call = Role::Call(JudgmentId(self.judgments.len() as u16));
        let pending =
            (purpose == Purpose::Negation).then(|| self.unread(call, &inputs, TRUTH, shape));
        let judgment = Judgment {
            kind: pending.map_or(JudgmentKind::Relation, |_| JudgmentKind::Function),
            inputs,
            labels: 0,
            forms: vec![form],
            pending,
            arrow: String::new(),
        };
        self.add_auxiliary(purpose, judgment, owner)
    }

    /// A judgment that is printed as the first form of `original` is, with operands of the given sorts.
    pub(crate) fn add_copy(
        &mut self,
        purpose: Purpose,
        original: JudgmentId,
        operands: Vec<SortId>,
    ) -> JudgmentId {
        let mut judgment = self.judgment(original).clone();
        judgment.forms.truncate(1);
        let form = &mut judgment.forms[0];
        let mut constructor = self.constructor(form.constructor).clone();
        form.constructor = ConstructorId(self.constructors.len() as u16);
        for printer in &mut constructor.printed_by {
            let mut production = self.productions[*printer].clone();
            if let Template::Node(id, _) = &mut production.template {
                *id = form.constructor;
            }
            (production.modes, *printer) = (Modes::NONE, self.productions.len());
            self.productions.push(production);
        }
        let sorts = |output: bool| {
            let marked = operands.iter().zip(&form.is_output);
            marked
                .filter_map(|(sort, own)| (*own == output).then_some(*sort))
                .collect()
        };
        (judgment.inputs, form.outputs) = (sorts(false), sorts(true));
        (constructor.role, constructor.operands) = (self.next_form(), operands);
        self.constructors.push(constructor);
        self.add_auxiliary(purpose, judgment, original)
    }

    /// The pattern of a judgment's first form, or of a function's equation.
    pub(crate) fn stating(
        &self,
        judgment: JudgmentId,
        operands: impl IntoIterator<Item = Term>,
    ) -> Term {
        self.pattern(self.judgment(judgment).forms[0].constructor, operands)
    }

    pub(crate) fn calling(
        &self,
        function: JudgmentId,
        arguments: impl IntoIterator<Item = Term>,
    ) -> Term {
        let judgment = self.judgment(function);
        self.pattern(
            judgment.pending.unwrap_or(judgment.forms[0].constructor),
            arguments,
        )
    }

    pub(crate) fn pattern(
        &self,
        id: ConstructorId,
        operands: impl IntoIterator<Item = Term>,
    ) -> Term {
        self.make(id, operands.into_iter().collect(), Origin::default())
    }

    pub(crate) fn intrinsic(&mut self, intrinsic: Intrinsic, arguments: Vec<Term>) -> Term {
        let (role, sorts) = (
            Role::Builtin(Builtin::Entry),
            vec![ANY; 1 + arguments.len()],
        );
        let is_it = |own: &Constructor| own.role == role && own.operands == sorts;
        let known = self.constructors.iter().position(is_it);
        let id = match known {
            Some(at) => ConstructorId(at as u16),
            None => self.unread(role, &sorts, ANY, &[Shown::text("…")]),
        };
        self.pattern(id, [intrinsic.number()].into_iter().chain(arguments))
    }
}
