//! Applies each file to those that it extends: removals, replacements, then additions.

use super::ast::{Action, Form, Kind, Statement, Tree};
use super::extends::Layer;
use super::session::{Fault, Place, Session, listed};
use super::shape::Shape;
use super::{lex, limits, parse};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

type Key = (Kind, Rc<str>);

/// The statements that remain, in which no name is defined twice.
pub struct Model {
    pub statements: Vec<Statement>,
    pub removed: HashMap<Key, Removal>,
}

#[derive(Clone, Copy)]
pub struct Removal {
    pub place: Place,
    pub layer: usize,
}

impl Model {
    pub fn all(&self, kind: Kind) -> impl Iterator<Item = &Statement> {
        self.statements.iter().filter(move |statement| statement.kind == kind)
    }
}

pub fn merge(
    layers: Vec<Layer>,
    overrides: &[(String, String)],
    session: &mut Session,
) -> Option<Model> {
    let mut merger = Merger::default();
    for layer in layers {
        merger.apply(layer, session);
        session.succeeded()?;
    }
    for (name, expr) in overrides {
        merger.set(name, expr, session);
    }
    let statements = merger.slots.into_iter().flatten().collect();
    let model = Model { statements, removed: merger.removed };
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
}

/// The name under which a statement may be defined only once.
fn unique_key(statement: &Statement) -> Option<Key> {
    match statement.kind {
        Kind::Model | Kind::Wall | Kind::Sphaleron => Some((statement.kind, "".into())),
        Kind::Warn | Kind::Conserved | Kind::Equilibrium => None,
        // Any number of statements may give values to one charge.
        Kind::Charge if !statement.values.is_empty() => None,
        kind => Some((kind, statement.name()?.clone())),
    }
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
        let inherited = Inherited::new(self);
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
        }
    }

    fn add(&mut self, statement: Statement) -> Result<(), Fault> {
        if matches!(statement.kind, Kind::Model | Kind::Charge | Kind::Param | Kind::Species) {
            // A family may have put anything where the name stands.
            statement.subject_trees()[0].name(statement.kind.noun())?;
        }
        if let Some(key) = unique_key(&statement) {
            let slot = self.named.get(&key).map(|&slot| &mut self.slots[slot]);
            match slot {
                Some(Some(old)) if old.kind == Kind::Model && old.layer != statement.layer => {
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

    fn set(&mut self, name: &str, expr: &str, session: &mut Session) {
        let text = format!("--set {name}={expr}");
        let title: String = text.chars().take(80).collect();
        let slot = self.named.get(&(Kind::Param, name.trim().into()));
        let Some(param) = slot.and_then(|&slot| self.slots[slot].as_mut()) else {
            let name: String = name.chars().take(limits::NAME_BYTES).collect();
            let fault = Fault::new(None, format!("`{title}`: there is no parameter `{name}`"));
            return session.error(fault.suggest(&name, self.names(Kind::Param)));
        };
        let text = format!("--set {}={expr}", name.trim());
        let tokens = lex::lex(&title, &text, text.len() - expr.len(), session);
        if let Some(tree) = tokens.and_then(|tokens| parse::expression(tokens, session)) {
            param.values = vec![tree];
        }
    }

    fn names(&self, kind: Kind) -> impl Iterator<Item = &str> {
        let statements = self.slots.iter().flatten();
        let own = statements.clone().filter(move |statement| statement.kind == kind);
        let groups = statements.filter(move |_| kind == Kind::Group).flat_map(groups);
        own.filter_map(Statement::name).chain(groups).map(|name| &**name)
    }
}

/// What `replace!` and `remove!` can refer to.
struct Inherited<'a> {
    merger: &'a Merger,
    by_name: HashMap<Key, Vec<usize>>,
    by_legs: HashMap<(Kind, String), Vec<(usize, Shape)>>,
}

impl<'a> Inherited<'a> {
    fn new(merger: &'a Merger) -> Self {
        let mut inherited = Self { merger, by_name: HashMap::new(), by_legs: HashMap::new() };
        for (slot, statement) in merger.slots.iter().enumerate() {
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

    fn find(&self, change: &Statement) -> Result<Vec<usize>, Fault> {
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
            [] if removing && key.is_some_and(|key| self.merger.removed.contains_key(&key)) => {}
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
        let unnamed =
            |slot: usize| self.merger.slots[slot].as_ref().and_then(Statement::name).is_none();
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

    fn not_found(&self, change: &Statement) -> Fault {
        let what = format!("{} `{}`", change.kind.noun(), change.title());
        let (verb, help) = match change.action {
            Action::Remove => ("remove", "`remove!` acts only on what `extends!` brings in"),
            _ => ("replace", "to add a new one, move it out of `replace!`"),
        };
        let fault = match change.kind {
            Kind::Wall | Kind::Sphaleron => {
                format!("there is no inherited {} to {verb}", change.kind.noun())
            }
            _ => format!("there is no inherited {what} to {verb}"),
        };
        let fault = Fault::new(change.name_place(), fault).help(help);
        match change.name() {
            Some(name) => fault.suggest(name, self.merger.names(change.kind)),
            None => fault,
        }
    }

    fn ambiguous(&self, change: &Statement, slots: &[usize]) -> Fault {
        let message = format!("this matches {} inherited statements", slots.len());
        let matches = slots.iter().filter_map(|&slot| self.merger.slots[slot].as_ref()).take(4);
        let fault = Fault::new(change.place, message);
        matches.fold(fault, |fault, old| fault.related(old.place, "a match")).help(
            "give its name; an automatic one can be removed, as in `remove!(reaction \"a <=> b #2\");`",
        )
    }
}

fn groups(statement: &Statement) -> impl Iterator<Item = &Rc<str>> {
    let option = statement.option("group").filter(|_| statement.kind != Kind::Species);
    option.into_iter().flat_map(Tree::addends).filter_map(Tree::label)
}

/// A replacement restates the physics. It keeps the labels that it does not restate.
fn replacement(old: Statement, mut new: Statement) -> Statement {
    let labels: &[&str] = match new.kind {
        Kind::Species => &["partner", "latex"],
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
    let mut users = std::collections::BTreeMap::<_, (Place, Vec<&Statement>)>::new();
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
