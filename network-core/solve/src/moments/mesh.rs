//! The elements of a solve: the first choice of them, and their refinement.

use super::element::{Element, ElementBuilder};
use super::equations::{Equations, settled_distance};
use super::rule::{END_NODES, RULES};
use crate::error::SolveError;
use crate::problem::Problem;
use crate::wall::{Phase, Survey};
use baryo_ir::network::Slot;

/// The first mesh ends where each shape is within this multiple of v_w times the tolerance of its
/// limit, since a slow wall leaves a small rate long to act,
const REACH: f64 = 0.01;
/// or an element sooner if each is within this multiple of the tolerance there,
const SURE_REACH: f64 = 3.0;
/// but no nearer than this many widths.
const LEAST_REACH: f64 = 2.0;

/// In widths, the length of a first element at the wall. Farther out it is longer by this many
/// times its distance.
const FIRST_LENGTH: f64 = 1.1;
const GROWTH: f64 = 0.9;

/// An element is halved before any solve if its two rules differ on the integral of a shape by more
/// than this multiple of the tolerance times the shape's peak and the width,
const ROUGHNESS: f64 = 1.0;
/// unless it is already this many widths short. The error estimate then decides.
const SHORTEST_GUESS: f64 = 1e-2;

/// What an element is built from.
pub struct Site<'a> {
    pub problem: Problem<'a>,
    pub survey: &'a Survey,
    pub equations: &'a mut Equations,
}

#[derive(Default)]
pub struct Mesh {
    /// In the order of z.
    pub elements: Vec<Element>,
    pub builder: ElementBuilder,
    /// Elements that are kept for their memory.
    spare: Vec<Element>,
    pending: Vec<[f64; 2]>,
}

impl Mesh {
    /// The lowest and the highest z.
    pub fn edges(&self) -> [f64; 2] {
        [self.elements[0].ends[0], self.elements[self.elements.len() - 1].ends[1]]
    }

    /// Chooses elements from the shapes alone. There is an edge at the wall and at each corner.
    pub fn start(&mut self, site: &mut Site, tolerance: f64) -> Result<(), SolveError> {
        let (survey, width) = (site.survey, site.problem.constants.width());
        let velocity = site.problem.constants.velocity();
        self.spare.append(&mut self.elements);
        self.pending.clear();
        for phase in Phase::BOTH {
            let settled = |&shape: &usize| {
                settled_distance(survey, phase, shape, REACH * velocity * tolerance)
            };
            let reach = survey.shapes.iter().map(settled).fold(LEAST_REACH * width, f64::max);
            self.cover(site, phase, [0.0, reach]);
            // An element costs the same however little it adds, so the last may have to earn its place.
            let needed = survey
                .shapes
                .iter()
                .map(|&shape| settled_distance(survey, phase, shape, SURE_REACH * tolerance));
            let needed = needed.fold(LEAST_REACH * width, f64::max);
            self.pending.pop_if(|ends| ends[0].abs().min(ends[1].abs()) >= needed);
        }
        self.build_pending(site, ROUGHNESS * tolerance)
    }

    /// Adds elements out to `distance` from the wall.
    pub fn extend(
        &mut self,
        site: &mut Site,
        phase: Phase,
        distance: f64,
    ) -> Result<(), SolveError> {
        self.cover(site, phase, [self.edges()[phase as usize].abs(), distance]);
        self.build_pending(site, f64::INFINITY)
    }

    /// Halves the elements that are `chosen`, and tells whether there were any.
    pub fn split(
        &mut self,
        site: &mut Site,
        chosen: impl Fn(usize) -> bool,
    ) -> Result<bool, SolveError> {
        for index in (0..self.elements.len()).rev().filter(|&index| chosen(index)) {
            let [low, high] = self.elements[index].ends;
            // Below this the nodes of an element would no longer differ.
            if high - low > 1e-12 * low.abs().max(high.abs()) {
                self.spare.push(self.elements.remove(index));
                self.pending.extend(halves([low, high]));
            }
        }
        let any = !self.pending.is_empty();
        self.build_pending(site, f64::INFINITY).map(|()| any)
    }

    /// Builds an element anew, which leaves the equations and the builder at it.
    pub fn revisit(&mut self, site: &mut Site, index: usize) -> Result<(), SolveError> {
        let element = &mut self.elements[index];
        site.equations.samples.of_element(site.problem, site.survey, element.ends)?;
        build(&mut self.builder, site, element)
    }

    /// Plans elements between two distances from the wall.
    fn cover(&mut self, site: &Site, phase: Phase, [mut inner, reach]: [f64; 2]) {
        let width = site.problem.constants.width();
        let last_sphaleron = (phase == Phase::Broken).then_some(site.equations.last_sphaleron);
        let corners = site.survey.side(phase).wide_corners.iter().copied().chain(last_sphaleron);
        while inner < reach {
            let stop = corners.clone().filter(|&corner| corner > inner).fold(reach, f64::min);
            let length = FIRST_LENGTH * width + GROWTH * inner;
            // No sliver is left before the stop.
            let outer = if stop - inner < 1.4 * length { stop } else { inner + length };
            self.pending.push(if phase == Phase::Broken {
                [inner, outer]
            } else {
                [-outer, -inner]
            });
            inner = outer;
        }
    }

    fn build_pending(&mut self, site: &mut Site, roughness: f64) -> Result<(), SolveError> {
        let (rules, width) = (&*RULES, site.problem.constants.width());
        let most = most_elements(site.equations);
        while let Some(ends) = self.pending.pop() {
            let (samples, length) = (&mut site.equations.samples, ends[1] - ends[0]);
            samples.of_element(site.problem, site.survey, ends)?;
            let is_rough = |&shape: &usize| {
                let values = samples.shape(shape);
                let misfit = rules.fine.mean(&rules.fine.pick(values))
                    - rules.coarse.mean(&rules.coarse.pick(values));
                misfit.abs() * length > roughness * site.survey.peaks[shape] * width.max(length)
            };
            let has_room = self.elements.len() + self.pending.len() < most / 2;
            if has_room
                && length > SHORTEST_GUESS * width
                && site.survey.shapes.iter().any(is_rough)
            {
                self.pending.extend(halves(ends));
                continue;
            }
            let mut element = Element { ends, ..self.spare.pop().unwrap_or_default() };
            build(&mut self.builder, site, &mut element)?;
            let place = self.elements.partition_point(|known| known.ends[0] < ends[0]);
            self.elements.insert(place, element);
        }
        Ok(())
    }
}

/// Enough for a few dozen jumps, but no more than a gigabyte holds.
pub fn most_elements(equations: &Equations) -> usize {
    (15_000_000 / equations.size().pow(2)).min(1000)
}

fn halves([low, high]: [f64; 2]) -> [[f64; 2]; 2] {
    let middle = low.midpoint(high);
    [[low, middle], [middle, high]]
}

/// The samples must be at the element's nodes.
fn build(
    builder: &mut ElementBuilder,
    site: &mut Site,
    element: &mut Element,
) -> Result<(), SolveError> {
    site.equations.evaluate(site.problem)?;
    builder.build(site.equations, site.problem.constants.scalar(Slot::Washout), element);
    element.sharpness = END_NODES.map(|node| site.equations.sharpness(site.problem, node));
    let profiles = site.problem.profiles().filter(|entry| entry.0.slot != Slot::SphaleronRate);
    element.shapes.clear();
    element.shapes.extend(
        profiles
            .map(|(_, _, shape)| END_NODES.map(|node| site.equations.samples.shape(shape)[node])),
    );
    Ok(())
}
