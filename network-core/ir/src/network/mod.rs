//! A checked network: names resolved, families expanded, signs found.

pub mod complex;
mod definition;
mod evaluate;
mod expr;
pub mod infix;
mod left;
pub mod order;
mod show;
mod slot;
mod to_net;
mod transport;
mod transport_text;
mod uncertainty;
mod uses;

pub use definition::{
    Assertion, Caution, Claim, Combination, Draft, Function, LeftTerm, Network, Param, Reaction,
    SPECIES_OPTIONS, SlhaRule, Source, Species, Sphaleron, Wall, Weighting,
};
pub use expr::{Binary, Expr, Extent, Node, Precedence, Unary};
pub use show::{equation_text, sum_text};
pub use slot::Slot;
pub use transport::{Drive, PARTICLE_OPTIONS, Particle, Scheme, Transport, option_key};
pub use uncertainty::{Spread, Uncertain, Uncertainty};
