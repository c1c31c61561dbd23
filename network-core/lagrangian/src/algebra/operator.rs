//! Polynomials in the components of fields.

use super::coefficient::Coefficient;
use std::collections::BTreeMap;

/// Whether a leg is a field, its conjugate, or a real field, which is both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Plain,
    Conjugate,
    Real,
}

/// One component of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Leg {
    pub field: usize,
    pub component: usize,
    pub side: Side,
}

impl Leg {
    pub fn conj(self) -> Self {
        let side = match self.side {
            Side::Plain => Side::Conjugate,
            Side::Conjugate => Side::Plain,
            Side::Real => Side::Real,
        };
        Self { side, ..self }
    }

    /// The field itself, for either side.
    pub fn plain(self) -> Self {
        if self.side == Side::Conjugate { self.conj() } else { self }
    }

    /// The particles that it absorbs: 1, or −1 for a conjugate.
    pub fn sign(self) -> i32 {
        if self.side == Side::Conjugate { -1 } else { 1 }
    }
}

/// A sum of products of legs, each product in order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Operator(BTreeMap<Vec<Leg>, Coefficient>);

impl From<Coefficient> for Operator {
    fn from(number: Coefficient) -> Self {
        Self::from_iter([(Vec::new(), number)])
    }
}

impl FromIterator<(Vec<Leg>, Coefficient)> for Operator {
    fn from_iter<I: IntoIterator<Item = (Vec<Leg>, Coefficient)>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(legs, coefficient)| sum.add_term(legs, &coefficient));
        sum
    }
}

impl Operator {
    pub(crate) fn terms(&self) -> impl Iterator<Item = (&[Leg], &Coefficient)> {
        self.0.iter().map(|(legs, coefficient)| (&legs[..], coefficient))
    }

    /// The number of its terms, with those of the coefficients written out.
    pub fn size(&self) -> usize {
        self.0.values().map(Coefficient::size).sum()
    }

    /// The most fields in one term.
    pub fn degree(&self) -> usize {
        self.0.keys().map(Vec::len).max().unwrap_or(0)
    }

    pub(crate) fn add_term(&mut self, mut legs: Vec<Leg>, coefficient: &Coefficient) {
        legs.sort_unstable();
        let sum =
            self.0.remove(&legs).map_or_else(|| coefficient.clone(), |old| old.plus(coefficient));
        if !sum.is_zero() {
            self.0.insert(legs, sum);
        }
    }

    /// Adds to it in place.
    pub fn add(&mut self, other: &Self) {
        other.terms().for_each(|(legs, coefficient)| self.add_term(legs.to_vec(), coefficient));
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Self {
        self.times_up_to(other, usize::MAX)
    }

    /// The product, without the terms that have more than `degree` fields.
    pub(crate) fn times_up_to(&self, other: &Self, degree: usize) -> Self {
        let pairs = self.terms().flat_map(|a| other.terms().map(move |b| (a, b)));
        let kept = pairs.filter(|(a, b)| a.0.len() + b.0.len() <= degree);
        kept.map(|(a, b)| ([a.0, b.0].concat(), a.1.times(b.1))).collect()
    }

    /// It times a number.
    pub fn scaled(&self, factor: &Coefficient) -> Self {
        self.map(|coefficient| coefficient.times(factor))
    }

    pub(crate) fn map(&self, mut change: impl FnMut(&Coefficient) -> Coefficient) -> Self {
        self.terms().map(|(legs, coefficient)| (legs.to_vec(), change(coefficient))).collect()
    }

    pub(crate) fn filter(&self, is_kept: impl Fn(&[Leg]) -> bool) -> Self {
        let kept = self.terms().filter(|term| is_kept(term.0));
        Self(kept.map(|(legs, coefficient)| (legs.to_vec(), coefficient.clone())).collect())
    }

    /// The Hermitian conjugate.
    pub fn conj(&self) -> Self {
        let mirror = |legs: &[Leg]| legs.iter().map(|leg| leg.conj()).collect();
        self.terms().map(|(legs, coefficient)| (mirror(legs), coefficient.conj())).collect()
    }

    /// Whether `whole` has the conjugate of each of its own terms that this has a part in.
    pub fn is_balanced_in(&self, whole: &Self) -> bool {
        self.terms().all(|(legs, _)| {
            let mirror: Vec<_> = legs.iter().map(|leg| leg.conj()).collect();
            whole.coefficient(legs).conj() == whole.coefficient(&mirror)
        })
    }

    pub(crate) fn norm(&self) -> Self {
        self.conj().times(self)
    }

    /// The coefficient of a product of legs.
    pub(crate) fn coefficient(&self, legs: &[Leg]) -> Coefficient {
        let mut legs = legs.to_vec();
        legs.sort_unstable();
        self.0.get(&legs).cloned().unwrap_or_default()
    }

    /// The derivative by all of `legs`, where the fields vanish.
    pub(crate) fn vertex(&self, legs: &[Leg]) -> Coefficient {
        self.coefficient(legs).scaled(permutations(legs), 1)
    }

    /// The derivative by each chosen leg that it has.
    pub(crate) fn derivatives(&self, is_chosen: impl Fn(Leg) -> bool) -> BTreeMap<Leg, Self> {
        let mut derivatives = BTreeMap::<Leg, Self>::new();
        for (legs, coefficient) in self.terms() {
            for (position, &leg) in legs.iter().enumerate().filter(|leg| is_chosen(*leg.1)) {
                let rest = [&legs[..position], &legs[position + 1..]].concat();
                derivatives.entry(leg).or_default().add_term(rest, coefficient);
            }
        }
        derivatives
    }

    /// With some fields replaced, and their conjugates likewise, up to terms of `degree` fields.
    pub(crate) fn substituted(&self, values: &BTreeMap<Leg, Self>, degree: usize) -> Self {
        let mut result = Self::default();
        for (legs, coefficient) in self.terms() {
            let (replaced, kept): (Vec<Leg>, _) =
                legs.iter().partition(|leg| values.contains_key(&leg.plain()));
            if kept.len() > degree {
                continue;
            }
            let start = Self::from_iter([(kept, coefficient.clone())]);
            result.add(&replaced.into_iter().fold(start, |product, leg| match values.get(&leg) {
                Some(value) => product.times_up_to(value, degree),
                None => product.times_up_to(&values[&leg.plain()].conj(), degree),
            }));
        }
        result
    }
}

/// Π n! over the legs that stand n times.
pub fn permutations(legs: &[Leg]) -> i64 {
    let repeats = |(i, leg): (usize, &Leg)| legs[..=i].iter().filter(|other| *other == leg).count();
    legs.iter().enumerate().map(repeats).product::<usize>() as i64
}
