//! What a user of the library holds: a model, and a point in its parameter space.

mod compiled;
mod define;
mod diffusion_time;
mod explain;
mod export;
mod factors;
mod frozen;
mod names;
mod params;
mod point;
mod profiles;
mod rates;
mod reach;
mod solve;
mod table;
mod wall;
mod warnings;

pub use baryo_ir::units::Unit;
pub use compiled::Model;
pub use export::Format;
pub use names::{ParamName, SpeciesName};
pub use params::Parameter;
pub use point::{DEFAULT_TOLERANCE, Point};
pub use profiles::Profiles;
pub use rates::{Rates, ReactionRate, SpeciesFactors};
pub use table::Table;
pub use wall::Wall;
