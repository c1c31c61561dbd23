//! Warns where the two helicities of one fermion feel forces that do not cancel.

use super::ast::Kind;
use super::merge::Model;
use super::session::{Fault, Session};
use baryo_ir::network::Network;

/// Two species of opposite helicity count as partners if a reaction of the two alone turns one into
/// the other, or if neither has any other with its own mass and phase.
pub fn warn_of_unequal_partners(network: &Network, model: &Model, session: &mut Session) {
    let Some(scheme) = &network.transport.scheme else { return };
    let particles = &network.transport.particles;
    let [left, right] = [-1, 1].map(|helicity| {
        Vec::from_iter((0..particles.len()).filter(|&i| scheme.helicities[i] == helicity))
    });
    let difference = |a: usize, b: usize| {
        let (a, b) = (&particles[a], &particles[b]);
        match (
            a.mass_squared == b.mass_squared,
            a.phase == b.phase && a.stated_twist() == b.stated_twist(),
        ) {
            (true, true) => None,
            (true, false) => Some("phase"),
            (false, true) => Some("mass"),
            (false, false) => Some("mass and phase"),
        }
    };
    let unmatched = |own: &[usize], others: &[usize]| -> Vec<usize> {
        let is_alone = |&a: &usize| others.iter().all(|&b| difference(a, b).is_some());
        own.iter().copied().filter(is_alone).collect()
    };
    let flips = network.reactions.iter().filter_map(|reaction| match reaction.legs[..] {
        [(a, 1), (b, -1)] if scheme.helicities[a] * scheme.helicities[b] < 0 => Some((a, b)),
        _ => None,
    });
    let leftovers = unmatched(&left, &right).into_iter().zip(unmatched(&right, &left));

    let places: Vec<_> = model.all(Kind::Species).map(|statement| statement.place).collect();
    let mut warned = vec![false; particles.len()];
    for (a, b) in flips.chain(leftovers) {
        let Some(what) = difference(a, b).filter(|_| !warned[a] && !warned[b]) else { continue };
        (warned[a], warned[b]) = (true, true);
        let (first, second) = (a.min(b), a.max(b));
        let [one, other] = [first, second].map(|species| &network.species[species].name);
        let message = format!("the helicity partners `{one}` and `{other}` differ in their {what}");
        let fault = Fault::new(places[second], message).related(places[first], "its partner");
        session.warn(fault.help(
            "their sources then do not cancel, and make fermion number; give both the same formulas",
        ));
    }
}
