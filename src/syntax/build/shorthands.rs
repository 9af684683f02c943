//! Shorthands: productions that stand for a longer phrase.

use super::{precedence::*, *};
use crate::syntax::Reading;
use crate::term::Term;

impl Builder<'_> {
    pub(super) fn add_shorthands(&mut self, ladder: &[Rung]) -> Built {
        // All the meanings are read first: each new production makes the parser's tables stale.
        let mut meanings = Vec::new();
        for (_, long) in &self.definition.shorthands {
            long.allow(&["input"])?;
            let parsed = self
                .grammar
                .parse_clean(&long.phrase.text, &Reading::new(Mode::Rule, &[ANY]));
            meanings.push(parsed.map_err(|error| long.phrase.locate(error))?.term);
        }
        for ((short, long), meaning) in self.definition.shorthands.iter().zip(meanings) {
            let items = self.items(short)?;
            let names = operand_names(&items);
            let template = self
                .template(&meaning, &names)
                .filter(|template| matches!(template, Template::Node(..)));
            let used = |name: &&str| {
                meaning
                    .subterms()
                    .filter(|part| matches!(part, Term::Meta(own, _) if own.text() == *name))
                    .count()
                    == 1
            };
            let (Some(template), true) = (template, names.iter().all(used)) else {
                return Err(long
                    .phrase
                    .error("a shorthand stands for a phrase of the language that has each of its metavariables once"));
            };
            let constructor = self
                .grammar
                .constructor(meaning.constructor().unwrap_or(ConstructorId(0)));
            let modes = if constructor.internal {
                Modes::INTERNAL
            } else {
                Modes::ALL
            };
            let inherited = constructor
                .printed_by
                .last()
                .and_then(|id| self.grammar.productions[*id].level);
            let (level, unit) = (
                declared_level(ladder, &items).or(inherited),
                items.len() == 1 && names.len() == 1,
            );
            let production = self.production(items, template, modes);
            (production.level, production.preference) =
                (level.filter(|_| !unit), Preference::Fixed(1));
            if !long.has("input") {
                self.print_by_last();
            }
        }
        self.check_size()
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
}
