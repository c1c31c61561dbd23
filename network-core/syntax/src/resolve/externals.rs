//! The user's Rust functions.

use crate::ast::Form;
use crate::merge::Model;
use baryo_ir::network::{Expr, Network, Node};
use proc_macro2::TokenStream;
use std::collections::{BTreeMap, HashSet};

/// Paths by their text, numbered in that order, with their tokens where those are at hand.
pub type Externals<'a> = BTreeMap<&'a str, (usize, Option<&'a TokenStream>)>;

/// Every path that stands in a model.
pub fn written(model: &Model) -> Externals<'_> {
    let mut paths = BTreeMap::new();
    for statement in &model.statements {
        let options = statement.options.iter().map(|option| &option.1);
        let mut pending: Vec<_> = statement.values.iter().chain(options).collect();
        while let Some(tree) = pending.pop() {
            if let Form::Rust(path, _) = &tree.form {
                paths.entry(&*path.text).or_insert((0, Some(&path.tokens)));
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
    let drafts = network.drafts.iter().map(|draft| &draft.terms);
    let spreads =
        network.uncertainties.iter().flat_map(|each| each.spread.options()).map(|option| option.1);
    let nodes = network.expressions(|_| true).chain(drafts).chain(spreads).flat_map(Expr::nodes);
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
