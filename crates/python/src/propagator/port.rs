//! One thread's solver, for as long as a propagator's callback runs.

use founded_session::{
    CheckMode, Direction, Misuse, PropagateControl, PropagateInit, UserAssignment, UserLiteral,
    Weight,
};
use pyo3::exceptions::{PyIndexError, PyRuntimeError};
use pyo3::prelude::*;

use crate::control::Control;
use crate::loan::{Borrowed, Loan};

pub enum Lent<'a> {
    Init(PropagateInit<'a>),
    Control(PropagateControl<'a>),
    Assignment(&'a UserAssignment),
}

struct BorrowedSolver;

impl Borrowed for BorrowedSolver {
    type Of<'a> = Lent<'a>;
}

#[pyclass(frozen, module = "founded._native")]
#[derive(Default)]
pub struct Port(Loan<BorrowedSolver>);

/// Takes any iterable, which may itself use the port.
fn items<T>(
    iterable: &Bound<'_, PyAny>,
    extract: impl Fn(Bound<'_, PyAny>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    iterable.try_iter()?.map(|item| extract(item?)).collect()
}

impl Port {
    pub fn lend<T>(&self, lent: &mut Lent<'_>, callback: impl FnOnce() -> T) -> T {
        self.0.lend(lent, callback)
    }

    /// The work gives `None` if it needs something else than what is lent.
    fn with<T>(
        &self,
        limits: &str,
        work: impl FnOnce(&mut Lent<'_>) -> Option<Result<T, Misuse>>,
    ) -> PyResult<T> {
        match self.0.with(work) {
            Ok(Some(result)) => result.map_err(|error| PyRuntimeError::new_err(error.to_string())),
            _ => Err(PyRuntimeError::new_err(format!(
                "{limits}, on the thread that calls it"
            ))),
        }
    }

    fn read<T>(&self, read: impl FnOnce(&UserAssignment) -> Result<T, Misuse>) -> PyResult<T> {
        let limits = "an Assignment can only be read inside a propagator's callback";
        self.with(limits, |lent| {
            Some(read(match lent {
                Lent::Init(init) => init.assignment(),
                Lent::Control(control) => control.assignment(),
                Lent::Assignment(assignment) => assignment,
            }))
        })
    }

    fn init<T>(
        &self,
        work: impl FnOnce(&mut PropagateInit<'_>) -> Result<T, Misuse>,
    ) -> PyResult<T> {
        let limits = "a PropagateInit can only be used inside `init`";
        self.with(limits, |lent| match lent {
            Lent::Init(init) => Some(work(init)),
            _ => None,
        })
    }

    fn control<T>(
        &self,
        work: impl FnOnce(&mut PropagateControl<'_>) -> Result<T, Misuse>,
    ) -> PyResult<T> {
        let limits = "a PropagateControl can only be used inside `propagate` or `check`";
        self.with(limits, |lent| match lent {
            Lent::Control(control) => Some(work(control)),
            _ => None,
        })
    }
}

/// The assignment.
#[pymethods]
impl Port {
    fn size(&self) -> PyResult<usize> {
        self.read(|assignment| Ok(assignment.size()))
    }

    fn has_literal(&self, literal: UserLiteral) -> PyResult<bool> {
        self.read(|assignment| Ok(assignment.has_literal(literal)))
    }

    fn value(&self, literal: UserLiteral) -> PyResult<Option<bool>> {
        self.read(|assignment| assignment.value(literal))
    }

    fn level_of(&self, literal: UserLiteral) -> PyResult<u32> {
        self.read(|assignment| Ok(assignment.level_of(literal)?.unwrap_or(u32::MAX)))
    }

    fn level(&self) -> PyResult<usize> {
        self.read(|assignment| Ok(assignment.level()))
    }

    fn root_level(&self) -> PyResult<usize> {
        self.read(|assignment| Ok(assignment.root_level()))
    }

    fn has_conflict(&self) -> PyResult<bool> {
        self.read(|assignment| Ok(assignment.has_conflict()))
    }

    fn decision(&self, level: usize) -> PyResult<UserLiteral> {
        self.read(|assignment| assignment.decision(level))
    }

    fn span(&self, level: usize) -> PyResult<(usize, usize)> {
        self.read(|assignment| assignment.span(level))
    }

    fn trail(&self) -> PyResult<Vec<UserLiteral>> {
        self.read(|assignment| Ok(assignment.trail().to_vec()))
    }

    fn trail_size(&self) -> PyResult<usize> {
        self.read(|assignment| Ok(assignment.trail().len()))
    }

    /// A negative index counts from the end.
    fn trail_at(&self, index: isize) -> PyResult<UserLiteral> {
        let found = self.read(|assignment| {
            let trail = assignment.trail();
            let origin = if index < 0 { trail.len() } else { 0 };
            Ok(trail.get(origin.wrapping_add_signed(index)).copied())
        });
        found?.ok_or_else(|| PyIndexError::new_err("the index is beyond the trail"))
    }
}

/// Inside `propagate` and `check`.
#[pymethods]
impl Port {
    fn add_literal(&self) -> PyResult<UserLiteral> {
        self.control(|control| Ok(control.add_literal()))
    }

    fn add_clause(
        &self,
        literals: &Bound<'_, PyAny>,
        is_nogood: bool,
        tag: &Bound<'_, PyAny>,
        lock: &Bound<'_, PyAny>,
    ) -> PyResult<bool> {
        let sign = if is_nogood { -1 } else { 1 };
        let clause = items(literals, |item| {
            Ok(item.extract::<UserLiteral>()?.wrapping_mul(sign))
        })?;
        let (is_tagged, is_locked) = (tag.is_truthy()?, lock.is_truthy()?);
        self.control(|control| control.add_clause(&clause, is_tagged, is_locked))
    }

    fn propagate(&self) -> PyResult<bool> {
        self.control(|control| Ok(control.propagate()))
    }

    fn has_watch(&self, literal: UserLiteral) -> PyResult<bool> {
        self.control(|control| Ok(control.has_watch(literal)))
    }

    fn add_watch(&self, literal: UserLiteral) -> PyResult<()> {
        self.control(|control| control.add_watch(literal))
    }

    fn remove_watch(&self, literal: UserLiteral) -> PyResult<()> {
        self.control(|control| {
            control.remove_watch(literal);
            Ok(())
        })
    }
}

/// Inside `init`.
#[pymethods]
impl Port {
    fn threads(&self) -> PyResult<usize> {
        self.init(|init| Ok(init.threads()))
    }

    fn solver_literal(&self, control: &Bound<'_, Control>, literal: i64) -> PyResult<UserLiteral> {
        let session = control.get().lock(control.py())?;
        self.init(|init| Ok(session.solver_literal(init, literal)))
    }

    /// The value of a `PropagatorCheckMode`.
    fn check_mode(&self) -> PyResult<u8> {
        let mode = self.init(|init| Ok(*init.check_mode()))?;
        Ok(u8::from(mode.when_total) + 2 * u8::from(mode.at_fixpoints))
    }

    fn set_check_mode(&self, value: u8) -> PyResult<()> {
        self.init(|init| {
            *init.check_mode() = CheckMode {
                when_total: value & 1 != 0,
                at_fixpoints: value & 2 != 0,
            };
            Ok(())
        })
    }

    fn undoes_checks(&self) -> PyResult<bool> {
        self.init(|init| Ok(*init.undoes_checks()))
    }

    fn set_undoes_checks(&self, value: bool) -> PyResult<()> {
        self.init(|init| {
            *init.undoes_checks() = value;
            Ok(())
        })
    }

    fn set_lasting_watch(
        &self,
        literal: UserLiteral,
        thread: Option<usize>,
        is_watched: bool,
    ) -> PyResult<()> {
        self.init(|init| init.set_watch(literal, thread, is_watched))
    }

    fn add_lasting_literal(&self) -> PyResult<UserLiteral> {
        self.init(|init| Ok(init.add_literal()))
    }

    fn add_lasting_clause(&self, literals: &Bound<'_, PyAny>) -> PyResult<bool> {
        let clause = items(literals, |item| item.extract())?;
        self.init(|init| init.add_clause(&clause))
    }

    fn add_weight_constraint(
        &self,
        literal: UserLiteral,
        terms: Vec<(UserLiteral, Weight)>,
        bound: Weight,
        direction: i64,
        is_equation: bool,
    ) -> PyResult<bool> {
        let direction = match direction {
            ..0 => Direction::If,
            0 => Direction::Both,
            1.. => Direction::OnlyIf,
        };
        self.init(|init| init.add_weight_constraint(literal, &terms, bound, direction, is_equation))
    }

    fn add_cost(&self, literal: UserLiteral, weight: Weight, priority: i64) -> PyResult<()> {
        self.init(|init| init.add_cost(literal, weight, priority))
    }

    fn propagate_root(&self) -> PyResult<bool> {
        self.init(|init| Ok(init.propagate()))
    }
}
