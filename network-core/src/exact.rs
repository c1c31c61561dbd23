//! Exact linear algebra on sparse vectors of species: spans, dependencies and null spaces.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};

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

/// The span of the vectors inserted so far, in echelon form.
#[derive(Clone, Debug, Default)]
pub struct Span {
    /// The row that leads with a 1 at each index.
    rows: Vec<Option<Row>>,
    rank: usize,
}

#[derive(Clone, Debug)]
struct Row {
    entries: Vector,
    /// The row as a sum of inserted vectors, by their labels.
    recipe: Vector,
}

impl Span {
    /// The span of nothing, among vectors of this dimension.
    pub fn new(dimension: usize) -> Self {
        Self { rows: vec![None; dimension], rank: 0 }
    }

    /// The number of independent vectors.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// Adds a vector, and tells whether it was independent of those before.
    pub fn insert(&mut self, vector: Vector) -> bool {
        self.insert_row(Row { entries: vector, recipe: Vector::new() })
    }

    /// Like [`insert`](Self::insert), and remembers the vector for [`express`](Self::express).
    pub fn insert_labelled(&mut self, label: usize, vector: Vector) -> bool {
        self.insert_row(Row { entries: vector, recipe: vec![(label, Fraction::one())] })
    }

    /// The coefficients, by label, that sum to `vector`; `None` if it is outside the span.
    pub fn express(&self, vector: Vector) -> Option<Vector> {
        let rest = self.reduce(Row { entries: vector, recipe: Vector::new() });
        let negated = rest.recipe.into_iter().map(|(label, value)| (label, -value));
        rest.entries.is_empty().then(|| negated.collect())
    }

    /// A basis of the vectors orthogonal to the span. Each has a 1 at its last index, where all
    /// the others have 0; the leading indices of the span are never such a last index.
    pub fn null_space(&self) -> Vec<Vector> {
        // solved[i] gives component i of a null vector in terms of the free components.
        let mut solved = vec![Vector::new(); self.rows.len()];
        for (index, row) in self.rows.iter().enumerate().rev() {
            solved[index] = match row {
                None => vec![(index, Fraction::one())],
                Some(row) => row.entries[1..].iter().fold(Vector::new(), |sum, (later, value)| {
                    add_multiple(sum, &-value, &solved[*later])
                }),
            };
        }
        let mut basis = vec![Vector::new(); self.rows.len()];
        for (index, component) in solved.into_iter().enumerate() {
            for (free, value) in component {
                basis[free].push((index, value));
            }
        }
        basis.retain(|vector| !vector.is_empty());
        basis
    }

    fn insert_row(&mut self, row: Row) -> bool {
        let mut row = self.reduce(row);
        let Some((lead, pivot)) = row.entries.first().cloned() else {
            return false;
        };
        if !pivot.is_one() {
            let inverse = pivot.recip();
            for (_, value) in row.entries.iter_mut().chain(&mut row.recipe) {
                *value = multiply_add(value, &inverse, None);
            }
        }
        self.rows[lead] = Some(row);
        self.rank += 1;
        true
    }

    fn reduce(&self, mut row: Row) -> Row {
        while let Some((lead, value)) = row.entries.first() {
            let Some(pivot) = &self.rows[*lead] else { break };
            let factor = -value;
            row.entries = add_multiple(row.entries, &factor, &pivot.entries);
            row.recipe = add_multiple(row.recipe, &factor, &pivot.recipe);
        }
        row
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_chain_of_doublings_stays_exact() {
        let mut span = Span::new(301);
        for i in 0..300 {
            assert!(span.insert(vector(&[(i, 1), (i + 1, -2)])));
        }
        let [charge] = &span.null_space()[..] else { panic!("one charge is conserved") };
        assert_eq!(charge[0], (0, (BigInt::one() << 300u32).into()));
    }

    #[test]
    fn a_dependent_vector_is_expressed_by_labels() {
        let mut span = Span::new(3);
        span.insert_labelled(7, vector(&[(0, 2), (1, -1)]));
        span.insert_labelled(4, vector(&[(0, 1), (2, -1)]));
        assert_eq!(span.express(vector(&[(1, -1), (2, 2)])), Some(vector(&[(7, 1), (4, -2)])));
        assert_eq!(span.express(vector(&[(1, 1)])), None);
    }
}
