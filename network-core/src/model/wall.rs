//! A wall that is given as a table, and the error that the table causes.

use super::point::Point;
use crate::error::Error;
use baryo_ir::network::{Expr, Node, Param};
use baryo_syntax::Definition;
use baryo_syntax::wall::{self, Data};
use std::path::Path;

/// Profiles as columns of numbers, such as a bounce solver gives. Cloning is cheap.
///
/// One column is the coordinate, in 1/GeV. Each other column that names a profile of the model
/// replaces it. `docs/reference/tables.md` has the rules.
#[derive(Clone, Debug)]
pub struct Wall(wall::Wall);

impl Wall {
    /// From a file. Its columns are read when it is given to a point.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let text = wall::read_text(path)
            .map_err(|reason| Error::input(format!("cannot read {}: {reason}", path.display())))?;
        Ok(Self::from_text(&path.display().to_string(), &text))
    }

    /// From the text of a file. Messages call it by `name`.
    pub fn from_text(name: &str, text: &str) -> Self {
        Self(wall::Wall { name: name.into(), data: Data::Text(text.into()), formulas: Vec::new() })
    }

    /// The text that it was read from, for storing it; `None` if it is made of arrays.
    pub fn text(&self) -> Option<&str> {
        if let Data::Text(text) = &self.0.data { Some(text) } else { None }
    }

    /// From arrays of one length, each with its name.
    pub fn from_columns(
        columns: impl IntoIterator<Item = (impl Into<String>, impl Into<Vec<f64>>)>,
    ) -> Self {
        let columns: Vec<_> =
            columns.into_iter().map(|(name, x)| (name.into(), x.into())).collect();
        Self(wall::Wall {
            name: "the table".into(),
            data: Data::Columns(columns.into()),
            formulas: Vec::new(),
        })
    }

    /// States `z` or a profile as a formula of the columns, such as `Phi / sqrt(2)`. The model's
    /// parameters count with the values that they have when the wall is set.
    #[must_use]
    pub fn with(mut self, name: &str, formula: &str) -> Self {
        self.0.formulas.push((name.into(), formula.into()));
        self
    }
}

impl Point {
    /// Replaces profiles by those of a table, and the wall's width by the table's. The table is
    /// smoothed, mirrored if its broken phase comes first, and centred on z = 0.
    pub fn set_wall(&mut self, wall: &Wall) -> Result<&mut Self, Error> {
        let mut network = self.model.network().clone();
        let placed =
            wall::place(&network, &self.choices.overrides, &wall.0).map_err(Error::input)?;
        placed.annotate(&mut network);
        let mut changed =
            Self::with_choices(self.model.with_network(network), self.choices.clone());
        let cleared: Vec<_> = placed.definitions.iter().map(|entry| (entry.0, None)).collect();
        let definitions =
            placed.definitions.into_iter().map(|(i, expr)| (i, Definition::Tree(expr)));
        changed.redefine(definitions.collect(), &cleared)?;
        *self = changed;
        Ok(self)
    }

    /// What was done with the wall's table, in a sentence, if the wall is one.
    pub fn wall_summary(&self) -> Option<&str> {
        let has_tables = self.model.layout().has_tables;
        let mut params = has_tables.then(|| &self.model.network().params).into_iter().flatten();
        Some(&*params.find(|param| rival(param, 0).is_some())?.doc)
    }

    /// The estimated relative error of Y_B, up to 1, that the spacing and the noise of the wall's
    /// table cause, if the wall is one. It takes five solves.
    ///
    /// It is three times the largest change when only the even rows are used, or only the odd ones,
    /// or all with less smoothing, or when the profiles are stretched by the scatter of their rows.
    pub fn table_error(&self) -> Result<Option<f64>, Error> {
        if self.wall_summary().is_none() {
            return Ok(None);
        }
        let (whole, mut largest) = (self.clone().solve()?.y_b, 0.0);
        for which in 0..4 {
            let params = self.model.network().params.iter().enumerate();
            let definitions =
                params.filter_map(|(i, param)| Some((i, Definition::Tree(rival(param, which)?))));
            let y_b = self.clone().redefine(definitions.collect(), &[])?.solve()?.y_b;
            largest = f64::max(largest, (y_b - whole).abs());
        }
        Ok(Some(if largest > 0.0 { (3.0 * largest / whole.abs()).min(1.0) } else { 0.0 }))
    }
}

/// The profile as another fit to its table's rows gives it.
fn rival(param: &Param, which: usize) -> Option<Expr> {
    let Node::Table(table) = param.value.node() else { return None };
    Some(Expr::new(Node::Table(table.rivals().get(which)?.clone().into())))
}
