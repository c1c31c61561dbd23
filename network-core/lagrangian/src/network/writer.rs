//! What every kind of statement needs: masses, names, legs and groups.

use super::lines::Lines;
use crate::algebra::coefficient::{Coefficient, Role};
use crate::algebra::formula::Formula;
use crate::channels::Channel;
use crate::particles::{Nature, Particle, Spectrum, Stoichiometry};
use crate::problem::{Origin, Problem};
use crate::theory::{Field, Theory, exact};
use std::collections::{HashMap, HashSet};

pub struct Writer<'a> {
    pub theory: &'a mut Theory,
    pub spectrum: &'a Spectrum,
    pub lines: &'a mut Lines,
    pub warnings: &'a mut Vec<Problem>,
    /// For each scattering, whether a vertex has its legs.
    pub is_used: Vec<bool>,
    /// The parameters `fade_…` that have been written.
    pub fades: HashSet<String>,
}

/// The channels that make one reaction. They differ only in a gaugino, or in the part of a scalar.
pub struct Reaction {
    /// The particles in its name, joined by `_`.
    pub title: String,
    pub has_gaugino: bool,
    pub nu: Stoichiometry,
    pub channels: Vec<Channel>,
}

impl<'a> Writer<'a> {
    pub fn particle(&self, index: usize) -> &'a Particle {
        &self.spectrum.particles[index]
    }

    pub fn field(&self, particle: usize) -> &Field {
        &self.theory.fields[self.particle(particle).field]
    }

    /// The last of its particles to be declared, which is the likeliest to be new.
    pub fn origin(&self, nu: &Stoichiometry) -> Origin {
        nu.last().map_or_else(Origin::default, |last| self.field(last.0).origin)
    }

    /// Its thermal mass ahead of the wall.
    pub fn mass(&self, index: usize) -> String {
        let particle = self.particle(index);
        if !particle.has_density() {
            format!("mass_{}", particle.name)
        } else if particle.is_species() && !self.follows_wall(index) {
            format!("mass({})", particle.name)
        } else {
            format!("sqrt({})", particle.mass2)
        }
    }

    /// Whether its species has the mass that the wall gives it, and no thermal one.
    pub fn follows_wall(&self, particle: usize) -> bool {
        self.theory.has_moments && self.particle(particle).nature == Nature::Chiral
    }

    /// Whether the network follows what a process changes. It must follow all of it or nothing.
    pub fn is_followed(&self, nu: &Stoichiometry) -> Result<bool, Problem> {
        let find =
            |is_species| nu.iter().find(|leg| self.particle(leg.0).is_species() == is_species);
        match (find(true), find(false)) {
            (Some(followed), Some(idle)) => Err(self.needs_diffusion(
                idle.0,
                &format!("it reacts with `{}`", self.particle(followed.0).name),
            )),
            (followed, _) => Ok(followed.is_some()),
        }
    }

    pub fn needs_diffusion(&self, particle: usize, why: &str) -> Problem {
        let message =
            format!("`{}` needs a diffusion constant, since {why}", self.particle(particle).name);
        Problem::new(self.field(particle).origin, message, "add `D = …`")
    }

    /// Joins the channels that are one reaction.
    pub fn reactions(&self, channels: Vec<Channel>) -> Vec<Reaction> {
        let is_gaugino = |&particle: &usize| {
            let Particle { field, nature, .. } = self.particle(particle);
            *nature == Nature::Majorana
                && self.theory.groups.iter().any(|group| group.gaugino == Some(*field))
        };
        let label = |&particle: &usize| match self.particle(particle) {
            Particle { nature: Nature::Real, parents, .. } => {
                self.theory.fields[parents[0]].name.clone()
            }
            Particle { name, .. } => name.clone(),
        };
        let mut reactions: Vec<Reaction> = Vec::new();
        let mut known = HashMap::new();
        for channel in channels {
            let named = channel.particles.iter().filter(|particle| !is_gaugino(particle));
            let title = named.map(label).collect::<Vec<_>>().join("_");
            let has_gaugino = channel.particles.iter().any(is_gaugino);
            let key = (title.clone(), has_gaugino, channel.nu.clone());
            let index = *known.entry(key).or_insert(reactions.len());
            if index == reactions.len() {
                reactions.push(Reaction {
                    title,
                    has_gaugino,
                    nu: channel.nu.clone(),
                    channels: Vec::new(),
                });
            }
            reactions[index].channels.push(channel);
        }
        reactions
    }

    /// A sum of species. `side` gives the sign of each from its count, and 0 to leave it out.
    pub fn sum(&self, nu: &Stoichiometry, side: impl Fn(i32) -> i32) -> Formula {
        let term = |&(particle, count): &(usize, i32)| {
            let name = &self.particle(particle).name;
            let size = Formula::product(match count.abs() {
                1 => name.clone(),
                size => format!("{size} {name}"),
            });
            match side(count) {
                0 => Formula::default(),
                1.. => size,
                _ => Formula::default().minus(size),
            }
        };
        nu.iter().map(term).sum()
    }

    /// Writes a reaction, with the charges that it breaks.
    pub fn reaction(&mut self, nu: &Stoichiometry, rate: Formula, name: &str, groups: &[String]) {
        let [left, right] =
            [1, -1].map(|sign| self.sum(nu, |count| i32::from(count.signum() == sign)));
        let is_broken = |&charge: &usize| {
            let change = nu.iter().map(|&(particle, count)| {
                exact(self.charge(particle, charge)).scaled(count.into(), 1)
            });
            !change.sum::<Coefficient>().is_zero()
        };
        let broken = (0..self.theory.charges.len()).filter(is_broken);
        let broken: Vec<_> = broken.map(|charge| &*self.theory.charges[charge]).collect();
        let breaks = if broken.is_empty() {
            String::new()
        } else {
            format!(", breaks = {}", broken.join(" + "))
        };
        let (name, groups) = (self.lines.unused_name(name), groups.join(" + "));
        let body = format!("{left} <=> {right} : {rate}{breaks}, name = {name}, group = {groups}");
        self.lines.push(self.origin(nu), "reaction", body, "");
    }

    pub fn charge(&self, particle: usize, charge: usize) -> num_rational::Rational64 {
        let field = self.field(particle);
        if field.is_conjugate { -field.charges[charge] } else { field.charges[charge] }
    }

    /// The groups of a reaction: its kind, and each parameter that all of its vertices are proportional to.
    pub fn groups(&self, kind: &str, reaction: &Reaction) -> Vec<String> {
        let amplitudes = reaction.channels.iter().flat_map(Channel::amplitudes);
        let common = Coefficient::common_factor(amplitudes, |factor| factor.1 != Role::Phase);
        let powers = common.terms().flat_map(|term| &term.0.powers).filter(|power| power.1 > 0);
        let symbols = powers.map(|power| self.theory.symbols.get(power.0.0));
        let is_name =
            |text: &str| !text.contains('(') && !text.starts_with(|c: char| c.is_ascii_digit());
        let names = symbols.filter(|symbol| symbol.ahead.is_none() && is_name(&symbol.text));
        let couplings = names.map(|symbol| symbol.text.clone()).filter(|_| !reaction.has_gaugino);
        [kind.to_owned()].into_iter().chain(couplings).collect()
    }

    /// The sum of the 2 ⇌ 2 rates that are stated for a channel's legs.
    pub fn scattering(&mut self, channel: &Channel) -> Formula {
        let mut total = Formula::default();
        for (index, scattering) in self.theory.scatterings.iter().enumerate() {
            if self.are_named(&channel.particles, &Vec::from_iter(&scattering.legs)) {
                self.is_used[index] = true;
                total = total.plus(Formula::product(&scattering.rate));
            }
        }
        total
    }

    /// Whether the names are those of the particles or of their fields, in any order.
    fn are_named(&self, particles: &[usize], names: &[&String]) -> bool {
        let Some((&first, rest)) = particles.split_first() else { return names.is_empty() };
        let Particle { name, parents, .. } = self.particle(first);
        let fits = |wanted: &String| {
            wanted == name || parents.iter().any(|&i| self.theory.fields[i].name == *wanted)
        };
        (0..names.len()).any(|i| {
            fits(names[i]) && self.are_named(rest, &[&names[..i], &names[i + 1..]].concat())
        })
    }

    pub fn check_scatterings(&self) -> Result<(), Problem> {
        let Some(idle) = self.is_used.iter().position(|is_used| !is_used) else { return Ok(()) };
        Err(Problem::new(
            self.theory.scatterings[idle].origin,
            "no derived reaction has these legs",
            "name the three particles of a vertex, or two that the wall mixes; state any other process with `reaction!`",
        ))
    }
}
