//! Keeps Ctrl-C working while the GIL is released. Only the main thread can run signal handlers.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use founded_session::{Cancel, STACK_SIZE};
use pyo3::prelude::*;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// The first exception from a callback or a signal handler, which stops the work.
#[derive(Clone)]
pub struct Attendant {
    cancel: Cancel,
    exception: Arc<Mutex<Option<PyErr>>>,
}

impl Attendant {
    pub fn new(cancel: &Cancel) -> Self {
        Self {
            cancel: cancel.clone(),
            exception: Arc::default(),
        }
    }

    pub fn note(&self, error: PyErr) {
        let mut exception = self
            .exception
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        exception.get_or_insert(error);
        self.cancel.raise();
    }

    /// For work on the caller's thread to call often.
    pub fn heartbeat(&self) -> impl FnMut() + Send + use<> {
        let (attendant, mut last) = (self.clone(), Instant::now());
        move || {
            if last.elapsed() >= SIGNAL_INTERVAL {
                Python::attach(|py| {
                    py.check_signals()
                        .unwrap_or_else(|error| attendant.note(error))
                });
                last = Instant::now();
            }
        }
    }

    /// Runs work that has no heartbeat on a thread of its own, while this one stays with Python.
    pub fn wait_for<T: Send>(self, py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
        self.wait_doing(py, work, || Ok(()))
    }

    /// Like [`Self::wait_for`], and does the chore several times a second.
    pub fn wait_doing<T: Send>(
        self,
        py: Python<'_>,
        work: impl FnOnce() -> T + Send,
        mut chore: impl FnMut() -> PyResult<()>,
    ) -> PyResult<T> {
        let (running, mut ended) = channel::<()>();
        let result = thread::scope(|scope| {
            let builder = thread::Builder::new().stack_size(STACK_SIZE);
            let worker = builder.spawn_scoped(scope, move || {
                let _running = running;
                work()
            })?;
            loop {
                let ended = &mut ended;
                if py.detach(move || ended.recv_timeout(SIGNAL_INTERVAL))
                    != Err(RecvTimeoutError::Timeout)
                {
                    break;
                }
                let attended = py.check_signals().and_then(|()| chore());
                attended.unwrap_or_else(|error| self.note(error));
            }
            let joined = worker.join();
            PyResult::Ok(joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })?;
        self.conclude(result)
    }

    pub fn conclude<T>(self, result: T) -> PyResult<T> {
        let exception = self
            .exception
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take();
        exception.map_or(Ok(result), |error| {
            self.cancel.lower();
            Err(error)
        })
    }
}
