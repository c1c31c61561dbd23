//! Draws each data figure of arXiv:0908.2187 from its caption, into the folder that is named on
//! the command line, or else `figures`. A file's name starts with the number of its figure.

use baryo::plot::{Axis, Chart, Curve, Figure, Label, Line};
use baryo::thermal::i_f_quasiparticle;
use baryo::{Error, OBSERVED_Y_B, Point, Profiles};
use std::path::PathBuf;

type Result<T> = std::result::Result<T, Error>;
/// Species with their coefficients, which are 1 or −1.
type Sum<'a> = &'a [(&'a str, f64)];

const WALL_WIDTH: f64 = 0.25;
const LINES: [Line; 3] = [Line::Solid, Line::Dashed, Line::Dotted];

const PARTNERS: [&[&str]; 6] = [
    &["Hino", "H2", "H1"],
    &["q", "sq"],
    &["t_R", "st_R"],
    &["b_R", "sb_R"],
    &["l", "sl"],
    &["tau_R", "stau_R"],
];

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let folder = std::env::args_os().nth(1).map_or(PathBuf::from("figures"), PathBuf::from);
    let figures = [
        ("fig2_particle_and_hole", particle_and_hole()?),
        ("fig3_densities", densities(&mut benchmark(), true)?),
        ("fig4_superpartners", Figure::panels(&partners(&mut benchmark(), "")?, 3)?),
        ("fig5_yukawa", yukawa()?),
        ("fig6_tan_beta", tan_beta()?),
        ("fig7_low_tan_beta", densities(benchmark().set("tan_beta", 1.5)?, false)?),
        ("fig8_supergauge_limits", slow_and_fast()?),
        ("fig9_no_supergauge", densities(benchmark().off("supergauge")?, false)?),
    ];
    std::fs::create_dir_all(&folder)?;
    for (name, figure) in figures {
        for extension in ["svg", "pdf"] {
            let path = folder.join(name).with_extension(extension);
            figure.save(&path)?;
            println!("{}", path.display());
        }
    }
    Ok(())
}

fn benchmark() -> Point {
    baryo::models::mssm_paper::model().point()
}

/// A sum of the values that `of` gives for each species, against z.
fn curve(profiles: &Profiles, sum: Sum, of: impl Fn(f64) -> Vec<f64>) -> Result<Curve> {
    let legs =
        sum.iter().map(|&(name, weight)| Ok((profiles.model().species_index(name)?, weight)));
    let legs = legs.collect::<Result<Vec<_>>>()?;
    let point = |z| {
        let values = of(z);
        (z, legs.iter().map(|&(species, weight)| weight * values[species]).sum())
    };
    Ok(Curve::new("", profiles.grid(201).into_iter().map(point)))
}

/// The sum in the symbols of its species.
fn symbols(profiles: &Profiles, sum: Sum) -> Result<Label> {
    sum.iter().enumerate().try_fold(Label::default(), |label, (index, &(name, weight))| {
        let sign = if weight < 0.0 { " − " } else { " + " };
        let symbol = Label::species(profiles.model(), name)?;
        Ok(label.then(if index == 0 { "" } else { sign }).then(symbol))
    })
}

/// Thick curves are numerical, and thin ones are the analytic approximation.
fn densities(point: &mut Point, with_analytic: bool) -> Result<Figure> {
    const N_LEFT: Sum = &[("q", 1.0), ("q1", 1.0), ("q2", 1.0), ("l", 1.0)];
    const LEFT: &[Sum] = &[N_LEFT, &[("q", 1.0)], &[("l", 1.0)]];
    const RIGHT: &[Sum] =
        &[&[("H1", 1.0), ("H2", 1.0), ("Hino", 1.0)], &[("q1", 1.0), ("q2", 1.0)]];
    let profiles = point.profiles()?;
    let analytic = with_analytic.then(|| point.analytic()).transpose()?;
    let panel = |sums: &[Sum], colors: &[usize]| {
        let mut chart = Chart::new(
            Axis::wall(WALL_WIDTH),
            Axis::linear("").label(Label::symbol("n")?).unit("GeV³"),
        );
        for ((&sum, &color), line) in sums.iter().zip(colors).zip(LINES) {
            let label = if sum == N_LEFT { "n_{left}".into() } else { symbols(&profiles, sum)? };
            let numerical = curve(&profiles, sum, |z| profiles.densities(z))?;
            chart = chart.curve(numerical.label(label).color(color).line(line));
            if let Some(analytic) = &analytic {
                chart = chart.curve(
                    curve(&profiles, sum, |z| analytic.densities(z))?
                        .color(color)
                        .line(line)
                        .thin(),
                );
            }
        }
        let key = Curve::new(if with_analytic { "thin: analytic" } else { "" }, []);
        Ok(chart.curve(key.color(6).thin()))
    };
    Figure::panels(
        &[panel(LEFT, &[1, 4, 2]), panel(RIGHT, &[0, 3])]
            .into_iter()
            .collect::<Result<Vec<_>>>()?,
        2,
    )
}

fn potentials(profiles: &Profiles, title: &str, sums: &[Sum]) -> Result<Chart> {
    let y = Axis::linear("").label(Label::symbol(r"\mu")?).unit("GeV");
    let mut chart = Chart::new(Axis::wall(WALL_WIDTH), y).title(title);
    for ((&sum, color), line) in sums.iter().zip([1, 0, 2]).zip(LINES) {
        let of = |z| profiles.chemical_potentials(z).expect("the model has a temperature");
        let curve = curve(profiles, sum, of)?.label(symbols(profiles, sum)?);
        chart = chart.curve(curve.color(color).line(line));
    }
    Ok(chart)
}

/// In supergauge equilibrium the curves of each panel coincide.
fn partners(point: &mut Point, title: &str) -> Result<Vec<Chart>> {
    let profiles = point.profiles()?;
    let panel = |names: &[&str]| {
        let legs: Vec<_> = names.iter().map(|&name| [(name, 1.0)]).collect();
        potentials(&profiles, title, &legs.iter().map(|leg| &leg[..]).collect::<Vec<_>>())
    };
    PARTNERS.into_iter().map(panel).collect()
}

fn slow_and_fast() -> Result<Figure> {
    let slow = partners(benchmark().off("supergauge")?, "Supergauge off")?;
    let fast = partners(benchmark().fast("supergauge")?, "Supergauge infinitely fast")?;
    Figure::panels(&[slow, fast].concat(), 3)
}

/// In Yukawa equilibrium the curves of each panel coincide.
fn yukawa() -> Result<Figure> {
    const SECTORS: [(&str, [Sum; 2]); 3] = [
        ("Top", [&[("t_R", 1.0), ("q", -1.0)], &[("H1", 1.0)]]),
        ("Bottom", [&[("q", 1.0), ("b_R", -1.0)], &[("H2", 1.0)]]),
        ("Tau", [&[("l", 1.0), ("tau_R", -1.0)], &[("H2", 1.0)]]),
    ];
    let profiles = benchmark().profiles()?;
    let charts = SECTORS.iter().map(|(title, sums)| potentials(&profiles, title, sums));
    Figure::panels(&charts.collect::<Result<Vec<_>>>()?, 3)
}

fn tan_beta() -> Result<Figure> {
    let without_leptons = baryo::parse(
        "model!(quarks_only);
         extends!(mssm_paper);
         replace! {
             sphaleron!(q + q1 + q2 : Gamma_ws, washout = 15/4, entropy = 2 * pi^2 / 45 * g_star * T^3);
         }",
    )?;
    // Y_B is odd in φ_μ, and has the observed sign for sin φ_μ = −1.
    let scan = |label: &str, point: &mut Point| {
        point.set("phi_mu", -std::f64::consts::FRAC_PI_2)?;
        let values = (3..=40).map(|half| f64::from(half) / 2.0);
        let ratios = values.map(|x| Ok((x, point.set("tan_beta", x)?.solve()?.y_b / OBSERVED_Y_B)));
        Ok::<_, Error>(Curve::new(label, ratios.collect::<Result<Vec<_>>>()?))
    };
    let x = Axis::linear("").of_parameter(benchmark().model(), "tan_beta")?;
    let chart = Chart::new(x, Axis::linear("").label(Label::symbol(r"Y_B / Y_B^{\rm obs}")?))
        .curve(scan("all species", &mut benchmark())?.color(0))
        .curve(scan("without leptons", &mut without_leptons.point())?.color(1).line(Line::Dotted))
        .curve(scan("superequilibrium", benchmark().fast("supergauge")?)?.color(3).thin())
        .curve(
            scan("no supergauge", benchmark().off("supergauge")?)?
                .color(2)
                .thin()
                .line(Line::Dashed),
        );
    Ok(chart.figure())
}

/// The rate of q ⇌ sq through a gluino of 200 GeV, with the coupling 12 (N_c² − 1) g₃²/T².
fn particle_and_hole() -> Result<Figure> {
    let mut point = benchmark();
    let quark = point.model().species_index("q")?;
    let quark_mass = point.rates()?.species[quark].mass.expect("the quark has a thermal mass");
    let (Some(t), Some(g3)) = (point.get("T")?, point.get("g3")?) else {
        unreachable!("both are numbers")
    };
    let coupling = 96.0 * (g3 / t).powi(2);
    let masses = (0..=200).map(|step| 5.0 * f64::from(step));
    let rates: Vec<_> =
        masses.map(|mass| (mass, i_f_quasiparticle(quark_mass, mass, 200.0, t))).collect();
    let curve = |label: &str, of: fn(&baryo::thermal::QuasiparticleRate) -> f64| {
        Curve::new(label, rates.iter().map(|(mass, rate)| (*mass, coupling * of(rate))))
    };
    let chart = Chart::new(Axis::linear("squark mass").unit("GeV"), Axis::linear("Γ").unit("GeV"))
        .curve(curve("particle", |rate| rate.particle))
        .curve(curve("hole × 10", |rate| 10.0 * rate.hole).line(Line::Dotted))
        .curve(curve("free, with a thermal mass", |rate| rate.free).line(Line::Dashed));
    Ok(chart.figure())
}
