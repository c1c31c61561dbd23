//! The reactions that Y_B can do without.

use super::scene::Scene;
use super::timescales::Clock;
use crate::error::Error;
use crate::model::Point;
use baryo_solve::Solution;
use serde::Serialize;

/// Reactions that can all be dropped at once, as a solve without them has confirmed.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Droppable {
    /// The relative change of Y_B that was allowed.
    pub tolerance: f64,
    /// In the model's order. Those whose rate is zero or infinite are not listed.
    pub reactions: Vec<String>,
    /// Y_B without them.
    #[serde(rename = "Y_B")]
    pub y_b: f64,
    /// Its relative change.
    pub change: f64,
    /// How many sets were tried, with one solve each.
    pub solves: usize,
}

impl Point {
    /// Finds reactions whose joint loss changes Y_B by less than the relative `tolerance`.
    ///
    /// The sensitivities only propose them, since a very fast reaction has a small one too. The set
    /// is large, but need not be the largest.
    pub fn droppable(&mut self, tolerance: f64) -> Result<Droppable, Error> {
        if !(tolerance > 0.0 && tolerance < 1.0) {
            return Err(Error::input(format!(
                "the change of Y_B to allow must lie between 0 and 1, not {tolerance}"
            )));
        }
        let (mut point, accuracy) = (self.clone(), self.choices.tolerance.min(tolerance / 100.0));
        let (fields, effects) = point.tolerance(accuracy)?.fields_and_sensitivities()?;
        let full = fields.solution;

        let scene = Scene::new(self)?;
        let ratios = Clock::new(&scene)?.ratios;
        let is_candidate = |&r: &usize| {
            scene.is_active(r) && scene.ahead[r].is_finite() && effects[r].abs() <= tolerance
        };
        let mut candidates: Vec<_> = scene.reactions().filter(is_candidate).collect();
        candidates.sort_by(|&a, &b| effects[a].abs().total_cmp(&effects[b].abs()));
        let (slow, fast): (Vec<_>, Vec<_>) = candidates.iter().partition(|&&r| ratios[r] <= 1.0);

        let mut search =
            Search { point, full, tolerance, dropped: Vec::new(), y_b: full.y_b, solves: 0 };
        search.drop_most_of(&slow);
        search.drop_most_of(&fast);
        let Search { mut dropped, y_b, solves, .. } = search;
        dropped.sort_unstable();
        let change = if y_b == full.y_b { 0.0 } else { y_b / full.y_b - 1.0 };
        Ok(Droppable { tolerance, reactions: scene.reaction_names(dropped), y_b, change, solves })
    }
}

struct Search {
    /// With the dropped reactions off.
    point: Point,
    full: Solution,
    tolerance: f64,
    dropped: Vec<usize>,
    y_b: f64,
    solves: usize,
}

impl Search {
    /// Drops them all if Y_B allows it, and otherwise tries each half.
    fn drop_most_of(&mut self, reactions: &[usize]) {
        if reactions.is_empty() {
            return;
        }
        let factors = self.point.choices.rate_factors.clone();
        reactions.iter().for_each(|&reaction| self.point.choices.rate_factors[reaction] = 0.0);
        self.solves += 1;
        let is_close = |trial: &Solution| {
            let errors = trial.absolute_error + self.full.absolute_error;
            (trial.y_b - self.full.y_b).abs() + errors <= self.tolerance * self.full.y_b.abs()
        };
        if let Some(trial) = self.point.solve().ok().filter(is_close) {
            self.dropped.extend(reactions);
            self.y_b = trial.y_b;
            return;
        }
        self.point.choices.rate_factors = factors;
        if reactions.len() > 1 {
            let (first, second) = reactions.split_at(reactions.len() / 2);
            self.drop_most_of(first);
            self.drop_most_of(second);
        }
    }
}
