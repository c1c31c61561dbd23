//! The namespaces.

use crate::ast::{Kind, Statement};
use crate::builtin::Builtin;
use crate::limits;
use crate::merge::Model;
use crate::session::{Fault, Place, Session};
use crate::shape::Shape;
use baryo_ir::network::Network;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

const DECLARED: [Kind; 5] =
    [Kind::Param, Kind::Species, Kind::Charge, Kind::Function, Kind::Shorthand];

#[derive(Default)]
struct Namespace<'a> {
    indices: HashMap<Rc<str>, usize>,
    /// The names of a finished network have no statements.
    entries: Vec<(Rc<str>, Option<&'a Statement>)>,
}

pub struct Names<'a> {
    /// For each species, whether it has a mass.
    pub has_mass: Vec<bool>,
    spaces: [Namespace<'a>; Kind::ALL.len()],
    /// The reactions in each group. A group of sources alone has none.
    pub groups: Vec<Vec<usize>>,
    /// The unnamed reactions, indexed when one is first called by its legs in another order.
    by_legs: OnceCell<HashMap<(Shape, usize), usize>>,
}

impl Default for Names<'_> {
    fn default() -> Self {
        let (has_mass, groups, by_legs) = Default::default();
        Self { has_mass, spaces: Kind::ALL.map(|_| Namespace::default()), groups, by_legs }
    }
}

impl<'a> Names<'a> {
    pub fn new(model: &'a Model, session: &mut Session) -> Self {
        let has_mass = |species: &Statement| {
            ["mass", "mass2", "fermions", "scalars"].iter().any(|key| species.option(key).is_some())
        };
        let mut names =
            Self { has_mass: model.all(Kind::Species).map(has_mass).collect(), ..Self::default() };
        for statement in model.statements.iter().filter(|s| DECLARED.contains(&s.kind)) {
            let (kind, Some(name)) = (statement.kind, statement.name()) else { continue };
            let built_in = match kind {
                Kind::Param | Kind::Shorthand => matches!(&**name, "z" | "pi"),
                Kind::Function => Builtin::reserved(name).is_some(),
                _ => false,
            };
            if built_in {
                let fault = Fault::new(statement.place, format!("the name `{name}` is built in"));
                session.error(fault.help(format!("give the {} another name", kind.noun())));
            }
            if names.declare(kind, name, Some(statement)) == limits::CHARGES && kind == Kind::Charge
            {
                session.error(Fault::past_limit(statement.place, "charges", limits::CHARGES));
            }
        }
        names
    }

    /// The names that an expression can use in a finished network.
    pub fn of(network: &Network) -> Self {
        let has_mass = network.species.iter().map(|species| species.mass.is_some()).collect();
        let mut names = Self { has_mass, ..Self::default() };
        let params = network.params.iter().map(|param| (Kind::Param, &param.name));
        let species = network.species.iter().map(|species| (Kind::Species, &species.name));
        let functions = network.functions.iter().map(|function| (Kind::Function, &function.name));
        for (kind, name) in params.chain(species).chain(functions) {
            names.declare(kind, &name.as_str().into(), None);
        }
        names
    }

    /// The built-in function that a call means, if it does not mean one of the model's own.
    pub fn builtin(&self, name: &str) -> Option<Builtin> {
        Builtin::reserved(name)
            .or_else(|| Builtin::newer(name).filter(|_| !self.has(Kind::Function, name)))
    }

    /// The index of a name, which is added if it is new.
    pub fn declare(
        &mut self,
        kind: Kind,
        name: &Rc<str>,
        statement: Option<&'a Statement>,
    ) -> usize {
        let space = &mut self.spaces[kind as usize];
        *space.indices.entry(name.clone()).or_insert_with(|| {
            space.entries.push((name.clone(), statement));
            space.entries.len() - 1
        })
    }

    /// Gives a parameter a second name.
    pub fn alias(&mut self, name: &str, index: usize) {
        self.spaces[Kind::Param as usize].indices.insert(name.into(), index);
    }

    pub fn index(&self, kind: Kind, name: &str) -> Option<usize> {
        let exact = self.spaces[kind as usize].indices.get(name).copied();
        exact.or_else(|| (kind == Kind::Reaction).then(|| self.reaction_with_legs(name))?)
    }

    /// An automatic name stands for its reaction in any order and in either direction.
    fn reaction_with_legs(&self, name: &str) -> Option<usize> {
        let legs = |name: &str| Shape::of_automatic_name(Kind::Reaction, name);
        let by_legs = self.by_legs.get_or_init(|| {
            let all = self.spaces[Kind::Reaction as usize].entries.iter().enumerate();
            let unnamed = all.filter(|(_, entry)| entry.1.and_then(Statement::name).is_none());
            unnamed.filter_map(|(index, entry)| Some((legs(&entry.0)?, index))).collect()
        });
        by_legs.get(&legs(name)?).copied()
    }

    pub fn has(&self, kind: Kind, name: &str) -> bool {
        self.index(kind, name).is_some()
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.spaces[kind as usize].entries.len()
    }

    pub fn statement(&self, kind: Kind, index: usize) -> &'a Statement {
        self.spaces[kind as usize].entries[index]
            .1
            .expect("only a model's text is asked for its statements")
    }

    /// Where a parameter's value or another declaration stands, if there is a text.
    pub fn place(&self, kind: Kind, index: usize) -> Option<Place> {
        let statement = self.spaces[kind as usize].entries[index].1?;
        Some(if kind == Kind::Param { statement.values[0].place } else { statement.place })
    }

    pub fn name(&self, kind: Kind, index: usize) -> &str {
        &self.spaces[kind as usize].entries[index].0
    }

    pub fn list(&self, kind: Kind) -> impl Iterator<Item = &str> {
        self.spaces[kind as usize].entries.iter().map(|entry| &*entry.0)
    }
}
