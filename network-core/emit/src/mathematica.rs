//! The symbolic equations in the Wolfram Language.

use super::code::{self, Dialect, Identifiers, Printer, fill, statement};
use super::terms::{self, Term};
use crate::error::Unexportable;
use crate::moments;
use baryo_ir::network::order::Named;
use baryo_ir::network::{Expr, Network, Scheme, Species};

const DIALECT: Dialect = Dialect {
    name: "Mathematica",
    pi: "Pi",
    undefined: ["Indeterminate", "Infinity"],
    number,
    power: Some("^"),
    call,
    array: |name, lines| format!("\n{name} = {{\n{}}};\n", lines.trim_end().trim_end_matches(',')),
    helpers: include_str!("templates/helpers.wl.in"),
};

const YIELD: &str = "\
(* The baryon asymmetry is the integral of this over z < 0. *)
yieldIntegrand = (-prefactor * sphaleronRate / (velocity * entropy) * nLeft
    * Exp[washout * sphaleronRate * z / velocity]);
";

const MOMENTS_LEGEND: &str = "\
(* These are moment equations. The unknowns of species i are potential[i][z], which is
   n/k, and moment[i, l][z]. Its thermal averages stay symbolic: averageD[i, l], averageK[i, l],
   averageQ[i, l], averageQ8[i, l] and averageQ9[i, l] are summed over its states, and
   averageRbar[i] is that of one. *)
";

/// The package.
pub fn write(network: &Network) -> Result<String, Unexportable> {
    // Built-in symbols start with a capital, so a small prefix keeps clear of them all.
    let mut identifiers = Identifiers::new("nLeft kFactor kIntegrand");
    if moments::is_extended(network) {
        ["moment", "potential", "depth"].iter().for_each(|name| _ = identifiers.claim(name, "x"));
    }
    let mut symbol = |prefix: &str, name: &str| identifiers.claim(&camel(prefix, name), "x");
    let mut printer = Printer::new(network, &DIALECT, |named| match named {
        Named::Param(i) => symbol("p", &network.params[i].name),
        Named::Mass(i) => symbol("m", &network.species[i].name),
        Named::K(i) => symbol("k", &network.species[i].name),
        Named::Diffusion(i) => symbol("d", &network.species[i].name),
    })?;
    let names = printer.names.clone();
    let has_moments = network.transport.scheme.is_some();
    let density = |(i, species): (usize, &Species)| match has_moments {
        true => format!("{} * potential[{}][z]", names[&Named::K(i)], i + 1),
        false => symbol("n", &species.name) + "[z]",
    };
    let densities: Vec<_> = network.species.iter().enumerate().map(density).collect();
    let rates: Vec<_> = network
        .reactions
        .iter()
        .enumerate()
        .map(|(i, r)| symbol("rate", &label(i, &r.name)))
        .collect();
    let sources: Vec<_> = network
        .sources
        .iter()
        .enumerate()
        .map(|(i, s)| symbol("source", &label(i, &s.name)))
        .collect();

    let potential = |i: usize| match has_moments {
        true => format!("potential[{}][z]", i + 1),
        false => format!("{} / {}", densities[i], names[&Named::K(i)]),
    };
    let drives: Vec<_> = (0..network.reactions.len())
        .map(|reaction| {
            sum(network.drive(reaction).map(|(i, factor)| {
                (1.0, format!("({}) * {}", printer.print(factor), potential(i)))
            }))
        })
        .collect();
    let term = |term: &Term| match term {
        Term::Reaction { index, weight, bracket } => {
            let bracket = sum(bracket.iter().map(|&(i, count)| (count, potential(i))));
            (*weight, format!("{} * ({bracket})", rates[*index]))
        }
        Term::Driven { index, weight } => {
            (*weight, format!("{} * ({})", rates[*index], drives[*index]))
        }
        Term::Source { index, weight } => (*weight, sources[*index].clone()),
    };
    let equations = terms::by_species(network).into_iter().enumerate().map(|(i, terms)| {
        let (n, d, right) =
            (&densities[i], &names[&Named::Diffusion(i)], sum(terms.iter().map(term)));
        let equation = format!("velocity * D[{n}, z] - {d} * D[{n}, {{z, 2}}] == {right}");
        (network.species[i].name.clone(), equation)
    });
    let mut equations = items(equations);
    if let Some(scheme) = &network.transport.scheme {
        let rows = terms::by_species(network).into_iter().enumerate().flat_map(|(i, terms)| {
            let made = |l: usize, is_source: bool| {
                sum(terms
                    .iter()
                    .filter(|term| enters(scheme, term, l) == Some(is_source))
                    .map(term))
            };
            let made = (0..scheme.moments).map(|l| [made(l, false), made(l, true)]).collect();
            moment_rows(network, scheme, &mut printer, i, made)
        });
        equations = items(rows.collect::<Vec<_>>());
    }

    let mut rule = |symbol: &str, expr| format!("{symbol} -> {}", printer.print(expr));
    let rate_rules = items(network.reactions.iter().zip(&rates).map(|(r, symbol)| {
        (code::title(&r.name, &network.equation(&r.legs)), rule(symbol, &r.rate))
    }));
    let source_rules = items(network.sources.iter().zip(&sources).map(|(s, symbol)| {
        (code::title(&s.name, &network.combination(&s.legs)), rule(symbol, &s.value))
    }));
    let properties =
        (0..network.species.len()).flat_map(|i| [Named::Mass(i), Named::K(i), Named::Diffusion(i)]);
    let properties = items(properties.filter_map(|named| {
        Some((String::new(), rule(&names[&named], named.definition(network)?)))
    }));
    let scalars = items(
        code::scalars(network)
            .map(|(name, expr)| (String::new(), rule(&name.replace("_r", "R"), expr))),
    );
    let params = items(network.params.iter().enumerate().map(|(i, param)| {
        let note = if param.doc.is_empty() { "" } else { ": " };
        (format!("{}{note}{}", param.name, param.doc), rule(&names[&Named::Param(i)], &param.value))
    }));
    let left =
        network.sphaleron.left.iter().zip(network.left_weights()).map(|(term, (i, weight))| {
            match network.has_fixed_left() {
                true => (term.coefficient, densities[i].clone()),
                false => (1.0, format!("({}) * {}", printer.print(&weight), densities[i])),
            }
        });
    let left = sum(left);
    let (speed, end) = (
        if has_moments { "(velocity / Sqrt[1 - velocity^2])" } else { "velocity" },
        if network.is_profile(&network.sphaleron.rate) { "Infinity" } else { "0" },
    );
    let general_yield = format!(
        "(* The baryon asymmetry is the integral of this over z < {end}. Here depth[z] is the integral of\n   \
         sphaleronRate from z to there. *)\n\
         yieldIntegrand = (-prefactor * sphaleronRate / ({speed} * entropy) * nLeft\n    \
         * Exp[-washout * depth[z] / {speed}]);\n"
    );
    Ok(fill(
        include_str!("templates/model.wl.in"),
        &[
            ("model", &code::ascii(&network.name)),
            ("doc", &network.doc.lines().map(|line| comment(0, line)).collect::<String>()),
            ("legend", if has_moments { MOMENTS_LEGEND } else { "" }),
            ("yield", if moments::is_extended(network) { &general_yield } else { YIELD }),
            ("densities", &items(densities.iter().map(|n| (String::new(), n.clone())))),
            ("equations", &equations),
            ("left", &left),
            ("rates", &rate_rules),
            ("sources", &source_rules),
            ("species", &properties),
            ("scalars", &scalars),
            ("params", &params),
            ("helpers", &printer.helpers()),
        ],
    ))
}

/// Whether a term enters row `l`, and if so whether it is a source.
fn enters(scheme: &Scheme, term: &Term, l: usize) -> Option<bool> {
    match term {
        Term::Source { .. } => Some(true),
        Term::Reaction { index, .. } | Term::Driven { index, .. } => {
            scheme.truncation(*index).is_none_or(|rows| l < rows).then_some(false)
        }
    }
}

/// The rows of one species. `made` has what its reactions and its sources make in each.
fn moment_rows(
    network: &Network,
    scheme: &Scheme,
    printer: &mut Printer,
    species: usize,
    made: Vec<[String; 2]>,
) -> Vec<(String, String)> {
    let (transport, i) = (&network.transport, species + 1);
    let particle = &transport.particles[species];
    let mut print = |expr: &Expr| format!("({})", printer.print(expr));
    let [closure, temperature] = [&transport.closure, &transport.temperature]
        .map(|expr| expr.as_ref().map(&mut print).unwrap_or_default());
    let [slope, twist, twist_slope, kappa, fermions, scalars] = [
        &particle.mass_slope,
        &particle.twist,
        &particle.twist_slope,
        &particle.kappa,
        &particle.fermions,
        &particle.scalars,
    ]
    .map(&mut print);
    let total_rate = match network.stated_diffusion(species) {
        Some(diffusion) => format!("averageD[{i}, 2] / (averageD[{i}, 0] * {})", print(diffusion)),
        None => print(&particle.total_rate),
    };
    let moment = |l: usize| match l {
        0 => "0".to_owned(),
        _ if l == scheme.moments => format!("{closure} * moment[{i}, {}][z]", l - 1),
        _ => format!("moment[{i}, {l}][z]"),
    };
    let (boost, helicity) = ("velocity / Sqrt[1 - velocity^2]", scheme.helicities[species]);
    let rows = made.into_iter().enumerate().map(|(l, [collisions, sources])| {
        let (next, equilibrium) = (l + 1, format!("averageD[{i}, {l}] / averageD[{i}, 0]"));
        let share = match scheme.is_published {
            true => format!("{kappa} * averageK[{i}, {l}] / ({fermions} + {scalars})"),
            false => equilibrium.clone(),
        };
        let equation = format!(
            "averageD[{i}, {next}] * D[potential[{i}][z], z] + D[{}, z] \
             + {boost} * {slope} * averageQ[{i}, {next}] * potential[{i}][z] \
             + ({l} * {slope} * averageRbar[{i}] + {kappa} * {total_rate}) * {} \
             == {share} * ({collisions}) + {equilibrium} * ({sources}) \
             - {boost} * ({helicity}) * {temperature}^2 / 6 * ({twist_slope} * averageQ8[{i}, {next}] \
             - {slope} * {twist} * averageQ9[{i}, {next}])",
            moment(next),
            moment(l),
        );
        (format!("{}, l = {l}", network.species[species].name), equation)
    });
    rows.collect()
}

/// The elements of a list, each after its comment.
fn items(items: impl IntoIterator<Item = (String, String)>) -> String {
    let (mut items, mut text) = (items.into_iter().peekable(), String::new());
    while let Some((note, item)) = items.next() {
        let comma = if items.peek().is_some() { "," } else { "" };
        text += &(comment(4, &note) + &operators_last(&statement(4, &(item + comma))));
    }
    text
}

/// Moves each operator that starts a line to the end of the one before, so that a line is never
/// a whole expression and can be pasted anywhere.
fn operators_last(text: &str) -> String {
    ["+", "-", "*", "/"].iter().fold(text.to_owned(), |text, operator| {
        text.replace(&format!("\n        {operator} "), &format!(" {operator}\n        "))
    })
}

/// The name of a reaction or source if it is an identifier, and otherwise its number.
fn label(index: usize, name: &str) -> String {
    let is_identifier = name.chars().all(|c| c.is_alphanumeric() || c == '_');
    if is_identifier { code::ascii(name) } else { (index + 1).to_string() }
}

fn sum(terms: impl Iterator<Item = (f64, String)>) -> String {
    let mut text = String::new();
    for (weight, term) in terms {
        text += match (text.is_empty(), weight < 0.0) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        if weight.abs() != 1.0 {
            text += &format!("{} * ", number(weight.abs()));
        }
        text += &term;
    }
    if text.is_empty() { "0".into() } else { text }
}

/// Plain ASCII. A backslash goes too, since escapes such as `\:002a` act even in a comment.
fn comment(indent: usize, text: &str) -> String {
    let spell = |c: char| match c {
        '"' => "'".to_owned(),
        '\\' => "/".to_owned(),
        ' '..='~' => c.to_string(),
        _ if c.is_control() => " ".to_owned(),
        _ => super::greek::name(c).unwrap_or("?").to_owned(),
    };
    let text =
        text.chars().map(spell).collect::<String>().replace("(*", "( *").replace("*)", "* )");
    if text.is_empty() { text } else { format!("{:indent$}(* {text} *)\n", "") }
}

/// An underscore would make a pattern.
fn camel(prefix: &str, name: &str) -> String {
    let name = code::ascii(&format!("x_{name}"));
    let words = name.split('_').skip(1).filter(|word| !word.is_empty());
    words.fold(prefix.to_owned(), |text, word| text + &word[..1].to_uppercase() + &word[1..])
}

/// Whole numbers stay exact.
fn number(value: f64) -> String {
    let text = baryo_ir::digits::number_text(value);
    match text.split_once('e') {
        Some((digits, exponent)) => format!("({digits} * 10^({exponent}))"),
        None => text,
    }
}

fn call(name: &str, arguments: &[String]) -> String {
    let function = match (name, arguments) {
        ("atan2", [y, x]) => return format!("ArcTan[{x}, {y}]"),
        ("atan", _) => "ArcTan".to_owned(),
        ("ln", _) => "Log".to_owned(),
        ("piecewise", _) => "tabulated".to_owned(),
        ("step", _) => "halfStep".to_owned(),
        _ => camel(if code::is_thermal(name) { "thermal" } else { "" }, name),
    };
    format!("{function}[{}]", arguments.join(", "))
}
