//! The sphalerons, from the fermions' zero modes.

use super::writer::Writer;
use crate::algebra::coefficient::Coefficient;
use crate::algebra::formula::Formula;
use crate::algebra::group::Representation;
use crate::particles::{Nature, Stoichiometry, TWELFTHS};
use crate::problem::Problem;
use crate::theory::exact;

impl Writer<'_> {
    pub fn sphalerons(&mut self) -> Result<(), Problem> {
        for index in 0..self.theory.groups.len() {
            let group = &self.theory.groups[index];
            let Some(rate) = group.sphaleron_rate.clone() else { continue };
            let modes = self.spectrum.zero_modes(self.theory, index);
            if !modes.iter().any(|mode| self.particle(mode.0).is_species()) {
                let message = format!(
                    "the sphalerons of `{}` change no density that is followed",
                    group.name
                );
                let help = "they need chiral fermions that have a `D`; or remove `rate`";
                return Err(Problem::new(group.origin, message, help));
            }
            if Some(index) == self.theory.weak() {
                self.weak_sphaleron(index, &modes, &rate)?;
                continue;
            }
            let (name, kind) = match Some(index) == self.colour() {
                true => ("Gamma_ss".into(), "strong_sphaleron".into()),
                false => (format!("Gamma_{}", group.name), format!("{}_sphaleron", group.name)),
            };
            let sign = modes[0].1.signum();
            let nu = modes
                .iter()
                .map(|&(particle, count)| (particle, sign * count / TWELFTHS))
                .collect();
            self.is_followed(&nu)?;
            self.reaction(&nu, Formula::product(rate), &name, &[kind]);
        }
        Ok(())
    }

    fn colour(&self) -> Option<usize> {
        self.theory.groups.iter().position(|group| group.n == 3)
    }

    fn colour_of(&self, particle: usize) -> Representation {
        let field = self.field(particle);
        let own =
            self.colour().map_or(Representation::Singlet, |group| field.representations[group]);
        if field.is_conjugate { own.conj() } else { own }
    }

    /// The charge `B`. Without one, a colour triplet counts as a third of a baryon.
    fn baryon_number(&self, particle: usize) -> Coefficient {
        match (self.theory.charges.iter().position(|name| name == "B"), self.colour_of(particle)) {
            (Some(charge), _) => exact(self.charge(particle, charge)),
            (None, Representation::Fundamental) => Coefficient::ratio(1, 3),
            (None, Representation::Conjugate) => Coefficient::ratio(-1, 3),
            (None, _) => Coefficient::default(),
        }
    }

    /// With the rate 6 Γ_CS/T³, n_left = T² Σ ν μ/3 and the prefactor is a quarter of the baryons
    /// in one transition.
    fn weak_sphaleron(
        &mut self,
        index: usize,
        modes: &Stoichiometry,
        rate: &str,
    ) -> Result<(), Problem> {
        let (group, symbols) = (&self.theory.groups[index], &self.theory.symbols);
        let baryons = modes
            .iter()
            .map(|&(i, count)| self.baryon_number(i).scaled(count.into(), TWELFTHS.into()));
        let baryons: Coefficient = baryons.sum();
        if baryons.is_zero() {
            let message = format!("the sphalerons of `{}` make no baryons", group.name);
            return Err(Problem::new(
                group.origin,
                message,
                "give the quark doublets their charge `B`",
            ));
        }
        let followed = modes.iter().filter(|mode| self.particle(mode.0).is_species());
        let left = followed.map(|&(particle, count)| {
            let states = self.particle(particle).states as i64;
            let share = Coefficient::ratio((2 * count).into(), i64::from(TWELFTHS) * states);
            symbols.real(&share).by(&self.particle(particle).name)
        });
        let (prefactor, washout) =
            (symbols.real(&baryons.scaled(1, 4)), symbols.real(&self.washout(modes)));
        let body = format!(
            "{} : {rate}, of = potentials, prefactor = {prefactor}, washout = {washout}, entropy = {}",
            left.sum::<Formula>(),
            group.entropy,
        );
        self.lines.push(group.origin, "sphaleron", body, "");
        Ok(())
    }

    /// ½ Σ ν²/k: the chemical potential that the transitions build up against themselves. The
    /// chiral quarks share theirs, through the strong sphaleron, and each other doublet keeps its own.
    fn washout(&self, modes: &Stoichiometry) -> Coefficient {
        let triality = |particle| match self.colour_of(particle) {
            Representation::Fundamental => 1,
            Representation::Conjugate => -1,
            _ => 0,
        };
        let is_quark = |&i: &usize| triality(i) != 0 && self.particle(i).nature == Nature::Chiral;
        let states = |particle| self.particle(particle).states;
        let all_quarks: usize =
            (0..self.spectrum.particles.len()).filter(is_quark).map(states).sum();
        let (quarks, others): (Vec<_>, Vec<_>) =
            modes.iter().copied().partition(|mode| is_quark(&mode.0));
        let shared =
            (quarks.iter().map(|&(i, count)| count * triality(i)).sum(), all_quarks.max(1));
        let parts = others.into_iter().map(|(i, count)| (count, states(i))).chain([shared]);
        parts
            .map(|(count, k)| {
                Coefficient::ratio(count.into(), TWELFTHS.into()).norm().scaled(1, 2 * k as i64)
            })
            .sum()
    }
}
