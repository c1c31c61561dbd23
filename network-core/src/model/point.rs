//! A model with numbers: the thing that is solved.

use super::{Error, Model, ParamName};
use crate::kernel::{Constants, Memo};
use crate::network::{Binary, Expr};
use crate::solver::{Method, Problem, Solution, SolveError, Solver};
use crate::syntax;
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
    solver: Box<Solver>,
}

/// All that the user has chosen.
#[derive(Clone, Debug)]
pub(crate) struct Choices {
    pub overrides: Vec<Option<f64>>,
    /// What each reaction's rate is multiplied by.
    pub rate_factors: Vec<f64>,
    pub source_factors: Vec<f64>,
    pub fast: Vec<bool>,
    pub tolerance: f64,
    pub method: Method,
}

impl Point {
    pub(super) fn new(model: Model) -> Self {
        let layout = model.layout();
        let choices = Choices {
            overrides: vec![None; layout.params.len()],
            rate_factors: vec![1.0; layout.reactions.len()],
            source_factors: vec![1.0; layout.sources.len()],
            fast: vec![false; layout.reactions.len()],
            tolerance: DEFAULT_TOLERANCE,
            method: Method::default(),
        };
        Self::with_choices(model, choices)
    }

    fn with_choices(model: Model, choices: Choices) -> Self {
        let (constants, memos) =
            (Constants::new(model.layout()), vec![Memo::default(); model.layout().memos]);
        Self { model, choices, constants, memos, solver: Box::default() }
    }

    /// The model, with any [`define`](Self::define)d expressions but without the numbers that were set.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Gives a parameter a value. Those that depend on it follow.
    pub fn set(&mut self, param: impl ParamName, value: f64) -> Result<&mut Self, Error> {
        let index = self.model.param_index(&param)?;
        if !value.is_finite() {
            return Err(Error::input(format!(
                "`{}` must be a finite number, not {value}",
                param.name()
            )));
        }
        if self.model.layout().params[index].is_profile {
            return self.define([(param.name(), format!("{value:e}"))]);
        }
        self.choices.overrides[index] = Some(value);
        Ok(self)
    }

    /// Takes back [`set`](Self::set), so that the parameter follows its definition again.
    pub fn unset(&mut self, param: impl ParamName) -> Result<&mut Self, Error> {
        self.choices.overrides[self.model.param_index(param)?] = None;
        Ok(self)
    }

    /// Defines parameters by expressions of the language, which may use other parameters and `z`.
    ///
    /// Unless they are all plain numbers, this reads the model again, which takes milliseconds.
    pub fn define(
        &mut self,
        definitions: impl IntoIterator<Item = (impl ParamName, impl AsRef<str>)>,
    ) -> Result<&mut Self, Error> {
        let (mut texts, mut numbers) = (Vec::new(), Vec::new());
        for (param, text) in definitions {
            let index = self.model.param_index(&param)?;
            let is_profile = self.model.layout().params[index].is_profile;
            numbers.push((index, syntax::number(text.as_ref()).filter(|_| !is_profile)));
            texts.push((param.name().to_owned(), text.as_ref().to_owned()));
        }
        if numbers.iter().any(|(_, number)| number.is_none()) {
            // A number that was set must also hold if its definition now turns into a profile.
            let set = self.model.params().zip(&self.choices.overrides);
            let set =
                set.filter_map(|(name, value)| Some((name.to_owned(), format!("{:e}", (*value)?))));
            let model = self.model.redefined(&set.chain(texts).collect::<Vec<_>>())?;
            *self = Self::with_choices(model, self.choices.clone());
        }
        numbers.into_iter().for_each(|(index, number)| self.choices.overrides[index] = number);
        Ok(self)
    }

    /// Multiplies the model's rates or sources in a group, or the one of this name, by `factor`.
    /// It replaces an earlier `scale`, [`off`](Self::off) or [`fast`](Self::fast) of them.
    pub fn scale(&mut self, group: &str, factor: f64) -> Result<&mut Self, Error> {
        if !factor.is_finite() {
            return Err(Error::input(format!("`{group}` cannot be scaled by {factor}")));
        }
        let [reactions, sources] = self.model.select(group)?;
        for index in reactions {
            (self.choices.rate_factors[index], self.choices.fast[index]) = (factor, false);
        }
        sources.into_iter().for_each(|index| self.choices.source_factors[index] = factor);
        Ok(self)
    }

    /// Sets the rates or sources in a group, or the one of this name, to zero.
    pub fn off(&mut self, group: &str) -> Result<&mut Self, Error> {
        self.scale(group, 0.0)
    }

    /// Takes the rates in a group, or the one of this name, to infinity: exactly, at every z, and
    /// even if the model's own rate is zero.
    pub fn fast(&mut self, group: &str) -> Result<&mut Self, Error> {
        let [reactions, _] = self.model.select(group)?;
        if reactions.is_empty() {
            return Err(Error::input(format!(
                "`{group}` has no reaction, and a source cannot be fast"
            )));
        }
        for index in reactions {
            (self.choices.rate_factors[index], self.choices.fast[index]) = (1.0, true);
        }
        Ok(self)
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

    /// Computes every rate and solves for Y_B.
    pub fn solve(&mut self) -> Result<Solution, Error> {
        let Choices { method, tolerance, .. } = self.choices;
        self.run(|solver, problem| solver.solve(problem, method, tolerance))
    }

    /// A parameter's value; `None` for a profile, or if it has no real value at this point.
    pub fn get(&mut self, param: impl ParamName) -> Result<Option<f64>, Error> {
        let index = self.model.param_index(param)?;
        self.refresh();
        Ok(Some(self.constants.params[index]).filter(|value| value.is_finite()))
    }

    /// Each parameter's name and value, as [`get`](Self::get) gives it.
    pub fn params(&mut self) -> Vec<(&str, Option<f64>)> {
        self.refresh();
        let values = self.constants.params.iter().map(|&value| value.is_finite().then_some(value));
        self.model.params().zip(values).collect()
    }

    /// The message of each `warn!` that holds here: the point leaves the model's assumptions.
    pub fn warnings(&mut self) -> Vec<&str> {
        self.refresh();
        let cautions = self.model.layout().cautions.iter().zip(&self.constants.cautions);
        cautions.filter(|(_, holds)| **holds).map(|(message, _)| &**message).collect()
    }

    /// A model whose defaults are this point: the numbers that were set and the factors on rates
    /// and sources are written into it. Fast reactions keep the model's rates.
    pub fn to_model(&self) -> Result<Model, Error> {
        let mut network = self.model.network().clone();
        for (param, value) in network.params.iter_mut().zip(&self.choices.overrides) {
            param.value = value.map_or_else(|| param.value.clone(), signed_number);
        }
        let rates =
            network.reactions.iter_mut().map(|r| &mut r.rate).zip(&self.choices.rate_factors);
        let sources =
            network.sources.iter_mut().map(|s| &mut s.value).zip(&self.choices.source_factors);
        for (expr, &factor) in rates.chain(sources) {
            match factor {
                1.0 => continue,
                0.0 => *expr = Expr::number(0.0),
                _ => *expr = Expr::binary(Binary::Mul, signed_number(factor), expr.clone()),
            }
            network.assertions.clear();
        }
        Model::interpreted(network, &self.model.0.externals, self.model.0.warnings.clone())
    }

    /// Brings `constants` up to date. Memos make this cheap where nothing has changed.
    pub(crate) fn refresh(&mut self) {
        let Self { model, choices, constants, memos, .. } = self;
        model.kernel().constants(&choices.overrides, memos, constants);
        let rates = constants.rates.iter_mut().zip(&choices.rate_factors);
        for (value, &factor) in
            rates.chain(constants.sources.iter_mut().zip(&choices.source_factors))
        {
            *value = if factor == 0.0 { 0.0 } else { *value * factor };
        }
    }

    /// Does something with the solver, and puts a failure into the model's terms.
    pub(crate) fn run<T>(
        &mut self,
        job: impl FnOnce(&mut Solver, Problem) -> Result<T, SolveError>,
    ) -> Result<T, Error> {
        self.refresh();
        let Self { model, choices, constants, solver, .. } = self;
        let problem = Problem {
            layout: model.layout(),
            kernel: model.kernel(),
            constants,
            fast: &choices.fast,
        };
        job(solver, problem).map_err(|error| self.explain(error))
    }
}

/// A number as the language writes it, where a minus is an operator.
fn signed_number(value: f64) -> Expr {
    let size = Expr::number(value.abs());
    if value < 0.0 { Expr::unary(crate::network::Unary::Neg, size) } else { size }
}

impl Clone for Point {
    fn clone(&self) -> Self {
        Self {
            memos: self.memos.clone(),
            ..Self::with_choices(self.model.clone(), self.choices.clone())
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
