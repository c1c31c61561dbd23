//! The spectral method: the exact modes of each phase, and a Galerkin method for what the wall adds.
//!
//! | Section of `docs/reference/solver.md` | Files |
//! |---|---|
//! | The modes of a phase | `modes` |
//! | The integral equation on one element | `sampling`, `propagator`, `green`, `element`, `local` |
//! | The two sweeps and the interface | `side`, `interface` |
//! | The error, and refinement | `estimate`, `mesh`, `adapt`, `rounding` |
//! | Profiles and sensitivities | `fields`, `summary` |

mod adapt;
mod direction;
mod element;
mod estimate;
mod fields;
mod goals;
mod green;
mod interface;
mod local;
mod mesh;
mod modes;
mod propagator;
mod rounding;
mod sampling;
mod side;
mod summary;

pub use adapt::Spectral;
