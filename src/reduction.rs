//! What remains of a network when reactions are in equilibrium.
//!
//! [`Point::reduce`](crate::Point::reduce) takes the exact limit of infinite rates, and
//! [`Point::analytic`](crate::Point::analytic) goes on to the paper's single diffusion equation.
//!
//! ```
//! let mut point = baryo::models::mssm_paper::model().point();
//! let analytic = point.analytic()?;
//! assert_eq!(analytic.reference, ["H1", "H2", "Hino"]);
//!
//! let reduction = point.fast("supergauge")?.reduce()?;
//! assert!(reduction.to_string().contains("N(q) = n(q) + n(sq)"));
//! # Ok::<(), baryo::Error>(())
//! ```

pub use baryo_core::reduction::{
    Analytic, Multiplet, ReducedDensity, ReducedReaction, ReducedSource, Reduction, Relation,
};
