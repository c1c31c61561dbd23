//! The graph that joins each active reaction to its species.

use super::scene::Scene;
use petgraph::algo::articulation_points::articulation_points;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;
use std::collections::HashMap;

pub struct Graph {
    /// The species come first among the nodes, and then the reactions.
    graph: UnGraph<(), ()>,
    species: usize,
    pub components: Vec<Vec<usize>>,
}

impl Graph {
    pub fn new(scene: &Scene, reactions: impl Iterator<Item = usize>) -> Self {
        let species = scene.layout.species.len();
        let (mut graph, mut joined) = (UnGraph::default(), UnionFind::new(species));
        for _ in 0..species + scene.reactions().len() {
            graph.add_node(());
        }
        for reaction in reactions {
            let legs = scene.legs(reaction);
            for leg in legs {
                graph.add_edge(NodeIndex::new(leg.0), NodeIndex::new(species + reaction), ());
                joined.union(leg.0, legs[0].0);
            }
        }
        let (mut numbers, mut components) = (HashMap::new(), Vec::<Vec<usize>>::new());
        for (index, label) in joined.into_labeling().into_iter().enumerate() {
            let number = *numbers.entry(label).or_insert(components.len());
            components.resize(components.len().max(number + 1), Vec::new());
            components[number].push(index);
        }
        Self { graph, species, components }
    }

    /// The species, and the reactions, without which other species fall apart.
    pub fn cuts(&self) -> (Vec<usize>, Vec<usize>) {
        // A reaction of one species joins nothing, and would make that species look like a cut.
        let joins = |node: NodeIndex| {
            node.index() < self.species || self.graph.neighbors(node).nth(1).is_some()
        };
        let mut graph = self.graph.clone();
        graph.retain_edges(|graph, edge| graph.edge_endpoints(edge).is_some_and(|e| joins(e.1)));
        let mut cuts: Vec<_> =
            articulation_points(&graph).iter().map(|node| node.index()).collect();
        cuts.sort_unstable();
        let reactions = cuts.split_off(cuts.partition_point(|&node| node < self.species));
        (cuts, reactions.into_iter().map(|node| node - self.species).collect())
    }

    /// For each reaction, the sum over its legs of their steps from the nearest of these species.
    pub fn distances(mut self, species: impl Iterator<Item = usize>) -> Vec<usize> {
        let start = self.graph.add_node(());
        species.for_each(|index| _ = self.graph.add_edge(start, NodeIndex::new(index), ()));
        let steps = petgraph::algo::dijkstra(&self.graph, start, None, |_| 1usize);
        let distance = |node| {
            let legs = self.graph.neighbors(NodeIndex::new(node));
            legs.map(|leg| steps.get(&leg).copied().unwrap_or(start.index())).sum()
        };
        (self.species..start.index()).map(distance).collect()
    }
}
