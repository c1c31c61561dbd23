//! Removes what a family or a function leaves behind and a paper would not print.

use baryo_ir::network::{Binary, Expr, Node, Unary};

/// The same value without factors of 1 and terms that are 0, and with a product's sign in front.
pub fn tidy(expr: &Expr) -> Expr {
    match expr.node() {
        Node::Number(value) if *value < 0.0 => negated(Expr::number(-value)),
        Node::Unary(Unary::Neg, a) => negated(tidy(a)),
        Node::Unary(function, a) => Expr::unary(*function, tidy(a)),
        Node::Binary(operator, a, b) => binary(*operator, tidy(a), tidy(b)),
        _ => expr.clone(),
    }
}

fn negated(expr: Expr) -> Expr {
    match expr.node() {
        Node::Unary(Unary::Neg, a) => a.clone(),
        _ if expr.is_number(0.0) => expr,
        _ => Expr::unary(Unary::Neg, expr),
    }
}

fn binary(operator: Binary, a: Expr, b: Expr) -> Expr {
    use Binary::{Add, Div, Mul, Sub};
    match (operator, a.node(), b.node()) {
        (Mul | Div, Node::Unary(Unary::Neg, a), _) => negated(binary(operator, a.clone(), b)),
        (Mul | Div, _, Node::Unary(Unary::Neg, b)) => negated(binary(operator, a, b.clone())),
        (Add, _, Node::Unary(Unary::Neg, b)) => binary(Sub, a, b.clone()),
        (Sub, _, Node::Unary(Unary::Neg, b)) => binary(Add, a, b.clone()),
        (Mul, Node::Number(0.0), _) | (Mul | Div, _, Node::Number(1.0)) => a,
        (Add | Sub, _, Node::Number(0.0)) => a,
        (Mul, _, Node::Number(0.0)) | (Mul, Node::Number(1.0), _) => b,
        (Add, Node::Number(0.0), _) => b,
        _ => Expr::binary(operator, a, b),
    }
}
