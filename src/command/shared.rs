//! What the Python package takes from the command, so that both give the same text and keys.

pub use super::analytic::Comparison;
pub use super::audit::text::{
    audit as audit_text, proof as proof_text, structure as structure_text,
};
pub use super::diff::{text as diff_text, to_json as diff_json};
pub use super::reduce::{text as reduction_text, to_json as reduction_json};
pub use super::scan::columns::Column;
