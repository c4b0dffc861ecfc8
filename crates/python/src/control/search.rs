//! One search at a time: begin it, take its models, end it.

use std::sync::mpsc::Receiver;
use std::sync::{Arc, Weak};

use founded_session::{Call, Enumeration, Error, Selection, Session, Snapshot, Weight};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use super::{BRIEF_SIZE, Control, broken, busy};
use crate::attend::Attendant;
use crate::propagator::Propagators;
use crate::raised;
use crate::symbol::{Symbol, symbols, values_of};

/// A search does some milliseconds of work on its caller's thread, before it gets one of its own.
const BRIEF_TICKS: u64 = 500_000;

pub struct OpenSearch {
    call: Call,
    /// Tells its answers whether it is still open.
    life: Arc<()>,
    /// If there are propagators, it has the first exception from them.
    attendant: Option<Attendant>,
    bounds: Option<Receiver<Vec<Weight>>>,
}

/// A model, which stays valid as the search goes on.
#[pyclass(frozen, module = "founded._native")]
pub struct Answer {
    pub(super) snapshot: Snapshot,
    search: Weak<()>,
    #[pyo3(get)]
    number: u64,
    /// The value of its `ModelType`.
    #[pyo3(get)]
    kind: u8,
}

impl Answer {
    fn latest(session: &Session, call: &Call, life: &Arc<()>) -> Option<Self> {
        Some(Self {
            snapshot: session.snapshot(call.last_model()?),
            search: Arc::downgrade(life),
            number: call.tally().number,
            kind: match call.enumeration() {
                Enumeration::Models => 0,
                Enumeration::Brave => 1,
                Enumeration::Cautious => 2,
            },
        })
    }
}

#[pymethods]
impl Answer {
    #[getter]
    fn costs(&self) -> Vec<i64> {
        self.snapshot.model.costs().to_vec()
    }

    #[getter]
    fn integer_costs(&self) -> Vec<i64> {
        let assignment = self.snapshot.model.assignment();
        assignment.map_or(Vec::new(), |assignment| assignment.costs().to_vec())
    }

    #[getter]
    fn priorities(&self) -> Vec<i64> {
        self.snapshot.model.priorities().to_vec()
    }

    #[getter]
    fn optimality_proven(&self) -> bool {
        self.snapshot.model.optimality_proven()
    }

    #[getter]
    fn thread(&self) -> usize {
        self.snapshot.model.thread()
    }
}

/// The last model, whether the search was exhausted and interrupted, and its core.
type Ending = (Option<Answer>, bool, bool, Vec<i64>);

impl Control {
    /// For a search's own short uses of the session, with the GIL released.
    fn visit<T>(&self, work: impl FnOnce(&mut Session) -> Result<T, Error>) -> PyResult<T> {
        let mut session = self.shared().lock().map_err(|_| broken())?;
        work(&mut session).map_err(raised)
    }
}

/// Calls `on_unsat` with the bounds that have come since the last time.
fn pass_on(
    bounds: Option<&Receiver<Vec<Weight>>>,
    on_unsat: Option<&Bound<'_, PyAny>>,
) -> PyResult<()> {
    let Some((bounds, on_unsat)) = bounds.zip(on_unsat) else {
        return Ok(());
    };
    bounds
        .try_iter()
        .try_for_each(|bound| on_unsat.call1((bound,)).map(drop))
}

#[pymethods]
impl Control {
    fn expect_propagators(&self, py: Python<'_>) -> PyResult<()> {
        self.lock(py)?.expect_propagators().map_err(raised)
    }

    /// Returns whether [`Self::announce`] is needed. After an error, too, the search must be ended.
    fn begin(
        &self,
        py: Python<'_>,
        assumptions: Vec<i64>,
        propagation: Option<&Bound<'_, PyAny>>,
        wants_bounds: bool,
    ) -> PyResult<bool> {
        let (is_brief, threads, has_listener) = {
            let session = self.lock(py)?;
            let is_brief = session.unread() < BRIEF_SIZE;
            (is_brief, session.settings().threads, session.has_listener())
        };
        let attendant = Attendant::new(&self.cancel);
        let propagators =
            propagation.map(|source| Propagators::new(source, threads.max(1), &attendant));
        let propagators = propagators.transpose()?.map(Arc::new);
        let is_propagating = propagators.is_some();
        let slot = &mut *self.call.try_lock().map_err(|_| busy())?;
        self.attended(py, is_brief, || {
            let call = self.visit(|session| match is_propagating {
                true => session.open(&assumptions),
                false => session.begin(&assumptions),
            })?;
            *slot = Some(OpenSearch {
                call,
                life: Arc::default(),
                attendant: is_propagating.then(|| attendant.clone()),
                bounds: None,
            });
            PyResult::Ok(())
        })??;
        let search = slot.as_mut().expect("it has just been opened");
        if let Some(propagators) = propagators {
            let initialised = self.attended(py, true, || search.call.initialise(propagators))?;
            attendant.conclude(initialised)?.map_err(raised)?;
            self.attended(py, is_brief, || {
                self.visit(|session| {
                    session.start(&mut search.call);
                    Ok(())
                })
            })??;
        }
        search.bounds = wants_bounds.then(|| search.call.lower_bounds());
        Ok(has_listener)
    }

    /// The next model, which the caller must announce. Unless it is `wanted`, the search announces
    /// all models and gives none.
    fn advance(
        &self,
        py: Python<'_>,
        wanted: bool,
        on_unsat: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Option<Answer>> {
        let mut slot = self.call.try_lock().map_err(|_| busy())?;
        let Some(OpenSearch {
            call,
            life,
            attendant,
            bounds,
        }) = &mut *slot
        else {
            return Ok(None);
        };
        // `None` if it is given ticks, and they run out.
        let mut work = |mut ticks: Option<u64>| loop {
            let has_model = match &mut ticks {
                Some(ticks) => call.search_briefly(ticks)?,
                None => call.search(),
            };
            if !has_model {
                return Some(Ok(None));
            }
            let answer = self.visit(|session| match wanted {
                true => session
                    .confirm(call)
                    .map(|()| Answer::latest(session, call, life)),
                false => session.deliver(call).map(|()| None),
            });
            if !matches!(answer, Ok(None)) {
                return Some(answer);
            }
        };
        let pass_on_bounds = || pass_on(bounds.as_ref(), on_unsat);
        // Callbacks expect their caller's thread, and propagators look after Ctrl-C themselves.
        let ticks = attendant.is_none().then_some(BRIEF_TICKS);
        let mut answer = match self.attended(py, true, || work(ticks))? {
            Some(answer) => answer,
            None => Attendant::new(&self.cancel)
                .wait_doing(py, || work(None), pass_on_bounds)?
                .expect("only ticks run out"),
        };
        if let Some(attendant) = attendant {
            answer = attendant.clone().conclude(answer)?;
        }
        pass_on_bounds()?;
        answer
    }

    /// Lets the command print the latest model.
    fn announce(&self, py: Python<'_>, extension: &Bound<'_, PyAny>) -> PyResult<()> {
        let extension = values_of(extension)?;
        let mut slot = self.call.try_lock().map_err(|_| busy())?;
        let Some(OpenSearch { call, .. }) = &mut *slot else {
            return Ok(());
        };
        self.attended(py, true, move || {
            self.visit(|session| session.announce(call, &extension))
        })?
    }

    fn add_clause(&self, py: Python<'_>, answer: &Answer, literals: Vec<i64>) -> PyResult<()> {
        let mut slot = self.call.try_lock().map_err(|_| busy())?;
        let search = slot.as_mut().filter(|_| answer.search.strong_count() > 0);
        let ended = || PyRuntimeError::new_err("the search that found this model has ended");
        let call = &mut search.ok_or_else(ended)?.call;
        self.lock(py)?.add_clause(call, &literals);
        Ok(())
    }

    fn end(&self, py: Python<'_>) -> PyResult<Ending> {
        let Some(OpenSearch {
            mut call,
            life,
            attendant,
            ..
        }) = self.call.try_lock().map_err(|_| busy())?.take()
        else {
            return Ok((None, false, false, Vec::new()));
        };
        let ending = self.attended(py, true, || {
            call.stop();
            self.visit(|session| {
                let last = Answer::latest(session, &call, &life);
                let summary = session.end(call)?;
                let outcome = summary.outcome;
                Ok((last, outcome.exhausted, outcome.interrupted, summary.core))
            })
        })?;
        match attendant {
            Some(attendant) => attendant.conclude(ending)?,
            None => ending,
        }
    }

    fn is_true(&self, py: Python<'_>, answer: &Answer, literal: i64) -> PyResult<bool> {
        Ok(self.lock(py)?.is_true(&answer.snapshot, literal))
    }

    fn is_consequence(
        &self,
        py: Python<'_>,
        answer: &Answer,
        literal: i64,
    ) -> PyResult<Option<bool>> {
        Ok(self.lock(py)?.is_consequence(&answer.snapshot, literal))
    }

    fn symbols(&self, py: Python<'_>, answer: &Answer, kinds: [bool; 4]) -> PyResult<Vec<Symbol>> {
        let [atoms, terms, shown, complement] = kinds;
        let selection = Selection {
            atoms,
            terms,
            shown,
            complement,
        };
        Ok(symbols(self.lock(py)?.symbols(&answer.snapshot, selection)))
    }

    fn branch_on_atoms(&self, py: Python<'_>) -> PyResult<()> {
        self.lock(py)?.branch_on_atoms();
        Ok(())
    }

    /// A path and its branches.
    fn remainder(&self, py: Python<'_>) -> PyResult<Option<(Vec<i64>, Vec<usize>)>> {
        let remainder = self.work_maybe_here(py, true, |session| Ok(session.remainder()))?;
        Ok(remainder.map(|remainder| (remainder.path, remainder.branches)))
    }

    fn cubes(
        &self,
        py: Python<'_>,
        assumptions: Vec<i64>,
        count: usize,
    ) -> PyResult<Vec<Vec<i64>>> {
        self.work(py, |session| session.cubes(&assumptions, count))
    }
}
