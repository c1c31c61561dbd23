//! The thermal functions of the language, and the paper's two side calculations.
//!
//! Masses, widths and temperatures are in GeV. A function gives NaN outside its domain.

pub use baryo_math::thermal::{
    FermionInsertion, QuasiparticleRate, ScalarInsertion, fermion_insertion, i_b, i_f,
    i_f_quasiparticle, i_f_tilde, k_fermion, k_scalar, scalar_insertion, soft_mode_fraction,
};
