//! A parameter as the model defines it.

use super::compiled::Model;
use super::names::ParamName;
use crate::error::Error;
use baryo_ir::units::Unit;

/// One parameter of a model. As a [`ParamName`], it saves the search by name.
#[derive(Clone, Debug)]
pub struct Parameter {
    model: Model,
    index: usize,
}

impl Model {
    /// The parameter of this name.
    pub fn param(&self, param: impl ParamName) -> Result<Parameter, Error> {
        Ok(Parameter { index: self.param_index(param)?, model: self.clone() })
    }
}

impl Parameter {
    /// Whether it depends on z, directly or through other parameters.
    pub fn is_profile(&self) -> bool {
        self.model.layout().params[self.index].is_profile
    }

    /// Its expression, with the model's functions written out.
    pub fn definition(&self) -> String {
        let network = self.model.network();
        network.show_briefly(&network.params[self.index].value)
    }

    /// Its unit, if the way that the model uses it shows one. A mass is in GeV, and so is what is
    /// added to it, but the `c` of a rate `0.3 * c` may have any unit.
    pub fn unit(&self) -> Option<Unit> {
        self.model.units()[self.index]
    }

    /// Its doc comment.
    pub fn description(&self) -> &str {
        &self.model.network().params[self.index].doc
    }
}

impl ParamName for Parameter {
    fn name(&self) -> &str {
        &self.model.layout().params[self.index].name
    }

    fn position(&self) -> usize {
        self.index
    }
}
