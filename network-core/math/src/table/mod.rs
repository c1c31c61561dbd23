//! Functions of z that are given as numbers: a list of values, or a function that is sampled once.

mod bspline;
mod sample;
mod series;
mod smooth;
mod spline;
mod text;

pub use series::{Table, TableError};
pub use smooth::MIN_ROWS;
