//! Writes the statements of the network.

mod forces;
mod insertions;
pub mod lines;
mod species;
mod sphalerons;
mod three_body;
mod writer;

pub use species::thermal_params;

use crate::channels;
use crate::particles::Spectrum;
use crate::phases::Phases;
use crate::problem::Problem;
use crate::theory::Theory;
use lines::Lines;
use std::collections::HashSet;
use writer::Writer;

pub fn write(
    theory: &mut Theory,
    phases: &Phases,
    spectrum: &Spectrum,
    lines: &mut Lines,
    warnings: &mut Vec<Problem>,
) -> Result<(), Problem> {
    let mut vertices = channels::gather(theory, spectrum, &phases.yukawa, 3);
    vertices.extend(channels::gather(theory, spectrum, &phases.potential, 3));
    let mut mixings = channels::gather(theory, spectrum, &phases.wall_masses, 2);
    // How the bubble's own fields relax has not been calculated.
    let is_in_wall = |&particle: &usize| {
        spectrum.particles[particle].parents.iter().any(|field| phases.wall_fields.contains(field))
    };
    mixings.retain(|channel| !channel.particles.iter().any(is_in_wall));

    let is_used = vec![false; theory.scatterings.len()];
    let mut writer = Writer { theory, spectrum, lines, warnings, is_used, fades: HashSet::new() };
    let forces = writer.forces(&mixings)?;
    writer.turning_masses(&phases.wall_masses);
    writer.species(&forces);
    writer.three_body(vertices)?;
    writer.insertions(mixings)?;
    writer.weak_scattering();
    writer.sphalerons()?;
    writer.mass_warnings();
    writer.check_scatterings()
}
