//! Gives each production its level on the precedence ladder.

use super::*;
use crate::definition::Associativity;

/// The level of the tightest rung. Rungs are two apart, so that a default can lie between them.
const TIGHTEST: u8 = 220;

type Level = (u8, Associativity);

impl Builder<'_> {
    fn rungs(&mut self) -> Built<Vec<(Vec<Item>, Level, Text)>> {
        let mut rungs = Vec::new();
        for (index, rung) in self.definition.ladder.iter().enumerate() {
            for phrase in &rung.phrases {
                if index >= limits::LEVELS {
                    return Err(phrase
                        .error(format!("there are more than the limit of {} levels of precedence", limits::LEVELS)));
                }
                rungs.push((
                    self.items_with(phrase, false)?,
                    (TIGHTEST - 2 * index as u8, rung.associativity),
                    phrase.clone(),
                ));
            }
        }
        Ok(rungs)
    }

    /// The level of a rung that spells out this very production.
    pub(super) fn declared_level(&mut self, items: &[Item]) -> Built<Option<Level>> {
        Ok(self.rungs()?.iter().find(|rung| same_shape(&rung.0, items, |a, b| a == b)).map(|rung| rung.1))
    }

    pub(super) fn apply_ladder(&mut self) -> Built {
        let rungs = self.rungs()?;
        let spelled = |rung: &[Item], items: &[Item]| same_shape(rung, items, |a, b| a == b);
        let keyed = |rung: &[Item], items: &[Item]| {
            items.iter().find(|item| item.sort().is_none()).is_some_and(|key| spelled(rung, std::slice::from_ref(key)))
        };
        let mut known: Vec<Vec<Item>> =
            self.ranked.iter().map(|(id, _)| self.grammar.productions[*id].items.clone()).collect();
        for (short, _) in &self.definition.shorthands {
            known.push(self.items(short)?);
        }
        // An inherited rung may name a production that has been removed.
        let idle = |rung: &&(Vec<Item>, Level, Text)| {
            !known.iter().any(|items| spelled(&rung.0, items) || keyed(&rung.0, items))
        };
        if let Some((.., phrase)) = rungs.iter().filter(|rung| rung.2.inherited.is_none()).find(idle) {
            return Err(phrase.error(format!("no production is `{0}`, or has `{0}` as its first symbol", phrase.text)));
        }
        for ((id, _), items) in self.ranked.iter().zip(&known).filter(|(_, items)| items.len() > 1) {
            let rung = rungs
                .iter()
                .find(|rung| spelled(&rung.0, items))
                .or_else(|| rungs.iter().find(|rung| keyed(&rung.0, items)));
            self.grammar.productions[*id].level = rung.map(|rung| rung.1);
        }
        let defaults: Vec<Option<Level>> = self.ranked.iter().map(|(id, _)| self.level_or_default(*id)).collect();
        for ((id, spellings), level) in self.ranked.iter().zip(defaults) {
            spellings.iter().chain([id]).for_each(|id| self.grammar.productions[*id].level = level);
        }
        Ok(())
    }

    fn level_or_default(&self, id: usize) -> Option<Level> {
        let production = &self.grammar.productions[id];
        let ranked = self.ranked.iter().map(|(other, _)| &self.grammar.productions[*other]);
        let loosest = |among: &dyn Fn(&Production) -> bool| {
            ranked.clone().filter(|it| among(it)).filter_map(|it| it.level).min_by_key(|it| it.0)
        };
        production.level.or_else(|| {
            // `e1 op e2` in a rule is as loose as the loosest of its operators.
            if production.items.iter().any(|item| matches!(item.part, Part::Metavariable(_))) {
                return loosest(&|other| other.constructor() == production.constructor());
            }
            // A phrase that opens with a keyword runs as far right as it can.
            let last = production.last_sort().filter(|_| production.first_sort().is_none())?;
            loosest(&|other| other.may_be.contains(last)).map(|(level, _)| (level - 1, Associativity::Right))
        })
    }
}
