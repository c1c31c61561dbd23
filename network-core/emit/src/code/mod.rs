//! What the exports that compute have in common.
//!
//! They are printed from the symbolic form, so that each formula keeps its names and its shape.

mod layout;
mod left;
mod listing;
mod names;
mod printer;

pub use layout::{fill, list, statement};
pub use left::default_left;
pub use listing::{Entry, Listing, Variable, float, is_thermal, scalars, title, vectors};
pub use names::{Identifiers, ascii};
pub use printer::{Dialect, Printer};
