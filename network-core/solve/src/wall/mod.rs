//! How a point's profiles behave on the two sides of the wall.

mod phase;
mod survey;

pub use phase::Phase;
pub use survey::Survey;
