//! What is wrong with a theory, and where.

/// A place in the user's text, as the caller has numbered them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin(pub usize);

/// An error or a warning.
#[derive(Debug)]
pub struct Problem {
    /// What it is about.
    pub origin: Origin,
    /// The cause.
    pub message: String,
    /// What to do about it.
    pub help: String,
}

impl Problem {
    pub(crate) fn new(origin: Origin, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { origin, message: message.into(), help: help.into() }
    }
}
