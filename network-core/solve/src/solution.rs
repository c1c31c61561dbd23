//! What a solve returns, and when it counts as converged.

use crate::error::SolveError;

/// How to solve the equations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Exact modes outside the wall and adaptive polynomials inside it.
    #[default]
    Spectral,
    /// Finite differences with Richardson extrapolation: slow, and independent of the other.
    Relaxation,
}

/// The baryon asymmetry, with the estimated error of the solve.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Y_B = n_B / s.
    pub y_b: f64,
    /// The estimated relative error: at most the tolerance, unless [`near_zero`](Self::near_zero).
    pub error: f64,
    /// The estimated absolute error.
    pub absolute_error: f64,
    /// Y_B is so near zero that no relative tolerance can be met. Its absolute error is below
    /// 10⁻⁴ times the tolerance times the Y_B that the source would give if nothing cancelled.
    pub near_zero: bool,
    /// The method that gave it. Relaxation steps in where rounding defeats the spectral method.
    pub method: Method,
}

/// Below this share of its uncancelled size, Y_B is held to an absolute tolerance. At the default
/// tolerance that asks for 10⁻¹⁰ of the uncancelled size, about what rounding allows in the MSSM.
const NEAR_ZERO: f64 = 1e-4;

/// The integral of n_left, as a method returns it.
#[derive(Clone, Copy, Debug)]
pub struct Integral {
    pub value: f64,
    pub error: f64,
    /// Its size if nothing cancelled. A method need only compute it when it misses the tolerance.
    pub uncancelled: f64,
}

impl Solution {
    /// The integral times both factors, if that meets the tolerance. They stay apart, since their
    /// product may be out of range where Y_B is not.
    pub(crate) fn new(
        integral: Integral,
        [factor, scale]: [f64; 2],
        method: Method,
        tolerance: f64,
    ) -> Result<Self, SolveError> {
        let Integral { value, error, uncancelled } = integral;
        let (y_b, absolute_error) = (factor * value * scale + 0.0, factor.abs() * error * scale);
        if !(y_b + absolute_error).is_finite() {
            return Err(SolveError::OutOfRange);
        }
        let near_zero = error > tolerance * value.abs();
        let relative = if error > 0.0 { error / value.abs().max(error) } else { 0.0 };
        if near_zero && error > tolerance * NEAR_ZERO * uncancelled {
            return Err(SolveError::NotConverged { tolerance, reached: relative });
        }
        Ok(Self { y_b, error: relative, absolute_error, near_zero, method })
    }
}
