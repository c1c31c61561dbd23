//! The solution inside one element, for the equations or for their adjoint.
//!
//! The adjoint has the same modes, each travelling the other way, and the transposed matrices.

use super::direction::Direction::{Inward, Outward};
use super::direction::Equations::{Adjoint, Direct};
use super::direction::{Direction, Equations};
use super::element::Element;
use super::modes::Eigenbasis;
use super::rates::WeakTerm;
use baryo_math::dense::{Matrix, Part, dot, padded};
use std::ops::Range;

#[derive(Default)]
pub struct LocalSolution {
    /// The force in each channel, by channel and degree.
    pub forces: Matrix,
    /// The amplitudes of each set of modes, by degree and mode. Two more rows hold them at the
    /// outer end and at the inner end.
    pub series: [Matrix; 2],
    /// The potential in each channel, with the same rows.
    pub values: Matrix,
    /// The inward amplitudes at the outer end, less those that are reflections.
    arriving: Vec<f64>,
    /// The W that there would be without F, over channels and degrees.
    unforced: Vec<f64>,
}

/// Working memory for the sweeps.
#[derive(Default)]
pub struct Scratch {
    load: Matrix,
    /// Vectors over the columns of an element's response, and over its rows.
    columns: Vec<f64>,
    rows: Vec<f64>,
    amplitudes: Vec<f64>,
}

/// What a local solution belongs to.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub element: &'a Element,
    pub basis: &'a Eigenbasis,
    pub equations: Equations,
}

impl LocalSolution {
    pub fn terms(&self) -> usize {
        self.forces.columns()
    }

    /// The mean square of the force in a channel.
    pub fn force_square(&self, channel: usize) -> f64 {
        dot(self.forces.row(channel), self.forces.row(channel))
    }

    /// One set's amplitudes, by degree and mode.
    pub fn coefficients(&self, set: Direction) -> Part<'_> {
        self.series[set].part(0..self.terms(), 0..self.series[set].columns())
    }

    /// One set's amplitudes at the inner end.
    pub fn at_inner_end(&self, set: Direction) -> &[f64] {
        self.series[set].row(self.terms() + 1)
    }

    /// Turns the `inward` amplitudes at the outer end into those at the inner end, as they are if
    /// nothing comes from the wall's side. `forces` must hold the sources, in the `given` channels.
    pub fn sweep_in(
        &mut self,
        context: Context,
        given: Range<usize>,
        inward: &mut [f64],
        scratch: &mut Scratch,
    ) {
        let Context { element, equations, .. } = context;
        inward.clone_into(&mut self.arriving);
        let terms = self.terms();
        zero(&mut self.unforced, element.channels.len() * terms);
        let sources = &self.forces.entries()[given.start * self.forces.stride()..];
        if inward.iter().chain(sources).all(|&x| x == 0.0) {
            return;
        }
        zero(&mut scratch.amplitudes, inward.len());
        self.respond(context, given, [inward, &mut scratch.amplitudes], &mut scratch.load);
        if element.channels.is_empty() {
            return;
        }
        for (degree, values) in self.values.each_row().take(terms).enumerate() {
            for (place, &channel) in element.channels.iter().enumerate() {
                self.unforced[place * terms + degree] = values[channel];
            }
        }
        if equations == Direct {
            self.find_forces(context, &[], scratch);
            element.outgoing.apply(false, 1.0, &scratch.rows, inward);
        } else {
            zero(&mut scratch.columns, element.response.columns());
            let factor = -element.interval.length();
            element.response.apply(true, factor, &self.unforced, &mut scratch.columns);
            let caused = &scratch.columns[self.unforced.len()..];
            inward.iter_mut().zip(caused).for_each(|(amplitude, caused)| *amplitude += caused);
        }
    }

    /// Completes the solution from the `outward` amplitudes at the inner end, and turns them into
    /// those at the outer end.
    pub fn sweep_out(&mut self, context: Context, outward: &mut [f64], scratch: &mut Scratch) {
        let (terms, channels) = (self.terms(), &context.element.channels);
        if !channels.is_empty() {
            self.find_forces(context, outward, scratch);
            for (place, &channel) in channels.iter().enumerate() {
                let forces = &scratch.rows[place * terms..][..terms];
                self.forces.row_mut(channel)[..terms].copy_from_slice(forces);
            }
        }
        self.arriving.clone_into(&mut scratch.amplitudes);
        let all = 0..self.forces.rows();
        self.respond(context, all, [&mut scratch.amplitudes, outward], &mut scratch.load);
    }

    /// Adds a weak term's force to the finished solution, which it does not change.
    pub fn add_weak_force(&mut self, element: &Element, term: &WeakTerm) {
        let (terms, mut products) = (self.terms(), element.products.row(term.shape));
        let forces = &mut self.forces.row_mut(term.channel)[..terms];
        for values in self.values.each_row().take(terms) {
            let weight = -term.factor * values[term.channel];
            forces.iter_mut().zip(products).for_each(|(force, product)| *force += weight * product);
            products = &products[terms..];
        }
    }

    /// Writes F to `scratch.rows`, for the `outward` amplitudes at the inner end, if any.
    fn find_forces(&self, context: Context, outward: &[f64], scratch: &mut Scratch) {
        let (Scratch { columns, rows, .. }, element) = (scratch, context.element);
        let Element { rates, response, outgoing, .. } = element;
        match context.equations {
            Direct => {
                zero(columns, rates.columns());
                rates.apply(true, 1.0, &self.unforced, columns);
                columns.extend_from_slice(outward);
                zero(rows, rates.rows());
                response.apply(false, -1.0, columns, rows);
            }
            Adjoint => {
                rows.clone_from(&self.unforced);
                outgoing.apply(true, element.interval.length().recip(), outward, rows);
                zero(columns, rates.columns());
                response.apply(true, 1.0, rows, columns);
                rows.fill(0.0);
                rates.apply(true, -1.0, columns, rows);
            }
        }
    }

    /// Carries both sets of modes across the element, under the forces in these `channels`.
    fn respond(
        &mut self,
        context: Context,
        channels: Range<usize>,
        [inward, outward]: [&mut [f64]; 2],
        load: &mut Matrix,
    ) {
        let Context { element, basis, equations } = context;
        let forces = self.forces.part(channels.clone(), 0..self.terms()).transposed();
        let mut carry = |set: Direction, sense: f64, amplitudes: &mut [f64]| {
            let couplings = basis.modes[set].by_channel.part(channels.clone(), 0..basis.size());
            load.set_product(forces, couplings);
            element.propagators[set].carry(sense, load, amplitudes, &mut self.series[set]);
        };
        carry(equations.outward(), -1.0, outward);
        if let Some(reflection) = &element.reflection {
            reflection.apply(equations.is_adjoint(), 1.0, outward, inward);
        }
        carry(equations.inward(), 1.0, inward);
        self.values.set_product(&self.series[Inward], &basis.modes[Inward].by_mode);
        self.values.add_product(1.0, &self.series[Outward], &basis.modes[Outward].by_mode);
    }

    /// The Legendre coefficients, by degree and species.
    pub fn by_species(&self, basis: &Eigenbasis, to_species: &Matrix) -> Matrix {
        let (mut coordinates, mut species) = (Matrix::default(), Matrix::default());
        coordinates.set_product(self.coefficients(Inward), &basis.modes[Inward].vectors);
        coordinates.add_product(1.0, self.coefficients(Outward), &basis.modes[Outward].vectors);
        species.set_product(&coordinates, to_species);
        species
    }
}

/// Makes a padded vector of zeros.
pub fn zero(vector: &mut Vec<f64>, len: usize) {
    vector.clear();
    vector.resize(padded(len), 0.0);
}
