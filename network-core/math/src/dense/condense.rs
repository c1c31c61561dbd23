//! Elimination of some of the unknowns of a linear system, with partial pivoting.

use super::lanes::{LANES, Lanes, chunks, chunks_mut, dot};
use multiversion::multiversion;
use std::array::from_fn;

/// The columns that are eliminated together. Their rows fill half of the vector registers.
const WIDE: usize = 2 * LANES;

type Block = [f64; WIDE];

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
    panel: Vec<Block>,
}

impl Condensation {
    /// Makes all coefficients zero.
    pub fn reset(&mut self, rows: usize, inner: usize, outer: usize) {
        (self.rows, self.inner) = (rows, inner);
        self.stride = self.first_outer() + outer.next_multiple_of(WIDE);
        self.data.clear();
        self.data.resize(rows * self.stride + WIDE, 0.0);
        self.start = self.data.as_ptr().align_offset(size_of::<Block>()).min(WIDE);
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
        factorise(self, self.rows - passive);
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
            let (row, from) = (self.row(k), k - k % WIDE);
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
        self.inner.next_multiple_of(WIDE)
    }

    #[inline(always)]
    fn row(&self, row: usize) -> &[f64] {
        &self.data[self.start + row * self.stride..][..self.stride]
    }
}

/// Takes a block of columns at a time, and then subtracts their rows from all below.
#[multiversion(targets("x86_64+avx2"))]
fn factorise(system: &mut Condensation, candidates: usize) {
    let Condensation { data, start, rows, stride, inner, swaps, panel } = system;
    let (blocks, width) =
        (data[*start..][..*rows * *stride].as_chunks_mut::<WIDE>().0, *stride / WIDE);
    swaps.clear();
    for (block, first) in (0..*inner).step_by(WIDE).enumerate() {
        let (count, active) = (WIDE.min(*inner - first), &mut blocks[first * width..]);
        panel.clear();
        panel.extend(active.chunks_exact(width).map(|row| row[block]));
        // Each column gets its own copy of the code, in which its lane is a constant.
        macro_rules! columns {
            ($($lane:literal)*) => {$(
                if $lane < count {
                    let pivot = pivot_on::<$lane>(panel, candidates - first);
                    swaps.push(first + pivot);
                    if pivot != $lane {
                        let (upper, lower) = active.split_at_mut(pivot * width);
                        upper[$lane * width..][..width].swap_with_slice(&mut lower[..width]);
                    }
                }
            )*};
        }
        columns!(0 1 2 3 4 5 6 7);
        active.chunks_exact_mut(width).zip(&*panel).for_each(|(row, own)| row[block] = *own);

        let (above, below) = chunks_mut(active.as_flattened_mut()).split_at_mut(count * 2 * width);
        for column in 2 * (block + 1)..2 * width {
            // A short last block is filled with zeros, as its factors are.
            let (mut pivots, mut bits) = ([Lanes::default(); WIDE], [0; LANES]);
            for k in 0..WIDE {
                if k < count {
                    let own = &mut above[k * 2 * width + column];
                    bits = from_fn(|i| bits[i] | own[i].to_bits());
                    pivots[k] = (0..k).fold(Lanes(*own), |sum, j| sum - pivots[j] * panel[k][j]);
                    *own = pivots[k].0;
                }
            }
            if bits == [0; LANES] {
                continue;
            }
            for (row, factors) in below.chunks_exact_mut(2 * width).zip(&panel[count..]) {
                let pair = |k: usize| pivots[k] * factors[k] + pivots[k + 1] * factors[k + 1];
                row[column] = (Lanes(row[column]) - ((pair(0) + pair(2)) + (pair(4) + pair(6)))).0;
            }
        }
    }
}

/// Pivots on one column of the panel, leaves the multipliers there and returns the pivot's row.
#[inline(always)]
fn pivot_on<const LANE: usize>(panel: &mut [Block], candidates: usize) -> usize {
    // Sizes compare as their bits do. The lowest bits make way for the row, the first of equals
    // winning, so that the search has no branch.
    const ROW: u64 = 0xffff;
    let key = |(row, entries): (usize, &Block)| {
        (entries[LANE].to_bits() << 1) & !ROW | (ROW - row as u64)
    };
    let best = panel[..candidates].iter().enumerate().skip(LANE).map(key).fold(0, u64::max);
    let pivot = (ROW - (best & ROW)) as usize;
    panel.swap(LANE, pivot);
    let (own, inverse) = (panel[LANE], panel[LANE][LANE].recip());
    let later: Block = from_fn(|i| if i > LANE { own[i] } else { 0.0 });
    let scale: Block = from_fn(|i| if i == LANE { inverse } else { 1.0 });
    let [later, scale] = [later, scale].map(|block| [0, 1].map(|half| Lanes(chunks(&block)[half])));
    for entries in &mut panel[LANE + 1..] {
        let (factor, halves) = (entries[LANE] * inverse, chunks_mut(entries));
        for half in LANE / LANES..2 {
            let kept = if half == LANE / LANES {
                Lanes(halves[half]) * scale[half]
            } else {
                Lanes(halves[half])
            };
            halves[half] = (kept - later[half] * factor).0;
        }
    }
    pivot
}
