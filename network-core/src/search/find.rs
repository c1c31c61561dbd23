//! A whole search: the survey, and then each crossing or touch of the target.

use super::bracket::{Bracket, Crossing};
use super::curve::{Curve, Sample};
use super::request::Search;
use super::roots::{Gap, Root, Roots};
use super::survey;
use crate::error::Error;
use crate::model::Point;

/// The survey may take this many solves, and eight for each step of its first pass.
const SOLVES: usize = 3000;
/// A miss of this share of the usual Y_B is rounding, however small the target is.
const ROUNDING: f64 = 1e-10;

impl Point {
    /// Moves the point to the one value in the range at which Y_B is the target. If there is none,
    /// or more than one, the error says so and the point stays as it was.
    ///
    /// The point's [`tolerance`](Self::tolerance) holds both for Y_B and for the value.
    pub fn find(&mut self, search: &Search) -> Result<Root, Error> {
        let root = self.roots(search)?.unique()?.clone();
        self.set(&search.name, root.value)?;
        Ok(root)
    }

    /// Every value in the range at which Y_B is the target. The point stays as it was.
    ///
    /// It fails only if the search makes no sense, or if no point in the range can be solved.
    pub fn roots(&mut self, search: &Search) -> Result<Roots, Error> {
        let choices = self.choices.clone();
        let roots = Curve::new(self, search).and_then(|mut curve| roots(&mut curve));
        self.choices = choices;
        roots
    }
}

fn roots(curve: &mut Curve) -> Result<Roots, Error> {
    let search = curve.search;
    let mut samples: Vec<_> = search.first_pass().into_iter().map(|x| curve.at(x)).collect();
    let mut sizes: Vec<_> = samples.iter().filter(|s| s.is_solved()).map(|s| s.y_b.abs()).collect();
    sizes.sort_by(f64::total_cmp);
    let Some(&usual) = sizes.get(sizes.len() / 2) else {
        let cause =
            gap(curve, &samples).map_or_else(|| Error::input("it fails".into()), |gap| gap.cause);
        let text = format!("no value of `{}` in the range gives a Y_B: {cause}", search.name);
        return Err(Error::new(cause.reason().clone(), text));
    };
    let reach = (curve.tolerance * search.target.abs()).max(ROUNDING * usual);
    let most = SOLVES + 8 * search.steps;
    let (crossings, is_complete) = loop {
        let is_complete = survey::refine(curve, &mut samples, most);
        let crossings = crossings(curve, &samples, reach);
        let known = samples.len();
        samples.extend(crossings.iter().filter_map(|crossing| match crossing {
            Crossing::Failed(sample) => Some(*sample),
            _ => None,
        }));
        samples.sort_by(|a, b| a.x.total_cmp(&b.x));
        if samples.len() == known || curve.solves > most {
            break (crossings, is_complete && samples.len() == known);
        }
    };

    let (mut roots, mut jumps) = (Vec::new(), Vec::new());
    for crossing in crossings {
        match crossing {
            Crossing::Root { value, error } => {
                let solution = curve.solve(value, curve.tolerance)?;
                roots.push(Root { value, error, solution, warnings: Vec::new() });
            }
            Crossing::Jump(value) => jumps.push(value),
            Crossing::Failed(_) => {}
        }
    }
    roots.sort_by(|a, b| a.value.total_cmp(&b.value));
    jumps.sort_by(f64::total_cmp);
    jumps.dedup();
    // An end that alone fails, such as a velocity of 0, hides nothing.
    let hides = |failed: &&[Sample]| !matches!(failed, [end] if search.ends.contains(&end.x));
    let gaps = samples
        .split(Sample::is_solved)
        .filter(hides)
        .filter_map(|failed| gap(curve, failed))
        .collect();
    let extremes =
        [f64::min, f64::max].map(|pick| samples.iter().map(|s| s.y_b).fold(f64::NAN, pick));
    let (solves, search) = (curve.solves, search.clone());
    Ok(Roots { roots, jumps, gaps, extremes, is_complete, solves, search }
        .with_warnings(curve.tolerance))
}

/// The cause is taken from the middle, since at an edge it may be a mere symptom.
fn gap(curve: &mut Curve, failed: &[Sample]) -> Option<Gap> {
    let (from, to) = (failed.first()?.x, failed.last()?.x);
    let off_centre = |sample: &&Sample| (sample.x - curve.search.middle(from, to)).abs();
    let middle = failed.iter().min_by(|a, b| off_centre(a).total_cmp(&off_centre(b)))?;
    Some(Gap { from, to, cause: curve.solve(middle.x, curve.tolerance).err()? })
}

fn crossings(curve: &mut Curve, samples: &[Sample], reach: f64) -> Vec<Crossing> {
    let mut crossings = Vec::new();
    for target in curve.search.targets() {
        for solved in samples.split(|sample| !sample.is_solved()) {
            let clear: Vec<_> = solved.iter().filter(|s| s.is_above(target).is_some()).collect();
            let mut brackets: Vec<_> = clear.windows(2).map(|pair| [*pair[0], *pair[1]]).collect();
            brackets.retain(|[a, b]| a.is_above(target) != b.is_above(target));
            crossings.extend(touches(curve, solved, target, &brackets));
            crossings.extend(
                brackets.iter().map(|&[a, b]| Bracket::new(curve, target, reach).narrow(a, b)),
            );
        }
    }
    crossings
}

/// Where Y_B reaches the target without crossing it: at an end, at the top of a hump, or on a plateau.
fn touches(
    curve: &Curve,
    solved: &[Sample],
    target: f64,
    brackets: &[[Sample; 2]],
) -> Vec<Crossing> {
    let Curve { search, tolerance, .. } = *curve;
    let miss = |i: usize| (solved[i].y_b - target).abs();
    // How far off the target would be reached, at the slope towards each neighbour.
    let offset = |i: usize| {
        let neighbours = [i.wrapping_sub(1), i + 1].into_iter().filter_map(|j| solved.get(j));
        let runs = neighbours.map(|other| (other.x - solved[i].x) / (other.y_b - solved[i].y_b));
        runs.map(|run| run.abs() * (miss(i) + solved[i].noise)).fold(0.0, f64::max)
    };
    let is_near = |&i: &usize| {
        let Sample { x, noise, .. } = solved[i];
        miss(i) <= noise.max(tolerance * target.abs())
            || (target == 0.0
                && search.ends.contains(&x)
                && solved.len() > 1
                && offset(i) <= tolerance * search.size(x))
    };
    let indices: Vec<_> = (0..solved.len()).collect();
    let mut touches = Vec::new();
    for near in indices.split(|i| !is_near(i)) {
        let Some(&best) = near.iter().min_by(|&&i, &&j| miss(i).total_cmp(&miss(j))) else {
            continue;
        };
        let (from, value, to) = (solved[near[0]].x, solved[best].x, solved[near[near.len() - 1]].x);
        if brackets.iter().any(|[a, b]| a.x <= to && from <= b.x) {
            continue;
        } else if search.distance(from, to) > 0.99 {
            // Every value of a plateau is a root, and its ends stand for them.
            touches.extend([from, to].map(|value| Crossing::Root { value, error: to - from }));
        } else {
            let error =
                offset(best).min(search.ends[1] - search.ends[0]).max(value - from).max(to - value);
            touches.push(Crossing::Root { value, error });
        }
    }
    touches
}
