//! Sources that are given as numbers: a table, or a function that is sampled once.

mod sample;
mod spline;
mod table;

pub use table::Table;

use crate::kernel::{Constants, Kernel, Memo, Term};
use crate::model::{Error, Model, Point};
use crate::network::{Expr, Node, Source};
use std::sync::Arc;

/// The point with one more source: `table`, in GeV⁴, times each species' coefficient in `legs`.
///
/// The table lives in the kernel and not in the model's text, so this must come after
/// [`Point::define`], and [`Point::to_model`] gives a model that can be printed but not solved.
pub fn add_source(
    point: &Point,
    name: &str,
    legs: &[(String, f64)],
    table: Arc<Table>,
) -> Result<Point, Error> {
    let model = point.model();
    if name.is_empty() || model.select(name).is_ok() {
        return Err(Error::input(format!(
            "a source needs a name of its own, and `{name}` is none"
        )));
    }
    let mut vector: Vec<(usize, f64)> = Vec::new();
    for (species, weight) in legs {
        let index = model.species_index(species)?;
        if !weight.is_finite() || *weight == 0.0 || vector.iter().any(|leg| leg.0 == index) {
            return Err(Error::input(format!(
                "`{species}` must stand once in a source, with a finite coefficient other than 0"
            )));
        }
        vector.push((index, *weight));
    }
    if vector.is_empty() {
        return Err(Error::input("a source needs a species".into()));
    }

    let (mut layout, mut network) = (model.layout().clone(), model.network().clone());
    layout.sources.push(Term::new(name, &[] as &[&str], &vector, Some(layout.shapes)));
    layout.shapes += 1;
    layout.switches += table.corners.len();
    network.sources.push(Source {
        name: name.to_owned(),
        doc: String::new(),
        groups: Vec::new(),
        legs: vector,
        value: Expr::new(Node::External(network.externals.len(), vec![Expr::new(Node::Z)])),
    });
    network.externals.push(format!("self::table{}", network.externals.len() + 1));
    let kernel = WithTable { base: model.clone(), table };
    let mut extended = model.with_kernel(layout, kernel, network).point();
    extended.choices.clone_from(&point.choices);
    extended.choices.source_factors.push(1.0);
    Ok(extended)
}

/// Sets every source of the point to zero.
pub fn drop_sources(point: &mut Point) {
    point.choices.source_factors.fill(0.0);
}

/// The scale on which the point's profiles change, for [`Table::sample`].
pub fn wall_width(point: &mut Point) -> f64 {
    point.refresh();
    point.constants.width
}

/// A model's kernel with a last source, a last shape, and a switch at each corner of the table.
struct WithTable {
    base: Model,
    table: Arc<Table>,
}

impl Kernel for WithTable {
    fn constants(&self, overrides: &[Option<f64>], memos: &mut [Memo], out: &mut Constants) {
        out.sources.truncate(self.base.layout().sources.len());
        self.base.kernel().constants(overrides, memos, out);
        out.sources.push(1.0);
    }

    fn shapes(&self, carried: &[f64], z: &[f64], out: &mut [f64]) {
        let (layout, len) = (self.base.layout(), z.len());
        let (shapes, all) = (layout.shapes * len, (layout.shapes + layout.switches) * len);
        self.base.kernel().shapes(carried, z, &mut out[..all]);
        out.copy_within(shapes..all, shapes + len);
        out[shapes..].iter_mut().zip(z).for_each(|(value, &z)| *value = self.table.at(z));
        let switches =
            self.table.corners.iter().flat_map(|corner| z.iter().map(move |z| z - corner));
        out[all + len..].iter_mut().zip(switches).for_each(|(out, switch)| *out = switch);
    }

    fn matrix(&self, rates: &[f64], out: &mut [f64]) {
        self.base.kernel().matrix(rates, out);
    }
}
