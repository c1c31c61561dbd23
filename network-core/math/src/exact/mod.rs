//! Exact linear algebra on sparse vectors: spans, dependencies and null spaces.

mod echelon;
mod projection;
mod row;
mod vector;

pub use echelon::{Echelon, Pivoting};
pub use projection::Projection;
pub use row::{Row, quotient};
pub use vector::{Fraction, Vector, add_multiple, rounded, rounded_vector, substitute, vector};
