//! One search at a time: begin it, take its models, end it.

use founded_session::{Call, Enumeration, Error, Selection, Session, Snapshot};
use pyo3::prelude::*;

use super::{BRIEF_SIZE, Control, broken, busy};
use crate::raised;
use crate::symbol::{Symbol, symbols};

/// A model, which stays valid as the search goes on.
#[pyclass(frozen, module = "founded._native")]
pub struct Answer {
    snapshot: Snapshot,
    #[pyo3(get)]
    number: u64,
    /// The value of its `ModelType`.
    #[pyo3(get)]
    kind: u8,
}

impl Answer {
    fn latest(session: &Session, call: &Call) -> Option<Self> {
        Some(Self {
            snapshot: session.snapshot(call.last_model()?),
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

#[pymethods]
impl Control {
    fn begin(&self, py: Python<'_>, assumptions: Vec<i64>) -> PyResult<()> {
        let is_brief = self.lock(py)?.program().rules.len() < BRIEF_SIZE;
        let call = &mut *self.call.try_lock().map_err(|_| busy())?;
        self.attended(py, is_brief, || {
            *call = Some(self.visit(|session| session.begin(&assumptions))?);
            Ok(())
        })?
    }

    /// The next model. Unless it is `wanted`, the search passes all models and gives none.
    fn advance(&self, py: Python<'_>, wanted: bool) -> PyResult<Option<Answer>> {
        let mut call = self.call.try_lock().map_err(|_| busy())?;
        let Some(call) = &mut *call else {
            return Ok(None);
        };
        let is_brief = wanted && self.attended(py, true, || call.search_briefly())?;
        self.attended(py, is_brief, || {
            while call.search() {
                let answer = self.visit(|session| {
                    session.deliver(call)?;
                    Ok(wanted.then(|| Answer::latest(session, call)))
                })?;
                if let Some(answer) = answer {
                    return Ok(answer);
                }
            }
            Ok(None)
        })?
    }

    fn end(&self, py: Python<'_>) -> PyResult<Ending> {
        let Some(call) = self.call.try_lock().map_err(|_| busy())?.take() else {
            return Ok((None, false, false, Vec::new()));
        };
        self.attended(py, true, || {
            self.visit(|session| {
                let last = Answer::latest(session, &call);
                let summary = session.end(call)?;
                let outcome = summary.outcome;
                Ok((last, outcome.exhausted, outcome.interrupted, summary.core))
            })
        })?
    }

    fn is_true(&self, py: Python<'_>, answer: &Answer, literal: i64) -> PyResult<bool> {
        self.lock(py)?
            .is_true(&answer.snapshot, literal)
            .map_err(raised)
    }

    fn is_consequence(
        &self,
        py: Python<'_>,
        answer: &Answer,
        literal: i64,
    ) -> PyResult<Option<bool>> {
        self.lock(py)?
            .is_consequence(&answer.snapshot, literal)
            .map_err(raised)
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

    fn cubes(
        &self,
        py: Python<'_>,
        assumptions: Vec<i64>,
        count: usize,
    ) -> PyResult<Vec<Vec<i64>>> {
        self.work(py, |session| session.cubes(&assumptions, count))
    }
}
