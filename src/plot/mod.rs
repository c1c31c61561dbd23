//! Plots, as the text of SVG files.
//!
//! [`profiles`] and [`scan`] draw what `--plot` does. A [`Chart`] draws any curves:
//!
//! ```
//! use baryo::plot::{Axis, Chart, Curve};
//!
//! let profiles = baryo::load("mssm_paper")?.point().profiles()?;
//! let n_left = profiles.grid(201).into_iter().map(|z| (z, profiles.n_left(z)));
//! let svg = Chart::new(Axis::wall(0.25), Axis::linear("n").unit("GeV³"))
//!     .curve(Curve::new("n_{left}", n_left))
//!     .to_svg()?;
//! assert!(svg.starts_with("<svg"));
//! # Ok::<(), baryo::Error>(())
//! ```
//!
//! In a label `_{…}` is a subscript, and all else is plain text.

mod canvas;
mod chart;
mod contour;
mod field;
mod map;
mod profiles;
mod samples;
mod scale;
mod scan;

pub use canvas::Line;
pub use chart::{Chart, Curve, panels};
pub use profiles::profiles;
pub use scale::Axis;
pub use scan::scan;

pub(crate) use scale::scientific;
