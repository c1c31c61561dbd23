//! Adaptive Gauss–Legendre quadrature, for the calculations that no scan repeats.

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use gauss_quad::GaussLegendre;

const MOST_PANELS: usize = 400;

static RULE: LazyLock<GaussLegendre> =
    LazyLock::new(|| GaussLegendre::new(const { NonZeroUsize::new(10).unwrap() }));

struct Panel {
    low: f64,
    high: f64,
    halves: [f64; 2],
    error: f64,
}

/// The integral of a function of one sign, starting from `panels` equal parts. NaN if the
/// relative `tolerance` is not reached.
pub fn integrate(low: f64, high: f64, panels: u32, tolerance: f64, f: impl Fn(f64) -> f64) -> f64 {
    let refined = |low: f64, high: f64, coarse: f64| {
        let middle = low.midpoint(high);
        let halves = [RULE.integrate(low, middle, &f), RULE.integrate(middle, high, &f)];
        Panel { low, high, halves, error: (halves[0] + halves[1] - coarse).abs() }
    };
    let edge = |i: u32| low + (high - low) * f64::from(i) / f64::from(panels);
    let mut panels: Vec<_> = (0..panels)
        .map(|i| refined(edge(i), edge(i + 1), RULE.integrate(edge(i), edge(i + 1), &f)))
        .collect();
    while panels.len() < MOST_PANELS {
        let total: f64 = panels.iter().flat_map(|panel| panel.halves).sum();
        let error: f64 = panels.iter().map(|panel| panel.error).sum();
        if total.is_nan() || error <= tolerance * total.abs() + f64::MIN_POSITIVE {
            return total;
        }
        panels.sort_by(|a, b| a.error.total_cmp(&b.error));
        let Some(Panel { low, high, halves, .. }) = panels.pop() else { break };
        let middle = low.midpoint(high);
        panels.extend([refined(low, middle, halves[0]), refined(middle, high, halves[1])]);
    }
    f64::NAN
}
