//! The state that every part of resolving shares.

use super::externals::Externals;
use super::names::Names;
use crate::ast::Kind;
use crate::merge::Model;
use crate::session::Session;
use baryo_ir::network::order::Named;
use baryo_ir::network::{Expr, Function, Param};
use std::collections::{HashMap, HashSet};

pub struct Resolver<'a> {
    pub model: &'a Model,
    pub session: &'a mut Session,
    pub allow_rust: bool,
    pub names: Names<'a>,
    /// `None` until a parameter is resolved, and for good if it is faulty.
    pub params: Vec<Option<Param>>,
    /// Each parameter ranks after those that it uses.
    pub ranks: Vec<usize>,
    /// Likewise for the functions.
    pub functions: Vec<Option<Function>>,
    /// The masses, k and D that depend on z, as they may in the moment equations.
    pub varying: HashSet<Named>,
    /// Whether a `dz` is left unexpanded, because what it acts on is not yet known.
    pub defers_slopes: bool,
    pub externals: Externals<'a>,
    /// The z-derivatives of the profiles that `dz` has met.
    pub slopes: HashMap<usize, Expr>,
    /// What a derivative is for, if no `dz` in the text asks for it.
    pub slope_for: Option<&'static str>,
    /// The shorthands that are being written out, from the outermost.
    pub expanding: Vec<usize>,
    /// An unknown name is reported at its first use only.
    pub unknown: HashSet<(Kind, String)>,
    /// The layer of what is being resolved, if that may go away with a name that it mentions.
    pub optional_from: Option<usize>,
    /// The statements that did go away, by their position.
    pub obsolete: Vec<usize>,
    /// Reactions or sources, if one of them is too faulty to have a name.
    pub nameless: HashSet<Kind>,
    /// The nodes visited and the nodes kept, for the limits.
    pub work: usize,
    pub size: usize,
}

impl<'a> Resolver<'a> {
    pub fn new(
        model: &'a Model,
        names: Names<'a>,
        externals: Externals<'a>,
        allow_rust: bool,
        session: &'a mut Session,
    ) -> Self {
        Self {
            params: vec![None; names.count(Kind::Param)],
            ranks: vec![0; names.count(Kind::Param)],
            functions: vec![None; names.count(Kind::Function)],
            varying: HashSet::new(),
            slope_for: None,
            expanding: Vec::new(),
            defers_slopes: false,
            slopes: HashMap::new(),
            unknown: HashSet::new(),
            optional_from: None,
            obsolete: Vec::new(),
            nameless: HashSet::new(),
            work: 0,
            size: 0,
            externals,
            model,
            session,
            allow_rust,
            names,
        }
    }
}

/// Collects all or nothing, but runs to the end, so that every fault is reported.
pub fn all<T>(items: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    items.collect::<Vec<_>>().into_iter().collect()
}
