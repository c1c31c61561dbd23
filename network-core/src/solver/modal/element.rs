//! One element of the wall, and how it reflects modes.
//!
//! The modes solve the settled equations exactly, so the only unknowns are the forces
//! F = −M W that the unsettled part M of the rates exerts in a few channels, W being the potential
//! there. Vectors over channels and degrees are indexed by `channel * terms + degree`.

use super::green::{Couplings, Green};
use super::legendre::Rule;
use super::medium::Medium;
use super::propagator::Propagator;
use super::sampling::{Interval, Samples};
use crate::dense::{Matrix, add_scaled, solve_in_place};
use crate::solver::Reduced;

#[derive(Default)]
pub struct Element {
    pub interval: Interval,
    pub samples: Samples,
    /// By shape: see [`Rule::products`].
    pub products: Matrix,
    /// The channels in which rates vary here: all, or none beyond the wall.
    pub channels: usize,
    pub propagators: [Propagator; 2],
    /// At the outer end, the inward amplitudes that outward ones come back as; `None` if nothing does.
    pub reflection: Option<Matrix>,
    /// F = −screening · W, for the W that there would be without F.
    pub screening: Matrix,
    /// The W that outward amplitudes at the inner end cause.
    pub excitation: Matrix,
    /// The inward amplitudes at the inner end that F causes, per length.
    pub emission: Matrix,
    /// The W that the highest degree of F causes in its own channel.
    pub compliance: Vec<f64>,
    /// The same for the lowest degree.
    pub mean_compliance: Vec<f64>,
    /// In each channel, the rate with which a layer at an end acts, if spread over what the
    /// polynomials resolve. A rate that screens makes the layer thinner, as one over its root.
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
        reduced: Reduced,
        medium: &Medium,
        rule: &Rule,
        scratch: &mut Scratch,
        inner: &mut Matrix,
    ) {
        let (size, length) = (reduced.plan.unknowns, self.interval.length());
        for (propagator, modes) in self.propagators.iter_mut().zip(&medium.modes) {
            propagator.set(&modes.decay, length, rule.terms);
        }
        inner.reset(size, size);
        if let Some(outer) = &self.reflection {
            let [inward, outward] = &self.propagators;
            for row in 0..size {
                let entries =
                    inner.row_mut(row).iter_mut().zip(outer.row(row)).zip(&outward.survival);
                entries
                    .for_each(|((entry, outer), out)| *entry = inward.survival[row] * outer * out);
            }
        }
        self.products.set_product(&self.samples.values, &rule.products);
        self.compliance.clear();
        if self.channels == 0 {
            return;
        }
        let green = scratch.green.assemble(medium, &self.propagators, self.channels, rule.terms);
        let highest = (1..=self.channels).map(|channel| channel * rule.terms - 1);
        self.mean_compliance.clear();
        self.mean_compliance
            .extend((0..self.channels).map(|c| green[(c * rule.terms, c * rule.terms)]));
        self.compliance.extend(highest.clone().map(|i| green[(i, i)]));
        for ((couplings, modes), propagator) in
            scratch.couplings.iter_mut().zip(&medium.modes).zip(&self.propagators)
        {
            couplings.assemble(modes, propagator, self.channels, rule.terms);
        }
        self.link_to_ends(scratch);
        self.assemble_rates(reduced, rule.terms, scratch);
        self.layer_rates.clear();
        self.layer_rates.extend(highest.clone().map(|i| self.screening[(i, i)].abs()));
        solve_in_place(&mut scratch.system, &mut self.screening);
        for (rate, i) in self.layer_rates.iter_mut().zip(highest) {
            let screened = self.screening[(i, i)].abs();
            *rate = screened.max((*rate * screened).sqrt());
        }
        scratch.product.set_product(&self.emission, &self.screening);
        inner.add_product(-length, &scratch.product, &self.excitation);
    }

    /// Finds the excitation and the emission, and adds to W what comes back from further out.
    fn link_to_ends(&mut self, scratch: &mut Scratch) {
        let Scratch { green, couplings: [inward, outward], product, .. } = scratch;
        self.emission.transpose_from(&inward.inner);
        self.excitation.copy_from(&outward.inner);
        let Some(reflection) = &self.reflection else { return };
        scratch.system.transpose_from(&outward.outer);
        product.set_product(reflection, &scratch.system);
        green.matrix.add_product(self.interval.length(), &inward.outer, product);
        for (mode, survival) in self.propagators[0].survival[..product.rows()].iter().enumerate() {
            add_scaled(self.emission.row_mut(mode), *survival, product.row(mode));
        }
        product.copy_from(reflection);
        for row in product.entries_mut().chunks_exact_mut(reflection.stride()) {
            row.iter_mut()
                .zip(&self.propagators[1].survival)
                .for_each(|(x, survival)| *x *= survival);
        }
        self.excitation.add_product(1.0, &inward.outer, product);
    }

    /// Writes M to `screening`, and 1 + M · green to `system`.
    fn assemble_rates(&mut self, reduced: Reduced, terms: usize, scratch: &mut Scratch) {
        let forces = self.channels * terms;
        self.screening.reset(forces, forces);
        for reaction in &reduced.plan.reactions {
            let Some((shape, channels)) = &reaction.profile else { continue };
            let rate = reduced.problem.constants.rates[reaction.index];
            for (&(c, x), &(d, y)) in
                channels.iter().flat_map(|c| channels.iter().map(move |d| (c, d)))
            {
                for (a, products) in
                    self.products.row(*shape).chunks_exact(terms).take(terms).enumerate()
                {
                    let block = &mut self.screening.row_mut(c * terms + a)[d * terms..];
                    block
                        .iter_mut()
                        .zip(products)
                        .for_each(|(m, product)| *m += rate * x * y * product);
                }
            }
        }
        scratch.system.set_sparse_product(&self.screening, &scratch.green.matrix);
        (0..forces).for_each(|i| scratch.system[(i, i)] += 1.0);
    }
}
