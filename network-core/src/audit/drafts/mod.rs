//! Compares equations typed from a paper with the network's, term by term.

mod expand;

use super::scene::Scene;
use baryo_ir::digits::number_text;
use baryo_ir::network::{Draft, Expr, Node, sum_text};
use expand::{Channel, Product, Shape, Slot};
use serde::Serialize;
use std::collections::BTreeMap;

/// Coefficients that agree to this relative difference are the same.
const SAME: f64 = 1e-9;

/// A term in which an `equation!` differs from the network.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The species whose equation it is.
    pub species: String,
    /// How it differs.
    pub kind: DifferenceKind,
    /// The reaction or source that the term belongs to, if any does.
    pub name: Option<String>,
    /// The term in the written equation, unless it is missing there.
    pub written: Option<String>,
    /// The network's term, if it has one.
    pub expected: Option<String>,
}

/// The kinds of [`Difference`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DifferenceKind {
    /// Both have the term, but with other densities, k-factors or coefficients.
    Wrong,
    /// Only the network has it.
    Missing,
    /// Only the written equation has it. So it is with any term that is not linear.
    Extra,
}

/// What multiplies a rate or a source, in the order written.
type Bracket = Vec<(Slot, f64)>;

/// A term of the network's equation.
struct Expected {
    channel: Channel,
    bracket: Bracket,
    /// The rate or the source itself.
    value: f64,
    shape: Shape,
}

/// A written term that spells its coefficient out, in place of `rate(…)` or `source(…)`.
struct Spelt {
    text: String,
    /// The sign of each product stays known where its value is zero.
    entries: Bracket,
    shape: Shape,
}

pub(super) fn compare(scene: &Scene) -> Vec<Difference> {
    scene.network.drafts.iter().flat_map(|draft| compare_one(scene, draft)).collect()
}

fn compare_one(scene: &Scene, draft: &Draft) -> Vec<Difference> {
    let mut expected = expected_terms(scene, draft.species);
    let (mut written, spelt, mut strays) = read(scene, draft);
    let unnamed: Vec<_> =
        expected.iter().filter(|term| !written.contains_key(&term.channel)).collect();
    if !spelt.is_empty() && add_up_alike(&spelt, &unnamed) {
        expected.retain(|term| written.contains_key(&term.channel));
    } else {
        for term in spelt {
            match likeliest(&term, &unnamed) {
                Some(owner) => {
                    written.entry(owner.channel).or_default().extend(owner.relative(&term))
                }
                None => strays.push(term.text),
            }
        }
    }

    let difference =
        |channel: Option<Channel>, written: Option<String>, expected: Option<String>| {
            let kind = match (&written, &expected) {
                (Some(_), Some(_)) => DifferenceKind::Wrong,
                (None, _) => DifferenceKind::Missing,
                (_, None) => DifferenceKind::Extra,
            };
            let name = channel.map(|channel| match channel {
                Channel::Reaction(index) => scene.reaction_name(index),
                Channel::Source(index) => scene.layout.sources[index].name.clone(),
            });
            Difference { species: scene.species_name(draft.species), kind, name, written, expected }
        };
    let mut differences = Vec::new();
    for Expected { channel, bracket, .. } in expected {
        let found = written.remove(&channel);
        if !found
            .as_ref()
            .is_some_and(|found| agree(found.iter().copied(), bracket.iter().copied()))
        {
            let found = found.map(|found| show(scene, channel, &in_order_of(&bracket, found)));
            differences.push(difference(
                Some(channel),
                found,
                Some(show(scene, channel, &bracket)),
            ));
        }
    }
    for (channel, found) in written.into_iter().filter(|term| !agree(term.1.iter().copied(), [])) {
        differences.push(difference(Some(channel), Some(show(scene, channel, &found)), None));
    }
    differences.extend(strays.into_iter().map(|text| difference(None, Some(text), None)));
    differences
}

/// −ν_x Γ (ν·u) for each reaction of species x, with x first as in a paper, and its sources.
fn expected_terms(scene: &Scene, species: usize) -> Vec<Expected> {
    let term = |channel, bracket, expr: &Expr| {
        let mut product = Product::plain(scene, expr, 1);
        product.shape.retain(|_, power| *power != 0);
        Expected { channel, bracket, value: product.entry(scene).1, shape: product.shape }
    };
    let reactions = scene.network.reactions.iter().enumerate().filter_map(|(index, reaction)| {
        let own = reaction.legs.iter().find(|leg| leg.0 == species)?;
        let legs = [own].into_iter().chain(reaction.legs.iter().filter(|leg| leg.0 != species));
        let bracket = legs.map(|leg| (Some((leg.0, leg.0)), -f64::from(own.1) * f64::from(leg.1)));
        Some(term(Channel::Reaction(index), bracket.collect(), &reaction.rate))
    });
    let sources = scene.network.sources.iter().enumerate().filter_map(|(index, source)| {
        let own = source.legs.iter().find(|leg| leg.0 == species)?;
        Some(term(Channel::Source(index), vec![(None, own.1)], &source.value))
    });
    reactions.chain(sources).collect()
}

/// Sorts the written terms into those that name a rate or source, those that spell one out, and
/// those that can be no term of a network.
fn read(scene: &Scene, draft: &Draft) -> (BTreeMap<Channel, Bracket>, Vec<Spelt>, Vec<String>) {
    let (mut named, mut spelt, mut strays) =
        (BTreeMap::<_, Bracket>::new(), Vec::new(), Vec::new());
    for (sign, term) in expand::terms(&draft.terms) {
        let text = format!("{}{}", if sign < 0.0 { "-" } else { "" }, scene.network.show(term));
        let is_usable = |product: &Product| {
            product.value.is_finite() && (product.channel.is_none() || product.shape.is_empty())
        };
        let Some(products) =
            expand::expand(scene, sign, term).filter(|all| all.iter().all(is_usable))
        else {
            strays.push(text);
            continue;
        };
        let mut by_shape = BTreeMap::<Shape, Bracket>::new();
        for product in products {
            let bracket = match product.channel {
                Some(channel) => named.entry(channel).or_default(),
                None => by_shape.entry(product.shape.clone()).or_default(),
            };
            bracket.push(product.entry(scene));
        }
        let parts = by_shape.into_iter();
        spelt.extend(parts.map(|(shape, entries)| Spelt { text: text.clone(), entries, shape }));
    }
    (named, spelt, strays)
}

/// Whether two sums have the same total for each key.
fn agree<K: Ord>(
    a: impl IntoIterator<Item = (K, f64)>,
    b: impl IntoIterator<Item = (K, f64)>,
) -> bool {
    let mut totals = BTreeMap::<K, (f64, f64)>::new();
    for (key, value) in a.into_iter().chain(b.into_iter().map(|(key, value)| (key, -value))) {
        let (difference, size) = totals.entry(key).or_default();
        (*difference, *size) = (*difference + value, *size + value.abs());
    }
    totals.values().all(|(difference, size)| difference.abs() <= SAME * size)
}

/// Whether the terms give the same sum, however they are grouped.
fn add_up_alike(spelt: &[Spelt], expected: &[&Expected]) -> bool {
    let written = spelt.iter().flat_map(|t| t.entries.iter().map(|e| ((&t.shape, e.0), e.1)));
    let expected =
        expected.iter().flat_map(|t| t.bracket.iter().map(|e| ((&t.shape, e.0), e.1 * t.value)));
    agree(written, expected)
}

/// The term of the network that shares most with a written one: its densities, and its rate.
fn likeliest<'a>(term: &Spelt, candidates: &[&'a Expected]) -> Option<&'a Expected> {
    let is_source = term.entries.iter().all(|entry| entry.0.is_none());
    let is_zero = term.entries.iter().all(|entry| entry.1 == 0.0);
    let possible = candidates.iter().filter(|candidate| {
        candidate.shape == term.shape
            && matches!(candidate.channel, Channel::Source(_)) == is_source
            && (candidate.value == 0.0) == is_zero
    });
    let scored = possible.map(|&candidate| (candidate.likeness(term), candidate));
    scored.rev().max_by_key(|entry| entry.0).filter(|entry| entry.0 > 0).map(|entry| entry.1)
}

impl Expected {
    /// Points for each density in common, more if its coefficient is right, and more again if the
    /// whole term is only off by a factor.
    fn likeness(&self, term: &Spelt) -> i64 {
        let density = |slot: Slot| slot.map(|slot| slot.0);
        let quotient = |(slot, value): (Slot, f64)| {
            let known = self.bracket.iter().find(|known| density(known.0) == density(slot))?;
            Some(value / known.1)
        };
        let quotients: Vec<_> = self.relative(term).filter_map(quotient).collect();
        let same = |a: f64, b: f64| agree([((), a)], [((), b)]);
        let right = quotients.iter().filter(|x| same(x.abs(), 1.0)).count();
        let unshared = term.entries.len() + self.bracket.len().saturating_sub(quotients.len())
            - quotients.len();
        let is_multiple = unshared == 0 && quotients.iter().all(|&x| same(x, quotients[0]));
        let shared = quotients.len() * if is_multiple { 3 } else { 1 };
        (shared + 2 * right) as i64 - unshared as i64
    }
    /// A written term in units of this one's rate or source.
    fn relative(&self, term: &Spelt) -> impl Iterator<Item = (Slot, f64)> {
        let unit = self.value;
        let relative =
            move |x: f64| if unit == 0.0 { x.signum() * unit.signum() } else { x / unit };
        term.entries.iter().map(move |entry| (entry.0, relative(entry.1)))
    }
}

/// The written entries in the order of the network's. One that matches none takes the place of one
/// that is missing, so that a wrong species stands under the right one.
fn in_order_of(expected: &Bracket, mut written: Bracket) -> Bracket {
    let density = |entry: &(Slot, f64)| entry.0.map(|slot| slot.0);
    let mut take = |known| {
        Some(written.remove(written.iter().position(|entry| density(entry) == density(known))?))
    };
    let matched: Vec<_> = expected.iter().map(&mut take).collect();
    let mut others = written.into_iter();
    let ordered: Bracket =
        matched.into_iter().filter_map(|entry| entry.or_else(|| others.next())).collect();
    ordered.into_iter().chain(others).collect()
}

/// A term as the language writes it, such as `-rate(G) * (n(a)/k(a) - n(b)/k(b))`.
fn show(scene: &Scene, channel: Channel, bracket: &Bracket) -> String {
    let rounded = |x: f64| number_text(format!("{x:.9e}").parse().unwrap_or(x));
    let (node, sign) = match channel {
        Channel::Reaction(index) => (Node::Rate(index), -1.0),
        Channel::Source(index) => (Node::Source(index), 1.0),
    };
    let factor = scene.network.show(&Expr::new(node));
    if let [(None, weight)] = bracket[..] {
        return sum_text([(&*factor, rounded(weight))]);
    }
    let slot_text = |slot: Slot| match slot {
        Some((n, k)) => format!("n({})/k({})", scene.layout.species[n], scene.layout.species[k]),
        None => "1".to_owned(),
    };
    let slots: Vec<_> = bracket.iter().map(|entry| (slot_text(entry.0), sign * entry.1)).collect();
    let sum = sum_text(slots.iter().map(|(text, value)| (&**text, rounded(*value))));
    format!("{}{factor} * ({sum})", if sign < 0.0 { "-" } else { "" })
}
