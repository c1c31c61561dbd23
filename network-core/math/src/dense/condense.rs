//! Elimination of some of the unknowns of a linear system, with partial pivoting.

use super::lanes::*;
use crate::with_simd;

/// Equations `row · (inner, outer) = 0`, from which the inner unknowns are eliminated.
///
/// That uses up as many rows as there are inner unknowns. The others remain, as equations among
/// the outer unknowns. Rows at the end may be *passive*: they are never pivots and keep their
/// places, so they can stand for linear functions of the unknowns.
#[derive(Debug, Default)]
pub struct Condensation {
    /// Row by row: the inner columns, and from a whole block on the outer ones. It ends up as L and U.
    data: Vec<f64>,
    /// Where the first row begins, so that no block straddles a cache line.
    start: usize,
    rows: usize,
    stride: usize,
    inner: usize,
    /// The row that each step swapped in.
    swaps: Vec<usize>,
    /// The block of each row that is being eliminated.
    panel: Vec<Chunk>,
}

impl Condensation {
    /// Makes all coefficients zero.
    pub fn reset(&mut self, rows: usize, inner: usize, outer: usize) {
        (self.rows, self.inner) = (rows, inner);
        self.stride = self.first_outer() + outer.next_multiple_of(LANES);
        self.data.clear();
        self.data.resize(rows * self.stride + LANES, 0.0);
        self.start = self.data.as_ptr().align_offset(size_of::<Chunk>()).min(LANES);
    }

    /// The coefficients of the inner and of the outer unknowns in a row, each followed by zeros.
    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> (&mut [f64], &mut [f64]) {
        let first_outer = self.first_outer();
        self.data[self.start + row * self.stride..][..self.stride].split_at_mut(first_outer)
    }

    /// Eliminates, with the last `passive` rows passive. A singular system gives values that are
    /// not finite.
    pub fn eliminate(&mut self, passive: usize) {
        let candidates = self.rows - passive;
        with_simd!(simd => factorise(simd, self, candidates));
    }

    /// One of the rows that remain, over the outer unknowns and followed by zeros.
    #[inline(always)]
    pub fn remaining(&self, row: usize) -> &[f64] {
        &self.row(self.inner + row)[self.first_outer()..]
    }

    /// Sets `unknowns` to the inner unknowns that go with the `outer` ones.
    pub fn recover(&self, outer: &[f64], unknowns: &mut Vec<f64>) {
        unknowns.clear();
        unknowns.resize(self.stride, 0.0);
        unknowns[self.first_outer()..][..outer.len()].copy_from_slice(outer);
        for k in (0..self.inner).rev() {
            let (row, from) = (self.row(k), k - k % LANES);
            unknowns[k] = -dot(&row[from..], &unknowns[from..]) / row[k];
        }
        unknowns.truncate(self.inner);
    }

    /// Sets `original` to the weights of the first rows whose sum is that of the remaining rows
    /// with the weights `remaining`. This is the adjoint of the elimination.
    pub fn pull_back(&self, remaining: &[f64], original: &mut Vec<f64>) {
        original.clear();
        original.resize(self.inner, 0.0);
        original.extend(remaining);
        for row in (1..self.rows).rev() {
            let (weight, multipliers) = (original[row], &self.row(row)[..row.min(self.inner)]);
            original.iter_mut().zip(multipliers).for_each(|(sum, entry)| *sum -= weight * entry);
        }
        self.swaps.iter().enumerate().rev().for_each(|(k, &pivot)| original.swap(k, pivot));
    }

    #[inline(always)]
    fn first_outer(&self) -> usize {
        self.inner.next_multiple_of(LANES)
    }

    #[inline(always)]
    fn row(&self, row: usize) -> &[f64] {
        &self.data[self.start + row * self.stride..][..self.stride]
    }
}

/// Takes a block of columns at a time, and then subtracts their rows from all below.
#[inline(always)]
fn factorise<S: Simd>(simd: S, system: &mut Condensation, candidates: usize) {
    let Condensation { data, start, rows, stride, inner, swaps, panel } = system;
    let (blocks, width) =
        (data[*start..][..*rows * *stride].as_chunks_mut::<LANES>().0, *stride / LANES);
    swaps.clear();
    for (block, first) in (0..*inner).step_by(LANES).enumerate() {
        let (count, active) = (LANES.min(*inner - first), &mut blocks[first * width..]);
        panel.clear();
        panel.extend(active.chunks_exact(width).map(|row| row[block]));
        for lane in 0..count {
            let pivot = pivot_on(simd, panel, lane, candidates - first);
            swaps.push(first + pivot);
            if pivot != lane {
                let (upper, lower) = active.split_at_mut(pivot * width);
                upper[lane * width..][..width].swap_with_slice(&mut lower[..width]);
            }
        }
        active.chunks_exact_mut(width).zip(&*panel).for_each(|(row, own)| row[block] = *own);

        let (above, below) = active.split_at_mut(count * width);
        for column in block + 1..width {
            // A short last block is filled with zeros, as its factors are.
            let (mut pivots, mut is_zero) = ([splat(simd, 0.0); LANES], true);
            for k in 0..LANES {
                if k < count {
                    let own = &mut above[k * width + column];
                    let mut sum = load(simd, own);
                    is_zero &= sum.simd_eq(0.0).all_true();
                    for (pivot, &factor) in pivots[..k].iter().zip(&panel[k]) {
                        sum = (-*pivot).mul_add(factor, sum);
                    }
                    sum.store_array(own);
                    pivots[k] = sum;
                }
            }
            if is_zero {
                continue;
            }
            for (row, factors) in below.chunks_exact_mut(width).zip(&panel[count..]) {
                let mut sum = load(simd, &row[column]);
                for (pivot, &factor) in pivots.iter().zip(factors) {
                    sum = (-*pivot).mul_add(factor, sum);
                }
                sum.store_array(&mut row[column]);
            }
        }
    }
}

/// Pivots on one column of the panel, leaves the multipliers there and returns the pivot's row.
#[inline(always)]
fn pivot_on<S: Simd>(simd: S, panel: &mut [Chunk], lane: usize, candidates: usize) -> usize {
    let lane = lane % LANES;
    // Sizes compare as their bits do. The lowest bits make way for the row, the first of equals
    // winning, so that the search has no branch.
    const ROW: u64 = 0xffff;
    let key = |(row, entries): (usize, &Chunk)| {
        (entries[lane].to_bits() << 1) & !ROW | (ROW - row as u64)
    };
    let best = panel[..candidates].iter().enumerate().skip(lane).map(key).fold(0, u64::max);
    let pivot = (ROW - (best & ROW)) as usize;
    panel.swap(lane, pivot);
    let (own, inverse) = (load(simd, &panel[lane]), panel[lane][lane].recip());
    let later = below(simd, lane + 1).select(splat(simd, 0.0), -own);
    let is_column = only(simd, 0, lane);
    for entries in &mut panel[lane + 1..] {
        let factor = splat(simd, entries[lane]) * inverse;
        is_column.select(factor, later.mul_add(factor, load(simd, entries))).store_array(entries);
    }
    pivot
}
