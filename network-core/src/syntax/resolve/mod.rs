//! From statements to a network: names become indices, and trees become expressions.
//!
//! A function here that returns `None` has reported why, or knows that the cause was reported
//! where it arose. Its caller goes on with whatever does not depend on it.

mod claims;
mod derivative;
mod expression;
mod externals;
mod names;
mod order;
mod reactions;
mod species;

use super::ast::{Kind, Statement, Tree};
use super::merge::Model;
use super::session::{Fault, Place, Session, listed};
use crate::network::{Expr, Network, Param, Sphaleron, Wall};
use externals::Externals;
use names::Names;
use order::Definition;
use std::collections::{HashMap, HashSet};

pub struct Resolved {
    pub network: Network,
    pub external_paths: Vec<syn::Path>,
    /// The statement behind each of the network's assertions.
    pub assertion_places: Vec<Place>,
}

pub fn resolve(model: &Model, allow_rust: bool, session: &mut Session) -> Option<Resolved> {
    let written = externals::written(model);
    let resolved = resolve_with(written.clone(), model, allow_rust, session)?;
    // A path may stand only in a `function!` that nothing calls, or in an argument that is dropped.
    let called = externals::called(written, &resolved.network);
    if called.len() == resolved.network.externals.len() {
        return Some(resolved);
    }
    resolve_with(called, model, allow_rust, session)
}

fn resolve_with<'a>(
    externals: Externals<'a>,
    model: &'a Model,
    allow_rust: bool,
    session: &'a mut Session,
) -> Option<Resolved> {
    let names = Names::new(model, session);
    session.succeeded()?;
    let resolver = Resolver {
        params: vec![None; names.count(Kind::Param)],
        ranks: vec![0; names.count(Kind::Param)],
        sound_functions: vec![false; names.count(Kind::Function)],
        slopes: HashMap::new(),
        unknown: HashSet::new(),
        optional_from: None,
        nameless: HashSet::new(),
        work: 0,
        size: 0,
        externals,
        model,
        session,
        allow_rust,
        names,
    };
    resolver.network()
}

struct Resolver<'a> {
    model: &'a Model,
    session: &'a mut Session,
    allow_rust: bool,
    names: Names<'a>,
    /// `None` until a parameter is resolved, and for good if it is faulty.
    params: Vec<Option<Param>>,
    /// Each parameter ranks after those that it uses.
    ranks: Vec<usize>,
    sound_functions: Vec<bool>,
    externals: Externals<'a>,
    /// The z-derivatives of the profiles that `dz` has met.
    slopes: HashMap<usize, Expr>,
    /// An unknown name is reported at its first use only.
    unknown: HashSet<(Kind, String)>,
    /// The layer of what is being resolved, if that may go away with a name that it mentions.
    optional_from: Option<usize>,
    /// Reactions or sources, if one of them is too faulty to have a name.
    nameless: HashSet<Kind>,
    /// The nodes visited and the nodes kept, for the limits.
    work: usize,
    size: usize,
}

impl<'a> Resolver<'a> {
    fn network(mut self) -> Option<Resolved> {
        let title = self.only(Kind::Model, "model!(my_model);");
        self.definitions();
        let (species, charges) = self.species();
        let reactions = self.reactions(&charges);
        let sources = self.sources();
        let (wall, sphaleron) = (self.wall(), self.sphaleron());
        let cautions = self.cautions();
        let (assertions, assertion_places) = self.assertions(&charges).into_iter().unzip();
        let (drafts, slha) = (self.drafts(), self.slha_rules());
        self.session.succeeded()?;

        let network = Network {
            name: title?.name()?.to_string(),
            doc: title?.doc.clone(),
            charges: charges.columns.into_iter().map(|charge| charge.name).collect(),
            params: self.params.into_iter().collect::<Option<_>>()?,
            species: species?,
            reactions: reactions?,
            sources: sources?,
            wall: wall?,
            sphaleron: sphaleron?,
            externals: self.externals.keys().map(|path| (*path).into()).collect(),
            cautions,
            assertions,
            drafts,
            slha,
        };
        let external_paths = self.externals.values().map(|entry| entry.1.clone()).collect();
        Some(Resolved { network, external_paths, assertion_places })
    }

    /// Resolves the parameters and checks the functions, each after those that it uses.
    fn definitions(&mut self) {
        for (rank, definition) in order::order(&self.names, self.session).into_iter().enumerate() {
            match definition {
                Definition::Param(index) => {
                    self.ranks[index] = rank;
                    self.params[index] = self.param(self.names.statement(Kind::Param, index));
                }
                Definition::Function(index) => {
                    let function = self.names.statement(Kind::Function, index);
                    self.sound_functions[index] = self.check_function(function).is_some();
                }
                _ => {}
            }
        }
    }

    fn param(&mut self, statement: &'a Statement) -> Option<Param> {
        let value = self.expression(&statement.values[0])?;
        let (name, doc) = (statement.name()?.to_string(), statement.doc.clone());
        Some(Param { name, doc, is_profile: self.is_profile(&value), value })
    }

    fn wall(&mut self) -> Option<Wall> {
        let statement = self.only(Kind::Wall, "wall!(velocity = v_w, width = L_w);")?;
        let known = self.check_options(statement, &["velocity", "width", "diffusion_time"]);
        let velocity = self.required(statement, "velocity", known);
        let width = self.required(statement, "width", known);
        let diffusion_time = self.optional(statement, "diffusion_time");
        Some(Wall { velocity: velocity?, width: width?, diffusion_time: diffusion_time? })
    }

    fn sphaleron(&mut self) -> Option<Sphaleron> {
        let example = "sphaleron!(q + l : Gamma_ws, washout = 15/4, entropy = s);";
        let statement = self.only(Kind::Sphaleron, example)?;
        let known = self.check_options(statement, &["washout", "entropy", "prefactor"]);
        let left = self.real_legs(statement);
        let rate = self.uniform(&statement.values[0], "the sphaleron rate");
        let washout = self.required(statement, "washout", known);
        let entropy = self.required(statement, "entropy", known);
        let prefactor = self.optional(statement, "prefactor")?.unwrap_or_else(|| Expr::number(3.0));
        Some(Sphaleron {
            left: left?,
            rate: rate?,
            washout: washout?,
            entropy: entropy?,
            prefactor,
        })
    }

    /// A statement that every model has once.
    fn only(&mut self, kind: Kind, example: &str) -> Option<&'a Statement> {
        self.model.all(kind).next().or_else(|| {
            let message = format!("the model has no `{}!` statement", kind.keyword());
            self.session.fail(Fault::new(None, message).help(format!("add one, as in `{example}`")))
        })
    }

    /// Reports unknown and repeated options, and tells whether there were none.
    fn check_options(&mut self, statement: &Statement, allowed: &[&str]) -> bool {
        let mut seen = HashMap::new();
        let mut sound = true;
        for (key, _) in &statement.options {
            let is_charge =
                statement.kind == Kind::Species && self.names.has(Kind::Charge, &key.text);
            if let Some(first) = seen.insert(&key.text, key.place) {
                let fault = Fault::new(key.place, format!("`{}` is given twice", key.text));
                let help = match is_charge && allowed.contains(&&*key.text) {
                    true => format!(
                        "give the charge its values with `charges!({} = a + 2 b);`",
                        key.text
                    ),
                    false => "keep one of the two".into(),
                };
                self.session.error(fault.related(first, "first given here").help(help));
            } else if allowed.contains(&&*key.text) || is_charge {
                continue;
            } else if statement.kind == Kind::Species {
                if self.outlives(Kind::Charge, &key.text, statement.layer) {
                    continue;
                }
                self.unknown_property(key);
            } else {
                let keyword = statement.kind.keyword();
                let fault =
                    Fault::new(key.place, format!("`{keyword}!` has no option `{}`", key.text));
                let fault = fault.help(format!("it takes {}", listed(allowed)));
                self.session.error(fault.suggest(&key.text, allowed.iter().copied()));
            }
            sound = false;
        }
        sound
    }

    /// An option that must be given. If another is unknown, that is probably this one misspelt.
    fn required(&mut self, statement: &'a Statement, key: &str, all_known: bool) -> Option<Expr> {
        if statement.option(key).is_none() && all_known {
            let message = format!("this `{}!` needs `{key}`", statement.kind.keyword());
            self.session
                .error(Fault::new(statement.place, message).help(format!("add `{key} = …`")));
        }
        self.optional(statement, key)?
    }

    fn optional(&mut self, statement: &'a Statement, key: &str) -> Option<Option<Expr>> {
        let Some(tree) = statement.option(key) else { return Some(None) };
        self.uniform(tree, &format!("`{key}`")).map(Some)
    }

    /// An expression that must not depend on z.
    fn uniform(&mut self, tree: &'a Tree, what: &str) -> Option<Expr> {
        let expr = self.expression(tree)?;
        if self.is_profile(&expr) {
            return self.session.fail(self.varies(tree, what));
        }
        Some(expr)
    }
}

/// Collects all or nothing, but runs to the end, so that every fault is reported.
fn all<T>(items: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    items.collect::<Vec<_>>().into_iter().collect()
}
