//! `baryo reduce`.

use crate::command::output::{self, Failure, Outcome, number, table};
use crate::command::point_args::PointArgs;
use baryo::reduction::Reduction;
use serde_json::{Value, json};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    point: PointArgs,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Outcome {
    if args.point.changes.fast.is_empty() {
        return Err(Failure::Usage("name the reactions in equilibrium with --fast GROUP".into()));
    }
    let reduction = args.point.load()?.reduce()?;
    if args.json {
        return output::print_json(&to_json(&reduction));
    }
    output::print(&text(&reduction))
}

/// What `baryo reduce` prints.
pub fn text(reduction: &Reduction) -> String {
    let rates = reduction.reactions.iter();
    let rates = rates.map(|r| [r.name.clone(), number(r.symmetric), number(r.broken)]);
    let rates = table(["reaction", "symmetric [GeV]", "broken [GeV]"], rates);
    format!("{reduction}\n{}\n{rates}", factors(reduction))
}

/// The numbers in K and DK.
fn factors(reduction: &Reduction) -> String {
    let Reduction { densities, k, diffusion_k, .. } = reduction;
    let name = |index: usize| densities[index].name.clone();
    if reduction.is_diagonal() {
        let row = |i: usize| [name(i), number(k[i][i]), number(diffusion_k[i][i] / k[i][i])];
        return table(["density", "K", "D [1/GeV]"], (0..k.len()).map(row));
    }
    let upper = (0..k.len()).flat_map(|i| (i..k.len()).map(move |j| (i, j)));
    let entries = upper.filter(|&(i, j)| k[i][j] != 0.0 || diffusion_k[i][j] != 0.0);
    let row =
        |(i, j): (usize, usize)| [name(i), name(j), number(k[i][j]), number(diffusion_k[i][j])];
    table(["x", "y", "K(x, y)", "DK(x, y) [1/GeV]"], entries.map(row))
}

/// What it prints with `--json`.
pub fn to_json(reduction: &Reduction) -> Value {
    let densities =
        reduction.densities.iter().map(|d| json!({"name": d.name, "sum": object(&d.sum)}));
    let relations = reduction.relations.iter();
    let relations =
        relations.map(|r| json!({"species": r.species, "potential": object(&r.potential)}));
    let reactions = reduction.reactions.iter().map(|reaction| {
        json!({
            "name": reaction.name,
            "stoichiometry": object(&reaction.stoichiometry),
            "channels": object(&reaction.channels),
            "symmetric": reaction.symmetric,
            "broken": reaction.broken,
        })
    });
    let sources = reduction.sources.iter();
    let sources = sources.map(|s| json!({"name": s.name, "coefficients": object(&s.coefficients)}));
    json!({
        "fast": reduction.fast,
        "implied": reduction.implied,
        "densities": Value::from_iter(densities),
        "relations": Value::from_iter(relations),
        "K": reduction.k,
        "DK": reduction.diffusion_k,
        "reactions": Value::from_iter(reactions),
        "sources": Value::from_iter(sources),
        "n_left": object(&reduction.n_left),
    })
}

fn object<T: Copy + Into<Value>>(entries: &[(String, T)]) -> Value {
    entries.iter().cloned().collect()
}
