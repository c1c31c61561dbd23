//! The band of Y_B that follows from a model's `uncertain!` statements.

mod band;
mod declared;
mod inputs;
mod normal;
mod run;
mod sampling;
mod shares;

pub use band::{Band, Failure, Share};
pub use baryo_ir::network::Spread;
pub use declared::Uncertainty;
pub use sampling::Sampling;
