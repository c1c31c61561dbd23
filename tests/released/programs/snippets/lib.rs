//! The Rust snippets of the release's manual, as doctests.

#[cfg(doctest)]
#[doc = include_str!("../manual.md")]
mod manual {}
