//! Sparse vectors of exact integers, of which only the direction matters.

use super::vector::{Fraction, rounded};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// Nonzero entries, sorted by column.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Row(pub Vec<(usize, BigInt)>);

impl Row {
    /// From entries in any order, with no column repeated.
    pub fn new<T: Into<BigInt>>(entries: impl IntoIterator<Item = (usize, T)>) -> Self {
        let entries = entries.into_iter().map(|(column, value)| (column, value.into()));
        let mut entries: Vec<_> = entries.filter(|entry| !entry.1.is_zero()).collect();
        entries.sort_unstable_by_key(|entry| entry.0);
        Self(entries)
    }

    /// The fractions times their common denominator.
    pub fn cleared(entries: &[(usize, Fraction)]) -> Self {
        let common =
            entries.iter().fold(BigInt::one(), |common, entry| common.lcm(entry.1.denom()));
        Self::new(entries.iter().map(|(column, x)| (*column, &common / x.denom() * x.numer())))
    }

    /// The entry in a column, unless it is zero.
    pub fn get(&self, column: usize) -> Option<&BigInt> {
        let position = self.0.binary_search_by_key(&column, |entry| entry.0).ok()?;
        Some(&self.0[position].1)
    }

    /// The entries before `column`.
    pub fn before(&self, column: usize) -> &[(usize, BigInt)] {
        &self.0[..self.0.partition_point(|entry| entry.0 < column)]
    }

    /// The scalar product with a sparse vector.
    pub fn dot(&self, legs: &[(usize, i32)]) -> BigInt {
        legs.iter().filter_map(|&(column, count)| Some(self.get(column)? * count)).sum()
    }

    /// A positive multiple of `self`, plus the multiple of `other` that empties `column`.
    pub fn cancel(&self, other: &Self, column: usize) -> Self {
        let (Some(own), Some(theirs)) = (self.get(column), other.get(column)) else {
            return self.clone();
        };
        let (mut scale, mut factor) =
            (theirs.abs(), if theirs.is_negative() { own.clone() } else { -own });
        if !scale.is_one() {
            let common = gcd(&scale, &factor);
            (scale, factor) = (scale / &common, factor / &common);
        }
        let scaled = |value: &BigInt| if scale.is_one() { value.clone() } else { value * &scale };
        let mut sum = Vec::with_capacity(self.0.len() + other.0.len());
        let mut rest = self.0.iter().peekable();
        for (column, value) in &other.0 {
            while let Some(entry) = rest.next_if(|entry| entry.0 < *column) {
                sum.push((entry.0, scaled(&entry.1)));
            }
            let mut value = value * &factor;
            if let Some(entry) = rest.next_if(|entry| entry.0 == *column) {
                value += scaled(&entry.1);
            }
            if !value.is_zero() {
                sum.push((*column, value));
            }
        }
        sum.extend(rest.map(|entry| (entry.0, scaled(&entry.1))));
        Self(sum).primitive()
    }

    /// Divided by the greatest common divisor of its entries.
    pub fn primitive(mut self) -> Self {
        if self.0.iter().any(|entry| entry.1.magnitude().is_one()) {
            return self;
        }
        let mut common = BigInt::zero();
        for (_, value) in &self.0 {
            common = gcd(&common, value);
            if common.is_one() {
                return self;
            }
        }
        self.0.iter_mut().for_each(|entry| entry.1 /= &common);
        self
    }

    /// The same for all parallel rows: primitive, and with a positive first entry.
    pub fn direction(mut self) -> Self {
        if self.0.first().is_some_and(|entry| entry.1.is_negative()) {
            self.0.iter_mut().for_each(|entry| entry.1 = -std::mem::take(&mut entry.1));
        }
        self.primitive()
    }

    /// The sum with a multiple of `other` that has the fewest entries, if they are fewer than now,
    /// or as many and smaller.
    pub fn shortened(&self, other: &Self) -> Option<Self> {
        if other.0.len() > 2 * self.0.len() {
            return None;
        }
        let shared = |(column, theirs): &(usize, BigInt)| {
            Some((quotient(self.get(*column)?, theirs), *column))
        };
        let mut ratios: Vec<_> = other.0.iter().filter_map(shared).collect();
        let added = other.0.len() - ratios.len();
        // Rounded ratios only choose what to try: the sum itself is exact.
        ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
        let commonest = ratios.chunk_by(|a, b| a.0 == b.0).max_by_key(|run| run.len())?;
        let size =
            |row: &Self| (row.0.len(), row.0.iter().map(|e| e.1.magnitude()).sum::<BigUint>());
        (commonest.len() >= added)
            .then(|| self.cancel(other, commonest[0].1))
            .filter(|sum| size(sum) < size(self))
    }
}

/// a/b, rounded, even where a and b are beyond the range of a float.
pub fn quotient(a: &BigInt, b: &BigInt) -> f64 {
    match (a.to_i64(), b.to_i64()) {
        (Some(a), Some(b)) => a as f64 / b as f64,
        _ => rounded(&Fraction::new_raw(a.clone(), b.clone())),
    }
}

/// Euclid's steps down to one word, since `BigInt::gcd` takes a step for every bit.
fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (mut a, mut b) = (a.abs(), b.abs());
    loop {
        if let (Some(a), Some(b)) = (a.to_u64(), b.to_u64()) {
            return a.gcd(&b).into();
        }
        if a.is_zero() {
            return b;
        }
        (a, b) = (b % &a, a);
    }
}
