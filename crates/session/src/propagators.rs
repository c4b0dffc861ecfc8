//! The user's propagators and clauses in a solve call.
//!
//! A call with propagators goes through [`Session::open`], [`Call::initialise`] and
//! [`Session::start`], and through [`Call::stop`] before [`Session::end`]. No callback runs inside a
//! method of the session, so every callback may read it.

use std::sync::Arc;

use founded_solve::{PropagateInit, UserLiteral, UserPropagators};

use crate::numbering::Meaning;
use crate::{Call, Error, Session};

impl Call {
    /// Calls each propagator's `init`. Every call of the session must be given those of the last.
    pub fn initialise(&mut self, propagators: Arc<dyn UserPropagators>) -> Result<(), Error> {
        if let Some(solver) = &mut self.solver {
            solver.initialise(propagators)?;
        }
        Ok(())
    }

    /// Ends the search, waits for its threads, and makes the propagators' last calls.
    pub fn stop(&mut self) {
        if let Some(solver) = &mut self.solver {
            solver.stop();
        }
    }
}

impl Session {
    /// From now on, what cannot take a propagator into account refuses.
    pub fn expect_propagators(&mut self) -> Result<(), Error> {
        self.require_idle()?;
        self.has_propagators = true;
        Ok(())
    }

    pub(crate) fn refuse_propagators(&self, work: &str) -> Result<(), Error> {
        match self.has_propagators {
            true => Err(Error::message(format!(
                "a propagator is registered, and {work} cannot take its constraints into account"
            ))),
            false => Ok(()),
        }
    }

    /// The solver literal for a numbered literal of the program. 0, the empty condition, is true.
    pub fn solver_literal(&self, init: &mut PropagateInit<'_>, number: i64) -> UserLiteral {
        match self.numbering.meaning_or_false(number) {
            Meaning::Open(literal) => init.solver_literal(literal),
            Meaning::Decided(false) if number != 0 => -1,
            Meaning::Decided(_) => 1,
        }
    }

    /// The call's further models must make one of these numbered literals true.
    pub fn add_clause(&self, call: &mut Call, numbers: &[i64]) {
        let mut literals = Vec::new();
        for &number in numbers {
            match self.numbering.meaning_or_false(number) {
                Meaning::Open(literal) => literals.push(literal),
                Meaning::Decided(true) => return,
                Meaning::Decided(false) => {}
            }
        }
        if let Some(solver) = &mut call.solver {
            solver.add_clause(&literals);
        }
    }
}
