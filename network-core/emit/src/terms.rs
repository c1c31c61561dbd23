//! The right side of each species' equation, term by term.

use baryo_ir::network::Combination;
use baryo_ir::network::Network;

pub enum Term {
    /// `weight` · Γ · Σ coefficient · n/k. As in a paper, the species itself leads the bracket.
    Reaction { index: usize, weight: f64, bracket: Combination<f64> },
    /// `weight` · Γ · the reaction's `driven_by`.
    Driven { index: usize, weight: f64 },
    /// `weight` · S.
    Source { index: usize, weight: f64 },
}

/// The terms of each species: reactions first, in the model's order.
pub fn by_species(network: &Network) -> Vec<Vec<Term>> {
    let mut terms: Vec<_> = network.species.iter().map(|_| Vec::new()).collect();
    for (index, reaction) in network.reactions.iter().enumerate() {
        for &(species, own) in &reaction.legs {
            if network.drive(index).next().is_some() {
                terms[species].push(Term::Driven { index, weight: -f64::from(own) });
                continue;
            }
            let others = reaction.legs.iter().filter(|leg| leg.0 != species).copied();
            let bracket = std::iter::once((species, own))
                .chain(others)
                .map(|(leg, count)| (leg, f64::from(count * own.signum())))
                .collect();
            terms[species].push(Term::Reaction { index, weight: -f64::from(own.abs()), bracket });
        }
    }
    for (index, source) in network.sources.iter().enumerate() {
        for &(species, weight) in &source.legs {
            terms[species].push(Term::Source { index, weight });
        }
    }
    terms
}
