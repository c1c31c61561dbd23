//! The semiclassical moment equations, by Lobatto collocation. `docs/reference/moments.md`
//! has the equations, and `docs/reference/moment-solver.md` the method.
//!
//! Each species has the variables u = μT²/6, its flux J, and j_2 … j_(n−1). From the `samples` of
//! the profiles come each species' equations (`media`, with `plasma` for the thermal averages) and
//! the `collisions` between them. An `element` turns these into a relation between the states at
//! its two edges, and `chain` solves all relations between the conditions at the two `ends`.

mod chain;
mod collisions;
mod element;
mod ends;
mod equations;
mod estimate;
mod fields;
mod media;
mod mesh;
mod plasma;
mod rule;
mod samples;
mod solver;
mod stencil;
mod unknowns;

pub use solver::Solver;
