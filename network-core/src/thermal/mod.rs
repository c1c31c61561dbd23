//! Thermal integrals: statistical factors, three-body rates and vev insertions.

mod catalog;
mod elementary;
mod rapidity;
mod statistics;
mod three_body;

pub use catalog::{FUNCTIONS, Function, Integral, MAX_ARITY, MAX_OUTPUTS};
pub use statistics::{k_fermion, k_scalar};
pub use three_body::{i_b, i_f, i_f_tilde};

fn is_temperature(value: f64) -> bool {
    value > 0.0 && value.is_finite()
}
