//! The text whose hash tells a scan's record which equations it solved.
//!
//! This is a stored format, so it is written apart from the `text` export, which may be reworded.
//! For a model that an earlier release could read, no byte may change. What came later adds lines
//! only to the models that use it.

use super::moments;
use super::terms::{self, Term};
use baryo_ir::network::Network;

/// All that decides a network's Y_B.
pub fn write(network: &Network) -> String {
    let mut text = format!(
        "model {}\n\nequations\n  div(x) = v_w n(x)' - D(x) n(x)'' and u(x) = n(x)/k(x)\n",
        network.name
    );
    for (species, terms) in network.species.iter().zip(terms::by_species(network)) {
        text +=
            &format!("\n  div({}) ={}\n", species.name, if terms.is_empty() { " 0" } else { "" });
        text.extend(terms.iter().map(|each| format!("    {}\n", term(network, each))));
    }
    let mut section = "";
    for (title, name, value) in definitions(network) {
        if std::mem::replace(&mut section, title) != title {
            text += &format!("\n{title}\n");
        }
        text += &format!("  {name} = {value}\n");
    }
    text
}

/// Each line's section, its left side and its right side.
fn definitions(network: &Network) -> Vec<(&'static str, String, String)> {
    let mut lines = Vec::new();
    let mut add = |title, name: &str, value| lines.push((title, name.to_owned(), value));
    let show = |expr| network.show(expr);
    network
        .reactions
        .iter()
        .for_each(|r| add("rates", &format!("rate({})", r.name), show(&r.rate)));
    network
        .sources
        .iter()
        .for_each(|s| add("sources", &format!("source({})", s.name), show(&s.value)));
    for s in &network.species {
        s.mass.iter().for_each(|mass| add("species", &format!("mass({})", s.name), show(mass)));
        add("species", &format!("k({})", s.name), show(&s.k));
        add("species", &format!("D({})", s.name), show(&s.diffusion));
    }
    let (wall, sphaleron) = (&network.wall, &network.sphaleron);
    add("wall", "velocity", show(&wall.velocity));
    add("wall", "width", show(&wall.width));
    add("sphaleron", "n_left", network.show_left());
    add("sphaleron", "rate", show(&sphaleron.rate));
    add("sphaleron", "washout", show(&sphaleron.washout));
    add("sphaleron", "entropy", show(&sphaleron.entropy));
    add("sphaleron", "prefactor", show(&sphaleron.prefactor));
    moments::definitions(network)
        .into_iter()
        .for_each(|(name, value)| add("transport", &name, value));
    network.params.iter().for_each(|param| add("parameters", &param.name, show(&param.value)));
    lines
}

fn term(network: &Network, term: &Term) -> String {
    let signed = |x: f64| match (if x < 0.0 { '-' } else { '+' }, x.abs()) {
        (sign, 1.0) => format!("{sign} "),
        (sign, size) => format!("{sign} {size} * "),
    };
    match term {
        Term::Driven { index, weight } => {
            let name = &network.reactions[*index].name;
            format!("{}rate({name}) * driven_by({name})", signed(*weight))
        }
        Term::Source { index, weight } => {
            format!("{}source({})", signed(*weight), network.sources[*index].name)
        }
        Term::Reaction { index, weight, bracket } => {
            let leg =
                |&(i, x): &(usize, f64)| format!("{}u({})", signed(x), network.species[i].name);
            let sum = bracket.iter().map(leg).collect::<Vec<_>>().join(" ");
            format!("{}rate({}) * ({})", signed(*weight), network.reactions[*index].name, &sum[2..])
        }
    }
}
