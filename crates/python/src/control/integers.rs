//! Integer variables, and what the drop-in's theory classes need.

use std::ffi::OsStr;

use founded_session::Error;
use founded_session::settings::flags;
use pyo3::prelude::*;

use super::Control;
use super::search::Answer;
use crate::raised;
use crate::symbol::{Symbol, symbols};

#[pymethods]
impl Control {
    fn assignment(
        &self,
        py: Python<'_>,
        answer: &Answer,
        only_shown: bool,
    ) -> PyResult<Vec<(Symbol, i64)>> {
        let pairs = self.lock(py)?.assignment(&answer.snapshot, only_shown);
        let (names, values): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
        Ok(symbols(names).into_iter().zip(values).collect())
    }

    fn integer_variables(&self, py: Python<'_>) -> PyResult<Vec<Symbol>> {
        let names = self.lock(py)?.integer_variables();
        names.map(symbols).map_err(raised)
    }

    /// For the flags that have no configuration key.
    fn set_flag(&self, py: Python<'_>, name: &str, value: &str) -> PyResult<()> {
        let flag = flags().iter().find(|flag| flag.spelling.name == name);
        let changed = self.lock(py)?.configure(|settings| {
            let flag =
                flag.ok_or_else(|| Error::message(format!("there is no option `{name}`")))?;
            settings
                .apply(flag, OsStr::new(value))
                .map_err(Error::message)
        });
        changed.map_err(raised)
    }

    fn hide_assignments(&self, py: Python<'_>) -> PyResult<()> {
        let changed = self.lock(py)?.configure(|settings| {
            settings.integers.hides_assignments = true;
            Ok(())
        });
        changed.map_err(raised)
    }
}
