//! Reads what the checks of a solve need from its last pass.

use super::adapt::Spectral;
use super::direction::Equations::{Adjoint, Direct};
use crate::diagnosis::Diagnosis;
use crate::diffusion::legendre::MAX_TERMS;
use crate::diffusion::system::System;
use crate::polynomials::polynomials;
use baryo_math::dense::padded;

/// The places in each element at which u is looked at. Elements follow the sources, so a peak of u
/// is not much higher than its value at one of these.
const PLACES: [f64; 2] = [0.5, 1.0];

impl Spectral {
    /// Call it after the integral, and before the profiles change the mesh.
    pub fn summarise(&mut self, system: System, diagnosis: &mut Diagnosis) {
        let (plan, layout) = (system.plan, system.problem.layout);
        diagnosis.parts.resize(layout.sources.len(), 0.0);
        diagnosis.largest_potentials.resize(layout.species.len(), 0.0);
        let weights = PLACES.map(|place| {
            let mut polynomials = polynomials(place);
            [(); MAX_TERMS].map(|()| polynomials.next().unwrap_or(0.0))
        });
        let Self { sides, vectors: [amplitudes, x], .. } = self;
        for side in sides {
            for (channel, &(source, _)) in (plan.channels.len()..).zip(&plan.sources) {
                diagnosis.parts[source] +=
                    side.cells().iter().map(|cell| cell.overlap(Adjoint, channel)).sum::<f64>();
            }
            for (cell, weights) in
                side.cells().iter().flat_map(|cell| weights.iter().map(move |w| (cell, w)))
            {
                zero(x, plan.unknowns);
                for (series, modes) in cell.solutions[Direct].series.iter().zip(&side.basis.modes) {
                    zero(amplitudes, plan.unknowns);
                    series.apply(true, 1.0, weights, amplitudes);
                    modes.vectors.apply(true, 1.0, amplitudes, x);
                }
                for (largest, species) in diagnosis.largest_potentials.iter_mut().zip(&plan.species)
                {
                    *largest = largest
                        .max(system.coordinates.value(species, x).abs() * system.source_scale);
                }
            }
        }
        let factor = system.problem.yield_per_integral();
        diagnosis
            .parts
            .iter_mut()
            .for_each(|part| *part = *part * factor * system.source_scale + 0.0);
    }
}

fn zero(vector: &mut Vec<f64>, len: usize) {
    vector.clear();
    vector.resize(padded(len), 0.0);
}
