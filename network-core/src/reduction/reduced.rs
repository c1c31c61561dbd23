//! The network that remains in the limit of infinite rates.

use super::projection::{Rounded, in_equilibrium};
use crate::error::{Error, Reason};
use crate::model::{Point, ReactionRate};
use baryo_ir::network::Slot;
use baryo_ir::network::equation_text;
use baryo_math::exact::Projection;
use baryo_math::exact::rounded;
use baryo_math::exact::{Fraction, Vector};
use nalgebra::{DMatrix, DVector};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use std::collections::HashMap;

/// A network with its fast reactions in equilibrium; see [`Point::reduce`].
///
/// With u = n/k of the species that remain, it reads v_w K u′ − DK u″ + Σ Γ ν νᵀ u = S.
/// `Display` writes these equations out, with names in place of the point's numbers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reduction {
    /// The model's name.
    pub model: String,
    /// The reactions that were taken as fast.
    pub fast: Vec<String>,
    /// The other reactions that are in equilibrium as a result, and so drop out.
    pub implied: Vec<String>,
    /// The densities that remain, which are the charges that the fast reactions conserve.
    pub densities: Vec<ReducedDensity>,
    /// The u of each species that does not remain.
    pub relations: Vec<Relation>,
    /// The symmetric matrix K, by rows: the densities are K u.
    pub k: Vec<Vec<f64>>,
    /// The symmetric matrix DK, by rows, in 1/GeV: the diffusion currents are −DK u′.
    pub diffusion_k: Vec<Vec<f64>>,
    /// The reactions that remain, merged where they coincide.
    pub reactions: Vec<ReducedReaction>,
    /// The sources that the fast reactions do not undo.
    pub sources: Vec<ReducedSource>,
    /// n_left, as coefficients of the u that remain.
    pub n_left: Vec<(String, f64)>,
    /// n_left in the original densities.
    pub(super) left: Vec<(String, f64)>,
}

/// A sum of densities that no fast reaction changes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReducedDensity {
    /// The species whose u stands for it: the first that the model declares.
    pub name: String,
    /// The original densities, with their coefficients.
    pub sum: Vec<(String, f64)>,
}

/// The chemical potential of a species that has been eliminated.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Relation {
    /// Its name.
    pub species: String,
    /// Its u, as coefficients of the u that remain.
    pub potential: Vec<(String, f64)>,
}

/// A reaction among the densities that remain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReducedReaction {
    /// Its equation, as in `t_R <=> q + H1`.
    pub name: String,
    /// Each density in it with its coefficient, positive on the left side.
    pub stoichiometry: Vec<(String, i32)>,
    /// The original reactions, each with the factor by which its rate counts.
    pub channels: Vec<(String, f64)>,
    /// The rate ahead of the wall, in GeV.
    pub symmetric: f64,
    /// The rate behind the wall.
    pub broken: f64,
}

/// A source of the densities that remain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReducedSource {
    /// Its name in the model.
    pub name: String,
    /// Its coefficient in the equation of each density.
    pub coefficients: Vec<(String, f64)>,
}

impl Point {
    /// The network that remains when the [`fast`](Self::fast) reactions are in equilibrium.
    ///
    /// This is exact, and is what [`solve`](Self::solve) solves. Reactions and sources that are
    /// [`off`](Self::off) are left out.
    pub fn reduce(&mut self) -> Result<Reduction, Error> {
        if self.model.moments().is_some() {
            return Err(Error::new(
                Reason::NotApplicable,
                "a model with `transport!` has no reduced network: fast reactions tie the chemical \
                 potentials together, but each species keeps its own moments; `solve` still takes them as fast",
            ));
        }
        let rates = self.rates()?.reactions;
        let (layout, constants, choices) = (self.model.layout(), &self.constants, &self.choices);
        let fast = || layout.reactions.iter().zip(&choices.fast).filter(|r| *r.1).map(|r| r.0);
        let last_first: Vec<_> = (0..layout.species.len()).rev().collect();
        let projection = in_equilibrium(&last_first, fast().map(|reaction| &reaction.legs[..]));
        let names: Vec<_> = projection.kept.iter().map(|&i| &*layout.species[i]).collect();

        let mut merger = Merger { names: &names, ..Merger::default() };
        for (index, rate) in rates.iter().enumerate() {
            let factor = choices.rate_factors[index];
            if !choices.fast[index] && factor != 0.0 {
                merger.add(
                    &projection.apply(&baryo_math::exact::vector(&layout.reactions[index].legs)),
                    rate,
                    factor,
                )?;
            }
        }
        let sources =
            layout.sources.iter().zip(&choices.source_factors).map(|(source, &factor)| {
                let coefficients = named(&names, &(projection.combination(&source.legs) * factor));
                ReducedSource { name: source.name.clone(), coefficients }
            });

        let k = projection.gram(constants[Slot::K].iter().copied());
        let diffusion_k = projection
            .gram(constants[Slot::K].iter().zip(&constants[Slot::Diffusion]).map(|(k, d)| k * d));
        if !k.iter().chain(&diffusion_k).all(|value| value.is_finite()) {
            return Err(too_large());
        }
        let left: Vec<_> = constants.left_weights(layout).collect();
        let (densities, relations) = describe(&projection, &layout.species, &names);
        Ok(Reduction {
            model: layout.name.clone(),
            fast: fast().map(|reaction| reaction.name.clone()).collect(),
            implied: merger.implied,
            densities,
            relations,
            k: rows(&k),
            diffusion_k: rows(&diffusion_k),
            reactions: merger.reactions,
            sources: sources.filter(|source| !source.coefficients.is_empty()).collect(),
            n_left: named(&names, &projection.combination(&left)),
            left: left
                .iter()
                .map(|&(i, x)| (layout.species[i].clone(), x / constants[Slot::K][i]))
                .collect(),
        })
    }
}

impl Reduction {
    /// Whether no species is part of two densities. K and DK are then diagonal, and each density
    /// has a k and a D of its own.
    pub fn is_diagonal(&self) -> bool {
        self.relations.iter().all(|relation| relation.potential.len() < 2)
    }
}

/// The columns and the rows of P.
fn describe(
    projection: &Projection,
    species: &[String],
    names: &[&str],
) -> (Vec<ReducedDensity>, Vec<Relation>) {
    let empty = |name: &&str| ReducedDensity { name: (*name).to_owned(), sum: Vec::new() };
    let mut densities: Vec<_> = names.iter().map(empty).collect();
    let mut relations = Vec::new();
    for (index, (name, row)) in species.iter().zip(&projection.rows).enumerate() {
        for (column, value) in row {
            densities[*column].sum.push((name.clone(), rounded(value)));
        }
        if projection.kept.binary_search(&index).is_err() {
            let potential = named(names, &projection.dense(row));
            relations.push(Relation { species: name.clone(), potential });
        }
    }
    (densities, relations)
}

/// Collects the reactions that remain.
#[derive(Default)]
struct Merger<'a> {
    names: &'a [&'a str],
    reactions: Vec<ReducedReaction>,
    implied: Vec<String>,
    /// The place of each reaction, by its legs with the first one positive.
    places: HashMap<Vec<(usize, i32)>, usize>,
}

impl Merger<'_> {
    /// `rate` has been multiplied by `factor` already.
    fn add(&mut self, vector: &Vector, rate: &ReactionRate, factor: f64) -> Result<(), Error> {
        let Some((_, first)) = vector.first() else {
            self.implied.push(rate.name.clone());
            return Ok(());
        };
        let unit = common_measure(vector);
        let count = |(column, value): &(usize, Fraction)| {
            Some((*column, (value / &unit).to_integer().to_i32().filter(|&n| n != i32::MIN)?))
        };
        let legs: Vec<_> = vector.iter().map(count).collect::<Option<_>>().ok_or_else(too_large)?;
        let sign = if first.is_negative() { -1 } else { 1 };
        let key = legs.iter().map(|&(column, count)| (column, sign * count)).collect();

        let place = *self.places.entry(key).or_insert(self.reactions.len());
        if place == self.reactions.len() {
            let legs = legs.iter().map(|&(column, count)| (self.names[column], count));
            self.reactions.push(ReducedReaction {
                name: equation_text(legs.clone()),
                stoichiometry: legs.map(|(name, count)| (name.to_owned(), count)).collect(),
                channels: Vec::new(),
                symmetric: 0.0,
                broken: 0.0,
            });
        }
        let (merged, weight) = (&mut self.reactions[place], rounded(&(&unit * &unit)));
        merged.channels.push((rate.name.clone(), weight * factor));
        merged.symmetric += weight * rate.symmetric;
        merged.broken += weight * rate.broken;
        Ok(())
    }
}

/// The largest fraction of which every entry is a whole multiple.
fn common_measure(vector: &Vector) -> Fraction {
    let start = (BigInt::ZERO, BigInt::from(1));
    let (numerator, denominator) = vector
        .iter()
        .fold(start, |(gcd, lcm), (_, value)| (gcd.gcd(value.numer()), lcm.lcm(value.denom())));
    Fraction::new(numerator, denominator)
}

fn too_large() -> Error {
    Error::input("the coefficients of the reduced network are too large to write down".into())
}

fn named(names: &[&str], values: &DVector<f64>) -> Vec<(String, f64)> {
    let nonzero = names.iter().zip(values).filter(|(_, value)| **value != 0.0);
    nonzero.map(|(name, value)| ((*name).to_owned(), *value)).collect()
}

fn rows(matrix: &DMatrix<f64>) -> Vec<Vec<f64>> {
    matrix.row_iter().map(|row| row.iter().copied().collect()).collect()
}
