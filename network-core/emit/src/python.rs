//! A Python module that needs only NumPy.

use super::code::{self, Dialect, Entry, Listing, Variable, fill, list, statement};
use crate::error::Unexportable;
use crate::moments;
use crate::plain::one_line;
use baryo_ir::network::Network;

const DIALECT: Dialect = Dialect {
    name: "Python",
    pi: "np.pi",
    undefined: ["np.nan", "np.inf"],
    number: code::float,
    power: Some("**"),
    call,
    array: |name, lines| format!("\n\n{name} = np.array([\n{lines}])\n"),
    helpers: include_str!("templates/helpers.py.in"),
};

const RESERVED: &str = "False None True and as assert async await break class continue def del \
    elif else except finally for from global if import in is lambda nonlocal not or pass raise \
    return try while with yield np z overrides params param constant_rates rates sources terms \
    Point REACTIONS SOURCES len TypeError piecewise";

const COEFFICIENTS: &str = r#"    def coefficients(self, z):
        """The other inputs of the equations, by name."""
        return {name: value + np.zeros_like(z) for name, value in self.terms(z)[2].items()}

"#;

/// The module.
pub fn write(network: &Network) -> Result<String, Unexportable> {
    let listing = Listing::new(network, &DIALECT, RESERVED)?;
    let name = |species: usize| string(&network.species[species].name);
    let legs = |legs: &[(usize, f64)]| {
        let legs: Vec<_> = legs.iter().map(|&(i, x)| format!("{}: {x:?}", name(i))).collect();
        format!("{{{}}}", legs.join(", "))
    };
    let [reactions, sources] = code::vectors(network).map(|vectors| {
        let lines = vectors.iter().map(|(name, v)| format!("    {}: {},\n", string(name), legs(v)));
        lines.collect::<String>()
    });
    let summary = moments::summary(network).into_iter().map(|line| format!("    {line}\n"));
    let is_extended = !listing.coefficients.is_empty();
    let mut coefficients =
        if is_extended { "        coefficients = {}\n".to_owned() } else { String::new() };
    for Entry { title, value, .. } in &listing.coefficients {
        coefficients += &format!(
            "        coefficients[{}] = (\n{}        )\n",
            string(title),
            statement(12, value)
        );
    }
    let scalars =
        listing.scalars.iter().map(|(key, value)| statement(8, &format!("{key}={value},")));
    let doc = network
        .doc
        .lines()
        .map(|line| format!("# {}", one_line(line)).trim_end().to_owned() + "\n");
    Ok(fill(
        include_str!("templates/model.py.in"),
        &[
            ("model", &network.name),
            ("summary", &summary.collect::<String>()),
            ("coefficients", if is_extended { COEFFICIENTS } else { "" }),
            ("coefficient values", &coefficients),
            ("more", if is_extended { ", coefficients" } else { "" }),
            ("doc", &doc.collect::<String>()),
            ("species", &list(4, (0..network.species.len()).map(name))),
            ("reactions", &reactions),
            ("sources", &sources),
            ("left", &legs(&code::default_left(network))),
            ("constants", &variables(4, &listing.constants)),
            ("constant rates", &entries(4, "constant_rates", "", &listing.constant_rates)),
            ("profiles", &variables(8, &listing.profiles)),
            ("varying rates", &entries(8, "rates", "..., ", &listing.varying_rates)),
            ("source values", &entries(8, "sources", "..., ", &listing.sources)),
            ("mass", &list(12, listing.mass.clone())),
            ("k", &list(12, listing.k.clone())),
            ("D", &list(12, listing.diffusion.clone())),
            ("weights", &list(12, listing.left.clone())),
            ("scalars", &scalars.collect::<String>()),
            ("helpers", &listing.helpers),
        ],
    ))
}

fn variables(indent: usize, variables: &[Variable]) -> String {
    let lines = variables.iter().map(|Variable { name, value, param, doc, is_read }| {
        let text = match param.as_deref().map(string) {
            Some(param) if *is_read => {
                statement(indent, &format!("{name} = param({param}, {value})"))
            }
            Some(param) => statement(indent, &format!("param({param}, {value})")),
            None => assignment(indent, name, value),
        };
        comment(indent, doc) + &text
    });
    lines.collect()
}

fn entries(indent: usize, array: &str, axes: &str, entries: &[Entry]) -> String {
    let lines = entries.iter().map(|Entry { index, title, value }| {
        comment(indent, title) + &assignment(indent, &format!("{array}[{axes}{index}]"), value)
    });
    lines.collect()
}

/// Python continues a line only inside brackets.
fn assignment(indent: usize, target: &str, value: &str) -> String {
    let text = statement(indent, &format!("{target} = {value}"));
    if text.lines().count() == 1 {
        text
    } else {
        statement(indent, &format!("{target} = ({value})"))
    }
}

fn comment(indent: usize, text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("{:indent$}# {text}\n", "") }
}

/// Every escape that JSON writes means the same in Python.
fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn call(name: &str, arguments: &[String]) -> String {
    let arguments = arguments.join(", ");
    let function = match name {
        "step" => return format!("np.heaviside({arguments}, 0.5)"),
        "ln" => "log",
        "atan" => "arctan",
        "atan2" => "arctan2",
        "min" => "minimum",
        "max" => "maximum",
        _ if code::is_thermal(name) || name == "piecewise" => {
            return format!("{name}({arguments})");
        }
        _ => name,
    };
    format!("np.{function}({arguments})")
}
