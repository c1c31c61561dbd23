//! Four numbers at a time, in the form that the compiler turns into vector instructions.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Sub};

/// How many numbers one instruction handles.
pub const LANES: usize = 4;

/// Numbers that go through the same arithmetic together.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lanes(pub [f64; LANES]);

impl Lanes {
    /// `value` in every lane.
    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    /// The sum of the lanes.
    #[inline(always)]
    pub fn sum(self) -> f64 {
        (self.0[0] + self.0[2]) + (self.0[1] + self.0[3])
    }
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|i| self.0[i].$method(other.0[i])))
            }
        }

        impl $operator<f64> for Lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(Self::splat(other))
            }
        }
    )*};
}
lane_by_lane!(Add add, Sub sub, Mul mul, Div div);

/// `length`, rounded up to whole lanes.
#[inline(always)]
pub fn padded(length: usize) -> usize {
    length.next_multiple_of(LANES)
}

/// A padded row, in lanes.
#[inline(always)]
pub fn chunks(row: &[f64]) -> &[[f64; LANES]] {
    row.as_chunks().0
}

/// A padded row, in lanes.
#[inline(always)]
pub fn chunks_mut(row: &mut [f64]) -> &mut [[f64; LANES]] {
    row.as_chunks_mut().0
}

/// The scalar product of two padded rows.
#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let pairs = chunks(a).iter().zip(chunks(b));
    pairs.fold(Lanes::default(), |sum, (a, b)| sum + Lanes(*a) * Lanes(*b)).sum()
}

/// `sum += factor * row`, for padded rows.
#[inline(always)]
pub fn add_scaled(sum: &mut [f64], factor: f64, row: &[f64]) {
    for (sum, row) in chunks_mut(sum).iter_mut().zip(chunks(row)) {
        *sum = (Lanes(*sum) + Lanes(*row) * factor).0;
    }
}
