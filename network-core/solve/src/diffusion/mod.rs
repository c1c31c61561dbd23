//! The diffusion equations, v_w K u′ − D K u″ + L(z) u = S(z), with constant K and D.

mod charges;
mod coordinates;
mod legendre;
mod relaxation;
mod solver;
mod spectral;
mod system;

pub use solver::Solver;
