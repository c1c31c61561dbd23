//! The one error type of the library.

use baryo_ir::kernel::Layout;
use baryo_ir::nearest::nearest;
use baryo_ir::network::Slot;
use baryo_solve::SolveError;
use baryo_syntax::{Diagnostic, Diagnostics};
use std::fmt;

/// What went wrong. Its text names the place and the cause, and [`reason`](Self::reason) gives a
/// program the same.
#[derive(Clone, PartialEq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq)]
struct Details {
    reason: Reason,
    message: String,
    diagnostics: Option<Diagnostics>,
}

/// The broad kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A model or an expression does not compile. [`Error::diagnostics`] has the places.
    Model,
    /// A name is unknown, or an argument or a file is not valid.
    Input,
    /// The point is outside the physics: a negative mass squared, rate or D, say.
    Unphysical,
    /// The tolerance cannot be reached.
    NotConverged,
    /// A search found no value that gives its target, or more than one.
    NoUniqueRoot,
}

/// The cause of an [`Error`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Reason {
    /// A model or an expression does not compile.
    DoesNotCompile,
    /// The model has nothing of this name.
    #[non_exhaustive]
    UnknownName {
        /// The name as it was given.
        name: String,
        /// The name that was probably meant.
        suggestion: Option<String>,
    },
    /// An argument or a file is not valid.
    InvalidInput,
    /// What was asked for has no meaning for this model or point, as an approximation that does not
    /// hold, or an export of something that the language lacks.
    NotApplicable,
    /// The network is too large for the method.
    TooLarge,
    /// A number is outside its physical range.
    #[non_exhaustive]
    OutOfRange {
        /// Which number.
        quantity: Quantity,
        /// Its value.
        value: f64,
    },
    /// A number is infinite or undefined.
    NotFinite(Quantity),
    /// The species of this name has a mass squared below zero.
    Tachyon(String),
    /// Far from the wall, a source does not die away or a rate does not become constant.
    Unsettled(Quantity),
    /// The moment equations do not fix a solution here: the closure or the number of moments does not
    /// suit the point, a mass falls too steeply, or a `driven_by` is unstable.
    IllPosed,
    /// Every change of the parameter of this name is refused, so Y_B has no derivative by it.
    Immovable(String),
    /// The error of the solve stays above the tolerance.
    #[non_exhaustive]
    NotConverged {
        /// The relative error that was reached; infinite if double precision gave no result.
        reached: f64,
        /// A species that has a source and is all but absent from the plasma, the usual cause.
        absent_species: Option<String>,
    },
    /// Y_B is nowhere the target in the range that was searched.
    NoRoot,
    /// Y_B is the target at each of these values.
    SeveralRoots(Vec<f64>),
}

/// One of the numbers in a model's equations.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// The statistical factor of this species.
    K(String),
    /// The diffusion constant of this species.
    Diffusion(String),
    /// The mass of this species, where it is a profile.
    Mass(String),
    /// The phase of this species' mass, or its slope.
    Phase(String),
    /// The total rate of this species.
    TotalRate(String),
    /// The rate of this reaction.
    Rate(String),
    /// This source.
    Source(String),
    /// The wall's velocity.
    Velocity,
    /// The wall's width.
    Width,
    /// The wall's `diffusion_time`.
    DiffusionTime,
    /// The rate of the weak sphaleron.
    SphaleronRate,
    /// Its `washout`.
    Washout,
    /// Its `entropy`.
    Entropy,
    /// Its `prefactor`.
    Prefactor,
    /// Another, which the error's text names.
    Other,
}

impl Quantity {
    pub(crate) fn of(layout: &Layout, slot: Slot, index: usize) -> Self {
        match slot {
            Slot::K => Self::K(layout.species[index].clone()),
            Slot::Diffusion => Self::Diffusion(layout.species[index].clone()),
            Slot::MassSquared | Slot::MassSlope => Self::Mass(layout.species[index].clone()),
            Slot::Twist | Slot::TwistSlope => Self::Phase(layout.species[index].clone()),
            Slot::TotalRate => Self::TotalRate(layout.species[index].clone()),
            Slot::Rate => Self::Rate(layout.reactions[index].name.clone()),
            Slot::Source => Self::Source(layout.sources[index].name.clone()),
            Slot::Velocity => Self::Velocity,
            Slot::Width => Self::Width,
            Slot::DiffusionTime => Self::DiffusionTime,
            Slot::SphaleronRate => Self::SphaleronRate,
            Slot::Washout => Self::Washout,
            Slot::Entropy => Self::Entropy,
            Slot::Prefactor => Self::Prefactor,
            _ => Self::Other,
        }
    }
}

impl Error {
    /// Its broad kind.
    pub fn kind(&self) -> ErrorKind {
        match self.0.reason {
            Reason::DoesNotCompile => ErrorKind::Model,
            Reason::UnknownName { .. }
            | Reason::InvalidInput
            | Reason::NotApplicable
            | Reason::TooLarge => ErrorKind::Input,
            Reason::OutOfRange { .. }
            | Reason::NotFinite(_)
            | Reason::Tachyon(_)
            | Reason::Unsettled(_)
            | Reason::IllPosed
            | Reason::Immovable(_) => ErrorKind::Unphysical,
            Reason::NotConverged { .. } => ErrorKind::NotConverged,
            Reason::NoRoot | Reason::SeveralRoots(_) => ErrorKind::NoUniqueRoot,
        }
    }

    /// Its cause.
    pub fn reason(&self) -> &Reason {
        &self.0.reason
    }

    /// Each error in a model that does not compile.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.0.diagnostics.as_deref().unwrap_or_default()
    }

    pub(crate) fn new(reason: Reason, message: impl fmt::Display) -> Self {
        Self(Box::new(Details { reason, message: message.to_string(), diagnostics: None }))
    }

    /// An error of the kind [`Input`](ErrorKind::Input) with this text, such as a batch's task may
    /// need.
    pub fn input(message: String) -> Self {
        Self::new(Reason::InvalidInput, message)
    }

    /// `what` is a kind of name, such as "parameter".
    #[doc(hidden)]
    pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let suggestion = nearest(name, known).map(String::from);
        let hint = suggestion
            .as_ref()
            .map_or_else(String::new, |near| format!("; did you mean `{near}`?"));
        Self::new(
            Reason::UnknownName { name: name.into(), suggestion },
            format!("there is no {what} `{name}`{hint}"),
        )
    }

    /// A solver's error, with names in place of indices.
    pub(crate) fn of_solver(error: &SolveError, layout: &Layout) -> Self {
        let named =
            |quantity: &baryo_solve::Quantity| Quantity::of(layout, quantity.slot, quantity.index);
        let not_converged = |reached| Reason::NotConverged { reached, absent_species: None };
        let reason = match error {
            SolveError::Unphysical { quantity, .. } if quantity.slot == Slot::MassSquared => {
                Reason::Tachyon(layout.species[quantity.index].clone())
            }
            SolveError::Unphysical { quantity, value, .. } => {
                Reason::OutOfRange { quantity: named(quantity), value: *value }
            }
            SolveError::NotFinite { quantity, .. } => Reason::NotFinite(named(quantity)),
            SolveError::SourcePersists { quantity, .. }
            | SolveError::RateUnsettled { quantity, .. } => Reason::Unsettled(named(quantity)),
            SolveError::NotConverged { reached, .. } => not_converged(*reached),
            SolveError::OutOfRange => not_converged(f64::INFINITY),
            SolveError::TooLarge { .. } => Reason::TooLarge,
            SolveError::SingularClosure { .. }
            | SolveError::Undamped { .. }
            | SolveError::Unstable { .. }
            | SolveError::IllPosed { .. } => Reason::IllPosed,
            SolveError::NotApplicable(_) => Reason::NotApplicable,
        };
        Self::new(reason, error)
    }
}

impl From<Diagnostics> for Error {
    fn from(diagnostics: Diagnostics) -> Self {
        let text = diagnostics.to_string();
        let mut error =
            Self::new(Reason::DoesNotCompile, text.strip_prefix("error: ").unwrap_or(&text));
        error.0.diagnostics = Some(diagnostics);
        error
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

/// The message itself, since this is what `unwrap` and `?` in `main` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}
