//! `founded._native`. The classes that users see are written in Python, on top of this.

mod attend;
mod control;
mod interpreter;

use std::ffi::OsString;

use founded::command::{self, scripts};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

fn raised(error: founded::Error) -> PyErr {
    PyRuntimeError::new_err(error.to_string())
}

#[pyfunction]
fn evaluate(text: &str) -> PyResult<String> {
    scripts::evaluate(text).map_err(raised)
}

#[pyfunction]
fn compare(left: &str, right: &str) -> PyResult<i8> {
    Ok(scripts::compare(left, right).map_err(raised)? as i8)
}

#[pyfunction]
fn arguments(term: String) -> Vec<String> {
    scripts::arguments(term)
}

#[pyfunction]
fn run_command(py: Python<'_>, flags: Vec<OsString>, interpreter: Py<PyAny>) -> u8 {
    let mut interpreter = interpreter::Scripts(interpreter);
    let code = py.detach(|| command::run(flags, Some(&mut interpreter)));
    // The command has dealt with Ctrl-C already.
    _ = py.check_signals();
    code
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<control::Control>()?;
    module.add_class::<control::Answer>()?;
    module.add_function(wrap_pyfunction!(evaluate, module)?)?;
    module.add_function(wrap_pyfunction!(compare, module)?)?;
    module.add_function(wrap_pyfunction!(arguments, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
