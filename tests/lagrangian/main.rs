//! Networks that are derived from a Lagrangian.

#[path = "../common/mod.rs"]
mod common;

mod coefficients;
mod expansion;
mod faults;
mod invariances;
mod shipped;
mod support;
mod walls;
