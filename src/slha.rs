//! Spectrum files in the SUSY Les Houches Accord.
//!
//! A model's `slha!` rules say where a file holds its parameters.
//!
//! ```
//! use baryo::slha::Spectrum;
//!
//! let model = baryo::parse("
//!     model!(mine);
//!     extends!(sm_yukawa);
//!     slha!(v_w = WALL(1), T = WALL(2));
//! ")?;
//! let mut point = model.point();
//! let reading = Spectrum::parse("Block WALL\n 1 1.0D-01 # v_w")?.apply(&mut point, &["T"])?;
//! assert_eq!(point.get("v_w")?, Some(0.1));
//! assert_eq!(reading.values[0].entries[0].to_string(), "WALL(1) on line 2");
//! # Ok::<(), baryo::Error>(())
//! ```

pub use baryo_core::slha::{Entry, Reading, Spectrum, Value};
