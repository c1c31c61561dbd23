//! What a search is for, and where it looks first.

use crate::error::Error;
use crate::model::{Model, ParamName, Parameter};

/// The observed baryon asymmetry n_B/s: the middle of the range that arXiv:0908.2187 quotes from
/// the cosmic microwave background, 8.36 to 9.32 × 10⁻¹¹ at 95% confidence.
pub const OBSERVED_Y_B: f64 = 8.8e-11;

const DEFAULT_STEPS: usize = 32;
const MAX_STEPS: usize = 100_000;
/// A range whose ends differ by this factor is searched in its logarithm too.
const WIDE: f64 = 30.0;
/// In a range that holds 0, a value counts as at least this share of the range.
const SMALLEST: f64 = 1e-6;

/// A parameter, a range of it, and the Y_B to look for there.
#[derive(Clone, Debug, PartialEq)]
pub struct Search {
    pub(super) name: String,
    /// The smaller first.
    pub(super) ends: [f64; 2],
    pub(super) target: f64,
    pub(super) either_sign: bool,
    pub(super) steps: usize,
    asks_for_logarithm: bool,
}

impl Search {
    /// A search for the observed Y_B from `low` to `high`, ends included. The parameter may be a
    /// factor such as `scale(yukawa)`.
    pub fn new(param: impl ParamName, low: f64, high: f64) -> Self {
        Self {
            name: param.name().into(),
            ends: if high < low { [high, low] } else { [low, high] },
            target: OBSERVED_Y_B,
            either_sign: false,
            steps: DEFAULT_STEPS,
            asks_for_logarithm: false,
        }
    }

    /// Looks for this Y_B, with its sign, in place of the observed one.
    #[must_use]
    pub fn target(self, y_b: f64) -> Self {
        Self { target: y_b, ..self }
    }

    /// Whether the negative of the target counts too.
    #[must_use]
    pub fn either_sign(self, either_sign: bool) -> Self {
        Self { either_sign, ..self }
    }

    /// Whether the first steps are even in the logarithm alone. Without this they are even in the
    /// value, and also in its logarithm if the ends differ by more than a factor of 30.
    #[must_use]
    pub fn logarithmic(self, is_logarithmic: bool) -> Self {
        Self { asks_for_logarithm: is_logarithmic, ..self }
    }

    /// Sets the number of steps in the first pass over the range, which is 32 by default. A feature
    /// that leaves no trace at any of them is missed.
    #[must_use]
    pub fn steps(self, steps: usize) -> Self {
        Self { steps, ..self }
    }

    /// The parameter, if the search makes sense for this model.
    pub fn check(&self, model: &Model) -> Result<Parameter, Error> {
        let (param, name, [low, high]) = (model.param(&self.name)?, &self.name, self.ends);
        let fault = if param.is_profile() {
            format!("`{name}` depends on z, so it has no one value to find; name a parameter in it")
        } else if !(low < high && (high - low).is_finite()) {
            format!(
                "the range of `{name}` needs two different finite ends, not {low:?} and {high:?}"
            )
        } else if self.asks_for_logarithm && self.holds_zero() {
            "a logarithmic range cannot include 0".into()
        } else if !self.target.is_finite() {
            format!("the target must be a finite number, not {}", self.target)
        } else if !(4..=MAX_STEPS).contains(&self.steps) {
            format!("a search takes from 4 to {MAX_STEPS} steps, not {}", self.steps)
        } else {
            return Ok(param);
        };
        Err(Error::input(fault))
    }

    pub(super) fn targets(&self) -> impl Iterator<Item = f64> + use<> {
        let opposite = (self.either_sign && self.target != 0.0).then_some(-self.target);
        [self.target].into_iter().chain(opposite)
    }

    fn holds_zero(&self) -> bool {
        (self.ends[0]..=self.ends[1]).contains(&0.0)
    }

    fn is_logarithmic(&self) -> bool {
        let ratio = self.ends[0] / self.ends[1];
        self.asks_for_logarithm || !(self.holds_zero() || (1.0 / WIDE..=WIDE).contains(&ratio))
    }

    /// How far `to` lies from `from`, in steps of the first pass.
    pub(super) fn distance(&self, from: f64, to: f64) -> f64 {
        let between = |a: f64, b: f64| {
            if self.is_logarithmic() { b.abs().ln() - a.abs().ln() } else { b - a }
        };
        between(from, to) / between(self.ends[0], self.ends[1]) * self.steps as f64
    }

    pub(super) fn middle(&self, a: f64, b: f64) -> f64 {
        if self.is_logarithmic() {
            (a.abs().sqrt() * b.abs().sqrt()).copysign(a)
        } else {
            a + (b - a) / 2.0
        }
    }

    /// What the error of a value is relative to.
    pub(super) fn size(&self, value: f64) -> f64 {
        let least = if self.holds_zero() { SMALLEST * (self.ends[1] - self.ends[0]) } else { 0.0 };
        value.abs().max(least)
    }

    /// The values of the first pass, in rising order.
    pub(super) fn first_pass(&self) -> Vec<f64> {
        let [low, high] = self.ends;
        let shares = (1..self.steps).map(|step| step as f64 / self.steps as f64);
        let even = shares.clone().map(|share| low + (high - low) * share);
        let logarithmic = shares
            .map(|share| (low.abs().powf(1.0 - share) * high.abs().powf(share)).copysign(low));
        let mut values = vec![low, high];
        values.extend(even.filter(|_| !self.asks_for_logarithm));
        values.extend(logarithmic.filter(|_| self.is_logarithmic()));
        values.extend(self.holds_zero().then_some(0.0));
        values.retain(|value| (low..=high).contains(value));
        values.sort_by(f64::total_cmp);
        values.dedup();
        values
    }
}
