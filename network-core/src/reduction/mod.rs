//! What remains of a network when some of its reactions are in equilibrium.
//!
//! [`Reduction`] is that limit, exactly. [`Analytic`] goes on to a single equation, and solves it.

mod analytic;
mod diffusion;
mod equilibrium;
mod projection;

mod reduced;
mod text;

pub use analytic::{Analytic, Multiplet};
pub use reduced::{ReducedDensity, ReducedReaction, ReducedSource, Reduction, Relation};
