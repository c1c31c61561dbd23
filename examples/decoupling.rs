//! Draws Y_B of `mssm` against each mass, into the file that is named on the command line, or else
//! `decoupling.svg`.

use baryo::plot::{Axis, Chart, Curve, Figure, Label};
use baryo::{Error, Point};

const STEPS: u32 = 120;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let charts = [
        chart("Higgsino and gauginos", &["mu", "M1", "M2", "M3"])?,
        chart("Scalars", &["m_A", "m2_sq", "m2_st_R", "m2_sb_R", "m2_sl", "m2_stau_R"])?,
    ];
    let path = std::env::args_os().nth(1).unwrap_or("decoupling.svg".into());
    Ok(Figure::panels(&charts, 2)?.save(path)?)
}

fn chart(title: &str, params: &[&str]) -> Result<Chart, Error> {
    let mut chart = Chart::new(Axis::log("mass").unit("GeV"), Axis::log("|Y_{B}|")).title(title);
    for (index, name) in params.iter().enumerate() {
        let mut point = baryo::models::mssm::model().point();
        let masses = (0..=STEPS).map(|i| 100.0 * 100f64.powf(f64::from(i) / f64::from(STEPS)));
        let sizes = masses.map(|mass| Ok((mass, size(&mut point, name, mass)?)));
        let curve = Curve::new("", sizes.collect::<Result<Vec<_>, Error>>()?);
        let label = match name.strip_prefix("m2_") {
            Some(species) => Label::species(point.model(), species)?,
            None => Label::parameter(point.model(), name)?,
        };
        chart = chart.curve(curve.label(label).color(index));
    }
    Ok(chart)
}

fn size(point: &mut Point, name: &str, mass: f64) -> Result<f64, Error> {
    let value = if name.starts_with("m2_") { mass * mass } else { mass };
    Ok(point.set(name, value)?.solve()?.y_b.abs())
}
