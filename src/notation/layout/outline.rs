//! A figure as an indented outline, with each judgment over its premises.

use super::lines::{one_under_another, widest};
use super::{Placed, wrap};
use crate::notation::{Drawn, Figure, Metrics};
use crate::syntax::{Class, Token};

pub(super) fn outline(figure: &Figure, room: f32, metrics: &dyn Metrics) -> Vec<Placed> {
    let (gap, mut y) = (metrics.gaps().0 * 0.6, 0.0);
    // A deep outline is indented less, so that it keeps to its room.
    let deepest = figure.nodes.iter().map(|drawn| drawn.depth).max();
    let narrow = room * 0.4 / deepest.unwrap_or(0).max(1) as f32;
    let indent = narrow.max(metrics.bar_height()).min(gap);
    let place = |drawn: &Drawn| {
        let x = drawn.depth as f32 * indent;
        let own = (room - x).max(room * 0.6);
        let lines = one_under_another(wrap(&drawn.judgment, own, metrics), 1.0, metrics);
        let (width, height) = (widest(&lines), lines.len() as f32 * metrics.line_height());
        let parts = [
            vec![Token::new(&drawn.label, Class::Function)],
            drawn.joined_conditions(),
            drawn.elided.clone(),
        ];
        let parts: Vec<Vec<Token>> = parts
            .into_iter()
            .filter(|part| part.iter().any(|token| !token.text.is_empty()))
            .collect();
        let text = parts.join(&Token::new("  ", Class::Gap));
        let mut label = one_under_another(
            wrap(&text, own / metrics.small(), metrics),
            metrics.small(),
            metrics,
        );
        let (end, row) = lines.last().map_or((0.0, 0.0), |line| (line.width, line.y));
        let beside = label.len() == 1 && end + gap + widest(&label) < own;
        let nudge = metrics.line_height() * (1.0 - metrics.small()) * 0.6;
        label.iter_mut().for_each(|line| {
            if beside {
                (line.x, line.y) = (end + gap, row + nudge)
            } else {
                line.y += height
            }
        });
        let placed = Placed {
            x,
            y,
            width,
            height,
            lines,
            label,
            ..Placed::default()
        };
        y = placed.bounds(metrics).3 + metrics.bar_height() * 0.8;
        placed
    };
    figure.nodes.iter().map(place).collect()
}
