//! Expressions and sums of species in the language's own spelling.

use super::definition::Network;
use super::expr::{Expr, Node};
use super::infix::{self, Notation};
use crate::digits::number_text;

impl Network {
    /// An expression with as few parentheses as still read back to the same tree.
    pub fn show(&self, expr: &Expr) -> String {
        infix::print(&mut { self }, expr)
    }

    /// The same for a reader, who has no use for the numbers of a table.
    pub fn show_briefly(&self, expr: &Expr) -> String {
        let tables = expr.nodes().filter_map(|node| match node {
            Node::Table(table) => Some(format!("\"{table}\"")),
            _ => None,
        });
        tables.fold(self.show(expr), |text, numbers| text.replace(&numbers, "…"))
    }

    /// The two sides of a reaction, as in `t_R <=> q + H1`.
    pub fn equation(&self, legs: &[(usize, i32)]) -> String {
        equation_text(legs.iter().map(|&(species, count)| (&*self.species[species].name, count)))
    }

    /// A sum of densities, as in `st_R - 0.5 sq`.
    pub fn combination(&self, legs: &[(usize, f64)]) -> String {
        sum_text(legs.iter().map(|&(index, x)| (&*self.species[index].name, number_text(x))))
    }
}

impl Notation for &Network {
    const IS_TERSE: bool = true;
    const EXPANDS_SLOPES: bool = false;

    fn power(&self) -> Option<&'static str> {
        Some("^")
    }

    fn atom(&mut self, expr: &Expr) -> String {
        let of =
            |function: &str, species: usize| format!("{function}({})", self.species[species].name);
        let call = |name: &str, arity: usize| {
            let arguments: Vec<_> = expr.children().take(arity).map(|a| self.show(a)).collect();
            format!("{name}({})", arguments.join(", "))
        };
        match expr.node() {
            Node::Number(value) => number_text(*value),
            Node::Pi => "pi".into(),
            Node::Z => "z".into(),
            Node::Param(param) => self.params[*param].name.clone(),
            Node::Argument(name) => name.clone(),
            Node::K(species) => of("k", *species),
            Node::Mass(species) => of("mass", *species),
            Node::Diffusion(species) => of("D", *species),
            Node::Density(species) => of("n", *species),
            Node::Rate(index) => format!("rate({})", label_text(&self.reactions[*index].name)),
            Node::Source(index) => format!("source({})", label_text(&self.sources[*index].name)),
            Node::SlhaEntry(block, indices) => {
                let indices: Vec<_> = indices.iter().map(i64::to_string).collect();
                format!("{block}({})", indices.join(", "))
            }
            Node::Table(table) => format!("piecewise(\"{table}\")"),
            Node::Complex(function, arguments) => call(function.name(), arguments.len()),
            Node::Unary(op, _) => call(op.name(), 1),
            Node::Binary(op, ..) => call(op.name(), 2),
            Node::Slope { .. } => call("dz", 1),
            Node::Thermal(function, _) => call(function.name, function.arguments.len()),
            Node::External(path, arguments) => call(&self.externals[*path], arguments.len()),
        }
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
pub fn sum_text<'a>(terms: impl IntoIterator<Item = (&'a str, String)>) -> String {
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
pub fn equation_text<'a>(legs: impl Iterator<Item = (&'a str, i32)> + Clone) -> String {
    let side = |sign: i32| {
        let legs = legs.clone().filter(|leg| leg.1.signum() == sign);
        sum_text(legs.map(|(name, count)| (name, count.unsigned_abs().to_string())))
    };
    format!("{} <=> {}", side(1), side(-1))
}
