//! What a network conserves, what brings it to equilibrium, and what controls Y_B.
//! `docs/reference/audit.md` defines each quantity.

mod basis;
mod bottlenecks;
mod chain;
mod charges;
mod decays;
mod derivatives;
mod drafts;
mod droppable;
mod findings;
mod graph;
mod json;
mod leaks;
mod pairs;
mod resistance;
mod result;
mod run;
mod scene;
mod sources;
mod structure;
mod timescales;
mod wording;

pub use bottlenecks::Bottleneck;
pub use chain::{Chain, Proof, Step, Using};
pub use charges::{Charge, Conserved};
pub use decays::{Cause, ClosedDecay};
pub use derivatives::Derivative;
pub use drafts::{Difference, DifferenceKind};
pub use droppable::Droppable;
pub use leaks::Leak;
pub use pairs::{Pair, PairStatus};
pub use result::{Audit, Reaction, Status};
pub use sources::Source;
pub use structure::Structure;
