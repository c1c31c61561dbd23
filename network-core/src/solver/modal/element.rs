//! One element of the wall, and how it reflects modes.
//!
//! The modes solve the settled equations exactly, so the only unknowns are the forces
//! F = −M W that the unsettled part M of the rates exerts in a few channels, W being the potential
//! there. Vectors over channels and degrees are indexed by `channel * terms + degree`.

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
}

/// Working memory for [`Element::condense`].
#[derive(Default)]
pub struct Scratch {
    coupling: Matrix,
    green: Matrix,
    system: Matrix,
    responses: [Matrix; 2],
    pairs: Matrix,
    blocks: Matrix,
    by_mode: [Matrix; 2],
    returned: Matrix,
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
        self.assemble_green(medium, rule.terms, scratch);
        self.link_to_ends(medium, rule.terms, scratch);
        self.assemble_rates(reduced, rule.terms, scratch);
        solve_in_place(&mut scratch.system, &mut self.screening);
        scratch.returned.set_product(&self.emission, &self.screening);
        inner.add_product(-length, &scratch.returned, &self.excitation);
    }

    /// The W that F causes directly: Σ over modes of T times the mode's two couplings.
    fn assemble_green(&mut self, medium: &Medium, terms: usize, scratch: &mut Scratch) {
        let Scratch { green, responses, pairs, blocks, .. } = scratch;
        let size = medium.modes[0].vectors.rows();
        let triangle = || (0..terms).flat_map(|b| (b..terms).map(move |a| (a, b)));
        for ((response, tables), direction) in
            responses.iter_mut().zip(&self.propagators).zip([1.0, -1.0])
        {
            blocks.reset(terms * (terms + 1) / 2, size);
            for (row, (a, b)) in triangle().enumerate() {
                if a <= b + 1 {
                    let (table, sign) =
                        if a == b { (&tables.diagonal, 1.0) } else { (&tables.below, direction) };
                    add_scaled(blocks.row_mut(row), sign, table.row(b));
                } else {
                    let (above, entries) = blocks.two_rows(row - 1, row);
                    let factors = above.iter().zip(tables.ratio.row(a - 1));
                    entries.iter_mut().zip(factors).for_each(|(x, (t, r))| *x = direction * t * r);
                }
            }
            response.transpose_from(blocks);
        }

        green.reset(self.channels * terms, self.channels * terms);
        for c in 0..self.channels {
            blocks.reset(c + 1, responses[0].columns());
            for (modes, response) in medium.modes.iter().zip(&*responses) {
                pairs.reset(c + 1, size);
                for d in 0..=c {
                    let couplings = modes.by_channel.row(c).iter().zip(modes.by_channel.row(d));
                    pairs.row_mut(d).iter_mut().zip(couplings).for_each(|(x, (c, d))| *x = c * d);
                }
                blocks.add_product(1.0, pairs, response);
            }
            for d in 0..=c {
                for ((a, b), &value) in triangle().zip(blocks.row(d)) {
                    let mirrored = if (a + b) % 2 == 0 { value } else { -value };
                    for (c, d) in [(c * terms, d * terms), (d * terms, c * terms)] {
                        (green[(c + a, d + b)], green[(c + b, d + a)]) = (value, mirrored);
                    }
                }
            }
            let highest = (c + 1) * terms - 1;
            self.compliance.push(green[(highest, highest)]);
        }
    }

    /// Finds the excitation and the emission, and adds to W what comes back from further out.
    fn link_to_ends(&mut self, medium: &Medium, terms: usize, scratch: &mut Scratch) {
        let Scratch { green, coupling, by_mode, returned, .. } = scratch;
        let (size, forces) = (medium.modes[0].vectors.rows(), self.channels * terms);
        // `coupling` joins the forces to the outer end; at the inner end odd degrees change sign.
        for (set, inner_end) in [&mut scratch.blocks, &mut self.excitation].into_iter().enumerate()
        {
            coupling.reset(forces, size);
            inner_end.reset(forces, size);
            for (row, (c, a)) in
                (0..self.channels).flat_map(|c| (0..terms).map(move |a| (c, a))).enumerate()
            {
                let factors = medium.modes[set]
                    .by_channel
                    .row(c)
                    .iter()
                    .zip(self.propagators[set].entry.row(a));
                coupling.row_mut(row).iter_mut().zip(factors).for_each(|(x, (b, e))| *x = b * e);
                add_scaled(
                    inner_end.row_mut(row),
                    if a % 2 == 0 { 1.0 } else { -1.0 },
                    coupling.row(row),
                );
            }
            if self.reflection.is_some() {
                by_mode[set].transpose_from(coupling);
            }
        }
        self.emission.transpose_from(&scratch.blocks);
        let Some(reflection) = &self.reflection else { return };
        let [inward, outward] = &self.propagators;
        returned.set_product(reflection, &by_mode[1]);
        green.add_transposed_product(self.interval.length(), &by_mode[0], returned);
        coupling.reset(size, size);
        for mode in 0..size {
            add_scaled(self.emission.row_mut(mode), inward.survival[mode], returned.row(mode));
            let factors = reflection.row(mode).iter().zip(&outward.survival);
            coupling.row_mut(mode).iter_mut().zip(factors).for_each(|(x, (r, e))| *x = r * e);
        }
        self.excitation.add_transposed_product(1.0, &by_mode[0], coupling);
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
        scratch.system.set_sparse_product(&self.screening, &scratch.green);
        (0..forces).for_each(|i| scratch.system[(i, i)] += 1.0);
    }
}
