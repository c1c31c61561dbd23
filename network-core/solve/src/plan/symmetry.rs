//! Finds the species that share one profile, such as two identical generations.

use super::pattern::Pattern;
use baryo_ir::kernel::Layout;
use baryo_ir::network::Combination;
use std::collections::HashMap;
use std::hash::Hash;

/// Labels each species, so that those with one label obey the same equation and the same adjoint
/// equation. Starts from equal k, D, sources and weight in n_left, and splits the classes until
/// all the members of one meet the same reactions.
pub fn equivalent_species(layout: &Layout, pattern: &Pattern) -> Vec<usize> {
    let mut roles: Vec<_> = pattern.species().iter().map(|&kind| vec![(kind, 0)]).collect();
    let sources = layout.sources.iter().zip(pattern.sources());
    let sourced = sources.filter(|(_, kind)| **kind != Pattern::ZERO);
    for (source, &kind) in sourced {
        for &(species, coefficient) in &source.legs {
            roles[species].push((kind, coefficient.to_bits()));
        }
    }
    roles.iter_mut().for_each(|role| role[1..].sort_unstable());
    let mut labels = label(roles);

    let reactions = layout.reactions.iter().zip(pattern.reactions());
    let reactions: Vec<_> = reactions.filter(|(_, kind)| **kind != Pattern::ZERO).collect();
    loop {
        let (signs, images): (Vec<_>, Vec<_>) = reactions
            .iter()
            .map(|(reaction, kind)| {
                let (sign, image) = image(&reaction.legs, &labels);
                (sign, (kind, image))
            })
            .unzip();
        let mut meetings: Vec<_> = labels.iter().map(|&label| (label, Vec::new())).collect();
        for (((reaction, _), sign), image) in reactions.iter().zip(signs).zip(label(images)) {
            for &(species, count) in reaction.legs.iter().filter(|_| sign != 0) {
                meetings[species].1.push((image, sign * i64::from(count)));
            }
        }
        meetings.iter_mut().for_each(|meeting| meeting.1.sort_unstable());
        let refined = label(meetings);
        if refined == labels {
            return labels;
        }
        labels = refined;
    }
}

/// A reaction's vector over the classes, turned to begin with a positive entry, and the sign that
/// took; 0 if nothing is left of it.
fn image(legs: &Combination<i32>, labels: &[usize]) -> (i64, Combination<i64>) {
    let mut image: Vec<_> = legs.iter().map(|&(i, count)| (labels[i], i64::from(count))).collect();
    image.sort_unstable();
    let same_class = image.chunk_by(|a, b| a.0 == b.0);
    let sums = same_class.map(|legs| (legs[0].0, legs.iter().map(|leg| leg.1).sum::<i64>()));
    let mut image: Vec<_> = sums.filter(|leg| leg.1 != 0).collect();
    let sign = image.first().map_or(0, |leg| leg.1.signum());
    image.iter_mut().for_each(|leg| leg.1 *= sign);
    (sign, image)
}

/// Numbers the distinct values in the order in which they first appear.
fn label<T: Hash + Eq>(values: Vec<T>) -> Vec<usize> {
    let mut seen = HashMap::new();
    let number = |value| {
        let next = seen.len();
        *seen.entry(value).or_insert(next)
    };
    values.into_iter().map(number).collect()
}
