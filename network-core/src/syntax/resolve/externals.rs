//! The user's Rust functions.

use crate::network::{Expr, Network, Node};
use crate::syntax::ast::Form;
use crate::syntax::merge::Model;
use std::collections::{BTreeMap, HashSet};

/// Paths by their text, numbered in that order.
pub type Externals<'a> = BTreeMap<&'a str, (usize, &'a syn::Path)>;

/// Every path that stands in a model.
pub fn written(model: &Model) -> Externals<'_> {
    let mut paths = BTreeMap::new();
    for statement in &model.statements {
        let options = statement.options.iter().map(|option| &option.1);
        let mut pending: Vec<_> = statement.values.iter().chain(options).collect();
        while let Some(tree) = pending.pop() {
            if let Form::Rust(path, _) = &tree.form {
                paths.entry(&*path.text).or_insert((0, &path.path));
            }
            pending.extend(tree.children());
        }
    }
    numbered(paths)
}

/// Those of `paths` that the network calls. Its flat form has only these, and must number them alike.
pub fn called<'a>(mut paths: Externals<'a>, network: &Network) -> Externals<'a> {
    if paths.is_empty() {
        return paths;
    }
    let nodes = expressions(network).into_iter().flat_map(Expr::nodes);
    let called: HashSet<_> = nodes
        .filter_map(|node| if let Node::External(index, _) = node { Some(index) } else { None })
        .collect();
    paths.retain(|_, entry| called.contains(&entry.0));
    numbered(paths)
}

fn numbered(mut paths: Externals) -> Externals {
    paths.values_mut().enumerate().for_each(|(index, entry)| entry.0 = index);
    paths
}

/// Every expression that may call Rust.
fn expressions(network: &Network) -> Vec<&Expr> {
    let (wall, sphaleron) = (&network.wall, &network.sphaleron);
    let mut all = vec![&wall.velocity, &wall.width, &sphaleron.rate, &sphaleron.washout];
    all.extend([&sphaleron.entropy, &sphaleron.prefactor]);
    all.extend(&wall.diffusion_time);
    all.extend(network.params.iter().map(|param| &param.value));
    all.extend(network.species.iter().flat_map(|species| [&species.k, &species.diffusion]));
    all.extend(network.species.iter().flat_map(|species| &species.mass));
    all.extend(network.reactions.iter().map(|reaction| &reaction.rate));
    all.extend(network.sources.iter().map(|source| &source.value));
    all.extend(network.cautions.iter().flat_map(|caution| [&caution.smaller, &caution.larger]));
    all.extend(network.drafts.iter().map(|draft| &draft.terms));
    all
}
