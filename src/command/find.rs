//! `--find`, which `solve` and `scan` share.

use crate::command::output::{self, Failure, Outcome};
use crate::command::point_args::{Changes, warn_unused};
use crate::command::scan::axis::Range;
use baryo::search::{Root, Search};
use baryo::{Point, Reason};
use serde_json::{Map, Value, json};

#[derive(clap::Args)]
pub struct FindArgs {
    /// Find the value of a parameter, or of 'scale(GROUP)', at which Y_B is the observed one
    #[arg(long, value_name = "NAME=LO:HI[:log]", value_parser = Range::parse)]
    find: Option<Range>,
    /// The Y_B to find, with its sign [default: 8.8e-11]
    #[arg(long, value_name = "Y_B", requires = "find", value_parser = target, allow_hyphen_values = true)]
    target: Option<f64>,
    /// Find where Y_B is the target or its negative
    #[arg(long, requires = "find")]
    either_sign: bool,
    /// The number of steps in the search's first pass over the range
    #[arg(long, value_name = "N", requires = "find", default_value_t = 32)]
    find_steps: usize,
}

impl FindArgs {
    /// The parameter that is sought.
    pub fn name(&self) -> Option<&str> {
        self.find.as_ref().map(|range| &*range.name)
    }

    fn target(&self) -> f64 {
        self.target.unwrap_or(baryo::OBSERVED_Y_B)
    }

    /// The search, after printing what may keep it from meaning anything.
    pub fn search(&self, point: &Point, changes: &Changes) -> Outcome<Option<Search>> {
        let Some(Range { name, ends: [low, high], is_logarithmic }) = &self.find else {
            return Ok(None);
        };
        let search =
            Search::new(name, *low, *high).logarithmic(*is_logarithmic).target(self.target());
        let search = search.either_sign(self.either_sign).steps(self.find_steps);
        let param = search.check(point.model())?;
        param.scaled_group().into_iter().for_each(|group| changes.warn_if_unscalable(group));
        if changes.set_names().contains(&&**name) {
            output::warn(format_args!("`{name}` is to be found, so its --set has no effect"));
        }
        warn_unused(&point.to_model()?, [&**name].into_iter());
        Ok(Some(search))
    }

    /// Adds what decides the rows to a scan's settings.
    pub fn describe(&self, settings: &mut Map<String, Value>) {
        let Some(range) = &self.find else { return };
        settings.insert("--find".into(), json!(range.to_string()));
        settings.insert("--target".into(), json!(self.target()));
        settings.insert("--either-sign".into(), json!(self.either_sign));
        settings.insert("--find-steps".into(), json!(self.find_steps));
    }
}

/// Moves the point to the one root. Without one, JSON still tells a script what there is instead.
pub fn find(point: &mut Point, name: &str, search: &Search, is_json: bool) -> Outcome<Root> {
    let all = point.roots(search)?;
    let error = match all.unique() {
        Ok(root) => {
            all.gaps.iter().for_each(output::warn);
            root.warnings.iter().for_each(output::warn);
            point.set(name, root.value)?;
            return Ok(root.clone());
        }
        Err(error) => error,
    };
    let has_none = *error.reason() == Reason::NoRoot;
    if is_json {
        let gaps = all
            .gaps
            .iter()
            .map(|gap| json!({"from": gap.from, "to": gap.to, "cause": gap.cause.to_string()}));
        output::print_json(&json!({
            "found": null,
            "status": if has_none { "no root" } else { "several roots" },
            "roots": all.roots.iter().map(|root| root.value).collect::<Value>(),
            "jumps": all.jumps,
            "gaps": gaps.collect::<Value>(),
        }))?;
    }
    let advice = match has_none {
        true => "--target states another Y_B, and --either-sign lets its negative count",
        false => "narrow the range to the one that you mean",
    };
    Err(Failure::Input(format!("{error}\n{advice}")))
}

fn target(text: &str) -> Result<f64, String> {
    baryo::text::number(text).ok_or_else(|| "expected a number, such as -8.8e-11".into())
}
