//! The configuration tree and the statistics.

use std::time::Duration;

use founded_session::{Settings, Statistic};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::Control;
use crate::raised;

fn tree(py: Python<'_>, statistic: Statistic) -> PyResult<Bound<'_, PyAny>> {
    match statistic {
        Statistic::Number(number) => number.into_bound_py_any(py),
        Statistic::List(numbers) => numbers.into_bound_py_any(py),
        Statistic::Array(entries) => {
            let entries = entries.into_iter().map(|entry| tree(py, entry));
            entries.collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
        }
        Statistic::Map(entries) => {
            let map = PyDict::new(py);
            for (key, value) in entries {
                map.set_item(key, tree(py, value)?)?;
            }
            Ok(map.into_any())
        }
    }
}

#[pymethods]
impl Control {
    #[staticmethod]
    fn keys(path: &str) -> PyResult<Option<Vec<String>>> {
        Settings::keys(path).map_err(raised)
    }

    #[staticmethod]
    fn describe(path: &str) -> PyResult<&'static str> {
        Settings::describe(path).map_err(raised)
    }

    fn array_size(&self, py: Python<'_>, path: &str) -> PyResult<Option<usize>> {
        self.lock(py)?.settings().array_size(path).map_err(raised)
    }

    fn setting(&self, py: Python<'_>, path: &str) -> PyResult<Option<String>> {
        self.lock(py)?.settings().get(path).map_err(raised)
    }

    fn configure(&self, py: Python<'_>, path: &str, value: &str) -> PyResult<()> {
        let mut session = self.lock(py)?;
        session
            .configure(|settings| settings.set(path, value))
            .map_err(raised)
    }

    fn is_given(&self, py: Python<'_>, flag: &str) -> PyResult<bool> {
        Ok(self.lock(py)?.settings().is_given(flag))
    }

    /// Takes the seconds on the clock and on the processor, for the last step and for all.
    fn statistics<'py>(
        &self,
        py: Python<'py>,
        step: [f64; 2],
        whole: [f64; 2],
    ) -> PyResult<Bound<'py, PyAny>> {
        let time = |seconds| Duration::try_from_secs_f64(seconds).unwrap_or_default();
        let statistics = self.lock(py)?.statistics(step.map(time), whole.map(time));
        tree(py, statistics)
    }
}
