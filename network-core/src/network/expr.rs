//! Expressions as a small symbolic tree.

use crate::thermal;
use std::sync::Arc;

/// An expression. Cloning shares the tree.
#[derive(Clone, Debug, PartialEq)]
pub struct Expr(Arc<Node>);

/// The root of an expression. User-defined functions and `dz` are already expanded.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// A finite number.
    Number(f64),
    /// π.
    Pi,
    /// The distance behind the wall.
    Z,
    /// A parameter.
    Param(usize),
    /// `k(species)`.
    K(usize),
    /// `mass(species)`.
    Mass(usize),
    /// `D(species)`.
    Diffusion(usize),
    /// A function of one argument.
    Unary(Unary, Expr),
    /// An operator, or a function of two arguments.
    Binary(Binary, Expr, Expr),
    /// A thermal function, with the temperature as its last argument.
    Thermal(&'static thermal::Function, Vec<Expr>),
    /// One of the user's Rust functions.
    External(usize, Vec<Expr>),
    /// `n(species)`; only in a draft.
    Density(usize),
    /// `rate(reaction)`; only in a draft.
    Rate(usize),
    /// `source(name)`; only in a draft.
    Source(usize),
    /// `BLOCK(i, j)`, with the block's name in upper case; only in an SLHA rule.
    SlhaEntry(String, Vec<i64>),
}

/// The functions of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Unary {
    Neg,
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Tan,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Abs,
    Step,
}

/// The operators and the functions of two arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Min,
    Max,
    Atan2,
}

impl Expr {
    /// The expression with this root.
    pub fn new(node: Node) -> Self {
        Self(Arc::new(node))
    }

    /// The root.
    pub fn node(&self) -> &Node {
        &self.0
    }
}
