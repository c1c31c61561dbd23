//! What a source that is given as numbers fails to follow.

use super::point::Point;
use baryo_ir::network::order::{self, Named};
use baryo_ir::network::{Node, Source};

impl Point {
    /// The parameters on which an [added](Self::add_source) source is likely to depend, though it
    /// cannot follow them: the temperature, those of the wall and its profiles, and those of the
    /// model's sources that are off. There are none unless such a source acts.
    pub fn frozen_params(&self) -> Vec<&str> {
        let network = self.model.network();
        let sources = || network.sources.iter().zip(&self.choices.source_factors);
        let is_added = |source: &Source| matches!(source.value.node(), Node::Table(_));
        if !sources().any(|(source, &factor)| is_added(source) && factor != 0.0) {
            return Vec::new();
        }
        let replaced = sources().filter(|(_, factor)| **factor == 0.0).map(|(s, _)| &s.value);
        let used = [&network.wall.velocity, &network.wall.width].into_iter().chain(replaced);
        let params = network.params.iter().enumerate();
        let own = params.filter(|(_, param)| param.is_profile || param.name == "T");
        let roots = used.flat_map(order::mentioned).chain(own.map(|(i, _)| Named::Param(i)));
        let name = |(named, _)| match named {
            Named::Param(index) => Some(&*network.params[index].name),
            _ => None,
        };
        order::ordered(network, roots.collect::<Vec<_>>()).into_iter().filter_map(name).collect()
    }
}
