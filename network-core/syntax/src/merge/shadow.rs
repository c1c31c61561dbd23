//! Lets a user's definition keep its name when a later release wants the same one.
//!
//! A base model marks such definitions with `shadowable! { … }`. If another file defines the same
//! name, the base's is renamed, in the base and wherever it was meant. Newer built-in functions
//! and options of `species!` give way likewise, except in the shipped models.

use super::model::{Key, groups, unique_key};
use super::rename::rename;
use crate::ast::{Action, Kind, Statement, Tree};
use crate::builtin::{self, Builtin};
use crate::extends::Layer;
use crate::session::{Fault, Session};
use baryo_ir::network::PARTICLE_OPTIONS;
use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;

/// `in_macro` keeps the warnings to the likely mistakes, since a crate may deny warnings.
pub fn apply(layers: &mut [Layer], in_macro: bool, session: &mut Session) {
    keep_builtins(layers);
    keep_options(layers);
    for base in 0..layers.len() {
        let (kept, offered): (Vec<_>, Vec<_>) =
            layers[base].statements.iter().partition(|statement| !statement.is_shadowable);
        if offered.is_empty() {
            continue;
        }
        // A group is shadowable if all of its members are.
        let mut seen: HashSet<_> = kept.into_iter().flat_map(defined).collect();
        let offered = offered.into_iter().flat_map(defined).filter(|key| seen.insert(key.clone()));
        for key in offered.collect::<Vec<_>>() {
            give_way(layers, base, &key, in_macro, session);
        }
    }
}

fn keep_builtins(layers: &mut [Layer]) {
    let own = layers.iter().filter(|layer| !layer.is_shipped).flat_map(|layer| &layer.statements);
    let functions = own.filter(|statement| statement.kind == Kind::Function);
    let taken = functions.filter_map(Statement::name).filter(|name| Builtin::newer(name).is_some());
    for name in taken.cloned().collect::<BTreeSet<_>>() {
        let reserved = builtin::reserved_spelling(&name).into();
        for layer in layers.iter_mut().filter(|layer| layer.is_shipped) {
            layer
                .statements
                .iter_mut()
                .for_each(|s| _ = rename(s, Kind::Function, &name, &reserved));
        }
    }
}

/// A charge takes the name of a newer option, so the shipped models get another for the option.
fn keep_options(layers: &mut [Layer]) {
    let statements = layers.iter().flat_map(|layer| &layer.statements);
    let charges = statements.filter(|statement| statement.kind == Kind::Charge);
    let taken =
        charges.filter_map(Statement::name).filter(|name| PARTICLE_OPTIONS.contains(&&***name));
    let taken: BTreeSet<_> = taken.cloned().collect();
    let shipped =
        layers.iter_mut().filter(|layer| layer.is_shipped).flat_map(|layer| &mut layer.statements);
    for (key, _) in shipped.filter(|s| s.kind == Kind::Species).flat_map(|s| &mut s.options) {
        if taken.contains(&key.text) {
            key.text = builtin::reserved_spelling(&key.text).into();
        }
    }
}

/// The names that a statement brings into being.
fn defined(statement: &Statement) -> Vec<Key> {
    if statement.action != Action::Add {
        return Vec::new();
    }
    let is_named = |key: &Key| {
        matches!(
            key.0,
            Kind::Param | Kind::Function | Kind::Species | Kind::Reaction | Kind::Source
        )
    };
    let groups = groups(statement).map(|group| (Kind::Group, group.clone()));
    unique_key(statement).filter(is_named).into_iter().chain(groups).collect()
}

fn give_way(layers: &mut [Layer], base: usize, key: &Key, in_macro: bool, session: &mut Session) {
    let (kind, name) = (key.0, &key.1);
    let definition = |layer: &Layer| {
        let is_removal =
            |s: &Statement| s.action == Action::Remove && s.kind == kind && s.name() == Some(name);
        let own = layer.statements.iter().find(|statement| defined(statement).contains(key))?;
        // Whoever removes it first knows of it, and a shipped model joins a group on purpose.
        (!layer.is_shipped && !layer.statements.iter().any(is_removal)).then_some(own.name_place())
    };
    let rivals = layers.iter().enumerate().filter(|&(index, _)| index != base);
    let rivals: Vec<_> =
        rivals.filter_map(|(index, layer)| Some((index, definition(layer)?))).collect();
    let Some(&(_, place)) = rivals.first() else { return };

    let model = layers[base].statements.iter().find(|statement| statement.kind == Kind::Model);
    let model = model.and_then(Statement::name).map_or("base".into(), Rc::clone);
    let renamed = unused_name(layers, format!("{model}_{name}"));
    let mut mentions = 0;
    for (index, layer) in layers.iter_mut().enumerate() {
        let sees = |other: usize| other == index || layer.bases.contains(&other);
        let means_base = sees(base) && !rivals.iter().any(|rival| sees(rival.0));
        let to = if means_base { &renamed } else { name };
        let count: usize = layer.statements.iter_mut().map(|s| rename(s, kind, name, to)).sum();
        mentions += if means_base { 0 } else { count };
    }
    let is_idle = kind == Kind::Param && mentions == rivals.len();
    // A shipped extension may have removed the base's, which then is in nobody's way.
    let mut shipped =
        layers.iter().filter(|layer| layer.is_shipped).flat_map(|layer| &layer.statements);
    let is_gone =
        shipped.any(|s| s.action == Action::Remove && s.kind == kind && s.name() == Some(&renamed));
    if !is_gone && (is_idle || !in_macro) {
        let message = format!(
            "`{model}` also has a {} `{name}`; the two stay apart, and that one is now `{renamed}`",
            kind.noun()
        );
        let help = "rename yours; or, if it is meant to change that one, use `replace!`";
        session.warn(Fault::new(place, message).help(help));
    }
}

/// `wish`, with underscores after it until no statement holds it.
fn unused_name(layers: &[Layer], mut wish: String) -> Rc<str> {
    fn holds(tree: &Tree, name: &str) -> bool {
        tree.label().is_some_and(|label| **label == *name)
            || tree.children().any(|t| holds(t, name))
    }
    let statements = || layers.iter().flat_map(|layer| &layer.statements);
    let is_taken = |name: &str| {
        statements().any(|statement| {
            let options = statement.options.iter().map(|option| &option.1);
            statement.name().is_some_and(|own| **own == *name)
                || statement.values.iter().chain(options).any(|tree| holds(tree, name))
        })
    };
    while is_taken(&wish) {
        wish.push('_');
    }
    wish.into()
}
