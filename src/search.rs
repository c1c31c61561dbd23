//! The value of a parameter at which Y_B is the observed one, or another.
//!
//! [`Point::find`](crate::Point::find) gives the one such value in a range,
//! [`Point::roots`](crate::Point::roots) all of them, and
//! [`Batch::find`](crate::batch::Batch::find) the one value for each row of a table.
//!
//! ```
//! use baryo::search::Search;
//!
//! let mut point = baryo::load("mssm_paper")?.point();
//! let root = point.find(&Search::new("phi_mu", -1.5, 0.0))?;
//! assert!((root.solution.y_b / baryo::OBSERVED_Y_B - 1.0).abs() < 1e-6);
//!
//! // A sine takes each value twice.
//! assert_eq!(point.roots(&Search::new("phi_mu", -3.14, 0.0))?.roots.len(), 2);
//! # Ok::<(), baryo::Error>(())
//! ```

pub use baryo_core::search::{Gap, Root, Roots, Search};
