//! Enumeration by backtracking (Gebser, Kaufmann, Neumann and Schaub 2007).
//!
//! No clause records a model, so memory does not grow with their number and all that is learnt
//! stays true afterwards. The decisions up to the floor say which part of the search space is done.

use crate::assignment::Reason;
use crate::{Answer, Literal, Propagator, Solver};

impl Solver {
    /// After `Satisfiable`, looks for a model that has not been found yet.
    pub fn next_model(&mut self, propagator: &mut dyn Propagator) -> Answer {
        self.search.core.clear();
        if self.flip(self.level()) {
            self.resume(propagator)
        } else {
            Answer::Unsatisfiable
        }
    }

    /// Like [`Self::next_model`], for a model that differs from all earlier ones on a variable
    /// whose index `projected` marks.
    pub fn next_projected_model(
        &mut self,
        projected: &[bool],
        propagator: &mut dyn Propagator,
    ) -> Answer {
        self.search.core.clear();
        let is_projected =
            |literal: &Literal| projected.get(literal.variable().index()) == Some(&true);
        // The way to this model is laid again from projected decisions alone.
        let levels = self.restart_level() + 1..=self.level();
        if let Some(level) = levels
            .into_iter()
            .find(|&level| !is_projected(&self.assignment.decision(level)))
        {
            let start = self.assignment.levels[level as usize - 1].trail as usize;
            let rest: Vec<Literal> = self.trail()[start..]
                .iter()
                .copied()
                .filter(is_projected)
                .collect();
            self.backtrack(level - 1);
            for literal in rest {
                let result = match self.value(literal) {
                    Some(true) => continue,
                    Some(false) => Ok(()),
                    None => {
                        self.decide(literal);
                        self.search.floor = self.level();
                        self.propagate_with(propagator)
                    }
                };
                // A clause that has come since excludes the model, for as long as these levels stay.
                if result.is_err() || self.is_false(literal) {
                    self.search.floor = self.level();
                    return match result.is_ok() || self.resolve_conflict(propagator) {
                        true => self.resume(propagator),
                        false => Answer::Unsatisfiable,
                    };
                }
            }
        }
        self.next_model(propagator)
    }

    /// After `Satisfiable`, whether enumeration has anywhere left to look.
    pub fn has_open_branch(&self) -> bool {
        let levels = &self.assignment.levels[self.assumption_level() as usize..];
        // Eliminated variables whose values matter may have other values too.
        levels.iter().any(|level| !level.flipped) || !self.simplification.extension.is_empty()
    }

    /// The decisions that record what an enumeration has covered, each with whether its other value
    /// is still to be tried.
    pub fn guiding_path(&self) -> impl Iterator<Item = (Literal, bool)> {
        (self.assumption_level() + 1..=self.search.floor).map(|level| {
            let is_open = !self.assignment.levels[level as usize - 1].flipped;
            (self.assignment.decision(level), is_open)
        })
    }

    /// Gives up the oldest open branch, and returns the assumptions that lead into it. Under
    /// projection, only a branch on a projected variable is disjoint from the rest. The way to it
    /// must not pass a variable that only this solver has.
    pub fn split(&mut self, projected: Option<&[bool]>) -> Option<Vec<Literal>> {
        let first = self.assumption_level() + 1;
        let level = (first..=self.level())
            .find(|&level| !self.assignment.levels[level as usize - 1].flipped)?;
        let decision = self.assignment.decision(level);
        if projected
            .is_some_and(|projected| projected.get(decision.variable().index()) != Some(&true))
        {
            return None;
        }
        let mut path = (first..=level).map(|level| self.assignment.decision(level));
        if !path.all(|literal| self.connection.is_common(literal.variable())) {
            return None;
        }
        self.assignment.levels[level as usize - 1].flipped = true;
        self.search.floor = self.search.floor.max(level);
        let path = (first..level).map(|level| self.assignment.decision(level));
        Some(
            self.search
                .assumptions
                .iter()
                .copied()
                .chain(path)
                .chain([!decision])
                .collect(),
        )
    }

    /// No new model extends the decisions up to `level`: turns to the next branch, if there is one.
    pub(crate) fn flip(&mut self, level: u32) -> bool {
        let levels = &self.assignment.levels;
        let mut candidates = self.assumption_level() + 1..=level;
        let Some(level) = candidates.rfind(|&level| !levels[level as usize - 1].flipped) else {
            self.return_to_root();
            return false;
        };
        let decision = self.assignment.decision(level);
        self.backtrack(level - 1);
        self.decide(!decision);
        self.assignment.levels[level as usize - 1].flipped = true;
        self.search.floor = level;
        self.restore_late_units();
        true
    }

    /// Makes an open literal true for good.
    pub(crate) fn assert_unit(&mut self, unit: Literal) {
        if self.level() > 0 {
            self.search.late_units.push(unit);
        }
        self.assign_as_root(unit);
    }

    pub(crate) fn assign_as_root(&mut self, unit: Literal) {
        self.assignment.assign(unit, Reason::None);
        self.assignment.assigned[unit.variable().index()].level = 0;
    }

    fn restore_late_units(&mut self) {
        for index in 0..self.search.late_units.len() {
            let unit = self.search.late_units[index];
            if self.value(unit).is_none() {
                self.assign_as_root(unit);
            }
        }
    }

    /// Ends any enumeration.
    #[inline]
    pub(crate) fn return_to_root(&mut self) {
        if self.level() > 0 {
            self.backtrack(0);
            self.search.floor = 0;
            self.restore_late_units();
            self.search.late_units.clear();
        }
    }
}
