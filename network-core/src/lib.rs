//! The internals of baryo. Nothing here is stable: depend on the `baryo` crate instead.
//!
//! Data flows one way. [`syntax`] checks text into a [`network::Network`], [`lower`] turns that
//! into straight-line code, and the code, compiled or interpreted, is a [`kernel::Kernel`].

pub mod codegen;
pub mod digits;
pub mod exact;
pub mod kernel;
pub mod lower;
pub mod network;
pub mod syntax;
pub mod thermal;

#[cfg(feature = "numerics")]
pub mod audit;
#[cfg(feature = "numerics")]
pub mod dense;
#[cfg(feature = "numerics")]
pub mod emit;
#[cfg(feature = "numerics")]
pub mod model;
#[cfg(feature = "numerics")]
pub mod reduction;
#[cfg(feature = "numerics")]
pub mod slha;
#[cfg(feature = "numerics")]
pub mod solver;
#[cfg(feature = "numerics")]
pub mod tabulated;
