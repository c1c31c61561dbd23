//! Draws Y_B of `singlet_top` against the wall's speed, into the file that is named on the command
//! line, or else `wall_speed.svg`.

use baryo::plot::{Axis, Chart, Curve, Figure};
use baryo::{Error, OBSERVED_Y_B, Point};

const STEPS: u32 = 60;

/// BSMPT's rates and diffusion constants, in the network with all quarks.
const BSMPT_RATES: &str = "
    param!(y_t = 1, D_q = 7.1 / T, D_H = 14 / T);
    param!(Gamma_y = 5.9e-3 * T, Gamma_m = 0.52 * m2_t / T, Gamma_h = 1.5 * m2_W / T, Gamma_ss = 2.7e-3 * T);
    param!(Gamma_ws = 3 * min(8e-7 * T, 1.7 * T * exp(-37 * h / T)));
    species!(t_R : fermions = 3, D = 7.6 / T, Y = 2/3, B = 1/3, mass2 = m2_t, phase = theta_t, helicity = right);
    species!(r : fermions = 15, D = 7.6 / T, Y = 1/15, B = 1/3, mass = 0);
    transport!(moments = 2, basis = helicity_plasma);";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // BSMPT has no leptons.
    let mut conserving = variant(BSMPT_RATES)?;
    let mut published = baryo::models::singlet_top_bsmpt::model().point();
    let forms = chart("The two forms, with BSMPT's rates")
        .curve(curve("conserving", conserving.off("leptons")?)?.color(0))
        .curve(curve("published", &mut published)?.color(1));

    let mut moments = chart("The number of moments");
    for (index, count) in [2, 6, 10].into_iter().enumerate() {
        let mut point = variant(&format!("transport!(moments = {count});"))?;
        moments = moments.curve(curve(&format!("n = {count}"), &mut point)?.color(index));
    }
    let path = std::env::args_os().nth(1).unwrap_or("wall_speed.svg".into());
    Ok(Figure::panels(&[forms, moments], 2)?.save(path)?)
}

fn chart(title: &str) -> Chart {
    Chart::new(Axis::log("v_{w}"), Axis::linear("−Y_{B} / observed")).title(title)
}

fn variant(changes: &str) -> Result<Point, Error> {
    let text = format!("model!(variant); extends!(singlet_top); replace! {{ {changes} }}");
    Ok(baryo::parse(&text)?.point())
}

fn curve(label: &str, point: &mut Point) -> Result<Curve, Error> {
    let speeds = (0..=STEPS).map(|i| 0.005 * 198f64.powf(f64::from(i) / f64::from(STEPS)));
    let values = speeds.map(|v_w| Ok((v_w, -point.set("v_w", v_w)?.solve()?.y_b / OBSERVED_Y_B)));
    Ok(Curve::new(label, values.collect::<Result<Vec<_>, Error>>()?))
}
