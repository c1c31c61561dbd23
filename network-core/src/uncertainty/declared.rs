//! What a model declares.

use crate::error::Error;
use crate::model::{Model, Point};
use baryo_ir::network::{Spread, Uncertain};

/// An `uncertain!` of the model, at one point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Uncertainty {
    /// The parameter, which may be a factor such as `scale(yukawa)`.
    pub name: String,
    /// Its value; `None` for a profile.
    pub value: Option<f64>,
    /// Its distribution about that value.
    pub spread: Spread,
    /// The reason that the model gives, or nothing.
    pub reason: String,
}

impl Model {
    /// The parameters that it declares uncertain, factors such as `scale(yukawa)` included.
    pub fn uncertain_params(&self) -> Vec<String> {
        let network = self.network();
        let names = network.uncertainties.iter().map(|declared| match &declared.of {
            Uncertain::Param(index) => network.params[*index].name.clone(),
            Uncertain::Scale(group) => format!("scale({group})"),
        });
        names.collect()
    }

    /// How uncertain it declares a parameter, as in `sigma = 0.1 * T`; `None` if it does not.
    pub fn stated_spread(&self, name: &str) -> Option<String> {
        let network = self.network();
        let index = self.uncertain_params().iter().position(|known| known == name)?;
        let options = network.uncertainties[index].spread.options().into_iter();
        Some(
            options
                .map(|(key, value)| format!("{key} = {}", network.show(value)))
                .collect::<Vec<_>>()
                .join(", "),
        )
    }
}

impl Point {
    /// What the model declares uncertain, in its order, with the numbers of this point.
    pub fn uncertainties(&mut self) -> Result<Vec<Uncertainty>, Error> {
        self.refresh();
        let model = self.model.clone();
        let all = model.uncertain_params().into_iter().zip(&model.network().uncertainties);
        all.map(|(name, declared)| {
            let spread = declared.spread.evaluated(|expr| self.evaluate(expr));
            Ok(Uncertainty {
                value: self.get(&name)?,
                name,
                spread,
                reason: declared.reason.clone(),
            })
        })
        .collect()
    }
}
