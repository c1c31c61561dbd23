//! What the front end is given.

use proc_macro2::TokenStream;
use std::path::Path;

/// Where a model comes from.
#[derive(Clone, Debug)]
pub enum Input<'a> {
    /// The input of the macro.
    Tokens(TokenStream),
    /// The text of a .net file.
    Text {
        /// What errors call it.
        name: &'a str,
        /// The statements.
        text: &'a str,
    },
    /// A .net file.
    File(&'a Path),
    /// A model in [`Options::library`].
    Shipped(&'a str),
}

/// What a model may refer to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options<'a> {
    /// The shipped models, as name and text.
    pub library: &'a [(&'a str, &'a str)],
    /// Where `extends!("base.net")` looks, unless it stands in a file: then it looks beside that.
    pub directory: Option<&'a Path>,
    /// Whether expressions may call the user's Rust functions.
    pub allow_rust: bool,
    /// Whether warnings become those of rustc, which a crate may deny.
    pub in_macro: bool,
}
