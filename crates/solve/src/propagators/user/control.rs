//! What a user's propagator can do during the search.

use std::hash::BuildHasher;

use founded_cdcl::{Conflict, Literal, Retention, Solver};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::assignment::place;
use super::shared::{Seat, Shared};
use super::{Misuse, UserAssignment, UserLiteral};

/// Bounds the memory for [`Additions::satisfied`].
const MOST_REMEMBERED: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Additions {
    clause: Vec<Literal>,
    /// Hashes of the deletable clauses that held when they were added. A propagator may add one at
    /// every call, and the copies would clog propagation.
    satisfied: FxHashSet<u64>,
    /// The search must get this back once the callback has returned.
    pub conflict: Option<Conflict>,
}

pub struct PropagateControl<'a> {
    pub(super) solver: &'a mut Solver,
    pub(super) shared: &'a Shared,
    pub(super) seat: &'a mut Seat,
    pub(super) additions: &'a mut Additions,
    /// The propagator's.
    pub(super) index: usize,
}

impl PropagateControl<'_> {
    pub fn thread(&self) -> usize {
        self.seat.thread
    }

    pub fn assignment(&self) -> &UserAssignment {
        &self.seat.assignment
    }

    /// A variable for this thread and this query. The clauses that have it end with the query too.
    pub fn add_literal(&mut self) -> UserLiteral {
        let literal = self.solver.add_variable_in_search().positive();
        self.seat.volatile.push(literal);
        self.seat.assignment.follow(self.solver);
        self.seat.assignment.number(literal)
    }

    /// A tagged clause ends with the query, and a locked one is not deleted before its end. False
    /// means that the current level will be undone, so the callback should return.
    pub fn add_clause(
        &mut self,
        literals: &[UserLiteral],
        is_tagged: bool,
        is_locked: bool,
    ) -> Result<bool, Misuse> {
        let clause = &mut self.additions.clause;
        clause.clear();
        for &literal in literals {
            clause.push(self.seat.assignment.literal(literal)?);
        }
        let is_volatile = |&literal: &UserLiteral| place(literal) >= self.shared.lasting;
        if is_tagged || literals.iter().any(is_volatile) {
            clause.push(!self.shared.guard);
        } else if is_locked || self.seat.assignment.level() == 0 {
            // The changes behind a clause of level 0 never come again, not even in another solver.
            self.seat.locked.push(literals.into());
        }
        if self.additions.conflict.is_some() {
            self.solver.add_clause_later(clause);
            return Ok(false);
        }
        if is_locked || !self.is_repeated() {
            self.attach(match is_locked {
                true => Retention::Permanent,
                false => Retention::Deletable,
            });
        }
        Ok(self.additions.conflict.is_none())
    }

    /// Whether the clause holds, and did so when it was last added.
    fn is_repeated(&mut self) -> bool {
        let Additions {
            clause, satisfied, ..
        } = self.additions;
        if satisfied.len() >= MOST_REMEMBERED {
            satisfied.clear();
        }
        clause.iter().any(|&literal| self.solver.is_true(literal))
            && !satisfied.insert(FxBuildHasher.hash_one(clause))
    }

    fn attach(&mut self, retention: Retention) {
        let size = self.solver.trail().len();
        let clause = &self.additions.clause;
        let result = self.solver.add_clause_in_search(clause, retention);
        if let Some(&implied) = self.solver.trail().get(size) {
            let others = clause.iter().filter(|&&literal| literal != implied);
            let level = others.map(|&literal| self.solver.level_of(literal)).max();
            self.additions.conflict = self.solver.request_backjump(level.unwrap_or(0));
        }
        self.conclude(result);
    }

    /// Unit propagation. False as for [`Self::add_clause`].
    pub fn propagate(&mut self) -> bool {
        if self.additions.conflict.is_none() {
            let result = self.solver.propagate_units();
            self.conclude(result);
        }
        self.additions.conflict.is_none()
    }

    fn conclude(&mut self, result: Result<(), Conflict>) {
        self.seat.assignment.follow(self.solver);
        if let Err(conflict) = result {
            self.seat.assignment.has_conflict = true;
            self.additions.conflict = Some(conflict);
        }
    }

    pub fn has_watch(&self, literal: UserLiteral) -> bool {
        self.assignment().has_literal(literal) && self.seat.listeners[self.index].watches(literal)
    }

    /// For this thread. The watch lasts beyond the query, unless the literal does not.
    pub fn add_watch(&mut self, literal: UserLiteral) -> Result<(), Misuse> {
        self.assignment().literal(literal)?;
        self.seat.listeners[self.index].set_watch(literal, true);
        Ok(())
    }

    pub fn remove_watch(&mut self, literal: UserLiteral) {
        if self.has_watch(literal) {
            self.seat.listeners[self.index].set_watch(literal, false);
        }
    }
}
