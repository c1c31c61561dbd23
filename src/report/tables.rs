//! The tables of the report.

use super::drawing::look;
use crate::audit::Audit;
use crate::plot::scientific;
use crate::{Model, Point, Rates};
use baryo_emit::mathml::{Lines, Typeset, escape};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The most bars in the chart of sensitivities, and the least share of the largest that gets one.
const MOST_BARS: usize = 12;
const SMALLEST_BAR: f64 = 1e-3;

/// The cells and the header are HTML already. A header that starts with `>` is of numbers.
fn table<const N: usize>(header: [&str; N], rows: impl IntoIterator<Item = [String; N]>) -> String {
    let row = |tag: &str, cells: [String; N]| {
        let cells = cells.iter().zip(header).map(|(cell, title)| {
            let class = if title.starts_with('>') { " class=\"number\"" } else { "" };
            format!("<{tag}{class}>{cell}</{tag}>")
        });
        format!("<tr>{}</tr>\n", cells.collect::<String>())
    };
    let head = row("th", header.map(|title| title.trim_start_matches('>').to_owned()));
    let body: String = rows.into_iter().map(|cells| row("td", cells)).collect();
    format!(
        "<div class=\"scroll\"><table>\n<thead>{head}</thead>\n<tbody>\n{body}</tbody></table></div>\n"
    )
}

fn code(text: &str) -> String {
    format!("<code>{}</code>", escape(text))
}

/// A bar from the middle of its cell, which is half as long as the cell at a `share` of ±1.
fn bar(share: f64) -> String {
    let (side, width) = (if share < 0.0 { "falls" } else { "rises" }, 50.0 * share.abs());
    format!("<div class=\"bar\"><div class=\"{side}\" style=\"width:{width:.1}%\"></div></div>")
}

pub fn findings(audit: &Audit) -> String {
    let items = audit.findings.iter().map(|text| format!("<li>{}</li>\n", escape(text)));
    format!("<ul>\n{}</ul>\n", items.collect::<String>())
}

pub fn sources(audit: &Audit) -> String {
    let largest = audit.sources.iter().map(|source| source.share.abs()).fold(1.0, f64::max);
    let rows = audit.sources.iter().map(|source| {
        [
            code(&source.name),
            scientific(source.y_b, 3),
            format!("{}%", scientific(100.0 * source.share, 3)),
            bar(source.share / largest),
        ]
    });
    "<p>What each source would give alone. The equations are linear, so these add up.</p>\n"
        .to_owned()
        + &table(["Name", "><i>Y<sub>B</sub></i>", ">Share", ""], rows)
}

pub fn sensitivities(audit: &Audit, typeset: &Typeset) -> String {
    let mut ranked: Vec<_> = audit.reactions.iter().enumerate().collect();
    ranked.sort_by(|a, b| b.1.sensitivity.abs().total_cmp(&a.1.sensitivity.abs()));
    let largest = ranked.first().map_or(0.0, |first| first.1.sensitivity.abs());
    if largest == 0.0 {
        return "<p>No finite rate changes <i>Y<sub>B</sub></i> at this point.</p>\n".into();
    }
    ranked.retain(|(_, reaction)| reaction.sensitivity.abs() >= SMALLEST_BAR * largest);
    let rows = ranked.iter().take(MOST_BARS).map(|&(index, reaction)| {
        [
            code(&reaction.name),
            typeset.reactions[index].clone(),
            scientific(reaction.sensitivity, 3),
            bar(reaction.sensitivity / largest),
        ]
    });
    "<p>The percentage by which |<i>Y<sub>B</sub></i>| grows when one rate grows by 1%.</p>\n"
        .to_owned()
        + &table(["Name", "Reaction", ">d ln <i>Y<sub>B</sub></i> / d ln Γ", ""], rows)
}

pub fn reactions(audit: &Audit, typeset: &Typeset) -> String {
    let rows = audit.reactions.iter().enumerate().map(|(index, reaction)| {
        let (class, word) = look(reaction.status);
        [
            typeset.rates[index].clone(),
            code(&reaction.name),
            typeset.reactions[index].clone(),
            scientific(reaction.symmetric, 3),
            scientific(reaction.broken, 3),
            scientific(reaction.ratio, 2),
            format!("<span class=\"tag {class}\">{word}</span>"),
        ]
    });
    let ratio = "><i>τ</i><sub>diff</sub>/<i>τ</i><sub>eq</sub>";
    table(["Rate", "Name", "Reaction", ">Ahead [GeV]", ">Behind [GeV]", ratio, ""], rows)
}

pub fn species(rates: &Rates, typeset: &Typeset) -> String {
    let rows = rates.species.iter().zip(&typeset.species).map(|(species, symbol)| {
        let mass = species.mass.map_or_else(String::new, |mass| scientific(mass, 4));
        [
            symbol.clone(),
            code(&species.name),
            mass,
            scientific(species.k, 4),
            scientific(species.diffusion, 4),
        ]
    });
    let table = table(["Species", "Name", ">Mass [GeV]", "><i>k</i>", "><i>D</i> [GeV⁻¹]"], rows);
    format!("<h3>Species</h3>\n{table}")
}

pub fn equations(typeset: &Typeset) -> String {
    let block = |equations: &[Lines]| {
        let rows = equations
            .iter()
            .map(|(left, lines)| format!("<div>{left}</div><div>{}</div>\n", lines.join("<br>")));
        format!(
            "<div class=\"scroll\"><div class=\"equations\">\n{}</div></div>\n",
            rows.collect::<String>()
        )
    };
    format!(
        "<p>In the frame of the wall, with <i>z</i> &lt; 0 ahead of it and a prime for d/d<i>z</i>:{}</p>\n\
         {}<h3>Baryon asymmetry</h3>\n{}<details><summary>The formulas of the rates and sources</summary>\n{}</details>\n",
        typeset.legend,
        block(&typeset.equations),
        block(&typeset.asymmetry),
        block(&typeset.formulas),
    )
}

/// `model` has the point's numbers written into it.
pub fn inputs(point: &mut Point, model: &Model, notes: &[(&str, &str)]) -> String {
    let network = model.network();
    let notes = [("Version", &*format!("baryo {VERSION}"))]
        .iter()
        .chain(notes)
        .map(|(label, text)| format!("<dt>{}</dt><dd>{}</dd>\n", escape(label), code(text)))
        .collect::<String>();
    let (mut given, mut derived) = (Vec::new(), Vec::new());
    for ((name, value), param) in point.params().into_iter().zip(&network.params) {
        let missing = if param.is_profile { "profile" } else { "not real" };
        let definition = network.show(&param.value);
        let is_given =
            param.value.nodes().all(|node| baryo_ir::network::order::Named::of(node).is_none());
        let definition = if definition.parse() == Ok(value.unwrap_or(f64::NAN)) {
            String::new()
        } else {
            code(&definition)
        };
        let value = value
            .map_or(missing.to_owned(), |value| scientific(value, if is_given { 12 } else { 5 }));
        let row = [code(name), value, definition, escape(&param.doc)];
        if is_given && !param.is_profile { &mut given } else { &mut derived }.push(row);
    }
    let header = ["Parameter", ">Value", "Definition", ""];
    let text: String = network.to_net().lines().map(|line| escape(line) + "\n").collect();
    format!(
        "<dl>\n{notes}</dl>\n<p>Values are in powers of GeV.</p>\n{}\
         <details><summary>The parameters that follow from these</summary>\n{}</details>\n\
         <details><summary>The whole model, as a .net file</summary>\n<pre>{text}</pre></details>\n",
        table(header, given),
        table(header, derived),
    )
}
