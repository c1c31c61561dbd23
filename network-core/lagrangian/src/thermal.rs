//! Thermal masses at one loop, for m ≪ T. A loop counts only if all its lines are light.

use crate::algebra::coefficient::Coefficient;
use crate::algebra::operator::{Leg, Operator, Side};
use crate::phases::Phases;
use crate::theory::{Spin, Theory, exact};

/// All in units of T².
pub struct ThermalMasses {
    /// For each field: a scalar's mass squared, or the square of a fermion's energy at rest.
    pub own: Vec<Coefficient>,
    /// The terms between two different fields, and those of a scalar without its conjugate.
    pub mixing: Operator,
    /// For each group, the Debye mass squared.
    pub debye: Vec<Coefficient>,
}

pub fn masses(theory: &Theory, phases: &Phases) -> ThermalMasses {
    let loops = matter_loops(theory, phases);
    let own = (0..theory.fields.len()).map(|field| {
        let leg = theory.leg(field, 0);
        let gauge = (0..theory.groups.len()).map(|group| gauge_part(theory, field, group));
        gauge.sum::<Coefficient>().plus(&loops.vertex(&[leg, leg.conj()]))
    });
    ThermalMasses {
        own: own.collect(),
        mixing: loops.filter(|legs| legs[0].conj() != legs[1]),
        debye: (0..theory.groups.len()).map(|group| debye(theory, group)).collect(),
    }
}

/// (Σ ∂_k ∂_k* V + Tr M†M)/24 for the scalars, and Σ |∂_k M_ij|²/16 for the fermions.
fn matter_loops(theory: &Theory, phases: &Phases) -> Operator {
    let is_light = |leg: Leg| !theory.fields[leg.field].is_heavy;
    let (mut scalars, mut fermions) = (Operator::default(), Operator::default());
    for (k, first) in phases.potential.filter(|legs| legs.len() == 4).derivatives(is_light) {
        first.derivatives(|leg| leg == k.conj()).values().for_each(|second| scalars.add(second));
    }
    let vertices = phases.yukawa.filter(|legs| legs.len() == 3);
    for first in vertices.derivatives(|leg| is_light(leg) && theory.is_fermion(leg)).values() {
        for (other, second) in first.derivatives(is_light) {
            if theory.is_fermion(other) { &mut scalars } else { &mut fermions }.add(&second.norm());
        }
    }
    let mut loops = scalars.scaled(&Coefficient::ratio(1, 24));
    loops.add(&fermions.scaled(&Coefficient::ratio(1, 16)));
    loops
}

/// The gauge bosons' loops, and those of the D-term: a scalar's own, and a U(1)'s trace.
fn gauge_part(theory: &Theory, index: usize, group: usize) -> Coefficient {
    let (field, casimir) = (&theory.fields[index], theory.casimir(index, group));
    let mut part = casimir.scaled(1, if field.is_fermion() { 8 } else { 4 });
    if field.superpartner.is_some() {
        let light = (0..theory.fields.len())
            .filter(|&i| theory.fields[i].superpartner.is_some() && !theory.fields[i].is_heavy);
        let trace = light.map(|i| exact(theory.charge(i, group)).scaled(theory.size(i) as i64, 12));
        part.add(&trace.sum::<Coefficient>().times(&exact(theory.charge(index, group))));
        part.add(&casimir.scaled((!field.is_heavy).into(), 12));
    }
    part.times(&theory.groups[group].coupling.norm())
}

/// g² (n/3 + Σ T(R)/3 over complex scalars + Σ T(R)/6 over the other fields).
fn debye(theory: &Theory, group: usize) -> Coefficient {
    let n = theory.groups[group].n as i64;
    let light = theory.fields.iter().enumerate().filter(|field| !field.1.is_heavy);
    let matter = light.map(|(index, field)| {
        let generators = (n * n - 1).max(1);
        let divisor = generators * if field.spin == Spin::Complex { 3 } else { 6 };
        theory.casimir(index, group).scaled(theory.size(index) as i64, divisor)
    });
    let bosons = Coefficient::ratio(if n > 1 { n } else { 0 }, 3);
    matter.sum::<Coefficient>().plus(&bosons).times(&theory.groups[group].coupling.norm())
}

impl ThermalMasses {
    /// The first entry of each term that mixes two fields, without the conjugate terms.
    pub fn mixed_pairs(&self) -> Vec<([Leg; 2], &Coefficient)> {
        let mut pairs: Vec<([Leg; 2], &Coefficient)> = Vec::new();
        let kinds = |legs: [Leg; 2]| legs.map(|leg| (leg.field, leg.side));
        for (legs, coefficient) in self.mixing.terms() {
            let legs = [legs[0], legs[1]];
            let is_mirror = legs[1].side == Side::Conjugate
                || legs[1].side == Side::Real && legs[0].side == Side::Conjugate;
            if !is_mirror && pairs.iter().all(|known| kinds(known.0) != kinds(legs)) {
                pairs.push((legs, coefficient));
            }
        }
        pairs
    }
}
