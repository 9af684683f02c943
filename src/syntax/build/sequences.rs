//! Sequences in productions. `e1, …, en` is one operand, of a sort of lists that is declared for it.

use super::{sorts::Declared, *};
use crate::definition::Annotated;
use crate::term::{Indexed, Symbol, Term};

/// How the empty alternative is declared.
pub(super) const EMPTY: &str = "<empty>";
/// `…`, once it is cleaned.
pub(super) const DOTS: &str = "...";
const MOST_LEAST: usize = 4;

fn is_dots(item: &Item) -> bool {
    item.sort().is_none() && item.text == DOTS
}

pub(super) fn alike(one: &[Item], other: &[Item]) -> bool {
    same_shape(one, other, |one, other| one == other)
}

/// The symbol on both sides of an item, if there is one.
fn separator(items: &[Item], at: usize) -> Option<Item> {
    let (before, after) = (items.get(at.checked_sub(1)?)?, items.get(at + 1)?);
    let is_symbol = before.sort().or(after.sort()).is_none();
    (is_symbol && before.text == after.text).then(|| before.clone())
}

impl Builder<'_> {
    /// The items of an alternative, or of another spelling of it, with an operand for each sequence.
    pub(super) fn sequenced(&mut self, text: &Text, source: &Annotated) -> Built<Vec<Item>> {
        if text.text == EMPTY {
            return Ok(self.notation(EMPTY, &[]));
        }
        let plain = self.items(text)?;
        if !plain.iter().any(is_dots) {
            return Ok(plain);
        }
        let least = source.get("least").map_or(Ok(0), |least| {
            let number = least
                .text
                .parse()
                .ok()
                .filter(|number| *number <= MOST_LEAST);
            number.ok_or_else(|| least.error(format!("@least takes a number up to {MOST_LEAST}")))
        })?;
        // A spelling that nests the phrase has at least one element.
        let least = least.max(usize::from(!source.phrase.text.contains(DOTS)));
        let mut items: Vec<Item> = plain.iter().map(|item| self.lettered(item)).collect();
        let mut found = false;
        while let Some(dots) = items.iter().position(is_dots) {
            let Some((range, sort)) = self.sequence_at(&items, dots, least, source)? else {
                if found {
                    return Err(text.error("a sequence has the same phrase on both sides of its dots, like `e1, …, en`"));
                }
                // The dots are a symbol of the language.
                return Ok(plain);
            };
            let operand = self.list_operand(&items[range.clone()], sort);
            items.splice(range, [operand]);
            found = true;
        }
        self.join_around_hole(&mut items, source)?;
        Ok(items)
    }

    /// An item, as an operand if it is a metavariable with a letter for its subscript.
    fn lettered(&self, item: &Item) -> Item {
        match self.grammar.indexed_metavariable(&item.text) {
            Some((name, sort)) if item.sort().is_none() && !self.is_keyword(&item.text) => Item {
                part: Part::Operand(sort),
                text: name.text().into(),
                spaced: item.spaced,
            },
            _ => item.clone(),
        }
    }

    /// `fn` is no subscripted `f` in a grammar that has no `f1`.
    fn is_keyword(&self, word: &str) -> bool {
        let stem = Indexed::typed(word).map_or(word, |name| name.stem);
        let alternatives = self
            .definition
            .sorts
            .iter()
            .flat_map(|sort| &sort.alternatives);
        let texts = alternatives.flat_map(|source| source.all("also").chain([&source.phrase]));
        let mut sequences =
            texts.filter(|text| text.text.contains(DOTS) && text.text.contains(word));
        let is_numbered = |own: &str| {
            let (own, digits, _) = Symbol::parts(own);
            own == stem && !digits.is_empty()
        };
        let has_first = |text: &Text| {
            let mut words = text.text.split(|c: char| !c.is_alphanumeric() || c == 'λ');
            words.any(is_numbered)
        };
        let is_second = |text: &Text| text.text.matches(DOTS).count() > 1;
        !sequences.any(|text| has_first(text) || is_second(text))
    }

    /// The items that the sequence with these dots takes up, and its sort.
    fn sequence_at(
        &mut self,
        items: &[Item],
        dots: usize,
        least: usize,
        source: &Annotated,
    ) -> Built<Option<(std::ops::Range<usize>, SortId)>> {
        let separator = separator(items, dots);
        let gap = usize::from(separator.is_some());
        let (end, start) = (dots - gap, dots + 1 + gap);
        let is_lettered = |item: &Item| {
            let name = Indexed::of(&item.text).filter(|_| item.sort().is_some());
            name.is_some_and(|name| name.subscript.letter.is_some())
        };
        let next = items.iter().skip(start).position(is_dots);
        let middle = next.and_then(|next| next.checked_sub(gap));
        for length in 1..=end.min(items.len() - start) {
            let (left, right) = (&items[end - length..end], &items[start..start + length]);
            if middle != Some(length) && alike(left, right) && right.iter().any(is_lettered) {
                let sort = self.list(left, &separator, least, items[dots].spaced)?;
                return Ok(Some((end - length..start + length, sort)));
            }
            // `v1, …, E, …, en`
            let after = start + length + 1 + 2 * gap;
            if let Some(last) = items
                .get(after..after + length)
                .filter(|_| middle == Some(length))
                && same_shape(left, last, |_, _| true)
                && last.iter().any(is_lettered)
            {
                let rest = self.list(last, &separator, 0, items[dots].spaced)?;
                let sort = self.list_with_hole(left, right, rest, source)?;
                return Ok(Some((end - length..after + length, sort)));
            }
        }
        Ok(None)
    }

    /// Makes one operand of `v1, …, vk, E, e1, …, en`.
    fn join_around_hole(&mut self, items: &mut Vec<Item>, source: &Annotated) -> Built {
        let lists = &self.grammar.extensions.lists;
        let list = |at: usize| {
            Some((
                at,
                lists
                    .iter()
                    .find(|list| items[at].sort() == Some(list.sort))?
                    .clone(),
            ))
        };
        let found: Vec<(usize, List)> = (0..items.len()).filter_map(list).collect();
        let [(first, before), (last, after)] = &found[..] else {
            return Ok(());
        };
        let gap = usize::from(before.separator.is_some());
        let middle = items
            .get(first + 1 + gap..last - gap)
            .unwrap_or_default()
            .to_vec();
        if same_shape(&before.element, &middle, |_, _| true) && !alike(&before.element, &middle) {
            let sort = self.list_with_hole(&before.element, &middle, after.sort, source)?;
            let written = self.grammar.spelled_out(&items[*first..=*last]);
            let operand = self.list_operand(&written, sort);
            items.splice(*first..=*last, [operand]);
        }
        Ok(())
    }

    fn list_operand(&mut self, written: &[Item], sort: SortId) -> Item {
        let shown = |item: &Item| Item {
            text: item.text.replace(DOTS, "…"),
            ..item.clone()
        };
        let items: Vec<Item> = written.iter().map(shown).collect();
        let text: String = items.iter().flat_map(|item| [&item.text, " "]).collect();
        self.grammar
            .extensions
            .spellings
            .push((text.clone(), items));
        Item {
            part: Part::Operand(sort),
            text,
            spaced: written[0].spaced,
        }
    }

    fn list_sort(&mut self, element: &[Item]) -> Built<SortId> {
        let first = operand_sorts(element).first().copied().unwrap_or(ANY);
        let noun = self.grammar.sort(first).noun.clone();
        self.new_sort(Vec::new(), &noun, SortKind::Syntax)
    }

    fn declare_cell(
        &mut self,
        sort: SortId,
        element: &[Item],
        separator: &Option<Item>,
        rest: Item,
    ) {
        let items = element
            .iter()
            .chain(separator)
            .cloned()
            .chain([rest])
            .collect();
        let source = Annotated::default();
        self.cells.push(Declared {
            sort,
            items,
            source,
        });
    }

    /// The sort of lists of an element, which is declared when it is first needed.
    fn list(
        &mut self,
        element: &[Item],
        separator: &Option<Item>,
        least: usize,
        spaced: bool,
    ) -> Built<SortId> {
        let is_it = |list: &&List| {
            list.least == least
                && alike(&list.element, element)
                && alike(list.separator.as_slice(), separator.as_slice())
        };
        if let Some(list) = self.grammar.extensions.lists.iter().find(is_it) {
            return Ok(list.sort);
        }
        let shorter = least
            .checked_sub(1)
            .map(|least| self.list(element, separator, least, spaced));
        let (shorter, sort) = (shorter.transpose()?, self.list_sort(element)?);
        if shorter.is_none() {
            let (items, source) = (self.notation(EMPTY, &[]), Annotated::default());
            self.cells.push(Declared {
                sort,
                items,
                source,
            });
        }
        let rest = Item {
            part: Part::Operand(shorter.unwrap_or(sort)),
            text: "…".into(),
            spaced,
        };
        self.declare_cell(sort, element, separator, rest);
        self.grammar.extensions.lists.push(List {
            sort,
            element: element.to_vec(),
            separator: separator.clone(),
            least,
        });
        Ok(sort)
    }

    /// The lists that have any number of `before`, one `hole`, and then a list of the sort `rest`.
    fn list_with_hole(
        &mut self,
        before: &[Item],
        hole: &[Item],
        rest: SortId,
        source: &Annotated,
    ) -> Built<SortId> {
        if !same_shape(before, hole, |_, _| true) {
            return Err(source
                .phrase
                .error("the elements of a sequence all have one shape"));
        }
        let mut lists = self.grammar.extensions.lists.iter();
        let separator = lists
            .find(|list| list.sort == rest)
            .and_then(|list| list.separator.clone());
        let sort = self.list_sort(before)?;
        for (element, rest) in [(hole, rest), (before, sort)] {
            let rest = Item {
                part: Part::Operand(rest),
                text: "…".into(),
                spaced: true,
            };
            self.declare_cell(sort, element, &separator, rest);
        }
        Ok(sort)
    }

    /// Whether a sort is declared for a sequence.
    pub(super) fn is_list(&self, sort: SortId) -> bool {
        let sort = self.grammar.sort(sort);
        sort.kind == SortKind::Syntax && sort.stems.is_empty()
    }

    /// A list is no phrase, unless it is too long to be one of its elements: brackets do not group it.
    pub(super) fn set_lists_apart(&mut self) {
        let lists = self.grammar.extensions.lists.iter();
        let long: Vec<SortId> = lists
            .filter(|list| list.least > 1)
            .map(|list| list.sort)
            .collect();
        for sort in self.grammar.sort_ids() {
            let mut holders = self.supersets(sort).iter();
            let is_phrase =
                long.contains(&sort) && holders.any(|outer| outer != ANY && !self.is_list(outer));
            if self.is_list(sort) && !is_phrase {
                self.grammar.sorts[usize::from(sort.0)].supersets.0 &= !Sorts::only(ANY).0;
            }
        }
    }

    /// Reads `@distinct lab`.
    pub(super) fn add_distinct(&mut self, alternatives: &[Declared]) -> Built {
        for Declared { items, source, .. } in alternatives {
            for name in source.all("distinct") {
                let in_list = |sort: SortId| {
                    let cell = self
                        .grammar
                        .sort(sort)
                        .alternatives
                        .last()
                        .filter(|_| self.is_list(sort))?;
                    let mut names = operand_names(&cell.items).into_iter();
                    let at = names
                        .position(|own| Symbol::parts(own).0 == Symbol::parts(&name.text).0)?;
                    match cell.makes {
                        Makes::Constructor(id) => Some((id, at)),
                        Makes::Sort(_) => None,
                    }
                };
                let found = operand_sorts(items).into_iter().find_map(in_list);
                let lacking =
                    || name.error("@distinct takes a letter of the alternative's sequence");
                self.grammar
                    .extensions
                    .distinct
                    .push(found.ok_or_else(lacking)?);
            }
        }
        Ok(())
    }

    /// The template of a spelling such as `λx1 … xn. e`, if it has a sequence of what the phrase has once.
    pub(super) fn nesting(&mut self, phrase: ConstructorId, spelling: &[Item]) -> Option<Template> {
        let [list, body] = operand_sorts(spelling)[..] else {
            return None;
        };
        let list = self
            .grammar
            .extensions
            .lists
            .iter()
            .find(|own| own.sort == list)?;
        let constructor = self.grammar.constructor(phrase);
        let operands = [operand_sorts(&list.element), vec![body]].concat();
        let sorts = Some(constructor.sorts)
            .filter(|sorts| constructor.operands == operands && sorts.contains(body))?;
        // It is gone as soon as it is read, so it need not be among the constructors that a run meets.
        let nest = self.constructor(Role::Fragment, operand_sorts(spelling), sorts);
        self.grammar.extensions.nests.push((nest, phrase));
        Some(in_order(nest, spelling))
    }

    /// Finds the empty alternative. Alone it is printed as ε, and a program never needs it alone.
    pub(super) fn find_empty(&mut self) {
        let is_it =
            |production: &Production| matches!(&production.items[..], [only] if only.text == EMPTY);
        let Some(production) = self.grammar.productions.iter_mut().find(|own| is_it(own)) else {
            return;
        };
        production.modes = Modes::RULE;
        let template = production.template.clone();
        self.grammar.extensions.empty = production.constructor().map(Term::atom);
        let items = self.notation("ε", &[]);
        self.production(items, template, Modes::INTERNAL);
        self.print_by_last();
    }
}

impl Grammar {
    /// Some items, with each sequence as its production writes it.
    pub(in crate::syntax) fn spelled_out(&self, items: &[Item]) -> Vec<Item> {
        let spelled = |item: &Item| {
            let mut spellings = self.extensions.spellings.iter();
            let found = spellings.find(|(text, _)| *text == item.text);
            let mut items = found.map_or(vec![item.clone()], |(_, items)| items.clone());
            items[0].spaced = item.spaced;
            items
        };
        items.iter().flat_map(spelled).collect()
    }
}
