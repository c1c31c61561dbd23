//! Operators and parentheses, for every language that writes an expression on one line.

use super::expr::{Binary, Expr, Node, Precedence, Unary};

/// How a language writes what the operators do not cover.
pub trait Notation {
    /// Whether a minus may follow another operator, as in `a * -b`. If so, a power of a power
    /// needs no parentheses either: only the network language is known to read both as meant.
    const IS_TERSE: bool;
    /// Whether `dz(x)` is written as the derivative that it stands for.
    const EXPANDS_SLOPES: bool;

    /// The operator for powers. Without one, a power is an [`atom`](Self::atom).
    fn power(&self) -> Option<&'static str>;
    /// A number that is not negative, a name, or a call.
    fn atom(&mut self, expr: &Expr) -> String;
}

/// An expression with as few parentheses as keep its tree.
pub fn print<N: Notation>(notation: &mut N, expr: &Expr) -> String {
    root(notation, expr).0
}

fn root<N: Notation>(notation: &mut N, expr: &Expr) -> (String, Precedence) {
    let own = expr.node().precedence();
    let text = match (expr.node(), notation.power()) {
        (Node::Slope { expanded, .. }, _) if N::EXPANDS_SLOPES => return root(notation, expanded),
        (Node::Number(value), _) if own == Precedence::Minus => {
            format!("-{}", notation.atom(&Expr::number(-value)))
        }
        (Node::Unary(Unary::Neg, a), _) => format!("-{}", following(notation, a, own)),
        (Node::Binary(Binary::Pow, a, b), Some(power)) => {
            let least = if N::IS_TERSE { Precedence::Minus } else { Precedence::Atom };
            [operand(notation, a, Precedence::Atom), following(notation, b, least)].join(power)
        }
        (Node::Binary(operator, a, b), _) if own <= Precedence::Product => {
            let tighter =
                if own == Precedence::Sum { Precedence::Product } else { Precedence::Minus };
            let (a, b) = (operand(notation, a, own), following(notation, b, tighter));
            format!("{a} {} {b}", operator.name())
        }
        _ => return (notation.atom(expr), Precedence::Atom),
    };
    (text, own)
}

fn operand<N: Notation>(notation: &mut N, expr: &Expr, at_least: Precedence) -> String {
    let (text, own) = root(notation, expr);
    if own < at_least { format!("({text})") } else { text }
}

/// An operand that comes after an operator.
fn following<N: Notation>(notation: &mut N, expr: &Expr, at_least: Precedence) -> String {
    let text = operand(notation, expr, at_least);
    if !N::IS_TERSE && text.starts_with('-') { format!("({text})") } else { text }
}
