//! Where Y_B comes from.

use super::scene::Scene;
use serde::Serialize;

/// One source in an [`Audit`](super::Audit).
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Source {
    /// Its name. The semiclassical force on a species has one like `force on t_L`.
    pub name: String,
    /// The Y_B that it would give alone. The equations are linear, so these add up to the whole.
    #[serde(rename = "Y_B")]
    pub y_b: f64,
    /// That over the whole Y_B. It is negative if it works against the others, and 0 if Y_B is 0.
    pub share: f64,
}

/// `parts` has the overlap of each source with the adjoint solution.
pub(super) fn sources(scene: &Scene, parts: &[f64], y_b: f64) -> Vec<Source> {
    let names = scene.layout.sources.iter().map(|source| source.name.clone());
    let forces =
        scene.network.forced_species().map(|i| format!("force on {}", scene.layout.species[i]));
    let source = |(name, &part): (String, &f64)| Source {
        name,
        y_b: part + 0.0,
        share: if y_b == 0.0 { 0.0 } else { part / y_b + 0.0 },
    };
    names.chain(forces).zip(parts).map(source).collect()
}
