//! The front end: from tokens or text to a checked network.
//!
//! Each pass is a module, and a pass that finds errors which would mislead the next is the last:
//!
//! | Pass | Result |
//! |---|---|
//! | `lex`, `inline` | Tokens and their places, from text or from the macro's input |
//! | `parse` | Statements |
//! | `families` | Statements with every family written out |
//! | `extends`, `merge` | One list of statements from all files, each name defined once |
//! | `resolve` | A network, with `signs` finding the sides of reactions |
//! | `validate` | Its assertions checked, and warnings |

mod ast;
mod decode;
mod diagnostic;
mod extends;
mod families;
mod inline;
mod lex;
pub mod limits;
mod linear;
mod merge;
mod parse;
mod proof;
mod resolve;
mod session;
mod shape;
mod signs;
mod tokens;
mod validate;

pub use decode::decode;
pub use diagnostic::{Diagnostic, Diagnostics, Problem, Problems};

use crate::network::Network;
use proc_macro2::TokenStream;
use session::Session;
use std::path::{Path, PathBuf};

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
    /// New definitions of parameters, as name and expression. The last of a name wins.
    pub overrides: &'a [(String, String)],
    /// Whether expressions may call the user's Rust functions.
    pub allow_rust: bool,
}

/// A model that compiled.
#[derive(Clone)]
pub struct Compiled {
    /// The checked network.
    pub network: Network,
    /// What is legal but probably not meant.
    pub warnings: Vec<Diagnostic>,
    /// The files that were read from disk.
    pub files: Vec<PathBuf>,
    /// The paths of [`Network::externals`], with the user's spans.
    pub external_paths: Vec<syn::Path>,
}

/// Checks a model.
pub fn compile(input: Input, options: &Options) -> Result<Compiled, Diagnostics> {
    let mut session = Session::default();
    passes(input, options, &mut session).ok_or_else(|| session.errors())
}

fn passes(input: Input, options: &Options, session: &mut Session) -> Option<Compiled> {
    let layers = extends::load(input, options, session);
    session.succeeded()?;
    let model = merge::merge(layers, options.overrides, session)?;
    let resolved = resolve::resolve(&model, options.allow_rust, session)?;
    validate::validate(&resolved.network, &model, &resolved.assertion_places, session);
    session.succeeded()?;
    Some(Compiled {
        network: resolved.network,
        warnings: session.warnings(),
        files: std::mem::take(&mut session.files),
        external_paths: resolved.external_paths,
    })
}

/// The value of an expression of numbers alone, such as `100^2` or `pi/2`, if it is finite.
pub fn number(expr: &str) -> Option<f64> {
    let mut session = Session::default();
    let tokens = lex::lex("", expr, 0, &mut session)?;
    let tree = parse::expression(tokens, &mut session)?;
    linear::constant(&tree).ok().map(|number| number.value)
}
