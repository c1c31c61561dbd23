//! A row-major matrix whose rows are padded to whole lanes.

use super::lanes::{Chunk, LANES, chunks, chunks_mut, padded};
use std::ops::{Index, IndexMut, Range};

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

/// A rectangle of a matrix, or its transpose, as a factor of a product.
///
/// A right factor is read in whole chunks, so it must start at one.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    /// Whole rows, from its first on.
    pub(super) entries: &'a [f64],
    pub(super) stride: usize,
    pub(super) first_column: usize,
    /// As stored.
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) is_transposed: bool,
}

/// The place of a product in a matrix. It is written in whole chunks.
pub struct PartMut<'a> {
    /// Whole rows, from its first on.
    pub(super) chunks: &'a mut [Chunk],
    /// In chunks.
    pub(super) stride: usize,
}

impl Matrix {
    /// Makes this a matrix of zeros.
    #[inline]
    pub fn reset(&mut self, rows: usize, columns: usize) {
        self.reshape(rows, columns);
        self.entries_mut().fill(0.0);
    }

    /// Sets the size only. The caller must write every entry, the padding too.
    #[inline(always)]
    pub fn reshape(&mut self, rows: usize, columns: usize) {
        (self.rows, self.columns, self.stride) = (rows, columns, padded(columns));
        if self.data.len() < rows * self.stride + LANES {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        self.data.resize(self.rows * self.stride + LANES, 0.0);
        self.start = self.data.as_ptr().align_offset(size_of::<Chunk>()).min(LANES);
    }

    /// Makes this a copy of `other`.
    pub fn copy_from(&mut self, other: &Self) {
        self.reshape(other.rows, other.columns);
        self.entries_mut().copy_from_slice(other.entries());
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

    /// Each padded row in turn. There are none if there are no columns.
    #[inline(always)]
    pub fn each_row(&self) -> impl Iterator<Item = &[f64]> {
        let (mut rest, stride) = (self.entries(), self.stride.max(1));
        // `chunks_exact` would spend a division on counting them.
        std::iter::from_fn(move || rest.split_off(..stride))
    }

    /// Each padded row in turn. There are none if there are no columns.
    #[inline(always)]
    pub fn each_row_mut(&mut self) -> impl Iterator<Item = &mut [f64]> {
        let stride = self.stride.max(1);
        let mut rest = self.entries_mut();
        std::iter::from_fn(move || rest.split_off_mut(..stride))
    }

    /// All chunks, and how many make a row.
    #[inline(always)]
    pub fn chunks(&self) -> (&[Chunk], usize) {
        (chunks(self.entries()), self.stride / LANES)
    }

    /// All chunks, and how many make a row.
    #[inline(always)]
    pub fn chunks_mut(&mut self) -> (&mut [Chunk], usize) {
        let width = self.stride / LANES;
        (chunks_mut(self.entries_mut()), width)
    }

    /// A rectangle.
    #[inline(always)]
    pub fn part(&self, rows: Range<usize>, columns: Range<usize>) -> Part<'_> {
        Part {
            entries: &self.data[self.start + rows.start * self.stride..],
            stride: self.stride,
            first_column: columns.start,
            rows: rows.len(),
            columns: columns.len(),
            is_transposed: false,
        }
    }

    /// The place for a product whose first row goes to `row`.
    #[inline(always)]
    pub fn rows_from(&mut self, row: usize) -> PartMut<'_> {
        let (chunks, stride) = self.chunks_mut();
        PartMut { chunks: &mut chunks[row * stride..], stride }
    }

    /// The transpose, as a left factor.
    #[inline(always)]
    pub fn transposed(&self) -> Part<'_> {
        Part::from(self).transposed()
    }
}

impl Part<'_> {
    /// The transpose, as a left factor.
    #[inline(always)]
    #[must_use]
    pub fn transposed(self) -> Self {
        Self { is_transposed: !self.is_transposed, ..self }
    }

    /// The numbers of rows and of columns.
    #[inline(always)]
    pub fn shape(&self) -> (usize, usize) {
        if self.is_transposed { (self.columns, self.rows) } else { (self.rows, self.columns) }
    }
}

impl<'a> From<&'a Matrix> for Part<'a> {
    #[inline(always)]
    fn from(matrix: &'a Matrix) -> Self {
        matrix.part(0..matrix.rows, 0..matrix.columns)
    }
}

/// Bit by bit, so that equal matrices give equal results.
impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        let mut pairs = self.entries().iter().zip(other.entries());
        (self.rows, self.columns) == (other.rows, other.columns)
            && pairs.all(|(a, b)| a.to_bits() == b.to_bits())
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
