//! The network language, from text and from tokens.

mod checks;
mod core_language;
mod errors;
mod expressions;
mod extends;
mod families;
mod files;
mod limits;
mod manual;
mod random;
mod read_back;
mod redefine;
mod shadowing;
mod support;
