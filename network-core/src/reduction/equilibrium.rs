//! Which reactions reach equilibrium before the densities diffuse away.

use super::projection::{Rounded, are_parallel, in_equilibrium};
use crate::error::{Error, Reason};
use crate::model::{Point, ReactionRate};
use baryo_ir::network::Slot;
use baryo_math::exact::Projection;
use nalgebra::{Cholesky, DVector, Dyn};

/// The reactions that are in equilibrium on both sides of the wall, and what they leave free.
pub struct Equilibrium {
    pub projection: Projection,
    /// Each reaction's vector among the densities that remain; `None` if it is in equilibrium.
    pub vectors: Vec<Option<DVector<f64>>>,
    k: Cholesky<f64, Dyn>,

    diffusion_time: f64,
}

impl Equilibrium {
    /// Goes from the largest rate to the smallest, and judges each reaction in the network that
    /// those before it leave. So a heavy species follows a light one, but joins no two light ones.
    pub fn find(point: &Point, rates: &[ReactionRate]) -> Result<Self, Error> {
        let least: Vec<_> = rates.iter().map(|rate| rate.symmetric.min(rate.broken)).collect();
        let mut order: Vec<_> = (0..rates.len()).filter(|&i| least[i] > 0.0).collect();
        order.sort_by(|&a, &b| least[b].total_cmp(&least[a]));
        let mut fast: Vec<_> = order.iter().copied().filter(|&i| least[i].is_infinite()).collect();
        let diffusion_time = point.diffusion_time()?;
        let mut state = Self::new(point, &fast, diffusion_time)?;
        for index in order {
            let Some(vector) = &state.vectors[index] else { continue };
            let channels = state.vectors.iter().zip(&least).filter_map(|(other, &rate)| {
                let other = other.as_ref().filter(|other| are_parallel(vector, other))?;
                Some(rate * other.norm_squared() / vector.norm_squared())
            });
            if state.is_fast(vector, channels.sum()) {
                fast.push(index);
                state = Self::new(point, &fast, diffusion_time)?;
            }
        }
        Ok(state)
    }

    /// Whether a reaction would undo its own imbalance within τ_diff: Γ νᵀK⁻¹ν τ_diff > 1.
    pub fn is_fast(&self, vector: &DVector<f64>, rate: f64) -> bool {
        rate * vector.dot(&self.k.solve(vector)) * self.diffusion_time > 1.0
    }

    fn new(point: &Point, fast: &[usize], diffusion_time: f64) -> Result<Self, Error> {
        let (reactions, constants) = (&point.model.layout().reactions, &point.constants);
        let k = &constants[Slot::K];
        // Eliminating the rare species keeps the densities that remain far from dependent.
        let mut by_weight: Vec<_> = (0..k.len()).collect();
        by_weight.sort_by(|&a, &b| k[a].total_cmp(&k[b]));
        let projection = in_equilibrium(&by_weight, fast.iter().map(|&i| &reactions[i].legs[..]));
        let vectors = reactions.iter().map(|reaction| {
            let vector = projection.apply(&baryo_math::exact::vector(&reaction.legs));
            (!vector.is_empty()).then(|| projection.dense(&vector))
        });
        Ok(Self {
            vectors: vectors.collect(),
            k: projection.gram(k.iter().copied()).cholesky().ok_or_else(out_of_range)?,
            diffusion_time,
            projection,
        })
    }
}

pub fn out_of_range() -> Error {
    inapplicable("the numbers of this point span more than double precision holds")
}

pub fn inapplicable(reason: impl std::fmt::Display) -> Error {
    Error::new(
        Reason::NotApplicable,
        format!("the analytic approximation does not apply: {reason}"),
    )
}
