//! How large a tree is set. Its type grows with the screen, and more so for a lecture.

use crate::page::browser;
use stepladder::notation::Arrangement;

/// Pixels in an em of a judgment.
#[derive(Clone, Copy)]
pub struct Sizes {
    /// A first view folds what would not fit at this size.
    pub least: f32,
    /// It stacks premises to reach this one.
    pub good: f32,
    pub most: f32,
}

/// On an ordinary screen. Rule names are then 13 pixels.
const READABLE: f32 = 15.0;

impl Sizes {
    /// `width` is that of the tree's box.
    pub fn new(width: f32, arrangement: Arrangement, presenting: bool) -> Sizes {
        let least = READABLE * browser::type_scale();
        let [least, good, most] = match (arrangement, presenting) {
            // A box of 1,280 pixels gives 17, 28 and 44.
            (Arrangement::Tree, true) => [75.0, 45.0, 29.0].map(|ems| (width / ems).max(least)),
            (Arrangement::Outline, true) => {
                [45.0, 45.0, 20.0].map(|ems| (width / ems).clamp(least, 44.0))
            }
            (Arrangement::Tree, false) => [least, least * 1.1, (width / 44.0).max(least * 1.2)],
            (Arrangement::Outline, false) => {
                [least, least, (width / 60.0).clamp(least, least * 1.15)]
            }
        };
        Sizes { least, good, most }
    }
}
