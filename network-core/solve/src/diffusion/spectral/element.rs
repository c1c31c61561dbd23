//! One element of the wall, and how it reflects modes.
//!
//! The modes solve the settled equations exactly, so the only unknowns are the forces
//! F = −M W that the unsettled part M of the rates exerts in a few channels, W being the potential
//! there. Vectors over channels and degrees are indexed by `channel * terms + degree`.

use super::direction::Direction::{Inward, Outward};
use super::green::{Couplings, Green};
use super::modes::Eigenbasis;
use super::propagator::Propagator;
use super::sampling::{Interval, Samples};
use crate::diffusion::legendre::Galerkin;
use crate::diffusion::system::System;
use baryo_ir::network::Slot;
use baryo_math::dense::{Matrix, add_scaled, solve_in_place};

#[derive(Default)]
pub struct Element {
    pub interval: Interval,
    pub samples: Samples,
    /// By shape: see [`Galerkin::products`].
    pub products: Matrix,
    /// The channels in which rates vary here: all, or none beyond the wall.
    pub channels: usize,
    pub propagators: [Propagator; 2],
    /// At the outer end, the inward amplitudes that outward ones come back as; `None` if nothing does.
    pub reflection: Option<Matrix>,
    /// The T-matrix (1 + M G)⁻¹ M. It gives F = −T W from the W that there would be without F.
    pub t_matrix: Matrix,
    /// The W that outward amplitudes at the inner end cause.
    pub incoming: Matrix,
    /// The inward amplitudes at the inner end that F causes, per length.
    pub outgoing: Matrix,
    /// The diagonal of the Green's matrix G at the highest degree, by channel.
    pub green_highest: Vec<f64>,
    /// The same for the lowest degree.
    pub green_lowest: Vec<f64>,
    /// In each channel, the rate with which a layer at an end acts, if spread over what the
    /// polynomials resolve. A strong rate makes the layer thinner, as one over its root.
    pub layer_rates: Vec<f64>,
}

/// Working memory for [`Element::condense`].
#[derive(Default)]
pub struct Scratch {
    green: Green,
    /// The couplings of the inward and of the outward modes.
    couplings: [Couplings; 2],
    system: Matrix,
    product: Matrix,
}

impl Element {
    /// Eliminates the element's forces, and finds the reflection at its `inner` end.
    pub fn condense(
        &mut self,
        system: System,
        basis: &Eigenbasis,
        galerkin: &Galerkin,
        scratch: &mut Scratch,
        inner: &mut Matrix,
    ) {
        let (size, length) = (system.plan.unknowns, self.interval.length());
        for (propagator, modes) in self.propagators.iter_mut().zip(&basis.modes) {
            propagator.set(&modes.decay, length, galerkin.terms);
        }
        inner.reset(size, size);
        if let Some(outer) = &self.reflection {
            let [inward, outward] = &self.propagators;
            for row in 0..size {
                let entries =
                    inner.row_mut(row).iter_mut().zip(outer.row(row)).zip(&outward.transmission);
                entries.for_each(|((entry, outer), out)| {
                    *entry = inward.transmission[row] * outer * out
                });
            }
        }
        self.products.set_product(&self.samples.values, &galerkin.products);
        self.green_highest.clear();
        if self.channels == 0 {
            return;
        }
        let green = scratch.green.assemble(basis, &self.propagators, self.channels, galerkin.terms);
        let highest = (1..=self.channels).map(|channel| channel * galerkin.terms - 1);
        self.green_lowest.clear();
        self.green_lowest
            .extend((0..self.channels).map(|c| green[(c * galerkin.terms, c * galerkin.terms)]));
        self.green_highest.extend(highest.clone().map(|i| green[(i, i)]));
        for ((couplings, modes), propagator) in
            scratch.couplings.iter_mut().zip(&basis.modes).zip(&self.propagators)
        {
            couplings.assemble(modes, propagator, self.channels, galerkin.terms);
        }
        self.link_to_ends(scratch);
        self.assemble_rates(system, galerkin.terms, scratch);
        self.layer_rates.clear();
        self.layer_rates.extend(highest.clone().map(|i| self.t_matrix[(i, i)].abs()));
        solve_in_place(&mut scratch.system, &mut self.t_matrix);
        for (rate, i) in self.layer_rates.iter_mut().zip(highest) {
            let effective = self.t_matrix[(i, i)].abs();
            *rate = effective.max((*rate * effective).sqrt());
        }
        scratch.product.set_product(&self.outgoing, &self.t_matrix);
        inner.add_product(-length, &scratch.product, &self.incoming);
    }

    /// Finds the incoming and the outgoing, and adds to W what comes back from further out.
    fn link_to_ends(&mut self, scratch: &mut Scratch) {
        let Scratch { green, couplings: [inward, outward], product, .. } = scratch;
        self.outgoing.transpose_from(&inward.inner);
        self.incoming.copy_from(&outward.inner);
        let Some(reflection) = &self.reflection else { return };
        scratch.system.transpose_from(&outward.outer);
        product.set_product(reflection, &scratch.system);
        green.matrix.add_product(self.interval.length(), &inward.outer, product);
        for (mode, transmission) in
            self.propagators[Inward].transmission[..product.rows()].iter().enumerate()
        {
            add_scaled(self.outgoing.row_mut(mode), *transmission, product.row(mode));
        }
        product.copy_from(reflection);
        for row in product.entries_mut().chunks_exact_mut(reflection.stride()) {
            row.iter_mut()
                .zip(&self.propagators[Outward].transmission)
                .for_each(|(x, transmission)| *x *= transmission);
        }
        self.incoming.add_product(1.0, &inward.outer, product);
    }

    /// Writes M to `t_matrix`, and 1 + M · green to `system`.
    fn assemble_rates(&mut self, system: System, terms: usize, scratch: &mut Scratch) {
        let forces = self.channels * terms;
        self.t_matrix.reset(forces, forces);
        for reaction in &system.plan.reactions {
            let Some((shape, channels)) = &reaction.profile else { continue };
            let rate = system.problem.constants[Slot::Rate][reaction.index];
            for (&(c, x), &(d, y)) in
                channels.iter().flat_map(|c| channels.iter().map(move |d| (c, d)))
            {
                for (a, products) in
                    self.products.row(*shape).chunks_exact(terms).take(terms).enumerate()
                {
                    let block = &mut self.t_matrix.row_mut(c * terms + a)[d * terms..];
                    block
                        .iter_mut()
                        .zip(products)
                        .for_each(|(m, product)| *m += rate * x * y * product);
                }
            }
        }
        scratch.system.set_sparse_product(&self.t_matrix, &scratch.green.matrix);
        (0..forces).for_each(|i| scratch.system[(i, i)] += 1.0);
    }
}
