//! The commands that look at a model without solving it.

use crate::command::output::{self, Outcome, number, table};
use crate::command::point_args::PointArgs;
use baryo::slha::Entry;
use serde_json::{Map, Value, json};

#[derive(clap::Args)]
pub struct ModelsArgs {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    point: PointArgs,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn models(args: &ModelsArgs) -> Outcome {
    let models = baryo::models::all();
    let summary =
        |model: &baryo::Model| model.description().lines().next().unwrap_or_default().to_owned();
    if args.json {
        let entries = models.iter().map(|model| {
            json!({"name": model.name(), "species": model.species().len(), "reactions": model.reactions().len(), "summary": summary(model)})
        });
        return output::print_json(&json!({"models": entries.collect::<Value>()}));
    }
    let rows = models.iter().map(|m| {
        [
            m.name().to_owned(),
            m.species().len().to_string(),
            m.reactions().len().to_string(),
            summary(m),
        ]
    });
    output::print(&table(["model", "species", "reactions", "summary"], rows))
}

pub fn check(args: &Args) -> Outcome {
    let mut point = args.point.load()?;
    point.check()?;
    let has_equations = point.model().has_written_equations();
    let differences = if has_equations { point.structure()?.differences } else { Vec::new() };
    let model = point.model();
    let (name, species, reactions, params) =
        (model.name(), model.species().len(), model.reactions().len(), model.params().len());
    if args.json {
        return output::print_json(
            &json!({"model": name, "species": species, "reactions": reactions, "params": params, "differences": differences}),
        );
    }
    let verdict = if differences.is_empty() { "is valid" } else { "compiles" };
    let mut text = format!(
        "{name} {verdict} (species: {species}, reactions: {reactions}, parameters: {params})\n"
    );
    for terms in differences.chunk_by(|a, b| a.species == b.species) {
        text += &format!(
            "but the `equation!` of {} differs from the network in {} term{}\n",
            terms[0].species,
            terms.len(),
            if terms.len() == 1 { "" } else { "s" }
        );
    }
    if !differences.is_empty() {
        text += "`baryo audit --structure` shows each. The network is what is solved.\n";
    }
    output::print(&text)
}

/// Where a parameter's value came from.
enum Origin<'a> {
    Model,
    Set,
    Spectrum(&'a [Entry]),
}

impl Origin<'_> {
    fn text(&self) -> String {
        match self {
            Self::Model => "model".into(),
            Self::Set => "--set".into(),
            Self::Spectrum([]) => "not in the spectrum".into(),
            Self::Spectrum(entries) => {
                entries.iter().map(Entry::to_string).collect::<Vec<_>>().join("; ")
            }
        }
    }

    fn json(&self) -> Value {
        match self {
            Self::Model => json!({"from": "model"}),
            Self::Set => json!({"from": "set"}),
            Self::Spectrum(entries) => {
                let entries = entries.iter().map(|e| {
                    json!({"block": e.block, "indices": e.indices, "value": e.value, "line": e.line, "Q": e.scale})
                });
                json!({"from": "slha", "entries": entries.collect::<Value>()})
            }
        }
    }
}

pub fn params(args: &Args) -> Outcome {
    let (mut point, reading) = args.point.load_with_origins()?;
    let (model, set) = (point.to_model()?, args.point.changes.set_names());
    let origin = |name: &str| {
        let mut values = reading.iter().flat_map(|reading| &reading.values);
        match values.find(|value| value.param == name) {
            Some(value) => Origin::Spectrum(&value.entries),
            None if set.contains(&name) => Origin::Set,
            None => Origin::Model,
        }
    };
    let params = point.params();
    if args.json {
        let (values, origins): (Map<_, _>, Map<_, _>) = params
            .iter()
            .map(|&(name, value)| ((name.into(), json!(value)), (name.into(), origin(name).json())))
            .unzip();
        return output::print_json(&json!({"params": values, "origins": origins}));
    }
    let rows = params.iter().map(|&(name, value)| {
        let param = model.param(name)?;
        let missing = if param.is_profile() { "(profile)" } else { "(not real)" };
        let (value, definition) = (value.map_or(missing.to_owned(), number), param.definition());
        let definition = if definition.parse::<f64>().is_ok() { String::new() } else { definition };
        Ok([name.to_owned(), value, origin(name).text(), definition])
    });
    let rows = rows.collect::<Outcome<Vec<_>>>()?;
    output::print(&table(["parameter", "value", "origin", "definition"], rows))
}

pub fn rates(args: &Args) -> Outcome {
    let mut point = args.point.load()?;
    let rates = point.rates()?;
    if args.json {
        let species = rates
            .species
            .iter()
            .map(|s| json!({"name": s.name, "k": s.k, "D": s.diffusion, "mass": s.mass}));
        let reactions = rates.reactions.iter().map(|r| {
            let stoichiometry: Map<_, _> = r.stoichiometry.iter().map(|(name, count)| (name.clone(), json!(count))).collect();
            json!({"name": r.name, "stoichiometry": stoichiometry, "symmetric": r.symmetric, "broken": r.broken, "groups": r.groups})
        });
        return output::print_json(
            &json!({"species": species.collect::<Value>(), "reactions": reactions.collect::<Value>()}),
        );
    }
    let species = rates.species.iter().map(|s| {
        [s.name.clone(), number(s.k), number(s.diffusion), s.mass.map_or_else(String::new, number)]
    });
    let reactions = rates.reactions.iter().map(|rate| {
        let equation = Some(rate.equation.clone()).filter(|equation| *equation != rate.name);
        [
            rate.name.clone(),
            number(rate.symmetric),
            number(rate.broken),
            equation.unwrap_or_default(),
        ]
    });
    output::print(&format!(
        "{}\n{}",
        table(["species", "k", "D [1/GeV]", "mass [GeV]"], species),
        table(["reaction", "symmetric [GeV]", "broken [GeV]", ""], reactions),
    ))
}
