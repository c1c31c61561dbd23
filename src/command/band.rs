//! `baryo band`.

use crate::command::output::{self, Outcome};
use crate::command::point_args::{PointArgs, SolverArgs, warn_of_solution};
use baryo::uncertainty::{Band, Sampling, Share};
use serde_json::{Map, Value, json};
use std::num::NonZeroUsize;

/// What [`numbers`] are called, in JSON and in the columns of a scan.
pub const NAMES: [&str; 5] = ["Y_B_median", "Y_B_low", "Y_B_high", "Y_B_low_95", "Y_B_high_95"];
pub const FAILED: &str = "failed_draws";

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    point: PointArgs,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    draws: DrawArgs,
    /// The same seed gives the same band
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Leave out each input's share, which takes most of the time
    #[arg(long)]
    no_shares: bool,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
#[group(id = "drawing")]
pub struct DrawArgs {
    /// The number of random draws of the uncertain inputs
    #[arg(long, value_name = "N", default_value_t = 1000)]
    pub draws: usize,
    /// Hold an uncertain parameter, or 'scale(GROUP)', at its value (repeatable)
    #[arg(long, value_name = "NAME")]
    pub fixed: Vec<String>,
}

impl DrawArgs {
    pub fn sampling(&self, seed: u64) -> Sampling {
        self.fixed.iter().fold(Sampling::new().draws(self.draws).seed(seed), Sampling::fixed)
    }
}

pub fn numbers(band: &Band) -> [f64; 5] {
    let ([low, high], [lower, higher]) = (band.interval_68(), band.interval_95());
    [band.median(), low, high, lower, higher]
}

pub fn run(args: &Args) -> Outcome {
    let mut point = args.point.load()?;
    args.solver.apply(&mut point)?;
    let sampling = args
        .draws
        .sampling(args.seed)
        .shares(!args.no_shares)
        .threads(args.threads.map(usize::from));
    let bar = output::progress_bar(0);
    let band = point.band_with(&sampling, |done, all| {
        bar.set_length(all as u64);
        bar.set_position(done as u64);
        Outcome::Ok(())
    });
    bar.finish_and_clear();
    let band = band?;
    warn_of_solution(&mut point);
    let draws = args.draws.draws;
    for failure in &band.failures {
        output::warn(format_args!(
            "{} of {draws} draws have no Y_B, and the band is that of the others: {}",
            failure.count, failure.example
        ));
    }
    if band.values.first() == band.values.last() {
        output::warn("the band has no width: no input that is drawn changes Y_B at this point");
    }
    if let failed @ 1.. = band.shares.iter().map(|share| share.failed_pairs).sum::<usize>() {
        let pairs = failed + band.shares.iter().map(|share| share.pairs).sum::<usize>();
        output::warn(format_args!(
            "the shares lack {failed} of {pairs} pairs of draws, of which one has no Y_B"
        ));
    }
    if !args.json {
        return output::print(&text(&band, args));
    }
    let mut json = json!({"Y_B": band.central.y_b});
    NAMES.into_iter().zip(numbers(&band)).for_each(|(name, value)| json[name] = json!(value));
    let [low, high] = band.interval_68_error();
    json["sampling_error"] =
        json!({NAMES[0]: band.quantile_error(0.5), NAMES[1]: low, NAMES[2]: high});
    (json["draws"], json["seed"], json[FAILED]) =
        (json!(draws), json!(args.seed), json!(band.failed()));
    json["failures"] = band
        .failures
        .iter()
        .map(|each| json!({"count": each.count, "example": each.example.to_string()}))
        .collect();
    json["inputs"] = band.shares.iter().map(share_json).collect();
    json["warnings"] = json!(point.warnings());
    output::print_json(&json)
}

fn share_json(Share { input, share, error, alone, failed_pairs, .. }: &Share) -> Value {
    let spread = input.spread.options().into_iter().map(|(key, value)| (key.into(), json!(value)));
    json!({
        "name": input.name,
        "value": input.value,
        "spread": spread.collect::<Map<_, _>>(),
        "reason": input.reason,
        "share": share,
        "share_error": error,
        "alone": alone,
        "failed_pairs": failed_pairs,
    })
}

fn text(band: &Band, args: &Args) -> String {
    let [median, low, high, lower, higher] = numbers(band);
    let [low_error, high_error] = band.interval_68_error();
    let mut text = format!(
        "Y_B = {:.2e} with every input at its value\n\n\
         {} draws from the seed {}, of which {} failed:\n  \
         median  {median:.2e}\n  \
         68%     {low:.2e} to {high:.2e}  (sampling errors {low_error:.0e} and {high_error:.0e})\n  \
         95%     {lower:.2e} to {higher:.2e}\n",
        band.central.y_b,
        args.draws.draws,
        args.seed,
        band.failed(),
    );
    if low < high && !(low..=high).contains(&band.central.y_b) {
        text += "The Y_B of the first line lies outside the 68%, as it can when an input's value \
                 is at the edge of its range.\n";
    }
    if band.shares.is_empty() {
        return text;
    }
    let rows = band.shares.iter().map(|Share { input, share, error, alone, .. }| {
        let [low, high] = alone.map(|y_b| y_b.map_or("fails".into(), |y_b| format!("{y_b:.2e}")));
        let value = input.value.map_or("(profile)".into(), output::number);
        let share = format!("{:5.1}% ± {:.1}", 100.0 * share, 100.0 * error);
        [input.name.clone(), share, value, input.spread.to_string(), low, high]
    });
    text += "\n";
    text += &output::table(
        ["input", "share", "value", "uncertainty", "Y_B if it is low", "or high"],
        rows,
    );
    let mut reasons: Vec<(&str, Vec<&str>)> = Vec::new();
    for Share { input, .. } in band.shares.iter().filter(|share| !share.input.reason.is_empty()) {
        match reasons.iter_mut().find(|known| known.0 == input.reason) {
            Some(known) => known.1.push(&input.name),
            None => reasons.push((&input.reason, vec![&input.name])),
        }
    }
    text += if reasons.is_empty() { "" } else { "\nThe model's reasons:\n" };
    text.extend(
        reasons.iter().map(|(reason, names)| format!("  {}: {reason}\n", names.join(", "))),
    );
    text
}
