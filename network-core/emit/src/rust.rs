//! One Rust module that needs only the standard library.

use super::code::{self, Dialect, Entry, Listing, Variable, fill, list, statement};
use crate::error::Unexportable;
use crate::plain::one_line;
use baryo_ir::network::Network;

const DIALECT: Dialect = Dialect {
    name: "Rust",
    pi: "std::f64::consts::PI",
    number: code::float,
    power: None,
    call,
    array: |name, lines| {
        format!(
            "\n#[allow(non_upper_case_globals, clippy::approx_constant)]\nconst {name}: &[f64] = &[\n{lines}];\n"
        )
    },
    helpers: include_str!("templates/helpers.rs.in"),
};

/// Keywords, whatever a `let` would take for a pattern, and what the functions' bodies use.
const RESERVED: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self Self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield Some None Ok Err SPECIES REACTIONS SOURCES LEFT N \
    z set params param constant_rates rates sources step minimum maximum piecewise";

/// The module.
pub fn write(network: &Network) -> Result<String, Unexportable> {
    let listing = Listing::new(network, &DIALECT, RESERVED)?;
    let [reactions, sources] = code::vectors(network).map(|vectors| {
        vectors
            .iter()
            .map(|(name, legs)| format!("    ({name:?}, &{legs:?}),\n"))
            .collect::<String>()
    });
    let masses = listing.mass.iter().map(|mass| mass.clone().unwrap_or("f64::NAN".into()));
    let scalars = listing.scalars.iter().map(|(key, value)| {
        statement(12, &if key == value { format!("{key},") } else { format!("{key}: {value},") })
    });
    Ok(fill(
        include_str!("templates/model.rs.in"),
        &[
            ("model", &network.name),
            ("doc", &network.doc.lines().map(|line| comment(0, line)).collect::<String>()),
            ("species count", &network.species.len().to_string()),
            ("reaction count", &network.reactions.len().to_string()),
            ("source count", &network.sources.len().to_string()),
            ("carried count", &listing.carried.len().to_string()),
            ("species", &list(4, network.species.iter().map(|s| format!("{:?}", s.name)))),
            ("reactions", &reactions),
            ("sources", &sources),
            ("left", &format!("{:?}", code::default_left(network))),
            ("constants", &variables(&listing.constants)),
            ("constant rates", &entries("constant_rates", &listing.constant_rates)),
            ("mass", &list(16, masses)),
            ("k", &list(16, listing.k.clone())),
            ("D", &list(16, listing.diffusion.clone())),
            ("weights", &list(16, listing.left.clone())),
            ("scalars", &scalars.collect::<String>()),
            ("store", &list(16, listing.carried.clone())),
            ("load", &list(12, listing.carried.clone())),
            ("profiles", &variables(&listing.profiles)),
            ("varying rates", &entries("rates", &listing.varying_rates)),
            ("source values", &entries("sources", &listing.sources)),
            ("helpers", &listing.helpers),
        ],
    ))
}

fn variables(variables: &[Variable]) -> String {
    let lines = variables.iter().map(|Variable { name, value, param, doc, is_read }| {
        let text = match param {
            Some(param) if *is_read => format!("let {name} = param({param:?}, {value});"),
            Some(param) => format!("param({param:?}, {value});"),
            None => format!("let {name}: f64 = {value};"),
        };
        comment(8, doc) + &statement(8, &text)
    });
    lines.collect()
}

fn entries(array: &str, entries: &[Entry]) -> String {
    let lines = entries.iter().map(|Entry { index, title, value }| {
        comment(8, title) + &statement(8, &format!("{array}[{index}] = {value};"))
    });
    lines.collect()
}

fn comment(indent: usize, text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("{:indent$}// {}\n", "", one_line(text)) }
}

fn call(name: &str, arguments: &[String]) -> String {
    let all = arguments.join(", ");
    match (name, arguments) {
        ("^", [base, exponent]) => {
            let whole = exponent.strip_suffix(".0").and_then(|digits| digits.parse::<i8>().ok());
            let is_variable = code::ascii(base) == *base;
            match whole {
                Some(whole) if is_variable => format!("{base}.powi({whole})"),
                Some(whole) => format!("f64::powi({base}, {whole})"),
                None => format!("f64::powf({all})"),
            }
        }
        ("step" | "piecewise", _) => format!("{name}({all})"),
        ("min" | "max", _) => format!("{name}imum({all})"),
        _ if code::is_thermal(name) => format!("thermal::{name}({all})"),
        _ => format!("f64::{name}({all})"),
    }
}
