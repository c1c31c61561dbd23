//! Fits a table's profiles, and puts the middle of the wall at z = 0 and the broken phase behind it.

use super::fields::Fields;
use super::measure::Step;
use super::rows::Wall;
use super::values::{Formula, Point};
use baryo_ir::digits::short;
use baryo_ir::network::{Binary, Caution, Expr, Network, Node, Unary};
use baryo_math::table::{Table, TableError};

/// Each warning about a table starts so.
const ABOUT: &str = "the wall's table";
/// A profile has settled if it changes by less than this share over the last width.
const SETTLED: f64 = 1e-3;

/// What a table changes in a network.
pub struct Placed {
    /// The new definitions of the profiles, and of the wall's width if that is a parameter.
    pub definitions: Vec<(usize, Expr)>,
    width: Option<Expr>,
    summary: String,
    warnings: Vec<String>,
}

impl Placed {
    /// Makes every change but the [`definitions`](Self::definitions). What was done becomes the doc
    /// comment of each profile.
    pub fn annotate(&self, network: &mut Network) {
        for (param, _) in
            self.definitions.iter().filter(|entry| matches!(entry.1.node(), Node::Table(_)))
        {
            network.params[*param].doc.clone_from(&self.summary);
        }
        if let Some(width) = &self.width {
            network.wall.width = width.clone();
        }
        network.cautions.retain(|caution| !caution.message.starts_with(ABOUT));
        network.cautions.extend(self.warnings.iter().map(|warning| Caution {
            smaller: Expr::number(0.0),
            larger: Expr::number(1.0),
            message: format!("{ABOUT}: {warning}"),
        }));
    }
}

/// `overrides` has the parameters that were set to numbers, or is empty.
pub fn place(network: &Network, overrides: &[Option<f64>], wall: &Wall) -> Result<Placed, String> {
    let point = Point { network, overrides };
    let placed =
        Fields::new(point, wall).and_then(|fields| Placer::new(point, &fields).place(&wall.name));
    placed.map_err(|reason| format!("cannot use {} as a wall: {reason}", wall.name))
}

struct Placer<'a> {
    point: Point<'a>,
    fields: &'a Fields,
    /// The order parameter, if the table decides it, and otherwise the first field.
    guide: Expr,
}

impl<'a> Placer<'a> {
    fn new(point: Point<'a>, fields: &'a Fields) -> Self {
        let is_decided = |expr: &&Expr| {
            let formula = Formula::new(point, expr);
            let is_given =
                |node: &Node| fields.profiles.iter().any(|field| *node == Node::Param(field.0));
            fields.profiles.iter().any(|field| formula.uses(field.0))
                && formula.at(&|node| is_given(node).then_some(1.0)).is_finite()
        };
        let stated = point.network.wall.order_parameter.as_ref().filter(is_decided);
        Self {
            point,
            fields,
            guide: stated.cloned().unwrap_or_else(|| Expr::new(Node::Param(fields.profiles[0].0))),
        }
    }

    fn place(&self, name: &str) -> Result<Placed, String> {
        let (network, Fields { profiles, origins, coordinate, .. }) =
            (self.point.network, self.fields);
        let (tables, step) = self.fit(0, 1, false)?;
        // Each half of the rows has its own noise, and twice the spacing.
        let rivals = [self.fit(0, 2, false)?.0, self.fit(1, 2, false)?.0, self.fit(0, 1, true)?.0];
        let mut warnings = self.fields.warnings.clone();
        let mut definitions = Vec::new();
        for (index, ((param, values), table)) in profiles.iter().zip(tables).enumerate() {
            // Rounded rows err alike in both halves, so one rival is off by the whole scatter.
            let stretched = table.moved(0.0, false, 1.0 + self.scatter(&table, values, step));
            let rivals = rivals.iter().map(|rival| rival[index].clone()).chain([stretched]);
            let table = table.with_rivals(rivals.collect());
            warnings.extend(unsettled(&network.params[*param].name, &table, step.width));
            definitions.push((*param, Expr::new(Node::Table(table.into()))));
        }
        let width = self.own_width(step.width);
        let (width_name, stated) = match *network.wall.width.node() {
            Node::Param(param) => {
                definitions.push((param, Expr::number(width)));
                (&*network.params[param].name, None)
            }
            _ => ("the width", Some(Expr::number(width))),
        };
        let (middle, guide) = (short(step.middle), network.show_briefly(&self.guide));
        let way = match step.falls {
            true => format!("it is mirrored, since {guide} is larger at small {coordinate}; "),
            false => String::new(),
        };
        let summary = format!(
            "The wall is {name}: {}; {way}z = 0 is at {coordinate} = {middle}, where {guide} is halfway; {width_name} = {}.",
            origins.join("; "),
            short(width)
        );
        Ok(Placed {
            definitions,
            width: stated,
            summary: summary.replace(char::is_control, " "),
            warnings,
        })
    }

    /// The profiles from every `stride`th row, in the wall's frame.
    fn fit(
        &self,
        offset: usize,
        stride: usize,
        is_finer: bool,
    ) -> Result<(Vec<Table>, Step), String> {
        let Fields { x, profiles, .. } = self.fields;
        let kept = |values: &[f64]| -> Vec<f64> {
            values.iter().copied().skip(offset).step_by(stride).collect()
        };
        let tables =
            profiles.iter().map(|(_, values)| Table::smooth(&kept(x), &kept(values), is_finer));
        let tables =
            tables.collect::<Result<Vec<_>, _>>().map_err(|TableError(why)| format!("it {why}"))?;

        let guide = Formula::new(self.point, &self.guide);
        let at = |x: f64| {
            guide.at(&|node| {
                profiles
                    .iter()
                    .position(|field| *node == Node::Param(field.0))
                    .map(|index| tables[index].at(x))
            })
        };
        let mut edges: Vec<_> = tables.iter().flat_map(|table| table.parts()[0]).copied().collect();
        edges.sort_by(f64::total_cmp);
        let step = Step::of(at, &edges).ok_or_else(|| {
            let guide = self.point.network.show_briefly(&self.guide);
            format!("`{guide}` is about the same at both of its ends; it must hold one wall, from one phase to the other")
        })?;
        let moved = tables.iter().zip(profiles).map(|(table, &(param, _))| {
            let turns =
                step.falls && is_slope(self.point.network, &self.point.network.params[param].value);
            table.moved(step.middle, step.falls, if turns { -1.0 } else { 1.0 })
        });
        Ok((moved.collect(), step))
    }

    /// The distance of the rows in the wall from their fit, as a share of the largest value.
    fn scatter(&self, table: &Table, values: &[f64], step: Step) -> f64 {
        let z = self
            .fields
            .x
            .iter()
            .map(|x| if step.falls { step.middle - x } else { x - step.middle });
        let near = z.zip(values).filter(|(z, _)| z.abs() < 2.0 * step.width);
        let squares: Vec<_> =
            near.map(|(z, value)| (table.at(z).abs() - value.abs()).powi(2)).collect();
        let largest = values.iter().fold(f64::MIN_POSITIVE, |a, b| a.max(b.abs()));
        (squares.iter().sum::<f64>() / squares.len().max(1) as f64).sqrt() / largest
    }

    /// The `width` at which the model's own formula is as wide as the table. So the profiles that
    /// stay formulas fit it, whether the model writes tanh(z/L) or tanh(3z/L).
    fn own_width(&self, measured: f64) -> f64 {
        let stated = Formula::new(self.point, &self.point.network.wall.width).at(&|_| None);
        let guide = Formula::new(self.point, &self.guide);
        let edges: Vec<_> = (-40..=40).map(|i| stated * f64::from(i)).collect();
        let own = Step::of(|z| guide.at(&|node| (*node == Node::Z).then_some(z)), &edges);
        own.filter(|own| own.width < 10.0 * stated)
            .map_or(measured, |own| stated * measured / own.width)
    }
}

/// Whether a profile changes sign when z does, as one that is a `dz` does.
fn is_slope(network: &Network, expr: &Expr) -> bool {
    match expr.node() {
        Node::Slope { of, .. } => !is_slope(network, of),
        Node::Param(index) => {
            network.params[*index].is_profile && is_slope(network, &network.params[*index].value)
        }
        Node::Unary(Unary::Neg, a) | Node::Binary(Binary::Add | Binary::Sub, a, _) => {
            is_slope(network, a)
        }
        Node::Binary(Binary::Mul | Binary::Div, a, b) => {
            is_slope(network, a) != is_slope(network, b)
        }
        _ => false,
    }
}

fn unsettled(name: &str, table: &Table, width: f64) -> Vec<String> {
    let edges = table.parts()[0];
    let values =
        edges.windows(2).flat_map(|ends| [ends[0], ends[0].midpoint(ends[1])]).map(|z| table.at(z));
    let size = values.chain(table.ends()).fold(0.0, |a: f64, b| a.max(b.abs()));
    let inner = [edges[0] + width, edges[edges.len() - 1] - width];
    let sides = inner.into_iter().zip(table.ends()).zip(["ahead of", "behind"]);
    let noise = |z: f64| {
        table.rivals().iter().map(|rival| (rival.at(z) - table.at(z)).abs()).fold(0.0, f64::max)
    };
    let noise = edges.iter().chain(&inner).map(|&z| noise(z)).fold(0.0, f64::max);
    let changing =
        sides.filter(|((z, end), _)| (table.at(*z) - end).abs() > SETTLED * size + noise);
    changing.map(|(_, side)| format!("`{name}` has not settled where the table ends {side} the wall, and keeps its last value from there on; extend the table")).collect()
}
