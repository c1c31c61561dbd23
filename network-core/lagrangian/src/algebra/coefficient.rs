//! Polynomials in the user's expressions, over the rationals with i, √2 and √3.

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// How one of the symbols enters a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Real,
    Complex,
    Conjugate,
    /// As exp(i x).
    Phase,
}

/// A symbol, by its number, in a role.
pub type Factor = (usize, Role);

/// A product of factors, times the root of a square-free number, and perhaps times i.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial {
    /// In order, and none is 0.
    pub powers: Vec<(Factor, i32)>,
    pub radicand: u32,
    pub is_imaginary: bool,
}

/// A sum of monomials with rational coefficients.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Coefficient(BTreeMap<Monomial, BigRational>);

impl Monomial {
    pub const ONE: Self = Self { powers: Vec::new(), radicand: 1, is_imaginary: false };

    pub fn power_of(&self, factor: Factor) -> i32 {
        self.powers.iter().find(|power| power.0 == factor).map_or(0, |power| power.1)
    }

    fn with_powers(&self, powers: impl Iterator<Item = (Factor, i32)>) -> Self {
        let mut gathered = BTreeMap::new();
        powers.for_each(|(factor, power)| *gathered.entry(factor).or_insert(0) += power);
        Self { powers: gathered.into_iter().filter(|power| power.1 != 0).collect(), ..*self }
    }

    /// The product, and the integer that the roots and the i's give.
    fn times(&self, other: &Self) -> (Self, i64) {
        let shared = self.radicand.gcd(&other.radicand);
        let mut product = self.with_powers(self.powers.iter().chain(&other.powers).copied());
        product.radicand = self.radicand * other.radicand / (shared * shared);
        product.is_imaginary = self.is_imaginary != other.is_imaginary;
        (product, i64::from(shared) * if self.is_imaginary && other.is_imaginary { -1 } else { 1 })
    }

    /// With each factor conjugated, but not the i.
    pub fn mirrored(&self) -> Self {
        self.with_powers(self.powers.iter().map(|&((symbol, role), power)| match role {
            Role::Real => ((symbol, role), power),
            Role::Complex => ((symbol, Role::Conjugate), power),
            Role::Conjugate => ((symbol, Role::Complex), power),
            Role::Phase => ((symbol, role), -power),
        }))
    }
}

impl Coefficient {
    /// A fraction. The denominator is not 0.
    pub fn ratio(numerator: i64, denominator: i64) -> Self {
        Self::term(Monomial::ONE, BigRational::new(numerator.into(), denominator.into()))
    }

    /// The number 1.
    pub fn one() -> Self {
        Self::term(Monomial::ONE, BigRational::one())
    }

    /// The imaginary unit.
    pub fn i() -> Self {
        Self::term(Monomial { is_imaginary: true, ..Monomial::ONE }, BigRational::one())
    }

    /// The square root of 2, 3 or 6.
    pub fn root(radicand: u32) -> Self {
        Self::term(Monomial { radicand, ..Monomial::ONE }, BigRational::one())
    }

    pub(crate) fn factor(factor: Factor, power: i32) -> Self {
        let powers = Monomial::ONE.with_powers([(factor, power)].into_iter());
        Self::term(powers, BigRational::one())
    }

    pub(crate) fn term(monomial: Monomial, size: BigRational) -> Self {
        let mut single = Self::default();
        single.add_term(monomial, size);
        single
    }

    pub(crate) fn terms(&self) -> impl Iterator<Item = (&Monomial, &BigRational)> + Clone {
        self.0.iter()
    }

    /// The number of its terms.
    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// Whether it has no terms.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The largest power of any factor, or the most bits in any number if that is more.
    pub fn height(&self) -> u64 {
        let height = |(monomial, size): (&Monomial, &BigRational)| {
            let powers = monomial.powers.iter().map(|power| u64::from(power.1.unsigned_abs()));
            powers.chain([size.numer().bits(), size.denom().bits()]).max()
        };
        self.terms().filter_map(height).max().unwrap_or(0)
    }

    fn add_term(&mut self, monomial: Monomial, size: BigRational) {
        match self.0.entry(monomial) {
            Entry::Vacant(_) if size.is_zero() => {}
            Entry::Vacant(slot) => _ = slot.insert(size),
            Entry::Occupied(mut slot) => {
                *slot.get_mut() += size;
                if slot.get().is_zero() {
                    slot.remove();
                }
            }
        }
    }

    /// Adds to it in place.
    pub fn add(&mut self, other: &Self) {
        other.terms().for_each(|(monomial, size)| self.add_term(monomial.clone(), size.clone()));
    }

    /// The sum.
    pub fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        sum.add(other);
        sum
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        for (a, x) in self.terms() {
            for (b, y) in other.terms() {
                let (monomial, whole) = a.times(b);
                let size = if y.is_one() { x.clone() } else { x * y };
                let size = if whole == 1 { size } else { size * num_bigint::BigInt::from(whole) };
                product.add_term(monomial, size);
            }
        }
        product
    }

    /// It times a fraction.
    pub fn scaled(&self, numerator: i64, denominator: i64) -> Self {
        match (numerator, denominator) {
            (1, 1) => self.clone(),
            _ => self.times(&Self::ratio(numerator, denominator)),
        }
    }

    /// The complex conjugate.
    pub fn conj(&self) -> Self {
        let conjugate = |(monomial, size): (&Monomial, &BigRational)| {
            (monomial.mirrored(), if monomial.is_imaginary { -size } else { size.clone() })
        };
        Self(self.terms().map(conjugate).collect())
    }

    /// The square of the modulus.
    pub(crate) fn norm(&self) -> Self {
        self.times(&self.conj())
    }

    pub(crate) fn re(&self) -> Self {
        self.plus(&self.conj()).scaled(1, 2)
    }

    pub(crate) fn im(&self) -> Self {
        self.times(&Self::i()).scaled(-1, 1).re()
    }

    /// One over it, if it is a single term.
    pub fn inverse(&self) -> Option<Self> {
        let (monomial, size) = self.terms().next().filter(|_| self.size() == 1)?;
        let inverse = monomial.with_powers(monomial.powers.iter().map(|&(factor, n)| (factor, -n)));
        let square = i64::from(monomial.radicand) * if monomial.is_imaginary { -1 } else { 1 };
        Some(Self::term(inverse, size.recip()).scaled(1, square))
    }

    /// It over a single term, such as [`common_factor`](Self::common_factor) gives.
    pub(crate) fn over(&self, single: &Self) -> Self {
        single.inverse().map_or_else(|| self.clone(), |inverse| self.times(&inverse))
    }

    /// With each factor replaced, or left as it is where `replace` gives nothing.
    pub(crate) fn substituted(&self, replace: impl Fn(Factor, i32) -> Option<Self>) -> Self {
        let mut result = Self::default();
        for (monomial, size) in self.terms() {
            let number = Self::term(Monomial { powers: Vec::new(), ..*monomial }, size.clone());
            result.add(&monomial.powers.iter().fold(number, |product, &(factor, power)| {
                product
                    .times(&replace(factor, power).unwrap_or_else(|| Self::factor(factor, power)))
            }));
        }
        result
    }

    /// The product of the chosen factors that every term of every one of `all` has.
    pub(crate) fn common_factor<'a>(
        all: impl IntoIterator<Item = &'a Self>,
        is_chosen: impl Fn(Factor) -> bool,
    ) -> Self {
        let mut monomials = all.into_iter().flat_map(|one| one.0.keys());
        let mut powers = monomials.next().map_or_else(Vec::new, |first| first.powers.clone());
        powers.retain(|power| is_chosen(power.0));
        for monomial in monomials {
            powers.retain_mut(|(factor, power)| {
                let own = monomial.power_of(*factor);
                let is_shared = own.signum() == power.signum();
                *power = own.signum() * own.abs().min(power.abs());
                is_shared
            });
        }
        Self::term(Monomial { powers, ..Monomial::ONE }, BigRational::one())
    }

    /// The phase of its first term, with the i if it has one.
    pub(crate) fn leading_phase(&self) -> Self {
        let Some((first, _)) = self.terms().next() else { return Self::one() };
        let powers = first.powers.iter().filter(|power| power.0.1 == Role::Phase).copied();
        Self::term(Monomial { powers: powers.collect(), radicand: 1, ..*first }, BigRational::one())
    }

    /// A single term and the rest, whose first term is a plain product. Multiples of one
    /// polynomial have the same rest.
    pub(crate) fn content(&self) -> (Self, Self) {
        let Some((first, size)) = self.terms().next() else { return (self.clone(), Self::one()) };
        let number = Self::term(Monomial { radicand: first.radicand, ..Monomial::ONE }, size.abs());
        let common = Self::common_factor([self], |factor| factor.1 != Role::Phase);
        let content = number.times(&common).times(&self.leading_phase());
        let rest = self.over(&content);
        let sign =
            if rest.terms().next().is_some_and(|first| first.1.is_negative()) { -1 } else { 1 };
        (content.scaled(sign, 1), rest.scaled(sign, 1))
    }
}

impl std::iter::Sum for Coefficient {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), |mut sum, term| {
            sum.add(&term);
            sum
        })
    }
}
