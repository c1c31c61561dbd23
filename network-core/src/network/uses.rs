//! What depends on what.

use super::{Expr, Network, Node};
use std::collections::HashSet;
use std::mem::discriminant;

impl Network {
    /// Whether an expression depends on z, directly or through parameters.
    pub fn is_profile(&self, expr: &Expr) -> bool {
        expr.nodes().any(|node| match *node {
            Node::Z => true,
            Node::Param(param) => self.params[param].is_profile,
            Node::Rate(reaction) => self.is_profile(&self.reactions[reaction].rate),
            Node::Source(source) => self.is_profile(&self.sources[source].value),
            Node::Density(_) => true,
            _ => false,
        })
    }

    /// The parameters that nothing which enters Y_B uses, directly or through others.
    pub fn unused_params(&self) -> Vec<usize> {
        let (wall, sphaleron) = (&self.wall, &self.sphaleron);
        let mut pending = vec![&wall.velocity, &wall.width, &sphaleron.rate, &sphaleron.washout];
        pending.extend([&sphaleron.entropy, &sphaleron.prefactor]);
        pending.extend(self.species.iter().flat_map(|species| [&species.k, &species.diffusion]));
        pending.extend(self.reactions.iter().map(|reaction| &reaction.rate));
        pending.extend(self.sources.iter().map(|source| &source.value));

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
