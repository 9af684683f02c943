//! Configurations, which are the same if they differ only in bound names.

use crate::syntax::Grammar;
use crate::term::{Term, mix};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Where a run stands between steps. A form other than the first is final.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub form: u8,
    /// The judgment's context, then the parts of the configuration.
    pub terms: Vec<Term>,
    pub read: u32,
}

impl Configuration {
    /// Whether two differ at most in bound names.
    pub fn is_like(&self, grammar: &Grammar, other: &Configuration) -> bool {
        (self.form, self.read) == (other.form, other.read)
            && grammar.all_alike(&self.terms, &other.terms)
    }

    pub(super) fn is_open(&self) -> bool {
        self.terms.iter().any(Term::is_open)
    }
}

/// Numbers configurations in the order in which they are first met.
#[derive(Default)]
pub(super) struct Configurations {
    by_hash: FxHashMap<u64, SmallVec<[(usize, Configuration); 1]>>,
    count: usize,
}

impl Configurations {
    pub fn number(&mut self, grammar: &Grammar, configuration: &Configuration) -> usize {
        let digests = configuration
            .terms
            .iter()
            .map(|term| grammar.alike_digest(term));
        let known = self
            .by_hash
            .entry(digests.fold(configuration.read.into(), mix))
            .or_default();
        if let Some((number, _)) = known
            .iter()
            .find(|(_, own)| own.is_like(grammar, configuration))
        {
            return *number;
        }
        known.push((self.count, configuration.clone()));
        self.count += 1;
        self.count - 1
    }
}
