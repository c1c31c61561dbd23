//! Elementary functions without branches or tables.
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

/// Whether a multiplication and an addition are rounded once. That is quicker where the processor
/// has an instruction for it. It must be a constant where a function is called.
#[derive(Clone, Copy)]
pub struct Arithmetic {
    /// Whether they are.
    pub is_fused: bool,
}

impl Arithmetic {
    /// That of the functions which take none.
    pub const PLAIN: Self = Self { is_fused: false };

    /// `a * b + c`.
    #[inline(always)]
    pub fn mul_add(self, a: f64, b: f64, c: f64) -> f64 {
        if self.is_fused { a.mul_add(b, c) } else { a * b + c }
    }

    /// c₀ + c₁ x + (c₂ + c₃ x) x², given x² too.
    #[inline(always)]
    fn cubic(self, c: [f64; 4], x: f64, square: f64) -> f64 {
        self.mul_add(self.mul_add(c[3], x, c[2]), square, self.mul_add(c[1], x, c[0]))
    }

    /// eˣ and eˣ − 1, for |x| ≤ 708.
    #[inline(always)]
    pub fn exp_and_m1(self, x: f64) -> (f64, f64) {
        let rounded = self.mul_add(x, LOG2_E, ROUNDER);
        let exponent = rounded - ROUNDER;
        let power = f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52);
        let r = self.mul_add(exponent, -LN_2_LOW, self.mul_add(exponent, -LN_2_HIGH, x));
        let (r2, c) = (r * r, TAYLOR);
        let r4 = r2 * r2;
        let low = self.cubic([c[2], c[3], c[4], c[5]], r, r2);
        let middle = self.cubic([c[6], c[7], c[8], c[9]], r, r2);
        let high = self.mul_add(c[12], r2, self.mul_add(c[11], r, c[10]));
        let excess = self.mul_add(r2, self.mul_add(r4, self.mul_add(r4, high, middle), low), r);
        (self.mul_add(power, excess, power), self.mul_add(power, excess, power - 1.0))
    }

    /// eˣ, for |x| ≤ 708.
    #[inline(always)]
    pub fn exp(self, x: f64) -> f64 {
        self.exp_and_m1(x).0
    }

    /// ln(1 + y), for finite y ≥ 0.
    #[inline(always)]
    pub fn ln_1p(self, y: f64) -> f64 {
        let bits = (1.0 + y).to_bits();
        let shift = bits.wrapping_sub(FRAC_1_SQRT_2.to_bits()) >> 52;
        let mantissa = f64::from_bits(bits.wrapping_sub(shift << 52));
        let exponent = f64::from_bits(ROUNDER.to_bits() | shift) - ROUNDER;
        let f = if shift == 0 { y } else { mantissa - 1.0 };
        let s = f / (2.0 + f);
        let s2 = s * s;
        let s4 = s2 * s2;
        let s8 = s4 * s4;
        let low = self.cubic([2.0 / 3.0, 2.0 / 5.0, 2.0 / 7.0, 2.0 / 9.0], s2, s4);
        let high = self.cubic([2.0 / 11.0, 2.0 / 13.0, 2.0 / 15.0, 2.0 / 17.0], s2, s4);
        let series = self.mul_add(s8, self.mul_add(s8, 2.0 / 19.0, high), low);
        self.mul_add(s, self.mul_add(s2, series, 2.0), exponent * LN_2)
    }

    /// Each of the `values` times e⁻ˣ for x ≥ 0, or 0 where that is too small for a normal number.
    #[inline(always)]
    pub fn suppressed<const N: usize>(self, mut values: [f64; N], x: f64) -> [f64; N] {
        let half = self.exp(-0.5 * at_most(x, 1400.0));
        for value in &mut values {
            let product = *value * half * half;
            *value = if product.abs() < f64::MIN_POSITIVE { 0.0 } else { product };
        }
        values
    }

    /// acosh(1 + y), for y ≥ 0.
    #[inline(always)]
    pub fn acosh_1p(self, y: f64) -> f64 {
        self.ln_1p(y + (y * (y + 2.0)).sqrt())
    }
}

/// eˣ and eˣ − 1, for |x| ≤ 708.
#[inline(always)]
pub fn exp_and_m1(x: f64) -> (f64, f64) {
    Arithmetic::PLAIN.exp_and_m1(x)
}

/// eˣ, for |x| ≤ 708.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    Arithmetic::PLAIN.exp(x)
}

/// tanh x, for any x. It is exactly ±1 far out, and never beyond.
#[inline(always)]
pub fn tanh(x: f64) -> f64 {
    let size = if x.abs() > 20.0 { 20.0 } else { x.abs() };
    let excess = exp_and_m1(2.0 * size).1;
    // Near 1 it is the distance from 1 that must keep its digits.
    let (start, part) = if excess > 2.0 { (1.0, -2.0) } else { (0.0, excess) };
    (start + part / (excess + 2.0)).copysign(x)
}

/// [`tanh`] of each number.
#[cfg_attr(
    feature = "numerics",
    multiversion::multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))
)]
pub fn tanh_of_each(numbers: &[f64], results: &mut [f64]) {
    results.iter_mut().zip(numbers).for_each(|(result, &x)| *result = tanh(x));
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
    Arithmetic::PLAIN.suppressed([value], x)[0]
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
        let fused = Arithmetic { is_fused: true };
        for step in -4000..=655 {
            let x = (f64::from(step) / 100.0).exp();
            for x in [x, -x] {
                for (value, less_one) in [exp_and_m1(x), fused.exp_and_m1(x)] {
                    assert!(close(value, x.exp()) && close(less_one, x.exp_m1()), "exp({x})");
                }
                assert!(close(tanh(x), x.tanh()), "tanh({x})");
                assert!(x.abs() < 2.0 || (tanh(x) - x.tanh()).abs() < f64::EPSILON, "tanh({x})");
            }
            if x < 1.5 {
                let (sin, cos) = sin_cos(x);
                assert!(close(sin, x.sin()) && (cos - x.cos()).abs() < 1e-15, "sin_cos({x})");
            }
            for y in [x, x.exp()] {
                assert!(
                    close(Arithmetic::PLAIN.ln_1p(y), y.ln_1p())
                        && close(fused.ln_1p(y), y.ln_1p()),
                    "ln_1p({y})"
                );
            }
        }
        assert_eq!([f64::NEG_INFINITY, 0.0, 1e300].map(tanh), [-1.0, 0.0, 1.0]);
        assert!(tanh(f64::NAN).is_nan());
    }
}
