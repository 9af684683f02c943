//! Every size past which Stepladder refuses, in one place. `docs/limits.md` lists them for users.

/// Bytes in a program, a state or a definition.
pub const SOURCE_BYTES: usize = 1_000_000;
/// Levels of nesting in a program.
pub const NESTING: u32 = 50_000;
/// Chart operations in parsing one text; only a highly ambiguous grammar comes near.
pub const PARSER_WORK: usize = 3_000_000;
/// Bits in an integer: a little under 20,000 digits.
pub const INTEGER_BITS: u64 = 65_536;
/// Syntax nodes in a term that a rule builds.
pub const TERM_SIZE: u32 = 1_000_000;
/// The default budget: steps of a small-step run, or nodes of any other.
pub const BUDGET: u64 = 1_000_000;
/// Goals that a run may try for each unit of its budget.
pub const WORK_PER_STEP: u64 = 20;
/// Records that one derivation may hold for each unit of the budget.
pub const RECORDS_PER_STEP: u64 = 8;
/// Elements of a set whose subsets a rule enumerates.
pub const SUBSET_ELEMENTS: usize = 12;
/// Configurations in an exploration.
pub const GRAPH_CONFIGURATIONS: usize = 100_000;
/// Configurations in a drawn graph.
pub const DRAWN_CONFIGURATIONS: usize = 300;
/// Tokens printed for one term; the rest becomes an ellipsis.
pub const PRINTED_TOKENS: usize = 200_000;
/// Judgments in an export.
pub const EXPORT_NODES: usize = 20_000;
/// Slides in a deck.
pub const SLIDES: usize = 300;
/// Nodes in the trees of a JSON export.
pub const JSON_NODES: usize = 200_000;
/// Bytes in an export.
pub const EXPORT_BYTES: usize = 50_000_000;
/// Judgments open in the page at one time.
pub const OPEN_NODES: usize = 1_500;
/// Levels by which a step in the page may lie deeper than its program is nested, until the reader asks for more.
pub const STEP_DEPTH: u64 = 5_000;
/// Judgments in an exercise.
pub const EXERCISE_GOALS: usize = 500;
/// Levels of braces, environments and macros in LaTeX, which is read by recursion.
pub const LATEX_NESTING: usize = 150;
/// Tokens that the macros of a LaTeX text may expand to.
pub const LATEX_EXPANSION: usize = 500_000;
/// Nodes in the derivations of one pasted text: room for an export, and the names of its parts.
pub const PASTED_NODES: usize = 3 * EXPORT_NODES;
/// Entries of a pasted state that is over a metavariable.
pub const KNOWN_ENTRIES: usize = 200;
/// Trees that are kept to show that a claim is true.
pub const CLAIM_TREES: usize = 1_000;
/// Bytes in a link once it is decompressed.
pub const LINK_BYTES: usize = 4_000_000;

/// Bytes in a definition.
pub const DEFINITION_BYTES: usize = 200_000;
/// Sorts in a language, the built-in ones included: a set of them is one machine word.
pub const SORTS: usize = 64;
/// Productions in a language, the built-in ones included.
pub const PRODUCTIONS: usize = 1_000;
/// Symbols in one production, and premises or conditions in one rule.
pub const SYMBOLS: usize = 40;
/// Levels of precedence.
pub const LEVELS: usize = 100;
/// Tokens in one judgment of a rule. Rules are compiled by recursion, so this also bounds the stack.
pub const PATTERN_TOKENS: usize = 200;
/// The largest numeral that stands for so many successors of zero.
pub const UNARY_NUMERAL: i64 = 1_000;
/// Terms that a definition names.
pub const NAMED_TERMS: usize = 100;
/// Rules that a definition's contexts, sequences and negations expand into.
pub const AUXILIARY_RULES: usize = 5_000;
/// Definitions in a chain of `extends`.
pub const ANCESTORS: usize = 32;
