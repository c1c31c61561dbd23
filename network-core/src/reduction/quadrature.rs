//! Adaptive quadrature of a function that may jump and change sign.

/// The error allowed in one panel, as a share of the integral of the function's size.
const TOLERANCE: f64 = 1e-11;
const DEEPEST: u32 = 45;

/// The integral from the first of the rising `edges` to the last.
///
/// Simpson's rule samples the ends of each panel, so no jump can hide from it.
pub fn integrate(edges: &[f64], f: impl Fn(f64) -> f64) -> f64 {
    let panel = |pair: &[f64]| Panel::new([pair[0], pair[1]], [f(pair[0]), f(pair[1])], &f);
    let panels: Vec<_> = edges.windows(2).map(panel).collect();
    let size: f64 =
        panels.iter().map(|p| Panel { values: p.values.map(f64::abs), ..*p }.simpson()).sum();
    panels.iter().map(|panel| panel.refine(&f, TOLERANCE * size + f64::MIN_POSITIVE, 0)).sum()
}

#[derive(Clone, Copy)]
struct Panel {
    ends: [f64; 2],
    values: [f64; 3],
}

impl Panel {
    fn new(ends: [f64; 2], [low, high]: [f64; 2], f: &impl Fn(f64) -> f64) -> Self {
        Self { ends, values: [low, f(ends[0].midpoint(ends[1])), high] }
    }

    fn simpson(&self) -> f64 {
        let [low, middle, high] = self.values;
        (self.ends[1] - self.ends[0]) / 6.0 * (low + 4.0 * middle + high)
    }

    fn refine(&self, f: &impl Fn(f64) -> f64, tolerance: f64, depth: u32) -> f64 {
        let Self { ends: [start, end], values: [low, middle, high] } = *self;
        let centre = start.midpoint(end);
        let halves = [
            Self::new([start, centre], [low, middle], f),
            Self::new([centre, end], [middle, high], f),
        ];
        let finer = halves[0].simpson() + halves[1].simpson();
        let error = (finer - self.simpson()) / 15.0;
        if error.abs() > tolerance && depth < DEEPEST {
            return halves.iter().map(|half| half.refine(f, tolerance, depth + 1)).sum();
        }
        finer + error
    }
}
