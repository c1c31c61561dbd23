//! The one error type of the library.

use crate::network::nearest;
use crate::solver::SolveError;
use crate::syntax::{Diagnostics, Problem, Problems};
use std::fmt;

/// What went wrong. Its text names the place and the cause.
#[derive(Clone, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    problems: Option<Problems>,
}

/// The kinds of [`Error`].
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
}

impl Error {
    /// Its kind.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Each error in a model that does not compile.
    pub fn diagnostics(&self) -> &[Problem] {
        self.problems.as_deref().unwrap_or_default()
    }

    #[doc(hidden)]
    pub fn input(message: String) -> Self {
        Self { kind: ErrorKind::Input, message, problems: None }
    }

    pub(crate) fn not_converged(message: &str) -> Self {
        Self { kind: ErrorKind::NotConverged, message: message.into(), problems: None }
    }

    pub(crate) fn unphysical(message: String) -> Self {
        Self { kind: ErrorKind::Unphysical, message, problems: None }
    }

    /// `what` is a kind of name, such as "parameter".
    #[doc(hidden)]
    pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let hint = nearest(name, known)
            .map_or_else(String::new, |near| format!("; did you mean `{near}`?"));
        Self::input(format!("there is no {what} `{name}`{hint}"))
    }
}

impl From<Diagnostics> for Error {
    fn from(diagnostics: Diagnostics) -> Self {
        let text = diagnostics.to_string();
        let message = text.strip_prefix("error: ").unwrap_or(&text).to_owned();
        Self { kind: ErrorKind::Model, message, problems: Some(diagnostics.into_problems()) }
    }
}

impl From<SolveError> for Error {
    fn from(error: SolveError) -> Self {
        let kind = match error {
            SolveError::NotConverged { .. } | SolveError::OutOfRange => ErrorKind::NotConverged,
            SolveError::TooLarge { .. } => ErrorKind::Input,
            _ => ErrorKind::Unphysical,
        };
        Self { kind, message: error.to_string(), problems: None }
    }
}

/// The message itself, since this is what `unwrap` and `?` in `main` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
