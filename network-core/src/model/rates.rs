//! The coefficients of the equations at one point.

use super::point::Point;
use crate::error::{Error, Quantity, Reason};
use baryo_ir::network::Slot;
use baryo_ir::network::equation_text;

/// The k-factors, diffusion constants and rates of one point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rates {
    /// In the model's order.
    pub species: Vec<SpeciesFactors>,
    /// In the model's order.
    pub reactions: Vec<ReactionRate>,
}

/// The numbers of one species. Where they depend on z, they are those far ahead of the wall.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpeciesFactors {
    /// Its name.
    pub name: String,
    /// The statistical factor, n = k μ T²/6.
    pub k: f64,
    /// The diffusion constant, in 1/GeV.
    pub diffusion: f64,
    /// The mass in GeV, if the model states one.
    pub mass: Option<f64>,
}

/// One reaction, with its rate far from the wall.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReactionRate {
    /// Its name.
    pub name: String,
    /// The groups that it belongs to.
    pub groups: Vec<String>,
    /// Its two sides, such as `t_R <=> q + H1`.
    pub equation: String,
    /// Each species in it with its coefficient, positive on the left side.
    pub stoichiometry: Vec<(String, i32)>,
    /// The rate ahead of the wall, in GeV; infinite if the reaction is fast.
    pub symmetric: f64,
    /// The rate behind the wall.
    pub broken: f64,
}

impl Point {
    /// The k-factors, diffusion constants and rates.
    pub fn rates(&mut self) -> Result<Rates, Error> {
        let settled = self.run(|solver, problem| solver.settled_rates(problem))?;
        let (layout, constants) = (self.model.layout(), &self.constants);
        let species = layout.species.iter().enumerate().map(|(i, name)| SpeciesFactors {
            name: name.clone(),
            k: constants[Slot::K][i],
            diffusion: constants[Slot::Diffusion][i],
            mass: Some(constants[Slot::Mass][i]).filter(|mass| mass.is_finite()),
        });
        let reactions = layout.reactions.iter().enumerate().map(|(i, reaction)| {
            let [symmetric, broken] = settled
                .each_ref()
                .map(|rates| if self.choices.fast[i] { f64::INFINITY } else { rates[i] });
            let stoichiometry = reaction
                .legs
                .iter()
                .map(|&(leg, count)| (layout.species[leg].clone(), count))
                .collect();
            ReactionRate {
                name: reaction.name.clone(),
                groups: reaction.groups.clone(),
                equation: equation_text(
                    reaction.legs.iter().map(|leg| (&*layout.species[leg.0], leg.1)),
                ),
                stoichiometry,
                symmetric,
                broken,
            }
        });
        Ok(Rates { species: species.collect(), reactions: reactions.collect() })
    }

    /// The Boltzmann matrix L(z) = Σ Γ(z) ν νᵀ, in GeV, as rows. Fast reactions count with the
    /// model's own rates.
    pub fn matrix(&mut self, z: f64) -> Result<Vec<Vec<f64>>, Error> {
        let shapes = self.shapes_at(z)?;
        let layout = self.model.layout();
        let reactions = layout.shapes_of(Slot::Rate).iter().zip(&self.constants[Slot::Rate]);
        let rates: Vec<_> = reactions.map(|(&shape, &rate)| scaled(rate, shape, &shapes)).collect();
        let mut entries = vec![0.0; layout.species.len().pow(2)];
        self.model.kernel().matrix(&rates, &mut entries);
        finite(&entries, z)?;
        Ok(entries.chunks(layout.species.len()).map(<[f64]>::to_vec).collect())
    }

    /// The source S(z) of each species, in GeV⁴: the sum of its `source!`s, without any semiclassical
    /// force.
    pub fn source(&mut self, z: f64) -> Result<Vec<f64>, Error> {
        let shapes = self.shapes_at(z)?;
        let layout = self.model.layout();
        let mut sums = vec![0.0; layout.species.len()];
        let profiles = self.constants[Slot::Source].iter().zip(layout.shapes_of(Slot::Source));
        for (source, (&factor, &shape)) in layout.sources.iter().zip(profiles) {
            for &(species, weight) in &source.legs {
                sums[species] += weight * scaled(factor, shape, &shapes);
            }
        }
        finite(&sums, z)?;
        Ok(sums)
    }

    fn shapes_at(&mut self, z: f64) -> Result<Vec<f64>, Error> {
        let (evaluator, _) = self.run(|solver, problem| solver.sampling(problem))?;
        let mut shapes = Vec::new();
        evaluator.evaluate(self.model.problem(&self.constants, &[]), &[z], &mut shapes);
        Ok(shapes)
    }
}

fn scaled(factor: f64, shape: Option<usize>, shapes: &[f64]) -> f64 {
    shape.filter(|_| factor != 0.0).map_or(factor, |shape| factor * shapes[shape])
}

fn finite(values: &[f64], z: f64) -> Result<(), Error> {
    if values.iter().all(|value| value.is_finite()) {
        return Ok(());
    }
    Err(Error::new(
        Reason::NotFinite(Quantity::Other),
        format!("a profile is not a finite number at z = {z:e}"),
    ))
}
