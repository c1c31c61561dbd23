//! Y_B against one or two parameters.

use super::canvas::Line;
use super::chart::{Chart, Curve};
use super::map;
use super::samples::{Sample, failed_label, observed_levels, yield_axis};
use super::scale::Axis;
use crate::{Error, Model, Unit};

/// Up to this many points, a curve shows each of them.
const FEW: usize = 40;

/// Draws a scan: a curve for one parameter, and for two a map with the observed Y_B as a contour.
///
/// `axes` has the name of each parameter and whether its axis is logarithmic. Each row has their
/// values, and Y_B unless the point failed. Rows may come in any order, on a grid or scattered,
/// and the size of the file is bounded however many there are.
///
/// ```
/// let model = baryo::load("mssm_paper")?;
/// let mut point = model.point();
/// let rows = [2.0, 5.0, 10.0, 20.0].map(|value| {
///     let solution = point.set("tan_beta", value).and_then(|point| point.solve());
///     ([value], solution.ok().map(|solution| solution.y_b))
/// });
/// let svg = baryo::plot::scan(&model, &[("tan_beta", true)], rows)?;
/// # assert!(svg.contains("tan_beta"));
/// # Ok::<(), baryo::Error>(())
/// ```
pub fn scan(
    model: &Model,
    axes: &[(&str, bool)],
    rows: impl IntoIterator<Item = (impl AsRef<[f64]>, Option<f64>)>,
) -> Result<String, Error> {
    if !(1..=2).contains(&axes.len()) {
        let count = axes.len();
        return Err(Error::input(format!(
            "a plot shows one or two varied parameters, not {count}"
        )));
    }
    let mut samples = Vec::new();
    for (index, (values, y_b)) in rows.into_iter().enumerate() {
        let (values, row) = (values.as_ref(), index + 1);
        if values.len() != axes.len() {
            let (found, needed) = (values.len(), axes.len());
            return Err(Error::input(format!("row {row} has {found} values for {needed} axes")));
        }
        if let Some(((name, _), value)) =
            axes.iter().zip(values).find(|(axis, x)| axis.1 && **x <= 0.0)
        {
            return Err(Error::input(format!(
                "row {row} has `{name}` = {value}, which a logarithmic axis cannot show"
            )));
        }
        if values.iter().all(|value| value.is_finite()) {
            let y_b = y_b.filter(|y_b| y_b.is_finite()).unwrap_or(f64::NAN);
            samples.push(Sample { at: [values[0], values[values.len() - 1]], y_b });
        }
    }
    if samples.iter().all(|sample| sample.y_b.is_nan()) {
        return Err(Error::input("no point was solved, so there is nothing to plot".into()));
    }
    let axis = |&(name, is_log): &(&str, bool)| {
        let axis = if is_log { Axis::log(name) } else { Axis::linear(name) };
        match model.param(name).ok().and_then(|param| param.unit()) {
            None | Some(Unit::NUMBER) => axis,
            Some(unit) => axis.unit(&unit.to_string()),
        }
    };
    match axes {
        [x, y] => map::draw(model.name(), [axis(x), axis(y)], &samples),
        _ => curve(model.name(), axis(&axes[0]), samples),
    }
}

fn curve(title: &str, x: Axis, mut samples: Vec<Sample>) -> Result<String, Error> {
    samples.sort_unstable_by(|a, b| a.at[0].total_cmp(&b.at[0]));
    let points = || samples.iter().map(|sample| (sample.at[0], sample.y_b));
    let mut chart =
        Chart::new(x, yield_axis(samples.iter().map(|sample| sample.y_b), 60.0)).title(title);
    for (level, label, line) in observed_levels(&samples) {
        let ends = [0, samples.len() - 1].map(|i| (samples[i].at[0], level));
        chart = chart.curve(Curve::new(&label, ends).color(6).thin().line(line));
    }
    chart = chart.curve(Curve::new("", points()).color(0));
    if samples.len() <= FEW {
        chart = chart.curve(Curve::new("", points()).color(0).line(Line::Points));
    }
    let failed: Vec<_> = points().filter(|point| point.1.is_nan()).map(|point| point.0).collect();
    chart.marks = (failed_label(failed.len()), failed);
    chart.margin = 0.015;
    chart.to_svg()
}
