//! Places a graph of configurations in rows, by the fewest steps that reach each.

use crate::engine::Graph;
use crate::sorting::Order;

/// The centre of each vertex, and the size of the whole.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct GraphLayout {
    pub centres: Vec<(f32, f32)>,
    pub width: f32,
    pub height: f32,
}

/// `widths` are those of the vertices to place, which are the graph's first. Rows are `pitch` apart.
pub fn lay_out_graph(graph: &Graph, widths: &[f32], gap: f32, pitch: f32) -> GraphLayout {
    let mut centres = vec![(0.0, 0.0); widths.len()];
    let mut parents: Vec<Vec<usize>> = vec![Vec::new(); widths.len()];
    for edge in graph.edges.iter().filter(|edge| {
        edge.to < widths.len() && graph.vertices[edge.from].depth < graph.vertices[edge.to].depth
    }) {
        parents[edge.to].push(edge.from);
    }
    let ids: Vec<usize> = (0..widths.len()).collect();
    let (mut width, mut height) = (0.0f32, 0.0);
    for row in ids.chunk_by(|a, b| graph.vertices[*a].depth == graph.vertices[*b].depth) {
        // Each vertex goes under the middle of its parents, which uncrosses most edges.
        let middle = |id: &usize| {
            parents[*id]
                .iter()
                .map(|parent| centres[*parent].0)
                .sum::<f32>()
                / parents[*id].len().max(1) as f32
        };
        let mut row: Vec<(f32, usize)> = row.iter().map(|id| (middle(id), *id)).collect();
        row.order_by(|left, right| left.0.total_cmp(&right.0));
        let total = row.iter().map(|(_, id)| widths[*id] + gap).sum::<f32>() - gap;
        let mut x = -total / 2.0;
        for (_, id) in row {
            centres[id] = (x + widths[id] / 2.0, height + pitch / 2.0);
            x += widths[id] + gap;
        }
        (width, height) = (width.max(total), height + pitch);
    }
    centres
        .iter_mut()
        .for_each(|centre| centre.0 += width / 2.0);
    GraphLayout {
        centres,
        width,
        height,
    }
}
