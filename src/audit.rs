//! What a network conserves, what brings it to equilibrium, and what controls Y_B.
//!
//! [`Point::audit`](crate::Point::audit) gives nearly all of it, and
//! [`structure`](crate::Point::structure) the part that needs no solve.
//! [`prove`](crate::Point::prove) decides a relation among chemical potentials.
//! [`derivatives`](crate::Point::derivatives) and [`droppable`](crate::Point::droppable) take many
//! solves, and so are calls of their own. `docs/reference/audit.md` defines each quantity.
//!
//! ```
//! use baryo::audit::{Cause, Using};
//!
//! let mut point = baryo::load("mssm_paper")?.point();
//! assert!(point.prove("t_R = st_R", Using::Named(&["yukawa_t"]))?.forced);
//!
//! let audit = point.off("supergauge")?.audit()?;
//! assert_eq!(audit.bottlenecks[0].name.as_deref(), Some("sq"));
//! assert_eq!(audit.bottlenecks[0].cause, Cause::HeavySpecies);
//! # Ok::<(), baryo::Error>(())
//! ```

pub use baryo_core::audit::{
    Audit, Bottleneck, Cause, Chain, Charge, ClosedDecay, Conserved, Derivative, Difference,
    DifferenceKind, Droppable, Leak, Pair, PairStatus, Proof, Reaction, Source, Status, Step,
    Structure, Using,
};
