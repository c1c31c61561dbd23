//! Gauss–Jordan elimination in place, a lane's width of rows at a time.

use super::lanes::*;
use super::matrix::Matrix;
use crate::with_simd;
use std::ops::Range;

/// The diagonal is the pivot unless its row has an entry this many times as large. So most panels
/// need no search, and can be eliminated in the registers.
const PATIENCE: f64 = 4.0;

/// The working memory of [`invert`](Self::invert).
#[derive(Debug, Default)]
pub struct Inverter {
    /// The rows that are being eliminated, and more up to a whole chunk of rows.
    panel: Matrix,
    /// The other rows' entries in the pivots' columns.
    multipliers: Matrix,
    /// Each pair of columns that was exchanged.
    swaps: Vec<(usize, usize)>,
}

impl Inverter {
    /// Turns \[A | B\] into \[A⁻¹ | A⁻¹B\]. A is square, and B starts at a whole chunk or is absent.
    ///
    /// Each pivot is chosen within its row, so the scales of the rows do not matter. A singular A
    /// gives values that are not finite.
    pub fn invert(&mut self, matrix: &mut Matrix) {
        let (size, columns) = (matrix.rows(), matrix.columns());
        self.swaps.clear();
        self.panel.reshape(LANES, columns);
        self.multipliers.reshape(size, LANES);
        for first in (0..size).step_by(LANES) {
            let own = first..size.min(first + LANES);
            with_simd!(simd => self.eliminate_panel(simd, matrix, own.clone()));
            for rows in [0..first, own.end..size].into_iter().filter(|rows| !rows.is_empty()) {
                let multipliers = self.multipliers.part(rows.clone(), 0..own.len());
                let panel = self.panel.part(0..own.len(), 0..columns);
                matrix.rows_from(rows.start).add_product(-1.0, multipliers, panel);
            }
        }
        with_simd!(simd => for &(k, pivot) in self.swaps.iter().rev() {
            let (upper, lower) = matrix.two_rows(k, pivot);
            for (upper, lower) in chunks_mut(upper).iter_mut().zip(chunks_mut(lower)) {
                let lanes = load(simd, upper);
                load(simd, lower).store_array(upper);
                lanes.store_array(lower);
            }
        });
    }

    /// Eliminates among some `rows`, and moves the multipliers out of all the others.
    #[inline(always)]
    fn eliminate_panel<S: Simd>(&mut self, simd: S, matrix: &mut Matrix, rows: Range<usize>) {
        let (size, own) = (matrix.rows(), rows.start / LANES);
        let ((entries, width), panel) = (matrix.chunks_mut(), self.panel.chunks_mut().0);
        let (rivals, places) = (own..size.div_ceil(LANES), rows.start * width..rows.end * width);
        // Where one panel has needed a search, the next is likely to.
        let is_done = self.swaps.is_empty()
            && eliminate_on_diagonal(
                simd,
                &entries[places.clone()],
                panel,
                rivals.clone(),
                rows.len(),
            );
        if !is_done {
            panel[..places.len()].copy_from_slice(&entries[places.clone()]);
            for k in 0..rows.len() {
                if let Some(pivot) = better_pivot(simd, &panel[k * width..][rivals.clone()], k) {
                    let (column, pivot) = (rows.start + k, rows.start + pivot);
                    self.swaps.push((column, pivot));
                    swap_columns(entries, width, [column, pivot]);
                    swap_columns(panel, width, [column, pivot]);
                }
                eliminate_column(simd, &mut panel[..places.len()], width, own, k);
            }
        }
        let multipliers = self.multipliers.chunks_mut().0.iter_mut();
        for (multipliers, [chunk]) in multipliers.zip(tiles_mut(entries, width, own)) {
            load(simd, chunk).store_array(multipliers);
            splat(simd, 0.0).store_array(chunk);
        }
        entries[places.clone()].copy_from_slice(&panel[..places.len()]);
    }
}

#[inline(always)]
fn swap_columns(mut rows: &mut [Chunk], width: usize, [left, right]: [usize; 2]) {
    assert!(left < right && right < width * LANES);
    while let Some(row) = rows.split_off_mut(..width) {
        row.as_flattened_mut().swap(left, right);
    }
}

/// Eliminates `count` rows into the `panel`, with the pivots on the diagonal of the first of the
/// `rivals`. Tells whether all were large enough beside the entries in those chunks.
#[inline(always)]
fn eliminate_on_diagonal<S: Simd>(
    simd: S,
    source: &[Chunk],
    panel: &mut [Chunk],
    rivals: Range<usize>,
    count: usize,
) -> bool {
    let width = panel.len() / LANES;
    let (zero, own) = (splat(simd, 0.0), rivals.start);
    // For each step: the multipliers, with the pivot's inverse in its own row's place.
    let (mut steps, mut largest) = ([[0.0; LANES]; LANES], zero);
    let mut rows = load_square(simd, &source[own..], width);
    for_each_lane!(K => if K < count {
        let (inverse, column) = (rows[K][K].recip(), only(simd, 0, K));
        let pivots = column.select(splat(simd, inverse), rows[K] * inverse);
        largest = largest.max(below(simd, K + 1).select(zero, pivots.abs()));
        for j in 0..LANES {
            steps[K][j] = rows[j][K];
            rows[j] = (-pivots).mul_add(steps[K][j], column.select(zero, rows[j]));
        }
        (steps[K][K], rows[K]) = (inverse, pivots);
    });
    // A pivot of 0 may have left nothing but NaN.
    let is_finite = rows[0].is_finite();
    store_square(rows, &mut panel[own..], width);
    // Read from memory, each multiplier is broadcast for free.
    let steps = std::hint::black_box(&steps);
    for index in 0..width {
        if index == own {
            continue;
        }
        let (mut rows, mut sizes) = (load_square(simd, &source[index..], width), zero);
        for_each_lane!(K => {
            let pivots = rows[K] * steps[K][K];
            sizes = sizes.max(pivots.abs());
            for j in 0..LANES {
                rows[j] = (-pivots).mul_add(steps[K][j], rows[j]);
            }
            rows[K] = pivots;
        });
        store_square(rows, &mut panel[index..], width);
        if rivals.contains(&index) {
            largest = largest.max(sizes);
        }
    }
    (largest.simd_le(PATIENCE) & is_finite).all_true()
}

/// The first chunk of each of eight rows. Those that are missing are zero.
#[inline(always)]
fn load_square<S: Simd>(simd: S, rows: &[Chunk], width: usize) -> [Lanes<S>; LANES] {
    let mut square = [splat(simd, 0.0); LANES];
    for (i, lanes) in square.iter_mut().enumerate() {
        *lanes = load(simd, rows.get(i * width).unwrap_or(&[0.0; LANES]));
    }
    square
}

#[inline(always)]
fn store_square<S: Simd>(square: [Lanes<S>; LANES], rows: &mut [Chunk], width: usize) {
    for (i, lanes) in square.iter().enumerate() {
        lanes.store_array(&mut rows[i * width]);
    }
}

/// The place of a row's largest entry from `k` on, if the one at `k` will not do.
#[inline(always)]
fn better_pivot<S: Simd>(simd: S, row: &[Chunk], k: usize) -> Option<usize> {
    let own = below(simd, k).select(splat(simd, 0.0), load(simd, &row[0]).abs());
    let mut sizes = own;
    for chunk in &row[1..] {
        sizes = sizes.max(load(simd, chunk).abs());
    }
    let (largest, mut place) = (sizes.reduce_max(), k);
    for (index, chunk) in row.iter().enumerate() {
        let sizes = if index == 0 { own } else { load(simd, chunk).abs() };
        let found = sizes.simd_eq(largest).to_bitmask();
        let candidate = index * LANES + found.trailing_zeros() as usize;
        place = std::hint::select_unpredictable(found != 0, candidate, place);
    }
    (largest > PATIENCE * row[0][k].abs() && place != k).then_some(place)
}

/// One step among a panel's rows. The pivot's column makes way for that of the inverse.
#[inline(always)]
fn eliminate_column<S: Simd>(simd: S, panel: &mut [Chunk], width: usize, own: usize, k: usize) {
    let (zero, inverse) = (splat(simd, 0.0), splat(simd, panel[k * width + own][k].recip()));
    let mut multipliers = [0.0; LANES];
    for (multiplier, [chunk]) in multipliers.iter_mut().zip(tiles(panel, width, own)) {
        *multiplier = chunk[k];
    }
    for index in 0..width {
        let column = only(simd, index, own * LANES + k);
        let pivots = column.select(inverse, load(simd, &panel[k * width + index]) * inverse);
        for (&multiplier, [chunk]) in multipliers.iter().zip(tiles_mut(panel, width, index)) {
            let kept = column.select(zero, load(simd, chunk));
            (-pivots).mul_add(multiplier, kept).store_array(chunk);
        }
        pivots.store_array(&mut panel[k * width + index]);
    }
}
