//! The direction, the middle and the width of a step.

/// The points at which a step is first looked for, in each piece of its range.
const SAMPLES: u32 = 8;

#[derive(Clone, Copy)]
pub struct Step {
    /// Whether it is larger in size at the start of its range.
    pub falls: bool,
    /// Where it is halfway.
    pub middle: f64,
    /// The L of tanh(z/L) that has as wide a step.
    pub width: f64,
}

impl Step {
    /// `edges` part the range into pieces on which `field` is plain. There is no step unless the ends
    /// differ by a tenth of its largest size.
    pub fn of(field: impl Fn(f64) -> f64, edges: &[f64]) -> Option<Self> {
        let within = |ends: &[f64]| {
            let [start, end] = [ends[0], ends[1]];
            (0..SAMPLES).map(move |i| start + (end - start) * f64::from(i) / f64::from(SAMPLES))
        };
        let x: Vec<_> = edges.windows(2).flat_map(within).chain(edges.last().copied()).collect();
        let values: Vec<_> = x.iter().map(|&x| field(x)).collect();
        let (first, last) = (*values.first()?, *values.last()?);
        let largest = values.iter().fold(0.0, |a: f64, b| a.max(b.abs()));
        let crossing = |share: f64| {
            let is_past = |value: f64| (value - first) / (last - first) >= share;
            let after = values.iter().position(|&value| is_past(value))?;
            let (mut low, mut high) = (x[after.checked_sub(1)?], x[after]);
            for _ in 0..60 {
                let middle = low.midpoint(high);
                *(if is_past(field(middle)) { &mut high } else { &mut low }) = middle;
            }
            Some(high)
        };
        let [early, middle, late] = [-1.0, 0.0, 1.0].map(|t: f64| crossing((1.0 + t.tanh()) / 2.0));
        let step = Self {
            falls: first.abs() > last.abs(),
            middle: middle?,
            width: (late? - early?) / 2.0,
        };
        ((last - first).abs() > 0.1 * largest && step.width > 0.0).then_some(step)
    }
}
