//! The solution inside one element, for the equations or for their adjoint.
//!
//! The adjoint has the same modes, each travelling the other way, and the transposed matrices.

use super::direction::Direction::{Inward, Outward};
use super::direction::{Direction, Equations};
use super::element::Element;
use super::modes::Eigenbasis;
use baryo_math::dense::{Matrix, padded};

#[derive(Default)]
pub struct LocalSolution {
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
    /// W and F, each as one vector over channels and degrees.
    packed_values: Vec<f64>,
    packed_forces: Vec<f64>,
    spare: Vec<f64>,
    load: Matrix,
}

/// What a local solution belongs to.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub element: &'a Element,
    pub basis: &'a Eigenbasis,
    pub equations: Equations,
}

impl LocalSolution {
    /// Turns the `inward` amplitudes at the outer end into those at the inner end, as they are if
    /// nothing comes from the wall's side. `forces` must hold the sources.
    pub fn sweep_in(&mut self, context: Context, inward: &mut [f64]) {
        let Context { element, equations, .. } = context;
        self.arriving.clear();
        self.arriving.extend_from_slice(inward);
        let (terms, potentials) = (self.forces.columns(), &mut self.packed_values);
        potentials.clear();
        potentials.resize(padded(element.channels * terms), 0.0);
        if inward.iter().chain(self.forces.entries()).all(|&x| x == 0.0) {
            return;
        }
        let mut outward = std::mem::take(&mut self.spare);
        outward.clear();
        outward.resize(inward.len(), 0.0);
        self.respond(context, inward, &mut outward);
        self.spare = outward;
        if element.channels == 0 {
            return;
        }
        for (channel, potentials) in
            self.packed_values.chunks_mut(terms).take(element.channels).enumerate()
        {
            (0..terms).for_each(|degree| potentials[degree] = self.values[(degree, channel)]);
        }
        self.apply_t_matrix(context);
        let outgoing = if equations.is_adjoint() { &element.incoming } else { &element.outgoing };
        outgoing.apply(
            equations.is_adjoint(),
            element.interval.length(),
            &self.packed_forces,
            inward,
        );
    }

    /// Completes the solution from the `outward` amplitudes at the inner end, and turns them into
    /// those at the outer end.
    pub fn sweep_out(&mut self, context: Context, outward: &mut [f64]) {
        let Context { element, equations, .. } = context;
        self.departing.clear();
        self.departing.extend_from_slice(outward);
        if element.channels > 0 {
            let incoming =
                if equations.is_adjoint() { &element.outgoing } else { &element.incoming };
            incoming.apply(equations.is_adjoint(), 1.0, outward, &mut self.packed_values);
            self.apply_t_matrix(context);
            let terms = self.forces.columns();
            for (channel, forces) in
                self.packed_forces.chunks(terms).take(element.channels).enumerate()
            {
                self.forces.row_mut(channel)[..terms].copy_from_slice(forces);
            }
        }
        let mut inward = std::mem::take(&mut self.arriving);
        self.respond(context, &mut inward, outward);
        self.arriving = inward;
    }

    fn apply_t_matrix(&mut self, context: Context) {
        let (potentials, forces) = (&self.packed_values, &mut self.packed_forces);
        forces.clear();
        forces.resize(potentials.len(), 0.0);
        context.element.t_matrix.apply(context.equations.is_adjoint(), -1.0, potentials, forces);
    }

    /// Carries both sets of modes across the element under the present forces.
    fn respond(&mut self, context: Context, inward: &mut [f64], outward: &mut [f64]) {
        self.values.reset(self.forces.columns(), self.forces.rows());
        self.ends.reset(2, self.forces.rows());
        self.carry(context, context.equations.outward(), -1.0, outward);
        if let Some(reflection) = &context.element.reflection {
            reflection.apply(context.equations.is_adjoint(), 1.0, outward, inward);
        }
        self.carry(context, context.equations.inward(), 1.0, inward);
    }

    /// `sense` is 1 along ξ, toward the wall, and −1 against it.
    fn carry(&mut self, context: Context, set: Direction, sense: f64, amplitudes: &mut [f64]) {
        let modes = &context.basis.modes[set];
        self.load.reset(self.forces.columns(), modes.vectors.rows());
        self.load.add_transposed_product(1.0, &self.forces, &modes.by_channel);
        let entrance = usize::from(sense < 0.0);
        modes.by_mode.apply(true, 1.0, amplitudes, self.ends.row_mut(entrance));
        context.element.propagators[set].carry(
            sense,
            &self.load,
            amplitudes,
            &mut self.series[set],
        );
        modes.by_mode.apply(true, 1.0, amplitudes, self.ends.row_mut(1 - entrance));
        self.values.add_product(1.0, &self.series[set], &modes.by_mode);
    }
}

/// A solution's Legendre coefficients, by degree and species.
pub fn series_by_species(
    basis: &Eigenbasis,
    solution: &LocalSolution,
    to_species: &Matrix,
) -> Matrix {
    let (mut coordinates, mut species) = (Matrix::default(), Matrix::default());
    coordinates.set_product(&solution.series[Inward], &basis.modes[Inward].vectors);
    coordinates.add_product(1.0, &solution.series[Outward], &basis.modes[Outward].vectors);
    species.set_product(&coordinates, to_species);
    species
}
