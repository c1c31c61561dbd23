//! Whether each particle keeps up with its superpartner.

use super::basis::Legs;
use super::bottlenecks::{Blame, Kinetics};
use super::chain::Chain;
use super::decays::{Cause, heavy_leg};
use super::json;

use super::scene::Scene;
use crate::model::Profiles;
use serde::Serialize;
use std::collections::HashSet;

/// The share of a heavy species' total rate that must tie it to its partner, for it to follow.
const TIED: f64 = 0.9;
/// The points ahead of the wall at which profiles are compared.
const SAMPLES: usize = 96;

/// A particle and its superpartner, ahead of the wall.
///
/// In a model that names no partners, the pairs are the two sides of each reaction `a <=> b` that
/// breaks no charge and does not act only behind the wall.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Pair {
    /// The two, in the model's order.
    pub species: [String; 2],
    /// What the rates predict for their chemical potentials.
    pub status: PairStatus,
    /// 1/(νᵀL⁺ν) in GeV: the rate of a direct reaction that would do what the whole network does.
    /// It is 0 if no chain joins them, and infinite if infinite rates do.
    pub effective_rate: f64,
    /// τ_diff/τ_eq of that rate, as in [`Reaction::ratio`](super::Reaction::ratio).
    pub ratio: f64,
    /// ∫|μ₁ − μ₂| dz / ∫max(|μ₁|, |μ₂|) dz over z < 0, in the solved profiles: 0 in equilibrium, and
    /// up to 2. `None` if both vanish.
    pub mismatch: Option<f64>,
    /// Each reaction's share of the resistance νᵀL⁺ν, largest first, down to 10⁻⁹.
    #[serde(serialize_with = "json::object")]
    pub shares: Vec<(String, f64)>,
    /// The heavy particle or the reaction with most of the resistance, even in equilibrium.
    pub limited_by: Option<String>,
    /// Why that is no faster; `None` in equilibrium.
    pub cause: Option<Cause>,
    /// The fast reactions that force the two to be equal, if they do.
    pub chain: Option<Chain>,
}

/// How the chemical potentials of a [`Pair`] are related.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum PairStatus {
    /// Fast reactions force them to be equal, or the effective rate is fast.
    Equilibrium,
    /// The rarer one takes on the other's, and is too rare to act back.
    Follows,
    /// The network is too slow to make them equal.
    Apart,
    /// No chain of reactions relates them.
    Disconnected,
}

pub(super) fn partners(scene: &Scene) -> Vec<[usize; 2]> {
    let species = scene.network.species.iter().enumerate();
    distinct(species.filter_map(|(index, species)| Some([index, species.partner?])))
}

/// The pairs of a model that names no partners.
pub(super) fn converted(scene: &Scene) -> Vec<[usize; 2]> {
    let is_plain = |&reaction: &usize| {
        scene.network.reactions[reaction].breaks.is_empty()
            && (scene.ahead[reaction] > 0.0 || !scene.varies(reaction))
    };
    distinct(scene.reactions().filter(is_plain).filter_map(
        |reaction| match *scene.legs(reaction) {
            [(a, left), (b, right)] if left == -right => Some([a, b]),
            _ => None,
        },
    ))
}

fn distinct(pairs: impl Iterator<Item = [usize; 2]>) -> Vec<[usize; 2]> {
    let mut seen = HashSet::new();
    let sorted = pairs.map(|[a, b]| [a.min(b), a.max(b)]);
    sorted.filter(|&pair| pair[0] != pair[1] && seen.insert(pair)).collect()
}

impl Pair {
    /// The pair, and what holds it back.
    pub(super) fn new(
        kinetics: &Kinetics,
        [a, b]: [usize; 2],
        samples: &Samples,
    ) -> (Self, Option<Blame>) {
        let (scene, relation) = (kinetics.scene, [(a, 1), (b, -1)]);
        let flow = kinetics.circuit.flow(&relation);
        let ratio = kinetics.clock.ratio(scene, &relation, flow.rate);
        let chain = Chain::find(scene, &kinetics.fast, &relation);
        let status = match () {
            () if chain.is_some() || ratio > 1.0 => PairStatus::Equilibrium,
            () if flow.shares.is_empty() => PairStatus::Disconnected,
            () if follows(kinetics, &relation) => PairStatus::Follows,
            () => PairStatus::Apart,
        };
        let blame = kinetics.blame(&relation, &flow);
        let shares =
            flow.shares.iter().map(|&(reaction, share)| (scene.reaction_name(reaction), share));
        let pair = Self {
            species: [a, b].map(|species| scene.species_name(species)),
            status,
            effective_rate: flow.rate,
            ratio,
            mismatch: samples.mismatch(a, b),
            shares: shares.collect(),
            limited_by: blame.as_ref().and_then(|blame| blame.name.clone()),
            cause: blame
                .as_ref()
                .map(|blame| blame.cause)
                .filter(|_| status != PairStatus::Equilibrium),
            chain,
        };
        (pair, blame.filter(|_| matches!(status, PairStatus::Apart | PairStatus::Disconnected)))
    }
}

/// A heavy species settles at the mean of what its reactions ask for, weighted by their rates. So
/// a short time scale is not enough: those reactions must also ask for its partner's potential.
fn follows(kinetics: &Kinetics, relation: &Legs) -> bool {
    let scene = kinetics.scene;
    let Some((heavy, _)) = heavy_leg(scene, relation) else { return false };
    let wanted = kinetics.fast.remainder(relation);
    let (mut tying, mut total) = (0.0, 0.0);
    for reaction in scene.reactions() {
        if let Some(leg) = scene.legs(reaction).iter().find(|leg| leg.0 == heavy) {
            let rate = scene.ahead[reaction] * f64::from(leg.1).powi(2);
            total += rate;
            tying += if kinetics.remainder(reaction) == &wanted { rate } else { 0.0 };
        }
    }
    tying >= TIED * total && kinetics.clock.follow_ratio(scene, relation, tying) > 1.0
}

/// The solution ahead of the wall: weights of the trapezoidal rule, and u of each species.
pub(super) struct Samples(Vec<(f64, Vec<f64>)>);

impl Samples {
    pub fn new(profiles: &Profiles) -> Self {
        let z = profiles.grid(2 * SAMPLES + 1);
        let weight = |i: usize| (z[(i + 1).min(SAMPLES)] - z[i.saturating_sub(1)]) / 2.0;
        Self((0..=SAMPLES).map(|i| (weight(i), profiles.potentials(z[i]))).collect())
    }

    fn mismatch(&self, a: usize, b: usize) -> Option<f64> {
        let integral = |of: fn(f64, f64) -> f64| {
            self.0.iter().map(|(weight, u)| weight * of(u[a], u[b])).sum::<f64>()
        };
        let size = integral(|a, b| a.abs().max(b.abs()));
        (size > 0.0).then(|| integral(|a, b| (a - b).abs()) / size)
    }
}
