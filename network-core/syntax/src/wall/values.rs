//! The value of an expression at a point of a network, without lowering it.

use baryo_ir::network::order::{self, Named};
use baryo_ir::network::{Expr, Network, Node};
use std::collections::HashMap;

/// A network, and the numbers that take the place of some of its parameters.
#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub network: &'a Network,
    pub overrides: &'a [Option<f64>],
}

/// An expression with all that it uses, each definition after those that it needs.
pub struct Formula<'a> {
    expr: &'a Expr,
    constants: HashMap<Named, f64>,
    profiles: Vec<(Named, &'a Expr)>,
}

impl<'a> Formula<'a> {
    pub fn new(Point { network, overrides }: Point<'a>, expr: &'a Expr) -> Self {
        let mut formula = Self { expr, constants: HashMap::new(), profiles: Vec::new() };
        for (named, definition) in order::ordered(network, order::mentioned(expr)) {
            let set = if let Named::Param(i) = named {
                overrides.get(i).copied().flatten()
            } else {
                None
            };
            if set.is_none() && network.is_profile(definition) {
                formula.profiles.push((named, definition));
            } else {
                let value = set.unwrap_or_else(|| formula.value(definition, &[], &|_| None));
                formula.constants.insert(named, value);
            }
        }
        formula
    }

    pub fn uses(&self, param: usize) -> bool {
        self.profiles.iter().any(|entry| entry.0 == Named::Param(param))
    }

    /// `given` has the values of z, of the columns and of any profiles that are replaced.
    pub fn at(&self, given: &dyn Fn(&Node) -> Option<f64>) -> f64 {
        let mut known = Vec::new();
        for &(named, definition) in &self.profiles {
            known.push((named, self.value(definition, &known, given)));
        }
        self.value(self.expr, &known, given)
    }

    fn value(
        &self,
        expr: &Expr,
        known: &[(Named, f64)],
        given: &dyn Fn(&Node) -> Option<f64>,
    ) -> f64 {
        let defined = |named: Named| {
            let profile = known.iter().find(|entry| entry.0 == named).map(|entry| entry.1);
            profile.or_else(|| self.constants.get(&named).copied())
        };
        expr.evaluate(&|node, _| {
            given(node).or_else(|| defined(Named::of(node)?)).unwrap_or(f64::NAN)
        })
    }
}
