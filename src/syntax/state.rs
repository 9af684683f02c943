//! States as the courses write them, and whole configurations pasted as programs.

use super::{grammar::*, lexer::*, parser::*, pieces::*, spelling, tables::Dialect};
use crate::pace::{Every, finish};
use crate::term::{Map, SortId, Term};
use crate::text::{Cleaned, Diagnostic, Span, latex, shortened};

/// What may stand between a name and its value, longest first.
const SEPARATORS: &[&str] = &[
    "|->", "-->", "->", "-→", ":=", "=>", "<-", "↦", "⟼", "→", "⟶", "←", "=", ":",
];

const TWICE: &str = "is given twice";

fn nesting(piece: &Piece) -> i32 {
    match piece.text {
        "(" | "[" | "{" | "⟨" => 1,
        ")" | "]" | "}" | "⟩" => -1,
        _ => 0,
    }
}

/// The index of the bracket that opens the one that ends `pieces`.
fn opener(pieces: &[Piece]) -> Option<usize> {
    let mut depth = 0;
    pieces.iter().rposition(|piece| {
        depth += nesting(piece);
        depth == 0
    })
}

fn significant(mut pieces: Vec<Piece>) -> Vec<Piece> {
    pieces.retain(|piece| !piece.is_comment());
    pieces
}

fn says_nothing(pieces: &[Piece]) -> bool {
    let text = || pieces.iter().map(|piece| piece.text).collect::<String>();
    pieces.len() <= 2 && ["", "{}", "[]", "∅", "Ø", "ø"].contains(&text().as_str())
}

/// The key of an entry and what follows it. The entry may be an equation about the state, as `s(x) = 5` is.
fn keyed<'e, 'a>(entry: &'e [Piece<'a>]) -> (Piece<'a>, &'e [Piece<'a>]) {
    match entry {
        [_, open, key, close, rest @ ..] if open.text == "(" && close.text == ")" => (*key, rest),
        _ => (entry[0], &entry[1..]),
    }
}

/// Divides entries that have only a space or the word `and` between them, as in `x=7 y=2`.
fn spaced_entries<'e, 'a>(text: &str, pieces: &'e [Piece<'a>]) -> Vec<&'e [Piece<'a>]> {
    let (mut entries, mut start, mut depth) = (Vec::new(), 0, 0);
    for at in 1..pieces.len() {
        depth += nesting(&pieces[at - 1]);
        let separated = keyed(&pieces[at..]).1.first().is_some_and(|next| {
            SEPARATORS
                .iter()
                .any(|separator| text[next.span.start..].starts_with(separator))
        });
        let apart = pieces[at - 1].span.end < pieces[at].span.start;
        if depth == 0 && at >= start + 3 && apart && pieces[at].kind == PieceKind::Word && separated
        {
            entries.push(&pieces[start..at - usize::from(pieces[at - 1].text == "and")]);
            start = at;
        }
    }
    entries.push(&pieces[start..]);
    entries
}

/// The places of the program and the state in `⟨program, {state}⟩`, if that is what the text is.
pub fn split_configuration(source: &str) -> Option<(Span, Span)> {
    finish(split_configuration_paced(source))
}

pub(crate) async fn split_configuration_paced(source: &str) -> Option<(Span, Span)> {
    refuse_oversized(source).ok()?;
    if !source.contains(',') {
        return None;
    }
    let cleaned = Cleaned::program(source);
    let pieces = significant(pieces(&cleaned.text, Extras::USUAL).await);
    let [open, inner @ .., close] = &pieces[..] else {
        return None;
    };
    let last = inner.last()?;
    if !matches!(
        (open.text, close.text),
        ("⟨", "⟩") | ("(", ")") | ("<", ">")
    ) || !["}", "]", "∅"].contains(&last.text)
    {
        return None;
    }
    let start = opener(inner)?;
    let comma = inner[..start].last().filter(|comma| comma.text == ",")?;
    let (program, state) = (
        Span::new(open.span.end, comma.span.start),
        Span::new(inner[start].span.start, last.span.end),
    );
    Some((cleaned.original(program), cleaned.original(state)))
}

impl Grammar {
    /// Reads a state as a map of the given sort.
    pub fn parse_state(&self, source: &str, sort: SortId) -> Result<Term, Diagnostic> {
        finish(self.parse_state_paced(source, sort))
    }

    pub(crate) async fn parse_state_paced(
        &self,
        source: &str,
        sort: SortId,
    ) -> Result<Term, Diagnostic> {
        refuse_oversized(source)?;
        let read = async |text: &str| {
            let cleaned = Cleaned::program(text);
            let error = match self.read_state(&cleaned.text, sort).await {
                Ok(state) => return Ok(state),
                Err(error) => error,
            };
            // Only the grammar can tell a comma inside a value from one between entries.
            let (sorts, span) = ([sort], cleaned.original(error.span));
            let whole = self
                .parse_clean_paced(&cleaned.text, &Reading::new(Mode::Value, &sorts))
                .await;
            match whole {
                Ok(whole) if !error.message.ends_with(TWICE) => Ok(whole.term),
                _ => Err(Diagnostic { span, ..error }),
            }
        };
        let initial = self.initial_state(sort);
        if let Some(initial) = initial.filter(|_| source.trim().is_empty()) {
            return Ok(initial.clone());
        }
        let state = match read(source).await {
            Err(_) if self.is_latex(source) => {
                let text = latex::typeset_phrase(source)?;
                read(&text).await.map_err(|error| text.locate(error))
            }
            state => state,
        }?;
        Ok(match initial.and_then(Term::as_map).zip(state.as_map()) {
            Some((initial, given)) => initial.overridden(given).into(),
            None => state,
        })
    }

    /// Whether a state says nothing.
    pub fn is_empty_state(source: &str) -> bool {
        says_nothing(&significant(finish(pieces(
            &Cleaned::program(source).text,
            Extras::USUAL,
        ))))
    }

    async fn read_state(&self, text: &str, sort: SortId) -> Result<Term, Diagnostic> {
        let (mut map, all) = (
            Map::default(),
            significant(self.pieces(text, Dialect::Value).await),
        );
        let (collection, value) = match &self.sort(sort).kind {
            SortKind::Collection(_) if says_nothing(&all) => return Ok(map.into()),
            SortKind::Collection(
                collection @ Collection {
                    value: Some(value), ..
                },
            ) => (collection, value),
            _ => {
                return Ok(self
                    .parse_clean_paced(text, &Reading::new(Mode::Value, &[sort]))
                    .await?
                    .term);
            }
        };
        let pieces = match &all[..] {
            [name, equals, rest @ ..]
                if equals.text == "="
                    && self.sort_of_metavariable(name.text) == Some(sort)
                    && rest.len() > 1
                    && nesting(&rest[0]) == 1 =>
            {
                rest
            }
            all => all,
        };
        if pieces.first().is_none_or(|first| nesting(first) != 1) {
            return Ok(self
                .read_entries(text, pieces, collection, *value)
                .await?
                .into());
        }
        // In `[x ↦ 1][y ↦ 2]`, each pair of brackets updates what comes before it.
        let mut depth = 0;
        let within = |before: &Piece, _: &Piece| {
            depth += nesting(before);
            depth > 0
        };
        for group in pieces.chunk_by(within) {
            let ([_, inner @ .., _], Some(0)) = (group, opener(group)) else {
                let message = format!(
                    "this `{}` must be closed at the end of the state",
                    pieces[0].text
                );
                return Err(Diagnostic::error(pieces[0].span, message));
            };
            map = map.overridden(&self.read_entries(text, inner, collection, *value).await?);
        }
        Ok(map.into())
    }

    async fn read_entries(
        &self,
        text: &str,
        pieces: &[Piece<'_>],
        collection: &Collection,
        value: SortId,
    ) -> Result<Map, Diagnostic> {
        let (mut map, mut depth, mut pace) = (Map::default(), 0, Every::new(64));
        let together = |before: &Piece, after: &Piece| {
            depth += nesting(before);
            let parts = |piece: &Piece| matches!(piece.text, "," | ";");
            depth > 0
                || !(parts(before)
                    || parts(after)
                    || text[before.span.end..after.span.start].contains('\n'))
        };
        let kinds = self.extensions.kinds.iter();
        let kinds: Vec<&EntryKind> = kinds.filter(|kind| kind.beside == value).collect();
        let sorts: Vec<SortId> = [value]
            .into_iter()
            .chain(collection.readings.iter().map(|(sort, _)| *sort))
            .chain(kinds.iter().map(|kind| kind.value))
            .collect();
        for entry in pieces
            .chunk_by(together)
            .filter(|entry| !matches!(entry[0].text, "," | ";"))
        {
            let read = |entry| self.read_entry(text, entry, collection.key, &sorts);
            let entries = match read(entry) {
                Ok(whole) => vec![whole],
                Err(error) => {
                    let parts = spaced_entries(text, entry);
                    let entries: Option<Vec<_>> =
                        parts.iter().map(|part| read(part).ok()).collect();
                    entries.ok_or(error)?
                }
            };
            for (name, key, parsed) in entries {
                pace.tick().await;
                let kind = parsed.start.checked_sub(1 + collection.readings.len());
                let key = kind.map_or(key.clone(), |index| kinds[index].wrap(self, key));
                if map.contains(&key) {
                    return Err(Diagnostic::error(
                        name.span,
                        format!("`{}` {TWICE}", name.text),
                    ));
                }
                let reading = parsed.start.checked_sub(1).filter(|_| kind.is_none());
                map.insert(
                    key,
                    reading.map_or(parsed.term, |index| collection.readings[index].1.clone()),
                );
            }
        }
        Ok(map)
    }

    /// The name of an entry as it is written, its key and its value.
    fn read_entry<'a>(
        &self,
        text: &str,
        entry: &[Piece<'a>],
        key: SortId,
        sorts: &[SortId],
    ) -> Result<(Piece<'a>, Term, Parsed), Diagnostic> {
        let within = |start: usize, end: usize, sorts: &[SortId]| {
            self.parse_clean(&text[start..end], &Reading::new(Mode::Value, sorts))
                .map_err(|error| Diagnostic {
                    span: Span::new(start + error.span.start, start + error.span.end),
                    ..error
                })
        };
        let ((name, rest), end) = (keyed(entry), entry[entry.len() - 1].span.end);
        if spelling::is_word(name.text) && !self.is_name(name.text) {
            return Err(Diagnostic::error(
                name.span,
                format!(
                    "`{}` is a keyword of {}, so it cannot be a name",
                    name.text, self.title
                ),
            ));
        }
        let key = within(name.span.start, name.span.end, &[key])?.term;
        let after = rest.first().map_or(Span::new(end, end), |piece| piece.span);
        let separator =
            SEPARATORS.iter().find(|separator| text[after.start..end].starts_with(**separator)).ok_or_else(|| {
                let name = shortened(name.text, 30);
                Diagnostic::error(
                    after,
                    format!("expected `↦`, `->`, `=` or `:` and a value after `{name}`, as in `{name} = 3`"),
                )
            })?;
        Ok((
            name,
            key,
            within(after.start + separator.len(), end, sorts)?,
        ))
    }

    /// Reads the numbers that `read` takes, separated by spaces or commas.
    pub fn parse_input(source: &str) -> Result<Vec<Term>, Diagnostic> {
        refuse_oversized(source)?;
        let cleaned = Cleaned::program(source);
        let mut start = 0;
        let words = cleaned.text.split([' ', '\t', '\n', ',', ';']).map(|word| {
            start += word.len() + 1;
            (
                word,
                cleaned.original(Span::new(start - word.len() - 1, start - 1)),
            )
        });
        let number = |(word, span): (&str, Span)| {
            let digits = word.strip_prefix(['-', '+']).unwrap_or(word);
            if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
                return Err(Diagnostic::error(
                    span,
                    format!("expected an integer, found `{}`", shortened(word, 30)),
                ));
            }
            numeral(word, span)
        };
        words
            .filter(|(word, _)| !word.is_empty())
            .map(number)
            .collect()
    }
}
