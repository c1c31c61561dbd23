//! Lets an extension remove a name that a later release has begun to use.
//!
//! The extension's author could not know of the base's `shadowable!` definitions. So these keep a
//! copy of each parameter or function that they need, under the base's name for it.

use super::rename::rename;
use crate::ast::{Action, Kind, Statement};
use crate::extends::Layer;
use std::rc::Rc;

pub fn apply(layers: &mut [Layer]) {
    for index in 0..layers.len() {
        let (earlier, later) = layers.split_at_mut(index);
        if !earlier.iter().flat_map(|layer| &layer.statements).any(|s| s.is_shadowable) {
            continue;
        }
        let own = &later[0].statements;
        let removals = own.iter().filter(|s| s.action == Action::Remove && is_value(s));
        let for_good = removals.filter(|removal| !own.iter().any(|s| defines(s, removal)));
        let mut pending: Vec<_> = for_good.collect();
        // A copy may need further names of those that are removed.
        while let Some(done) = pending.iter().position(|removal| keep(earlier, later, removal)) {
            pending.swap_remove(done);
        }
    }
}

/// Copies what is removed, if a shadowable definition that stays in the model uses it.
fn keep(earlier: &mut [Layer], later: &[Layer], removal: &Statement) -> bool {
    let original = earlier.iter().enumerate().find_map(|(base, layer)| {
        let original = layer.statements.iter().find(|s| defines(s, removal) && !s.is_shadowable)?;
        Some((base, original.clone()))
    });
    let (Some((base, mut copy)), Some(name)) = (original, removal.name()) else { return false };
    let model = earlier[base].statements.iter().find(|statement| statement.kind == Kind::Model);
    let mut wish =
        format!("{}_{name}", model.and_then(Statement::name).map_or("base", |name| name));
    let statements = || earlier.iter().chain(later).flat_map(|layer| &layer.statements);
    while statements().any(|statement| statement.name().is_some_and(|own| **own == *wish)) {
        wish.push('_');
    }
    let renamed: Rc<str> = wish.into();

    let changes = || later[0].statements.iter().filter(|s| s.action != Action::Add);
    let stays = |s: &Statement| s.is_shadowable && !changes().any(|change| defines(s, change));
    let users = earlier.iter_mut().flat_map(|layer| &mut layer.statements).filter(|s| stays(s));
    if users.map(|user| rename(user, removal.kind, name, &renamed)).sum::<usize>() == 0 {
        return false;
    }
    rename(&mut copy, removal.kind, name, &renamed);
    earlier[base].statements.push(Statement { is_shadowable: true, ..copy });
    true
}

fn is_value(statement: &Statement) -> bool {
    matches!(statement.kind, Kind::Param | Kind::Function)
}

fn defines(statement: &Statement, change: &Statement) -> bool {
    statement.action == Action::Add
        && statement.kind == change.kind
        && statement.name().is_some()
        && statement.name() == change.name()
}
