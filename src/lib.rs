//! A compiler and solver for the transport networks of electroweak baryogenesis.
//!
//! Declare species and reactions with [`network!`], or [`load`] a shipped model or a .net file.
//! Either gives a [`Model`]. A [`Point`] of it takes parameters, and solves for Y_B.
//!
//! ```
//! use baryo::models::mssm_paper::{self, Param};
//!
//! let mut point = mssm_paper::model().point();
//! let solution = point.set(Param::tan_beta, 5.0)?.solve()?;
//! assert!(solution.y_b < 0.0 && solution.error < 1e-6);
//! # Ok::<(), baryo::Error>(())
//! ```

// The command names this crate as any other program would.
#[cfg(feature = "cli")]
extern crate self as baryo;

pub mod audit;
pub mod batch;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod command;
pub mod lagrangian;
#[cfg(doctest)]
mod manual;
pub mod models;
#[cfg(feature = "plot")]
pub mod plot;
pub mod reduction;
#[cfg(feature = "plot")]
pub mod report;
pub mod search;
pub mod slha;
mod source;
pub mod text;
pub mod thermal;
pub mod uncertainty;

pub use baryo_core::error::{Error, ErrorKind, Quantity, Reason};
pub use baryo_core::model::{
    DEFAULT_TOLERANCE, Format, Model, ParamName, Parameter, Point, Profiles, Rates, ReactionRate,
    SpeciesFactors, SpeciesName, Table, Unit, Wall,
};
pub use baryo_core::search::OBSERVED_Y_B;
pub use baryo_emit::diff::{Change, Diff, Part};
pub use baryo_solve::{Method, Solution};
pub use baryo_syntax::Diagnostic;

#[doc(hidden)]
pub use baryo_models::network as __network;

use baryo_syntax::Input;
use source::Source;
use std::path::Path;

/// Compiles a network into a module with its `model()` and the enums `Param` and `Species`.
///
/// The statements stand in the macro, or in a file: `network!("my.net")` looks in the package's
/// root, and then beside the Rust file. `docs/reference/language.md` is the reference.
///
/// ```
/// baryo::network! {
///     model!(top);
///     charges!(Y);
///     param!(v_w = 0.05, L_w = 0.25, v = 62.5 * (1 + tanh(3 * z / L_w)));
///     species!(q : k = 6, D = 0.06, Y = 1/6);
///     species!(t_R : k = 3, D = 0.06, Y = 2/3);
///     species!(H : k = 4, D = 1.1, Y = 1/2);
///     reaction!(t_R, q, H : 2.3);
///     reaction!(t_R <=> q : 6.2e-3 * v^2, breaks = Y);
///     source!(H : 1e-3 * v_w * dz(v^2));
///     wall!(velocity = v_w, width = L_w);
///     sphaleron!(q : 4.4e-4, prefactor = 3/4, washout = 15/8, entropy = 4.7e7);
/// }
///
/// // The charges gave the signs.
/// assert_eq!(top::model().reactions().next(), Some("t_R <=> q + H"));
/// let y_b = top::model().point().set(top::Param::v_w, 0.1)?.solve()?.y_b;
/// # assert!(y_b > 0.0);
/// # Ok::<(), baryo::Error>(())
/// ```
#[macro_export]
macro_rules! network {
    ($($input:tt)*) => {
        $crate::__network! { $($input)* }
    };
}

/// The shipped model of this name, or else the .net file at this path.
pub fn load(name_or_path: impl AsRef<Path>) -> Result<Model, Error> {
    match source::find(name_or_path.as_ref())? {
        Source::Shipped(index) => Ok(baryo_models::MODELS[index]()),
        Source::File(path) => Model::read(Input::File(path), baryo_models::SOURCES),
    }
}

/// The model in this text of a .net file.
pub fn parse(text: &str) -> Result<Model, Error> {
    Model::read(Input::Text { name: "<text>", text }, baryo_models::SOURCES)
}
