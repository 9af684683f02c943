//! What a definition says about how its language is used. None of it changes what a program means:
//! it guides printing, hints and random programs.

use super::Grammar;
use crate::term::SortId;
use std::collections::BTreeMap;

/// What holds of the phrases whose first symbol is a given one.
#[derive(Debug, Default)]
pub(crate) struct Keyword {
    /// `@branches`: its operands of the last one's sort are all bracketed alike.
    pub branches: bool,
    /// `@grouped`: an operand of its own level is bracketed on either side.
    pub grouped: bool,
    /// `@body`: readers indent its last operand.
    pub body: bool,
    /// `@loop`: it is a loop, which a tree calls W.
    pub repeats: bool,
    /// `@contents`: it gives what a name holds.
    pub contents: bool,
    /// `@miswritten`: pairs of what is typed for it by mistake, and what the phrase is called.
    pub miswritten: Vec<(String, String)>,
}

/// What a reader is shown for an option, and for each of its values.
#[derive(Debug)]
pub(crate) struct OptionWords {
    pub label: String,
    pub values: Vec<String>,
}

#[derive(Debug, Default)]
pub(crate) struct Usage {
    pub keywords: BTreeMap<String, Keyword>,
    /// Keywords that a reader may bring from another language.
    pub foreign: Vec<String>,
    /// `@unreserved`: keywords that are also names, wherever they cannot be keywords.
    pub unreserved: Vec<String>,
    /// `@names`, for each sort of names.
    pub names: Vec<(SortId, Vec<String>)>,
    /// The indices of the semantics that are marked `@typing`, and `@evaluation`.
    pub typing: Vec<usize>,
    pub evaluation: Vec<usize>,
    /// For each of the language's options.
    pub options: Vec<OptionWords>,
}

impl Usage {
    pub fn of(&self, symbol: &str) -> &Keyword {
        static PLAIN: Keyword = Keyword {
            branches: false,
            grouped: false,
            body: false,
            repeats: false,
            contents: false,
            miswritten: Vec::new(),
        };
        self.keywords.get(symbol).unwrap_or(&PLAIN)
    }

    pub fn is_foreign(&self, word: &str) -> bool {
        self.foreign.iter().any(|foreign| foreign == word)
    }

    /// The symbols for which `typed` is a common mistake, each with what its phrase is called.
    pub fn meant_by(&self, typed: &str) -> impl Iterator<Item = (&str, &str)> {
        self.keywords.iter().filter_map(move |(symbol, keyword)| {
            let (_, noun) = keyword
                .miswritten
                .iter()
                .find(|(wrong, _)| wrong == typed)?;
            Some((symbol.as_str(), noun.as_str()))
        })
    }
}

impl Grammar {
    /// Names for made-up programs to use, best first. Some may be keywords of the language.
    pub fn sample_names(&self, sort: SortId) -> &[String] {
        let found = self.usage.names.iter().find(|(own, _)| *own == sort);
        found.map_or(&[], |(_, names)| names)
    }
}
