//! What the exports say of a model with moment equations, or with a sphaleron rate that depends on z.

use baryo_ir::network::{Binary, Expr, Network, Node, Weighting};

const ROWS: &str = "\
D[l+1] u' + j[l+1]' + v gamma mass2' Q[l+1] u + (l mass2' Rbar + total_rate) j[l]
    = c[l] C + D[l]/D[0] S - v gamma helicity T^2/6 (twist' Q8[l+1] - mass2' twist Q9[l+1])
for each species and l = 0 ... moments - 1. Here u = mu T^2/6, twist = mass2 phase', j[0] = 0
and j[moments] = closure j[moments - 1]. C = -L u is what the reactions make, and S what the
sources do. D[l], K[l], Q[l], Q8[l] and Q9[l] are thermal averages summed over the states,
Rbar is one of a single state, and total_rate = D[2]/(D[0] D) unless it is stated.";

const CONSERVING: &str = "The collisions conserve charges: c[l] = D[l]/D[0].";
const PUBLISHED: &str =
    "The collisions are as published: c[l] = kappa K[l]/states, and total_rate gains kappa.";

/// Whether Y_B is more than the diffusion equations and an integral up to the wall.
pub fn is_extended(network: &Network) -> bool {
    network.transport.scheme.is_some() || network.is_profile(&network.sphaleron.rate)
}

/// The equations of all species as lines of plain text; none for a diffusion model.
pub fn rows(network: &Network) -> impl Iterator<Item = &'static str> {
    network.transport.scheme.iter().flat_map(|scheme| {
        ROWS.lines().chain([if scheme.is_published { PUBLISHED } else { CONSERVING }])
    })
}

/// The equations and Y_B in plain text, as the exported code names things.
pub fn summary(network: &Network) -> Vec<String> {
    let has_moments = network.transport.scheme.is_some();
    let mut lines: Vec<_> = rows(network).map(String::from).collect();
    lines.extend((!has_moments).then(|| "velocity k u' - D k u'' + L(z) u = S(z)".into()));
    if !is_extended(network) {
        lines.push("Y_B = -prefactor sphaleron_rate / (velocity entropy)".into());
        lines.push(
            "      * integral over z < 0 of n_left(z) exp(washout sphaleron_rate z / velocity)"
                .into(),
        );
        return lines;
    }
    let range = if network.is_profile(&network.sphaleron.rate) { "z" } else { "z < 0" };
    lines.extend([
        format!("Y_B = -prefactor / entropy * integral over {range} of w(z) n_left(z)"),
        "      * exp(-washout * integral of w behind z)".into(),
        format!(
            "with w = sphaleron_rate / {}.",
            if has_moments { "(velocity gamma)" } else { "velocity" }
        ),
        "The table of coefficients has these inputs at any z, with left(x) the weight of u(x) in"
            .into(),
        "n_left. Where they depend on z, the constants of a point are stand-ins: NaN for a mass, a"
            .into(),
        "weight or the sphaleron rate, k at mass 0, and an infinite D.".into(),
    ]);
    lines
}

/// All that the equations need besides L and S, by name; nothing for a plain diffusion model.
pub fn coefficients(network: &Network) -> Vec<(String, Expr)> {
    let (transport, mut list) = (&network.transport, Vec::new());
    if !is_extended(network) {
        return list;
    }
    list.push(("sphaleron_rate".into(), network.sphaleron.rate.clone()));
    for term in &network.sphaleron.left {
        let (species, factor) = (&network.species[term.species], term.whole_factor());
        let weight = match network.sphaleron.weighting {
            Weighting::Densities => {
                Expr::binary(Binary::Mul, factor, Expr::new(Node::K(term.species)))
            }
            Weighting::Potentials => Expr::binary(Binary::Mul, factor, species.massless_k.clone()),
            Weighting::Reaction { .. } => factor,
        };
        list.push((format!("left({})", species.name), weight));
    }
    let Some(scheme) = &transport.scheme else { return list };
    list.push(("moments".into(), Expr::number(scheme.moments as f64)));
    list.extend(transport.closure.iter().map(|closure| ("closure".into(), closure.clone())));
    list.extend(transport.temperature.iter().map(|temperature| ("T".into(), temperature.clone())));
    for ((species, particle), &helicity) in
        network.species.iter().zip(&transport.particles).zip(&scheme.helicities)
    {
        let values = [
            ("fermions", &particle.fermions),
            ("scalars", &particle.scalars),
            ("helicity", &Expr::signed_number(helicity.into())),
            ("mass2", &particle.mass_squared),
            ("mass2_slope", &particle.mass_slope),
            ("twist", &particle.twist),
            ("twist_slope", &particle.twist_slope),
            ("total_rate", &particle.total_rate),
            ("kappa", &particle.kappa),
        ];
        let is_stated = |&(key, value): &(&str, &Expr)| match key {
            "total_rate" => !value.is_number(0.0),
            "kappa" => scheme.is_published,
            _ => true,
        };
        let values = values.into_iter().filter(is_stated);
        list.extend(values.map(|(key, value)| (format!("{key}({})", species.name), value.clone())));
    }
    for (index, reaction) in network.reactions.iter().enumerate() {
        list.extend(network.drive(index).map(|(species, factor)| {
            (
                format!("driven_by({}, {})", reaction.name, network.species[species].name),
                factor.clone(),
            )
        }));
        let rows = scheme.truncation(index).map(|rows| Expr::number(rows as f64));
        list.extend(rows.map(|rows| (format!("moments({})", reaction.name), rows)));
    }
    list
}

/// The options of the moment equations, each as a left and a right side. The fingerprint stores these.
pub fn definitions(network: &Network) -> Vec<(String, String)> {
    let settings = network.transport_options().into_iter();
    let mut lines: Vec<_> = settings.map(|(key, value)| (key.to_owned(), value)).collect();
    let species =
        network.species.iter().enumerate().map(|(i, s)| (&s.name, network.particle_options(i)));
    let reactions =
        network.reactions.iter().enumerate().map(|(i, r)| (&r.name, network.collision_options(i)));
    for (name, options) in species.chain(reactions) {
        lines.extend(options.into_iter().map(|(key, value)| (format!("{key}({name})"), value)));
    }
    lines
}
