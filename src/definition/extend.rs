//! `extends`: a definition is its parent's declarations, less what it removes, with its own added or put in their place.

use super::{ancestors::*, read::read_with, remove::*, *};
use crate::pace::{finish, pause};
use crate::sorting::Order;

/// Finds the text of the definition that an `extends` line names.
pub type Resolver<'a> = &'a dyn Fn(&str) -> Option<String>;

/// Folds a definition's ancestors into it.
pub fn flatten(own: Definition, resolve: Resolver) -> Result<Definition, Vec<Diagnostic>> {
    let parents = (own.extends.as_ref()).map(|line| finish(ancestors(line, resolve)));
    fold(parents.transpose()?.unwrap_or_default(), own)
}

/// Reads a cleaned definition, with the symbols of its ancestors in mind, and folds them into it.
pub(crate) async fn read_flattened(
    source: &str,
    resolve: Resolver<'_>,
) -> Result<Definition, Vec<Diagnostic>> {
    let parents = match extends_line(source) {
        Some(line) => ancestors(&line, resolve).await,
        None => Ok(Ancestors::default()),
    };
    let mut marks = marks::declared(source);
    marks.extend(parents.iter().flat_map(|parents| parents.marks.clone()));
    let own = read_with(source, None, &marks)?;
    pause().await;
    fold(parents?, own)
}

fn fold(parents: Ancestors, own: Definition) -> Result<Definition, Vec<Diagnostic>> {
    let mut chain = parents.definitions.into_iter().chain([own]);
    let mut whole = (chain.try_fold(Definition::default(), extend)).map_err(|error| vec![error])?;
    derived::expand(&mut whole).map_err(|error| vec![error])?;
    Ok(whole)
}

fn extend(mut base: Definition, own: Definition) -> Result<Definition, Diagnostic> {
    own.removals
        .iter()
        .filter(|removal| removal.kind.text != "option")
        .try_for_each(|removal| remove(&mut base, removal))?;
    settle_removed_options(&mut base, &own);
    (own.removals.iter())
        .filter(|removal| removal.kind.text == "option")
        .try_for_each(|removal| remove(&mut base, removal))?;
    replace_or_add(&mut base.options, own.options, |old, new| {
        old.name == new.name
    });
    let mut declared: Vec<String> = Vec::new();
    for sort in own.sorts {
        extend_sort(&mut base.sorts, sort, &mut declared)?;
    }
    extend_ladder(&mut base.ladder, own.ladder);
    base.brackets.extend(own.brackets);
    replace_or_add(
        &mut base.shorthands,
        own.shorthands,
        |(old, _), (new, _)| old.same_as(new),
    );
    for mut function in own.functions {
        match base
            .functions
            .iter_mut()
            .find(|old| old.signature.phrase.same_as(&function.signature.phrase))
        {
            // The first equation that applies wins, so the newer ones go in front.
            Some(old) => {
                function.equations.append(&mut old.equations);
                old.equations = function.equations;
            }
            None => base.functions.push(function),
        }
    }
    let order: Vec<String> = own
        .semantics
        .iter()
        .map(|semantics| semantics.id.text.clone())
        .collect();
    for semantics in own.semantics {
        match base
            .semantics
            .iter_mut()
            .find(|old| old.id.text == semantics.id.text)
        {
            Some(old) => {
                widen_judgments(old, &semantics, &mut base.shorthands)?;
                extend_semantics(old, semantics)
            }
            None => base.semantics.push(semantics),
        }
    }
    // A definition that names every semantics also says which is the default.
    if order.len() == base.semantics.len() {
        base.semantics
            .order_by_key(|semantics| order.iter().position(|id| *id == semantics.id.text));
    }
    let course = if own.course.is_empty() {
        base.course.clone()
    } else {
        own.course
    };
    let Definition {
        id,
        title,
        about,
        theorems,
        examples,
        ..
    } = own;
    Ok(Definition {
        id,
        title,
        course,
        about,
        theorems,
        examples,
        ..base
    })
}

/// Each new item takes the place of the inherited ones like it, or else goes last.
fn replace_or_add<T>(items: &mut Vec<T>, new: Vec<T>, alike: impl Fn(&T, &T) -> bool) {
    let mut new: Vec<Option<T>> = new.into_iter().map(Some).collect();
    let replaced: Vec<bool> = items
        .iter()
        .map(|old| new.iter().flatten().any(|item| alike(old, item)))
        .collect();
    for (old, replaced) in std::mem::take(items).into_iter().zip(replaced) {
        items.extend(
            new.iter_mut()
                .filter_map(|item| item.take_if(|item| alike(&old, item))),
        );
        items.extend((!replaced).then_some(old));
    }
    items.extend(new.into_iter().flatten());
}

fn extend_sort(
    sorts: &mut Vec<SortDeclaration>,
    mut sort: SortDeclaration,
    declared: &mut Vec<String>,
) -> Result<(), Diagnostic> {
    let stem = sort.stems[0].clone();
    let old = sorts
        .iter_mut()
        .find(|old| old.stems.iter().any(|other| other.text == stem.text));
    let adds = sort.alternatives[0].phrase.text == "...";
    match old {
        Some(old) if adds => {
            let dots = sort.alternatives.remove(0);
            old.alternatives[0].annotations.extend(dots.annotations);
            sort.stems
                .retain(|new| old.stems.iter().all(|known| known.text != new.text));
            old.stems.extend(sort.stems);
            old.noun = sort.noun.or(old.noun.take());
            replace_or_add(&mut old.alternatives, sort.alternatives, |old, new| {
                old.phrase.same_as(&new.phrase)
            });
        }
        None if adds => {
            return Err(stem.error(format!(
                "`...` adds to a sort, and there is no sort `{}` yet",
                stem.text
            )));
        }
        Some(_) if declared.contains(&stem.text) => {
            return Err(stem.error(format!(
                "`{}` is declared twice; to add to it, write `{0} ::= ... | more`",
                stem.text
            )));
        }
        Some(old) => *old = sort,
        None => sorts.push(sort),
    }
    declared.push(stem.text);
    Ok(())
}

/// A rung that names an inherited phrase joins that phrase's rung; any other goes right after the one before it.
fn extend_ladder(ladder: &mut Vec<Rung>, own: Vec<Rung>) {
    let anchor = |ladder: &[Rung], rung: &Rung| {
        let first = rung.phrases.first()?;
        ladder
            .iter()
            .position(|old| old.phrases.iter().any(|phrase| phrase.same_as(first)))
    };
    let mut next = own
        .iter()
        .find_map(|rung| anchor(ladder, rung))
        .unwrap_or(ladder.len());
    for mut rung in own {
        let joined = anchor(ladder, &rung);
        rung.phrases.drain(..usize::from(joined.is_some()));
        for old in ladder.iter_mut() {
            old.phrases
                .retain(|phrase| rung.phrases.iter().all(|new| !new.same_as(phrase)));
        }
        match joined {
            Some(at) => {
                ladder[at].associativity = rung.associativity;
                ladder[at].phrases.extend(rung.phrases);
                next = at;
            }
            None => ladder.insert(next, rung),
        }
        next += 1;
    }
}

/// A judgment with `@adds M` takes the place of the inherited one that lacks `M`, which is then a shorthand for it.
fn widen_judgments(
    old: &mut SemanticsDeclaration,
    new: &SemanticsDeclaration,
    shorthands: &mut Vec<(Text, Annotated)>,
) -> Result<(), Diagnostic> {
    fn words(text: &Text) -> impl Iterator<Item = &str> {
        let parts = text.text.split(|c: char| !c.is_alphanumeric());
        parts.filter(|word| !word.is_empty())
    }
    for JudgmentDeclaration { form, transition } in &new.judgments {
        let Some(added) = form.get("adds") else {
            continue;
        };
        let kept = || words(&form.phrase).filter(|word| words(added).all(|own| own != *word));
        let is_it = |narrow: &JudgmentDeclaration| {
            narrow.transition == *transition && words(&narrow.form.phrase).eq(kept())
        };
        let at = old.judgments.iter().position(is_it).ok_or_else(|| {
            added.error(format!(
                "no inherited judgment of this semantics is this one without `{}`, with the same letters",
                added.text
            ))
        })?;
        let narrow = old.judgments.remove(at).form;
        for (short, long) in forms(&narrow).into_iter().zip(forms(form)) {
            for (_, meaning) in shorthands.iter_mut() {
                if meaning.phrase.same_as(&short) {
                    meaning.phrase = long.clone();
                }
            }
            let meaning = Annotated {
                phrase: long,
                annotations: Vec::new(),
            };
            shorthands.push((short, meaning));
        }
    }
    Ok(())
}

/// A judgment's form, and then the same with each of its other endings.
fn forms(form: &Annotated) -> Vec<Text> {
    let text = &form.phrase.text;
    let ends = ["⟶", "→", "⇒", "->", "=>"].map(|arrow| Some(text.rfind(arrow)? + arrow.len()));
    let start = &text[..ends.into_iter().flatten().max().unwrap_or(0)];
    let endings = form.all("or").chain(form.all("error"));
    let others = endings.map(|ending| ending.derived(&format!("{start} {}", ending.text)));
    [form.phrase.clone()].into_iter().chain(others).collect()
}

fn extend_semantics(old: &mut SemanticsDeclaration, mut new: SemanticsDeclaration) {
    for rule in &mut new.rules {
        let namesake = old
            .rules
            .iter()
            .filter(|old| old.name.text == rule.name.text);
        namesake.for_each(|old| {
            rule.conclusion
                .mark("replaces", old.conclusion.phrase.clone())
        });
    }
    old.title = new.title.or(old.title.take());
    replace_or_add(&mut old.judgments, new.judgments, |old, new| {
        old.form.phrase.same_as(&new.form.phrase)
    });
    replace_or_add(&mut old.rules, new.rules, |old, new| {
        old.name.text == new.name.text
    });
    if !new.runs.is_empty() {
        old.runs = new.runs;
    }
}
