//! What a user of the library holds: a model, and a point in its parameter space.

mod custom;
mod error;
mod explain;
mod names;
mod point;
mod profiles;
mod rates;

pub use error::{Error, ErrorKind};
pub use names::{ParamName, SpeciesName};
pub use point::{DEFAULT_TOLERANCE, Point};
pub use profiles::Profiles;
pub use rates::{Rates, ReactionRate, SpeciesFactors};

use crate::kernel::{Kernel, Layout};
use crate::lower::{External, Interpreter, Program};
use crate::network::Network;
use crate::syntax::{self, Input, Options, Problem};
use std::fmt;
use std::sync::{Arc, OnceLock};

/// A network of species and reactions, compiled by the macro or read at run time.
///
/// Cloning is cheap, and a model can be shared among threads. [`point`](Self::point) gives it numbers.
#[derive(Clone)]
pub struct Model(Arc<Parts>);

struct Parts {
    layout: Layout,
    kernel: Box<dyn Kernel>,
    /// The user's Rust functions, by their paths.
    externals: Vec<(String, External)>,
    /// A compiled model's text, read only when its symbolic form is asked for.
    text: &'static str,
    network: OnceLock<Network>,
    warnings: Vec<Problem>,
}

impl Model {
    /// Wraps what the macro generates.
    #[doc(hidden)]
    pub fn generated(
        layout: Layout,
        kernel: impl Kernel + 'static,
        text: &'static str,
        externals: &[(&str, External)],
    ) -> Self {
        let externals =
            externals.iter().map(|&(path, function)| (path.to_owned(), function)).collect();
        let (network, warnings) = Default::default();
        Self(Arc::new(Parts {
            layout,
            kernel: Box::new(kernel),
            externals,
            text,
            network,
            warnings,
        }))
    }

    /// Reads a model at run time. `library` holds the shipped models, as name and text.
    #[doc(hidden)]
    pub fn read(input: Input, library: &[(&str, &str)]) -> Result<Self, Error> {
        let compiled = syntax::compile(input, &Options { library, ..Options::default() })?;
        let warnings =
            compiled.warnings.into_iter().map(|warning| warning.into_problem()).collect();
        Self::interpreted(compiled.network, &[], warnings)
    }

    fn interpreted(
        network: Network,
        known: &[(String, External)],
        warnings: Vec<Problem>,
    ) -> Result<Self, Error> {
        let find = |path: &String| {
            let found = known.iter().find(|(known, _)| known == path).cloned();
            found.ok_or_else(|| {
                Error::input(format!("the Rust function `{path}` was not compiled into this model"))
            })
        };
        let externals: Vec<_> = network.externals.iter().map(find).collect::<Result<_, _>>()?;
        let program = Program::new(&network);
        let layout = program.layout.clone();
        let kernel = Box::new(Interpreter::new(
            program,
            externals.iter().map(|external| external.1).collect(),
        ));
        Ok(Self(Arc::new(Parts {
            layout,
            kernel,
            externals,
            text: "",
            network: network.into(),
            warnings,
        })))
    }

    /// The model with some parameters defined anew, each by an expression of the language.
    fn redefined(&self, overrides: &[(String, String)]) -> Result<Self, Error> {
        let text = self.network().to_net();
        let options =
            Options { overrides, allow_rust: !self.0.externals.is_empty(), ..Options::default() };
        let compiled = syntax::compile(Input::Text { name: self.name(), text: &text }, &options)?;
        Self::interpreted(compiled.network, &self.0.externals, self.0.warnings.clone())
    }

    /// A point with every parameter at its default.
    pub fn point(&self) -> Point {
        Point::new(self.clone())
    }

    /// The name in `model!`.
    pub fn name(&self) -> &str {
        &self.0.layout.name
    }

    /// The doc comment on `model!`.
    pub fn description(&self) -> &str {
        &self.network().doc
    }

    /// The names of the parameters, profiles included.
    pub fn params(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.layout.params.iter().map(|param| &*param.name)
    }

    /// The names of the species, in the order of every list of their values.
    pub fn species(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.layout.species.iter().map(String::as_str)
    }

    /// The names of the reactions, in the order of every list of their values.
    pub fn reactions(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.layout.reactions.iter().map(|reaction| &*reaction.name)
    }

    /// The parameters that cannot change Y_B, because no rate, source or species uses them.
    pub fn unused_params(&self) -> Vec<&str> {
        self.network()
            .unused_params()
            .into_iter()
            .map(|index| &*self.0.layout.params[index].name)
            .collect()
    }

    /// What is legal but probably not meant. A compiled model had these as compiler warnings.
    pub fn warnings(&self) -> &[Problem] {
        &self.0.warnings
    }

    /// The symbolic form.
    #[doc(hidden)]
    pub fn network(&self) -> &Network {
        self.0.network.get_or_init(|| {
            let input = Input::Text { name: self.name(), text: self.0.text };
            let compiled =
                syntax::compile(input, &Options { allow_rust: true, ..Options::default() });
            compiled
                .expect("the macro embeds only text that it printed from a checked network")
                .network
        })
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.0.layout
    }

    pub(crate) fn kernel(&self) -> &dyn Kernel {
        &*self.0.kernel
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Model").field(&self.name()).finish()
    }
}
