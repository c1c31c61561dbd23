//! A theory's exact coefficients, in the basis of its stated fields.

use crate::algebra::coefficient::{Coefficient, Role};
use crate::algebra::formula::Formula;
use crate::algebra::operator::{Leg, Side, permutations};
use crate::mixing::State;
use crate::particles::{Spectrum, Stoichiometry, TWELFTHS};
use crate::phases::Phases;
use crate::problem::Problem;
use crate::theory::Theory;
use crate::thermal::ThermalMasses;
use std::collections::BTreeMap;

/// Products of couplings, such as `A_t^2*y_t^2`, each with its fraction, such as `3/32`.
pub type Polynomial = Vec<(String, String)>;

/// The exact coefficients that follow from a Lagrangian, before any scalars are rotated.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Coefficients {
    /// δm²/T² of each field, and of each term such as `H1* H2` that mixes two. A fermion's is the
    /// square of its energy at rest.
    pub thermal_mass2: Vec<(String, Polynomial)>,
    /// m_D²/T² of each gauge group.
    pub debye_mass2: Vec<(String, Polynomial)>,
    /// What carries a density.
    pub species: Vec<SpeciesCount>,
    /// The cubic terms of the Lagrangian, before any vev shifts it.
    pub three_body: Vec<Vertex>,
    /// For each SU(n), the species that one of its sphalerons absorbs.
    pub sphalerons: Vec<(String, Vec<(String, i32)>)>,
}

/// The states in a species.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SpeciesCount {
    /// Its name. A Dirac pair has that of its first member.
    pub name: String,
    /// Whether the states are Weyl fermions, and not complex scalars.
    pub is_fermion: bool,
    /// How many there are.
    pub states: usize,
}

/// A vertex of three fields, whose rate is 6 w I/T².
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Vertex {
    /// The fields that it absorbs, in alphabetical order, with `*` after a conjugate.
    pub legs: Vec<String>,
    /// Whether I is `I_F`, and not `I_B`.
    pub has_fermions: bool,
    /// w.
    pub weight: Polynomial,
    /// The species that it absorbs.
    pub nu: Vec<(String, i32)>,
}

pub fn tabulate(
    theory: &Theory,
    phases: &Phases,
    thermal: &ThermalMasses,
) -> Result<Coefficients, Problem> {
    let scalars = (0..theory.fields.len()).filter(|&field| !theory.fields[field].is_fermion());
    let scalars =
        scalars.map(|field| State { field, parents: vec![field], mass2: Formula::default() });
    let spectrum = Spectrum::new(theory, phases, scalars.collect(), false)?;
    let table = Table { theory, phases, spectrum };

    let own = theory.fields.iter().map(|field| field.name.clone()).zip(&thermal.own);
    let mixed = thermal.mixed_pairs().into_iter();
    let mixed = mixed.map(|(legs, value)| (legs.map(|leg| table.spelling(leg)).join(" "), value));
    let debye = theory.groups.iter().map(|group| group.name.clone()).zip(&thermal.debye);
    let written = |(name, value)| (name, table.polynomial(value));
    let sphalerons =
        theory.groups.iter().enumerate().filter(|group| group.1.n > 1).map(|(index, group)| {
            let modes = table.spectrum.zero_modes(theory, index).into_iter();
            (
                group.name.clone(),
                table.named(modes.map(|(i, count)| (i, count / TWELFTHS)).collect()),
            )
        });
    Ok(Coefficients {
        thermal_mass2: own.chain(mixed).map(written).collect(),
        debye_mass2: debye.map(written).collect(),
        species: table.species(),
        three_body: table.vertices(),
        sphalerons: sphalerons.collect(),
    })
}

struct Table<'a> {
    theory: &'a Theory,
    phases: &'a Phases,
    spectrum: Spectrum,
}

impl Table<'_> {
    fn spelling(&self, leg: Leg) -> String {
        self.theory.fields[leg.field].spelling(leg.side == Side::Conjugate)
    }

    fn has_density(&self, particle: usize) -> bool {
        let particle = &self.spectrum.particles[particle];
        particle.has_density() && !self.phases.vevs_ahead.contains_key(&particle.field)
    }

    fn named(&self, nu: Stoichiometry) -> Vec<(String, i32)> {
        let kept = nu.into_iter().filter(|entry| self.has_density(entry.0));
        kept.map(|(particle, count)| (self.spectrum.particles[particle].name.clone(), count))
            .collect()
    }

    fn species(&self) -> Vec<SpeciesCount> {
        let kept =
            self.spectrum.particles.iter().enumerate().filter(|entry| self.has_density(entry.0));
        kept.map(|(_, one)| SpeciesCount {
            name: one.name.clone(),
            is_fermion: one.is_fermion(),
            states: one.states,
        })
        .collect()
    }

    fn vertices(&self) -> Vec<Vertex> {
        let key = |legs: &mut dyn Iterator<Item = Leg>| {
            let mut key: Vec<_> = legs.map(|leg| self.spelling(leg)).collect();
            key.sort_unstable();
            key
        };
        let mut weights = BTreeMap::<_, (&[Leg], Coefficient)>::new();
        let terms = self.theory.yukawa.terms().chain(self.theory.potential.terms());
        for (legs, amplitude) in terms.filter(|term| term.0.len() == 3) {
            let (own, mirror) =
                (key(&mut legs.iter().copied()), key(&mut legs.iter().map(|leg| leg.conj())));
            if own < mirror || legs.iter().any(|&leg| self.theory.is_fermion(leg)) {
                let weight = amplitude.norm().scaled(permutations(legs), 1);
                weights.entry(own).or_insert((legs, Coefficient::default())).1.add(&weight);
            }
        }
        let vertex = |(names, (legs, weight)): (_, (&[Leg], Coefficient))| Vertex {
            legs: names,
            has_fermions: legs.iter().any(|&leg| self.theory.is_fermion(leg)),
            weight: self.polynomial(&weight),
            nu: self.named(self.spectrum.absorbed(legs.iter().map(|&leg| (leg, 1)))),
        };
        weights.into_iter().map(vertex).collect()
    }

    fn polynomial(&self, coefficient: &Coefficient) -> Polynomial {
        let mut polynomial = Polynomial::new();
        for (monomial, size) in coefficient.terms() {
            let power = |&((number, role), power): &((usize, Role), i32)| {
                let text = &self.theory.symbols.get(number).text;
                let base = match role {
                    Role::Real | Role::Complex => text.clone(),
                    Role::Conjugate => format!("conj({text})"),
                    Role::Phase => format!("cis({text})"),
                };
                if power == 1 { base } else { format!("{base}^{power}") }
            };
            let mut factors: Vec<_> = monomial.powers.iter().map(power).collect();
            factors.sort_unstable();
            factors.extend((monomial.radicand > 1).then(|| format!("sqrt({})", monomial.radicand)));
            factors.extend(monomial.is_imaginary.then(|| "complex(0, 1)".into()));
            let product = if factors.is_empty() { "1".into() } else { factors.join("*") };
            polynomial.push((product, size.to_string()));
        }
        polynomial.sort_unstable();
        polynomial
    }
}
