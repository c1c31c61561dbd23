//! The simplest batch: a list of values for each of some parameters.

use super::engine::{Batch, Task};
use crate::error::Error;
use crate::model::{ParamName, Parameter, Point};
use crate::search::{Root, Search};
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

/// A search at each row.
#[derive(Clone)]
struct Searches<'a> {
    columns: Columns<'a>,
    search: &'a Search,
    root: Option<Root>,
}

impl Task for Searches<'_> {
    type Input = usize;
    type Output = Result<Root, Error>;

    fn prepare(&mut self, row: &mut usize, point: &mut Point) -> Result<(), Error> {
        self.columns.prepare(row, point)?;
        self.root = Some(point.find(self.search)?);
        Ok(())
    }

    fn finish(&mut self, _: usize, _: &mut Point, result: Result<Solution, Error>) -> Self::Output {
        result.map(|_| self.root.take().expect("a point is solved only once it is prepared"))
    }
}

impl Batch<'_> {
    /// Solves a point for each row of the columns, which must be equally long. A point that fails
    /// has its error in its place.
    pub fn solve(
        &self,
        columns: &[(impl ParamName, impl AsRef<[f64]>)],
    ) -> Result<Vec<Result<Solution, Error>>, Error> {
        let (columns, rows) = self.columns(columns)?;
        self.gather(rows, &columns)
    }

    /// Like [`solve`](Self::solve), but [finds](Point::find) a value of one more parameter at each
    /// row. A [`Task`] of your own does the same by calling that in its `prepare`.
    pub fn find(
        &self,
        search: &Search,
        columns: &[(impl ParamName, impl AsRef<[f64]>)],
    ) -> Result<Vec<Result<Root, Error>>, Error> {
        let (sought, (columns, rows)) = (search.check(self.point.model())?, self.columns(columns)?);
        if columns.0.iter().any(|column| column.0.name() == sought.name()) {
            return Err(Error::input(format!(
                "`{}` cannot be both varied and found",
                sought.name()
            )));
        }
        self.gather(rows, &Searches { columns, search, root: None })
    }

    /// The columns, and their length.
    fn columns<'a>(
        &self,
        columns: &'a [(impl ParamName, impl AsRef<[f64]>)],
    ) -> Result<(Columns<'a>, usize), Error> {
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
        Ok((columns, rows))
    }

    fn gather<T: Task<Input = usize>>(
        &self,
        rows: usize,
        task: &T,
    ) -> Result<Vec<T::Output>, Error> {
        let mut results = Vec::with_capacity(rows);
        self.run(0..rows, task, |more| {
            results.extend(more);
            Ok::<(), Error>(())
        })?;
        Ok(results)
    }
}
