//! The steps from a theory to its network, in order.

use crate::algebra::operator::{Leg, Operator};
use crate::coefficients::{self, Coefficients};
use crate::network::{self, lines::Line, lines::Lines};
use crate::particles::{Spectrum, thermal_name};
use crate::phases::{self, Phases};
use crate::problem::Problem;
use crate::theory::{Spin, Theory};
use crate::thermal::{self, ThermalMasses};
use crate::{anomalies, mixing, supersymmetry};
use std::collections::BTreeSet;

/// What follows from a theory.
pub struct Derivation {
    /// The statements of its network.
    pub lines: Vec<Line>,
    /// What is legal but probably not meant.
    pub warnings: Vec<Problem>,
    /// Its exact coefficients.
    pub coefficients: Coefficients,
}

/// Derives a theory's network.
pub fn derive(mut theory: Theory) -> Result<Derivation, Problem> {
    let has_stated_mass = |&field: &usize| {
        let leg = theory.leg(field, 0);
        !theory.potential.coefficient(&[leg, leg.conj()]).is_zero()
    };
    let with_stated_mass = (0..theory.fields.len()).filter(has_stated_mass).collect();
    let mut warnings = anomalies::check(&theory);
    supersymmetry::complete(&mut theory, &mut warnings)?;
    let mut phases = phases::expand(&mut theory)?;
    let thermal = thermal::masses(&theory, &phases);
    let coefficients = coefficients::tabulate(&theory, &phases, &thermal)?;
    warnings.extend(mixed_fermions(&theory, &thermal));

    let mut lines = Lines::default();
    network::thermal_params(&theory, &thermal, &mut lines);
    let masses = scalar_masses(&mut theory, &phases, &thermal, &with_stated_mass);
    let scalars = mixing::diagonalise(&mut theory, &mut phases, masses, &mut lines)?;
    let spectrum = Spectrum::new(&theory, &phases, scalars, theory.has_moments)?;
    network::write(&mut theory, &phases, &spectrum, &mut lines, &mut warnings)?;
    Ok(Derivation { lines: lines.finish(), warnings, coefficients })
}

/// Every term with two scalars. A singlet that has a vev and no stated mass term gets the one
/// that makes the vev stationary, which takes in its thermal mass too.
fn scalar_masses(
    theory: &mut Theory,
    phases: &Phases,
    thermal: &ThermalMasses,
    with_stated_mass: &BTreeSet<usize>,
) -> Operator {
    let square = theory.symbols.constant("T").norm();
    let mut masses = phases.potential.filter(|legs| legs.len() == 2);
    masses.add(&thermal.mixing.filter(|legs| !theory.is_fermion(legs[0])).scaled(&square));
    for field in 0..theory.fields.len() {
        if theory.fields[field].is_fermion() {
            continue;
        }
        let added = match phases.vevs_ahead.get(&field) {
            Some(vev) if !with_stated_mass.contains(&field) => {
                let tadpole = phases.potential.coefficient(&[theory.leg(field, 0).conj()]);
                tadpole.over(vev).re().scaled(-1, 1)
            }
            _ => theory.symbols.constant(thermal_name(&theory.fields[field])),
        };
        let is_real = theory.fields[field].spin == Spin::Real;
        let added = added.scaled(1, if is_real { 2 } else { 1 });
        theory.legs(field).for_each(|leg| masses.add_term(vec![leg, leg.conj()], &added));
    }
    masses
}

fn mixed_fermions(theory: &Theory, thermal: &ThermalMasses) -> Vec<Problem> {
    let pairs = thermal.mixed_pairs().into_iter().filter(|pair| theory.is_fermion(pair.0[0]));
    let warning = |([a, b], _): ([Leg; 2], _)| {
        let [a, b] = [a, b].map(|leg| &theory.fields[leg.field]);
        Problem::new(
            b.origin,
            format!("the thermal masses mix `{}` with `{}`, and that is left out", a.name, b.name),
            "the network has no coherence between flavours; choose the basis in which the largest couplings are diagonal",
        )
    };
    let mut seen = BTreeSet::new();
    pairs.filter(|pair| seen.insert(pair.0.map(|leg| leg.field))).map(warning).collect()
}
