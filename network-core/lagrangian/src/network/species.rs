//! The thermal masses, the species, and the warnings for masses that belie `heavy!`.

use super::forces::Force;
use super::lines::Lines;
use super::writer::Writer;
use crate::particles::{Nature, Particle, thermal_name};
use crate::theory::Theory;
use crate::thermal::ThermalMasses;
use num_traits::Zero;
use std::collections::BTreeMap;

/// In units of T. A scalar's tadpole is 1% of a massless one's at the first.
const HEAVY_ABOVE: u32 = 5;
const LIGHT_BELOW: u32 = 10;

pub fn thermal_params(theory: &Theory, thermal: &ThermalMasses, lines: &mut Lines) {
    for (field, mass2) in theory.fields.iter().zip(&thermal.own) {
        let doc = match field.is_fermion() {
            true => format!("The square of the thermal energy of {} at rest.", field.name),
            false => format!("The thermal part of the mass squared of {}.", field.name),
        };
        lines.param(field.origin, &thermal_name(field), theory.symbols.real(mass2).by("T^2"), &doc);
    }
    for (group, mass2) in theory.groups.iter().zip(&thermal.debye) {
        let (name, value) =
            (format!("debye2_{}", group.name), theory.symbols.real(mass2).by("T^2"));
        lines.param(
            group.origin,
            &name,
            value,
            &format!("The Debye mass squared of {}.", group.name),
        );
    }
}

impl Writer<'_> {
    pub fn species(&mut self, forces: &BTreeMap<usize, Force>) {
        for (index, particle) in self.spectrum.particles.iter().enumerate() {
            if !particle.has_density() {
                self.mass_param(index);
            }
        }
        for (index, particle) in self.spectrum.particles.iter().enumerate() {
            let Some(diffusion) = particle.diffusion.as_ref().filter(|_| particle.has_density())
            else {
                continue;
            };
            let count = if particle.is_fermion() { "fermions" } else { "scalars" };
            let mut options = vec![format!("{count} = {}", particle.states)];
            options.extend(match forces.get(&index) {
                Some(force) => force.options(self.field(index).is_conjugate),
                None if self.follows_wall(index) => vec!["mass = 0".into()],
                None => vec![format!("mass2 = {}", particle.mass2)],
            });
            options.push(format!("D = {diffusion}"));
            for (charge, name) in self.theory.charges.iter().enumerate() {
                let value = self.charge(index, charge);
                options.extend((!value.is_zero()).then(|| format!("{name} = {value}")));
            }
            options
                .extend(self.partner(index).map(|partner| format!("partner = {}", partner.name)));
            let field = &self.theory.fields[particle.field];
            let latex = field.latex.as_ref().filter(|_| !particle.is_member);
            options.extend(latex.map(|latex| format!("latex = {latex:?}")));
            let body = format!("{} : {}", particle.name, options.join(", "));
            self.lines.push(field.origin, "species", body, &field.doc);
        }
    }

    fn partner(&self, scalar: usize) -> Option<&Particle> {
        let fermion = self.field(scalar).superpartner?;
        let (partner, _) = self.spectrum.carrier(self.theory.leg(fermion, 0));
        Some(self.particle(partner)).filter(|partner| partner.is_species() && !partner.is_member)
    }

    /// A real scalar that is unstable ahead of the wall is taken as massless, with a warning.
    fn mass_param(&mut self, index: usize) {
        let (Particle { name, mass2, nature, .. }, origin) =
            (self.particle(index), self.field(index).origin);
        let doc = format!("The mass of {name}, which carries no density.");
        if *nature == Nature::Majorana {
            return self.lines.param(origin, &self.mass(index), format!("sqrt({mass2})"), &doc);
        }
        self.lines.param(origin, &self.mass(index), format!("sqrt(max({mass2}, 0))"), &doc);
        let message = format!(
            "{name} is unstable ahead of the wall (its mass squared is negative), and is taken as massless"
        );
        self.lines.push(origin, "warn", format!("{mass2} < 0, {message:?}"), "");
    }

    pub fn mass_warnings(&mut self) {
        for (index, particle) in self.spectrum.particles.iter().enumerate() {
            let (name, field) = (&particle.name, self.field(index));
            let is_heavy = particle.parents.iter().any(|&i| self.theory.fields[i].is_heavy);
            let is_heavy = if particle.is_fermion() { is_heavy } else { field.is_heavy };
            if particle.has_density() && !particle.is_species() || particle.nature == Nature::Chiral
            {
                continue;
            }
            let (condition, is, assumed) = match is_heavy {
                true => (
                    format!("< {HEAVY_ABOVE} * T"),
                    format!("light (below {HEAVY_ABOVE} T)"),
                    "heavy",
                ),
                false => (
                    format!("> {LIGHT_BELOW} * T"),
                    format!("heavy (above {LIGHT_BELOW} T)"),
                    "light",
                ),
            };
            let message =
                format!("{name} is {is}, and the thermal masses assume that it is {assumed}");
            self.lines.push(
                field.origin,
                "warn",
                format!("{} {condition}, {message:?}", self.mass(index)),
                "",
            );
        }
    }
}
