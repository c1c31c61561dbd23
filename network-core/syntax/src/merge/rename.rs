//! Changes a name throughout a statement, in its own namespace only.

use crate::ast::{Action, Form, Kind, Statement, Subject, Tree};
use std::rc::Rc;

/// Returns how often the name stood in the statement.
pub fn rename(statement: &mut Statement, kind: Kind, from: &str, to: &Rc<str>) -> usize {
    let is_draft = matches!(statement.kind, Kind::Equation | Kind::Shorthand);
    let mut renamer = Renamer { kind, from, to, is_draft, count: 0 };
    let is_argument = |formal: &Tree| formal.label().is_some_and(|name| **name == *from);
    let is_hidden = kind == Kind::Param && statement.formals().iter().any(is_argument);
    renamer.subject(statement);
    for value in statement.values.iter_mut().filter(|_| !is_hidden) {
        renamer
            .tree(value, if statement.kind == Kind::Charge { Kind::Species } else { Kind::Param });
    }
    for (key, value) in &mut statement.options {
        let namespaces: &[Kind] = match (statement.kind, &*key.text) {
            (kind, "fermion" | "scalar" | "species" | "gaugino" | "up" | "down" | "name")
                if kind.is_lagrangian() =>
            {
                &[]
            }
            (Kind::Species, "partner") => &[Kind::Species],
            (Kind::Reaction | Kind::Source, "name") => &[statement.kind],
            (Kind::Reaction | Kind::Source, "group") => &[Kind::Group],
            (_, "without") => &[Kind::Group, Kind::Reaction],
            (Kind::Sphaleron, "name") => &[Kind::Reaction],
            (_, "breaks" | "latex")
            | (Kind::Uncertain | Kind::UncertainScale, "reason")
            | (Kind::Sphaleron, "of" | "as" | "baryons") => &[],
            (Kind::Transport, "basis" | "collisions") => &[],
            (Kind::Species, key) if key.contains("helicity") => &[],
            (Kind::Reaction, "driven_by") => &[Kind::Species, Kind::Param],
            _ => &[Kind::Param],
        };
        namespaces.iter().for_each(|&names| renamer.tree(value, names));
    }
    renamer.count
}

struct Renamer<'a> {
    kind: Kind,
    from: &'a str,
    to: &'a Rc<str>,
    /// Whether `u` and `mu` take a species.
    is_draft: bool,
    count: usize,
}

impl Renamer<'_> {
    fn subject(&mut self, statement: &mut Statement) {
        let is_label = statement.action == Action::Remove && statement.name().is_some();
        let names = match (statement.kind, &statement.subject) {
            (Kind::Model | Kind::Profiles | Kind::Warn | Kind::Charge | Kind::Shorthand, _)
            | (Kind::Conserved, Subject::One(_)) => {
                return;
            }
            (kind, _) if kind.is_lagrangian() => return,
            (Kind::Param | Kind::Slha | Kind::Uncertain, _) => Kind::Param,
            (Kind::UncertainScale, _) if matches!(self.kind, Kind::Reaction | Kind::Source) => {
                self.kind
            }
            (Kind::UncertainScale, _) => Kind::Group,
            (Kind::Function | Kind::Group, _) => statement.kind,
            (Kind::Reaction | Kind::Source, _) if is_label => statement.kind,
            _ => Kind::Species,
        };
        for tree in statement.subject.trees_mut() {
            match &mut tree.form {
                Form::Call(name, _) if names == Kind::Function => self.name(&mut name.text, names),
                _ => self.tree(tree, names),
            }
            // The coefficients of n_left stand among its species.
            if statement.kind == Kind::Sphaleron && self.kind == Kind::Param {
                self.tree(tree, Kind::Param);
            }
        }
    }

    /// `names` is the namespace of the bare names in the tree.
    fn tree(&mut self, tree: &mut Tree, names: Kind) {
        let mut inner = names;
        match &mut tree.form {
            Form::Name(text) | Form::Text(text) => self.name(text, names),
            Form::Fields(_) => return,
            Form::Call(function, _) => {
                inner = match &*function.text {
                    "k" | "mass" | "D" | "n" => Kind::Species,
                    "u" | "mu" if self.is_draft && self.kind == Kind::Species => Kind::Species,
                    "rate" => Kind::Reaction,
                    "source" => Kind::Source,
                    _ => Kind::Param,
                };
                self.name(&mut function.text, Kind::Function);
            }
            _ => {}
        }
        tree.children_mut().for_each(|child| self.tree(child, inner));
    }

    fn name(&mut self, text: &mut Rc<str>, names: Kind) {
        if names == self.kind && **text == *self.from {
            *text = self.to.clone();
            self.count += 1;
        }
    }
}
