//! What a solver learns of a point besides Y_B, for the checks of its assumptions.

use crate::problem::Problem;
use crate::wall::{self, Survey, WallFault};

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
}

impl Diagnosis {
    /// Forgets the last point.
    pub(crate) fn clear(&mut self) {
        self.wall = None;
        self.blank_sources.clear();
        self.largest_potentials.clear();
        self.parts.clear();
    }

    pub(crate) fn read_survey(&mut self, problem: Problem, survey: &Survey) {
        self.wall = wall::judge(problem, survey);
        self.blank_sources.extend(survey.blank_sources(problem));
    }
}
