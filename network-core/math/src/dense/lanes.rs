//! Eight numbers at a time, with the best instructions that the processor has.
//!
//! A kernel is generic in a [`Simd`] token, and [`with_simd!`](crate::with_simd) calls it. It and
//! all that it calls must be `#[inline(always)]`, or they would not get those instructions.

use crate::elementary::Arithmetic;
pub use fearless_simd::prelude::*;
#[doc(hidden)]
pub use fearless_simd::{Level, dispatch};

/// How many numbers go through the same arithmetic together.
pub const LANES: usize = 8;

/// Those numbers, in registers.
pub type Lanes<S> = fearless_simd::f64x8<S>;

/// The same in memory.
pub type Chunk = [f64; LANES];

/// Evaluates an expression with the token of the processor's instructions.
#[cfg(not(target_arch = "x86_64"))]
#[macro_export]
macro_rules! with_simd {
    ($simd:ident => $kernel:expr) => {
        $crate::dense::lanes::dispatch!($crate::dense::lanes::Level::new(), $simd => $kernel)
    };
}

/// Evaluates an expression with the token of the processor's instructions.
// This is `dispatch!` without its copy for SSE 4.2, which gains nothing here.
#[cfg(target_arch = "x86_64")]
#[macro_export]
macro_rules! with_simd {
    ($simd:ident => $kernel:expr) => {{
        use $crate::dense::lanes::{Level, Simd};
        let level = Level::new();
        if let Some($simd) = level.as_avx512() {
            Simd::vectorize(
                $simd,
                #[inline(always)]
                || $kernel,
            )
        } else if let Some($simd) = level.as_avx2() {
            Simd::vectorize(
                $simd,
                #[inline(always)]
                || $kernel,
            )
        } else {
            let $simd = level.as_sse2().expect("every x86-64 processor has SSE2");
            $crate::dense::lanes::out_of_line(
                #[inline(always)]
                || $kernel,
            )
        }
    }};
}

/// Keeps a kernel's plain copy out of its caller, which would otherwise set up its stack each time.
#[doc(hidden)]
#[inline(never)]
pub fn out_of_line<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}

/// Whether one register holds all the lanes. Then there are also twice as many registers.
pub const fn is_wide<S: Simd>() -> bool {
    S::f64s::LEN == LANES
}

/// The arithmetic on single numbers that rounds as [`Lanes`] does.
#[inline(always)]
pub fn arithmetic<S: Simd>(_: S) -> Arithmetic {
    Arithmetic { is_fused: S::f64s::LEN > 2 || cfg!(target_arch = "aarch64") }
}

/// The numbers of a chunk.
#[inline(always)]
pub fn load<S: Simd>(simd: S, chunk: &Chunk) -> Lanes<S> {
    Lanes::load_array_ref(simd, chunk)
}

/// `value` in every lane.
#[inline(always)]
pub fn splat<S: Simd>(simd: S, value: f64) -> Lanes<S> {
    Lanes::splat(simd, value)
}

/// The place of each lane in its chunk.
pub(super) const PLACES: Chunk = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];

/// Marks the first `count` lanes.
#[inline(always)]
pub fn below<S: Simd>(simd: S, count: usize) -> fearless_simd::mask64x8<S> {
    load(simd, &PLACES).simd_lt(f64::from(count as i32))
}

/// Marks the lane of `column`, if that lies in the chunk `index`.
#[inline(always)]
pub fn only<S: Simd>(simd: S, index: usize, column: usize) -> fearless_simd::mask64x8<S> {
    (load(simd, &PLACES) + f64::from((index * LANES) as i32)).simd_eq(f64::from(column as i32))
}

/// `length`, rounded up to whole lanes.
#[inline(always)]
pub const fn padded(length: usize) -> usize {
    (length + LANES - 1) & !(LANES - 1)
}

/// A padded row, in chunks.
#[inline(always)]
pub fn chunks(row: &[f64]) -> &[Chunk] {
    row.as_chunks().0
}

/// A padded row, in chunks.
#[inline(always)]
pub fn chunks_mut(row: &mut [f64]) -> &mut [Chunk] {
    row.as_chunks_mut().0
}

/// The scalar product of two padded rows, within a kernel.
#[inline(always)]
pub fn dot_in<S: Simd>(simd: S, a: &[f64], b: &[f64]) -> f64 {
    let mut sum = splat(simd, 0.0);
    for (a, b) in chunks(a).iter().zip(chunks(b)) {
        sum = load(simd, a).mul_add(load(simd, b), sum);
    }
    sum.reduce_sum()
}

/// `sum += factor * row`, for padded rows, within a kernel.
#[inline(always)]
pub fn add_scaled_in<S: Simd>(simd: S, sum: &mut [f64], factor: f64, row: &[f64]) {
    for (sum, row) in chunks_mut(sum).iter_mut().zip(chunks(row)) {
        load(simd, row).mul_add(factor, load(simd, sum)).store_array(sum);
    }
}

/// `result = factor * a * b`, entry by entry, for padded rows, within a kernel.
#[inline(always)]
pub fn set_product_in<S: Simd>(simd: S, result: &mut [f64], factor: f64, a: &[f64], b: &[f64]) {
    for ((result, a), b) in chunks_mut(result).iter_mut().zip(chunks(a)).zip(chunks(b)) {
        (load(simd, a) * factor * load(simd, b)).store_array(result);
    }
}

/// The scalar product of two padded rows.
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    with_simd!(simd => dot_in(simd, a, b))
}

/// `sum += factor * row`, for padded rows.
pub fn add_scaled(sum: &mut [f64], factor: f64, row: &[f64]) {
    with_simd!(simd => add_scaled_in(simd, sum, factor, row));
}

/// The least and the greatest of 0 and some numbers, which need no padding. Both are NaN if any
/// number is not finite.
pub fn extremes(numbers: &[f64]) -> [f64; 2] {
    let (whole, rest) = numbers.as_chunks();
    let mut last = [0.0; LANES];
    match numbers.last_chunk() {
        Some(chunk) => last = *chunk,
        None => last[..rest.len()].copy_from_slice(rest),
    }
    with_simd!(simd => {
        let [mut least, mut greatest, mut zeros] = [splat(simd, 0.0); 3];
        for chunk in whole.iter().chain([&last]) {
            let lanes = load(simd, chunk);
            [least, greatest] = [least.min(lanes), greatest.max(lanes)];
            zeros = lanes.mul_add(0.0, zeros);
        }
        [least.reduce_min() + zeros.reduce_sum(), greatest.reduce_max() + zeros.reduce_sum()]
    })
}

/// Covers `$width` chunks with tiles of up to four, which stay in registers. The body sees where
/// its tile starts, and the tile's width as a constant.
macro_rules! for_each_tile {
    ($width:expr, $first:ident, $WIDTH:ident => $body:expr) => {{
        let (mut $first, width) = (0, $width);
        while $first < width {
            match width - $first {
                1 => for_each_tile!(@1, $first, $WIDTH => $body),
                2 => for_each_tile!(@2, $first, $WIDTH => $body),
                3 | 5 | 6 => for_each_tile!(@3, $first, $WIDTH => $body),
                _ => for_each_tile!(@4, $first, $WIDTH => $body),
            }
        }
    }};
    (@$count:literal, $first:ident, $WIDTH:ident => $body:expr) => {{
        const $WIDTH: usize = $count;
        $body;
        $first += $WIDTH;
    }};
}
pub(super) use for_each_tile;

/// Repeats the body with each lane as a constant, so that arrays over the lanes stay in registers.
macro_rules! for_each_lane {
    ($LANE:ident => $body:expr) => { for_each_lane!(@[0 1 2 3 4 5 6 7] $LANE => $body) };
    (@[$($lane:literal)*] $LANE:ident => $body:expr) => {$({
        const $LANE: usize = $lane;
        $body;
    })*};
}
pub(super) use for_each_lane;

#[inline(always)]
pub(super) fn store_tile<S: Simd, const WIDTH: usize>(
    tile: [Lanes<S>; WIDTH],
    chunks: &mut [Chunk; WIDTH],
) {
    for (lanes, chunk) in tile.iter().zip(chunks) {
        lanes.store_array(chunk);
    }
}

/// The numbers of a tile.
#[inline(always)]
pub(super) fn load_tile<S: Simd, const WIDTH: usize>(
    simd: S,
    chunks: &[Chunk; WIDTH],
) -> [Lanes<S>; WIDTH] {
    let mut tile = [splat(simd, 0.0); WIDTH];
    for (lanes, chunk) in tile.iter_mut().zip(chunks) {
        *lanes = load(simd, chunk);
    }
    tile
}

/// The tile from the chunk `first` in each of the `rows`, which lie `stride` chunks apart.
#[inline(always)]
pub(super) fn tiles<const WIDTH: usize>(
    mut rows: &[Chunk],
    stride: usize,
    first: usize,
) -> impl Iterator<Item = &[Chunk; WIDTH]> {
    // With this known, one comparison a row is left.
    assert!(first <= stride && WIDTH <= stride - first);
    std::iter::from_fn(move || {
        let (row, rest) = rows.split_at_checked(stride)?;
        rows = rest;
        row[first..].first_chunk()
    })
}

/// The same, to write to.
#[inline(always)]
pub(super) fn tiles_mut<const WIDTH: usize>(
    mut rows: &mut [Chunk],
    stride: usize,
    first: usize,
) -> impl Iterator<Item = &mut [Chunk; WIDTH]> {
    assert!(first <= stride && WIDTH <= stride - first);
    std::iter::from_fn(move || {
        let (row, rest) = std::mem::take(&mut rows).split_at_mut_checked(stride)?;
        rows = rest;
        row[first..].first_chunk_mut()
    })
}
