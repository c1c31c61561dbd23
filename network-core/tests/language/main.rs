//! The network language, from text and from tokens.

mod core_language;
mod support;
