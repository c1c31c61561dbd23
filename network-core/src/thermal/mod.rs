//! Thermal integrals: statistical factors, three-body rates and vev insertions.

mod catalog;

pub use catalog::{FUNCTIONS, Function, Integral, MAX_ARITY, MAX_OUTPUTS};
