//! Places the nodes of a graph, so that distances on the page follow those along the edges.
//!
//! The stress Σ (|xᵢ − xⱼ| − dᵢⱼ)²/dᵢⱼ² is lowered pair by pair with a shrinking step, from
//! several fixed starts.

use std::f64::consts::TAU;

pub type Position = [f64; 2];

const SWEEPS: i32 = 40;

/// Positions in a box of this size. `radii` are the half widths and half heights of the nodes.
/// An edge to a node from the index `whole` on, a junction, is only a part of a link, and shorter.
pub fn place(
    radii: &[Position],
    whole: usize,
    edges: &[(usize, usize)],
    size: Position,
) -> Vec<Position> {
    let distances = distances(radii.len(), whole, edges);
    let starts = (60_000 / radii.len().pow(2)).clamp(1, 12);
    let tries = (0..starts).map(|start| relax(&distances, start as u64));
    let best = tries.min_by(|a, b| a.1.total_cmp(&b.1));
    let mut positions = best.map_or_else(Vec::new, |(positions, _)| positions);
    lay_flat(&mut positions);
    for axis in 0..2 {
        let margin = radii.iter().map(|radius| radius[axis]).fold(0.0, f64::max) + 6.0;
        let along = positions.iter().map(|position| position[axis]);
        let (low, high) = along.fold((f64::MAX, f64::MIN), |(a, b), x| (a.min(x), b.max(x)));
        // A graph that is nearly a line stays one.
        let span = (high - low).max(2.0);
        for position in &mut positions {
            position[axis] = size[axis] / 2.0
                + (position[axis] - low.midpoint(high)) / span * (size[axis] - 2.0 * margin);
        }
    }
    for round in 0..80 {
        if round < 60 {
            step_aside(&mut positions, radii, edges);
        }
        separate(&mut positions, radii, size);
    }
    positions
}

/// Shortest paths. Edges between busy nodes are longer, which opens up the dense parts.
fn distances(count: usize, whole: usize, edges: &[(usize, usize)]) -> Vec<Vec<f64>> {
    let mut degrees = vec![0.0_f64; count];
    edges.iter().flat_map(|&(a, b)| [a, b]).for_each(|node| degrees[node] += 1.0);
    let mut table = vec![vec![f64::INFINITY; count]; count];
    for &(a, b) in edges {
        table[a][b] = (degrees[a] + degrees[b]).powf(0.6) * if b < whole { 1.4 } else { 1.0 };
        table[b][a] = table[a][b];
    }
    for via in 0..count {
        let onward = table[via].clone();
        for row in &mut table {
            let first = row[via];
            row.iter_mut().zip(&onward).for_each(|(d, rest)| *d = d.min(first + rest));
        }
    }
    let longest = table.iter().flatten().copied().filter(|d| d.is_finite()).fold(3.0, f64::max);
    table.iter_mut().flatten().filter(|d| d.is_infinite()).for_each(|d| *d = 0.7 * longest);
    table
}

/// The positions, and their stress.
fn relax(distances: &[Vec<f64>], seed: u64) -> (Vec<Position>, f64) {
    let mut state = seed;
    let mut random = move || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    };
    let count = distances.len();
    let mut positions: Vec<_> = (0..count).map(|_| (TAU * random()).sin_cos().into()).collect();
    let mut pairs: Vec<_> = (0..count).flat_map(|i| (0..i).map(move |j| (i, j))).collect();
    let largest = distances.iter().flatten().copied().fold(1.0, f64::max).powi(2);
    let offset = |positions: &[Position], (i, j): (usize, usize)| {
        let [x, y] = [0, 1].map(|axis| positions[i][axis] - positions[j][axis]);
        ([x, y], x.hypot(y).max(1e-9))
    };
    for sweep in 0..SWEEPS {
        let step = largest * (0.2 / largest).powf(f64::from(sweep) / f64::from(SWEEPS - 1));
        (1..pairs.len()).for_each(|last| pairs.swap(last, (random() * last as f64) as usize));
        for &(i, j) in &pairs {
            let ((along, length), wanted) = (offset(&positions, (i, j)), distances[i][j]);
            let pull = (step / wanted.powi(2)).min(1.0) * (length - wanted) / (2.0 * length);
            for axis in 0..2 {
                positions[i][axis] -= pull * along[axis];
                positions[j][axis] += pull * along[axis];
            }
        }
    }
    let stress = pairs
        .iter()
        .map(|&(i, j)| (offset(&positions, (i, j)).1 / distances[i][j] - 1.0).powi(2))
        .sum();
    (positions, stress)
}

/// Turns the longest direction to the horizontal.
fn lay_flat(positions: &mut [Position]) {
    let mean = |f: &dyn Fn(&Position) -> f64| {
        positions.iter().map(f).sum::<f64>() / positions.len() as f64
    };
    let (x, y) = (mean(&|p| p[0]), mean(&|p| p[1]));
    let excess = mean(&|p| (p[0] - x).powi(2) - (p[1] - y).powi(2));
    let (sin, cos) = (0.5 * (2.0 * mean(&|p| (p[0] - x) * (p[1] - y))).atan2(excess)).sin_cos();
    positions.iter_mut().for_each(|p| *p = [cos * p[0] + sin * p[1], cos * p[1] - sin * p[0]]);
}

/// Moves nodes off the edges that are not theirs, and those edges a little the other way.
fn step_aside(positions: &mut [Position], radii: &[Position], edges: &[(usize, usize)]) {
    for &(a, b) in edges {
        for node in (0..radii.len()).filter(|&node| node != a && node != b) {
            let [edge, to] =
                [b, node].map(|end| [0, 1].map(|i| positions[end][i] - positions[a][i]));
            let length = edge[0].hypot(edge[1]).max(1e-6);
            let normal = [-edge[1] / length, edge[0] / length];
            let along = (to[0] * edge[0] + to[1] * edge[1]) / (length * length);
            let across = to[0] * normal[0] + to[1] * normal[1];
            let room = (radii[node][0] * normal[0]).hypot(radii[node][1] * normal[1]) + 6.0;
            if (0.0..1.0).contains(&along) && across.abs() < room {
                let push = 0.3 * (room - across.abs()).copysign(across);
                for (moved, share) in [(node, 1.0), (a, along - 1.0), (b, -along)] {
                    (0..2).for_each(|i| positions[moved][i] += share * push * normal[i]);
                }
            }
        }
    }
}

/// Pushes apart the nodes that are too close.
fn separate(positions: &mut [Position], radii: &[Position], size: Position) {
    const GAP: f64 = 13.0;
    for (i, j) in (0..radii.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let room = [0, 1].map(|axis| radii[i][axis] + radii[j][axis] + GAP);
        let along =
            [0, 1].map(|axis| (positions[i][axis] - positions[j][axis] + 0.01) / room[axis]);
        let length = along[0].hypot(along[1]).max(1e-6);
        for axis in (0..2).filter(|_| length < 1.2) {
            let push = 0.3 * (1.2 - length) * along[axis] / length * room[axis];
            for (node, push) in [(i, push), (j, -push)] {
                let edge = radii[node][axis] + 4.0;
                positions[node][axis] =
                    (positions[node][axis] + push).max(edge).min(size[axis] - edge);
            }
        }
    }
}
