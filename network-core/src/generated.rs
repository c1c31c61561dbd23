//! All that the macro's code refers to.

pub use crate::model::{Model, ParamName, SpeciesName};
pub use baryo_ir::kernel::{Kernel, Layout, Memo, ParamSlot, Term};
pub use baryo_ir::network::{Binary, Scheme, Unary, Weighting};
pub use baryo_math::integrals::{Basis, Integral};
pub use baryo_math::table::Table;

/// The shape of each of a slot's `len` entries, from the entries that have one.
pub fn shapes_of_slot(len: usize, shaped: &[(usize, usize)]) -> Vec<Option<usize>> {
    let mut shapes = vec![None; len];
    shaped.iter().for_each(|&(entry, shape)| shapes[entry] = Some(shape));
    shapes
}

/// The table that the macro wrote as this text.
pub fn table(text: &str) -> Table {
    text.parse().expect("a table reads its own text")
}

/// Runs a loop with the widest vectors that the processor has. That changes no result.
#[inline(always)]
pub fn vectorized(kernel: impl FnOnce()) {
    baryo_math::with_simd!(_simd => kernel());
}
