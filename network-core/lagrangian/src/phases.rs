//! The Lagrangian about the vevs: that of the phase ahead of the wall, and the masses that the wall adds.

use crate::algebra::coefficient::Coefficient;
use crate::algebra::group::Representation;
use crate::algebra::operator::{Leg, Operator};
use crate::algebra::symbols::{Symbol, Symbols};
use crate::problem::Problem;
use crate::supersymmetry::abelian_d_term;
use crate::theory::{Spin, Theory, Vev};
use num_rational::Rational64;
use std::collections::{BTreeMap, BTreeSet};

pub struct Phases {
    /// Far ahead of the wall: the fermions' masses and their couplings to one scalar.
    pub yukawa: Operator,
    /// Likewise, up to four scalars.
    pub potential: Operator,
    /// What the wall adds to the terms with two fields, of fermions and of scalars.
    pub wall_masses: Operator,
    /// The singlets' vevs far ahead of the wall, each a single term.
    pub vevs_ahead: BTreeMap<usize, Coefficient>,
    /// The scalars whose vev changes across the wall.
    pub wall_fields: BTreeSet<usize>,
}

pub fn expand(theory: &mut Theory) -> Result<Phases, Problem> {
    let (mut everywhere, mut ahead) = (BTreeMap::new(), BTreeMap::new());
    let (mut vevs_ahead, mut wall_fields) = (BTreeMap::new(), BTreeSet::new());
    for vev in std::mem::take(&mut theory.vevs) {
        check(theory, &vev)?;
        for (leg, share) in neutral_component(theory, &vev)? {
            everywhere.insert(leg, shifted(leg, vev.value.times(&share)));
        }
        if theory.symbols.is_profile(&vev.value) {
            wall_fields.insert(vev.field);
        }
        let value = theory.symbols.ahead(vev.ahead.as_ref().unwrap_or(&vev.value));
        if theory.size(vev.field) == 1 && !value.is_zero() {
            let (leg, value) = (theory.leg(vev.field, 0), single_term(&mut theory.symbols, value));
            ahead.insert(leg, shifted(leg, value.clone()));
            if !wall_fields.contains(&vev.field) {
                everywhere.insert(leg, shifted(leg, value.clone()));
            }
            vevs_ahead.insert(vev.field, value);
        }
    }
    let symbols = &mut theory.symbols;
    let yukawa = theory.yukawa.map(|c| symbols.ahead(c)).substituted(&ahead, 3);
    let mut potential = theory.potential.map(|c| symbols.ahead(c)).substituted(&ahead, 4);

    let mut wall_masses = Operator::default();
    for (whole, before) in [(&theory.yukawa, &yukawa), (&theory.potential, &potential)] {
        wall_masses.add(&whole.substituted(&everywhere, 2).filter(|legs| legs.len() == 2));
        wall_masses.add(&before.filter(|legs| legs.len() == 2).map(|c| c.scaled(-1, 1)));
    }
    for group in 0..theory.groups.len() {
        let d_term = abelian_d_term(theory, group).substituted(&ahead, 2);
        if d_term.terms().any(|term| term.0.len() < 2) {
            let half_square = theory.groups[group].coupling.norm().scaled(1, 2);
            potential.add(&d_term.times_up_to(&d_term, 3).scaled(&half_square));
        }
    }
    Ok(Phases { yukawa, potential, wall_masses, vevs_ahead, wall_fields })
}

fn shifted(leg: Leg, by: Coefficient) -> Operator {
    Operator::from_iter([(vec![leg], Coefficient::one()), (Vec::new(), by)])
}

/// A sum becomes one symbol, so that it can be divided by.
fn single_term(symbols: &mut Symbols, value: Coefficient) -> Coefficient {
    if value.size() == 1 {
        return value;
    }
    let is_complex = value != value.conj();
    let text = if is_complex { symbols.complex(&value) } else { symbols.real(&value) };
    symbols.add(Symbol { text: format!("({text})"), is_complex, ahead: None })
}

fn check(theory: &Theory, vev: &Vev) -> Result<(), Problem> {
    let field = &theory.fields[vev.field];
    let is_multiplet = theory.size(vev.field) > 1;
    let (cause, help) = if field.is_fermion() {
        ("it is a fermion", "only a scalar has a vev")
    } else if field.spin == Spin::Real && vev.value != vev.value.conj() {
        ("it is real, and this value is complex", "remove the phase, or take the real part")
    } else if is_multiplet && !theory.symbols.is_profile(&vev.value) && !vev.value.is_zero() {
        ("it does not depend on z", "the weak symmetry must be unbroken ahead of the wall")
    } else if is_multiplet && vev.ahead.as_ref().is_some_and(|ahead| !ahead.is_zero()) {
        ("only a singlet has one ahead of the wall", "remove `ahead`")
    } else {
        return Ok(());
    };
    Err(Problem::new(vev.origin, format!("`{}` cannot have this vev: {cause}", field.name), help))
}

/// The unit vector with T₃ + Y = 0, where Y is the charge of the first U(1).
fn neutral_component(theory: &Theory, vev: &Vev) -> Result<Vec<(Leg, Coefficient)>, Problem> {
    let field = &theory.fields[vev.field];
    let first_abelian = theory.groups.iter().position(|group| group.n == 1);
    let weak = theory.weak().map_or(Representation::Singlet, |group| field.representations[group]);
    let twice_isospin = match first_abelian {
        Some(group) => theory.charge(vev.field, group) * -2,
        None if weak.dimension(2) == 2 => Rational64::from(-1),
        None => Rational64::from(0),
    };
    let is_only_weak = theory.size(vev.field) == weak.dimension(2);
    let half_root = Coefficient::root(2).scaled(1, 2);
    let components = match (weak, *twice_isospin.numer()) {
        _ if !is_only_weak || !twice_isospin.is_integer() => Vec::new(),
        (Representation::Singlet, 0)
        | (Representation::Fundamental, 1)
        | (Representation::Conjugate, -1) => vec![(0, Coefficient::one())],
        (Representation::Fundamental, -1) | (Representation::Conjugate, 1) => {
            vec![(1, Coefficient::one())]
        }
        (Representation::Adjoint, 0) => vec![(2, Coefficient::one())],
        (Representation::Adjoint, twice @ (2 | -2)) => {
            vec![(1, half_root.times(&Coefficient::i()).scaled(twice, 2)), (0, half_root)]
        }
        _ => Vec::new(),
    };
    if components.is_empty() {
        return Err(Problem::new(
            vev.origin,
            format!("`{}` has no neutral component to give a vev", field.name),
            "it needs T₃ + Y = 0, with the first SU(2) and the first U(1), and no other SU(n)",
        ));
    }
    Ok(components.into_iter().map(|(index, share)| (theory.leg(vev.field, index), share)).collect())
}
