//! The state that every part of reading a Lagrangian shares.

use super::scope::Scope;
use crate::ast::{Form, Name, Tree};
use crate::session::{Fault, Place, Session};
use baryo_lagrangian::{Origin, Problem, Theory};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// A field by its number, and whether it is conjugated.
pub type Leg = (usize, bool);

pub struct Reader<'a> {
    pub scope: Scope<'a>,
    pub session: &'a mut Session,
    pub theory: Theory,
    /// What each name of a field or a particle stands for.
    pub names: BTreeMap<Rc<str>, (Leg, Place)>,
    /// The scalar of each chiral superfield.
    pub superfields: BTreeMap<Rc<str>, (usize, Place)>,
    /// The charges of the U(1)s that `charges!` does not declare.
    pub new_charges: Vec<Name>,
    /// The parameters in couplings and vevs that are taken not to depend on z.
    pub constants: BTreeSet<Rc<str>>,
    /// What each [`Origin`] stands for.
    places: Vec<Place>,
}

impl<'a> Reader<'a> {
    pub fn new(scope: Scope<'a>, session: &'a mut Session) -> Self {
        let velocity = scope.wall.and_then(|wall| wall.option("velocity"));
        let theory = Theory {
            charges: scope.charges.iter().map(|name| name.to_string()).collect(),
            // The wall is missed later, with a better message.
            velocity: velocity.map_or("0".into(), factor_text),
            has_moments: scope.has_moments,
            ..Theory::default()
        };
        let (names, superfields, new_charges, constants, places) = Default::default();
        Self { scope, session, theory, names, superfields, new_charges, constants, places }
    }

    pub fn origin(&mut self, place: Place) -> Origin {
        self.places.push(place);
        Origin(self.places.len() - 1)
    }

    pub fn place(&self, origin: Origin) -> Place {
        self.places[origin.0]
    }

    pub fn fault(&self, problem: Problem) -> Fault {
        Fault::new(self.place(problem.origin), problem.message).help(problem.help)
    }

    /// The field that `H` or `H*` names. A superfield's name may be that of its fermion too, and
    /// then means the scalar only if `is_scalar`.
    pub fn leg(&self, tree: &Tree, is_scalar: bool) -> Result<Leg, Fault> {
        let (name, is_starred) = starred(tree)?;
        let component = self.names.get(&name.text).map(|entry| entry.0);
        let scalar = self.superfields.get(&name.text).map(|entry| (entry.0, false));
        let found = if is_scalar { scalar.or(component) } else { component.or(scalar) };
        let (field, is_conjugate) = found.ok_or_else(|| {
            let known = self.names.keys().chain(self.superfields.keys()).map(|name| &**name);
            Fault::new(name.place, format!("there is no field `{}`", name.text))
                .help("declare it with `weyl!`, `scalar!` or `chiral!`; a coupling stands outside the bracket")
                .suggest(&name.text, known)
        })?;
        Ok((field, is_conjugate != is_starred))
    }
}

/// The name in `H` or `H*`, and whether it has the star.
pub fn starred(tree: &Tree) -> Result<(Name, bool), Fault> {
    match &tree.form {
        Form::Fields(fields) if fields.len() == 1 => match &fields[0].form {
            Form::Neg(field) => starred(field).map(|(name, is_starred)| (name, !is_starred)),
            _ => starred(&fields[0]),
        },
        _ => Ok((tree.name("field")?, false)),
    }
}

/// A tree as text that needs no brackets wherever it stands.
pub fn factor_text(tree: &Tree) -> String {
    match tree.form {
        Form::Neg(_) | Form::Power(_) | Form::Chain(_) => format!("({tree})"),
        _ => tree.to_string(),
    }
}
