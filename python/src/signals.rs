//! Ctrl-C, for work that runs without the interpreter's lock.

use pyo3::prelude::*;
use std::time::{Duration, Instant};

/// How often to look for it, which needs the lock.
const POLL: Duration = Duration::from_millis(100);

/// When it was last looked for.
pub struct Signals(Instant);

impl Signals {
    pub fn new() -> Self {
        Self(Instant::now())
    }

    /// Fails with the exception of a signal's handler. It is cheap to call often.
    pub fn check(&mut self) -> PyResult<()> {
        if self.0.elapsed() < POLL {
            return Ok(());
        }
        self.0 = Instant::now();
        Python::attach(|py| py.check_signals())
    }
}
