//! The options of the moment equations as text, for the flat form, the exports and `diff`.

use super::definition::Network;
use super::expr::{Expr, Node, Unary};
use super::show::sum_text;

/// Each option's key and value.
pub type Options = Vec<(&'static str, String)>;

impl Network {
    /// The options of `transport!`; none for a diffusion model.
    pub fn transport_options(&self) -> Options {
        let Some(scheme) = &self.transport.scheme else { return Vec::new() };
        let mut options = vec![
            ("moments", scheme.moments.to_string()),
            ("basis", scheme.basis.name().to_owned()),
            ("collisions", scheme.collisions().to_owned()),
        ];
        let closure = self.transport.closure.as_ref().filter(|ratio| **ratio != self.wall.velocity);
        options.extend(closure.map(|ratio| ("closure", self.show(ratio))));
        options
    }

    /// A species' D, unless it states its total rate instead.
    pub fn stated_diffusion(&self, species: usize) -> Option<&Expr> {
        let particle = self.transport.particles.get(species);
        let is_stated = particle.is_none_or(|particle| particle.total_rate.is_number(0.0));
        is_stated.then_some(&self.species[species].diffusion)
    }

    /// Those of a species' options that only the moment equations have.
    pub fn particle_options(&self, species: usize) -> Options {
        let Some(scheme) = &self.transport.scheme else { return Vec::new() };
        let particle = &self.transport.particles[species];
        let unless = |default, expr: &Expr| (!expr.is_number(default)).then(|| self.show(expr));
        let options = [
            ("phase", particle.phase.as_ref().map(|phase| self.show(phase))),
            ("m2_dtheta", particle.stated_twist().map(|twist| self.show(twist))),
            ("helicity", scheme.helicity(species).map(String::from)),
            ("total_rate", unless(0.0, &particle.total_rate)),
            ("kappa", unless(1.0, &particle.kappa)),
        ];
        options.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
    }

    /// Those of a reaction's options that only the published collision terms have.
    pub fn collision_options(&self, reaction: usize) -> Options {
        let Some(scheme) = &self.transport.scheme else { return Vec::new() };
        let terms = self.drive(reaction).map(|(species, factor)| {
            let text = match factor.node() {
                Node::Number(_) => self.show(factor),
                Node::Unary(Unary::Neg, size) if matches!(size.node(), Node::Number(_)) => {
                    self.show(factor)
                }
                _ => format!("({})", self.show(factor)),
            };
            (&*self.species[species].name, text)
        });
        let drive =
            (!scheme.drive_terms(reaction).is_empty()).then(|| ("driven_by", sum_text(terms)));
        let moments = scheme.truncation(reaction).map(|count| ("moments", count.to_string()));
        drive.into_iter().chain(moments).collect()
    }

    /// The terms of a reaction's `driven_by`: each species with its coefficient.
    pub fn drive(&self, reaction: usize) -> impl Iterator<Item = (usize, &Expr)> {
        self.transport.scheme.iter().flat_map(move |scheme| {
            let terms = scheme.drive_terms(reaction);
            terms.map(|term| (scheme.drives[term].1, &self.transport.drives[term].factor))
        })
    }
}
