//! The release's example crate, with the Rust snippets of its manual as doctests.

#[path = "examples/extension/src/lib.rs"]
mod extension;

pub use extension::*;

#[cfg(doctest)]
#[doc = include_str!("manual.md")]
mod manual {}
