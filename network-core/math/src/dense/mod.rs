//! Small dense kernels that allocate nothing and use the widest vectors the processor has.
//!
//! Their sums have one order on every processor. All that can fuse a multiplication with an
//! addition therefore give the same bits.

mod condense;
mod eigen;
mod eliminate;
mod gram;
mod invert;
mod jacobi;
pub mod lanes;
mod matrix;
mod product;
mod rows;
mod transpose;
mod tridiagonal;

pub use condense::Condensation;
pub use eigen::SymmetricEigen;
pub use eliminate::solve_in_place;
pub use gram::{GramFactor, orthonormalize};
pub use invert::Inverter;
pub use lanes::{add_scaled, dot, extremes, padded};
pub use matrix::{Matrix, Part, PartMut};
