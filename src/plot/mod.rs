//! Figures, as SVG, PDF and PNG files.
//!
//! [`Figure::profiles`] and [`ScanPlot`] draw what `--plot` does. A [`Chart`] draws any curves:
//!
//! ```
//! use baryo::plot::{Axis, Chart, Curve};
//!
//! let profiles = baryo::load("mssm_paper")?.point().profiles()?;
//! let n_left = profiles.grid(201).into_iter().map(|z| (z, profiles.n_left(z)));
//! let figure = Chart::new(Axis::wall(0.25), Axis::linear("n").unit("GeV³"))
//!     .curve(Curve::new("n_{left}", n_left))
//!     .figure();
//! assert!(figure.to_svg().starts_with("<svg") && figure.to_pdf().starts_with(b"%PDF"));
//! # Ok::<(), baryo::Error>(())
//! ```
//!
//! In a label that is a string `_{…}` is a subscript, and all else is plain text. A [`Label`] can
//! also hold symbols.

mod chart;
mod contour;
mod curve;
mod field;
mod figure;
mod files;
mod font;
mod frame;
mod label;
mod legend;
mod map;
mod profiles;
mod samples;
mod scale;
mod scan;
mod scene;
mod typeset;

pub use chart::{Chart, panels};
pub use curve::Curve;
pub use figure::{Figure, FileFormat};
pub use label::Label;
pub use profiles::profiles;
pub use scale::Axis;
pub use scan::{ScanPlot, scan};
pub use scene::Line;

pub(crate) use scale::scientific;
