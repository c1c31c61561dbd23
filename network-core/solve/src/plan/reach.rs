//! Which species can have a density at all.

use baryo_ir::kernel::Layout;
use petgraph::unionfind::UnionFind;

/// For each species, whether a chain of reactions that act leads to it from a source that feeds.
pub fn reached(
    layout: &Layout,
    acts: impl Fn(usize) -> bool,
    feeds: impl Fn(usize) -> bool,
) -> Vec<bool> {
    let source = layout.species.len();
    let mut linked = UnionFind::new(source + 1);
    for (_, reaction) in layout.reactions.iter().enumerate().filter(|entry| acts(entry.0)) {
        reaction.legs.windows(2).for_each(|pair| _ = linked.union(pair[0].0, pair[1].0));
    }
    for (_, term) in layout.sources.iter().enumerate().filter(|entry| feeds(entry.0)) {
        term.legs.iter().for_each(|leg| _ = linked.union(leg.0, source));
    }
    (0..source).map(|species| linked.equiv(species, source)).collect()
}
