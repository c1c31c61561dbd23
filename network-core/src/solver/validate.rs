//! Refuses numbers that are not physical, by name.

use super::{Problem, Quantity, SolveError};
use crate::kernel::Layout;

/// A test of a finite number, and the same in words.
type Range = (fn(f64) -> bool, &'static str);

const FINITE: Range = (|_| true, "finite");
const POSITIVE: Range = (|x| x > 0.0, "above 0");
const NOT_NEGATIVE: Range = (|x| x >= 0.0, "at least 0");
const SUBLUMINAL: Range = (|x| x > 0.0 && x < 1.0, "between 0 and 1");

pub fn size(size: usize, limit: usize) -> Result<(), SolveError> {
    if size <= limit { Ok(()) } else { Err(SolveError::TooLarge { size, limit }) }
}

/// Checks all that does not depend on z.
pub fn constants(problem: Problem) -> Result<(), SolveError> {
    let (layout, constants) = (problem.layout, problem.constants);
    let check = |quantity, value: f64, (allows, allowed): Range| {
        if value.is_finite() && allows(value) {
            return Ok(());
        }
        Err(refusal(layout, quantity, value, None, allowed))
    };
    check(Quantity::Velocity, constants.velocity, SUBLUMINAL)?;
    check(Quantity::Width, constants.width, POSITIVE)?;
    for index in 0..layout.species.len() {
        check(Quantity::K(index), constants.k[index], POSITIVE)?;
        check(Quantity::Diffusion(index), constants.diffusion[index], POSITIVE)?;
    }
    for (index, reaction) in layout.reactions.iter().enumerate() {
        let range = if reaction.shape.is_some() { FINITE } else { NOT_NEGATIVE };
        check(Quantity::Rate(index), constants.rates[index], range)?;
    }
    for (index, &source) in constants.sources.iter().enumerate() {
        check(Quantity::Source(index), source, FINITE)?;
    }
    check(Quantity::SphaleronRate, constants.sphaleron_rate, NOT_NEGATIVE)?;
    check(Quantity::Washout, constants.washout, NOT_NEGATIVE)?;
    check(Quantity::Entropy, constants.entropy, POSITIVE)?;
    check(Quantity::Prefactor, constants.prefactor, FINITE)
}

/// Checks the rates and sources at the points `z`, where shape `s` has the values `shape(s)`.
/// Rounding may leave a rate below zero by a small part of its shape's entry in `peaks`.
pub fn profiles<'a>(
    problem: Problem,
    z: &[f64],
    shape: impl Fn(usize) -> &'a [f64],
    peaks: &[f64],
) -> Result<(), SolveError> {
    for (quantity, factor, index) in super::survey::profiles(problem) {
        let is_rate = matches!(quantity, Quantity::Rate(_));
        let lowest = if is_rate { -1e-14 * peaks[index] * factor.abs() } else { f64::MIN };
        let mut values = shape(index).iter().map(|value| factor * value).zip(z);
        if let Some((value, &z)) = values.find(|(value, _)| !(lowest..=f64::MAX).contains(value)) {
            return Err(refusal(problem.layout, quantity, value, Some(z), NOT_NEGATIVE.1));
        }
    }
    Ok(())
}

fn refusal(
    layout: &Layout,
    quantity: Quantity,
    value: f64,
    z: Option<f64>,
    allowed: &'static str,
) -> SolveError {
    let name = describe(layout, quantity);
    if value.is_finite() {
        SolveError::Unphysical { quantity, name, value, z, allowed }
    } else {
        SolveError::NotFinite { quantity, name, z }
    }
}

/// The quantity in the user's terms.
pub fn describe(layout: &Layout, quantity: Quantity) -> String {
    match quantity {
        Quantity::K(i) => format!("k of species `{}`", layout.species[i]),
        Quantity::Diffusion(i) => format!("D of species `{}`", layout.species[i]),
        Quantity::Rate(i) => format!("the rate of reaction `{}`", layout.reactions[i].name),
        Quantity::Source(i) => format!("the source `{}`", layout.sources[i].name),
        Quantity::Velocity => "the wall velocity v_w".into(),
        Quantity::Width => "the wall width".into(),
        Quantity::SphaleronRate => "the sphaleron rate".into(),
        Quantity::Washout => "the sphaleron's washout".into(),
        Quantity::Entropy => "the entropy density".into(),
        Quantity::Prefactor => "the sphaleron's prefactor".into(),
    }
}
