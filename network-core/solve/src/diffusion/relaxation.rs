//! The relaxation method of the appendix of arXiv:0908.2187, as a second opinion.
//!
//! Its midpoint rule for the first-order system is linear in the unknowns, so one step of
//! relaxation solves it. Unlike the paper's, the mesh is stretched and is halved for Richardson
//! extrapolation. It begins with no current, and ends with no slope, since a conserved density
//! does not vanish behind the wall.

use super::system::System;
use crate::error::SolveError;
use crate::potentials::{Piece, Potentials};
use crate::solution::Integral;
use crate::validate;
use crate::wall::Phase;
use baryo_ir::network::Slot;
use baryo_math::dense::Matrix;
use nalgebra::{DMatrix, DVector};

/// The mesh is halved until it has this many cells, or its blocks hold `MAX_STORAGE` numbers.
const MAX_CELLS: usize = 1 << 16;
const MAX_STORAGE: usize = 1 << 26;
/// Each cell builds L in full, which beyond this takes minutes.
const MAX_SPECIES: usize = 300;
/// Straight lines between this many points follow a profile to about 10⁻⁶.
const PROFILE_CELLS: usize = 1 << 14;
/// Richardson steps beyond the eighth order only amplify rounding.
const MAX_EXTRAPOLATIONS: usize = 3;
/// The mesh spans this many diffusion lengths: e⁻³⁶ is the precision of a double.
const REACH: f64 = 36.0;
/// The first mesh has this many cells for each factor of e in distance.
const CELLS_PER_E_FOLD: f64 = 3.0;
/// The first cell is no finer than this share of the wall's width. A thinner layer holds so little
/// that the extrapolation's own error covers it.
const FINEST: f64 = 1e-6;
/// The rounding of a sum over up to [`MAX_CELLS`] cells, as a share of the sum of their sizes.
const SUMMATION: f64 = 1e-12;

pub fn integral(system: System, tolerance: f64) -> Result<Integral, SolveError> {
    let (mut previous, mut last_change) = (f64::INFINITY, f64::INFINITY);
    let mut extrapolations = Vec::new();
    let rounding = rounding(system)?;
    let mut level = 0;
    loop {
        let z = mesh(system, 1 << level);
        let x = relax(system, &z, level)?;
        let (mut value, uncancelled) = integrate(system, &z, &x);
        for (order, entry) in (1..).zip(&mut extrapolations) {
            let coarse = std::mem::replace(entry, value);
            value += (value - coarse) / (4f64.powi(order) - 1.0);
        }
        if extrapolations.len() < MAX_EXTRAPOLATIONS {
            extrapolations.push(value);
        }
        let change = (value - previous).abs();
        // One small change may be luck, so the one before counts too. A level gains at least a
        // factor of 16 once it is extrapolated, and half of that is trusted.
        let mesh_error = (2.0 * change).max(last_change / 8.0);
        let error = mesh_error + rounding + SUMMATION * uncancelled;
        (previous, last_change) = (value, change);
        let is_exhausted = mesh_error < 0.1 * rounding || 2 * z.len() > most_cells(system);
        if error <= tolerance * value.abs() || (level >= 2 && is_exhausted) {
            return Ok(Integral { value, error, uncancelled });
        }
        level += 1;
    }
}

/// Summing the reactions into L rounds the slow ones. Repeated solves on one mesh show by how much.
fn rounding(system: System) -> Result<f64, SolveError> {
    let z = mesh(system, 1);
    let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
    for variant in 0..5 {
        let value = integrate(system, &z, &relax(system, &z, variant)?).0;
        (least, most) = (value.min(least), value.max(most));
    }
    // The range of five samples is about two standard deviations, so this is some seven of them.
    Ok(3.0 * (most - least))
}

/// Points in rising order, graded toward z = 0 and toward each corner of the profiles.
fn mesh(system: System, refinement: usize) -> Vec<f64> {
    let System { problem, survey, coordinates, .. } = system;
    let constants = problem.constants;
    // An eighth of the width resolves the wall.
    let mut steepest = problem.washout().max(8.0 / constants.width());
    let rates = constants[Slot::Rate].iter().zip(problem.layout.shapes_of(Slot::Rate));
    for (reaction, (rate, shape)) in problem.layout.reactions.iter().zip(rates) {
        let peak = rate.abs() * shape.map_or(1.0, |shape| survey.peaks[shape]);
        for &(species, _) in &reaction.legs {
            steepest = steepest.max(
                (peak / (constants[Slot::K][species] * constants[Slot::Diffusion][species])).sqrt(),
            );
        }
    }
    let scale = steepest.recip().max(FINEST * constants.width());
    let slowest = coordinates.slowest_drift();

    let mut z = vec![0.0];
    for phase in Phase::BOTH {
        let side = survey.side(phase);
        let is_unsettled = |&station: &usize| {
            let moves = |&s: &usize| {
                (side.shape(s)[station] - side.limits[s]).abs() > 1e-15 * survey.peaks[s]
            };
            survey.shapes.iter().any(moves)
        };
        let last = (0..side.z.len() - 1).rfind(is_unsettled);
        let end = last.map_or(0.0, |station| side.z[station + 1].abs()) + REACH / slowest;
        let mut graded = |from: f64, to: f64| {
            let span = ((to - from).abs() / scale).asinh();
            let cells = (CELLS_PER_E_FOLD * span).ceil() as usize * refinement;
            let offsets = (1..cells).map(|i| scale * (span * i as f64 / cells as f64).sinh());
            z.extend(
                offsets
                    .map(|offset| from + offset.copysign(to - from))
                    .chain([from, to])
                    .map(|x| phase.sign() * x + 0.0),
            );
        };
        let mut inner = 0.0;
        for &corner in side.corners.iter().filter(|&&corner| corner < end) {
            graded(inner, 0.5 * (inner + corner));
            graded(corner, 0.5 * (inner + corner));
            inner = corner;
        }
        graded(inner, end);
    }
    z.sort_by(f64::total_cmp);
    z.dedup();
    z
}

/// The coordinates at each point of the mesh.
fn relax(system: System, z: &[f64], variant: usize) -> Result<Vec<DVector<f64>>, SolveError> {
    let size = system.coordinates.size();
    validate::size(system.problem.layout.species.len(), MAX_SPECIES)?;
    let drift = DMatrix::from_diagonal(&DVector::from_column_slice(&system.coordinates.drift));
    let to_coordinates = copy(&system.coordinates.to_species);
    // Eliminating from the front leaves x′ = response · x + offset at each point. Unlike a
    // recurrence for x itself, this has no terms of size 1/h that must cancel.
    let (mut response, mut offset) = (drift.clone(), DVector::zeros(size));
    let mut steps = Vec::with_capacity(z.len());
    for cell in z.windows(2) {
        let h = cell[1] - cell[0];
        let (collision, source) = coefficients(system, cell[0] + 0.5 * h, variant)?;
        let collision = &to_coordinates * collision * to_coordinates.transpose() * (0.5 * h);
        let source = &to_coordinates * source * (0.5 * h);
        // Across the cell x grows by link · (x at its end) + shift.
        let factors =
            (&response + (&collision - &drift) * 0.5 + DMatrix::identity(size, size) / h).lu();
        let solved =
            factors.solve(&(&response + &collision)).zip(factors.solve(&(&offset - &source)));
        let (link, shift) = solved.ok_or(SolveError::OutOfRange)?;
        let pull = &response + &collision - &drift;
        response += collision * 2.0 - &pull * &link;
        offset -= source * 2.0 + pull * &shift;
        steps.push((link, shift));
    }
    let mut x = vec![response.lu().solve(&-offset).ok_or(SolveError::OutOfRange)?];
    for (link, shift) in steps.iter().rev() {
        let end = &x[x.len() - 1];
        x.push(end - (link * end + shift));
    }
    x.reverse();
    Ok(x)
}

/// L and S at one z. Each `variant` rounds L differently.
fn coefficients(
    system: System,
    z: f64,
    variant: usize,
) -> Result<(DMatrix<f64>, DVector<f64>), SolveError> {
    let System { problem, survey, plan, .. } = system;
    let (layout, constants, size) =
        (problem.layout, problem.constants, problem.layout.species.len());
    let mut shapes = Vec::new();
    survey.evaluator.evaluate(problem, &[z], &mut shapes);
    survey.validate(problem, &[z], |shape| &shapes[shape..=shape])?;

    let mut rates = vec![0.0; layout.reactions.len()];
    for reaction in &plan.reactions {
        let jitter = 1.0 + f64::EPSILON * (variant * (1 + reaction.index % 5)) as f64;
        let shape = reaction.profile.as_ref().map_or(1.0, |(shape, _)| shapes[*shape]);
        rates[reaction.index] = jitter * constants[Slot::Rate][reaction.index] * shape;
    }
    let mut collision = DMatrix::zeros(size, size);
    problem.kernel.matrix(&rates, collision.as_mut_slice());
    let mut source = DVector::zeros(size);
    for &(index, shape) in &plan.sources {
        for &(species, weight) in &layout.sources[index].legs {
            source[species] += weight * constants[Slot::Source][index] * shapes[shape];
        }
    }
    Ok((collision, source))
}

/// The integral of n_left by the midpoint rule, and the same without cancellation.
fn integrate(system: System, z: &[f64], x: &[DVector<f64>]) -> (f64, f64) {
    let channels = copy(&system.coordinates.channels);
    let left = channels.column(channels.ncols() - 1);
    let (mut value, mut uncancelled) = (0.0, 0.0);
    for (z, x) in z.windows(2).zip(x.windows(2)).filter(|(z, _)| z[0] < 0.0) {
        let weight = (z[1] - z[0]) * (0.5 * system.problem.washout() * (z[0] + z[1])).exp();
        let terms = (&x[0] + &x[1]).component_mul(&left) * (0.5 * weight);
        value += terms.sum();
        uncancelled += terms.abs().sum();
    }
    (value, uncancelled)
}

/// Straight lines between the points of one fine mesh.
pub fn potentials(system: System) -> Result<Potentials, SolveError> {
    let species = system.problem.layout.species.len();
    let mut potentials = Potentials { species, ..Potentials::default() };
    if system.plan.unknowns == 0 {
        return Ok(potentials);
    }
    let z = mesh(system, (PROFILE_CELLS.min(most_cells(system)) / mesh(system, 1).len()).max(1));
    let x = relax(system, &z, 0)?;
    let to_species = copy(&system.coordinates.to_species).transpose();
    let u: Vec<_> = x.iter().map(|x| &to_species * x).collect();
    for (z, u) in z.windows(2).zip(u.windows(2)) {
        let (phase, outer) = if z[0] < 0.0 { (Phase::Symmetric, 0) } else { (Phase::Broken, 1) };
        let mut series = Matrix::default();
        series.reset(2, species);
        for i in 0..species {
            series[(0, i)] = 0.5 * (u[0][i] + u[1][i]);
            series[(1, i)] = (u[1 - outer][i] - u[outer][i]) / 12f64.sqrt();
        }
        potentials.side_mut(phase).pieces.push(Piece {
            inner: z[1 - outer].abs(),
            outer: z[outer].abs(),
            series,
        });
    }
    potentials.side_mut(Phase::Symmetric).pieces.reverse();
    potentials.side_mut(Phase::Broken).tails.extend(u.last().map(|u| (0.0, u.as_slice().to_vec())));
    Ok(potentials)
}

fn most_cells(system: System) -> usize {
    MAX_CELLS.min(MAX_STORAGE / system.plan.unknowns.pow(2))
}

fn copy(matrix: &Matrix) -> DMatrix<f64> {
    DMatrix::from_fn(matrix.rows(), matrix.columns(), |i, j| matrix[(i, j)])
}
