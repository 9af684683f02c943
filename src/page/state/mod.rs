//! The page's state. `App` holds the reader's work, a `Session` runs it, and a `Keeper` saves it.

mod app;
mod checked;
mod exercise;
mod keeper;
mod opening;
mod report;
mod running;
mod session;
mod shelf;
mod viewing;
mod work;

pub use app::{App, Dialog, Drawer, Program};
pub use exercise::Tone;
pub use opening::{open_address, open_file, open_recent};
pub use report::{Choice, Finding, Report};
pub use running::Posed;
pub use session::Session;
pub use shelf::{Entry, MOST_RECENT};
pub use work::source_of;
