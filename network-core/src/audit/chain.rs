//! Whether reactions in equilibrium force a relation among chemical potentials, with the proof.

use super::basis::{Basis, Legs};
use super::charges::{Charge, Declared};
use super::graph::Graph;
use super::scene::Scene;
use super::{json, timescales};
use crate::error::Error;
use crate::model::{Model, Point};
use baryo_ir::network::Combination;
use baryo_math::exact::quotient;
use num_traits::Zero;
use serde::Serialize;
use std::collections::BTreeSet;

/// The reactions that a proof may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Using<'a> {
    /// Those with a rate ahead of the wall.
    Symmetric,
    /// Those with a rate behind the wall.
    Broken,
    /// Those with τ_diff/τ_eq > 1 ahead of the wall.
    Fast,
    /// Those with these names or in these groups, unless their rate is zero everywhere.
    Named(&'a [&'a str]),
}

/// The answer to [`Point::prove`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Proof {
    /// The relation, such as `t_R <=> st_R`.
    pub relation: String,
    /// Whether the reactions force it.
    pub forced: bool,
    /// If they do, the chain that shows it.
    pub chain: Option<Chain>,
    /// If they do not, a charge that they conserve and that differs between the two sides.
    pub obstacle: Option<Charge>,
    /// The reactions that were named, but do not count because their rate is zero.
    pub ignored: Vec<String>,
}

/// Reactions that add up to a relation.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Chain {
    /// A short sum, though not always the shortest.
    pub steps: Vec<Step>,
    /// The reactions that every chain needs: the loss of one breaks the relation.
    pub needs_reactions: Vec<String>,
    /// The species, beyond the relation's own, that every chain passes through.
    pub needs_species: Vec<String>,
}

/// One reaction in a [`Chain`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The reaction's name.
    pub reaction: String,
    /// Its two sides.
    pub equation: String,
    /// How many times it counts; negative if it runs from right to left.
    pub coefficient: f64,
    /// The same as an exact fraction, such as `-1/2`.
    pub fraction: String,
}

impl Point {
    /// Decides exactly whether reactions in equilibrium force a relation among chemical potentials,
    /// written as `t_R = st_R` or `q + H1 <=> t_R`: that is, whether it lies in their span.
    pub fn prove(&mut self, relation: &str, using: Using) -> Result<Proof, Error> {
        let legs = read_relation(&self.model, relation)?;
        let scene = Scene::new(self)?;
        let above =
            |values: &[f64], floor| scene.reactions().filter(|&r| values[r] > floor).collect();
        let (mut reactions, ignored): (Vec<_>, Vec<_>) = match using {
            Using::Symmetric => (above(&scene.ahead, 0.0), Vec::new()),
            Using::Broken => (above(&scene.behind, 0.0), Vec::new()),
            Using::Fast => {
                let clock = timescales::Clock::new(&scene)?;
                (above(&clock.ratios, 1.0), Vec::new())
            }
            Using::Named(names) => {
                named(&scene, names)?.into_iter().partition(|&r| scene.is_active(r))
            }
        };
        // A basis of the nearest reactions starts the search from a short chain.
        let graph = Graph::new(&scene, reactions.iter().copied());
        let distances = graph.distances(legs.iter().map(|leg| leg.0));
        reactions.sort_by_key(|&reaction| distances[reaction]);
        let basis = Basis::new(scene.layout, reactions);
        let chain = Chain::find(&scene, &basis, &legs);
        Ok(Proof {
            relation: scene.network.equation(&legs),
            forced: chain.is_some(),
            obstacle: chain.is_none().then(|| obstacle(&scene, &basis, &legs)).flatten(),
            chain,
            ignored: scene.reaction_names(ignored),
        })
    }
}

impl Proof {
    /// What `baryo audit --prove RELATION --json` prints.
    pub fn to_json(&self) -> String {
        json::text(self)
    }
}

impl Chain {
    pub(super) fn find(scene: &Scene, basis: &Basis, relation: &Legs) -> Option<Self> {
        let recipe = basis.shorten(basis.express(relation)?);
        let reactions = || recipe.terms().map(|term| term.0);
        let mut passed: BTreeSet<_> =
            reactions().flat_map(|r| scene.legs(r)).map(|l| l.0).collect();
        passed.retain(|&species| {
            relation.iter().all(|leg| leg.0 != species) && basis.needs_species(&recipe, species)
        });
        let steps = recipe.terms().map(|(reaction, coefficient)| Step {
            reaction: scene.reaction_name(reaction),
            equation: scene.network.equation(scene.legs(reaction)),
            coefficient: quotient(coefficient.numer(), coefficient.denom()),
            fraction: coefficient.reduced().to_string(),
        });
        Some(Self {
            steps: steps.collect(),
            needs_reactions: scene
                .reaction_names(reactions().filter(|&r| basis.is_irreplaceable(r))),
            needs_species: scene.species_names(passed),
        })
    }
}

/// The left side less the right, in the order written.
fn read_relation(model: &Model, text: &str) -> Result<Combination<i32>, Error> {
    let refuse = |cause: &str| Error::input(format!("cannot read the relation `{text}`: {cause}"));
    let legs = baryo_syntax::relation(text).map_err(|errors| {
        let form = "write sums of species with whole coefficients, as in `2 q + H1 = t_R`";
        refuse(&format!("{}; {form}", errors[0].message()))
    })?;
    if legs.is_empty() {
        return Err(refuse("its two sides are the same"));
    }
    legs.iter().map(|(name, count)| Ok((model.species_index(name)?, *count))).collect()
}

fn named(scene: &Scene, names: &[&str]) -> Result<BTreeSet<usize>, Error> {
    let mut chosen = BTreeSet::new();
    for name in names {
        let [reactions, _] = scene.point.model.select(name)?;
        if reactions.is_empty() {
            return Err(Error::input(format!(
                "`{name}` has no reaction, and a source forces nothing"
            )));
        }
        chosen.extend(reactions);
    }
    Ok(chosen)
}

/// A declared charge if one serves, and otherwise the shortest that does.
fn obstacle(scene: &Scene, basis: &Basis, relation: &Legs) -> Option<Charge> {
    let reactions = basis.members.iter().map(|&reaction| scene.legs(reaction));
    let charges = Declared::new(scene.network).conserved(reactions, &basis.echelon);
    charges.into_iter().find(|charge| !charge.0.dot(relation).is_zero()).map(|charge| charge.1)
}
