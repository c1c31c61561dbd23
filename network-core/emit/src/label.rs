//! The symbols with which figures label species and parameters.

use crate::latex::tex_with;
use crate::math::symbols::{from_name, of_species};
use baryo_ir::network::Network;
use std::collections::HashMap;

pub use crate::math::tex_input::parse;
pub use crate::math::{Mark, Math};

const FUNCTIONS: [&str; 7] = ["sin", "cos", "tan", "cot", "ln", "log", "log10"];

/// The symbol of each species, as in the exports.
pub fn species(network: &Network) -> Vec<Math> {
    of_species(network)
}

/// A parameter's symbol. It stands alone here, so unlike in a formula it may be tan β, and need
/// not differ from every other symbol of the model.
pub fn parameter(network: &Network, name: &str) -> Math {
    let symbols = of_species(network);
    let mut known: HashMap<_, _> = network.species.iter().map(|s| &*s.name).zip(&symbols).collect();
    // The phase `phi_M1` is that of the parameter `M1`, and `phi_At` that of `A_t`.
    let inner = name.split_once('_').and_then(|(_, rest)| {
        let mut params = network.params.iter();
        let param = params.find(|param| param.name.replace('_', "") == rest)?;
        Some((rest, from_name(&param.name, &known)))
    });
    if let Some((rest, symbol)) = &inner {
        known.entry(rest).or_insert(symbol);
    }
    match name.split_once('_') {
        Some((function, argument)) if FUNCTIONS.contains(&function) && !argument.is_empty() => {
            Math::row([Math::word(function), Math::Times, from_name(argument, &known)])
        }
        // The change of an angle across the wall is written so throughout the literature.
        Some(("delta", angle @ ("beta" | "theta"))) => {
            Math::row([Math::Letter('Δ'), from_name(angle, &known)])
        }
        _ => from_name(name, &known),
    }
}

/// The symbol in the part of TeX that matplotlib reads, without the dollars around it.
pub fn mathtext(math: &Math) -> String {
    tex_with(math, |word| {
        let escape = |c: char| match c {
            '_' | '#' | '$' | '%' | '{' | '}' | ' ' => format!("\\{c}"),
            _ if c.is_alphanumeric() || "()[]+-*/=<>.,:;!?|".contains(c) => c.to_string(),
            _ => "?".to_owned(),
        };
        format!("\\mathrm{{{}}}", word.chars().map(escape).collect::<String>())
    })
}
