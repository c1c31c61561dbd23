//! How a point's profiles behave on the two sides of the wall.

mod evaluator;
mod features;
mod orientation;
mod phase;
mod side;
mod survey;

pub use evaluator::Evaluator;
pub use orientation::{Misplacement, WallFault, judge};
pub use phase::Phase;
pub use survey::Survey;
