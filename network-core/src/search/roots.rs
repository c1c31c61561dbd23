//! What a search finds, and how it is told.

use super::request::Search;
use crate::error::{Error, Reason};
use baryo_ir::digits::{number_text, short};
use baryo_solve::Solution;

/// No message lists more values than this.
const SHOWN: usize = 12;

const HAS_GAPS: &str =
    "part of the range that was searched has no Y_B, and a root there would be missed";
const HAS_JUMPS: &str =
    "Y_B also jumps past the target within the range that was searched, which is no root";
const INCOMPLETE: &str = "Y_B changes too often for the search to follow, so it may have missed roots; \
    narrow the range, or take more steps";
const FLAT: &str =
    "Y_B is so flat at the value that was found that this is less accurate than the tolerance";

/// A value at which Y_B is the target.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Root {
    /// The value of the parameter.
    pub value: f64,
    /// Its estimated absolute error: at most the tolerance times the value, unless a warning says so.
    pub error: f64,
    /// Y_B there.
    pub solution: Solution,
    /// What limits the search. The texts hold no numbers, so that a scan can count them.
    pub warnings: Vec<&'static str>,
}

/// A part of the range in which no point was solved.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gap {
    /// The lowest value that failed.
    pub from: f64,
    /// The highest.
    pub to: f64,
    /// Why one of them did.
    pub cause: Error,
}

/// All that a search has found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Roots {
    /// The roots, in rising order.
    pub roots: Vec<Root>,
    /// Where Y_B passes the target without taking its value: at a jump, or a pole.
    pub jumps: Vec<f64>,
    /// Where there is no Y_B.
    pub gaps: Vec<Gap>,
    /// The lowest and the highest Y_B that the search met.
    pub extremes: [f64; 2],
    /// False if Y_B changes so often that the search gave up following it.
    pub is_complete: bool,
    /// The number of solves that it took.
    pub solves: usize,
    pub(super) search: Search,
}

impl Roots {
    /// The one root. Otherwise the error, whose reason is [`Reason::NoRoot`] or
    /// [`Reason::SeveralRoots`], says what Y_B does instead.
    pub fn unique(&self) -> Result<&Root, Error> {
        let Search { name, ends: [low, high], target, either_sign, .. } = &self.search;
        let target_text =
            if *either_sign { format!("±{}", short(target.abs())) } else { short(*target) };
        let values: Vec<_> = self.roots.iter().map(|root| root.value).collect();
        let (reason, mut text) = match &self.roots[..] {
            [root] => return Ok(root),
            [] => {
                let [lowest, highest] = self.extremes.map(|y_b| format!("{:.2e}", y_b + 0.0));
                let seen = if lowest == highest {
                    format!("stays at {lowest}")
                } else {
                    format!("lies between {lowest} and {highest}")
                };
                let (low, high) = (short(*low), short(*high));
                (
                    Reason::NoRoot,
                    format!(
                        "no root: Y_B is never {target_text} for `{name}` from {low} to {high}, where it {seen}"
                    ),
                )
            }
            _ => {
                let text = format!(
                    "several roots: Y_B is {target_text} at `{name}` = {}",
                    listed(&values)
                );
                (Reason::SeveralRoots(values), text)
            }
        };
        if !self.jumps.is_empty() {
            text += &format!("; it jumps past the target at {}", listed(&self.jumps));
        }
        if reason == Reason::NoRoot
            && !either_sign
            && *target != 0.0
            && (self.extremes[0]..=self.extremes[1]).contains(&-target)
        {
            text += &format!("; it does pass {}, which has the other sign", short(-target));
        }
        for gap in self.gaps.iter().take(2) {
            text += &format!("; {gap}");
        }
        if !self.is_complete {
            text += &format!("; {INCOMPLETE}");
        }
        Err(Error::new(reason, text))
    }

    /// Gives each root the warnings that hold for it.
    pub(super) fn with_warnings(mut self, tolerance: f64) -> Self {
        for root in &mut self.roots {
            let warnings = [
                (!self.gaps.is_empty(), HAS_GAPS),
                (!self.jumps.is_empty(), HAS_JUMPS),
                (!self.is_complete, INCOMPLETE),
                (root.error > tolerance * self.search.size(root.value), FLAT),
            ];
            root.warnings =
                warnings.into_iter().filter_map(|(holds, text)| holds.then_some(text)).collect();
        }
        self
    }
}

impl std::fmt::Display for Gap {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (from, to) = (short(self.from), short(self.to));
        let place = if from == to { format!("at {from}") } else { format!("from {from} to {to}") };
        write!(f, "there is no Y_B {place} ({})", self.cause)
    }
}

/// With seven digits, or as many as it takes to tell them apart.
fn listed(values: &[f64]) -> String {
    let shown = &values[..values.len().min(SHOWN)];
    let rounded = |digits: usize| -> Vec<_> {
        shown
            .iter()
            .map(|x| number_text(format!("{x:.digits$e}").parse().unwrap_or(*x) + 0.0))
            .collect()
    };
    let distinct =
        (6..16).map(rounded).find(|texts| texts.windows(2).all(|pair| pair[0] != pair[1]));
    let mut texts = distinct.unwrap_or_else(|| rounded(16));
    texts.extend((values.len() > SHOWN).then(|| format!("{} more", values.len() - SHOWN)));
    let last = texts.pop().unwrap_or_default();
    if texts.is_empty() { last } else { format!("{} and {last}", texts.join(", ")) }
}
