//! The diffusion equations, v_w K u′ − D K u″ + L(z) u = S(z), with constant K and D.

mod coordinates;
mod legendre;
mod potentials;
mod relaxation;
mod solver;
mod spectral;
mod system;

pub use potentials::Potentials;
pub use solver::{Fields, Solver};
