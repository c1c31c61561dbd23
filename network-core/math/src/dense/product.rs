//! Products of matrices.

use super::lanes::*;
use super::matrix::{Matrix, Part, PartMut};
use crate::with_simd;

/// A product takes this many rows of its right factor at a time, so that they stay in the cache.
const SLAB: usize = 64;

impl Matrix {
    /// `self = a * b`.
    #[inline(always)]
    pub fn set_product<'a>(&mut self, a: impl Into<Part<'a>>, b: impl Into<Part<'a>>) {
        let (a, b) = (a.into(), b.into());
        self.reshape(a.shape().0, b.columns);
        self.rows_from(0).set_product(a, b);
    }

    /// `self += factor * a * b`.
    #[inline(always)]
    pub fn add_product<'a>(&mut self, factor: f64, a: impl Into<Part<'a>>, b: impl Into<Part<'a>>) {
        self.rows_from(0).add_product(factor, a, b);
    }
}

impl PartMut<'_> {
    /// `self = a * b`.
    #[inline(always)]
    pub fn set_product<'a>(mut self, a: impl Into<Part<'a>>, b: impl Into<Part<'a>>) {
        multiply(&mut self, None, &a.into(), &b.into());
    }

    /// `self += factor * a * b`.
    #[inline(always)]
    pub fn add_product<'a>(mut self, factor: f64, a: impl Into<Part<'a>>, b: impl Into<Part<'a>>) {
        multiply(&mut self, Some(factor), &a.into(), &b.into());
    }
}

/// Adds the product times a factor. Without one, it replaces what was there.
#[inline(always)]
fn multiply(sum: &mut PartMut, factor: Option<f64>, a: &Part, b: &Part) {
    if b.rows > SLAB {
        multiply_in_slabs(sum, factor, *a, *b);
    } else if a.is_transposed {
        Slab::<true> { a, b, factor }.write(sum);
    } else {
        Slab::<false> { a, b, factor }.write(sum);
    }
}

fn multiply_in_slabs(sum: &mut PartMut, mut factor: Option<f64>, mut a: Part, mut b: Part) {
    loop {
        let rows = b.rows.min(SLAB);
        multiply(sum, factor, &a, &Part { rows, ..b });
        if rows == b.rows {
            return;
        }
        (b.entries, b.rows) = (&b.entries[rows * b.stride..], b.rows - rows);
        match a.is_transposed {
            true => a.entries = &a.entries[rows * a.stride..],
            false => a.first_column += rows,
        }
        factor = factor.or(Some(1.0));
    }
}

/// A right factor of few rows, and a left one whose first columns meet them.
struct Slab<'a, const TRANSPOSED: bool> {
    a: &'a Part<'a>,
    b: &'a Part<'a>,
    factor: Option<f64>,
}

impl<const TRANSPOSED: bool> Slab<'_, TRANSPOSED> {
    /// Each width is a function of its own, so that a small product sets up only what it needs.
    fn write(&self, sum: &mut PartMut) {
        for_each_tile!(padded(self.b.columns) / LANES, first, WIDTH => {
            with_simd!(simd => self.columns::<_, WIDTH>(simd, sum, first))
        });
    }

    /// `WIDTH` chunks of every row, a chunk at a time if the registers hold no more.
    #[inline(always)]
    fn columns<S: Simd, const WIDTH: usize>(&self, simd: S, sum: &mut PartMut, first: usize) {
        if const { is_wide::<S>() } {
            self.tiles::<S, WIDTH>(simd, sum, first);
        } else {
            for first in first..first + WIDTH {
                self.tiles::<S, 1>(simd, sum, first);
            }
        }
    }

    /// The same in the tallest tiles that fit.
    #[inline(always)]
    fn tiles<S: Simd, const WIDTH: usize>(&self, simd: S, sum: &mut PartMut, first: usize) {
        let rows = if TRANSPOSED { self.a.columns } else { self.a.rows };
        let mut a = Part { rows, columns: self.b.rows, ..*self.a };
        let mut places = tiles_mut::<WIDTH>(sum.chunks, sum.stride, first);
        let b =
            (chunks(self.b.entries), self.b.stride / LANES, self.b.first_column / LANES + first);
        if const { is_wide::<S>() && WIDTH <= 2 } {
            while a.rows >= 8 {
                self.tile::<S, 8, WIDTH>(simd, &mut places, &mut a, b);
            }
        }
        if const { is_wide::<S>() && WIDTH == 3 } {
            while a.rows >= 6 && a.rows != 8 {
                self.tile::<S, 6, WIDTH>(simd, &mut places, &mut a, b);
            }
        }
        while a.rows >= 4 {
            self.tile::<S, 4, WIDTH>(simd, &mut places, &mut a, b);
        }
        if a.rows >= 2 {
            self.tile::<S, 2, WIDTH>(simd, &mut places, &mut a, b);
        }
        if a.rows == 1 {
            self.tile::<S, 1, WIDTH>(simd, &mut places, &mut a, b);
        }
    }

    /// Takes `ROWS` rows off `a`, and writes their product to the next `places`.
    #[inline(always)]
    fn tile<'a, S: Simd, const ROWS: usize, const WIDTH: usize>(
        &self,
        simd: S,
        places: &mut impl Iterator<Item = &'a mut [Chunk; WIDTH]>,
        a: &mut Part,
        (b, stride, first): (&[Chunk], usize, usize),
    ) {
        let (depth, from) = (a.columns, a.first_column);
        let mut tile = [[splat(simd, 0.0); WIDTH]; ROWS];
        let b = (0..depth).zip(tiles::<WIDTH>(b, stride, first));
        if TRANSPOSED {
            let mut rest = a.entries;
            for (_, b) in b {
                let row;
                (row, rest) = rest.split_at(a.stride);
                add_outer_product(simd, &mut tile, row[from..][..ROWS].as_chunks().0[0], b);
            }
            a.first_column += ROWS;
        } else {
            // Cut to one length here, the rows need no checks of their bounds in the loop.
            let mut rows = [&a.entries[..0]; ROWS];
            for weights in &mut rows {
                let row;
                (row, a.entries) = a.entries.split_at(a.stride);
                *weights = &row[from..][..depth];
            }
            for (k, b) in b {
                let mut weights = [0.0; ROWS];
                for i in 0..ROWS {
                    weights[i] = rows[i][k];
                }
                add_outer_product(simd, &mut tile, weights, b);
            }
        }
        a.rows -= ROWS;
        if let Some(factor) = self.factor {
            for sums in &tile {
                let row = places.next().expect("a product fits its place");
                for (place, product) in row.iter_mut().zip(sums) {
                    product.mul_add(factor, load(simd, place)).store_array(place);
                }
            }
        } else {
            for sums in tile {
                store_tile(sums, places.next().expect("a product fits its place"));
            }
        }
    }
}

#[inline(always)]
fn add_outer_product<S: Simd, const ROWS: usize, const WIDTH: usize>(
    simd: S,
    tile: &mut [[Lanes<S>; WIDTH]; ROWS],
    weights: [f64; ROWS],
    row: &[Chunk; WIDTH],
) {
    let row = load_tile(simd, row);
    for i in 0..ROWS {
        for j in 0..WIDTH {
            tile[i][j] = row[j].mul_add(weights[i], tile[i][j]);
        }
    }
}
