//! Mathematics as a paper sets it, in a form that both LaTeX and MathML are written from.
//!
//! Nothing that a user wrote passes through as markup: even a stated LaTeX symbol is parsed.

mod formula;
mod lines;
mod moments;
pub mod symbols;
pub mod tex_input;
mod tidy;
mod tree;

pub use formula::{Equation, Typesetter};
pub use lines::lines;
pub use tree::{Mark, Math};
