//! The internals of baryo. Nothing here is stable: depend on the `baryo` crate instead.
//!
//! This crate joins the others. It reads a [`model::Model`], gives it numbers as a
//! [`model::Point`], and builds the audit, the reductions and batches on that.

pub mod audit;
pub mod batch;
pub mod error;
pub mod generated;
pub mod model;
pub mod reduction;
pub mod search;
pub mod slha;
pub mod uncertainty;
