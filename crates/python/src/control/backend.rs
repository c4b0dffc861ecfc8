//! Ground statements.

use founded_session::Modifier;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::Control;
use super::atoms::external_value;
use crate::raised;
use crate::symbol::value_of;

#[pymethods]
impl Control {
    fn add_atom(&self, py: Python<'_>, name: Option<&Bound<'_, PyAny>>) -> PyResult<i64> {
        let name = name.map(value_of).transpose()?;
        self.lock(py)?.add_atom(name.as_ref()).map_err(raised)
    }

    fn add_rule(
        &self,
        py: Python<'_>,
        head: Vec<i64>,
        is_choice: bool,
        body: Vec<i64>,
        sum: Option<(i64, Vec<i64>)>,
    ) -> PyResult<()> {
        let sum = sum.as_ref().map(|(bound, weights)| (*bound, &weights[..]));
        self.lock(py)?
            .add_rule(&head, is_choice, &body, sum)
            .map_err(raised)
    }

    fn add_external(&self, py: Python<'_>, atom: i64, value: usize) -> PyResult<()> {
        self.lock(py)?
            .add_external(atom, external_value(value)?)
            .map_err(raised)
    }

    fn add_minimize(&self, py: Python<'_>, priority: i64, terms: Vec<(i64, i64)>) -> PyResult<()> {
        self.lock(py)?
            .add_minimize(priority, &terms)
            .map_err(raised)
    }

    fn add_project(&self, py: Python<'_>, atoms: Vec<i64>) -> PyResult<()> {
        self.lock(py)?.add_project(&atoms).map_err(raised)
    }

    fn empty_projection(&self, py: Python<'_>) -> PyResult<()> {
        self.lock(py)?.empty_projection().map_err(raised)
    }

    fn remove_objective(&self, py: Python<'_>) -> PyResult<()> {
        self.lock(py)?.remove_objective().map_err(raised)
    }

    fn add_assume(&self, py: Python<'_>, literals: Vec<i64>) -> PyResult<()> {
        self.lock(py)?.add_assume(&literals).map_err(raised)
    }

    /// `modifier` is the value of a `HeuristicType`.
    fn add_heuristic(
        &self,
        py: Python<'_>,
        atom: i64,
        modifier: usize,
        bias: i64,
        priority: u64,
        condition: Vec<i64>,
    ) -> PyResult<()> {
        use Modifier::{Factor, False, Init, Level, Sign, True};
        let modifier = [Level, Sign, Factor, Init, True, False]
            .get(modifier)
            .copied();
        let modifier = modifier.ok_or_else(|| PyValueError::new_err("expected a HeuristicType"))?;
        self.lock(py)?
            .add_heuristic(atom, modifier, bias, priority, &condition)
            .map_err(raised)
    }

    fn add_edge(
        &self,
        py: Python<'_>,
        source: i64,
        target: i64,
        condition: Vec<i64>,
    ) -> PyResult<()> {
        self.lock(py)?
            .add_edge(source, target, &condition)
            .map_err(raised)
    }

    fn close_backend(&self, py: Python<'_>) -> PyResult<()> {
        self.work_maybe_here(py, true, |session| session.close_backend())
    }
}
