//! Writing files without losing any.

mod draft;
mod figure;
mod guard;
mod place;

pub use draft::{Draft, inherit_access, write};
pub use figure::{figure_path, write_figure};
pub use guard::protect;
pub use place::{destination, open_stream};
