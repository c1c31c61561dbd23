//! What a model's rules read from a spectrum.

use super::file::Entry;
use baryo_ir::network::{Expr, Node};

/// What a spectrum gave a point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The parameters that were set, in the order of the model's rules.
    pub values: Vec<Value>,
    /// What the user should know before trusting them.
    pub warnings: Vec<String>,
}

/// A parameter's value, and where it came from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Value {
    /// The parameter's name.
    pub param: String,
    /// Its value.
    pub value: f64,
    /// The entries that gave it; none if the rule fell back on a number.
    pub entries: Vec<Entry>,
}

/// A block's name and indices.
pub(super) type Key<'a> = (&'a str, &'a [i64]);

/// The distinct entries that an expression reads.
pub(super) fn keys(expr: &Expr) -> Vec<Key<'_>> {
    let mut keys = Vec::new();
    for node in expr.nodes() {
        if let Node::SlhaEntry(block, indices) = node
            && !keys.contains(&(&**block, &**indices))
        {
            keys.push((&**block, &**indices));
        }
    }
    keys
}
