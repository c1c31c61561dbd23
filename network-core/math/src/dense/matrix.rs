//! A row-major matrix whose rows are padded to whole lanes.

use super::lanes::{LANES, padded};
use std::ops::{Index, IndexMut};

/// A matrix that keeps its memory when it changes size. The padding holds zeros.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    stride: usize,
    /// Where the first row begins, so that no vector load straddles a cache line.
    start: usize,
    data: Vec<f64>,
}

impl Matrix {
    /// Makes this a matrix of zeros.
    pub fn reset(&mut self, rows: usize, columns: usize) {
        self.reshape(rows, columns);
        self.entries_mut().fill(0.0);
    }

    /// Sets the size only. The caller must write every entry, the padding too.
    #[inline]
    pub fn reshape(&mut self, rows: usize, columns: usize) {
        (self.rows, self.columns, self.stride) = (rows, columns, padded(columns));
        if self.data.len() < rows * self.stride + LANES {
            self.data.resize(rows * self.stride + LANES, 0.0);
            self.start = self.data.as_ptr().align_offset(LANES * size_of::<f64>()).min(LANES);
        }
    }

    /// Makes this a copy of `other`.
    pub fn copy_from(&mut self, other: &Self) {
        self.reshape(other.rows, other.columns);
        self.entries_mut().copy_from_slice(other.entries());
    }

    /// Makes this the transpose of `other`.
    pub fn transpose_from(&mut self, other: &Self) {
        self.reset(other.columns, other.rows);
        let (stride, entries) = (self.stride, self.entries_mut());
        for (column, row) in entries.chunks_exact_mut(stride.max(1)).enumerate() {
            let source = other.entries().chunks_exact(other.stride);
            row.iter_mut().zip(source).for_each(|(entry, source)| *entry = source[column]);
        }
    }

    /// The number of rows.
    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns, without the padding.
    #[inline(always)]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The length of a padded row.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.stride
    }

    /// All padded rows, end to end.
    #[inline(always)]
    pub fn entries(&self) -> &[f64] {
        &self.data[self.start..][..self.rows * self.stride]
    }

    /// All padded rows, end to end.
    #[inline(always)]
    pub fn entries_mut(&mut self) -> &mut [f64] {
        &mut self.data[self.start..][..self.rows * self.stride]
    }

    /// A padded row.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.data[self.start + row * self.stride..][..self.stride]
    }

    /// A padded row.
    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.data[self.start + row * self.stride..][..self.stride]
    }

    /// Two padded rows, with `upper < lower`.
    #[inline(always)]
    pub fn two_rows(&mut self, upper: usize, lower: usize) -> (&mut [f64], &mut [f64]) {
        let stride = self.stride;
        let (above, below) = self.data[self.start..].split_at_mut(lower * stride);
        (&mut above[upper * stride..][..stride], &mut below[..stride])
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;

    #[inline(always)]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.data[self.start + row * self.stride + column]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[inline(always)]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.data[self.start + row * self.stride + column]
    }
}
