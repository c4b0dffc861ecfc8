//! The native half of `founded.ast`. Applications walk and rebuild large trees, so nodes are native.

mod attribute;
mod location;
mod node;
mod parser;
mod repr;
mod sequence;

use founded_ast::Error;
use pyo3::exceptions::{PyMemoryError, PyRecursionError, PyRuntimeError};
use pyo3::prelude::*;

pub use node::Ast;

/// An error of either side, for `?` to work on both.
pub struct Fault(PyErr);

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        let text = error.to_string();
        Self(match error {
            Error::TooDeep => PyRecursionError::new_err(text),
            Error::TooManyCombinations | Error::TooLong => PyMemoryError::new_err(text),
            Error::Invalid(_) => PyRuntimeError::new_err(text),
        })
    }
}

impl From<PyErr> for Fault {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Fault> for PyErr {
    fn from(fault: Fault) -> Self {
        fault.0
    }
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Ast>()?;
    module.add_class::<parser::AstParser>()?;
    module.add_class::<sequence::AstList>()?;
    module.add_function(wrap_pyfunction!(node::make_ast, module)?)?;
    attribute::install(module.py())
}
