//! Failed literals: one whose propagation ends in a conflict is false.

use crate::{Literal, Solver};

impl Solver {
    pub(super) fn probe(&mut self, budget: u64) {
        let deadline = self.statistics.ticks + budget;
        // What a harmless literal implies is harmless too.
        let mut is_covered = vec![false; self.watches.heads.len()];
        for _ in 0..is_covered.len() {
            if self.statistics.ticks >= deadline || self.refuted || self.is_cancelled() {
                break;
            }
            let literal = Literal::from_index(self.simplification.next_probe);
            self.simplification.next_probe = (literal.index() + 1) % is_covered.len();
            if self.value(literal).is_some()
                || is_covered[literal.index()]
                || self.watches.binaries(!literal).is_empty()
            {
                continue;
            }
            let start = self.trail().len();
            self.decide(literal);
            let has_failed = self.propagate().is_err();
            if !has_failed {
                self.trail()[start..]
                    .iter()
                    .for_each(|literal| is_covered[literal.index()] = true);
            }
            self.retract(0);
            if has_failed {
                self.analysis.conflict_clause = None;
                self.proof.derive(&[!literal]);
                self.store_clause(&[!literal]);
                self.propagate_root();
            }
        }
    }
}
