//! The solution inside one element, for the equations or for their adjoint.
//!
//! The adjoint has the same modes, each travelling the other way, and the transposed matrices.

use super::element::Element;
use super::medium::Medium;
use crate::dense::{Matrix, padded};

/// Which equations are solved.
#[derive(Clone, Copy, PartialEq)]
pub enum Equations {
    /// For u, which the sources drive.
    Direct,
    /// For ψ, the Y_B integral's response to a source at each place.
    Adjoint,
}

impl Equations {
    pub const BOTH: [Self; 2] = [Self::Direct, Self::Adjoint];

    pub fn is_adjoint(self) -> bool {
        self == Self::Adjoint
    }

    /// The set of modes that travels toward the wall.
    pub fn inward(self) -> usize {
        self as usize
    }

    /// The set of modes that travels away from it.
    pub fn outward(self) -> usize {
        1 - self as usize
    }
}

#[derive(Default)]
pub struct Flow {
    /// The force in each channel, by channel and degree.
    pub forces: Matrix,
    /// The potential in each channel, by degree and channel.
    pub values: Matrix,
    /// The exact potential in each channel at the outer end, and at the inner end.
    pub ends: Matrix,
    /// The amplitudes of each set of modes, by degree and mode.
    pub series: [Matrix; 2],
    /// The outward amplitudes at the inner end.
    pub departing: Vec<f64>,
    /// The inward amplitudes at the outer end, less those that are reflections.
    arriving: Vec<f64>,
    /// W, and then F, as one vector.
    packed: [Vec<f64>; 2],
    spare: Vec<f64>,
    load: Matrix,
}

/// The element that a flow passes through.
#[derive(Clone, Copy)]
pub struct Stage<'a> {
    pub element: &'a Element,
    pub medium: &'a Medium,
    pub equations: Equations,
}

impl Flow {
    /// Turns the `inward` amplitudes at the outer end into those at the inner end, as they are if
    /// nothing comes from the wall's side. `forces` must hold the sources.
    pub fn sweep_in(&mut self, stage: Stage, inward: &mut [f64]) {
        let Stage { element, equations, .. } = stage;
        self.arriving.clear();
        self.arriving.extend_from_slice(inward);
        let (terms, potentials) = (self.forces.columns(), &mut self.packed[0]);
        potentials.clear();
        potentials.resize(padded(element.channels * terms), 0.0);
        if inward.iter().chain(self.forces.entries()).all(|&x| x == 0.0) {
            return;
        }
        let mut outward = std::mem::take(&mut self.spare);
        outward.clear();
        outward.resize(inward.len(), 0.0);
        self.respond(stage, inward, &mut outward);
        self.spare = outward;
        if element.channels == 0 {
            return;
        }
        for (channel, potentials) in
            self.packed[0].chunks_mut(terms).take(element.channels).enumerate()
        {
            (0..terms).for_each(|degree| potentials[degree] = self.values[(degree, channel)]);
        }
        self.screen(stage);
        let emission = if equations.is_adjoint() { &element.excitation } else { &element.emission };
        emission.apply(equations.is_adjoint(), element.interval.length(), &self.packed[1], inward);
    }

    /// Completes the solution from the `outward` amplitudes at the inner end, and turns them into
    /// those at the outer end.
    pub fn sweep_out(&mut self, stage: Stage, outward: &mut [f64]) {
        let Stage { element, equations, .. } = stage;
        self.departing.clear();
        self.departing.extend_from_slice(outward);
        if element.channels > 0 {
            let excitation =
                if equations.is_adjoint() { &element.emission } else { &element.excitation };
            excitation.apply(equations.is_adjoint(), 1.0, outward, &mut self.packed[0]);
            self.screen(stage);
            let terms = self.forces.columns();
            for (channel, forces) in self.packed[1].chunks(terms).take(element.channels).enumerate()
            {
                self.forces.row_mut(channel)[..terms].copy_from_slice(forces);
            }
        }
        let mut inward = std::mem::take(&mut self.arriving);
        self.respond(stage, &mut inward, outward);
        self.arriving = inward;
    }

    fn screen(&mut self, stage: Stage) {
        let [potentials, forces] = &mut self.packed;
        forces.clear();
        forces.resize(potentials.len(), 0.0);
        stage.element.screening.apply(stage.equations.is_adjoint(), -1.0, potentials, forces);
    }

    /// Carries both sets of modes across the element under the present forces.
    fn respond(&mut self, stage: Stage, inward: &mut [f64], outward: &mut [f64]) {
        self.values.reset(self.forces.columns(), self.forces.rows());
        self.ends.reset(2, self.forces.rows());
        self.carry(stage, stage.equations.outward(), -1.0, outward);
        if let Some(reflection) = &stage.element.reflection {
            reflection.apply(stage.equations.is_adjoint(), 1.0, outward, inward);
        }
        self.carry(stage, stage.equations.inward(), 1.0, inward);
    }

    fn carry(&mut self, stage: Stage, set: usize, direction: f64, amplitudes: &mut [f64]) {
        let modes = &stage.medium.modes[set];
        self.load.reset(self.forces.columns(), modes.vectors.rows());
        self.load.add_transposed_product(1.0, &self.forces, &modes.by_channel);
        let entrance = usize::from(direction < 0.0);
        modes.by_mode.apply(true, 1.0, amplitudes, self.ends.row_mut(entrance));
        stage.element.propagators[set].carry(
            direction,
            &self.load,
            amplitudes,
            &mut self.series[set],
        );
        modes.by_mode.apply(true, 1.0, amplitudes, self.ends.row_mut(1 - entrance));
        self.values.add_product(1.0, &self.series[set], &modes.by_mode);
    }
}
