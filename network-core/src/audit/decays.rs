//! The decays in a reaction's rate, and why a reaction is slow.

use super::scene::Scene;
use baryo_ir::network::Slot;
use baryo_ir::network::{Binary, Expr, Node};
use baryo_math::integrals::Integral;
use serde::Serialize;
use std::collections::HashSet;

/// A species is heavy above this m/T, where its k has fallen about tenfold,
const HEAVY_MASS: f64 = 5.0;
/// or if its k is below this share of the largest in its reaction.
const RARE: f64 = 1e-2;

/// A three-body integral in a rate that is zero, because no leg outweighs the other two.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ClosedDecay {
    /// The reaction whose rate has it.
    pub reaction: String,
    /// Each leg as a species or as the expression of its mass, heaviest first.
    pub legs: [String; 3],
    /// Their masses, in GeV.
    pub masses: [f64; 3],
}

/// Why a reaction is slow or absent ahead of the wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cause {
    /// It needs a particle that is too heavy to be common.
    HeavySpecies,
    /// A decay in its rate is kinematically closed.
    ClosedDecay,
    /// Nothing else explains it.
    SmallCoupling,
    /// Its rate was set to zero, with `off`.
    SwitchedOff,
    /// The model's own rate is zero there.
    ZeroRate,
    /// The model has no reaction that would serve.
    NoReaction,
}

/// One `I_F`, `I_F_tilde` or `I_B`.
pub struct Decay<'a> {
    /// The masses, heaviest first.
    legs: [(&'a Expr, f64); 3],
    temperature: f64,
}

impl Decay<'_> {
    pub fn is_closed(&self) -> bool {
        self.legs[0].1 <= self.legs[1].1 + self.legs[2].1
    }

    /// m/T of the parent.
    fn weight(&self) -> f64 {
        self.legs[0].1 / self.temperature
    }

    pub fn describe(&self, scene: &Scene, reaction: usize) -> ClosedDecay {
        ClosedDecay {
            reaction: scene.reaction_name(reaction),
            legs: self.legs.map(|leg| label(scene, leg.0)),
            masses: self.legs.map(|leg| leg.1),
        }
    }
}

fn label(scene: &Scene, mass: &Expr) -> String {
    match mass.node() {
        Node::Mass(species) => scene.species_name(*species),
        _ => scene.network.show(mass),
    }
}

/// The decays in a rate that have a nonzero coefficient, and masses that do not depend on z.
pub fn decays<'a>(scene: &Scene<'a>, reaction: usize) -> Vec<Decay<'a>> {
    let (point, network) = (scene.point, scene.network);
    let is_zero = |factor: &Expr| {
        !factor.nodes().any(|node| matches!(node, Node::Thermal(..) | Node::External(..)))
            && point.evaluate(factor) == 0.0
    };
    let (mut found, mut followed) = (Vec::<Decay>::new(), HashSet::new());
    let mut pending = vec![&network.reactions[reaction].rate];
    pending.retain(|_| point.choices.rate_factors[reaction] != 0.0);
    while let Some(expr) = pending.pop() {
        match expr.node() {
            Node::Param(index) if point.choices.overrides[*index].is_none() => {
                pending.extend(followed.insert(*index).then(|| &network.params[*index].value));
            }
            Node::Binary(Binary::Mul, a, b) if is_zero(a) || is_zero(b) => {}
            Node::Thermal(function, arguments)
                if matches!(function.integral, Integral::Yukawa | Integral::Triscalar) =>
            {
                let mut legs =
                    [0, 1, 2].map(|i| (&arguments[i], point.evaluate(&arguments[i]).abs()));
                legs.sort_by(|a, b| b.1.total_cmp(&a.1));
                if legs.iter().all(|leg| leg.1.is_finite()) && found.iter().all(|d| d.legs != legs)
                {
                    found.push(Decay { legs, temperature: point.evaluate(&arguments[3]) });
                }
            }
            _ => pending.extend(expr.children().rev()),
        }
    }
    found
}

/// The rarest species of a reaction if it is heavy, with its k over the largest.
pub fn heavy_leg(scene: &Scene, legs: &[(usize, i32)]) -> Option<(usize, f64)> {
    let species = || legs.iter().map(|leg| leg.0);
    let rarest = species().min_by(|&a, &b| scene.k(a).total_cmp(&scene.k(b)))?;
    let suppression = scene.k(rarest) / species().map(|i| scene.k(i)).fold(0.0, f64::max);
    let constants = &scene.point.constants;
    let temperature = scene.layout.params.iter().position(|param| param.name == "T");
    let is_massive = temperature.is_some_and(|t| {
        constants[Slot::Mass][rarest].abs() > HEAVY_MASS * constants[Slot::Param][t]
    });
    (suppression < RARE || is_massive && suppression < 1.0).then_some((rarest, suppression))
}

/// Why a reaction with this τ_diff/τ_eq is no faster, and the heavy particle if there is one.
pub fn diagnose(
    scene: &Scene,
    reaction: usize,
    ratio: f64,
    decays: &[Decay],
) -> (Cause, Option<String>) {
    if scene.point.choices.rate_factors[reaction] == 0.0 {
        return (Cause::SwitchedOff, None);
    }
    // The ratio is the suppression times a coupling. The smaller of the two takes the blame.
    let explains = |suppression: f64| suppression * suppression <= ratio;
    let heavy = heavy_leg(scene, scene.legs(reaction)).filter(|leg| explains(leg.1));
    let open = decays.iter().filter(|decay| !decay.is_closed());
    let lightest = open.min_by(|a, b| a.weight().total_cmp(&b.weight()));
    let has_closed = decays.iter().any(Decay::is_closed);
    match (heavy, lightest) {
        (_, None) if has_closed => (Cause::ClosedDecay, None),
        (Some((species, _)), _) => (Cause::HeavySpecies, Some(scene.species_name(species))),
        (_, Some(decay)) if decay.weight() > HEAVY_MASS && has_closed => (Cause::ClosedDecay, None),
        (_, Some(decay)) if decay.weight() > HEAVY_MASS && explains((-decay.weight()).exp()) => {
            (Cause::HeavySpecies, Some(label(scene, decay.legs[0].0)))
        }
        _ if ratio == 0.0 => (Cause::ZeroRate, None),
        _ => (Cause::SmallCoupling, None),
    }
}
