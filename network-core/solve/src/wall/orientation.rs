//! Whether the wall is where the equations expect it: at z = 0, with the broken phase behind it.

use super::phase::Phase;
use super::survey::Survey;
use crate::problem::Problem;
use baryo_ir::network::Slot;

/// A field that changes by less than this share of its size makes no wall.
const LEAST_CHANGE: f64 = 1e-3;
/// At z = 0 the field must have made at least this share of its change, and have as much left. For
/// a wall tanh(z/L), that allows a shift of 1.1 L.
const MARGIN: f64 = 0.1;

/// What is wrong with a wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misplacement {
    /// The broken phase is at z < 0.
    Mirrored,
    /// The two sides are the same.
    Absent,
    /// The wall lies at z < 0.
    Ahead,
    /// The wall lies at z > 0.
    Behind,
    /// The order parameter is far from 0 on both sides.
    BrokenOnBothSides,
}

/// A misplaced wall, and what shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WallFault {
    /// What is wrong.
    pub misplacement: Misplacement,
    /// The reaction that was judged by, for want of an order parameter.
    pub witness: Option<usize>,
}

/// The size of a field far ahead of the wall, just ahead, just behind, and far behind.
type Course = [f64; 4];

pub fn judge(problem: Problem, survey: &Survey) -> Option<WallFault> {
    let factor = problem.constants.scalar(Slot::OrderParameter);
    if factor.is_nan() {
        return judge_by_rates(problem, survey);
    }
    let shape = problem.layout.shapes_of(Slot::OrderParameter)[0];
    let field @ [ahead, .., behind] = course(survey, factor, shape)?;
    let is_never_restored = ahead > MARGIN * behind;
    let misplacement =
        misplacement(field).or(is_never_restored.then_some(Misplacement::BrokenOnBothSides))?;
    Some(WallFault { misplacement, witness: None })
}

/// A rate that breaks a charge goes as the square of the field that breaks it.
fn judge_by_rates(problem: Problem, survey: &Survey) -> Option<WallFault> {
    let (layout, rates) = (problem.layout, &problem.constants[Slot::Rate]);
    let shapes = layout.shapes_of(Slot::Rate);
    // A weak sphaleron, which makes the species of n_left, is the one that acts only ahead.
    let is_sphaleron = |reaction: usize| {
        let legs = &layout.reactions[reaction].legs;
        let is_left = |leg: &(usize, i32)| {
            leg.1 * legs[0].1 > 0 && layout.left.iter().any(|term| term.0 == leg.0)
        };
        layout.weighting.reaction() == Some(reaction)
            || (legs.len() > 1 && legs.iter().all(is_left))
    };
    let acting = layout.breaking.iter().copied().filter(|&r| rates[r] != 0.0 && !is_sphaleron(r));
    let fields =
        acting.filter_map(|r| Some((r, course(survey, rates[r], shapes[r])?.map(f64::sqrt))));
    // The one that rises most, or if none rises, the one that falls most.
    let rank = |[ahead, .., behind]: Course| {
        (behind > ahead * (1.0 + LEAST_CHANGE), (behind - ahead).abs())
    };
    let (reaction, field) = fields
        .max_by(|a, b| rank(a.1).partial_cmp(&rank(b.1)).unwrap_or(std::cmp::Ordering::Equal))?;
    let misplacement = misplacement(field)?;
    // A constant rate may break a charge for another reason, such as a Majorana mass.
    let differs = |r: usize| {
        let [ahead, behind] = Phase::BOTH.map(|phase| survey.settled_rate(problem, r, phase));
        (ahead - behind).abs() > LEAST_CHANGE * ahead.max(behind) && !is_sphaleron(r)
    };
    let is_elsewhere = misplacement == Misplacement::Absent && (0..rates.len()).any(differs);
    (!is_elsewhere).then_some(WallFault { misplacement, witness: Some(reaction) })
}

fn course(survey: &Survey, factor: f64, shape: Option<usize>) -> Option<Course> {
    let Some(shape) = shape else { return Some([factor.abs(); 4]) };
    // An order parameter is not checked as the rates are, so it may overflow far out.
    let [ahead, behind] = Phase::BOTH.map(|phase| {
        let finite = || survey.side(phase).shape(shape).iter().filter(|value| value.is_finite());
        Some([*finite().next()?, *finite().next_back()?].map(|value| (factor * value).abs()))
    });
    let ([just_ahead, ahead], [just_behind, behind]) = (ahead?, behind?);
    Some([ahead, just_ahead, just_behind, behind])
}

fn misplacement([ahead, just_ahead, just_behind, behind]: Course) -> Option<Misplacement> {
    let change = behind - ahead;
    if change.abs() <= LEAST_CHANGE * ahead.max(behind).max(just_ahead) {
        Some(Misplacement::Absent)
    } else if change < 0.0 {
        Some(Misplacement::Mirrored)
    } else if just_ahead > behind - MARGIN * change {
        Some(Misplacement::Ahead)
    } else {
        (just_behind < ahead + MARGIN * change).then_some(Misplacement::Behind)
    }
}
