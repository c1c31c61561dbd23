//! τ_diff: how long a density diffuses ahead of the wall before the wall overtakes it.

use super::point::Point;
use crate::error::{Error, Quantity, Reason};
use baryo_ir::network::Slot;

impl Point {
    /// In 1/GeV, for a point that is refreshed: the model's `diffusion_time`, or else D̄/v_w².
    ///
    /// D̄ = Σ k D / Σ k over the species that a source reaches, or over all if it reaches none. An
    /// asymmetry that they share at one chemical potential diffuses with this D̄.
    pub(crate) fn diffusion_time(&self) -> Result<f64, Error> {
        let constants = &self.constants;
        let value = if self.model.network().wall.diffusion_time.is_some() {
            constants.scalar(Slot::DiffusionTime)
        } else {
            let (reached, k) = (self.reached_by_sources(), &constants[Slot::K]);
            let any = reached.contains(&true);
            let counted = || (0..k.len()).filter(|&species| reached[species] || !any);
            let weighted: f64 = counted().map(|i| k[i] * constants[Slot::Diffusion][i]).sum();
            weighted / counted().map(|i| k[i]).sum::<f64>() / constants.velocity().powi(2)
        };
        if value > 0.0 && value.is_finite() {
            return Ok(value);
        }
        Err(Error::new(
            Reason::OutOfRange { quantity: Quantity::DiffusionTime, value },
            format!("the wall's diffusion_time is {value:e}, but it must be positive and finite"),
        ))
    }
}
