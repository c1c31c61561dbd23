//! The steps of a program.

use crate::network::{Binary, Unary};
use baryo_math::integrals::Integral;

/// The result of the operation with this index.
pub type Register = usize;

/// One step of a program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// A finite number, by its bits.
    Number(u64),
    /// The distance behind the wall.
    Z,
    /// The override of a parameter, or else the register.
    Param(usize, Register),
    /// A function of one argument.
    Unary(Unary, Register),
    /// An operator or a function of two arguments.
    Binary(Binary, Register, Register),
    /// One output of a thermal integral. Outputs of one integral share a memo.
    #[allow(missing_docs)]
    Thermal { integral: Integral, output: usize, arguments: Vec<Register>, memo: usize },
    /// One of the program's tables, at the register.
    Table(usize, Register),
    /// One of the user's Rust functions.
    External(usize, Vec<Register>),
}

impl Op {
    /// The registers that it reads.
    pub fn inputs(&self) -> Vec<Register> {
        match self {
            Self::Number(_) | Self::Z => Vec::new(),
            Self::Param(_, a) | Self::Table(_, a) | Self::Unary(_, a) => vec![*a],
            Self::Binary(_, a, b) => vec![*a, *b],
            Self::Thermal { arguments, .. } | Self::External(_, arguments) => arguments.clone(),
        }
    }
}

/// For each operation, whether the `outputs` depend on it.
pub fn needed_by(ops: &[Op], outputs: impl Iterator<Item = Register>) -> Vec<bool> {
    let mut needed = vec![false; ops.len()];
    outputs.for_each(|output| needed[output] = true);
    for (index, op) in ops.iter().enumerate().rev() {
        if needed[index] {
            op.inputs().into_iter().for_each(|input| needed[input] = true);
        }
    }
    needed
}
