//! Y_B against one or two parameters.

use super::chart::Chart;
use super::curve::Curve;
use super::figure::Figure;
use super::map;
use super::samples::{Sample, Shown};
use super::scale::Axis;
use super::scene::Line;
use crate::{Error, Model};

/// Up to this many points, a curve shows each of them.
const FEW: usize = 40;

/// A label, and at each x the lower and the upper edge.
type Band = (String, Vec<(f64, f64, f64)>);

/// A scan as a curve for one parameter, and for two as a map with the observed Y_B as a contour.
///
/// ```
/// use baryo::plot::ScanPlot;
///
/// let model = baryo::load("mssm_paper")?;
/// let mut point = model.point();
/// let rows = [2.0, 5.0, 10.0, 20.0].map(|value| {
///     let solution = point.set("tan_beta", value).and_then(|point| point.solve());
///     ([value], solution.ok().map(|solution| solution.y_b))
/// });
/// let figure = ScanPlot::new(&model, &[("tan_beta", true)], rows)?.ratio(true).figure()?;
/// assert!(figure.to_svg().contains("tan β"));
/// # Ok::<(), baryo::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ScanPlot {
    model: Model,
    axes: Vec<Axis>,
    samples: Vec<Sample>,
    bands: Vec<Band>,
    is_ratio: bool,
    other: Option<Axis>,
}

impl ScanPlot {
    /// `axes` has the name of each parameter and whether its axis is logarithmic. Each row has
    /// their values, and Y_B unless the point failed. Rows may come in any order, on a grid or
    /// scattered, and the size of the file is bounded however many there are.
    pub fn new(
        model: &Model,
        axes: &[(&str, bool)],
        rows: impl IntoIterator<Item = (impl AsRef<[f64]>, Option<f64>)>,
    ) -> Result<Self, Error> {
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
                return Err(Error::input(format!(
                    "row {row} has {found} values for {needed} axes"
                )));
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
                samples.push(Sample { at: [values[0], values[values.len() - 1]], value: y_b });
            }
        }
        if samples.iter().all(|sample| sample.value.is_nan()) {
            return Err(Error::input("no point was solved, so there is nothing to plot".into()));
        }
        let axes = axes.iter().map(|&(name, is_log)| axis(model, name, is_log)).collect();
        let (model, bands) = (model.clone(), Vec::new());
        Ok(Self { model, axes, samples, bands, is_ratio: false, other: None })
    }

    /// Whether to show Y_B over the observed value in place of Y_B.
    #[must_use]
    pub fn ratio(self, is_ratio: bool) -> Self {
        Self { is_ratio, ..self }
    }

    /// Takes the rows to hold the values of this parameter in place of Y_B, such as those at which
    /// Y_B is the observed one.
    #[must_use]
    pub fn showing(self, name: &str) -> Self {
        Self { other: Some(axis(&self.model, name, false)), ..self }
    }

    /// Adds a band to the curve. Each point has the parameter's value, and the lower and the upper
    /// edge of Y_B there; NaN leaves a gap.
    #[must_use]
    pub fn band(mut self, label: &str, points: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        self.bands.push((label.to_owned(), points.into_iter().collect()));
        self
    }

    /// Draws it. A map cannot have a band.
    pub fn figure(mut self) -> Result<Figure, Error> {
        let shown = match self.other.take() {
            Some(axis) => Shown::Other(axis),
            None if self.is_ratio => Shown::Ratio,
            None => Shown::Asymmetry,
        };
        self.samples.iter_mut().for_each(|sample| sample.value /= shown.divisor());
        for (_, low, high) in self.bands.iter_mut().flat_map(|band| &mut band.1) {
            (*low, *high) = (*low / shown.divisor(), *high / shown.divisor());
        }
        let figure = match &self.axes[..] {
            [x, y] if self.bands.is_empty() => map::draw([x, y], &shown, &self.samples),
            [x] => curve(x.clone(), &shown, self.samples, self.bands),
            _ => return Err(Error::input("a band needs a curve, of one varied parameter".into())),
        };
        Ok(figure.named(self.model.name()))
    }
}

/// A [`ScanPlot`] as an SVG file.
pub fn scan(
    model: &Model,
    axes: &[(&str, bool)],
    rows: impl IntoIterator<Item = (impl AsRef<[f64]>, Option<f64>)>,
) -> Result<String, Error> {
    Ok(ScanPlot::new(model, axes, rows)?.figure()?.to_svg())
}

/// What is no parameter of the model keeps its name.
fn axis(model: &Model, name: &str, is_log: bool) -> Axis {
    let named = if is_log { Axis::log(name) } else { Axis::linear(name) };
    named.clone().of_parameter(model, name).unwrap_or(named)
}

fn curve(x: Axis, shown: &Shown, mut samples: Vec<Sample>, bands: Vec<Band>) -> Figure {
    samples.sort_unstable_by(|a, b| a.at[0].total_cmp(&b.at[0]));
    let points = || samples.iter().map(|sample| (sample.at[0], sample.value));
    let line = Curve::new("", points()).color(0);
    let line = bands.into_iter().fold(line, |line, (label, points)| line.band(&label, points));
    let mut chart = Chart::new(x, shown.axis(points().map(|point| point.1), 60.0));
    for (level, label, dashes) in shown.levels(line.extent().map(|point| point.1)) {
        let ends = [0, samples.len() - 1].map(|i| (samples[i].at[0], level));
        chart = chart.curve(Curve::new("", ends).label(label).color(6).thin().line(dashes));
    }
    chart = chart.curve(line);
    if samples.len() <= FEW {
        chart = chart.curve(Curve::new("", points()).color(0).line(Line::Points));
    }
    let failed: Vec<_> = points().filter(|point| point.1.is_nan()).map(|point| point.0).collect();
    chart.marks = (shown.missing(failed.len()), failed);
    chart.margin = 0.015;
    chart.figure()
}
