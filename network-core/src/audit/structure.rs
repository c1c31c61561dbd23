//! What follows from which reactions act, whatever the size of their rates.

use super::basis::Basis;
use super::charges::{Conserved, Declared};
use super::drafts::{self, Difference};
use super::graph::Graph;
use super::scene::Scene;
use baryo_math::exact::Echelon;
use baryo_math::exact::Row;

use crate::error::Error;
use crate::model::Point;
use serde::Serialize;

/// The part of an audit that needs no solve. Reactions whose rate is zero do not count.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Structure {
    /// The conserved charges.
    #[serde(flatten)]
    pub conserved: Conserved,
    /// The sets of species that reactions join, at any z.
    pub components: Vec<Vec<String>>,
    /// The species whose loss splits a component.
    pub cut_species: Vec<String>,
    /// The reactions whose loss splits a component.
    pub cut_reactions: Vec<String>,
    /// The reactions ahead of the wall that no chain of others replaces, so that the loss of one
    /// leaves another charge conserved.
    pub irreplaceable: Vec<String>,
    /// The species that no source reaches. Their densities are zero.
    pub unreached: Vec<String>,
    /// The species that cannot affect n_left.
    pub irrelevant: Vec<String>,
    /// The species whose equations the model also has as an `equation!`.
    pub drafts: Vec<String>,
    /// Each term in which those differ from the network's.
    pub differences: Vec<Difference>,
}

impl Point {
    /// Finds the conserved charges, examines the graph and compares any `equation!`, without solving.
    pub fn structure(&mut self) -> Result<Structure, Error> {
        let scene = Scene::new(self)?;
        Ok(Structure::new(&scene, &scene.basis_ahead()))
    }
}

impl Structure {
    pub(super) fn new(scene: &Scene, ahead: &Basis) -> Self {
        let declared = Declared::new(scene.network);
        let acting =
            |rates: &[f64]| scene.reactions().filter(|&r| rates[r] > 0.0).collect::<Vec<_>>();
        let conserved = |reactions: &[usize], span: &Echelon| {
            let charges = declared.conserved(reactions.iter().map(|&r| scene.legs(r)), span);
            charges.into_iter().map(|charge| charge.1).collect()
        };
        let (mut behind, acting_behind) =
            (Echelon::new(ahead.echelon.width()), acting(&scene.behind));
        for &reaction in &acting_behind {
            behind.insert(Row::new(scene.legs(reaction).iter().copied()));
        }

        let graph = Graph::new(scene, scene.reactions().filter(|&r| scene.is_active(r)));
        let (cut_species, cut_reactions) = graph.cuts();
        let unlinked =
            |linked: &[bool]| scene.species_names((0..linked.len()).filter(|&i| !linked[i]));
        let irreplaceable = acting(&scene.ahead).into_iter().filter(|&r| ahead.is_irreplaceable(r));
        Self {
            conserved: Conserved {
                symmetric: conserved(&ahead.members, &ahead.echelon),
                broken: conserved(&acting_behind, &behind),
            },
            components: graph.components.iter().map(|c| scene.species_names(c.clone())).collect(),
            cut_species: scene.species_names(cut_species),
            cut_reactions: scene.reaction_names(cut_reactions),
            irreplaceable: scene.reaction_names(irreplaceable),
            unreached: unlinked(&scene.point.reached_by_sources()),
            irrelevant: unlinked(&scene.point.linked_to_n_left()),
            drafts: scene.species_names(scene.network.drafts.iter().map(|draft| draft.species)),
            differences: drafts::compare(scene),
        }
    }
}
