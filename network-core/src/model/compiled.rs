//! A model: its names, its arithmetic and its symbolic form.

use crate::error::Error;
use baryo_ir::kernel::{Constants, Kernel, Layout};
use baryo_ir::lower::{External, Interpreter, Lowered, Program};
use baryo_ir::network::Network;
use baryo_ir::units::{self, Unit};
use baryo_solve::Problem;
use baryo_syntax::{self as syntax, Diagnostic, Input, Options};
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// A network of species and reactions, compiled by the macro or read at run time.
///
/// Cloning is cheap, and a model can be shared among threads. [`point`](Self::point) gives it numbers.
#[derive(Clone)]
pub struct Model(Arc<Parts>);

struct Parts {
    layout: Layout,
    kernel: Box<dyn Kernel>,
    /// The function behind each of the network's external paths.
    externals: Vec<External>,
    /// A compiled model's text, read only when its symbolic form is asked for.
    text: &'static str,
    network: OnceLock<Network>,
    /// Made only when a profile needs more care than the kernel takes.
    interpreter: OnceLock<Interpreter>,
    units: OnceLock<Vec<Option<Unit>>>,
    warnings: Vec<Diagnostic>,
    files: Vec<PathBuf>,
}

impl Model {
    /// Wraps what the macro generates.
    #[doc(hidden)]
    pub fn generated(
        layout: Layout,
        kernel: impl Kernel + 'static,
        text: &'static str,
        externals: &[External],
    ) -> Self {
        let externals = externals.to_vec();
        let (network, interpreter, units, warnings, files) = Default::default();
        Self(Arc::new(Parts {
            layout,
            kernel: Box::new(kernel),
            externals,
            text,
            network,
            interpreter,
            units,
            warnings,
            files,
        }))
    }

    /// Reads a model at run time. `library` holds the shipped models, as name and text.
    #[doc(hidden)]
    pub fn read(input: Input, library: &[(&str, &str)]) -> Result<Self, Error> {
        let compiled = syntax::compile(input, &Options { library, ..Options::default() })?;
        Ok(Self::interpreted(compiled.network, Vec::new(), compiled.warnings, compiled.files))
    }

    /// The model of a changed copy of this one's network.
    pub(crate) fn with_network(&self, network: Network) -> Self {
        let Parts { externals, warnings, files, .. } = &*self.0;
        Self::interpreted(network, externals.clone(), warnings.clone(), files.clone())
    }

    fn interpreted(
        network: Network,
        externals: Vec<External>,
        warnings: Vec<Diagnostic>,
        files: Vec<PathBuf>,
    ) -> Self {
        let program = Program::new(&network);
        let layout = program.layout.clone();
        let kernel = Box::new(Interpreter::new(program, externals.clone()));
        Self(Arc::new(Parts {
            layout,
            kernel,
            externals,
            text: "",
            network: network.into(),
            interpreter: OnceLock::new(),
            units: OnceLock::new(),
            warnings,
            files,
        }))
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

    /// The message of each `warn!`, whether or not it holds at any point.
    pub fn cautions(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.layout.cautions.iter().map(String::as_str)
    }

    /// The number of moments in its `transport!`; `None` if it stands for diffusion equations.
    pub fn moments(&self) -> Option<usize> {
        self.0.layout.scheme.as_ref().map(|scheme| scheme.moments)
    }

    /// Whether it has `slha!` rules, and so can take parameters from a spectrum.
    pub fn reads_spectra(&self) -> bool {
        !self.network().slha.is_empty()
    }

    /// What is legal but probably not meant. A compiled model had these as compiler warnings.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// The files that it was read from at run time: its own, and all that it extends.
    pub fn files(&self) -> impl ExactSizeIterator<Item = &Path> {
        self.0.files.iter().map(PathBuf::as_path)
    }

    /// Whether it has an `equation!`, for [`structure`](super::Point::structure) to compare.
    pub fn has_written_equations(&self) -> bool {
        !self.network().drafts.is_empty()
    }

    /// The symbolic form.
    #[doc(hidden)]
    pub fn network(&self) -> &Network {
        self.0.network()
    }

    pub(super) fn units(&self) -> &[Option<Unit>] {
        self.0.units.get_or_init(|| units::infer(self.network()))
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn external(&self, index: usize) -> External {
        self.0.externals[index]
    }

    pub(crate) fn problem<'a>(&'a self, constants: &'a Constants, fast: &'a [bool]) -> Problem<'a> {
        Problem { layout: self.layout(), kernel: self.kernel(), lowered: &*self.0, constants, fast }
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.0.layout
    }

    pub(crate) fn kernel(&self) -> &dyn Kernel {
        &*self.0.kernel
    }
}

impl Parts {
    fn network(&self) -> &Network {
        self.network.get_or_init(|| {
            let input = Input::Text { name: &self.layout.name, text: self.text };
            let compiled =
                syntax::compile(input, &Options { allow_rust: true, ..Options::default() });
            compiled
                .expect("the macro embeds only text that it printed from a checked network")
                .network
        })
    }
}

impl Lowered for Parts {
    fn interpreter(&self) -> &Interpreter {
        self.interpreter
            .get_or_init(|| Interpreter::new(Program::new(self.network()), self.externals.clone()))
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Model").field(&self.name()).finish()
    }
}
