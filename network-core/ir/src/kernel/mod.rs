//! Where the compiled and the run-time form of a model meet: numbers in, numbers out.

#[cfg(feature = "numerics")]
mod arithmetic;
mod constants;
mod layout;

#[cfg(feature = "numerics")]
pub use arithmetic::{Kernel, Memo};
pub use constants::Constants;
pub use layout::{Layout, ParamSlot, Term};
