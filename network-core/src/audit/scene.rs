//! The numbers of a point that every part of an audit reads.

use super::basis::{Basis, Legs};
use crate::error::Error;
use crate::model::Point;
use baryo_ir::kernel::Layout;
use baryo_ir::network::Network;
use baryo_ir::network::Slot;

pub struct Scene<'a> {
    pub point: &'a Point,
    pub layout: &'a Layout,
    pub network: &'a Network,
    /// Each rate far ahead of the wall, in GeV; infinite if the reaction is taken as fast.
    pub ahead: Vec<f64>,
    /// The same far behind it.
    pub behind: Vec<f64>,
}

impl<'a> Scene<'a> {
    pub fn new(point: &'a mut Point) -> Result<Self, Error> {
        let rates = point.run(|solver, problem| solver.settled_rates(problem))?;
        Ok(Self::with_rates(point, rates))
    }

    /// For a point that has just been solved, with its settled rates.
    pub fn with_rates(point: &'a Point, mut rates: [Vec<f64>; 2]) -> Self {
        for side in &mut rates {
            let fast = side.iter_mut().zip(&point.choices.fast).filter(|entry| *entry.1);
            fast.for_each(|entry| *entry.0 = f64::INFINITY);
        }
        let [ahead, behind] = rates;
        Self { point, layout: point.model.layout(), network: point.model.network(), ahead, behind }
    }

    pub fn reactions(&self) -> std::ops::Range<usize> {
        0..self.layout.reactions.len()
    }

    pub fn legs(&self, reaction: usize) -> &'a Legs {
        &self.layout.reactions[reaction].legs
    }

    pub fn k(&self, species: usize) -> f64 {
        self.point.constants[Slot::K][species]
    }

    /// Whether a reaction's rate depends on z.
    pub fn varies(&self, reaction: usize) -> bool {
        self.layout.shapes_of(Slot::Rate)[reaction].is_some()
    }

    /// Whether a reaction has a rate at any z.
    pub fn is_active(&self, reaction: usize) -> bool {
        self.point.acts(reaction)
    }

    /// The reactions that act ahead of the wall, with the fastest as the basis.
    pub fn basis_ahead(&self) -> Basis<'a> {
        let mut order: Vec<_> = self.reactions().filter(|&r| self.ahead[r] > 0.0).collect();
        order.sort_by(|&a, &b| self.ahead[b].total_cmp(&self.ahead[a]));
        Basis::new(self.layout, order)
    }

    pub fn species_name(&self, species: usize) -> String {
        self.layout.species[species].clone()
    }

    pub fn reaction_name(&self, reaction: usize) -> String {
        self.layout.reactions[reaction].name.clone()
    }

    pub fn species_names(&self, species: impl IntoIterator<Item = usize>) -> Vec<String> {
        species.into_iter().map(|index| self.species_name(index)).collect()
    }

    pub fn reaction_names(&self, reactions: impl IntoIterator<Item = usize>) -> Vec<String> {
        reactions.into_iter().map(|index| self.reaction_name(index)).collect()
    }
}
