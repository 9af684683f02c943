//! The browser's services: time, the address, storage, files and the clipboard. Each may be
//! refused.

mod address;
mod clipboard;
mod clock;
mod files;
mod focus;
mod job;
mod storage;
mod window;

pub use address::{Address, History};
pub use clipboard::{copy_png, copy_text};
pub use clock::{after_frame, breathe, now, sleep};
pub use files::{blob, download, rasterise, read};
pub use focus::{focus, never_drop_focus};
pub use job::{Job, for_a_slice, in_slices, rest_after};
pub use storage::Storage;
pub use window::{add_style, is_phone, take_as_typed, type_scale, work_offline};
