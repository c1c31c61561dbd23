//! The band of Y_B that follows from a model's `uncertain!` statements.
//!
//! [`Point::band`](crate::Point::band) draws it, and
//! [`Point::uncertainties`](crate::Point::uncertainties) lists what the model declares.
//!
//! ```
//! use baryo::uncertainty::Sampling;
//!
//! let mut point = baryo::load("sm_yukawa")?.point();
//! let band = point.band(&Sampling::new().draws(50).seed(1).shares(false))?;
//! let [low, high] = band.interval_68();
//! assert!(low < band.median() && band.median() < high && band.failed() == 0);
//! # Ok::<(), baryo::Error>(())
//! ```

pub use baryo_core::uncertainty::{Band, Failure, Sampling, Share, Spread, Uncertainty};
