//! One C99 file that needs only the standard library.

use super::code::{self, Dialect, Entry, Listing, Variable, fill, list, statement};
use crate::error::Unexportable;
use crate::moments;
use crate::plain::one_line;
use baryo_ir::network::Network;

const DIALECT: Dialect = Dialect {
    name: "C",
    pi: "pi",
    undefined: ["NAN", "INFINITY"],
    number: code::float,
    power: None,
    call,
    array: |name, lines| format!("\nstatic const double {name}[] = {{\n{lines}}};\n"),
    helpers: include_str!("templates/helpers.c.in"),
};

/// Keywords, the macros of the compiler and of the headers, and what the functions' bodies use.
const RESERVED: &str = "alignas alignof asm auto bool break case char const constexpr continue \
    default do double else enum extern false float for goto if inline int long nullptr register \
    restrict return short signed sizeof static static_assert struct switch thread_local true \
    typedef typeof typeof_unqual union unsigned void volatile while linux unix i386 complex \
    imaginary I NULL NAN INFINITY HUGE HUGE_VAL HUGE_VALF HUGE_VALL MAXFLOAT M_E M_LOG2E M_LOG10E \
    M_LN2 M_LN10 M_PI M_PI_2 M_PI_4 M_1_PI M_2_PI M_2_SQRTPI M_SQRT2 M_SQRT1_2 FP_NAN FP_INFINITE \
    FP_ZERO FP_SUBNORMAL FP_NORMAL FP_ILOGB0 FP_ILOGBNAN MATH_ERRNO MATH_ERREXCEPT math_errhandling \
    sqrt exp log sin cos tan atan sinh cosh tanh fabs atan2 pow step minimum maximum piecewise \
    pi z point memset set count given param check rates sources";

/// The C file.
pub fn write(network: &Network) -> Result<String, Unexportable> {
    let listing = Listing::new(network, &DIALECT, RESERVED)?;
    let prefix = code::ascii(&network.name);
    let term = |name: &str, legs: &[(usize, f64)]| {
        let each: Vec<_> = legs.iter().map(|(i, x)| format!("{{{i}, {x:?}}}")).collect();
        let array = match each.join(", ") {
            each if each.is_empty() => "NULL".to_owned(),
            each => format!("(const {prefix}_leg[]){{{each}}}"),
        };
        format!("{{{}, {}, {array}}}", string(name), legs.len())
    };
    let [reactions, sources] = code::vectors(network).map(|vectors| {
        vectors
            .iter()
            .map(|(name, legs)| format!("    {},\n", term(name, legs)))
            .collect::<String>()
    });
    let per_species = (0..network.species.len()).map(|i| {
        let (mass, k, d) = (&listing.mass[i], &listing.k[i], &listing.diffusion[i]);
        format!("    point->mass[{i}] = {mass}, point->k[{i}] = {k}, point->D[{i}] = {d};\n")
            + &statement(4, &format!("point->left[{i}] = {};", listing.left[i]))
    });
    let scalars =
        listing.scalars.iter().map(|(key, x)| statement(4, &format!("point->{key} = {x};")));
    let carried = || listing.carried.iter().enumerate();
    let store = carried().map(|(i, name)| format!("    point->carried[{i}] = {name};\n"));
    let load =
        carried().map(|(i, name)| format!("    const double {name} = point->carried[{i}];\n"));
    let summary = moments::summary(network).into_iter().map(|line| format!(" *     {line}\n"));
    let names = list(4, listing.coefficients.iter().map(|entry| string(&entry.title)));
    let count = listing.coefficients.len().to_string();
    let if_extended =
        |text: String| if listing.coefficients.is_empty() { String::new() } else { text };
    let coefficients = fill(
        include_str!("templates/coefficients.c.in"),
        &[("p", &prefix), ("count", &count), ("names", &names)],
    );
    let values = "    if (!coefficients) return;\n".to_owned()
        + &entries("coefficients", &listing.coefficients);
    Ok(fill(
        include_str!("templates/model.c.in"),
        &[
            ("p", &prefix),
            ("summary", &summary.collect::<String>()),
            ("coefficients", &if_extended(coefficients)),
            ("coefficient values", &if_extended(values)),
            ("parameter", &if_extended(",\n                     double *coefficients".into())),
            ("argument", &if_extended(", NULL".into())),
            ("doc", &network.doc.lines().map(|line| comment(0, line)).collect::<String>()),
            ("species count", &network.species.len().to_string()),
            ("reaction count", &network.reactions.len().to_string()),
            ("source count", &network.sources.len().to_string()),
            ("param count", &listing.params().count().to_string()),
            ("carried count", &listing.carried.len().max(1).to_string()),
            ("species", &list(4, network.species.iter().map(|species| string(&species.name)))),
            ("params", &list(4, listing.params().map(string))),
            ("reactions", &reactions),
            ("sources", &sources),
            ("left", &term("n_left", &code::default_left(network))),
            ("helpers", &listing.helpers),
            ("constants", &variables(&listing.constants)),
            ("constant rates", &entries("point->constant_rates", &listing.constant_rates)),
            ("results", &per_species.chain(scalars).chain(store).collect::<String>()),
            ("profiles", &(load.collect::<String>() + &variables(&listing.profiles))),
            ("varying rates", &entries("rates", &listing.varying_rates)),
            ("source values", &entries("sources", &listing.sources)),
        ],
    ))
}

fn variables(variables: &[Variable]) -> String {
    let lines = variables.iter().map(|Variable { name, value, param, doc, is_read }| {
        let target = if *is_read { format!("const double {name} = ") } else { String::new() };
        let text = match param {
            Some(param) => format!("{target}param(&given, {}, {value});", string(param)),
            None => format!("{target}{value};"),
        };
        comment(4, doc) + &statement(4, &text)
    });
    lines.collect()
}

fn entries(array: &str, entries: &[Entry]) -> String {
    let lines = entries.iter().map(|Entry { index, title, value }| {
        comment(4, title) + &statement(4, &format!("{array}[{index}] = {value};"))
    });
    lines.collect()
}

fn comment(indent: usize, text: &str) -> String {
    let text = one_line(text).replace("*/", "* /").replace("/*", "/ *");
    if text.is_empty() { text } else { format!("{:indent$}/* {text} */\n", "") }
}

/// Octal escapes end after three digits, and a bare `?` could start a trigraph.
fn string(text: &str) -> String {
    let escape = |byte: u8| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(escape).collect::<String>())
}

fn call(name: &str, arguments: &[String]) -> String {
    let function = match name {
        "^" => "pow",
        "ln" => "log",
        "abs" => "fabs",
        "min" => "minimum",
        "max" => "maximum",
        _ => name,
    };
    format!("{function}({})", arguments.join(", "))
}
