//! Thermal integrals: statistical factors, three-body rates, vev insertions and the averages of
//! the moment equations.
//!
//! Masses, widths and temperatures are in GeV. A function gives NaN outside its domain.

mod averages;
mod directions;
mod evaluate;
mod quasiparticle;
mod rapidity;
mod soft_modes;
mod statistics;
mod three_body;
mod vev_insertion;

pub use averages::{Averager, Averages, LIGHTEST};
pub use quasiparticle::{QuasiparticleRate, i_f_quasiparticle};
pub use soft_modes::soft_mode_fraction;
pub use statistics::{Statistics, k_fermion, k_scalar};
pub use three_body::{i_b, i_f, i_f_tilde};
pub use vev_insertion::{FermionInsertion, ScalarInsertion, fermion_insertion, scalar_insertion};
