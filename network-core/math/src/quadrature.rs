//! Adaptive quadrature, for the calculations that no scan repeats.
//!
//! Each panel has a Clenshaw–Curtis rule, and the rule on every other node estimates its error.
//! Both sample the ends of the panel, so no jump can hide from them.

use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// The degree of the finer rule.
const DEGREE: usize = 16;
/// The end nodes lie this share of a panel inside it, where a function that is 0/0 or jumps at
/// the very end has its limit.
const INSET: f64 = 1e-14;
/// A jump takes some 45 splits to resolve, so this allows for a hundred of them.
const MOST_SPLITS: usize = 5000;

struct Rule {
    /// On [0, 1].
    nodes: [f64; DEGREE + 1],
    fine: [f64; DEGREE + 1],
    coarse: [f64; DEGREE + 1],
}

static RULE: LazyLock<Rule> = LazyLock::new(|| Rule {
    nodes: from_fn(|j| 0.5 - (0.5 - INSET) * (PI * j as f64 / DEGREE as f64).cos()),
    fine: from_fn(|j| weight(j, DEGREE)),
    coarse: from_fn(|j| if j % 2 == 0 { weight(j / 2, DEGREE / 2) } else { 0.0 }),
});

/// The weight of node `j` on [0, 1], in the rule of an even `degree`.
fn weight(j: usize, degree: usize) -> f64 {
    let term = |k: usize| {
        let multiplicity = if 2 * k == degree { 1.0 } else { 2.0 };
        multiplicity * (PI * (2 * k * j) as f64 / degree as f64).cos() / (4 * k * k - 1) as f64
    };
    let share = if j == 0 || j == degree { 0.5 } else { 1.0 };
    share * (1.0 - (1..=degree / 2).map(term).sum::<f64>()) / degree as f64
}

struct Panel {
    ends: [f64; 2],
    value: f64,
    /// The integral of |f|.
    size: f64,
    error: f64,
}

impl Panel {
    fn new(ends: [f64; 2], f: &dyn Fn(f64) -> f64) -> Self {
        let width = ends[1] - ends[0];
        let values = RULE.nodes.map(|x| width * f(ends[0] + width * x));
        let sum = |weights: &[f64], values: &[f64]| -> f64 {
            weights.iter().zip(values).map(|(weight, value)| weight * value).sum()
        };
        let (value, size) = (sum(&RULE.fine, &values), sum(&RULE.fine, &values.map(f64::abs)));
        // A jump between two neighbouring doubles is as resolved as it can be.
        let is_least = ends[0].next_up() >= ends[1] && value.is_finite();
        let error = if is_least { 0.0 } else { (value - sum(&RULE.coarse, &values)).abs() };
        Self { ends, value, size, error }
    }
}

/// The integral from the first of the rising `edges` to the last, to `tolerance` times the integral
/// of |f|. It is NaN if that is not reached.
pub fn integrate(edges: &[f64], tolerance: f64, f: impl Fn(f64) -> f64) -> f64 {
    let intervals = edges.windows(2).filter(|ends| ends[0] != ends[1]);
    refine(intervals.map(|ends| Panel::new([ends[0], ends[1]], &f)).collect(), tolerance, &f)
}

/// The edges of `panels` equal parts of an interval.
pub fn even_edges(low: f64, high: f64, panels: u32) -> Vec<f64> {
    (0..=panels).map(|i| low + (high - low) * f64::from(i) / f64::from(panels)).collect()
}

fn refine(mut panels: Vec<Panel>, tolerance: f64, f: &dyn Fn(f64) -> f64) -> f64 {
    for _ in 0..MOST_SPLITS {
        let total = |part: fn(&Panel) -> f64| panels.iter().map(part).fold(0.0, |sum, x| sum + x);
        let (error, size) = (total(|panel| panel.error), total(|panel| panel.size));
        if error.is_nan() || error <= tolerance * size + f64::MIN_POSITIVE {
            return total(|panel| panel.value);
        }
        let worst = (0..panels.len()).max_by(|&a, &b| panels[a].error.total_cmp(&panels[b].error));
        let [low, high] = panels.swap_remove(worst.unwrap_or(0)).ends;
        let middle = low.midpoint(high);
        panels.extend([[low, middle], [middle, high]].map(|ends| Panel::new(ends, f)));
    }
    f64::NAN
}
