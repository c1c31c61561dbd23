//! Traces a value that is not a number back to the operation that made it so.

use super::{Error, Point};
use crate::digits::short;
use crate::lower::order::Named;
use crate::network::{Expr, Node, Unary};
use crate::solver::{Quantity, SolveError};
use std::collections::HashSet;

impl Point {
    /// The value of an expression that does not depend on z, once the point is refreshed.
    pub(crate) fn evaluate(&self, expr: &Expr) -> f64 {
        let values =
            |arguments: &[Expr]| arguments.iter().map(|a| self.evaluate(a)).collect::<Vec<_>>();
        match expr.node() {
            Node::Number(value) => *value,
            Node::Pi => std::f64::consts::PI,
            Node::Param(index) => self.constants.params[*index],
            Node::K(index) => self.constants.k[*index],
            Node::Diffusion(index) => self.constants.diffusion[*index],
            Node::Mass(index) => self.constants.mass[*index],
            Node::Slope { expanded, .. } => self.evaluate(expanded),
            Node::Unary(function, a) => function.apply(self.evaluate(a)),
            Node::Binary(operator, a, b) => operator.apply(self.evaluate(a), self.evaluate(b)),
            Node::Thermal(function, arguments) => {
                function.integral.evaluate(&values(arguments))[function.output]
            }
            Node::External(index, arguments) => {
                self.model.0.externals[*index].1(&values(arguments))
            }
            _ => f64::NAN,
        }
    }

    pub(super) fn explain(&self, error: SolveError) -> Error {
        if let SolveError::NotConverged { reached: 1e-3.., .. } | SolveError::OutOfRange = error
            && let Some(cause) = self.source_of_an_absent_species()
        {
            return Error::not_converged(&format!("{error}; {cause}"));
        }
        let SolveError::NotFinite { quantity, .. } = error else { return error.into() };
        let network = self.model.network();
        let expr = match quantity {
            Quantity::K(index) => &network.species[index].k,
            Quantity::Diffusion(index) => &network.species[index].diffusion,
            Quantity::Rate(index) => &network.reactions[index].rate,
            Quantity::Source(index) => &network.sources[index].value,
            Quantity::Velocity => &network.wall.velocity,
            Quantity::Width => &network.wall.width,
            Quantity::SphaleronRate => &network.sphaleron.rate,
            Quantity::Washout => &network.sphaleron.washout,
            Quantity::Entropy => &network.sphaleron.entropy,
            Quantity::Prefactor => &network.sphaleron.prefactor,
        };
        let Some((culprit, path)) = self.find_culprit(expr) else { return error.into() };
        let species = path
            .iter()
            .find_map(|named| if let Named::Mass(index) = named { Some(*index) } else { None });
        if let (Some(index), Node::Unary(Unary::Sqrt, square)) = (species, culprit.node()) {
            let (name, value) = (&network.species[index].name, short(self.evaluate(square)));
            let formula = network.show(square);
            return Error::unphysical(format!(
                "species `{name}` has a mass squared below zero: {formula} = {value} GeV²"
            ));
        }
        let place = match path.last() {
            Some(Named::Param(index)) => format!(" in parameter `{}`", network.params[*index].name),
            _ => String::new(),
        };
        let inputs: Vec<_> = culprit.children().map(|input| short(self.evaluate(input))).collect();
        let (formula, inputs) = (network.show(culprit), inputs.join(", "));
        Error::unphysical(format!("{error}: `{formula}`{place} has no finite value for {inputs}"))
    }

    /// The usual reason for a point that does not converge.
    fn source_of_an_absent_species(&self) -> Option<String> {
        let (layout, k) = (self.model.layout(), &self.constants.k);
        let rare = 1e-6 * k.iter().copied().fold(0.0, f64::max);
        let mut active =
            layout.sources.iter().zip(&self.constants.sources).filter(|source| *source.1 != 0.0);
        active.find_map(|(source, _)| {
            let &(species, _) = source.legs.iter().find(|leg| k[leg.0] < rare)?;
            let (source, name, k) = (&source.name, &layout.species[species], short(k[species]));
            Some(format!("the source `{source}` feeds `{name}`, which is all but absent from the plasma (k = {k})"))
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
