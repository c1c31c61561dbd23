//! Y_B and the profiles of any network, from numbers alone.
//! `docs/reference/solver.md` derives the method.
//! Nothing here is stable: depend on the `baryo` crate instead.
//!
//! `wall` finds how the profiles behave, and `plan` which unknowns remain. `diffusion` builds on
//! the two, and `moments`, which `docs/reference/moment-solver.md` derives, on the first.

mod diagnosis;
mod diffusion;
mod error;
mod fields;
mod moments;
mod plan;
mod polynomials;
mod potentials;
mod problem;
mod solution;
mod solver;
mod validate;
mod wall;

pub use diagnosis::Diagnosis;
pub use error::SolveError;
pub use fields::{Fields, Transported};
pub use plan::linked;
pub use potentials::Potentials;
pub use problem::{Problem, Quantity};
pub use solution::{Method, Solution};
pub use solver::Solver;
pub use wall::{Evaluator, Misplacement, WallFault};
