//! How a band is drawn.

use crate::error::{Error, Reason};
use crate::model::{Model, ParamName};
use sha2::{Digest, Sha256};

const DEFAULT_DRAWS: usize = 1000;
/// Fewer draws have no quantiles to speak of, and more fill the memory.
const DRAWS: std::ops::RangeInclusive<usize> = 16..=10_000_000;

/// The settings of [`Point::band`](crate::model::Point::band).
#[derive(Clone, Debug, PartialEq)]
pub struct Sampling {
    pub(super) draws: usize,
    pub(super) seed: u64,
    pub(super) has_shares: bool,
    pub(super) threads: Option<usize>,
    fixed: Vec<String>,
}

impl Default for Sampling {
    fn default() -> Self {
        Self { draws: DEFAULT_DRAWS, seed: 0, has_shares: true, threads: None, fixed: Vec::new() }
    }
}

impl Sampling {
    /// 1,000 draws from the seed 0, with shares, on all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the number of draws. A larger one starts with the same draws.
    #[must_use]
    pub fn draws(self, draws: usize) -> Self {
        Self { draws, ..self }
    }

    /// Sets the seed. The same one gives the same band on any number of threads.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Whether to find each input's share, which takes a quarter of the draws again for each.
    #[must_use]
    pub fn shares(self, has_shares: bool) -> Self {
        Self { has_shares, ..self }
    }

    /// Sets the number of threads. `None` and 0 mean one for each core.
    #[must_use]
    pub fn threads(self, threads: impl Into<Option<usize>>) -> Self {
        Self { threads: threads.into(), ..self }
    }

    /// Holds one of the uncertain parameters at its value. The others keep their draws.
    #[must_use]
    pub fn fixed(mut self, param: impl ParamName) -> Self {
        self.fixed.push(param.name().into());
        self
    }

    /// The parameters that are drawn, if the settings make sense for this model.
    pub fn check(&self, model: &Model) -> Result<Vec<String>, Error> {
        if !DRAWS.contains(&self.draws) {
            let (least, most) = DRAWS.into_inner();
            return Err(Error::input(format!(
                "a band takes from {least} to {most} draws, not {}",
                self.draws
            )));
        }
        let declared = model.uncertain_params();
        if declared.is_empty() {
            let text = format!(
                "the model `{}` declares no uncertainty; add a statement such as \
                 `uncertain!(NAME : factor = 2, reason = \"…\");`, where NAME is a parameter or `scale(GROUP)`",
                model.name()
            );
            return Err(Error::new(Reason::NotApplicable, text));
        }
        let mut drawn = declared.clone();
        for name in &self.fixed {
            let name = model.param(name).map_or(name.clone(), |param| param.name().into());
            if declared.contains(&format!("scale({name})")) && !declared.contains(&name) {
                return Err(Error::input(format!(
                    "the uncertain parameter is called `scale({name})`, not `{name}`"
                )));
            } else if !declared.contains(&name) {
                return Err(Error::unknown(
                    "uncertain parameter",
                    &name,
                    declared.iter().map(String::as_str),
                ));
            }
            drawn.retain(|other| *other != name);
        }
        if drawn.is_empty() {
            return Err(Error::input(
                "every uncertain parameter is fixed, so there is no band".into(),
            ));
        }
        Ok(drawn)
    }

    /// A uniform number strictly between 0 and 1. It is a hash of its place, so it depends neither
    /// on the threads nor on the other inputs. Stored scans rely on these bits.
    pub(super) fn uniform(&self, name: &str, draw: usize, is_second: bool) -> f64 {
        let place = [self.seed, draw as u64, u64::from(is_second)].map(u64::to_le_bytes);
        let hash = Sha256::new_with_prefix(place.as_flattened()).chain_update(name).finalize();
        let bits = u64::from_le_bytes(std::array::from_fn(|i| hash[i]));
        ((bits >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    }
}
