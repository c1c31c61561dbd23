//! Applies the files in turn: removals, replacements, then additions.

use super::inherited::Inherited;
use super::model::{Key, Model, Removal, groups, unique_key};
use super::{retain, shadow};
use crate::ast::{Action, Kind, Statement, Tree};
use crate::extends::Layer;
use crate::limits;
use crate::session::{Fault, Place, Session, listed};
use crate::shape::Shape;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::rc::Rc;

/// Renames what a base must give up, so that each file's names mean what they did.
pub fn keep_names(layers: &mut [Layer], in_macro: bool, session: &mut Session) {
    shadow::apply(layers, in_macro, session);
    retain::apply(layers);
}

pub fn merge(layers: Vec<Layer>, session: &mut Session) -> Option<Model> {
    let mut merger = Merger::default();
    for layer in layers {
        merger.apply(layer, session);
        session.succeeded()?;
    }
    let statements = merger.slots.into_iter().flatten().collect();
    let Merger { removed, removed_legs, .. } = merger;
    let model = Model { statements, removed, removed_legs, last_lagrangian_layer: 0 };
    check_counts(&model, session);
    session.succeeded()?;
    check_removed_species(&model, session);
    session.succeeded().map(|()| model)
}

#[derive(Default)]
struct Merger {
    /// A removed statement leaves a gap, so that positions stay valid.
    slots: Vec<Option<Statement>>,
    named: HashMap<Key, usize>,
    removed: HashMap<Key, Removal>,
    removed_legs: HashMap<(Kind, String), Removal>,
}

impl Merger {
    fn apply(&mut self, layer: Layer, session: &mut Session) {
        let (added, changes): (Vec<_>, Vec<_>) =
            layer.statements.into_iter().partition(|statement| statement.action == Action::Add);
        if !changes.is_empty() {
            self.change(changes, &layer.bases, session);
            if session.succeeded().is_none() {
                return;
            }
        }
        for statement in added {
            let result = self.add(statement);
            session.take(result);
        }
    }

    /// Finds every target before it changes any, so that the order of the changes is free.
    fn change(&mut self, changes: Vec<Statement>, bases: &BTreeSet<usize>, session: &mut Session) {
        let inherited = Inherited::new(&self.slots, &self.removed);
        let mut changed: HashMap<usize, &Statement> = HashMap::new();
        let mut searched = HashSet::new();
        for change in &changes {
            let repeated = change.action == Action::Remove
                && change.name().is_some_and(|name| !searched.insert((change.kind, name)));
            if repeated || session.is_full() {
                continue;
            }
            for slot in session.take(inherited.find(change)).unwrap_or_default() {
                let Some(old) = &self.slots[slot] else { continue };
                if !bases.contains(&old.layer) {
                    let fault = Fault::new(change.place, "this changes what another file defines");
                    let fault =
                        fault.related(old.place, "defined in a file that this one does not extend");
                    session.error(fault.help("make one of the two files extend the other"));
                } else if let Some(other) = changed.insert(slot, change)
                    && [other.action, change.action].contains(&Action::Replace)
                {
                    let message = format!("this {} is changed twice", old.kind.noun());
                    let fault = Fault::new(change.place, message).related(other.place, "also here");
                    session.error(fault.help("keep one of the two"));
                }
            }
        }
        let mut changed: Vec<_> = changed.into_iter().collect();
        changed.sort_unstable_by_key(|entry| entry.0);
        for (slot, change) in changed {
            let Some(old) = self.slots[slot].take() else { continue };
            if change.action == Action::Replace {
                self.slots[slot] = Some(replacement(old, change.clone()));
                continue;
            }
            unique_key(&old).and_then(|key| self.named.remove(&key));
            let names = old.name().map(|name| (old.kind, name.clone())).into_iter();
            let removal = Removal { place: change.place, layer: change.layer };
            let groups = groups(&old).map(|group| (Kind::Group, group.clone()));
            self.removed.extend(names.chain(groups).map(|key| (key, removal)));
            if let (None, Ok(Some(shape))) = (old.name(), Shape::of(old.kind, &old.subject)) {
                self.removed_legs.insert((old.kind, shape.sizes), removal);
            }
        }
    }

    fn add(&mut self, statement: Statement) -> Result<(), Fault> {
        if matches!(
            statement.kind,
            Kind::Model | Kind::Charge | Kind::Param | Kind::Species | Kind::Shorthand
        ) || statement.kind.is_field()
        {
            // A family may have put anything where the name stands.
            statement.subject_trees()[0].name(statement.kind.noun())?;
        }
        if let Some(key) = unique_key(&statement) {
            let slot = self.named.get(&key).map(|&slot| &mut self.slots[slot]);
            match slot {
                // A later release may declare an uncertainty that an extension already does.
                Some(Some(old))
                    if matches!(old.kind, Kind::Model | Kind::Uncertain | Kind::UncertainScale)
                        && old.layer != statement.layer =>
                {
                    *old = statement;
                    return Ok(());
                }
                Some(Some(old)) => return Err(redefinition(old, &statement)),
                _ => self.named.insert(key, self.slots.len()),
            };
        }
        self.slots.push(Some(statement));
        Ok(())
    }
}

/// A replacement restates the physics. It keeps the labels that it does not restate.
fn replacement(old: Statement, mut new: Statement) -> Statement {
    let labels: &[&str] = match new.kind {
        Kind::Species => &["partner", "latex"],
        kind if kind.is_field() => &["fermion", "scalar", "species", "up", "down", "latex"],
        _ => &["name", "group"],
    };
    for (key, value) in old.options {
        if labels.contains(&&*key.text) && new.option(&key.text).is_none() {
            new.options.push((key, value));
        }
    }
    Statement { doc: if new.doc.is_empty() { old.doc } else { new.doc }, ..new }
}

fn redefinition(old: &Statement, new: &Statement) -> Fault {
    let keyword = new.kind.keyword();
    let message = match (new.kind, new.name()) {
        (Kind::Model, _) | (_, None) => format!("there is already a `{keyword}!` statement"),
        (kind, Some(name)) => format!("the {} `{name}` is already defined", kind.noun()),
    };
    let help = match new.kind {
        Kind::Charge => "list only the charges that are new".into(),
        _ if old.layer != new.layer => {
            format!("to change an inherited definition, write `replace! {{ {keyword}!(…); }}`")
        }
        _ if old.place.start == new.place.start => {
            "paste the family's variable into the name, as in `x[i]`, or move this out of the family".into()
        }
        Kind::Model => "keep one of the two".into(),
        _ => "keep one of the two; only a file that extends this one can `replace!` it".into(),
    };
    Fault::new(new.name_place(), message).related(old.name_place(), "first defined here").help(help)
}

fn check_counts(model: &Model, session: &mut Session) {
    for (kind, what, limit) in [
        (Kind::Param, "parameters", limits::PARAMS),
        (Kind::Species, "species", limits::SPECIES),
        (Kind::Reaction, "reactions", limits::REACTIONS),
        (Kind::Source, "sources", limits::REACTIONS),
        (Kind::Conserved, "assertions of one kind", limits::ASSERTIONS),
        (Kind::Equilibrium, "assertions of one kind", limits::ASSERTIONS),
    ] {
        if let Some(extra) = model.all(kind).nth(limit) {
            session.error(Fault::past_limit(extra.place, what, limit));
        }
    }
}

/// No reaction goes unasked with a species, since that would change the physics of the others.
fn check_removed_species(model: &Model, session: &mut Session) {
    fn names<'a>(tree: &'a Tree, found: &mut HashSet<&'a Rc<str>>) {
        found.extend(tree.label());
        tree.children().for_each(|child| names(child, found));
    }
    if !model.removed.keys().any(|key| key.0 == Kind::Species) {
        return;
    }
    let present: HashSet<_> = model.all(Kind::Species).filter_map(Statement::name).collect();
    let mut users = BTreeMap::<_, (Place, Vec<&Statement>)>::new();
    for statement in model.all(Kind::Reaction).chain(model.all(Kind::Source)) {
        let mut found = HashSet::new();
        statement.subject_trees().iter().for_each(|tree| names(tree, &mut found));
        for name in found.into_iter().filter(|name| !present.contains(name)) {
            let removal = model.removed.get(&(Kind::Species, name.clone()));
            if let Some(removal) = removal.filter(|removal| removal.layer > statement.layer) {
                users.entry(name).or_insert((removal.place, Vec::new())).1.push(statement);
            }
        }
    }
    for (name, (place, users)) in users.into_iter().take(limits::DIAGNOSTICS) {
        let titles = users.iter().map(|user| format!("{} {}", user.kind.keyword(), user.title()));
        let fault = Fault::new(place, format!("the species `{name}` is removed but still in use"));
        let fault = fault.related(users[0].place, "used here");
        session.error(fault.help(format!("also remove or replace {}", listed(titles))));
    }
}
