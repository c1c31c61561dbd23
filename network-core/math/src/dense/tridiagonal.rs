//! Diagonalises a symmetric tridiagonal matrix by QR steps.
//!
//! A step factors the shifted matrix, with the diagonal a and the links e, as Q R, and replaces it
//! by R Q. Only two short recurrences are serial: the leading minors, and the products N of the
//! squares on R's diagonal,
//!
//! ```text
//! m(k) = a(k) m(k − 1) − e(k − 1)² m(k − 2),        N(k + 1) = m(k)² + e(k)² N(k).
//! ```
//!
//! The rotations and the new entries follow from those a chunk at a time, roots and divisions too.
//! A step has three stages, so that several matrices can take turns.

use super::lanes::*;
use super::matrix::Matrix;
use std::ops::Range;

/// The matrix is scaled until its largest entry is about this. Most factors of N are then near 1.
const LARGEST: f64 = 256.0;
/// From here N stays in range over a chunk, since each factor is a link's square or more.
const SAFE_NORMS: Range<f64> = 1e-90..1e200;

/// The matrix, and the step that is under way.
#[derive(Clone, Debug, Default)]
pub struct Tridiagonal {
    /// Row k is at place k + 1, and a chunk of places follows the last. So a chunk can be read from
    /// any row on, or from the place before it.
    diagonal: Vec<f64>,
    /// Each links its row to the next.
    links: Vec<f64>,
    /// What the entries have been multiplied by.
    scale: f64,
    /// A link of this size counts as 0.
    negligible: f64,
    /// The places of the links that the step works on. It is empty if they must be sought.
    active: Range<usize>,
    shift: f64,
    /// Its rows. There are none between two steps.
    rows: Vec<Rows>,
    /// Where its recurrences stand: m(k − 1), −e(k − 1)² m(k − 2) and N(k).
    state: [f64; 3],
    /// Its cosines and its sines.
    rotations: Matrix,
}

/// A chunk of the rows of a step.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Rows {
    diagonal: Chunk,
    links: Chunk,
    /// m(k), and before that a(k).
    minors: Chunk,
    /// N(k + 1), and before that e(k)².
    norms: Chunk,
    /// What the next chunk's m are multiplied by to stay in range, and its inverse.
    scales: [f64; 2],
}

impl Tridiagonal {
    /// Makes a matrix of zeros.
    pub fn reset(&mut self, size: usize) {
        for list in [&mut self.diagonal, &mut self.links] {
            list.clear();
            list.resize(1 + size + LANES, 0.0);
        }
        self.rotations.reshape(2, size + 1);
        self.rows.clear();
        self.active = size..size;
    }

    /// Sets the `link` of a row to the one before, and its `diagonal`.
    #[inline(always)]
    pub fn set_row(&mut self, row: usize, link: f64, diagonal: f64) {
        (self.links[row], self.diagonal[row + 1]) = (link, diagonal);
    }

    /// Call it once the matrix is written.
    #[inline(always)]
    pub fn normalise(&mut self, negligible: f64) {
        let sizes = self.diagonal.iter().chain(&self.links).map(|entry| entry.abs().to_bits());
        let largest = f64::from_bits(sizes.fold(1e-300f64.to_bits(), u64::max));
        self.scale = LARGEST * inverse_root(largest).powi(2);
        self.negligible = (negligible * self.scale).max(LARGEST * f64::EPSILON);
        for list in [&mut self.diagonal, &mut self.links] {
            list.iter_mut().for_each(|entry| *entry *= self.scale);
        }
    }

    /// The eigenvalues, once no step is left.
    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.diagonal[1..self.diagonal.len() - LANES].iter().map(|value| value / self.scale)
    }

    /// Begins a step with Wilkinson's shift, deflating from the bottom. Returns its number of
    /// chunks, which is 0 if no step is left.
    #[inline(always)]
    pub fn begin_step<S: Simd>(&mut self, simd: S) -> usize {
        let is_link = |link: &f64| link.abs() > self.negligible;
        let Some(last) = self.links[..self.active.end].iter().rposition(is_link) else { return 0 };
        let (mut start, end) = (self.active.start, last + 1);
        if start >= end {
            start = 1 + self.links[..last].iter().rposition(|link| !is_link(link)).unwrap_or(0);
        }
        let (own, link) = (self.diagonal[end], self.links[last]);
        let gap = 0.5 * (self.diagonal[last] - own);
        let shift = own - link * link / (gap + (gap * gap + link * link).sqrt().copysign(gap));
        (self.active, self.shift, self.state) = (start..end, shift, [1.0, 0.0, 1.0]);

        let places = start..start + padded(end - start + 1);
        let mut distances = distances(simd, end - start);
        let entries =
            chunks(&self.diagonal[places.clone()]).iter().zip(chunks(&self.links[places]));
        for (diagonal, links) in entries {
            let links = distances.simd_gt(0.0).select(load(simd, links), splat(simd, 0.0));
            self.rows.push(Rows {
                diagonal: *diagonal,
                links: links.to_array(),
                minors: (load(simd, diagonal) - shift).to_array(),
                norms: (links * links).to_array(),
                scales: [1.0; 2],
            });
            distances -= LANES as f64;
        }
        self.rows.len()
    }

    /// Runs the two recurrences over one chunk of the step, if it has that.
    #[inline(always)]
    pub fn recur<S: Simd>(&mut self, simd: S, chunk: usize) {
        let Some(Rows { minors, norms, scales, .. }) = self.rows.get_mut(chunk) else { return };
        let [mut minor, mut correction, mut norm] = self.state;
        for (entry, square) in minors.iter_mut().zip(norms) {
            (minor, correction) =
                (arithmetic(simd).mul_add(*entry, minor, correction), -*square * minor);
            norm = arithmetic(simd).mul_add(*square, norm, minor * minor);
            (*entry, *square) = (minor, norm);
        }
        self.state = [minor, correction, norm];
        if !SAFE_NORMS.contains(&norm) {
            let scale = inverse_root(norm);
            (self.state, *scales) =
                ([minor * scale, correction * scale, norm * scale * scale], [scale, scale.recip()]);
        }
    }

    /// Completes the step, if there is one, and turns the rows of `vectors` with it.
    #[inline(always)]
    pub fn finish_step<S: Simd>(&mut self, simd: S, vectors: &mut Matrix) {
        let (Range { start, end }, count) = (self.active.clone(), self.rows.len());
        let Some(last_rows) = self.rows.last() else { return };
        let (zero, one) = (splat(simd, 0.0), splat(simd, 1.0));
        // Each lane completes the row before its own.
        let places = start - 1..start - 1 + count * LANES;
        let diagonals = &mut chunks_mut(&mut self.diagonal[places.clone()])[..count];
        let links = &mut chunks_mut(&mut self.links[places])[..count];
        let (cosines, sines) = self.rotations.two_rows(0, 1);
        let rotations =
            chunks_mut(cosines)[..count].iter_mut().zip(&mut chunks_mut(sines)[..count]);
        // Of the chunk before. Only their last lanes count.
        let [mut roots, mut inverses, mut last_cosines, mut last_sines, mut gammas] =
            [one, one, one, zero, zero];
        let (mut distances, mut least_link) = (distances(simd, end - start), splat(simd, LARGEST));
        let first_distance = distances[0];
        for (((rows, diagonal), links), (cosines, sines)) in
            self.rows.iter().zip(diagonals).zip(links).zip(rotations)
        {
            let (minors, root) = (load(simd, &rows.minors), load(simd, &rows.norms).sqrt());
            let inverse = one / root;
            let (root_before, inverse_before) = (after(roots, root), after(inverses, inverse));
            let (cosine, sine) =
                (minors * inverse, load(simd, &rows.links) * root_before * inverse);
            cosine.store_array(cosines);
            sine.store_array(sines);
            let gamma = after(last_cosines, cosine) * (minors * inverse_before);

            let is_new = distances.simd_ge(0.0) & distances.simd_lt(first_distance);
            let new_diagonal = after(gammas, gamma) + (load(simd, &rows.diagonal) - gamma);
            let new_links = after(last_sines, sine) * (root * inverse_before);
            is_new.select(new_diagonal, load(simd, diagonal)).store_array(diagonal);
            is_new.select(new_links, load(simd, links)).store_array(links);
            let is_inner = is_new & distances.simd_gt(0.0);
            least_link = is_inner.select(least_link.min(new_links.abs()), least_link);
            [roots, inverses, last_cosines, last_sines, gammas] =
                [root * rows.scales[0], inverse * rows.scales[1], cosine, sine, gamma];
            distances -= LANES as f64;
        }
        let (length, lane) = (end - start, (end - start) % LANES);
        self.diagonal[end] = self.shift + gammas[lane];
        if least_link.simd_le(self.negligible).any_true() {
            self.active.start = end;
        }
        // The last row only takes the sign that keeps R's diagonal positive.
        let (sign, (rows, width)) = (1f64.copysign(last_rows.minors[lane]), vectors.chunks_mut());
        let rotations = [&cosines[..length], &sines[..length]];
        turn(simd, &mut rows[(start - 1) * width..], width, rotations, sign);
        self.rows.clear();
    }
}

/// How far each lane is from the place `last`.
#[inline(always)]
fn distances<S: Simd>(simd: S, last: usize) -> Lanes<S> {
    splat(simd, f64::from(last as i32)) - load(simd, &PLACES)
}

/// Moves `lanes` up by one, behind the last of the `earlier` ones.
#[inline(always)]
fn after<S: Simd>(earlier: Lanes<S>, lanes: Lanes<S>) -> Lanes<S> {
    earlier.slide::<{ LANES - 1 }>(lanes)
}

/// A power of two near 1/√x, by which to scale without rounding.
#[inline(always)]
fn inverse_root(x: f64) -> f64 {
    let exponent = (x.to_bits() >> 52) & 0x7ff;
    f64::from_bits(((3 * 1023 - exponent) / 2) << 52)
}

/// Rotates each row with the next in turn, and multiplies the last by `sign`.
#[inline(always)]
fn turn<S: Simd>(
    simd: S,
    rows: &mut [Chunk],
    width: usize,
    [cosines, sines]: [&[f64]; 2],
    sign: f64,
) {
    for_each_tile!(width, first, WIDTH => {
        let mut tiles = tiles_mut::<WIDTH>(rows, width, first);
        let Some(mut place) = tiles.next() else { return };
        let mut upper = load_tile(simd, place);
        for ((&cosine, &sine), next) in cosines.iter().zip(sines).zip(tiles) {
            for ((upper, lower), place) in upper.iter_mut().zip(load_tile(simd, next)).zip(place) {
                upper.mul_add(cosine, lower * sine).store_array(place);
                *upper = (-*upper).mul_add(sine, lower * cosine);
            }
            place = next;
        }
        for (&upper, place) in upper.iter().zip(place) {
            (upper * sign).store_array(place);
        }
    });
}
