//! Blocked clause elimination (Järvisalo, Biere and Heule 2010). A clause is blocked on one of its
//! literals, the witness, if making that true violates no other clause while this one is violated.
//!
//! Given `p :- a(X), b(X).  :- p, q.`, no model needs `p` to have support, so that clause is blocked
//! on `not p`. Without it the bodies can be eliminated, and these are most of the variables.
//!
//! Only negative literals are witnesses. A variable that is left without a reason to be false is
//! decided false anyway, while one without a reason to be true would make the search guess.

use std::collections::VecDeque;

use super::formula::Formula;
use crate::Literal;
use crate::clauses::ClauseId;

/// A longer clause counts as an obstacle, since reading it for each of its literals is quadratic.
const LONGEST_PARTNER: usize = 20;
/// A narrower support propagates well, as a frame axiom does in planning, and stays.
const WIDE: usize = 8;

impl Formula<'_> {
    /// Uses at most a third of the budget.
    pub fn eliminate_blocked_clauses(&mut self) {
        let reserve = self.budget - self.budget / 3;
        let literals = (0..self.marks.len()).map(Literal::from_index);
        let mut waiting =
            VecDeque::from_iter(literals.filter(|&literal| self.may_witness(literal)));
        let mut is_waiting = vec![true; self.marks.len()];
        let wide = if self.solver.simplification.is_eager {
            3
        } else {
            WIDE
        };
        // The binary clauses of a body go only after the support that it was in.
        let mut is_freed = vec![false; self.marks.len()];
        while let Some(witness) = waiting.pop_front() {
            if self.budget < reserve || self.must_stop() {
                break;
            }
            is_waiting[witness.index()] = false;
            for side in [witness, !witness] {
                let list = &mut self.occurrences[side.index()];
                self.budget -= list.len() as i64;
                list.retain(|&clause| !self.clauses.status(clause).deleted);
            }
            for index in 0..self.occurrences[witness.index()].len() {
                let clause = self.occurrences[witness.index()][index];
                let size = self.clauses.literals(clause).len();
                let is_wanted = size >= wide || (size == 2 && is_freed[witness.index()]);
                if self.budget < reserve || !is_wanted || !self.is_blocked(clause, witness) {
                    continue;
                }
                let literals = self.clauses.literals(clause);
                self.solver.simplification.extension.push(literals, witness);
                // These have lost an obstacle. A literal that is no witness never stops waiting.
                for freed in literals.iter().map(|&literal| !literal) {
                    is_freed[freed.index()] = true;
                    if !std::mem::replace(&mut is_waiting[freed.index()], true) {
                        waiting.push_back(freed);
                    }
                }
                self.delete(clause);
            }
        }
    }

    /// Whether only clauses can object if a model is changed to make the literal true.
    fn may_witness(&self, literal: Literal) -> bool {
        let solver = &self.solver;
        !literal.is_positive()
            && solver.simplification.is_removable(literal.variable())
            && solver.value(literal).is_none()
            && solver.watches.heads[(!literal).index()].weight_list == 0
    }

    /// Whether all resolvents on the witness are tautologies.
    fn is_blocked(&mut self, clause: ClauseId, witness: Literal) -> bool {
        let literals = self.clauses.literals(clause);
        let others = literals.iter().filter(|&&literal| literal != witness);
        for &literal in others.clone() {
            self.marks[(!literal).index()] = true;
        }
        self.budget -= literals.len() as i64;
        let partners = &mut self.occurrences[(!witness).index()];
        let obstacle = partners.iter().position(|&partner| {
            let literals = self.clauses.literals(partner);
            self.budget -= literals.len().min(LONGEST_PARTNER) as i64;
            literals.len() > LONGEST_PARTNER
                || !literals.iter().any(|literal| self.marks[literal.index()])
        });
        others.for_each(|&literal| self.marks[(!literal).index()] = false);
        // It is likely to be an obstacle to the next clause too.
        obstacle.inspect(|&index| partners.swap(0, index)).is_none()
    }
}
