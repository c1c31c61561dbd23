//! One side of the wall: a sweep from far away in to z = 0, and one back out.

use super::element::{Element, Scratch};
use super::flow::{Equations, Flow, Stage};
use super::legendre::Rule;
use super::medium::Medium;
use super::mesh::Mesh;
use crate::dense::{Matrix, add_scaled, dot, padded};
use crate::solver::{Phase, Reduced, SolveError};

/// An element with its direct and its adjoint solution.
#[derive(Default)]
pub struct Cell {
    pub element: Element,
    pub flows: [Flow; 2],
}

pub struct Side {
    pub phase: Phase,
    pub medium: Medium,
    pub mesh: Mesh,
    /// The reflection at z = 0.
    pub reflection: Matrix,
    /// For each of the equations, the inward amplitudes at z = 0 that are not reflections.
    pub inward: [Vec<f64>; 2],
    /// For each of the equations, the outward amplitudes: at z = 0, and after the sweep at the mesh's end.
    pub outward: [Vec<f64>; 2],
    /// What each outward amplitude at the mesh's end adds to the integral of n_left beyond it.
    /// The adjoint's inward amplitudes there are the same numbers.
    pub beyond: Vec<f64>,
    /// From the outermost inward. Those past the mesh's count are kept for their memory.
    cells: Vec<Cell>,
    weights: Vec<f64>,
}

impl Side {
    pub fn new(phase: Phase) -> Self {
        let (medium, mesh, reflection, inward, outward, beyond, cells, weights) =
            Default::default();
        Self { phase, medium, mesh, reflection, inward, outward, beyond, cells, weights }
    }

    /// From the outermost inward.
    pub fn cells(&self) -> &[Cell] {
        &self.cells[..self.mesh.count()]
    }

    pub fn sweep_in(
        &mut self,
        reduced: Reduced,
        rule: &Rule,
        scratch: &mut Scratch,
    ) -> Result<(), SolveError> {
        let (size, count) = (reduced.plan.unknowns, self.mesh.count());
        if self.cells.len() < count {
            self.cells.resize_with(count, Cell::default);
        }
        self.reflection.reset(size, size);
        self.start(reduced);
        for (index, interval) in self.mesh.intervals().rev().enumerate() {
            let Cell { element, flows } = &mut self.cells[index];
            element.interval = interval;
            if interval.inner < self.mesh.settled {
                element.samples.take(reduced, self.phase, interval, rule)?;
                element.channels = reduced.plan.channels.len();
            } else {
                element.samples.clear(reduced.problem.layout.shapes, rule);
                element.channels = 0;
            }
            if interval.outer < self.mesh.settled {
                element.reflection.get_or_insert_default().copy_from(&self.reflection);
            } else {
                element.reflection = None;
            }
            element.condense(reduced, &self.medium, rule, scratch, &mut self.reflection);
            drive(reduced, self.phase, rule, element, flows, &mut self.weights);
            for ((flow, inward), equations) in
                flows.iter_mut().zip(&mut self.inward).zip(Equations::BOTH)
            {
                flow.sweep_in(Stage { element, medium: &self.medium, equations }, inward);
            }
        }
        Ok(())
    }

    pub fn sweep_out(&mut self) {
        for Cell { element, flows } in self.cells[..self.mesh.count()].iter_mut().rev() {
            for ((flow, outward), equations) in
                flows.iter_mut().zip(&mut self.outward).zip(Equations::BOTH)
            {
                flow.sweep_out(Stage { element, medium: &self.medium, equations }, outward);
            }
        }
    }

    /// Each term of this side's share in the integral of n_left: as the weight times u from the
    /// direct solution, or as the source times ψ from the adjoint one.
    pub fn contributions(&self, equations: Equations) -> impl Iterator<Item = f64> {
        let inside = self.cells().iter().flat_map(move |Cell { element, flows }| {
            let (solved, driving) = (&flows[equations as usize], &flows[1 - equations as usize]);
            (element.channels..driving.forces.rows()).map(move |channel| {
                let terms = driving.forces.row(channel).iter().zip(0..solved.values.rows());
                let sum: f64 = terms.map(|(force, a)| force * solved.values[(a, channel)]).sum();
                element.interval.length() * sum
            })
        });
        inside.chain((equations == Equations::Direct).then(|| dot(&self.beyond, &self.outward[0])))
    }

    /// Sets the amplitudes that arrive from beyond the mesh.
    fn start(&mut self, reduced: Reduced) {
        let size = reduced.plan.unknowns;
        for amplitudes in self.inward.iter_mut().chain(&mut self.outward).chain([&mut self.beyond])
        {
            amplitudes.clear();
            amplitudes.resize(padded(size), 0.0);
        }
        if self.phase == Phase::Symmetric {
            let (modes, washout) = (&self.medium.modes[1], reduced.problem.washout());
            let left = modes.by_channel.row(modes.by_channel.rows() - 1);
            let weight = (-washout * self.mesh.end()).exp();
            for ((beyond, left), decay) in
                self.beyond[..size].iter_mut().zip(left).zip(&modes.decay)
            {
                *beyond = weight * left / (decay + washout);
            }
            self.inward[1].copy_from_slice(&self.beyond);
        }
    }
}

/// Writes the forces that are given: the sources, and for the adjoint the weight of n_left.
fn drive(
    reduced: Reduced,
    phase: Phase,
    rule: &Rule,
    element: &Element,
    flows: &mut [Flow; 2],
    weights: &mut Vec<f64>,
) {
    let Reduced { problem, plan, frame, .. } = reduced;
    let (channels, terms) = (frame.channels.columns(), rule.terms);
    let [direct, adjoint] = flows;
    direct.forces.reset(channels, terms);
    adjoint.forces.reset(channels, terms);
    for (channel, &(source, shape)) in (plan.channels.len()..).zip(&plan.sources) {
        let forces = direct.forces.row_mut(channel);
        add_scaled(forces, problem.constants.sources[source], element.samples.moments.row(shape));
        forces[terms..].fill(0.0);
    }
    if phase == Phase::Symmetric {
        let weight = |&xi: &f64| (-problem.washout() * element.interval.distance(xi)).exp();
        weights.clear();
        weights.extend(rule.points.iter().map(weight));
        let mut moments = [0.0; 2 * super::legendre::MAX_TERMS];
        rule.moments.apply(true, 1.0, weights, &mut moments);
        adjoint.forces.row_mut(channels - 1)[..terms].copy_from_slice(&moments[..terms]);
    }
}
