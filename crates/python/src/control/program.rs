//! Loading and grounding, and the analyses of the program.

use std::path::PathBuf;

use founded_inspect::{Analysis, Explanation};
use founded_session::{Atoms, SymbolValue, Warning};
use pyo3::prelude::*;

use super::{BRIEF_SIZE, Control};
use crate::attend::Attendant;
use crate::symbol::{Symbol, symbols, values_of};
use crate::{on_large_stack, raised};

#[pymethods]
impl Control {
    fn add(
        &self,
        py: Python<'_>,
        part: String,
        parameters: Vec<String>,
        source: String,
    ) -> PyResult<()> {
        let is_brief = source.len() < BRIEF_SIZE && !source.contains("#include");
        self.work_maybe_here(py, is_brief, |session| {
            session.add_to_part(part, parameters, source)
        })
    }

    fn load(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        self.work(py, |session| session.load(&path))
    }

    fn take_scripts(&self, py: Python<'_>) -> PyResult<Vec<(String, u32, String)>> {
        let scripts = self.lock(py)?.take_scripts().into_iter();
        Ok(scripts
            .map(|script| (script.file.to_string(), script.line, script.code))
            .collect())
    }

    /// It stays on this thread, since callbacks expect their caller's.
    fn ground(
        &self,
        py: Python<'_>,
        parts: &Bound<'_, PyAny>,
        callback: Option<Py<PyAny>>,
    ) -> PyResult<()> {
        let parts = values_of(parts)?;
        let (mut session, _working) = self.lock_for_work(py)?;
        let (session, attendant) = (&mut *session, Attendant::new(&self.cancel));
        let mut functions = callback.as_ref().map(|callback| {
            |atoms: &mut Atoms<'_>, name: &str, arguments: Vec<SymbolValue>| {
                let call = |py: Python<'_>| {
                    values_of(&callback.bind(py).call1((name, symbols(arguments)))?)
                };
                let values = self.grounding_atoms.lend(atoms, || Python::attach(call));
                values.map_err(|error| {
                    attendant.note(error);
                    "it raised an exception".to_owned()
                })
            }
        });
        session.set_heartbeat(Some(Box::new(attendant.heartbeat())));
        let result = py.detach(|| {
            on_large_stack(|| session.ground(parts, functions.as_mut().map(|calls| calls as _)))
        });
        session.set_heartbeat(None);
        attendant.conclude(result)?.map_err(raised)
    }

    /// Each with the name of its kind.
    fn take_warnings(&self, py: Python<'_>) -> PyResult<Vec<(&'static str, String)>> {
        let warnings = self.lock(py)?.take_warnings().into_iter();
        Ok(warnings
            .map(|one| (one.warning.map_or("other", Warning::name), one.to_string()))
            .collect())
    }

    fn constant(&self, py: Python<'_>, name: &str) -> PyResult<Option<Symbol>> {
        let mut session = self.lock(py)?;
        Ok(on_large_stack(|| session.constant(name)).map(Symbol))
    }

    fn is_incremental(&self, py: Python<'_>) -> PyResult<bool> {
        Ok(self.lock(py)?.is_incremental())
    }

    fn to_aspif(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        self.work(py, |session| session.to_aspif())
    }

    fn load_aspif(&self, py: Python<'_>, bytes: &[u8]) -> PyResult<()> {
        self.work(py, |session| session.load_aspif(bytes.to_vec()))
    }

    fn cleanup(&self, py: Python<'_>) -> PyResult<()> {
        self.lock(py)?.cleanup().map_err(raised)
    }

    /// These three return the text and the JSON.
    fn explain(&self, py: Python<'_>, atom: Option<&str>) -> PyResult<(String, String)> {
        let found = self.work(py, |session| Explanation::of_session(session, atom))?;
        Ok((found.to_string(), found.to_json()))
    }

    fn analyze(&self, py: Python<'_>) -> PyResult<(String, String)> {
        let found = self.work(py, |session| Analysis::of_program(session))?;
        Ok((found.to_string(), found.to_json()))
    }

    fn check(&self, py: Python<'_>, candidate: &str) -> PyResult<(String, String)> {
        let found = self.work(py, |session| Analysis::of_candidate(session, candidate))?;
        Ok((found.to_string(), found.to_json()))
    }
}
