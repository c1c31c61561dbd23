//! `baryo expand`.

use crate::command::files;
use crate::command::output::{self, Failure, Outcome};
use baryo::lagrangian::{Coefficients, Expansion, Polynomial};
use serde_json::{Map, Value, json};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A shipped model's name, or the path of a .net file
    model: PathBuf,
    /// Print the exact thermal masses and weights as JSON
    #[arg(long)]
    json: bool,
    /// Write to a file instead of standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub fn run(args: &Args) -> Outcome {
    let model = baryo::load(&args.model)?;
    model.warnings().iter().for_each(output::note);
    files::protect(args.out.iter().map(|path| ("--out", path)), model.files())?;
    let expansion = Expansion::load(&args.model)?;
    let text = match expansion.coefficients() {
        _ if !args.json => expansion.text().to_owned(),
        Some(coefficients) => format!("{:#}\n", to_json(coefficients)),
        None => {
            let message = format!("`{}` has no Lagrangian, and so no coefficients", model.name());
            return Err(Failure::Input(message));
        }
    };
    match &args.out {
        Some(path) => files::write(path, text.as_bytes()),
        None => output::print(&text),
    }
}

/// What `baryo expand --json` prints.
pub fn to_json(coefficients: &Coefficients) -> Value {
    fn object<T: Clone + Into<Value>>(entries: &[(String, T)]) -> Value {
        entries.iter().cloned().collect()
    }
    let masses = |all: &[(String, Polynomial)]| {
        Map::from_iter(all.iter().map(|(name, mass2)| (name.clone(), object(mass2))))
    };
    let species = coefficients.species.iter().map(|species| {
        let kind = if species.is_fermion { "fermions" } else { "scalars" };
        (species.name.clone(), json!({kind: species.states}))
    });
    let vertices = coefficients.three_body.iter().map(|vertex| {
        let function = if vertex.has_fermions { "I_F" } else { "I_B" };
        let entry = json!({"function": function, "weight": object(&vertex.weight), "nu": object(&vertex.nu)});
        (vertex.legs.join(" "), entry)
    });
    let sphalerons = coefficients.sphalerons.iter().map(|(group, nu)| (group.clone(), object(nu)));
    json!({
        "thermal_mass2": masses(&coefficients.thermal_mass2),
        "debye_mass2": masses(&coefficients.debye_mass2),
        "species": Map::from_iter(species),
        "three_body": Map::from_iter(vertices),
        "sphaleron": Map::from_iter(sphalerons),
    })
}
