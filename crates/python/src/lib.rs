//! `founded._native`. Most classes that users see are written in Python, on top of this.

mod application;
mod ast;
mod attend;
mod control;
mod interpreter;
mod loan;
mod propagator;
mod symbol;

use std::ffi::OsString;

use founded_session::{Diagnostic, Error, STACK_SIZE, Warning};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;

/// The name of its kind, its text, and clingo's text.
type Message = (&'static str, String, String);

fn message(diagnostic: &Diagnostic) -> Message {
    let kind = diagnostic.warning.map_or("error", Warning::name);
    (kind, diagnostic.to_string(), diagnostic.clingo_form())
}

/// The exception's `_faults` has a message for each fault in the source.
fn raised(error: Error) -> PyErr {
    if error.is_out_of_memory() {
        return PyMemoryError::new_err(error.to_string());
    }
    let exception = PyRuntimeError::new_err(error.to_string());
    let faults = Vec::from_iter(error.diagnostics().iter().map(message));
    if faults.is_empty() {
        return exception;
    }
    let noted = Python::attach(|py| exception.value(py).setattr("_faults", faults));
    noted.err().unwrap_or(exception)
}

/// Parsing and grounding recurse on the nesting of a rule's terms, and a Python thread's stack may
/// be small. This stays on the thread, since callbacks expect their caller's.
fn on_large_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_SIZE / 4 * 3, STACK_SIZE, work)
}

#[pyfunction]
fn run_command(py: Python<'_>, flags: Vec<OsString>, interpreter: Py<PyAny>) -> u8 {
    let mut interpreter = interpreter::Scripts(interpreter);
    let code = py.detach(|| on_large_stack(|| founded_command::run(flags, Some(&mut interpreter))));
    // The command has dealt with Ctrl-C already.
    _ = py.check_signals();
    code
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    symbol::register(module)?;
    ast::register(module)?;
    control::register(module)?;
    module.add_function(wrap_pyfunction!(application::run_application, module)?)?;
    module.add_class::<propagator::Port>()?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
