//! The structure and the formulas as JSON.

use super::code;
use baryo_ir::network::{Network, Scheme};
use serde_json::{Map, Value, json};

/// The JSON text.
pub fn write(network: &Network) -> String {
    let show = |expr| network.show(expr);
    let params = network.params.iter().map(|p| {
        json!({"name": p.name, "definition": show(&p.value), "profile": p.is_profile, "doc": p.doc})
    });
    let species = network.species.iter().enumerate().map(|(index, s)| {
        let charges = network.charges.iter().zip(&s.charges);
        let charges: Map<_, _> =
            charges.map(|(name, x)| (name.clone(), x.to_string().into())).collect();
        json!({
            "name": s.name,
            "k": show(&s.k),
            "D": network.stated_diffusion(index).map(show),
            "mass": s.mass.as_ref().map(show),
            "charges": charges,
            "partner": s.partner.map(|partner| &network.species[partner].name),
            "latex": s.latex,
            "doc": s.doc,
        })
    });
    let reactions = network.reactions.iter().map(|r| {
        json!({
            "name": r.name,
            "stoichiometry": by_species(network, &r.legs),
            "rate": show(&r.rate),
            "groups": r.groups,
            "breaks": r.breaks.iter().map(|&charge| &network.charges[charge]).collect::<Vec<_>>(),
            "doc": r.doc,
        })
    });
    let sources = network.sources.iter().map(|s| {
        json!({
            "name": s.name,
            "coefficients": by_species(network, &s.legs),
            "value": show(&s.value),
            "groups": s.groups,
            "doc": s.doc,
        })
    });
    let [velocity, width, rate, washout, entropy, prefactor] =
        code::scalars(network).map(|(_, expr)| show(expr));
    let diffusion_time = network.wall.diffusion_time.as_ref().map(show);
    let weights = network
        .left_weights()
        .into_iter()
        .map(|(i, weight)| (network.species[i].name.clone(), network.show(&weight).into()));
    let order_parameter = network.wall.order_parameter.as_ref().map(show);
    let mut whole = json!({
        "model": network.name,
        "doc": network.doc,
        "charges": network.charges,
        "params": params.collect::<Value>(),
        "species": species.collect::<Value>(),
        "reactions": reactions.collect::<Value>(),
        "sources": sources.collect::<Value>(),
        "wall": {"velocity": velocity, "width": width, "diffusion_time": diffusion_time, "order_parameter": order_parameter},
        "sphaleron": {
            "n_left": by_species(network, &code::default_left(network)),
            "weights": weights.collect::<Map<_, _>>(),
            "rate": rate,
            "washout": washout,
            "entropy": entropy,
            "prefactor": prefactor,
        },
    });
    if let Some(scheme) = &network.transport.scheme {
        whole["transport"] = transport(network, scheme);
    }
    format!("{whole:#}\n")
}

/// What the moment equations add. The lists follow those of the species and of the reactions.
fn transport(network: &Network, scheme: &Scheme) -> Value {
    let show = |expr| network.show(expr);
    let species = network.transport.particles.iter().enumerate().map(|(index, particle)| {
        json!({
            "name": network.species[index].name,
            "fermions": show(&particle.fermions),
            "scalars": show(&particle.scalars),
            "mass2": show(&particle.mass_squared),
            "phase": particle.phase.as_ref().map(show),
            "m2_dtheta": particle.stated_twist().map(show),
            "helicity": scheme.helicity(index),
            "total_rate": network.stated_diffusion(index).is_none().then(|| show(&particle.total_rate)),
            "kappa": show(&particle.kappa),
        })
    });
    let reactions = network.reactions.iter().enumerate().map(|(index, reaction)| {
        let terms = network
            .drive(index)
            .map(|(i, factor)| (network.species[i].name.clone(), show(factor).into()));
        json!({
            "name": reaction.name,
            "driven_by": Some(terms.collect::<Map<_, _>>()).filter(|terms| !terms.is_empty()),
            "moments": scheme.truncation(index),
        })
    });
    json!({
        "moments": scheme.moments,
        "basis": scheme.basis.name(),
        "collisions": scheme.collisions(),
        "closure": network.transport.closure.as_ref().map(show),
        "species": species.collect::<Value>(),
        "reactions": reactions.collect::<Value>(),
    })
}

fn by_species<T: Copy + Into<Value>>(network: &Network, legs: &[(usize, T)]) -> Map<String, Value> {
    legs.iter().map(|&(i, weight)| (network.species[i].name.clone(), weight.into())).collect()
}
