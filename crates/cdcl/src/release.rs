//! Takes the newest variables and weight constraints out again, once the root has settled them.
//! A solver that answers thousands of queries would otherwise carry the helpers of them all.

use crate::clauses::Status;
use crate::{Literal, Solver};

/// How large a solver was at some time.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    variables: usize,
    clauses: u64,
}

impl Solver {
    pub fn extent(&self) -> Extent {
        Extent {
            variables: self.variable_count(),
            clauses: self.statistics.clauses,
        }
    }

    /// Removes the newest weight constraints, as far as the root satisfies them. Their ids may be
    /// given out again.
    pub fn release_satisfied_sums(&mut self) {
        self.propagate_root();
        if !self.refuted && self.journal.is_none() {
            self.pop_satisfied_weight_constraints();
        }
    }

    /// Removes the variables that were added since `extent`, if the root has assigned them all and
    /// no weight constraint has them. They also leave the root's trail, so a propagator must be
    /// able to read that again from where it is `unchanged`. It costs a pass over the solver.
    pub fn release_variables(&mut self, extent: Extent) {
        self.release_satisfied_sums();
        let count = extent.variables;
        let mut literals = (2 * count..2 * self.variable_count()).map(Literal::from_index);
        let is_settled = |literal| self.value(literal).is_some() && !self.is_in_sum(literal);
        let is_recorded = self.journal.is_some() || self.proof.0.is_some();
        if self.refuted || is_recorded || !literals.all(is_settled) {
            return;
        }
        self.take_out_clauses_beyond(count);
        self.shorten_trail(count);
        self.release_weight_lists(count);
        self.watches.truncate(count);
        self.assignment.truncate(count);
        self.phases.truncate(count);
        self.order.truncate(count);
        self.steering.truncate(count);
        self.simplification.truncate(count);
        self.named_sums.truncate(count);
        self.search.assumptions.clear();
        self.search.core.clear();
        self.statistics.clauses = extent.clauses;
    }

    /// A clause that the root does not satisfy comes back without its false literals.
    fn take_out_clauses_beyond(&mut self, count: usize) {
        let is_released = |literal: &Literal| literal.variable().index() >= count;
        let mut taken = Vec::new();
        for clause in Vec::from_iter(self.clauses.all()) {
            let literals = self.clauses.literals(clause);
            if literals.iter().any(is_released) {
                taken.push((literals.to_vec(), self.clauses.status(clause)));
                self.delete_clause(clause);
            }
        }
        if !taken.is_empty() {
            self.collect_clauses();
        }
        let mut partners = Vec::new();
        for literal in (2 * count..2 * self.variable_count()).map(Literal::from_index) {
            let ternaries = self.watches.ternaries(literal);
            partners.extend(self.watches.binaries(literal));
            partners.extend(ternaries.as_flattened());
            // Propagation has left no binary clause unsatisfied.
            if self.is_false(literal) {
                taken.extend(
                    ternaries
                        .iter()
                        .map(|rest| (rest.to_vec(), Status::default())),
                );
            }
        }
        partners.retain(|literal| !is_released(literal));
        partners.sort_unstable();
        partners.dedup();
        for partner in partners {
            self.watches.remove_short_with(partner, is_released);
        }
        for (clause, status) in taken {
            self.insert_clause(&clause, status);
        }
    }

    fn shorten_trail(&mut self, count: usize) {
        let assignment = &mut self.assignment;
        let positions = assignment.assigned[count..].iter().map(|one| one.position);
        let Some(first) = positions.min() else {
            return;
        };
        for literal in assignment.trail.split_off(first as usize) {
            if literal.variable().index() < count {
                assignment.assigned[literal.variable().index()].position =
                    assignment.trail.len() as u32;
                assignment.trail.push(literal);
            }
        }
        assignment.propagated = assignment.trail.len();
        self.search.unchanged = self.search.unchanged.min(first as usize);
    }
}
