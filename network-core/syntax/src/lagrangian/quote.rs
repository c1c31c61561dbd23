//! Reads the derived statements, and gives each part the place in the user's text that it comes from.

use super::couplings::AHEAD;
use super::reader::{Reader, factor_text};
use crate::ast::{Form, Item, Kind, Name, Statement, Tree};
use crate::merge::Model;
use crate::resolve::WIDTHS_AHEAD;
use crate::session::{Fault, Place, Session};
use crate::{lex, parse};
use baryo_lagrangian::Line;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// The first place of each name and Rust function in the user's expressions.
type Mentions<'a> = HashMap<&'a str, &'a Tree>;

impl Reader<'_> {
    pub fn quote(&mut self, lines: Vec<Line>, stated: &Model) -> Option<Vec<Statement>> {
        self.check_builtins()?;
        let first = stated.statements.first()?.place;
        // The last wins. Only a scattering can name a species, and so name one that there is not.
        let users = stated.statements.iter().chain(self.scope.wall).rev();
        let users = users.chain(stated.all(Kind::Scattering));
        let parts = users.flat_map(Statement::trees).flat_map(Tree::parts);
        let mentions: Mentions = parts.filter_map(|part| Some((spelling(part)?, part))).collect();

        let charges = self
            .new_charges
            .iter()
            .map(|name| (format!("charges!({});", name.text), String::new(), name.place));
        let lines = lines.into_iter().map(|line| (line.text, line.doc, self.place(line.origin)));
        // The sources hold the slopes of those couplings alone that depend on z now.
        let constants = Vec::from_iter(self.constants.iter().cloned()).join(", ");
        let guard = (format!("assert_constant!({constants});"), String::new(), first);
        let guard = Some(guard).filter(|_| !constants.is_empty());
        let mut statements = Vec::new();
        for (text, doc, place) in charges.chain(lines).chain(guard).collect::<Vec<_>>() {
            statements.push(Statement { doc, ..self.session.take(read(&text, place, &mentions))? });
        }
        self.define_values_ahead(&mut statements)?;
        Some(statements)
    }

    /// The derived text calls some functions that a model may define for itself.
    fn check_builtins(&mut self) -> Option<()> {
        let mut names = ["cis", "complex", "conj", "re", "im", "arg", "ahead"].into_iter();
        let Some(own) = names.find_map(|name| self.scope.definition(Kind::Function, name)) else {
            return Some(());
        };
        let message =
            format!("a model with a Lagrangian needs the built-in function `{}`", own.title());
        self.session.fail(Fault::new(own.place, message).help("rename yours"))
    }

    /// Adds each `x_ahead` that is used and that the model does not define.
    fn define_values_ahead(&mut self, statements: &mut Vec<Statement>) -> Option<()> {
        let (mut next, mut seen) = (0, HashSet::new());
        while let Some(statement) = statements.get(next) {
            next += 1;
            let names =
                statement.trees().flat_map(Tree::parts).filter_map(|part| part.name("").ok());
            for name in names
                .filter(|name| name.text.ends_with(AHEAD) && seen.insert(name.text.clone()))
                .collect::<Vec<_>>()
            {
                let definition = self.value_ahead(&name);
                statements.extend(self.session.take(definition)?);
            }
        }
        Some(())
    }

    fn value_ahead(&self, name: &Name) -> Result<Option<Statement>, Fault> {
        let profile: Rc<str> = name.text[..name.text.len() - AHEAD.len()].into();
        let is_profile =
            self.scope.varies(&Tree { form: Form::Name(profile.clone()), place: name.place });
        if !is_profile || self.scope.definition(Kind::Param, &name.text).is_some() {
            return Ok(None);
        }
        let width = self.scope.wall.and_then(|wall| wall.option("width"));
        let (value, doc) = match &*profile {
            "z" => (
                format!("-{WIDTHS_AHEAD} * {}", width.map_or("1".into(), factor_text)),
                "A place far ahead of the wall.".into(),
            ),
            _ => (format!("ahead({profile})"), format!("{profile} far ahead of the wall.")),
        };
        let parts = width.into_iter().flat_map(Tree::parts);
        let mentions = parts.filter_map(|part| Some((spelling(part)?, part))).collect();
        let statement = read(&format!("param!({} = {value});", name.text), name.place, &mentions)?;
        Ok(Some(Statement { doc, ..statement }))
    }
}

fn spelling(tree: &Tree) -> Option<&str> {
    match &tree.form {
        Form::Name(name) => Some(name),
        Form::Call(name, _) => Some(&name.text),
        Form::Rust(path, _) => Some(&path.text),
        _ => None,
    }
}

fn read(text: &str, place: Place, mentions: &Mentions) -> Result<Statement, Fault> {
    let scratch = &mut Session::default();
    let items = lex::lex("", text, 0, scratch).map(|tokens| parse::items(tokens, scratch));
    let Some(Item::Statement(mut statement)) = items.and_then(|mut items| items.pop()) else {
        let cause = scratch.errors.list.first().map_or("", |fault| &fault.0.message);
        return Err(Fault::new(
            place,
            format!("what follows from this cannot be written out: {cause}"),
        ));
    };
    statement.place = place;
    statement.options.iter_mut().for_each(|option| option.0.place = place);
    let mut relocate = |tree: &mut Tree| {
        let original = spelling(tree).and_then(|name| mentions.get(name));
        tree.place = original.map_or(place, |original| original.place);
        match (&mut tree.form, original.map(|original| &original.form)) {
            (Form::Call(name, _), Some(Form::Call(own, _))) => name.place = own.place,
            (Form::Call(name, _), _) => name.place = place,
            (Form::Rust(path, _), Some(Form::Rust(own, _))) => *path = own.clone(),
            _ => {}
        }
    };
    statement.trees_mut().for_each(|tree| tree.walk_mut(&mut relocate));
    Ok(statement)
}
