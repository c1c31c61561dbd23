//! Many points on all cores. `baryo scan` and Python's `scan` both run on this.
//!
//! [`Batch::solve`] takes a list of values for each parameter:
//!
//! ```
//! use baryo::batch::Batch;
//!
//! let point = baryo::load("mssm_paper")?.point();
//! let results = Batch::new(&point).solve(&[("tan_beta", [5.0, 10.0]), ("v_w", [0.1, 2.0])])?;
//! assert!(results[0].is_ok() && results[1].is_err());
//! # Ok::<(), baryo::Error>(())
//! ```
//!
//! [`Batch::run`] takes inputs of any kind and number, and a [`Task`] that says what they mean.

pub use baryo_core::batch::{Batch, Task};
