//! The equations of one species, solved for the derivatives of its variables.
//!
//! With every average summed over the species' states, and u = μT²/6, row l = 0 … n − 1 is
//!
//! ```text
//! D_(l+1) u′ + j_(l+1)′ = σ_(l+1) − vγ (m²)′ Q_(l+1) u − (l (m²)′ R̄ + Γ_tot) j_l − c_l C + (D_l/D_0) S
//! ```
//!
//! Here j_0 = 0, j_n = R j_(n−1), C = (L u) is the collision term and S the sum of any `source!`.
//! The share c_l is D_l/D_0, or κ K_l/g in the published form. Row 0 is J′ = σ_1 − c_0 C + S for the
//! flux J = D_1 u + j_1, which takes the place of j_1 among the variables.

use super::plasma::Plasma;
use super::rule::{NODES, Nodal, add, times};
use super::samples::Samples;
use crate::error::SolveError;
use crate::problem::{Problem, Quantity};
use baryo_ir::network::{Scheme, Slot};
use baryo_math::thermal::Statistics;
use multiversion::multiversion;
use std::array::from_fn;

/// The places of u and J among a species' variables. j_l has the place l.
pub const POTENTIAL: usize = 0;
pub const FLUX: usize = 1;

/// What the derivatives of a species' variables are linear in: those variables, then its
/// *inputs*, and last the number 1, whose coefficient is the force.
#[derive(Clone, Default)]
pub struct Columns {
    pub moments: usize,
    /// The first inputs are collision terms, each of the reactions that enter this many rows.
    pub channels: Vec<usize>,
    /// Whether −S follows as one more input.
    pub has_sources: bool,
}

impl Columns {
    pub fn inputs(&self) -> usize {
        self.channels.len() + usize::from(self.has_sources)
    }

    pub fn force(&self) -> usize {
        self.moments + self.inputs()
    }
}

/// One species at the nodes.
#[derive(Clone, Default)]
pub struct Medium {
    /// For the derivative of each variable, its coefficient in each of the [`Columns`].
    slopes: Vec<Nodal>,
    width: usize,
    /// D_0, which is k.
    pub k: Nodal,
    /// Γ_tot, with any κ.
    pub total_rate: Nodal,
    /// Δ = D_n − R D_(n−1), which multiplies u′.
    pub inertia: Nodal,
    /// D_2 − v D_1 over Γ_tot D_0: the diffusion constant of two moments.
    pub diffusion: Nodal,
    /// The sizes of the force terms, summed as they would act on the density.
    pub force_size: Nodal,
    /// Γ_tot + (m²)′ R̄, which damps j_1. A mass that falls steeply can make it negative.
    pub damping: Nodal,
}

impl Medium {
    #[inline(always)]
    pub fn slope(&self, variable: usize, column: usize) -> &Nodal {
        &self.slopes[variable * self.width + column]
    }
}

/// The terms of row l.
#[derive(Clone, Copy, Default)]
struct Terms {
    /// D_l.
    flow: Nodal,
    /// vγ (m²)′ Q_(l+1).
    compression: Nodal,
    /// l (m²)′ R̄ + Γ_tot.
    damping: Nodal,
    /// c_l.
    share: Nodal,
    /// σ_(l+1).
    force: Nodal,
}

/// Working memory.
#[derive(Default)]
pub struct MediumBuilder {
    terms: Vec<Terms>,
    sides: Vec<Nodal>,
}

/// What a [`Medium`] is made from.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub problem: Problem<'a>,
    pub samples: &'a Samples,
    pub plasma: &'a Plasma,
    pub columns: &'a Columns,
    /// The least k of one state, in the terms that carry charge. The force keeps its true size.
    pub floor: f64,
}

impl MediumBuilder {
    pub fn build(
        &mut self,
        around: Surroundings,
        species: usize,
        medium: &mut Medium,
    ) -> Result<(), SolveError> {
        let Surroundings { problem, samples, columns, .. } = around;
        build(self, around, species, medium);
        let failing = |values: &Nodal| values.iter().position(|&value| value <= 0.0);
        if let Some(node) = failing(&medium.total_rate) {
            let (quantity, value) =
                (Quantity { slot: Slot::TotalRate, index: species }, medium.total_rate[node]);
            let (name, z) =
                (problem.describe(quantity), Some(samples.z[node]).filter(|z| z.is_finite()));
            return Err(SolveError::Unphysical { quantity, name, value, z, allowed: "above 0" });
        }
        if let Some(node) = failing(&medium.inertia) {
            let [below, top] =
                [columns.moments - 1, columns.moments].map(|l| self.terms[l].flow[node]);
            return Err(SolveError::SingularClosure {
                closure: closure(problem),
                species: problem.layout.species[species].clone(),
                limit: top / below,
            });
        }
        Ok(())
    }
}

fn closure(problem: Problem) -> f64 {
    let constants = problem.constants;
    if problem.layout.scheme.is_some() {
        constants.scalar(Slot::Closure)
    } else {
        constants.velocity()
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn build(builder: &mut MediumBuilder, around: Surroundings, species: usize, medium: &mut Medium) {
    let MediumBuilder { terms, sides } = builder;
    terms.clear();
    terms.resize(around.columns.moments + 1, Terms::default());
    medium.total_rate = match &around.problem.layout.scheme {
        Some(scheme) => semiclassical(around, scheme, species, terms),
        None => diffusive(around, species, terms),
    };
    // These hold exactly, so that two moments leave no trace of a fast reaction in u′.
    let velocity = around.problem.constants.velocity();
    terms[1].flow = terms[0].flow.map(|flow| velocity * flow);
    terms[1].share = terms[0].share.map(|share| velocity * share);

    (medium.k, medium.damping) = (terms[0].flow, terms[1].damping);
    medium.diffusion = from_fn(|i| {
        (terms[2].flow[i] - velocity * terms[1].flow[i]) / (medium.total_rate[i] * medium.k[i])
    });
    // A force on a higher moment moves charge over one free path, or across the wall if that is less.
    let width = around.problem.constants.width();
    medium.force_size = from_fn(|i| {
        terms[0].force[i].abs() + terms[1].force[i].abs() / (width * medium.total_rate[i]).max(1.0)
    });
    solve_for_slopes(terms, around.columns, closure(around.problem), sides, medium);
}

/// Fills in the terms of the moment equations, and returns Γ_tot.
#[inline(always)]
fn semiclassical(
    around: Surroundings,
    scheme: &Scheme,
    species: usize,
    terms: &mut [Terms],
) -> Nodal {
    let Surroundings { problem, samples, plasma, floor, .. } = around;
    let (constants, get) = (problem.constants, |slot| samples.get(problem, slot, species));
    let (velocity, unit) = (constants.velocity(), constants.scalar(Slot::Temperature).powi(-2));
    let boost = velocity / ((1.0 - velocity) * (1.0 + velocity)).sqrt();
    let mass_slope = get(Slot::MassSlope).map(|slope| unit * slope);
    // σ_l = −vγ h [(m²θ′)′ Q8_l − (m²)′ m²θ′ Q9_l] T²/6, with the averages in units of T.
    let strength = -boost * f64::from(scheme.helicities[species]) / 6.0;
    let (eighth, ninth) = (get(Slot::TwistSlope), times(&mass_slope, &get(Slot::Twist)));

    let (mut states, mut r_bar) = (0.0, [0.0; NODES]);
    for &(gas, count) in plasma.parts[species].iter().flatten() {
        let gas = &plasma.gases[gas];
        let weight: Nodal = from_fn(|i| count * gas.boltzmann[i].max(floor / gas.rows[0].d[i]));
        for (terms, row) in terms.iter_mut().zip(&gas.rows) {
            add(&mut terms.flow, 1.0, &times(&weight, &row.d));
            add(&mut terms.share, 1.0, &times(&weight, &row.k));
        }
        for (terms, row) in terms.iter_mut().zip(&gas.rows[1..]) {
            add(&mut terms.compression, boost, &times(&times(&weight, &mass_slope), &row.q));
            if strength != 0.0 && gas.statistics == Statistics::Fermi {
                let bracket = from_fn(|i| eighth[i] * row.q8[i] - ninth[i] * row.q9[i]);
                add(&mut terms.force, strength * count, &times(&gas.boltzmann, &bracket));
            }
        }
        // R̄ is a mean over particles, whose number goes as K_0.
        add(&mut r_bar, 1.0, &times(&times(&weight, &gas.rows[0].k), &gas.r_bar));
        states += count;
    }
    let kappa = constants[Slot::Kappa][species];
    let (k, number) = (terms[0].flow, terms[0].share);
    let total_rate: Nodal = if constants[Slot::TotalRate][species] == 0.0 {
        let diffusion = constants[Slot::Diffusion][species];
        from_fn(|i| kappa * terms[2].flow[i] / (k[i] * diffusion))
    } else {
        get(Slot::TotalRate).map(|rate| kappa * rate)
    };
    let squeezing = from_fn(|i| mass_slope[i] * r_bar[i] / number[i]);
    for (l, terms) in terms.iter_mut().enumerate() {
        terms.damping = total_rate;
        add(&mut terms.damping, l as f64, &squeezing);
        terms.share = match scheme.is_published {
            true => terms.share.map(|number| kappa / states * number),
            false => from_fn(|i| terms.flow[i] / k[i]),
        };
    }
    total_rate
}

/// Fills in the two moments that are exactly v k u′ − D k u″ + C = S, and returns their Γ_tot.
#[inline(always)]
fn diffusive(around: Surroundings, species: usize, terms: &mut [Terms]) -> Nodal {
    let constants = around.problem.constants;
    let (k, velocity) = (constants[Slot::K][species].max(around.floor), constants.velocity());
    let total_rate = [1.0 / (3.0 * constants[Slot::Diffusion][species]); NODES];
    (terms[0].flow, terms[0].share) = ([k; NODES], [1.0; NODES]);
    terms[1].damping = total_rate;
    terms[2].flow = [k * (1.0 / 3.0 + velocity * velocity); NODES];
    total_rate
}

/// The last row less R times the one before has no derivative but u′. The others then give j′.
#[inline(always)]
fn solve_for_slopes(
    terms: &[Terms],
    columns: &Columns,
    closure: f64,
    sides: &mut Vec<Nodal>,
    medium: &mut Medium,
) {
    let (moments, width) = (columns.moments, columns.force() + 1);
    let negated = |values: &Nodal| values.map(|value| -value);
    sides.clear();
    sides.resize(moments * width, [0.0; NODES]);
    for (l, (side, row)) in sides.chunks_exact_mut(width).zip(terms).enumerate() {
        side[l] = negated(&row.damping);
        side[POTENTIAL] = negated(&row.compression);
        if l == FLUX {
            add(&mut side[POTENTIAL], 1.0, &times(&row.damping, &row.flow));
        }
        for (channel, _) in columns.channels.iter().enumerate().filter(|entry| l < *entry.1) {
            side[moments + channel] = negated(&row.share);
        }
        if columns.has_sources {
            side[width - 2] = from_fn(|i| -row.flow[i] / terms[0].flow[i]);
        }
        side[width - 1] = row.force;
    }

    medium.width = width;
    medium.slopes.resize(moments * width, [0.0; NODES]);
    medium.inertia = from_fn(|i| terms[moments].flow[i] - closure * terms[moments - 1].flow[i]);
    let inverse = medium.inertia.map(f64::recip);
    for column in 0..width {
        let side = |l: usize| &sides[l * width + column];
        let (last, before) = (side(moments - 1), side(moments - 2));
        let slope: Nodal = from_fn(|i| (last[i] - closure * before[i]) * inverse[i]);
        medium.slopes[column] = slope;
        // D_1′ is the compression of row 0, so that term is part of J′.
        medium.slopes[width + column] = if column == POTENTIAL { [0.0; NODES] } else { *side(0) };
        for (l, row) in terms[..moments].iter().enumerate().skip(2) {
            medium.slopes[l * width + column] =
                from_fn(|i| side(l - 1)[i] - row.flow[i] * slope[i]);
        }
    }
}
