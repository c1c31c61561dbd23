//! What depends on what.

use super::definition::Network;
use super::expr::{Expr, Node};
use super::slot::Slot;
use std::collections::HashSet;
use std::mem::discriminant;

impl Network {
    /// Whether an expression depends on z, directly or through parameters.
    pub fn is_profile(&self, expr: &Expr) -> bool {
        expr.nodes().any(|node| match *node {
            Node::Z | Node::Table(_) => true,
            Node::Param(param) => self.params[param].is_profile,
            Node::Mass(species) | Node::K(species) => {
                self.transport.particles.get(species).is_some_and(|particle| particle.mass_varies)
            }
            Node::Diffusion(species) => {
                self.transport.particles.get(species).is_some_and(|particle| particle.rate_varies)
            }
            Node::Rate(reaction) => self.is_profile(&self.reactions[reaction].rate),
            Node::Source(source) => self.is_profile(&self.sources[source].value),
            Node::Density(_) => true,
            _ => false,
        })
    }

    /// The species on which the semiclassical force acts: those with a helicity and a phase.
    pub fn forced_species(&self) -> impl Iterator<Item = usize> {
        let particles = self.transport.particles.iter().enumerate();
        particles.filter(|entry| !entry.1.twist.is_number(0.0)).map(|entry| entry.0)
    }

    /// The parameters that nothing which enters Y_B uses, directly or through others.
    pub fn unused_params(&self) -> Vec<usize> {
        let mut pending: Vec<_> = self.expressions(Slot::enters_y_b).collect();
        let mut followed = HashSet::new();
        while let Some(expr) = pending.pop() {
            for node in expr.nodes() {
                let (index, definition) = match *node {
                    Node::Param(param) => (param, Some(&self.params[param].value)),
                    Node::Mass(species) => (species, self.species[species].mass.as_ref()),
                    _ => continue,
                };
                if followed.insert((discriminant(node), index)) {
                    pending.extend(definition);
                }
            }
        }
        let param = discriminant(&Node::Param(0));
        (0..self.params.len()).filter(|&index| !followed.contains(&(param, index))).collect()
    }
}
