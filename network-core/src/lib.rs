//! The internals of baryo. Nothing here is stable: depend on the `baryo` crate instead.
//!
//! Data flows one way. [`syntax`] checks text into a [`network::Network`], [`lower`] turns that
//! into straight-line code, and the code, compiled or interpreted, is a [`kernel::Kernel`].

pub mod exact;
pub mod kernel;
pub mod lower;
pub mod network;
pub mod syntax;
pub mod thermal;
