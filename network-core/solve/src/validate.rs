//! Refuses numbers that are not physical, by name.

use crate::error::SolveError;
use crate::problem::{Problem, Quantity};
use baryo_ir::network::Slot;

/// The least and the greatest number that is allowed, and the same in words.
type Range = ([f64; 2], &'static str);

const ABOVE_ZERO: f64 = 0f64.next_up();

const FINITE: Range = ([f64::MIN, f64::MAX], "finite");
const POSITIVE: Range = ([ABOVE_ZERO, f64::MAX], "above 0");
const NOT_NEGATIVE: Range = ([0.0, f64::MAX], "at least 0");
const SUBLUMINAL: Range = ([ABOVE_ZERO, 1f64.next_down()], "between 0 and 1");

/// What each slot must be, in the order of the checks.
const RANGES: [(Slot, Range); 10] = [
    (Slot::Velocity, SUBLUMINAL),
    (Slot::Width, POSITIVE),
    (Slot::K, POSITIVE),
    (Slot::Diffusion, POSITIVE),
    (Slot::Rate, NOT_NEGATIVE),
    (Slot::Source, FINITE),
    (Slot::SphaleronRate, NOT_NEGATIVE),
    (Slot::Washout, NOT_NEGATIVE),
    (Slot::Entropy, POSITIVE),
    (Slot::Prefactor, FINITE),
];

/// The same for the slots of the moment equations, which come first.
const MOMENT_RANGES: [(Slot, Range); 11] = [
    (Slot::Temperature, POSITIVE),
    (Slot::Fermions, NOT_NEGATIVE),
    (Slot::Scalars, NOT_NEGATIVE),
    (Slot::MasslessK, POSITIVE),
    (Slot::MassSquared, NOT_NEGATIVE),
    (Slot::MassSlope, FINITE),
    (Slot::Twist, FINITE),
    (Slot::TwistSlope, FINITE),
    (Slot::TotalRate, NOT_NEGATIVE),
    (Slot::Kappa, POSITIVE),
    (Slot::Drive, FINITE),
];

/// The share of its peak by which rounding may leave a rate below zero: some fifty units in the
/// last place, as after a difference of a few terms.
const ROUNDING: f64 = 1e-14;

pub fn size(size: usize, limit: usize) -> Result<(), SolveError> {
    if size <= limit { Ok(()) } else { Err(SolveError::TooLarge { size, limit }) }
}

/// Checks all that does not depend on z.
pub fn constants(problem: Problem) -> Result<(), SolveError> {
    let check = |slot: Slot, index: usize, ([least, greatest], allowed): Range| {
        let value = problem.constants[slot][index];
        if (least..=greatest).contains(&value) {
            return Ok(());
        }
        Err(refusal(problem, Quantity { slot, index }, value, None, allowed))
    };
    problem
        .layout
        .left_factors
        .iter()
        .try_for_each(|&term| check(Slot::LeftFactor, term, FINITE))?;
    let has_moments = problem.layout.scheme.is_some();
    // The moment solver finds k itself, and D where Γ_tot is stated.
    let is_derived = |slot, index| match slot {
        Slot::K => has_moments,
        Slot::Diffusion => has_moments && problem.constants[Slot::TotalRate][index] != 0.0,
        _ => false,
    };
    let own = MOMENT_RANGES.iter().filter(|_| has_moments);
    let closure = has_moments.then_some(&(Slot::Closure, FINITE));
    own.chain(&RANGES).chain(closure).try_for_each(|&(slot, range)| {
        let [least, greatest] = range.0;
        if problem.constants[slot].iter().all(|value| (least..=greatest).contains(value)) {
            return Ok(());
        }
        // The sign of a profile's factor says nothing without that of its shape.
        let entries = problem.layout.shapes_of(slot).iter().enumerate();
        entries.filter(|entry| !is_derived(slot, entry.0)).try_for_each(|(index, shape)| {
            check(slot, index, if shape.is_some() { FINITE } else { range })
        })
    })
}

fn is_rate(quantity: Quantity) -> bool {
    matches!(quantity.slot, Slot::Rate | Slot::SphaleronRate | Slot::MassSquared | Slot::TotalRate)
}

/// Writes for each shape a range of values that [`profiles`] is sure to accept.
pub fn allowed_shapes(problem: Problem, peaks: &[f64], ranges: &mut Vec<[f64; 2]>) {
    ranges.clear();
    ranges.resize(peaks.len(), [f64::MIN, f64::MAX]);
    for (quantity, factor, shape) in problem.profiles() {
        // The halves leave room for the rounding of the product.
        let above = 0.5 * f64::MAX / factor.abs().max(1.0);
        let below =
            if is_rate(quantity) { above.min(0.5 * ROUNDING * peaks[shape]) } else { above };
        let [down, up] = if factor > 0.0 { [below, above] } else { [above, below] };
        let [least, greatest] = ranges[shape];
        ranges[shape] = [least.max(-down), greatest.min(up)];
    }
}

/// Checks the rates and sources at the points `z`, where shape `s` has the values `shape(s)`.
/// `peaks` has the largest size of each shape.
pub fn profiles<'a>(
    problem: Problem,
    z: &[f64],
    shape: impl Fn(usize) -> &'a [f64],
    peaks: &[f64],
) -> Result<(), SolveError> {
    for (quantity, factor, index) in problem.profiles() {
        let lowest =
            if is_rate(quantity) { -ROUNDING * peaks[index] * factor.abs() } else { f64::MIN };
        let values = shape(index).iter().map(|value| factor * value).zip(z);
        let mut faults =
            values.filter(|(value, _)| !(lowest..=f64::MAX).contains(value)).peekable();
        let Some(&(first, &z)) = faults.peek() else { continue };
        // A rate that crosses 0 at the wall is plainer to see half a width from it.
        let plain = faults.find(|(_, z)| z.abs() >= 0.5 * problem.constants.width());
        let (value, &z) =
            plain.filter(|fault| first.is_finite() && fault.0 < first).unwrap_or((first, &z));
        return Err(refusal(problem, quantity, value, Some(z), NOT_NEGATIVE.1));
    }
    Ok(())
}

fn refusal(
    problem: Problem,
    quantity: Quantity,
    value: f64,
    z: Option<f64>,
    allowed: &'static str,
) -> SolveError {
    let name = problem.describe(quantity);
    if value.is_finite() {
        SolveError::Unphysical { quantity, name, value, z, allowed }
    } else {
        SolveError::NotFinite { quantity, name, z }
    }
}
