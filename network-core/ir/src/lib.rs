//! The forms that a model passes through. Nothing here is stable: depend on the `baryo` crate.
//!
//! [`lower`] turns a checked [`network::Network`] into straight-line code, and that code, compiled
//! or interpreted, is a [`kernel::Kernel`].

pub mod digits;
pub mod kernel;
pub mod lower;
pub mod nearest;
pub mod network;
pub mod units;
