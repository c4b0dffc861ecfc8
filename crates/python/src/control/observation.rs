//! Passes the program's ground statements to Python observers.

use std::path::PathBuf;

use founded_session::{GroundStatement, StepFormat};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::Control;
use crate::raised;
use crate::symbol::Symbol;

/// Python's enumerations. The session declares their values in the same order.
struct Members<'py> {
    truth_values: Bound<'py, PyAny>,
    heuristic_types: Bound<'py, PyAny>,
}

/// The place of the observer's method in `founded._observation.METHODS`.
fn method(statement: &GroundStatement) -> usize {
    use GroundStatement::*;
    match statement {
        Rule(..) => 0,
        WeightRule(..) => 1,
        Minimize(..) => 2,
        Project(..) => 3,
        ShownAtom(..) => 4,
        ShownTerm(..) => 5,
        External(..) => 6,
        Assume(..) => 7,
        Heuristic(..) => 8,
        Edge(..) => 9,
        TheoryNumber(..) => 10,
        TheoryName(..) => 11,
        TheoryCompound(..) => 12,
        TheoryElement(..) => 13,
        TheoryAtom(.., None) => 14,
        TheoryAtom(.., Some(_)) => 15,
    }
}

fn arguments<'py>(
    statement: &GroundStatement,
    members: &Members<'py>,
) -> PyResult<Bound<'py, PyTuple>> {
    use GroundStatement::*;
    let py = members.truth_values.py();
    match statement {
        Rule(is_choice, head, body) => (is_choice, head, body).into_pyobject(py),
        WeightRule(is_choice, head, bound, body) => {
            (is_choice, head, bound, body).into_pyobject(py)
        }
        Minimize(priority, terms) => (priority, terms).into_pyobject(py),
        Project(literals) | Assume(literals) => (literals,).into_pyobject(py),
        ShownAtom(symbol, atom) => (Symbol(symbol.clone()), atom).into_pyobject(py),
        ShownTerm(symbol, condition) => (Symbol(symbol.clone()), condition).into_pyobject(py),
        External(atom, value) => {
            (atom, members.truth_values.call1((*value as u8,))?).into_pyobject(py)
        }
        Heuristic(atom, modifier, bias, priority, condition) => {
            let kind = members.heuristic_types.call1((*modifier as u8,))?;
            (atom, kind, bias, priority, condition).into_pyobject(py)
        }
        Edge(from, to, condition) => (from, to, condition).into_pyobject(py),
        TheoryNumber(id, value) => (id, value).into_pyobject(py),
        TheoryName(id, name) => (id, name).into_pyobject(py),
        TheoryCompound(id, name, terms) => (id, name, terms).into_pyobject(py),
        TheoryElement(id, terms, condition) => (id, terms, condition).into_pyobject(py),
        TheoryAtom(atom, name, elements, None) => (atom, name, elements).into_pyobject(py),
        TheoryAtom(atom, name, elements, Some((operator, right))) => {
            (atom, name, elements, operator, right).into_pyobject(py)
        }
    }
}

#[pymethods]
impl Control {
    /// Tells what is new to the listeners, which hold a list of callables for each method. With
    /// `assumed`, it ends the step. The session is free meanwhile, so they may read it.
    fn observe<'py>(
        &self,
        py: Python<'py>,
        listeners: Vec<Vec<Bound<'py, PyAny>>>,
        assumed: Option<Vec<i64>>,
    ) -> PyResult<()> {
        let statements = match assumed {
            None => self.lock(py)?.observe(),
            Some(assumed) => {
                self.work_maybe_here(py, true, |session| session.end_observed_step(&assumed))?
            }
        };
        let backend = py.import("founded.backend")?;
        let members = Members {
            truth_values: backend.getattr("TruthValue")?,
            heuristic_types: backend.getattr("HeuristicType")?,
        };
        for statement in statements {
            for listener in listeners.get(method(&statement)).into_iter().flatten() {
                listener.call1(arguments(&statement, &members)?)?;
            }
        }
        Ok(())
    }

    fn has_unobserved(&self, py: Python<'_>) -> PyResult<bool> {
        Ok(self.lock(py)?.has_unobserved())
    }

    fn replace_solver(&self, py: Python<'_>) -> PyResult<()> {
        self.lock(py).map(|mut session| session.replace_solver())
    }

    /// `format` is the name of a `BackendType`.
    fn write_steps_to(
        &self,
        py: Python<'_>,
        path: PathBuf,
        format: &str,
        components: bool,
        steps: bool,
    ) -> PyResult<()> {
        let format = match format {
            "Aspif" => StepFormat::Aspif,
            "Smodels" => StepFormat::Smodels,
            _ => StepFormat::Reify { components, steps },
        };
        self.lock(py)?.write_steps_to(path, format).map_err(raised)
    }
}
