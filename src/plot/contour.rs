//! Level lines of a field, by marching squares.

use super::field::Field;
use std::collections::BTreeMap;

/// The line between two neighbouring nodes, by their indices.
type Edge = (usize, usize);

/// The lines on which the field equals `level`. They stop at cells without a value.
pub fn lines(field: &Field, level: f64) -> Vec<Vec<[f64; 2]>> {
    let (columns, rows) = (field.nodes[0].len(), field.nodes[1].len());
    let height = |node: usize| field.cells[node].unwrap_or(f64::NAN) - level;
    let mut links = BTreeMap::<Edge, Vec<Edge>>::new();
    for corner in (0..rows - 1).flat_map(|j| (0..columns - 1).map(move |i| j * columns + i)) {
        let ring = [corner, corner + 1, corner + columns + 1, corner + columns];
        let middle: f64 = ring.into_iter().map(height).sum();
        let sides =
            (0..4).map(|k| (ring[k].min(ring[(k + 1) % 4]), ring[k].max(ring[(k + 1) % 4])));
        let mut crossed: Vec<_> =
            sides.filter(|&(a, b)| (height(a) > 0.0) != (height(b) > 0.0)).collect();
        // At a saddle, the lines cut off the corners that differ from the middle.
        if crossed.len() == 4 && (middle > 0.0) != (height(corner) > 0.0) {
            crossed.rotate_left(1);
        }
        for pair in crossed.chunks_exact(2).filter(|_| !middle.is_nan()) {
            links.entry(pair[0]).or_default().push(pair[1]);
            links.entry(pair[1]).or_default().push(pair[0]);
        }
    }
    let crossing = |(a, b): Edge| {
        let share = height(a) / (height(a) - height(b));
        let [from, to] =
            [a, b].map(|node| [field.nodes[0][node % columns], field.nodes[1][node / columns]]);
        [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
    };
    chains(links).into_iter().map(|chain| chain.into_iter().map(crossing).collect()).collect()
}

/// Joins the links, open lines first so that each is walked from one of its ends.
fn chains(mut links: BTreeMap<Edge, Vec<Edge>>) -> Vec<Vec<Edge>> {
    let mut starts: Vec<_> = links.keys().copied().collect();
    starts.sort_by_key(|edge| links[edge].len());
    let mut chains = Vec::new();
    for start in starts {
        let (mut chain, mut last) = (vec![start], start);
        while let Some(next) = links.get_mut(&last).and_then(Vec::pop) {
            links.entry(next).or_default().retain(|&edge| edge != last);
            chain.push(next);
            last = next;
        }
        chains.extend((chain.len() > 1).then_some(chain));
    }
    chains
}
