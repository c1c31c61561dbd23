//! A distinct symbol for each name.

use super::tex_input;
use super::tree::{Mark, Math};
use crate::greek;
use baryo_ir::network::complex::as_part;
use baryo_ir::network::{Expr, Network, Node, Species, Unary};
use std::collections::HashMap;

pub struct Symbols {
    pub species: Vec<Math>,
    pub params: Vec<Math>,
    pub rates: Vec<Math>,
    pub sources: Vec<Math>,
    /// v_w, L_w, Γ_ws and s.
    pub scalars: [Math; 4],
}

/// The symbols in use, each with the parameter that has the same value and so may share it.
#[derive(Default)]
struct Taken(HashMap<Math, Option<usize>>);

impl Taken {
    /// The first of `wishes` that is free, or else the last with more and more primes.
    fn claim(&mut self, wishes: impl IntoIterator<Item = Math>, alias: Option<usize>) -> Math {
        let mut last = Math::word("?");
        for wish in wishes {
            if self.0.get(&wish).is_none_or(|&known| known.is_some() && known == alias) {
                self.0.insert(wish.clone(), alias);
                return wish;
            }
            last = wish;
        }
        self.claim([last.sup(Math::Sign('′'))], alias)
    }
}

impl Symbols {
    pub fn new(network: &Network) -> Self {
        let species = of_species(network);
        let known: HashMap<_, _> = network.species.iter().map(|s| &*s.name).zip(&species).collect();

        // Species stand only in subscripts and in reactions, so the rest may reuse their symbols.
        let mut taken = Taken::default();
        let alias = |expr: &Expr| if let Node::Param(i) = expr.node() { Some(*i) } else { None };
        for (s, symbol) in network.species.iter().zip(&species) {
            let values = [('n', None), ('k', Some(&s.k)), ('D', Some(&s.diffusion))];
            for (letter, value) in values.into_iter().chain(s.mass.iter().map(|m| ('m', Some(m)))) {
                taken.claim([Math::Letter(letter).sub(symbol.clone())], value.and_then(alias));
            }
            if let Some(Node::Unary(Unary::Sqrt, squared)) = s.mass.as_ref().map(Expr::node) {
                let square = Math::Letter('m').sub(symbol.clone()).sup(Math::Number("2".into()));
                taken.claim([square], alias(squared));
            }
        }
        let (wall, sphaleron) = (&network.wall, &network.sphaleron);
        let scalars = [
            ("v_w", &wall.velocity),
            ("L_w", &wall.width),
            ("Gamma_ws", &sphaleron.rate),
            ("s", &sphaleron.entropy),
        ];
        let scalars = scalars
            .map(|(name, value)| taken.claim([from_name(name, &HashMap::new())], alias(value)));
        let mut channel = |head: &str, index: usize, name: &str, value: &Expr| {
            let letter = word(head);
            let is_identifier =
                name.chars().all(|c| c.is_alphanumeric() || c == '_') && name.len() < 32;
            let is_complete = name.split('_').next().map(word).as_ref() == Some(&letter);
            let full = if is_complete { name.to_owned() } else { format!("{head}_{name}") };
            let numbered = letter.sub(Math::Number((index + 1).to_string()));
            taken.claim(
                is_identifier.then(|| from_name(&full, &known)).into_iter().chain([numbered]),
                alias(value),
            )
        };
        let rates = network
            .reactions
            .iter()
            .enumerate()
            .map(|(i, r)| channel("Gamma", i, &r.name, &r.rate))
            .collect();
        let sources = network
            .sources
            .iter()
            .enumerate()
            .map(|(i, s)| channel("S", i, &s.name, &s.value))
            .collect();
        let params = network.params.iter().enumerate().map(|(i, param)| {
            // A soft mass squared is the species' own at T = 0.
            let bare = param.name.starts_with("m2_").then(|| format!("{}_0", param.name));
            let wishes = [&param.name].into_iter().chain(&bare).map(|name| from_name(name, &known));
            taken.claim(wishes.chain([Math::word(&param.name)]), Some(i))
        });
        Self { params: params.collect(), species, rates, sources, scalars }
    }
}

/// The symbol of each species: the one that it states, or else one from its name.
pub fn of_species(network: &Network) -> Vec<Math> {
    let mut taken = Taken::default();
    let species = network.species.iter().map(|s| {
        let stated = s.latex.as_deref().and_then(tex_input::parse);
        let partner = s.partner.map(|partner| &network.species[partner]);
        let sfermion = partner.filter(|partner| s.name.strip_prefix('s') == Some(&partner.name));
        let sfermion = sfermion.map(|partner| with_tilde(own_symbol(partner)));
        let derived = [from_name(&s.name, &HashMap::new()), Math::word(&s.name)];
        taken.claim(stated.into_iter().chain(sfermion).chain(derived), None)
    });
    species.collect()
}

fn own_symbol(species: &Species) -> Math {
    let stated = species.latex.as_deref().and_then(tex_input::parse);
    stated.unwrap_or_else(|| from_name(&species.name, &HashMap::new()))
}

fn with_tilde(symbol: Math) -> Math {
    match symbol {
        Math::Scripts(base, sub, sup) => Math::Scripts(with_tilde(*base).into(), sub, sup),
        plain => Math::Marked(Mark::Tilde, plain.into()),
    }
}

/// Whether a stated symbol can be used.
pub fn is_readable(latex: &str) -> bool {
    tex_input::parse(latex).is_some()
}

/// `Gamma_Y_top` is Γ with one subscript "Y, top". The name of a species in a subscript becomes
/// its symbol, `m2_x` is a mass squared, `mass_x` a mass, and `_bar`, `_tilde`, `_hat` and `_prime` are marks.
pub fn from_name(name: &str, species: &HashMap<&str, &Math>) -> Math {
    if let Some((part, whole)) = as_part(name) {
        let word = Math::word(if part == "re" { "Re" } else { "Im" });
        return Math::row([word, from_name(whole, species).parenthesised()]);
    }
    let mut parts: Vec<_> = name.split('_').collect();
    if let [head @ ("mass" | "mass2"), _, ..] = &mut parts[..] {
        *head = if *head == "mass" { "m" } else { "m2" };
    }
    let is_phrase = matches!(word(split_digits(parts[0]).0), Math::Word(head) if head.len() > 3);
    let is_of_species = (2..=parts.len()).any(|n| species.contains_key(&*parts[1..n].join("_")));
    if is_phrase && !is_of_species || parts.contains(&"") {
        return Math::word(name);
    }
    let (mut rest, mut scripts, mut sup) = (&parts[1..], Vec::new(), None);
    let (stem, digits) = split_digits(parts[0]);
    let mut base = word(stem);
    if parts[0] == "m2" && !rest.is_empty() {
        sup = Some(Math::Number("2".into()));
    } else if !digits.is_empty() {
        scripts.push(Math::Number(digits.into()));
    }
    while let Some(&part) = rest.first() {
        let named =
            (1..=rest.len()).rev().find_map(|n| Some((n, *species.get(&*rest[..n].join("_"))?)));
        match (named, part) {
            (Some((_, symbol)), _) => scripts.push(symbol.clone()),
            (_, "bar") => base = Math::Marked(Mark::Bar, base.into()),
            (_, "tilde") => base = Math::Marked(Mark::Tilde, base.into()),
            (_, "hat") => base = Math::Marked(Mark::Hat, base.into()),
            (_, "prime") if sup.is_none() => sup = Some(Math::Sign('′')),
            (_, "star") => scripts.push(Math::Sign('*')),
            _ => scripts.push(word(part)),
        }
        rest = &rest[named.map_or(1, |(count, _)| count)..];
    }
    let base =
        if scripts.is_empty() { base } else { base.sub(Math::joined(scripts, &Math::Sign(','))) };
    sup.into_iter().fold(base, Math::sup)
}

fn split_digits(part: &str) -> (&str, &str) {
    part.split_at(part.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

fn word(text: &str) -> Math {
    let mut letters = text.chars();
    match (letters.next(), letters.next()) {
        (Some(c), None) if c.is_ascii_alphabetic() || greek::name(c).is_some() => Math::Letter(c),
        _ if !text.is_empty() && split_digits(text).0.is_empty() => Math::Number(text.into()),
        _ => greek::letter(text).map_or_else(|| Math::word(text), Math::Letter),
    }
}
