//! A wall's table as it is given.

use std::sync::Arc;

/// Named columns of numbers.
pub type Columns = Vec<(String, Vec<f64>)>;

/// The rows.
#[derive(Clone, Debug)]
pub enum Data {
    /// The text of a file. How it is read depends on the names in the model.
    Text(Arc<str>),
    /// Arrays.
    Columns(Arc<Columns>),
}

/// A table, and what its columns mean.
#[derive(Clone, Debug)]
pub struct Wall {
    /// What messages call it.
    pub name: String,
    /// The rows.
    pub data: Data,
    /// `z` or a profile, and its formula in terms of the columns and the model's parameters.
    pub formulas: Vec<(String, String)>,
}
