//! Vertices, gathered by the particles that they join and the densities that they change.

use crate::algebra::coefficient::Coefficient;
use crate::algebra::operator::{Leg, Operator, permutations};
use crate::particles::{Spectrum, Stoichiometry};
use crate::theory::Theory;
use std::collections::BTreeMap;

/// One product of components in −ℒ.
pub struct Term {
    /// 1 if it absorbs the channel's ν, and −1 if it emits it.
    pub direction: i32,
    /// Π n! over the components that stand n times.
    pub permutations: i64,
    pub amplitude: Coefficient,
    /// The vertex with both chiralities flipped, times the conjugates of the two masses that flip them.
    pub flipped: Coefficient,
}

pub struct Channel {
    /// In order, and as often as each is a leg.
    pub particles: Vec<usize>,
    /// Its first entry is positive.
    pub nu: Stoichiometry,
    pub terms: Vec<Term>,
}

/// The channels of the terms that have so many legs and change some density.
pub fn gather(
    theory: &Theory,
    spectrum: &Spectrum,
    operator: &Operator,
    size: usize,
) -> Vec<Channel> {
    let mut channels = BTreeMap::<_, Vec<Term>>::new();
    for (legs, amplitude) in operator.terms().filter(|term| term.0.len() == size) {
        let mut nu = spectrum.absorbed(legs.iter().map(|&leg| (leg, 1)));
        let Some(direction) = nu.first().map(|first| first.1.signum()) else { continue };
        // The potential holds each term's conjugate too, which is the same reaction.
        if direction < 0 && !legs.iter().any(|&leg| theory.is_fermion(leg)) {
            continue;
        }
        nu.iter_mut().for_each(|entry| entry.1 *= direction);
        let mut particles: Vec<_> = legs.iter().map(|&leg| spectrum.carrier(leg).0).collect();
        particles.sort_unstable();
        channels.entry((particles, nu)).or_default().push(Term {
            direction,
            permutations: permutations(legs),
            amplitude: amplitude.clone(),
            flipped: flipped(theory, spectrum, operator, legs).unwrap_or_default(),
        });
    }
    channels.into_iter().map(|((particles, nu), terms)| Channel { particles, nu, terms }).collect()
}

fn flipped(
    theory: &Theory,
    spectrum: &Spectrum,
    operator: &Operator,
    legs: &[Leg],
) -> Option<Coefficient> {
    legs.iter().find(|&&leg| theory.is_fermion(leg))?;
    let (mut opposite, mut masses) = (Vec::new(), Coefficient::one());
    for &leg in legs {
        if theory.is_fermion(leg) {
            let (partner, mass) = spectrum.mass_partners.get(&leg)?;
            opposite.push(*partner);
            masses = masses.times(&mass.conj());
        } else {
            opposite.push(leg.conj());
        }
    }
    Some(operator.vertex(&opposite).times(&masses))
}

impl Channel {
    pub fn amplitudes(&self) -> impl Iterator<Item = &Coefficient> {
        self.terms.iter().map(|term| &term.amplitude)
    }

    /// The interference of each vertex with its flipped one.
    pub fn flip(&self) -> Coefficient {
        self.terms.iter().map(|term| term.amplitude.times(&term.flipped)).sum()
    }
}
