//! From derivations to what a reader sees: names for long terms, trees that fold, their layout, and explanations.
//! Nothing here knows any language, or where the result is drawn.

mod contexts;
mod diagnosis;
mod explain;
mod figure;
mod first_view;
mod font;
mod graph_layout;
mod indentation;
mod inference;
mod instance;
mod layout;
mod metrics;
mod misses;
mod names;
mod redex;
mod replay;
mod sheet;
mod toplevel;
mod tree;
mod type_error;
mod unset;
mod variables;

pub use diagnosis::{Miss, near_misses};
pub use explain::{Explanation, Remedy, doubt_sentence, explain, graph_headline, headline};
pub(crate) use figure::matched;
pub use figure::{Bar, Drawn, Figure, Standing, Style};
pub use first_view::{Framing, SHRINK, first_view};
pub use font::{font_faces, symbol_face};
pub use graph_layout::{GraphLayout, lay_out_graph};
pub use indentation::misleading_indentation;
pub use inference::{conflict_sentence, discoveries};
pub use instance::Instance;
pub use layout::{Arrangement, Layout, Line, Placed, Stroke, wrap};
pub use metrics::{Cells, Face, Metrics, SMALL, SUBSCRIPT, Typeset};
pub use misses::miss_sentence;
pub use names::{Brevity, Legend, Names};
pub use redex::configuration_focus;
pub use replay::{Frame, Part, Replay, SQUEEZE, Window};
pub use sheet::{Sheet, calculation, rule_figure};
pub use toplevel::{Listed, toplevel};
pub use tree::{Kind, Node, NodeId, Tree};
pub use type_error::type_error;
pub use variables::Variables;
