//! The graph of species and reactions, for Graphviz.

use crate::plain::one_line;
use baryo_ir::digits::number_text;
use baryo_ir::network::{Expr, Network};

/// The most characters of a label or a tooltip. Graphviz refuses very long strings.
const LONGEST: usize = 400;

const PREAMBLE: &str = r##"    // Reactions point from their left side to their right. Dashed ones depend on z, and grey ones
    // have rate 0. A species with a double ring is in n_left. Diamonds are sources.
    graph [layout=neato, model=subset, overlap=false, overlap_scaling=-5, sep="+8", splines=true];
    node [fontname="Helvetica", style=filled];
    edge [fontname="Helvetica", fontsize=9, arrowsize=0.6];
"##;

/// The graph.
pub fn write(network: &Network) -> String {
    let mut lines = vec![format!("digraph {} {{", string(&network.name)), PREAMBLE.to_owned()];
    lines.push(
        r##"    node [shape=ellipse, fontsize=14, color="#0072B2", fillcolor="#DCEEF9"];"##.into(),
    );
    for (i, species) in network.species.iter().enumerate() {
        let is_left = network.sphaleron.left.iter().any(|term| term.species == i);
        let rings = if is_left { ", peripheries=2" } else { "" };
        lines.push(format!("    n{i} [label={}{rings}];", string(&species.name)));
    }
    lines.push(String::new());
    lines.push("    node [shape=box, fontsize=9, width=0.1, height=0.1, margin=0.04, color=black, fillcolor=white];".into());
    for (i, reaction) in network.reactions.iter().enumerate() {
        let look = look(network, &reaction.rate);
        let (label, rate) = (string(&reaction.name), string(&network.show(&reaction.rate)));
        let faint =
            if reaction.rate.is_number(0.0) { ", color=gray70, fontcolor=gray50" } else { "" };
        lines.push(format!("    r{i} [label={label}, tooltip={rate}{faint}];"));
        for &(species, count) in &reaction.legs {
            let ends = if count > 0 {
                format!("n{species} -> r{i}")
            } else {
                format!("r{i} -> n{species}")
            };
            lines.push(edge(&ends, f64::from(count.abs()), look));
        }
    }
    lines.push(String::new());
    lines.push(r##"    node [shape=diamond, color="#D55E00", fillcolor="#FBE5D3"];"##.into());
    for (i, source) in network.sources.iter().enumerate() {
        let (label, value) = (string(&source.name), string(&network.show(&source.value)));
        lines.push(format!("    s{i} [label={label}, tooltip={value}];"));
        let look =
            if source.value.is_number(0.0) { "color=gray70" } else { r##"color="#D55E00""## };
        for &(species, weight) in &source.legs {
            lines.push(edge(&format!("s{i} -> n{species}"), weight, look));
        }
    }
    for species in network.forced_species() {
        let twist = string(&network.show(&network.transport.particles[species].twist));
        lines.push(format!("    f{species} [label=\"force\", tooltip={twist}];"));
        lines.push(edge(&format!("f{species} -> n{species}"), 1.0, r##"color="#D55E00""##));
    }
    lines.join("\n") + "\n}\n"
}

fn look(network: &Network, rate: &Expr) -> &'static str {
    match rate {
        _ if rate.is_number(0.0) => "color=gray70",
        _ if network.is_profile(rate) => "style=dashed",
        _ => "style=solid",
    }
}

fn edge(ends: &str, weight: f64, look: &str) -> String {
    let label =
        if weight == 1.0 { String::new() } else { format!(", label=\"{}\"", number_text(weight)) };
    format!("    {ends} [{look}{label}];")
}

/// In a label Graphviz acts on backslashes and on HTML entities.
fn string(text: &str) -> String {
    let mut shown: String = one_line(text).chars().take(LONGEST).collect();
    if text.chars().count() > LONGEST {
        shown.push('…');
    }
    format!("\"{}\"", shown.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}
