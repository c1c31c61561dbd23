//! The front end: from tokens or text to a checked network. Nothing here is stable: depend on the
//! `baryo` crate instead.
//!
//! Each pass is a module, and a pass that finds errors which would mislead the next is the last:
//!
//! | Pass | Result |
//! |---|---|
//! | `lex`, `inline` | Tokens and their places, from text or from the macro's input |
//! | `parse` | Statements |
//! | `families` | Statements with every family written out |
//! | `extends`, `merge` | One list of statements from all files, each name defined once |
//! | `lagrangian` | What follows from a Lagrangian, as one more file that all others extend |
//! | `resolve` | A network, with `signs` finding the sides of reactions |
//! | `validate` | Its assertions checked, and warnings |
//! | `wall` | The table of `profiles!` in the place of its formulas |

mod ast;
mod builtin;
mod diagnostic;
mod extends;
mod families;
mod helicity;
mod inline;
mod input;
mod lagrangian;
mod lex;
pub mod limits;
mod linear;
mod merge;
mod parse;
mod print;
mod proof;
mod resolve;
mod session;
mod shape;
mod signs;
mod tokens;
mod validate;
pub mod wall;

pub use baryo_lagrangian::{Coefficients, Polynomial, SpeciesCount, Vertex};
pub use baryo_tabular::decode;
pub use diagnostic::{Diagnostic, Diagnostics, for_rustc};
pub use input::{Input, Options};
pub use resolve::Definition;

use baryo_ir::network::Network;
use proc_macro2::TokenStream;
use session::Session;
use std::path::PathBuf;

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
    pub external_paths: Vec<TokenStream>,
}

/// Checks a model.
pub fn compile(input: Input, options: &Options) -> Result<Compiled, Diagnostics> {
    let mut session = Session::default();
    let compiled = statements(input, options, &mut session)
        .and_then(|(mut model, _)| check(&mut model, options, &mut session));
    compiled.map(|(compiled, _)| compiled).ok_or_else(|| session.errors())
}

/// Checks a model, and gives it as one .net file with its Lagrangian, families and bases written
/// out. With that come the exact coefficients, if it has a Lagrangian.
pub fn expand(
    input: Input,
    options: &Options,
) -> Result<(String, Option<Coefficients>), Diagnostics> {
    let mut session = Session::default();
    let expanded = statements(input, options, &mut session).and_then(|(mut model, exact)| {
        let stated = model.statements.len();
        let (compiled, obsolete) = check(&mut model, options, &mut session)?;
        let kept = model.statements[..stated].iter().enumerate();
        let kept = kept.filter(|entry| !obsolete.contains(&entry.0)).map(|entry| entry.1);
        Some((print::statements(kept, exact.is_some()), exact, compiled.network))
    });
    let (text, coefficients, network) = expanded.ok_or_else(|| session.errors())?;
    // An inherited option, such as `partner`, may still name what an extension removes.
    let again = compile(Input::Text { name: "", text: &text }, options);
    let is_same = again.is_ok_and(|again| again.network == network);
    Ok((if is_same { text } else { network.to_net() }, coefficients))
}

fn statements(
    input: Input,
    options: &Options,
    session: &mut Session,
) -> Option<(merge::Model, Option<Coefficients>)> {
    let mut layers = extends::load(input, options, session);
    session.succeeded()?;
    lagrangian::tell_brackets_apart(&mut layers);
    merge::keep_names(&mut layers, options.in_macro, session);
    lagrangian::merge(layers, session)
}

/// With the result come the positions of the statements that went away with what they mention.
fn check(
    model: &mut merge::Model,
    options: &Options,
    session: &mut Session,
) -> Option<(Compiled, Vec<usize>)> {
    wall::statement::declare(model);
    let resolved = resolve::resolve(model, options.allow_rust, session)?;
    validate::validate(&resolved.network, model, &resolved.assertion_places, session);
    session.succeeded()?;
    let compiled = Compiled {
        network: wall::statement::apply(model, resolved.network, session)?,
        warnings: session.warnings(),
        files: std::mem::take(&mut session.files),
        external_paths: resolved.external_paths,
    };
    Some((compiled, resolved.obsolete))
}

/// The value of an expression of numbers alone, such as `100^2` or `pi/2`, if it is finite.
pub fn number(expr: &str) -> Option<f64> {
    let mut session = Session::default();
    let tokens = lex::lex("", expr, 0, &mut session)?;
    let tree = parse::expression(tokens, &mut session)?;
    linear::constant(&tree).ok().map(|number| number.value)
}

/// The network with some parameters, by index, defined anew. The last definition of one wins.
pub fn redefine(
    network: &Network,
    definitions: &[(usize, Definition)],
) -> Result<Network, Diagnostics> {
    let mut session = Session::default();
    resolve::redefine(network, definitions, &mut session).ok_or_else(|| session.errors())
}

/// A relation such as `2 (q + H1) = t_R`, as the left side less the right. Its sides are read like
/// those of a reaction, but may have negative terms and be joined by `=`.
pub fn relation(text: &str) -> Result<Vec<(String, i32)>, Diagnostics> {
    // A relation has no use for exponents, so `2e_R` needs no space here.
    let (mut spaced, mut in_number) = (String::new(), false);
    for c in text.chars() {
        spaced.extend((in_number && matches!(c, 'e' | 'E')).then_some(' '));
        in_number = c.is_ascii_digit() && (in_number || !spaced.ends_with(lex::continues_name));
        spaced.push(c);
    }
    if !spaced.contains("<=>") {
        spaced = spaced.replacen('=', "<=>", 1);
    }
    let mut session = Session::default();
    let mut read = || {
        let sides =
            parse::relation(lex::lex("the relation", &spaced, 0, &mut session)?, &mut session)?;
        session.take(linear::difference(&sides))
    };
    let legs = read().ok_or_else(|| session.errors())?;
    Ok(legs.into_iter().map(|(name, count)| (name.text.to_string(), count)).collect())
}
