//! Functions of z that are given as numbers, and sources made of them.

use super::point::Point;
use crate::error::Error;
use baryo_ir::network::{Expr, Node, Source, Uncertain};
use baryo_math::table::{self, TableError};
use std::sync::Arc;

/// A function of z, in 1/GeV, as piecewise polynomials. It is 0 outside them. Cloning is cheap.
#[derive(Clone, Debug, PartialEq)]
pub struct Table(Arc<table::Table>);

/// Why sampling stopped.
enum Stop<E> {
    Table(TableError),
    Function(E),
}

impl<E> From<TableError> for Stop<E> {
    fn from(error: TableError) -> Self {
        Self::Table(error)
    }
}

fn refusal(subject: &str, TableError(reason): TableError) -> Error {
    Error::input(format!("the {subject} {reason}"))
}

impl Table {
    /// The not-a-knot cubic spline through the points, whose error falls as the fourth power of
    /// their spacing. `z` rises; where it repeats, the function may jump or bend.
    pub fn spline(z: &[f64], values: &[f64]) -> Result<Self, Error> {
        Ok(Self(table::Table::spline(z, values).map_err(|error| refusal("table", error))?.into()))
    }

    /// Samples a function that changes on the scale `width` and dies away on both sides of z = 0.
    /// Jumps and bends are found. The function's own error ends the sampling and is returned.
    pub fn sample<E: From<Error>>(
        mut function: impl FnMut(f64) -> Result<f64, E>,
        width: f64,
    ) -> Result<Self, E> {
        match table::Table::sample(|z| function(z).map_err(Stop::Function), width) {
            Ok(table) => Ok(Self(table.into())),
            Err(Stop::Table(error)) => Err(refusal("function", error).into()),
            Err(Stop::Function(error)) => Err(error),
        }
    }

    /// Its value.
    pub fn at(&self, z: f64) -> f64 {
        self.0.at(z)
    }

    /// For storing it: the edges of its pieces, their Chebyshev coefficients, and the places where
    /// it jumps or bends.
    pub fn parts(&self) -> [&[f64]; 3] {
        self.0.parts()
    }

    /// The table with these [`parts`](Self::parts).
    pub fn from_parts(parts: [Vec<f64>; 3]) -> Result<Self, Error> {
        Ok(Self(table::Table::from_parts(parts).map_err(|error| refusal("table", error))?.into()))
    }
}

impl Point {
    /// Adds a source: `table`, in GeV⁴, times each species' coefficient. It does not follow the
    /// parameters.
    pub fn add_source(
        &mut self,
        name: &str,
        legs: &[(impl AsRef<str>, f64)],
        table: &Table,
    ) -> Result<&mut Self, Error> {
        if name.is_empty() || self.model.select(name).is_ok() {
            return Err(Error::input(format!(
                "a source needs a name of its own, and `{name}` is none"
            )));
        }
        let mut vector: Vec<(usize, f64)> = Vec::new();
        for (species, weight) in legs.iter().map(|leg| (leg.0.as_ref(), leg.1)) {
            let index = self.model.species_index(species)?;
            if !weight.is_finite() || weight == 0.0 || vector.iter().any(|leg| leg.0 == index) {
                return Err(Error::input(format!(
                    "`{species}` must stand once in a source, with a finite coefficient other than 0"
                )));
            }
            vector.push((index, weight));
        }
        if vector.is_empty() {
            return Err(Error::input("a source needs a species".into()));
        }
        let mut network = self.model.network().clone();
        let value = Expr::new(Node::Table(table.0.clone()));
        network.sources.push(Source {
            name: name.into(),
            doc: String::new(),
            groups: Vec::new(),
            legs: vector,
            value,
        });
        Ok(self.change_fixed_factors(|point| {
            point.choices.source_factors.push(1.0);
            *point = Self::with_choices(point.model.with_network(network), point.choices.clone());
        }))
    }

    /// Switches every source of the model [`off`](Self::off), and removes those that were
    /// [added](Self::add_source), and the semiclassical force.
    pub fn remove_sources(&mut self) -> &mut Self {
        let mut network = self.model.network().clone();
        network.sources.retain(|source| !matches!(source.value.node(), Node::Table(_)));
        let sources = network.sources.iter().map(|source| (&source.name, &source.groups));
        let channels = sources.chain(network.reactions.iter().map(|r| (&r.name, &r.groups)));
        let names: Vec<_> =
            channels.flat_map(|(name, groups)| groups.iter().chain([name])).collect();
        network.uncertainties.retain(|each| match &each.of {
            Uncertain::Scale(group) => names.contains(&group),
            Uncertain::Param(_) => true,
        });
        network.transport.scheme.iter_mut().for_each(|scheme| scheme.helicities.fill(0));
        for particle in &mut network.transport.particles {
            (particle.twist, particle.twist_slope) = (Expr::number(0.0), Expr::number(0.0));
        }
        self.change_fixed_factors(|point| {
            point.choices.source_factors = vec![0.0; network.sources.len()];
            *point = Self::with_choices(point.model.with_network(network), point.choices.clone());
        })
    }
}
