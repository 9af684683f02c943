//! The shape of a graph's edges.

/// Half the height of a vertex, in ems.
pub const HALF: f32 = 0.95;

/// An edge's curve, and the point on it for its label. One that goes back or sideways bows out of
/// the way.
pub fn curve(from: (f32, f32), to: (f32, f32), along: f32, rank: f32) -> (String, (f32, f32)) {
    let points = match to.1 > from.1 {
        true => {
            let (start, end) = (
                (from.0, from.1 + HALF),
                (
                    to.0 + (from.0 - to.0).clamp(-6.0, 6.0) * 0.15,
                    to.1 - HALF - 0.1,
                ),
            );
            let bend = |part: f32| {
                (
                    start.0 + (end.0 - start.0) * part + rank * 3.0,
                    start.1 + (end.1 - start.1) * part,
                )
            };
            [start, bend(0.33), bend(0.66), end]
        }
        false if from == to => [
            (from.0 + 1.0, from.1 + HALF),
            (from.0 + 4.0, from.1 + 4.0),
            (from.0 - 4.0, from.1 + 4.0),
            (from.0 - 1.0, from.1 + HALF + 0.1),
        ],
        false if to.1 == from.1 => [
            (from.0, from.1 + HALF),
            (from.0, from.1 + 3.2),
            (to.0, to.1 + 3.2),
            (to.0, to.1 + HALF + 0.1),
        ],
        false => [
            (from.0 + 1.5, from.1 - HALF),
            (from.0 + 7.0, from.1 - 3.0),
            (to.0 + 7.0, to.1 + 3.0),
            (to.0 + 1.5, to.1 + HALF + 0.1),
        ],
    };
    let weights = [
        (1.0 - along).powi(3),
        3.0 * (1.0 - along).powi(2) * along,
        3.0 * (1.0 - along) * along * along,
        along.powi(3),
    ];
    let label = points
        .iter()
        .zip(weights)
        .fold((0.0, 0.0), |sum, (point, weight)| {
            (sum.0 + point.0 * weight, sum.1 + point.1 * weight)
        });
    let [a, b, c, d] = points.map(|(x, y)| format!("{x:.2} {y:.2}"));
    (format!("M{a}C{b} {c} {d}"), label)
}
