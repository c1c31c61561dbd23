//! The exact algebra of a point: which unknowns remain, and in which directions L varies.
//!
//! A plan depends only on which numbers are zero or equal, so a scan makes few and reuses them.

mod charges;
mod pattern;
mod reach;
mod symmetry;
mod unknowns;

pub use reach::linked;
pub use unknowns::{Plan, Plans};
