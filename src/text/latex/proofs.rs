//! The commands that build trees: those of ebproof, bussproofs, mathpartir, proof.sty and semantic.sty, and fractions.

use super::flow::Flow;
use super::tokens::{Cursor, Kind, Token, spelled};
use super::typeset::{Done, Setting, Typesetter};
use crate::text::sketch::{Inference, Over};
use crate::text::{Diagnostic, Excerpt, counted};

/// bussproofs' commands for one premise, two, and so on.
const INFERENCES: [&[&str]; 5] = [
    &["UnaryInfC", "UIC", "UnaryInf"],
    &["BinaryInfC", "BIC", "BinaryInf"],
    &["TrinaryInfC", "TIC", "TrinaryInf"],
    &["QuaternaryInfC", "QuaternaryInf"],
    &["QuinaryInfC", "QuinaryInf"],
];

#[derive(Clone, Copy)]
pub(super) enum Command {
    Fraction,
    Overline,
    Hypothesis,
    Ellipsis,
    /// Three packages have a command of this name.
    Infer,
    InferRule,
    Inference,
    Axiom,
    Conclude(usize),
    Label,
    NoLine,
    Display,
}

/// The subtrees of a proof in postfix notation that are still to be used, and what its next bar is to have.
#[derive(Default)]
pub(super) struct Stack {
    subtrees: Vec<usize>,
    labels: Vec<Excerpt>,
    no_line: bool,
}

impl Command {
    pub fn named(name: &str) -> Option<Command> {
        Some(match name {
            "frac" | "dfrac" | "tfrac" | "cfrac" => Command::Fraction,
            "overline" => Command::Overline,
            "hypo" | "Hypo" => Command::Hypothesis,
            "ellipsis" | "Ellipsis" => Command::Ellipsis,
            "infer" | "Infer" | "deduce" => Command::Infer,
            "inferrule" => Command::InferRule,
            "inference" => Command::Inference,
            "AxiomC" | "AXC" | "Axiom" => Command::Axiom,
            "RightLabel" | "LeftLabel" | "RL" | "LL" => Command::Label,
            "noLine" => Command::NoLine,
            "DisplayProof" | "DP" => Command::Display,
            _ => Command::Conclude(1 + INFERENCES.iter().position(|names| names.contains(&name))?),
        })
    }
}

impl Typesetter {
    pub(super) fn build(
        &mut self,
        command: Command,
        token: &Token,
        input: &mut Cursor,
        flow: &mut Flow,
    ) -> Done {
        let root = match command {
            Command::Fraction => {
                let premises = self.premises(input.argument(token)?, token)?;
                self.inference(premises, input.argument(token)?, Vec::new(), token)?
            }
            Command::Overline => {
                self.inference(Vec::new(), input.argument(token)?, Vec::new(), token)?
            }
            Command::InferRule => self.named_first(token, input, Some(true))?,
            Command::Inference => {
                let root = self.named_first(token, input, Some(true))?;
                let labels = self.labels(input.option(token)?, token)?;
                self.sketch.inferences[root].labels.extend(labels);
                root
            }
            Command::Infer if !has_arity(token, *input) => self.named_first(token, input, None)?,
            Command::Display => return self.display(flow),
            _ => return self.stack_up(command, token, input),
        };
        flow.add_tree(root);
        Ok(())
    }

    /// Ends a proof in postfix notation.
    pub(super) fn display(&mut self, flow: &mut Flow) -> Done {
        match std::mem::take(&mut self.stack).subtrees[..] {
            [] => {}
            [root] => flow.add_tree(root),
            [.., unused, _] => {
                let message = "no inference takes this as a premise: one below it needs a larger number of premises";
                return Err(Diagnostic::error(
                    self.sketch.inferences[unused].place,
                    message,
                ));
            }
        }
        Ok(())
    }

    fn stack_up(&mut self, command: Command, token: &Token, input: &mut Cursor) -> Done {
        let subtrees = match command {
            Command::Label => {
                let labels = self.labels(Some(input.argument(token)?), token)?;
                self.stack.labels.extend(labels);
                return Ok(());
            }
            Command::NoLine => {
                self.stack.no_line = true;
                return Ok(());
            }
            Command::Hypothesis => {
                input.option(token)?;
                vec![self.leaf(input.argument(token)?, Over::Hypothesis, token)?]
            }
            Command::Axiom => vec![self.leaf(sequent(token, input)?, Over::Nothing, token)?],
            Command::Ellipsis => {
                let premises = self.pop(1, token)?;
                input.argument(token)?;
                let mut dots = Excerpt::default();
                dots.push("⋮", token.span);
                let dots = Inference::new(&dots, Over::Nothing, premises, token.span);
                let dots = vec![self.sketch.add(dots)];
                vec![self.inference(dots, input.argument(token)?, Vec::new(), token)?]
            }
            Command::Conclude(count) => {
                let premises = self.pop(count, token)?;
                let labels = std::mem::take(&mut self.stack.labels);
                let root = self.inference(premises, sequent(token, input)?, labels, token)?;
                if std::mem::take(&mut self.stack.no_line) {
                    self.sketch.inferences[root].over = Over::Nothing;
                }
                vec![root]
            }
            _ => {
                let options = input.option(token)?;
                let count = spelled(input.argument(token)?)
                    .parse()
                    .unwrap_or(usize::MAX);
                let premises = self.pop(count, token)?;
                let mut labels = self.keyed_labels(options.unwrap_or_default(), token)?;
                labels.extend(self.labels(input.option(token)?, token)?);
                let root = self.inference(premises, input.argument(token)?, labels, token)?;
                if options.is_some_and(|options| spelled(options).contains("norule")) {
                    self.sketch.inferences[root].over = Over::Nothing;
                }
                vec![root]
            }
        };
        self.stack.subtrees.extend(subtrees);
        Ok(())
    }

    fn pop(&mut self, count: usize, token: &Token) -> Done<Vec<usize>> {
        let there = self.stack.subtrees.len();
        let kept = there.checked_sub(count).ok_or_else(|| {
            token.error(format!(
                "this {} takes more premises than the {} before it",
                token.name(),
                counted(there as u64, "unused one")
            ))
        })?;
        Ok(self.stack.subtrees.split_off(kept))
    }

    /// A command with an optional name and then two arguments, of which the premises may be either.
    fn named_first(
        &mut self,
        token: &Token,
        input: &mut Cursor,
        premises_first: Option<bool>,
    ) -> Done<usize> {
        let starred = input.eat(Kind::Character('*'));
        let option = input.option(token)?;
        let keyed = starred && option.is_some_and(|option| spelled(option).contains('='));
        let labels = match option {
            Some(option) if keyed => self.keyed_labels(option, token)?,
            _ => self.labels(option, token)?,
        };
        let (first, second) = (input.argument(token)?, input.argument(token)?);
        let premises_first = premises_first.unwrap_or_else(|| {
            are_premises(first) || (!are_premises(second) && (keyed || self.premises_first))
        });
        let (premises, conclusion) = if premises_first {
            (first, second)
        } else {
            (second, first)
        };
        let premises = self.premises(premises, token)?;
        self.inference(premises, conclusion, labels, token)
    }

    fn premises(&mut self, tokens: &[Token], token: &Token) -> Done<Vec<usize>> {
        let flow = self.apart(tokens, Setting::Premises, token)?;
        Ok(flow.into_premises(&mut self.sketch))
    }

    fn leaf(&mut self, tokens: &[Token], over: Over, token: &Token) -> Done<usize> {
        if let Some(stacked) = stacked_premises(tokens) {
            let mut premises = Vec::new();
            for tokens in stacked {
                let flow = self.apart(tokens, Setting::Phrase, token)?;
                premises.push(self.premise(flow, over, token));
            }
            let gathering =
                Inference::new(&Excerpt::default(), Over::Nothing, premises, token.span);
            return Ok(self.sketch.add(gathering));
        }
        let flow = self.apart(tokens, Setting::Phrase, token)?;
        Ok(self.premise(flow, over, token))
    }

    fn premise(&mut self, flow: Flow, over: Over, token: &Token) -> usize {
        match flow.trees[..] {
            [] => self
                .sketch
                .add(Inference::new(&flow.text, over, Vec::new(), token.span)),
            // A node with no text only gathers its premises.
            _ => {
                let premises = flow.into_premises(&mut self.sketch);
                let empty = Excerpt::default();
                self.sketch
                    .add(Inference::new(&empty, Over::Nothing, premises, token.span))
            }
        }
    }

    fn inference(
        &mut self,
        premises: Vec<usize>,
        conclusion: &[Token],
        labels: Vec<Excerpt>,
        token: &Token,
    ) -> Done<usize> {
        let conclusion = self.phrase(conclusion, token)?;
        let inference = Inference::new(&conclusion, Over::Bar, premises, token.span);
        Ok(self.sketch.add(Inference {
            labels,
            ..inference
        }))
    }

    fn labels(&mut self, tokens: Option<&[Token]>, token: &Token) -> Done<Vec<Excerpt>> {
        let label = self.phrase(tokens.unwrap_or_default(), token)?.trimmed();
        Ok(Vec::from_iter((!label.is_empty()).then_some(label)))
    }

    /// The labels among options such as `right=Add, width=3cm`.
    fn keyed_labels(&mut self, options: &[Token], token: &Token) -> Done<Vec<Excerpt>> {
        let (mut options, mut labels) = (Cursor(options), Vec::new());
        while !options.0.is_empty() {
            let next = options.until(Kind::Character(','));
            let mut option = Cursor(next.unwrap_or_else(|| std::mem::take(&mut options.0)));
            let key = spelled(option.until(Kind::Character('=')).unwrap_or_default());
            let key = key.to_lowercase();
            if ["left", "right", "lab", "leftlabel", "rightlabel"].contains(&key.as_str()) {
                labels.extend(self.labels(Some(option.0), token)?);
            }
        }
        Ok(labels)
    }
}

/// The premises in one environment, if `\\[\medskipamount]` parts it into rows, as it does in an export.
fn stacked_premises<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<Vec<&'t [Token<'a>]>> {
    let mut input = Cursor(tokens);
    let first = tokens.first()?;
    input.eat(Kind::Dollar);
    input
        .eat(Kind::Command("begin"))
        .then(|| input.argument(first).ok())??;
    input.eat_option(|option| option.len() == 1);
    let (mut premises, mut start, mut depth, mut rows) = (Vec::new(), input.0, 0usize, 1);
    loop {
        let before = &start[..start.len() - input.0.len()];
        match input.next()?.kind {
            Kind::Open | Kind::Command("begin") => depth += 1,
            Kind::Command("end") if depth == 0 => {
                input.argument(first).ok()?;
                premises.push(before);
                input.eat(Kind::Dollar);
                return (rows > 1 && input.0.iter().all(Token::is_space)).then_some(premises);
            }
            Kind::Close | Kind::Command("end") => depth = depth.saturating_sub(1),
            Kind::Command(name @ ("\\" | "qquad")) if depth == 0 => {
                let gap = [
                    Kind::Character('['),
                    Kind::Command("medskipamount"),
                    Kind::Character(']'),
                ];
                if name == "\\" && !gap.into_iter().all(|kind| input.eat(kind)) {
                    return None;
                }
                rows += usize::from(name == "\\");
                premises.push(before);
                start = input.0;
            }
            _ => {}
        }
    }
}

/// Whether an `\infer` is ebproof's, whose first argument counts its premises.
fn has_arity(token: &Token, mut input: Cursor) -> bool {
    let is_digit = |token: &Token| matches!(token.kind, Kind::Character('0'..='9'));
    input.option(token).is_ok()
        && input
            .argument(token)
            .is_ok_and(|count| !count.is_empty() && count.iter().all(is_digit))
}

/// Whether an argument cannot be a conclusion: it is empty, or holds a tree or several judgments.
fn are_premises(tokens: &[Token]) -> bool {
    let shows = |token: &Token| match token.kind {
        Kind::Command(name) => ["infer", "inferrule", "and", "vdots"].contains(&name),
        kind => kind == Kind::Character('&'),
    };
    tokens.iter().all(Token::is_space) || tokens.iter().any(shows)
}

/// The argument of a command of bussproofs, in braces or between dollars.
fn sequent<'t, 'a>(token: &Token, input: &mut Cursor<'t, 'a>) -> Done<&'t [Token<'a>]> {
    if input.eat(Kind::Dollar) {
        let unclosed = || token.error(format!("the `$` after {} is never closed", token.name()));
        return input.until(Kind::Dollar).ok_or_else(unclosed);
    }
    input.argument(token)
}
