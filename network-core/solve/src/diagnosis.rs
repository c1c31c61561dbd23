//! What a solver learns of a point besides Y_B, for the checks of its assumptions.

use crate::problem::Problem;
use crate::wall::{self, Misplacement, Phase, Survey, WallFault};
use baryo_ir::network::Slot;

/// Above this share of its peak, the rate behind the wall shows in the digits of Y_B.
const ACTIVE: f64 = 1e-6;

/// The findings of the last survey, and of the solve that followed it, if one did.
#[derive(Clone, Debug, Default)]
pub struct Diagnosis {
    /// What is wrong with the wall.
    pub wall: Option<WallFault>,
    /// The sources that are 0 wherever they were sampled, though their formulas do not show why.
    pub blank_sources: Vec<usize>,
    /// About the largest |u| of each species, in GeV³. Empty without a solve.
    pub largest_potentials: Vec<f64>,
    /// The part of Y_B that each source gives. Empty without a solve.
    pub parts: Vec<f64>,
    /// The part that the force on each species gives. The moment solver finds this list and the last
    /// only along with the profiles.
    pub force_parts: Vec<f64>,
    /// Whether a sphaleron rate that depends on z stays large enough behind the wall to matter.
    pub has_active_sphalerons: bool,
}

impl Diagnosis {
    /// Whether a solve followed the survey.
    pub fn is_solved(&self) -> bool {
        !self.parts.is_empty() || !self.largest_potentials.is_empty()
    }

    /// Forgets the last point.
    pub(crate) fn clear(&mut self) {
        self.wall = None;
        self.blank_sources.clear();
        self.largest_potentials.clear();
        self.parts.clear();
        self.force_parts.clear();
        self.has_active_sphalerons = false;
    }

    pub(crate) fn read_survey(&mut self, problem: Problem, survey: &Survey) {
        self.wall = wall::judge(problem, survey);
        let shape = problem.layout.shapes_of(Slot::SphaleronRate)[0];
        if let Some(shape) = shape.filter(|_| problem.constants.scalar(Slot::SphaleronRate) != 0.0)
        {
            // Such a rate follows the wall wherever it is.
            self.wall.take_if(|fault| {
                matches!(fault.misplacement, Misplacement::Ahead | Misplacement::Behind)
            });
            let behind = survey.side(Phase::Broken).limits[shape];
            self.has_active_sphalerons = behind.abs() > ACTIVE * survey.peaks[shape];
        }
        self.blank_sources.extend(survey.blank_sources(problem));
    }
}
