//! The functions of z near whose zeros a shape may have a narrow feature.

use super::op::{Op, Register, needed_by};
use crate::network::{Binary, Unary};

/// The sums that vary and stand, perhaps as a factor, inside a function or a denominator: `z + 6.5`
/// in `exp(-(z + 6.5)^2 / 1e-4)`. Sums and products of wide features alone make no narrow one.
pub fn landmarks(ops: &[Op], varies: &[bool], shapes: &[Register]) -> Vec<Register> {
    let needed = needed_by(ops, shapes.iter().copied());
    let arguments =
        (0..needed.len()).filter(|&op| needed[op] && varies[op]).flat_map(|op| match ops[op] {
            Op::Unary(Unary::Neg, _) | Op::Binary(Binary::Add | Binary::Sub | Binary::Mul, ..) => {
                Vec::new()
            }
            Op::Binary(Binary::Div, _, denominator) => vec![denominator],
            ref op => op.inputs(),
        });
    let inside = needed_by(ops, arguments);
    let is_sum = |op: Register| matches!(ops[op], Op::Binary(Binary::Add | Binary::Sub, ..));
    (0..ops.len()).filter(|&op| inside[op] && varies[op] && is_sum(op)).collect()
}
