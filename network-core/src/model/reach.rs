//! Which species the reactions of a point join.

use super::point::Point;
use baryo_ir::network::Slot;

impl Point {
    /// Whether a reaction has a rate at any z, for a point that is refreshed.
    pub(crate) fn acts(&self, reaction: usize) -> bool {
        self.choices.fast[reaction] || self.constants[Slot::Rate][reaction] != 0.0
    }

    /// For each species, whether a chain of reactions leads to it from a source.
    pub(crate) fn reached_by_sources(&self) -> Vec<bool> {
        let feeds = |source: usize| self.constants[Slot::Source][source] != 0.0;
        baryo_solve::reached(self.model.layout(), |reaction| self.acts(reaction), feeds)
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
