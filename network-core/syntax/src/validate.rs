//! Checks a whole network's assertions, and warns of what is legal but probably not meant.

use super::ast::Kind;
use super::helicity::warn_of_unequal_partners;
use super::limits;
use super::merge::Model;
use super::proof::{Relations, change};
use super::session::{Fault, Place, Session};
use baryo_ir::network::{Assertion, Claim, Network, Reaction, sum_text};
use baryo_math::exact::{Fraction, Vector};
use num_rational::Rational64;
use num_traits::{Signed, Zero};
use std::collections::HashMap;
use std::collections::hash_map::Entry;

pub fn validate(
    network: &Network,
    model: &Model,
    assertion_places: &[Place],
    session: &mut Session,
) {
    warn_of_idle_parts(network, model, session);
    warn_of_unequal_partners(network, model, session);
    let reaction_places: Vec<_> =
        model.all(Kind::Reaction).map(|reaction| reaction.place).collect();
    let mut spans = HashMap::new();
    let mut steps = 0;
    for (assertion, &place) in network.assertions.iter().zip(assertion_places) {
        let fault = match &assertion.claim {
            Claim::Conserved(sum) => violation(network, assertion, sum, place, &reaction_places),
            Claim::Equilibrium(legs) => {
                let relations = match spans.entry(&assertion.without) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(slot) => {
                        let reactions = counted(network, assertion).map(|entry| &entry.1.legs[..]);
                        match Relations::new(network.species.len(), reactions.collect(), &mut steps)
                        {
                            Some(relations) => slot.insert(relations),
                            None => return session.error(too_costly(place)),
                        }
                    }
                };
                relations
                    .counterexample(legs)
                    .map(|law| no_equilibrium(network, assertion, legs, law, place))
            }
        };
        fault.into_iter().for_each(|fault| session.error(fault));
        if session.is_full() {
            return;
        }
    }
}

fn warn_of_idle_parts(network: &Network, model: &Model, session: &mut Session) {
    if network.sources.is_empty() && network.forced_species().next().is_none() {
        let fault = Fault::new(None, "the model has no source, so Y_B = 0");
        session.warn(fault.help(match network.transport.scheme {
            Some(_) => "give a fermion a `phase` and a `helicity`, or add a `source!`",
            None => "add one with `source!(species : value);`",
        }));
    }
    let mut reacts = vec![false; network.species.len()];
    for leg in network.reactions.iter().flat_map(|reaction| &reaction.legs) {
        reacts[leg.0] = true;
    }
    for ((statement, species), reacts) in model.all(Kind::Species).zip(&network.species).zip(reacts)
    {
        if !reacts {
            let message = format!("the species `{}` takes part in no reaction", species.name);
            session.warn(
                Fault::new(statement.place, message).help("it only diffuses, and is conserved"),
            );
        }
    }
}

/// The reactions that an assertion is about. The weak sphaleron's own is never one of them.
fn counted<'a>(
    network: &'a Network,
    assertion: &'a Assertion,
) -> impl Iterator<Item = (usize, &'a Reaction)> {
    network.reactions.iter().enumerate().filter(|(index, reaction)| {
        let is_sphaleron = network.sphaleron.weighting.reaction() == Some(*index);
        !is_sphaleron
            && !reaction.rate.is_number(0.0)
            && assertion.without.binary_search(index).is_err()
    })
}

fn law(sum: impl IntoIterator<Item = (usize, Rational64)>) -> Vector {
    let exact = |x: Rational64| Fraction::new_raw((*x.numer()).into(), (*x.denom()).into());
    let nonzero = sum.into_iter().filter(|entry| !entry.1.is_zero());
    let mut law: Vector = nonzero.map(|(species, x)| (species, exact(x))).collect();
    law.sort_by_key(|entry| entry.0);
    law
}

fn violation(
    network: &Network,
    assertion: &Assertion,
    sum: &[(usize, Rational64)],
    place: Place,
    reaction_places: &[Place],
) -> Option<Fault> {
    let law = law(sum.iter().copied());
    let mut violators =
        counted(network, assertion).filter(|entry| !change(&law, &entry.1.legs).is_zero());
    let (index, reaction) = violators.next()?;
    let (equation, amount) = (network.equation(&reaction.legs), change(&law, &reaction.legs).abs());
    let others = match violators.count() {
        0 => String::new(),
        1 => ", and 1 other reaction violates it".into(),
        count => format!(", and {count} other reactions violate it"),
    };
    let message = format!("this is not conserved: `{equation}` changes it by {amount}{others}");
    let fault =
        Fault::new(place, message).related(reaction_places[index], "this reaction violates it");
    Some(
        fault.help("if that is meant, leave the reaction out with `without = <its name or group>`"),
    )
}

fn no_equilibrium(
    network: &Network,
    assertion: &Assertion,
    legs: &[(usize, i32)],
    found: Vector,
    place: Place,
) -> Fault {
    const SHOWN: usize = 16;
    let tells_apart = |charge: &usize| {
        let law = law(network.species.iter().map(|species| species.charges[*charge]).enumerate());
        !change(&law, legs).is_zero()
            && counted(network, assertion).all(|entry| change(&law, &entry.1.legs).is_zero())
    };
    let conserved = match (0..network.charges.len()).find(tells_apart) {
        Some(charge) => network.charges[charge].clone(),
        None => {
            let terms =
                found.iter().map(|(index, x)| (&*network.species[*index].name, x.to_string()));
            sum_text(terms.take(SHOWN)) + if found.len() > SHOWN { " + …" } else { "" }
        }
    };
    let reactions = if assertion.without.is_empty() { "reactions" } else { "remaining reactions" };
    let message = format!(
        "the {reactions} do not force this equilibrium: they conserve `{conserved}`, which \
         differs between its two sides"
    );
    Fault::new(place, message)
        .help("a reaction that changes that sum is needed; one whose rate is `0` does not count")
}

fn too_costly(place: Place) -> Fault {
    Fault::past_limit(place, "steps to prove the model's equilibria", limits::PROOF_STEPS)
        .help("remove this assertion; the network is too large and too densely connected for it")
}
