//! Gauss–Jordan elimination without fractions.
//!
//! The form is fully reduced, so that testing a vector takes one step for each of its entries. An
//! audit tests far more vectors than it inserts.

use super::row::Row;
use super::vector::{Fraction, Vector};
use num_bigint::BigInt;
use num_traits::One;

/// Which of a new row's columns is eliminated from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pivoting {
    /// The first, so that the caller's order decides which columns stay free.
    First,
    /// The least used, which keeps the rows sparse; then a unit entry, which keeps numbers small.
    Sparse,
}

/// The span of some rows in their first `width` columns. Later columns are carried along.
#[derive(Clone)]
pub struct Echelon {
    /// For each pivot column, the only row that has an entry in it.
    rows: Vec<Option<Row>>,
    /// The number of rows with an entry in each column.
    uses: Vec<usize>,
    pivoting: Pivoting,
}

impl Echelon {
    /// The span of nothing, with [`Pivoting::Sparse`].
    pub fn new(width: usize) -> Self {
        Self::with_pivoting(width, Pivoting::Sparse)
    }

    /// The span of nothing.
    pub fn with_pivoting(width: usize, pivoting: Pivoting) -> Self {
        Self { rows: vec![None; width], uses: vec![0; width], pivoting }
    }

    /// The number of columns that are eliminated.
    pub fn width(&self) -> usize {
        self.rows.len()
    }

    /// The number of independent rows.
    pub fn rank(&self) -> usize {
        self.rows.iter().flatten().count()
    }

    /// A positive multiple of `row`, less all of it that lies in the span.
    pub fn reduce(&self, row: Row) -> Row {
        let columns: Vec<_> = row.before(self.width()).iter().map(|entry| entry.0).collect();
        columns.into_iter().fold(row, |row, column| match &self.rows[column] {
            Some(pivot) => row.cancel(pivot, column),
            None => row,
        })
    }

    /// Whether a reduced row has nothing left but its carried columns.
    pub fn is_spanned(&self, reduced: &Row) -> bool {
        reduced.before(self.width()).is_empty()
    }

    /// Adds a row. If it was in the span already, returns what remains of its carried columns.
    pub fn insert(&mut self, row: Row) -> Option<Row> {
        let (row, width) = (self.reduce(row), self.width());
        let mut entries = row.before(width).iter();
        let best = match self.pivoting {
            Pivoting::First => entries.next(),
            Pivoting::Sparse => {
                entries.min_by_key(|(column, x)| (self.uses[*column], !x.magnitude().is_one()))
            }
        };
        let Some(&(pivot, _)) = best else { return Some(row) };
        let users = self.rows.iter_mut().flatten().filter(|other| other.get(pivot).is_some());
        for other in users.take(self.uses[pivot]) {
            other.before(width).iter().for_each(|entry| self.uses[entry.0] -= 1);
            *other = other.cancel(&row, pivot);
            other.before(width).iter().for_each(|entry| self.uses[entry.0] += 1);
        }
        row.before(width).iter().for_each(|entry| self.uses[entry.0] += 1);
        self.rows[pivot] = Some(row);
        None
    }

    /// Adds a vector that [`express`](Self::express) will call `label`. Tells whether it was
    /// independent of those before; if not, it is never used.
    pub fn insert_labelled(&mut self, label: usize, vector: &Vector) -> bool {
        self.insert(labelled(vector, self.width() + label)).is_none()
    }

    /// The coefficients, by label, that sum to `vector`; `None` if it is outside the span.
    pub fn express(&self, vector: &Vector) -> Option<Vector> {
        let row = self.reduce(labelled(vector, usize::MAX));
        let ((_, own), others) = row.0.split_last().filter(|_| self.is_spanned(&row))?;
        let share = |(column, value): &(usize, BigInt)| {
            (column - self.width(), Fraction::new(-value, own.clone()))
        };
        Some(others.iter().map(share).collect())
    }

    /// A basis of the vectors orthogonal to the span. Each has a 1 in one of the columns that have
    /// no pivot, and 0 in the others of them.
    pub fn null_space(&self) -> Vec<Vector> {
        let mut vectors = vec![Vec::new(); self.width()];
        for (column, row) in self.rows.iter().enumerate() {
            let Some((row, pivot)) = row.as_ref().and_then(|row| Some((row, row.get(column)?)))
            else {
                vectors[column].push((column, Fraction::one()));
                continue;
            };
            for (free, value) in row.before(self.width()).iter().filter(|entry| entry.0 != column) {
                vectors[*free].push((column, Fraction::new(-value, pivot.clone())));
            }
        }
        vectors.retain(|vector| !vector.is_empty());
        vectors
    }

    /// The same space, shortest vector first. No sum of two of them is shorter than both.
    pub fn short_null_space(&self) -> Vec<Row> {
        let cleared = |vector: &Vector| Row::cleared(vector).direction();
        let mut basis: Vec<_> = self.null_space().iter().map(cleared).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for i in 0..basis.len() {
                for j in (0..basis.len()).filter(|&j| j != i) {
                    if let Some(shorter) = basis[i].shortened(&basis[j]) {
                        (basis[i], changed) = (shorter.direction(), true);
                    }
                }
            }
        }
        basis.sort_by_key(|row| (row.0.len(), row.0[0].0));
        basis
    }
}

/// The vector with a 1 in a carried column, which then counts how often a row holds it.
fn labelled(vector: &Vector, column: usize) -> Row {
    Row::cleared(&[&vector[..], &[(column, Fraction::one())][..]].concat())
}
