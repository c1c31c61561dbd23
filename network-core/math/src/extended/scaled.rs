//! A double with an exponent of any size.

use std::f64::consts::LN_2;
use std::ops::{Add, Div, Mul, Neg};

/// Larger arguments of `exp` count as this, so that sums of exponents stay finite.
const LARGEST_LOGARITHM: f64 = 1e290;

/// `mantissa` · 2^`exponent`. The mantissa is 0, not finite, or of a size from 1 to 2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scaled {
    mantissa: f64,
    exponent: f64,
}

impl Scaled {
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: 0.0 };

    pub fn new(value: f64) -> Self {
        Self::normal(value, 0.0)
    }

    fn normal(mantissa: f64, exponent: f64) -> Self {
        if mantissa == 0.0 || !mantissa.is_finite() {
            return Self { mantissa, exponent: 0.0 };
        }
        if mantissa.is_subnormal() {
            return Self::normal(mantissa * 2f64.powi(64), exponent - 64.0);
        }
        const EXPONENT_BITS: u64 = f64::INFINITY.to_bits();
        let bits = mantissa.to_bits();
        let own = ((bits & EXPONENT_BITS) >> 52) as f64 - 1023.0;
        Self {
            mantissa: f64::from_bits(bits & !EXPONENT_BITS | 1f64.to_bits()),
            exponent: exponent + own,
        }
    }

    /// The nearest double, which may be 0 or infinite.
    pub fn value(self) -> f64 {
        let half = (self.exponent.clamp(-2000.0, 2000.0) / 2.0).trunc();
        self.mantissa * half.exp2() * (self.exponent.clamp(-2000.0, 2000.0) - half).exp2()
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// −1, 0, 1 or NaN.
    pub fn sign(self) -> f64 {
        if self.is_zero() { 0.0 } else { self.mantissa.signum() }
    }

    /// Whether it is smaller in size than `share` times `other`.
    pub fn is_below(self, share: f64, other: Self) -> bool {
        (self / other).value().abs() < share
    }

    pub fn exp(logarithm: f64) -> Self {
        let logarithm = logarithm.clamp(-LARGEST_LOGARITHM, LARGEST_LOGARITHM);
        if logarithm.abs() < 700.0 {
            return Self::new(logarithm.exp());
        }
        let binary = logarithm / LN_2;
        Self::normal(binary.fract().exp2(), binary.trunc())
    }

    pub fn ln(self) -> f64 {
        if self.exponent.abs() < 1000.0 {
            self.value().ln()
        } else {
            self.mantissa.ln() + self.exponent * LN_2
        }
    }

    pub fn sqrt(self) -> Self {
        let half = (self.exponent / 2.0).floor();
        Self::normal((self.mantissa * (self.exponent - 2.0 * half).exp2()).sqrt(), half)
    }
}

impl Neg for Scaled {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

impl Add for Scaled {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let is_larger = other.is_zero() || (!self.is_zero() && self.exponent >= other.exponent);
        let (large, small) = if is_larger { (self, other) } else { (other, self) };
        let shift = (small.exponent - large.exponent).clamp(-100.0, 0.0);
        Self::normal(large.mantissa + small.mantissa * shift.exp2(), large.exponent)
    }
}

impl Mul for Scaled {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::normal(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Div for Scaled {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self::normal(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}
