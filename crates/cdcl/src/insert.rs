//! How clauses get into the solver between searches, at the root.

use crate::assignment::Reason;
use crate::clauses::Status;
use crate::{Literal, Solver};

impl Solver {
    #[inline]
    pub fn add_clause(&mut self, literals: &[Literal]) {
        self.return_to_root();
        self.statistics.clauses += 1;
        if let Some(journal) = &mut self.journal {
            journal.clauses.push(literals.iter().copied());
        }
        self.insert_clause(literals, Status::default());
    }

    /// Sorts the clause and drops its false and repeated literals. Returns false if it always holds.
    #[inline]
    pub(crate) fn reduce_at_root(&self, clause: &mut Vec<Literal>) -> bool {
        clause.retain(|&literal| !self.is_false(literal));
        clause.sort_unstable();
        clause.dedup();
        !clause.iter().any(|&literal| self.is_true(literal))
            && !clause.windows(2).any(|pair| pair[0] == !pair[1])
    }

    /// At the root, adds a clause that the proof already has.
    #[inline(always)]
    pub(crate) fn insert_clause(&mut self, literals: &[Literal], status: Status) {
        let are_open = |first: Literal, second: Literal| {
            self.assignment.value(first) | self.assignment.value(second) == 0
                && first.variable() != second.variable()
        };
        match *literals {
            [first, second] if are_open(first, second) => {
                self.waiting_binaries.push([first, second]);
            }
            [first, second, third]
                if are_open(first, second)
                    && are_open(second, third)
                    && are_open(first, third)
                    && !status.learnt =>
            {
                self.waiting_ternaries.push([first, second, third]);
            }
            _ => self.reduce_and_insert(literals, status),
        }
    }

    fn reduce_and_insert(&mut self, literals: &[Literal], status: Status) {
        let mut clause = std::mem::take(&mut self.scratch);
        clause.clear();
        clause.extend_from_slice(literals);
        if self.reduce_at_root(&mut clause) {
            if clause.len() < literals.len() {
                self.proof.derive(&clause);
                self.proof.delete(literals);
            }
            if status.learnt && clause.len() > 2 {
                let id = self.clauses.add(&clause, status);
                self.watches.watch_clause(id, &clause);
            } else {
                self.store_clause(&clause);
            }
        } else {
            self.proof.delete(literals);
        }
        self.scratch = clause;
    }

    /// Adds a clause that follows by unit propagation from what the proof already has.
    pub fn add_implied_clause(&mut self, literals: &[Literal]) {
        self.proof.derive(literals);
        self.add_clause(literals);
    }

    /// At the root, stores a clause for good. Its literals are distinct and unassigned.
    #[inline]
    pub(crate) fn store_clause(&mut self, clause: &[Literal]) {
        match *clause {
            [] => self.refute(),
            [unit] => self.assignment.assign(unit, Reason::None),
            [first, second] => self.waiting_binaries.push([first, second]),
            [first, second, third] => self.waiting_ternaries.push([first, second, third]),
            _ => {
                let id = self.clauses.add(clause, Status::default());
                self.watches.watch_clause(id, clause);
            }
        }
    }

    /// The binary clauses that have been added since the root was last propagated.
    pub fn new_binary_clauses(&self) -> &[[Literal; 2]] {
        &self.waiting_binaries
    }

    /// Draws the immediate consequences of what has been added.
    pub fn propagate_root(&mut self) {
        self.return_to_root();
        self.attach_waiting_clauses();
        if !self.refuted && self.revisit().and_then(|()| self.propagate()).is_err() {
            self.refute();
        }
    }

    fn attach_waiting_clauses(&mut self) {
        let binaries = std::mem::take(&mut self.waiting_binaries);
        let ternaries = std::mem::take(&mut self.waiting_ternaries);
        self.watches.add_all_short(&binaries, &ternaries);
    }
}
