//! Passes a search's callbacks to the propagators in Python.

mod port;

use std::sync::{Mutex, PoisonError};

use founded_session::{
    Failed, PropagateControl, PropagateInit, UserAssignment, UserLiteral, UserPropagators,
};
use pyo3::prelude::*;

use crate::attend::Attendant;
use port::Lent;
pub use port::Port;

/// A propagator's bound methods, where it has its own.
#[derive(FromPyObject)]
struct Callbacks {
    init: Option<Py<PyAny>>,
    propagate: Option<Py<PyAny>>,
    undo: Option<Py<PyAny>>,
    check: Option<Py<PyAny>>,
    decide: Option<Py<PyAny>>,
}

/// The objects that one thread's callbacks get, and the port behind them.
#[derive(FromPyObject)]
struct Arguments {
    port: Py<Port>,
    init: Py<PyAny>,
    control: Py<PyAny>,
    assignment: Py<PyAny>,
}

/// It lasts for one search only. The garbage collector cannot see into it, and a propagator often
/// refers to its Control.
pub struct Propagators {
    callbacks: Vec<Callbacks>,
    /// By thread.
    arguments: Vec<Arguments>,
    attendant: Attendant,
    heartbeat: Mutex<Box<dyn FnMut() + Send>>,
}

impl Propagators {
    /// `source` is a `founded._propagation.Propagation`.
    pub fn new(source: &Bound<'_, PyAny>, threads: usize, attendant: &Attendant) -> PyResult<Self> {
        let arguments = (0..threads).map(|thread| {
            let made = source.call_method1("arguments", (Port::default(), thread))?;
            made.extract()
        });
        Ok(Self {
            callbacks: source.getattr("callbacks")?.extract()?,
            arguments: arguments.collect::<PyResult<_>>()?,
            attendant: attendant.clone(),
            heartbeat: Mutex::new(Box::new(attendant.heartbeat())),
        })
    }

    /// A callback that is absent gives the default.
    fn call<T: Default>(
        &self,
        callback: &Option<Py<PyAny>>,
        thread: usize,
        mut lent: Lent<'_>,
        call: impl FnOnce(&Bound<'_, PyAny>, &Arguments) -> PyResult<T>,
    ) -> Result<T, Failed> {
        let Some(callback) = callback else {
            return Ok(T::default());
        };
        let arguments = &self.arguments[thread];
        arguments.port.get().lend(&mut lent, || {
            Python::attach(|py| {
                call(callback.bind(py), arguments).map_err(|error| {
                    self.attendant.note(error);
                    Failed
                })
            })
        })
    }
}

impl UserPropagators for Propagators {
    fn count(&self) -> usize {
        self.callbacks.len()
    }

    fn init(&self, index: usize, init: PropagateInit<'_>) -> Result<(), Failed> {
        let callback = &self.callbacks[index].init;
        self.call(callback, 0, Lent::Init(init), |callback, given| {
            callback.call1((&given.init,)).map(drop)
        })
    }

    fn propagate(
        &self,
        index: usize,
        control: PropagateControl<'_>,
        changes: &[UserLiteral],
    ) -> Result<(), Failed> {
        let (callback, thread) = (&self.callbacks[index].propagate, control.thread());
        self.call(
            callback,
            thread,
            Lent::Control(control),
            |callback, given| callback.call1((&given.control, changes)).map(drop),
        )
    }

    fn undo(
        &self,
        index: usize,
        thread: usize,
        assignment: &UserAssignment,
        changes: &[UserLiteral],
    ) -> Result<(), Failed> {
        let (callback, lent) = (&self.callbacks[index].undo, Lent::Assignment(assignment));
        self.call(callback, thread, lent, |callback, given| {
            callback
                .call1((thread, &given.assignment, changes))
                .map(drop)
        })
    }

    fn check(&self, index: usize, control: PropagateControl<'_>) -> Result<(), Failed> {
        let (callback, thread) = (&self.callbacks[index].check, control.thread());
        self.call(
            callback,
            thread,
            Lent::Control(control),
            |callback, given| callback.call1((&given.control,)).map(drop),
        )
    }

    fn makes_decisions(&self) -> bool {
        self.callbacks.iter().any(|one| one.decide.is_some())
    }

    fn decide(
        &self,
        index: usize,
        thread: usize,
        assignment: &UserAssignment,
        fallback: UserLiteral,
    ) -> Result<Option<UserLiteral>, Failed> {
        let (callback, lent) = (&self.callbacks[index].decide, Lent::Assignment(assignment));
        let chosen = self.call(callback, thread, lent, |callback, given| {
            callback
                .call1((thread, &given.assignment, fallback))?
                .extract()
        });
        chosen.map(|literal: UserLiteral| (literal != 0).then_some(literal))
    }

    fn poll(&self) {
        let mut heartbeat = self
            .heartbeat
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        heartbeat();
    }

    /// Keeps the thread's Python state, which would else be made and freed for every callback.
    fn run_thread(&self, work: Box<dyn FnOnce() + Send + '_>) {
        Python::attach(|py| py.detach(work));
    }
}
