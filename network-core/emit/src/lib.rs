//! A network in other forms, one module a format. Nothing here is stable: depend on the `baryo`
//! crate instead.

pub mod c;
mod code;
pub mod diff;
pub mod dot;
mod error;
pub mod fingerprint;
mod greek;
pub mod json;
pub mod label;
pub mod latex;
mod math;
pub mod mathematica;
pub mod mathml;
mod moments;
pub mod plain;
pub mod python;
pub mod rust;
mod terms;
pub mod text;

pub use error::Unexportable;
