//! An order of the named values in which each follows those that it uses.

use super::definition::Network;
use super::expr::{Expr, Node};
use std::collections::HashSet;

/// A value that expressions refer to by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Named {
    /// A parameter.
    Param(usize),
    /// A species' k.
    K(usize),
    /// A species' mass.
    Mass(usize),
    /// A species' D.
    Diffusion(usize),
}

impl Named {
    /// The value that a node names, if it names one.
    pub fn of(node: &Node) -> Option<Self> {
        match *node {
            Node::Param(index) => Some(Self::Param(index)),
            Node::K(index) => Some(Self::K(index)),
            Node::Mass(index) => Some(Self::Mass(index)),
            Node::Diffusion(index) => Some(Self::Diffusion(index)),
            _ => None,
        }
    }

    /// The expression that names it.
    pub fn expr(self) -> Expr {
        Expr::new(match self {
            Self::Param(index) => Node::Param(index),
            Self::K(index) => Node::K(index),
            Self::Mass(index) => Node::Mass(index),
            Self::Diffusion(index) => Node::Diffusion(index),
        })
    }

    /// Its definition; `None` for the mass of a species that has none.
    pub fn definition(self, network: &Network) -> Option<&Expr> {
        match self {
            Self::Param(index) => Some(&network.params[index].value),
            Self::K(index) => Some(&network.species[index].k),
            Self::Mass(index) => network.species[index].mass.as_ref(),
            Self::Diffusion(index) => Some(&network.species[index].diffusion),
        }
    }
}

/// Every named value, and its definition. No recursion, since a chain of parameters may be long.
pub fn definitions(network: &Network) -> Vec<(Named, &Expr)> {
    let params = (0..network.params.len()).map(Named::Param);
    let species =
        (0..network.species.len()).flat_map(|i| [Named::Mass(i), Named::K(i), Named::Diffusion(i)]);
    ordered(network, params.chain(species).collect())
}

/// The `roots` and every named value that they use.
pub fn ordered(network: &Network, roots: Vec<Named>) -> Vec<(Named, &Expr)> {
    let mut pending: Vec<_> = roots.into_iter().rev().map(|named| (named, false)).collect();
    let (mut seen, mut order) = (HashSet::new(), Vec::new());
    while let Some((named, is_ready)) = pending.pop() {
        let Some(definition) = named.definition(network) else { continue };
        if is_ready {
            order.push((named, definition));
        } else if seen.insert(named) {
            pending.push((named, true));
            pending.extend(mentioned(definition).into_iter().map(|used| (used, false)));
        }
    }
    order
}

/// The named values that stand in an expression.
pub fn mentioned(expr: &Expr) -> Vec<Named> {
    let (mut pending, mut found) = (vec![expr], Vec::new());
    while let Some(expr) = pending.pop() {
        found.extend(Named::of(expr.node()));
        pending.extend(expr.children());
    }
    found
}
