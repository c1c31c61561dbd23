//! A table as text, which is a stored format: `ends; edges; coefficients; corners`, each a list of
//! numbers between spaces, and then each rival in the same form after a `|`.

use super::series::{Table, TableError};
use std::fmt;
use std::str::FromStr;

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |numbers: &[f64]| {
            numbers.iter().map(|x| format!("{x:e}")).collect::<Vec<_>>().join(" ")
        };
        let lists = [&self.ends[..], &self.edges, &self.coefficients, &self.corners].map(list);
        f.write_str(&lists.join("; "))?;
        self.rivals.iter().try_for_each(|rival| write!(f, " | {rival}"))
    }
}

impl FromStr for Table {
    type Err = TableError;

    fn from_str(text: &str) -> Result<Self, TableError> {
        let one = |text: &str| {
            let list = |text: &str| text.split_whitespace().map(|x| x.parse().ok()).collect();
            let lists = text.split(';').map(list).collect::<Option<Vec<Vec<f64>>>>()?;
            let [ends, edges, coefficients, corners] = lists.try_into().ok()?;
            let ends =
                <[f64; 2]>::try_from(ends).ok().filter(|x| x.iter().all(|x| x.is_finite()))?;
            Some(Self { ends, ..Self::from_parts([edges, coefficients, corners]).ok()? })
        };
        let mut tables = text.split('|').map(one);
        let whole = tables.next().flatten().zip(tables.collect::<Option<_>>());
        let whole = whole.map(|(table, rivals)| table.with_rivals(rivals));
        whole.ok_or_else(|| TableError("is not a list of the numbers of a table".into()))
    }
}
