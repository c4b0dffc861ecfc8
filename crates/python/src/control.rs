//! [`command::Control`] for Python, method for method.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard};

use founded::Error;
use founded::command::{self, AtomEntry, Cancel};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::attend::Attendant;
use crate::raised;

/// So many bytes of source, or ground rules, are read in some milliseconds.
const BRIEF_SIZE: usize = 50_000;

#[pyclass(frozen, module = "founded._native")]
pub struct Control {
    inner: Mutex<command::Control>,
    cancel: Cancel,
}

#[pyclass(frozen, module = "founded._native")]
pub struct Answer(command::Answer);

#[pymethods]
impl Answer {
    fn costs(&self) -> Vec<i64> {
        self.0.costs().to_vec()
    }

    fn optimality_proven(&self) -> bool {
        self.0.optimality_proven()
    }
}

impl From<command::Control> for Control {
    fn from(control: command::Control) -> Self {
        Self {
            cancel: control.cancel(),
            inner: Mutex::new(control),
        }
    }
}

impl Control {
    /// It never waits: the holder may be waiting for this thread's callback to return.
    fn lock(&self) -> PyResult<MutexGuard<'_, command::Control>> {
        let busy = |_| PyRuntimeError::new_err("the Control is busy grounding or searching");
        self.inner.try_lock().map_err(busy)
    }

    fn work<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut command::Control) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        self.work_maybe_here(py, false, work)
    }

    /// Brief work stays on this thread: Ctrl-C can wait for it, and a thread would cost far more.
    fn work_maybe_here<T: Send>(
        &self,
        py: Python<'_>,
        is_brief: bool,
        work: impl FnOnce(&mut command::Control) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let control = &mut *self.lock()?;
        match is_brief {
            true => py.detach(|| work(control)),
            false => Attendant::new(&self.cancel).wait_for(py, || work(control))?,
        }
        .map_err(raised)
    }
}

#[pymethods]
impl Control {
    #[new]
    fn new(flags: Vec<OsString>) -> PyResult<Self> {
        Ok(command::Control::new(flags).map_err(raised)?.into())
    }

    fn set_cancelled(&self, is_cancelled: bool) {
        match is_cancelled {
            true => self.cancel.raise(),
            false => self.cancel.lower(),
        }
    }

    fn configure(&self, name: &str, value: Option<&str>) -> PyResult<()> {
        self.lock()?.configure(name, value).map_err(raised)
    }

    fn setting(&self, name: &str) -> PyResult<Option<String>> {
        Ok(self.lock()?.setting(name))
    }

    fn add(
        &self,
        py: Python<'_>,
        part: String,
        parameters: Vec<String>,
        source: String,
    ) -> PyResult<()> {
        let is_brief = source.len() < BRIEF_SIZE && !source.contains("#include");
        self.work_maybe_here(py, is_brief, |control| {
            control.add(part, parameters, source)
        })
    }

    fn load(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        self.work(py, |control| control.load(&path))
    }

    fn take_scripts(&self) -> PyResult<Vec<(String, u32, String)>> {
        let scripts = self.lock()?.take_scripts().into_iter();
        Ok(scripts
            .map(|script| (script.file.to_string(), script.line, script.code))
            .collect())
    }

    /// It stays on this thread, since callbacks expect their caller's.
    fn ground(
        &self,
        py: Python<'_>,
        parts: Vec<String>,
        callback: Option<Py<PyAny>>,
    ) -> PyResult<()> {
        let (control, attendant) = (&mut *self.lock()?, Attendant::new(&self.cancel));
        let mut calls = callback.as_ref().map(|callback| {
            |name: &str, arguments: Vec<String>| {
                let values = Python::attach(|py| {
                    callback
                        .bind(py)
                        .call1((name, arguments))?
                        .extract::<Vec<String>>()
                });
                values.map_err(|error| {
                    attendant.note(error);
                    "it raised an exception".to_owned()
                })
            }
        });
        let heartbeat = Box::new(attendant.heartbeat());
        let result = py.detach(|| {
            control.ground(
                parts,
                calls.as_mut().map(|calls| calls as _),
                Some(heartbeat),
            )
        });
        attendant.conclude(result)?.map_err(raised)
    }

    fn take_warnings(&self) -> PyResult<Vec<(&'static str, String)>> {
        Ok(self.lock()?.take_warnings())
    }

    fn constant(&self, name: &str) -> PyResult<Option<String>> {
        Ok(self.lock()?.constant(name))
    }

    fn is_incremental(&self) -> PyResult<bool> {
        Ok(self.lock()?.is_incremental())
    }

    fn to_aspif(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        self.work(py, command::Control::to_aspif)
    }

    fn load_aspif(&self, py: Python<'_>, bytes: &[u8]) -> PyResult<()> {
        self.work(py, |control| control.load_aspif(bytes.to_vec()))
    }

    fn falsity(&self) -> PyResult<i64> {
        Ok(self.lock()?.falsity())
    }

    fn signatures(&self) -> PyResult<Vec<(String, u32, bool, usize)>> {
        Ok(self.lock()?.signatures())
    }

    fn atoms(&self, name: &str, arity: u32, is_positive: bool) -> PyResult<Vec<AtomEntry>> {
        Ok(self.lock()?.atoms(name, arity, is_positive))
    }

    fn lookup(&self, text: &str) -> PyResult<Option<AtomEntry>> {
        self.lock()?.lookup(text).map_err(raised)
    }

    fn assign_external(&self, atom: i64, value: &str) -> PyResult<()> {
        self.lock()?.assign_external(atom, value).map_err(raised)
    }

    fn cleanup(&self) -> PyResult<()> {
        self.lock()?.cleanup().map_err(raised)
    }

    fn add_atom(&self, name: Option<&str>) -> PyResult<i64> {
        self.lock()?.add_atom(name).map_err(raised)
    }

    fn add_rule(
        &self,
        head: Vec<i64>,
        is_choice: bool,
        body: Vec<i64>,
        sum: Option<(i64, Vec<i64>)>,
    ) -> PyResult<()> {
        self.lock()?
            .add_rule(&head, is_choice, &body, sum)
            .map_err(raised)
    }

    fn add_external(&self, atom: i64, value: &str) -> PyResult<()> {
        self.lock()?.add_external(atom, value).map_err(raised)
    }

    fn add_minimize(&self, priority: i64, terms: Vec<(i64, i64)>) -> PyResult<()> {
        self.lock()?.add_minimize(priority, &terms).map_err(raised)
    }

    fn add_project(&self, atoms: Vec<i64>) -> PyResult<()> {
        self.lock()?.add_project(&atoms).map_err(raised)
    }

    fn add_assume(&self, literals: Vec<i64>) -> PyResult<()> {
        self.lock()?.add_assume(&literals).map_err(raised)
    }

    fn add_heuristic(
        &self,
        atom: i64,
        modifier: &str,
        bias: i64,
        priority: u64,
        condition: Vec<i64>,
    ) -> PyResult<()> {
        self.lock()?
            .add_heuristic(atom, modifier, bias, priority, &condition)
            .map_err(raised)
    }

    fn add_edge(&self, source: i64, target: i64, condition: Vec<i64>) -> PyResult<()> {
        self.lock()?
            .add_edge(source, target, &condition)
            .map_err(raised)
    }

    fn close_backend(&self, py: Python<'_>) -> PyResult<()> {
        self.work(py, command::Control::close_backend)
    }

    fn begin(&self, py: Python<'_>, assumptions: Vec<i64>) -> PyResult<()> {
        let [.., rules] = self.counts()?;
        self.work_maybe_here(py, rules < BRIEF_SIZE as u64, |control| {
            control.begin(&assumptions)
        })
    }

    /// Passes up to `most` answers. Returns the last, how many there were, and how many were optimal.
    fn advance(&self, py: Python<'_>, most: u64) -> PyResult<(Option<Answer>, u64, u64)> {
        let is_brief =
            most == 1 && self.work_maybe_here(py, true, |control| Ok(control.search_briefly()))?;
        self.work_maybe_here(py, is_brief, |control| {
            let (mut last, mut count, mut optimal) = (None, 0, 0);
            while count < most
                && let Some(answer) = control.next_answer()?
            {
                count += 1;
                optimal += u64::from(answer.optimality_proven());
                last = Some(Answer(answer));
            }
            Ok((last, count, optimal))
        })
    }

    /// Whether the search was exhausted, interrupted and reached an optimum, and its core.
    fn end(&self) -> PyResult<(bool, bool, bool, Vec<i64>)> {
        let verdict = self.lock()?.end().map_err(raised)?;
        Ok((
            verdict.exhausted,
            verdict.interrupted,
            verdict.optimum_proven,
            verdict.core,
        ))
    }

    fn enumeration(&self) -> PyResult<&'static str> {
        Ok(self.lock()?.enumeration())
    }

    fn priorities(&self) -> PyResult<Vec<i64>> {
        Ok(self.lock()?.priorities())
    }

    fn is_true(&self, answer: &Answer, literal: i64) -> PyResult<bool> {
        self.lock()?.is_true(&answer.0, literal).map_err(raised)
    }

    fn symbols(&self, answer: &Answer, kinds: [bool; 3], value: bool) -> PyResult<Vec<String>> {
        Ok(self.lock()?.symbols(&answer.0, kinds, value))
    }

    fn counts(&self) -> PyResult<[u64; 7]> {
        Ok(self.lock()?.counts())
    }

    fn cubes(
        &self,
        py: Python<'_>,
        assumptions: Vec<i64>,
        count: usize,
    ) -> PyResult<Vec<Vec<i64>>> {
        self.work(py, |control| control.cubes(&assumptions, count))
    }

    /// These three return the text and the JSON.
    fn explain(&self, py: Python<'_>, atom: Option<&str>) -> PyResult<(String, String)> {
        let found = self.work(py, |control| control.session().explain(atom))?;
        Ok((found.to_string(), found.to_json()))
    }

    fn analyze(&self, py: Python<'_>) -> PyResult<(String, String)> {
        let found = self.work(py, |control| control.session().analyze())?;
        Ok((found.to_string(), found.to_json()))
    }

    fn check(&self, py: Python<'_>, candidate: &str) -> PyResult<(String, String)> {
        let found = self.work(py, |control| control.session().check(candidate))?;
        Ok((found.to_string(), found.to_json()))
    }
}
