//! Reads what the checks of a solve need from its last pass.

use super::adapt::Spectral;
use super::direction::Direction::{Inward, Outward};
use super::direction::Equations::{Adjoint, Direct};
use super::side::Side;
use crate::diagnosis::Diagnosis;
use crate::diffusion::legendre::Galerkin;
use crate::diffusion::system::System;

impl Spectral {
    /// The part of Y_B that each source gives. Only the profiles' pass includes the weak forces.
    pub fn write_parts(&self, system: System, parts: &mut Vec<f64>) {
        let (plan, factor) = (system.plan, system.problem.yield_per_integral());
        parts.clear();
        parts.resize(system.problem.layout.sources.len(), 0.0);
        for (channel, &(source, _)) in (plan.channels.len()..).zip(&plan.sources) {
            let cells = self.sides.iter().flat_map(Side::cells);
            let integral: f64 = cells.map(|cell| cell.overlap(Adjoint, channel)).sum();
            parts[source] = integral * factor * system.source_scale + 0.0;
        }
    }

    /// Call it after the integral, and before the profiles change the mesh.
    pub fn summarise(&mut self, system: System, diagnosis: &mut Diagnosis) {
        self.write_parts(system, &mut diagnosis.parts);
        diagnosis.largest_potentials.resize(system.problem.layout.species.len(), 0.0);
        let Self { sides, spare: [amplitudes, x, u], .. } = self;
        for side in sides {
            let (cells, size) = (side.cells(), side.basis.size());
            // Elements follow the sources, so a peak of u is not much higher than its value in the
            // middle of one or at its inner end.
            x.reset(2 * cells.len(), size);
            for set in [Inward, Outward] {
                amplitudes.reset(2 * cells.len(), size);
                for (index, cell) in cells.iter().enumerate() {
                    let (middle, end) = amplitudes.two_rows(2 * index, 2 * index + 1);
                    let solution = &cell.solutions[Direct];
                    let weights = &Galerkin::get(solution.terms()).at_middle;
                    solution.series[set].apply(true, 1.0, weights, middle);
                    end.copy_from_slice(solution.at_inner_end(set));
                }
                x.add_product(system.source_scale, &*amplitudes, &side.basis.modes[set].vectors);
            }
            u.set_product(&*x, &system.coordinates.to_species);
            for row in u.each_row() {
                for (largest, u) in diagnosis.largest_potentials.iter_mut().zip(row) {
                    *largest = if u.abs() > *largest { u.abs() } else { *largest };
                }
            }
        }
    }
}
