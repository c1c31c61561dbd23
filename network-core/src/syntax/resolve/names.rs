//! The namespaces, and what to say about a name that is not in them.

use super::Resolver;
use super::expression::Builtin;
use crate::network::SPECIES_OPTIONS;
use crate::syntax::ast::{Kind, Name, Statement};
use crate::syntax::limits;
use crate::syntax::merge::Model;
use crate::syntax::session::{Fault, Session};
use crate::syntax::shape::Shape;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

const DECLARED: [Kind; 4] = [Kind::Param, Kind::Species, Kind::Charge, Kind::Function];

#[derive(Default)]
struct Namespace<'a> {
    indices: HashMap<Rc<str>, usize>,
    entries: Vec<(Rc<str>, &'a Statement)>,
}

pub struct Names<'a> {
    spaces: [Namespace<'a>; Kind::ALL.len()],
    /// The reactions in each group. A group of sources alone has none.
    pub groups: Vec<Vec<usize>>,
    /// The unnamed reactions, indexed when one is first called by its legs in another order.
    by_legs: OnceCell<HashMap<(Shape, usize), usize>>,
}

impl<'a> Names<'a> {
    pub fn new(model: &'a Model, session: &mut Session) -> Self {
        let mut names =
            Self { spaces: Default::default(), groups: Vec::new(), by_legs: OnceCell::new() };
        for statement in model.statements.iter().filter(|s| DECLARED.contains(&s.kind)) {
            let (kind, Some(name)) = (statement.kind, statement.name()) else { continue };
            let built_in = match kind {
                Kind::Param => matches!(&**name, "z" | "pi"),
                Kind::Function => Builtin::find(name).is_some(),
                _ => false,
            };
            if built_in {
                let fault = Fault::new(statement.place, format!("the name `{name}` is built in"));
                session.error(fault.help(format!("give the {} another name", kind.noun())));
            }
            if names.declare(kind, name, statement) == limits::CHARGES && kind == Kind::Charge {
                session.error(Fault::past_limit(statement.place, "charges", limits::CHARGES));
            }
        }
        names
    }

    /// The index of a name, which is added if it is new.
    pub fn declare(&mut self, kind: Kind, name: &Rc<str>, statement: &'a Statement) -> usize {
        let space = &mut self.spaces[kind as usize];
        *space.indices.entry(name.clone()).or_insert_with(|| {
            space.entries.push((name.clone(), statement));
            space.entries.len() - 1
        })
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
            let unnamed = all.filter(|(_, entry)| entry.1.name().is_none());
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
        self.spaces[kind as usize].entries[index].1
    }

    pub fn name(&self, kind: Kind, index: usize) -> &str {
        &self.spaces[kind as usize].entries[index].0
    }

    pub fn list(&self, kind: Kind) -> impl Iterator<Item = &str> {
        self.spaces[kind as usize].entries.iter().map(|entry| &*entry.0)
    }
}

impl Resolver<'_> {
    pub(super) fn lookup(&mut self, kind: Kind, name: &Name) -> Option<usize> {
        let index = self.names.index(kind, &name.text);
        let obsolete = |layer| self.outlives(kind, &name.text, layer);
        if index.is_none() && !self.optional_from.is_some_and(obsolete) && self.is_news(kind, name)
        {
            self.session.error(self.not_defined(kind, name));
        }
        index
    }

    /// Runs `resolve` so that names which were removed after `layer` are no errors.
    pub(super) fn leniently<T>(&mut self, layer: usize, resolve: impl FnOnce(&mut Self) -> T) -> T {
        self.optional_from = Some(layer);
        let result = resolve(self);
        self.optional_from = None;
        result
    }

    /// Whether a statement of this layer mentions a name that an extension has since removed.
    pub(super) fn outlives(&self, kind: Kind, name: &Rc<str>, layer: usize) -> bool {
        !self.names.has(kind, name)
            && self.model.removal(kind, name).is_some_and(|removal| removal.layer > layer)
    }

    /// Whether an unknown name has yet to be reported.
    pub(super) fn is_news(&mut self, kind: Kind, name: &Name) -> bool {
        !self.session.is_full() && self.unknown.insert((kind, name.text.to_string()))
    }

    pub(super) fn unknown_property(&mut self, key: &Name) {
        if self.is_news(Kind::Charge, key) {
            let name = &key.text;
            let message =
                format!("`{name}` is neither a property of a species nor a declared charge");
            let known = SPECIES_OPTIONS.into_iter().chain(self.names.list(Kind::Charge));
            let fault = Fault::new(key.place, message).help(format!(
                "declare a charge with `charges!({name});`. The properties are {}",
                SPECIES_OPTIONS.join(", ")
            ));
            self.session.error(fault.suggest(name, known));
        }
    }

    fn not_defined(&self, kind: Kind, name: &Name) -> Fault {
        let (text, noun) = (&*name.text, kind.noun());
        if let Some(removal) = self.model.removal(kind, &name.text) {
            return Fault::new(name.place, format!("the {noun} `{text}` has been removed"))
                .related(removal.place, "removed here")
                .help("replace or remove this statement too");
        }
        let fault = Fault::new(name.place, format!("unknown {noun} `{text}`"));
        let is = |kind| self.names.has(kind, text);
        let specific = match (kind, text) {
            (Kind::Param, _) if is(Kind::Species) => {
                format!(
                    "`{text}` is a species; an expression can use `k({text})`, `mass({text})` and `D({text})`"
                )
            }
            (Kind::Param, _) if is(Kind::Function) => {
                format!("`{text}` is a function: write `{text}(…)`")
            }
            (Kind::Param, "π") => "write `pi`".into(),
            (Kind::Param, "e") => "for Euler's number write `exp(1)`".into(),
            (Kind::Function, _) if is(Kind::Param) => {
                format!("a product is written `{text} * (…)`")
            }
            (Kind::Function, "log") => "the natural logarithm is `ln`".into(),
            (Kind::Function, "pow" | "powi" | "powf") => "a power is written `x^y`".into(),
            (Kind::Function, "sech") => "write `1 / cosh(x)`".into(),
            (Kind::Function, "theta" | "heaviside") => "the step function is `step`".into(),
            (Kind::Function, "n" | "rate" | "source") => {
                format!("`{text}(…)` is only for `equation!`")
            }
            (Kind::Charge, _) if is(Kind::Species) => {
                "a sum of densities is asserted with `assert_conserved!(species: a + b);`".into()
            }
            _ => String::new(),
        };
        if !specific.is_empty() {
            return fault.help(specific);
        }
        let general = match kind {
            Kind::Function if self.allow_rust => {
                format!(
                    "define it with `function!`, or call a Rust function by its path: `self::{text}(…)`"
                )
            }
            Kind::Reaction | Kind::Source => format!("name the {noun} with `name = …`"),
            _ => format!("declare it with `{}!`", kind.keyword()),
        };
        let mut known: Vec<_> = self.names.list(kind).collect();
        match kind {
            Kind::Param => known.extend(["z", "pi"]),
            Kind::Function => known.extend(Builtin::all().map(|row| -> &str { row.0 })),
            _ => {}
        }
        fault.help(general).suggest(text, known)
    }
}
