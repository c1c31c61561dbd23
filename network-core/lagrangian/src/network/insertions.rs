//! Relaxation rates and sources, from two insertions of the masses that the wall adds.

use super::writer::{Reaction, Writer};
use crate::algebra::coefficient::{Coefficient, Role};
use crate::algebra::formula::Formula;
use crate::algebra::symbols::Symbols;
use crate::channels::Channel;
use crate::particles::Nature;
use crate::problem::{Origin, Problem};

/// A constant width forgets that a collision must bring the energy to make a heavier particle.
/// Above 110 T a Hubble volume holds none of it.
const SHARE_ABOVE: (&str, &str) = (
    "share_above(x) = (1 + x + x^2 / 2) * exp(-x)",
    "The share of the plasma's particles with an energy above x T.",
);
const AFFORDABLE: (&str, &str) = (
    "affordable(made, other) = step(110 - made / T) * share_above(max(made - other, 0) / T)",
    "What is left of a vev insertion that makes the mass `made` out of the mass `other`.",
);

/// What the thermal functions of a pair are called with.
struct Pair {
    /// `fermion` or `scalar`.
    kind: &'static str,
    arguments: String,
    /// The factor by which the insertion fades as the pair grows heavy.
    fade: String,
}

impl Pair {
    /// `plain` times a function, and `flip` times the same with a chirality flip.
    fn sum(&self, function: &str, plain: Formula, flip: Formula) -> Formula {
        let Self { kind, arguments, .. } = self;
        let flip = flip.by(format!("{function}_{kind}_flip({arguments})"));
        plain.by(format!("{function}_{kind}({arguments})")).plus(flip)
    }
}

impl Writer<'_> {
    pub fn insertions(&mut self, channels: Vec<Channel>) -> Result<(), Problem> {
        if channels.iter().any(|channel| !self.is_chiral(channel)) {
            for (function, doc) in [SHARE_ABOVE, AFFORDABLE] {
                self.lines.push(Origin::default(), "function", function, doc);
            }
        }
        let mut sources = Vec::new();
        for reaction in self.reactions(channels) {
            let twists: Vec<_> =
                reaction.channels.iter().map(|channel| self.twists(channel)).collect();
            let is_sourced = twists.iter().flatten().any(|twist| !twist.is_zero());
            if self.is_followed(&reaction.nu)? {
                self.relaxation(&reaction)?;
            } else if is_sourced {
                return Err(self.needs_diffusion(reaction.nu[0].0, "it has a source"));
            }
            // In the moment equations, the force on a chiral fermion takes the place of its source.
            if is_sourced && !(self.theory.has_moments && self.is_chiral(&reaction.channels[0])) {
                sources.push((reaction, twists));
            }
        }
        sources.iter().try_for_each(|(reaction, twists)| self.source(reaction, twists))
    }

    pub fn is_chiral(&self, channel: &Channel) -> bool {
        channel.particles.iter().all(|&particle| self.particle(particle).nature == Nature::Chiral)
    }

    /// −Im Σ m* m′, and the same with a chirality flip, for the source along ν.
    pub fn twists(&mut self, channel: &Channel) -> [Coefficient; 2] {
        let mut sums = [Coefficient::default(), Coefficient::default()];
        for term in &channel.terms {
            let slope =
                self.theory.symbols.slope(&term.amplitude).scaled((-term.direction).into(), 1);
            sums[0].add(&slope.times(&term.amplitude.conj()).scaled(term.permutations, 1));
            sums[1].add(&slope.times(&term.flipped));
        }
        sums.map(|sum| self.theory.symbols.simplified(Symbols::value(&sum).im()))
    }

    /// The factor that depends on z and that all have. It is kept apart, since equal shapes are cheap.
    fn shape<'c>(&self, all: impl IntoIterator<Item = &'c Coefficient>) -> Coefficient {
        Coefficient::common_factor(all, |(symbol, role)| {
            role == Role::Real && self.theory.symbols.varies(symbol)
        })
    }

    fn relaxation(&mut self, reaction: &Reaction) -> Result<(), Problem> {
        let amplitudes = reaction.channels.iter().flat_map(Channel::amplitudes);
        let shape = self.shape(&Vec::from_iter(amplitudes.map(Symbols::value)));
        let mut rate = Formula::default();
        for channel in &reaction.channels {
            let terms = channel.terms.iter();
            let terms =
                terms.map(|term| (term.permutations, Symbols::value(&term.amplitude).over(&shape)));
            let weight = self.theory.symbols.norm(terms);
            let flip =
                self.theory.symbols.real(&Symbols::value(&channel.flip()).over(&shape.norm()));
            let scattering = weight.clone().times(self.scattering(channel));
            // A vev-insertion rate turns negative far from resonance, where it is taken as 0.
            let insertion = match self.pair(channel) {
                Err(_) if !scattering.is_zero() => Formula::default(),
                Err(problem) => return Err(problem),
                Ok(pair) if flip.is_zero() => {
                    let function = pair.sum("relax", Formula::product("1"), flip);
                    weight.by(pair.fade).by(format!("max({function}, 0)"))
                }
                Ok(pair) => {
                    let sum = pair.sum("relax", weight, flip);
                    Formula::product(pair.fade).by(format!("max({sum}, 0)"))
                }
            };
            rate = rate.plus(insertion).plus(scattering);
        }
        let rate = rate.times(self.theory.symbols.real(&shape.norm()));
        let name = format!("Gamma_M_{}", reaction.title);
        self.reaction(&reaction.nu, rate, &name, &self.groups("relaxation", reaction));
        Ok(())
    }

    fn source(&mut self, reaction: &Reaction, twists: &[[Coefficient; 2]]) -> Result<(), Problem> {
        let shape = self.shape(twists.iter().flatten());
        let mut value = Formula::default();
        for (channel, twists) in reaction.channels.iter().zip(twists) {
            let [plain, flip] =
                twists.each_ref().map(|twist| self.theory.symbols.real(&twist.over(&shape)));
            let pair = self.pair(channel)?;
            value = value.plus(pair.sum("source", plain, flip).by(pair.fade));
        }
        let value = value.by(&self.theory.velocity).times(self.theory.symbols.real(&shape));
        let (legs, name) = (
            self.sum(&reaction.nu, i32::signum),
            self.lines.unused_name(&format!("S_{}", reaction.title)),
        );
        let groups = self.groups("insertion", reaction).join(" + ");
        let body = format!("{legs} : {value}, name = {name}, group = {groups}");
        self.lines.push(self.origin(&reaction.nu), "source", body, "");
        Ok(())
    }

    /// A particle without a width takes that of the other.
    fn pair(&mut self, channel: &Channel) -> Result<Pair, Problem> {
        let mut both = [channel.particles[0], channel.particles[1]];
        both.sort_by_key(|&particle| !self.particle(particle).has_density());
        let ([first, second], [m1, m2]) =
            (both.map(|i| self.particle(i)), both.map(|i| self.mass(i)));
        let widths = [[first, second], [second, first]]
            .map(|[own, other]| own.width.as_ref().or(other.width.as_ref()));
        let [Some(gamma1), Some(gamma2)] = widths else {
            return Err(Problem::new(
                self.field(channel.particles[1]).origin,
                format!(
                    "the wall mixes `{}` with `{}`, and neither has a thermal width",
                    first.name, second.name
                ),
                "add `width = …` to one of them, or to both",
            ));
        };
        let fade = format!("fade_{}_{}", first.name, second.name);
        let fade = if self.is_chiral(channel) { "1".into() } else { fade };
        if !self.is_chiral(channel) && self.fades.insert(fade.clone()) {
            let value = match second.has_density() {
                true => format!("affordable(max({m1}, {m2}), min({m1}, {m2}))"),
                false => format!("affordable({m1}, {m2})"),
            };
            let doc = format!(
                "What their masses leave of the mixing of {} and {}.",
                first.name, second.name
            );
            self.lines.param(self.field(both[1]).origin, &fade, value, &doc);
        }
        let kind = if first.is_fermion() { "fermion" } else { "scalar" };
        Ok(Pair { kind, arguments: format!("{m1}, {gamma1}, {m2}, {gamma2}"), fade })
    }
}
