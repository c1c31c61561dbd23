//! The two things that the method is asked for: the integral of n_left, and the profiles.

use super::adapt::Spectral;
use super::eigenproblem::Eigensolver;
use super::mesh::Goal;
use super::{estimate, fields};
use crate::diffusion::legendre::{Galerkin, MAX_TERMS};
use crate::diffusion::system::System;
use crate::error::SolveError;
use crate::potentials::Potentials;
use crate::solution::Integral;
use crate::wall::Phase;
use baryo_ir::network::Slot;
use baryo_math::dense::lanes::LANES;

/// Fewer polynomials would need so many more elements that nothing is gained.
const FEWEST_TERMS: usize = 6;
/// A profile's error goes as what the polynomials leave out, and that of Y_B as its square. So
/// profiles get this many, and a first mesh for a tolerance that is [`PROFILE_MARGIN`] as large.
const PROFILE_TERMS: usize = 12;
const PROFILE_MARGIN: f64 = 1e-3;
/// QR steps give a species' u to about ε √(k_max/k). Beyond this ratio of k's, that would show.
const MAX_QR_SPREAD: f64 = 1e10;
/// The polynomials follow a mode to 10⁻⁸ over this many of its e-folds.
const E_FOLDS_IN_AN_ELEMENT: f64 = 6.0;
/// Sensitivities are integrated over this many diffusion lengths, which leaves out e⁻²⁵.
const REACH: f64 = 25.0;

impl Spectral {
    /// The integral of n_left, to the relative `tolerance` if that can be reached.
    pub fn integral(&mut self, system: System, tolerance: f64) -> Result<Integral, SolveError> {
        // On the first mesh, each further polynomial gains about one digit.
        let digits = -tolerance.log10();
        let terms = match (digits + 2.0).round() as usize {
            ..6 => FEWEST_TERMS,
            // Seven would take as long as a whole chunk of them.
            terms => terms.clamp(LANES, MAX_TERMS),
        };
        let galerkin = Galerkin::get(terms);
        self.start_mesh(system, galerkin, tolerance, Goal::Integral)?;
        self.accurate_integral(system, galerkin, tolerance)
    }

    /// The profiles and the sensitivities. The modes of the integral serve again, unless they are
    /// too coarse for a profile.
    pub fn fields(
        &mut self,
        system: System,
        tolerance: f64,
    ) -> Result<(Potentials, Vec<f64>), SolveError> {
        if system.plan.unknowns == 0 {
            return Ok(fields::zero(system));
        }
        let galerkin = Galerkin::get(PROFILE_TERMS);
        self.start_mesh(system, galerkin, PROFILE_MARGIN * tolerance, Goal::Profiles)?;
        let k = &system.problem.constants[Slot::K];
        let spread =
            k.iter().fold(0.0, |a, &b| b.max(a)) / k.iter().fold(f64::MAX, |a, &b| b.min(a));
        let has_jacobi = self.found_by == Some(Eigensolver::Jacobi);
        if has_jacobi
            || spread > MAX_QR_SPREAD
            || self.bounded_integral(system, galerkin, tolerance)?.is_none()
        {
            if !has_jacobi {
                self.find_modes(system, Eigensolver::Jacobi, 0)?;
            }
            self.adapt(system, galerkin, tolerance, |spectral, _| {
                estimate::rounding(&spectral.sides, 1.0)
            })?;
        }
        for side in &mut self.sides {
            let decays = side.basis.modes.iter().flat_map(|modes| modes.decay.iter().copied());
            let washout =
                if side.phase == Phase::Symmetric { system.problem.washout() } else { 0.0 };
            let finest = E_FOLDS_IN_AN_ELEMENT / decays.fold(washout, f64::max);
            let distance = REACH / system.coordinates.slowest_drift();
            side.mesh.cover_modes(&system.survey.side(side.phase).corners, finest, distance);
        }
        self.pass(system, galerkin)?;
        Ok(fields::read(system, &self.sides))
    }

    fn start_mesh(
        &mut self,
        system: System,
        galerkin: &Galerkin,
        tolerance: f64,
        goal: Goal,
    ) -> Result<(), SolveError> {
        // A weak force is left out of the profiles, and its error in the integral is of second order.
        self.weakest = if goal == Goal::Integral { tolerance.sqrt() } else { 0.0 };
        self.sides
            .iter_mut()
            .try_for_each(|side| side.mesh.start(system, side.phase, galerkin, tolerance, goal))
    }
}
