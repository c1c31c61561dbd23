//! Yukawa, triscalar and supergauge reactions: Γ = 6 w I/T².

use super::writer::Writer;
use crate::algebra::formula::Formula;
use crate::channels::Channel;
use crate::problem::Problem;

impl Writer<'_> {
    pub fn three_body(&mut self, channels: Vec<Channel>) -> Result<(), Problem> {
        let mut reactions = self.reactions(channels);
        reactions.sort_by_key(|reaction| !reaction.has_gaugino);
        for reaction in reactions {
            if !self.is_followed(&reaction.nu)? {
                continue;
            }
            let (mut decays, mut scatterings) = (Formula::default(), Formula::default());
            for channel in &reaction.channels {
                let terms =
                    channel.terms.iter().map(|term| (term.permutations, term.amplitude.clone()));
                let weight = self.theory.symbols.norm(terms);
                scatterings = scatterings.plus(weight.clone().times(self.scattering(channel)));
                decays = decays.plus(self.decay(channel, weight));
            }
            let rate = Formula::product("6 / T^2").times(decays).plus(scatterings);
            let (letter, kind) =
                if reaction.has_gaugino { ("V", "supergauge") } else { ("Y", "yukawa") };
            let name = format!("Gamma_{letter}_{}", reaction.title);
            self.reaction(&reaction.nu, rate, &name, &self.groups(kind, &reaction));
        }
        Ok(())
    }

    /// w I. A thermal mass cannot flip a chirality, so only the masses in the Lagrangian weigh the flip.
    fn decay(&self, channel: &Channel, weight: Formula) -> Formula {
        let (fermions, scalars): (Vec<usize>, _) =
            channel.particles.iter().partition(|&&particle| self.particle(particle).is_fermion());
        let masses = |particles: &[usize]| Vec::from_iter(particles.iter().map(|&i| self.mass(i)));
        let scalars = masses(&scalars).join(", ");
        let [one, other] = &masses(&fermions)[..] else {
            return weight.by(format!("I_B({scalars})"));
        };
        let flip = self.theory.symbols.real(&channel.flip());
        let flip = flip.by(format!("I_F_tilde({one}, {scalars}, {other}) / ({one} * {other})"));
        weight.by(format!("I_F({one}, {scalars}, {other})")).plus(flip)
    }
}
