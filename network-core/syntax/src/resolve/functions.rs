//! The model's own functions: each is resolved once, and written out where it is called.

use super::resolver::{Resolver, all};
use crate::ast::Kind;
use crate::session::Place;
use baryo_ir::network::{Expr, Function, Node};
use std::collections::{HashMap, HashSet};

impl Resolver<'_> {
    /// A function whose arguments cannot be mistaken for anything else when it is printed.
    pub(super) fn unambiguous(&mut self, mut function: Function, place: Place) -> Option<Function> {
        let mut taken: HashSet<String> = ["z", "pi"].map(String::from).into();
        for node in function.body.nodes() {
            if let Node::Param(index) = node {
                taken.insert(self.names.name(Kind::Param, *index).into());
            }
        }
        let written = function.arguments.clone();
        for name in function.arguments.iter_mut().filter(|name| taken.contains(*name)) {
            while taken.contains(name) || written.contains(name) {
                name.push('_');
            }
        }
        let renamed = function.arguments.iter().map(|name| Expr::new(Node::Argument(name.clone())));
        let renamed = written.iter().map(String::as_str).zip(renamed).collect();
        function.body = self.substitute(&function.body, &renamed, place)?;
        Some(function)
    }

    /// `expr` with values for its arguments, and with each `dz` expanded anew.
    pub(super) fn substitute(
        &mut self,
        expr: &Expr,
        arguments: &HashMap<&str, Expr>,
        place: Place,
    ) -> Option<Expr> {
        self.spend(1, place)?;
        let children = all(expr.children().map(|child| self.substitute(child, arguments, place)))?;
        let written_out = match expr.node() {
            Node::Argument(name) => arguments.get(&**name).unwrap_or(expr).clone(),
            Node::Slope { .. } => self.slope_of(children.into_iter().next()?, place)?,
            _ => expr.with_children(children),
        };
        self.bounded(written_out, place)
    }
}
