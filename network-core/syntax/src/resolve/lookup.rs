//! Finds a name, and knows what to say about one that is not there.

use super::resolver::Resolver;
use crate::ast::{Kind, Name};
use crate::builtin::Builtin;
use crate::session::Fault;
use baryo_ir::network::SPECIES_OPTIONS;
use std::rc::Rc;

/// The spelling of a function of complex numbers, from that of another language.
fn complex_advice(function: &str) -> Option<String> {
    let name = match &*function.to_lowercase() {
        "im" | "imag" => "im",
        "re" | "real" => "re",
        "arg" | "angle" => "arg",
        "conj" | "conjugate" => "conj",
        "complex" => "complex",
        _ => return None,
    };
    Some(format!("did you mean `{name}`?"))
}

impl Resolver<'_> {
    pub(super) fn lookup(&mut self, kind: Kind, name: &Name) -> Option<usize> {
        let index = self.names.index(kind, &name.text);
        // A shorthand stands where a parameter may.
        let obsolete = |layer| {
            self.outlives(kind, &name.text, layer)
                || (kind == Kind::Param && self.outlives(Kind::Shorthand, &name.text, layer))
        };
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
            let particle_keys = if self.has_transport() { self.particle_keys() } else { vec![] };
            let properties: Vec<&str> =
                SPECIES_OPTIONS.into_iter().chain(particle_keys.iter().map(|key| &**key)).collect();
            let known = properties.iter().copied().chain(self.names.list(Kind::Charge));
            let fault = Fault::new(key.place, message).help(format!(
                "declare a charge with `charges!({name});`. The properties are {}",
                properties.join(", ")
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
            (Kind::Param, _) if is(Kind::Shorthand) => {
                format!("`{text}` is a shorthand, which only `equation!` can use")
            }
            (Kind::Function, "n" | "u" | "mu" | "rate" | "source") if !is(Kind::Param) => {
                format!("`{text}(…)` is only for `equation!` and `shorthand!`")
            }
            (Kind::Param, "π") => "write `pi`".into(),
            (Kind::Param, "e") => "for Euler's number write `exp(1)`".into(),
            (Kind::Function, _) if is(Kind::Param) => {
                format!("a product is written `{text} * (…)`")
            }
            (Kind::Param, "i" | "I" | "j") => {
                "the imaginary unit is `complex(0, 1)`, and exp(iφ) is `cis(phi)`".into()
            }
            (Kind::Function, "log") => "the natural logarithm is `ln`".into(),
            (Kind::Function, "pow" | "powi" | "powf") => "a power is written `x^y`".into(),

            (Kind::Function, "theta" | "heaviside") => "the step function is `step`".into(),
            (Kind::Charge, _) if is(Kind::Species) => {
                "a sum of densities is asserted with `assert_conserved!(species: a + b);`".into()
            }
            (Kind::Function, _) => complex_advice(text).unwrap_or_default(),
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
            Kind::Param => {
                known.extend(["z", "pi"].into_iter().chain(self.names.list(Kind::Shorthand)))
            }
            Kind::Function => known.extend(Builtin::names().map(|name| -> &str { name })),
            _ => {}
        }
        fault.help(general).suggest(text, known)
    }
}
