//! Statements that come as nodes.

use founded_ast::{Kind, spell};
use pyo3::prelude::*;

use super::Control;
use crate::ast::{Ast, Fault};

#[pymethods]
impl Control {
    /// Returns whether it is a script, which is then waiting to be taken.
    fn add_statement(&self, py: Python<'_>, statement: &Ast) -> Result<bool, Fault> {
        let mut sources = spell(&statement.0)?.into_iter();
        self.work_maybe_here(py, true, |session| {
            sources.try_for_each(|source| session.add_built(source))
        })?;
        Ok(statement.0.kind() == Kind::Script)
    }
}
