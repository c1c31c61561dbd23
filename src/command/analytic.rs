//! `baryo analytic`.

use crate::command::files;
use crate::command::output::{self, Failure, Outcome, number, table};
use crate::command::point_args::{PointArgs, SolverArgs, warn_of_solution};
use baryo::reduction::Analytic;
use baryo::{Error, Point, Profiles};
use serde_json::{Value, json};
use std::path::PathBuf;

const PROFILE_ROWS: usize = 801;
/// The κ's are good to about this, so a smaller share of their sum in n_left means nothing.
const CANCELLED: f64 = 0.25;
/// Where the table compares the profiles, in diffusion lengths D̄/v_w.
const STATIONS: [f64; 5] = [-3.0, -1.0, -0.3, -0.1, 0.0];

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    point: PointArgs,
    #[command(flatten)]
    solver: SolverArgs,
    /// Write the analytic and the numerical densities against z
    #[arg(long, value_name = "F.csv")]
    profiles: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Outcome {
    let mut point = args.point.load_to_write(&[("--profiles", &args.profiles)])?;
    args.solver.apply(&mut point)?;
    let both = Comparison::new(&mut point)?;
    warn_of_solution(&mut point);
    both.warning().into_iter().for_each(output::warn);
    if let Some(path) = &args.profiles {
        let table = both.csv().map_err(|error| Failure::Input(error.to_string()))?;
        files::write(path, &table)?;
    }
    if args.json { output::print_json(&both.json()) } else { output::print(&both.text()) }
}

/// The analytic approximation beside the numerical solution.
pub struct Comparison {
    analytic: Analytic,
    numerical: Profiles,
}

impl Comparison {
    /// Solves the point in both ways.
    pub fn new(point: &mut Point) -> Result<Self, Error> {
        Ok(Self { analytic: point.analytic()?, numerical: point.profiles()? })
    }

    /// Why the approximation is not to be trusted here, if that is so.
    pub fn warning(&self) -> Option<String> {
        let share = self.analytic.kappa_left.abs() / self.analytic.kappa_left_uncancelled;
        (share < CANCELLED).then(|| {
            format!(
                "the terms of n_left cancel to {:.0}% of their size, so its analytic value, and that \
                 of Y_B, may be wrong even in sign",
                100.0 * share
            )
        })
    }

    /// The numerical sum of these species' densities.
    fn sum(&self, species: &[String], z: f64) -> f64 {
        let all = self.numerical.model().species().zip(self.numerical.densities(z));
        all.filter(|(name, _)| species.iter().any(|member| member == name)).map(|(_, n)| n).sum()
    }

    /// D̄/v_w, since γ₊ + γ₋ = v_w/D̄.
    fn length(&self) -> f64 {
        (self.analytic.gamma_plus + self.analytic.gamma_minus).recip()
    }

    /// What `baryo analytic` prints.
    pub fn text(&self) -> String {
        let Self { analytic, numerical } = self;
        let mut text = format!(
            "Y_B = {} in the analytic approximation, and {} numerically\n\n\
             v_w H' - D_bar H'' = -step(z) Gamma_bar H + S_bar, with H = {}\n",
            number(analytic.y_b),
            number(numerical.solution().y_b),
            analytic.reference.join(" + "),
        );
        if !analytic.neglected.is_empty() {
            text += &format!("Neglected: {}\n", analytic.neglected.join(", "));
        }
        let constants = [
            ("D_bar [1/GeV]", analytic.diffusion),
            ("Gamma_bar [GeV]", analytic.relaxation),
            ("gamma_plus [GeV]", analytic.gamma_plus),
            ("gamma_minus [GeV]", analytic.gamma_minus),
            ("amplitude [GeV^3]", analytic.amplitude),
        ];
        let constants = constants.map(|(name, value)| [name.to_owned(), number(value)]);
        let sources = analytic.sources.iter();
        let sources = sources.map(|(name, weight)| [format!("{name} in S_bar"), number(*weight)]);
        let constants = table(["quantity", "value"], constants.into_iter().chain(sources));
        format!("{text}\n{constants}\n{}\n{}", self.kappa_table(), self.profile_table())
    }

    fn kappa_table(&self) -> String {
        let Self { analytic, numerical } = self;
        let z = -self.length();
        let reference = self.sum(&analytic.reference, z);
        let row = |name: String, kappa: f64, density: f64| {
            [
                name,
                number(kappa),
                if reference == 0.0 { "-".into() } else { number(density / reference) },
            ]
        };
        let multiplets = analytic.multiplets.iter();
        let rows = multiplets.map(|m| row(m.species.join(" + "), m.kappa, self.sum(&m.species, z)));
        let left = row("n_left".into(), analytic.kappa_left, numerical.n_left(z));
        table(
            ["density", "kappa", &format!("numerical n/H at z = {}", number(z))],
            rows.chain([left]),
        )
    }

    fn profile_table(&self) -> String {
        let Self { analytic, numerical } = self;
        let row = |z: f64| {
            let reference = self.sum(&analytic.reference, z);
            [z, analytic.density(z), reference, analytic.n_left(z), numerical.n_left(z)].map(number)
        };
        let header = ["z [1/GeV]", "H [GeV^3]", "numerical", "n_left [GeV^3]", "numerical"];
        table(header, STATIONS.map(|station| row(station * self.length())))
    }

    /// What it prints with `--json`.
    pub fn json(&self) -> Value {
        let Self { analytic, numerical } = self;
        let kappa = numerical.model().species().zip(analytic.kappa.iter().copied());
        let multiplets = analytic.multiplets.iter();
        let multiplets = multiplets.map(|m| json!({"species": m.species, "kappa": m.kappa}));
        json!({
            "Y_B": analytic.y_b,
            "Y_B_numerical": numerical.solution().y_b,
            "reference": analytic.reference,
            "kappa": Value::from_iter(kappa),
            "multiplets": Value::from_iter(multiplets),
            "kappa_left": analytic.kappa_left,
            "kappa_left_uncancelled": analytic.kappa_left_uncancelled,
            "D_bar": analytic.diffusion,
            "Gamma_bar": analytic.relaxation,
            "S_bar": Value::from_iter(analytic.sources.iter().cloned()),
            "gamma_plus": analytic.gamma_plus,
            "gamma_minus": analytic.gamma_minus,
            "amplitude": analytic.amplitude,
            "equilibrium": analytic.equilibrium,
            "neglected": analytic.neglected,
        })
    }

    /// The names and the rows of `--profiles`: z and S̄; then H, n_left and each density, first
    /// analytic and then numerical.
    pub fn profiles(&self) -> (Vec<String>, Vec<Vec<f64>>) {
        let Self { analytic, numerical } = self;
        let densities = numerical.model().species().map(|name| format!("n({name})"));
        let names = ["H", "n_left"].map(String::from).into_iter().chain(densities);
        let pairs = names.flat_map(|name| [format!("{name}_analytic"), name]);
        let row = |z: f64| {
            let density = analytic.density(z);
            let sums = [
                (1.0, self.sum(&analytic.reference, z)),
                (analytic.kappa_left, numerical.n_left(z)),
            ];
            let species = analytic.kappa.iter().copied().zip(numerical.densities(z));
            let pairs = sums.into_iter().chain(species).flat_map(|(kappa, n)| [kappa * density, n]);
            [z, analytic.source(z)].into_iter().chain(pairs).collect()
        };
        let header = ["z", "S_bar"].map(String::from).into_iter().chain(pairs).collect();
        (header, numerical.grid(PROFILE_ROWS).into_iter().map(row).collect())
    }

    fn csv(&self) -> csv::Result<Vec<u8>> {
        let (mut table, (header, rows)) = (csv::Writer::from_writer(Vec::new()), self.profiles());
        table.write_record(header)?;
        for row in rows {
            table.write_record(row.iter().map(|value| format!("{value:e}")))?;
        }
        table.into_inner().map_err(|error| error.into_error().into())
    }
}
