//! Functions of z that are given as numbers: a list of values, or a function that is sampled once.

mod sample;
mod series;
mod spline;

pub use series::{Table, TableError};
