//! Sparse vectors of exact fractions.

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

/// An exact fraction that cannot overflow.
pub type Fraction = num_rational::BigRational;

/// Nonzero entries, sorted by index.
pub type Vector = Vec<(usize, Fraction)>;

/// The exact form of an integer combination, given in any order.
pub fn vector(legs: &[(usize, i32)]) -> Vector {
    let exact = |&(index, count): &(usize, i32)| (index, BigInt::from(count).into());
    let mut entries: Vector = legs.iter().map(exact).collect();
    entries.sort_by_key(|entry| entry.0);
    entries
}

/// The nearest floating-point number.
pub fn rounded(value: &Fraction) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

/// `a + factor * b`, for a nonzero factor.
pub fn add_multiple(a: Vector, factor: &Fraction, b: &Vector) -> Vector {
    let mut sum = Vector::with_capacity(a.len() + b.len());
    let mut a = a.into_iter().peekable();
    for (index, value) in b {
        while let Some(entry) = a.next_if(|entry| entry.0 < *index) {
            sum.push(entry);
        }
        let old = a.next_if(|entry| entry.0 == *index);
        let value = multiply_add(factor, value, old.map(|entry| entry.1));
        if !value.is_zero() {
            sum.push((*index, value));
        }
    }
    sum.extend(a);
    sum
}

/// Nearly all entries are integers, which need none of the gcds that fractions spend their time on.
fn multiply_add(a: &Fraction, b: &Fraction, c: Option<Fraction>) -> Fraction {
    let c = c.unwrap_or_else(Fraction::zero);
    if a.is_integer() && b.is_integer() && c.is_integer() {
        (a.numer() * b.numer() + c.numer()).into()
    } else {
        a * b + c
    }
}

/// Σ vector\[i\] · meanings\[i\].
pub fn substitute(vector: &Vector, meanings: &[Vector]) -> Vector {
    let add =
        |sum, (index, factor): &(usize, Fraction)| add_multiple(sum, factor, &meanings[*index]);
    vector.iter().fold(Vector::new(), add)
}

/// The nearest floating-point entries.
pub fn rounded_vector(vector: &Vector) -> Vec<(usize, f64)> {
    vector.iter().map(|(index, value)| (*index, rounded(value))).collect()
}
