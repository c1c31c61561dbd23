//! Small dense kernels that allocate nothing and use the widest vectors the processor has.
//!
//! None fuses a multiplication with an addition, so every processor gives the same bits.

mod condense;
mod eigen;
mod eliminate;
mod gram;
mod jacobi;
mod lanes;
mod matrix;
mod product;

pub use condense::Condensation;
pub use eigen::SymmetricEigen;
pub use eliminate::solve_in_place;
pub use gram::{gram_factor, orthonormalize};
pub use lanes::{LANES, Lanes, add_scaled, chunks, chunks_mut, dot, padded};
pub use matrix::Matrix;
