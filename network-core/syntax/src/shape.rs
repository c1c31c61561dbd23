//! Legs in a form that does not depend on how they were written, to match unnamed statements.

use super::ast::{Kind, Subject};
use super::session::{Fault, Session};
use super::{lex, limits, linear, parse};

#[derive(PartialEq, Eq, Hash)]
pub struct Shape {
    /// The names in order, with the sizes of their coefficients.
    pub sizes: String,
    /// Which legs are on the same side as the first; unknown until signs are inferred.
    sides: Option<Vec<bool>>,
}

impl Shape {
    /// `None` for a kind of statement that has no legs.
    pub fn of(kind: Kind, subject: &Subject) -> Result<Option<Self>, Fault> {
        let mut legs: Vec<_> = match (kind, subject) {
            (Kind::Reaction | Kind::Equilibrium | Kind::Scattering, _) => {
                let legs = linear::net_legs(linear::written_legs(subject)?)?;
                legs.into_iter().map(|(name, count)| (name.text, f64::from(count))).collect()
            }
            (Kind::Source | Kind::Conserved, Subject::One(sum) | Subject::Densities(sum)) => {
                let terms = linear::sum(sum)?.into_iter();
                terms.map(|term| (term.name.text, term.coefficient.value)).collect()
            }
            _ => return Ok(None),
        };
        legs.sort_by(|a, b| a.0.cmp(&b.0));
        let sizes = legs.iter().map(|(name, x)| format!("{} {name},", x.abs())).collect();
        let sides = legs.iter().map(|leg| (leg.1 > 0.0) == (legs[0].1 > 0.0)).collect();
        Ok(Some(Self { sizes, sides: (!matches!(subject, Subject::Legs(_))).then_some(sides) }))
    }

    /// The legs in a name such as `a <=> b #2`, and its number, which is 1 if it has none.
    pub fn of_automatic_name(kind: Kind, name: &str) -> Option<(Self, usize)> {
        if name.len() > limits::INFERRED_LEGS * limits::NAME_BYTES {
            return None;
        }
        let (legs, number) = name.split_once(" #").unwrap_or((name, "1"));
        let number = number.parse().ok().filter(|&number| number > 0)?;
        let scratch = &mut Session::default();
        let tokens = lex::lex("", legs, 0, scratch)?;
        let subject = match kind {
            Kind::Source => Subject::One(parse::expression(tokens, scratch)?),
            _ => parse::legs(tokens, scratch)?,
        };
        Some((Self::of(kind, &subject).ok()??, number))
    }

    pub fn is_signed(&self) -> bool {
        self.sides.is_some()
    }

    pub fn may_equal(&self, other: &Self) -> bool {
        self.sides == other.sides || !self.is_signed() || !other.is_signed()
    }
}
