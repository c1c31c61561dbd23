//! All that one solve tells.

use crate::potentials::Potentials;
use crate::solution::Solution;

/// Y_B, the profiles and the sensitivities.
#[derive(Clone, Debug)]
pub struct Fields {
    /// Y_B.
    pub solution: Solution,
    /// The solution at every z.
    pub potentials: Potentials,
    /// d ln Y_B / d ln Γ of each reaction, or 0 where Y_B is 0. Relaxation gives none.
    pub sensitivities: Option<Vec<f64>>,
    /// As [`Solver::settled_rates`](crate::Solver::settled_rates) gives them.
    pub settled_rates: [Vec<f64>; 2],
    /// What the moment solver adds, since there k depends on z.
    pub transported: Option<Transported>,
}

/// The parts of a solution of the moment equations that do not follow from u and constants.
#[derive(Clone, Debug)]
pub struct Transported {
    /// Each species' density k u, in GeV³.
    pub densities: Potentials,
    /// Each species' flux toward +z in the wall's frame, over γ, in GeV³.
    pub fluxes: Potentials,
    /// n_left alone.
    pub left: Potentials,
    /// For each leg of each reaction, the flux that the reaction takes from that species in all.
    pub absorbed: Vec<Vec<f64>>,
}
