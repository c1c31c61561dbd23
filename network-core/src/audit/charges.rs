//! Conserved charges, in a basis that a reader would choose.

use super::basis::Legs;
use super::json;
use baryo_ir::network::{Network, sum_text};
use baryo_math::exact::Echelon;
use baryo_math::exact::Fraction;
use baryo_math::exact::{Row, quotient};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};

/// A basis of the sums of densities that no reaction changes, on each side of the wall.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conserved {
    /// Ahead of the wall: the declared charges, and then the accidental ones, shortest first.
    pub symmetric: Vec<Charge>,
    /// Behind the wall.
    pub broken: Vec<Charge>,
}

/// A sum of densities that no reaction changes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Charge {
    /// A declared charge or a sum of them, such as `B - L`; `None` if it is accidental.
    pub name: Option<String>,
    /// Whether it is no sum of declared charges.
    pub accidental: bool,
    /// The sum with exact coefficients, such as `1/3 q + 1/3 t_R`.
    pub formula: String,
    /// Each species in it, with its coefficient rounded.
    #[serde(serialize_with = "json::object")]
    pub densities: Vec<(String, f64)>,
}

/// The declared charges of a network.
pub struct Declared<'a> {
    network: &'a Network,
    /// Each charge by species in integers, and the denominator that this cleared.
    charges: Vec<(Row, BigInt)>,
}

impl<'a> Declared<'a> {
    pub fn new(network: &'a Network) -> Self {
        let charge = |charge: usize| {
            let values = || network.species.iter().map(move |species| species.charges[charge]);
            let common = values().fold(1, |common, x| num_integer::lcm(common, *x.denom()));
            let cleared = values().map(|x| i128::from(common / x.denom()) * i128::from(*x.numer()));
            (Row::new(cleared.enumerate()), common.into())
        };
        Self { network, charges: (0..network.charges.len()).map(charge).collect() }
    }

    /// A basis of what these reactions conserve, each charge also in integers. `span` is theirs.
    pub fn conserved<'b>(
        &self,
        reactions: impl Iterator<Item = &'b Legs>,
        span: &Echelon,
    ) -> Vec<(Row, Charge)> {
        let mut violations = Echelon::new(self.charges.len());
        for legs in reactions {
            let changes = self.charges.iter().map(|charge| charge.0.dot(legs));
            violations.insert(Row::new(changes.enumerate()));
        }
        let (mut chosen, mut basis) = (Echelon::new(span.width()), Vec::new());
        for weights in violations.short_null_space() {
            let (row, denominator, name) = self.sum(&weights);
            if chosen.insert(row.clone()).is_none() {
                let charge = self.describe(&row, &denominator, Some(name));
                basis.push((row, charge));
            }
        }
        for row in span.short_null_space() {
            if chosen.insert(row.clone()).is_none() {
                let charge = self.describe(&row, &BigInt::one(), None);
                basis.push((row, charge));
            }
        }
        basis
    }

    /// A sum of the cleared charges: its integers by species, their denominator, and its name.
    fn sum(&self, weights: &Row) -> (Row, BigInt, String) {
        let mut totals = vec![BigInt::zero(); self.network.species.len()];
        for (charge, weight) in &weights.0 {
            self.charges[*charge]
                .0
                .0
                .iter()
                .for_each(|(species, x)| totals[*species] += weight * x);
        }
        let uncleared = Row::new(weights.0.iter().map(|(i, x)| (*i, x * &self.charges[*i].1)));
        let lowest = uncleared.clone().primitive();
        let terms = lowest.0.iter().map(|(i, x)| (&*self.network.charges[*i], x.to_string()));
        let denominator = &uncleared.0[0].1 / &lowest.0[0].1;
        (Row::new(totals.into_iter().enumerate()), denominator, sum_text(terms))
    }

    fn describe(&self, row: &Row, denominator: &BigInt, name: Option<String>) -> Charge {
        let species = |index: usize| &*self.network.species[index].name;
        let exact = |x: &BigInt| match denominator.is_one() {
            true => x.to_string(),
            false => Fraction::new(x.clone(), denominator.clone()).to_string(),
        };
        // Long chains of `a <=> 2 b` give integers beyond the range of a float.
        let largest = row.0.iter().map(|entry| entry.1.abs()).max().unwrap_or_default();
        let unit = if quotient(&largest, denominator).is_finite() { denominator } else { &largest };
        let densities = row.0.iter().map(|(i, x)| (species(*i).to_owned(), quotient(x, unit)));
        Charge {
            accidental: name.is_none(),
            name,
            formula: sum_text(row.0.iter().map(|(i, x)| (species(*i), exact(x)))),
            densities: densities.collect(),
        }
    }
}

#[derive(Serialize)]
struct Sides<T> {
    symmetric: T,
    broken: T,
}

#[derive(Serialize)]
struct Densities<'a>(#[serde(serialize_with = "json::object")] &'a [(String, f64)]);

/// Two keys: `conserved` has the bare vectors, and `charges` the same with names and formulas.
impl Serialize for Conserved {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        fn bare(charges: &[Charge]) -> Vec<Densities<'_>> {
            charges.iter().map(|charge| Densities(&charge.densities)).collect()
        }
        let (symmetric, broken) = (&self.symmetric, &self.broken);
        let mut map = serializer.serialize_map(Some(2))?;
        map.serialize_entry(
            "conserved",
            &Sides { symmetric: bare(symmetric), broken: bare(broken) },
        )?;
        map.serialize_entry("charges", &Sides { symmetric, broken })?;
        map.end()
    }
}
