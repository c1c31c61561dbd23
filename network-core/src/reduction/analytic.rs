//! The paper's analytic approximation (Eqs. 95 to 102), for any network.

use super::diffusion::{Equation, Sampling, SourceProfile};
use super::equilibrium::{Equilibrium, inapplicable, out_of_range};
use super::projection::{ROUNDING, Rounded, are_parallel};
use crate::error::Error;
use crate::model::{Point, ReactionRate};
use baryo_ir::network::Slot;
use baryo_math::exact::Projection;
use nalgebra::DVector;

/// A source of another charge is neglected below this share of the main source.
const MINOR_SOURCE: f64 = 1e-5;
/// A relaxation into another charge is neglected below this share of Γ̄.
const MINOR_RELAXATION: f64 = 0.1;

/// A network as one equation, v_w H′ − D̄ H″ = −θ(z) Γ̄ H + S̄; see [`Point::analytic`].
///
/// Every density is a constant κ times H.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analytic {
    /// The species whose densities add up to H: the main source's, and those in step with it.
    pub reference: Vec<String>,
    /// The κ = n/H of each species, in the model's order.
    pub kappa: Vec<f64>,
    /// The species in groups of equal chemical potential, such as the paper's Q, T, B and L.
    pub multiplets: Vec<Multiplet>,
    /// n_left/H.
    pub kappa_left: f64,
    /// What `kappa_left` would be if its terms did not cancel. Where this is much the larger, the
    /// small errors of the κ's decide n_left and Y_B, even in sign.
    pub kappa_left_uncancelled: f64,
    /// D̄, in 1/GeV.
    pub diffusion: f64,
    /// Γ̄ behind the wall, in GeV.
    pub relaxation: f64,
    /// S̄, as the coefficient of each of the model's sources in it.
    pub sources: Vec<(String, f64)>,
    /// γ₊ = (v_w + √(v_w² + 4 Γ̄ D̄))/(2 D̄), in GeV.
    pub gamma_plus: f64,
    /// γ₋ = (v_w − √(v_w² + 4 Γ̄ D̄))/(2 D̄), in GeV.
    pub gamma_minus: f64,
    /// The A of H = A exp(v_w z/D̄) ahead of the wall, in GeV³.
    pub amplitude: f64,
    /// Y_B in this approximation.
    pub y_b: f64,
    /// The reactions that are taken to be in equilibrium.
    pub equilibrium: Vec<String>,
    /// The reactions and sources that are left out, although they are not zero.
    pub neglected: Vec<String>,
    equation: Equation,
}

/// Species that the reactions in equilibrium give one chemical potential.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Multiplet {
    /// Their names.
    pub species: Vec<String>,
    /// The sum of their densities, over H.
    pub kappa: f64,
}

impl Analytic {
    /// S̄(z), in GeV⁴.
    pub fn source(&self, z: f64) -> f64 {
        self.equation.source.at(z)
    }

    /// H(z) on either side of the wall and inside it, in GeV³.
    pub fn density(&self, z: f64) -> f64 {
        self.equation.density(z)
    }

    /// The density of each species, in the model's order, in GeV³.
    pub fn densities(&self, z: f64) -> Vec<f64> {
        let density = self.density(z);
        self.kappa.iter().map(|kappa| kappa * density).collect()
    }

    /// The density that the weak sphaleron acts on, in GeV³.
    pub fn n_left(&self, z: f64) -> f64 {
        self.kappa_left * self.density(z)
    }
}

impl Point {
    /// The analytic approximation: each reaction is in equilibrium or negligible ahead of the
    /// wall, relaxation sets in at z = 0, and the charges that no source feeds vanish.
    ///
    /// A reaction is in equilibrium if it is [`fast`](Self::fast), or faster than diffusion. It is
    /// an error if more than one equation remains. `docs/reference/reductions.md` has the rules.
    pub fn analytic(&mut self) -> Result<Analytic, Error> {
        let layout = self.model.layout();
        if layout.scheme.is_some() || layout.shapes_of(Slot::SphaleronRate)[0].is_some() {
            return Err(inapplicable(
                "it is made for the diffusion equations with a constant sphaleron rate, and this model has \
                 `transport!` or a rate that depends on z",
            ));
        }
        let rates = self.rates()?.reactions;
        let sampling = self.run(|solver, problem| solver.sampling(problem))?;
        let equilibrium = Equilibrium::find(self, &rates)?;
        let (layout, constants) = (self.model.layout(), &self.constants);
        let (k, projection) = (&constants[Slot::K], &equilibrium.projection);
        let feed = Feed::find(self, &sampling, projection)?;
        let mode = Mode::find(self, projection, &feed)?;
        let (relaxation, mut neglected) = relaxation(&equilibrium, &rates, &feed, &mode)?;
        neglected.extend(feed.neglected.iter().map(|&index| layout.sources[index].name.clone()));

        let groups = equal_potentials(projection);
        let is_reference = |group: &&Vec<usize>| group.contains(&mode.reference);
        let reference = groups.iter().find(is_reference).map_or(&[][..], Vec::as_slice);
        let k_reference: f64 = reference.iter().map(|&i| k[i]).sum();
        let kappa: Vec<_> =
            k.iter().zip(&mode.potentials).map(|(k, u)| k * u / k_reference).collect();
        let left = || {
            constants
                .left_weights(layout)
                .map(|(i, weight)| weight * mode.potentials[i] / k_reference)
        };
        let kappa_left: f64 = left().sum();

        let weigh = |(index, vector): &(usize, DVector<f64>)| {
            (*index, k_reference * vector.dot(&mode.free) / mode.capacity)
        };
        let weights: Vec<_> = feed.sources.iter().map(weigh).collect();
        let (velocity, diffusion) = (constants.velocity(), mode.conductance / mode.capacity);
        let equation = Equation::new(
            velocity,
            diffusion,
            relaxation,
            SourceProfile::new(self, &sampling, &weights),
        );
        let amplitude = equation.amplitude().ok_or_else(|| {
            inapplicable("the source reaches farther ahead of the wall than the densities diffuse")
        })?;
        let per_length = constants.scalar(Slot::SphaleronRate) / velocity;
        let y_b = -constants.scalar(Slot::Prefactor) * per_length / constants.scalar(Slot::Entropy)
            * kappa_left
            * equation.washed_integral(constants.scalar(Slot::Washout) * per_length);
        if !y_b.is_finite() {
            return Err(out_of_range());
        }

        let names = |group: &[usize]| group.iter().map(|&i| layout.species[i].clone()).collect();
        let multiplet = |group: &Vec<usize>| Multiplet {
            species: names(group),
            kappa: group.iter().map(|&i| kappa[i]).sum(),
        };
        let settled = rates.iter().zip(&equilibrium.vectors);
        let settled = settled.filter(|(rate, vector)| vector.is_none() && acts(rate));
        Ok(Analytic {
            reference: names(reference),
            multiplets: groups.iter().map(multiplet).collect(),
            kappa_left_uncancelled: left().map(f64::abs).sum(),
            kappa,
            kappa_left,
            diffusion,
            relaxation,
            sources: weights.iter().map(|&(i, x)| (layout.sources[i].name.clone(), x)).collect(),
            gamma_plus: equation.gamma_plus,
            gamma_minus: equation.gamma_minus,
            amplitude,
            y_b,
            equilibrium: settled.map(|(rate, _)| rate.name.clone()).collect(),
            neglected,
            equation,
        })
    }
}

/// The one combination of the remaining densities that the sources feed.
struct Feed {
    /// The largest source, and its vector among the densities that remain.
    main: usize,
    direction: DVector<f64>,
    /// Every source along that direction, with its vector.
    sources: Vec<(usize, DVector<f64>)>,
    neglected: Vec<usize>,
}

impl Feed {
    fn find(point: &Point, sampling: &Sampling, projection: &Projection) -> Result<Self, Error> {
        let terms = &point.model.layout().sources;
        let measure = |index: usize| {
            let vector = projection.combination(&terms[index].legs);
            (index, SourceProfile::new(point, sampling, &[(index, 1.0)]).size(), vector)
        };
        let all: Vec<_> = (0..terms.len()).map(measure).filter(|source| source.1 > 0.0).collect();
        let strength = |(_, size, vector): &(usize, f64, DVector<f64>)| size * vector.amax();
        let largest = all.iter().max_by(|a, b| strength(a).total_cmp(&strength(b)));
        let largest = largest.ok_or_else(|| inapplicable("every source is zero"))?;
        if strength(largest) == 0.0 {
            return Err(inapplicable("the reactions in equilibrium undo every source"));
        }

        let (main, _, direction) = largest.clone();
        let mut feed = Self { main, direction, sources: Vec::new(), neglected: Vec::new() };
        for source @ (index, _, vector) in &all {
            if are_parallel(vector, &feed.direction) {
                feed.sources.push((*index, vector.clone()));
            } else if strength(source) < MINOR_SOURCE * strength(largest) {
                feed.neglected.push(*index);
            } else {
                return Err(inapplicable(format_args!(
                    "the sources `{}` and `{}` feed different charges; Y_B is their sum, so switch \
                     off one at a time",
                    terms[main].name, terms[*index].name
                )));
            }
        }
        Ok(feed)
    }
}

/// The fixed ratios of the chemical potentials.
struct Mode {
    /// The species whose u is 1.
    reference: usize,
    /// The u of the species that remain, and of all.
    free: DVector<f64>,
    potentials: Vec<f64>,
    /// Σ X k u and Σ X D k u, for the charge X whose equation is kept.
    capacity: f64,
    conductance: f64,
}

impl Mode {
    /// A charge q that nothing feeds has no diffusion current, Σ q D k u = 0. That is Σ q n = 0
    /// where its species share one D, as for the paper's baryons, and its Eq. 95d where not.
    fn find(point: &Point, projection: &Projection, feed: &Feed) -> Result<Self, Error> {
        let (k, diffusion) = (&point.constants[Slot::K], &point.constants[Slot::Diffusion]);
        let currents = projection.gram(k.iter().zip(diffusion).map(|(k, d)| k * d));
        let free = currents.cholesky().ok_or_else(out_of_range)?.solve(&feed.direction);
        let unscaled = projection.expand(&free);
        let legs = point.model.layout().sources[feed.main].legs.iter().map(|leg| leg.0);
        let reference = legs.max_by(|&a, &b| unscaled[a].abs().total_cmp(&unscaled[b].abs()));
        let reference = reference.ok_or_else(out_of_range)?;
        let free = free / unscaled[reference];
        let potentials = projection.expand(&free);

        let charge = kept_charge(projection, diffusion, &feed.direction);
        let charge = &charge * (feed.direction.dot(&free) / feed.direction.dot(&charge));
        let densities = || k.iter().zip(&potentials).map(|(k, u)| k * u);
        let capacity = densities().zip(projection.expand(&charge)).map(|(n, x)| n * x).sum();
        let conductance =
            densities().zip(&potentials).zip(diffusion).map(|((n, u), d)| n * u * d).sum();
        if capacity <= 0.0 {
            return Err(inapplicable("the diffusion constants differ too much for a single D̄"));
        }
        Ok(Self { reference, free, potentials, capacity, conductance })
    }
}

/// The charge that the sources feed is fixed only up to those that they do not. This picks the one
/// without the species that diffuse farthest, whose densities a κ describes worst.
fn kept_charge(projection: &Projection, diffusion: &[f64], fed: &DVector<f64>) -> DVector<f64> {
    let mut order: Vec<_> = (0..diffusion.len()).collect();
    order.sort_by(|&a, &b| diffusion[b].total_cmp(&diffusion[a]));
    let without = |vector: DVector<f64>, unit: &DVector<f64>| &vector - unit * unit.dot(&vector);
    let (mut charge, mut left_out) = (fed.clone(), Vec::new());
    for species in order {
        let row = projection.dense(&projection.rows[species]);
        let new = left_out.iter().fold(row.clone(), without);
        if new.norm() > ROUNDING * row.norm() && !are_parallel(&new, &charge) {
            let unit = new.normalize();
            charge = without(charge, &unit);
            left_out.push(unit);
        }
    }
    charge
}

/// Γ̄, and the reactions that are neither in it nor in equilibrium.
fn relaxation(
    equilibrium: &Equilibrium,
    rates: &[ReactionRate],
    feed: &Feed,
    mode: &Mode,
) -> Result<(f64, Vec<String>), Error> {
    let reactions = rates.iter().zip(&equilibrium.vectors).filter(|(rate, _)| acts(rate));
    let reactions = reactions.filter_map(|(rate, vector)| Some((rate, vector.as_ref()?)));
    let damping =
        |rate: f64, vector: &DVector<f64>| rate * vector.dot(&mode.free).powi(2) / mode.capacity;
    let along = reactions.clone().filter(|(_, vector)| are_parallel(vector, &feed.direction));
    let total = along.fold(0.0, |sum, (rate, vector)| sum + damping(rate.broken, vector));

    let mut neglected = Vec::new();
    for (rate, vector) in reactions {
        let is_along = are_parallel(vector, &feed.direction);
        let is_driven = vector.dot(&mode.free).abs() > ROUNDING * vector.norm() * mode.free.norm();
        let name = &rate.name;
        if is_driven && rate.symmetric > rate.broken && equilibrium.is_fast(vector, rate.symmetric)
        {
            return Err(inapplicable(format_args!("`{name}` is fast only ahead of the wall")));
        }
        let matters = is_driven && damping(rate.broken, vector) > MINOR_RELAXATION * total;
        if !is_along && matters && equilibrium.is_fast(vector, rate.broken) {
            return Err(inapplicable(format_args!(
                "behind the wall, `{name}` turns the source's charge into another, which would \
                 need a second equation"
            )));
        }
        if !is_along {
            neglected.push(name.clone());
        }
    }
    Ok((total, neglected))
}

fn acts(rate: &ReactionRate) -> bool {
    rate.symmetric > 0.0 || rate.broken > 0.0
}

fn equal_potentials(projection: &Projection) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (species, row) in projection.rows.iter().enumerate() {
        match groups.iter_mut().find(|group| projection.rows[group[0]] == *row) {
            Some(group) => group.push(species),
            None => groups.push(vec![species]),
        }
    }
    groups
}
