//! What the rest of a model says of the names in its Lagrangian.

use crate::ast::{Action, Form, Kind, Statement, Tree};
use crate::extends::Layer;
use crate::merge::Key;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

pub struct Scope<'a> {
    /// The last definition of each parameter and function.
    definitions: HashMap<Key, &'a Statement>,
    /// Those that depend on z.
    varying: HashSet<Key>,
    /// Those that may be complex.
    complex: HashSet<Key>,
    /// The charges that `charges!` declares.
    pub charges: Vec<Rc<str>>,
    pub wall: Option<&'a Statement>,
    pub has_moments: bool,
}

impl<'a> Scope<'a> {
    pub fn new(layers: &'a [Layer]) -> Self {
        let (mut definitions, mut charges, mut wall) = (HashMap::new(), Vec::new(), None);
        let (mut has_moments, mut tabulated) = (false, Vec::<Rc<str>>::new());
        for layer in layers {
            let (removed, others): (Vec<_>, Vec<_>) =
                layer.statements.iter().partition(|s| s.action == Action::Remove);
            for statement in removed.into_iter().chain(others) {
                match (statement.kind, statement.action, statement.name()) {
                    (Kind::Charge, Action::Remove, name) => charges.retain(|old| Some(old) != name),
                    (Kind::Charge, _, Some(name)) if !charges.contains(name) => {
                        charges.push(name.clone())
                    }
                    (kind, Action::Remove, Some(name)) => {
                        _ = definitions.remove(&(kind, name.clone()))
                    }
                    (kind @ (Kind::Param | Kind::Function), _, Some(name)) => {
                        definitions.insert((kind, name.clone()), statement);
                    }
                    (Kind::Wall, ..) => wall = Some(statement),
                    (Kind::Transport, ..) => has_moments = true,
                    (Kind::Profiles, ..) => {
                        tabulated
                            .extend(statement.options.iter().map(|option| option.0.text.clone()));
                    }
                    _ => {}
                }
            }
        }
        let makers = ["complex", "cis"].map(|name| (Kind::Function, name.into())).into();
        let profiles =
            tabulated.iter().cloned().chain(["z".into()]).map(|name| (Kind::Param, name));
        let varying = users(&definitions, profiles.collect(), may_vary);
        let complex = users(&definitions, makers, may_be_complex);
        Self { definitions, varying, complex, charges, wall, has_moments }
    }

    pub fn definition(&self, kind: Kind, name: &str) -> Option<&'a Statement> {
        self.definitions.get(&(kind, name.into())).copied()
    }

    pub fn varies(&self, tree: &Tree) -> bool {
        mentions(tree, may_vary).iter().any(|key| self.varying.contains(key))
    }

    pub fn is_complex(&self, tree: &Tree) -> bool {
        mentions(tree, may_be_complex).iter().any(|key| self.complex.contains(key))
    }
}

/// Whether a function of profiles may be a profile itself.
fn may_vary(function: &str) -> bool {
    function != "ahead"
}

/// Whether a function of complex numbers may be complex itself.
fn may_be_complex(function: &str) -> bool {
    !matches!(
        function,
        "re" | "im"
            | "abs"
            | "arg"
            | "mass2_light"
            | "mass2_heavy"
            | "m2_dtheta_light"
            | "m2_dtheta_heavy"
    )
}

/// The names in a tree, except those in the arguments of a function that is not `entered`.
fn mentions(tree: &Tree, is_entered: fn(&str) -> bool) -> Vec<Key> {
    let (mut found, mut pending) = (Vec::new(), vec![tree]);
    while let Some(tree) = pending.pop() {
        match &tree.form {
            Form::Name(name) => found.push((Kind::Param, name.clone())),
            Form::Call(name, _)
                if !is_entered(&name.text) || matches!(&*name.text, "k" | "mass" | "D") =>
            {
                continue;
            }
            Form::Call(name, _) => found.push((Kind::Function, name.text.clone())),
            _ => {}
        }
        pending.extend(tree.children());
    }
    found
}

/// `roots`, and every definition that uses one of them, directly or not.
fn users(
    definitions: &HashMap<Key, &Statement>,
    mut roots: Vec<Key>,
    is_entered: fn(&str) -> bool,
) -> HashSet<Key> {
    let mut direct = HashMap::<Key, Vec<&Key>>::new();
    for (user, statement) in definitions {
        let is_formal = |key: &Key| {
            key.0 == Kind::Param
                && statement.formals().iter().any(|formal| formal.label() == Some(&key.1))
        };
        for used in
            mentions(&statement.values[0], is_entered).into_iter().filter(|key| !is_formal(key))
        {
            direct.entry(used).or_default().push(user);
        }
    }
    let mut found = HashSet::new();
    while let Some(key) = roots.pop() {
        roots.extend(direct.remove(&key).into_iter().flatten().cloned());
        found.insert(key);
    }
    found
}
