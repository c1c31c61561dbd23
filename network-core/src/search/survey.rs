//! Samples the curve until no crossing of the target can hide between two samples.
//!
//! Two samples on the same side of the target may have a resonance between them, or the top of a
//! smooth hump. The first shows in the third difference of the samples around it, and the second in
//! the second difference.

use super::curve::{Curve, Sample};
use super::request::Search;

/// A curve is resolved where a cubic and a parabola through it differ by this share of its change.
const SMOOTH: f64 = 0.01;
/// In the first pass, a wrinkle is followed if it is this share of the distance to the target.
/// With each halving it must be twice as large: a resonance's tail grows faster, and a kink shrinks.
const FAINTEST: f64 = 1e-6;
/// The relative distances to which a feature is followed, and the edge of the failing points.
const FEATURE: f64 = 1e-10;
const EDGE: f64 = 1e-6;
/// Where the solver gives up, the edge is ragged and has no meaning of its own.
const SOLVERS_EDGE: f64 = 0.1;

/// Halves intervals until none needs it, and tells whether that was reached within `most` solves.
pub fn refine(curve: &mut Curve, samples: &mut Vec<Sample>, most: usize) -> bool {
    let search = curve.search;
    loop {
        let wanted = (1..samples.len()).filter(|&end| needs_halving(search, samples, end));
        let middles: Vec<_> =
            wanted.map(|end| search.middle(samples[end - 1].x, samples[end].x)).collect();
        if middles.is_empty() || curve.solves + middles.len() > most {
            return middles.is_empty();
        }
        samples.extend(middles.into_iter().map(|x| curve.at(x)));
        samples.sort_by(|a, b| a.x.total_cmp(&b.x));
    }
}

/// Of the interval that ends at the sample `end`.
fn needs_halving(search: &Search, samples: &[Sample], end: usize) -> bool {
    let (a, b) = (samples[end - 1], samples[end]);
    let width = (b.x - a.x) / search.size(a.x.abs().max(b.x.abs()));
    if !(a.is_solved() || b.is_solved()) || width < FEATURE {
        return false;
    }
    let solved = |start: usize| {
        let window = samples.get(start..start + 4)?;
        window.iter().all(Sample::is_solved).then_some((start, window))
    };
    let mut starts = [2, 1, 3].into_iter().filter_map(|back| end.checked_sub(back));
    let Some((start, window)) = starts.find_map(solved) else {
        return width > if a.is_costly || b.is_costly { SOLVERS_EDGE } else { EDGE };
    };

    let steps = search.distance(a.x, b.x);
    let places: Vec<_> = window.iter().map(|s| search.distance(a.x, s.x) / steps - 0.5).collect();
    let shape = Shape::of(window, &places, end - 1 - start);
    let [lowest, highest] =
        [f64::min, f64::max].map(|pick| window.iter().map(|s| s.y_b).fold(a.y_b, pick));
    search.targets().any(|target| {
        let (from, to) = (a.y_b - target, b.y_b - target);
        let nearest = from.abs().min(to.abs());
        let is_rough = shape.wrinkle > SMOOTH * (highest - lowest)
            && shape.wrinkle > nearest * SMOOTH.min(FAINTEST / steps);
        // A parabola of this height has its vertex within the interval, and beyond the target.
        let reach = 2.0 * (shape.wrinkle + (-shape.bulge * (from + to).signum()).max(0.0));
        is_rough || (reach > nearest.max(a.noise + b.noise) && 4.0 * reach > (to - from).abs())
    })
}

/// What four samples say of the middle of an interval between two of them.
struct Shape {
    /// How far the curve lies above the straight line there.
    bulge: f64,
    /// How far the cubic lies from the parabolas, beyond what the errors of the solves explain.
    wrinkle: f64,
}

impl Shape {
    /// The interval starts at the sample `first`, and runs from the place −1/2 to 1/2.
    fn of(window: &[Sample], places: &[f64], first: usize) -> Self {
        let others = |i: usize| (0..4).filter(move |&j| j != i).map(|j| places[j]);
        let (mut cubic, mut third_difference, mut noise) = (0.0, 0.0, 0.0);
        for (i, sample) in window.iter().enumerate() {
            let weight = 1.0 / others(i).map(|place| places[i] - place).product::<f64>();
            cubic += sample.y_b * weight * others(i).map(|place| -place).product::<f64>();
            third_difference += sample.y_b * weight;
            noise += sample.noise * weight.abs();
        }
        // Each parabola leaves out one of the outer samples.
        let left_out = [0, 3].into_iter().filter(|&i| i != first && i != first + 1);
        let lever: f64 = left_out.map(|i| others(i).product::<f64>().abs()).sum();
        Self {
            bulge: cubic - (window[first].y_b + window[first + 1].y_b) / 2.0,
            wrinkle: lever * (third_difference.abs() - noise).max(0.0),
        }
    }
}
