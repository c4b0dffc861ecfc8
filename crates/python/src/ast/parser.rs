//! Hands the parser's results to Python, which calls the callback.

use std::path::PathBuf;

use founded_ast::{Parsed, Parser};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use super::Ast;
use crate::{message, on_large_stack};

/// So many results share the cost of a large stack, and are still in the cache when they are used.
const BATCH_SIZE: usize = 16;

#[pyclass(module = "founded._native")]
pub struct AstParser(Parser);

#[pymethods]
impl AstParser {
    #[staticmethod]
    fn of_text(text: String) -> Self {
        Self(Parser::of_text(text))
    }

    #[staticmethod]
    fn of_files(paths: Vec<PathBuf>) -> Self {
        Self(Parser::of_files(paths))
    }

    /// Some nodes, messages, and ground programs with their names. It is empty at the end.
    fn read<'py>(&mut self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        // The new nodes are not shared yet, and a pipe may keep it waiting.
        let batch =
            py.detach(|| on_large_stack(|| Vec::from_iter(self.0.by_ref().take(BATCH_SIZE))));
        let convert = |parsed| match parsed {
            Parsed::Node(node) => Ast(node).into_bound_py_any(py),
            Parsed::Message(diagnostic) => message(&diagnostic).into_bound_py_any(py),
            Parsed::Ground(source) => {
                let bytes = PyBytes::new(py, source.text().as_bytes());
                (&*source.name, bytes).into_bound_py_any(py)
            }
        };
        batch.into_iter().map(convert).collect()
    }
}
