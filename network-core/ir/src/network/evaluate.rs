//! The value of an expression tree, for the few places that have no program to run.

use super::expr::{Expr, Node};

impl Expr {
    /// Its value. `lookup` gives that of every node which is not plain mathematics, such as a
    /// parameter or a Rust function, from the node and the values of its arguments.
    pub fn evaluate(&self, lookup: &dyn Fn(&Node, &[f64]) -> f64) -> f64 {
        let arguments = || self.children().map(|a| a.evaluate(lookup)).collect::<Vec<_>>();
        match self.node() {
            Node::Number(value) => *value,
            Node::Pi => std::f64::consts::PI,
            Node::Slope { expanded, .. } => expanded.evaluate(lookup),
            Node::Unary(function, a) => function.apply(a.evaluate(lookup)),
            Node::Binary(operator, a, b) => operator.apply(a.evaluate(lookup), b.evaluate(lookup)),
            #[cfg(feature = "numerics")]
            Node::Thermal(function, _) => function.integral.evaluate(&arguments())[function.output],
            Node::Table(table) => table.at(lookup(&Node::Z, &[])),
            node => lookup(node, &arguments()),
        }
    }
}
