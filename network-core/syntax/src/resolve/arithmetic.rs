//! Operators that leave out the terms and factors which change nothing.

use baryo_ir::network::{Binary, Expr, Node, Unary};

/// `a op b`, as a number if both are. A negative number is a minus sign and a literal, as typed.
fn fold(op: Binary, a: &Expr, b: &Expr) -> Expr {
    match (a.node(), b.node()) {
        (Node::Number(a), Node::Number(b)) if op.apply(*a, *b).is_finite() => {
            let size = Expr::number(op.apply(*a, *b).abs());
            if op.apply(*a, *b) < 0.0 { neg(&size) } else { size }
        }
        _ => Expr::binary(op, a.clone(), b.clone()),
    }
}

pub fn neg(a: &Expr) -> Expr {
    match a.node() {
        Node::Unary(Unary::Neg, inner) => inner.clone(),
        _ if a.is_number(0.0) => a.clone(),
        _ => Expr::unary(Unary::Neg, a.clone()),
    }
}

pub fn add(a: &Expr, b: &Expr) -> Expr {
    match (a.is_number(0.0), b.is_number(0.0)) {
        (true, _) => b.clone(),
        (_, true) => a.clone(),
        _ => fold(Binary::Add, a, b),
    }
}

pub fn sub(a: &Expr, b: &Expr) -> Expr {
    match (a.is_number(0.0), b.is_number(0.0)) {
        (true, _) => neg(b),
        (_, true) => a.clone(),
        _ => fold(Binary::Sub, a, b),
    }
}

pub fn mul(a: &Expr, b: &Expr) -> Expr {
    if a.is_number(0.0) || b.is_number(1.0) {
        a.clone()
    } else if b.is_number(0.0) || a.is_number(1.0) {
        b.clone()
    } else {
        fold(Binary::Mul, a, b)
    }
}

pub fn div(a: &Expr, b: &Expr) -> Expr {
    if a.is_number(0.0) || b.is_number(1.0) { a.clone() } else { fold(Binary::Div, a, b) }
}

pub fn pow(a: &Expr, b: &Expr) -> Expr {
    match (b.is_number(0.0), b.is_number(1.0)) {
        (true, _) => Expr::number(1.0),
        (_, true) => a.clone(),
        _ => fold(Binary::Pow, a, b),
    }
}
