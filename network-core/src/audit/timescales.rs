//! How the time that a reaction takes compares with the time that diffusion allows.

use super::basis::Legs;
use super::scene::Scene;

use crate::error::Error;

pub struct Clock {
    /// τ_diff, in 1/GeV.
    pub diffusion_time: f64,
    /// τ_diff/τ_eq of each reaction ahead of the wall.
    pub ratios: Vec<f64>,
}

impl Clock {
    pub fn new(scene: &Scene) -> Result<Self, Error> {
        let diffusion_time = scene.point.diffusion_time()?;
        let mut clock = Self { diffusion_time, ratios: Vec::new() };
        clock.ratios =
            scene.reactions().map(|r| clock.ratio(scene, scene.legs(r), scene.ahead[r])).collect();
        Ok(clock)
    }

    /// τ_diff/τ_eq with 1/τ_eq = Γ min(1/k), for Γ in GeV (the paper's Eq. 87). Above 1, the
    /// reaction moves even its most abundant species.
    pub fn ratio(&self, scene: &Scene, legs: &Legs, rate: f64) -> f64 {
        self.diffusion_time * rate / legs.iter().map(|leg| scene.k(leg.0)).fold(0.0, f64::max)
    }

    /// τ_diff/τ_eq with 1/τ_eq = Γ Σ ν²/k, the rate at which ν·μ relaxes (the paper's
    /// Eq. 83, where every ν² is 1). Above 1, the reaction moves its rarest species.
    pub fn follow_ratio(&self, scene: &Scene, legs: &Legs, rate: f64) -> f64 {
        let part = |leg: &(usize, i32)| f64::from(leg.1).powi(2) * (rate / scene.k(leg.0));
        self.diffusion_time * legs.iter().map(part).sum::<f64>()
    }
}
