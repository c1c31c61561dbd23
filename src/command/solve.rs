//! `baryo solve`.

use crate::command::files;
use crate::command::find::{FindArgs, find};
use crate::command::output::{self, Failure, Outcome};
use crate::command::point_args::{PointArgs, SolverArgs, warn_of_solution};
use baryo::Profiles;
use baryo::plot::Figure;
use baryo::search::Root;
use serde_json::json;
use std::path::PathBuf;

const PROFILE_ROWS: usize = 801;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    point: PointArgs,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    find: FindArgs,
    /// Write the densities and chemical potentials against z
    #[arg(long, value_name = "F.csv")]
    profiles: Option<PathBuf>,
    /// Plot the densities and chemical potentials against z, as .svg, .pdf or .png
    #[arg(long, value_name = "FILE", value_parser = files::figure_path)]
    plot: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Outcome {
    let changes = &args.point.changes;
    let mut point = changes.load_to_vary(&args.point.model, args.find.name())?;
    args.point.protect(&point, &[("--profiles", &args.profiles), ("--plot", &args.plot)])?;
    args.solver.apply(&mut point)?;
    let found = match args.find.name().zip(args.find.search(&point, changes)?) {
        Some((name, search)) => Some((name, find(&mut point, name, &search, args.json)?)),
        None => None,
    };
    point.input_warnings().into_iter().for_each(output::warn);
    let wants_profiles = args.profiles.is_some() || args.plot.is_some();
    let profiles = wants_profiles.then(|| point.profiles()).transpose()?;
    let solution =
        profiles.as_ref().map_or_else(|| point.solve(), |profiles| Ok(profiles.solution()))?;
    if let Some((path, profiles)) = args.profiles.as_ref().zip(profiles.as_ref()) {
        let table = profile_table(profiles).map_err(|error| Failure::Input(error.to_string()))?;
        files::write(path, &table)?;
    }
    if let Some((path, profiles)) = args.plot.as_ref().zip(profiles.as_ref()) {
        files::write_figure(path, &Figure::profiles(profiles)?)?;
    }
    warn_of_solution(&mut point);
    if solution.near_zero {
        output::warn(format_args!(
            "Y_B is almost zero here, so only its absolute error, {:.0e}, meets the tolerance",
            solution.absolute_error
        ));
    }
    let table_error = point.table_error()?;
    if args.json {
        let mut json = json!({
            "Y_B": solution.y_b,
            "error": solution.error,
            "absolute_error": solution.absolute_error,
            "near_zero": solution.near_zero,
            "method": format!("{:?}", solution.method).to_lowercase(),
            "table_error": table_error,
        });
        let of_search = found.iter().flat_map(|(_, root)| root.warnings.iter().copied());
        json["warnings"] = point.warnings().into_iter().chain(of_search).collect();
        if let Some((name, root)) = found {
            (json["found"], json["found_error"]) =
                (json!({name: root.value}), json!({name: root.error}));
        }
        return output::print_json(&json);
    }
    let digits = (1.0 - args.solver.tol.log10()).round().clamp(3.0, 15.0) as usize;
    let of_table = table_error.map(|error| format!(", and {error:.0e} from the wall's table"));
    if let Some((name, root)) = found {
        let Root { value, error, .. } = root;
        let rounded = format!("{value:.digits$e}").parse().unwrap_or(value);
        output::print(&format!("{name} = {rounded:?}  (absolute error {error:.0e})\n"))?;
    }
    output::print(&format!(
        "Y_B = {:.digits$e}  (relative error {:.0e}{})\n",
        solution.y_b,
        solution.error,
        of_table.unwrap_or_default()
    ))
}

/// z, n_left, each density, and each μ; or each n/k, for a model without a temperature.
fn profile_table(profiles: &Profiles) -> csv::Result<Vec<u8>> {
    let mut table = csv::Writer::from_writer(Vec::new());
    let potential = if profiles.chemical_potentials(0.0).is_some() { "mu" } else { "u" };
    let columns = ["n", potential]
        .map(|what| profiles.model().species().map(move |name| format!("{what}({name})")));
    table.write_record(
        ["z".to_owned(), "n_left".to_owned()].into_iter().chain(columns.into_iter().flatten()),
    )?;
    for z in profiles.grid(PROFILE_ROWS) {
        let potentials = profiles.chemical_potentials(z).unwrap_or_else(|| profiles.potentials(z));
        let values =
            [z, profiles.n_left(z)].into_iter().chain(profiles.densities(z)).chain(potentials);
        table.write_record(values.map(|value| format!("{value:e}")))?;
    }
    table.into_inner().map_err(|error| error.into_error().into())
}
