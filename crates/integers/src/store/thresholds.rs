//! The literals that stand for bounds. One is made only while its bound is open, so it is open on
//! every lower level too, and no propagation of it can have been missed.

use std::collections::VecDeque;

use founded_cdcl::{Conflict, Literal, Solver};

use super::Store;
use super::bounds::Cause;
use super::explain::Deferred;
use super::triggers::Trigger;
use crate::view::Bound;

/// By view, ascending values with the literals for `view ≥ value`.
#[derive(Clone, Default)]
pub(super) struct Thresholds(Vec<VecDeque<(i64, Literal)>>);

impl Thresholds {
    pub fn add_variable(&mut self) {
        self.0.extend([VecDeque::new(), VecDeque::new()]);
    }

    /// The place of the weakest threshold that implies the bound.
    #[inline]
    fn place(&self, Bound { view, value }: Bound) -> usize {
        let list = &self.0[view.index()];
        let Some(first) = list.front().filter(|first| first.0 < value) else {
            return 0;
        };
        // A small domain has a threshold for each value.
        let guess = value.abs_diff(first.0) as usize;
        match list.get(guess) {
            Some(entry) if entry.0 == value => guess,
            _ => list.partition_point(|entry| entry.0 < value),
        }
    }

    /// The weakest threshold that implies the bound.
    #[inline]
    pub fn implying(&self, bound: Bound) -> Option<(i64, Literal)> {
        self.0[bound.view.index()].get(self.place(bound)).copied()
    }
}

impl Store {
    /// The literal for the bound. Above the root, the bound must be open.
    pub fn threshold(&mut self, solver: &mut Solver, bound: Bound) -> Literal {
        if bound.value <= self.lower(bound.view) {
            return Literal::TRUE;
        }
        if bound.value > self.upper(bound.view) {
            return Literal::FALSE;
        }
        if let Some((value, literal)) = self.thresholds.implying(bound)
            && value == bound.value
        {
            return literal;
        }
        // The solver tries false first, which then leads towards 0.
        let literal = solver.add_variable().literal(bound.value > 0);
        for (bound, literal) in [(bound, literal), (!bound, !literal)] {
            let place = self.thresholds.place(bound);
            self.thresholds.0[bound.view.index()].insert(place, (bound.value, literal));
            self.triggers.add(literal, Trigger::Bound(bound));
        }
        literal
    }

    /// Makes true the thresholds that the bound, which is the latest change, has passed.
    #[inline]
    pub(super) fn assign_thresholds(
        &mut self,
        solver: &mut Solver,
        bound: Bound,
        old: i64,
        cause: Cause,
    ) -> Result<(), Conflict> {
        let view = bound.view;
        if self.thresholds.0[view.index()].is_empty() {
            return Ok(());
        }
        let time = self.bounds.now() - 1;
        let mut place = self.thresholds.place(view.at_least(old + 1));
        while let Some(&(value, literal)) = self.thresholds.0[view.index()].get(place)
            && value <= bound.value
        {
            place += 1;
            match cause {
                Cause::Literal(stronger) if solver.value(literal).is_none() => {
                    solver.imply(&[literal], &[!stronger]);
                }
                _ => self.conclude(solver, literal, Deferred::Threshold(time, value))?,
            }
        }
        Ok(())
    }
}
