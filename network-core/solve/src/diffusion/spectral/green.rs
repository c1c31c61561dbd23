//! The Green's function of a phase, between the channels and degrees of one element.

use super::direction::Direction::Inward;
use super::modes::{Eigenbasis, Modes};
use super::propagator::Propagator;
use baryo_math::dense::{LANES, Lanes, Matrix, chunks, chunks_mut};
use multiversion::multiversion;

#[derive(Default)]
pub struct Green {
    /// The W that F causes directly: the sum over modes of T times the mode's two couplings.
    pub matrix: Matrix,
    /// For each set, the lower triangle of T, column after column, by entry and mode.
    responses: [Matrix; 2],
    /// Products of two channels' couplings, by mode and pair.
    pairs: Matrix,
    /// By entry of the triangle and pair.
    blocks: Matrix,
}

/// The pairs of channels are taken this many at a time, which keeps their table small.
const PAIRS: usize = 5 * LANES;

impl Green {
    pub fn assemble(
        &mut self,
        basis: &Eigenbasis,
        propagators: &[Propagator; 2],
        channels: usize,
        terms: usize,
    ) -> &Matrix {
        let (size, entries) = (basis.modes[Inward].vectors.rows(), terms * (terms + 1) / 2);
        for ((response, propagator), sense) in
            self.responses.iter_mut().zip(propagators).zip([1.0, -1.0])
        {
            response.reshape(entries, size);
            tabulate(response, propagator, sense);
        }
        self.matrix.reset(channels * terms, channels * terms);
        let mut remaining = (0..channels).flat_map(|c| (0..=c).map(move |d| (c, d)));
        let mut batch = [(0, 0); PAIRS];
        loop {
            let count =
                batch.iter_mut().zip(&mut remaining).map(|(slot, pair)| *slot = pair).count();
            if count == 0 {
                return &self.matrix;
            }
            self.blocks.reset(entries, count);
            for (modes, response) in basis.modes.iter().zip(&self.responses) {
                self.pairs.reset(size, count);
                for mode in 0..size {
                    let couplings = modes.by_mode.row(mode);
                    for (product, &(c, d)) in
                        self.pairs.row_mut(mode).iter_mut().zip(&batch[..count])
                    {
                        *product = couplings[c] * couplings[d];
                    }
                }
                self.blocks.add_product(1.0, response, &self.pairs);
            }
            self.scatter(&batch[..count], terms);
        }
    }

    /// Writes each pair's triangle, and its mirror image, to the pair's two blocks.
    fn scatter(&mut self, pairs: &[(usize, usize)], terms: usize) {
        let (stride, matrix) = (self.matrix.stride(), self.matrix.entries_mut());
        let mut rows = self.blocks.entries().chunks_exact(self.blocks.stride());
        for b in 0..terms {
            for (a, values) in (b..terms).zip(&mut rows) {
                let sign = if (a + b) % 2 == 0 { 1.0 } else { -1.0 };
                for (&(c, d), &value) in pairs.iter().zip(values) {
                    for corner in [(c * stride + d) * terms, (d * stride + c) * terms] {
                        matrix[corner + a * stride + b] = value;
                        matrix[corner + b * stride + a] = sign * value;
                    }
                }
            }
        }
    }
}

/// A mode that travels against ξ has the transposed response.
#[multiversion(targets("x86_64+avx2"))]
fn tabulate(response: &mut Matrix, propagator: &Propagator, sense: f64) {
    let step = response.stride() / LANES;
    let entries = chunks_mut(response.entries_mut());
    for (block, degrees) in propagator.lanes().enumerate() {
        let mut place = block;
        for (b, column) in degrees.iter().enumerate() {
            entries[place] = column.diagonal.0;
            place += step;
            let mut entry = column.below * sense;
            for row in &degrees[b + 1..] {
                entries[place] = entry.0;
                place += step;
                entry = entry * (row.ratio * sense);
            }
        }
    }
}

/// How forces meet one set of modes at the ends of an element, by force and mode.
#[derive(Default)]
pub struct Couplings {
    pub outer: Matrix,
    /// The same, with the odd degrees negated.
    pub inner: Matrix,
}

impl Couplings {
    pub fn assemble(
        &mut self,
        modes: &Modes,
        propagator: &Propagator,
        channels: usize,
        terms: usize,
    ) {
        for end in [&mut self.outer, &mut self.inner] {
            end.reshape(channels * terms, modes.vectors.rows());
        }
        let step = self.outer.stride() / LANES;
        let (outer, inner) =
            (chunks_mut(self.outer.entries_mut()), chunks_mut(self.inner.entries_mut()));
        for channel in 0..channels {
            for (block, (degrees, coupling)) in
                propagator.lanes().zip(chunks(modes.by_channel.row(channel))).enumerate()
            {
                for (a, degree) in degrees.iter().enumerate() {
                    let (place, value) =
                        ((channel * terms + a) * step + block, degree.entry * Lanes(*coupling));
                    outer[place] = value.0;
                    inner[place] = (value * if a % 2 == 0 { 1.0 } else { -1.0 }).0;
                }
            }
        }
    }
}
