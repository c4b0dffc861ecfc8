//! A session for Python. Each file adds the methods for one part of clingo's API.

mod atoms;
mod backend;
mod builder;
mod configuration;
mod integers;
mod observation;
mod program;
mod search;
mod theory;

use std::ffi::OsString;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};

use founded_command::Output;
use founded_session::{Atoms, Cancel, Error, Session};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::sync::MutexExt;

use crate::attend::Attendant;
use crate::loan::{Borrowed, Loan};
use crate::{on_large_stack, raised};

/// So many bytes of source, or ground rules, are read in some milliseconds.
const BRIEF_SIZE: usize = 50_000;

pub struct BorrowedAtoms;

impl Borrowed for BorrowedAtoms {
    type Of<'a> = Atoms<'a>;
}

#[pyclass(frozen, module = "founded._native")]
pub struct Control {
    /// Present until it is dropped. In a script's `main`, the command shares it.
    session: Option<Arc<Mutex<Session>>>,
    /// The open search. It has a lock of its own, so that the session can be read meanwhile.
    call: Mutex<Option<search::OpenSearch>>,
    cancel: Cancel,
    /// That of the command which shares the session.
    output: Option<Output>,
    /// The session is held for work that may call back into Python.
    is_working: AtomicBool,
    /// The atoms so far, inside an `@` function.
    grounding_atoms: Loan<BorrowedAtoms>,
}

impl Drop for Control {
    fn drop(&mut self) {
        on_large_stack(|| self.session = None);
    }
}

fn busy() -> PyErr {
    PyRuntimeError::new_err("the Control is busy grounding or searching")
}

/// Marks the Control as working until it is dropped.
struct Working<'a>(&'a AtomicBool);

impl Drop for Working<'_> {
    fn drop(&mut self) {
        self.0.store(false, Ordering::Release);
    }
}

impl Control {
    pub fn share(session: Arc<Mutex<Session>>, output: Option<Output>) -> PyResult<Self> {
        let mut held = session.try_lock().map_err(|_| busy())?;
        held.accept_scripts();
        held.accept_mixed_input();
        let cancel = held.cancel().clone();
        drop(held);
        Ok(Self {
            session: Some(session),
            output,
            call: Mutex::new(None),
            cancel,
            is_working: AtomicBool::new(false),
            grounding_atoms: Loan::default(),
        })
    }

    fn shared(&self) -> &Mutex<Session> {
        self.session.as_ref().expect("only dropping takes it")
    }

    /// Waits for a search that holds the session for a moment. It does not wait for other work,
    /// which may itself be waiting for this thread's callback to return.
    pub fn lock(&self, py: Python<'_>) -> PyResult<MutexGuard<'_, Session>> {
        if self.is_working.load(Ordering::Acquire) {
            return Err(busy());
        }
        self.shared().lock_py_attached(py).map_err(|_| broken())
    }

    fn lock_for_work(&self, py: Python<'_>) -> PyResult<(MutexGuard<'_, Session>, Working<'_>)> {
        let session = self.lock(py)?;
        self.is_working.store(true, Ordering::Release);
        Ok((session, Working(&self.is_working)))
    }

    fn work<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Session) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        self.work_maybe_here(py, false, work)
    }

    fn work_maybe_here<T: Send>(
        &self,
        py: Python<'_>,
        is_brief: bool,
        work: impl FnOnce(&mut Session) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let (mut session, _working) = self.lock_for_work(py)?;
        let session = &mut *session;
        self.attended(py, is_brief, || work(session))?
            .map_err(raised)
    }

    /// Runs the work without the GIL. Brief work stays on this thread: Ctrl-C can wait for it, and
    /// a thread would cost far more.
    fn attended<T: Send>(
        &self,
        py: Python<'_>,
        is_brief: bool,
        work: impl FnOnce() -> T + Send,
    ) -> PyResult<T> {
        match is_brief {
            true => Ok(py.detach(|| on_large_stack(work))),
            false => Attendant::new(&self.cancel).wait_for(py, work),
        }
    }
}

fn broken() -> PyErr {
    PyRuntimeError::new_err("the Control is unusable after an internal error")
}

#[pymethods]
impl Control {
    #[new]
    fn new(flags: Vec<OsString>) -> PyResult<Self> {
        // A session is too large to be moved about on a small stack.
        let session = on_large_stack(|| {
            let settings = founded_command::library_settings(flags)?;
            let mut session = Session::new(settings, Cancel::default())?;
            session.guard_memory();
            Ok(Arc::new(Mutex::new(session)))
        });
        Self::share(session.map_err(raised)?, None)
    }

    /// The text before, of and after the latest model's atoms, if that is now to be printed.
    fn take_printout(&self) -> Option<(String, String, String)> {
        let printout = self.output.as_ref()?.take_printout()?;
        Some((printout.heading, printout.atoms, printout.ending))
    }

    fn set_cancelled(&self, is_cancelled: bool) {
        match is_cancelled {
            true => self.cancel.raise(),
            false => self.cancel.lower(),
        }
    }
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Control>()?;
    module.add_class::<program::RunSteps>()?;
    module.add_class::<search::Answer>()
}
