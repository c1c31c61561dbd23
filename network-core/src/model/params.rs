//! A parameter as the model defines it.

use super::compiled::Model;
use super::names::{ParamName, scaled_group};
use crate::error::Error;
use baryo_ir::units::Unit;
use std::sync::Arc;

/// One parameter of a model. As a [`ParamName`], it saves the search by name.
#[derive(Clone, Debug)]
pub struct Parameter {
    model: Model,
    origin: Origin,
}

#[derive(Clone, Debug)]
enum Origin {
    /// The `param!` with this index.
    Declared(usize),
    /// The `scale(GROUP)` of this name.
    Factor(Arc<str>),
}

impl Model {
    /// The parameter of this name, which may be one of the [`scale_factors`](Self::scale_factors).
    pub fn param(&self, param: impl ParamName) -> Result<Parameter, Error> {
        let origin = match scaled_group(param.name()) {
            Some(group) => {
                self.select(group).map(|_| Origin::Factor(format!("scale({group})").into()))?
            }
            None => Origin::Declared(self.param_index(param)?),
        };
        Ok(Parameter { origin, model: self.clone() })
    }
}

impl Parameter {
    /// Whether it depends on z, directly or through other parameters.
    pub fn is_profile(&self) -> bool {
        self.index().is_some_and(|index| self.model.layout().params[index].is_profile)
    }

    /// Its expression, with the model's functions written out.
    pub fn definition(&self) -> String {
        let network = self.model.network();
        self.index().map_or("1".into(), |index| network.show_briefly(&network.params[index].value))
    }

    /// Its unit, if the way that the model uses it shows one. A mass is in GeV, and so is what is
    /// added to it, but the `c` of a rate `0.3 * c` may have any unit.
    pub fn unit(&self) -> Option<Unit> {
        self.index().map_or(Some(Unit::NUMBER), |index| self.model.units()[index])
    }

    /// Its doc comment.
    pub fn description(&self) -> &str {
        let own = |index: usize| &*self.model.network().params[index].doc;
        self.index().map_or("A factor on rates or sources.", own)
    }

    /// The group, reaction or source that it multiplies, if it is a `scale(GROUP)`.
    pub fn scaled_group(&self) -> Option<&str> {
        scaled_group(self.name())
    }

    fn index(&self) -> Option<usize> {
        if let Origin::Declared(index) = self.origin { Some(index) } else { None }
    }
}

impl ParamName for Parameter {
    fn name(&self) -> &str {
        match &self.origin {
            Origin::Declared(index) => &self.model.layout().params[*index].name,
            Origin::Factor(name) => name,
        }
    }

    fn position(&self) -> usize {
        self.index().unwrap_or_default()
    }
}
