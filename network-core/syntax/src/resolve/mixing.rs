//! The two states of a complex 2 × 2 mass matrix M, in −ℒ = ψ̄_L M ψ_R + h.c.

use super::arithmetic::{add, div, mul, pow, sub};
use super::value::Value;
use baryo_ir::network::{Expr, Unary};

/// The entries, row by row.
pub type Matrix = [Value; 4];

/// M M†.
struct Square {
    trace: Expr,
    /// The first diagonal entry less the second.
    split: Expr,
    mixing: Value,
    /// The larger eigenvalue less the smaller.
    gap: Expr,
}

impl Square {
    fn of(m: &Matrix) -> Self {
        let [upper, lower] = [0, 2].map(|row| add(&m[row].norm(), &m[row + 1].norm()));
        let (split, mixing) = (sub(&upper, &lower), entry(m, m, 0, 1));
        let [two, four] = [2.0, 4.0].map(Expr::number);
        let gap = Expr::unary(Unary::Sqrt, add(&pow(&split, &two), &mul(&four, &mixing.norm())));
        Self { trace: add(&upper, &lower), split, mixing, gap }
    }
}

/// One entry of A B†.
fn entry(a: &Matrix, b: &Matrix, row: usize, column: usize) -> Value {
    let term = |k: usize| a[2 * row + k].times(&b[2 * column + k].conj());
    term(0).plus(&term(1))
}

fn half(expr: &Expr) -> Expr {
    div(expr, &Expr::number(2.0))
}

/// An eigenvalue of M M†. The smaller comes from the determinant, since a difference would cancel.
pub fn mass_squared(m: &Matrix, is_heavy: bool) -> Expr {
    let square = Square::of(m);
    let heavy = half(&add(&square.trace, &square.gap));
    if is_heavy { heavy } else { div(&m[0].times(&m[3]).minus(&m[1].times(&m[2])).norm(), &heavy) }
}

/// m²θ′ = Im tr(P M′ M†), where P = 1/2 ± (M M† − tr M M†/2)/gap projects on the state.
pub fn twist(m: &Matrix, slope: &Matrix, is_heavy: bool) -> Expr {
    let (square, n) = (Square::of(m), |row, column| entry(slope, m, row, column));
    let diagonal = half(&mul(&square.split, &sub(&n(0, 0).im, &n(1, 1).im)));
    let across = square.mixing.times(&n(1, 0)).plus(&square.mixing.conj().times(&n(0, 1)));
    let mean = half(&add(&n(0, 0).im, &n(1, 1).im));
    let part = div(&add(&diagonal, &across.im), &square.gap);
    if is_heavy { add(&mean, &part) } else { sub(&mean, &part) }
}
