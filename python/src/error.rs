//! Errors as the exceptions of `baryo._errors`.

use baryo::ErrorKind;
use pyo3::prelude::*;

pub type Outcome<T> = Result<T, Failure>;

pub enum Failure {
    Baryo(baryo::Error),
    Python(PyErr),
}

impl From<baryo::Error> for Failure {
    fn from(error: baryo::Error) -> Self {
        Self::Baryo(error)
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Baryo(error) => {
                Python::attach(|py| exception(py, &error).map_or_else(|e| e, Self::from_value))
            }
            Failure::Python(error) => error,
        }
    }
}

fn exception<'py>(py: Python<'py>, error: &baryo::Error) -> PyResult<Bound<'py, PyAny>> {
    let module = py.import("baryo._errors")?;
    let class = match error.kind() {
        ErrorKind::Model => "ModelError",
        ErrorKind::Input => "InputError",
        ErrorKind::Unphysical => "UnphysicalError",
        ErrorKind::NotConverged => "ConvergenceError",
        _ => "Error",
    };
    let diagnostics = error.diagnostics().iter().map(|problem| {
        let fields =
            (problem.message(), problem.help(), problem.file(), problem.line(), problem.column());
        module.getattr("Diagnostic")?.call1(fields)
    });
    module.getattr(class)?.call1((error.to_string(), diagnostics.collect::<PyResult<Vec<_>>>()?))
}
