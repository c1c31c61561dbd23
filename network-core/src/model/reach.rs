//! Which species the reactions of a point join.

use super::point::Point;
use baryo_ir::network::Slot;

impl Point {
    /// Whether a reaction has a rate at any z, for a point that is refreshed.
    pub(crate) fn acts(&self, reaction: usize) -> bool {
        self.choices.fast[reaction] || self.constants[Slot::Rate][reaction] != 0.0
    }

    /// For each species, whether a chain of reactions leads to it from a source or a force.
    pub(crate) fn reached_by_sources(&self) -> Vec<bool> {
        let layout = self.model.layout();
        let acting = |slot| {
            self.constants[slot]
                .iter()
                .enumerate()
                .filter(|entry| *entry.1 != 0.0)
                .map(|entry| entry.0)
        };
        let fed =
            acting(Slot::Source).flat_map(|source| &layout.sources[source].legs).map(|leg| leg.0);
        baryo_solve::linked(layout, |reaction| self.acts(reaction), fed.chain(acting(Slot::Twist)))
    }

    /// For each species, whether a chain of reactions leads from it to n_left.
    pub(crate) fn linked_to_n_left(&self) -> Vec<bool> {
        let layout = self.model.layout();
        baryo_solve::linked(
            layout,
            |reaction| self.acts(reaction),
            layout.left.iter().map(|term| term.0),
        )
    }
}
