//! What follows a conflict: a learnt clause and a backjump, or the end of a branch or of the search.

use crate::assignment::Reason;
use crate::clauses::Status;
use crate::restart::Mode;
use crate::{Literal, Propagator, Solver};

/// A longer backjump would mostly undo unrelated decisions, so one level is undone instead (Nadel
/// and Ryvchin 2018). The clause may then miss a propagation on a lower level, but never a conflict.
const LONGEST_JUMP: u32 = 500;

impl Solver {
    /// Learns and backjumps. Returns false if the search is over.
    pub(crate) fn resolve_conflict(&mut self, propagator: &dyn Propagator) -> bool {
        if let Some(level) = self.search.requested_level.take() {
            self.backtrack(level);
            return true;
        }
        self.statistics.conflicts += 1;
        let keep = std::mem::take(&mut self.search.keep_conflict);
        let level = self.conflict_level();
        if level == 0 {
            self.refute();
            return false;
        }
        if level <= self.assumption_level() {
            self.finish_core(propagator);
            return false;
        }
        if level <= self.search.floor {
            self.analysis.conflict_clause = None;
            if keep {
                self.keep_conflict();
            }
            return self.flip(level);
        }
        if self.restarts.mode == Mode::Stable && !self.steering.sets_signs() {
            let consistent = self.assignment.levels[level as usize - 1].trail as usize;
            self.phases.reached(&self.assignment.trail[..consistent]);
        }
        self.backtrack(level);
        if keep
            && self
                .conflict
                .iter()
                .filter(|&&literal| self.level_of(literal) == level)
                .count()
                > 1
        {
            self.keep_conflict();
        }
        let glue = self.analyse(propagator);
        let is_wide = std::mem::take(&mut self.analysis.is_wide);
        self.restarts.note_conflict(glue, is_wide);
        let learnt = std::mem::take(&mut self.analysis.learnt);

        self.proof.derive(&learnt);
        self.connection.offer(&learnt, glue);
        let jump = learnt.get(1).map_or(0, |&literal| {
            let lowest = self.level_of(literal);
            if level - lowest > LONGEST_JUMP {
                level - 1
            } else {
                lowest
            }
        });
        self.backtrack(jump.max(self.search.floor));
        if let [unit] = learnt[..] {
            self.assert_unit(unit);
        } else {
            let reason = self.store_learnt(&learnt, glue);
            self.assignment.assign(learnt[0], reason);
        }
        self.analysis.learnt = learnt;
        true
    }

    /// A propagator may object to literals that all lie below the current level.
    pub(crate) fn conflict_level(&self) -> u32 {
        let levels = self.conflict.iter().map(|&literal| self.level_of(literal));
        levels.max().unwrap_or(0)
    }

    /// Watches the conflict on its two latest literals, which backtracking frees first.
    pub(crate) fn keep_conflict(&mut self) {
        let mut clause = self.conflict.clone();
        if clause.len() > 1 {
            clause.sort_unstable_by_key(|&literal| {
                std::cmp::Reverse((self.level_of(literal), self.position_of(literal)))
            });
            let glue = self.analysis.glue(&clause, &self.assignment, u32::MAX);
            self.proof.derive(&clause);
            self.store_learnt(&clause, glue);
        }
    }

    /// Watches the first two literals, and returns the clause as a reason for the first.
    pub(crate) fn store_learnt(&mut self, clause: &[Literal], glue: u32) -> Reason {
        if let [_, other] = *clause {
            self.watches.add_short(clause);
            return Reason::Binary(other);
        }
        let id = self.clauses.add(clause, Status::learnt(glue));
        self.watches.watch_clause(id, clause);
        Reason::Clause(id)
    }
}
