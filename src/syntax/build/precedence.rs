//! Gives each production its level on the precedence ladder.

use super::*;
use crate::definition::Associativity;

/// The level of the tightest rung. Rungs are two apart, so that a default can lie between them.
const TIGHTEST: u8 = 220;

type Level = (u8, Associativity);

/// One phrase of the ladder.
pub(super) struct Rung {
    items: Vec<Item>,
    level: Level,
    source: Text,
}

fn spelled(rung: &[Item], items: &[Item]) -> bool {
    same_shape(rung, items, |own, other| own == other)
}

/// The level of a rung that spells out this very production.
pub(super) fn declared_level(rungs: &[Rung], items: &[Item]) -> Option<Level> {
    rungs
        .iter()
        .find(|rung| spelled(&rung.items, items))
        .map(|rung| rung.level)
}

impl Builder<'_> {
    pub(super) fn read_ladder(&mut self) -> Built<Vec<Rung>> {
        let mut rungs = Vec::new();
        for (index, rung) in self.definition.ladder.iter().enumerate() {
            for phrase in &rung.phrases {
                if index >= limits::LEVELS {
                    return Err(phrase.error(format!(
                        "there are more than the limit of {} levels of precedence",
                        limits::LEVELS
                    )));
                }
                let level = (TIGHTEST - 2 * index as u8, rung.associativity);
                rungs.push(Rung {
                    items: self.items_with(phrase, false)?,
                    level,
                    source: phrase.clone(),
                });
            }
        }
        Ok(rungs)
    }

    pub(super) fn apply_ladder(&mut self, rungs: &[Rung]) -> Built {
        let keyed = |rung: &[Item], items: &[Item]| {
            items
                .iter()
                .find(|item| item.sort().is_none())
                .is_some_and(|key| spelled(rung, std::slice::from_ref(key)))
        };
        let mut known: Vec<Vec<Item>> = self
            .ranked
            .iter()
            .map(|(id, _)| self.grammar.productions[*id].items.clone())
            .collect();
        for (short, _) in self.shorthands() {
            known.push(self.items(short)?);
        }
        // An inherited rung may name a production that has been removed.
        let idle = |rung: &&Rung| {
            !known
                .iter()
                .any(|items| spelled(&rung.items, items) || keyed(&rung.items, items))
        };
        if let Some(Rung { source, .. }) = rungs
            .iter()
            .filter(|rung| rung.source.inherited.is_none())
            .find(idle)
        {
            return Err(source.error(format!(
                "no production is `{0}`, or has `{0}` as its first symbol",
                source.text
            )));
        }
        for ((id, _), items) in self
            .ranked
            .iter()
            .zip(&known)
            .filter(|(_, items)| items.len() > 1)
        {
            let by_keyword = || {
                rungs
                    .iter()
                    .find(|rung| keyed(&rung.items, items))
                    .map(|rung| rung.level)
            };
            self.grammar.productions[*id].level = declared_level(rungs, items).or_else(by_keyword);
        }
        let defaults: Vec<Option<Level>> = self
            .ranked
            .iter()
            .map(|(id, _)| self.level_or_default(*id))
            .collect();
        for ((id, spellings), level) in self.ranked.iter().zip(defaults) {
            spellings
                .iter()
                .chain([id])
                .for_each(|id| self.grammar.productions[*id].level = level);
        }
        Ok(())
    }

    fn level_or_default(&self, id: usize) -> Option<Level> {
        let production = &self.grammar.productions[id];
        let ranked = self
            .ranked
            .iter()
            .map(|(other, _)| &self.grammar.productions[*other]);
        let loosest = |among: &dyn Fn(&Production) -> bool| {
            ranked
                .clone()
                .filter(|other| among(other))
                .filter_map(|other| other.level)
                .min_by_key(|(level, _)| *level)
        };
        production.level.or_else(|| {
            // `e1 op e2` in a rule is as loose as the loosest of its operators.
            if production
                .items
                .iter()
                .any(|item| matches!(item.part, Part::Metavariable(_)))
            {
                return loosest(&|other| other.constructor() == production.constructor());
            }
            // A phrase that opens with a keyword runs as far right as it can.
            let last = production
                .last_sort()
                .filter(|_| production.first_sort().is_none())?;
            loosest(&|other| other.may_be.contains(last))
                .map(|(level, _)| (level - 1, Associativity::Right))
        })
    }
}
