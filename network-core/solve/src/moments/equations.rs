//! The whole system w′ = M w + s at a set of nodes, and the integrand of Y_B.
//!
//! The state w lists the unknown potentials, and then J, j_2 … j_(n−1) of each species in turn.

use super::collisions::Collisions;
use super::media::{Columns, FLUX, Medium, MediumBuilder, POTENTIAL, Surroundings};
use super::plasma::Plasma;
use super::rule::{NODES, Nodal, add, times};
use super::samples::{Samples, peak};
use super::unknowns::Unknowns;
use crate::error::SolveError;
use crate::problem::Problem;
use crate::validate;
use crate::wall::{Phase, Survey};
use baryo_ir::network::{Slot, Weighting};
use baryo_math::dense::Matrix;
use std::array::from_fn;

/// The limit on the species times the moments. A system of this size takes seconds, and a gigabyte.
const MAX_SIZE: usize = 800;

/// The least k of one state. For two moments its square need only be a number. With more, a
/// collision term over k enters several variables, and what they do not share must survive rounding.
const LEAST_K: [f64; 2] = [1e-140, 1e-11];

/// A reaction is stiff above this multiple of k v²/D, the rate at which a species' tail is swept
/// away, for each of its species. Below it, rounding costs the slow modes three digits at most.
const STIFF: f64 = 1e3;

/// A fast reaction's rate, over the largest that flow and diffusion give. The result then differs
/// from the limit by about the inverse of this, which is rounding. More would only add to that.
pub const FAST: f64 = 1e16;

/// Y_B is read this many widths behind the wall, or where Γ_ws has settled if that is farther.
const READING_DISTANCE: f64 = 14.0;
/// The share of its peak by which a settled Γ_ws differs from its limit.
const SPHALERON_SETTLED: f64 = 1e-10;

#[derive(Default)]
pub struct Equations {
    pub columns: Columns,
    pub unknowns: Unknowns,
    pub samples: Samples,
    pub media: Vec<Medium>,
    pub collisions: Collisions,
    /// S of each species, if there is any `source!`.
    pub sources: Vec<Nodal>,
    /// Each species in n_left, with the weight of its u.
    pub left: Vec<(usize, Nodal)>,
    /// Γ_ws/(vγ), the rate for a unit of length.
    pub sphaleron: Nodal,
    /// The z at which the Y_B integral ends.
    pub last_sphaleron: f64,
    gamma: f64,
    plasma: Plasma,
    builder: MediumBuilder,
    stiff: Vec<usize>,
}

impl Equations {
    /// Does all that holds for the whole point, and leaves the equations at their limits.
    pub fn prepare(&mut self, problem: Problem, survey: &Survey) -> Result<(), SolveError> {
        let (layout, velocity) = (problem.layout, problem.constants.velocity());
        let moments = layout.scheme.as_ref().map_or(2, |scheme| scheme.moments);
        validate::size(layout.species.len() * moments, MAX_SIZE)?;
        self.columns.moments = moments;
        self.columns.has_sources =
            problem.constants[Slot::Source].iter().any(|&factor| factor != 0.0);
        self.columns.channels.clear();
        self.columns.channels.push(moments);
        self.gamma = 1.0;
        if let Some(scheme) = &layout.scheme {
            for &(_, rows) in scheme.truncated.iter().filter(|entry| entry.1 < moments) {
                let is_new = !self.columns.channels.contains(&rows);
                self.columns.channels.extend(is_new.then_some(rows));
            }
            self.gamma = ((1.0 - velocity) * (1.0 + velocity)).sqrt().recip();
            self.plasma.prepare(problem, survey, scheme);
        }
        self.last_sphaleron = last_sphaleron(problem, survey);
        self.samples.of_limits(problem, survey);
        self.evaluate_media(problem)?;
        self.refuse_sources_of_absent_species(problem)?;
        self.choose_unknowns(problem, survey)?;
        self.evaluate_couplings(problem);
        Ok(())
    }

    /// A k that was raised to its least value is harmless only in a species that merely passes charge on.
    fn refuse_sources_of_absent_species(&self, problem: Problem) -> Result<(), SolveError> {
        let (layout, constants) = (problem.layout, problem.constants);
        let acting =
            |slot| (0..constants[slot].len()).filter(move |&index| constants[slot][index] != 0.0);
        let fed =
            acting(Slot::Source).flat_map(|source| &layout.sources[source].legs).map(|leg| leg.0);
        let is_absent = |&species: &usize| {
            let k = &self.media[species].k;
            k[0].max(k[1]) < 2.0 * LEAST_K[1] * constants[Slot::MasslessK][species]
        };
        match fed
            .chain(acting(Slot::Twist))
            .find(|species| self.columns.moments > 2 && is_absent(species))
        {
            Some(species) => Err(SolveError::NotApplicable(format!(
                "`{}` has a source, but is too heavy on both sides of the wall for more than two \
                 moments, whose limit is about 30 T; use two, or take its source away",
                layout.species[species]
            ))),
            None => Ok(()),
        }
    }

    fn choose_unknowns(&mut self, problem: Problem, survey: &Survey) -> Result<(), SolveError> {
        let (layout, constants, media) = (problem.layout, problem.constants, &self.media);
        let (velocity, width) = (constants.velocity(), constants.width());
        let k = |species: usize| media[species].k[0].min(media[species].k[1]);
        let sweeping =
            |species: usize| k(species) * velocity * velocity / media[species].diffusion[0];
        let rate = |reaction| peak(problem, survey, Slot::Rate, reaction);
        let transport = media.iter().map(|medium| {
            medium.k[0].max(medium.k[1])
                * (medium.total_rate[0] + medium.diffusion[0] / (width * width))
        });
        let reactions = 0..layout.reactions.len();
        // A rate counts as infinite only well above those that are not.
        let fast = (FAST * transport.fold(0.0, f64::max))
            .max(1e3 * reactions.clone().map(rate).fold(0.0, f64::max));

        self.stiff.clear();
        for reaction in reactions {
            let is_driven =
                layout.scheme.as_ref().is_some_and(|s| !s.drive_terms(reaction).is_empty());
            if is_driven && problem.fast[reaction] {
                return Err(SolveError::NotApplicable(format!(
                    "`{}` has a `driven_by`, and so cannot be taken as fast; scale its rate instead",
                    layout.reactions[reaction].name
                )));
            }
            let sweepings = layout.reactions[reaction].legs.iter().map(|leg| sweeping(leg.0));
            let is_stiff = rate(reaction) > STIFF * sweepings.fold(0.0, f64::max);
            self.stiff
                .extend((problem.fast[reaction] || is_stiff && !is_driven).then_some(reaction));
        }
        let speed = |&reaction: &usize| if problem.fast[reaction] { fast } else { rate(reaction) };
        self.stiff.sort_by(|a, b| speed(b).total_cmp(&speed(a)));
        self.unknowns.choose(problem, &self.stiff, k);
        self.collisions.prepare(problem, &self.unknowns, &self.columns.channels, fast, self.gamma);
        Ok(())
    }

    /// Brings everything up to the `samples`.
    pub fn evaluate(&mut self, problem: Problem) -> Result<(), SolveError> {
        self.evaluate_media(problem)?;
        self.evaluate_couplings(problem);
        Ok(())
    }

    fn evaluate_media(&mut self, problem: Problem) -> Result<(), SolveError> {
        if problem.layout.scheme.is_some() {
            self.plasma.evaluate(problem, &self.samples);
        }
        let Self { samples, plasma, columns, .. } = self;
        let around = Surroundings {
            problem,
            samples,
            plasma,
            columns,
            floor: LEAST_K[usize::from(columns.moments > 2)],
        };
        self.media.resize_with(problem.layout.species.len(), Medium::default);
        let mut media = self.media.iter_mut().enumerate();
        media.try_for_each(|(species, medium)| self.builder.build(around, species, medium))
    }

    fn evaluate_couplings(&mut self, problem: Problem) {
        let (layout, constants, samples) = (problem.layout, problem.constants, &self.samples);
        self.collisions.evaluate(problem, samples);
        self.sources.clear();
        if self.columns.has_sources {
            self.sources.resize(layout.species.len(), [0.0; NODES]);
            for (index, source) in layout.sources.iter().enumerate() {
                let values = samples.get(problem, Slot::Source, index);
                source.legs.iter().for_each(|leg| add(&mut self.sources[leg.0], leg.1, &values));
            }
        }
        self.left.clear();
        for (term, &(species, coefficient)) in layout.left.iter().enumerate() {
            let coefficient = match layout.left_factors.binary_search(&term) {
                Ok(_) => samples.get(problem, Slot::LeftFactor, term),
                Err(_) => [coefficient; NODES],
            };
            let count = match layout.weighting {
                Weighting::Densities => self.media[species].k,
                Weighting::Potentials => [constants[Slot::MasslessK][species]; NODES],
                Weighting::Reaction { .. } => [1.0; NODES],
            };
            self.left.push((species, times(&coefficient, &count)));
        }
        let (rate, speed) =
            (samples.get(problem, Slot::SphaleronRate, 0), constants.velocity() * self.gamma);
        self.sphaleron = from_fn(|i| {
            if samples.z[i] < self.last_sphaleron { rate[i].max(0.0) / speed } else { 0.0 }
        });
    }

    /// About the largest rate √(Γ Σ ν²/(k D)) at which a reaction makes a potential decay with z. A
    /// fast reaction leaves no layer.
    pub fn sharpness(&self, problem: Problem, node: usize) -> f64 {
        let resistance = |&(species, count): &(usize, i32)| {
            let medium = &self.media[species];
            f64::from(count).powi(2) / (medium.k[node].max(LEAST_K[1]) * medium.diffusion[node])
        };
        let reactions =
            problem.layout.reactions.iter().enumerate().filter(|entry| !problem.fast[entry.0]);
        let squares = reactions.map(|(index, reaction)| {
            self.samples.get(problem, Slot::Rate, index)[node]
                * reaction.legs.iter().map(resistance).sum::<f64>()
        });
        squares.fold(0.0, f64::max).sqrt()
    }

    /// A reaction with Σ ν ν̃/(k D) < 0 at one of the nodes, where ν̃ is its `driven_by`. It makes
    /// modes that oscillate, where any other makes them decay.
    pub fn unstable_reaction(&self, problem: Problem) -> Option<usize> {
        let scheme = problem.layout.scheme.as_ref()?;
        let is_unstable = |&reaction: &usize, node: usize| {
            let legs = &problem.layout.reactions[reaction].legs;
            let term = |term: usize| {
                let species = scheme.drives[term].1;
                let (count, medium) =
                    (legs.iter().find(|leg| leg.0 == species)?.1, &self.media[species]);
                let share = -medium.slope(FLUX, self.columns.moments)[node];
                let drive = self.samples.get(problem, Slot::Drive, term)[node];
                Some(f64::from(count) * drive * share / (medium.k[node] * medium.diffusion[node]))
            };
            scheme.drive_terms(reaction).filter_map(term).sum::<f64>() < 0.0
        };
        let mut acting =
            (0..problem.fast.len()).filter(|&r| problem.constants[Slot::Rate][r] != 0.0);
        acting.find(|reaction| (0..self.samples.distinct).any(|node| is_unstable(reaction, node)))
    }

    /// The length of the state.
    pub fn size(&self) -> usize {
        self.media.len() * self.columns.moments
    }

    /// The place in the state of a species' variable other than u.
    #[inline(always)]
    pub fn place(&self, species: usize, variable: usize) -> usize {
        self.media.len() + species * (self.columns.moments - 1) + variable - 1
    }

    /// The species to which a place in the state belongs.
    pub fn owner(&self, place: usize) -> usize {
        place.checked_sub(self.media.len()).map_or(place, |rest| rest / (self.columns.moments - 1))
    }

    /// Sets `out` to M at a node, with s as one more column.
    pub fn matrix(&self, node: usize, out: &mut Matrix) {
        let (size, moments) = (self.size(), self.columns.moments);
        out.reset(size, size + 1);
        let mut add_slope = |row: usize, weight: f64, species: usize, variable: usize| {
            let row = out.row_mut(row);
            let slope = |column| weight * self.media[species].slope(variable, column)[node];
            for &(unknown, share) in &self.unknowns.species[species] {
                row[unknown] += slope(POTENTIAL) * share;
            }
            (1..moments).for_each(|other| row[self.place(species, other)] += slope(other));
            for (place, value) in self.collisions.of(species) {
                row[place.unknown] += slope(moments + place.channel) * value[node];
            }
            let force = self.columns.force();
            row[size] += slope(force)
                - self.sources.get(species).map_or(0.0, |source| slope(force - 1) * source[node]);
        };
        for (index, definition) in self.unknowns.definitions.iter().enumerate() {
            definition
                .iter()
                .for_each(|&(species, weight)| add_slope(index, weight, species, POTENTIAL));
            (1..moments)
                .for_each(|variable| add_slope(self.place(index, variable), 1.0, index, variable));
        }
    }

    /// Sets `out` to the weights of the state in Γ_ws n_left/(vγ) at a node.
    pub fn production(&self, node: usize, out: &mut Vec<f64>) {
        out.clear();
        out.resize(self.size(), 0.0);
        for (species, weight) in &self.left {
            for (unknown, share) in self.unknowns.free_terms(*species) {
                out[unknown] += self.sphaleron[node] * weight[node] * share;
            }
        }
    }
}

/// A constant rate stops at the wall. One that depends on z never quite does, and would wash out
/// everything over an infinite distance.
fn last_sphaleron(problem: Problem, survey: &Survey) -> f64 {
    let shape = problem.layout.shapes_of(Slot::SphaleronRate)[0];
    let Some(shape) = shape.filter(|_| problem.constants.scalar(Slot::SphaleronRate) != 0.0) else {
        return 0.0;
    };
    let settled = settled_distance(survey, Phase::Broken, shape, SPHALERON_SETTLED);
    settled.max(READING_DISTANCE * problem.constants.width())
}

/// The distance of the station from which on a shape stays within this share of its peak from its
/// limit.
pub fn settled_distance(survey: &Survey, phase: Phase, shape: usize, share: f64) -> f64 {
    let side = survey.side(phase);
    let is_off = |value: &f64| (value - side.limits[shape]).abs() > share * survey.peaks[shape];
    let last = side.shape(shape).iter().rposition(is_off);
    last.map_or(0.0, |station| side.z[(station + 1).min(side.z.len() - 1)].abs())
}
