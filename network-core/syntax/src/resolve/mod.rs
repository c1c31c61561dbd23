//! From statements to a network: names become indices, and trees become expressions.
//!
//! A function here that returns `None` has reported why, or knows that the cause was reported
//! where it arose. Its caller goes on with whatever does not depend on it.

mod ahead;
mod arithmetic;
mod claims;
mod complex;
mod derivative;
mod expression;
mod externals;
mod functions;
mod lookup;
mod mixing;
mod names;
mod network;
mod options;
mod order;
mod reactions;
mod redefine;
mod resolver;
mod shorthands;
mod species;
mod sphaleron;
mod transport;
mod uncertain;
mod value;

pub use ahead::WIDTHS_AHEAD;
pub use network::resolve;
pub use redefine::{Definition, formula, redefine};
pub use species::latex;
