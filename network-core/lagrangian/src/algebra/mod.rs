//! Exact polynomials in couplings and fields, and their text.

pub mod coefficient;
pub mod formula;
pub mod group;
pub mod operator;
pub mod symbols;
