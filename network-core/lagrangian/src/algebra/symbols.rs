//! The user's expressions, each taken as one unknown, and how they change across the wall.

use super::coefficient::{Coefficient, Monomial, Role};
use num_traits::{One, Signed, ToPrimitive};
use std::collections::{BTreeSet, HashMap};

/// An expression that the algebra does not look into.
#[derive(Clone, Debug, Default)]
pub struct Symbol {
    /// A name, a call, or anything in brackets.
    pub text: String,
    /// Whether it may have an imaginary part.
    pub is_complex: bool,
    /// The text of its value far ahead of the wall, if it depends on z.
    pub ahead: Option<String>,
}

/// Every symbol of a theory.
pub struct Symbols {
    all: Vec<Symbol>,
    numbers: HashMap<String, usize>,
}

/// The distance from the point at which a slope is taken: it is 0, and its slope is 1.
const OFFSET: usize = 0;

impl Default for Symbols {
    fn default() -> Self {
        let offset = Symbol { ahead: Some(String::new()), ..Symbol::default() };
        Self { all: vec![offset], numbers: HashMap::new() }
    }
}

impl Symbols {
    /// The symbol as a coefficient. The same text is the same symbol.
    pub fn add(&mut self, symbol: Symbol) -> Coefficient {
        let role = if symbol.is_complex { Role::Complex } else { Role::Real };
        Coefficient::factor((self.number(symbol), role), 1)
    }

    /// A real constant.
    pub(crate) fn constant(&mut self, text: impl Into<String>) -> Coefficient {
        self.add(Symbol { text: text.into(), ..Symbol::default() })
    }

    fn number(&mut self, symbol: Symbol) -> usize {
        *self.numbers.entry(symbol.text.clone()).or_insert_with(|| {
            self.all.push(symbol);
            self.all.len() - 1
        })
    }

    pub(crate) fn get(&self, number: usize) -> &Symbol {
        &self.all[number]
    }

    pub(crate) fn varies(&self, number: usize) -> bool {
        self.all[number].ahead.is_some()
    }

    /// Whether any of its symbols depends on z.
    pub fn is_profile(&self, coefficient: &Coefficient) -> bool {
        let mut powers = coefficient.terms().flat_map(|term| &term.0.powers);
        powers.any(|power| self.varies(power.0.0))
    }

    /// exp(i `angle`), if the angle is a sum of real symbols with small integer coefficients.
    pub fn cis(angle: &Coefficient) -> Option<Coefficient> {
        angle.terms().try_fold(Coefficient::one(), |product, (monomial, size)| {
            let Monomial { powers, radicand: 1, is_imaginary: false } = monomial else {
                return None;
            };
            let [((symbol, Role::Real), 1)] = powers[..] else { return None };
            let turns = size.denom().is_one().then(|| size.abs().to_u8())??;
            let turns = i32::from(turns) * if size.is_negative() { -1 } else { 1 };
            Some(product.times(&Coefficient::factor((symbol, Role::Phase), turns)))
        })
    }

    /// With cos² x + sin² x = 1 used wherever that leaves fewer terms.
    pub(crate) fn simplified(&self, mut coefficient: Coefficient) -> Coefficient {
        let powers =
            coefficient.terms().flat_map(|term| &term.0.powers).filter(|power| power.1 >= 2);
        for sine in powers.map(|power| power.0).collect::<BTreeSet<_>>() {
            let angle = self.all[sine.0].text.strip_prefix("sin(").filter(|_| sine.1 == Role::Real);
            let Some(&cosine) = angle.and_then(|angle| self.numbers.get(&format!("cos({angle}")))
            else {
                continue;
            };
            let square = Coefficient::one()
                .plus(&Coefficient::factor((cosine, Role::Real), 2).scaled(-1, 1));
            let other = coefficient.substituted(|factor, power| {
                let odd = Coefficient::factor(sine, power % 2);
                (factor == sine && power > 0)
                    .then(|| (0..power / 2).fold(odd, |x, _| x.times(&square)))
            });
            if other.size() < coefficient.size() {
                coefficient = other;
            }
        }
        coefficient
    }

    /// What is 0 in a value and adds `slope` to its slope.
    pub fn turn(slope: &Coefficient) -> Coefficient {
        slope.times(&Coefficient::factor((OFFSET, Role::Real), 1))
    }

    /// Without what only its slope has.
    pub(crate) fn value(coefficient: &Coefficient) -> Coefficient {
        coefficient.substituted(|factor, _| (factor.0 == OFFSET).then(Coefficient::default))
    }

    /// The value far ahead of the wall.
    pub(crate) fn ahead(&mut self, coefficient: &Coefficient) -> Coefficient {
        if !self.is_profile(coefficient) {
            return coefficient.clone();
        }
        let value = Self::value(coefficient);
        let mut limits = HashMap::new();
        for &((number, _), _) in value.terms().flat_map(|term| &term.0.powers) {
            if let Symbol { ahead: Some(text), is_complex, .. } = self.all[number].clone() {
                limits.insert(number, self.number(Symbol { text, is_complex, ahead: None }));
            }
        }
        value.substituted(|(number, role), power| {
            Some(Coefficient::factor((*limits.get(&number)?, role), power))
        })
    }

    /// The derivative by z.
    pub(crate) fn slope(&mut self, coefficient: &Coefficient) -> Coefficient {
        let mut slope = Coefficient::default();
        for (monomial, size) in coefficient.terms() {
            let term = Coefficient::term(monomial.clone(), size.clone());
            for &((number, role), power) in &monomial.powers {
                if !self.varies(number) {
                    continue;
                }
                let outer = match role {
                    Role::Phase => term.times(&Coefficient::i()),
                    _ => term.times(&Coefficient::factor((number, role), -1)),
                };
                slope.add(&outer.scaled(power.into(), 1).times(&self.inner_slope(number, role)));
            }
        }
        Self::value(&slope)
    }

    fn inner_slope(&mut self, number: usize, role: Role) -> Coefficient {
        if number == OFFSET {
            return Coefficient::one();
        }
        let Symbol { text, is_complex, .. } = &self.all[number];
        let text = if text.starts_with('(') { format!("dz{text}") } else { format!("dz({text})") };
        let slope = Symbol { text, is_complex: *is_complex, ahead: Some("0".into()) };
        let slope = self.add(slope);
        if role == Role::Conjugate { slope.conj() } else { slope }
    }
}
