//! Turns the coordinates so that each absent charge lies along one of them, which is then dropped.
//!
//! The carriers of such a charge share one drift, so turning among them keeps the equations' form.

use baryo_ir::network::Combination;
use baryo_math::dense::{Matrix, add_scaled, dot};

/// A charge is kept if less than this share of it, or of n_left, is left beside the charges before
/// it. The direction of the remainder would have lost more than two digits.
const LEAST_SHARE: f64 = 1e-2;

#[derive(Default)]
pub struct Reflections {
    /// Row by row, each Householder normal, of length √2.
    normals: Matrix,
    /// The unknown along which each has put its charge.
    pivots: Vec<usize>,
    /// The other unknowns.
    kept: Vec<usize>,
    /// The weights of n_left, reflected.
    left: Matrix,
    overlaps: Matrix,
}

impl Reflections {
    /// Returns the unknowns that remain. The last column of `channels` is n_left.
    pub fn find(
        &mut self,
        charges: &[Combination<f64>],
        scales: &[f64],
        channels: &Matrix,
    ) -> &[usize] {
        let Self { normals, pivots, kept, left, .. } = self;
        normals.reset(charges.len(), scales.len());
        left.reset(1, scales.len());
        let left = left.row_mut(0);
        (0..scales.len()).for_each(|i| left[i] = channels[(i, channels.columns() - 1)]);
        let least_left = LEAST_SHARE * LEAST_SHARE * dot(left, left);
        pivots.clear();
        for charge in charges {
            let (earlier, rest) = normals.entries_mut().split_at_mut(pivots.len() * left.len());
            let normal = &mut rest[..left.len()];
            normal.fill(0.0);
            charge.iter().for_each(|&(i, weight)| normal[i] = weight / scales[i]);
            let least = LEAST_SHARE * LEAST_SHARE * dot(normal, normal);
            for (earlier, &pivot) in earlier.chunks_exact(left.len()).zip(&*pivots) {
                add_scaled(normal, -dot(earlier, normal), earlier);
                normal[pivot] = 0.0;
            }
            let square = dot(normal, normal);
            let left_over = dot(left, left) - dot(left, normal).powi(2) / square;
            if !(square > least && left_over > least_left) {
                continue;
            }
            // About the largest entry, the reflection hardly mixes a rare species with the others.
            let sizes = normal.iter().map(|entry| entry.abs().to_bits()).enumerate();
            let pivot = sizes.max_by_key(|size| size.1).map_or(0, |size| size.0);
            let norm = square.sqrt().copysign(normal[pivot]);
            let scale = (square + normal[pivot] * norm).sqrt().recip();
            normal[pivot] += norm;
            normal.iter_mut().for_each(|entry| *entry *= scale);
            add_scaled(left, -dot(normal, left), normal);
            left[pivot] = 0.0;
            pivots.push(pivot);
        }
        kept.clear();
        kept.extend((0..scales.len()).filter(|unknown| !pivots.contains(unknown)));
        kept
    }

    /// Writes each coordinate that remains as a row over the scaled unknowns.
    pub fn write_axes(&mut self, axes: &mut Matrix) {
        let (size, unknowns) = (self.kept.len(), self.normals.columns());
        axes.reset(size, unknowns);
        self.kept.iter().enumerate().for_each(|(row, &unknown)| axes[(row, unknown)] = 1.0);
        for index in (0..self.pivots.len()).rev() {
            self.overlaps.reset(1, size);
            axes.apply(false, 1.0, self.normals.row(index), self.overlaps.row_mut(0));
            let normal = self.normals.part(index..index + 1, 0..unknowns);
            axes.add_product(-1.0, self.overlaps.transposed(), normal);
        }
    }
}
