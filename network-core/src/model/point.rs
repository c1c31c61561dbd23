//! A model with numbers: the thing that is solved.

use super::compiled::Model;
use super::names::{ParamName, scaled_group};
use crate::error::Error;
use baryo_ir::kernel::{Constants, Memo};
use baryo_ir::network::{Binary, Expr, Slot};
use baryo_solve::{Method, Solver};
use std::collections::BTreeMap;
use std::fmt;

/// The relative error of Y_B that a solve aims for, unless told otherwise.
pub const DEFAULT_TOLERANCE: f64 = 1e-6;

/// A model at one choice of its parameters.
///
/// A point keeps its working memory, so a scan should change one point again and again, and give
/// each thread a clone. No result depends on what the point was before.
pub struct Point {
    pub(crate) model: Model,
    pub(crate) choices: Choices,
    pub(crate) constants: Constants,
    memos: Vec<Memo>,
    pub(super) solver: Box<Solver>,
    pub(super) diagnosed: Diagnosed,
    /// The texts of the warnings that the model does not hold itself.
    pub(super) notes: Vec<String>,
}

/// All that the user has chosen.
#[derive(Clone, Debug)]
pub(crate) struct Choices {
    pub overrides: Vec<Option<f64>>,
    /// The definitions of the parameters whose numbers had to be written into the network.
    pub displaced: BTreeMap<usize, Expr>,
    /// What each reaction's rate is multiplied by.
    pub rate_factors: Vec<f64>,
    pub source_factors: Vec<f64>,
    pub fast: Vec<bool>,
    pub tolerance: f64,
    pub method: Method,
    pub scalings: Scalings,
}

/// The parameters `scale(GROUP)`, which the factors of [`Choices`] include.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scalings {
    /// Those that were set, by group.
    pub values: BTreeMap<String, f64>,
    /// If there are any: the factors on rates and on sources, and what is fast, without them.
    pub fixed: Option<(Vec<f64>, Vec<f64>, Vec<bool>)>,
}

impl Choices {
    /// What is fast stays so under a positive factor.
    pub(super) fn multiply(&mut self, [reactions, sources]: &[Vec<usize>; 2], factor: f64) {
        for &index in reactions {
            self.fast[index] &= factor > 0.0;
            self.rate_factors[index] *= if self.fast[index] { 1.0 } else { factor };
        }
        sources.iter().for_each(|&index| self.source_factors[index] *= factor);
    }
}

/// The numbers that the solver's diagnosis is about.
#[derive(Default)]
pub(super) struct Diagnosed {
    constants: Constants,
    fast: Vec<bool>,
    /// The tolerance, if the point was solved and not only surveyed.
    tolerance: Option<f64>,
}

impl Diagnosed {
    pub fn record(&mut self, constants: &Constants, choices: &Choices, is_solved: bool) {
        self.constants.copy_from(constants);
        self.fast.clone_from(&choices.fast);
        self.tolerance = is_solved.then_some(choices.tolerance);
    }

    pub fn covers(&self, constants: &Constants, choices: &Choices, needs_solve: bool) -> bool {
        self.constants.is_identical(constants)
            && self.fast == choices.fast
            && (!needs_solve || self.tolerance == Some(choices.tolerance))
    }
}

impl Model {
    /// A point with every parameter at its default.
    pub fn point(&self) -> Point {
        let layout = self.layout();
        let choices = Choices {
            overrides: vec![None; layout.params.len()],
            displaced: BTreeMap::new(),
            rate_factors: vec![1.0; layout.reactions.len()],
            source_factors: vec![1.0; layout.sources.len()],
            fast: vec![false; layout.reactions.len()],
            tolerance: DEFAULT_TOLERANCE,
            method: Method::default(),
            scalings: Scalings::default(),
        };
        Point::with_choices(self.clone(), choices)
    }
}

impl Point {
    pub(crate) fn with_choices(model: Model, choices: Choices) -> Self {
        let (constants, memos) =
            (Constants::new(model.layout()), vec![Memo::default(); model.layout().memos]);
        Self {
            model,
            choices,
            constants,
            memos,
            solver: Box::default(),
            diagnosed: Diagnosed::default(),
            notes: Vec::new(),
        }
    }

    /// The model, with any [`define`](Self::define)d expressions but without the numbers that were set.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Sets the relative error of Y_B that a solve must reach. The default is 10⁻⁶.
    pub fn tolerance(&mut self, tolerance: f64) -> Result<&mut Self, Error> {
        if !(tolerance > 0.0 && tolerance < 1.0) {
            return Err(Error::input(format!(
                "the tolerance must lie between 0 and 1, not {tolerance}"
            )));
        }
        self.choices.tolerance = tolerance;
        Ok(self)
    }

    /// Chooses how to solve.
    pub fn method(&mut self, method: Method) -> &mut Self {
        self.choices.method = method;
        self
    }

    /// A parameter's value; `None` for a profile, or if it has no real value at this point.
    pub fn get(&mut self, param: impl ParamName) -> Result<Option<f64>, Error> {
        if let Some(group) = scaled_group(param.name()) {
            self.model.select(group)?;
            return Ok(Some(self.choices.scalings.values.get(group).copied().unwrap_or(1.0)));
        }
        let index = self.model.param_index(param)?;
        self.refresh();
        Ok(Some(self.constants[Slot::Param][index]).filter(|value| value.is_finite()))
    }

    /// Each parameter's name and value, as [`get`](Self::get) gives it.
    pub fn params(&mut self) -> Vec<(&str, Option<f64>)> {
        self.refresh();
        let values =
            self.constants[Slot::Param].iter().map(|&value| value.is_finite().then_some(value));
        self.model.params().zip(values).collect()
    }

    /// The parameter `T`, if the model has it and it is a temperature. The point must be refreshed.
    pub(crate) fn temperature(&self) -> Option<f64> {
        let index = self.model.params().position(|name| name == "T")?;
        Some(self.constants[Slot::Param][index]).filter(|&temperature| temperature > 0.0)
    }

    /// The scale on which the point's profiles change, in 1/GeV.
    pub fn wall_width(&mut self) -> f64 {
        self.refresh();
        self.constants.width()
    }

    /// A model whose defaults are this point: the numbers that were set and the factors on rates
    /// and sources are written into it. Fast reactions keep the model's rates.
    pub fn to_model(&self) -> Result<Model, Error> {
        let mut network = self.model.network().clone();
        for (param, value) in network.params.iter_mut().zip(&self.choices.overrides) {
            if let Some(value) = *value {
                (param.value, param.ahead_of) = (Expr::signed_number(value), None);
            }
        }
        let rates =
            network.reactions.iter_mut().map(|r| &mut r.rate).zip(&self.choices.rate_factors);
        let sources =
            network.sources.iter_mut().map(|s| &mut s.value).zip(&self.choices.source_factors);
        let own = network.sphaleron.weighting.reaction();
        let sphaleron =
            own.map(|index| (&mut network.sphaleron.rate, &self.choices.rate_factors[index]));
        for (expr, &factor) in rates.chain(sources).chain(sphaleron) {
            match factor {
                1.0 => continue,
                0.0 => *expr = Expr::number(0.0),
                _ => *expr = Expr::binary(Binary::Mul, Expr::signed_number(factor), expr.clone()),
            }
            network.assertions.clear();
        }
        Ok(self.model.with_network(network))
    }

    /// An earlier name of `clone_from`.
    #[doc(hidden)]
    pub fn reset_to(&mut self, other: &Self) {
        self.clone_from(other);
    }

    /// Brings `constants` up to date. Memos make this cheap where nothing has changed.
    pub(crate) fn refresh(&mut self) {
        let Self { model, choices, constants, memos, .. } = self;
        model.kernel().constants(&choices.overrides, memos, constants.values_mut());
        for (slot, factors) in
            [(Slot::Rate, &choices.rate_factors), (Slot::Source, &choices.source_factors)]
        {
            for (value, &factor) in constants[slot].iter_mut().zip(factors) {
                *value = if factor == 0.0 { 0.0 } else { *value * factor };
            }
        }
        if let Some(index) = model.layout().weighting.reaction() {
            constants[Slot::SphaleronRate][0] *= choices.rate_factors[index];
        }
    }
}

impl Clone for Point {
    fn clone(&self) -> Self {
        Self {
            memos: self.memos.clone(),
            ..Self::with_choices(self.model.clone(), self.choices.clone())
        }
    }

    /// Keeps the working memory, if the model is the same.
    fn clone_from(&mut self, other: &Self) {
        if self.model.is(&other.model) {
            self.choices.clone_from(&other.choices);
        } else {
            *self = other.clone();
        }
    }
}

impl fmt::Debug for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let set = self
            .model
            .params()
            .zip(&self.choices.overrides)
            .filter_map(|(name, value)| Some((name, (*value)?)));
        write!(f, "{} ", self.model.name())?;
        f.debug_map().entries(set).finish()
    }
}
