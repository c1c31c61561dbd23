//! Expands a Lagrangian into ordinary statements.
//!
//! The Lagrangian of all files is merged first, so that an extension's fields change what follows
//! for those of its base. What is derived then acts as a file that every other one extends, so that
//! any of them can replace or remove its statements.

mod couplings;
mod fields;
mod inputs;
mod options;
mod quote;
mod reader;
mod scope;
mod terms;

use crate::ast::{Form, Kind, Statement, Tree};
use crate::extends::Layer;
use crate::merge::{self, Model};
use crate::session::Session;
use baryo_lagrangian::Coefficients;
use reader::Reader;
use scope::Scope;
use std::collections::HashSet;

/// The layer of the derived statements.
pub const DERIVED: usize = 0;

/// `(a * b)` is a bracket of fields if it names one, and otherwise a product of parameters.
pub fn tell_brackets_apart(layers: &mut [Layer]) {
    let statements = layers.iter().flat_map(|layer| &layer.statements);
    let fields: HashSet<_> = statements.flat_map(fields::declared_names).collect();
    let is_field = |tree: &Tree| matches!(&tree.form, Form::Name(name) if fields.contains(name));
    let statements = layers.iter_mut().flat_map(|layer| &mut layer.statements);
    for terms in statements.filter(|s| s.kind.has_terms()).flat_map(|s| &mut s.values) {
        terms.walk_mut(&mut |tree| {
            if let Some(product) = tree.product().filter(|_| !tree.parts().any(is_field)) {
                *tree = product;
            }
        });
    }
}

/// Merges the files, with their Lagrangian expanded if they have one.
pub fn merge(
    mut layers: Vec<Layer>,
    session: &mut Session,
) -> Option<(Model, Option<Coefficients>)> {
    let decides = |s: &Statement| s.kind.is_lagrangian() || s.kind == Kind::Transport;
    let last = layers.iter().rposition(|layer| layer.statements.iter().any(decides));
    let own_part = |layer: &mut Layer| Layer {
        statements: layer.statements.extract_if(.., |s| s.kind.is_lagrangian()).collect(),
        bases: layer.bases.clone(),
        is_shipped: layer.is_shipped,
    };
    let stated = merge::merge(layers.iter_mut().map(own_part).collect(), session)?;
    if stated.statements.is_empty() {
        return Some((merge::merge(layers, session)?, None));
    }
    let (derived, coefficients) = derive(&stated, Scope::new(&layers), session)?;

    for layer in &mut layers {
        layer.statements.iter_mut().for_each(|statement| statement.layer += 1);
        layer.bases = layer.bases.iter().map(|base| base + 1).chain([DERIVED]).collect();
    }
    layers.insert(DERIVED, Layer { statements: derived, bases: [].into(), is_shipped: true });
    let mut model = merge::merge(layers, session)?;
    model.last_lagrangian_layer = last.map_or(0, |layer| layer + 1);
    model.statements.sort_by_key(|statement| match statement.kind {
        Kind::Species | Kind::Reaction | Kind::Source => false,
        _ => statement.layer == DERIVED,
    });
    Some((model, Some(coefficients)))
}

fn derive(
    stated: &Model,
    scope: Scope,
    session: &mut Session,
) -> Option<(Vec<Statement>, Coefficients)> {
    let mut reader = Reader::new(scope, session);
    reader.groups_and_fields(stated)?;
    reader.terms(stated);
    reader.inputs(stated);
    reader.session.succeeded()?;
    let derivation = baryo_lagrangian::derive(std::mem::take(&mut reader.theory));
    let derivation = derivation.map_err(|problem| reader.fault(problem));
    let derivation = reader.session.take(derivation)?;
    for warning in derivation.warnings {
        reader.session.warn(reader.fault(warning));
    }
    Some((reader.quote(derivation.lines, stated)?, derivation.coefficients))
}
