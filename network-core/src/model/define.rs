//! Changes to a point's parameters.
//!
//! A number takes the place of a parameter inside the kernel, which costs nothing. That cannot be
//! done to a profile, so there the number is written into the network, and the definition that it
//! displaces is kept for [`Point::unset`].

use super::names::{ParamName, scaled_group};
use super::point::Point;
use crate::error::Error;
use baryo_ir::network::complex::part_names;
use baryo_ir::network::{Expr, Network};
use baryo_syntax::{self as syntax, Definition};

impl Point {
    /// Gives a parameter a value. Those that depend on it follow.
    ///
    /// The parameter may be one of the [`scale_factors`](super::Model::scale_factors), such as
    /// `scale(yukawa)`. That acts on top of [`scale`](Self::scale), and as [`multiply`](Self::multiply) does.
    pub fn set(&mut self, param: impl ParamName, value: f64) -> Result<&mut Self, Error> {
        if !value.is_finite() {
            let name = self.model.param(&param)?.name().to_owned();
            return Err(Error::input(format!("`{name}` must be a finite number, not {value}")));
        }
        if let Some(group) = scaled_group(param.name()) {
            return self.set_scaling(group, value);
        }
        if self.model.is_complex(&param) {
            let [real, imaginary] = part_names(param.name());
            return self.set(real, value)?.set(imaginary, 0.0);
        }
        let index = self.model.param_index(&param)?;
        if self.model.layout().params[index].is_profile {
            return self.redefine(Vec::new(), &[(index, Some(value))]);
        }
        self.choices.overrides[index] = Some(value);
        Ok(self)
    }

    /// Takes back [`set`](Self::set), so that the parameter follows its definition again.
    pub fn unset(&mut self, param: impl ParamName) -> Result<&mut Self, Error> {
        if let Some(group) = scaled_group(param.name()) {
            return self.set_scaling(group, 1.0);
        }
        if self.model.is_complex(&param) {
            let [real, imaginary] = part_names(param.name());
            return self.unset(real)?.unset(imaginary);
        }
        let index = self.model.param_index(param)?;
        if let Some(definition) = self.choices.displaced.get(&index) {
            return self
                .redefine(vec![(index, Definition::Tree(definition.clone()))], &[(index, None)]);
        }
        self.choices.overrides[index] = None;
        Ok(self)
    }

    /// Defines parameters by expressions of the language, which may use `z` and the model's
    /// parameters and functions. A plain number is the same as [`set`](Self::set).
    pub fn define(
        &mut self,
        definitions: impl IntoIterator<Item = (impl ParamName, impl AsRef<str>)>,
    ) -> Result<&mut Self, Error> {
        let (mut given, mut factors) = (Vec::new(), Vec::new());
        for (param, text) in definitions {
            let (name, text) = (param.name(), text.as_ref());
            if let Some((group, factor)) =
                scaled_group(name).and_then(|g| Some((g, syntax::number(text)?)))
            {
                self.model.select(group)?;
                factors.push((group.to_owned(), factor));
            } else if self.model.is_complex(&param) {
                let parts = part_names(name).into_iter().zip(part_names(text));
                given.extend(
                    parts.map(|(name, text)| {
                        self.model.param_index(name).map(|index| (index, text))
                    }),
                );
            } else {
                given.push(self.model.param_index(&param).map(|index| (index, text.to_owned())));
            }
        }
        let given = given.into_iter().collect::<Result<Vec<_>, _>>()?;
        let (mut expressions, mut numbers) = (Vec::new(), Vec::new());
        for &(index, ref text) in &given {
            let number =
                syntax::number(text).filter(|_| !self.model.layout().params[index].is_profile);
            expressions.extend(number.is_none().then_some((index, Definition::Text(text))));
            numbers.push((index, number));
        }
        if expressions.is_empty() {
            numbers.into_iter().for_each(|(index, number)| self.choices.overrides[index] = number);
        } else {
            self.redefine(expressions, &numbers)?;
        }
        factors
            .iter()
            .try_for_each(|(group, factor)| self.set_scaling(group, *factor).map(drop))?;
        Ok(self)
    }

    /// Changes nothing if it fails.
    pub(super) fn redefine(
        &mut self,
        mut definitions: Vec<(usize, Definition)>,
        numbers: &[(usize, Option<f64>)],
    ) -> Result<&mut Self, Error> {
        let mut choices = self.choices.clone();
        numbers.iter().for_each(|&(index, number)| choices.overrides[index] = number);
        definitions.iter().for_each(|(index, _)| _ = choices.displaced.remove(index));
        let set = choices
            .overrides
            .iter()
            .enumerate()
            .filter_map(|(index, value)| Some((index, (*value)?)));
        let set: Vec<_> = set.collect();

        let old = self.model.network();
        let holds_numbers = |new: &Network| set.iter().all(|entry| !new.params[entry.0].is_profile);
        let network = match syntax::redefine(old, &definitions) {
            Ok(network) if holds_numbers(&network) => network,
            // What was set must hold even if its definition is now a profile, or part of a cycle.
            _ => {
                for (index, value) in set {
                    choices
                        .displaced
                        .entry(index)
                        .or_insert_with(|| old.params[index].value.clone());
                    definitions.push((index, Definition::Tree(Expr::signed_number(value))));
                }
                syntax::redefine(old, &definitions)?
            }
        };
        *self = Self::with_choices(self.model.with_network(network), choices);
        Ok(self)
    }
}
