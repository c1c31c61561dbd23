//! One element of the wall, and how it reflects modes.
//!
//! The modes solve the settled equations exactly, so the only unknowns are the forces
//! F = −M W that the unsettled part M of the rates exerts in a few channels, W being the potential
//! there. Vectors over channels and degrees are indexed by `place * terms + degree`, with the
//! channel's place among the strong ones.

use super::blocks;
use super::direction::Direction::{Inward, Outward};
use super::green::{End, Green, write_couplings};
use super::modes::Eigenbasis;
use super::propagator::Propagator;
use super::rates::Rates;
use super::sampling::{Interval, Samples};
use crate::diffusion::legendre::Galerkin;
use baryo_math::dense::lanes::*;
use baryo_math::dense::{Inverter, Matrix};
use baryo_math::with_simd;

#[derive(Default)]
pub struct Element {
    pub interval: Interval,
    pub samples: Samples,
    /// By shape: see [`Galerkin::products`].
    pub products: Matrix,
    /// The channels whose forces are solved for: the strong ones, or none beyond the wall.
    pub channels: Vec<usize>,
    pub propagators: [Propagator; 2],
    /// At the outer end, the inward amplitudes that outward ones come back as; `None` if nothing does.
    pub reflection: Option<Matrix>,
    /// The same at the inner end.
    pub inner_reflection: Matrix,
    /// M.
    pub rates: Matrix,
    /// (1 + M G)⁻¹ times \[1 | M P\]. P is the W that outward amplitudes at the inner end cause.
    pub response: Matrix,
    /// The inward amplitudes at the inner end that F causes.
    pub outgoing: Matrix,
    /// What the error estimate needs of each of those channels.
    pub measures: Vec<Measures>,
    /// M by pair of channels, the serial of the modes, and the length. With the outer reflection,
    /// the matrices follow from these alone.
    made_from: (Matrix, u64, f64),
}

pub struct Measures {
    /// The diagonal of the Green's matrix G at the lowest degree.
    pub green_lowest: f64,
    /// The same at the highest.
    pub green_highest: f64,
    /// The rate with which a layer at an end acts, if spread over what the polynomials resolve. A
    /// strong rate makes the layer thinner, as one over its root.
    pub layer_rate: f64,
    /// |M G| at the highest degree.
    pub strength: f64,
}

/// Working memory for [`Element::condense`].
#[derive(Default)]
pub struct Scratch {
    pub rates: Rates,
    blocks: Matrix,
    green: Green,
    /// \[G | P\].
    potentials: Matrix,
    /// The inward amplitudes that return at the outer end, for the same columns.
    returned: Matrix,
    couplings: Matrix,
    by_mode: Matrix,
    inverter: Inverter,
}

impl Element {
    /// Those of a channel, if its force is solved for.
    pub fn measures_of(&self, channel: usize) -> Option<&Measures> {
        self.channels.binary_search(&channel).ok().map(|place| &self.measures[place])
    }

    /// Eliminates the element's forces, and finds the reflection at its inner end from the `outer`
    /// one. Its matrices are kept if they would come out the same.
    pub fn condense(
        &mut self,
        basis: &Eigenbasis,
        galerkin: &Galerkin,
        outer: Option<&Matrix>,
        scratch: &mut Scratch,
    ) {
        let (length, terms) = (self.interval.length(), galerkin.terms);
        self.products.set_product(&self.samples.values, &galerkin.products);
        let pairs = 0..blocks::place(self.channels.len(), 0);
        let factors = scratch.rates.factors.part(pairs, 0..self.products.rows());
        scratch.blocks.set_product(factors, &self.products);
        let (blocks, modes, old_length) = &mut self.made_from;
        if (*modes, *old_length) == (basis.serial, length)
            && *blocks == scratch.blocks
            && self.reflection.as_ref() == outer
        {
            return;
        }
        std::mem::swap(blocks, &mut scratch.blocks);
        (*modes, *old_length) = (basis.serial, length);

        for (propagator, modes) in self.propagators.iter_mut().zip(&basis.modes) {
            propagator.set(&modes.decay, length, terms);
        }
        match outer {
            Some(outer) => self.reflection.get_or_insert_default().copy_from(outer),
            None => self.reflection = None,
        }
        self.transmit(basis.size());
        self.measures.clear();
        if self.channels.is_empty() {
            return;
        }
        let forces = self.channels.len() * terms;
        scratch.potentials.reshape(forces, padded(forces) + basis.size());
        scratch.green.assemble(
            basis,
            &self.propagators,
            self.channels.len(),
            &mut scratch.potentials,
        );
        let green = |i: usize| scratch.potentials[(i, i)];
        self.measures.extend((0..self.channels.len()).map(|c| Measures {
            green_lowest: green(c * terms),
            green_highest: green((c + 1) * terms - 1),
            layer_rate: 0.0,
            strength: 0.0,
        }));
        self.link_to_ends(basis, scratch);
        self.eliminate(terms, scratch);
        let to_inner_end = self.response.part(0..forces, padded(forces)..self.response.columns());
        self.inner_reflection.add_product(-1.0, &self.outgoing, to_inner_end);
    }

    /// The inner reflection as it would be without forces.
    fn transmit(&mut self, size: usize) {
        let Some(outer) = &self.reflection else { return self.inner_reflection.reset(size, size) };
        self.inner_reflection.reshape(size, size);
        let [inward, outward] = self.propagators.each_ref().map(|set| &set.transmission[..]);
        let rows = self.inner_reflection.each_row_mut().zip(outer.each_row()).zip(inward);
        with_simd!(simd => for ((inner, outer), &inward) in rows {
            set_product_in(simd, inner, inward, outer, outward);
        });
    }

    /// Finds P and the outgoing, and adds to G what comes back from further out.
    fn link_to_ends(&mut self, basis: &Eigenbasis, scratch: &mut Scratch) {
        let Scratch { potentials, returned, couplings, by_mode, .. } = scratch;
        let [inward, outward] =
            [Inward, Outward].map(|set| (&basis.modes[set], &self.propagators[set]));
        let (forces, length) = (potentials.rows(), self.interval.length());
        write_couplings(outward, &self.channels, End::Inner, 1.0, potentials);
        couplings.reshape(forces, basis.size());
        write_couplings(inward, &self.channels, End::Inner, length, couplings);
        self.outgoing.transpose_from(couplings);
        let Some(reflection) = &self.reflection else { return };

        write_couplings(outward, &self.channels, End::Outer, length, couplings);
        by_mode.transpose_from(couplings);
        returned.reshape(basis.size(), potentials.columns());
        returned.rows_from(0).set_product(reflection, &*by_mode);
        let rows = returned.each_row_mut().zip(self.outgoing.each_row_mut());
        let rows = rows.zip(reflection.each_row()).zip(&inward.1.transmission);
        with_simd!(simd => for (((returned, outgoing), reflection), &transmission) in rows {
            let (of_forces, of_amplitudes) = returned.split_at_mut(outgoing.len());
            add_scaled_in(simd, outgoing, transmission, of_forces);
            set_product_in(simd, of_amplitudes, 1.0, reflection, &outward.1.transmission);
        });
        write_couplings(inward, &self.channels, End::Outer, 1.0, couplings);
        potentials.add_product(1.0, &*couplings, &*returned);
    }

    /// Finds M and the response.
    fn eliminate(&mut self, terms: usize, scratch: &mut Scratch) {
        let Scratch { rates, potentials, inverter, .. } = scratch;
        let (forces, columns) = (potentials.rows(), potentials.columns());
        self.rates.reshape(forces, forces);
        blocks::spread(&self.made_from.0, self.channels.len(), terms, &mut self.rates);
        self.response.reshape(forces, columns);
        for (c, band) in rates.bands.iter().enumerate() {
            let (own, linked) = (c * terms..(c + 1) * terms, band.start * terms..band.end * terms);
            self.response.rows_from(own.start).set_product(
                self.rates.part(own, linked.clone()),
                potentials.part(linked, 0..columns),
            );
        }
        (0..forces).for_each(|i| self.response[(i, i)] += 1.0);
        inverter.invert(&mut self.response);
        for (c, measures) in self.measures.iter_mut().enumerate() {
            let highest = (c + 1) * terms - 1;
            let effective = dot(self.rates.row(highest), self.response.row(highest)).abs();
            let bare = self.rates[(highest, highest)].abs();
            measures.strength = bare * measures.green_highest;
            measures.layer_rate = effective.max((bare * effective).sqrt());
        }
    }
}
