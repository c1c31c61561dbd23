//! One side of the wall: a sweep from far away in to z = 0, and one back out.

use super::direction::Direction::Outward;
use super::direction::Equations;
use super::direction::Equations::{Adjoint, Direct};
use super::element::{self, Element};
use super::local::{self, Context, LocalSolution, zero};
use super::mesh::Mesh;
use super::modes::Eigenbasis;
use super::rates::WeakTerm;
use crate::diffusion::legendre::{Galerkin, MAX_MOMENTS};
use crate::diffusion::system::System;
use crate::error::SolveError;
use crate::wall::Phase;
use baryo_ir::network::Slot;
use baryo_math::dense::lanes::arithmetic;
use baryo_math::dense::{Matrix, add_scaled, dot, padded};
use baryo_math::with_simd;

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
        let terms =
            driving.forces.row(channel)[..solved.terms()].iter().zip(solved.values.each_row());
        self.element.interval.length() * terms.map(|(force, row)| force * row[channel]).sum::<f64>()
    }
}

pub struct Side {
    pub phase: Phase,
    pub basis: Eigenbasis,
    pub mesh: Mesh,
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
    scratch: local::Scratch,
}

impl Side {
    pub fn new(phase: Phase) -> Self {
        let (basis, mesh, inward, outward, beyond, cells, weights, scratch) = Default::default();
        Self { phase, basis, mesh, inward, outward, beyond, cells, weights, scratch }
    }

    /// From the outermost inward.
    pub fn cells(&self) -> &[Cell] {
        &self.cells[..self.mesh.count()]
    }

    /// The reflection at z = 0, if there are any elements.
    pub fn reflection(&self) -> Option<&Matrix> {
        self.cells().last().map(|cell| &cell.element.inner_reflection)
    }

    pub fn sweep_in(
        &mut self,
        system: System,
        galerkin: &Galerkin,
        scratch: &mut element::Scratch,
    ) -> Result<(), SolveError> {
        let count = self.mesh.count();
        if self.cells.len() < count {
            self.cells.resize_with(count, Cell::default);
        }
        self.start(system);
        self.basis.pair(&scratch.rates.strong);
        let given = system.plan.channels.len()..system.coordinates.channels.columns();
        for (index, interval) in self.mesh.intervals().rev().enumerate() {
            let (outer, rest) = self.cells.split_at_mut(index);
            let Cell { element, solutions } = &mut rest[0];
            element.interval = interval;
            if interval.inner < self.mesh.settled {
                match self.mesh.samples(interval) {
                    Some(samples) => element.samples.copy_from(samples),
                    None => element.samples.take(system, self.phase, interval, galerkin)?,
                }
                element.channels.clone_from(&scratch.rates.strong);
            } else {
                element.samples.clear(system.problem.layout.shapes, galerkin);
                element.channels.clear();
            }
            let outer = outer.last().filter(|_| interval.outer < self.mesh.settled);
            let reflection = outer.map(|cell| &cell.element.inner_reflection);
            element.condense(&self.basis, galerkin, reflection, scratch);
            drive(system, self.phase, galerkin, element, solutions, &mut self.weights);
            for ((solution, inward), equations) in
                solutions.iter_mut().zip(&mut self.inward).zip(Equations::BOTH)
            {
                let context = Context { element, basis: &self.basis, equations };
                solution.sweep_in(context, given.clone(), inward, &mut self.scratch);
            }
        }
        Ok(())
    }

    pub fn sweep_out(&mut self, weak: &[WeakTerm]) {
        for Cell { element, solutions } in self.cells[..self.mesh.count()].iter_mut().rev() {
            for ((solution, outward), equations) in
                solutions.iter_mut().zip(&mut self.outward).zip(Equations::BOTH)
            {
                let context = Context { element, basis: &self.basis, equations };
                solution.sweep_out(context, outward, &mut self.scratch);
                weak.iter().for_each(|term| solution.add_weak_force(element, term));
            }
        }
    }

    /// Each term of this side's share in the integral of n_left: as the weight times u from the
    /// direct solution, or as the source times ψ from the adjoint one. The weak forces count as
    /// sources.
    pub fn contributions(&self, equations: Equations) -> impl Iterator<Item = f64> {
        let inside = self.cells().iter().flat_map(move |cell| {
            let channels = 0..cell.solutions[Direct].forces.rows();
            let given = channels.filter(|channel| !cell.element.channels.contains(channel));
            given.map(move |channel| cell.overlap(equations, channel))
        });
        inside.chain((equations == Direct).then(|| dot(&self.beyond, &self.outward[Direct])))
    }

    /// Sets the amplitudes that arrive from beyond the mesh.
    fn start(&mut self, system: System) {
        let size = self.basis.size();
        for amplitudes in self.inward.iter_mut().chain(&mut self.outward).chain([&mut self.beyond])
        {
            zero(amplitudes, size);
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
        let (washout, interval) = (problem.washout(), element.interval);
        weights.resize(galerkin.points.len(), 0.0);
        with_simd!(simd => for (weight, &xi) in weights.iter_mut().zip(&galerkin.points) {
            *weight = arithmetic(simd).suppressed([1.0], washout * interval.distance(xi))[0];
        });
        let mut moments = [0.0; padded(MAX_MOMENTS)];
        galerkin.moments.apply(true, 1.0, weights, &mut moments);
        adjoint.forces.row_mut(channels - 1)[..terms].copy_from_slice(&moments[..terms]);
    }
}
