//! Text and numbers as baryo reads and shows them, for programs that should do the same.

pub use baryo_ir::digits::short;
pub use baryo_syntax::{decode, number};
