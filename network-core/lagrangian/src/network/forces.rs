//! For the moment equations: the masses and phases that the wall gives to chiral fermions.

use super::writer::Writer;
use crate::algebra::formula::Formula;
use crate::algebra::operator::Operator;
use crate::algebra::symbols::Symbols;
use crate::channels::Channel;
use crate::problem::Problem;
use std::collections::{BTreeMap, BTreeSet};

/// The parameters that hold a fermion's |m|², and its |m|² θ′ if it has a phase.
#[derive(Clone)]
pub struct Force {
    mass2: String,
    twist: Option<String>,
}

impl Force {
    /// The options of its species. The conjugate of a left-handed field is right-handed.
    pub fn options(&self, is_conjugate: bool) -> Vec<String> {
        let mut options = vec![format!("mass2 = {}", self.mass2)];
        if let Some(twist) = &self.twist {
            options.push(format!("m2_dtheta = {twist}"));
            options.push(format!("helicity = {}", if is_conjugate { "right" } else { "left" }));
        }
        options
    }
}

impl Writer<'_> {
    pub fn forces(&mut self, mixings: &[Channel]) -> Result<BTreeMap<usize, Force>, Problem> {
        let mut forces = BTreeMap::new();
        for channel in mixings {
            if !self.theory.has_moments
                || !self.is_chiral(channel)
                || !self.is_followed(&channel.nu)?
            {
                continue;
            }
            let force = self.force(channel)?;
            for &(particle, _) in &channel.nu {
                if forces.insert(particle, force.clone()).is_some() {
                    return Err(self.has_no_single_mass(particle));
                }
            }
        }
        Ok(forces)
    }

    /// θ is the phase of M in −ℒ = M ψ̄_L ψ_R + h.c., and the terms here hold M*.
    fn force(&mut self, channel: &Channel) -> Result<Force, Problem> {
        let [first, second] = [channel.particles[0], channel.particles[1]];
        let term = &channel.terms[0];
        let is_uniform = channel.amplitudes().all(|other| other.norm() == term.amplitude.norm());
        let is_covered = |&particle: &usize| self.particle(particle).states == channel.terms.len();
        if let Some(odd) = [first, second].into_iter().find(|one| !is_uniform || !is_covered(one)) {
            return Err(self.has_no_single_mass(odd));
        }
        let mass = term.amplitude.scaled(term.permutations, 1);
        let twist = self
            .theory
            .symbols
            .slope(&mass)
            .times(&Symbols::value(&mass).conj())
            .im()
            .scaled(-1, 1);

        let [name, other] = [first, second].map(|particle| &self.particle(particle).name);
        let (origin, symbols) = (self.field(second).origin, &self.theory.symbols);
        let force = Force {
            mass2: format!("mass2_{name}"),
            twist: (!twist.is_zero()).then(|| format!("m2_dtheta_{name}")),
        };
        let doc = format!("|m|² of {name} and {other}.");
        self.lines.param(
            origin,
            &force.mass2,
            symbols.norm([(1, Symbols::value(&mass))].into_iter()),
            &doc,
        );
        if let Some(parameter) = &force.twist {
            let doc = format!("|m|² θ′ of {name} and {other}, where θ is the phase of their mass.");
            self.lines.param(origin, parameter, symbols.real(&twist), &doc);
        }
        Ok(force)
    }

    /// Warns of each fermion that is massive ahead of the wall, and whose mass changes its phase.
    pub fn turning_masses(&mut self, wall_masses: &Operator) {
        let mut warned = BTreeSet::new();
        for (leg, (partner, ahead)) in &self.spectrum.mass_partners {
            let mass = wall_masses.vertex(&[*leg, *partner]).plus(ahead);
            let twist = self.theory.symbols.slope(&mass).times(&Symbols::value(&mass).conj()).im();
            let (particle, _) = self.spectrum.carrier(*leg);
            if !self.theory.symbols.simplified(twist).is_zero() && warned.insert(particle) {
                let name = &self.particle(particle).name;
                self.warnings.push(Problem::new(
                    self.field(particle).origin,
                    format!("the wall turns the phase of the mass of `{name}`, and no source is derived for that"),
                    "a fermion with a mass ahead of the wall has one density for both helicities; for the force, state those as two species with `phase` and `helicity`",
                ));
            }
        }
    }

    fn has_no_single_mass(&self, particle: usize) -> Problem {
        Problem::new(
            self.field(particle).origin,
            format!(
                "the moment equations need one mass for `{}`, but the wall gives it several",
                self.particle(particle).name
            ),
            "a chiral singlet or doublet may have a mass with one other fermion; state any others as species, with `mass2_light` and its kin",
        )
    }

    /// The W turns one member of a doublet into the other.
    pub fn weak_scattering(&mut self) {
        let Some(weak) = self.theory.weak() else { return };
        let is_member =
            |&index: &usize| self.particle(index).is_member && self.particle(index).is_species();
        let members: Vec<_> = (0..self.spectrum.particles.len()).filter(is_member).collect();
        let group = &self.theory.groups[weak];
        let Some(rate) = group.scattering.clone() else {
            self.warnings.extend(members.first().map(|&member| {
                let message = format!(
                    "nothing turns one member of the doublet `{}` into the other",
                    self.field(member).name
                );
                Problem::new(
                    group.origin,
                    message,
                    "give the rate of W scattering for one state, as in `scattering = T / 60`",
                )
            }));
            return;
        };
        for pair in members.chunks(2) {
            let rate = Formula::product(self.particle(pair[0]).states.to_string()).by(&rate);
            let name = format!("Gamma_W_{}", self.field(pair[0]).name);
            self.reaction(
                &vec![(pair[0], 1), (pair[1], -1)],
                rate,
                &name,
                &["weak_scattering".into()],
            );
        }
    }
}
