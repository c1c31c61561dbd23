//! What a model's rules read from a spectrum.

use super::entries::Entry;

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
    /// The entries that gave it; none if the file does not have it, and it is a default.
    pub entries: Vec<Entry>,
}
