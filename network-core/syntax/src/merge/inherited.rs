//! Finds the statements that a replacement or a removal means.

use super::model::{Key, Removal, groups, unique_key};
use crate::ast::{Action, Form, Kind, Statement, Tree};
use crate::session::Fault;
use crate::shape::Shape;
use std::collections::HashMap;

/// What `replace!` and `remove!` can refer to.
pub struct Inherited<'a> {
    slots: &'a [Option<Statement>],
    removed: &'a HashMap<Key, Removal>,
    by_name: HashMap<Key, Vec<usize>>,
    by_legs: HashMap<(Kind, String), Vec<(usize, Shape)>>,
}

impl<'a> Inherited<'a> {
    pub fn new(slots: &'a [Option<Statement>], removed: &'a HashMap<Key, Removal>) -> Self {
        let mut inherited =
            Self { slots, removed, by_name: HashMap::new(), by_legs: HashMap::new() };
        for (slot, statement) in slots.iter().enumerate() {
            let Some(statement) = statement else { continue };
            let named = statement.name().map(|name| (statement.kind, name.clone()));
            let groups = groups(statement).map(|group| (Kind::Group, group.clone()));
            for key in named.or_else(|| unique_key(statement)).into_iter().chain(groups) {
                inherited.by_name.entry(key).or_default().push(slot);
            }
            if let Ok(Some(shape)) = Shape::of(statement.kind, &statement.subject) {
                let key = (statement.kind, shape.sizes.clone());
                inherited.by_legs.entry(key).or_default().push((slot, shape));
            }
        }
        inherited
    }

    pub fn find(&self, change: &Statement) -> Result<Vec<usize>, Fault> {
        let (kind, removing) = (change.kind, change.action == Action::Remove);
        if kind == Kind::Charge && !removing {
            return Err(Fault::new(change.place, "a charge cannot be replaced").help(
                "replace the species, or give further ones a value with `charges!(L = a + b);`",
            ));
        }
        let key = change.name().map(|name| (kind, name.clone())).or_else(|| unique_key(change));
        let mut slots =
            key.as_ref().and_then(|key| self.by_name.get(key)).cloned().unwrap_or_default();
        if slots.is_empty() && change.option("name").is_none() {
            slots = self.with_legs(change)?;
        }
        let one_only = !removing || matches!(kind, Kind::Reaction | Kind::Source);
        match slots[..] {
            // Two bases may remove the same thing.
            [] if removing && key.is_some_and(|key| self.removed.contains_key(&key)) => {}
            [] => return Err(self.not_found(change)),
            [_, _, ..] if one_only => return Err(self.ambiguous(change, &slots)),
            _ => {}
        }
        Ok(slots)
    }

    fn with_legs(&self, change: &Statement) -> Result<Vec<usize>, Fault> {
        let (shape, number) = match change.subject_trees() {
            [Tree { form: Form::Text(name), .. }] if change.action == Action::Remove => {
                Shape::of_automatic_name(change.kind, name).unzip()
            }
            _ => (Shape::of(change.kind, &change.subject)?, None),
        };
        let Some(shape) = shape else { return Ok(Vec::new()) };
        let similar = self.by_legs.get(&(change.kind, shape.sizes.clone())).into_iter().flatten();
        let mut found: Vec<_> = similar.filter(|(_, other)| shape.may_equal(other)).collect();
        let unnamed = |slot: usize| self.slots[slot].as_ref().and_then(Statement::name).is_none();
        if number.is_some() || found.iter().any(|entry| unnamed(entry.0)) {
            found.retain(|entry| unnamed(entry.0));
        }
        if let Some(number) = number {
            found = found.get(number - 1).copied().into_iter().collect();
        } else if shape.is_signed() && found.iter().any(|entry| entry.1.is_signed()) {
            found.retain(|entry| entry.1.is_signed());
        }
        Ok(found.into_iter().map(|entry| entry.0).collect())
    }

    fn names(&self, kind: Kind) -> impl Iterator<Item = &str> {
        let statements = self.slots.iter().flatten();
        let own = statements.clone().filter(move |statement| statement.kind == kind);
        let groups = statements.filter(move |_| kind == Kind::Group).flat_map(groups);
        own.filter_map(Statement::name).chain(groups).map(|name| &**name)
    }

    fn not_found(&self, change: &Statement) -> Fault {
        let what = format!("{} `{}`", change.kind.noun(), change.title());
        let (verb, help) = match change.action {
            Action::Remove => ("remove", "`remove!` acts only on what `extends!` brings in"),
            _ => ("replace", "to add a new one, move it out of `replace!`"),
        };
        let fault = match change.kind {
            Kind::Profiles | Kind::Wall | Kind::Sphaleron | Kind::Transport => {
                format!("there is no inherited {} to {verb}", change.kind.noun())
            }
            _ => format!("there is no inherited {what} to {verb}"),
        };
        let fault = Fault::new(change.name_place(), fault).help(help);
        match change.name() {
            Some(name) => fault.suggest(name, self.names(change.kind)),
            None => fault,
        }
    }

    fn ambiguous(&self, change: &Statement, slots: &[usize]) -> Fault {
        let message = format!("this matches {} inherited statements", slots.len());
        let matches = slots.iter().filter_map(|&slot| self.slots[slot].as_ref()).take(4);
        let fault = Fault::new(change.place, message);
        matches.fold(fault, |fault, old| fault.related(old.place, "a match")).help(
            "give its name; an automatic one can be removed, as in `remove!(reaction \"a <=> b #2\");`",
        )
    }
}
