//! Elementary functions without branches, tables or fused operations.
//!
//! A loop that calls them vectorises, and gives the same bits on every processor, which the
//! system's library does not promise. They are good to a few units in the last place.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

/// Adding 1.5 · 2⁵² rounds to an integer and leaves it in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
/// The leading bits of ln 2, whose product with any exponent is exact.
const LN_2_HIGH: f64 = 0.693_147_180_369_123_8;
const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;

/// 1/n!
const TAYLOR: [f64; 22] = {
    let mut terms = [1.0; 22];
    let mut n = 1;
    while n < terms.len() {
        terms[n] = terms[n - 1] / n as f64;
        n += 1;
    }
    terms
};

/// The smaller of two numbers, in one instruction; `f64::min` spends more on NaN.
#[inline(always)]
pub fn at_most(x: f64, limit: f64) -> f64 {
    if x < limit { x } else { limit }
}

/// eˣ and eˣ − 1, for |x| ≤ 708.
#[inline(always)]
pub fn exp_and_m1(x: f64) -> (f64, f64) {
    let rounded = x * LOG2_E + ROUNDER;
    let exponent = rounded - ROUNDER;
    let power = f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52);
    let r = (x - exponent * LN_2_HIGH) - exponent * LN_2_LOW;
    let (r2, c) = (r * r, TAYLOR);
    let r4 = r2 * r2;
    let low = (c[2] + c[3] * r) + (c[4] + c[5] * r) * r2;
    let middle = (c[6] + c[7] * r) + (c[8] + c[9] * r) * r2;
    let high = (c[10] + c[11] * r) + c[12] * r2;
    let excess = power * (r + r2 * (low + r4 * (middle + r4 * high)));
    (power + excess, (power - 1.0) + excess)
}

/// eˣ, for |x| ≤ 708.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    exp_and_m1(x).0
}

/// ln(1 + y), for finite y ≥ 0.
#[inline(always)]
pub fn ln_1p(y: f64) -> f64 {
    let bits = (1.0 + y).to_bits();
    let shift = bits.wrapping_sub(FRAC_1_SQRT_2.to_bits()) >> 52;
    let mantissa = f64::from_bits(bits.wrapping_sub(shift << 52));
    let exponent = f64::from_bits(ROUNDER.to_bits() | shift) - ROUNDER;
    let f = if shift == 0 { y } else { mantissa - 1.0 };
    let s = f / (2.0 + f);
    let s2 = s * s;
    let s4 = s2 * s2;
    let s8 = s4 * s4;
    let low = (2.0 / 3.0 + 2.0 / 5.0 * s2) + (2.0 / 7.0 + 2.0 / 9.0 * s2) * s4;
    let high = (2.0 / 11.0 + 2.0 / 13.0 * s2) + (2.0 / 15.0 + 2.0 / 17.0 * s2) * s4;
    exponent * LN_2 + s * (2.0 + s2 * (low + s8 * (high + s8 * (2.0 / 19.0))))
}

/// acosh(1 + y), for y ≥ 0.
#[inline(always)]
pub fn acosh_1p(y: f64) -> f64 {
    ln_1p(y + (y * (y + 2.0)).sqrt())
}

/// sin x and cos x, for |x| ≤ π/2.
#[inline(always)]
pub fn sin_cos(x: f64) -> (f64, f64) {
    let (mut sin, mut cos) = (0.0, 0.0);
    for pair in TAYLOR.as_chunks::<2>().0.iter().rev() {
        (sin, cos) = (pair[1] - sin * (x * x), pair[0] - cos * (x * x));
    }
    (x * sin, cos)
}

/// `value` · e⁻ˣ for x ≥ 0, or 0 where that is too small for a normal number.
#[inline(always)]
pub fn suppressed(value: f64, x: f64) -> f64 {
    let half = exp(-0.5 * at_most(x, 1400.0));
    let product = value * half * half;
    if product.abs() < f64::MIN_POSITIVE { 0.0 } else { product }
}

/// A sum in a fixed order that vector instructions can follow. `N` is a power of two.
#[inline(always)]
pub fn pairwise_sum<const N: usize>(mut terms: [f64; N]) -> f64 {
    let mut half = N / 2;
    while half > 0 {
        for i in 0..half {
            terms[i] += terms[i + half];
        }
        half /= 2;
    }
    terms[0]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_agree_with_the_standard_library() {
        let close = |ours: f64, theirs: f64| (ours - theirs).abs() <= 2e-15 * theirs.abs();
        for step in -4000..=655 {
            let x = (f64::from(step) / 100.0).exp();
            for x in [x, -x] {
                let (value, less_one) = exp_and_m1(x);
                assert!(close(value, x.exp()) && close(less_one, x.exp_m1()), "exp({x})");
            }
            if x < 1.5 {
                let (sin, cos) = sin_cos(x);
                assert!(close(sin, x.sin()) && (cos - x.cos()).abs() < 1e-15, "sin_cos({x})");
            }
            for y in [x, x.exp()] {
                assert!(close(ln_1p(y), y.ln_1p()), "ln_1p({y})");
            }
        }
    }
}
