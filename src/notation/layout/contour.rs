//! The outline of a subtree, by which its neighbours are tucked in beside it.

/// A subtree's left and right edges, from the top of the band below up to `top`.
#[derive(Clone, Copy)]
struct Band {
    top: f32,
    left: f32,
    right: f32,
}

/// Where there is nothing, the edges are such that any others replace them.
const EMPTY: Band = Band {
    top: f32::NEG_INFINITY,
    left: f32::INFINITY,
    right: f32::NEG_INFINITY,
};
/// Bands that only touch, but for rounding, are not level with each other.
const TOUCHING: f32 = 0.005;

/// Its bands go from the bottom up, and `y` grows downwards.
#[derive(Clone, Default)]
pub(super) struct Contour(Vec<Band>);

impl Contour {
    pub fn rectangle((left, right): (f32, f32), (top, bottom): (f32, f32)) -> Contour {
        let below = Band {
            top: bottom,
            ..EMPTY
        };
        Contour(vec![below, Band { top, left, right }])
    }

    pub fn shifted(mut self, x: f32, y: f32) -> Contour {
        for band in &mut self.0 {
            (band.top, band.left, band.right) = (band.top + y, band.left + x, band.right + x);
        }
        self
    }

    /// The bands of both that are level with each other, cut where either ends.
    fn beside<'a>(&'a self, other: &'a Contour) -> impl Iterator<Item = (f32, Band, Band)> + 'a {
        let (mut own, mut others) = (&self.0[..], &other.0[..]);
        std::iter::from_fn(move || {
            let first = |bands: &[Band]| bands.first().copied().unwrap_or(EMPTY);
            let (one, another) = (first(own), first(others));
            let top = one.top.max(another.top);
            for bands in [&mut own, &mut others] {
                if bands.first().is_some_and(|band| band.top > top - TOUCHING) {
                    *bands = &bands[1..];
                }
            }
            top.is_finite().then_some((top, one, another))
        })
    }

    pub fn with(&self, other: &Contour) -> Contour {
        let both = |(top, one, another): (f32, Band, Band)| Band {
            top,
            left: one.left.min(another.left),
            right: one.right.max(another.right),
        };
        Contour(self.beside(other).map(both).collect())
    }

    /// How far to the right another must move to touch this one, and not overlap it.
    pub fn clearance(&self, other: &Contour) -> f32 {
        self.beside(other)
            .map(|(_, one, another)| one.right - another.left)
            .fold(f32::NEG_INFINITY, f32::max)
    }

    /// Its leftmost and rightmost points.
    pub fn sides(&self) -> (f32, f32) {
        let widen =
            |(left, right): (f32, f32), band: &Band| (left.min(band.left), right.max(band.right));
        self.0.iter().fold((EMPTY.left, EMPTY.right), widen)
    }

    pub fn top(&self) -> f32 {
        self.0.last().map_or(0.0, |band| band.top)
    }
}
