//! Shorthands: productions that stand for a longer phrase or judgment. Named terms and comments are kinds of them.

use super::{precedence::*, *};
use crate::definition::Annotated;
use crate::syntax::{Reading, pasted::omitted};
use crate::term::Term;

impl<'a> Builder<'a> {
    /// The shorthands that `shorthand` lines and `@adds` declare.
    pub(super) fn shorthands(&self) -> impl Iterator<Item = &'a (Text, Annotated)> + use<'a> {
        let shorthands = self.definition.shorthands.iter();
        let others = ["comment", "term", "outside", "spelling", "option"];
        shorthands.filter(move |(_, long)| !others.iter().any(|mark| long.has(mark)))
    }

    pub(super) fn add_shorthands(&mut self, ladder: &[Rung]) -> Built {
        // All the meanings are read first: each new production makes the parser's tables stale.
        let mut meanings = Vec::new();
        for (_, long) in self.shorthands() {
            long.allow(&["input"])?;
            let reading = Reading::new(Mode::Rule, &[ANY, JUDGMENT]);
            let parsed = self.grammar.parse_clean(&long.phrase.text, &reading);
            meanings.push(parsed.map_err(|error| long.phrase.locate(error))?.term);
        }
        for ((short, long), meaning) in self.shorthands().zip(meanings) {
            if let Role::Form { judgment, form, .. } = self.grammar.role(&meaning) {
                let items = self.form_items(short)?;
                if let Some((items, meaning)) = self.starred(&items, &meaning, judgment, form) {
                    self.add_shorthand(items, &meaning, long, ladder)?;
                }
                self.add_shorthand(items, &meaning, long, ladder)?;
            } else {
                let items = self.items(short)?;
                self.add_shorthand(items, &meaning, long, ladder)?;
            }
        }
        self.check_size()
    }

    /// A shorthand for a step, as one for any number of steps. Those have no labels.
    fn starred(
        &mut self,
        items: &[Item],
        step: &Term,
        id: JudgmentId,
        form: u8,
    ) -> Option<(Vec<Item>, Term)> {
        let judgment = self.grammar.judgment(id);
        let (star, mut operands) = (
            judgment.forms[usize::from(form)].star?,
            step.operands().to_vec(),
        );
        let first = judgment.inputs.len();
        let labels: Vec<Term> = operands
            .drain(first..(first + judgment.labels).min(operands.len()))
            .collect();
        let is_label = |item: &Item| {
            labels
                .iter()
                .any(|label| matches!(label, Term::Meta(name, _) if name.text() == item.text))
        };
        let arrow = items.iter().rposition(|item| item.text == judgment.arrow)?;
        let start = items
            .iter()
            .position(is_label)
            .map_or(arrow, |at| at.saturating_sub(1));
        let starred = [
            &items[..start],
            &items[arrow..=arrow],
            &self.notation("*", &[]),
            &items[arrow + 1..],
        ]
        .concat();
        (step.constructor() != Some(star)).then(|| (starred, self.grammar.pattern(star, operands)))
    }

    fn add_shorthand(
        &mut self,
        items: Vec<Item>,
        meaning: &Term,
        long: &Annotated,
        ladder: &[Rung],
    ) -> Built {
        let names = operand_names(&items);
        let is_judgment = matches!(self.grammar.role(meaning), Role::Form { .. });
        // What a judgment's shorthand leaves out is passed along.
        let is_left_out = |operand: &Term| {
            is_judgment && matches!(operand, Term::Meta(name, _) if !names.contains(&name.text()))
        };
        let part = |operand: &Term| match is_left_out(operand) {
            true => Some(Template::Constant(omitted())),
            false => self.template(operand, &names),
        };
        let parts: Option<Vec<Template>> = meaning.operands().iter().map(part).collect();
        let id = meaning
            .constructor()
            .filter(|_| is_judgment || self.grammar.role(meaning) == Role::Syntax);
        let used = |name: &&str| {
            let is_it = |part: &&Term| matches!(part, Term::Meta(own, _) if own.text() == *name);
            meaning.subterms().filter(is_it).count() == 1
        };
        let (Some(id), Some(parts), true) = (id, parts, names.iter().all(used)) else {
            return Err(long.phrase.error("a shorthand stands for a phrase or a judgment that has each of its metavariables once"));
        };
        let constructor = self.grammar.constructor(id);
        let modes = match constructor.internal {
            _ if is_judgment => Modes::RULE,
            true => Modes::INTERNAL,
            false => Modes::ALL,
        };
        let inherited = self.grammar.primary(id).and_then(|primary| primary.level);
        let level = declared_level(ladder, &items).or(inherited);
        let unit = items.len() == 1 && names.len() == 1;
        let printed = !long.has("input") && !meaning.operands().iter().any(is_left_out);
        let production = self.production(items, Template::Node(id, parts), modes);
        (production.level, production.preference) = (level.filter(|_| !unit), Preference::Fixed(1));
        if printed {
            self.print_by_last();
        }
        Ok(())
    }

    fn template(&self, term: &Term, names: &[&str]) -> Option<Template> {
        match term {
            Term::Meta(symbol, _) => names
                .iter()
                .position(|name| *name == symbol.text())
                .map(Template::Operand),
            _ if self.grammar.role(term) != Role::Syntax => None,
            Term::Atom(id, _) => Some(Template::Node(*id, Vec::new())),
            Term::Node(node) => {
                let parts = node
                    .operands
                    .iter()
                    .map(|operand| self.template(operand, names))
                    .collect::<Option<_>>()?;
                Some(Template::Node(node.constructor, parts))
            }
            Term::Integer(value, _) => Some(Template::Constant(Term::integer(*value))),
            _ => Some(Template::Constant(term.clone())),
        }
    }

    /// `term ID = λx. x`. Each may use those before it.
    pub(super) fn add_named_terms(&mut self) -> Built {
        let programs: Vec<SortId> = self.grammar.programs.iter().chain([ANY]).collect();
        let shorthands = self.definition.shorthands.iter();
        let named: Vec<_> = shorthands.filter(|(_, long)| long.has("term")).collect();
        if let Some((name, _)) = named.get(limits::NAMED_TERMS) {
            return Err(name.error(format!(
                "there are more than the limit of {} named terms",
                limits::NAMED_TERMS
            )));
        }
        let mut unread = 0;
        for (index, (name, long)) in named.iter().enumerate() {
            // The parser's tables are made anew only for a term that has a name which they lack.
            if named[unread..index]
                .iter()
                .any(|(name, _)| long.phrase.text.contains(&name.text))
            {
                self.add_names(std::mem::replace(&mut unread, index));
            }
            let parsed = self
                .grammar
                .parse(&long.phrase.text, &Reading::new(Mode::Value, &programs));
            let term = parsed.map_err(|error| long.phrase.locate(error))?.term;
            if term.size() > limits::TERM_SIZE {
                return Err(name.error("this term is larger than any that a run may build"));
            }
            self.grammar
                .extensions
                .terms
                .push((name.text.clone(), term));
        }
        self.add_names(unread);
        Ok(())
    }

    fn add_names(&mut self, first: usize) {
        for index in first..self.grammar.extensions.terms.len() {
            let (name, term) = self.grammar.extensions.terms[index].clone();
            let items = self.notation(&name, &[]);
            self.production(items, Template::Constant(term), Modes::ALL);
        }
    }

    /// `comments "(*" "*)" @nested | "--"`, or `comments none`.
    pub(super) fn read_comments(&mut self) -> Built {
        let shorthands = self.definition.shorthands.iter();
        for (_, source) in shorthands.filter(|(_, long)| long.has("comment")) {
            source.allow(&["nested"])?;
            let comments = self.grammar.extensions.comments.get_or_insert_default();
            let words = source.phrase.text.split_whitespace();
            let signs: Vec<&str> = words.map(|word| word.trim_matches('"')).collect();
            match signs[..] {
                ["none"] => {}
                [open] | [open, _] if !signs.contains(&"") => comments.push(Comment {
                    open: open.into(),
                    close: signs.get(1).map(|close| close.to_string()),
                    nested: source.has("nested"),
                }),
                _ => return Err(source.phrase.error("a comment has a sign that opens it, and one that closes it unless it ends with its line")),
            }
        }
        Ok(())
    }
}
