//! The standard normal distribution. `libm` gives the same digits on every platform.

use std::f64::consts::{SQRT_2, TAU};

/// The probability of a value below `x`.
pub fn below(x: f64) -> f64 {
    libm::erfc(-x / SQRT_2) / 2.0
}

/// The inverse of [`below`], for a probability strictly between 0 and 1.
pub fn quantile(probability: f64) -> f64 {
    if probability > 0.5 {
        return -quantile(1.0 - probability);
    }
    // The logarithm of `below` is concave, so Newton's method on it rises steadily to the root.
    let mut x = -(-2.0 * libm::log(probability)).sqrt();
    for _ in 0..7 {
        let (tail, density) = (below(x), libm::exp(-x * x / 2.0) / TAU.sqrt());
        x += libm::log(probability / tail) * tail / density;
    }
    x
}
