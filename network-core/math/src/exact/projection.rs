//! The unknowns that a set of linear constraints leaves free.

use super::echelon::{Echelon, Pivoting};
use super::row::Row;
use super::vector::{Vector, substitute};

/// The solutions of ν · u = 0 for some vectors ν, as u = P w. The w are the entries of u that
/// remain.
///
/// If the ν are reactions in equilibrium, each column of P is a charge that they conserve.
pub struct Projection {
    /// The entries that remain, in rising order.
    pub kept: Vec<usize>,
    /// The rows of P.
    pub rows: Vec<Vector>,
}

impl Projection {
    /// `order` lists every index of u, and those that come first are the first to be eliminated.
    pub fn new(order: &[usize], constraints: impl IntoIterator<Item = Vector>) -> Self {
        let mut place = vec![0; order.len()];
        order.iter().enumerate().for_each(|(position, &index)| place[index] = position);
        let mut span = Echelon::with_pivoting(order.len(), Pivoting::First);
        for mut constraint in constraints {
            constraint.iter_mut().for_each(|entry| entry.0 = place[entry.0]);
            span.insert(Row::cleared(&constraint));
        }
        // With these pivots, a null vector's own entry is its last.
        let with_index = |column: Vector| Some((order[column.last()?.0], column));
        let mut columns: Vec<_> = span.null_space().into_iter().filter_map(with_index).collect();
        columns.sort_by_key(|column| column.0);
        let kept = columns.iter().map(|column| column.0).collect();
        let mut rows = vec![Vector::new(); order.len()];
        for (column, (_, entries)) in columns.into_iter().enumerate() {
            for (position, value) in entries {
                rows[order[position]].push((column, value));
            }
        }
        Self { kept, rows }
    }

    /// Pᵀν, which is empty if ν is a sum of the constraints.
    pub fn apply(&self, vector: &Vector) -> Vector {
        substitute(vector, &self.rows)
    }
}
