//! `profiles!("wall.txt", v = Phi / sqrt(2));`

use super::file::read_text;
use super::place::place;
use super::rows::{Data, Wall};
use crate::ast::{Form, Kind, Statement, Subject, Tree};
use crate::merge::Model;
use crate::resolve::{Definition, redefine};
use crate::session::{Fault, Session};
use baryo_ir::network::Network;
use std::path::Path;

/// Adds each profile that only the statement names. It is z until the table takes its place.
pub fn declare(model: &mut Model) {
    let Some(statement) = model.all(Kind::Profiles).next().cloned() else { return };
    for (key, _) in &statement.options {
        if &*key.text != "z" && model.all(Kind::Param).all(|param| param.name() != Some(&key.text))
        {
            let leaf = |name| Tree { form: Form::Name(name), place: key.place };
            model.statements.push(Statement {
                kind: Kind::Param,
                place: key.place,
                subject: Subject::One(leaf(key.text.clone())),
                values: vec![leaf("z".into())],
                options: Vec::new(),
                ..statement.clone()
            });
        }
    }
}

/// The network with the statement's table in it, if there is such a statement.
pub fn apply(model: &Model, mut network: Network, session: &mut Session) -> Option<Network> {
    let Some(statement) = model.all(Kind::Profiles).next() else { return Some(network) };
    let Form::Text(path) = &statement.subject_trees()[0].form else {
        return session
            .fail(Fault::new(statement.place, "expected the path of a table, in quotes"));
    };
    let text =
        read_text(Path::new(&**path)).map_err(|reason| format!("cannot read {path}: {reason}"));
    session.files.push(Path::new(&**path).into());
    let placed = text.and_then(|text| {
        let formulas =
            statement.options.iter().map(|(key, tree)| (key.text.to_string(), tree.to_string()));
        // Only the file's own name, so that the model is the same wherever it is read from.
        let name = Path::new(&**path).file_name().unwrap_or_default().to_string_lossy().into();
        place(
            &network,
            &[],
            &Wall { name, data: Data::Text(text.into()), formulas: formulas.collect() },
        )
    });
    let placed = session.take(placed.map_err(|reason| Fault::new(statement.place, reason)))?;
    placed.annotate(&mut network);
    let definitions =
        placed.definitions.into_iter().map(|(param, expr)| (param, Definition::Tree(expr)));
    redefine(&network, &definitions.collect::<Vec<_>>(), session)
}
