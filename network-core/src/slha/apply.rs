//! From a spectrum to a model's parameters, by the model's `slha!` rules.

use super::caveats;
use super::complex::{NOISE, Quantity, SMALL_PHASE, add_new};
use super::entries::Entry;
use super::file::Spectrum;
use super::reading::{Reading, Value};
use super::rule::{Followed, gives_phase};
use crate::error::Error;
use crate::model::{Model, Point};
use baryo_ir::network::order::Named;
use std::collections::HashSet;

impl Spectrum {
    /// Sets each parameter that the model has an `slha!` rule for.
    ///
    /// The parameters in `except` are left alone, and the file need not have them. If any other is
    /// missing or unreadable, the error lists them all, and the point stays as it was.
    pub fn apply(&self, point: &mut Point, except: &[&str]) -> Result<Reading, Error> {
        let model = point.model().clone();
        let network = model.network();
        if network.slha.is_empty() {
            return Err(Error::input(format!(
                "the model `{}` has no `slha!` rules, so it cannot read a spectrum",
                model.name()
            )));
        }
        except.iter().try_for_each(|name| model.param(name).map(drop))?;
        let outcomes: Vec<_> = network.slha.iter().map(|rule| self.follow(rule, network)).collect();
        // A phase that the user overrides is not lost, so the rules in `except` count here.
        let phases = outcomes.iter().flatten().flat_map(|followed| &followed.result.phase_entries);
        let phases: Vec<_> = phases.cloned().collect();
        let stated: Vec<_> = outcomes.iter().flatten().flat_map(|f| f.stated.clone()).collect();

        let (mut values, mut faults) = (Vec::new(), Vec::new());
        let mut warnings = caveats::generator_flags(self);
        for (rule, outcome) in network.slha.iter().zip(outcomes) {
            let param = &network.params[rule.param].name;
            if except.contains(&&**param) {
                continue;
            }
            match outcome.and_then(|followed| check_real(followed, &stated)) {
                Ok(Followed { result, is_default, .. }) => {
                    let value = result.value.re;
                    if is_default && !gives_phase(rule) {
                        warnings.push(not_given(param, value));
                    }
                    add_new(&mut warnings, &result.warnings);
                    values.push(Value { param: param.clone(), value, entries: result.entries });
                }
                Err(reason) => faults.push(format!("`{param}`: {reason};")),
            }
        }
        if !faults.is_empty() {
            let flags = caveats::generator_flags(self).into_iter().map(|flag| format!("\n{flag}"));
            return Err(Error::input(format!(
                "{} does not give all that `{}` needs:\n  {}\nmend the file, or set these yourself{}",
                self.name,
                model.name(),
                faults.join("\n  "),
                flags.collect::<String>()
            )));
        }
        warnings.extend(idle_phases(&model, &values, except));
        warnings.extend(self.lost_phases(&phases, model.name()));
        warnings.extend(caveats::scales(self, &values));
        warnings.extend(caveats::other_pseudoscalar(self, &values));
        warnings.extend(caveats::unread(self, network));
        values.iter().try_for_each(|value| point.set(&value.param, value.value).map(drop))?;
        Ok(Reading { values, warnings })
    }
}

/// Refuses the real part of a complex number, unless it is almost all or some rule names the rest.
fn check_real(followed: Followed, stated: &[Entry]) -> Result<Followed, String> {
    let is_lost = |number: &&Quantity| {
        number.phase().abs() > SMALL_PHASE
            && !number.phase_entries.iter().any(|entry| stated.contains(entry))
    };
    match followed.taken_as_real.iter().find(is_lost) {
        None => Ok(followed),
        Some(number) => {
            let parts = number.phase_entries.iter().map(|e| format!("{e} is {}", e.value));
            Err(format!(
                "the model takes it as real, but {}",
                parts.collect::<Vec<_>>().join(" and ")
            ))
        }
    }
}

/// That a spectrum gives no phase at all, or one that makes no baryons in this model.
fn idle_phases(model: &Model, values: &[Value], except: &[&str]) -> Vec<String> {
    let network = model.network();
    let rules = network.slha.iter().filter(|rule| gives_phase(rule));
    let names: Vec<_> = rules.map(|rule| &*network.params[rule.param].name).collect();
    let given = values.iter().filter(|v| names.contains(&&*v.param) && v.value.abs() > NOISE);
    let given: Vec<_> = given.map(|value| &*value.param).collect();
    if given.is_empty() {
        let is_set = names.iter().any(|name| except.contains(name));
        return names
            .first()
            .filter(|_| !is_set)
            .map(|name| not_given(name, 0.0))
            .into_iter()
            .collect();
    }
    let in_sources = params_in_sources(model);
    let idle = given.into_iter().filter(|name| !in_sources.contains(name));
    idle.map(|name| format!("the spectrum gives `{name}`, but no source depends on it")).collect()
}

/// The parameters that the sources use. A model that states none derives them from the rest.
fn params_in_sources(model: &Model) -> HashSet<&str> {
    let network = model.network();
    if network.sources.is_empty() {
        let unused = model.unused_params();
        return model.params().filter(|name| !unused.contains(name)).collect();
    }
    let mut pending: Vec<_> = network.sources.iter().map(|source| &source.value).collect();
    let mut used = HashSet::new();
    while let Some(expr) = pending.pop() {
        let new = expr.nodes().filter_map(Named::of).filter(|&named| used.insert(named));
        pending.extend(new.filter_map(|named| named.definition(network)));
    }
    let params = network.params.iter().enumerate();
    params
        .filter(|(index, _)| used.contains(&Named::Param(*index)))
        .map(|(_, p)| &*p.name)
        .collect()
}

fn not_given(param: &str, value: f64) -> String {
    format!("the spectrum does not give `{param}`, so it is {value} unless you set it")
}
