//! The brackets that group phrases.

use super::*;

impl Builder<'_> {
    /// Round brackets group any sort that has compound phrases; a `brackets` line adds other pairs.
    pub(super) fn add_brackets(&mut self) -> Built {
        let compound = |sort: &SortId| {
            let alternatives = &self.grammar.sort(*sort).alternatives;
            let own_brackets = |alternative: &Alternative| matches!(&alternative.items[..], [open, _, _] if open.text == "(" && alternative.items[1].sort() == Some(*sort));
            alternatives
                .iter()
                .any(|alternative| alternative.items.len() > 1)
                && !alternatives.iter().any(own_brackets)
                && !self.is_list(*sort)
                && !self.is_chain(*sort)
        };
        let compound: Vec<SortId> = self.grammar.sort_ids().filter(compound).collect();
        for &sort in &compound {
            let covered = |outer: &SortId| {
                self.grammar.includes(*outer, sort)
                    && (*outer != sort)
                    && !self.grammar.includes(sort, *outer)
            };
            // A wider sort's brackets serve, unless that sort never occurs in a program.
            if !compound
                .iter()
                .filter(|outer| self.grammar.programs.contains(**outer))
                .any(covered)
            {
                let items = self.notation("( _ )", &[sort]);
                self.add_bracket(items, sort, Modes::PROGRAM);
            }
        }
        for source in &self.definition.brackets {
            let items = self.items(source)?;
            match (
                operand_sorts(&items).as_slice(),
                items[0].sort(),
                items[items.len() - 1].sort(),
            ) {
                (&[sort], None, None) => {
                    self.add_bracket(items, sort, Modes::TYPED).preference = Preference::Bracket
                }
                _ => {
                    return Err(
                        source.error("brackets go around one metavariable, like `begin c end`")
                    );
                }
            }
        }
        let items = self.notation("( _ )", &[ANY]);
        self.add_bracket(items, ANY, Modes::INTERNAL).preference = Preference::Fixed(1);
        Ok(())
    }

    fn add_bracket(&mut self, items: Vec<Item>, sort: SortId, modes: Modes) -> &mut Production {
        let grouped = |inner: &SortId| {
            self.grammar.includes(sort, *inner)
                && (sort == ANY
                    || self
                        .grammar
                        .sort(*inner)
                        .alternatives
                        .iter()
                        .any(|alternative| alternative.items.len() > 1))
        };
        let may_be = self
            .grammar
            .sort_ids()
            .filter(grouped)
            .map(|inner| self.supersets(inner))
            .collect();
        let production = self.production(items, Template::Operand(0), modes);
        production.may_be = may_be;
        production
    }
}
