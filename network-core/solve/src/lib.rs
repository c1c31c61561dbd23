//! Y_B and the profiles of any network, from numbers alone. `docs/solver.md` derives the method.
//! Nothing here is stable: depend on the `baryo` crate instead.
//!
//! `wall` finds how the profiles behave, and `plan` which unknowns remain. A formalism, such as
//! `diffusion`, builds on the two.

mod diagnosis;
mod diffusion;
mod error;
mod plan;
mod problem;
mod solution;
mod validate;
mod wall;

pub use diagnosis::Diagnosis;
pub use diffusion::{Fields, Potentials, Solver};
pub use error::SolveError;
pub use plan::{linked, reached};
pub use problem::{Problem, Quantity};
pub use solution::{Method, Solution};
pub use wall::{Evaluator, Misplacement, WallFault};
