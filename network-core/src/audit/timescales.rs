//! How the time that a reaction takes compares with the time that diffusion allows.

use super::basis::Legs;
use super::scene::Scene;
use super::structure::Reach;
use crate::model::Error;

pub struct Clock {
    /// τ_diff, in 1/GeV.
    pub diffusion_time: f64,
    /// τ_diff/τ_eq of each reaction ahead of the wall.
    pub ratios: Vec<f64>,
}

impl Clock {
    pub fn new(scene: &Scene, reach: &Reach) -> Result<Self, Error> {
        let diffusion_time = match &scene.network.wall.diffusion_time {
            Some(stated) => scene.point.evaluate(stated),
            None => general_diffusion_time(scene, &reach.from_source),
        };
        if !(diffusion_time > 0.0 && diffusion_time.is_finite()) {
            return Err(Error::unphysical(format!(
                "the wall's diffusion_time is {diffusion_time:e}, but it must be positive and finite"
            )));
        }
        let mut clock = Self { diffusion_time, ratios: Vec::new() };
        clock.ratios =
            scene.reactions().map(|r| clock.ratio(scene, scene.legs(r), scene.ahead[r])).collect();
        Ok(clock)
    }

    /// τ_diff/τ_eq with 1/τ_eq = Γ min(1/k), for Γ in GeV (the paper's eq:gammaeff). Above 1, the
    /// reaction moves even its most abundant species.
    pub fn ratio(&self, scene: &Scene, legs: &Legs, rate: f64) -> f64 {
        self.diffusion_time * rate / legs.iter().map(|leg| scene.k(leg.0)).fold(0.0, f64::max)
    }

    /// τ_diff/τ_eq with 1/τ_eq = Γ Σ ν²/k, the rate at which ν·μ relaxes (the paper's
    /// tau:quarksquark, where every ν² is 1). Above 1, the reaction moves its rarest species.
    pub fn follow_ratio(&self, scene: &Scene, legs: &Legs, rate: f64) -> f64 {
        let part = |leg: &(usize, i32)| f64::from(leg.1).powi(2) * (rate / scene.k(leg.0));
        self.diffusion_time * legs.iter().map(part).sum::<f64>()
    }
}

/// D̄/v_w² in 1/GeV, with D̄ = Σ k D / Σ k over the species that a source reaches, or else over all.
/// An asymmetry that they share at one chemical potential diffuses with this D̄.
fn general_diffusion_time(scene: &Scene, reached: &[bool]) -> f64 {
    let (constants, any) = (&scene.point.constants, reached.contains(&true));
    let counted = || (0..reached.len()).filter(|&species| reached[species] || !any);
    let weighted: f64 = counted().map(|i| constants.k[i] * constants.diffusion[i]).sum();
    weighted / counted().map(|i| constants.k[i]).sum::<f64>() / constants.velocity.powi(2)
}
