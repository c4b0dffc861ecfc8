//! Many small cores in one pass over the assumptions, where a search for each would be quadratic.

use crate::{Literal, Solver};

/// The pass ends once tracing has visited so many variables for each assumption.
const TRACING_EFFORT: usize = 20;

impl Solver {
    /// Disjoint sets of at most `size` assumptions that propagation refutes beside those `given`.
    pub fn small_cores(
        &mut self,
        given: &[Literal],
        assumptions: &[Literal],
        size: usize,
    ) -> Vec<Vec<Literal>> {
        self.propagate_root();
        self.order_new_variables();
        let mut cores = Vec::new();
        let mut is_taken = vec![false; self.variable_count()];
        let mut effort = TRACING_EFFORT * assumptions.len();
        let is_open = !self.refuted && given.iter().all(|&one| self.refusal(one).is_none());
        for &assumption in assumptions {
            if !is_open || effort == 0 || self.is_cancelled() {
                break;
            }
            let Some((refuted, visited)) = self.refusal(assumption) else {
                continue;
            };
            effort = effort.saturating_sub(visited);
            let core = Vec::from_iter(refuted.iter().copied().filter(|one| !given.contains(one)));
            let is_free = |literal: &Literal| !is_taken[literal.variable().index()];
            if (1..=size).contains(&core.len()) && core.iter().all(is_free) {
                core.iter()
                    .for_each(|literal| is_taken[literal.variable().index()] = true);
                self.proof
                    .derive(&Vec::from_iter(refuted.iter().map(|&literal| !literal)));
                cores.push(core);
            }
        }
        self.retract(0);
        cores
    }

    /// Decides the literal, unless that fails. Then it returns the literal with the decisions to
    /// blame, and the effort of finding them.
    fn refusal(&mut self, literal: Literal) -> Option<(Vec<Literal>, usize)> {
        let (level, mut blamed) = (self.level(), Vec::new());
        match self.value(literal) {
            Some(true) => return None,
            Some(false) => {
                let _ = self.conflict_on(&[literal]);
                blamed.push(literal);
            }
            None => {
                self.decide(literal);
                if self.propagate().is_ok() {
                    return None;
                }
            }
        }
        let undone = self.assignment.levels.get(level as usize);
        let undone = undone.map_or(0, |first| self.trail().len() - first.trail as usize);
        let visited = self.trace_conflict(&mut blamed, &());
        self.retract(level);
        Some((blamed, visited + undone))
    }
}
