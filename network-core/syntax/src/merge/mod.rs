//! Applies each file to those that it extends, which leaves one list of statements.

mod inherited;
mod layers;
mod model;
mod rename;
mod retain;
mod shadow;

pub use layers::{keep_names, merge};
pub use model::{Key, Model};
