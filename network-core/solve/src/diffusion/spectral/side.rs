//! One side of the wall: a sweep from far away in to z = 0, and one back out.

use super::direction::Direction::Outward;
use super::direction::Equations;
use super::direction::Equations::{Adjoint, Direct};
use super::element::{Element, Scratch};
use super::local::{Context, LocalSolution};
use super::mesh::Mesh;
use super::modes::Eigenbasis;
use crate::diffusion::legendre::{Galerkin, MAX_TERMS};
use crate::diffusion::system::System;
use crate::error::SolveError;
use crate::wall::Phase;
use baryo_ir::network::Slot;
use baryo_math::dense::{Matrix, add_scaled, dot, padded};

/// An element with its direct and its adjoint solution.
#[derive(Default)]
pub struct Cell {
    pub element: Element,
    pub solutions: [LocalSolution; 2],
}

impl Cell {
    /// The integral of one solution's potential in a channel times the other's force there.
    pub fn overlap(&self, equations: Equations, channel: usize) -> f64 {
        let (solved, driving) = (&self.solutions[equations], &self.solutions[equations.other()]);
        let terms = driving.forces.row(channel).iter().zip(0..solved.values.rows());
        self.element.interval.length()
            * terms.map(|(force, a)| force * solved.values[(a, channel)]).sum::<f64>()
    }
}

pub struct Side {
    pub phase: Phase,
    pub basis: Eigenbasis,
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
        let (basis, mesh, reflection, inward, outward, beyond, cells, weights) = Default::default();
        Self { phase, basis, mesh, reflection, inward, outward, beyond, cells, weights }
    }

    /// From the outermost inward.
    pub fn cells(&self) -> &[Cell] {
        &self.cells[..self.mesh.count()]
    }

    pub fn sweep_in(
        &mut self,
        system: System,
        galerkin: &Galerkin,
        scratch: &mut Scratch,
    ) -> Result<(), SolveError> {
        let (size, count) = (system.plan.unknowns, self.mesh.count());
        if self.cells.len() < count {
            self.cells.resize_with(count, Cell::default);
        }
        self.reflection.reset(size, size);
        self.start(system);
        for (index, interval) in self.mesh.intervals().rev().enumerate() {
            let Cell { element, solutions } = &mut self.cells[index];
            element.interval = interval;
            if interval.inner < self.mesh.settled {
                element.samples.take(system, self.phase, interval, galerkin)?;
                element.channels = system.plan.channels.len();
            } else {
                element.samples.clear(system.problem.layout.shapes, galerkin);
                element.channels = 0;
            }
            if interval.outer < self.mesh.settled {
                element.reflection.get_or_insert_default().copy_from(&self.reflection);
            } else {
                element.reflection = None;
            }
            element.condense(system, &self.basis, galerkin, scratch, &mut self.reflection);
            drive(system, self.phase, galerkin, element, solutions, &mut self.weights);
            for ((solution, inward), equations) in
                solutions.iter_mut().zip(&mut self.inward).zip(Equations::BOTH)
            {
                solution.sweep_in(Context { element, basis: &self.basis, equations }, inward);
            }
        }
        Ok(())
    }

    pub fn sweep_out(&mut self) {
        for Cell { element, solutions } in self.cells[..self.mesh.count()].iter_mut().rev() {
            for ((solution, outward), equations) in
                solutions.iter_mut().zip(&mut self.outward).zip(Equations::BOTH)
            {
                solution.sweep_out(Context { element, basis: &self.basis, equations }, outward);
            }
        }
    }

    /// Each term of this side's share in the integral of n_left: as the weight times u from the
    /// direct solution, or as the source times ψ from the adjoint one.
    pub fn contributions(&self, equations: Equations) -> impl Iterator<Item = f64> {
        let inside = self.cells().iter().flat_map(move |cell| {
            let channels = cell.element.channels..cell.solutions[Direct].forces.rows();
            channels.map(move |channel| cell.overlap(equations, channel))
        });
        inside.chain((equations == Direct).then(|| dot(&self.beyond, &self.outward[Direct])))
    }

    /// Sets the amplitudes that arrive from beyond the mesh.
    fn start(&mut self, system: System) {
        let size = system.plan.unknowns;
        for amplitudes in self.inward.iter_mut().chain(&mut self.outward).chain([&mut self.beyond])
        {
            amplitudes.clear();
            amplitudes.resize(padded(size), 0.0);
        }
        if self.phase == Phase::Symmetric {
            let (modes, washout) = (&self.basis.modes[Outward], system.problem.washout());
            let left = modes.by_channel.row(modes.by_channel.rows() - 1);
            let weight = (-washout * self.mesh.end()).exp();
            for ((beyond, left), decay) in
                self.beyond[..size].iter_mut().zip(left).zip(&modes.decay)
            {
                *beyond = weight * left / (decay + washout);
            }
            self.inward[Adjoint].copy_from_slice(&self.beyond);
        }
    }
}

/// Writes the forces that are given: the sources, and for the adjoint the weight of n_left.
fn drive(
    system: System,
    phase: Phase,
    galerkin: &Galerkin,
    element: &Element,
    solutions: &mut [LocalSolution; 2],
    weights: &mut Vec<f64>,
) {
    let System { problem, plan, coordinates, .. } = system;
    let (channels, terms) = (coordinates.channels.columns(), galerkin.terms);
    let [direct, adjoint] = solutions;
    direct.forces.reset(channels, terms);
    adjoint.forces.reset(channels, terms);
    for (channel, &(source, shape)) in (plan.channels.len()..).zip(&plan.sources) {
        let forces = direct.forces.row_mut(channel);
        add_scaled(
            forces,
            problem.constants[Slot::Source][source],
            element.samples.moments.row(shape),
        );
        forces[terms..].fill(0.0);
    }
    if phase == Phase::Symmetric {
        let weight = |&xi: &f64| (-problem.washout() * element.interval.distance(xi)).exp();
        weights.clear();
        weights.extend(galerkin.points.iter().map(weight));
        let mut moments = [0.0; 2 * MAX_TERMS];
        galerkin.moments.apply(true, 1.0, weights, &mut moments);
        adjoint.forces.row_mut(channels - 1)[..terms].copy_from_slice(&moments[..terms]);
    }
}
