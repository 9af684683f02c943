//! The terms that a text's names stand for. A definition may use names that are defined after it.

use super::prose::Definition;
use super::reader::Reader;
use super::values::Unworked;
use crate::limits;
use crate::syntax::pasted::name_of;
use crate::term::{SortId, Symbol, Term};
use crate::text::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};

/// The readings of each name's definition, the likeliest first.
pub(super) type Names = FxHashMap<Symbol, Vec<Term>>;

/// The names that the words of a text would be.
pub(super) fn words(text: &str) -> impl Iterator<Item = Symbol> {
    let apart =
        |letter: char| letter == 'λ' || !(letter.is_alphanumeric() || "_'".contains(letter));
    text.split(apart)
        .filter(|word| word.starts_with(char::is_alphabetic))
        .map(name_of)
}

/// The definitions in an order in which each comes after those that it uses, as far as there is one.
fn ordered(definitions: &[Definition]) -> Vec<&Definition> {
    let mut by_name: FxHashMap<Symbol, Vec<usize>> = FxHashMap::default();
    for (index, definition) in definitions.iter().enumerate() {
        by_name
            .entry(name_of(&definition.name))
            .or_default()
            .push(index);
    }
    let (mut order, mut begun) = (Vec::new(), FxHashSet::default());
    let names = definitions
        .iter()
        .rev()
        .map(|definition| (name_of(&definition.name), false));
    let mut pending: Vec<(Symbol, bool)> = names.collect();
    while let Some((name, ready)) = pending.pop() {
        let own = by_name[&name].iter().map(|index| &definitions[*index]);
        if ready {
            order.extend(own);
        } else if begun.insert(name) {
            pending.push((name, true));
            let used = own.flat_map(|definition| words(&definition.body));
            pending.extend(
                used.filter(|word| by_name.contains_key(word))
                    .map(|word| (word, false)),
            );
        }
    }
    order
}

impl Reader {
    pub(super) async fn define(&mut self, definitions: &[Definition]) -> Result<(), Diagnostic> {
        self.names.clear();
        for definition in ordered(definitions) {
            let name = name_of(&definition.name);
            let meanings = match &definition.key {
                Some(_) => vec![self.with_entry(name, definition).await?],
                None if self.names.contains_key(&name) => {
                    return Err(definition
                        .name
                        .error(format!("`{}` is defined twice", name.text())));
                }
                None => self.meanings(name, definition).await?,
            };
            self.names.insert(name, meanings);
        }
        Ok(())
    }

    /// A name that is spelled as a metavariable is of that sort if it can be.
    async fn meanings(
        &self,
        name: Symbol,
        definition: &Definition,
    ) -> Result<Vec<Term>, Diagnostic> {
        let (grammar, body) = (self.grammar(), &definition.body);
        let maps = grammar.map_sorts(name);
        if grammar
            .pasted_sort(name)
            .is_some_and(|own| maps.contains(&own))
            && let Ok(states) = self.phrases(body, &maps[..1]).await
        {
            return Ok(states);
        }
        let sorts: Vec<SortId> = grammar
            .pasted_sort(name)
            .into_iter()
            .chain(grammar.written_sorts().iter())
            .collect();
        self.phrases(body, &sorts).await
    }

    /// A state of which one more entry is known.
    async fn with_entry(&self, name: Symbol, definition: &Definition) -> Result<Term, Diagnostic> {
        let grammar = self.grammar();
        let unfit = || {
            definition
                .name
                .error(format!("`{}` is not a state", name.text()))
        };
        let sort = *grammar.map_sorts(name).first().ok_or_else(unfit)?;
        let (_, notation) = grammar.collection(sort).ok_or_else(unfit)?;
        let key = self
            .phrases(definition.key.as_ref().ok_or_else(unfit)?, &[notation.key])
            .await?
            .remove(0);
        let value = self
            .phrases(&definition.body, notation.value.as_slice())
            .await?
            .remove(0);
        let so_far = self
            .names
            .get(&name)
            .map_or(Term::Meta(name, sort), |meanings| meanings[0].clone());
        let (base, known) = grammar.known_entries(&so_far);
        if known.get(&key).is_some_and(|old| *old != value) {
            return Err(definition
                .name
                .error("this entry has already been given another value"));
        }
        if base.is_some() && known.len() >= limits::KNOWN_ENTRIES {
            return Err(definition.name.error(Unworked::Crowded.message(grammar)));
        }
        if base.is_none() && so_far.as_map().is_none() {
            return Err(unfit());
        }
        grammar.updated(&so_far, sort, key, value).ok_or_else(unfit)
    }
}
