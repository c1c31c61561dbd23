//! The particles of the phase ahead of the wall, and which of them each component belongs to.

use crate::algebra::coefficient::Coefficient;
use crate::algebra::formula::Formula;
use crate::algebra::group::Representation;
use crate::algebra::operator::{Leg, Operator};
use crate::mixing::State;
use crate::phases::Phases;
use crate::problem::Problem;
use crate::theory::{Field, Spin, Theory};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nature {
    /// A fermion with no mass ahead of the wall.
    Chiral,
    Dirac,
    Majorana,
    Complex,
    Real,
}

pub struct Particle {
    pub name: String,
    /// The field that gives it its charges and inputs.
    pub field: usize,
    /// The stated fields that it is made of.
    pub parents: Vec<usize>,
    pub nature: Nature,
    /// The Weyl fermions or scalars in it.
    pub states: usize,
    /// With its thermal part.
    pub mass2: Formula,
    /// Whether it is one member of a doublet.
    pub is_member: bool,
    pub diffusion: Option<String>,
    pub width: Option<String>,
}

impl Particle {
    pub fn has_density(&self) -> bool {
        !matches!(self.nature, Nature::Majorana | Nature::Real)
    }

    /// Whether the network has an equation for it.
    pub fn is_species(&self) -> bool {
        self.has_density() && self.diffusion.is_some()
    }

    pub fn is_fermion(&self) -> bool {
        !matches!(self.nature, Nature::Complex | Nature::Real)
    }
}

/// Particles, by their number, with how many of each a process absorbs. None has 0.
pub type Stoichiometry = Vec<(usize, i32)>;

/// A component has 2 T(R)/dim R of a zero mode, which is a whole number of these.
pub const TWELFTHS: i32 = 12;

pub struct Spectrum {
    /// In the order in which their fields are declared.
    pub particles: Vec<Particle>,
    /// For each component: its particle, and how many of that it absorbs.
    carriers: BTreeMap<Leg, (usize, i32)>,
    /// For each component of a massive fermion: the one that its mass joins it to, and that mass.
    pub mass_partners: BTreeMap<Leg, (Leg, Coefficient)>,
}

impl Spectrum {
    /// With `has_members`, each chiral doublet that the wall gives a mass is two particles.
    pub fn new(
        theory: &Theory,
        phases: &Phases,
        scalars: Vec<State>,
        has_members: bool,
    ) -> Result<Self, Problem> {
        let mass_partners = mass_partners(theory, &phases.yukawa)?;
        let mut spectrum = Self { particles: Vec::new(), carriers: BTreeMap::new(), mass_partners };
        let doublets = spectrum.massive_doublets(theory, &phases.wall_masses);
        let mut scalars: BTreeMap<_, _> =
            scalars.into_iter().map(|state| ((state.parents[0], state.field), state)).collect();
        for field in 0..theory.fields.len() {
            if has_members && doublets.contains(&field) {
                spectrum.add_members(theory, field);
            } else if theory.fields[field].is_fermion() {
                spectrum.add_fermion(theory, field);
            }
            while let Some(state) = scalars.first_entry().filter(|entry| entry.key().0 == field) {
                let State { field, parents, mass2 } = state.remove();
                let is_real = theory.fields[field].spin == Spin::Real;
                let nature = if is_real { Nature::Real } else { Nature::Complex };
                let particle = Particle { parents, ..particle(theory, field, nature, mass2) };
                spectrum.add(theory, particle, theory.legs(field).map(|leg| (leg, 1)).collect());
            }
        }
        Ok(spectrum)
    }

    fn massive_doublets(&self, theory: &Theory, wall_masses: &Operator) -> BTreeSet<usize> {
        let Some(weak) = theory.weak() else { return BTreeSet::new() };
        let is_chiral =
            |leg: &Leg| theory.is_fermion(*leg) && !self.mass_partners.contains_key(leg);
        let masses = wall_masses.terms().filter(|term| term.0.iter().all(is_chiral));
        let fields = masses.flat_map(|term| term.0).map(|leg| leg.field);
        fields
            .filter(|&field| theory.fields[field].representations[weak].dimension(2) == 2)
            .collect()
    }

    fn add_members(&mut self, theory: &Theory, index: usize) {
        let (field, weak) = (&theory.fields[index], theory.weak().unwrap_or_default());
        let is_flipped =
            (field.representations[weak] == Representation::Conjugate) != field.is_conjugate;
        for (position, end) in ["up", "down"].into_iter().enumerate() {
            let is_own = |&leg: &Leg| theory.index(leg, weak) == position ^ usize::from(is_flipped);
            let member = Particle {
                name: field.members[position].clone().unwrap_or(format!("{}_{end}", field.name)),
                states: theory.size(index) / 2,
                is_member: true,
                ..particle(theory, index, Nature::Chiral, thermal_part(theory, index))
            };
            self.add(
                theory,
                member,
                theory.legs(index).filter(is_own).map(|leg| (leg, 1)).collect(),
            );
        }
    }

    /// A fast fermion has twice the thermal mass squared of a chiral one at rest, and so has a massive one.
    fn add_fermion(&mut self, theory: &Theory, field: usize) {
        let mut legs: Vec<_> = theory.legs(field).map(|leg| (leg, 1)).collect();
        let thermal = thermal_part(theory, field);
        let Some((other, mass)) = self.mass_partners.get(&legs[0].0).cloned() else {
            return self.add(theory, particle(theory, field, Nature::Chiral, thermal), legs);
        };
        let mass2 = theory.symbols.norm([(1, mass)].into_iter());
        if other.field == field {
            let mass2 = mass2.plus(Formula::product("2").times(thermal));
            self.add(theory, particle(theory, field, Nature::Majorana, mass2), legs);
        } else if other.field > field {
            let mass2 = mass2.plus(thermal).plus(thermal_part(theory, other.field));
            let (own, second) =
                (particle(theory, field, Nature::Dirac, mass2), &theory.fields[other.field]);
            let pair = Particle {
                parents: vec![field, other.field],
                states: 2 * own.states,
                diffusion: own.diffusion.clone().or_else(|| second.diffusion.clone()),
                width: own.width.clone().or_else(|| second.width.clone()),
                ..own
            };
            legs.extend(theory.legs(other.field).map(|leg| (leg, -1)));
            self.add(theory, pair, legs);
        }
    }

    /// Each leg comes with its sign relative to the particle's field.
    fn add(&mut self, theory: &Theory, particle: Particle, legs: Vec<(Leg, i32)>) {
        let unit = match theory.fields[particle.field].is_conjugate {
            _ if !particle.has_density() => 0,
            true => -1,
            false => 1,
        };
        let index = self.particles.len();
        self.carriers.extend(legs.into_iter().map(|(leg, sign)| (leg, (index, sign * unit))));
        self.particles.push(particle);
    }

    /// The particle of a leg, and how many of it the leg absorbs.
    pub fn carrier(&self, leg: Leg) -> (usize, i32) {
        let (particle, count) = self.carriers[&leg.plain()];
        (particle, count * leg.sign())
    }

    /// What a process absorbs that takes so many of each leg.
    pub fn absorbed(&self, legs: impl Iterator<Item = (Leg, i32)>) -> Stoichiometry {
        let mut total = BTreeMap::new();
        for (leg, times) in legs {
            let (particle, count) = self.carrier(leg);
            *total.entry(particle).or_insert(0) += count * times;
        }
        total.into_iter().filter(|entry| entry.1 != 0).collect()
    }

    /// The zero modes of a group's sphaleron, in [`TWELFTHS`]: 2 T(R) of each Weyl multiplet,
    /// counting its other indices.
    pub fn zero_modes(&self, theory: &Theory, group: usize) -> Stoichiometry {
        let fermions = (0..theory.fields.len()).filter(|&i| theory.fields[i].is_fermion());
        let shares = fermions.flat_map(|field| {
            let (own, n) = (theory.fields[field].representations[group], theory.groups[group].n);
            let share = own.index(n) * i64::from(2 * TWELFTHS) / own.dimension(n) as i64;
            theory.legs(field).map(move |leg| (leg, share.to_integer() as i32))
        });
        self.absorbed(shares)
    }
}

fn particle(theory: &Theory, field: usize, nature: Nature, mass2: Formula) -> Particle {
    let Field { name, diffusion, width, .. } = theory.fields[field].clone();
    let (parents, states) = (vec![field], theory.size(field));
    Particle { name, field, parents, nature, states, mass2, is_member: false, diffusion, width }
}

/// The parameter that holds the thermal part of a field's mass squared.
pub fn thermal_name(field: &Field) -> String {
    format!("delta_{}", field.name)
}

fn thermal_part(theory: &Theory, field: usize) -> Formula {
    Formula::product(thermal_name(&theory.fields[field]))
}

fn mass_partners(
    theory: &Theory,
    yukawa: &Operator,
) -> Result<BTreeMap<Leg, (Leg, Coefficient)>, Problem> {
    let mut partners = BTreeMap::new();
    for (legs, _) in yukawa.terms().filter(|term| term.0.len() == 2) {
        for (leg, other) in [(legs[0], legs[1]), (legs[1], legs[0])] {
            let earlier = partners.insert(leg, (other, yukawa.vertex(legs)));
            if let Some((earlier, _)) = earlier.filter(|earlier| earlier.0 != other) {
                let [own, a, b] = [leg, earlier, other].map(|leg| &theory.fields[leg.field]);
                return Err(Problem::new(
                    own.origin,
                    format!(
                        "`{}` has two mass terms ahead of the wall, with `{}` and with `{}`",
                        own.name, a.name, b.name
                    ),
                    "state the fermions in the basis in which each has one",
                ));
            }
        }
    }
    Ok(partners)
}
