//! The columns that `--column` adds.

use super::cell;
use baryo::{Error, Model, Parameter, Point, Rates, Solution};
use std::sync::Arc;

/// The columns that every scan has.
pub const RESULTS: [&str; 3] = ["Y_B", "error", "status"];

/// Something to read at each point of a scan.
#[derive(Clone)]
pub enum Column {
    /// A parameter's value.
    Param(Parameter),
    /// A number of the species or the reaction with this index.
    Coefficient(fn(&Rates, usize) -> Option<f64>, usize),
    /// That of Y_B.
    AbsoluteError,
    /// The relative error from the table of the wall.
    TableError,
    /// The warnings, which are text and no number.
    Warnings,
}

impl Column {
    /// The column that `--column` calls by this text.
    pub fn parse(text: &str, model: &Model) -> Result<Self, Error> {
        if let Ok(param) = model.param(text) {
            if param.is_profile() {
                return Err(Error::input(format!("`{text}` depends on z, so it fits no column")));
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
                return Err(Error::unknown("parameter or reaction", text, known));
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
                return Err(Error::input(format!(
                    "`{text}` is no column: the functions are k, D and mass of a species, \
                     and symmetric and broken of a reaction"
                )));
            }
        })
    }

    /// The number of each column at this point, where it has one.
    pub fn numbers(
        columns: &[Self],
        point: &mut Point,
        solution: Option<&Solution>,
    ) -> impl Iterator<Item = Option<f64>> {
        let needs_rates = columns.iter().any(|column| matches!(column, Self::Coefficient(..)));
        let rates = needs_rates.then(|| point.rates().ok()).flatten();
        columns.iter().map(move |column| match column {
            Self::Param(param) => point.get(param).ok().flatten(),
            Self::Coefficient(get, index) => rates.as_ref().and_then(|rates| get(rates, *index)),
            Self::AbsoluteError => solution.map(|solution| solution.absolute_error),
            Self::TableError => solution.and_then(|_| point.table_error().ok()?),
            Self::Warnings => None,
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
    for (column, number) in columns.iter().zip(Column::numbers(columns, point, solution)) {
        match (column, number) {
            (Column::Warnings, _) => cell::text(row, &warnings.join("; ")),
            (_, Some(number)) => cell::number(row, number),
            (_, None) => row.push(','),
        }
    }
}
