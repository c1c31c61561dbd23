//! What differs between two models.

use super::terms::{self, Term};
use super::{code, text};
use crate::plain::one_line;
use baryo_ir::digits::number_text;
use baryo_ir::network::Network;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::fmt;

/// The differences between two models. Its text lists them under headings.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diff {
    /// In the order of [`Part`], and then in that of the models.
    pub changes: Vec<Change>,
}

/// Something that only one of two models has, or that they define differently.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// What kind of thing it is.
    pub part: Part,
    /// Its name. For a term, the species in whose equation it stands.
    pub name: String,
    /// What the first model says, as far as it differs; `None` if it lacks the thing.
    pub before: Option<String>,
    /// What the second model says.
    pub after: Option<String>,
}

/// The kinds of things that a [`Diff`] compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// A species: its mass, k, D and charges.
    Species,
    /// A reaction: its name, legs, rate and groups.
    Reaction,
    /// A source.
    Source,
    /// A term of a species' equation.
    Term,
    /// A parameter's definition.
    Param,
    /// A setting of `wall!` or `sphaleron!`.
    Setting,
}

impl Part {
    /// Its heading in the text, and its key in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Species => "species",
            Self::Reaction => "reactions",
            Self::Source => "sources",
            Self::Term => "terms",
            Self::Param => "params",
            Self::Setting => "settings",
        }
    }
}

/// A label, what is compared, and what is shown.
type Field = (String, String, String);

/// One thing in one model.
struct Item {
    name: String,
    /// What it does to the equations, however it is written. It pairs things whose names differ.
    effect: Option<String>,
    fields: Vec<Field>,
}

impl Item {
    fn new(name: &str, fields: impl IntoIterator<Item = (impl Into<String>, String)>) -> Self {
        let fields = fields.into_iter().map(|(label, text)| (label.into(), text.clone(), text));
        Self { name: name.to_owned(), effect: None, fields: fields.collect() }
    }

    /// The fields that `other` does not share.
    fn beyond(&self, other: Option<&Self>) -> String {
        let shared = |field: &Field| {
            other.is_some_and(|other| {
                other.fields.iter().any(|f| (&f.0, &f.1) == (&field.0, &field.1))
            })
        };
        let repeats_name =
            |field: &&Field| other.is_none() && field.2 == self.name && self.effect.is_some();
        let own = self.fields.iter().filter(|field| !shared(field) && !repeats_name(field)).map(
            |(label, _, shown)| {
                if label.is_empty() { shown.clone() } else { format!("{label} = {shown}") }
            },
        );
        own.collect::<Vec<_>>().join(", ")
    }
}

/// What `b` adds, lacks or defines differently.
pub fn between(a: &Network, b: &Network) -> Diff {
    let mut changes = Vec::new();
    compare(Part::Species, [a, b].map(species), &mut changes);
    let reactions = compare(Part::Reaction, [a, b].map(reactions), &mut changes);
    let sources = compare(Part::Source, [a, b].map(sources), &mut changes);
    compare_terms(a, b, [&reactions, &sources], &mut changes);
    compare(Part::Param, [a, b].map(params), &mut changes);
    compare(Part::Setting, [a, b].map(settings), &mut changes);
    Diff { changes }
}

/// Returns the pairs of indices of the things that are the same and act in the same way.
fn compare(part: Part, [a, b]: [Vec<Item>; 2], changes: &mut Vec<Change>) -> Vec<(usize, usize)> {
    let by_name: HashMap<_, _> = b.iter().enumerate().map(|(j, item)| (&item.name, j)).collect();
    let mut partners: Vec<_> = a.iter().map(|item| by_name.get(&item.name).copied()).collect();
    let mut free: BTreeSet<_> = (0..b.len()).collect();
    partners.iter().flatten().for_each(|j| _ = free.remove(j));
    for (item, partner) in a.iter().zip(&mut partners) {
        if partner.is_none() && item.effect.is_some() {
            *partner = free.iter().copied().find(|&j| b[j].effect == item.effect);
            partner.inspect(|j| _ = free.remove(j));
        }
    }
    for (item, partner) in a.iter().zip(&partners) {
        let other = partner.map(|j| &b[j]);
        let (before, after) = (item.beyond(other), other.map(|other| other.beyond(Some(item))));
        if !before.is_empty() || after.as_ref().is_none_or(|after| !after.is_empty()) {
            changes.push(Change { part, name: item.name.clone(), before: Some(before), after });
        }
    }
    changes.extend(free.iter().map(|&j| Change {
        part,
        name: b[j].name.clone(),
        before: None,
        after: Some(b[j].beyond(None)),
    }));
    let pairs = partners.iter().enumerate().filter_map(|(i, &j)| Some((i, j?)));
    pairs.filter(|&(i, j)| a[i].effect == b[j].effect).collect()
}

/// The terms of the reactions and sources that have no counterpart with the same effect.
fn compare_terms(
    a: &Network,
    b: &Network,
    pairs: [&[(usize, usize)]; 2],
    changes: &mut Vec<Change>,
) {
    let mut found: Vec<(&str, bool, String)> = Vec::new();
    for (network, is_first) in [(a, true), (b, false)] {
        let [reactions, sources] = pairs.map(|pairs| {
            pairs.iter().map(|&(i, j)| if is_first { i } else { j }).collect::<HashSet<_>>()
        });
        for (species, terms) in network.species.iter().zip(terms::by_species(network)) {
            let own = terms.iter().filter(|term| match term {
                Term::Reaction { index, .. } | Term::Driven { index, .. } => {
                    !reactions.contains(index)
                }
                Term::Source { index, .. } => !sources.contains(index),
            });
            found.extend(own.map(|term| (&*species.name, is_first, text::term(network, term))));
        }
    }
    let order: HashMap<_, _> =
        a.species.iter().chain(&b.species).enumerate().map(|(i, s)| (&*s.name, i)).collect();
    found.sort_by_key(|entry| order[entry.0]);
    changes.extend(found.into_iter().map(|(name, is_first, term)| {
        let (before, after) = if is_first { (Some(term), None) } else { (None, Some(term)) };
        Change { part: Part::Term, name: name.to_owned(), before, after }
    }));
}

fn species(network: &Network) -> Vec<Item> {
    let items = network.species.iter().enumerate().map(|(index, s)| {
        let formulas =
            [("mass", s.mass.as_ref()), ("k", Some(&s.k)), ("D", network.stated_diffusion(index))];
        let formulas =
            formulas.into_iter().filter_map(|(label, x)| Some((label, network.show(x?))));
        let formulas = formulas.chain(network.particle_options(index));
        let charges = network.charges.iter().zip(&s.charges).filter(|(_, x)| *x.numer() != 0);
        let partner = s.partner.map(|i| ("partner", network.species[i].name.clone()));
        Item::new(
            &s.name,
            formulas.chain(charges.map(|(name, x)| (&**name, x.to_string()))).chain(partner),
        )
    });
    items.collect()
}

fn reactions(network: &Network) -> Vec<Item> {
    let [vectors, _] = code::vectors(network);
    let items = network.reactions.iter().zip(vectors).enumerate().map(|(index, (r, (_, legs)))| {
        // What drives a reaction does not turn round with its legs.
        let effect = effect(network, &legs, network.drive(index).next().is_none());
        let mut item = channel(
            &r.name,
            network.equation(&r.legs),
            effect,
            ("rate", network.show(&r.rate)),
            &r.groups,
        );
        item.fields.extend(Item::new("", network.collision_options(index)).fields);
        item
    });
    items.collect()
}

fn sources(network: &Network) -> Vec<Item> {
    let items = network.sources.iter().map(|s| {
        let (legs, effect) = (network.combination(&s.legs), effect(network, &s.legs, false));
        channel(&s.name, legs, effect, ("value", network.show(&s.value)), &s.groups)
    });
    items.collect()
}

fn channel(
    name: &str,
    legs: String,
    effect: String,
    formula: (&str, String),
    groups: &[String],
) -> Item {
    let mut item = Item::new(name, [formula]);
    if !name.starts_with(&legs) {
        item.fields.push(("name".into(), name.into(), name.into()));
    }
    item.fields.insert(0, ("legs".into(), effect.clone(), legs));
    if !groups.is_empty() {
        let groups = Vec::from_iter(BTreeSet::from_iter(groups.iter().cloned())).join(" + ");
        item.fields.push(("group".into(), groups.clone(), groups));
    }
    Item { effect: Some(effect), ..item }
}

/// Legs in the order of their names, with a positive first one if the sign does not count.
fn effect(network: &Network, legs: &[(usize, f64)], is_reversible: bool) -> String {
    let mut legs: Vec<_> = legs.iter().map(|&(i, x)| (&*network.species[i].name, x)).collect();
    legs.sort_by_key(|leg| leg.0);
    let sign = legs.first().filter(|_| is_reversible).map_or(1.0, |leg| leg.1.signum());
    baryo_ir::network::sum_text(legs.iter().map(|&(name, x)| (name, number_text(sign * x))))
}

fn params(network: &Network) -> Vec<Item> {
    network.params.iter().map(|p| Item::new(&p.name, [("", network.show(&p.value))])).collect()
}

fn settings(network: &Network) -> Vec<Item> {
    let time = network.wall.diffusion_time.as_ref().map(|time| ("diffusion_time", time));
    let formulas = code::scalars(network)
        .into_iter()
        .chain(time)
        .chain(network.wall.order_parameter.as_ref().map(|field| ("order_parameter", field)));
    let left = if network.has_fixed_left() {
        effect(network, &code::default_left(network), false)
    } else {
        let term = |(i, weight): (usize, _)| (&network.species[i].name, network.show(&weight));
        let terms: BTreeSet<_> = network.left_weights().into_iter().map(term).collect();
        terms
            .iter()
            .map(|(name, weight)| format!("({weight}) {name}"))
            .collect::<Vec<_>>()
            .join(" + ")
    };
    let left = Item::new("n_left", [("", left)]);
    let formulas = formulas.map(|(name, expr)| (name, network.show(expr)));
    let settings = formulas.chain(network.transport_options());
    settings.map(|(name, value)| Item::new(name, [("", value)])).chain([left]).collect()
}

impl fmt::Display for Diff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, group) in self.changes.chunk_by(|a, b| a.part == b.part).enumerate() {
            writeln!(f, "{}{}", if position == 0 { "" } else { "\n" }, group[0].part.name())?;
            for Change { part, name, before, after } in group {
                let name =
                    if *part == Part::Term { format!("div({name})") } else { one_line(name) };
                let shown =
                    |text: &str| if text.is_empty() { "(none)".into() } else { one_line(text) };
                match (before.as_deref().map(shown), after.as_deref().map(shown)) {
                    (Some(before), Some(after)) => {
                        writeln!(f, "  ~ {name}\n      - {before}\n      + {after}")?
                    }
                    (Some(before), None) => writeln!(f, "  - {name}: {before}")?,
                    (None, after) => writeln!(f, "  + {name}: {}", after.unwrap_or_default())?,
                }
            }
        }
        Ok(())
    }
}
