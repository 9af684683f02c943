//! The tree's canvas. A `Stage` holds what is folded, selected and in view; the rest draws it.

mod camera;
mod keys;
mod moves;
mod node;
mod replay;
mod scene;
mod shown;
mod sizes;
mod stage;
mod tools;
mod viewport;

pub use keys::focus_selected;
pub use scene::{LEGEND, Scene};
pub use stage::Stage;
pub use tools::tools;
pub use viewport::{Surroundings, viewport};
