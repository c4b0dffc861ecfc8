//! Loading and grounding, and the analyses of the program.

use std::path::PathBuf;
use std::sync::Arc;

use founded_inspect::{Analysis, Explanation};
use founded_session::{Atoms, Error, Functions, Session, Steps, SymbolValue};
use pyo3::prelude::*;

use super::{BRIEF_SIZE, Control};
use crate::attend::Attendant;
use crate::symbol::{Symbol, results_of, symbols, values_of};
use crate::{Message, message, on_large_stack, raised};

/// How far a run has got that the command would make by itself.
#[pyclass(module = "founded._native")]
pub struct RunSteps(Steps);

#[pymethods]
impl RunSteps {
    #[new]
    fn new() -> Self {
        Self(Steps::default())
    }
}

impl Control {
    /// Runs work that grounds. It stays on this thread, since callbacks expect their caller's.
    fn with_functions<T: Send>(
        &self,
        py: Python<'_>,
        callback: Py<PyAny>,
        work: impl FnOnce(&mut Session, &mut Functions<'_>) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let (mut session, _working) = self.lock_for_work(py)?;
        let (session, attendant) = (&mut *session, Attendant::new(&self.cancel));
        let mut functions = |atoms: &mut Atoms<'_>, name: &str, arguments: Vec<SymbolValue>| {
            let call =
                |py: Python<'_>| results_of(&callback.bind(py).call1((name, symbols(arguments)))?);
            let values = self.grounding_atoms.lend(atoms, || Python::attach(call));
            values.map_err(|error| {
                attendant.note(error);
                "it raised an exception".to_owned()
            })
        };
        session.set_heartbeat(Some(Box::new(attendant.heartbeat())));
        let result = py.detach(|| on_large_stack(|| work(session, &mut functions)));
        session.set_heartbeat(None);
        attendant.conclude(result)?.map_err(raised)
    }

    /// Runs an analysis, whose grounding may make `@` calls that the session's own did not.
    fn inspect<T: Send>(
        &self,
        py: Python<'_>,
        callback: Py<PyAny>,
        work: impl FnOnce(&mut Session) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let functions = move |name: &str, arguments: Vec<SymbolValue>| {
            Python::attach(|py| results_of(&callback.bind(py).call1((name, symbols(arguments)))?))
                .map_err(|error| error.to_string())
        };
        self.work(py, |session| {
            session.set_later_functions(Some(Arc::new(functions)));
            let found = work(session);
            // Python's collector would not see a cycle through the session.
            session.set_later_functions(None);
            found
        })
    }
}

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

    /// Each with its language, file and line.
    fn take_scripts(&self, py: Python<'_>) -> PyResult<Vec<(String, String, u32, String)>> {
        let scripts = self.lock(py)?.take_scripts().into_iter();
        Ok(scripts
            .map(|script| {
                (
                    script.language,
                    script.file.to_string(),
                    script.line,
                    script.code,
                )
            })
            .collect())
    }

    fn ground(&self, parts: &Bound<'_, PyAny>, callback: Py<PyAny>) -> PyResult<()> {
        let values = values_of(parts)?;
        self.with_functions(parts.py(), callback, |session, functions| {
            session.ground(values, Some(functions))
        })
    }

    /// Prepares the run's next solve call, after one with this satisfiability. False at its end.
    fn next_step(
        &self,
        py: Python<'_>,
        steps: &mut RunSteps,
        result: Option<bool>,
        callback: Py<PyAny>,
    ) -> PyResult<bool> {
        self.with_functions(py, callback, |session, functions| {
            session.next_step(&mut steps.0, result, Some(functions))
        })
    }

    fn take_warnings(&self, py: Python<'_>) -> PyResult<Vec<Message>> {
        Ok(self.lock(py)?.take_warnings().iter().map(message).collect())
    }

    fn is_conflicting(&self, py: Python<'_>) -> PyResult<bool> {
        Ok(self.lock(py)?.is_conflicting())
    }

    fn add_aspif(&self, py: Python<'_>, name: &str, bytes: &[u8]) -> PyResult<()> {
        self.work(py, |session| session.add_aspif(name, bytes.to_vec()))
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
    fn explain(
        &self,
        py: Python<'_>,
        atom: Option<&str>,
        callback: Py<PyAny>,
    ) -> PyResult<(String, String)> {
        let found = self.inspect(py, callback, |session| {
            Explanation::of_session(session, atom)
        })?;
        Ok((found.to_string(), found.to_json()))
    }

    fn analyze(&self, py: Python<'_>, callback: Py<PyAny>) -> PyResult<(String, String)> {
        let found = self.inspect(py, callback, |session| Analysis::of_program(session))?;
        Ok((found.to_string(), found.to_json()))
    }

    fn check(
        &self,
        py: Python<'_>,
        candidate: &str,
        callback: Py<PyAny>,
    ) -> PyResult<(String, String)> {
        let found = self.inspect(py, callback, |session| {
            Analysis::of_candidate(session, candidate)
        })?;
        Ok((found.to_string(), found.to_json()))
    }
}
