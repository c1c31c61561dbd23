//! The shipped models, their reductions and the analytic approximation.

#[path = "../common/mod.rs"]
mod common;

mod analytic;
mod assumptions;
mod commands;
mod decoupling;
mod insertions;
mod mssm;
mod nmssm;
mod paper;
mod phases;
mod reduce;
mod shipped;
mod sm_yukawa;
mod sphalerons;
mod support;
mod thermal_masses;
