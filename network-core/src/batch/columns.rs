//! The simplest batch: a list of values for each of some parameters.

use super::engine::{Batch, Task};
use crate::error::Error;
use crate::model::{ParamName, Parameter, Point};
use baryo_solve::Solution;

#[derive(Clone)]
struct Columns<'a>(Vec<(Parameter, &'a [f64])>);

impl Task for Columns<'_> {
    type Input = usize;
    type Output = Result<Solution, Error>;

    fn prepare(&mut self, row: &mut usize, point: &mut Point) -> Result<(), Error> {
        self.0.iter().try_for_each(|(param, values)| point.set(param, values[*row]).map(drop))
    }

    fn finish(&mut self, _: usize, _: &mut Point, result: Self::Output) -> Self::Output {
        result
    }
}

impl Batch<'_> {
    /// Solves a point for each row of the columns, which must be equally long. A point that fails
    /// has its error in its place.
    pub fn solve(
        &self,
        columns: &[(impl ParamName, impl AsRef<[f64]>)],
    ) -> Result<Vec<Result<Solution, Error>>, Error> {
        let model = self.point.model();
        let named = columns.iter().map(|(name, values)| Ok((model.param(name)?, values.as_ref())));
        let columns = Columns(named.collect::<Result<_, Error>>()?);
        let rows = columns.0.first().map_or(1, |column| column.1.len());
        if let Some((param, values)) = columns.0.iter().find(|column| column.1.len() != rows) {
            let (name, len) = (param.name(), values.len());
            return Err(Error::input(format!(
                "`{name}` has {len} values, but the first column has {rows}"
            )));
        }
        let mut results = Vec::with_capacity(rows);
        self.run(0..rows, &columns, |more| {
            results.extend(more);
            Ok::<(), Error>(())
        })?;
        Ok(results)
    }
}
