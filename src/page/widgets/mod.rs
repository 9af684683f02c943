//! Parts that any panel may use, and that know nothing of the page's state.

mod controls;
mod editor;
pub mod icons;
mod legend;
mod list;
mod messages;
mod splitter;
mod tooltip;
mod typeset;

pub use controls::{
    button, choices, guarded_icon_button, icon_button, icon_toggle, menu, number_field,
    quiet_button, select, titled, toggle,
};
pub use editor::{COLOURED, Tint, editor, go_to};
pub use icons::icon;
pub use legend::definitions;
pub use list::gradually;
pub use messages::{diagnostic, message};
pub use splitter::{Pane, Side};
pub use tooltip::Tooltip;
pub use typeset::{draw, equation, figure, maths};
