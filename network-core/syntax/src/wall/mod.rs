//! A wall that is given as a table.
//!
//! `file` reads the columns, `fields` turns them into the model's profiles, and `place` fits, orients
//! and centres those. `statement` does all this for `profiles!`.

mod fields;
mod file;
mod measure;
mod place;
mod rows;
pub(crate) mod statement;
mod values;

pub use file::read_text;
pub use place::{Placed, place};
pub use rows::{Data, Wall};
