//! Propagation on behalf of another solver, which makes the decisions and learns the clauses.

use crate::assignment::Reason;
use crate::{Conflict, Literal, Propagator, Solver};

impl Solver {
    /// Returns to the root and propagates it.
    pub fn start_following(&mut self, propagator: &mut dyn Propagator) {
        self.prepare(&[]);
        if !self.refuted && self.propagate_with(propagator).is_err() {
            self.refute();
        }
    }

    /// Assigns the literals on one new level and propagates. On a conflict the level is undone, and
    /// the error is a clause that the literals given so far violate.
    pub fn follow(
        &mut self,
        literals: impl Iterator<Item = Literal>,
        propagator: &mut dyn Propagator,
    ) -> Result<(), Vec<Literal>> {
        let result = match self.decide_all(literals) {
            Err(refuted) => Err(self.explain(!refuted, propagator)),
            Ok(()) => self
                .propagate_with(propagator)
                .map_err(|conflict| self.violated_clause(conflict, propagator)),
        };
        if result.is_err() {
            self.retract(self.level() - 1);
        }
        result
    }

    /// Assigns the literals on one new level, up to a false one, which is the error.
    pub(crate) fn decide_all(
        &mut self,
        literals: impl Iterator<Item = Literal>,
    ) -> Result<(), Literal> {
        self.open_level();
        for literal in literals {
            match self.value(literal) {
                None => self.assignment.assign(literal, Reason::None),
                Some(true) => {}
                Some(false) => return Err(literal),
            }
        }
        Ok(())
    }

    pub fn unfollow(&mut self, level: u32) {
        self.retract(level);
    }

    /// Whether an assigned literal was propagated above the root.
    pub fn is_implied(&self, literal: Literal) -> bool {
        self.assignment.of(literal.variable()).reason != Reason::None
    }

    /// The clause by which the given literals imply this true one.
    pub fn explain(&mut self, literal: Literal, propagator: &dyn Propagator) -> Vec<Literal> {
        let conflict = self.conflict_on(&[!literal]);
        [vec![literal], self.violated_clause(conflict, propagator)].concat()
    }

    /// The complements of the given literals that led to the conflict.
    pub fn violated_clause(&mut self, _: Conflict, propagator: &dyn Propagator) -> Vec<Literal> {
        self.search.keep_conflict = false;
        let mut given = Vec::new();
        self.statistics.ticks += self.trace_conflict(&mut given, propagator) as u64;
        given.into_iter().map(|literal| !literal).collect()
    }
}
