//! A whole network, from its statements.

use super::expression::Dialect;
use super::externals::{self, Externals};
use super::names::Names;
use super::order::{self, Definition};
use super::resolver::Resolver;
use crate::ast::{Kind, Statement};
use crate::merge::Model;
use crate::session::{Fault, Place, Session};
use baryo_ir::network::order::Named;
use baryo_ir::network::{Function, Network, Node, Wall};
use proc_macro2::TokenStream;
use std::mem::take;

pub struct Resolved {
    pub network: Network,
    pub external_paths: Vec<TokenStream>,
    /// The statement behind each of the network's assertions.
    pub assertion_places: Vec<Place>,
    /// The inherited statements that went away with what they mention, by their position.
    pub obsolete: Vec<usize>,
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
    Resolver::new(model, names, externals, allow_rust, session).network()
}

impl<'a> Resolver<'a> {
    fn network(mut self) -> Option<Resolved> {
        let title = self.only(Kind::Model, "model!(my_model);");
        self.definitions();
        let (species, charges) = self.species();
        let mut reactions = self.reactions(&charges);
        let sources = self.sources();
        let wall = self.wall();
        let transport = self.transport(species.as_deref(), wall.as_ref());
        let example = "sphaleron!(q + l : Gamma_ws, prefactor = 3/4, washout = 15/8, entropy = s);";
        let sphaleron = self
            .only(Kind::Sphaleron, example)
            .and_then(|statement| self.sphaleron(statement, &charges, reactions.as_mut()));
        let cautions = self.cautions();
        let (assertions, assertion_places) = self.assertions(&charges).into_iter().unzip();
        let (drafts, slha) = (self.drafts(), self.slha_rules());
        let uncertainties = self.uncertainties();
        let constant_params = self.constant_params();
        self.session.succeeded()?;

        let mut network = Network {
            name: title?.name()?.to_string(),
            doc: title?.doc.clone(),
            charges: charges.columns.into_iter().map(|charge| charge.name).collect(),
            params: take(&mut self.params).into_iter().collect::<Option<_>>()?,
            functions: take(&mut self.functions)
                .into_iter()
                .flatten()
                .filter(is_callable)
                .collect(),
            species: species?,
            reactions: reactions?,
            sources: sources?,
            wall: wall?,
            sphaleron: sphaleron?,
            transport: transport?,
            externals: self.externals.keys().map(|path| (*path).into()).collect(),
            cautions,
            assertions,
            constant_params,
            drafts,
            slha,
            uncertainties,
        };
        if let Some(first) = network.params.iter().position(|param| param.ahead_of.is_some()) {
            self.follow_profiles(&mut network, self.names.place(Kind::Param, first)?)?;
        }
        let external_paths = self.externals.values().filter_map(|entry| entry.1.cloned()).collect();
        Some(Resolved { network, external_paths, assertion_places, obsolete: self.obsolete })
    }

    /// Resolves the parameters and checks the functions, each after those that it uses.
    fn definitions(&mut self) {
        let has_transport = self.has_transport();
        for (rank, definition) in order::order(&self.names, self.session).into_iter().enumerate() {
            match definition {
                Definition::Value(Named::Param(index)) => {
                    self.ranks[index] = rank;
                    self.param(index);
                }
                Definition::Function(index) => {
                    let function = self.names.statement(Kind::Function, index);
                    self.functions[index] = self.function(function);
                }
                Definition::Value(named) if has_transport => self.note_if_varying(named),
                Definition::Value(_) => {}
            }
        }
    }

    fn param(&mut self, index: usize) -> Option<()> {
        let statement = self.names.statement(Kind::Param, index);
        if let Some(profile) = self.followed_profile(&statement.values[0]) {
            return self.define_ahead(index, statement, profile);
        }
        let value = self.possibly_complex(Dialect::Model, &statement.values[0])?;
        self.define(index, statement, &value)
    }

    fn wall(&mut self) -> Option<Wall> {
        let statement = self.only(Kind::Wall, "wall!(velocity = v_w, width = L_w);")?;
        let known = self
            .check_options(statement, &["velocity", "width", "diffusion_time", "order_parameter"]);
        let velocity = self.required(statement, "velocity", known);
        let width = self.required(statement, "width", known);
        let diffusion_time = self.optional(statement, "diffusion_time");
        // Like a check, it goes away when an extension removes what it names.
        let order_parameter = statement.option("order_parameter");
        let order_parameter = order_parameter
            .and_then(|tree| self.leniently(statement.layer, |this| this.expression(tree)));
        Some(Wall {
            velocity: velocity?,
            width: width?,
            diffusion_time: diffusion_time?,
            order_parameter,
        })
    }

    /// A statement that every model has once.
    fn only(&mut self, kind: Kind, example: &str) -> Option<&'a Statement> {
        self.model.all(kind).next().or_else(|| {
            let message = format!("the model has no `{}!` statement", kind.keyword());
            self.session.fail(Fault::new(None, message).help(format!("add one, as in `{example}`")))
        })
    }
}

/// A Rust function that only an idle `function!` calls is not compiled into the model.
fn is_callable(function: &Function) -> bool {
    !function.body.nodes().any(|node| matches!(node, Node::External(usize::MAX, _)))
}
