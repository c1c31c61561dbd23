//! Gauss–Jordan elimination without fractions.
//!
//! The form is fully reduced, so that testing a vector takes one step for each of its entries. An
//! audit tests far more vectors than it inserts.

use super::row::Row;
use crate::exact::Fraction;
use num_traits::One;

/// The span of some rows in their first `width` columns. Later columns are carried along.
#[derive(Clone)]
pub struct Echelon {
    /// For each pivot column, the only row that has an entry in it.
    rows: Vec<Option<Row>>,
    /// The number of rows with an entry in each column.
    uses: Vec<usize>,
}

impl Echelon {
    pub fn new(width: usize) -> Self {
        Self { rows: vec![None; width], uses: vec![0; width] }
    }

    pub fn width(&self) -> usize {
        self.rows.len()
    }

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
        // The least used column keeps the rows sparse, and a unit entry keeps their numbers small.
        let entries = row.before(width).iter();
        let best = entries.min_by_key(|(column, x)| (self.uses[*column], !x.magnitude().is_one()));
        let Some(&(pivot, _)) = best else { return Some(row) };
        for other in self.rows.iter_mut().flatten().filter(|other| other.get(pivot).is_some()) {
            other.before(width).iter().for_each(|entry| self.uses[entry.0] -= 1);
            *other = other.cancel(&row, pivot);
            other.before(width).iter().for_each(|entry| self.uses[entry.0] += 1);
        }
        row.before(width).iter().for_each(|entry| self.uses[entry.0] += 1);
        self.rows[pivot] = Some(row);
        None
    }

    /// A basis of the vectors orthogonal to the span, shortest first. No sum of two of them is
    /// shorter than both.
    pub fn null_space(&self) -> Vec<Row> {
        let mut vectors = vec![Vec::new(); self.width()];
        for (column, row) in self.rows.iter().enumerate() {
            let Some((row, pivot)) = row.as_ref().and_then(|row| Some((row, row.get(column)?)))
            else {
                vectors[column].push((column, Fraction::one()));
                continue;
            };
            for (free, value) in row.before(self.width()).iter().filter(|entry| entry.0 != column) {
                vectors[*free].push((column, Fraction::new_raw(-value, pivot.clone())));
            }
        }
        let vectors = vectors.iter().filter(|vector| !vector.is_empty());
        let mut basis: Vec<_> = vectors.map(|vector| Row::cleared(vector).direction()).collect();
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
