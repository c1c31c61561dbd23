//! From a checked network to straight-line code, which is then printed as Rust or interpreted.

mod builder;
#[cfg(feature = "numerics")]
mod careful;
#[cfg(feature = "numerics")]
mod interpret;
mod landmarks;
mod op;
mod program;

#[cfg(feature = "numerics")]
pub use careful::Lowered;
#[cfg(feature = "numerics")]
pub use interpret::{External, Interpreter};
pub use op::{Op, Register};
pub use program::Program;
