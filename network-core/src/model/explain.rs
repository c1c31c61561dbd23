//! Traces a value that is not a number back to the operation that made it so.

use super::point::Point;
use crate::error::{Error, Reason};
use baryo_ir::digits::short;
use baryo_ir::network::order::Named;
use baryo_ir::network::{Expr, Node, Slot, Unary};
use baryo_solve::SolveError;
use std::collections::HashSet;

impl Point {
    /// The value of an expression that does not depend on z, once the point is refreshed.
    pub(crate) fn evaluate(&self, expr: &Expr) -> f64 {
        expr.evaluate(&|node, arguments| match *node {
            Node::Param(index) => self.constants[Slot::Param][index],
            Node::K(index) => self.constants[Slot::K][index],
            Node::Diffusion(index) => self.constants[Slot::Diffusion][index],
            Node::Mass(index) => self.constants[Slot::Mass][index],
            Node::External(index, _) => self.model.external(index)(arguments),
            _ => f64::NAN,
        })
    }

    pub(super) fn explain(&self, error: &SolveError) -> Error {
        let plain = Error::of_solver(error, self.model.layout());
        if let Reason::NotConverged { reached: reached @ 1e-3.., .. } = *plain.reason()
            && let Some((species, cause)) = self.source_of_an_absent_species()
        {
            let reason = Reason::NotConverged { reached, absent_species: Some(species) };
            return Error::new(reason, format!("{error}; {cause}"));
        }
        let SolveError::NotFinite { quantity, .. } = error else { return plain };
        let network = self.model.network();
        let expr = network.slot(quantity.slot)[quantity.index];
        let Some((culprit, path)) = expr.and_then(|expr| self.find_culprit(expr)) else {
            return plain;
        };
        let species = path
            .iter()
            .find_map(|named| if let Named::Mass(index) = named { Some(*index) } else { None });
        if let (Some(index), Node::Unary(Unary::Sqrt, square)) = (species, culprit.node()) {
            let (name, value) = (&network.species[index].name, short(self.evaluate(square)));
            let formula = network.show(square);
            return Error::new(
                Reason::Tachyon(name.clone()),
                format!("species `{name}` has a mass squared below zero: {formula} = {value} GeV²"),
            );
        }
        let place = match path.last() {
            Some(Named::Param(index)) => format!(" in parameter `{}`", network.params[*index].name),
            _ => String::new(),
        };
        let inputs: Vec<_> = culprit.children().map(|input| short(self.evaluate(input))).collect();
        let (formula, inputs) = (network.show(culprit), inputs.join(", "));
        Error::new(
            plain.reason().clone(),
            format!("{error}: `{formula}`{place} has no finite value for {inputs}"),
        )
    }

    /// The usual reason for a point that does not converge: the species, and the same in words.
    fn source_of_an_absent_species(&self) -> Option<(String, String)> {
        let (layout, k) = (self.model.layout(), &self.constants[Slot::K]);
        let rare = 1e-6 * k.iter().copied().fold(0.0, f64::max);
        let mut active = layout
            .sources
            .iter()
            .zip(&self.constants[Slot::Source])
            .filter(|source| *source.1 != 0.0);
        active.find_map(|(source, _)| {
            let &(species, _) = source.legs.iter().find(|leg| k[leg.0] < rare)?;
            let (source, name, k) = (&source.name, &layout.species[species], short(k[species]));
            Some((name.clone(), format!("the source `{source}` feeds `{name}`, which is all but absent from the plasma (k = {k})")))
        })
    }

    /// An operation with finite inputs and no finite result, and the names that lead to it.
    fn find_culprit<'a>(&'a self, root: &'a Expr) -> Option<(&'a Expr, Vec<Named>)> {
        let network = self.model.network();
        let is_suspect = |expr: &Expr| network.is_profile(expr) || !self.evaluate(expr).is_finite();
        let (mut pending, mut seen) = (vec![(root, 0)], HashSet::new());
        let mut path = Vec::new();
        while let Some((expr, depth)) = pending.pop() {
            path.truncate(depth);
            if let Some(named) = Named::of(expr.node()) {
                path.push(named);
                pending.extend(
                    named
                        .definition(network)
                        .filter(|_| seen.insert(named))
                        .map(|d| (d, depth + 1)),
                );
                continue;
            }
            let waiting = pending.len();
            pending.extend(
                expr.children().rev().filter(|child| is_suspect(child)).map(|child| (child, depth)),
            );
            if pending.len() == waiting && !network.is_profile(expr) && is_suspect(expr) {
                return Some((expr, path));
            }
        }
        None
    }
}
