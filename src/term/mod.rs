//! Terms: programs, values, stores and the patterns of rules. They are shared, never copied, and nothing here
//! recurses on their depth.

mod entries;
mod map;
mod number;
mod operands;
mod order;
mod release;
mod subscript;
mod symbol;

pub use map::Map;
pub use number::Arithmetic;
pub use operands::Operands;
pub(crate) use subscript::{INDEX_LETTERS, Indexed, Subscript};
pub use symbol::Symbol;

use num_bigint::BigInt;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// A constructor of abstract syntax: an index into its grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(align(4))]
pub struct ConstructorId(pub u16);

/// A sort: an index into its grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(align(4))]
pub struct SortId(pub u8);

/// A set of sorts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sorts(pub u64);

impl Sorts {
    pub fn only(sort: SortId) -> Sorts {
        Sorts(1 << sort.0)
    }

    #[inline]
    pub fn contains(self, sort: SortId) -> bool {
        self.0 >> sort.0 & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = SortId> {
        (0..64).map(SortId).filter(move |sort| self.contains(*sort))
    }
}

impl std::ops::BitOrAssign for Sorts {
    fn bitor_assign(&mut self, other: Sorts) {
        self.0 |= other.0;
    }
}

impl FromIterator<Sorts> for Sorts {
    fn from_iter<I: IntoIterator<Item = Sorts>>(sets: I) -> Sorts {
        Sorts(sets.into_iter().fold(0, |all, set| all | set.0))
    }
}

/// Which phrase of the source a term was read from. It takes no part in equality.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin(pub u32);

/// A term of any sort.
// The ids in it are aligned so that its tag is a whole word. With a one-byte tag, each move of a term stalls.
#[derive(Clone, Debug)]
pub enum Term {
    Integer(i64, Origin),
    /// An integer that does not fit a machine word.
    Big(Rc<BigInt>),
    Name(Symbol, Origin),
    Location(u32),
    /// A constructor with no operands.
    Atom(ConstructorId, Origin),
    Node(Rc<Node>),
    /// A finite map, or a set: a map whose values say nothing.
    Map(Rc<Map>),
    /// A metavariable: of a rule, or one that stands for any term, or an unknown that a search will solve.
    Meta(Symbol, SortId),
}

/// A constructor with its operands, and what is asked of it too often to recompute.
#[derive(Debug)]
pub struct Node {
    pub constructor: ConstructorId,
    pub operands: Operands,
    pub sorts: Sorts,
    origin: Origin,
    hash: u64,
    size: u32,
    extent: Extent,
}

#[inline]
pub(crate) fn mix(hash: u64, word: u64) -> u64 {
    let product = (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ (product >> 29)
}

/// A term's height, and whether it holds a metavariable. They share a word so that a node stays small.
#[derive(Clone, Copy, Debug, Default)]
struct Extent(u32);

impl Extent {
    const OPEN: u32 = 1 << 31;

    #[inline(always)]
    fn height(self) -> u32 {
        self.0 & !Extent::OPEN
    }

    #[inline(always)]
    fn is_open(self) -> bool {
        self.0 & Extent::OPEN != 0
    }
}

impl Node {
    #[inline(always)]
    pub(crate) fn new(
        constructor: ConstructorId,
        operands: Operands,
        sorts: Sorts,
        origin: Origin,
    ) -> Node {
        let (mut hash, mut size) = (mix(1, constructor.0.into()), 1u32);
        let (mut height, mut open) = (0, 0);
        for operand in operands.iter() {
            if let Term::Node(node) = operand {
                (hash, size) = (mix(hash, node.hash), size.saturating_add(node.size));
                (height, open) = (height.max(node.extent.height()), open | node.extent.0);
            } else {
                (hash, size) = (mix(hash, operand.digest()), size.saturating_add(1));
                height = height.max(operand.height());
                open |= if operand.is_open() { Extent::OPEN } else { 0 };
            }
        }
        Node {
            constructor,
            operands,
            sorts,
            origin,
            hash,
            size,
            extent: Extent((height + 1) | (open & Extent::OPEN)),
        }
    }
}

impl Term {
    pub fn integer(value: i64) -> Term {
        Term::Integer(value, Origin::default())
    }

    pub fn name(text: &str) -> Term {
        Term::Name(Symbol::new(text), Origin::default())
    }

    pub fn atom(constructor: ConstructorId) -> Term {
        Term::Atom(constructor, Origin::default())
    }

    #[inline]
    pub fn constructor(&self) -> Option<ConstructorId> {
        match self {
            Term::Atom(constructor, _) => Some(*constructor),
            Term::Node(node) => Some(node.constructor),
            _ => None,
        }
    }

    #[inline]
    pub fn operands(&self) -> &[Term] {
        match self {
            Term::Node(node) => &node.operands,
            _ => &[],
        }
    }

    #[inline]
    pub fn as_map(&self) -> Option<&Map> {
        match self {
            Term::Map(map) => Some(map),
            _ => None,
        }
    }

    pub fn origin(&self) -> Origin {
        match self {
            Term::Integer(_, origin) | Term::Name(_, origin) | Term::Atom(_, origin) => *origin,
            Term::Node(node) => node.origin,
            _ => Origin::default(),
        }
    }

    /// A hash of the structure, the same on every machine.
    #[inline(always)]
    pub fn digest(&self) -> u64 {
        match self {
            Term::Integer(value, _) => mix(2, *value as u64),
            Term::Big(value) => number::digest(value),
            Term::Name(symbol, _) | Term::Meta(symbol, _) => symbol.digest(),
            Term::Location(index) => mix(3, (*index).into()),
            Term::Atom(constructor, _) => mix(4, constructor.0.into()),
            Term::Node(node) => node.hash,
            Term::Map(map) => map.digest(),
        }
    }

    /// The number of syntax nodes. A map counts as one, since closures share their environments.
    #[inline]
    pub fn size(&self) -> u32 {
        if let Term::Node(node) = self {
            node.size
        } else {
            1
        }
    }

    /// A bound on the nesting, through maps too.
    #[inline]
    pub fn height(&self) -> u32 {
        match self {
            Term::Node(node) => node.extent.height(),
            Term::Map(map) => map.height(),
            _ => 0,
        }
    }

    /// Whether it holds a metavariable, in a map or not.
    #[inline(always)]
    pub fn is_open(&self) -> bool {
        match self {
            Term::Node(node) => node.extent.is_open(),
            Term::Map(map) => map.is_open(),
            Term::Meta(..) => true,
            _ => false,
        }
    }

    /// The sort that it ranges over, if it is a metavariable.
    pub(crate) fn sort_of_metavariable(&self) -> Option<SortId> {
        match self {
            Term::Meta(_, sort) => Some(*sort),
            _ => None,
        }
    }

    /// The metavariables in it, from left to right. One may come more than once.
    pub fn metavariables(&self) -> impl Iterator<Item = &Term> {
        let (mut pending, mut seen) = (vec![self], FxHashSet::default());
        std::iter::from_fn(move || {
            loop {
                let term = pending.pop()?;
                match term {
                    Term::Meta(..) => return Some(term),
                    // A shared part can be met exponentially often.
                    _ if !term.is_open() || (term.height() > 3 && !seen.insert(term.address())) => {
                    }
                    Term::Map(map) => {
                        pending.extend(map.open_entries().flat_map(|(key, value)| [value, key]))
                    }
                    _ => pending.extend(term.operands().iter().rev()),
                }
            }
        })
    }

    /// The operands that lead to the first `part` of a rule's pattern, going only through the phrases that it `enters`.
    /// It recurses, since a pattern is small.
    pub(crate) fn path_to(&self, part: &Term, enters: &dyn Fn(&Term) -> bool) -> Option<Vec<u8>> {
        if self == part {
            return Some(Vec::new());
        }
        let inward = |(index, operand): (usize, &Term)| {
            Some([vec![index as u8], operand.path_to(part, enters)?].concat())
        };
        let mut operands = self.operands().iter().enumerate();
        enters(self).then(|| operands.find_map(inward))?
    }

    /// The subterm that some operands lead to.
    pub(crate) fn at(&self, path: &[u8]) -> Option<&Term> {
        path.iter()
            .try_fold(self, |term, index| term.operands().get(usize::from(*index)))
    }

    /// The term and all its subterms, parents first. Maps are not entered.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(term.operands().iter().rev());
            Some(term)
        })
    }
}

impl From<Map> for Term {
    fn from(map: Map) -> Term {
        Term::Map(Rc::new(map))
    }
}
