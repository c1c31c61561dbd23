//! From a table's columns to the coordinate and the profiles of a model.

use super::file::File;
use super::rows::{Columns, Data, Wall};
use super::values::{Formula, Point};
use crate::session::{Session, listed};
use crate::{limits, resolve};
use baryo_ir::nearest::nearest;
use baryo_ir::network::{Expr, Network, Node};
use baryo_ir::units::{self, Unit};
use baryo_math::table::MIN_ROWS;

/// What the coordinate may be called, best first.
const COORDINATES: [&str; 5] = ["z", "r", "radius", "rho", "x"];

pub struct Fields {
    /// The coordinate, rising.
    pub x: Vec<f64>,
    /// What the table calls it.
    pub coordinate: String,
    /// Each parameter that is replaced, with its values.
    pub profiles: Vec<(usize, Vec<f64>)>,
    /// Where they came from, in words.
    pub origins: Vec<String>,
    pub warnings: Vec<String>,
}

/// What one formula of the columns gives: z, or else this parameter.
struct Target {
    param: Option<usize>,
    formula: Expr,
}

impl Fields {
    pub fn new(point: Point, wall: &Wall) -> Result<Self, String> {
        let network = point.network;
        let mut warnings = Vec::new();
        let (targets, headings, columns) = match &wall.data {
            Data::Columns(columns) => {
                let headings: Vec<_> = columns.iter().map(|column| column.0.clone()).collect();
                (
                    targets(network, wall, &headings, &mut warnings)?,
                    headings,
                    Columns::clone(columns),
                )
            }
            Data::Text(text) => {
                let file = File::new(text, &expected(network, wall))?;
                let targets = targets(network, wall, &file.headings, &mut warnings)?;
                let (columns, assumed) = file.columns(&wanted(network, &targets))?;
                warnings.extend(assumed);
                (targets, file.headings, columns)
            }
        };
        let rows = count_rows(&columns)?;
        let mut values = targets.iter().map(|target| target.values(point, &columns, rows));
        let x = values.next().ok_or("it has no columns")??;
        let order = rising(&x)?;
        let ordered = |values: Vec<f64>| order.iter().map(|&row| values[row]).collect();
        let profiles = targets.iter().filter_map(|target| target.param).zip(values);
        let profiles = profiles.map(|(param, values)| Ok((param, ordered(values?))));

        let mut origins: Vec<_> =
            targets[1..].iter().map(|target| target.origin(network)).collect();
        let used = wanted(network, &targets);
        let idle = headings.iter().filter(|heading| used.iter().all(|entry| entry.0 != *heading));
        origins.extend(idle.clone().next().map(|_| format!("{} is not used", listed(idle))));
        Ok(Self {
            profiles: profiles.collect::<Result<_, String>>()?,
            x: ordered(x),
            coordinate: network.show(&targets[0].formula),
            origins,
            warnings,
        })
    }
}

impl Target {
    fn column(param: Option<usize>, heading: &str) -> Self {
        Self { param, formula: Expr::new(Node::Argument(heading.into())) }
    }

    fn name<'a>(&self, network: &'a Network) -> &'a str {
        self.param.map_or("z", |param| &network.params[param].name)
    }

    fn origin(&self, network: &Network) -> String {
        match (self.name(network), network.show(&self.formula)) {
            (name, formula) if name == formula => format!("it gives {name}"),
            (name, formula) => format!("{name} = {formula}"),
        }
    }

    fn values(&self, point: Point, columns: &Columns, rows: usize) -> Result<Vec<f64>, String> {
        let formula = Formula::new(point, &self.formula);
        let value = |row: usize| {
            let value = formula.at(&|node| match node {
                Node::Argument(name) => Some(columns.iter().find(|c| c.0 == *name)?.1[row]),
                _ => None,
            });
            let shown = || point.network.show(&self.formula);
            Some(value)
                .filter(|x| x.is_finite())
                .ok_or_else(|| format!("`{}` is not a finite number in row {}", shown(), row + 1))
        };
        (0..rows).map(value).collect()
    }
}

/// The names that the header is likely to have.
fn expected<'a>(network: &'a Network, wall: &'a Wall) -> Vec<&'a str> {
    let profiles = network.params.iter().filter(|param| param.is_profile).map(|param| &*param.name);
    let words = wall
        .formulas
        .iter()
        .flat_map(|entry| entry.1.split(|c: char| !(c.is_alphanumeric() || c == '_')));
    let mut names: Vec<_> = profiles
        .chain(["z"])
        .chain(words.filter(|word| word.starts_with(char::is_alphabetic)))
        .collect();
    names.sort_unstable();
    names.dedup();
    names
}

/// The coordinate, and then each profile.
fn targets(
    network: &Network,
    wall: &Wall,
    headings: &[String],
    warnings: &mut Vec<String>,
) -> Result<Vec<Target>, String> {
    let mut targets = Vec::<Target>::new();
    for (name, text) in &wall.formulas {
        let param = if name == "z" { None } else { Some(param_index(network, name)?) };
        let mut session = Session::default();
        let formula = resolve::formula(network, text, headings, &mut session).ok_or_else(|| {
            let errors = session.errors();
            let reason = errors.iter().next().map_or("", |first| first.message());
            format!("{name} = {text}: {reason}; the columns are {}", listed(headings))
        })?;
        targets.retain(|target| target.param != param);
        targets.push(Target { param, formula });
    }
    let is_free = |targets: &[Target], heading: &str| {
        let used = targets.iter().flat_map(|target| target.formula.nodes());
        used.into_iter().all(|node| !matches!(node, Node::Argument(name) if name == heading))
    };
    for heading in headings {
        let param =
            network.params.iter().position(|param| param.is_profile && param.name == *heading);
        if param.is_some()
            && is_free(&targets, heading)
            && targets.iter().all(|target| target.param != param)
        {
            targets.push(Target::column(param, heading));
        }
    }
    let free = |targets: &[Target]| -> Vec<_> {
        headings.iter().filter(|h| is_free(targets, h)).collect()
    };
    if targets.iter().all(|target| target.param.is_some()) {
        let free = free(&targets);
        let named =
            COORDINATES.iter().find_map(|name| free.iter().find(|h| h.eq_ignore_ascii_case(name)));
        targets.push(Target::column(None, named.or(free.first()).ok_or("it has no column for z")?));
    }
    if targets.len() == 1 {
        let (free, param) = (free(&targets), main_field(network)?);
        let heading = free.first().ok_or("it has no column for a profile")?;
        let name = &network.params[param].name;
        // A slope beside its field, as in `Phi` and `dPhi`, leaves no doubt.
        if free[1..].iter().any(|other| !other.contains(*heading)) {
            warnings.push(format!("no column names a profile, so `{heading}` is taken for `{name}`; if that is wrong, state `{name}` = its column"));
        }
        targets.push(Target::column(Some(param), heading));
    }
    targets.sort_by_key(|target| target.param.is_some());
    Ok(targets)
}

fn param_index(network: &Network, name: &str) -> Result<usize, String> {
    let names = || network.params.iter().map(|param| &*param.name);
    names().position(|known| known == name).ok_or_else(|| {
        let hint = nearest(name, names()).map(|other| format!("; did you mean `{other}`?"));
        format!("the model has no parameter `{name}`{}", hint.unwrap_or_default())
    })
}

/// The profile that a lone column stands for: the order parameter, or the only one made from z.
fn main_field(network: &Network) -> Result<usize, String> {
    if let Some(Node::Param(index)) = network.wall.order_parameter.as_ref().map(Expr::node) {
        return Ok(*index);
    }
    let is_basic = |&index: &usize| {
        network.params[index].value.nodes().any(|node| matches!(node, Node::Z | Node::Table(_)))
    };
    match (0..network.params.len()).filter(is_basic).collect::<Vec<_>>()[..] {
        [only] => Ok(only),
        [] => Err("the model has no profile to replace; define one with `param!`".into()),
        ref several => Err(format!(
            "no column names one of the profiles {}; state each as a formula of the columns",
            listed(several.iter().map(|&index| &network.params[index].name))
        )),
    }
}

/// The columns that are used. One that stands for its target alone has that one's unit.
fn wanted<'a>(network: &Network, targets: &'a [Target]) -> Vec<(&'a str, Option<Unit>)> {
    let (units, mut wanted) = (units::infer(network), Vec::<(&str, _)>::new());
    for target in targets {
        let unit = target.param.map_or(Some(Unit::GeV(-1)), |param| units[param]);
        for node in target.formula.nodes() {
            if let Node::Argument(name) = node
                && wanted.iter().all(|entry| entry.0 != name)
            {
                wanted.push((name, unit.filter(|_| target.formula.node() == node)));
            }
        }
    }
    wanted
}

fn count_rows(columns: &Columns) -> Result<usize, String> {
    let (first, rows) = columns.first().map_or(("", 0), |(name, values)| (&**name, values.len()));
    if let Some((name, values)) = columns.iter().find(|column| column.1.len() != rows) {
        return Err(format!("`{first}` has {rows} values, but `{name}` has {}", values.len()));
    }
    if rows > limits::WALL_ROWS {
        return Err(format!("it has more than {} rows; keep fewer", limits::WALL_ROWS));
    }
    Ok(rows)
}

/// The rows in the order of their coordinate, which must rise or fall. Of a repeat, the first counts.
fn rising(x: &[f64]) -> Result<Vec<usize>, String> {
    let mut order: Vec<_> = (0..x.len()).filter(|&row| row == 0 || x[row] != x[row - 1]).collect();
    if order.len() < 2 * MIN_ROWS {
        return Err(format!(
            "it has {} distinct rows, and needs at least {}",
            order.len(),
            2 * MIN_ROWS
        ));
    }
    if x[order[1]] < x[0] {
        order.reverse();
    }
    match order.windows(2).find(|pair| x[pair[1]] < x[pair[0]]) {
        Some(pair) => Err(format!(
            "its coordinate turns back at row {}; it must rise or fall",
            pair[0].max(pair[1]) + 1
        )),
        None => Ok(order),
    }
}
