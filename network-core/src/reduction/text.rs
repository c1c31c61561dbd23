//! A reduced network as plain text, in the style of the `text` export.
//!
//! `N`, `K`, `DK` and `Rate` are of the reduced network, and `n`, `k`, `D` and `rate` of the model.

use super::reduced::{ReducedDensity, Reduction};
use baryo_ir::digits::number_text;
use baryo_ir::network::sum_text;
use std::fmt;

/// Fractions with larger denominators are written as decimals.
const LARGEST_DENOMINATOR: u32 = 1000;

impl fmt::Display for Reduction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let remaining = self.densities.len();
        let all = remaining + self.relations.len();
        writeln!(f, "model {}, reduced to {remaining} of its {all} densities", self.model)?;

        let densities =
            self.densities.iter().map(|d| format!("N({}) = {}", d.name, calls("n", &d.sum)));
        let relations = self
            .relations
            .iter()
            .map(|r| format!("u({}) = {}", r.species, calls("u", &r.potential)));
        let rates = self.reactions.iter().flat_map(|reaction| {
            let channels = reaction.channels.iter();
            let terms = channels.map(|(name, weight)| term(*weight, &format!("rate({name})")));
            std::iter::once(format!("Rate({}) =", reaction.name)).chain(terms)
        });
        let sections = [
            ("fast", self.fast.clone()),
            ("in equilibrium as a result", self.implied.clone()),
            ("densities", densities.collect()),
            ("chemical potentials, as u(x) = n(x)/k(x)", relations.collect()),
            ("equations", self.equations()),
            ("rates", rates.collect()),
            ("coefficients", self.coefficients()),
            ("sphaleron", vec![format!("n_left = {}", self.left_text())]),
        ];
        for (title, lines) in sections.iter().filter(|(_, lines)| !lines.is_empty()) {
            writeln!(f, "\n{title}")?;
            for line in lines {
                writeln!(f, "{}{line}", if line.is_empty() { "" } else { "  " })?;
            }
        }
        Ok(())
    }
}

impl Reduction {
    fn equations(&self) -> Vec<String> {
        let legend = if self.is_diagonal() {
            "div(x) = v_w N(x)' - DK(x)/K(x) N(x)'' and N(x) = K(x) u(x)"
        } else {
            "div(x) = v_w N(x)' - sum_y DK(x, y) u(y)'' and N(x) = sum_y K(x, y) u(y)"
        };
        let mut lines = vec![legend.to_owned()];
        for ReducedDensity { name, .. } in &self.densities {
            let terms = self.terms(name);
            let zero = if terms.is_empty() { " 0" } else { "" };
            lines.extend([String::new(), format!("div({name}) ={zero}")]);
            lines.extend(terms);
        }
        lines
    }

    /// The right side of a density's equation. The density itself leads each bracket.
    fn terms(&self, density: &str) -> Vec<String> {
        let reactions = self.reactions.iter().filter_map(|reaction| {
            let legs = &reaction.stoichiometry;
            let own = legs.iter().find(|leg| leg.0 == density)?;
            let bracket: Vec<_> = std::iter::once(own)
                .chain(legs.iter().filter(|leg| leg.0 != density))
                .map(|(name, count)| (name.clone(), f64::from(count * own.1.signum())))
                .collect();
            let flow = format!("Rate({}) * ({})", reaction.name, calls("u", &bracket));
            Some(term(-f64::from(own.1.abs()), &flow))
        });
        let sources = self.sources.iter().filter_map(|source| {
            let (_, weight) = source.coefficients.iter().find(|leg| leg.0 == density)?;
            Some(term(*weight, &format!("source({})", source.name)))
        });
        reactions.chain(sources).collect()
    }

    /// The entries of K and DK that are not zero, on and above the diagonal.
    fn coefficients(&self) -> Vec<String> {
        let (mut lines, is_diagonal) = (Vec::new(), self.is_diagonal());
        for (index, row) in self.densities.iter().enumerate() {
            for column in &self.densities[index..] {
                let shared = |(name, a): &(String, f64)| {
                    let (_, b) = column.sum.iter().find(|leg| leg.0 == *name)?;
                    Some((name.clone(), a * b))
                };
                let shared: Vec<_> = row.sum.iter().filter_map(shared).collect();
                if shared.is_empty() {
                    continue;
                }
                let entry = if is_diagonal {
                    row.name.clone()
                } else {
                    format!("{}, {}", row.name, column.name)
                };
                lines.push(format!("K({entry}) = {}", calls("k", &shared)));
                lines.push(format!("DK({entry}) = {}", sum(&shared, |x| format!("D({x}) k({x})"))));
            }
        }
        lines
    }

    fn left_text(&self) -> String {
        sum(&self.left, |name| match self.relations.iter().find(|r| r.species == name) {
            Some(relation) => format!("k({name}) ({})", calls("u", &relation.potential)),
            None => format!("k({name}) u({name})"),
        })
    }
}

/// One line of a sum that is written a term a line.
fn term(weight: f64, what: &str) -> String {
    let sign = if weight < 0.0 { '-' } else { '+' };
    match &*fraction(weight.abs()) {
        "1" => format!("  {sign} {what}"),
        size => format!("  {sign} {size} * {what}"),
    }
}

/// As in `u(a) - 1/2 u(b)`.
fn calls(function: &str, terms: &[(String, f64)]) -> String {
    sum(terms, |name| format!("{function}({name})"))
}

fn sum(terms: &[(String, f64)], spell: impl Fn(&str) -> String) -> String {
    let spelt: Vec<_> =
        terms.iter().map(|(name, weight)| (spell(name), fraction(*weight))).collect();
    sum_text(spelt.iter().map(|(text, weight)| (&**text, weight.clone())))
}

fn fraction(value: f64) -> String {
    let is_whole = |x: f64| (x - x.round()).abs() <= 4.0 * f64::EPSILON * x.abs();
    match (1..=LARGEST_DENOMINATOR).map(f64::from).find(|&below| is_whole(value * below)) {
        Some(below) if below > 1.0 => format!("{}/{below}", (value * below).round()),
        _ => number_text(value),
    }
}
