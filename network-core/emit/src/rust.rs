//! One Rust module that needs only the standard library.

use super::code::{self, Dialect, Entry, Listing, Variable, fill, list, statement};
use crate::error::Unexportable;
use crate::moments;
use crate::plain::one_line;
use baryo_ir::network::Network;

const DIALECT: Dialect = Dialect {
    name: "Rust",
    pi: "std::f64::consts::PI",
    undefined: ["f64::NAN", "f64::INFINITY"],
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

const COEFFICIENTS: &str = "
    /// The value of each of `COEFFICIENTS`.
    pub fn coefficients(&self, z: f64) -> [f64; COEFFICIENTS.len()] {
        self.terms(z).2
    }
";

/// The module.
pub fn write(network: &Network) -> Result<String, Unexportable> {
    let listing = Listing::new(network, &DIALECT, RESERVED)?;
    let [reactions, sources] = code::vectors(network).map(|vectors| {
        vectors
            .iter()
            .map(|(name, legs)| format!("    ({name:?}, &{legs:?}),\n"))
            .collect::<String>()
    });
    let summary = moments::summary(network).into_iter().map(|line| format!("//! {line}\n"));
    let if_extended =
        |text: &str| if listing.coefficients.is_empty() { String::new() } else { text.to_owned() };
    let names = format!(
        "/// The other inputs of the equations.\npub const COEFFICIENTS: [&str; {}] = [\n{}];\n\n",
        listing.coefficients.len(),
        list(4, listing.coefficients.iter().map(|entry| format!("{:?}", entry.title)))
    );
    let values = "        let mut coefficients = [0.0; COEFFICIENTS.len()];\n".to_owned()
        + &entries("coefficients", &listing.coefficients);
    let scalars = listing.scalars.iter().map(|(key, value)| {
        statement(12, &if key == value { format!("{key},") } else { format!("{key}: {value},") })
    });
    Ok(fill(
        include_str!("templates/model.rs.in"),
        &[
            ("model", &network.name),
            ("summary", &summary.collect::<String>()),
            ("coefficient names", &if_extended(&names)),
            ("coefficient values", &if_extended(&values)),
            ("coefficients", &if_extended(COEFFICIENTS)),
            ("type", &if_extended(", [f64; COEFFICIENTS.len()]")),
            ("more", &if_extended(", coefficients")),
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
            ("mass", &list(16, listing.mass.clone())),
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
