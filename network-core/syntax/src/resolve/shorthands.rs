//! What only an `equation!` may use: its densities, rates and sources, and the shorthands for them.

use super::resolver::Resolver;
use crate::ast::{Kind, Name, Tree};
use crate::session::Fault;
use baryo_ir::network::{Binary, Expr, Node};

impl<'a> Resolver<'a> {
    /// Whether a call means one of these terms. A model's own `u` or `mu` wins, as they came later.
    pub(super) fn is_draft_term(&self, function: &str) -> bool {
        matches!(function, "n" | "rate" | "source")
            || (matches!(function, "u" | "mu") && !self.names.has(Kind::Function, function))
    }

    pub(super) fn draft_term(&mut self, function: &Name, of: &Tree) -> Option<Expr> {
        let (kind, node): (_, fn(usize) -> Node) = match &*function.text {
            "rate" => (Kind::Reaction, Node::Rate),
            "source" => (Kind::Source, Node::Source),
            _ => (Kind::Species, Node::Density),
        };
        let name = self.label(of, kind.noun())?;
        let index = self.lookup_channel(kind, &name)?;
        let term = Expr::new(node(index));
        let u = || Expr::binary(Binary::Div, term.clone(), Expr::new(Node::K(index)));
        Some(match &*function.text {
            "u" => u(),
            "mu" => {
                let squared =
                    Expr::binary(Binary::Pow, self.temperature(function)?, Expr::number(2.0));
                Expr::binary(
                    Binary::Div,
                    Expr::binary(Binary::Mul, Expr::number(6.0), u()),
                    squared,
                )
            }
            _ => term,
        })
    }

    /// Writes out the shorthand with this index. `resolve` is given its definition.
    pub(super) fn shorthand(
        &mut self,
        index: usize,
        resolve: impl FnOnce(&mut Self, &'a Tree) -> Option<Expr>,
    ) -> Option<Expr> {
        let statement = self.names.statement(Kind::Shorthand, index);
        let name = |index: &usize| self.names.name(Kind::Shorthand, *index).to_owned();
        if let Some(start) = self.expanding.iter().position(|&outer| outer == index) {
            // From whichever of them it is met, a cycle is shown alike, and so only once.
            let mut cycle = self.expanding[start..].to_vec();
            let first = (0..cycle.len()).min_by_key(|&i| cycle[i]).unwrap_or_default();
            cycle.rotate_left(first);
            let place = self.names.place(Kind::Shorthand, cycle[0]);
            let titles = cycle.iter().chain(&cycle[..1]).map(name).collect();
            return self.session.fail(super::order::cycle_fault(titles, place));
        }
        let param = self.names.index(Kind::Param, &name(&index));
        if param
            .is_some_and(|param| self.names.statement(Kind::Param, param).layer >= statement.layer)
        {
            let fault =
                Fault::new(statement.place, format!("`{}` is also a parameter", name(&index)));
            return self.session.fail(fault.help("give the shorthand another name"));
        }
        self.expanding.push(index);
        let expr = resolve(self, &statement.values[0]);
        self.expanding.pop();
        expr
    }
}
