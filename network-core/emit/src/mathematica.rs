//! The symbolic equations in the Wolfram Language.

use super::code::{self, Dialect, Identifiers, Printer, fill, statement};
use super::terms::{self, Term};
use crate::error::Unexportable;
use baryo_ir::network::Network;
use baryo_ir::network::order::Named;

const DIALECT: Dialect = Dialect {
    name: "Mathematica",
    pi: "Pi",
    number,
    power: Some("^"),
    call,
    array: |name, lines| format!("\n{name} = {{\n{}}};\n", lines.trim_end().trim_end_matches(',')),
    helpers: include_str!("templates/helpers.wl.in"),
};

/// The package.
pub fn write(network: &Network) -> Result<String, Unexportable> {
    // Built-in symbols start with a capital, so a small prefix keeps clear of them all.
    let mut identifiers = Identifiers::new("nLeft kFactor kIntegrand");
    let mut symbol = |prefix: &str, name: &str| identifiers.claim(&camel(prefix, name), "x");
    let mut printer = Printer::new(network, &DIALECT, |named| match named {
        Named::Param(i) => symbol("p", &network.params[i].name),
        Named::Mass(i) => symbol("m", &network.species[i].name),
        Named::K(i) => symbol("k", &network.species[i].name),
        Named::Diffusion(i) => symbol("d", &network.species[i].name),
    })?;
    let names = printer.names.clone();
    let densities: Vec<_> = network.species.iter().map(|s| symbol("n", &s.name) + "[z]").collect();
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

    let term = |term: &Term| match term {
        Term::Reaction { index, weight, bracket } => {
            let potential = |i| format!("{} / {}", densities[i], names[&Named::K(i)]);
            let bracket = sum(bracket.iter().map(|&(i, count)| (count, potential(i))));
            (*weight, format!("{} * ({bracket})", rates[*index]))
        }
        Term::Source { index, weight } => (*weight, sources[*index].clone()),
    };
    let equations = terms::by_species(network).into_iter().enumerate().map(|(i, terms)| {
        let (n, d, right) =
            (&densities[i], &names[&Named::Diffusion(i)], sum(terms.iter().map(term)));
        let equation = format!("velocity * D[{n}, z] - {d} * D[{n}, {{z, 2}}] == {right}");
        (network.species[i].name.clone(), equation)
    });
    let equations = items(equations);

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
    Ok(fill(
        include_str!("templates/model.wl.in"),
        &[
            ("model", &code::ascii(&network.name)),
            ("doc", &network.doc.lines().map(|line| comment(0, line)).collect::<String>()),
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
