//! The columns that `--column` adds.

use super::cell;
use crate::command::output::{Failure, Outcome};
use baryo::{Error, Model, Parameter, Point, Rates, Solution};
use std::sync::Arc;

/// The columns that every scan has.
pub const RESULTS: [&str; 3] = ["Y_B", "error", "status"];

#[derive(Clone)]
pub enum Column {
    Param(Parameter),
    /// A number of the species or the reaction with this index.
    Coefficient(fn(&Rates, usize) -> Option<f64>, usize),
    AbsoluteError,
    TableError,
    Warnings,
}

impl Column {
    pub fn parse(text: &str, model: &Model) -> Outcome<Self> {
        if let Ok(param) = model.param(text) {
            if param.is_profile() {
                return Err(Failure::Input(format!("`{text}` depends on z, so it fits no column")));
            }
            return Ok(Self::Param(param));
        }
        let reaction = |name: &str| {
            let index = model.reactions().position(|known| known == name);
            index.ok_or_else(|| Error::unknown("reaction", name, model.reactions()))
        };
        let call = text.strip_suffix(')').and_then(|call| call.split_once('('));
        let (function, name) = match call.filter(|_| reaction(text).is_err()) {
            Some((function, name)) => (function.trim(), name.trim()),
            None if text == "absolute_error" => return Ok(Self::AbsoluteError),
            None if text == "warnings" => return Ok(Self::Warnings),
            None if reaction(text).is_ok() => ("broken", text),
            None if text == "table_error" => return Ok(Self::TableError),
            None => {
                let known = model.params().chain(model.reactions());
                let known = known.chain(["absolute_error", "table_error", "warnings"]);
                return Err(Error::unknown("parameter or reaction", text, known).into());
            }
        };
        let species = || model.species_index(name);
        Ok(match function {
            "k" => Self::Coefficient(|rates, i| Some(rates.species[i].k), species()?),
            "D" => Self::Coefficient(|rates, i| Some(rates.species[i].diffusion), species()?),
            "mass" => Self::Coefficient(|rates, i| rates.species[i].mass, species()?),
            "symmetric" => {
                Self::Coefficient(|rates, i| Some(rates.reactions[i].symmetric), reaction(name)?)
            }
            "broken" => {
                Self::Coefficient(|rates, i| Some(rates.reactions[i].broken), reaction(name)?)
            }
            _ => {
                return Err(Failure::Input(format!(
                    "`{text}` is no column: the functions are k, D and mass of a species, \
                     and symmetric and broken of a reaction"
                )));
            }
        })
    }
}

/// Appends a cell for each column. One stays empty where the point gives it no value.
pub fn write(
    columns: &[Column],
    point: &mut Point,
    solution: Option<&Solution>,
    warnings: &[Arc<str>],
    row: &mut String,
) {
    let needs_rates = columns.iter().any(|column| matches!(column, Column::Coefficient(..)));
    let rates = needs_rates.then(|| point.rates().ok()).flatten();
    for column in columns {
        let value = match column {
            Column::Param(param) => point.get(param).ok().flatten(),
            Column::Coefficient(get, index) => rates.as_ref().and_then(|rates| get(rates, *index)),
            Column::AbsoluteError => solution.map(|solution| solution.absolute_error),
            Column::TableError => solution.and_then(|_| point.table_error().ok()?),
            Column::Warnings => {
                cell::text(row, &warnings.join("; "));
                continue;
            }
        };
        match value {
            Some(value) => cell::number(row, value),
            None => row.push(','),
        }
    }
}
