//! The collision terms C = L u of each species, over the unknowns.

use super::rule::{NODES, Nodal, add, times};
use super::samples::Samples;
use super::unknowns::Unknowns;
use crate::problem::Problem;
use baryo_ir::network::Slot;
use multiversion::multiversion;
use std::ops::Range;

/// An entry of L.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub species: usize,
    pub unknown: usize,
    /// Which of the species' collision terms it is part of.
    pub channel: usize,
}

/// A rate, or a rate times a coefficient of `driven_by`, with the sum of unknowns that it multiplies.
pub struct Flow {
    pub reaction: usize,
    pub channel: usize,
    drive: Option<usize>,
    /// The rate, where the model's own does not count.
    fixed_rate: Option<f64>,
    scale: f64,
    /// Its part of [`Collisions::additions`].
    additions: Range<usize>,
}

#[derive(Default)]
pub struct Collisions {
    pub flows: Vec<Flow>,
    /// The entries that are not zero, in order.
    pub places: Vec<Place>,
    pub values: Vec<Nodal>,
    /// Where each species' entries begin, and where the last end.
    starts: Vec<usize>,
    /// An entry, and the multiple of a flow's rate that is added to it.
    additions: Vec<(usize, f64)>,
    unsorted: Vec<Place>,
}

impl Collisions {
    /// Finds the entries. A fast reaction gets the rate `fast`, and the weak sphaleron's is divided by
    /// `gamma`, as in the Y_B integral.
    pub fn prepare(
        &mut self,
        problem: Problem,
        unknowns: &Unknowns,
        channels: &[usize],
        fast: f64,
        gamma: f64,
    ) {
        let layout = problem.layout;
        self.flows.clear();
        self.additions.clear();
        self.unsorted.clear();
        for (reaction, term) in layout.reactions.iter().enumerate() {
            if !problem.fast[reaction] && problem.constants[Slot::Rate][reaction] == 0.0 {
                continue;
            }
            let scheme = layout.scheme.as_ref();
            let rows = scheme.and_then(|scheme| scheme.truncation(reaction));
            let channel = channels.iter().position(|&own| Some(own) == rows).unwrap_or(0);
            let drives = scheme.map_or(0..0, |scheme| scheme.drive_terms(reaction));
            for drive in drives.clone().map(Some).chain(drives.is_empty().then_some(None)) {
                let flow = Flow {
                    reaction,
                    channel,
                    drive,
                    fixed_rate: problem.fast[reaction].then_some(fast),
                    scale: if layout.weighting.reaction() == Some(reaction) {
                        1.0 / gamma
                    } else {
                        1.0
                    },
                    additions: 0..0,
                };
                let first = self.additions.len();
                for &(species, count) in &term.legs {
                    for &(unknown, weight) in flow.potential(problem, unknowns) {
                        self.unsorted.push(Place { species, unknown, channel });
                        self.additions.push((0, f64::from(count) * weight));
                    }
                }
                self.flows.push(Flow { additions: first..self.additions.len(), ..flow });
            }
        }
        self.places.clone_from(&self.unsorted);
        self.places.sort_unstable();
        self.places.dedup();
        for (addition, place) in self.additions.iter_mut().zip(&self.unsorted) {
            addition.0 = self.places.partition_point(|known| known < place);
        }
        self.starts.clear();
        let start = |species| self.places.partition_point(|place| place.species < species);
        self.starts.extend((0..=layout.species.len()).map(start));
    }

    pub fn evaluate(&mut self, problem: Problem, samples: &Samples) {
        evaluate(self, problem, samples);
    }

    /// The entries in a species' row.
    #[inline(always)]
    pub fn of(&self, species: usize) -> impl Iterator<Item = (&Place, &Nodal)> + Clone {
        let range = self.starts[species]..self.starts[species + 1];
        self.places[range.clone()].iter().zip(&self.values[range])
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn evaluate(collisions: &mut Collisions, problem: Problem, samples: &Samples) {
    collisions.values.clear();
    collisions.values.resize(collisions.places.len(), [0.0; NODES]);
    for flow in &collisions.flows {
        let rate = flow.rate(problem, samples);
        for &(entry, weight) in &collisions.additions[flow.additions.clone()] {
            add(&mut collisions.values[entry], weight, &rate);
        }
    }
}

impl Flow {
    #[inline(always)]
    pub fn rate(&self, problem: Problem, samples: &Samples) -> Nodal {
        let rate = match self.fixed_rate {
            Some(rate) => [rate; NODES],
            None => samples
                .get(problem, Slot::Rate, self.reaction)
                .map(|rate| self.scale * rate.max(0.0)),
        };
        self.drive.map_or(rate, |term| times(&rate, &samples.get(problem, Slot::Drive, term)))
    }

    /// What the rate multiplies.
    pub fn potential<'a>(&self, problem: Problem, unknowns: &'a Unknowns) -> &'a [(usize, f64)] {
        match self.drive.zip(problem.layout.scheme.as_ref()) {
            Some((term, scheme)) => &unknowns.species[scheme.drives[term].1],
            None => &unknowns.reactions[self.reaction],
        }
    }
}
