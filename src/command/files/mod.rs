//! Writing files without losing any.

mod draft;
mod guard;
mod place;

pub use draft::{Draft, inherit_access, write};
pub use guard::protect;
pub use place::{destination, open_stream};
