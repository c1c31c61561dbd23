//! Factors on rates and sources.
//!
//! Some are fixed by a call, such as [`Point::off`]. Others are the parameters `scale(GROUP)`, which
//! a scan sets again and again. Those multiply the fixed ones, whatever the order of the calls.

use super::point::{Point, Scalings};
use crate::error::Error;

impl Point {
    /// Multiplies the model's rates or sources in a group, or the one of this name, by `factor`.
    /// It replaces an earlier `scale`, [`off`](Self::off) or [`fast`](Self::fast) of them.
    pub fn scale(&mut self, group: &str, factor: f64) -> Result<&mut Self, Error> {
        if !factor.is_finite() {
            return Err(Error::input(format!("`{group}` cannot be scaled by {factor}")));
        }
        let [reactions, sources] = self.model.select(group)?;
        Ok(self.change_fixed_factors(|Self { choices, .. }| {
            for index in reactions {
                (choices.rate_factors[index], choices.fast[index]) = (factor, false);
            }
            sources.into_iter().for_each(|index| choices.source_factors[index] = factor);
        }))
    }

    /// Like [`scale`](Self::scale), but on top of what was done before: repeats multiply, what is
    /// off stays off, and what is fast stays fast unless `factor` is 0.
    pub fn multiply(&mut self, group: &str, factor: f64) -> Result<&mut Self, Error> {
        if factor == 0.0 {
            return self.off(group);
        }
        let (members, choices) = (self.model.select(group)?, &self.choices);
        let is_valid = |old: f64| (old * factor).is_finite();
        let takes =
            |&i: &usize| is_valid(choices.rate_factors[i]) && (factor > 0.0 || !choices.fast[i]);
        if !(members[0].iter().all(takes)
            && members[1].iter().all(|&i| is_valid(choices.source_factors[i])))
        {
            return Err(Error::input(format!("`{group}` cannot be scaled by {factor:?}")));
        }
        Ok(self.change_fixed_factors(|point| point.choices.multiply(&members, factor)))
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
        if self.model.layout().weighting.reaction().is_some_and(|index| reactions.contains(&index))
        {
            return Err(Error::input(format!(
                "`{group}` is the weak sphaleron, whose rate Y_B needs as a number"
            )));
        }
        Ok(self.change_fixed_factors(|Self { choices, .. }| {
            for index in reactions {
                (choices.rate_factors[index], choices.fast[index]) = (1.0, true);
            }
        }))
    }

    /// Sets the parameter `scale(group)`.
    pub(super) fn set_scaling(&mut self, group: &str, factor: f64) -> Result<&mut Self, Error> {
        self.model.select(group)?;
        Ok(self.change_fixed_factors(|point| {
            point.choices.scalings.values.insert(group.into(), factor);
        }))
    }

    /// Takes the parameters `scale(GROUP)` off the factors, makes a change, and puts them back on.
    pub(super) fn change_fixed_factors(&mut self, change: impl FnOnce(&mut Self)) -> &mut Self {
        let choices = &mut self.choices;
        if let Some(fixed) = choices.scalings.fixed.take() {
            (choices.rate_factors, choices.source_factors, choices.fast) = fixed;
        }
        change(self);
        let Self { model, choices, .. } = self;
        let Scalings { values, .. } = std::mem::take(&mut choices.scalings);
        let fixed = (!values.is_empty()).then(|| {
            (choices.rate_factors.clone(), choices.source_factors.clone(), choices.fast.clone())
        });
        for (group, &factor) in &values {
            // A source that was added may have been removed since.
            choices.multiply(&model.select(group).unwrap_or_default(), factor);
        }
        choices.scalings = Scalings { values, fixed };
        self
    }
}
