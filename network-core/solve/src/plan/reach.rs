//! Which species can have a density at all.

use baryo_ir::kernel::Layout;
use petgraph::unionfind::UnionFind;

/// For each species, whether a chain of reactions that act leads to it from a source that feeds.
pub fn reached(
    layout: &Layout,
    acts: impl Fn(usize) -> bool,
    feeds: impl Fn(usize) -> bool,
) -> Vec<bool> {
    let fed = layout
        .sources
        .iter()
        .enumerate()
        .filter(|entry| feeds(entry.0))
        .flat_map(|entry| &entry.1.legs);
    linked(layout, acts, fed.map(|leg| leg.0))
}

/// For each species, whether a chain of reactions that act leads to it from one of the `seeds`.
pub fn linked(
    layout: &Layout,
    acts: impl Fn(usize) -> bool,
    seeds: impl Iterator<Item = usize>,
) -> Vec<bool> {
    let root = layout.species.len();
    let mut sets = UnionFind::new(root + 1);
    for (_, reaction) in layout.reactions.iter().enumerate().filter(|entry| acts(entry.0)) {
        reaction.legs.windows(2).for_each(|pair| _ = sets.union(pair[0].0, pair[1].0));
    }
    seeds.for_each(|seed| _ = sets.union(seed, root));
    (0..root).map(|species| sets.equiv(species, root)).collect()
}
