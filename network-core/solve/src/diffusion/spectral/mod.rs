//! The spectral method: the exact modes of each phase, and a Galerkin method for what the wall adds.
//!
//! | Section of `docs/reference/solver.md` | Files |
//! |---|---|
//! | The modes of a phase | `eigenproblem`, `modes` |
//! | The integral equation on one element | `sampling`, `rates`, `blocks`, `propagator`, `green`, `element`, `local` |
//! | The two sweeps and the interface | `side`, `interface` |
//! | The error, and refinement | `unresolved`, `estimate`, `mesh`, `adapt`, `rounding`, `residual` |
//! | Profiles and sensitivities | `fields`, `summary` |

mod adapt;
mod blocks;
mod direction;
mod eigenproblem;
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
mod rates;
mod residual;
mod rounding;
mod sampling;
mod side;
mod summary;
mod unresolved;

pub use adapt::Spectral;
