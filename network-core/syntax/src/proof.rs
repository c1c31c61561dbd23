//! Decides exactly whether reactions in equilibrium force a relation among chemical potentials.

use super::limits;
use baryo_math::exact::{Echelon, Fraction, Row, Vector};
use num_bigint::BigInt;
use num_traits::Zero;

type Legs = [(usize, i32)];

/// What an exact operation on an entry costs, in operations modulo [`PRIME`].
const EXACT_COST: usize = 200;
const PRIME: u64 = 4_294_967_291;

/// The span of a set of reactions.
pub struct Relations<'a> {
    reactions: Vec<&'a Legs>,
    /// `None` if the reactions conserve nothing, so that every relation holds.
    span: Option<Echelon>,
}

impl<'a> Relations<'a> {
    /// `None` if `steps`, which this adds to, would pass the limit.
    pub fn new(species: usize, mut reactions: Vec<&'a Legs>, steps: &mut usize) -> Option<Self> {
        // Short reactions first keep the rows sparse.
        reactions.sort_by_key(|legs| legs.len());
        let (basis, exact_steps) = rehearse(species, &reactions, steps)?;
        if basis.len() == species {
            return Some(Self { reactions, span: None });
        }
        *steps += exact_steps * EXACT_COST;
        if *steps > limits::PROOF_STEPS {
            return None;
        }
        let mut span = Echelon::new(species);
        for legs in basis {
            span.insert(row(legs));
        }
        Some(Self { reactions, span: Some(span) })
    }

    /// A short sum of densities that every reaction conserves and `relation` does not. There is
    /// one unless the relation follows from the reactions.
    pub fn counterexample(&mut self, relation: &Legs) -> Option<Vector> {
        let span = self.span.as_mut()?;
        while !span.is_spanned(&span.reduce(row(relation))) {
            let laws = span.null_space().into_iter().filter(|law| !change(law, relation).is_zero());
            let law = laws.min_by_key(Vec::len)?;
            // Reactions may be dependent modulo the prime by chance, and missing from the span.
            match self.reactions.iter().find(|legs| !change(&law, legs).is_zero()) {
                Some(missing) => span.insert(row(missing)),
                None => return Some(whole_numbers(&law)),
            };
        }
        None
    }
}

fn whole_numbers(law: &Vector) -> Vector {
    Row::cleared(law).direction().0.into_iter().map(|(species, x)| (species, x.into())).collect()
}

fn row(legs: &Legs) -> Row {
    Row::new(legs.iter().copied())
}

/// How much a reaction changes a sum of densities.
pub fn change(law: &Vector, legs: &Legs) -> Fraction {
    let part = |&(species, count): &(usize, i32)| {
        let position = law.binary_search_by_key(&species, |entry| entry.0).ok()?;
        Some(&law[position].1 * BigInt::from(count))
    };
    legs.iter().filter_map(part).sum()
}

/// Eliminates modulo a prime, which is quick, to find independent reactions and the number of
/// operations that their exact elimination will take.
fn rehearse<'a>(
    species: usize,
    reactions: &[&'a Legs],
    steps: &mut usize,
) -> Option<(Vec<&'a Legs>, usize)> {
    let mut pivots: Vec<Vec<(usize, u64)>> = vec![Vec::new(); species];
    let mut row = vec![0; species];
    let (mut basis, mut exact_steps) = (Vec::new(), 0);
    for &legs in reactions {
        for &(index, count) in legs {
            row[index] = i64::from(count).rem_euclid(PRIME as i64) as u64;
        }
        let mut operations = 0;
        let mut lead = 0;
        while let Some(skipped) = row[lead..].iter().position(|&entry| entry != 0) {
            lead += skipped;
            if pivots[lead].is_empty() {
                let scale = inverse(row[lead]);
                let entries = (lead..species).map(|index| (index, std::mem::take(&mut row[index])));
                let entries = entries.filter(|entry| entry.1 != 0);
                pivots[lead] =
                    entries.map(|(index, value)| (index, value * scale % PRIME)).collect();
                exact_steps += operations + pivots[lead].len();
                basis.push(legs);
                break;
            }
            let factor = PRIME - row[lead];
            for &(index, value) in &pivots[lead] {
                row[index] = (row[index] + factor * value) % PRIME;
            }
            operations += pivots[lead].len();
        }
        *steps += operations + species / 4;
        if *steps > limits::PROOF_STEPS {
            return None;
        }
        if basis.len() == species {
            break;
        }
    }
    Some((basis, exact_steps))
}

/// By Fermat's little theorem.
fn inverse(value: u64) -> u64 {
    (0..32).rev().fold(1, |power, bit| {
        let squared = power * power % PRIME;
        if (PRIME - 2) >> bit & 1 == 1 { squared * value % PRIME } else { squared }
    })
}
