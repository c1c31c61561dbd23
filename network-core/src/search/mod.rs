//! The values of a parameter at which Y_B is a given number.

mod bracket;
mod curve;
mod find;
mod request;
mod roots;
mod survey;

pub use request::{OBSERVED_Y_B, Search};
pub use roots::{Gap, Root, Roots};
