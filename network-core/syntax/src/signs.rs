//! Finds the sides of a reaction from the charges, or checks the sides that it states.

use super::limits;
use super::session::{Fault, Place, listed};
use baryo_ir::network::Combination;
use baryo_ir::network::equation_text;
use num_rational::Ratio;
use std::hash::{DefaultHasher, Hash, Hasher};

/// The values of one charge as integers over a common denominator.
pub struct Charge {
    pub name: String,
    pub numerators: Vec<i64>,
    pub denominator: i64,
}

/// The charges that one reaction must conserve.
pub struct Balance<'a> {
    pub charges: Vec<&'a Charge>,
    pub species: &'a [&'a str],
    pub place: Place,
}

/// The most candidates that an error lists.
const SHOWN: usize = 6;

impl Balance<'_> {
    pub fn check(&self, legs: &[(usize, i32)]) -> Result<(), Fault> {
        if self.violations(legs).next().is_none() {
            return Ok(());
        }
        let message = format!("this reaction does not conserve {}", self.imbalance(legs));
        let others =
            if legs.len() <= limits::INFERRED_LEGS { self.solutions(legs) } else { Vec::new() };
        let help = match &others[..] {
            [only] => format!(
                "`{}` would conserve every charge. Write that, or {}",
                self.equation(only),
                self.breaks(legs)
            ),
            _ => format!("check the species' charges, or {}", self.breaks(legs)),
        };
        Err(Fault::new(self.place, message).help(help))
    }

    /// The one way to sign the legs, with the first on the left.
    pub fn infer(&self, legs: &[(usize, i32)]) -> Result<Combination<i32>, Fault> {
        if legs.len() > limits::INFERRED_LEGS {
            let what = "species in a reaction whose signs are inferred";
            let fault = Fault::past_limit(self.place, what, limits::INFERRED_LEGS);
            return Err(fault.help("state the sides with `<=>`"));
        }
        let mut solutions = self.solutions(legs);
        match solutions.len() {
            1 => Ok(solutions.remove(0)),
            0 => {
                let closest = self.closest(legs);
                let (equation, imbalance) = (self.equation(&closest), self.imbalance(&closest));
                let message = format!(
                    "no choice of sides conserves the charges: the closest, `{equation}`, does \
                     not conserve {imbalance}"
                );
                let help =
                    format!("check the species and their charges, or {}", self.breaks(&closest));
                Err(Fault::new(self.place, message).help(help))
            }
            count => {
                let shown =
                    solutions.iter().take(SHOWN).map(|legs| format!("`{}`", self.equation(legs)));
                let shown = shown.chain((count > SHOWN).then(|| "others".into()));
                let candidates = shown.collect::<Vec<_>>().join(" or ");
                let message =
                    format!("the charges do not fix the sides: this could be {candidates}");
                Err(Fault::new(self.place, message)
                    .help("state the sides with `<=>`, or declare a charge that tells them apart"))
            }
        }
    }

    /// The first few signings that conserve every charge.
    fn solutions(&self, legs: &[(usize, i32)]) -> Vec<Combination<i32>> {
        // A hash that is linear in the charges rejects a wrong signing with one addition.
        let weights: Vec<_> = self.charges.iter().map(|charge| weight(&charge.name)).collect();
        let hash = |&(species, count): &(usize, i32)| {
            let parts = self.charges.iter().zip(&weights);
            let parts =
                parts.map(|(charge, weight)| charge.numerators[species].wrapping_mul(*weight));
            parts.fold(0, i64::wrapping_add).wrapping_mul(count.abs().into())
        };
        let mut hashes: Vec<_> = legs.iter().map(hash).collect();
        let mut total = hashes.iter().copied().fold(0, i64::wrapping_add);
        let mut solutions = Vec::new();
        for (right, flipped) in signings(legs.len()) {
            if let Some(leg) = flipped {
                total = total.wrapping_sub(hashes[leg].wrapping_mul(2));
                hashes[leg] = hashes[leg].wrapping_neg();
            }
            if total == 0 {
                let candidate = signed(legs, right);
                if self.violations(&candidate).next().is_none() {
                    solutions.push(candidate);
                }
                if solutions.len() > SHOWN {
                    break;
                }
            }
        }
        solutions
    }

    /// The signing that violates the fewest charges, and those by the least.
    fn closest(&self, legs: &[(usize, i32)]) -> Combination<i32> {
        let mut current = signed(legs, 0);
        let mut totals: Vec<_> = self.charges.iter().map(|charge| charge.total(&current)).collect();
        let mut best = ((usize::MAX, f64::INFINITY), 0);
        for (right, flipped) in signings(legs.len()) {
            if let Some(leg) = flipped {
                current[leg].1 *= -1;
                for (total, charge) in totals.iter_mut().zip(&self.charges) {
                    *total += 2 * charge.total(&current[leg..=leg]);
                }
            }
            let violated = totals.iter().filter(|total| **total != 0).count();
            if violated <= best.0.0 {
                let sizes = totals.iter().zip(&self.charges);
                let size =
                    sizes.map(|(total, charge)| total.abs() as f64 / charge.denominator as f64);
                let badness = (violated, size.sum());
                if badness < best.0 {
                    best = (badness, right);
                }
            }
        }
        signed(legs, best.1)
    }

    fn violations(&self, legs: &[(usize, i32)]) -> impl Iterator<Item = &Charge> {
        self.charges.iter().copied().filter(move |charge| charge.total(legs) != 0)
    }

    fn imbalance(&self, legs: &[(usize, i32)]) -> String {
        let describe = |charge: &Charge| {
            let side = |sign: i32| {
                let legs: Vec<_> =
                    legs.iter().copied().filter(|leg| leg.1.signum() == sign).collect();
                Ratio::new(i128::from(sign) * charge.total(&legs), charge.denominator.into())
            };
            format!(
                "{} ({} on the left, {} on the right)",
                listed([&charge.name]),
                side(1),
                side(-1)
            )
        };
        self.violations(legs).map(describe).collect::<Vec<_>>().join(" or ")
    }

    fn breaks(&self, legs: &[(usize, i32)]) -> String {
        let names: Vec<_> = self.violations(legs).map(|charge| &*charge.name).collect();
        format!("allow the violation with `breaks = {}`", names.join(" + "))
    }

    fn equation(&self, legs: &[(usize, i32)]) -> String {
        equation_text(legs.iter().map(|&(species, count)| (self.species[species], count)))
    }
}

impl Charge {
    fn total(&self, legs: &[(usize, i32)]) -> i128 {
        let part = |leg: &(usize, i32)| i128::from(self.numerators[leg.0]) * i128::from(leg.1);
        legs.iter().map(part).sum()
    }
}

/// Each set of legs on the right side, as bits, in an order in which one leg moves at a time
/// (a Gray code), with that leg. The first leg stays on the left.
fn signings(legs: usize) -> impl Iterator<Item = (u32, Option<usize>)> {
    (0..1u32 << legs.saturating_sub(1)).map(|step| {
        ((step ^ (step >> 1)) << 1, (step > 0).then(|| step.trailing_zeros() as usize + 1))
    })
}

fn signed(legs: &[(usize, i32)], right: u32) -> Combination<i32> {
    let sign = |position: usize| if right >> position & 1 == 1 { -1 } else { 1 };
    legs.iter().enumerate().map(|(i, leg)| (leg.0, sign(i) * leg.1.abs())).collect()
}

fn weight(name: &str) -> i64 {
    let mut hasher = DefaultHasher::new();
    name.hash(&mut hasher);
    hasher.finish() as i64 | 1
}
