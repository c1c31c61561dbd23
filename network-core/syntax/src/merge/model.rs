//! The statements of a whole model, and the names by which they are found.

use crate::ast::{Kind, Statement, Tree};
use crate::session::Place;
use crate::shape::Shape;
use std::collections::HashMap;
use std::rc::Rc;

pub type Key = (Kind, Rc<str>);

/// The statements that remain, in which no name is defined twice.
#[derive(Default)]
pub struct Model {
    pub statements: Vec<Statement>,
    pub removed: HashMap<Key, Removal>,
    /// The unnamed reactions and sources that were removed, by [`Shape::sizes`].
    pub removed_legs: HashMap<(Kind, String), Removal>,
    /// The last file that changes what a Lagrangian derives, and so may take away a name that an
    /// earlier one knew. It is 0 without a Lagrangian.
    pub last_lagrangian_layer: usize,
}

#[derive(Clone, Copy)]
pub struct Removal {
    pub place: Place,
    pub layer: usize,
}

impl Model {
    /// Where a name was removed, be it a stated or an automatic one.
    pub fn removal(&self, kind: Kind, name: &Rc<str>) -> Option<&Removal> {
        self.removed.get(&(kind, name.clone())).or_else(|| {
            let is_channel = matches!(kind, Kind::Reaction | Kind::Source);
            let (shape, _) = is_channel.then(|| Shape::of_automatic_name(kind, name))??;
            self.removed_legs.get(&(kind, shape.sizes))
        })
    }

    pub fn all(&self, kind: Kind) -> impl Iterator<Item = &Statement> {
        self.statements.iter().filter(move |statement| statement.kind == kind)
    }
}

/// The name under which a statement may be defined only once.
pub fn unique_key(statement: &Statement) -> Option<Key> {
    match statement.kind {
        Kind::Model | Kind::Profiles | Kind::Wall | Kind::Sphaleron | Kind::Transport => {
            Some((statement.kind, "".into()))
        }
        Kind::Warn | Kind::Conserved | Kind::Equilibrium | Kind::Constant => None,
        // Any number of statements may give values to one charge.
        Kind::Charge if !statement.values.is_empty() => None,
        kind => Some((kind, statement.name()?.clone())),
    }
}

pub fn groups(statement: &Statement) -> impl Iterator<Item = &Rc<str>> {
    let option = statement.option("group").filter(|_| statement.kind != Kind::Species);
    option.into_iter().flat_map(Tree::addends).filter_map(Tree::label)
}
