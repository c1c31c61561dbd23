//! From a spectrum to a model's parameters, by the model's `slha!` rules.

use super::caveats;
use super::file::{Entry, Line, Spectrum, excerpt, label, number_in, scales};
use super::reading::{Key, Reading, Value, keys};
use crate::error::Error;
use crate::model::Point;
use baryo_ir::network::{Expr, Network, Node, SlhaRule};

/// An imaginary part below this share of the real one is rounding noise.
const NEGLIGIBLE: f64 = 1e-6;

impl Spectrum {
    /// Sets each parameter that the model has an `slha!` rule for.
    ///
    /// The parameters in `except` are left alone, and the file need not have them. If any other is
    /// missing or unreadable, the error lists them all, and the point stays as it was.
    pub fn apply(&self, point: &mut Point, except: &[&str]) -> Result<Reading, Error> {
        let model = point.model().clone();
        let network = model.network();
        if network.slha.is_empty() {
            return Err(Error::input(format!(
                "the model `{}` has no `slha!` rules, so it cannot read a spectrum",
                model.name()
            )));
        }
        except.iter().try_for_each(|name| model.param_index(name).map(drop))?;
        let (mut values, mut faults) = (Vec::new(), Vec::new());
        let mut warnings = caveats::generator_flags(self);
        for rule in &network.slha {
            let param = &network.params[rule.param].name;
            match (!except.contains(&&**param)).then(|| self.follow(rule, network)) {
                Some(Ok((value, entries))) => {
                    if entries.is_empty() {
                        warnings.push(format!(
                            "the spectrum does not give `{param}`, so it is {value} unless you set it"
                        ));
                    }
                    values.push(Value { param: param.clone(), value, entries });
                }
                Some(Err(reason)) => faults.push(format!("`{param}`: {reason};")),
                None => {}
            }
        }
        if !faults.is_empty() {
            let flags = caveats::generator_flags(self).into_iter().map(|flag| format!("\n{flag}"));
            return Err(Error::input(format!(
                "{} does not give all that `{}` needs:\n  {}\nmend the file, or set these yourself{}",
                self.name,
                model.name(),
                faults.join("\n  "),
                flags.collect::<String>()
            )));
        }
        warnings.extend(caveats::scales(self, &values));
        warnings.extend(caveats::unread(self, network));
        values.iter().try_for_each(|value| point.set(&value.param, value.value).map(drop))?;
        Ok(Reading { values, warnings })
    }

    /// The first alternative whose entries exist. A bad entry is an error, not a reason to go on.
    fn follow(&self, rule: &SlhaRule, network: &Network) -> Result<(f64, Vec<Entry>), String> {
        let mut wanted: Vec<Vec<Key>> = Vec::new();
        for alternative in &rule.alternatives {
            let keys = keys(alternative);
            let Some(entries) = self.entries(&keys)? else {
                wanted.push(keys);
                continue;
            };
            entries.iter().try_for_each(|entry| self.check_real(entry, &keys))?;
            let value = evaluate(alternative, &entries);
            if !value.is_finite() {
                let given = entries.iter().map(|entry| format!("{entry} is {}", entry.value));
                let (formula, given) = (network.show(alternative), given.collect::<Vec<_>>());
                return Err(format!("{formula} has no finite value, as {}", given.join(" and ")));
            }
            return Ok((value, entries));
        }
        // An alternative that needs all of another and more is not worth naming.
        let covers = |more: &[Key], less: &[Key]| {
            less.len() < more.len() && less.iter().all(|key| more.contains(key))
        };
        let least = wanted.iter().filter(|more| !wanted.iter().any(|less| covers(more, less)));
        let names = least.map(|keys| {
            keys.iter().map(|(block, i)| label(block, i)).collect::<Vec<_>>().join(" with ")
        });
        Err(format!("missing; it needs {}", names.collect::<Vec<_>>().join(" or ")))
    }

    /// All of these entries, or `None`. They are taken at the lowest scale that has them all, or
    /// else each at its own lowest.
    fn entries(&self, keys: &[Key]) -> Result<Option<Vec<Entry>>, String> {
        let lines = keys.iter().map(|(block, indices)| self.lines(block, indices).collect());
        let lines: Vec<Vec<Line>> = lines.collect();
        if lines.iter().any(Vec::is_empty) {
            return Ok(None);
        }
        let scales: Vec<_> = lines.iter().map(|lines| scales(lines)).collect();
        let running = scales.iter().filter(|scales| !scales.is_empty());
        let has =
            |scales: &Vec<f64>, scale| scales.binary_search_by(|s| s.total_cmp(scale)).is_ok();
        let mut candidates = running.clone().next().into_iter().flatten();
        let shared = candidates.find(|scale| running.clone().all(|scales| has(scales, scale)));
        let entries = keys.iter().zip(&lines).zip(&scales).map(|((&key, lines), scales)| {
            entry(key, lines, scales.first().map(|own| *shared.unwrap_or(own)))
        });
        entries.collect::<Result<_, _>>().map(Some)
    }

    /// Refuses an entry whose imaginary part the rule would drop.
    fn check_real(&self, entry: &Entry, read: &[Key]) -> Result<(), String> {
        let block = format!("IM{}", entry.block);
        if read.contains(&(&block, &entry.indices)) {
            return Ok(());
        }
        let mut parts = self.lines(&block, &entry.indices);
        let complex = parts.find(|line| {
            line.scale.zip(entry.scale).is_none_or(|(own, real)| own == real)
                && number_in(line.text).is_none_or(|x| x.abs() > NEGLIGIBLE * entry.value.abs())
        });
        complex.map_or(Ok(()), |line| {
            let (part, text) = (label(&block, &entry.indices), excerpt(line.text));
            Err(format!("the model takes it as real, but {part} on line {} is {text}", line.number))
        })
    }
}

/// The one value that these lines give at a scale.
fn entry((block, indices): Key, lines: &[Line], scale: Option<f64>) -> Result<Entry, String> {
    let name = label(block, indices);
    if let Some(line) = lines.iter().find(|line| line.scale.is_some_and(f64::is_nan)) {
        return Err(format!("the scale Q above {name} on line {} is not a number", line.number));
    }
    let mut first: Option<Entry> = None;
    for line in lines.iter().filter(|line| line.scale == scale) {
        let (number, text) = (line.number, excerpt(line.text));
        let value = number_in(line.text)
            .ok_or_else(|| format!("{name} on line {number} is `{text}`, not a finite number"))?;
        if let Some(meaning) = caveats::other_meaning((block, indices), line.comment) {
            return Err(format!("{name} on line {number} {meaning}"));
        }
        let (block, indices) = (block.to_owned(), indices.to_vec());
        let first = first.get_or_insert(Entry { block, indices, value, line: number, scale });
        if first.value != value {
            return Err(format!("{name} differs between lines {} and {number}", first.line));
        }
    }
    first.ok_or_else(|| format!("{name} is missing"))
}

fn evaluate(expr: &Expr, entries: &[Entry]) -> f64 {
    expr.evaluate(&|node, _| {
        let Node::SlhaEntry(block, indices) = node else { return f64::NAN };
        let entry = entries.iter().find(|e| e.block == *block && e.indices == *indices);
        entry.map_or(f64::NAN, |entry| entry.value)
    })
}
