//! Expressions and sums of species in the language's own spelling.

use super::expr::Precedence;
use super::{Binary, Expr, Network, Node, Unary};

impl Network {
    /// An expression with as few parentheses as still read back to the same tree.
    pub fn show(&self, expr: &Expr) -> String {
        let mut text = String::new();
        self.write(&mut text, expr, Precedence::Sum);
        text
    }

    /// The two sides of a reaction, as in `t_R <=> q + H1`.
    pub fn equation(&self, legs: &[(usize, i32)]) -> String {
        equation_text(legs.iter().map(|&(species, count)| (&*self.species[species].name, count)))
    }

    /// A sum of densities, as in `st_R - 0.5 sq`.
    pub fn combination(&self, legs: &[(usize, f64)]) -> String {
        sum_text(legs.iter().map(|&(index, x)| (&*self.species[index].name, number_text(x))))
    }

    fn write(&self, text: &mut String, expr: &Expr, at_least: Precedence) {
        let own = expr.node().precedence();
        if own < at_least {
            text.push('(');
        }
        match expr.node() {
            Node::Unary(Unary::Neg, a) => {
                text.push('-');
                self.write(text, a, Precedence::Minus);
            }
            Node::Binary(Binary::Pow, a, b) => {
                self.write(text, a, Precedence::Atom);
                text.push('^');
                self.write(text, b, Precedence::Minus);
            }
            Node::Binary(op, a, b) if own != Precedence::Atom => {
                self.write(text, a, own);
                text.extend([" ", op.name(), " "]);
                let sum = own == Precedence::Sum;
                self.write(text, b, if sum { Precedence::Product } else { Precedence::Minus });
            }
            Node::Unary(op, _) => self.write_call(text, op.name(), expr, 1),
            Node::Binary(op, ..) => self.write_call(text, op.name(), expr, 2),
            Node::Slope { .. } => self.write_call(text, "dz", expr, 1),
            Node::Thermal(function, _) => {
                self.write_call(text, function.name, expr, function.arguments.len());
            }
            Node::External(path, arguments) => {
                self.write_call(text, &self.externals[*path], expr, arguments.len());
            }
            leaf => text.push_str(&self.leaf(leaf)),
        }
        if own < at_least {
            text.push(')');
        }
    }

    fn write_call(&self, text: &mut String, name: &str, call: &Expr, arity: usize) {
        text.extend([name, "("]);
        for (position, argument) in call.children().take(arity).enumerate() {
            text.push_str(if position == 0 { "" } else { ", " });
            self.write(text, argument, Precedence::Sum);
        }
        text.push(')');
    }

    fn leaf(&self, node: &Node) -> String {
        let of =
            |function: &str, species: usize| format!("{function}({})", self.species[species].name);
        match *node {
            Node::Number(value) => number_text(value),
            Node::Pi => "pi".into(),
            Node::Z => "z".into(),
            Node::Param(param) => self.params[param].name.clone(),
            Node::K(species) => of("k", species),
            Node::Mass(species) => of("mass", species),
            Node::Diffusion(species) => of("D", species),
            Node::Density(species) => of("n", species),
            Node::Rate(index) => format!("rate({})", label_text(&self.reactions[index].name)),
            Node::Source(index) => format!("source({})", label_text(&self.sources[index].name)),
            Node::SlhaEntry(ref block, ref indices) => {
                let indices: Vec<_> = indices.iter().map(i64::to_string).collect();
                format!("{block}({})", indices.join(", "))
            }
            Node::Unary(..)
            | Node::Binary(..)
            | Node::Thermal(..)
            | Node::External(..)
            | Node::Slope { .. } => {
                unreachable!("not a leaf")
            }
        }
    }
}

/// The shortest digits that read back to the same number.
pub(crate) fn number_text(value: f64) -> String {
    if value == 0.0 || (1e-3..1e7).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// A name that may be any text: bare if it is an identifier, and otherwise quoted.
pub(super) fn label_text(name: &str) -> String {
    let mut letters = name.chars();
    let starts = letters.next().is_some_and(|c| c == '_' || unicode_ident::is_xid_start(c));
    if starts && letters.all(|c| unicode_ident::is_xid_continue(c) && c != '·') {
        name.into()
    } else {
        format!("{name:?}")
    }
}

/// Joins names and their signed coefficients; `0` if there are none.
pub(crate) fn sum_text<'a>(terms: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let mut text = String::new();
    for (name, coefficient) in terms {
        text.push_str(match (text.is_empty(), coefficient.starts_with('-')) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        });
        match coefficient.trim_start_matches('-') {
            "1" => text.push_str(name),
            size => text.extend([size, " ", name]),
        }
    }
    if text.is_empty() { "0".into() } else { text }
}

/// Positive legs on the left of `<=>`, and negative ones on its right.
pub(crate) fn equation_text<'a>(legs: impl Iterator<Item = (&'a str, i32)> + Clone) -> String {
    let side = |sign: i32| {
        let legs = legs.clone().filter(|leg| leg.1.signum() == sign);
        sum_text(legs.map(|(name, count)| (name, count.unsigned_abs().to_string())))
    };
    format!("{} <=> {}", side(1), side(-1))
}
