//! A number as its limit and the small distance from that limit.

use super::scaled::Scaled;
use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A term below this share of another is kept apart from it. A larger one is added to it, and
/// loses at most three digits if the two later cancel.
const SMALL: f64 = 1e-3;
/// Below this, sin x and its like equal x to the last digit.
const LINEAR: f64 = 1e-9;

/// `main + rest`, each with an exponent of any size.
///
/// tanh(−30) is −1 and 2 × 10⁻²⁶, so 1 + tanh(−30) keeps all its digits, and exp(1000)/(1 +
/// exp(1000)) is 1.
#[derive(Clone, Copy, Debug)]
pub struct Extended {
    main: Scaled,
    rest: Scaled,
    /// It is NaN only by an exact 0/0, so that an exact zero times it is zero.
    is_indeterminate: bool,
}

impl From<f64> for Extended {
    fn from(value: f64) -> Self {
        Scaled::new(value).into()
    }
}

impl From<Scaled> for Extended {
    fn from(main: Scaled) -> Self {
        Self { main, rest: Scaled::ZERO, is_indeterminate: false }
    }
}

impl Extended {
    fn new(main: Scaled, rest: Scaled) -> Self {
        if rest.is_below(SMALL, main) { Self { rest, ..main.into() } } else { (main + rest).into() }
    }

    fn whole(self) -> Scaled {
        self.main + self.rest
    }

    /// The nearest double, which may be 0 or infinite.
    pub fn value(self) -> f64 {
        self.whole().value()
    }

    /// −1, 0, 1 or NaN.
    pub fn sign(self) -> f64 {
        self.main.sign()
    }

    /// Its size.
    pub fn abs(self) -> Self {
        if self.sign() < 0.0 { -self } else { self }
    }

    /// This result of an operation on `inputs`, which is indeterminate if that is all that is
    /// wrong with them.
    pub fn of(self, inputs: &[Self]) -> Self {
        let mut faulty = inputs.iter().filter(|input| input.sign().is_nan()).peekable();
        if faulty.peek().is_none() || !self.sign().is_nan() {
            return self;
        }
        Self { is_indeterminate: faulty.all(|input| input.is_indeterminate), ..self }
    }

    /// An odd function with slope 1 at 0, such as sin.
    pub fn odd(self, function: fn(f64) -> f64) -> Self {
        if self.value().abs() < LINEAR { self } else { function(self.value()).into() }
    }

    /// eˣ.
    pub fn exp(self) -> Self {
        if self.value().abs() < SMALL {
            Self::from(1.0) + self.odd(f64::exp_m1)
        } else {
            Scaled::exp(self.value()).into()
        }
    }

    /// The natural logarithm.
    pub fn ln(self) -> Self {
        let main = Self::from(self.main.ln());
        if self.rest.is_zero() {
            main
        } else {
            main + Self::from(self.rest / self.main).odd(f64::ln_1p)
        }
    }

    /// The square root.
    pub fn sqrt(self) -> Self {
        let root = self.main.sqrt();
        if self.rest.is_zero() {
            root.into()
        } else {
            Self::new(root, self.rest / (root + self.whole().sqrt()))
        }
    }

    /// The hyperbolic sine.
    pub fn sinh(self) -> Self {
        if self.value().abs() < 1.0 {
            self.odd(f64::sinh)
        } else {
            (self.exp() - (-self).exp()) * 0.5.into()
        }
    }

    /// The hyperbolic cosine.
    pub fn cosh(self) -> Self {
        (self.exp() + (-self).exp()) * 0.5.into()
    }

    /// The hyperbolic tangent.
    pub fn tanh(self) -> Self {
        let (one, size) = (Self::from(1.0), self.value().abs());
        if size < 1.0 {
            return self.odd(f64::tanh);
        }
        (one - Self::from(2.0) / (one + Scaled::exp(2.0 * size).into())) * self.sign().into()
    }

    /// The arc tangent.
    pub fn atan(self) -> Self {
        if self.value().abs() <= 1.0 {
            return self.odd(f64::atan);
        }
        Self::from(FRAC_PI_2 * self.sign()) - (Self::from(1.0) / self).odd(f64::atan)
    }

    /// The angle of the point (x, self).
    pub fn atan2(self, x: Self) -> Self {
        match x.sign() {
            1.0 => (self / x).atan(),
            -1.0 => (self / x).atan() + PI.copysign(self.sign()).into(),
            sign => self.sign().atan2(sign).into(),
        }
    }

    /// `self` to a power.
    pub fn pow(self, power: Self) -> Self {
        // The power of the sign is NaN wherever the true one is not real.
        let of_sign = Self::from(self.sign().powf(power.value()));
        if self.sign() == 0.0 || power.sign() == 0.0 {
            of_sign
        } else {
            of_sign * (self.abs().ln() * power).exp()
        }
    }
}

impl Neg for Extended {
    type Output = Self;

    fn neg(self) -> Self {
        Self { main: -self.main, rest: -self.rest, ..self }
    }
}

impl Add for Extended {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        for (large, small) in [(self, other), (other, self)] {
            if small.main.is_below(SMALL, large.main) {
                return Self::new(large.main, large.rest + small.whole());
            }
        }
        let (main, rest) = (self.main + other.main, self.rest + other.rest);
        // Limits that agree but for rounding are taken to be equal.
        let cancels = !rest.is_zero() && main.is_below(4.0 * f64::EPSILON, self.main);
        if cancels { rest.into() } else { Self::new(main, rest) }
    }
}

impl Sub for Extended {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Extended {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let absorbs = |a: Self, b: Self| a.main.is_zero() && b.is_indeterminate;
        if absorbs(self, other) || absorbs(other, self) {
            return 0.0.into();
        }
        if self.rest.is_zero() && other.rest.is_zero() {
            return (self.main * other.main).into();
        }
        Self::new(self.main * other.main, self.main * other.rest + self.rest * other.whole())
    }
}

impl Div for Extended {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let main = self.main / other.main;
        if other.main.is_zero() || (self.rest.is_zero() && other.rest.is_zero()) {
            return Self {
                is_indeterminate: self.main.is_zero() && other.main.is_zero(),
                ..main.into()
            };
        }
        Self::new(main, (self.rest + -(main * other.rest)) / other.whole())
    }
}
