//! The Green's function of a phase, between the channels and degrees of one element.

use super::blocks;
use super::modes::{Eigenbasis, Modes};
use super::propagator::Propagator;
use baryo_math::dense::Matrix;
use baryo_math::dense::lanes::*;
use baryo_math::with_simd;

/// The working memory of [`assemble`](Self::assemble).
#[derive(Default)]
pub struct Green {
    /// The lower triangle of one set's response T, column after column, by entry and mode.
    response: Matrix,
    /// By entry of the triangle and pair of channels.
    triangles: Matrix,
    /// By entry of the square and pair of channels.
    squares: Matrix,
    /// The transpose of that.
    blocks: Matrix,
}

impl Green {
    /// Writes the W that F causes directly, to the left of `matrix`: the sum over modes of T times
    /// the mode's two couplings.
    pub fn assemble(
        &mut self,
        basis: &Eigenbasis,
        propagators: &[Propagator; 2],
        channels: usize,
        matrix: &mut Matrix,
    ) {
        let terms = propagators[0].terms();
        for ((modes, propagator), sense) in basis.modes.iter().zip(propagators).zip([1.0, -1.0]) {
            self.response.reshape(terms * (terms + 1) / 2, modes.pairs.rows());
            with_simd!(simd => tabulate(simd, &mut self.response, propagator, sense));
            if sense > 0.0 {
                self.triangles.set_product(&self.response, &modes.pairs);
            } else {
                self.triangles.add_product(1.0, &self.response, &modes.pairs);
            }
        }
        self.squares.reshape(terms * terms, self.triangles.columns());
        with_simd!(simd => mirror(simd, &self.triangles, terms, &mut self.squares));
        self.blocks.transpose_from(&self.squares);
        blocks::spread(&self.blocks, channels, terms, matrix);
    }
}

/// A mode that travels against ξ has the transposed response.
#[inline(always)]
fn tabulate<S: Simd>(simd: S, response: &mut Matrix, propagator: &Propagator, sense: f64) {
    let (entries, width) = response.chunks_mut();
    for block in 0..width {
        let (degrees, mut place) = (propagator.degrees(block), block);
        for (b, column) in degrees.iter().enumerate() {
            load(simd, &column.diagonal).store_array(&mut entries[place]);
            place += width;
            let mut entry = load(simd, &column.below) * sense;
            for row in &degrees[b + 1..] {
                entry.store_array(&mut entries[place]);
                place += width;
                entry *= load(simd, &row.ratio) * sense;
            }
        }
    }
}

/// The entry (b, a) is (−1)ᵃ⁺ᵇ times the entry (a, b).
#[inline(always)]
fn mirror<S: Simd>(simd: S, triangles: &Matrix, terms: usize, squares: &mut Matrix) {
    let ((triangles, width), (squares, _)) = (triangles.chunks(), squares.chunks_mut());
    for block in 0..width {
        let mut place = block;
        for b in 0..terms {
            let mut sign = splat(simd, 1.0);
            for a in b..terms {
                let entry = load(simd, &triangles[place]);
                entry.store_array(&mut squares[(a * terms + b) * width + block]);
                (entry * sign).store_array(&mut squares[(b * terms + a) * width + block]);
                (place, sign) = (place + width, -sign);
            }
        }
    }
}

/// An end of an element.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Outer,
    Inner,
}

/// How forces meet one set of modes at an end, times `factor`. It is written by force and mode, to
/// the right of `matrix`.
pub fn write_couplings(
    (modes, propagator): (&Modes, &Propagator),
    channels: &[usize],
    end: End,
    factor: f64,
    matrix: &mut Matrix,
) {
    let ((entries, stride), (couplings, width)) = (matrix.chunks_mut(), modes.by_channel.chunks());
    // The odd polynomials change their sign from one end to the other.
    let alternation = if end == End::Inner { -1.0 } else { 1.0 };
    with_simd!(simd => for block in 0..width {
        let mut place = stride - width + block;
        for channel in channels {
            let mut coupling = load(simd, &couplings[channel * width + block]) * factor;
            for degree in propagator.degrees(block) {
                (load(simd, &degree.entry) * coupling).store_array(&mut entries[place]);
                (place, coupling) = (place + stride, coupling * alternation);
            }
        }
    });
}
