//! The equations as plain text, one term a line so that a change shows as a short diff.

use super::moments;
use super::terms::{self, Term};
use baryo_ir::network::Network;

/// The equations.
pub fn write(network: &Network) -> String {
    let show = |expr| network.show_briefly(expr);
    let mut lines = vec![format!("model {}", network.name), String::new(), "equations".to_owned()];
    lines.extend(moments::rows(network).map(|line| format!("  {line}")));
    lines.push(match network.transport.scheme {
        Some(_) => "  div(x) = C + S of the species x".to_owned(),
        None => "  div(x) = v_w n(x)' - D(x) n(x)'' and u(x) = n(x)/k(x)".to_owned(),
    });
    for (species, terms) in network.species.iter().zip(terms::by_species(network)) {
        lines.push(String::new());
        lines.push(format!(
            "  div({}) ={}",
            species.name,
            if terms.is_empty() { " 0" } else { "" }
        ));
        lines.extend(terms.iter().map(|each| format!("    {}", term(network, each))));
    }

    let mut section = |title: &str, entries: Vec<String>| {
        if !entries.is_empty() {
            lines.extend([String::new(), title.to_owned()]);
            lines.extend(entries.iter().map(|entry| format!("  {entry}")));
        }
    };
    section(
        "rates",
        network.reactions.iter().map(|r| format!("rate({}) = {}", r.name, show(&r.rate))).collect(),
    );
    section(
        "sources",
        network
            .sources
            .iter()
            .map(|s| format!("source({}) = {}", s.name, show(&s.value)))
            .collect(),
    );
    let species = network.species.iter().enumerate().flat_map(|(index, species)| {
        let values = [
            ("mass", species.mass.as_ref()),
            ("k", Some(&species.k)),
            ("D", network.stated_diffusion(index)),
        ];
        values
            .into_iter()
            .filter_map(|(what, expr)| Some(format!("{what}({}) = {}", species.name, show(expr?))))
    });
    section("species", species.collect());
    let transport = moments::definitions(network).into_iter();
    section("transport", transport.map(|(name, value)| format!("{name} = {value}")).collect());
    let (wall, sphaleron) = (&network.wall, &network.sphaleron);
    section(
        "wall",
        vec![
            format!("velocity = {}", show(&wall.velocity)),
            format!("width = {}", show(&wall.width)),
        ],
    );
    section(
        "sphaleron",
        vec![
            format!("n_left = {}", network.show_left()),
            format!("rate = {}", show(&sphaleron.rate)),
            format!("washout = {}", show(&sphaleron.washout)),
            format!("entropy = {}", show(&sphaleron.entropy)),
            format!("prefactor = {}", show(&sphaleron.prefactor)),
        ],
    );
    section(
        "parameters",
        network.params.iter().map(|p| format!("{} = {}", p.name, show(&p.value))).collect(),
    );
    lines.join("\n") + "\n"
}

/// One term of an equation, with its sign.
pub(crate) fn term(network: &Network, term: &Term) -> String {
    match term {
        Term::Reaction { index, weight, bracket } => {
            let legs = bracket
                .iter()
                .map(|&(leg, count)| format!(" {}u({})", signed(count), network.species[leg].name));
            let (name, bracket) = (&network.reactions[*index].name, legs.collect::<String>());
            format!("{}rate({name}) * ({})", signed(*weight), bracket.trim_start_matches(" + "))
        }
        Term::Driven { index, weight } => {
            let name = &network.reactions[*index].name;
            format!("{}rate({name}) * driven_by({name})", signed(*weight))
        }
        Term::Source { index, weight } => {
            format!("{}source({})", signed(*weight), network.sources[*index].name)
        }
    }
}

fn signed(coefficient: f64) -> String {
    let sign = if coefficient < 0.0 { '-' } else { '+' };
    if coefficient.abs() == 1.0 {
        format!("{sign} ")
    } else {
        format!("{sign} {} * ", coefficient.abs())
    }
}
