//! The charges that the published collision terms fail to conserve.

use super::charges::Conserved;
use super::scene::Scene;
use crate::model::Profiles;
use num_traits::ToPrimitive;
use serde::Serialize;

/// The places at which the largest flux is sought.
const SAMPLES: usize = 401;

/// A smaller share is the rounding of terms that do conserve the charge.
const NEGLIGIBLE: f64 = 1e-9;

/// A charge that reactions make or destroy, although their two sides carry the same amount of it.
///
/// The published collision terms weigh one reaction differently in the equation of each species.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Leak {
    /// A declared charge, or the formula of an accidental one.
    pub charge: String,
    /// The flux of it that those reactions add in all, over the wall's γ, in GeV³.
    pub flux: f64,
    /// That over the largest flux of the charge that one species has at any z.
    pub share: f64,
    /// That species.
    pub species: String,
    /// The reaction that adds or takes the most.
    pub reaction: String,
}

/// `absorbed` has the flux that each leg of each reaction loses.
pub fn leaks(
    scene: &Scene,
    conserved: &Conserved,
    profiles: &Profiles,
    absorbed: &[Vec<f64>],
) -> Vec<Leak> {
    let network = scene.network;
    if !scene.layout.scheme.as_ref().is_some_and(|scheme| scheme.is_published) {
        return Vec::new();
    }
    let mut peaks = vec![0.0_f64; network.species.len()];
    for fluxes in profiles.grid(SAMPLES).into_iter().filter_map(|z| profiles.fluxes(z)) {
        peaks.iter_mut().zip(fluxes).for_each(|(peak, flux)| *peak = peak.max(flux.abs()));
    }
    let declared = network.charges.iter().enumerate().map(|(charge, name)| {
        let values =
            network.species.iter().map(|species| species.charges[charge].to_f64().unwrap_or(0.0));
        (name, values.collect::<Vec<_>>())
    });
    let accidental = conserved.broken.iter().filter(|charge| charge.accidental).map(|charge| {
        let value = |name: &String| {
            charge.densities.iter().find(|term| term.0 == *name).map_or(0.0, |term| term.1)
        };
        (&charge.formula, scene.layout.species.iter().map(value).collect())
    });
    let largest = |a: &(usize, f64), b: &(usize, f64)| a.1.abs().total_cmp(&b.1.abs());
    let leak = |(name, values): (&String, Vec<f64>)| {
        let keeps = |&reaction: &usize| {
            let changes = scene.legs(reaction).iter().map(|leg| values[leg.0] * f64::from(leg.1));
            changes.clone().sum::<f64>().abs() <= NEGLIGIBLE * changes.map(f64::abs).sum::<f64>()
        };
        let added = scene.reactions().filter(keeps).map(|reaction| {
            let legs = scene.legs(reaction).iter().zip(&absorbed[reaction]);
            (reaction, -legs.map(|(leg, lost)| values[leg.0] * lost).sum::<f64>())
        });
        let flux: f64 = added.clone().map(|entry| entry.1).sum();
        let (species, peak) = peaks
            .iter()
            .zip(&values)
            .map(|(peak, value)| peak * value.abs())
            .enumerate()
            .max_by(largest)?;
        let (reaction, _) = added.max_by(largest)?;
        (flux.abs() > NEGLIGIBLE * peak).then(|| Leak {
            charge: name.clone(),
            flux,
            share: flux / peak,
            species: scene.species_name(species),
            reaction: scene.reaction_name(reaction),
        })
    };
    declared.chain(accidental).filter_map(leak).collect()
}
