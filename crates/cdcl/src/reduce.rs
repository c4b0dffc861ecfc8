//! Forgetting learnt clauses, in three tiers by glue.

use crate::assignment::Reason;
use crate::clauses::{ClauseId, Status};
use crate::{Literal, Solver};

/// The conflicts between reductions are this times the root of their number.
const INTERVAL: f64 = 500.0;
const MINIMUM_INTERVAL: u64 = 1000;
/// So many clauses of a propagator count as one conflict, since it may add them without any.
const ADDED_PER_CONFLICT: u64 = 16;
/// Clauses up to this glue stay long after their last use.
pub(crate) const CORE_GLUE: u16 = 2;
/// Clauses up to this glue stay for two reductions after their last use.
pub(crate) const MIDDLE_GLUE: u16 = 6;

#[derive(Clone, Debug, Default)]
pub(crate) struct Reductions {
    count: u64,
    last: u64,
    interval: u64,
    /// The deletable clauses that propagators have added since the last reduction.
    added: u64,
}

impl Reductions {
    #[inline]
    pub fn is_due(&self, conflicts: u64) -> bool {
        conflicts + self.added / ADDED_PER_CONFLICT
            >= self.last + self.interval.max(MINIMUM_INTERVAL)
    }

    pub fn note_added_clause(&mut self) {
        self.added += 1;
    }
}

/// How many reductions a clause outlives after a use.
pub(crate) fn lease(glue: u16) -> u8 {
    if glue <= CORE_GLUE {
        30
    } else if glue <= MIDDLE_GLUE {
        2
    } else {
        1
    }
}

impl Solver {
    pub(crate) fn reduce(&mut self) {
        let reductions = &mut self.reductions;
        reductions.count += 1;
        reductions.added = 0;
        reductions.last = self.statistics.conflicts;
        reductions.interval = (INTERVAL * (reductions.count as f64).sqrt()) as u64;

        let mut candidates = Vec::new();
        for clause in self.clauses.learnt().collect::<Vec<_>>() {
            let status = self.clauses.status(clause);
            if status.used > 0 {
                self.clauses.set_status(
                    clause,
                    Status {
                        used: status.used - 1,
                        ..status
                    },
                );
            } else if !self.is_reason(clause) {
                candidates.push((
                    status.glue,
                    self.clauses.literals(clause).len(),
                    std::cmp::Reverse(clause),
                ));
            }
        }
        candidates.sort_unstable();
        for &(_, _, clause) in &candidates[candidates.len() / 4..] {
            self.delete_clause(clause.0);
        }
        self.collect_clauses();
    }

    /// Deletes the learnt clauses of more than `size` literals.
    pub fn forget_longer_than(&mut self, size: usize) {
        self.return_to_root();
        let long = self
            .clauses
            .learnt()
            .filter(|&clause| self.clauses.literals(clause).len() > size);
        self.delete_at_root(long.collect());
    }

    /// Deletes the long clauses that were added with this literal. The caller must add one that
    /// implies them.
    pub fn drop_clauses_with(&mut self, literal: Literal) {
        self.return_to_root();
        let is_doomed = |&clause: &ClauseId| self.clauses.literals(clause).contains(&literal);
        self.delete_at_root(self.clauses.given().filter(is_doomed).collect());
    }

    fn delete_at_root(&mut self, doomed: Vec<ClauseId>) {
        for clause in doomed {
            self.delete_clause(clause);
        }
        self.collect_clauses();
    }

    fn is_reason(&self, clause: ClauseId) -> bool {
        self.clauses.literals(clause)[..2].iter().any(|&literal| {
            self.is_true(literal)
                && self.assignment.of(literal.variable()).reason == Reason::Clause(clause)
        })
    }

    pub(crate) fn delete_clause(&mut self, clause: ClauseId) {
        self.proof.delete(self.clauses.literals(clause));
        self.clauses.mark_deleted(clause);
    }

    /// No deleted clause may be a reason above the root.
    pub(crate) fn collect_clauses(&mut self) {
        self.clauses.collect(|forwarding| {
            self.watches.redirect(forwarding);
            for literal in &self.assignment.trail {
                let reason = &mut self.assignment.assigned[literal.variable().index()].reason;
                if let Reason::Clause(clause) = *reason {
                    *reason = forwarding.get(clause).map_or(Reason::None, Reason::Clause);
                }
            }
        });
    }
}
