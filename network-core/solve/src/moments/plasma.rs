//! The thermal averages of each species at the nodes. Species of one mass share them.

use super::rule::{NODES, Nodal};
use super::samples::{Samples, peak};
use crate::problem::Problem;
use crate::wall::Survey;
use baryo_ir::network::{Scheme, Slot};
use baryo_math::thermal::{Averager, Averages, Statistics};

/// Where a fermion's m/T falls below this share of its peak, or of 1, it is held there, which saves
/// the quadrature its longest tails. D then errs by 10⁻¹¹, and the force, which goes as m², by less.
const FERMION_FLOOR: f64 = 1e-5;

/// The averages of one state at the nodes, each for l up to the number of moments, in units of T
/// and without the factor e^(−m/T).
#[derive(Clone, Copy, Default)]
pub struct Row {
    pub d: Nodal,
    pub k: Nodal,
    pub q: Nodal,
    pub q8: Nodal,
    pub q9: Nodal,
}

/// The states of one statistics and one mass.
pub struct Gas {
    pub statistics: Statistics,
    /// The first species that has this mass.
    species: usize,
    varies: bool,
    lightest: f64,
    pub rows: Vec<Row>,
    pub r_bar: Nodal,
    /// e^(−m/T).
    pub boltzmann: Nodal,
}

#[derive(Default)]
pub struct Plasma {
    averager: Averager,
    averages: Box<Averages>,
    pub gases: Vec<Gas>,
    /// For each species, the gas and the number of its fermions, and of its scalars.
    pub parts: Vec<[Option<(usize, f64)>; 2]>,
}

impl Plasma {
    /// Sorts the species into gases, and finds the averages that do not depend on z.
    pub fn prepare(&mut self, problem: Problem, survey: &Survey, scheme: &Scheme) {
        let constants = problem.constants;
        let temperature = constants.scalar(Slot::Temperature);
        let heaviest =
            |species| peak(problem, survey, Slot::MassSquared, species).sqrt() / temperature;
        let mass = |species: usize| {
            let factor = constants[Slot::MassSquared][species];
            (factor, problem.layout.shapes_of(Slot::MassSquared)[species].filter(|_| factor != 0.0))
        };
        let count = problem.layout.species.len();
        let most = (0..count).map(heaviest).fold(0.0, f64::max);
        self.averager.reset(constants.velocity(), scheme.moments, scheme.basis, most);
        self.gases.clear();
        self.parts.clear();
        for species in 0..count {
            let kinds = [(Slot::Fermions, Statistics::Fermi), (Slot::Scalars, Statistics::Bose)];
            let parts = kinds.map(|(slot, statistics)| {
                let states = Some(constants[slot][species]).filter(|&states| states > 0.0)?;
                let is_same =
                    |gas: &Gas| gas.statistics == statistics && mass(gas.species) == mass(species);
                let gas = self.gases.iter().position(is_same).unwrap_or_else(|| {
                    let floor = if statistics == Statistics::Fermi { FERMION_FLOOR } else { 0.0 };
                    self.gases.push(Gas {
                        statistics,
                        species,
                        varies: mass(species).1.is_some(),
                        lightest: floor * heaviest(species).min(1.0),
                        rows: vec![Row::default(); scheme.moments + 1],
                        r_bar: [0.0; NODES],
                        boltzmann: [1.0; NODES],
                    });
                    self.gases.len() - 1
                });
                Some((gas, states))
            });
            self.parts.push(parts);
        }
        for gas in self.gases.iter_mut().filter(|gas| !gas.varies) {
            let x = heaviest(gas.species);
            if x == 0.0 {
                self.averager.massless(gas.statistics, &mut self.averages);
            } else {
                self.averager.evaluate(gas.statistics, x, &mut self.averages);
            }
            (0..NODES).for_each(|node| gas.store(node, &self.averages));
        }
    }

    /// Finds the averages that depend on z.
    pub fn evaluate(&mut self, problem: Problem, samples: &Samples) {
        let temperature = problem.constants.scalar(Slot::Temperature);
        for gas in self.gases.iter_mut().filter(|gas| gas.varies) {
            let squares = samples.get(problem, Slot::MassSquared, gas.species);
            let mut last = f64::NAN;
            // Node 0 comes last, since the repeats of it follow.
            for node in (1..samples.distinct).chain([0]).chain(samples.distinct..NODES) {
                let x = (squares[node].max(0.0).sqrt() / temperature).max(gas.lightest);
                if x != std::mem::replace(&mut last, x) {
                    self.averager.evaluate(gas.statistics, x, &mut self.averages);
                }
                gas.store(node, &self.averages);
            }
        }
    }
}

impl Gas {
    fn store(&mut self, node: usize, averages: &Averages) {
        for (l, row) in self.rows.iter_mut().enumerate() {
            (row.d[node], row.k[node], row.q[node]) = (averages.d[l], averages.k[l], averages.q[l]);
            (row.q8[node], row.q9[node]) = (averages.q8[l], averages.q9[l]);
        }
        (self.r_bar[node], self.boltzmann[node]) = (averages.r_bar, averages.boltzmann);
    }
}
