//! Coefficients as expressions of the network language.

use super::coefficient::{Coefficient, Monomial, Role};
use super::symbols::Symbols;
use num_rational::BigRational;
use num_traits::{One, Signed};
use std::collections::BTreeMap;
use std::fmt;

/// A sum of products, each with whether it is subtracted.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Formula(Vec<(bool, String)>);

/// Factors, each with its power.
type Powers = Vec<(String, i32)>;

impl Formula {
    /// A name, a call or a product, which needs no brackets as a factor.
    pub fn product(text: impl Into<String>) -> Self {
        Self(vec![(false, text.into())])
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn plus(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    pub fn minus(self, other: Self) -> Self {
        self.plus(Self(
            other.0.into_iter().map(|(is_negative, text)| (!is_negative, text)).collect(),
        ))
    }

    pub fn times(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::default();
        }
        let one = Self::product("1");
        if self == one || other == one {
            return if self == one { other } else { self };
        }
        let [(first_sign, first), (second_sign, second)] = [self, other].map(Self::into_factor);
        let text = match (&*first, second.strip_prefix("1 / ")) {
            ("1", _) => second,
            _ if second == "1" => first,
            (_, Some(divisor)) => format!("{first} / {divisor}"),
            _ => format!("{first} * {second}"),
        };
        Self(vec![(first_sign != second_sign, text)])
    }

    /// It times a name, a call or a product.
    pub fn by(self, factor: impl Into<String>) -> Self {
        self.times(Self::product(factor))
    }

    fn into_factor(mut self) -> (bool, String) {
        if self.0.len() == 1 { self.0.remove(0) } else { (false, format!("({self})")) }
    }
}

impl std::iter::Sum for Formula {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Self::plus)
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return f.write_str("0");
        }
        // A positive term comes first, if there is one.
        let first = self.0.iter().position(|term| !term.0).unwrap_or(0);
        write!(f, "{}{}", if self.0[first].0 { "-" } else { "" }, self.0[first].1)?;
        let mut others = self.0.iter().enumerate().filter(|term| term.0 != first);
        others.try_for_each(|(_, (is_negative, text))| {
            write!(f, " {} {text}", if *is_negative { '-' } else { '+' })
        })
    }
}

impl Symbols {
    /// The real part, with what all its terms share in front.
    pub(crate) fn real(&self, coefficient: &Coefficient) -> Formula {
        let real = self.simplified(coefficient.re());
        let common = Coefficient::common_factor([&real], |factor| factor.1 == Role::Real);
        if real.size() == 1 {
            return self.real_terms(&real);
        }
        match self.real_terms(&real.over(&common)) {
            rest if rest.0.len() == 1 => self.real_terms(&real),
            rest => self.real_terms(&common).times(rest),
        }
    }

    /// The terms of a real coefficient. Each pair of conjugate ones is written as one.
    pub(crate) fn real_terms(&self, real: &Coefficient) -> Formula {
        let term = |(monomial, size): (&Monomial, &BigRational)| {
            let mirror = monomial.mirrored();
            if mirror > *monomial {
                return Formula::default();
            }
            let (modulus, turning) = self.parts(monomial);
            if mirror == *monomial {
                return product(size, modulus);
            }
            let angle = self.angle(monomial);
            let part = match (turning.is_empty(), monomial.is_imaginary) {
                (true, false) => format!("cos({angle})"),
                (true, true) => format!("sin({angle})"),
                (false, is_imaginary) => {
                    let whole = product(&BigRational::one(), with_phase(turning, angle));
                    format!("{}({whole})", if is_imaginary { "im" } else { "re" })
                }
            };
            let twice = size * BigRational::from_integer(2.into());
            product(&if monomial.is_imaginary { -twice } else { twice }, modulus).by(part)
        };
        real.terms().map(term).sum()
    }

    /// Any coefficient, as an expression that may be complex.
    pub(crate) fn complex(&self, coefficient: &Coefficient) -> Formula {
        let term = |(monomial, size): (&Monomial, &BigRational)| {
            let (mut factors, turning) = self.parts(monomial);
            factors.extend(with_phase(turning, self.angle(monomial)));
            match product(size, factors) {
                real if monomial.is_imaginary => Formula::product(format!("complex(0, {real})")),
                real => real,
            }
        };
        coefficient.terms().map(term).sum()
    }

    /// Σ n |c|², as squares, so that rounding cannot make it negative.
    pub(crate) fn norm(&self, amplitudes: impl Iterator<Item = (i64, Coefficient)>) -> Formula {
        let mut squares = BTreeMap::<Coefficient, Coefficient>::new();
        for (count, amplitude) in amplitudes {
            let (content, rest) = self.simplified(amplitude).content();
            squares.entry(rest).or_default().add(&content.norm().scaled(count, 1));
        }
        let square = |(rest, weight): (Coefficient, Coefficient)| match rest {
            _ if rest == Coefficient::one() => self.real(&weight),
            _ if rest == rest.conj() => self.real(&weight).by(format!("({})^2", self.real(&rest))),
            _ => self.real(&weight).by(format!("abs({})^2", self.complex(&rest))),
        };
        squares.into_iter().map(square).sum()
    }

    /// The real factors of a monomial, and the complex ones that are not phases.
    pub(crate) fn parts(&self, monomial: &Monomial) -> (Powers, Powers) {
        let (mut real, mut complex) = (Vec::new(), Vec::new());
        real.extend((monomial.radicand > 1).then(|| (format!("sqrt({})", monomial.radicand), 1)));
        for &((number, role), power) in &monomial.powers {
            let text = &self.get(number).text;
            let other = if role == Role::Complex { Role::Conjugate } else { Role::Complex };
            let other = monomial.power_of((number, other));
            let paired = power.signum() * power.abs().min(other.abs());
            let paired = if power.signum() == other.signum() { paired } else { 0 };
            match role {
                Role::Real => real.push((text.clone(), power)),
                Role::Complex => {
                    real.push((format!("abs({text})"), 2 * paired));
                    complex.push((text.clone(), power - paired));
                }
                Role::Conjugate => complex.push((format!("conj({text})"), power - paired)),
                Role::Phase => {}
            }
        }
        [&mut real, &mut complex].into_iter().for_each(|list| list.retain(|factor| factor.1 != 0));
        (real, complex)
    }

    /// The sum of a monomial's phases.
    pub(crate) fn angle(&self, monomial: &Monomial) -> Formula {
        let phases = monomial.powers.iter().filter(|power| power.0.1 == Role::Phase);
        let term = |&((number, _), turns): &((usize, Role), i32)| {
            let turns = BigRational::from_integer(turns.into());
            product(&turns, vec![(self.get(number).text.clone(), 1)])
        };
        phases.map(term).sum()
    }
}

fn with_phase(mut factors: Powers, angle: Formula) -> Powers {
    factors.extend((!angle.is_zero()).then(|| (format!("cis({angle})"), 1)));
    factors
}

/// A fraction times powers, as in `3 * g2^2 / 32`.
fn product(size: &BigRational, factors: Powers) -> Formula {
    let side = |number: &num_bigint::BigInt, sign: i32| {
        let powers = factors.iter().filter(|factor| factor.1.signum() == sign);
        let powers = powers.map(|(text, power)| match power.abs() {
            1 => text.clone(),
            power => format!("{text}^{power}"),
        });
        Vec::from_iter((!number.is_one()).then(|| number.to_string()).into_iter().chain(powers))
    };
    let (above, below) = (side(&size.numer().abs(), 1), side(size.denom(), -1));
    let above = if above.is_empty() { "1".into() } else { above.join(" * ") };
    let text = match &below[..] {
        [] => above,
        [one] => format!("{above} / {one}"),
        several => format!("{above} / ({})", several.join(" * ")),
    };
    Formula(vec![(size.is_negative(), text)])
}
